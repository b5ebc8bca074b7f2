//! The solvers against exact solutions and an independent integrator.

mod endings;
mod rounding;

use proptest::prelude::*;

use super::*;

pub fn problem(text: &str) -> Problem {
    Problem::new(
        &System::new(text).unwrap_or_else(|error| panic!("{}", error.report("test", text))),
    )
}

/// A bundled model with some values changed.
pub fn bundled(name: &str, values: &[(&str, f64)]) -> Problem {
    let path = format!("{}/presets/models/{name}.model", env!("CARGO_MANIFEST_DIR"));
    let mut problem = problem(&std::fs::read_to_string(path).unwrap());
    values
        .iter()
        .for_each(|&(name, value)| problem.set(problem.find(name).unwrap(), value));
    problem
}

#[track_caller]
pub fn assert_close(got: f64, want: f64, relative: f64) {
    let allowed = if want == 0.0 {
        relative
    } else {
        relative * want.abs()
    };
    assert!(
        (got - want).abs() <= allowed,
        "got {got:e}, want {want:e} within {relative:e}"
    );
}

/// The same cases on every run, and no files left behind.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    }
}

pub fn state_at(problem: &Problem, time: f64) -> Outcome<Vec<f64>> {
    let mut row = vec![0.0; problem.model().dimension() + problem.model().shows.len()];
    motion(problem, time)?.observe(time, &mut row)?;
    Ok(row)
}

#[track_caller]
fn check(text: &str, time: f64, want: &[f64], relative: f64) {
    let row = state_at(&problem(text), time).unwrap();
    row.iter()
        .zip(want)
        .for_each(|(&got, &want)| assert_close(got, want, relative));
}

fn failure(text: &str, time: f64) -> Failure {
    state_at(&problem(text), time).unwrap_err()
}

fn derivative(problem: &Problem, at: f64) -> f64 {
    let mut slope = [0.0];
    Map::new(problem)
        .step_with_jacobian(0.0, &mut [at], &mut slope)
        .unwrap();
    slope[0]
}

#[test]
fn dense_output_follows_a_sine_between_steps() {
    let oscillator = problem("init x = 0, v = 1\nx' = v\nv' = -x");
    sample(&oscillator, 30.0, 0.01, |time, row| {
        assert!((row[0] - time.sin()).abs() < 1e-8, "at {time}");
        true
    })
    .unwrap();
}

#[test]
fn a_stiff_solution_is_right_between_steps_too() {
    let tracking = problem("init y = 1\ny' = -1e8*(y - cos(t)) - sin(t)");
    sample(&tracking, 20.0, 0.013, |time, row| {
        assert!((row[0] - time.cos()).abs() < 1e-8, "at {time}");
        true
    })
    .unwrap();
}

#[test]
fn robertsons_reactions_give_the_published_values() {
    let text = "init a = 1, b = 0, c = 0\na' = -0.04*a + 1e4*b*c\nb' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2";
    check(
        text,
        40.0,
        &[0.715_827_068_7, 9.185_534_765e-6, 0.284_163_745_7],
        1e-7,
    );
}

#[test]
fn the_budworm_converges_to_its_singular_limit_as_epsilon_shrinks() {
    let foliage =
        |epsilon| state_at(&bundled("budworm", &[("α", 9.1), ("ε", epsilon)]), 20.0).unwrap()[1];
    // SciPy's Radau at 1e-12.
    assert_close(foliage(1e-5), 0.659_836_096_945_6, 1e-6);
    // The delay at a fold scales as ε^(2/3).
    let (a, b, c) = (foliage(1e-6), foliage(1e-7), foliage(1e-8));
    assert_close((a - b) / (b - c), 10f64.powf(2.0 / 3.0), 0.03);
}

