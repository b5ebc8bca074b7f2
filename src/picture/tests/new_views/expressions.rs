//! Plots of expressions against exact results and SciPy.

use super::{column, figure, says};
use crate::analyze::expression::Evaluation;
use crate::figure::Figure;
use crate::language::Model;
use crate::picture::tests::support::layer;
use crate::scene::{Plot, Scene, View};
use crate::solve::tests::assert_close;
use crate::views;

const FISHERY: &str = "param r = 0.8, K = 100, q = 1, E = 0.3 in 0..1
init N = 10
N' = r*N*(1 - N/K) - q*E*N";

const PREDATOR: &str = "param a = 1, h = 1, m = 0.4, K = 3
init N = 1, P = 0.5
fn f(u) = a*u/(1 + a*h*u)
let eaten = f(N)*P
N' = N*(1 - N/K) - f(N)*P
P' = eaten - m*P";

fn plot(formulas: &[&str], against: &str, at: Evaluation) -> View {
    View::from(Plot::Expression {
        formulas: formulas.iter().map(|&text| text.to_owned()).collect(),
        against: against.to_owned(),
        at,
    })
}

fn within(mut view: View, range: (f64, f64)) -> View {
    view.x.range = Some(range);
    view
}

/// The points of the stable lines, or of the unstable ones.
fn of_stability(figure: &Figure, is_stable: bool) -> Vec<[f64; 2]> {
    let marks = figure.marks.iter();
    let marks = marks.filter(|mark| mark.pen.meaning.is_stable() == Some(is_stable));
    let points = marks.flat_map(|mark| mark.shape.points());
    points.copied().filter(|[x, _]| !x.is_nan()).collect()
}

#[test]
fn a_functional_response_is_hollings_curve_and_says_what_is_held() {
    let figure = figure(PREDATOR, plot(&["f(N)", "eaten"], "N", Evaluation::Start));

    for (name, predators) in [("f(N)", 1.0), ("eaten", 0.5)] {
        let points = layer(&figure, name);
        assert!(points.len() > 10 && points[0] == [0.0, 0.0]);
        for [prey, rate] in points {
            assert_close(rate, predators * prey / (1.0 + prey), 1e-14);
        }
    }
    assert!(says(&figure.remarks, "P = 0.5"));
    assert!(figure.handles.is_empty());
}

#[test]
fn a_graph_along_a_parameter_has_its_cursor_and_follows_ties_and_zoom() {
    let model = "param a = 2, b = a^2\ninit x = 3\nx' = -b*x";
    let view = within(plot(&["b*x"], "a", Evaluation::Start), (1.5, 1.5001));
    let figure = figure(model, view);

    let values = column(&figure, "b·x", "value");
    assert!(values.len() > 40);
    for (a, value) in column(&figure, "b·x", "a").into_iter().zip(values) {
        assert!((1.5..=1.5001).contains(&a));
        assert_close(value, 3.0 * a * a, 1e-14);
    }
    assert_eq!(figure.handles[0].position, [Some(2.0), None]);
}

#[test]
fn a_lagged_value_is_the_present_one_and_a_season_is_run() {
    let delayed = "init x = 1\nshow births = 2*x(t - 3)*exp(-x(t - 3))\nx' = births - x";
    let births = figure(delayed, plot(&["births"], "x", Evaluation::Start));
    let seasonal = "init S = 5 in 0..10\nstart N = 4*S\nN' = -N^2/10\nuntil t >= 1\nnext S = N";
    let survivors = figure(seasonal, plot(&["N"], "S", Evaluation::Start));

    let points = [layer(&births, "births"), layer(&survivors, "N")];
    assert!(points.iter().all(|points| points.len() > 10));
    for &[x, value] in &points[0] {
        assert_close(value, 2.0 * x * (-x).exp(), 1e-13);
    }
    for &[adults, value] in &points[1] {
        assert_close(value, 4.0 * adults / (1.0 + 0.4 * adults), 1e-7);
    }
}

#[test]
fn no_line_crosses_a_pole_and_the_axis_does_not_chase_it() {
    // The second pole falls on a sample, and the third is met along a branch at E = 0.4.
    for (text, against, at, pole) in [
        ("1/(N - 33.3)", "N", Evaluation::Start, 33.3),
        ("1/(N - 50)", "N", Evaluation::Start, 50.0),
        ("1/(N - 50)", "E", Evaluation::Equilibria, 0.4),
    ] {
        let end = if against == "N" { 100.0 } else { 0.79 };
        let figure = figure(FISHERY, within(plot(&[text], against, at), (0.0, end)));

        let is_solid = |mark: &&crate::figure::Mark| mark.pen.meaning.is_stable() != Some(false);
        let lines = figure.marks.iter().filter(is_solid);
        let segments = lines.flat_map(|mark| mark.shape.points().windows(2));
        let drawn: Vec<_> = segments
            .filter(|pair| (pair[0][1] + pair[1][1]).is_finite())
            .collect();
        assert!(drawn.len() > 10);
        assert!(
            drawn
                .iter()
                .all(|pair| (pair[0][0] - pole) * (pair[1][0] - pole) > 0.0),
            "{text}"
        );
        assert!((0.05..1.0).contains(&figure.scales[1].high), "{text}");
    }
}

#[test]
fn the_hump_of_a_growth_curve_is_not_flattened_by_the_fall_beyond_it() {
    let model = "init N = 10 in 0..1000\nN' = N*(1 - N/100)";
    let height = figure(model, plot(&["N*(1 - N/100)"], "N", Evaluation::Start)).scales[1];
    assert!(height.high >= 25.0 && height.low > -50.0, "{height:?}");
}

