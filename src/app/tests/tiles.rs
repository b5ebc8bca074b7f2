//! Dragging, resizing, tabbing and closing views.

use egui::Rect;

use super::*;
use crate::scene::{Plot, Tile, View};

/// The phase plane on the left, and the time series above the eigenvalues on the right.
fn three_views() -> Window {
    Window::with_views(
        [Plot::phase(), Plot::Time, Plot::Roots]
            .map(View::from)
            .into(),
    )
}

fn frame(window: &Window, name: &str) -> Rect {
    window.frames(name)[0]
}

fn move_view(window: &mut Window, title: &str, to: Pos2) {
    let from = window.harness.get_by_label(title).rect().center();
    window.drag(&[from, from.lerp(to, 0.5), to, to]);
    window.settle();
}

fn tabs(views: [usize; 2], shown: usize) -> Tile {
    let tiles = views.map(Tile::View).into();
    Tile::Tabs { tiles, shown }
}

#[test]
fn a_resize_is_one_undo_step_and_can_be_left_to_the_window_again() {
    let mut window = three_views();
    assert_eq!(window.scene().arrangement, None);
    let before = frame(&window, "Phase plane");
    let title = window.harness.get_by_label("Time series").rect();
    let gap = Pos2::new(title.left() - 14.0, before.center().y);
    window.drag(&[gap, gap - vec2(50.0, 0.0), gap - vec2(100.0, 0.0)]);
    window.settle();
    let resized = frame(&window, "Phase plane");
    assert!((before.right() - resized.right() - 100.0).abs() < 3.0);

    window.apply(Command::ArrangeAutomatically);
    window.settle();
    assert_eq!(frame(&window, "Phase plane"), before);
    window.undo();
    assert_eq!(frame(&window, "Phase plane"), resized);
    window.undo();
    assert_eq!(window.scene().arrangement, None);
}

#[test]
fn a_view_dropped_on_another_becomes_a_tab_that_the_scene_keeps() {
    let mut window = three_views();
    let middle = frame(&window, "Phase plane").center();
    move_view(&mut window, "Time series", middle);
    let first_part = |window: &Window| match &window.scene().arrangement {
        Some(Tile::Row(parts)) => parts[0].1.clone(),
        other => panic!("{other:?} is no row"),
    };
    assert_eq!(first_part(&window), tabs([0, 1], 1));
    assert!(window.frames("Phase plane").is_empty());

    window.click("Phase plane");
    assert_eq!(first_part(&window), tabs([0, 1], 0));
    let mut window = window.after_kill();
    window.settle();
    assert_eq!(first_part(&window), tabs([0, 1], 0));
    assert!(window.frames("Time series").is_empty());
}

#[test]
fn a_view_dropped_beside_a_tab_lies_beside_all_the_tabs() {
    let mut window = three_views();
    let row = Tile::Row(vec![(1.0, tabs([0, 1], 0)), (1.0, Tile::View(2))]);
    window.apply(Edit::Arrange(Some(row)));
    window.settle();
    let title = window.app().state.live.picture.figures[2].title.clone();
    let low = frame(&window, "Phase plane").lerp_inside([0.5, 0.85]);
    move_view(&mut window, &title, low);
    let column = Tile::Column(vec![(0.5, tabs([0, 1], 0)), (0.5, Tile::View(2))]);
    assert_eq!(window.scene().arrangement, Some(column));
}

#[test]
fn closing_a_view_leaves_the_others_in_their_places() {
    let mut window = three_views();
    let parts = [(1.0, 2), (2.0, 0), (3.0, 1)].map(|(share, view)| (share, Tile::View(view)));
    window.apply(Edit::Arrange(Some(Tile::Column(parts.into()))));
    window.settle();
    window.press("Close Phase plane");
    window.settle();
    let rest = Tile::Column(vec![(1.0, Tile::View(1)), (3.0, Tile::View(0))]);
    assert_eq!(window.scene().arrangement, Some(rest));

    window.apply(Edit::AddView(Box::new(Plot::phase().into())));
    window.settle();
    assert_eq!(
        frame(&window, "Phase plane").bottom(),
        frame(&window, "Time series").bottom()
    );
}

#[test]
fn a_damaged_arrangement_in_a_file_is_repaired() {
    let mut window = Window::small();
    let text = r#"Scene(format: 2, title: "Damaged", model: "init x = 1\nx' = -x",
        views: [(plot: Time), (plot: Line)],
        arrangement: Row([(NaN, View(7)), (-1, Tabs(tiles: [View(1), View(1)], shown: 9))]))"#;
    window.apply(PasteAction::Paste(text.to_owned()));
    window.settle();
    let repaired = Tile::Row(vec![(0.5, Tile::View(1)), (0.5, Tile::View(0))]);
    assert_eq!(window.scene().arrangement, Some(repaired));
    assert_eq!(window.frames("").len(), 2);
}

#[test]
fn random_drags_leave_a_scene_that_opens_again_as_it_is() {
    use egui::PointerButton::{Middle, Primary, Secondary};

    let views = [Plot::phase(), Plot::Time, Plot::Time, Plot::Roots];
    let mut window = Window::with_views(views.map(View::from).into());
    let mut random = fastrand::Rng::with_seed(5);
    let area = Rect::from_min_max(Pos2::new(340.0, 45.0), Pos2::new(1270.0, 860.0));
    let mut arranged = 0;
    for _ in 0..120 {
        let mut path = [(); 3].map(|()| area.lerp_inside([random.f32(), random.f32()]));
        let menus = window.harness.query_all_by_label_contains("Options of ");
        let header = random.choice(Vec::from_iter(menus.map(|menu| menu.rect().center())));
        let before = window.scene().arrangement.clone();
        match random.u8(..8) {
            0..4 => {
                path[0] = header.map_or(path[0], |menu| menu - vec2(90.0, 0.0));
                window.drag(&path);
            }
            4 => window
                .harness
                .event(Event::Zoom(1e6_f32.powf(2.0 * random.f32() - 1.0))),
            5 => window.apply(Command::Undo),
            _ => window.drag_with(random.choice([Primary, Secondary, Middle]).unwrap(), &path),
        }
        window.harness.run_steps(2);
        arranged += usize::from(window.scene().arrangement != before);

        let scene = window.scene();
        let opened = crate::scene::Document::parse(&scene.to_text());
        assert!(
            matches!(&opened, Ok(crate::scene::Document::Scene(opened)) if opened.views == scene.views && opened.arrangement == scene.arrangement),
            "{}",
            scene.to_text()
        );
    }
    assert!(arranged > 10);
}
