//! Panning, zooming and fitting one plot.

use egui::PointerButton;

use super::*;

const WHOLE: Range = (-2.0, 2.0);

fn plane() -> (Window, Rect) {
    let window = Window::with_views(vec![view_of(Plot::phase(), Some(WHOLE), Some(WHOLE))]);
    let frame = window.frames("Phase plane")[0];
    (window, frame)
}

fn series(y: Range, log: bool) -> (Window, Rect) {
    let mut view = view_of(Plot::Time, None, Some(y));
    view.y.log = Some(log);
    let window = Window::with_views(vec![view]);
    let frame = window.frames("Time series")[0];
    (window, frame)
}

#[test]
fn a_drag_pans_only_its_own_way_as_one_undo_step_and_a_double_click_fits() {
    let mut window = Window::with_views(vec![Plot::Time.into()]);
    let frame = window.frames("Time series")[0];
    let path = [0.8, 0.7, 0.6, 0.5].map(|share| frame.lerp_inside([share, 0.5]));
    window.drag(&path);
    assert_range(window.range(0, 0), (3.0, 13.0));
    assert_eq!(window.range(0, 1), None);
    window.undo();
    assert_eq!(window.range(0, 0), None);

    for at in [frame.center(), frame.center_bottom() + vec2(0.0, 10.0)] {
        window.pan(frame, 0.2);
        window.harness.run_steps(20);
        window.drag(&[at]);
        window.drag(&[at]);
        assert_eq!(window.range(0, 0), None);
    }
}

#[test]
fn a_box_zooms_by_the_right_button_by_shift_or_once_after_its_button() {
    let (mut window, frame) = plane();
    let path = [[0.25, 0.25], [0.4, 0.4], [0.5, 0.5]].map(|shares| frame.lerp_inside(shares));
    let ways: [fn(&mut Window, &[Pos2]); 3] = [
        |window, path| window.drag_with(PointerButton::Secondary, path),
        |window, path| {
            window
                .harness
                .event(Event::ModifiersChanged(Modifiers::SHIFT));
            window.drag(path);
            window
                .harness
                .event(Event::ModifiersChanged(Modifiers::NONE));
        },
        |window, path| {
            window.press("Zoom to a box in Phase plane");
            window.drag(path);
        },
    ];
    for draw_box in ways {
        draw_box(&mut window, &path);
        assert_range(window.range(0, 0), (-1.0, 0.0));
        assert_range(window.range(0, 1), (0.0, 1.0));
        assert!(window.scene().starts.is_empty());
        window.undo();
    }
    window.pan(frame, 0.25);
    assert_range(window.range(0, 0), (-1.0, 3.0));
}

#[test]
fn a_box_may_end_beyond_the_frame_and_a_slip_is_no_box() {
    let (mut window, frame) = plane();
    let from = frame.lerp_inside([0.25, 0.25]);
    window.drag_with(PointerButton::Secondary, &[from, from + vec2(2.0, 2.0)]);
    assert_eq!(window.range(0, 0), Some(WHOLE));

    let beyond = frame.left_bottom() + vec2(-25.0, 25.0);
    window.drag_with(PointerButton::Secondary, &[from, beyond]);
    assert_range(window.range(0, 0), (-2.0, -1.0));
    assert_range(window.range(0, 1), (-2.0, 1.0));
}

#[test]
fn a_right_click_removes_an_added_start() {
    let (mut window, frame) = plane();
    let at = frame.lerp_inside([0.25, 0.25]);
    window.drag(&[at, at + vec2(1.0, 0.0)]);
    window.settle();
    assert_eq!(window.scene().starts.len(), 1);
    window.harness.run_steps(20);
    window.drag_with(PointerButton::Secondary, &[at]);
    assert!(window.scene().starts.is_empty());
    assert_eq!(window.range(0, 0), Some(WHOLE));
}

#[test]
fn the_wheel_or_a_drag_over_an_axis_zooms_that_axis_alone() {
    let (mut window, frame) = plane();
    let half = 2.0 / std::f64::consts::E;
    window.scroll(frame.center_bottom() + vec2(0.0, 10.0), 300.0);
    assert_range(window.range(0, 0), (-half, half));
    assert_eq!(window.range(0, 1), Some(WHOLE));
    window.undo();
    assert_eq!(window.range(0, 0), Some(WHOLE));

    let on_axis = frame.left_center() - vec2(15.0, 0.0);
    window.drag(&[on_axis, on_axis + vec2(0.0, 20.0)]);
    let (low, high) = window.range(0, 1).unwrap();
    assert!(high < 2.0 && (low + high).abs() < 1e-3);
    assert_eq!(window.range(0, 0), Some(WHOLE));
}

