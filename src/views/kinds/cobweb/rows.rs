//! The numbers of a cobweb's staircase.

use crate::figure::numbers::{Name, Rows};

/// Its corners in order, each on the diagonal or on the map, from the orbit's times and values.
pub fn of_staircase(rows: Rows, columns: &[Name; 2], time: &Name, steps: &[(f64, f64)]) -> Rows {
    let mut corners = Vec::new();
    for (index, &(time, value)) in steps.iter().enumerate() {
        corners.push((time, [value, value], "diagonal"));
        if let Some(&(_, next)) = steps.get(index + 1) {
            corners.push((time, [value, next], "map"));
        }
    }
    let points: Vec<_> = corners.iter().map(|&(_, point, _)| point).collect();
    rows.coordinates(columns, &points)
        .each(time, corners.iter().map(|&(time, ..)| time))
        .each("corner", corners.iter().map(|&(.., corner)| corner))
}
