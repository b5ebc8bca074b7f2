//! The names that an `.ode` file declares, and our spelling of each.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::formula::{Formula, continues_a_name};
use super::report::{Fault, Warnings, quoted};
use super::statement::{Constant, Intent, Statement};
use crate::language::lexer::EXPRESSION_WORDS;
use crate::language::{Builtin, Diagnostic, Span, canonical};
use crate::limits;

/// XPPAUT keeps so many letters of a declared name.
const SIGNIFICANT_LETTERS: usize = 10;
/// Parts of formulas that a conversion may visit. Any model within the limits needs far fewer.
const MOST_WORK: usize = 50 * limits::OPERATIONS;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Variable,
    Param(f64),
    /// A parameter that a flag sets, which makes it one of our variables.
    Changing(f64),
    Number(f64),
    Derived,
    Fixed,
    Function,
    Table,
}

pub struct Symbol {
    /// In lower case.
    pub name: String,
    pub spelling: String,
    pub role: Role,
    /// The index of the statement that declares it.
    pub statement: usize,
    /// A function's, in lower case.
    pub arguments: Vec<String>,
    pub body: Option<Formula>,
}

impl Symbol {
    pub fn is_variable(&self) -> bool {
        matches!(self.role, Role::Variable | Role::Changing(_))
    }
}

/// The names in use in our model.
#[derive(Clone, Default)]
pub struct Spellings(HashSet<String>);

impl Spellings {
    /// `wanted` as a name of our language, with a number added if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = legal(wanted);
        let mut spelling = stem.clone();
        let mut number = 1;
        while !self.0.insert(canonical(&spelling)) {
            // Past the first few, a search from 2 each time would be quadratic.
            number = if number < 10 {
                number + 1
            } else {
                self.0.len().max(number + 1)
            };
            spelling = format!("{stem}_{number}");
        }
        spelling
    }
}

/// The nearest name that our language allows.
pub fn legal(name: &str) -> String {
    let is_allowed = |c: char| c.is_alphabetic() && c != 'ʹ' || c.is_ascii_digit();
    let trimmed = name.trim_end_matches(['.', ')']);
    let mut name: String = trimmed
        .chars()
        .map(|c| if is_allowed(c) { c } else { '_' })
        .collect();
    if !name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        name.insert(0, '_');
    }
    let is_reserved =
        matches!(canonical(&name).as_str(), "t" | "π") || EXPRESSION_WORDS.contains(&name.as_str());
    if is_reserved || Builtin::named(&name).is_some() {
        name.push('_');
    }
    name
}

#[derive(Default)]
pub struct Symbols {
    /// In the order of the file.
    all: Vec<Symbol>,
    by_name: HashMap<String, usize>,
    /// Long names, by their significant letters.
    shortened: HashMap<String, usize>,
    /// Names that do not end where a name usually does, such as `g.na`.
    odd_names: Vec<String>,
    /// XPPAUT's two arrays of values, as indices into `all`: the variables and then the fixed quantities, and the
    /// parameters with the numbers.
    stores: [Vec<usize>; 2],
    pub spellings: Spellings,
    work: Cell<usize>,
}

