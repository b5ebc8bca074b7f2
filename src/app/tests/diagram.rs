//! The bifurcation diagram under the pointer, its table, and its menu.

use std::sync::Arc;

use super::*;
use crate::analyze::Point;
use crate::app::widgets::paint::from_egui;
use crate::layout::Frame;
use crate::scene::{Height, Plot};

/// The radius ρ of a cycle has a + ρ² − ρ⁴ = 0, so the cycles fold at a = −1/4.
const BAUTIN: &str = "param a = 0.4 in -0.5..0.5\ninit x = 1, y = 0\nhorizon 10
let growth = a + (x^2 + y^2) - (x^2 + y^2)^2
x' = growth*x - 2*y\ny' = growth*y + 2*x";
/// On the branch of unstable cycles.
const ON_CYCLES: Point = [-0.1875, 0.5];

impl Window {
    fn with_diagram(model: &str, param: &str) -> Self {
        let mut window = Self::small();
        window.show_scene(Scene {
            views: vec![Plot::branches(param).into(), Plot::phase().into()],
            ..Scene::of_model("Diagram", model)
        });
        window.settle();
        window.harness.run_steps(20);
        window
    }

    fn in_diagram(&mut self, point: Point) -> Pos2 {
        let plot = from_egui(self.frames("Bifurcation diagram")[0]);
        let scales = self.app().state.live.picture.figures[0].scales;
        Frame { plot, scales }.pixel(point).into()
    }

    fn point_at(&mut self, point: Point) {
        let at = self.in_diagram(point);
        self.harness.hover_at(at);
        self.harness.run_steps(3);
    }

    /// How many shapes are painted within the phase plane's frame alone.
    fn shapes_in_plane(&self) -> usize {
        let frame = self.frames("Phase plane")[0].expand(1.0);
        let shapes = self.harness.output().shapes.iter();
        shapes
            .filter(|it| frame.contains_rect(it.clip_rect))
            .count()
    }

    fn seed_count(&self) -> usize {
        let mut plot = self.scene().views[0].plot.clone();
        plot.seeds_mut().unwrap().1.len()
    }
}

#[test]
fn a_hovered_branch_shows_its_solution_and_computes_nothing() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    let picture = window.app().state.live.picture.clone();
    window.point_at([-0.4, 0.5]);
    let usual = window.shapes_in_plane();
    assert!(!window.shows("Click to start"));

    window.point_at(ON_CYCLES);
    assert!(window.shows("Unstable cycle at a\u{a0}=\u{a0}−0.1") && window.shows("Period 3.14159"));
    assert!(window.shows("Multipliers: ") && window.shapes_in_plane() > usual);
    window.point_at([-0.4, 0.0]);
    assert!(window.shows("Stable equilibrium at a") && window.shows("±\u{a0}2i"));
    window.point_at([0.0, 0.0]);
    assert!(window.shows("Hopf (subcritical)"));

    window.point_at([-0.4, 0.5]);
    assert_eq!(window.shapes_in_plane(), usual);
    assert!(Arc::ptr_eq(&picture, &window.app().state.live.picture));
}

#[test]
fn a_click_on_a_branch_starts_the_orbit_there_as_one_undo_step() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    let before = window.scene().clone();
    let at = window.in_diagram(ON_CYCLES);
    window.drag(&[at]);
    window.settle();
    let square = window.value("x").powi(2) + window.value("y").powi(2);
    assert!((square - 0.25).abs() < 0.05);
    assert!((window.value("a") + square - square * square).abs() < 1e-6);

    window.harness.run_steps(20);
    window.undo();
    assert_eq!(*window.scene(), before);
}

#[test]
fn a_click_beside_the_branches_and_a_drag_of_the_cursor_set_only_the_parameter() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    let at = window.in_diagram([-0.4, 0.5]);
    window.drag(&[at]);
    window.settle();
    assert!((window.value("a") + 0.4).abs() < 0.01);

    // From one branch to another.
    window.harness.run_steps(20);
    let path = [[-0.4, 0.0], [-0.3, 0.2], ON_CYCLES].map(|point| window.in_diagram(point));
    window.drag(&path);
    assert!((window.value("a") - ON_CYCLES[0]).abs() < 0.01);
    assert_eq!([window.value("x"), window.value("y")], [1.0, 0.0]);
}

#[test]
fn the_table_lists_the_points_moves_the_slider_and_copies_them() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    window.press("Table");
    assert!(window.shows("Fold of cycles") && window.shows("subcritical"));

    let row = window
        .harness
        .get_all_by_label_contains("Go to a = ")
        .next();
    row.unwrap().click_accesskit();
    window.settle();
    assert!((window.value("a") + 0.25).abs() < 1e-7);
    let all_digits = window.value("a").to_string();
    window.harness.get_by_label(&all_digits);

    // With no desktop the text goes to egui's own connection.
    window.harness.get_by_label("Copy as CSV").click_accesskit();
    let mut copied = None;
    while copied.is_none() {
        assert!(!window.shows("offered to the clipboard"));
        window.harness.step();
        for command in &window.harness.output().platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                copied = Some(text.clone());
            }
        }
    }
    let copied = copied.unwrap();
    let lines: Vec<&str> = copied.lines().collect();
    let header = "kind,a,branch,period,criticality,angular_frequency,x,y";
    assert_eq!((lines[0], lines.len()), (header, 3));
    assert!(lines[1].starts_with(&format!("cycle-fold,{all_digits},2,3.14159")));

    window.press("Close the table");
    assert!(!window.shows("Copy as CSV"));
}

#[test]
fn the_menu_chooses_what_is_plotted_and_frees_that_axis() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    window.press("Options of Bifurcation diagram");
    window.press("Vertical log scale");
    window.press("Multiplier");
    window.settle();
    let view = &window.scene().views[0];
    assert!(matches!(
        view.plot,
        Plot::Branches {
            height: Height::Multiplier,
            ..
        }
    ));
    assert_eq!(view.y, Default::default());
    assert!(window.shows("multiplier (largest modulus) against a"));
}

#[test]
fn continuing_from_the_attractor_is_told_of_undone_and_forgotten() {
    let mut window = Window::with_diagram(BAUTIN, "a");
    let choose = |window: &mut Window, item: &str| {
        window.press("Options of Bifurcation diagram");
        window.press(item);
        window.settle();
    };
    for _ in 0..2 {
        choose(&mut window, "Continue from the attractor on screen");
        assert_eq!(window.seed_count(), 1);
    }
    window.press("Table");
    assert!(window.shows("The orbit at a = 0.4 settles on a branch that was known already."));

    choose(&mut window, "Forget the orbit that it continues from");
    assert!(window.seed_count() == 0 && !window.shows("known already"));
    window.undo();
    assert_eq!(window.seed_count(), 1);
    window.undo();
    assert_eq!(window.seed_count(), 0);
}
