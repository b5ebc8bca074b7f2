//! A model that is typed without ranges or views opens with a picture that shows it.

use super::support::{layer, picture, scene_with};
use crate::analyze::{Range, Scale, range_of, width};
use crate::figure::Figure;
use crate::picture::{Picture, RenderOptions, Renderer};
use crate::scene::{Document, Plot, Scene};
use crate::solve::Cancel;

const SLOW_PREDATOR: &str = "param K = 3, m = 0.4, ε = 0.01
init N = 1, P = 0.5
N' = N*(1 - N/K) - N*P/(1 + N)
P' = ε*(N*P/(1 + N) - m*P)
fast N";
const SIRS: &str = "param b = 0.5, g = 0.1, w = 0.01
init S = 990, I = 10, R = 0
S' = w*R - b*S*I/1000
I' = b*S*I/1000 - g*I
R' = g*I - w*R";
const CHEMOSTAT: &str = "init S = 100, X = 0.001
S' = 0.2*(100 - S) - 0.8*S/(5 + S)*X/0.002
X' = 0.8*S/(5 + S)*X - 0.2*X";

/// The figures alone, which is much quicker.
fn figures_of(scene: &Scene) -> Picture {
    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    Renderer::default()
        .render(scene, &scene.system().unwrap(), options, &Cancel::default())
        .unwrap()
}

fn opened(model: &str) -> Picture {
    figures_of(&Scene::of_model("", model))
}

fn chosen(model: &str) -> Scene {
    let scene = Scene::of_model("", model);
    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    scene.with_first_picture(&problem).into_owned()
}

fn slider(scene: &Scene, name: &str) -> Scale {
    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    scene.full_scale(&problem, problem.find(name).unwrap())
}

/// The share of an axis that a layer covers.
fn filled(figure: &Figure, name: &str, axis: usize) -> f64 {
    let points = layer(figure, name);
    let shares = points
        .iter()
        .map(|point| figure.scales[axis].share(point[axis]));
    width(range_of(shares.map(|share| share.clamp(0.0, 1.0))))
}

fn time_series_of<'a>(picture: &'a Picture, name: &str) -> &'a Figure {
    let shows = |figure: &&Figure| figure.shows_time && !layer(figure, name).is_empty();
    let mut figures = picture.figures.iter().map(|figure| &**figure);
    figures.find(shows).unwrap()
}

fn assert_within(value: f64, (low, high): Range) {
    assert!(low <= value && value <= high, "{value} in {low}..{high}");
}

#[test]
fn a_cycle_fills_its_plane() {
    let picture = opened(SLOW_PREDATOR);
    let plane = &picture.figures[0];
    assert_within(
        filled(plane, "Cycles", 0) * filled(plane, "Cycles", 1),
        (0.4, 0.95),
    );
    assert!(plane.scales[1].contains(0.5), "the start is in sight");
}

#[test]
fn a_distant_start_does_not_dwarf_the_cycle() {
    let picture =
        opened("init x = 60, y = 0\nx' = x - y - x*(x^2 + y^2)\ny' = x + y - y*(x^2 + y^2)");
    assert!(filled(&picture.figures[0], "Cycles", 0) > 0.5);
    let series = time_series_of(&picture, "x");
    assert!(filled(series, "y", 1) > 0.5);
    assert_eq!(series.remarks, ["The early values of x are cut off."]);
}

#[test]
fn a_declared_range_is_still_the_axis() {
    let picture = opened("init x = 1 in -7..9, v = 0\nx' = v\nv' = -x");
    let [x, v] = picture.figures[0].scales;
    assert!(x.contains(-7.0) && x.contains(9.0) && width(x.range()) < 17.0);
    assert!(v.contains(-1.0) && v.contains(1.0) && width(v.range()) < 3.0);
}

#[test]
fn the_horizon_follows_the_time_scale_in_any_unit() {
    let length = |model: &str| chosen(model).first_picture.unwrap().length.unwrap();
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..12 {
        let rate = 10f64.powf(14.0 * random.f64() - 7.0);
        let size = 10f64.powf(20.0 * random.f64() - 10.0);
        let head = format!("param k = {rate:e}\ninit x = {size:e}");

        let swing = length(&format!("{head}, v = 0\nx' = k*v\nv' = -k*x"));
        assert_within(swing * rate / std::f64::consts::TAU, (4.0, 10.0));
        let decay = length(&format!("{head}\nx' = -k*x"));
        assert_within(decay * rate, (4.0, 10.0));
        let growth = length(&format!("{head}\nx' = k*x"));
        assert_within((growth * rate).exp(), (10.0, 300.0));
    }
}