impl Symbols {
    pub fn new(
        statements: &[(Statement, Span)],
        warnings: &mut Warnings,
    ) -> Result<Self, Diagnostic> {
        let mut symbols = Self::default();
        let formulas = statements
            .iter()
            .flat_map(|(statement, _)| statement.formulas());
        let needed: HashSet<String> = formulas
            .flat_map(|formula| formula.split(|c| !continues_a_name(c)))
            .map(str::to_lowercase)
            .collect();
        let arguments = statements
            .iter()
            .flat_map(|(statement, _)| arguments_of(statement));
        let arguments: HashSet<String> = arguments.collect();
        for intent in [Intent::Sure, Intent::Bare, Intent::Remark] {
            for (index, (statement, span)) in statements.iter().enumerate() {
                let Some((name, role, _)) =
                    declaration(statement).filter(|(.., own)| *own == intent)
                else {
                    continue;
                };
                let lower = name.to_lowercase();
                let is_known = symbols.by_name.contains_key(&lower);
                if intent == Intent::Sure && is_known {
                    return Err(Diagnostic::new(
                        span.clone(),
                        format!("{} is declared twice", quoted(name)),
                    ));
                }
                let is_needed = || needed.contains(&lower) && !arguments.contains(&lower);
                if is_known
                    || (intent != Intent::Sure && is_built_in(&lower))
                    || (intent == Intent::Remark && !is_needed())
                {
                    continue;
                }
                if intent == Intent::Remark {
                    warnings.go_to(span);
                    warnings.add(format!(
                        "XPPAUT declares {} in this comment, and so does Canard",
                        quoted(name)
                    ));
                }
                symbols.declare(name, role, index, statement);
            }
        }
        symbols.arrange(statements);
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

    fn arrange(&mut self, statements: &[(Statement, Span)]) {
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
                (
                    self.all[index].role == Role::Fixed,
                    self.all[index].statement,
                )
            });
        }
    }

    fn read_bodies(&mut self, statements: &[(Statement, Span)]) -> Result<(), Diagnostic> {
        for index in 0..self.all.len() {
            let (statement, span) = &statements[self.all[index].statement];
            if let Some(source) = statement.formulas().first() {
                self.all[index].body =
                    Some(Formula::parse(source, self).map_err(|fault| fault.at(span))?);
            }
        }
        Ok(())
    }

    /// `name` is in lower case.
    pub fn get(&self, name: &str) -> Option<&Symbol> {
        self.by_name.get(name).map(|&index| &self.all[index])
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.get(name).map(|symbol| symbol.role)
    }

    /// Those with equations, then the parameters that flags change.
    pub fn variables(&self) -> impl Iterator<Item = &Symbol> {
        self.stores
            .iter()
            .flatten()
            .map(|&index| &self.all[index])
            .filter(|symbol| symbol.is_variable())
    }

    /// The declared name that `name` stands for.
    pub fn in_full(&self, name: &str) -> String {
        let long = self
            .shortened
            .get(name)
            .filter(|_| !self.by_name.contains_key(name));
        long.map_or(name, |&index| &self.all[index].name).to_owned()
    }

    /// The length of the longest odd name that starts `text`.
    pub fn odd_name_at(&self, text: &str) -> Result<Option<usize>, Fault> {
        self.spend(self.odd_names.len())?;
        let is_whole = |name: &&String| {
            text.strip_prefix(*name)
                .is_some_and(|rest| !rest.starts_with(continues_a_name))
        };
        Ok(self
            .odd_names
            .iter()
            .filter(is_whole)
            .map(String::len)
            .max())
    }

    /// What XPPAUT's `shift` finds `offset` places after `name`.
    pub fn shifted(&self, name: &str, offset: i64) -> Result<&Symbol, Fault> {
        let index = *self
            .by_name
            .get(name)
            .ok_or_else(|| Fault::UnknownName(name.to_owned()))?;
        let find = |store: &Vec<usize>| {
            let place = store.iter().position(|&stored| stored == index)?;
            store
                .get(place.checked_add_signed(isize::try_from(offset).ok()?)?)
                .copied()
        };
        let found = self.stores.iter().find_map(find);
        found
            .map(|index| &self.all[index])
            .ok_or_else(|| Fault::ShiftOutOfRange(name.to_owned(), offset))
    }

    /// The names that a formula reads, itself or through the definitions of the roles in `through`.
    pub fn reach<'a>(
        &'a self,
        formula: &'a Formula,
        through: &[Role],
    ) -> Result<Vec<&'a str>, Fault> {
        self.reach_from(formula, &[], through)
    }

    fn reach_from<'a>(
        &'a self,
        formula: &'a Formula,
        arguments: &'a [String],
        through: &[Role],
    ) -> Result<Vec<&'a str>, Fault> {
        let (mut reached, mut seen) = (Vec::new(), HashSet::new());
        let mut waiting = vec![(formula, arguments)];
        while let Some((formula, arguments)) = waiting.pop() {
            let names = formula.names();
            self.spend(names.len())?;
            for name in names {
                if arguments.iter().any(|argument| argument == name) || !seen.insert(name) {
                    continue;
                }
                reached.push(name);
                if let Some(symbol) = self
                    .get(name)
                    .filter(|symbol| through.contains(&symbol.role))
                {
                    waiting.extend(
                        symbol
                            .body
                            .as_ref()
                            .map(|body| (body, symbol.arguments.as_slice())),
                    );
                }
            }
        }
        Ok(reached)
    }

    /// The declared names that a definition reads, itself or through those of the roles in `through`.
    pub fn read_by(&self, symbol: &Symbol, through: &[Role]) -> Result<Vec<&Symbol>, Fault> {
        let Some(body) = &symbol.body else {
            return Ok(Vec::new());
        };
        let names = self.reach_from(body, &symbol.arguments, through)?;
        Ok(names
            .into_iter()
            .filter_map(|name| self.get(name))
            .collect())
    }

    /// Counts work, so that no file can keep the conversion busy for long.
    pub fn spend(&self, amount: usize) -> Result<(), Fault> {
        self.work.set(self.work.get().saturating_add(amount));
        if self.work.get() > MOST_WORK {
            Err(Fault::TooLarge)
        } else {
            Ok(())
        }
    }
}

/// Words of formulas that a stray word on a `par` line must not take away.
fn is_built_in(name: &str) -> bool {
    [
        "t", "pi", "if", "then", "else", "not", "sum", "of", "heav", "flr", "delay", "shift",
    ]
    .contains(&name)
        || Builtin::named(name).is_some()
        || name.starts_with(|c: char| c.is_ascii_digit())
}

fn arguments_of(statement: &Statement) -> Vec<String> {
    match statement {
        Statement::Function(_, arguments, _) => arguments
            .iter()
            .map(|argument| argument.to_lowercase())
            .collect(),
        Statement::Table(_) => vec!["t".to_owned()],
        _ => Vec::new(),
    }
}

fn declaration(statement: &Statement) -> Option<(&str, Role, Intent)> {
    let (name, role) = match statement {
        Statement::Constant(Constant {
            name,
            value,
            is_param,
            intent,
        }) => {
            return Some((
                name,
                if *is_param {
                    Role::Param(*value)
                } else {
                    Role::Number(*value)
                },
                *intent,
            ));
        }
        Statement::Law { name, .. } => (name, Role::Variable),
        Statement::Fixed(name, _) => (name, Role::Fixed),
        Statement::Derived(name, _) => (name, Role::Derived),
        Statement::Function(name, ..) => (name, Role::Function),
        Statement::Table(table) => (&table.name, Role::Table),
        _ => return None,
    };
    Some((name, role, Intent::Sure))
}
