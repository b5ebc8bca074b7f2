//! The commands that print JSON.

use serde_json::{Map, Value, json};

use super::arguments::{Along, Fit, Source};
use super::output::{self, Stop, print_json, while_spinning};
use super::tables;
use crate::analyze::continuation::{self, Special, explosion};
use crate::analyze::cycle::Cycle;
use crate::analyze::fate::{Fate, Verdict};
use crate::analyze::totals::Totals;
use crate::analyze::{Scale, attractors, equilibria, extent, fit, lyapunov};
use crate::language::{Kind, Model};
use crate::scene::Data;
use crate::solve::{Complex, Problem};

fn state(model: &Model, values: impl IntoIterator<Item = f64>) -> Value {
    Value::Object(
        model
            .variables()
            .iter()
            .map(|variable| variable.written.clone())
            .zip(values.into_iter().map(|value| (value + 0.0).into()))
            .collect(),
    )
}

fn complex(root: Complex) -> Value {
    json!({"re": root.re, "im": root.im + 0.0})
}

fn note_totals(problem: &Problem) {
    for total in Totals::of(problem).shared() {
        let equation = total.equation(problem.model(), problem.start());
        output::say(
            "note",
            &format!("{equation} never changes, so all results are at that total"),
        );
    }
}

pub fn equilibria(source: &Source, period: u8) -> Result<(), Stop> {
    let (_, problem) = source.open()?;
    if period > 1 && !problem.model().is_discrete() {
        return Err(
            "--period is for maps; `canard branches` gives the cycles of a flow"
                .to_owned()
                .into(),
        );
    }
    let found = while_spinning("searching", || {
        equilibria::find_periodic(&problem, &extent::search_ranges(&problem), period.into())
    })?;
    note_totals(&problem);
    found
        .caveat
        .iter()
        .for_each(|caveat| output::say("warning", caveat));
    let describe = |point: equilibria::Equilibrium| json!({"state": state(problem.model(), point.state), "stable": point.is_stable, "type": point.kind, "eigenvalues": point.roots.into_iter().map(complex).collect::<Value>()});
    print_json(&found.points.into_iter().map(describe).collect())
}

pub fn attractors(source: &Source) -> Result<(), Stop> {
    let (scene, problem) = source.open()?;
    let horizon = scene.horizon(&problem) - scene.from;
    let further: Vec<Vec<f64>> = scene
        .further_starts(&problem)?
        .iter()
        .map(|other| other.start().to_vec())
        .collect();
    let census = while_spinning("following orbits", || {
        attractors::census(&problem, horizon, &further)
    })?;
    note_totals(&problem);
    let of_all = |count: usize| {
        format!(
            "{count} of the {} orbits that were followed",
            census.followed
        )
    };
    if census.undecided > 0 {
        output::say(
            "warning",
            &format!(
                "{} are undecided, so the list may be incomplete",
                of_all(census.undecided)
            ),
        );
    }
    if census.escaped > 0 {
        output::say(
            "note",
            &format!("{} run far beyond the ranges", of_all(census.escaped)),
        );
    }
    if census.has_neutral {
        output::say(
            "note",
            "some orbits end on what does not attract its neighbours, as around a centre; that is not listed",
        );
    }
    let describe = |attractor: &Verdict| {
        let (kind, period) = match attractor.fate {
            Fate::Cycle { period } => ("cycle", Some(period)),
            Fate::QuasiPeriodic => ("quasi-periodic", None),
            Fate::Chaotic { .. } => ("chaos", None),
            _ => ("equilibrium", None),
        };
        json!({"kind": kind, "state": state(problem.model(), attractor.state.iter().copied()), "period": period})
    };
    print_json(&census.attractors.iter().map(describe).collect())
}

pub fn lyapunov(source: &Source, until: Option<f64>) -> Result<(), Stop> {
    let (scene, problem) = source.open()?;
    let problem = problem.with_tolerance(scene.tolerance.unwrap_or(tables::STATISTICAL_TOLERANCE));
    let until = until.unwrap_or_else(|| match problem.model().kind {
        Kind::Flow => (50.0 * extent::horizon(&problem)).max(2000.0),
        Kind::Map => 1e5,
        Kind::Generation => 5000.0,
    });
    let exponents = while_spinning("averaging", || lyapunov::spectrum(&problem, until))?;
    print_json(&json!({"exponents": exponents.values, "error": exponents.error}))
}

