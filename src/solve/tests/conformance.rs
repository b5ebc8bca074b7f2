//! What every implementation of [`DynamicalSystem`] must do, against exact solutions.

use super::*;

/// Every case has a state at the whole times, and is followed up to this one.
const END: f64 = 4.0;
const ACCURACY: f64 = 1e-8;

/// A model with one parameter `r`, one variable `x`, and `show twice = 2*x`.
struct Case {
    name: &'static str,
    laws: &'static str,
    /// From `r`, the start and the time. After any event at that time.
    exact: fn(f64, f64, f64) -> f64,
    /// When events fire.
    events: &'static [f64],
}

const CASES: [Case; 6] = [
    Case {
        name: "flow",
        laws: "x' = r*x*(1 - x)",
        exact: |r, start, time| 1.0 / (1.0 + (1.0 / start - 1.0) * (-r * time).exp()),
        events: &[],
    },
    Case {
        name: "stiff flow",
        laws: "x' = -1e7*(x - r*t^2) + 2*r*t",
        exact: |r, start, time| r * time * time + start * (-1e7 * time).exp(),
        events: &[],
    },
    Case {
        name: "flow with events",
        laws: "x' = r*x\nevery 2: x = x/4",
        exact: |r, start, time| start * (r * time).exp() / 4f64.powf((time / 2.0).floor()),
        events: &[2.0, 4.0],
    },
    Case {
        name: "delay equation",
        laws: "x' = r*x(t - 2)",
        // By the method of steps.
        exact: |r, start, time| {
            start * (1.0 + r * time + (r * (time - 2.0).max(0.0)).powi(2) / 2.0)
        },
        events: &[],
    },
    Case {
        name: "map",
        laws: "next x = (1 + r)*x/(1 + r*x)",
        exact: |r, start, time| 1.0 / (1.0 + (1.0 / start - 1.0) * (1.0 + r).powf(-time)),
        events: &[],
    },
    Case {
        name: "generation model",
        laws: "start N = 3*x\nN' = -r*N\nuntil t >= 1\nnext x = N",
        exact: |r, start, time| start * (3.0 * (-r).exp()).powf(time),
        events: &[],
    },
];

impl Case {
    fn problem(&self) -> Problem {
        let laws = self.laws;
        problem(&format!(
            "param r = 0.5\ninit x = 0.2\n{laws}\nshow twice = 2*x"
        ))
    }

    fn start(&self) -> Box<dyn DynamicalSystem> {
        start(&self.problem(), RunOptions::until(END)).unwrap()
    }

    #[track_caller]
    fn check(&self, time: f64, got: f64) {
        let want = (self.exact)(0.5, 0.2, time);
        let name = self.name;
        assert!(
            (got - want).abs() <= ACCURACY * want.max(1.0),
            "{name} at {time}: got {got}, want {want}"
        );
    }
}

/// The time and the state after each step to [`END`].
fn run(system: &mut dyn DynamicalSystem) -> Vec<(f64, Vec<f64>)> {
    let mut steps = Vec::new();
    while system.time() < END {
        system.advance(END).unwrap();
        steps.push((system.time(), system.state()));
    }
    steps
}

#[test]
fn a_system_begins_at_its_start() {
    for case in &CASES {
        let system = case.start();
        assert_eq!(system.size(), 1, "{}", case.name);
        assert_eq!(system.time(), 0.0, "{}", case.name);
        assert_eq!(system.state(), [0.2], "{}", case.name);
    }
}

#[test]
fn every_step_ends_on_the_exact_solution() {
    for case in &CASES {
        for (time, state) in run(&mut *case.start()) {
            case.check(time, state[0]);
        }
    }
}

#[test]
fn a_step_moves_on_keeps_its_limit_and_says_why_it_stopped() {
    for case in &CASES {
        let mut system = case.start();
        let mut events = Vec::new();
        for limit in [1.0, END] {
            while system.time() < limit {
                let before = system.time();
                let stop = system.step(limit).unwrap();
                let time = system.time();
                assert!(before < time && time <= limit, "{}", case.name);

                let state = system.state();
                let fired = system.settle().unwrap().fired;
                match stop {
                    StopReason::FullStep => assert!(time < limit && !fired, "{}", case.name),
                    StopReason::Limit => assert!(time == limit && !fired, "{}", case.name),
                    StopReason::Event if fired => events.push(time),
                    StopReason::Event => {}
                }
                assert_eq!(system.time(), time, "{}", case.name);
                assert_eq!(system.state() != state, fired, "{}", case.name);
            }
        }
        assert_eq!(events, case.events, "{}", case.name);
    }
}

#[test]
fn a_sample_has_the_variables_and_the_shows() {
    for case in &CASES {
        let mut system = case.start();
        let mut row = [0.0; 2];
        for time in [0.0, 1.0, 1.0, 2.0, END] {
            system.sample(time, END, &mut row).unwrap();
            case.check(time, row[0]);
            assert_eq!(row[1], 2.0 * row[0], "{}", case.name);
        }
    }
}

#[test]
fn the_times_that_are_sampled_do_not_change_the_solution() {
    for case in &CASES {
        let last_of = |times: &[f64]| {
            let mut system = case.start();
            let mut row = [0.0; 2];
            for &time in times {
                system.sample(time, END, &mut row).unwrap();
            }
            row
        };
        assert_eq!(
            last_of(&[END]),
            last_of(&[1.0, 2.0, 3.0, END]),
            "{}",
            case.name
        );
    }
}

#[test]
fn a_restart_takes_new_values_and_forgets_the_earlier_run() {
    for case in &CASES {
        let other = case.problem().with(0, 0.8).with_start(&[0.6]);
        let mut used = case.start();
        run(&mut *used);
        used.restart(other.values()).unwrap();
        assert_eq!(used.time(), 0.0, "{}", case.name);

        let steps = run(&mut *used);
        assert_close(used.state()[0], (case.exact)(0.8, 0.6, END), ACCURACY);
        let mut fresh = start(&other, RunOptions::default()).unwrap();
        assert_eq!(steps, run(&mut *fresh), "{}", case.name);
    }
}

#[test]
fn a_system_has_states_between_its_steps_just_if_its_time_flows() {
    for case in &CASES {
        let mut system = case.start();
        let time_flows = case.problem().model().time().contains(0.5);
        assert_eq!(
            system.as_continuous().is_some(),
            time_flows,
            "{}",
            case.name
        );
        let Some(flow) = system.as_continuous() else {
            continue;
        };

        flow.skip_to(1.0).unwrap();
        while flow.time() < END {
            flow.step(END).unwrap();
            let middle = (flow.step_start() + flow.time()) / 2.0;
            case.check(middle, flow.value_at(0, middle));
            // Every one of these solutions rises.
            assert!(flow.trend_at(0, middle) > 0.0, "{}", case.name);
            flow.settle().unwrap();
        }
    }
}

#[test]
fn a_cancelled_system_soon_stops() {
    for case in &CASES {
        let problem = case.problem();
        let mut system = start(&problem, RunOptions::default()).unwrap();
        problem.cancel.now();
        let mut outcomes = (0..2000).map(|_| system.advance(system.time().floor() + 1.0));
        let failure = outcomes.find_map(Result::err).expect(case.name);
        assert!(failure.is_cancelled(), "{}: {failure}", case.name);
    }
}
