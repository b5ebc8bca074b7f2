//! Gathers the names that the statements of a file declare.

use std::collections::HashSet;

use super::{Role, Symbol, Symbols};
use crate::language::xpp::Error;
use crate::language::xpp::formula::{Formula, continues_a_name};
use crate::language::xpp::functions::builtin;
use crate::language::xpp::statement::{Intent, Statement};
use crate::language::xpp::warnings::{Warnings, quoted};
use crate::language::{self, Span};

/// XPPAUT keeps so many letters of a declared name.
const SIGNIFICANT_LETTERS: usize = 10;

/// The words of formulas, beside the functions.
const KEYWORDS: [&str; 10] = [
    "t", "pi", "if", "then", "else", "not", "sum", "of", "delay", "shift",
];

impl Symbols {
    pub fn new(
        statements: &[(Statement, Span)],
        warnings: &mut Warnings,
    ) -> language::Result<Self> {
        let mut symbols = Self::default();
        let needed = words_in_formulas(statements);
        // The surer declaration of a name wins.
        for intent in [Intent::Sure, Intent::Bare, Intent::Remark] {
            for (index, (statement, span)) in statements.iter().enumerate() {
                let Some((name, role, own_intent)) = declaration(statement) else {
                    continue;
                };
                if own_intent != intent {
                    continue;
                }

                let lower = name.to_lowercase();
                let is_known = symbols.by_name.contains_key(&lower);
                match intent {
                    Intent::Sure if is_known => {
                        return Err(Error::DeclaredTwice(name.to_owned()).at(span));
                    }
                    Intent::Bare | Intent::Remark if is_known || is_built_in(&lower) => continue,
                    Intent::Remark if !needed.contains(&lower) => continue,
                    Intent::Remark => {
                        warnings.go_to(span);
                        warnings.add(format!(
                            "XPPAUT declares {} in this comment, and so does Canard",
                            quoted(name)
                        ));
                    }
                    Intent::Sure | Intent::Bare => {}
                }
                symbols.declare(name, role, index, statement);
            }
        }

        symbols.mark_changing_params(statements);
        symbols.fill_stores();
        symbols.read_bodies(statements)?;
        Ok(symbols)
    }

    fn declare(&mut self, name: &str, role: Role, index: usize, statement: &Statement) {
        let lower = name.to_lowercase();
        if lower.starts_with(|c: char| c.is_ascii_digit()) || !lower.chars().all(continues_a_name) {
            self.odd_names.push(lower.clone());
        }
        if let Some((end, _)) = lower.char_indices().nth(SIGNIFICANT_LETTERS) {
            self.shortened
                .entry(lower[..end].to_owned())
                .or_insert(self.all.len());
        }
        self.by_name.insert(lower.clone(), self.all.len());
        let spelling = self.spellings.fresh(name);
        let arguments = arguments_of(statement);
        self.all.push(Symbol {
            name: lower,
            spelling,
            role,
            statement: index,
            arguments,
            body: None,
        });
    }

    fn mark_changing_params(&mut self, statements: &[(Statement, Span)]) {
        for (statement, _) in statements {
            let Statement::Flag(flag) = statement else {
                continue;
            };
            for (name, _) in &flag.assignments {
                if let Some(&index) = self.by_name.get(name)
                    && let Role::Param(value) = self.all[index].role
                {
                    self.all[index].role = Role::Changing(value);
                }
            }
        }
    }

    fn fill_stores(&mut self) {
        for (index, symbol) in self.all.iter().enumerate() {
            match symbol.role {
                Role::Variable | Role::Fixed => self.stores[0].push(index),
                Role::Param(_) | Role::Changing(_) | Role::Number(_) | Role::Derived => {
                    self.stores[1].push(index)
                }
                Role::Function | Role::Table => {}
            }
        }
        for store in &mut self.stores {
            store.sort_by_key(|&index| {
                let symbol = &self.all[index];
                (symbol.role == Role::Fixed, symbol.statement)
            });
        }
    }

    fn read_bodies(&mut self, statements: &[(Statement, Span)]) -> language::Result<()> {
        for index in 0..self.all.len() {
            let (statement, span) = &statements[self.all[index].statement];
            if let Some(source) = statement.formulas().first() {
                self.all[index].body =
                    Some(Formula::parse(source, self).map_err(|error| error.at(span))?);
            }
        }
        Ok(())
    }
}

/// In lower case, without those that are arguments of any function.
fn words_in_formulas(statements: &[(Statement, Span)]) -> HashSet<String> {
    let mut words = HashSet::new();
    for (statement, _) in statements {
        for formula in statement.formulas() {
            words.extend(
                formula
                    .split(|c| !continues_a_name(c))
                    .map(str::to_lowercase),
            );
        }
    }
    for (statement, _) in statements {
        for argument in arguments_of(statement) {
            words.remove(&argument);
        }
    }
    words
}

/// Words of formulas that a stray word on a `par` line must not take away.
fn is_built_in(name: &str) -> bool {
    KEYWORDS.contains(&name)
        || builtin(name).is_some()
        || name.starts_with(|c: char| c.is_ascii_digit())
}

/// In lower case. A table is a function of `t`.
fn arguments_of(statement: &Statement) -> Vec<String> {
    if let Statement::Function(_, arguments, _) = statement {
        arguments
            .iter()
            .map(|argument| argument.to_lowercase())
            .collect()
    } else if let Statement::Table(_) = statement {
        vec!["t".to_owned()]
    } else {
        Vec::new()
    }
}

fn declaration(statement: &Statement) -> Option<(&str, Role, Intent)> {
    let (name, role) = match statement {
        Statement::Constant(constant) => {
            let role = if constant.is_param {
                Role::Param(constant.value)
            } else {
                Role::Number(constant.value)
            };
            return Some((&constant.name, role, constant.intent));
        }
        Statement::Law { name, .. } => (name, Role::Variable),
        Statement::Fixed(name, _) => (name, Role::Fixed),
        Statement::Derived(name, _) => (name, Role::Derived),
        Statement::Function(name, ..) => (name, Role::Function),
        Statement::Table(table) => (&table.name, Role::Table),
        Statement::Comment(_)
        | Statement::Init(..)
        | Statement::History(_)
        | Statement::Aux(..)
        | Statement::Flag(_)
        | Statement::Set(..)
        | Statement::Option(..) => return None,
    };
    Some((name, role, Intent::Sure))
}
