//! The plane and the coordinates of a section, where its settings leave them open.

use super::plane;
use crate::analyze::section::{self, Cut, Direction};
use crate::analyze::totals::Totals;
use crate::compute::{Context, Float, ProblemInput};
use crate::format::{exact, rounded};
use crate::language::{Model, Term};
use crate::solve::{Problem, ProblemError};
use crate::views::parts::{expressions, lags};

/// The natural coordinates are chosen from this many variables.
const MOST_CANDIDATES: usize = 12;

/// When the orbits are looked at. An empty equation stands for the natural plane.
#[derive(Clone, Hash)]
pub enum Moments {
    Surface(String, Direction),
    Strobe { offset: Float, period: Float },
}

impl Moments {
    pub fn cut(&self, model: &Model) -> Result<Cut, ProblemError> {
        Ok(match self {
            Self::Surface(text, direction) => Cut::Surface(plane::parse(model, text)?, *direction),
            Self::Strobe { offset, period } => Cut::Strobe {
                offset: offset.0,
                period: period.0,
            },
        })
    }
}

/// The expression along each axis, or only one whose values are paired in succession. An empty one
/// stands for the natural choice.
#[derive(Hash)]
pub struct Axes {
    pub texts: Vec<String>,
}

impl Axes {
    pub fn new(x: &str, y: &str, is_successive: bool) -> Self {
        let mut texts = vec![x.trim().to_owned()];
        if !is_successive {
            texts.push(y.trim().to_owned());
        }
        Self { texts }
    }
}

/// The orbit from which the natural plane and coordinates are chosen.
#[derive(Hash)]
pub struct Trial {
    pub problem: ProblemInput,
    horizon: Float,
    /// That of a delay equation, whose past gives further coordinates.
    lag: Option<Float>,
}

impl Trial {
    /// The scene's own, or in a comparison the first snapshot's, so that all are cut alike.
    pub fn of(context: &Context) -> Self {
        let (problem, horizon) = match &context.first_compared {
            Some((first, horizon))
                if first.model().columns(false) == context.model().columns(false) =>
            {
                (first, *horizon)
            }
            Some(_) | None => (&context.problem, context.horizon),
        };
        let has_memory = problem.model().abilities().has_memory;
        Self {
            problem: ProblemInput::whole(problem),
            horizon: Float(horizon),
            lag: has_memory.then(|| Float(lags::usual(problem, horizon))),
        }
    }

    pub fn choose_moments(&self, problem: &Problem, moments: &Moments) -> Moments {
        match moments {
            Moments::Surface(text, direction) if text.is_empty() => {
                let level = section::best_level(problem, &free_variables(problem), self.horizon.0);
                let name = problem.model().variable_name(level.variable);
                Moments::Surface(format!("{name} = {}", exact(level.value)), *direction)
            }
            Moments::Surface(..) | Moments::Strobe { .. } => moments.clone(),
        }
    }

    /// One alone if only one is free, or if both axes would show the same.
    pub fn choose_coordinates(
        &self,
        problem: &Problem,
        cut: &Cut,
        axes: &Axes,
    ) -> Result<Vec<String>, ProblemError> {
        let model = problem.model();
        let mut texts = axes.texts.clone();
        if texts.iter().any(String::is_empty) {
            let candidates = self.candidates(problem, cut);
            let terms = expressions::parse_all(model, &candidates)?;
            let order = section::telling_coordinates(problem, cut, &terms, self.horizon.0);

            let chosen = texts.iter().filter_map(|text| model.observable(text).ok());
            let chosen: Vec<Term> = chosen.collect();
            let mut unused = order
                .into_iter()
                .filter(|&index| !chosen.contains(&terms[index]));
            for text in texts.iter_mut().filter(|text| text.is_empty()) {
                if let Some(index) = unused.next() {
                    text.clone_from(&candidates[index]);
                }
            }
        }
        texts.retain(|text| !text.is_empty());
        texts.dedup_by_key(|text| expressions::typeset(text));
        Ok(texts)
    }

    /// The free variables but one that the surface fixes, and the past of a delay equation.
    fn candidates(&self, problem: &Problem, cut: &Cut) -> Vec<String> {
        let model = problem.model();
        let mut variables = free_variables(problem);
        let first = model.variable_name(variables[0]);
        let mut past = Vec::new();
        if let Cut::Surface(term, _) = cut {
            if let Some(Float(lag)) = self.lag {
                past.extend(
                    [lag, lag / 2.0].map(|lag| format!("{first}(t - {})", rounded(lag, 4))),
                );
            }
            let involved = model.variables_of(term);
            let fixed = variables
                .iter()
                .rposition(|variable| involved.contains(variable));
            if !involved.is_empty() && variables.len() + past.len() > 1 {
                let fixed = variables.remove(fixed.unwrap_or(variables.len() - 1));
                // Its velocity only says how fast the plane is crossed.
                variables.sort_by_key(|&variable| is_velocity(model, variable, fixed));
            }
        }
        let names = variables
            .into_iter()
            .map(|variable| model.variable_name(variable).to_owned());
        names.chain(past).collect()
    }
}

/// Whether the rate of `position` depends on `variable` alone.
fn is_velocity(model: &Model, variable: usize, position: usize) -> bool {
    let mut rates = model.rates.iter();
    rates.any(|(own, rate)| *own == position && model.variables_of(rate) == [variable])
}

/// At least one.
fn free_variables(problem: &Problem) -> Vec<usize> {
    let mut variables = Totals::of(problem).free().to_vec();
    variables.truncate(MOST_CANDIDATES);
    if variables.is_empty() {
        variables.push(0);
    }
    variables
}
