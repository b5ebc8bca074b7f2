//! The statements that give a name a formula.
//!
//! XPPAUT works out each sort at its own moment, and in the order of the file, while our
//! definitions always have their present values. Where that can matter, there is a warning.

use super::Writer;
use crate::language::xpp::formula::Formula;
use crate::language::xpp::spelling::Spellings;
use crate::language::xpp::symbols::{Role, Symbol};
use crate::language::xpp::table::Table;
use crate::language::xpp::translate::Context;
use crate::language::xpp::warnings::quoted;
use crate::language::xpp::{Error, Result};

impl Writer<'_> {
    fn body(&mut self, symbol: &Symbol, context: Context) -> Result<String> {
        Ok(self.translator.write(body_of(symbol)?, context)?.text)
    }

    pub fn law(&mut self, variable: &Symbol) -> Result<String> {
        let name = &variable.spelling;
        let law = self.body(variable, Context::default())?;
        if self.options.is_map {
            Ok(format!("next {name} = {law}"))
        } else {
            Ok(format!("{name}' = {law}"))
        }
    }

    pub fn fixed(&mut self, symbol: &Symbol) -> Result<String> {
        let read = self.symbols.read_by(symbol, &[Role::Function])?;
        if let Some(late) = read
            .iter()
            .find(|other| other.role == Role::Fixed && other.statement > symbol.statement)
        {
            self.translator.warnings.add(format!(
                "`{}` is used before its line, so XPPAUT takes its value from the evaluation \
                 before; Canard takes the present value",
                late.spelling
            ));
        }
        let body = self.body(symbol, Context::default())?;
        Ok(format!("let {} = {body}", symbol.spelling))
    }

    /// XPPAUT works out a derived parameter before the run, when the variables have their starts.
    pub fn derived(&mut self, symbol: &Symbol) -> Result<String> {
        let direct = self.symbols.read_by(symbol, &[])?;
        let mut replacements = Vec::new();
        for variable in direct.iter().filter(|other| other.role == Role::Variable) {
            let (start, _) = self.starts.of(variable);
            replacements.push((variable.name.clone(), format!("({start})")));
            self.translator.warnings.add(format!(
                "`{}` is worked out from the declared starts, and will not follow a change of them",
                symbol.spelling
            ));
        }
        for other in direct {
            if self.may_be_unready(other, symbol)? {
                self.translator.warnings.add(format!(
                    "XPPAUT works out `{}` before `{}` may have its value; Canard takes the \
                     present value",
                    symbol.spelling, other.spelling
                ));
            }
        }

        let context = Context {
            replacements: &replacements,
            time: Some(0.0),
            ..Context::default()
        };
        let body = self.body(symbol, context)?;
        Ok(format!("let {} = {body}", symbol.spelling))
    }

    /// Whether `read` may lack its value when XPPAUT works out the derived parameter `reader`.
    fn may_be_unready(&self, read: &Symbol, reader: &Symbol) -> Result<bool> {
        Ok(match read.role {
            Role::Fixed => true,
            Role::Function => {
                let inner = self.symbols.read_by(read, &[Role::Function])?;
                inner
                    .iter()
                    .any(|inner| matches!(inner.role, Role::Variable | Role::Fixed))
            }
            Role::Derived if read.statement > reader.statement => {
                let inner = self.symbols.read_by(read, &[])?;
                inner
                    .iter()
                    .any(|inner| inner.role == Role::Derived && inner.statement > read.statement)
            }
            Role::Derived | Role::Variable | Role::Table => false,
            Role::Param(_) | Role::Changing(_) | Role::Number(_) => false,
        })
    }

    /// The list of arguments, and the body.
    pub fn function(&mut self, function: &Symbol, written: &[String]) -> Result<(String, String)> {
        // These write names that the author did not, which no argument may hide.
        let adds_names = body_of(function)?
            .names()
            .iter()
            .any(|name| ["shift", "del_shft"].contains(name));
        let mut own = Spellings::default();
        let mut replacements = Vec::new();
        for (argument, written) in function.arguments.iter().zip(written) {
            let spellings = if adds_names {
                &mut self.translator.spellings
            } else {
                &mut own
            };
            replacements.push((argument.clone(), spellings.fresh(written)));
        }

        let context = Context {
            arguments: &function.arguments,
            replacements: &replacements,
            ..Context::default()
        };
        let body = self.body(function, context)?;
        let arguments: Vec<&str> = replacements
            .iter()
            .map(|(_, spelling)| spelling.as_str())
            .collect();
        Ok((arguments.join(", "), body))
    }

    pub fn table(&mut self, table: &Table) -> Result<Vec<String>> {
        let symbol = self.declared(&table.name)?;
        let formula = match table.formula() {
            Some(_) => Some(self.function(symbol, &symbol.arguments)?),
            None => None,
        };
        self.check_table(symbol)?;
        Ok(table.functions(&symbol.spelling, formula, &mut self.translator.spellings))
    }

    fn check_table(&mut self, table: &Symbol) -> Result<()> {
        let read = self
            .symbols
            .read_by(table, &[Role::Function, Role::Derived])?;
        if let Some(moving) = read
            .iter()
            .find(|other| other.is_variable() || other.role == Role::Fixed)
        {
            self.translator.warnings.add(format!(
                "XPPAUT fills this table before the run; in Canard it follows `{}`",
                moving.spelling
            ));
        }
        Ok(())
    }

    pub fn aux(&mut self, name: &str, source: &str) -> Result<String> {
        let lower = name.to_lowercase();
        let suffix = if self.symbols.get(&lower).is_some() {
            "_aux"
        } else {
            ""
        };
        let spelling = self.translator.spellings.fresh(&format!("{name}{suffix}"));
        let first = self
            .aux_names
            .entry(lower)
            .or_insert_with(|| spelling.clone());
        if *first != spelling {
            self.translator.warnings.add(format!(
                "{} is declared again, so this column is `{spelling}`",
                quoted(name)
            ));
        }
        let formula = Formula::parse(source, self.symbols)?;
        let body = self.translator.write(&formula, Context::default())?.text;
        Ok(format!("show {spelling} = {body}"))
    }
}

fn body_of(symbol: &Symbol) -> Result<&Formula> {
    symbol
        .body
        .as_ref()
        .ok_or(Error::Expected("a formula", String::new()))
}
