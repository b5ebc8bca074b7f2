//! The analyses held against each other and against plain long integration, on seeded models
//! without ranges.
//!
//! `CANARD_MODELS=0..2000 cargo test properties` runs a wider range of seeds.

macro_rules! require {
    ($condition:expr, $($complaint:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)*).into());
        }
    };
}

mod branches;
mod draws;
mod equilibria;
mod judges;
mod models;
mod spelling;

use rayon::prelude::*;

use self::models::{Specimen, Spelling};
use super::algebra::modulus;
use super::attractors::{self, Census};
use super::continuation::{self, Diagram};
use super::equilibria::Equilibrium;
use super::fate::{self, Effort, Verdict};
use super::tests::equilibria_of;
use super::{Outcome, Scale, extent};
use crate::language::Time;
use crate::solve::Problem;
use crate::solve::tests::problem;

/// The error of an analysis, or the sentence of a [`require`] that does not hold.
type Complaint = Box<dyn std::error::Error + Send + Sync>;
type Check = Result<(), Complaint>;

/// All that the analyses say of one model.
struct Findings {
    problem: Problem,
    equilibria: Vec<Equilibrium>,
    verdict: Verdict,
    census: Census,
    diagram: Diagram,
}

impl Findings {
    fn new(specimen: &Specimen, spelling: &Spelling) -> Outcome<Self> {
        let problem = problem(&specimen.text(spelling));
        let horizon = extent::horizon(&problem);
        Ok(Self {
            equilibria: equilibria_of(&problem).points,
            verdict: fate::of(&problem, Effort::thorough(horizon))?,
            census: attractors::find(&problem, horizon, &[])?,
            diagram: continuation::diagram(&problem, 0, Scale::linear(specimen.range))?,
            problem,
        })
    }

    /// How fast an offset from an equilibrium grows.
    fn rate(&self, point: &Equilibrium) -> f64 {
        match self.problem.model().time() {
            Time::Continuous => point.roots[0].re,
            Time::Discrete => modulus(point.roots[0]).ln(),
        }
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b).abs() / (0.1 + b.abs()))
        .fold(0.0, f64::max)
}

/// A complaint comes with the text of the model.
fn check(seed: u64) -> Check {
    let specimen = Specimen::new(seed);
    let plain = Spelling::plain(&specimen);
    let other = Spelling::random(&specimen, &mut fastrand::Rng::with_seed(!seed));
    let with_text = |spelling: &Spelling, complaint: Complaint| -> Complaint {
        format!("seed {seed}: {complaint}\n{}", specimen.text(spelling)).into()
    };

    let found = agreed_findings(&specimen, &plain).map_err(|why| with_text(&plain, why))?;
    let again = Findings::new(&specimen, &other).map_err(|why| with_text(&other, why.into()))?;
    spelling::spelling_changes_nothing(&found, &again, &other).map_err(|why| with_text(&other, why))
}

/// The findings, if they agree with each other.
fn agreed_findings(specimen: &Specimen, spelling: &Spelling) -> Result<Findings, Complaint> {
    let found = Findings::new(specimen, spelling)?;
    equilibria::every_equilibrium_is_one(&found)?;
    equilibria::stability_agrees_with_nearby_orbits(&found)?;
    branches::stability_changes_only_at_points(&found, specimen)?;
    branches::every_equilibrium_is_on_a_branch(&found, specimen)?;
    if specimen.time == models::Time::Continuous {
        branches::nested_cycles_alternate(&found, specimen)?;
    }
    judges::the_verdict_agrees_with_a_long_run(&found)?;
    judges::all_judges_agree(&found, specimen)?;
    Ok(found)
}

#[test]
fn models_that_once_disagreed_agree() {
    // Among them: branches beyond the orbit's reach, species at zero in other units, chaos in one
    // variable, a predator that comes back from a deep trough, cycles that a species can invade,
    // and a cycle that is found doubled.
    for seed in [74, 174, 219, 304, 407, 549, 594, 624, 744, 841] {
        if let Err(complaint) = check(seed) {
            panic!("{complaint}");
        }
    }
}

#[test]
fn the_analyses_agree_on_seeded_models() {
    let seeds = std::env::var("CANARD_MODELS").unwrap_or("0..20".to_owned());
    let (first, last) = seeds
        .split_once("..")
        .expect("a range of seeds, such as 0..2000");
    let seeds = first.parse::<u64>().unwrap()..last.parse().unwrap();
    let disagreements = seeds
        .into_par_iter()
        .filter_map(|seed| check(seed).err())
        .inspect(|complaint| eprintln!("{complaint}\n"))
        .count();
    assert_eq!(disagreements, 0, "the analyses disagree on so many models");
}
