//! The built program, as a script sees it.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn command(folder: &tempfile::TempDir, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_canard"));
    command
        .args(line.split_whitespace())
        .current_dir(folder)
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY");
    command
}

fn run_in(folder: &tempfile::TempDir, line: &str) -> Run {
    let output = command(folder, line).output().unwrap();
    Run {
        code: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn json(folder: &tempfile::TempDir, line: &str) -> Value {
    let run = run_in(folder, line);
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
}

#[track_caller]
fn assert_near(value: &Value, wanted: f64, allowed: f64) {
    assert!(
        (value.as_f64().unwrap() - wanted).abs() <= allowed,
        "{value} is not {wanted}"
    );
}

#[test]
fn run_prints_columns_as_the_model_spells_them() {
    let folder = folder(&[(
        "a.model",
        "param k = 1\ninit alpha1 = 3\nshow twice = 2*α₁\nevery 0.1: alpha1 = alpha1 + k",
    )]);
    assert_eq!(
        run_in(&folder, "run a.model --until 0.3 --step 0.1 --set k=1/2").out,
        "t,alpha1,twice\n0,3,6\n0.1,3.5,7\n0.2,4,8\n0.3,4.5,9\n"
    );
}

#[test]
fn failures_have_their_exit_codes_and_places() {
    let folder = folder(&[
        ("bad.model", "init s = 1\ns' = s(1 - s)"),
        ("wild.model", "init x = 1\nx' = x^2"),
    ]);
    let bad = run_in(&folder, "check bad.model");
    assert!(
        bad.code == Some(1) && bad.err.contains("bad.model:2:6") && bad.err.contains("s*(1 - s)"),
        "{}",
        bad.err
    );
    let wild = run_in(&folder, "run wild.model --until 2 --step 0.5");
    assert!(wild.code == Some(1) && wild.out.lines().count() == 3 && wild.err.contains("t = 1"));
    assert_eq!(run_in(&folder, "run wild.model --step 0").code, Some(2));
    assert!(
        run_in(&folder, "run troshkina3")
            .err
            .contains("did you mean `troshkina-3`")
    );
    assert!(
        run_in(&folder, "run troshkina-3 --until 1e9 --step 1e-9")
            .err
            .contains("limit")
    );
    assert!(
        run_in(&folder, "run troshkina-3 --set α=γ --set γ=α")
            .err
            .contains("tied to itself")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_the_window_points_to_the_commands() {
    let run = run_in(&folder(&[]), "");
    assert!(
        run.code == Some(1) && run.err.contains("canard list"),
        "{}",
        run.err
    );
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = folder(&[]);
    let mut child = command(&folder, "run troshkina-4 --until 1e5 --step 0.01")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert_eq!(
        BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap(),
        "t,b,s"
    );
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn the_analyses_print_their_fields() {
    let folder = folder(&[(
        "map.model",
        "param r = 2.5\ninit x = 0.3 in 0..1\nnext x = r*x*(1 - x)",
    )]);
    assert!(
        run_in(&folder, "list")
            .out
            .lines()
            .any(|line| line.starts_with("troshkina-3\t"))
    );
    let fixed = &json(&folder, "equilibria map.model")[1];
    assert_eq!(
        (&fixed["stable"], &fixed["type"]),
        (&Value::from(true), &Value::from("stable node"))
    );
    assert_near(&fixed["state"]["x"], 0.6, 1e-14);
    assert_near(&fixed["eigenvalues"][0]["re"], -0.5, 1e-14);
    assert_near(
        &json(&folder, "lyapunov map.model")["exponents"][0],
        0.5f64.ln(),
        1e-9,
    );
    let flip = &json(&folder, "branches map.model --param r --range 2..3.3")["points"][0];
    assert_eq!(flip["kind"], "flip");
    assert_near(&flip["value"], 3.0, 1e-9);
    assert_near(
        &json(&folder, "explosion troshkina-3 --param alpha --range 7..10")["value"],
        8.155_929_956,
        1e-9,
    );
    assert_eq!(
        run_in(
            &folder,
            "sweep map.model --param r --range 2.8..3.5 --points 3 --measure period"
        )
        .out,
        "r,period\n2.8,NaN\n3.15,2\n3.5,4\n"
    );
}

#[test]
fn a_fit_recovers_a_growth_rate_from_a_european_table() {
    let folder = folder(&[
        ("a.model", "param r = 0.1\ninit N = 1\nN' = r*N"),
        ("n.csv", "Jahr;n\n1990;1,5\n1991;3\n1992;6\n1994;24\n"),
    ]);
    assert_eq!(
        run_in(&folder, "data n.csv").out,
        "Jahr,n\n1990,1.5\n1991,3\n1992,6\n1994,24\n"
    );
    for scale in ["", "--log"] {
        let fit = json(
            &folder,
            &format!("fit a.model --data n.csv --free r,N {scale}"),
        );
        assert_near(&fit["values"]["r"], 2f64.ln(), 1e-7);
        assert_near(&fit["values"]["N"], 1.5, 1e-6);
    }
}

#[test]
fn an_exported_picture_opens_as_its_scene() {
    let folder = folder(&[]);
    let wanted = run_in(
        &folder,
        "run troshkina-2 --set α=8.123456789012345 --until 3",
    )
    .out;
    for (name, start) in [
        ("a.svg", &b"<svg"[..]),
        ("a.png", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
    ] {
        assert_eq!(
            run_in(
                &folder,
                &format!(
                    "render troshkina-2 --set α=8.123456789012345 --dpi 48 --caption -o {name}"
                )
            )
            .code,
            Some(0)
        );
        assert!(
            std::fs::read(folder.path().join(name))
                .unwrap()
                .starts_with(start)
        );
        assert!(name == "a.pdf" || run_in(&folder, &format!("run {name} --until 3")).out == wanted);
    }
}

#[test]
fn attractors_lists_each_once_and_a_sweep_marks_what_is_undecided() {
    let rings =
        "init x = 1, y = 0\nlet g = (x^2 + y^2 - 1)*(4 - x^2 - y^2)/4\nx' = g*x - y\ny' = g*y + x";
    let heteroclinic = "param b = 1.3\ninit x = 0.6, y = 0.5, z = 0.1\nx' = x*(1 - x - 0.8*y - b*z)
y' = y*(1 - b*x - y - 0.8*z)\nz' = z*(1 - 0.8*x - b*y - z)";
    let folder = folder(&[("rings.model", rings), ("three.model", heteroclinic)]);
    let found = json(&folder, "attractors rings.model --set x=1.5");
    assert_eq!(found.as_array().unwrap().len(), 2);
    assert_eq!(
        [&found[0]["kind"], &found[1]["kind"]],
        ["equilibrium", "cycle"]
    );
    assert!(found[0]["period"].is_null());
    assert_near(&found[1]["period"], std::f64::consts::TAU, 1e-8);
    assert_near(&found[1]["state"]["x"], 2.0, 1e-8);
    // May and Leonard's three competitors are stable for a + b < 2, and beyond that never settle.
    let sweep = run_in(
        &folder,
        "sweep three.model --param b --range 1.1..1.3 --points 2 --measure amplitude",
    );
    assert_eq!(
        (sweep.code, sweep.out.as_str()),
        (Some(0), "b,amplitude\n1.1,0\n1.3,NaN\n")
    );
    assert!(sweep.err.contains("undecided at b = 1.3"), "{}", sweep.err);
}