#[test]
fn keys_pan_and_zoom_the_plot_in_focus() {
    let (mut window, frame) = plane();
    window
        .harness
        .get_by_label_contains("Phase plane: ")
        .focus();
    window.harness.run_steps(2);
    window.keys(Modifiers::NONE, Key::Plus);
    assert_range(window.range(0, 1), (-1.6, 1.6));
    window.keys(Modifiers::NONE, Key::ArrowRight);
    let shift = 3.2 * 30.0 / f64::from(frame.width());
    assert_range(window.range(0, 0), (shift - 1.6, shift + 1.6));
}

#[test]
fn a_log_axis_pans_by_decades_down_to_its_least_end() {
    let (mut window, frame) = series((1e-280, 1e-260), true);
    let up_by_half = [0.9, 0.4].map(|share| frame.lerp_inside([0.5, share]));
    window.drag(&up_by_half);
    let (low, high) = window.range(0, 1).unwrap();
    assert_range(Some((low.log10(), high.log10())), (-290.0, -270.0));
    for _ in 0..3 {
        window.drag(&up_by_half);
    }
    assert!(window.range(0, 1).unwrap().0 >= 1e-300);
}

#[test]
fn a_zoom_keeps_its_place_down_to_the_thirteenth_digit_on_either_scale() {
    for (value, log) in [(8.0, false), (1e-200, true)] {
        let (mut window, frame) = series((value * (1.0 - 1e-9), value * (1.0 + 1e-9)), log);
        for _ in 0..30 {
            window.scroll(frame.center(), 150.0);
        }
        let (low, high) = window.range(0, 1).unwrap();
        assert!(low < value && value < high, "{low}..{high}");
        assert!((1e-13..2e-13).contains(&((high - low) / value)));
    }
}

#[test]
fn the_frame_holds_still_during_a_drag_and_follows_its_labels_afterwards() {
    let (mut window, frame) = series((-10_000.0, 10_000.0), false);
    let from = frame.lerp_inside([0.5, 0.1]);
    window.harness.hover_at(from);
    window.harness.drag_at(from);
    window.harness.hover_at(frame.lerp_inside([0.5, 0.7]));
    window.settle();
    assert!(window.range(0, 1).unwrap().0 > 0.0);
    assert_eq!(window.frames("Time series")[0], frame);
    window.harness.drop_at(frame.lerp_inside([0.5, 0.7]));
    window.settle();
    assert!(window.frames("Time series")[0].left() < frame.left());
}

#[test]
fn a_drag_turns_a_view_in_three_dimensions() {
    let mut window = Window::small();
    let model = "init x = 1, y = 0, z = 1\nx' = y\ny' = -x\nz' = -z";
    window.show_scene(Scene {
        views: vec![Plot::space().into()],
        ..Scene::of_model("Helix", model)
    });
    window.settle();
    let centre = window.frames("")[0].center();
    window.drag(&[centre, centre + vec2(40.0, 20.0)]);
    let mut view = window.scene().views[0].clone();
    assert_eq!(view.plot.angles_mut(), Some((&mut 55.0, &mut 30.0)));
    assert_eq!(view.x.range, None);
}

#[test]
fn the_complex_plane_keeps_equal_units_through_any_zoom() {
    let mut window = Window::small();
    window.show_scene(Scene {
        views: vec![Plot::Roots.into()],
        ..Scene::of_model("Map", "init x = 1\nnext x = x/2 + 1")
    });
    window.settle();
    let gestures: [fn(&mut Window, Rect); 3] = [
        |window, frame| window.scroll(frame.center_bottom() + vec2(0.0, 10.0), 100.0),
        |window, frame| {
            let corners = [[0.1, 0.4], [0.9, 0.5]].map(|shares| frame.lerp_inside(shares));
            window.drag_with(PointerButton::Secondary, &corners);
        },
        |window, frame| {
            let on_axis = frame.left_center() - vec2(15.0, 0.0);
            window.drag(&[on_axis, on_axis + vec2(0.0, 20.0)]);
        },
    ];
    let mut last_unit = f64::INFINITY;
    for gesture in gestures {
        let frame = window.frames("")[0];
        gesture(&mut window, frame);
        window.settle();
        let [across, up] = [0, 1].map(|axis| {
            let (low, high) = window.range(0, axis).unwrap();
            (high - low) / f64::from(frame.size()[axis])
        });
        assert!((across / up - 1.0).abs() < 0.02 && across < last_unit);
        last_unit = across;
    }
}

#[test]
fn a_box_keeps_its_corner_when_the_pointer_moves_on_within_the_frame_of_the_press() {
    let (mut window, frame) = plane();
    let [from, to] = [[0.25, 0.25], [0.5, 0.5]].map(|shares| frame.lerp_inside(shares));
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Secondary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    window.harness.hover_at(from);
    window.harness.step();
    let at_once = [button(from, true), Event::PointerMoved(to)];
    window.harness.input_mut().events.extend(at_once);
    window.harness.step();
    window.harness.event(button(to, false));
    window.harness.run_steps(2);
    assert_range(window.range(0, 0), (-1.0, 0.0));
}
