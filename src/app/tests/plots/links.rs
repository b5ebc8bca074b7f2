//! Axes that move together.

use super::*;

#[test]
fn time_follows_time_in_a_pan_a_typed_range_and_a_fit() {
    let views = [Plot::phase(), Plot::Time, Plot::Time];
    let mut window = Window::with_views(views.map(View::from).into());
    let frames = window.frames("Time series");
    assert_eq!(frames[0].x_range(), frames[1].x_range());
    window.pan(frames[1], 0.5);
    assert_range(window.range(1, 0), (5.0, 15.0));
    assert_eq!(window.range(1, 0), window.range(2, 0));
    assert_eq!(window.range(0, 0), None);
    window.undo();
    assert_eq!([window.range(1, 0), window.range(2, 0)], [None; 2]);

    let mut menus = window.harness.get_all_by_label("Options of Time series");
    menus.next().unwrap().click_accesskit();
    drop(menus);
    window.harness.run_steps(3);
    window.enter("Horizontal axis from", "4");
    assert_eq!(window.range(2, 0), Some((4.0, 10.0)));
    window.apply(Edit::AddView(Box::new(Plot::Time.into())));
    window.settle();
    assert_eq!(window.range(3, 0), Some((4.0, 10.0)));
    window.press("Fit the axes");
    assert_eq!([1, 2, 3].map(|view| window.range(view, 0)), [None; 3]);
}

#[test]
fn an_overview_and_a_detail_stay_apart_until_they_are_linked() {
    let views = vec![
        Plot::Time.into(),
        view_of(Plot::Time, Some((2.0, 3.0)), None),
    ];
    let mut window = Window::with_views(views.clone());
    assert_eq!(window.scene().views, views);
    let overview = window.frames("Time series")[0];
    window.pan(overview, 0.1);
    assert_eq!(window.range(1, 0), Some((2.0, 3.0)));

    let press_first = |window: &mut Window, label: &str| {
        window
            .harness
            .get_all_by_label(label)
            .next()
            .unwrap()
            .click_accesskit();
        window.settle();
    };
    press_first(&mut window, "Link the axes of Time series");
    window.pan(overview, 0.5);
    assert_range(window.range(1, 0), (2.5, 3.5));

    press_first(&mut window, "Unlink the axes of Time series");
    window.pan(overview, 0.5);
    assert_range(window.range(0, 0), (3.0, 4.0));
    assert_range(window.range(1, 0), (2.5, 3.5));
}

#[test]
fn a_parameter_follows_itself_and_not_time() {
    let branches = Plot::branches("k");
    let views = [branches.clone(), branches, Plot::Time];
    let mut window = Window::with_views(views.map(View::from).into());
    let frame = window.frames("Bifurcation diagram")[0];
    window.pan(frame, 0.25);
    assert_range(window.range(1, 0), (0.5, 2.5));
    assert_eq!(window.range(2, 0), None);
}
