//! Exit codes, messages, and the ways in which a command is cut short.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::folder::Folder;

#[test]
fn a_fault_in_a_model_has_its_place_and_a_hint() {
    let folder = Folder::with("bad.model", "init s = 1\ns' = s(1 - s)");
    let run = folder.fail("check bad.model", "bad.model:2:6");
    assert!(run.err.contains("s*(1 - s)"), "{}", run.err);
}

#[test]
fn a_failed_run_prints_its_rows_and_then_its_time() {
    let folder = Folder::with("wild.model", "init x = 1\nx' = x^2");
    let run = folder.fail("run wild.model --until 2 --step 0.5", "t = 1");
    assert_eq!(run.out.lines().count(), 3);
}

#[test]
fn wrong_usage_has_its_own_exit_code() {
    let run = Folder::empty().run("run troshkina-3 --step 0");
    assert_eq!(run.code, Some(2));
}

#[test]
fn a_refusal_names_its_cause_and_prints_no_result() {
    let folder = Folder::with("open.csv", "day;b\n0;1,234\n1;2,345\n");
    for (line, cause) in [
        ("run troshkina3", "did you mean `troshkina-3`"),
        ("run troshkina-3 --until 1e9 --step 1e-9", "limit"),
        ("run troshkina-3 --set α=γ --set γ=α", "tied to itself"),
        ("run troshkina-3 --tol 1", "between 1e-15 and 0.1, not 1"),
        ("run troshkina-3 --variant x", "no variant `x`"),
        ("equilibria troshkina-3 --period 2", "--period is for maps"),
        ("render troshkina-3 --view 0 -o a.svg", "the scene has"),
        ("convert troshkina-3 -o a.txt", "must end in .model or .ron"),
        ("data open.csv", "add --decimal point or --decimal comma"),
    ] {
        assert_eq!(folder.fail(line, cause).out, "", "{line}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn without_a_display_the_window_points_to_the_commands() {
    Folder::empty().fail("", "canard list");
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::empty();
    let mut child = folder
        .command("run troshkina-4 --until 1e5 --step 0.01")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    let mut pipe = BufReader::new(child.stdout.take().unwrap());
    let mut header = String::new();
    pipe.read_line(&mut header).unwrap();
    drop(pipe);
    assert_eq!(header, "t,b,s\n");

    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(output.stderr.is_empty());
}
