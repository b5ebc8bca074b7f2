//! Times the numerics: `cargo bench --bench solvers [-- FILTER]`.
//!
//! benches/peers.py calls it with `orbit MODEL UNTIL TOLERANCE [NAME=VALUE…]` or
//! `exponents MODEL UNTIL TOLERANCE [NAME=VALUE…]`, and reads one line of JSON.
#![allow(dead_code, unused_imports)]

include!("modules/windowless.rs");

use std::hint::black_box;
use std::time::Instant;

use analyze::continuation::{self, explosion};
use analyze::fate::{self, Effort};
use analyze::sweep::{Gauge, Measure};
use analyze::{Scale, equilibria, lyapunov, progressive};
use eval::LANES;
use rayon::prelude::*;
use serde_json::json;
use solve::{Map, Problem, System};

const SAMPLES: f64 = 2000.0;
/// Runs are repeated for about this many seconds.
const BUDGET: f64 = 0.3;

fn bundled(name: &str, values: &[(&str, f64)]) -> Problem {
    let path = format!("{}/presets/models/{name}.model", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut problem = Problem::new(&System::new(&text).unwrap());
    values
        .iter()
        .for_each(|&(name, value)| problem.set(problem.find(name).unwrap(), value));
    problem
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (black_box(work()), began.elapsed().as_secs_f64())
}

/// The least time of several runs: other work on the machine can only add to it.
fn fastest<T>(mut work: impl FnMut() -> T) -> f64 {
    let (began, mut least) = (Instant::now(), timed(&mut work).1);
    loop {
        least = least.min(timed(&mut work).1);
        if began.elapsed().as_secs_f64() > BUDGET {
            return least;
        }
    }
}

fn samples(problem: &Problem, until: f64) -> Vec<f64> {
    let mut values = Vec::new();
    solve::sample(problem, until, until / SAMPLES, |_, row| {
        values.extend_from_slice(row);
        true
    })
    .unwrap();
    values
}

fn iterate(problem: &Problem, count: usize) -> Vec<f64> {
    let (mut map, mut state) = (Map::new(problem), problem.start().to_vec());
    (0..count).for_each(|number| map.step(number as f64, &mut state).unwrap());
    state
}

fn answer(task: &str, model: &str, until: f64, tolerance: f64, settings: &[String]) {
    let values: Vec<_> = settings
        .iter()
        .filter_map(|text| text.split_once('='))
        .map(|(name, value)| (name, value.parse().unwrap()))
        .collect();
    let (problem, reading) = timed(|| bundled(model, &[]).with_tolerance(tolerance));
    let set = |problem: Problem, &(name, value): &(&str, f64)| {
        problem.with(problem.find(name).unwrap(), value)
    };
    let work = || -> Vec<f64> {
        if task == "orbit" {
            let all = samples(&values.iter().fold(problem.clone(), set), until);
            all[all.len() - problem.model().dimension()..].to_vec()
        } else {
            let problems: Vec<_> = values
                .iter()
                .map(|value| set(problem.clone(), value))
                .collect();
            let share = problems.len().div_ceil(rayon::current_num_threads());
            let exponents = problems
                .par_chunks(share)
                .flat_map_iter(|share| lyapunov::largest_of_all(share, until));
            exponents.map(Result::unwrap).collect()
        }
    };
    // Compiling happens in the first few runs, as each part proves hot.
    let ((result, mut warming), mut runs) = (timed(work), 1.0);
    while runs < 20.0 && warming < 0.05 {
        (warming, runs) = (warming + timed(work).1, runs + 1.0);
    }
    let seconds = fastest(work);
    println!(
        "{}",
        json!({"values": result, "seconds": seconds, "setup": reading + (warming - runs * seconds).max(0.0)})
    );
}

fn main() {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
        .collect();
    if let [task, model, until, tolerance, settings @ ..] = &arguments[..] {
        return answer(
            task,
            model,
            until.parse().unwrap(),
            tolerance.parse().unwrap(),
            settings,
        );
    }
    let row = |name: &str, work: &mut dyn FnMut()| {
        if arguments.first().is_none_or(|filter| name.contains(filter)) {
            println!("| {name} | {:.3} ms |", 1e3 * fastest(work));
        }
    };
    println!("| Work | Time |\n|---|---|");
    let orbits = [
        ("budworm", bundled("budworm", &[("α", 9.1)]), 200.0),
        (
            "stiff budworm",
            bundled("budworm", &[("α", 9.1), ("ε", 1e-5)]),
            20.0,
        ),
        ("nicholson", bundled("nicholson", &[]), 1000.0),
    ];
    for (name, problem, until) in orbits {
        row(&format!("orbit, {name}, t to {until}"), &mut || {
            drop(samples(&problem, until))
        });
    }
    let (budworm, range) = (bundled("budworm", &[]), Scale::linear((7.0, 10.0)));
    let alpha = budworm.find("α").unwrap();
    row("diagram, budworm, α in 7..10", &mut || {
        drop(continuation::diagram(&budworm, alpha, range, |_| {}).unwrap())
    });
    for epsilon in [0.1, 0.01, 0.001] {
        let problem = bundled("budworm", &[("ε", epsilon)]);
        row(&format!("explosion, ε = {epsilon}"), &mut || {
            drop(explosion::find(&problem, alpha, range).unwrap().unwrap())
        });
    }
    let two_lag = bundled("two-lag", &[]);
    for until in [2000.0, 20_000.0] {
        row(&format!("exponent, two-lag, t to {until}"), &mut || {
            drop(lyapunov::largest(&two_lag, until).unwrap())
        });
    }
    // The same work on one core, as a sweep in the window does it and one orbit at a time.
    let rough = budworm.with_tolerance(1e-6);
    let settings: Vec<_> = (0..256)
        .map(|index| rough.with(alpha, range.at(f64::from(index) / 255.0)))
        .collect();
    let effort = Effort::quick(100.0);
    row("256 fates, budworm, in lanes", &mut || {
        drop(fate::of_all(&settings, effort))
    });
    row("256 fates, budworm, singly", &mut || {
        settings
            .iter()
            .for_each(|problem| drop(fate::of(problem, effort)))
    });
    let (rough, rates) = (two_lag.with_tolerance(1e-5), Scale::linear((12.0, 14.0)));
    let settings: Vec<_> = (0..16)
        .map(|index| rough.with(0, rates.at(f64::from(index) / 15.0)))
        .collect();
    row("16 exponents, two-lag, in lanes", &mut || {
        drop(lyapunov::largest_of_all(&settings, 2000.0))
    });
    row("16 exponents, two-lag, singly", &mut || {
        settings
            .iter()
            .for_each(|one| drop(lyapunov::largest(one, 2000.0)))
    });
    let mut two_sex = bundled("two-sex", &[]).with_tolerance(1e-6);
    two_sex
        .retie([(
            two_sex.find("m₁").unwrap(),
            Some(two_sex.model().constant("m₂").unwrap().0),
        )])
        .unwrap();
    row(
        "orbit diagram, two-sex, 1000 × 400 generations",
        &mut || orbit_diagram(&two_sex),
    );
    let psyllid = bundled("psyllid", &[]);
    row("psyllid, 300 generations at 1e-6", &mut || {
        drop(iterate(&psyllid.with_tolerance(1e-6), 300))
    });
    row("psyllid, 50 generations at 1e-10", &mut || {
        drop(iterate(&psyllid, 50))
    });
    row("psyllid, equilibria", &mut || {
        drop(equilibria::find(&psyllid, &[(0.0, 1e7)]).unwrap())
    });
    evaluators(&budworm, row);
}

fn orbit_diagram(problem: &Problem) {
    const COLUMNS: usize = 1000;
    let gauge = Gauge {
        measure: Measure::Orbit,
        variable: 0,
        until: 400.0,
    };
    let (param, scale) = (
        problem.find("m₂").unwrap(),
        Scale::new((10.0, 1000.0), true),
    );
    let compute = |columns: &[usize]| {
        let problems: Vec<_> = columns
            .iter()
            .map(|&column| problem.with(param, scale.at(column as f64 / (COLUMNS - 1) as f64)))
            .collect();
        gauge.read_all(&problems)
    };
    black_box(
        progressive::fill(
            [COLUMNS, 1],
            gauge.batch(problem),
            &problem.cancel,
            compute,
            |_| {},
        )
        .unwrap(),
    );
}

/// For a million points, so that milliseconds read as nanoseconds a point.
fn evaluators(problem: &Problem, row: impl Fn(&str, &mut dyn FnMut())) {
    const POINTS: usize = 1_000_000;
    for (name, text) in [
        ("rational", "(b*(1 - b/(α*s)) - b^2/(γ*(s^2 + b^2)))/ε"),
        ("exp and ln", "α*b*exp(-γ*b) - s*ln(s)"),
    ] {
        let function = problem.system.formula(text).unwrap();
        let (mut evaluator, point, mut output) =
            (function.evaluator(problem.values()), [0.0, 3.0, 0.8], [0.0]);
        row(&format!("1e6 points, {name}, tape"), &mut || {
            (0..POINTS).for_each(|_| evaluator.run_tape(black_box(&point), &mut output))
        });
        row(&format!("1e6 points, {name}, machine code"), &mut || {
            (0..POINTS).for_each(|_| evaluator.eval(black_box(&point), &mut output))
        });
        let (mut lanes, points, mut outputs) = (
            function.lanes(problem.values()),
            point.map(|x| [x; LANES]),
            [[0.0; LANES]],
        );
        row(&format!("1e6 points, {name}, lanes"), &mut || {
            (0..POINTS / LANES).for_each(|_| lanes.eval(black_box(&points), &mut outputs))
        });
    }
}
