//! Where a snapshot's orbit ends, in a few words for a table. The verdict is the one that the
//! status sentence is made from.

use crate::analyze::fate::{Fate, Verdict};
use crate::compute::{self, Context};
use crate::figure::words;
use crate::format::typeset;
use crate::language::Model;

const DIGITS: usize = 4;

pub struct Ending {
    pub text: String,
    /// It is of an earlier setting, or not yet known.
    pub is_stale: bool,
}

pub fn of(context: &Context) -> Ending {
    if let Some(failure) = &compute::orbit(context).failure {
        return Ending {
            text: format!("the solution stops: {failure}"),
            is_stale: failure.is_cancelled(),
        };
    }
    let latest = compute::verdict(context);
    let text = match (&latest.value, &latest.fault) {
        (Some(verdict), _) => qualified(context.model(), verdict),
        (None, Some(fault)) => format!("could not be followed: {fault}"),
        (None, None) => "…".to_owned(),
    };
    Ending {
        text,
        is_stale: latest.current().is_none() && latest.fault.is_none(),
    }
}

fn qualified(model: &Model, verdict: &Verdict) -> String {
    let mut text = in_words(model, verdict);
    if verdict.is_fragile {
        text.push_str(" (steered by rounding errors)");
    }
    if model.runs_backward {
        text.push_str(", forward in time");
    }
    text
}

fn in_words(model: &Model, verdict: &Verdict) -> String {
    match &verdict.fate {
        Fate::Equilibrium => format!("at rest, {}", words::state(model, &verdict.state, DIGITS)),
        Fate::Extinct => "extinct".to_owned(),
        Fate::Cycle { period } => {
            let period = typeset(*period, DIGITS);
            format!("cycle of period {period}{}", extent(model, verdict))
        }
        Fate::QuasiPeriodic => format!("quasi-periodic{}", extent(model, verdict)),
        Fate::Chaotic { exponent } => {
            format!("chaotic, Lyapunov exponent about {}", typeset(*exponent, 2))
        }
        Fate::Irregular => "irregular".to_owned(),
        Fate::Unbounded => "unbounded".to_owned(),
        Fate::Undecided(_) => "undecided".to_owned(),
        Fate::Failed(failure) => format!("beyond the horizon the solution stops: {failure}"),
    }
}

/// Of the first variable, which tells a small cycle from a large one.
fn extent(model: &Model, verdict: &Verdict) -> String {
    let Some(&(low, high)) = verdict.ranges.first() else {
        return String::new();
    };
    let [low, high] = [low, high].map(|end| typeset(end, DIGITS));
    format!(", {} from {low} to {high}", model.variable_name(0))
}
