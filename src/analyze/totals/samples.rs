//! The changes of the variables at seeded states, over five orders of magnitude and on every branch
//! of every `if`.

use fastrand::Rng;

use crate::analyze::algebra::all_finite;
use crate::analyze::structure::{Detached, Structure, start_sizes};
use crate::analyze::tolerance::NOISE_MARGIN;
use crate::eval::Evaluator;
use crate::solve::{Map, Problem};

/// A sum this small beside its terms is rounding.
const ROUNDING: f64 = 2e-12;
/// The solver's tolerance for a season.
const SEASON_TOLERANCE: f64 = 1e-11;
/// A state at which the model is not defined gives no sample.
const ATTEMPTS_PER_SAMPLE: usize = 4;
/// Time is sampled on a logarithmic scale, with this ratio of the latest to the earliest.
const TIME_SPREAD: f64 = 1e3;
/// The earliest is 1 divided by this.
const TIME_DIVISOR: f64 = 10.0;

/// The powers of ten by which a sampled value differs from the start.
#[derive(Clone, Copy)]
struct Decades {
    lowest: f64,
    count: f64,
}

/// Just below the start, where the functions are sure to be defined.
const NEAR: Decades = Decades {
    lowest: -1.0,
    count: 1.0,
};
const FAR: Decades = Decades {
    lowest: -3.0,
    count: 5.0,
};

/// The change of each variable at one state, and the size of the terms in each.
pub struct Sample {
    pub changes: Vec<f64>,
    pub gross: Vec<f64>,
}

/// The relative error of a sum of sampled changes.
pub fn noise(problem: &Problem) -> f64 {
    if problem.model().abilities().has_seasons {
        NOISE_MARGIN * SEASON_TOLERANCE
    } else {
        ROUNDING
    }
}

/// Up to `count` samples at which all changes are finite.
pub fn draw(problem: &Problem, count: usize) -> Vec<Sample> {
    let structure = Structure::of(problem);
    let has_seasons = problem.model().abilities().has_seasons;
    let mut source = if has_seasons {
        Source::Season(Box::new(Map::new(
            &problem.with_tolerance(SEASON_TOLERANCE),
        )))
    } else {
        Source::Formulas(Box::new(structure.changes.evaluator(problem.values())))
    };
    let mut sizes = start_sizes(problem);
    for (size, &start) in sizes.iter_mut().zip(problem.start()) {
        if start < 0.0 {
            *size = -*size;
        }
    }

    let mut random = Rng::with_seed(1);
    let mut samples = Vec::new();
    for attempt in 0..ATTEMPTS_PER_SAMPLE * count {
        let decades = if attempt % 2 == 0 || has_seasons {
            NEAR
        } else {
            FAR
        };
        let inputs = random_inputs(&mut random, &sizes, &structure.detached, decades);
        if let Some(sample) = source.sample(&inputs, sizes.len())
            && all_finite(&sample.changes)
            && all_finite(&sample.gross)
        {
            samples.push(sample);
        }
        if samples.len() == count {
            break;
        }
    }
    samples
}

/// Time, the variables and the detached inputs. `sizes` have the signs of the start.
fn random_inputs(
    random: &mut Rng,
    sizes: &[f64],
    detached: &[Detached],
    decades: Decades,
) -> Vec<f64> {
    let value = |random: &mut Rng, variable: usize| {
        sizes[variable] * 10f64.powf(decades.lowest + decades.count * random.f64())
    };
    let mut inputs = vec![TIME_SPREAD.powf(random.f64()) / TIME_DIVISOR];
    inputs.extend((0..sizes.len()).map(|variable| value(random, variable)));
    for input in detached {
        inputs.push(match *input {
            Detached::Lagged(variable) => value(random, variable),
            Detached::Switch => f64::from(random.i8(-1..=1)),
        });
    }
    inputs
}

/// What gives the changes.
enum Source {
    Formulas(Box<Evaluator>),
    Season(Box<Map>),
}

impl Source {
    /// For `n` variables. `None` if the season fails.
    fn sample(&mut self, inputs: &[f64], n: usize) -> Option<Sample> {
        match self {
            Self::Formulas(formulas) => {
                let mut changes = vec![0.0; 2 * n];
                formulas.eval(inputs, &mut changes);
                let gross = changes.split_off(n);
                Some(Sample { changes, gross })
            }
            Self::Season(map) => {
                let now = &inputs[1..];
                let mut next = now.to_vec();
                map.step(0.0, &mut next).ok()?;
                Some(Sample {
                    changes: (0..n).map(|i| next[i] - now[i]).collect(),
                    gross: (0..n).map(|i| next[i].abs() + now[i].abs()).collect(),
                })
            }
        }
    }
}
