//! Pages of made-up figures.

use super::*;
use crate::analyze::Scale;
use crate::figure::{Aspect, Dash, Ink, Label, Layer, Mark, Meaning, Pen, Raster, Shape, Symbol};
use crate::scene::{Annotation, LegendPlace};

const COLUMN: f32 = 321.0;

fn figure() -> Figure {
    let mut figure = Figure::new("Time series", Aspect::Wide);
    figure.labels = ["t".into(), Label::new("N", "adult flies over their mean")];
    figure
}

fn add(figure: &mut Figure, name: &str, pen: Pen, shape: Shape) {
    let known = figure.layers.iter().position(|layer| layer.name == name);
    let layer = Some(known.unwrap_or(figure.layers.len()));
    if known.is_none() {
        let name = name.to_owned();
        figure.layers.push(Layer {
            name,
            is_shown: true,
            pen,
            symbol: None,
            is_area: false,
        });
    }
    figure.marks.push(Mark {
        layer,
        pen,
        shape,
        is_subject: false,
    });
}

fn diagonal() -> Shape {
    Shape::Line(vec![[0.0, 0.0], [1.0, 1.0]])
}

fn series(index: usize) -> Pen {
    Pen::new(Ink::Series(index), 1.6)
}

fn printed(figures: Vec<Figure>, change: impl FnOnce(&mut Order)) -> Proof {
    let figures: Vec<Arc<Figure>> = figures.into_iter().map(Arc::new).collect();
    let mut order = Order {
        figures: &figures,
        arrangement: None,
        is_comparison: false,
        width: COLUMN,
        height: None,
        style: Style {
            text_size: 10.5,
            ..Style::PAPER
        },
        extras: Extras::default(),
        caption: "",
    };
    change(&mut order);
    order.proof()
}

fn texts(panel: &Drawing) -> Vec<&str> {
    let primitives = panel.inside.iter().chain(&panel.outside);
    primitives
        .filter_map(|primitive| Some(primitive.text()?.0))
        .collect()
}

#[test]
fn frames_line_up_whatever_their_labels_and_legends() {
    let mut figures = vec![figure(); 4];
    figures[1].scales[1] = Scale::linear((8.155_929, 8.155_93));
    figures[2]
        .remarks
        .push("A remark below one of them.".to_owned());
    for index in 0..9 {
        add(
            &mut figures[0],
            &format!("Layer {index}"),
            series(index),
            diagonal(),
        );
    }
    let proof = printed(figures, |order| order.width = 2.0 * COLUMN);

    assert_eq!(proof.flaws, []);
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| proof.panels[index].plot);
    let pairs = [
        [a.left, c.left],
        [a.right, c.right],
        [b.left, d.left],
        [b.right, d.right],
        [a.top, b.top],
        [a.bottom, b.bottom],
        [c.top, d.top],
        [c.bottom, d.bottom],
        [a.height(), c.height()],
        [a.width(), b.width()],
    ];
    for [one, other] in pairs {
        assert!((one - other).abs() < 0.01, "{pairs:?}");
    }
    for (panel, letter) in proof.panels.iter().zip(["(a)", "(b)", "(c)", "(d)"]) {
        assert!(texts(panel).contains(&letter));
    }
}

#[test]
fn stacked_panels_share_an_axis_only_if_it_is_the_same() {
    let names_time = |figures| texts(&printed(figures, |_| {}).panels[0]).contains(&"t");
    let mut figures = vec![figure(); 2];
    assert!(!names_time(figures.clone()));
    figures[1].scales[0].high = 2.0;
    assert!(names_time(figures));
}