#[test]
fn populations_keep_their_relative_accuracy_when_rare() {
    check("init x = 1\nx' = -x", 600.0, &[(-600f64).exp()], 1e-8);
    check("init x = -2\nx' = x*(t - 40)", 80.0, &[-2.0], 1e-7);
    // Neither variable is a factor of its own rate here.
    check(
        "init x = 1, y = 1\nx' = y - 2*x\ny' = x - 2*y",
        200.0,
        &[(-200f64).exp(); 2],
        1e-6,
    );
}

#[test]
fn a_rate_with_a_pole_at_zero_is_not_taken_for_a_population() {
    check("init x = 1\nx' = x*(-1/x)", 0.5, &[0.5], 1e-9);
    check("init x = 0\nx' = x*ln(1/x)", 3.0, &[0.0], 0.0);
}

#[test]
fn failures_say_what_and_when() {
    let blow_up = failure("init x = 1\nx' = x^2", 2.0);
    assert_eq!(
        (blow_up.cause, blow_up.message.as_str()),
        (Cause::BlowUp, "x grows without bound at t = 1")
    );
    assert_eq!(
        failure("init x = 0\nx' = 1 + x^2", 2.0).cause,
        Cause::BlowUp
    );
    assert_eq!(failure("init x = 1\nx' = x", 1e4).cause, Cause::BlowUp);
    let undefined = failure("init x = 1, y = 0\nx' = -1\ny' = sqrt(x)", 2.0);
    assert!(
        undefined.message.contains("rate of y is not a number")
            && undefined.message.ends_with("t = 1"),
        "{undefined}"
    );
    assert!(
        failure("param τ = -1\ninit x = 1\nx' = x(t - τ)", 1.0)
            .message
            .contains("negative")
    );
    assert!(
        failure("init x = 1\nx' = -1 + 0.001*x(t - x)", 5.0)
            .message
            .contains("negative")
    );
    let orbit = Orbit::new(&problem("init x = 1\nx' = x^2"), 0.0, 2.0);
    assert_close(orbit.at(0, 0.5).unwrap(), 2.0, 1e-3);
    assert!(orbit.failure.is_some());
}

#[test]
fn a_row_at_the_very_time_of_a_blow_up_is_left_out() {
    let mut times = Vec::new();
    let result = sample(&problem("init x = 1\nx' = x^2"), 2.0, 0.5, |time, _| {
        times.push(time);
        true
    });
    assert!(result.is_err());
    assert_eq!(times, [0.0, 0.5]);
}

#[test]
fn switches_are_located_however_narrow() {
    check(
        "init x = 0\nx' = if t > 50 and t < 50.01 then 100 else 0",
        100.0,
        &[1.0],
        1e-9,
    );
    check(
        "init x = 0\nx' = max(0, 1 - 1000*abs(t - 50))",
        100.0,
        &[1e-3],
        1e-8,
    );
    check(
        "init x = 0, s = 0\ns' = 1\nx' = step(exp(-((s - 50)/0.01)^2) - exp(-1))",
        100.0,
        &[0.02],
        1e-8,
    );
    check(
        "init x = 0\nx' = if mod(t, 1) < 0.25 then 1 else 0",
        100.0,
        &[25.0],
        1e-10,
    );
    check("init x = 0\nx' = floor(t) + ceil(t)", 10.0, &[100.0], 1e-10);
    check(
        "init x = 0\nx' = sign(sin(20*t))",
        std::f64::consts::PI * 10.05,
        &[std::f64::consts::PI / 20.0],
        1e-8,
    );
    check(
        "init x = 1, y = 0\nx' = -1\ny' = if x > 0 then sqrt(x) else 0",
        3.0,
        &[-2.0, 2.0 / 3.0],
        1e-8,
    );
}

#[test]
fn a_flow_slides_along_a_threshold_and_leaves_it() {
    // The harvest holds N at 1 until growth, t, outruns it at t = 3.
    check(
        "init N = 0.5\nN' = t - (if N > 1 then 3 else 0)",
        2.5,
        &[1.0],
        1e-9,
    );
    check(
        "init N = 0.5\nN' = t - (if N > 1 then 3 else 0)",
        5.0,
        &[3.0],
        1e-8,
    );
}