#[test]
fn an_epidemic_is_shown_from_beginning_to_end() {
    let picture = opened(
        "init S = 999990, E = 0, I = 10, R = 0
S' = -0.5*S*I/1e6
E' = 0.5*S*I/1e6 - 0.2*E
I' = 0.2*E - 0.1*I
R' = 0.1*I",
    );
    let infectious = layer(time_series_of(&picture, "I"), "I");
    let peak = infectious
        .iter()
        .max_by(|a, b| a[1].total_cmp(&b[1]))
        .unwrap();
    assert_within(peak[0] / picture.horizon, (0.25, 0.7));
    assert!(infectious.last().unwrap()[1] < 0.01 * peak[1]);
    let labels = picture.figures[0]
        .labels
        .each_ref()
        .map(|label| label.symbol.as_str());
    assert_eq!(labels, ["S", "I"]);
}

#[test]
fn no_variable_flattens_another() {
    let spiking = "init V = -65, m = 0.05, h = 0.6, n = 0.32
V' = 10 - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)
m' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m
h' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))
n' = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n";
    for (model, names) in [
        (spiking, &["V", "m", "h", "n"][..]),
        (CHEMOSTAT, &["S", "X"]),
    ] {
        let picture = opened(model);
        assert_eq!(picture.views.len(), 3);
        for name in names {
            assert!(
                filled(time_series_of(&picture, name), name, 1) > 0.3,
                "{name}"
            );
        }
    }
}

#[test]
fn a_time_series_that_flattens_a_variable_says_so() {
    let picture = figures_of(&scene_with(CHEMOSTAT, Plot::Time));
    assert_eq!(
        picture.figures[0].remarks,
        ["This axis is too coarse for X."]
    );
    assert!(
        figures_of(&scene_with(SIRS, Plot::Time)).figures[0]
            .remarks
            .is_empty()
    );
}

#[test]
fn chaos_in_three_variables_is_shown_in_space() {
    let rossler = "init x = 1, y = 1, z = 0\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - 5.7)";
    let food_chain = "init x = 0.8, y = 0.2, z = 9
x' = x*(1 - x) - 5*x*y/(1 + 3*x)
y' = 5*x*y/(1 + 3*x) - 0.1*y*z/(1 + 2*y) - 0.4*y
z' = 0.1*y*z/(1 + 2*y) - 0.01*z";
    // A turn takes about 6 and 130.
    for (model, turn) in [(rossler, 6.0), (food_chain, 130.0)] {
        let picture = opened(model);
        assert!(matches!(picture.views[0].plot, Plot::Space { .. }));
        assert_within(picture.horizon / turn, (15.0, 100.0));
        for name in ["x", "y", "z"] {
            assert!(
                filled(time_series_of(&picture, name), name, 1) > 0.5,
                "{name}"
            );
        }
    }
}

#[test]
fn forced_chaos_gets_a_stroboscopic_map() {
    let has_strobe = |force: f64| {
        let rates = format!("x' = v\nv' = x - x^3 - 0.3*v + {force}*cos(1.2*t)");
        let scene = chosen(&format!("init x = 1, v = 0\n{rates}"));
        scene.views.iter().any(|view| view.plot == Plot::strobe())
    };
    assert!(has_strobe(0.5) && !has_strobe(0.2));
}

#[test]
fn a_conserved_total_lowers_the_dimension() {
    assert_eq!(chosen(SIRS).views[0].plot, Plot::phase());
    let sis = chosen("init S = 99, I = 1\nS' = I - 0.03*S*I\nI' = 0.03*S*I - I");
    assert_eq!(sis.views[0].plot, Plot::Line);
}

