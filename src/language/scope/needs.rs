//! What a term depends on and how large it is, through all the definitions that it names.

use super::Scope;
use crate::language::Operator::{Add, Subtract};
use crate::language::{Error, Result, Span, Symbol, Term};
use crate::limits;

#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub time: bool,
    pub params: bool,
    /// The `init` variables.
    pub variables: bool,
    /// The `start` variables.
    pub seasonal: bool,
    pub lags: bool,
    /// Operations and depth with functions written out. A `let` is shared, so it counts as one.
    pub operations: usize,
    pub depth: usize,
}

impl Needs {
    /// Whether numbers and parameters are all that it needs.
    pub fn is_constant(self) -> bool {
        !self.time && !self.variables && !self.seasonal
    }

    /// `what` names the term in the error.
    pub fn require_constant(self, what: &'static str, span: &Span) -> Result<()> {
        if !self.is_constant() {
            return Err(Error::NotConstant(what).at(span));
        }
        Ok(())
    }

    /// Adds its operations to `total`, and holds both against the limits.
    pub fn count_toward(self, total: &mut usize, span: &Span) -> Result<()> {
        *total = total.saturating_add(self.operations);
        if *total > limits::OPERATIONS {
            return Err(Error::TooManyOperations.at(span));
        }
        if self.depth > limits::DEPTH {
            return Err(Error::TooDeepWrittenOut.at(span));
        }
        Ok(())
    }

    fn add_dependencies(&mut self, other: Needs) {
        self.time |= other.time;
        self.params |= other.params;
        self.variables |= other.variables;
        self.seasonal |= other.seasonal;
        self.lags |= other.lags;
    }

    fn add_part(&mut self, part: Needs) {
        self.add_dependencies(part);
        self.operations = self.operations.saturating_add(part.operations);
        self.depth = self.depth.max(part.depth);
    }

    fn add_variable(&mut self, index: usize, dimension: usize) {
        if index < dimension {
            self.variables = true;
        } else {
            self.seasonal = true;
        }
    }
}

impl Scope {
    pub fn needs(&self, term: &Term) -> Needs {
        let mut needs = Needs {
            operations: 1,
            ..Needs::default()
        };
        for child in term.children() {
            needs.add_part(self.needs(child));
        }

        match *term {
            Term::Symbol(Symbol::Time) => needs.time = true,
            Term::Symbol(Symbol::Param(_)) => needs.params = true,
            Term::Symbol(Symbol::Variable(index)) => needs.add_variable(index, self.dimension),
            Term::Symbol(Symbol::Definition(index)) => {
                needs.add_dependencies(self.definition_needs[index]);
            }
            Term::Lagged(index, ref time) => {
                needs.add_variable(index, self.dimension);
                needs.lags = true;
                // `t - τ` only says when to look; it does not force the system.
                needs.time &= !self.is_plain_lag(time);
            }
            Term::Call(index, _) => needs.add_part(self.definition_needs[index]),
            Term::Symbol(Symbol::Argument(_))
            | Term::Number(_)
            | Term::Builtin(..)
            | Term::Negate(_)
            | Term::Not(_)
            | Term::Binary(..)
            | Term::If(_) => {}
        }
        needs.depth += 1;
        needs
    }

    /// Whether `time` is `t` plus or minus terms that are free of `t`.
    fn is_plain_lag(&self, mut time: &Term) -> bool {
        while let Term::Binary(Add | Subtract, pair) = time {
            if self.names_time(&pair[1]) {
                return false;
            }
            time = &pair[0];
        }
        *time == Term::Symbol(Symbol::Time)
    }

    fn names_time(&self, term: &Term) -> bool {
        match *term {
            Term::Symbol(Symbol::Time) => true,
            Term::Symbol(Symbol::Definition(index)) | Term::Call(index, _)
                if self.definition_needs[index].time =>
            {
                true
            }
            Term::Lagged(_, ref time) => !self.is_plain_lag(time),
            Term::Number(_)
            | Term::Symbol(_)
            | Term::Builtin(..)
            | Term::Call(..)
            | Term::Negate(_)
            | Term::Not(_)
            | Term::Binary(..)
            | Term::If(_) => term.children().iter().any(|child| self.names_time(child)),
        }
    }

    /// Whether `term` has a lag whose time is not made from `t`: a product with its `*` missing.
    pub fn has_timeless_lag(&self, term: &Term) -> bool {
        if let Term::Lagged(_, time) = term
            && !self.names_time(time)
        {
            // An argument may stand for a time.
            let mut has_argument = false;
            time.mentions(&mut |symbol| has_argument |= matches!(symbol, Symbol::Argument(_)));
            return !has_argument;
        }
        term.children()
            .iter()
            .any(|child| self.has_timeless_lag(child))
    }
}