#[test]
fn a_legend_explains_dashes_and_symbols_at_every_place() {
    use LegendPlace::*;
    let mut figure = figure();
    for is_stable in [false, true] {
        add(
            &mut figure,
            "Cycles",
            series(0).stable(is_stable),
            diagonal(),
        );
    }
    let saddle = Shape::Dots(vec![[0.5; 2]], Symbol::Crossed);
    add(
        &mut figure,
        "Equilibria",
        TEXT.means(Meaning::Saddle),
        saddle,
    );
    add(
        &mut figure,
        "Far away",
        series(1),
        Shape::Line(vec![[5.0; 2], [6.0; 2]]),
    );

    for place in [
        Above,
        Below,
        Right,
        TopLeft,
        TopRight,
        BottomLeft,
        BottomRight,
    ] {
        figure.legend = place;
        let proof = printed(vec![figure.clone()], |_| {});
        let panel = &proof.panels[0];
        let written = texts(panel).join(" ");
        assert_eq!(proof.flaws, [], "{place:?}");
        assert!(
            written.ends_with("Cycles: stable unstable Equilibria (saddle)"),
            "{written}"
        );

        let (entry, _) = panel.legend[0];
        let is_in_place = match place {
            Above => entry.bottom <= panel.plot.top,
            Below => entry.top >= panel.plot.bottom,
            Right => entry.left >= panel.plot.right,
            TopLeft | TopRight | BottomLeft | BottomRight | Hidden => panel.plot.encloses(&entry),
        };
        assert!(is_in_place, "{place:?}");
    }
    figure.legend = Hidden;
    assert!(printed(vec![figure], |_| {}).panels[0].legend.is_empty());
}

#[test]
fn what_serves_the_mouse_is_printed_only_on_request() {
    let mut figure = figure();
    figure.hints.push("Drag it.".to_owned());
    let pen = TEXT.means(Meaning::Control);
    figure.marks.push(Mark {
        layer: None,
        pen,
        shape: Shape::Rule(0, 0.5),
        is_subject: false,
    });

    for is_asked in [false, true] {
        let proof = printed(vec![figure.clone()], |order| {
            order.extras.cursors = is_asked;
            order.extras.titles = is_asked;
        });
        let panel = &proof.panels[0];
        assert_eq!(panel.inside.len(), usize::from(is_asked));
        for text in ["Drag it.", "Time series"] {
            assert_eq!(texts(panel).contains(&text), is_asked);
        }
    }
}

#[test]
fn long_texts_and_crowded_labels_are_all_written_and_apart() {
    let long = |word: &str| format!("{word} ").repeat(24) + "end";
    let mut figure = figure();
    figure.title = long("title");
    figure.is_title_generic = false;
    figure.labels[0].chosen = long("axis");
    figure.remarks.push(long("remark"));
    let text = "noted here".to_owned();
    figure.annotations.push(Annotation {
        text,
        at: [1.0; 2],
        ..Annotation::default()
    });
    add(&mut figure, &long("layer"), series(0), diagonal());
    for index in 0..6 {
        let label = Shape::Label(
            [0.5 + 0.001 * f64::from(index), 0.5],
            format!("point {index}"),
        );
        figure.marks.push(Mark {
            layer: None,
            pen: TEXT,
            shape: label,
            is_subject: false,
        });
    }
    let proof = printed(vec![figure], |_| {});

    assert_eq!(proof.flaws, []);
    let written = texts(&proof.panels[0]).join(" ");
    for word in ["title", "axis", "remark", "layer"] {
        assert!(written.contains(&long(word)), "{word}");
    }
    assert_eq!(written.matches("point").count(), 6);
    assert!(written.contains("noted here"));
}

#[test]
fn a_page_that_is_too_small_says_so_and_any_page_is_finite() {
    let low = printed(vec![figure(); 3], |order| order.height = Some(120.0));
    assert!(low.flaws.contains(&Flaw::SmallFrame));

    let mut figure = figure();
    for at in [[0.5; 2], [0.52; 2]] {
        let text = "in the same place".to_owned();
        figure.annotations.push(Annotation {
            text,
            at,
            ..Annotation::default()
        });
    }
    assert!(matches!(
        printed(vec![figure.clone()], |_| {}).flaws[..],
        [Flaw::Overlap(..)]
    ));

    let mut random = fastrand::Rng::with_seed(1);
    for count in 0..30 {
        let proof = printed(vec![figure.clone(); count % 10], |order| {
            order.width = 100.0 + 500.0 * random.f32();
            order.height = random.bool().then(|| 100.0 + 500.0 * random.f32());
            order.style.text_size = 5.0 + 60.0 * random.f32();
        });
        assert!(proof.size[1].is_finite());
        for panel in proof.panels {
            assert!((panel.plot.width() + panel.plot.height()).is_finite());
        }
    }
}

