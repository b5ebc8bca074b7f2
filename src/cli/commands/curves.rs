//! `canard curves`: the curves of bifurcations in a plane of two parameters, as JSON.

use serde_json::{Value, json};

use super::branches::scale_for;
use crate::analyze::continuation::loci::{
    self, Codim2Point, Locus, LocusEnd, LocusSample, SameParameter,
};
use crate::analyze::{Point, Range};
use crate::cli::flags::Source;
use crate::cli::{CliError, json, output, values};
use crate::language::Model;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// The first parameter
    #[arg(long, value_name = "P")]
    x: String,
    /// Its range
    #[arg(long, value_name = "A..B", value_parser = values::range, allow_hyphen_values = true)]
    x_range: Range,
    /// The second parameter
    #[arg(long, value_name = "Q")]
    y: String,
    /// Its range
    #[arg(long, value_name = "C..D", value_parser = values::range, allow_hyphen_values = true)]
    y_range: Range,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let (_, problem) = options.source.open()?;
    let model = problem.model();
    let axis = |param: usize, range| (param, scale_for(&model.quantities[param], range));
    let axes = [
        axis(problem.find(&options.x)?, options.x_range),
        axis(problem.find(&options.y)?, options.y_range),
    ];
    if axes[0].0 == axes[1].0 {
        return Err(SameParameter.into());
    }

    let loci = output::with_spinner("following curves", || loci::trace(&problem, axes))?;
    output::note_totals(&problem);
    for caveat in &loci.caveats {
        output::warning(caveat);
    }

    let points = loci.points.iter();
    let points: Value = points.map(|point| point_to_json(point, model)).collect();
    let curves: Value = loci.curves.iter().map(curve_to_json).collect();
    json::print(&json!({"points": points, "curves": curves}))
}

fn point_to_json(point: &Codim2Point, model: &Model) -> Value {
    let [x, y] = point.place;
    let mut entry = json!({
        "kind": point.kind.id(),
        "x": x,
        "y": y,
        "state": json::state(model, &point.state),
    });
    if !point.frequencies.is_empty() {
        entry["frequencies"] = point.frequencies.clone().into();
    }
    if let Some(period) = point.period {
        entry["period"] = period.into();
    }
    entry
}

fn curve_to_json(curve: &Locus) -> Value {
    let points: Value = curve.samples.iter().map(sample_to_json).collect();
    let ends = curve.placed_ends().map(end_to_json);
    json!({"kind": curve.kind.id(), "points": points, "ends": ends})
}

fn sample_to_json(sample: &LocusSample) -> Value {
    let [x, y] = sample.place;
    let mut entry = json!({"x": x, "y": y});
    if let Some(frequency) = sample.frequency {
        entry["frequency"] = frequency.into();
    }
    if let Some(period) = sample.period {
        entry["period"] = period.into();
    }
    if let Some(criticality) = sample.criticality {
        entry["criticality"] = criticality.name().into();
    }
    entry
}

fn end_to_json((end, [x, y]): (&LocusEnd, Point)) -> Value {
    let mut entry = json!({"kind": end.id(), "x": x, "y": y});
    if let Some(loss) = end.loss() {
        entry["reason"] = loss.to_string().into();
    }
    entry
}