#[test]
fn no_event_is_missed() {
    let crossings = "init count = 0, x = 0\nx' = 1\nlet p = (x - 3)*(x - 4)*(x - 5)\nwhen p > 0: count = count + 1\nwhen p < 0: count = count + 1";
    check(crossings, 100.0, &[3.0], 0.0);
    check(
        "init n = 0\nwhen sin(20*t) > 0.9999: n = n + 1",
        100.0,
        &[319.0],
        0.0,
    );
    check(
        "init n = 0, x = 0\nx' = 1\nwhen x == 3: n = n + 1\nwhen t >= 3: n = n + 10\nat 3: n = n + 100",
        4.0,
        &[111.0],
        0.0,
    );
    check(
        "init n = 0\nevery 0.1: n = n + 1\nat 0: n = 100",
        0.3,
        &[103.0],
        0.0,
    );
    check(
        "init n = 0, m = 0\nat 1: n = 1\nwhen n > 0: m = 7",
        1.0,
        &[1.0, 7.0],
        0.0,
    );
    check(
        "init a = 1, b = 2\nat 1: a = b, b = a",
        1.0,
        &[2.0, 1.0],
        0.0,
    );
    check(
        "init n = 0, x = 2\nx' = 1\nwhen x > 1: n = n + 1",
        5.0,
        &[0.0],
        0.0,
    );
}

#[test]
fn an_endless_burst_of_events_stops_with_a_message() {
    // The bounces of this ball end at t = 3.
    for condition in ["x < 0", "x <= 0"] {
        let ball = format!("init x = 1, v = 0\nx' = v\nv' = -2\nwhen {condition}: v = -v/2");
        check(&ball, 1.5, &[0.25], 1e-8);
        let burst = failure(&ball, 10.0);
        assert!(
            burst.message.contains("burst") && burst.message.ends_with("t = 3"),
            "{burst}"
        );
    }
    assert!(
        failure("init n = 0\nevery 1e-9: n = n + 1", 1.0)
            .message
            .contains("limit")
    );
    assert!(
        failure(
            "init x = 0\nat 1: x = 1\nwhen x > 0: x = -1\nwhen x < 0: x = 1",
            2.0
        )
        .message
        .contains("without end")
    );
}

/// The solution of x' = -x(t - τ) from a history of 1, by the method of steps.
fn linear_lag(time: f64, lag: f64) -> f64 {
    let terms = (1..=(time / lag + 1.0).min(60.0) as i32).map(|k| {
        (1..=k)
            .map(|j| ((k - 1) as f64 * lag - time) / j as f64)
            .product::<f64>()
    });
    1.0 + terms.sum::<f64>()
}

#[test]
fn lags_of_any_length_give_the_exact_solution() {
    for lag in [1.0, 0.3, 0.05, 1e-3, 1e-7, 1e-20] {
        check(
            &format!("init x = 1\nx' = -x(t - {lag})"),
            3.0,
            &[linear_lag(3.0, lag)],
            2e-8,
        );
    }
    check(
        "init x = 1\nparam τ = 0\nx' = -x(t - τ)",
        3.0,
        &[(-3f64).exp()],
        1e-8,
    );
}

#[test]
fn varying_lags_give_exact_solutions() {
    check(
        "init y = 1\ny' = cos(t)*y(t - (t - y + 2))",
        10.0,
        &[1.0 + 10f64.sin()],
        1e-8,
    );
    // The pantograph equation, whose lag starts at zero: y = Σ tⁿ/(n! 2^(n(n-1)/2)).
    let series: f64 = (0..20)
        .map(|n| {
            (0..n)
                .map(|k| 3.0 / ((k + 1) as f64 * 2f64.powi(k)))
                .product::<f64>()
        })
        .sum();
    check("init y = 1\ny' = y(t/2)", 3.0, &[series], 1e-8);
    check(
        "init y = 0\nhistory y = sin(t)\ny' = cos(t) + y(t - 1 - y^2) - sin(t - 1 - y^2)",
        6.0,
        &[6f64.sin()],
        1e-7,
    );
}