#[test]
fn the_largest_sustainable_yield_is_a_quarter_of_r_k() {
    let view = plot(&["q*E*N"], "E", Evaluation::Equilibria);
    let whole = figure(FISHERY, view.clone());
    let stable = of_stability(&whole, true);
    assert!(stable.len() > 50);
    for [effort, catch] in stable.into_iter().filter(|[effort, _]| *effort >= 0.0) {
        let exact = (100.0 * effort * (1.0 - effort / 0.8)).max(0.0);
        assert!((catch - exact).abs() < 1e-6, "{effort}: {catch}");
    }
    // Extinction is unstable below E = r, and the negative stock beyond it is left out.
    let unstable = of_stability(&whole, false);
    assert!(!unstable.is_empty());
    assert!(
        unstable
            .iter()
            .all(|[effort, catch]| *effort < 0.800_001 && catch.abs() < 1e-6)
    );

    let zoomed = figure(FISHERY, within(view, (0.399, 0.401)));
    let catches = column(&zoomed, "q·E·N", "value");
    assert_close(catches.into_iter().fold(0.0, f64::max), 20.0, 1e-8);
}

#[test]
fn the_mean_under_pulsed_harvests_is_exact() {
    // Over a year the mean rate per head, r(1 - N/K), makes up for the harvest.
    let model = "param h = 0.3\ninit N = 10\nN' = N*(1 - N/100)\nevery 1: N = N*(1 - h)";
    let figure = figure(
        model,
        within(plot(&["N"], "h", Evaluation::Mean), (0.1, 0.5)),
    );

    let means = column(&figure, "N", "value");
    assert!(means.len() > 100);
    for (share, mean) in column(&figure, "N", "h").into_iter().zip(means) {
        assert_close(mean, 100.0 * (1.0 + (1.0 - share).ln()), 1e-5);
    }
}

#[test]
fn the_mean_on_a_cycle_agrees_with_scipy() {
    let view = within(plot(&["N", "P"], "K", Evaluation::Mean), (3.0, 3.1));
    let figure = figure(PREDATOR, view);

    // DOP853 at a tolerance of 1e-12, over one period.
    assert_close(column(&figure, "N", "value")[0], 0.932_705_6, 1e-5);
    assert_close(column(&figure, "P", "value")[0], 1.148_496_89, 1e-5);
}

#[test]
fn an_orbit_without_bound_has_no_mean() {
    let model = "param r = 0.5 in 0..2\ninit x = 1\nnext x = r*x + 1";
    let figure = figure(model, plot(&["x"], "r", Evaluation::Mean));

    let rates = column(&figure, "x", "r");
    for (r, mean) in rates.into_iter().zip(column(&figure, "x", "value")) {
        if r < 0.95 {
            assert_close(mean, 1.0 / (1.0 - r), 1e-5);
        } else if r > 1.05 {
            assert!(mean.is_nan(), "{r}: {mean}");
        }
    }
    assert!(!figure.remarks.is_empty() || !figure.faults.is_empty());
}

#[test]
fn a_mistyped_expression_is_named_and_the_others_are_drawn() {
    let view = plot(&["E*", "N^2", "E*M"], "N", Evaluation::Start);
    assert!(views::suits(&view, &Model::parse(FISHERY).unwrap()));

    let figure = figure(FISHERY, view);
    assert!(says(&figure.faults, "`E*`") && says(&figure.faults, "unknown name `M`"));
    assert!(!layer(&figure, "N^2").is_empty());
}

#[test]
fn new_views_open_on_the_response_and_on_the_harvest() {
    let offered = |model: &str| {
        let scene = Scene::of_model("", model);
        views::offers(&scene, &scene.problem(&scene.system().unwrap()).unwrap())
    };
    let growth_and_catch = plot(&["r*N*(1 - N/K)", "q*E*N"], "N", Evaluation::Start);
    assert!(offered(FISHERY).contains(&growth_and_catch));
    assert!(offered(FISHERY).contains(&plot(&["q*E*N"], "E", Evaluation::Equilibria)));
    let bilinear = "init x = 1, y = 1\nx' = -x\ny' = x*y - y";
    assert!(offered(bilinear).contains(&plot(&["x*y - y"], "x", Evaluation::Start)));
    assert!(offered(PREDATOR).contains(&plot(&["f(N)"], "N", Evaluation::Start)));
}

#[test]
fn a_term_that_is_written_out_reads_back_the_same() {
    let model = Model::parse(PREDATOR).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let signs = ["+", "-", "*", "/", "^", "<", ">=", "!=", "and", "or"];
    for _ in 0..500 {
        let mut parts = ["N", "a", "2.5e-7", "pi", "eaten", "P(t - h)"]
            .map(String::from)
            .to_vec();
        for _ in 0..6 {
            let [a, b, c] = [(); 3].map(|()| &parts[random.usize(..parts.len())]);
            parts.push(match random.usize(..8) {
                0 => format!("(-{a})"),
                1 => format!("(not {a})"),
                2 => format!("(if {a} then {b} else {c})"),
                3 => format!("max(f({a}), {b})"),
                _ => format!("({a} {} {b})", signs[random.usize(..signs.len())]),
            });
        }
        let term = model.observable(&parts[parts.len() - 1]).unwrap();
        let text = model.written(&term);
        assert_eq!(model.observable(&text), Ok(term), "{text}");
    }
}
