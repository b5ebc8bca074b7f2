//! Resolves the expressions of each sort of statement, and checks that they use only what they may.

use super::try_map;
use crate::language::model::{Definition, Event};
use crate::language::order::dependency_order;
use crate::language::scope::{Needs, Scope};
use crate::language::syntax::{self, Binding, Declaration, Expr, Name};
use crate::language::{Assignment, Error, Kind, Quantity, Result, Span, Symbol, Term, Trigger};
use crate::limits;

/// Which variables a statement may set in a generation model.
#[derive(Clone, Copy)]
pub enum Target {
    /// Those declared with `start`.
    Flowing,
    /// Those declared with `init`.
    Carried,
}

pub struct Checker<'a> {
    text: &'a str,
    pub scope: Scope,
    kind: Kind,
    /// Of all terms so far.
    operations: usize,
    pub has_lags: bool,
}

impl<'a> Checker<'a> {
    pub fn new(text: &'a str, scope: Scope, kind: Kind) -> Self {
        Self {
            text,
            scope,
            kind,
            operations: 0,
            has_lags: false,
        }
    }

    /// The definitions, and an order in which each follows those that it uses. This comes before
    /// all other checks, which need to know what each definition depends on.
    pub fn definitions(
        &mut self,
        written: &[syntax::Definition],
    ) -> Result<(Vec<Definition>, Vec<usize>)> {
        let definitions = try_map(written, |definition| self.definition(definition))?;

        let uses: Vec<_> = definitions.iter().map(definitions_used_by).collect();
        let order = dependency_order(&uses).map_err(|cycle| {
            let name = &written[cycle.item].name;
            Error::CircularDefinition(name.written.clone()).at(&name.span)
        })?;

        for &index in &order {
            let needs = self.admit(&definitions[index].body, &written[index].body.span)?;
            self.scope.definition_needs[index] = needs;
        }
        Ok((definitions, order))
    }

    fn definition(&self, written: &syntax::Definition) -> Result<Definition> {
        let arguments = written.arguments.as_deref().unwrap_or_default();
        if arguments.len() > limits::ARGUMENTS {
            return Err(Error::TooManyArguments.at(&written.name.span));
        }
        for (place, argument) in arguments.iter().enumerate() {
            let is_same = |earlier: &Name| earlier.canonical == argument.canonical;
            if arguments[..place].iter().any(is_same) {
                return Err(Error::ArgumentNamedTwice.at(&argument.span));
            }
        }

        let canonical = |names: &[Name]| names.iter().map(|name| name.canonical.clone()).collect();
        Ok(Definition {
            name: written.name.canonical.clone(),
            written: written.name.written.clone(),
            meaning: written.meaning.clone(),
            arguments: written.arguments.as_deref().map(canonical),
            body: self.scope.resolve(self.text, &written.body, arguments)?,
        })
    }

    /// The checks that every term of a model must pass.
    fn admit(&mut self, term: &Term, span: &Span) -> Result<Needs> {
        let needs = self.scope.needs(term);
        needs.count_toward(&mut self.operations, span)?;
        if self.scope.has_timeless_lag(term) {
            return Err(Error::LagWithoutTime.at(span));
        }
        if needs.lags && self.kind == Kind::Map {
            return Err(Error::LagInMap.at(span));
        }
        self.has_lags |= needs.lags;
        Ok(needs)
    }

    pub fn term(&mut self, expr: &Expr) -> Result<(Term, Needs)> {
        let term = self.scope.resolve(self.text, expr, &[])?;
        let needs = self.admit(&term, &expr.span)?;
        Ok((term, needs))
    }

    /// Its value is kept as a tie, from which `settings` works out the default.
    pub fn quantity(&mut self, declared: &Declaration) -> Result<Quantity> {
        let (term, needs) = self.term(&declared.value)?;
        needs.require_constant("a declared value", &declared.value.span)?;
        Ok(Quantity {
            name: declared.name.canonical.clone(),
            written: declared.name.written.clone(),
            meaning: declared.meaning.clone(),
            default: f64::NAN,
            tie: Some(term),
            range: None,
            log: declared.log,
        })
    }

    /// `what` names one of them, for the error when a variable has two.
    pub fn assignments(
        &mut self,
        bindings: &[Binding],
        what: &'static str,
        target: Target,
    ) -> Result<Vec<Assignment>> {
        let mut assignments: Vec<Assignment> = Vec::new();
        for (name, expr) in bindings {
            let variable = self.scope.variable(name)?;
            if assignments.iter().any(|(earlier, _)| *earlier == variable) {
                let error = Error::AssignedTwice {
                    name: name.written.clone(),
                    what,
                };
                return Err(error.at(&name.span));
            }
            if self.kind == Kind::Generation {
                self.check_target(name, variable, target)?;
            }
            assignments.push((variable, self.term(expr)?.0));
        }
        Ok(assignments)
    }

    fn check_target(&self, name: &Name, variable: usize, target: Target) -> Result<()> {
        let is_carried = variable < self.scope.dimension;
        let error = match target {
            Target::Flowing if is_carried => Error::ConstantInGeneration(name.written.clone()),
            Target::Carried if !is_carried => Error::NotCarriedOver(name.written.clone()),
            Target::Flowing | Target::Carried => return Ok(()),
        };
        Err(error.at(&name.span))
    }

    pub fn history(&mut self, bindings: &[Binding]) -> Result<Vec<Assignment>> {
        let history = self.assignments(bindings, "a history", Target::Flowing)?;
        for ((_, term), (_, expr)) in history.iter().zip(bindings) {
            let needs = self.scope.needs(term);
            // Within a generation the `init` variables are as constant as parameters.
            if needs.seasonal || needs.lags || (needs.variables && self.kind == Kind::Flow) {
                return Err(Error::StateInHistory.at(&expr.span));
            }
        }
        Ok(history)
    }

    pub fn start(&mut self, (name, expr): &Binding) -> Result<(String, Term)> {
        let (term, needs) = self.term(expr)?;
        if needs.seasonal || needs.lags {
            return Err(Error::FlowInStart.at(&expr.span));
        }
        Ok((name.canonical.clone(), term))
    }

    /// `written` are all the `period` statements.
    pub fn period(&mut self, written: &[Expr]) -> Result<Option<Term>> {
        let expr = match written {
            [] => return Ok(None),
            [expr] => expr,
            [_, second, ..] => return Err(Error::SecondPeriod.at(&second.span)),
        };
        if self.kind == Kind::Generation {
            return Err(Error::PeriodOfGeneration.at(&expr.span));
        }
        let (term, needs) = self.term(expr)?;
        if !needs.is_constant() {
            return Err(Error::PeriodNotConstant.at(&expr.span));
        }
        Ok(Some(term))
    }

    pub fn event(&mut self, written: &syntax::Event) -> Result<Event> {
        let (term, needs) = self.term(&written.expr)?;
        let is_timed = match written.trigger {
            Trigger::When => false,
            Trigger::At | Trigger::Every => true,
        };
        if is_timed && !needs.is_constant() {
            return Err(Error::EventTimeNotConstant.at(&written.expr.span));
        }
        Ok(Event {
            trigger: written.trigger,
            term,
            assignments: self.assignments(&written.bindings, "a new value", Target::Flowing)?,
        })
    }
}

fn definitions_used_by(definition: &Definition) -> Vec<usize> {
    let mut used = Vec::new();
    definition.body.mentions(&mut |symbol| {
        if let Symbol::Definition(index) = symbol {
            used.push(index);
        }
    });
    used
}
