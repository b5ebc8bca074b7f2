//! Tables are rectangular, their names are unique, and what is missing or has failed shows.

use std::collections::HashSet;

use super::Csv;
use crate::analyze::sweep::Measure;
use crate::figure::Figure;
use crate::figure::numbers::NoTable;
use crate::picture::tests::support::{picture, scene_with};
use crate::scene::comparison::Comparison;
use crate::scene::table::{Conventions, Table};
use crate::scene::{Data, Guide, Plot, Scene, View};
use crate::views;

const MAP: &str = "param r = 3.2 in 2.5..3.9\ninit x = 0.2 in 0..1\nnext x = r*x*(1 - x)";
/// Between them they are offered every kind of view that the menu has.
const MODELS: [&str; 7] = [
    "init x = 1, v = 0\nx' = v\nv' = cos(2*t) - x - v\nhorizon 10",
    "param a = 0.5 in 0.9..1.1, eps = 0.1 in 0.08..0.12\ninit x = 1 in -3..3, y = 0 in -2..2\nfast x
x' = (y - x^3/3 + x)/eps\ny' = a - x\nhorizon 10",
    MAP,
    "param r = 1 in 0.5..2\ninit N = 0.1 in 0..2\nN' = r*N*(1 - N)\nhorizon 10",
    "init N = 0.5 in 0..4\nN' = 2*N*(1 - N(t - 1))\nhorizon 20",
    "init x = 1, y = 1, z = 0\nx' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - 5.7)\nhorizon 50",
    "init S = 5 in 0..20\nstart N = 4*S\nN' = -0.1*N^2\nuntil t >= 1\nnext S = N\nhorizon 10",
];

pub(super) fn assert_tidy(figure: &Figure) {
    let title = &figure.title;
    let csv = Csv::read(&figure.table().unwrap().to_csv());
    let names: HashSet<&String> = csv.header.iter().collect();
    assert_eq!(names.len(), csv.header.len(), "{title}");
    for name in names {
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        assert!(is_word && name.starts_with(char::is_alphabetic), "{name}");
    }

    for row in &csv.rows {
        let is_reading = |(name, cell): (&String, &String)| {
            name != "curve" && cell.parse::<f64>().is_ok_and(f64::is_finite)
        };
        assert!(row.0.iter().any(is_reading), "{title}: {row:?}");
        assert!(row.0.values().all(|cell| !cell.is_empty() && cell != "NaN"));
        assert_ne!(row.text("layer"), "NA", "{title}");
    }
    for name in &csv.header {
        let cells = csv.rows.iter().map(|row| row.text(name));
        let present = cells.filter(|&cell| cell != "NA");
        let types: HashSet<bool> = present.map(|cell| cell.parse::<f64>().is_ok()).collect();
        assert!(types.len() < 2, "{title}: {name} mixes numbers and text");
    }
}

#[test]
fn every_kind_of_view_gives_a_tidy_table() {
    let mut tabulated = HashSet::new();
    let mut offered = HashSet::new();
    for model in MODELS {
        let mut scene = Scene::of_model("", model);
        let problem = scene.problem(&scene.system().unwrap()).unwrap();
        let is_map = model == MAP;
        let done = tabulated.clone();
        for view in views::offers(&scene, &problem) {
            // The map is cheap enough for all kinds. The other models only add those that it lacks.
            let is_costly = matches!(view.plot, Plot::Sweep { .. } | Plot::Parameters { .. });
            let name = views::name(&view);
            if !is_map && (is_costly || done.contains(name)) {
                continue;
            }
            offered.insert(name);
            scene.views = vec![view];
            let figure = picture(&scene).figures.remove(0);
            if figure.table().is_ok() {
                assert_tidy(&figure);
                tabulated.insert(name);
            }
        }
    }
    assert_eq!(tabulated, offered);
    assert!(tabulated.len() >= 17, "{tabulated:?}");
}

#[test]
fn a_models_names_keep_their_columns_and_the_tables_own_words_yield() {
    let model = "param branch = 0.5 in -1..1\ninit period = 1 in -2..2, period_min = 0 in -2..2
let square = period^2 + period_min^2
period' = period*(branch - square) - period_min
period_min' = period_min*(branch - square) + period";
    let csv = Csv::of(model, Plot::branches("branch"));

    for row in csv.with("kind", "cycle") {
        row.assert_near("branch_", 2.0, 0.0);
        row.assert_near("period_", std::f64::consts::TAU, 1e-6);
        row.assert_near("period_min_", -row.number("branch").sqrt(), 1e-4);
        assert_eq!([row.text("period"), row.text("period_min")], ["NA"; 2]);
    }
}

#[test]
fn the_step_of_a_map_is_not_mixed_up_with_a_variable_called_n() {
    let model = "init n = 0.5 in 0..2, m = 0.5 in 0..2\nnext n = 0.5 + n/2, m = 0.5 + m/2";
    for plot in [Plot::Time, Plot::phase(), Plot::Cobweb { iterate: 1 }] {
        let csv = Csv::of(model, plot);
        csv.with("n_", "1")[0].assert_near("n", 0.75, 0.0);
    }
}

#[test]
fn names_are_spelt_as_declared_unless_r_would_change_them() {
    let header = |name: &str| {
        let model = format!("init {name} = 1 in 0..2\n{name}' = 1 - {name}");
        Csv::of(&model, Plot::Line).header[2..4].join(" ")
    };
    assert_eq!(header("alpha1"), "alpha1 alpha1_rate");
    assert_eq!(header("α₁"), "α1 α1_rate");
    assert_eq!(header("NA"), "NA_ NA_rate");
    assert_eq!(header("function"), "function_ function_rate");
}

