//! Cycles of delay equations against exact solutions and published values.

use std::f64::consts::PI;

use super::*;
use crate::analyze::algebra::{Vector, exp, modulus};
use crate::analyze::cycle::CycleFailure;
use crate::analyze::periodic::{self, Guess, Hold};
use crate::language::Time;
use crate::solve::Complex;

/// The equations around a turn that is given as a function of the angle.
fn guess(problem: &Problem, name: &str, period: f64, state: impl Fn(f64) -> Vec<f64>) -> Guess {
    let param = problem.find(name).unwrap();
    let value = problem.values()[param];
    let shares = (0..=64).map(|index| f64::from(index) / 64.0);
    let times = shares.clone().map(|share| share * period).collect();
    let states = shares.flat_map(|share| state(TAU * share)).collect();
    let rough = Cycle::new(Time::Continuous, value, times, states);
    let setting = Setting::new(problem, param, Scale::linear((value, value + 1.0))).unwrap();
    periodic::discretize(&setting.varied(), &rough, Hold::Value).unwrap()
}

fn solved(guess: &Guess) -> Result<Cycle, CycleFailure> {
    let solution = guess.corrected(30.0)?.resolved()?;
    solution.equations.cycle(&solution.point)
}

/// Stuart and Landau's oscillator with delayed feedback. Its cycles are circles, on which
/// ω = 1 − k·sin ωτ and the squared radius is 1 + k·cos ωτ.
fn circles(k: f64, lag: f64) -> Problem {
    problem(&format!(
        "param k = {k}, τ = {lag}\n\
         init x = 1 in -2..2, y = 0 in -2..2\n\
         x' = x - y - (x^2 + y^2)*x + k*x(t - τ)\n\
         y' = y + x - (x^2 + y^2)*y + k*y(t - τ)"
    ))
}

#[test]
fn circles_have_their_exact_multipliers_at_any_lag() {
    // No lag, one within an interval, an ordinary one, and stable and unstable ones of several turns.
    for (k, angle) in [
        (0.3, 0.0),
        (0.3, 0.02),
        (0.3, 2.0),
        (0.1, 19.5),
        (0.3, 16.0),
    ] {
        let (sine, cosine) = f64::sin_cos(angle);
        let frequency = 1.0 - k * sine;
        let lag = angle / frequency;
        let radius = (1.0 + k * cosine).sqrt();
        let rough = |angle: f64| vec![1.02 * radius * angle.cos(), radius * angle.sin()];
        let cycle = solved(&guess(&circles(k, lag), "τ", TAU / frequency, rough)).unwrap();
        assert_close(cycle.period, TAU / frequency, 1e-8);
        assert_close(cycle.ranges[0].1, radius, 1e-7);

        // In the frame that turns with the cycle, the offsets have constant coefficients.
        let characteristic = |root: Complex| {
            let fed = k * (1.0 - exp(-root * lag));
            let along = root + fed * cosine;
            (along + 2.0 * radius * radius) * along + (fed * sine).powu(2)
        };
        for multiplier in cycle.multipliers.iter().filter(|m| m.log_modulus > -3.0) {
            let phase = multiplier.value.im.atan2(multiplier.value.re);
            let miss = |turns: i32| {
                let logarithm =
                    Complex::new(multiplier.log_modulus, phase + TAU * f64::from(turns));
                modulus(characteristic(logarithm / cycle.period))
            };
            assert!((-3..=3).any(|turns| miss(turns) < 1e-6), "{angle}");
            assert!(modulus(multiplier.value - 1.0) > 0.01, "{angle}");
        }
        assert_eq!(cycle.is_stable(), 1.0 + k * lag * cosine > 0.0, "{angle}");
        if lag == 0.0 {
            assert_close(cycle.growth(), -2.0 * radius * radius * TAU, 1e-4);
        }
    }
}

#[test]
fn circles_fold_where_the_lag_turns_back() {
    let k = 0.5;
    let diagram = diagram_of(&circles(k, 2.0), "τ", (1.0, 5.0));
    let mut folds = diagram.points.clone();
    folds.retain(|point| point.kind == CycleFold);
    assert_eq!(folds.len(), 2);
    for fold in folds {
        let angle = TAU * fold.value / fold.cycle.unwrap().period;
        assert_close(angle + k * fold.value * angle.sin(), fold.value, 1e-7);
        assert_close(k * fold.value * angle.cos(), -1.0, 1e-5);
    }
}

#[test]
fn the_jacobian_is_exact_with_every_kind_of_lag() {
    let problem = problem(
        "param p = 0.7\n\
         init a = 1, b = 2, c = 3, n = 1\n\
         let flow = a(t - p*(1 + 0.3*sin(t)))*b(t - 9*p) - c(t - 1 - 0.2*n(t - p - 0.1*a))\n\
         a' = -flow\n\
         b' = flow - p*b(t - 0.01) + c\n\
         c' = p*b(t - 0.01) - c\n\
         n' = n*(cos(t) + a(t - 0.5*n) - n(t - p))",
    );
    let rough = |angle: f64| {
        let (sine, cosine) = angle.sin_cos();
        vec![
            1.0 + sine / 2.0,
            2.0 + cosine,
            3.0 - cosine - sine / 2.0,
            1.2 + sine,
        ]
    };
    let guess = guess(&problem, "p", TAU, rough);
    let Guess {
        equations, point, ..
    } = &guess;
    let mut random = fastrand::Rng::with_seed(2);
    let direction = Vector::from_fn(point.len(), |_, _| random.f64() - 0.5);

    const STEP: f64 = 1e-7;
    let beside = |side: f64| equations.residual(&(point + &direction * (side * STEP)));
    let mut change = (beside(1.0).unwrap() - beside(-1.0).unwrap()) / (2.0 * STEP);
    change[point.len() - 1] = guess.directions[0].dot(&direction);
    let (_, factors) = equations.linearize(point, &guess.directions).unwrap();
    assert!((factors.solve(&change) - direction).amax() < 1e-5);
}