#[test]
fn jumps_in_the_past_reach_the_lagged_term_intact() {
    check(
        "init x = 1, y = 0\nhistory x = 0\ny' = x(t - 1)\nat 2: x = 5",
        4.0,
        &[5.0, 7.0],
        1e-12,
    );
    check(
        "init x = 0\nhistory x = if t < -0.5 then 2 else 0\nx' = x(t - 1)",
        1.0,
        &[1.0],
        1e-12,
    );
    check(
        "init x = 1, y = 0\nx' = 1\ny' = if x(t - 2) > 2 then 1 else 0\nshow old = x(t - 1)",
        5.0,
        &[6.0, 2.0, 5.0],
        1e-10,
    );
}

#[test]
fn a_stiff_delay_equation_follows_its_exact_solution() {
    check(
        "init y = 0\nhistory y = sin(t)\ny' = cos(t) - 1e6*(y - sin(t)) + 1e5*(y(t - 1) - sin(t - 1))",
        20.0,
        &[20f64.sin()],
        1e-8,
    );
}

#[test]
fn a_long_run_keeps_only_the_past_that_its_lags_reach() {
    let mut solver = Solver::new(&bundled("nicholson", &[]), Variation::default()).unwrap();
    solver.skip_to(20_000.0).unwrap();
    assert!(solver.rates.past.segments.len() < 1000 && solver.rates.past.breaks.len() < 20);
}

#[test]
fn each_variable_is_kept_only_as_far_back_as_its_own_lags_reach() {
    let text = "init x = 0, v = 1, m = 0, sum = 0, echo = 0\nhistory x = sin(t)\nx' = v\nv' = -x\nm' = 1\n\
                sum' = m(t - 2000)\necho' = x(t - 1)";
    let mut solver = Solver::new(&problem(text), Variation::default()).unwrap();
    solver.skip_to(3000.0).unwrap();
    assert_close(solver.value(3), 1000.0 * 1000.0 / 2.0, 1e-10);
    assert_close(solver.value(4), 1f64.cos() - 2999f64.cos(), 1e-5);
    // A step takes 3 numbers, and 10 for each variable that is kept.
    assert!(solver.rates.past.size() < 15 * solver.rates.past.segments.len());
}

#[test]
fn generations_have_exact_derivatives_through_switches_and_ends() {
    // Ricker's map: next S = λ S exp(-(αλS + β) T).
    let (s, rate) = (7.0, 0.0001 * 20.0 * 45.0);
    assert_close(
        derivative(&bundled("cohort", &[]), s),
        20.0 * (-rate * s - 0.45f64).exp() * (1.0 - rate * s),
        1e-8,
    );
    // N falls at rate 1 to 1, then at rate 3, until t = 2: next = exp(-3(2 - ln S)) = S³/e⁶.
    let staged = problem(
        "init S = 2\nstart N = S\nN' = if N > 1 then -N else -3*N\nuntil t >= 2\nnext S = N",
    );
    assert_close(derivative(&staged, 2.0), 12.0 * (-6f64).exp(), 1e-8);
    // The season ends at t = ln S, when w = (ln S)²/2.
    let timed =
        problem("init S = 3\nstart N = S, w = 0\nN' = -N\nw' = t\nuntil N <= 1\nnext S = w + t");
    assert_close(derivative(&timed, 3.0), (3f64.ln() + 1.0) / 3.0, 1e-8);
    // The jump at t = S reaches y one unit later: next = 4 - S.
    let lagged = problem(
        "init S = 1\nstart x = 0, y = 0\ny' = x(t - 1)\nwhen t > S: x = 1\nuntil t >= 5\nnext S = y",
    );
    assert_close(derivative(&lagged, 1.5), -1.0, 1e-9);
}

