//! The attractors that coexist.

use super::*;

#[test]
fn each_attractor_is_counted_once() {
    let budworm = census_of(&bundled("budworm", &[]));
    assert_eq!((budworm.attractors.len(), budworm.repellers.len()), (2, 1));
    let kinds = |text: &str| -> Vec<String> {
        let name = |attractor: &Verdict| {
            format!("{:?}", attractor.fate)
                .split(' ')
                .next()
                .unwrap()
                .to_owned()
        };
        census_of(&problem(text))
            .attractors
            .iter()
            .map(name)
            .collect()
    };
    let slow_predator =
        "init N = 1, P = 0.5\nN' = N*(1 - N/3) - N*P/(1 + N)\nP' = 0.01*(N*P/(1 + N) - 0.4*P)";
    assert_eq!(kinds(slow_predator), ["Cycle"]);
    assert_eq!(kinds(&slow_predator.replace("P = 0.5", "P = 0")), ["Cycle"]);
    assert_eq!(kinds(LORENZ), ["Chaotic"]);
    assert_eq!(
        kinds("init x = 0.2\nnext x = x*exp(3*(1 - x))"),
        ["Chaotic"]
    );
    assert_eq!(
        kinds("init N = 10\nN' = N*(1 - N/100)\nevery 1: N = N/2"),
        ["Cycle"]
    );
    assert_eq!(
        kinds(&LORENZ.replace("28", "24.5")),
        ["Equilibrium", "Equilibrium", "Chaotic"]
    );
    assert_eq!(kinds("init N = 0.5\nN' = 1.8*N*(1 - N(t - 1))"), ["Cycle"]);
    assert_eq!(kinds("init x = 1\nx' = -x^3"), ["Extinct"]);
    assert_eq!(
        kinds("init N = 0.1\nN' = N*(1 + 0.5*sin(t) - N)"),
        ["Cycle"]
    );
}

#[test]
fn cycles_of_one_period_are_told_apart() {
    let rings = "init x = 0.5, y = 0\nlet s = x^2 + y^2\nlet g = (1 - s)*(s - 2)*(s - 4)/10\n\
                 x' = g*x - y\ny' = g*y + x";
    let census = census_of(&problem(rings));
    assert_eq!(census.attractors.len(), 2);
    for (attractor, diameter) in census.attractors.iter().zip([2.0, 4.0]) {
        assert_close(width(attractor.ranges[0]), diameter, 1e-8);
    }
}

#[test]
fn neutral_orbits_are_no_attractors() {
    let lotka_volterra = "init x = 1, y = 2\nx' = x - x*y\ny' = x*y - y";
    assert!(verdict_of(&problem(lotka_volterra)).is_neutral_cycle());
    let epidemic = "init S = 762, I = 1\nS' = -1.5*S*I/763\nI' = 1.5*S*I/763 - 0.5*I";
    for text in [
        lotka_volterra,
        epidemic,
        "init x = 1, v = 0\nx' = v\nv' = sin(sqrt(2)*t) - x",
    ] {
        let census = census_of(&problem(text));
        assert!(census.attractors.is_empty() && census.has_neutral, "{text}");
    }
}
