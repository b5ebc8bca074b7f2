//! XPPAUT files, whose time may start anywhere and may run backward.

use crate::folder::Folder;

/// The times as they are printed, and the first variable.
fn series(folder: &Folder, line: &str) -> (Vec<String>, Vec<f64>) {
    let mut times = Vec::new();
    let mut values = Vec::new();
    for row in folder.succeed(line).out.lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        times.push(cells[0].to_owned());
        values.push(cells[1].parse().unwrap());
    }
    (times, values)
}

fn times(folder: &Folder, line: &str) -> Vec<String> {
    series(folder, line).0
}

#[test]
fn a_backward_run_keeps_its_times_through_a_model_and_a_snapshot() {
    let folder = Folder::with("a.ode", "x'=t*x\ninit x=1\n@ t0=.2,dt=-.1,total=.4\ndone\n");
    folder.succeed("convert a.ode -o a.model");
    folder.succeed("convert a.model -o a.ron");
    folder.succeed("render a.ron -o a.svg");

    for source in ["a.ode", "a.model", "a.ron", "a.svg"] {
        let (times, values) = series(&folder, &format!("run {source}"));
        assert_eq!(times, ["0.2", "0.1", "0", "-0.1", "-0.2"]);
        for (time, value) in times.iter().zip(values) {
            let time: f64 = time.parse().unwrap();
            let exact = ((time.powi(2) - 0.04) / 2.0).exp();
            assert!((value - exact).abs() < 1e-9, "{source} at {time}: {value}");
        }
    }
}

#[test]
fn until_is_a_time_on_the_models_clock() {
    let late = Folder::with("a.ode", "x'=1\n@ t0=2,dt=1\n");
    assert_eq!(times(&late, "run a.ode --until 4"), ["2", "3", "4"]);
    late.fail("run a.ode --until 1", "t = 2");

    let backward = Folder::with("a.ode", "x'=1\n@ dt=-1\n");
    assert_eq!(times(&backward, "run a.ode --until -2"), ["0", "-1", "-2"]);
    assert_eq!(times(&backward, "run a.ode --until 1"), ["0", "1"]);
}

#[test]
fn stability_is_that_of_forward_time() {
    let folder = Folder::with("a.ode", "x'=1-x\ninit x=2\n@ dt=-.1\n");
    assert_eq!(folder.json("equilibria a.ode")[0]["stable"], true);
}

#[test]
fn a_failure_names_the_models_time() {
    for (text, time) in [
        ("x'=x^2\ninit x=1\n@ t0=10\n", "t = 11"),
        ("x'=-x^2\ninit x=.5\n@ dt=-.1\n", "t = -2"),
    ] {
        Folder::with("a.ode", text).fail("run a.ode", time);
    }
}

#[test]
fn the_time_series_is_drawn_on_the_models_clock() {
    let folder = Folder::with("a.ode", "x'=-x\ninit x=1\n@ t0=-700,dt=-.1,total=2\n");
    folder.succeed("render a.ode --view 2 -o a.svg");
    let picture = String::from_utf8(folder.read("a.svg")).unwrap();
    assert!(picture.contains("−701"));
}

#[test]
fn every_warning_is_printed_with_its_line() {
    let folder = Folder::with("a.ode", "x'=-x\nsome text\n---\nbdry x-1\npar a=1/2\n");
    let run = folder.succeed("check a.ode");
    let places: Vec<&str> = run
        .err
        .lines()
        .map(|line| line.split(": ").nth(1).unwrap())
        .collect();
    assert_eq!(places, ["a.ode:2", "a.ode:3", "a.ode:4", "a.ode:5"]);
}
