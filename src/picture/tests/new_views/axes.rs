//! The rulers of the box in three dimensions, and the unit circle.

use super::{column, drawn_by, figure, first_figure};
use crate::figure::Figure;
use crate::layout::{Drawing, Frame, Medium, Primitive, Rect, Style, lay_out, text_width};
use crate::picture::Renderer;
use crate::picture::tests::support::scene_with;
use crate::scene::Plot;
use crate::solve::tests::assert_close;

/// Its three sides have no number in common.
const HELIX: &str = "init u = 110, v = -5000, w = 0.0101
u' = -(v + 5000)/100
v' = 100*(u - 100)
w' = 0.0001
horizon 7";

fn space(turn: f64, tilt: f64) -> Plot {
    let axes = Vec::new();
    Plot::Space { axes, turn, tilt }
}

fn drawing(figure: &Figure, cell: Rect) -> Drawing {
    lay_out(figure, figure.scales, cell, Style::PAPER, Medium::Print)
}

fn texts(drawing: &Drawing) -> Vec<(&str, Rect)> {
    let mut texts = Vec::new();
    for primitive in &drawing.outside {
        if let Primitive::Text {
            at,
            anchor,
            size,
            text,
            is_upright: true,
            ..
        } = primitive
        {
            let width = text_width(text, *size);
            let left = at[0] - anchor * width;
            let place = Rect {
                left,
                top: at[1] - size / 2.0,
                right: left + width,
                bottom: at[1] + size / 2.0,
            };
            texts.push((text.as_str(), place));
        }
    }
    texts
}

#[test]
fn each_side_of_the_box_can_be_read_from_any_angle_at_85_mm() {
    let cell = Rect::of_size([321.0, 280.0]);
    let mut renderer = Renderer::default();
    for turn in (5..360).step_by(25) {
        for tilt in [-50, -20, 20, 35, 65] {
            let scene = scene_with(HELIX, space(turn.into(), tilt.into()));
            let figure = drawn_by(&mut renderer, &scene);
            let drawing = drawing(&figure, cell);
            let texts = texts(&drawing);

            for (index, (text, place)) in texts.iter().enumerate() {
                let is_inside = |&corner: &_| cell.shrunk(-0.01).contains(corner);
                assert!(
                    place.corners().iter().all(is_inside),
                    "{turn} {tilt} {text}"
                );
                let is_clear = texts[..index]
                    .iter()
                    .all(|(_, other)| !other.overlaps(place));
                assert!(is_clear, "{turn} {tilt} {text}");
            }
            let numbers = texts
                .iter()
                .filter_map(|(text, _)| text.replace('−', "-").parse().ok());
            let numbers: Vec<f64> = numbers.collect();
            for ruler in &figure.rulers {
                let name = &ruler.label.symbol;
                let ticks = numbers
                    .iter()
                    .filter(|&&number| ruler.scale.contains(number));
                assert!(ticks.count() >= 2, "{turn} {tilt} {name}");
                assert!(
                    texts.iter().any(|(text, _)| text == name),
                    "{turn} {tilt} {name}"
                );
            }
        }
    }
}

#[test]
fn the_box_holds_every_start_and_its_table_has_true_coordinates() {
    let mut scene = scene_with(HELIX, Plot::space());
    scene.starts.push([("u".to_owned(), 125.0)].into());
    let figure = first_figure(&scene);

    let side = figure.rulers[0].scale;
    assert!((65.0..=75.0).contains(&side.low) && (125.0..=135.0).contains(&side.high));
    let [starts, times, us] = ["start", "t", "u"].map(|name| column(&figure, "Orbit", name));
    for (row, time) in times.into_iter().enumerate() {
        let radius = if starts[row] == 1.0 { 10.0 } else { 25.0 };
        assert_close(us[row], 100.0 + radius * time.cos(), 1e-7);
    }
}

#[test]
fn the_unit_circle_is_round_and_the_multiplier_is_in_the_table() {
    let figure = figure("init x = 0.5 in 0..1\nnext x = 3.2*x*(1 - x)", Plot::Roots);
    let plot = drawing(&figure, Rect::of_size([600.0, 250.0])).plot;
    let frame = Frame::of(&figure, figure.scales, plot);

    let [centre, corner] = [[0.0; 2], [1.0; 2]].map(|point| frame.pixel(point));
    assert!((corner[0] - centre[0] + corner[1] - centre[1]).abs() < 0.01);
    assert_close(column(&figure, "at x = 0.688", "real")[0], -1.2, 1e-12);
}
