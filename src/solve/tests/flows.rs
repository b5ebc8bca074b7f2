//! Smooth flows, stiff or not, against exact solutions and published values.

use super::*;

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
    let text = "init a = 1, b = 0, c = 0\na' = -0.04*a + 1e4*b*c\n\
                b' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2";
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
        for _ in 0..200 {
            assert_eq!(state_at(&problem, 20.0).unwrap(), cold);
        }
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
