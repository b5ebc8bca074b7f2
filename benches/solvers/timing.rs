//! Clocks, and the table of results.

use std::hint::black_box;
use std::time::Instant;

/// Runs are repeated for about this many seconds.
const BUDGET: f64 = 0.3;

/// The result, and the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    let result = black_box(work());
    (result, began.elapsed().as_secs_f64())
}

/// The least time of two or more runs: other work on the machine can only add to it.
pub fn fastest<T>(mut work: impl FnMut() -> T) -> f64 {
    let began = Instant::now();
    let mut least = timed(&mut work).1;
    loop {
        least = least.min(timed(&mut work).1);
        if began.elapsed().as_secs_f64() > BUDGET {
            return least;
        }
    }
}

/// A Markdown table that is printed as it is measured.
pub struct Report<'a> {
    filter: &'a str,
}

impl<'a> Report<'a> {
    pub fn begin(filter: &'a str) -> Self {
        println!("| Work | Time |\n|---|---|");
        Self { filter }
    }

    pub fn row<T>(&self, name: &str, work: impl FnMut() -> T) {
        if name.contains(self.filter) {
            println!("| {name} | {:.3} ms |", 1e3 * fastest(work));
        }
    }
}
