//! Which markers get a label. In a cascade or among close folds one label does for all of a kind,
//! since their symbol is the same. A zoom brings out the others.

use crate::analyze::{Point, Scale};

/// Markers crowd each other within these shares of the axes, which is about the room that a label
/// needs in a small plot.
const NEARBY: [f64; 2] = [0.14, 0.2];
/// A label is left out if this many of other kinds are nearby, or this many in all are in sight.
const MOST_NEARBY: usize = 2;
const MOST_LABELS: usize = 10;
/// A marker this share of an axis beyond its end still shows.
const EDGE: f64 = 1e-3;

/// Indices into `named`, which has the most important first. Each name in sight is given once at
/// least.
pub fn chosen(named: &[(Point, &str)], scales: [Scale; 2]) -> Vec<usize> {
    let shares = |index: usize| [0, 1].map(|axis| scales[axis].share(named[index].0[axis]));
    let is_in_sight = |&index: &usize| {
        let shares = shares(index);
        shares.iter().all(|it| (-EDGE..=1.0 + EDGE).contains(it))
    };
    let in_sight: Vec<usize> = (0..named.len()).filter(is_in_sight).collect();
    let have_one_name = |a: usize, b: usize| named[a].1 == named[b].1;

    let mut chosen: Vec<usize> = Vec::new();
    for &index in &in_sight {
        if !chosen.iter().any(|&other| have_one_name(index, other)) {
            chosen.push(index);
        }
    }
    for &index in &in_sight {
        let is_near = |&other: &usize| {
            (0..2).all(|axis| (shares(index)[axis] - shares(other)[axis]).abs() < NEARBY[axis])
        };
        let nearby: Vec<usize> = chosen.iter().copied().filter(is_near).collect();
        let is_said = nearby.iter().any(|&other| have_one_name(index, other));
        if !is_said && nearby.len() < MOST_NEARBY && chosen.len() < MOST_LABELS {
            chosen.push(index);
        }
    }
    chosen
}