#[test]
fn users_text_is_no_formula_and_no_missing_value() {
    let mut view = View::from(Plot::Line);
    for label in ["=cmd()", "NA", "a, \"b\""] {
        view.guides.push(Guide::Curve(label.into(), "x".into()));
    }
    let csv = Csv::of("init x = 1 in 0..2\nx' = 1 - x", view);
    for cell in ["'=cmd()", "'NA", "\"a, \"\"b\"\"\""] {
        for row in csv.with("layer", cell) {
            assert_eq!(row.text("x"), row.text("x_rate"));
        }
    }
}

#[test]
fn a_hidden_layer_has_no_rows() {
    let model = "param a = 0 in -1..1\ninit x = 1 in -2..2, y = 0 in -2..2
x' = x*(a - x^2 - y^2) - y\ny' = y*(a - x^2 - y^2) + x";
    for name in ["Cycles", "Cycles, high and low"] {
        let mut view = View::from(Plot::branches("a"));
        view.layers.insert(name.to_owned(), false);
        let csv = Csv::of(model, view);
        assert!(csv.rows.iter().all(|row| row.text("kind") != "cycle"));
        csv.with("kind", "hopf");
    }
}

#[test]
fn a_curve_is_not_thinned_for_the_screen() {
    let mut scene = scene_with("init x = 0.2\nnext x = 3.9*x*(1 - x)", Plot::Time);
    scene.horizon = Some(20_000.0);
    let csv = Csv::of_scene(&scene);

    assert_eq!(csv.rows.len(), 20_001);
    for pair in csv.rows.windows(2) {
        let x = pair[0].number("x");
        pair[1].assert_near("x", 3.9 * x * (1.0 - x), 1e-15);
    }
}

#[test]
fn field_data_are_whole_and_share_the_columns_of_the_orbit() {
    let mut scene = scene_with("init x = 1\nnext x = x/2", Plot::Time);
    let rows: String = (0..9000)
        .map(|step| format!("{step},{}\n", step % 2))
        .collect();
    let (table, _) =
        Table::read(format!("n,x\n{rows}").as_bytes(), Conventions::default()).unwrap();
    scene.data = Some(Data::new("counts", table, &scene.system().unwrap().model));
    let csv = Csv::of_scene(&scene);

    assert_eq!(csv.header, ["layer", "curve", "n", "x"]);
    let data = csv.with("layer", "x data");
    assert_eq!(data.len(), 9000);
    data[8999].assert_near("n", 8999.0, 0.0);
    data[8999].assert_near("x", 1.0, 0.0);
}

#[test]
fn compared_snapshots_share_a_table() {
    let level = |value: f64| {
        let mut scene = scene_with(
            "param mu = 1\ninit eta = mu\neta' = mu - eta\nhorizon 1",
            Plot::Time,
        );
        scene.title = format!("At {value}");
        scene.set("μ", value);
        scene
    };
    let mut scene = level(2.0);
    scene.comparison = Some(Comparison {
        name: scene.title.clone(),
        others: vec![level(3.0)],
        ..Comparison::default()
    });
    let csv = Csv::of_scene(&scene);

    assert_eq!(csv.header, ["snapshot", "layer", "curve", "t", "eta"]);
    for value in [2.0, 3.0] {
        for row in csv.with("snapshot", &format!("At {value}")) {
            row.assert_near("eta", value, 1e-9);
            row.assert_near("curve", value - 1.0, 0.0);
        }
    }
}

#[test]
fn a_failed_computation_does_not_pass_for_a_whole_one() {
    let csv = Csv::of("init x = 1\nx' = x^2\nhorizon 2", Plot::Time);
    let says_so = |row: &super::Row| row.text("incomplete").contains("the solution stops");
    assert!(csv.rows.iter().all(says_so));

    let whole = Csv::of("init x = 1\nx' = x^2\nhorizon 0.5", Plot::Time);
    assert!(!whole.header.contains(&"incomplete".to_owned()));
}

#[test]
fn a_sweep_has_a_row_for_each_run_that_gave_nothing() {
    let plot = Plot::Sweep {
        param: "r".to_owned(),
        measure: Measure::Amplitude,
        until: None,
    };
    let csv = Csv::of(
        "param r = 2 in 2..5\ninit x = 0.3\nnext x = r*x*(1 - x)",
        plot,
    );
    assert_eq!(csv.rows.len(), 500);
    for row in csv.with("outcome", "unbounded") {
        assert!(row.number("r") > 4.0 && row.text("x_amplitude") == "NA");
    }
}

#[test]
fn there_is_no_table_of_unfinished_work_or_of_nothing() {
    let model = "init x = 1\nx' = 1 - x";
    let figure_of = |plot: Plot| picture(&scene_with(model, plot)).figures.remove(0);

    let mut unfinished = Figure::clone(&figure_of(Plot::Time));
    unfinished.progress = Some(0.5);
    assert!(matches!(unfinished.table(), Err(NoTable::Unfinished)));

    let unsuitable = figure_of(Plot::Cobweb { iterate: 1 }).table();
    assert!(matches!(unsuitable, Err(NoTable::Failed(_))));

    let at_rest = figure_of(Plot::Spectrum).table().err().unwrap();
    assert!(at_rest.to_string().contains("at rest"));
}