/// Offsets in y grow by e^31 in a turn, which no marching from one history could bear.
#[test]
fn a_very_unstable_cycle_is_solved() {
    let problem = problem(
        "param a = 5\n\
         init y = 0 in -2..2\n\
         y' = a*(y - sin(t)) + cos(t) + 0.1*(y(t - 1) - sin(t - 1))",
    );
    let cycle = solved(&guess(&problem, "a", TAU, |angle| vec![angle.cos()])).unwrap();
    for (time, state) in cycle.times.iter().zip(cycle.states()) {
        assert!((state[0] - time.sin()).abs() < 1e-8);
    }
    let root = cycle.growth() / TAU;
    assert_close(root, 5.0 + 0.1 * (-root).exp(), 1e-7);
}

/// Kaplan and Yorke (1974): with odd feedback the period is exactly four lags.
#[test]
fn odd_feedback_has_a_period_of_four_lags() {
    let problem = problem(
        "param a = 2\n\
         init x = 0.5 in -6..6\n\
         x' = -a*tanh(x(t - 1))",
    );
    let diagram = diagram_of(&problem, "a", (1.0, 5.0));
    assert_points(&diagram, &[(Hopf, FRAC_PI_2)], 1e-9);
    assert_eq!(diagram.families[0].ends, [Ending::Hopf, Ending::Edge]);
    for cycle in &diagram.families[0].cycles {
        assert_close(cycle.period, 4.0, 1e-7);
        assert!(cycle.is_stable());
    }
}

/// The mean of N is 1, since its logarithm comes back. The period tends to e^r/r (Kashchenko, 2013).
#[test]
fn hutchinsons_cycle_is_followed_into_troughs_that_underflow() {
    let problem = problem(
        "param r = 2\n\
         init N = 0.5\n\
         N' = r*N*(1 - N(t - 1))",
    );
    let diagram = diagram_of(&problem, "r", (1.0, 7.5));
    assert_points(&diagram, &[(Hopf, FRAC_PI_2)], 1e-9);
    let family = &diagram.families[0];
    assert_eq!(family.ends, [Ending::Hopf, Ending::Edge]);
    for cycle in &family.cycles {
        assert_close(cycle.means[0], 1.0, 1e-4);
        assert!(cycle.is_stable());
    }
    let last = family.cycles.last().unwrap();
    assert_close(last.period, (last.value.exp() + 1.0) / last.value, 1e-4);
    assert!(last.ranges[0].0 < 1e-300);
}

#[test]
fn absent_species_have_their_own_multipliers() {
    let problem = problem(
        "param d = 0.8\n\
         init N = 0.5, P = 0, Q = 0\n\
         N' = 1.7*N*(1 - N(t - 1) - P - Q)\n\
         P' = P*(N(t - 2) - d)\n\
         Q' = 0.9*Q(t - 0.7)/(1 + Q) - d*Q",
    );
    let rough = |angle: f64| vec![(0.6 * angle.sin() - 0.1).exp(), 0.0, 0.0];
    let cycle = solved(&guess(&problem, "d", 4.1, rough)).unwrap();
    let [first, second, third, ..] = cycle.multipliers[..] else {
        panic!()
    };
    assert!(first.is_transverse && second.is_transverse && !third.is_transverse);
    assert_close(first.log_modulus, 0.2 * cycle.period, 1e-7);
    let root = second.log_modulus / cycle.period;
    assert_close(root + 0.8, 0.9 * (-0.7 * root).exp(), 1e-7);
}

#[test]
fn a_forced_response_loses_stability_with_the_free_equation() {
    let problem = problem(
        "param a = 1\n\
         init x = 0 in -3..3\n\
         x' = cos(5*t) - a*x(t - 1)",
    );
    let diagram = diagram_of(&problem, "a", (0.5, 2.0));
    assert_points(&diagram, &[(NeimarkSacker, PI / 2.0)], 1e-7);
    for cycle in &diagram.families[0].cycles {
        let turn = Complex::new(0.0, 5.0);
        let gain = 1.0 / modulus(turn + cycle.value * exp(-turn));
        assert_close(cycle.ranges[0].1, gain, 1e-6);
    }
}

#[test]
fn mackey_and_glass_double_their_period() {
    let problem = problem(
        "param τ = 1\n\
         init x = 0.5\n\
         x' = 2*x(t - τ)/(1 + x(t - τ)^10) - x",
    );
    let hopf = (-0.25_f64).acos() / 15_f64.sqrt();
    let wanted = [(Hopf, hopf), (Flip, 1.324_921_5), (Flip, 1.579_296_2)];
    assert_points(&diagram_of(&problem, "τ", (0.2, 1.6)), &wanted, 1e-7);
}

#[test]
fn a_lag_that_reads_the_future_is_refused() {
    let rough = |angle: f64| vec![angle.cos(), angle.sin()];
    let failure = solved(&guess(&circles(0.1, -0.5), "τ", TAU, rough)).unwrap_err();
    assert_eq!(failure, CycleFailure::Unsupported("a lag is negative"));
}
