//! Calls in a formula: the file's own functions, XPPAUT's, and its shifts and lags.

use super::text::{Precedence, Text};
use super::{Context, LagChain, Translator};
use crate::format::exact;
use crate::language::xpp::formula::Formula;
use crate::language::xpp::symbols::{Role, Symbol};
use crate::language::xpp::{Error, Result, functions};
use crate::limits;

/// Copying so many bytes of text counts as one unit of work.
const BYTES_PER_WORK: usize = 100;
/// The work that a new variable counts as.
const WORK_PER_VARIABLE: usize = 100;

impl<'a> Translator<'a> {
    pub(super) fn call(&mut self, name: &str, given: &[Formula], context: Context) -> Result<Text> {
        match self.symbols.get(name) {
            Some(symbol) if symbol.is_variable() => Err(Error::Expected(
                "a function, or `delay(x, lag)` for a lag",
                format!("{name}(…)"),
            )),
            Some(symbol) => self.plain_call(&symbol.spelling, given, context),
            None => self.built_in_call(name, given, context),
        }
    }

    fn built_in_call(&mut self, name: &str, given: &[Formula], context: Context) -> Result<Text> {
        if let Some(construct) = functions::unsupported(name) {
            return Err(Error::Unsupported(construct));
        }
        match (name, given) {
            ("shift", [Formula::Name(first), offset]) => {
                let symbol = self.shifted(first, offset, context)?;
                let replacements = outside(context);
                self.name(
                    &symbol.name,
                    Context {
                        replacements,
                        ..context
                    },
                )
            }
            ("delay", [Formula::Name(variable), lag]) => match self.symbols.get(variable) {
                Some(symbol) => self.delay(symbol, lag, context),
                None => Err(Error::UnknownName(variable.clone())),
            },
            ("del_shft", [Formula::Name(first), offset, lag]) => {
                let symbol = self.shifted(first, offset, context)?;
                self.delay(symbol, lag, context)
            }
            ("shift" | "delay" | "del_shft", _) => Err(Error::Expected(
                "a name and then its shift or lag",
                format!("{name}(…)"),
            )),
            ("mod", [_, divisor]) if !self.is_positive(divisor, context) => {
                let fresh = || self.spellings.fresh("remainder");
                let remainder = self.remainder.get_or_insert_with(fresh).clone();
                self.plain_call(&remainder, given, context)
            }
            ("besselj" | "bessely" | "besseli", [order, argument]) => {
                let order = self.order(order, context)?;
                let argument = self.translate(argument, context)?.text;
                if name == "besseli" {
                    self.warnings.add(
                        "XPPAUT 6 gives 0 for `besseli`; later versions and Canard give its value",
                    );
                }
                Ok(Text::atom(format!("{name}({order}, {argument})")))
            }
            _ => match functions::builtin(name) {
                Some(builtin) => self.plain_call(builtin.name(), given, context),
                None => Err(Error::UnknownFunction(name.to_owned())),
            },
        }
    }

    /// `function` is in our spelling.
    fn plain_call(&mut self, function: &str, given: &[Formula], context: Context) -> Result<Text> {
        let mut arguments = Vec::new();
        for argument in given {
            let text = self.translate(argument, context)?.text;
            self.symbols.spend(text.len() / BYTES_PER_WORK)?;
            arguments.push(text);
        }
        Ok(Text::atom(format!("{function}({})", arguments.join(", "))))
    }

    fn is_positive(&self, formula: &Formula, context: Context) -> bool {
        self.calculator(context)
            .value(formula, context.arguments)
            .is_some_and(|value| value > 0.0)
    }

    /// XPPAUT drops the fraction of a Bessel function's order.
    fn order(&mut self, order: &Formula, context: Context) -> Result<String> {
        let written = self.translate(order, context)?;
        if written.text.parse::<i32>().is_ok() {
            return Ok(written.text);
        }
        let order = written.enclosed();
        Ok(format!("sign({order})*floor(abs({order}))"))
    }

    fn shifted(&mut self, first: &str, offset: &Formula, context: Context) -> Result<&'a Symbol> {
        let offset = self.fixed_value(offset, "the offset of a `shift`", context)?;
        self.symbols.shifted(first, offset as i64)
    }

    fn delay(&mut self, variable: &'a Symbol, lag: &Formula, context: Context) -> Result<Text> {
        if variable.role != Role::Variable {
            return Err(Error::NotAVariable(variable.spelling.clone()));
        }
        self.has_delay = true;
        if self.is_map {
            return self.lag_of_map(variable, lag, context);
        }
        let lag = self.translate(lag, context)?.at_least(Precedence::Product);
        Ok(Text::atom(format!("{}(t - {lag})", variable.spelling)))
    }

    /// Our maps have no lags, so further variables hand the old values on.
    fn lag_of_map(
        &mut self,
        variable: &'a Symbol,
        lag: &Formula,
        context: Context,
    ) -> Result<Text> {
        let lag = self.fixed_value(lag, "the lag of a map", context)?;
        if lag.fract() != 0.0 || !(0.0..limits::VARIABLES as f64).contains(&lag) {
            return Err(Error::Expected(
                "a small whole number as the lag of a map",
                exact(lag),
            ));
        }
        let Some(steps) = (lag as usize).checked_sub(1) else {
            return Ok(Text::atom(variable.spelling.clone()));
        };

        let known = self
            .lag_chains
            .iter()
            .position(|chain| chain.variable.name == variable.name);
        let place = known.unwrap_or(self.lag_chains.len());
        if known.is_none() {
            self.lag_chains.push(LagChain {
                variable,
                earlier: Vec::new(),
            });
            self.warnings.add(format!(
                "the earlier values of `{}` become variables of the map",
                variable.spelling
            ));
        }

        let earlier = &mut self.lag_chains[place].earlier;
        while earlier.len() <= steps {
            self.symbols.spend(WORK_PER_VARIABLE)?;
            let name = format!("{}_lag{}", variable.spelling, earlier.len() + 1);
            earlier.push(self.spellings.fresh(&name));
        }
        Ok(Text::atom(earlier[steps].clone()))
    }
}

/// The replacements that hold for the model's own names. A function's arguments come first, and
/// hide none from `shift`.
fn outside<'a>(context: Context<'a>) -> &'a [(String, String)] {
    context
        .replacements
        .get(context.arguments.len()..)
        .unwrap_or_default()
}
