//! Orbits and analyses of the bundled models.

use std::hint::black_box;

use canard::internals::{
    Effort, Gauge, Map, Measure, Problem, Scale, diagram, fate_of, fates_of, fill, find_equilibria,
    find_explosion, largest_exponent, largest_exponents,
};

use crate::problems::{bundled, samples};
use crate::timing::Report;

/// The range of α that holds the budworm's explosion.
const ALPHA_RANGE: (f64, f64) = (7.0, 10.0);
/// The range of r in which the two-lag model is chaotic.
const CHAOTIC_RANGE: (f64, f64) = (12.0, 14.0);

pub fn orbits(report: &Report) {
    let budworm = bundled("budworm", &[("α", 9.1)]);
    report.row("orbit, budworm, t to 200", || samples(&budworm, 200.0));

    let stiff = bundled("budworm", &[("α", 9.1), ("ε", 1e-5)]);
    report.row("orbit, stiff budworm, t to 20", || samples(&stiff, 20.0));

    let flies = bundled("nicholson", &[]);
    report.row("orbit, nicholson, t to 1000", || samples(&flies, 1000.0));
}

pub fn continuation(report: &Report) {
    let budworm = bundled("budworm", &[]);
    let alpha = budworm.find("α").unwrap();
    let range = Scale::linear(ALPHA_RANGE);
    report.row("diagram, budworm, α in 7..10", || {
        diagram(&budworm, alpha, range).unwrap()
    });

    for epsilon in [0.1, 0.01, 0.001] {
        let problem = bundled("budworm", &[("ε", epsilon)]);
        report.row(&format!("explosion, ε = {epsilon}"), || {
            find_explosion(&problem, alpha, range).unwrap().unwrap()
        });
    }
}

pub fn exponents(report: &Report) {
    let two_lag = bundled("two-lag", &[]);
    for until in [2000.0, 20_000.0] {
        report.row(&format!("exponent, two-lag, t to {until}"), || {
            largest_exponent(&two_lag, until).unwrap()
        });
    }
}

/// The same work on one core, as a sweep in the window does it and one orbit at a time.
pub fn ensembles(report: &Report) {
    let budworm = bundled("budworm", &[]).with_tolerance(1e-6);
    let problems = across(&budworm, "α", ALPHA_RANGE, 256);
    let effort = Effort::quick(100.0);
    report.row("256 fates, budworm, in lanes", || {
        fates_of(&problems, effort)
    });
    report.row("256 fates, budworm, singly", || {
        for problem in &problems {
            black_box(fate_of(problem, effort).unwrap());
        }
    });

    let two_lag = bundled("two-lag", &[]).with_tolerance(1e-5);
    let problems = across(&two_lag, "r", CHAOTIC_RANGE, 16);
    report.row("16 exponents, two-lag, in lanes", || {
        largest_exponents(&problems, 2000.0)
    });
    report.row("16 exponents, two-lag, singly", || {
        for problem in &problems {
            black_box(largest_exponent(problem, 2000.0).unwrap());
        }
    });
}

/// On all cores, as the view computes it.
pub fn orbit_diagram(report: &Report) {
    const COLUMNS: usize = 1000;

    let mut problem = bundled("two-sex", &[]).with_tolerance(1e-6);
    let tied = problem.find("m₁").unwrap();
    let swept = problem.find("m₂").unwrap();
    let (tie, _) = problem.model().constant("m₂").unwrap();
    problem.retie([(tied, Some(tie))]).unwrap();

    let scale = Scale::new((10.0, 1000.0), true);
    let gauge = Gauge {
        measure: Measure::Orbit,
        variable: 0,
        until: 400.0,
    };
    let at_column = |&column: &usize| {
        let share = column as f64 / (COLUMNS - 1) as f64;
        problem.with(swept, scale.at(share))
    };
    let compute = |columns: &[usize]| {
        let problems: Vec<_> = columns.iter().map(at_column).collect();
        gauge.read_all(&problems)
    };
    report.row("orbit diagram, two-sex, 1000 × 400 generations", || {
        let batch = gauge.batch(&problem);
        fill([COLUMNS, 1], batch, &problem.cancel, compute, |_| {}).unwrap()
    });
}

pub fn generations(report: &Report) {
    let psyllid = bundled("psyllid", &[]);
    report.row("psyllid, 300 generations at 1e-6", || {
        iterate(&psyllid.with_tolerance(1e-6), 300)
    });
    report.row("psyllid, 50 generations at 1e-10", || iterate(&psyllid, 50));
    report.row("psyllid, equilibria", || {
        find_equilibria(&psyllid, &[(0.0, 1e7)]).unwrap()
    });
}

/// The problem at evenly spaced values of a parameter.
fn across(problem: &Problem, name: &str, range: (f64, f64), count: u32) -> Vec<Problem> {
    let parameter = problem.find(name).unwrap();
    let scale = Scale::linear(range);
    (0..count)
        .map(|index| f64::from(index) / f64::from(count - 1))
        .map(|share| problem.with(parameter, scale.at(share)))
        .collect()
}

fn iterate(problem: &Problem, count: u32) -> Vec<f64> {
    let mut map = Map::new(problem);
    let mut state = problem.start().to_vec();
    for number in 0..count {
        map.step(f64::from(number), &mut state).unwrap();
    }
    state
}
