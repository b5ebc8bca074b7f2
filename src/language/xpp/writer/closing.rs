//! The last lines of the model, which depend on the whole file: the starts, the histories and the
//! run.

use super::{NO_LINE, Writer};
use crate::format::exact;
use crate::language::Span;
use crate::language::xpp::{Error, Result};

impl Writer<'_> {
    pub fn write_variables(&mut self) {
        let axes = self.options.axes();
        for variable in self.symbols.variables() {
            let (start, span) = self.starts.of(variable);
            let mut line = format!("init {} = {start}", variable.spelling);
            let axis = axes.iter().find(|(name, _)| *name == variable.name);
            if let Some(&(_, Some((low, high)))) = axis {
                line += &format!(" in {}..{}", exact(low), exact(high));
            }
            self.push(line, &span);
        }
    }

    /// `span` is the first line with a `delay`.
    pub fn write_past(&mut self, span: &Span) -> Result<()> {
        let warnings = &mut *self.translator.warnings;
        warnings.go_to(span);
        let longest_lag = self.options.number("delay").unwrap_or(0.0);
        if longest_lag <= 0.0 {
            warnings.add(
                "without the option `@ delay=…`, XPPAUT leaves out the lags; Canard keeps them",
            );
        } else if !self.options.is_map {
            warnings.add(
                "XPPAUT's lags are accurate only to about `dt`, so its numbers differ by that much",
            );
        }

        if self.options.clock.is_backward {
            Err(Error::Unsupported("`delay` with a negative `dt`"))
        } else if self.options.is_map {
            self.write_lag_chains(span)
        } else {
            self.write_histories()
        }
    }

    fn write_lag_chains(&mut self, span: &Span) -> Result<()> {
        for chain in std::mem::take(&mut self.translator.lag_chains) {
            let mut later = &chain.variable.spelling;
            for (steps, name) in (1..).zip(&chain.earlier) {
                let time = self.options.clock.origin - f64::from(steps);
                let start = self
                    .starts
                    .earlier(chain.variable, time, &mut self.translator)?;
                self.push(format!("init {name} = {start}"), span);
                self.push(format!("next {name} = {later}"), span);
                later = name;
            }
        }
        Ok(())
    }

    fn write_histories(&mut self) -> Result<()> {
        for variable in self.symbols.variables() {
            let (history, span) = self.starts.history(variable, &mut self.translator)?;
            self.push(format!("history {} = {history}", variable.spelling), &span);
        }
        Ok(())
    }

    pub fn write_settings(&mut self) {
        if let Some(function) = self.translator.remainder_function() {
            self.push(function, &NO_LINE);
        }
        if let Some(time) = self.options.time() {
            self.push(time, &self.options.line_of("t0"));
        }
        self.push(self.options.horizon(), &self.options.line_of("total"));

        let axes = self.options.axes();
        let shown: Vec<&str> = axes
            .iter()
            .filter_map(|(name, _)| self.column(name))
            .collect();
        if shown.len() > 1 {
            self.push(
                format!("axes {}", shown.join(", ")),
                &self.options.line_of("xp"),
            );
        }
        if self.translator.has_division {
            self.push("division guarded".to_owned(), &NO_LINE);
        }
    }

    /// Our spelling of a variable or an `aux`.
    fn column(&self, name: &str) -> Option<&str> {
        match self.symbols.get(name) {
            Some(symbol) if symbol.is_variable() => Some(&symbol.spelling),
            _ => self.aux_names.get(name).map(String::as_str),
        }
    }
}