#[test]
fn a_runaway_hides_nothing_and_is_named() {
    let picture = opened(
        "init x = 0.5, y = 0.25, z = -0.15
x' = (y - x^2)/0.01
y' = -1.085*x - z
z' = 0.0425
fast x",
    );
    let series = time_series_of(&picture, "x");
    assert!(filled(series, "z", 1) > 0.1);
    assert!(width(series.scales[1].range()) < 3.0);
    assert_eq!(series.remarks, ["The runaway of x is cut off."]);
    assert!(series.faults[0].contains("without bound"));

    let growing_swings =
        opened("init H = 25, P = 10\nnext H = 2*H*exp(-P/20), P = H*(1 - exp(-P/20))");
    assert_within(growing_swings.horizon, (15.0, 60.0));
}

#[test]
fn many_decades_get_a_logarithmic_axis() {
    let oregonator = opened(
        "init x = 1, y = 2, z = 3
x' = 77.27*(y + x*(1 - 8.375e-6*x - y))
y' = (z - (1 + x)*y)/77.27
z' = 0.161*(x - z)",
    );
    assert!(oregonator.figures.iter().all(|figure| figure.scales[1].log));
    assert_within(oregonator.horizon / 302.9, (4.0, 10.0));

    let robertson = chosen(
        "init A = 1, B = 0, C = 0
A' = -0.04*A + 1e4*B*C
B' = 0.04*A - 1e4*B*C - 3e7*B^2
C' = 3e7*B^2",
    );
    assert_eq!(robertson.views[1].x.log, Some(true));
    assert!(
        chosen(SLOW_PREDATOR)
            .views
            .iter()
            .all(|view| view.y.log.is_none())
    );
}

#[test]
fn sliders_span_what_their_quantities_can_be() {
    let pace = slider(&chosen(&SLOW_PREDATOR.replace("0.01", "0.1")), "ε");
    assert!(pace.log && pace.low <= 1e-3 && pace.high == 1.0);

    let epidemic = chosen(SIRS);
    assert_eq!(slider(&epidemic, "R"), Scale::linear((0.0, 1000.0)));
    assert!(slider(&epidemic, "w").log && !slider(&epidemic, "g").log);

    let stages = chosen("init a = 100, b = 0\nnext a = 0.5*a + 0.9*b, b = 0.5*a");
    assert_eq!(slider(&stages, "b").low, 0.0);
    assert_within(slider(&stages, "b").high, (50.0, 100.0));

    let swing = chosen("param F = 0\ninit x = 30, v = 0\nx' = v\nv' = F - x");
    assert!(slider(&swing, "v").contains(-29.0) && slider(&swing, "F").contains(29.0));
}

#[test]
fn the_choice_is_stored_and_holds_when_a_value_changes() {
    let mut scene = chosen(SLOW_PREDATOR);
    let Document::Scene(read) = Document::parse(&scene.to_text()).unwrap() else {
        panic!("not a scene");
    };
    assert_eq!(*read, scene);

    let before = figures_of(&scene);
    let range = slider(&scene, "N");
    scene.set("ε", 0.1);
    scene.set("K", 30.0);
    let after = figures_of(&scene);
    assert_eq!((before.horizon, before.views), (after.horizon, after.views));
    assert_eq!(slider(&scene, "N"), range);

    for absurd in [
        "length: NaN",
        "length: -1",
        "sliders: {\"x\": (range: (2, 1))}",
    ] {
        let text =
            format!("(format: 2, model: \"init x = 1\\nx' = -x\", first_picture: ({absurd}))");
        assert!(Document::parse(&text).is_err(), "{absurd}");
        assert!(Document::parse(&text.replace(absurd, "length: 3")).is_ok());
    }
}

#[test]
fn a_scene_that_names_its_views_is_left_as_it_is() {
    let scene = scene_with(SIRS, Plot::Time);
    let picture = figures_of(&scene);
    let problem = scene.problem(&scene.system().unwrap()).unwrap();
    assert_eq!(picture.views, scene.views);
    assert_eq!(picture.horizon, crate::analyze::extent::horizon(&problem));
    assert_eq!(slider(&scene, "R").range(), (-1.0, 1.0));
}

#[test]
fn any_model_opens_with_finite_axes() {
    for model in [
        "init x = 0\nx' = 0",
        "init x = 0\nx' = 1/x",
        "init x = 1e300, y = 1e-300\nx' = x\ny' = -y",
        "init x = 2\nnext x = x^2",
        "param a = 1e-320\ninit x = 1\nx' = -a*x\nshow bad = sqrt(-x)",
        "init x = 1\nx' = x\ntime backward",
    ] {
        let picture = opened(model);
        assert!(picture.horizon.is_normal(), "{model}");
        for scale in picture.figures.iter().flat_map(|figure| figure.scales) {
            assert!(
                width(scale.range()).is_finite() && scale.low < scale.high,
                "{model}"
            );
        }
    }
}

