//! Simpler models that tell of this one's long run.

use super::model::Definition;
use super::{Kind, Model, Operator, Symbol, Term, Trigger};

/// A forced law is averaged over this many times. That is exact for the first harmonics.
const PHASES: usize = 8;

impl Model {
    /// A flow without the events that happen only once, or `None` if it has none.
    pub fn without_single_events(&self) -> Option<Self> {
        let is_single = |trigger: Trigger| trigger == Trigger::At;
        let has_any = self.events.iter().any(|event| is_single(event.trigger));
        if self.kind != Kind::Flow || !has_any {
            return None;
        }
        let mut model = self.clone();
        model.events.retain(|event| !is_single(event.trigger));
        Some(model)
    }

    /// A flow or a map that does not depend on time: each law is its mean over `period`, with its
    /// lags at rest. The jump of an `every` is spread over its interval, and that of a `when` over
    /// the period.
    pub fn averaged(&self, period: f64) -> Self {
        let mut model = Self {
            events: Vec::new(),
            history: Vec::new(),
            shows: Vec::new(),
            period: None,
            has_lags: false,
            is_forced: false,
            is_driven: false,
            ..self.clone()
        };
        let mut sums: Vec<Option<Term>> = vec![None; self.dimension()];
        let times = self.phases(period);
        for &time in &times {
            let frozen = Frozen {
                time: self.clock.time(time),
                offset: model.definitions.len(),
            };
            model.add_definitions(self, frozen);
            for (variable, term) in self.laws_and_jumps(period) {
                let term = frozen.term(&term);
                sums[variable] = Some(match sums[variable].take() {
                    Some(sum) => binary(Operator::Add, sum, term),
                    None => term,
                });
            }
        }

        let mean = |sum: Term| binary(Operator::Divide, sum, Term::Number(times.len() as f64));
        let sums = sums.into_iter().enumerate();
        let laws = sums.filter_map(|(variable, sum)| Some((variable, mean(sum?))));
        match self.kind {
            Kind::Flow => model.rates = laws.collect(),
            Kind::Map => model.next = laws.collect(),
            Kind::Generation => return self.clone(),
        }
        model
    }

    /// The elapsed times at which the laws are taken.
    fn phases(&self, period: f64) -> Vec<f64> {
        let count = match self.kind {
            Kind::Flow if self.is_driven => PHASES,
            Kind::Map => (period as usize).clamp(1, PHASES),
            Kind::Flow => 1,
            Kind::Generation => 0,
        };
        let middle = |index: usize| (index as f64 + 0.5) * period / count as f64;
        let times = (0..count).map(middle);
        times.map(|time| self.time().floor(time)).collect()
    }

    fn laws_and_jumps(&self, period: f64) -> Vec<(usize, Term)> {
        let mut terms = [&self.rates[..], &self.next[..]].concat();
        for event in &self.events {
            let interval = match event.trigger {
                Trigger::At => continue,
                Trigger::When => Term::Number(period),
                Trigger::Every => event.term.clone(),
            };
            for (variable, value) in &event.assignments {
                let before = Term::Symbol(Symbol::Variable(*variable));
                let jump = binary(Operator::Subtract, value.clone(), before);
                terms.push((*variable, binary(Operator::Divide, jump, interval.clone())));
            }
        }
        terms
    }

    fn add_definitions(&mut self, original: &Self, frozen: Frozen) {
        for (index, definition) in original.definitions.iter().enumerate() {
            self.definitions.push(Definition {
                body: frozen.term(&definition.body),
                ..definition.clone()
            });
            let needs = original.scope.definition_needs[index];
            self.scope.definition_needs.push(needs);
        }
        let order = original.definition_order.iter();
        self.definition_order
            .extend(order.map(|index| index + frozen.offset));
    }
}

/// One time, and where the definitions for it start.
#[derive(Clone, Copy)]
struct Frozen {
    time: f64,
    offset: usize,
}

impl Frozen {
    fn term(self, term: &Term) -> Term {
        let all = |terms: &[Term]| terms.iter().map(|term| self.term(term)).collect();
        match term {
            Term::Symbol(Symbol::Time) => Term::Number(self.time),
            Term::Symbol(Symbol::Definition(index)) => {
                Term::Symbol(Symbol::Definition(index + self.offset))
            }
            Term::Number(_) | Term::Symbol(_) => term.clone(),
            Term::Lagged(variable, _) => Term::Symbol(Symbol::Variable(*variable)),
            Term::Builtin(builtin, arguments) => Term::Builtin(*builtin, all(arguments)),
            Term::Call(index, arguments) => Term::Call(index + self.offset, all(arguments)),
            Term::Negate(inner) => Term::Negate(Box::new(self.term(inner))),
            Term::Not(inner) => Term::Not(Box::new(self.term(inner))),
            Term::Binary(operator, pair) => {
                binary(*operator, self.term(&pair[0]), self.term(&pair[1]))
            }
            Term::If(parts) => Term::If(Box::new(parts.each_ref().map(|part| self.term(part)))),
        }
    }
}

fn binary(operator: Operator, left: Term, right: Term) -> Term {
    Term::Binary(operator, Box::new([left, right]))
}
