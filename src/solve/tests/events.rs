//! Switches, sliding and events.

use super::*;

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
    let crossings = "init count = 0, x = 0\nx' = 1\nlet p = (x - 3)*(x - 4)*(x - 5)\n\
                     when p > 0: count = count + 1\nwhen p < 0: count = count + 1";
    check(crossings, 100.0, &[3.0], 0.0);
    check(
        "init n = 0\nwhen sin(20*t) > 0.9999: n = n + 1",
        100.0,
        &[319.0],
        0.0,
    );
    check(
        "init n = 0, x = 0\nx' = 1\nwhen x == 3: n = n + 1\nwhen t >= 3: n = n + 10\n\
         at 3: n = n + 100",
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
            burst.to_string().contains("burst") && burst.to_string().ends_with("t = 3"),
            "{burst}"
        );
    }
    assert!(
        failure("init n = 0\nevery 1e-9: n = n + 1", 1.0)
            .to_string()
            .contains("limit")
    );
    assert!(
        failure(
            "init x = 0\nat 1: x = 1\nwhen x > 0: x = -1\nwhen x < 0: x = 1",
            2.0
        )
        .to_string()
        .contains("without end")
    );
}
