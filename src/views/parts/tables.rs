//! The rows of orbits and equilibria in a view of the state space: every variable, whatever the axes
//! show.

use std::sync::Arc;

use crate::analyze::equilibria::Equilibria;
use crate::compute::{Role, Run, Shared};
use crate::figure::numbers::{Name, Rows};
use crate::language::{Model, Time};
use crate::solve::Orbit;
use crate::views::parts::equilibria;
use crate::views::sheet::Sheet;

/// 1 for the scene's own start and upward for the further ones. An overlay has none.
pub fn start_number(run: &Run) -> Option<usize> {
    match run.role {
        Role::Own => Some(1),
        Role::FurtherStart(index) => Some(index + 2),
        Role::Overlay { .. } => None,
    }
}

/// `orbit` is the run's own, or its past.
pub fn tabulate_orbit(sheet: &mut Sheet, layer: &str, run: &Run, orbit: &Arc<Orbit>) {
    let model = run.problem.system.model.clone();
    let orbit = orbit.clone();
    let start = start_number(run);
    let name = layer.to_owned();
    sheet.figure.tabulate(&[layer], move || {
        let empty = match model.time() {
            Time::Continuous => Rows::curve(&name),
            Time::Discrete => Rows::points(&name),
        };
        let time = Name::time(&model);
        let mut rows = empty
            .all("start", start)
            .each(time, orbit.times.iter().copied());
        for (column, name) in model.columns(false).into_iter().enumerate() {
            rows = rows.each(Name::of(name), orbit.column(column));
        }
        vec![rows]
    });
}

/// Those with these indices.
pub fn tabulate_equilibria(sheet: &mut Sheet, found: &Shared<Equilibria>, indices: Vec<usize>) {
    let model = sheet.problem().system.model.clone();
    let layer = equilibria::layer(&model);
    let found = found.clone();
    sheet.figure.tabulate(&[layer], move || {
        let row = |&index: &usize| {
            let point = &found.points[index];
            let row = with_state(Rows::points(layer), &model, &point.state);
            row.stability(point.is_stable)
                .all("kind", point.kind.name())
        };
        indices.iter().map(row).collect()
    });
}

/// Adds a column for each variable, with the same state in all rows.
pub fn with_state(mut rows: Rows, model: &Model, state: &[f64]) -> Rows {
    for (variable, &value) in state.iter().enumerate() {
        rows = rows.all(Name::of(model.variable_name(variable)), value);
    }
    rows
}
