//! The analyses held against each other and against plain long integration, on seeded models without ranges.
//!
//! `CANARD_MODELS=0..2000 cargo test properties` runs a wider range of seeds.

macro_rules! require {
    ($condition:expr, $($complaint:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)*));
        }
    };
}

mod branches;
mod equilibria;
mod judges;
mod models;
mod spelling;

use rayon::prelude::*;

use self::models::{Specimen, Spelling, Time};
use super::attractors::{self, Census};
use super::continuation::{self, Diagram};
use super::equilibria::Equilibrium;
use super::fate::{self, Effort, Verdict};
use super::linearization::modulus;
use super::tests::equilibria_of;
use super::{Scale, extent};
use crate::solve::Problem;
use crate::solve::tests::problem;

type Check = Result<(), String>;

/// All that the analyses say of one model.
struct Findings {
    problem: Problem,
    equilibria: Vec<Equilibrium>,
    verdict: Verdict,
    census: Census,
    diagram: Diagram,
}

impl Findings {
    fn new(specimen: &Specimen, spelling: &Spelling) -> Result<Self, String> {
        let problem = problem(&specimen.text(spelling));
        let horizon = extent::horizon(&problem);
        Ok(Self {
            equilibria: equilibria_of(&problem).points,
            verdict: fate::of(&problem, Effort::thorough(horizon))?,
            census: attractors::census(&problem, horizon, &[])?,
            diagram: continuation::diagram(&problem, 0, Scale::linear(specimen.range), |_| {})?,
            problem,
        })
    }

    /// How fast an offset from an equilibrium grows.
    fn rate(&self, point: &Equilibrium) -> f64 {
        if self.problem.model().is_discrete() {
            modulus(point.roots[0]).ln()
        } else {
            point.roots[0].re
        }
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs() / (0.1 + b.abs()))
        .fold(0.0, f64::max)
}

fn check(seed: u64) -> Check {
    let specimen = Specimen::new(seed);
    let (plain, other) = (
        Spelling::plain(&specimen),
        Spelling::random(&specimen, &mut fastrand::Rng::with_seed(!seed)),
    );
    let with_text = |spelling: &Spelling, complaint: String| {
        format!("seed {seed}: {complaint}\n{}", specimen.text(spelling))
    };
    let checks = || {
        let found = Findings::new(&specimen, &plain)?;
        equilibria::every_equilibrium_is_one(&found)?;
        equilibria::stability_agrees_with_nearby_orbits(&found)?;
        branches::stability_changes_only_at_points(&found, &specimen)?;
        if specimen.time == Time::Continuous {
            branches::nested_cycles_alternate(&found, &specimen)?;
        }
        judges::the_verdict_agrees_with_a_long_run(&found)?;
        judges::all_judges_agree(&found, &specimen)?;
        Ok(found)
    };
    let found = checks().map_err(|complaint| with_text(&plain, complaint))?;
    let respelt = Findings::new(&specimen, &other)
        .and_then(|again| spelling::spelling_changes_nothing(&found, &again, &other));
    respelt.map_err(|complaint| with_text(&other, complaint))
}

#[test]
fn models_that_once_disagreed_agree() {
    // Among them: branches beyond the orbit's reach, species at zero in other units, chaos in one variable, a predator
    // that comes back from a deep trough, cycles that a species can invade, and a cycle that is found doubled.
    for seed in [74, 174, 219, 304, 407, 549, 594, 624, 744, 841] {
        assert_eq!(check(seed), Ok(()));
    }
}

#[test]
fn the_analyses_agree_on_seeded_models() {
    let seeds = std::env::var("CANARD_MODELS").unwrap_or("0..20".to_owned());
    let (first, last) = seeds
        .split_once("..")
        .expect("a range of seeds, such as 0..2000");
    let seeds = first.parse::<u64>().unwrap()..last.parse().unwrap();
    let complaints: Vec<String> = seeds
        .into_par_iter()
        .filter_map(|seed| {
            check(seed)
                .inspect_err(|complaint| eprintln!("{complaint}\n"))
                .err()
        })
        .collect();
    assert!(
        complaints.is_empty(),
        "the analyses disagree on {} models",
        complaints.len()
    );
}
