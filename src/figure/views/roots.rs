//! The eigenvalues, characteristic roots or multipliers of the equilibria, in the complex plane.

use std::f64::consts::TAU;

use super::sheet::complex;
use super::{Drawn, Sheet};
use crate::analyze::{Scale, range_of};
use crate::figure::marks::{Ink, Pen, Shape, Symbol};
use crate::figure::status::of_state;

const MOST_EQUILIBRIA: usize = 6;

pub fn draw(sheet: &mut Sheet) -> Drawn {
    let model = sheet.context.model();
    sheet.figure.labels = ["real part".to_owned(), "imaginary part".to_owned()];
    let shade = Pen::new(Ink::Series(2), 1.0).faded(0.1);
    if model.is_discrete() {
        let circle = (0..=96)
            .map(|step| (TAU * f64::from(step) / 96.0).sin_cos().into())
            .collect();
        sheet.draw(
            "Stable inside",
            Pen::new(Ink::Series(2), 1.3),
            Shape::Line(circle),
        );
    } else if sheet.offers_area("Stable side", true, shade.faded(2.5)) {
        sheet.draw(
            "Stable side",
            shade,
            Shape::Region([f64::NEG_INFINITY; 2], [0.0, f64::INFINITY]),
        );
    }
    (0..2).for_each(|axis| _ = sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(axis, 0.0)));
    let found = sheet
        .receive(sheet.context.equilibria(&[]))
        .unwrap_or_default();
    let (mut reach, has_living) = (
        [0.0f64; 2],
        found.points.iter().any(|point| !point.state.contains(&0.0)),
    );
    for (index, point) in found.points.iter().rev().take(MOST_EQUILIBRIA).enumerate() {
        let (name, pen) = (
            format!("at {}", of_state(model, &point.state, 3)),
            Pen::new(Ink::Series(index), 4.2),
        );
        // The name holds a value that moves with the sliders, so those on an axis start hidden by rule.
        let is_shown = sheet.offers(&name, !has_living || !point.state.contains(&0.0), pen);
        sheet
            .figure
            .layers
            .last_mut()
            .into_iter()
            .for_each(|layer| layer.symbol = Some(Symbol::Disc));
        for (rank, &root) in point.roots.iter().enumerate().filter(|_| is_shown) {
            let grows = if model.is_discrete() {
                root.norm_sqr() > 1.0
            } else {
                root.re > 0.0
            };
            sheet.spot(
                &name,
                pen,
                if grows { Symbol::Ring } else { Symbol::Disc },
                [root.re, root.im],
                format!("{}, {name}", complex(root)),
            );
            if rank < 10 {
                reach = [reach[0].max(root.re.abs()), reach[1].max(root.im.abs())];
            }
        }
    }
    let least = if model.is_discrete() {
        1.0
    } else {
        0.05 * range_of(reach).1.max(1e-12)
    };
    let [x, y] = reach.map(|reach| crate::analyze::extent::round_up(1.15 * reach.max(least)));
    sheet.axis(0, Scale::linear((-x, x)));
    sheet.axis(1, Scale::linear((-y, y)));
    Ok(())
}
