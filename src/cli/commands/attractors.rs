//! `canard attractors`: the attractors that coexist, as JSON. The window's status sentence and
//! basins use the same list.

use serde_json::{Value, json};

use crate::analyze::attractors::{self, Census};
use crate::analyze::fate::{Fate, Verdict};
use crate::cli::flags::Source;
use crate::cli::{CliError, json, output};
use crate::language::Model;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (scene, problem) = options.source.open()?;
    let horizon = scene.horizon(&problem) - scene.from;
    let further = scene.further_starts(&problem)?;
    let starts: Vec<Vec<f64>> = further.iter().map(|other| other.start().to_vec()).collect();

    let census = output::with_spinner("following orbits", || {
        attractors::find(&problem, horizon, &starts)
    })?;
    output::note_totals(&problem);
    report_unlisted_orbits(&census);

    let found = census.attractors.iter();
    let found = found.map(|attractor| to_json(attractor, problem.model()));
    json::print(&found.collect())
}

fn report_unlisted_orbits(census: &Census) {
    let of_all = format!("of the {} orbits that were followed", census.followed);
    if census.undecided > 0 {
        let count = census.undecided;
        output::warning(format!(
            "{count} {of_all} are undecided, so the list may be incomplete"
        ));
    }
    if census.escaped > 0 {
        let count = census.escaped;
        output::note(format!("{count} {of_all} run far beyond the ranges"));
    }
    if census.has_neutral {
        output::note(
            "some orbits end on what does not attract its neighbours, as around a centre; \
             that is not listed",
        );
    }
}

fn to_json(attractor: &Verdict, model: &Model) -> Value {
    let (kind, period) = match attractor.fate {
        Fate::Cycle { period } => ("cycle", Some(period)),
        Fate::QuasiPeriodic => ("quasi-periodic", None),
        Fate::Chaotic { .. } => ("chaos", None),
        Fate::Equilibrium | Fate::Extinct => ("equilibrium", None),
        // A census does not list these.
        Fate::Irregular | Fate::Unbounded | Fate::Undecided(_) | Fate::Failed(_) => {
            ("equilibrium", None)
        }
    };
    json!({
        "kind": kind,
        "state": json::state(model, &attractor.state),
        "period": period,
    })
}