#[test]
fn the_sentence_counts_only_the_equilibria_in_view() {
    let templator = "init X = 1, T = 1
X' = 0.6 - 0.01*X^2 - X^2*T
T' = 0.01*X^2 + X^2*T - T/(0.02 + T)";
    let status = picture(&Scene::of_model("", templator)).status;
    assert!(
        status.contains(". One unstable") && !status.contains(" and "),
        "{status}"
    );

    let mut scene = chosen("init x = -0.5\nx' = x - x^3");
    let mut status_within = |range: Range| {
        scene.views[0].x.range = Some(range);
        picture(&scene).status
    };
    let whole = status_within((-2.0, 2.0));
    assert!(
        whole.contains("Two stable equilibria and one unstable equilibrium."),
        "{whole}"
    );
    let part = status_within((0.5, 2.0));
    assert!(
        part.contains("One stable equilibrium; two other equilibria are out of view."),
        "{part}"
    );
    let none = status_within((0.2, 0.4));
    assert!(none.contains("Three equilibria are out of view."), "{none}");
}

#[test]
fn only_closed_orbits_make_a_centre() {
    let status_of = |model: &str| picture(&Scene::of_model("", model)).status;
    let hopf = status_of("init x = 0.5, y = 0\nx' = -y - x*(x^2 + y^2)\ny' = x - y*(x^2 + y^2)");
    assert!(hopf.contains("One linearly neutral equilibrium"), "{hopf}");
    let closed = status_of("init x = 2, y = 1\nx' = x - x*y\ny' = x*y - y");
    assert!(closed.contains("centre"), "{closed}");
}

#[test]
fn the_table_of_a_time_series_has_a_column_for_each_variable() {
    let mut scene = scene_with(
        "init x = 1, y = 2\nx' = -x\ny' = -2*y\nhorizon 1",
        Plot::Time,
    );
    scene.starts.push([("x".to_owned(), 3.0)].into());
    let text = figures_of(&scene).figures[0].table().unwrap().to_csv();

    let mut rows = text
        .lines()
        .map(|line| line.split(',').collect::<Vec<&str>>());
    let header = rows.next().unwrap();
    let mut starts = Vec::new();
    for row in rows {
        let [start, t, x, y]: [f64; 4] = ["start", "t", "x", "y"].map(|name| {
            let column = header.iter().position(|&own| own == name).unwrap();
            row[column].parse().unwrap()
        });
        let first = if start == 1.0 { 1.0 } else { 3.0 };
        assert!((x - first * (-t).exp()).abs() < 1e-7 && (y - 2.0 * (-2.0 * t).exp()).abs() < 1e-7);
        starts.push(start);
    }
    starts.dedup();
    assert_eq!(starts, [1.0, 2.0]);
}

#[test]
fn an_axis_that_cuts_off_a_distant_start_still_holds_an_overlay() {
    let mut scene =
        chosen("init x = 600, y = 0\nx' = y - x*(x^2 + y^2 - 1)\ny' = -x - y*(x^2 + y^2 - 1)");
    scene.views = vec![Plot::Time.into()];
    scene.overlays.push(crate::scene::Overlay {
        label: "Level".to_owned(),
        model: "init x = 20\nx' = 0".to_owned(),
        ..Default::default()
    });
    let height = figures_of(&scene).figures[0].scales[1];
    assert!(
        height.contains(20.0) && !height.contains(600.0),
        "{height:?}"
    );
}

#[test]
fn a_species_at_zero_gets_an_axis_that_shows_where_it_could_live() {
    let model = "init H = 800, L = 0
H' = 0.8*H*(1 - H/5000) - 0.004*H*L/(1 + 0.0008*H)
L' = 0.0006*H*L/(1 + 0.0008*H) - 0.4*L";
    let lynx = opened(model).figures[0].scales[1];
    // They coexist at L = 15000/49.
    assert!(lynx.contains(306.2) && lynx.high < 1500.0, "{lynx:?}");
    assert!(lynx.low > -0.05 * lynx.high, "{lynx:?}");
}
