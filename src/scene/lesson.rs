//! A lesson: scenes in order, each with a text and perhaps a prediction to make or a goal to reach.

use serde::{Deserialize, Serialize};

use super::format::Version;
use super::{Scene, is_default};
use crate::analyze::fate::{Fate, Verdict};
use crate::analyze::width;
use crate::format::round_to;
use crate::limits;
use crate::solve::Problem;

const SURE_DIGITS: usize = 9;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lesson {
    pub format: Version,
    pub title: String,
    pub summary: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Step {
    pub text: String,
    #[serde(skip_serializing_if = "is_default")]
    pub prediction: Option<Prediction>,
    #[serde(skip_serializing_if = "is_default")]
    pub goal: Option<Goal>,
    /// Only its featured sliders are shown.
    pub scene: Scene,
}

/// The orbits stay hidden until a choice is made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Prediction {
    pub question: String,
    pub choices: Vec<String>,
    /// Counted from 1.
    pub answer: usize,
    pub explanation: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    #[default]
    Any,
    Equilibrium,
    Cycle,
    Chaos,
    Extinction,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Goal {
    pub text: String,
    pub hint: String,
    pub ending: Ending,
    /// A condition on the parameters and on the state in which the orbit ends.
    #[serde(skip_serializing_if = "is_default")]
    pub condition: String,
    /// Bounds on the period of the cycle.
    #[serde(skip_serializing_if = "is_default")]
    pub period: Option<(f64, f64)>,
    /// Bounds on the final swing of the first variable.
    #[serde(skip_serializing_if = "is_default")]
    pub amplitude: Option<(f64, f64)>,
}

impl Goal {
    pub fn is_met(&self, problem: &Problem, verdict: &Verdict) -> bool {
        let ends_so = matches!(
            (self.ending, &verdict.fate),
            (
                Ending::Any,
                Fate::Equilibrium
                    | Fate::Extinct
                    | Fate::Cycle { .. }
                    | Fate::QuasiPeriodic
                    | Fate::Chaotic { .. }
                    | Fate::Irregular
                    | Fate::Unbounded
            ) | (Ending::Equilibrium, Fate::Equilibrium)
                | (Ending::Cycle, Fate::Cycle { .. })
                | (Ending::Chaos, Fate::Chaotic { .. })
                | (Ending::Extinction, Fate::Extinct)
        );
        let within = |bounds: Option<(f64, f64)>, value: f64| {
            bounds.is_none_or(|(low, high)| low <= value && value <= high)
        };
        let period = if let Fate::Cycle { period } = verdict.fate {
            period
        } else {
            f64::NAN
        };
        // Rounded, so that a state that is exactly on a threshold is not past it by the last bit.
        let inputs: Vec<f64> = [0.0]
            .into_iter()
            .chain(verdict.state.iter().map(|&x| round_to(x, SURE_DIGITS)))
            .collect();
        let holds = |function: crate::eval::Function| {
            function.evaluator(problem.values()).scalar(&inputs) != 0.0
        };
        ends_so
            && within(self.period, period)
            && within(self.amplitude, width(verdict.ranges[0]))
            && (self.condition.is_empty()
                || problem.system.formula(&self.condition).is_ok_and(holds))
    }
}

impl Lesson {
    /// Brings a lesson from a file to its usual form, or says what is wrong with it.
    pub(super) fn tidy(&mut self) -> Result<(), String> {
        self.format.check()?;
        self.check()?;
        for (step, number) in self.steps.iter_mut().zip(1..) {
            step.scene
                .tidy()
                .and_then(|()| step.check())
                .map_err(|error| format!("step {number}: {error}"))?;
        }
        Ok(())
    }

    pub fn check(&self) -> Result<(), String> {
        if (1..=limits::LESSON_STEPS).contains(&self.steps.len()) {
            Ok(())
        } else {
            Err(format!(
                "a lesson needs from 1 to {} steps",
                limits::LESSON_STEPS
            ))
        }
    }
}

impl Step {
    pub fn check(&self) -> Result<(), String> {
        if self
            .prediction
            .as_ref()
            .is_some_and(|prediction| !(1..=prediction.choices.len()).contains(&prediction.answer))
        {
            return Err(
                "the answer to a prediction must be the number of one of its choices".into(),
            );
        }
        match self.goal.as_ref().filter(|goal| !goal.condition.is_empty()) {
            Some(goal) => self.scene.system()?.formula(&goal.condition).map(|_| ()),
            None => Ok(()),
        }
    }
}
