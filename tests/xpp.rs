//! XPPAUT files and the start of time, as a script sees them.

use std::process::Command;

struct Folder(tempfile::TempDir);

struct Run {
    succeeded: bool,
    out: String,
    err: String,
}

impl Folder {
    fn with(name: &str, text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), text).unwrap();
        Self(folder)
    }

    fn run(&self, line: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_canard"));
        let output = command
            .args(line.split_whitespace())
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            succeeded: output.status.success(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The times as they are printed, and the first variable.
    fn series(&self, line: &str) -> (Vec<String>, Vec<f64>) {
        let run = self.run(line);
        assert!(run.succeeded, "{}", run.err);
        let cells = |row: &str| {
            let mut cells = row.split(',');
            (
                cells.next().unwrap().to_owned(),
                cells.next().unwrap().parse::<f64>().unwrap(),
            )
        };
        run.out.lines().skip(1).map(cells).unzip()
    }
}

#[test]
fn a_backward_run_keeps_its_times_through_a_model_and_a_snapshot() {
    let folder = Folder::with("a.ode", "x'=t*x\ninit x=1\n@ t0=.2,dt=-.1,total=.4\ndone\n");
    assert!(folder.run("convert a.ode -o a.model").succeeded);
    assert!(folder.run("convert a.model -o a.ron").succeeded);
    assert!(folder.run("render a.ron -o a.svg").succeeded);
    for source in ["a.ode", "a.model", "a.ron", "a.svg"] {
        let (times, values) = folder.series(&format!("run {source}"));
        assert_eq!(times, ["0.2", "0.1", "0", "-0.1", "-0.2"]);
        for (time, value) in times.iter().zip(values) {
            let exact = ((time.parse::<f64>().unwrap().powi(2) - 0.04) / 2.0).exp();
            assert!((value - exact).abs() < 1e-9, "{source} at {time}: {value}");
        }
    }
}

#[test]
fn until_is_a_time_on_the_models_clock() {
    let folder = Folder::with("a.ode", "x'=1\n@ t0=2,dt=1\n");
    assert_eq!(folder.series("run a.ode --until 4").0, ["2", "3", "4"]);
    assert!(folder.run("run a.ode --until 1").err.contains("t = 2"));
    let folder = Folder::with("a.ode", "x'=1\n@ dt=-1\n");
    assert_eq!(folder.series("run a.ode --until -2").0, ["0", "-1", "-2"]);
    assert_eq!(folder.series("run a.ode --until 1").0, ["0", "1"]);
}

#[test]
fn stability_is_that_of_forward_time() {
    let run = Folder::with("a.ode", "x'=1-x\ninit x=2\n@ dt=-.1\n").run("equilibria a.ode");
    let found: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(found[0]["stable"], true);
}

#[test]
fn a_failure_names_the_models_time() {
    for (text, time) in [
        ("x'=x^2\ninit x=1\n@ t0=10\n", "t = 11"),
        ("x'=-x^2\ninit x=.5\n@ dt=-.1\n", "t = -2"),
    ] {
        let run = Folder::with("a.ode", text).run("run a.ode");
        assert!(!run.succeeded && run.err.contains(time), "{}", run.err);
    }
}

#[test]
fn the_time_series_is_drawn_on_the_models_clock() {
    let folder = Folder::with("a.ode", "x'=-x\ninit x=1\n@ t0=-700,dt=-.1,total=2\n");
    assert!(folder.run("render a.ode --view 2 -o a.svg").succeeded);
    let picture = std::fs::read_to_string(folder.0.path().join("a.svg")).unwrap();
    assert!(picture.contains("−701"));
}

#[test]
fn every_warning_is_printed_with_its_line() {
    let run =
        Folder::with("a.ode", "x'=-x\nsome text\n---\nbdry x-1\npar a=1/2\n").run("check a.ode");
    assert!(run.succeeded);
    let places: Vec<&str> = run
        .err
        .lines()
        .map(|line| line.split(": ").nth(1).unwrap())
        .collect();
    assert_eq!(places, ["a.ode:2", "a.ode:3", "a.ode:4", "a.ode:5"]);
}
