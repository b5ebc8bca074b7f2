//! How long the window's user waits.
//!
//! `cargo bench --features internals --bench latency [-- WORD]` prints a Markdown table, in ms, of
//! the presets whose id holds WORD. The words `memory`, `frame` and `table` pick the other
//! measurements.

mod first_stage;
mod frames;
mod memory;
mod presets;

use std::time::{Duration, Instant};

use canard::internals::{Conventions, Table};

fn main() {
    let mut arguments = std::env::args().skip(1);
    let word = arguments.find(|argument| !argument.starts_with('-'));
    let word = word.unwrap_or_default();

    if "memory".contains(&word) {
        memory::report();
    }
    if "frame".contains(&word) {
        frames::report();
    }
    if "table".contains(&word) {
        report_table();
    }
    println!();
    presets::report(&word);
}

fn report_table() {
    let rows: String = (0..1_000_000)
        .map(|row| format!("{row},{},{}\n", f64::from(row) * 0.37, row % 977))
        .collect();

    let began = Instant::now();
    let (table, _) = Table::read(rows.as_bytes(), Conventions::default()).unwrap();
    let seconds = began.elapsed().as_secs_f64();

    let count = table.row_count();
    println!("A table of {count} rows is read in {seconds:.2} s.");
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn percentile(times: &mut [f64], percent: usize) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() - 1) * percent / 100]
}
