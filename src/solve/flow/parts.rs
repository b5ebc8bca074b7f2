//! A model's expressions in one graph, sorted by the role that they have in a flow.

use std::ops::Range;

use crate::eval::{Equations, Id};
use crate::language::{Model, Trigger};

pub struct Parts {
    pub rates: Vec<Id>,
    /// Of each event, zero for a timed one; then of the season's end.
    pub conditions: Vec<Id>,
    /// The elapsed time of each `at` and the interval of each `every`; zero for a `when`.
    pub event_times: Vec<Id>,
    /// Of all events, one after another.
    pub assignments: Vec<Id>,
    pub starts: Vec<Id>,
    pub history: Vec<Id>,
    pub has_history: Vec<bool>,
    pub shows: Vec<Id>,
    pub next: Vec<Id>,
}

impl Parts {
    /// `flowing` are the variables that have rates. Those before them are held through a season.
    pub fn lower(model: &Model, equations: &mut Equations, flowing: Range<usize>) -> Self {
        let history = equations.assigned(&model.history, flowing.clone());
        let mut conditions = lower_triggers(model, equations, &[Trigger::When]);
        let mut event_times = lower_triggers(model, equations, &[Trigger::At, Trigger::Every]);
        for (time, event) in event_times.iter_mut().zip(&model.events) {
            if event.trigger == Trigger::At {
                *time = equations.elapsed(*time);
            }
        }
        let until = model.until.as_ref();
        conditions.push(until.map_or(Id::ZERO, |term| equations.term(term)));

        let assigned_next = equations.assigned(&model.next, 0..flowing.start);
        let rates = equations.assigned(&model.rates, flowing.clone());
        let mut assignments = Vec::new();
        for event in &model.events {
            for (_, term) in &event.assignments {
                assignments.push(equations.term(term));
            }
        }
        let starts = lower_starts(model, equations, flowing);
        let shows = model
            .shown()
            .map(|show| equations.term(&show.body))
            .collect();
        let mut next = Vec::new();
        for (variable, assigned) in assigned_next.into_iter().enumerate() {
            let unchanged = equations.graph.input(1 + variable);
            next.push(assigned.unwrap_or(unchanged));
        }

        Self {
            rates: rates.into_iter().map(Option::unwrap_or_default).collect(),
            conditions,
            event_times,
            assignments,
            starts,
            has_history: history.iter().map(Option::is_some).collect(),
            history: history.into_iter().map(Option::unwrap_or_default).collect(),
            shows,
            next,
        }
    }
}

/// The term of each event that has one of these triggers, and zero for the others.
fn lower_triggers(model: &Model, equations: &mut Equations, wanted: &[Trigger]) -> Vec<Id> {
    let mut terms = vec![Id::ZERO; model.events.len()];
    for (term, event) in terms.iter_mut().zip(&model.events) {
        if wanted.contains(&event.trigger) {
            *term = equations.term(&event.term);
        }
    }
    terms
}

fn lower_starts(model: &Model, equations: &mut Equations, flowing: Range<usize>) -> Vec<Id> {
    if model.abilities().has_seasons {
        let starts = model.seasonal.iter();
        starts.map(|(_, term)| equations.term(term)).collect()
    } else {
        flowing
            .map(|variable| equations.graph.param(model.param_count + variable))
            .collect()
    }
}
