//! The sentences under the plots: on where the orbit ends (`fate`), on the `equilibria`, and on
//! coexisting attractors. They use the same results as the views.

mod count;
mod equilibria;
mod fate;

use std::sync::Arc;

use self::count::in_words;
use crate::analyze::attractors::Census;
use crate::analyze::fate::Verdict;
use crate::compute::{self, Context, Latest};
use crate::figure::Findings;
use crate::format::capitalized;

#[derive(Default)]
pub struct Status {
    pub text: String,
    /// The text is of an earlier setting.
    pub is_stale: bool,
    pub verdict: Option<Arc<Verdict>>,
}

pub fn of(context: &Context, findings: &Findings) -> Status {
    let verdict = compute::verdict(context);
    let equilibria = compute::equilibria(context);
    let census = compute::census(context);
    let orbit = compute::orbit(context);

    let mut sentences = vec![fate::sentence(context.model(), &orbit, &verdict)];
    if let Some(found) = &equilibria.value {
        sentences.push(equilibria::sentence(context, found, findings, &verdict));
    }
    let found_by_views = &findings.attractors;
    if let Some(sentence) = on_coexistence(context, &census, verdict.is_stale, found_by_views) {
        sentences.push(sentence);
    }

    let current = verdict.current().cloned();
    let is_waiting = orbit.failure.is_none() && current.is_none() && verdict.fault.is_none();
    Status {
        text: sentences.join(" "),
        is_stale: is_waiting || equilibria.is_stale,
        verdict: current.map(|verdict| verdict.into_arc()),
    }
}

/// `found_by_views` are attractors that the census may have missed.
fn on_coexistence(
    context: &Context,
    census: &Latest<Census>,
    is_verdict_stale: bool,
    found_by_views: &[Verdict],
) -> Option<String> {
    let cycles = compute::cycles(context);
    if let Some(family) = &cycles.unresolved {
        let name = context.problem.name(family.param);
        return Some(format!(
            "Here {name} cannot tell a whole family of cycles apart."
        ));
    }

    let known = census.value.as_ref()?;
    let count = if !census.is_stale {
        compute::attractor_count(context, known, &cycles, found_by_views)
    } else if is_verdict_stale {
        known.attractors.len()
    } else {
        // An old count must not stand beside a new verdict.
        return None;
    };
    if count < 2 {
        return None;
    }
    let count = capitalized(&in_words(count));
    Some(format!("{count} attractors coexist, so the start decides."))
}
