//! Models whose rates rounding would spoil: removable singularities, cancellation and noise.

use super::*;

#[test]
fn an_orbit_passes_through_a_removable_singularity() {
    // The time is the integral of (exp(x) - 1)/x, which mpmath inverts.
    check(
        "init x = 1, y = 0\nx' = -0.7*x/(exp(x) - 1)\ny' = step(-x)",
        5.0,
        &[-4.971_365_894_5, 3.117_282_640_8],
        1e-8,
    );
    // The sine integral, and the inverse of an integral of erf(x)/x.
    check("init x = 0\nx' = sin(t)/t", 2.0, &[1.605_412_976_8], 1e-9);
    check(
        "init x = 0\nx' = -x/erf(x)",
        1.022_244_360_11,
        &[-1.0],
        1e-9,
    );
}

#[test]
fn guarded_division_takes_a_limit_where_there_is_one() {
    let text = "division guarded\ninit a = 0, b = 0, c = 0, x = 0, y = 0\na' = x/(exp(x) - 1)\n\
                b' = x/(x + y)\nc' = x/x";
    check(text, 1.0, &[1.0, 0.0, 0.0], 1e-12);
}

#[test]
fn hodgkin_and_huxleys_axon_starts_on_either_singularity() {
    let rates = "V' = 10 - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)\n\
                 m' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m\n\
                 h' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))\n\
                 n' = (0.01*V + 0.55)/(1 - exp(-0.1*V - 5.5))*(1 - n) - 0.125*exp(-(V + 65)/80)*n";
    // SciPy's DOP853 at 1e-13, with its `exprel`.
    for (start, end) in [(-40.0, -72.846593993), (-55.0, -73.540984175)] {
        check(
            &format!("init V = {start}, m = 0.05, h = 0.6, n = 0.3\n{rates}"),
            20.0,
            &[end],
            1e-7,
        );
    }
}

#[test]
fn a_rare_population_is_not_rounded_away() {
    for attacked in [
        "H*(1 - exp(-P))",
        "H - H*exp(-P)",
        "H*(1 - (1 + P/0.7)^(-0.7))",
        "H*(1 - (1 - P/3)^3)",
    ] {
        check(
            &format!("init P = 1e-40, H = 2\nnext P = {attacked}"),
            10.0,
            &[1024e-40],
            1e-13,
        );
        check(
            &format!("init P = 1e-40, H = 2\nP' = {attacked} - P"),
            10.0,
            &[1e-40 * 10f64.exp()],
            1e-8,
        );
    }
}

/// The state at `time`, which must take no more than 20 steps for each unit of it.
#[track_caller]
fn briskly(text: &str, time: f64) -> Vec<f64> {
    let mut solver = Solver::new(&problem(text), Variation::default()).unwrap();
    solver.most_steps = 20 * time as u64;
    solver
        .skip_to(time)
        .unwrap_or_else(|failure| panic!("{text}: {failure}"));
    solver.state()
}

#[test]
fn a_rate_that_is_all_rounding_does_not_stall() {
    let chain = "-H\ninit a = 0, b = 0, c = 0, d = 0, e = 0\na' = H - a\nb' = a - b\nc' = b - c\n\
                 d' = c - d\ne' = d - e";
    for rest in ["-H", "-1e6*H", "-H(t - 1)", chain] {
        let state = briskly(
            &format!("init x = 0.3, H = 0\nx' = cos(t)\nH' = sin(x)^2 + cos(x)^2 - 1 {rest}"),
            500.0,
        );
        assert_close(state[0], 0.3 + 500f64.sin(), 1e-7);
        assert!(
            state[1..].iter().all(|value| value.abs() < 1e-13),
            "{state:?}"
        );
    }
}

#[test]
fn a_noisy_rate_is_followed_as_well_as_its_noise_allows() {
    let state = briskly(
        "param a = 1e9, b = 1e9\ninit x = -0.5\nx' = (a + sin(t)) - b - x",
        200.0,
    );
    assert_close(state[0], (200f64.sin() - 200f64.cos()) / 2.0, 1e-5);
    // With names for its weights, nothing shows that the source cancels.
    let text = "param a = 0.5, b = 0.5\ninit N = 0.05, H = 0\n\
                N' = 0.5*N*(1 - N/(0.1*(1 + 0.5*sin(t))))\n\
                H' = a + b*tanh(30*(N - 0.5)) - H";
    assert_close(briskly(text, 2000.0)[0], 0.102_392_764_74, 1e-8);
}
