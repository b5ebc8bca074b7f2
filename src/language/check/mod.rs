//! Builds a [`Model`] from its statements and holds it against the rules of its kind.
//!
//! `kind` tells the kind from the statements that are there. `equations` resolves and checks each
//! expression. `settings` then works out what must be a number now: values, ranges, variants and
//! the run.

mod equations;
mod kind;
mod settings;

use self::equations::{Checker, Target};
use super::model::Event;
use super::scope::Scope;
use super::syntax::Syntax;
use super::{Assignment, Clock, Error, Kind, Model, Result, Term, Trigger, parse};

impl Model {
    pub fn parse(text: &str) -> Result<Self> {
        let syntax = parse::model(text)?;
        let mut model = check_equations(text, &syntax)?;
        settings::work_out(&mut model, text, &syntax)?;
        Ok(model)
    }

    /// An expression in this model's names, such as a curve that a scene adds.
    pub fn formula(&self, text: &str) -> Result<Term> {
        let expr = parse::expression(text)?;
        let term = self.scope.resolve(text, &expr, &[])?;
        let needs = self.scope.needs(&term);
        needs.count_toward(&mut 0, &expr.span)?;
        if needs.lags {
            return Err(Error::LagInFormula.at(&expr.span));
        }
        Ok(term)
    }

    /// An expression of parameters alone, and whether it names any.
    pub fn constant(&self, text: &str) -> Result<(Term, bool)> {
        let term = self.formula(text)?;
        let needs = self.scope.needs(&term);
        needs.require_constant("this value", &(0..text.len()))?;
        Ok((term, needs.params))
    }

    /// Whether a term uses the variables that flow within a generation.
    pub fn is_seasonal(&self, term: &Term) -> bool {
        self.scope.needs(term).seasonal
    }
}

/// The model with its settings still to be worked out.
fn check_equations(text: &str, syntax: &Syntax) -> Result<Model> {
    let scope = Scope::new(syntax)?;
    let kind = kind::of(syntax)?;
    let mut checker = Checker::new(text, scope, kind);

    let (definitions, definition_order) = checker.definitions(&syntax.definitions)?;
    let quantities = try_map(syntax.declarations(), |declared| checker.quantity(declared))?;
    let rates = checker.assignments(&syntax.rates, "a rate", Target::Flowing)?;
    let next = checker.assignments(&syntax.next, "a `next`", Target::Carried)?;
    let history = checker.history(&syntax.history)?;
    let seasonal = try_map(&syntax.starts, |start| checker.start(start))?;
    let events = try_map(&syntax.events, |event| checker.event(event))?;
    let until = match syntax.until.first() {
        Some(condition) => Some(checker.term(condition)?.0),
        None => None,
    };
    let period = checker.period(&syntax.periods)?;
    let fast = try_map(&syntax.fast, |name| checker.scope.variable(name))?;

    let names_time =
        |laws: &[Assignment]| laws.iter().any(|(_, law)| checker.scope.needs(law).time);
    let is_forced = match kind {
        Kind::Flow => names_time(&rates),
        Kind::Map => names_time(&next),
        // Time starts afresh in each generation.
        Kind::Generation => false,
    };
    let is_timed = |event: &Event| match event.trigger {
        Trigger::At => false,
        Trigger::When => checker.scope.needs(&event.term).time || names_time(&event.assignments),
        Trigger::Every => true,
    };
    let is_driven = is_forced || (kind == Kind::Flow && events.iter().any(is_timed));
    let shows = (0..definitions.len()).filter(|&index| syntax.definitions[index].shown);

    Ok(Model {
        kind,
        title: syntax.title.clone(),
        quantities,
        param_count: syntax.params.len(),
        seasonal,
        shows: shows.collect(),
        definitions,
        definition_order,
        is_forced,
        is_driven,
        rates,
        history,
        next,
        until,
        events,
        period,
        fast,
        has_lags: checker.has_lags,
        clock: Clock::default(),
        runs_backward: false,
        horizon: None,
        step: None,
        axes: Vec::new(),
        variants: Vec::new(),
        guarded_division: syntax.guarded_division,
        scope: checker.scope,
    })
}

/// Checks each item in turn, up to the first error.
fn try_map<T, U>(
    items: impl IntoIterator<Item = T>,
    check: impl FnMut(T) -> Result<U>,
) -> Result<Vec<U>> {
    items.into_iter().map(check).collect()
}
