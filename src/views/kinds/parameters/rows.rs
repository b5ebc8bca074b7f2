//! The numbers of a plane's curves: a row for each sample, and for each point of codimension two.

use super::curves::POINTS;
use crate::analyze::Point;
use crate::analyze::continuation::Criticality;
use crate::analyze::continuation::loci::{Codim2Point, Loci, Locus};
use crate::figure::glossary;
use crate::figure::numbers::{Name, Rows};
use crate::language::Model;

pub fn of_loci(loci: &Loci, model: &Model, axes: &[Name; 2]) -> Vec<Rows> {
    let curves = loci.curves.iter().map(|curve| of_curve(curve, model, axes));
    let points = loci.points.iter().map(|point| of_point(point, model, axes));
    curves.chain(points).collect()
}

fn of_curve(curve: &Locus, model: &Model, axes: &[Name; 2]) -> Rows {
    let samples = || curve.samples.iter();
    let places: Vec<Point> = samples().map(|sample| sample.place).collect();
    let mut ends = vec![None; places.len()];
    ends[0] = Some(curve.ends[0].id());
    ends[places.len() - 1] = Some(curve.ends[1].id());
    let criticalities = samples().map(|sample| sample.criticality.map(Criticality::name));

    let mut rows = Rows::curve(glossary::locus_title(curve.kind))
        .coordinates(axes, &places)
        .all("kind", curve.kind.id())
        .each("period", samples().map(|sample| sample.period))
        .each("criticality", criticalities)
        .each("end", ends)
        .each(
            "angular_frequency",
            samples().map(|sample| sample.frequency),
        );
    for variable in 0..model.dimension() {
        let levels = samples().map(|sample| sample.state.get(variable).copied());
        rows = rows.each(Name::of(model.variable_name(variable)), levels);
    }
    rows
}

fn of_point(point: &Codim2Point, model: &Model, axes: &[Name; 2]) -> Rows {
    let mut rows = Rows::points(POINTS)
        .coordinates(axes, &[point.place])
        .all("kind", point.kind.id())
        .all("period", point.period)
        .all("angular_frequency", point.frequencies.first().copied());
    if let Some(&second) = point.frequencies.get(1) {
        rows = rows.all("second_angular_frequency", second);
    }
    for (variable, &level) in point.state.iter().enumerate() {
        rows = rows.all(Name::of(model.variable_name(variable)), level);
    }
    rows
}
