//! The maxima of a flow's cycles besides the highest. A doubling splits each maximum in two, which
//! the highest and the lowest value alone would not show.

use std::sync::Arc;

use crate::analyze::cycle::Cycle;
use crate::analyze::width;
use crate::figure::{Solution, Strand};

/// A maximum that stands out by less than this share of the swing may be a ripple of the mesh.
const LEAST_PROMINENCE: f64 = 1e-3;
/// More lines than these, as for the spikes of a burst, would merge into a band.
const MOST_MAXIMA: usize = 32;

/// Follows each maximum from one cycle to the next, for as long as it lasts.
pub fn strands(solutions: &[Arc<Solution>], variable: usize) -> Vec<Strand> {
    let mut strands: Vec<Strand> = Vec::new();
    // The last cycle's maxima, each with its strand.
    let mut open: Vec<(f64, usize)> = Vec::new();
    for solution in solutions {
        let cycle = solution.cycle();
        let heights = cycle.map_or(Vec::new(), |cycle| lesser_maxima(cycle, variable));
        let known = successors(&open, &heights);
        open.clear();
        for (height, known) in heights.into_iter().zip(known) {
            let index = known.unwrap_or(strands.len());
            if known.is_none() {
                strands.push(Strand::default());
            }
            strands[index].points.push([solution.value, height]);
            strands[index].solutions.push(solution.clone());
            open.push((height, index));
        }
    }
    strands.retain(|strand| strand.points.len() > 1);
    strands
}

/// From the second highest down.
fn lesser_maxima(cycle: &Cycle, variable: usize) -> Vec<f64> {
    let least = LEAST_PROMINENCE * width(cycle.ranges[variable]);
    // They begin with the highest, and a minimum lies on each side of any other maximum.
    let extrema = cycle.extrema(variable);
    let humps = extrema[1..].windows(3).step_by(2);
    let mut maxima: Vec<f64> = humps
        .filter(|hump| hump[1] - hump[0].max(hump[2]) > least)
        .map(|hump| hump[1])
        .collect();
    maxima.sort_by(|a, b| b.total_cmp(a));
    maxima.truncate(MOST_MAXIMA);
    maxima
}

/// The strand that each height goes on with: by rank, or by nearness where maxima come or go.
fn successors(open: &[(f64, usize)], heights: &[f64]) -> Vec<Option<usize>> {
    if open.len() == heights.len() {
        return open.iter().map(|&(_, strand)| Some(strand)).collect();
    }
    let mut pairs = Vec::new();
    for (rank, height) in heights.iter().enumerate() {
        let distances = open
            .iter()
            .map(|&(last, strand)| ((height - last).abs(), rank, strand));
        pairs.extend(distances);
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut successors = vec![None; heights.len()];
    for (_, rank, strand) in pairs {
        if successors[rank].is_none() && !successors.contains(&Some(strand)) {
            successors[rank] = Some(strand);
        }
    }
    successors
}
