use egui::{Context, RawInput};

use super::block::{Block, Piece};
use super::*;

/// The lines of a model at each of the widths.
fn typeset(text: &str, widths: &[f32]) -> Vec<Vec<Block>> {
    let system = System::new(text).unwrap();
    let context = Context::default();
    theme::install(&context);
    let mut lines = Vec::new();
    let output = context.run_ui(RawInput::default(), |ui| {
        let at_width = |&width: &f32| lines::of_model(ui, &system.model, width);
        lines = widths.iter().map(at_width).collect();
    });
    output.drop_without_applying_deltas();
    lines
}

/// Its names, numbers, words and signs of addition, in reading order.
fn symbols(lines: &[Block]) -> String {
    let pieces = lines.iter().flat_map(|line| &line.pieces);
    let characters = pieces.flat_map(|(_, piece)| match piece {
        Piece::Text { text, .. } => text.chars(),
        Piece::Stroke(_) => "".chars(),
    });
    characters
        .filter(|c| c.is_alphanumeric() || "+−<>…".contains(*c))
        .collect()
}

#[test]
fn a_long_equation_fits_the_column_and_loses_nothing() {
    let terms = |count: usize| {
        let terms: Vec<String> = (1..=count).map(|k| format!("{k}*a*x^2")).collect();
        terms.join(" - ")
    };
    let sum = terms(12);
    for statement in [
        format!("x' = {}", terms(200)),
        format!("x' = -a*({sum})*max({sum}, x, {sum})"),
        format!("x' = ({sum})/(1 + ({sum})/({sum}))"),
        format!("x' = ({sum})^2 + a^({sum})"),
        format!("x' = if {sum} > 1 and not x < 2 then {sum} else 0"),
        format!("x' = {}x{}", "exp(1 + ".repeat(30), ")".repeat(30)),
        format!("x' = x{}", "/(a + x)".repeat(40)),
        format!("x' = 1\nwhen {sum} > 1: x = {sum}"),
    ] {
        let widths = [1e9, 290.0, 170.0];
        let lines = typeset(&format!("param a = 1\ninit x = 1\n{statement}"), &widths);
        let whole = symbols(&lines[0]);
        assert!(!whole.contains('…'), "{statement}");
        for (lines, width) in lines.iter().zip(widths) {
            assert!(lines.iter().all(|line| line.width <= width), "{statement}");
            assert_eq!(symbols(lines), whole);
        }
    }
}

#[test]
fn a_sum_breaks_before_its_signs_and_is_set_in() {
    let text = format!(
        "param a = 1\ninit x = 1\nx' = a*x{}",
        " + a*x*(1 + x)".repeat(9)
    );
    let lines = typeset(&text, &[290.0]);
    let mut rows_begun = 0;
    for pair in lines[0][0].pieces.windows(2) {
        let [(before, _), (at, piece)] = pair else {
            unreachable!()
        };
        if at.x < before.x - 50.0 {
            assert!(at.x > 10.0 && matches!(piece, Piece::Text { text, .. } if text == "+ "));
            rows_begun += 1;
        }
    }
    assert!(rows_begun >= 2);
}
