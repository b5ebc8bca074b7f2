//! Fills a line or a grid of results from coarse to fine, on all cores, so that a sweep or a plane
//! can be shown long before it is done.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::solve::{Cancel, Outcome};

/// Batches grow until one takes about this long, which is how often a picture is first refreshed.
const BATCH_TIME: Duration = Duration::from_millis(40);
/// Later stages change the picture less, so they come less often, down to this.
const LONGEST_PAUSE: Duration = Duration::from_millis(240);
/// One call of `compute` gets at most this many chunks, so that the threads share the work evenly.
const MOST_CHUNKS_PER_CALL: usize = 8;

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
            let round_down = |index: usize| index >> level << level;
            self.cells[round_down(row) * self.columns + round_down(column)].as_ref()
        })
    }
}

/// `compute` gets `chunk` cell indices at a time, and more as the batches grow. Each result depends
/// on its index alone, so the outcome is the same for any number of threads. `publish` sees each
/// stage but the last.
pub fn fill<T: Send>(
    [columns, rows]: [usize; 2],
    chunk: usize,
    cancel: &Cancel,
    compute: impl Fn(&[usize]) -> Vec<T> + Sync,
    mut publish: impl FnMut(&Filling<T>),
) -> Outcome<Filling<T>> {
    let order = coarse_to_fine(columns, rows);
    let mut filling = Filling {
        cells: order.iter().map(|_| None).collect(),
        columns,
    };
    let mut pace = Pace::new(chunk);
    let mut remaining = &order[..];
    while !remaining.is_empty() {
        let (batch, rest) = remaining.split_at(pace.batch_size.min(remaining.len()));
        remaining = rest;

        let began = Instant::now();
        let results: Vec<Vec<T>> = batch
            .par_chunks(cells_per_call(batch.len(), chunk))
            .with_max_len(1)
            .map(&compute)
            .collect();
        cancel.check()?;
        for (&index, result) in batch.iter().zip(results.into_iter().flatten()) {
            filling.cells[index] = Some(result);
        }
        pace.note_batch(began.elapsed());

        if !remaining.is_empty() && pace.is_stage_due() {
            publish(&filling);
            pace.note_stage();
        }
    }
    Ok(filling)
}

/// The cells whose row and column are multiples of a higher power of two come first. Within one
/// such level, the reversed bits spread them over the picture.
fn coarse_to_fine(columns: usize, rows: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..columns * rows).collect();
    order.sort_by_key(|index| {
        let level = ((index % columns) | (index / columns)).trailing_zeros();
        (Reverse(level), index.reverse_bits())
    });
    order
}

/// More than one chunk where there are vector lanes: those that finish early are refilled from the
/// same call.
fn cells_per_call(batch_size: usize, chunk: usize) -> usize {
    if chunk > 1 {
        let per_thread = batch_size.div_ceil(rayon::current_num_threads());
        per_thread.min(MOST_CHUNKS_PER_CALL * chunk)
    } else {
        1
    }
}

/// How large the batches are, and how often a stage is published.
struct Pace {
    batch_size: usize,
    pause: Duration,
    last_stage: Instant,
}

impl Pace {
    fn new(chunk: usize) -> Self {
        Self {
            batch_size: rayon::current_num_threads() * chunk,
            pause: BATCH_TIME,
            last_stage: Instant::now(),
        }
    }

    /// Doubles the batches while one would still fit into a pause. For the first stage it must fit
    /// with room to spare.
    fn note_batch(&mut self, duration: Duration) {
        let is_first_stage = self.pause == BATCH_TIME;
        let quick = self.pause / if is_first_stage { 3 } else { 2 };
        if duration < quick {
            self.batch_size *= 2;
        }
    }

    /// A little before the pause is over, since the next chance is a whole batch later.
    fn is_stage_due(&self) -> bool {
        self.last_stage.elapsed() >= self.pause * 3 / 4
    }

    fn note_stage(&mut self) {
        self.last_stage = Instant::now();
        self.pause = (self.pause * 3 / 2).min(LONGEST_PAUSE);
    }
}
