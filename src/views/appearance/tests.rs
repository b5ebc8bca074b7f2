use super::*;
use crate::figure::{Aspect, Dash, Ink, Layer, Mark, Pen, Shape, Symbol};
use crate::scene::appearance::{Colour, PenChoice};

const PEN: Pen = Pen::new(Ink::Series(0), 2.0);

/// The pens of a layer's marks after a choice.
fn restyled<const N: usize>(marks: [(Pen, Shape); N], choice: PenChoice) -> [Pen; N] {
    let mut figure = Figure::new("", Aspect::Any);
    figure.layers.push(Layer {
        name: "Branch".to_owned(),
        is_shown: true,
        pen: marks[0].0,
        symbol: None,
        is_area: false,
    });
    figure.marks.extend(marks.map(|(pen, shape)| Mark {
        layer: Some(0),
        pen,
        shape,
        is_subject: true,
    }));
    let mut appearance = Appearance::default();
    appearance.set_pen("Branch", choice);
    apply(&appearance, &mut figure);
    std::array::from_fn(|index| figure.marks[index].pen)
}

#[test]
fn no_dash_makes_unstable_look_stable() {
    for dash in [Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DotDashed] {
        let choice = PenChoice {
            dash: Some(dash),
            ..PenChoice::default()
        };
        let line = |is_stable| (PEN.stable(is_stable), Shape::Line(Vec::new()));
        let [stable, unstable] = restyled([line(true), line(false)], choice);
        assert_eq!(stable.dash, dash);
        assert!(unstable.dash != dash && unstable.dash != Dash::Solid);
        assert_eq!(
            restyled([line(false), line(true)], choice),
            [unstable, stable]
        );
        assert_eq!(restyled([line(false)], choice), [unstable]);
    }
}

#[test]
fn dots_stand_out_from_a_line_of_any_width() {
    for width in [0.1, 1.0, 12.0] {
        let choice = PenChoice {
            width: Some(width),
            colour: Some(Colour::Rgb(1, 2, 3)),
            dash: Some(Dash::Dotted),
        };
        let marks = [
            (PEN, Shape::Line(Vec::new())),
            (PEN.width(2.3), Shape::Dots(Vec::new(), Symbol::Disc)),
            (PEN.width(2.6), Shape::Dots(Vec::new(), Symbol::Ring)),
        ];
        let [line, disc, ring] = restyled(marks, choice);
        assert_eq!(line.width, width);
        assert!(2.0 * disc.width > width + 2.0 && ring.width > 2.0);
        assert_eq!((disc.ink, disc.dash), (Ink::Chosen([1, 2, 3]), Dash::Solid));
    }
}

#[test]
fn what_was_written_for_other_axes_is_set_aside() {
    // What the axis showed, what it shows, and whether the label and the annotation stay.
    for (earlier, shown, expected) in [
        ("b", "b", (true, true)),
        ("b", "s", (false, false)),
        ("", "s", (true, true)),
        ("b, s", "b, s, total", (true, true)),
        ("b", "b, s", (false, true)),
        ("N(t − lag)", "N(t − 1.25)", (true, true)),
        ("max(a, b)", "max(a, b), c", (false, true)),
        ("max(a, b)", "min(c, b)", (false, false)),
    ] {
        let mut appearance = Appearance::default();
        appearance.set_label(1, "Density", earlier);
        appearance.annotations.push(Annotation {
            text: "peak".to_owned(),
            axes: ["t".to_owned(), earlier.to_owned()],
            ..Annotation::default()
        });
        let mut figure = Figure::new("", Aspect::Any);
        figure.labels = ["t".into(), shown.into()];
        apply(&appearance, &mut figure);
        let has_label = figure.labels[1].to_string() == "Density";
        assert_eq!(
            (has_label, figure.annotations.len() == 1),
            expected,
            "{shown}"
        );
    }
}
