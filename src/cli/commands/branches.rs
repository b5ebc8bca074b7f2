//! `canard branches`: the bifurcation diagram along one parameter, as JSON.

use serde_json::{Value, json};

use crate::analyze::continuation::{
    self, Bifurcation, Branch, BranchSample, Caveat, Diagram, Ending, Family, SpecialPoint,
};
use crate::analyze::cycle::Cycle;
use crate::analyze::{Range, Scale};
use crate::cli::flags::{ParameterRange, Source};
use crate::cli::{CliError, json, output};
use crate::language::{Model, Quantity};

/// A parameter declared `log` is followed on that scale only if its ends differ by more than this
/// factor.
const LOG_SCALE_RATIO: f64 = 30.0;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    along: ParameterRange,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (_, problem) = options.source.open()?;
    let model = problem.model();
    let param = problem.find(&options.along.param)?;
    let range = options.along.range;
    let scale = scale_for(&model.quantities[param], range);

    let diagram = output::with_spinner("following branches", || {
        continuation::diagram(&problem, param, scale)
    })?;
    output::note_totals(&problem);
    for caveat in &diagram.caveats {
        output::warning(caveat);
    }

    let point_to_json = |point| point_to_json(point, &diagram, model);
    let points: Value = diagram.points.iter().map(point_to_json).collect();
    let equilibria = diagram
        .branches
        .iter()
        .map(|branch| branch_to_json(branch, model));
    let cycles = diagram
        .families
        .iter()
        .map(|family| family_to_json(family, model));
    let branches: Value = equilibria.chain(cycles).collect();
    let caveats: Value = diagram.caveats.iter().map(Caveat::to_string).collect();
    json::print(&json!({"points": points, "branches": branches, "caveats": caveats}))
}

pub(super) fn scale_for(param: &Quantity, (low, high): Range) -> Scale {
    Scale::new((low, high), param.log && high > LOG_SCALE_RATIO * low)
}

fn point_to_json(point: &SpecialPoint, diagram: &Diagram, model: &Model) -> Value {
    let mut entry = json!({
        "kind": point.kind.id(),
        "value": point.value,
        "state": json::state(model, &point.state),
    });
    if let Some(index) = diagram.branch_of(point) {
        entry["branch"] = index.into();
    }
    if let Some(criticality) = point.criticality {
        entry["criticality"] = criticality.name().into();
    }
    if let Some(cycle) = &point.cycle
        && !point.kind.is_connection()
    {
        entry["period"] = cycle.period.into();
    }
    if point.frequency > 0.0 && point.kind != Bifurcation::Flip {
        entry["frequency"] = point.frequency.into();
    }
    entry
}

fn branch_to_json(branch: &Branch, model: &Model) -> Value {
    let sample_to_json = |sample: &BranchSample| {
        json!({
            "value": sample.value,
            "state": json::state(model, &sample.state),
            "stable": sample.is_stable,
        })
    };
    let points: Value = branch.samples.iter().map(sample_to_json).collect();
    let ends = ends_to_json(
        &branch.ends,
        branch.end_samples().map(|sample| sample.value),
    );
    json!({"kind": "equilibrium", "points": points, "ends": ends})
}

fn family_to_json(family: &Family, model: &Model) -> Value {
    let cycle_to_json = |cycle| cycle_to_json(cycle, model);
    let points: Value = family.cycles.iter().map(cycle_to_json).collect();
    let ends = ends_to_json(&family.ends, [family.cycles[0].value, family.last().value]);
    json!({"kind": "cycle", "points": points, "ends": ends})
}

fn cycle_to_json(cycle: &Cycle, model: &Model) -> Value {
    let (lows, highs): (Vec<f64>, Vec<f64>) = cycle.ranges.iter().copied().unzip();
    let multipliers: Value = cycle
        .multipliers
        .iter()
        .map(|multiplier| json::complex(multiplier.value))
        .collect();
    json!({
        "value": cycle.value,
        "period": cycle.period,
        "stable": cycle.is_stable(),
        "min": json::state(model, &lows),
        "max": json::state(model, &highs),
        "mean": json::state(model, &cycle.means),
        "multipliers": multipliers,
    })
}

/// `values` are the parameter's at the first point and at the last.
fn ends_to_json(ends: &[Ending; 2], values: [f64; 2]) -> Value {
    let end_to_json = |(ending, value): (&Ending, f64)| {
        let mut entry = json!({"kind": ending.id(), "value": value});
        if let Some(loss) = ending.loss() {
            entry["reason"] = loss.to_string().into();
        }
        entry
    };
    ends.iter().zip(values).map(end_to_json).collect()
}
