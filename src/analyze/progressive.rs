//! Fills a line or a grid of results from coarse to fine, on all cores.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::solve::{Cancel, Outcome};

/// Batches grow until one takes about this long, which is how often a picture is refreshed.
const BATCH_TIME: Duration = Duration::from_millis(40);

/// Results by rows; `None` where there is none yet.
#[derive(Clone)]
pub struct Filling<T> {
    pub cells: Vec<Option<T>>,
    pub columns: usize,
}

impl<T> Filling<T> {
    pub fn share_done(&self) -> f32 {
        self.cells.iter().flatten().count() as f32 / self.cells.len() as f32
    }

    /// The cell's own result, or that of the coarser cell that covers it.
    pub fn nearest(&self, column: usize, row: usize) -> Option<&T> {
        (0..usize::BITS).find_map(|level| {
            self.cells[(row >> level << level) * self.columns + (column >> level << level)].as_ref()
        })
    }
}

/// `compute` gets `chunk` cell indices at a time, and more as the batches grow. Each result depends on its index
/// alone, so the outcome is the same for any number of threads. `publish` sees each stage but the last.
pub fn fill<T: Send>(
    [columns, rows]: [usize; 2],
    chunk: usize,
    cancel: &Cancel,
    compute: impl Fn(&[usize]) -> Vec<T> + Sync,
    mut publish: impl FnMut(&Filling<T>),
) -> Outcome<Filling<T>> {
    let mut order: Vec<usize> = (0..columns * rows).collect();
    order.sort_by_key(|at| {
        (
            std::cmp::Reverse(((at % columns) | (at / columns)).trailing_zeros()),
            at.reverse_bits(),
        )
    });
    let mut filling = Filling {
        cells: order.iter().map(|_| None).collect(),
        columns,
    };
    let (mut remaining, mut batch) = (&order[..], rayon::current_num_threads() * chunk);
    let (mut last_published, mut pause) = (Instant::now(), BATCH_TIME);
    while !remaining.is_empty() {
        let (indices, rest) = remaining.split_at(batch.min(remaining.len()));
        let began = Instant::now();
        // Vector lanes that finish early are refilled from the same call.
        let share = if chunk > 1 {
            indices
                .len()
                .div_ceil(rayon::current_num_threads())
                .min(8 * chunk)
        } else {
            1
        };
        let results: Vec<Vec<T>> = indices
            .par_chunks(share)
            .with_max_len(1)
            .map(&compute)
            .collect();
        cancel.check()?;
        indices
            .iter()
            .zip(results.into_iter().flatten())
            .for_each(|(&at, result)| filling.cells[at] = Some(result));
        remaining = rest;
        if began.elapsed() < BATCH_TIME / 3 || (began.elapsed() < pause / 2 && pause > BATCH_TIME) {
            batch *= 2;
        }
        if !remaining.is_empty() && last_published.elapsed() >= pause * 3 / 4 {
            publish(&filling);
            // Later stages change the picture less, so they come less often.
            (last_published, pause) = (Instant::now(), (pause * 3 / 2).min(6 * BATCH_TIME));
        }
    }
    Ok(filling)
}
