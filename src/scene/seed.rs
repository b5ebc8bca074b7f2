//! An orbit that the user has given to a bifurcation diagram, which follows what it settles on.

use serde::{Deserialize, Serialize};

use super::{SceneError, Values};
use crate::limits;
use crate::solve::Problem;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Seed {
    /// Of the diagram's parameter.
    pub value: f64,
    /// A variable that is not named starts as the model declares.
    pub start: Values,
}

impl Seed {
    /// The problem's own orbit.
    pub fn of(problem: &Problem, param: usize) -> Self {
        let variables = problem.model().variables().iter();
        let names = variables.map(|variable| variable.name.clone());
        Self {
            value: problem.values()[param],
            start: names.zip(problem.start().iter().copied()).collect(),
        }
    }

    pub(super) fn check_all(seeds: &[Self], param: &str) -> Result<(), SceneError> {
        if seeds.len() > limits::SEEDS {
            return Err(SceneError::TooMany {
                items: "seeds in a diagram",
                limit: limits::SEEDS,
            });
        }
        for seed in seeds {
            let starts = seed.start.iter().map(|(name, &x)| (name.as_str(), x));
            let mut values = starts.chain([(param, seed.value)]);
            if let Some((name, _)) = values.find(|(_, value)| !value.is_finite()) {
                let name = name.to_owned();
                return Err(SceneError::ValueNotFinite { name });
            }
        }
        Ok(())
    }
}
