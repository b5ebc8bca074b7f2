//! A lesson: scenes in order, each with a text and perhaps a prediction to make or a goal to reach.
//!
//! This is the stored value and the test of a goal. The window plays it.

use serde::{Deserialize, Serialize};

use super::defaults::is_default;
use super::format::Version;
use super::{Scene, SceneError};
use crate::analyze::fate::{Fate, Verdict};
use crate::analyze::{Range, width};
use crate::format::round_to;
use crate::limits;
use crate::solve::Problem;

/// A goal's condition sees the state rounded to these digits, so that a state that is exactly on a
/// threshold is not past it by the last bit.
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

/// Where the orbit must end for a goal to be met.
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
    pub period: Option<Range>,
    /// Bounds on the final swing of the first variable.
    #[serde(skip_serializing_if = "is_default")]
    pub amplitude: Option<Range>,
}

impl Ending {
    fn accepts(self, fate: &Fate) -> bool {
        let reached = match fate {
            Fate::Equilibrium => Self::Equilibrium,
            Fate::Cycle { .. } => Self::Cycle,
            Fate::Chaotic { .. } => Self::Chaos,
            Fate::Extinct => Self::Extinction,
            Fate::QuasiPeriodic | Fate::Irregular | Fate::Unbounded => Self::Any,
            Fate::Undecided(_) | Fate::Failed(_) => return false,
        };
        self == Self::Any || self == reached
    }
}

impl Goal {
    /// Whether an orbit of `problem` that ends as `verdict` says reaches the goal.
    pub fn is_met(&self, problem: &Problem, verdict: &Verdict) -> bool {
        self.ending.accepts(&verdict.fate)
            && self.accepts_period(&verdict.fate)
            && self.accepts_amplitude(width(verdict.ranges[0]))
            && self.accepts_state(problem, &verdict.state)
    }

    fn accepts_period(&self, fate: &Fate) -> bool {
        let Some((low, high)) = self.period else {
            return true;
        };
        matches!(fate, Fate::Cycle { period } if (low..=high).contains(period))
    }

    fn accepts_amplitude(&self, amplitude: f64) -> bool {
        self.amplitude
            .is_none_or(|(low, high)| (low..=high).contains(&amplitude))
    }

    fn accepts_state(&self, problem: &Problem, state: &[f64]) -> bool {
        if self.condition.is_empty() {
            return true;
        }
        let Ok(condition) = problem.system.formula(&self.condition) else {
            return false;
        };
        let mut time_and_state = vec![0.0];
        time_and_state.extend(state.iter().map(|&value| round_to(value, SURE_DIGITS)));
        let mut evaluator = condition.evaluator(problem.values());
        evaluator.scalar(&time_and_state) != 0.0
    }
}

impl Lesson {
    /// Brings a lesson from a file to its usual form, or says what is wrong with it.
    pub(super) fn tidy(&mut self) -> Result<(), SceneError> {
        let version = self.format.upgrade()?;
        self.check()?;
        for (step, number) in self.steps.iter_mut().zip(1..) {
            // A step's scene need not repeat the lesson's version.
            if step.scene.format == Version::default() {
                step.scene.format = version;
            }
            step.tidy().map_err(|cause| SceneError::InStep {
                number,
                cause: Box::new(cause),
            })?;
        }
        Ok(())
    }

    /// Checks the number of steps. Each step has a check of its own.
    pub fn check(&self) -> Result<(), SceneError> {
        if (1..=limits::LESSON_STEPS).contains(&self.steps.len()) {
            Ok(())
        } else {
            Err(SceneError::StepCount)
        }
    }
}

impl Step {
    fn tidy(&mut self) -> Result<(), SceneError> {
        self.scene.tidy()?;
        self.check()
    }

    /// Checks that the prediction has an answer, and that the goal's condition fits the model.
    pub fn check(&self) -> Result<(), SceneError> {
        if let Some(prediction) = &self.prediction
            && !(1..=prediction.choices.len()).contains(&prediction.answer)
        {
            return Err(SceneError::AnswerNotAChoice);
        }
        if let Some(goal) = &self.goal
            && !goal.condition.is_empty()
        {
            self.scene.system()?.formula(&goal.condition)?;
        }
        Ok(())
    }
}