pub fn branches(source: &Source, along: &Along) -> Result<(), Stop> {
    let (_, problem) = source.open()?;
    let (model, scale) = (problem.model(), Scale::linear(along.range));
    let param = problem.find(&along.param)?;
    let wide = Scale::new(
        along.range,
        model.quantities[param].log && along.range.1 > 30.0 * along.range.0,
    );
    let diagram = while_spinning("following branches", || {
        continuation::diagram(&problem, param, wide, |_| {})
    })?;
    note_totals(&problem);
    diagram
        .caveats
        .iter()
        .for_each(|caveat| output::say("warning", caveat));
    let special = |point: &Special| {
        let mut entry = json!({"kind": point.kind.id(), "value": point.value, "state": state(model, point.state.iter().copied())});
        point
            .criticality
            .into_iter()
            .for_each(|criticality| entry["criticality"] = criticality.into());
        point
            .cycle
            .iter()
            .for_each(|cycle| entry["period"] = cycle.period.into());
        if point.frequency > 0.0 && point.kind != continuation::Bifurcation::Flip {
            entry["frequency"] = point.frequency.into();
        }
        entry
    };
    let cycle = |cycle: &Cycle| {
        let (low, high) = (
            state(model, cycle.ranges.iter().map(|range| range.0)),
            state(model, cycle.ranges.iter().map(|range| range.1)),
        );
        let multipliers: Value = cycle
            .multipliers
            .iter()
            .map(|&(multiplier, _)| complex(multiplier))
            .collect();
        json!({"value": cycle.value, "period": cycle.period, "stable": cycle.is_stable(), "min": low, "max": high, "multipliers": multipliers})
    };
    let rests = diagram.branches.iter().map(|branch| {
        let points = branch.iter().filter(|rest| scale.contains(rest.value));
        ("equilibrium", points.map(|rest| json!({"value": rest.value, "state": state(model, rest.state.iter().copied()), "stable": rest.is_stable})).collect::<Vec<_>>())
    });
    let cycles = diagram.families.iter().map(|family| {
        (
            "cycle",
            family
                .cycles
                .iter()
                .filter(|member| scale.contains(member.value))
                .map(cycle)
                .collect(),
        )
    });
    let branches: Value = rests
        .chain(cycles)
        .filter(|(_, points)| !points.is_empty())
        .map(|(kind, points)| json!({"kind": kind, "points": points}))
        .collect();
    print_json(
        &json!({"points": diagram.points.iter().map(special).collect::<Value>(), "branches": branches}),
    )
}

pub fn explosion(source: &Source, along: &Along) -> Result<(), Stop> {
    let (_, problem) = source.open()?;
    let param = problem.find(&along.param)?;
    let found = while_spinning("following cycles", || {
        explosion::find(&problem, param, Scale::linear(along.range))
    })??;
    print_json(&json!({"value": found.value, "low": found.low, "high": found.high}))
}

pub fn fit(options: &Fit) -> Result<(), Stop> {
    let (_, problem) = options.source.open()?;
    let model = problem.model();
    let mut free = Vec::new();
    for name in &options.free {
        let quantity = problem.find(name.trim())?;
        free.extend((!free.contains(&quantity)).then_some(quantity));
    }
    let data = Data::new("", tables::read(&options.data, options.conventions)?, model);
    if data.series.is_empty() {
        let (columns, variables) = (
            data.table.names[1..].join(", "),
            model.columns(false).join(", "),
        );
        return Err(format!(
            "no column of the data ({columns}) is named as a variable of the model ({variables})"
        )
        .into());
    } else if data.times().any(|time| time < 0.0) {
        return Err("the first row of the data is t = 0, but a later row has an earlier time; sort the table by time"
            .to_owned()
            .into());
    }
    for (column, name) in data.table.names.iter().enumerate().skip(1) {
        if data.series.iter().all(|series| series.column != column) {
            output::say(
                "note",
                &format!("column `{name}` matches no variable and is not fitted"),
            );
        }
    }
    let found = while_spinning("fitting", || {
        fit::fit(&problem, &free, &data.observations(model), options.log)
    })?;
    if found.errors.iter().any(|error| error.is_infinite()) {
        output::say(
            "warning",
            "the data do not determine the values whose error is null",
        );
    }
    let by_name = |values: &[f64]| {
        free.iter()
            .map(|&quantity| model.quantities[quantity].written.clone())
            .zip(values.iter().map(|&value| value.into()))
            .collect::<Map<_, _>>()
    };
    print_json(
        &json!({"values": by_name(&found.values), "errors": by_name(&found.errors), "rss": found.rss}),
    )
}
