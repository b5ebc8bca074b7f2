//! Gestures in a plot, and the menu of a view. `bounds` pans and zooms, and `links` has the axes
//! that move together.

mod bounds;
mod links;

use egui::{MouseWheelSource, MouseWheelUnit, Rect, TouchPhase};

use super::*;
use crate::analyze::Range;
use crate::scene::{Plot, View};

impl Window {
    /// A damped oscillator over ten units of time, in these views.
    pub fn with_views(views: Vec<View>) -> Self {
        let model = "param k = 1 in 0..2\ninit x = 1, y = 0\nx' = y\ny' = -k*x - y/2";
        let mut window = Self::small();
        window.show_scene(Scene {
            views,
            horizon: Some(10.0),
            ..Scene::of_model("Spring", model)
        });
        window.settle();
        window
    }

    /// The frames of the plots whose names hold this, in the order of the arrangement.
    pub fn frames(&self, name: &str) -> Vec<Rect> {
        let plots = self.harness.query_all_by_role(egui::Role::Image);
        let is_named = |plot: &egui_kittest::Node| {
            let label = egui_kittest::kittest::NodeT::accesskit_node(plot).label();
            label.is_some_and(|label| label.contains(name) && label.contains(" against "))
        };
        plots.filter(is_named).map(|plot| plot.rect()).collect()
    }

    pub fn undo(&mut self) {
        self.keys(Modifiers::COMMAND, Key::Z);
        self.settle();
    }

    fn range(&self, view: usize, axis: usize) -> Option<Range> {
        self.scene().views[view].axis(axis).range
    }

    fn scroll(&mut self, at: Pos2, points: f32) {
        self.harness.hover_at(at);
        self.harness.event(Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta: vec2(0.0, points),
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
            modifiers: Modifiers::NONE,
        });
        self.harness.run_steps(8);
    }

    /// Drags the plot to the left by a share of its width.
    fn pan(&mut self, frame: Rect, share: f32) {
        let from = frame.lerp_inside([0.8, 0.1]);
        self.drag(&[from, from - vec2(share * frame.width(), 0.0)]);
        self.settle();
    }
}

fn view_of(plot: Plot, x: Option<Range>, y: Option<Range>) -> View {
    let mut view = View::from(plot);
    view.x.range = x;
    view.y.range = y;
    view
}

/// To a thousandth of the expected width, which is about a pixel.
#[track_caller]
fn assert_range(range: Option<Range>, (low, high): Range) {
    let (from, to) = range.expect("the axis has a range");
    let error = (from - low).abs().max((to - high).abs());
    assert!(
        error < 1e-3 * (high - low),
        "{range:?} is not {low}..{high}"
    );
}

#[test]
fn a_click_adds_a_start_and_a_drag_moves_it() {
    let mut window = Window::new();
    let at = window
        .harness
        .get_by_label_contains("Phase plane: ")
        .rect()
        .lerp_inside([0.4, 0.6]);
    window.drag(&[at]);
    window.settle();
    let before = window.scene().starts[0]["b"];
    window.harness.run_steps(20);
    window.drag(&[at, at + vec2(30.0, 0.0), at + vec2(60.0, 0.0)]);
    assert!(window.scene().starts.len() == 1 && window.scene().starts[0]["b"] > before + 0.1);
}

#[test]
fn the_menu_of_a_view_changes_its_axes_and_removes_it_each_as_one_undo_step() {
    let mut window = Window::small();
    let before = window.scene().views.clone();
    window.press("Options of Time series");
    window.press("Vertical log scale");
    let is_log = |view: &View| view.y.log == Some(true);
    assert!(window.scene().views.iter().any(is_log));
    window.press("Remove this view");
    assert_eq!(window.scene().views.len(), before.len() - 1);
    window.keys(Modifiers::COMMAND, Key::Z);
    assert!(window.scene().views.iter().any(is_log));
    window.keys(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.scene().views, before);
}