#[test]
fn a_generation_that_never_ends_is_an_error() {
    for rate in ["-N", "cos(t)"] {
        let endless = failure(
            &format!("init S = 1\nstart N = S\nN' = {rate}\nuntil N > 5\nnext S = N"),
            1.0,
        );
        assert!(endless.message.contains("never ends"), "{endless}");
    }
}

#[test]
fn a_cancelled_run_stops() {
    let endless = problem("init x = 0, v = 1\nx' = v\nv' = -x");
    endless.cancel.now();
    assert_eq!(state_at(&endless, 1e9).unwrap_err().cause, Cause::Cancelled);
}

struct Budworm {
    alpha: f64,
    epsilon: f64,
}

impl ivp::prelude::FirstOrderSystem for Budworm {
    fn derivative(&self, _: f64, y: &[f64], rates: &mut [f64]) {
        let (b, s) = (y[0], y[1]);
        rates[0] =
            (b * (1.0 - b / (self.alpha * s)) - b * b / (0.66 * (s * s + b * b))) / self.epsilon;
        rates[1] = s * (1.0 - s) - b / 10.0;
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_budworm_agrees_with_an_independent_solver(alpha in 2.0..14.0f64, exponent in -3.0..0.0f64) {
        use ivp::prelude::*;
        let epsilon = 10f64.powf(exponent);
        let oracle = Ivp::first_order(&Budworm { alpha, epsilon }, 0.0, 6.0, &[3.0, 0.8]).method(Method::DOP853).rtol(1e-12).atol(1e-14).solve().unwrap();
        let ours = state_at(&bundled("budworm", &[("α", alpha), ("ε", epsilon)]), 6.0).unwrap();
        ours.iter().zip(oracle.y.last().unwrap()).for_each(|(&got, &want)| assert_close(got, want, 1e-6));
    }

    #[test]
    fn a_periodic_harvest_follows_its_closed_form(r in 0.1..3.0f64, left in 0.1..1.0f64, count in 1..20u32) {
        let text = format!("init N = 0.1\nN' = {r}*N*(1 - N)\nevery 0.7: N = {left}*N");
        let exact = (0..count).fold(0.1, |n: f64, _| left / (1.0 + (1.0 / n - 1.0) * (-0.7 * r).exp()));
        check(&text, f64::from(count) * 0.7, &[exact], 1e-8);
    }
}

#[test]
fn a_hot_flow_gives_the_same_bits_as_a_cold_one() {
    let switched =
        "init x = 1, y = 0, z = 0\nx' = if y > 0 then -x*sqrt(y) else x/3\ny' = cos(t)\nz' = z*x";
    let lagged = "init x = 1\nhistory x = cos(t)\nx' = sin(t) - x(t - 0.01) - x(t - 2)/2";
    let bundled = ["budworm", "nicholson", "two-lag"].map(|name| bundled(name, &[]));
    for problem in bundled
        .into_iter()
        .chain([switched, lagged, &switched.replace("z = 0", "z = 1")].map(problem))
    {
        let cold = state_at(&problem, 20.0).unwrap();
        (0..200).for_each(|_| assert_eq!(state_at(&problem, 20.0).unwrap(), cold));
    }
}

#[test]
fn a_population_keeps_its_digits_as_it_becomes_a_logarithm() {
    // Down to e^-200 and back.
    let crash = problem("init N = 2, clock = 0\nN' = 400*N*(clock - 1)\nclock' = 1");
    for time in [0.01, 0.02, 1.0, 2.0] {
        assert_close(
            state_at(&crash, time).unwrap()[0],
            2.0 * (200.0 * time * (time - 2.0)).exp(),
            1e-8,
        );
    }
}
