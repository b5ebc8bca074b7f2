//! `canard branches`: the bifurcation diagram along one parameter, as JSON.

use serde_json::{Value, json};

use crate::analyze::continuation::{self, Bifurcation, Diagram, Ending, SpecialPoint};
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

    let points = diagram.points.iter();
    let points: Value = points.map(|point| point_to_json(point, model)).collect();
    let branches = branches_to_json(&diagram, model, Scale::linear(range));
    json::print(&json!({"points": points, "branches": branches}))
}

pub(super) fn scale_for(param: &Quantity, (low, high): Range) -> Scale {
    Scale::new((low, high), param.log && high > LOG_SCALE_RATIO * low)
}

fn point_to_json(point: &SpecialPoint, model: &Model) -> Value {
    let mut entry = json!({
        "kind": point.kind.id(),
        "value": point.value,
        "state": json::state(model, &point.state),
    });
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

/// The branches of equilibria and then those of cycles, as far as they lie `within` the range.
fn branches_to_json(diagram: &Diagram, model: &Model, within: Scale) -> Vec<Value> {
    let mut branches = Vec::new();
    let mut add = |kind: &str, points: Vec<Value>| {
        if !points.is_empty() {
            branches.push(json!({"kind": kind, "points": points}));
        }
    };

    for branch in &diagram.branches {
        let inside = branch
            .samples
            .iter()
            .filter(|point| within.contains(point.value));
        let points = inside.map(|point| {
            json!({
                "value": point.value,
                "state": json::state(model, &point.state),
                "stable": point.is_stable,
            })
        });
        add("equilibrium", points.collect());
    }
    for family in &diagram.families {
        let points: Value = family
            .cycles
            .iter()
            .map(|cycle| cycle_to_json(cycle, model))
            .collect();
        let ends = family.ends.iter().zip([&family.cycles[0], family.last()]);
        let ends: Value = ends
            .map(|(ending, cycle)| end_to_json(ending, cycle.value))
            .collect();
        branches.push(json!({"kind": "cycle", "points": points, "ends": ends}));
    }
    branches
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

fn end_to_json(ending: &Ending, value: f64) -> Value {
    let mut entry = json!({"kind": ending.id(), "value": value});
    if let Some(loss) = ending.loss() {
        entry["reason"] = loss.to_string().into();
    }
    entry
}