#[test]
fn in_grey_all_lines_differ_and_only_the_unstable_one_is_dashed() {
    let mut figure = figure();
    for index in 0..7 {
        add(&mut figure, &format!("x{index}"), series(index), diagonal());
    }
    add(
        &mut figure,
        "Fold",
        series(7).dash(Dash::Dashed),
        diagonal(),
    );
    add(
        &mut figure,
        "Cycles",
        Pen::new(Ink::Cycle, 1.6).stable(false),
        diagonal(),
    );
    assert!(grey::restyle(&mut figure, true, Style::PAPER));

    let pens: Vec<Pen> = figure.marks.iter().map(|mark| mark.pen).collect();
    for (index, pen) in pens.iter().enumerate() {
        let [red, green, blue, _] = Style::PAPER.colour(*pen);
        assert!(red == green && green == blue);
        assert_eq!(
            pen.dash == Dash::Dashed,
            pen.meaning == Meaning::Stable(false)
        );
        let is_alike = |other: &Pen| (other.ink, other.dash) == (pen.ink, pen.dash);
        assert!(!pens[..index].iter().any(is_alike), "{pen:?}");
    }
}

#[test]
fn in_grey_each_region_of_an_image_has_the_pattern_of_its_entry() {
    let mut figure = figure();
    let pixels = (0..4).map(|index| (Ink::Series(index), 75)).collect();
    let raster = Arc::new(Raster {
        scales: figure.scales,
        size: [4, 1],
        pixels,
    });
    figure.marks.push(Mark {
        layer: None,
        pen: TEXT,
        shape: Shape::Image(raster),
        is_subject: false,
    });
    for index in 0..4 {
        let name = format!("Regime {index}");
        figure.layers.push(Layer {
            name,
            is_shown: true,
            pen: series(index),
            symbol: None,
            is_area: true,
        });
    }

    let proof = printed(vec![figure.clone()], |order| order.style.is_grey = true);
    let panel = &proof.panels[0];
    let mut slopes = [0.0; 4];
    for primitive in &panel.inside {
        if let Primitive::Line { points, .. } = primitive {
            let x = (points[0][0] + points[1][0]) / 2.0;
            let quarter = 4.0 * (x - panel.plot.left) / panel.plot.width();
            slopes[(quarter as usize).min(3)] += points[0][1] - points[1][1];
        }
    }
    assert!(
        slopes[..2] == [0.0; 2] && slopes[2] > 0.0 && slopes[3] < 0.0,
        "{slopes:?}"
    );

    grey::restyle(&mut figure, false, Style::PAPER);
    let Shape::Image(raster) = &figure.marks[0].shape else {
        panic!("no image")
    };
    for (layer, (ink, _)) in figure.layers.iter().zip(&raster.pixels) {
        assert_eq!(layer.pen.ink, *ink);
    }
}

#[test]
fn like_panels_in_a_row_have_one_legend_and_one_grey_for_a_layer() {
    let mut figures = vec![
        Figure {
            aspect: Aspect::Any,
            ..figure()
        };
        2
    ];
    add(&mut figures[0], "Prey", series(0), diagonal());
    for figure in &mut figures {
        add(figure, "Predators", series(1), diagonal());
    }
    let proof = printed(figures, |order| {
        order.width = 2.0 * COLUMN;
        order.style.is_grey = true;
    });

    assert_eq!(proof.flaws, []);
    let written: Vec<&str> = proof.panels.iter().flat_map(texts).collect();
    assert_eq!(written.join(" ").matches("Predators").count(), 1);
    let colours = [0, 1].map(|index| match proof.panels[index].inside.last() {
        Some(Primitive::Line { colour, .. }) => *colour,
        _ => panic!("no line"),
    });
    assert_eq!(colours[0], colours[1]);
}

#[test]
fn a_legend_that_is_too_tall_for_its_corner_gets_room_above() {
    for count in 5..14 {
        let mut crowded = figure();
        crowded.legend = LegendPlace::TopRight;
        crowded.labels[1].chosen = "Lynx in a hundred square kilometres".to_owned();
        for index in 0..count {
            add(
                &mut crowded,
                &format!("A long name {index}"),
                series(index),
                diagonal(),
            );
        }
        let proof = printed(vec![crowded, figure()], |_| {});
        assert_eq!(proof.flaws, [], "{count} layers");
    }
}
