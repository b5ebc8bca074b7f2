//! The eigenvalues, characteristic roots or multipliers of the equilibria, in the complex plane.

use std::f64::consts::TAU;

use crate::analyze::equilibria::Equilibrium;
use crate::analyze::{Scale, extent, range_of};
use crate::compute;
use crate::figure::numbers::Rows;
use crate::figure::{Ink, Label, Pen, Shape, Symbol, words};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Complex;
use crate::views::error::Drawn;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::tables;
use crate::views::settings;
use crate::views::sheet::Sheet;

const MOST_EQUILIBRIA: usize = 6;
/// The axes hold this many roots of each equilibrium. With lags there is no end to them.
const ROOTS_IN_SIGHT: usize = 10;
/// Enough for a zoom on a multiplier that crosses it.
const CIRCLE_SEGMENTS: u32 = 720;
/// For a flow, neither axis is shorter than this share of the other.
const LEAST_ASPECT: f64 = 0.05;
/// Gives the axes a length when all roots are zero.
const LEAST_REACH: f64 = 1e-12;
const HEADROOM: f64 = 1.15;

impl ViewKind for settings::Roots {
    fn name(&self) -> &'static str {
        "Stability in the complex plane"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Roots]
    }

    fn suits(&self, model: &Model) -> bool {
        model.abilities().has_equilibria
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        sheet.figure.labels = [
            Label::new("Re", "real part"),
            Label::new("Im", "imaginary part"),
        ];
        draw_stable_region(sheet);
        for axis in 0..2 {
            sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(axis, 0.0));
        }

        let mut reach = [0.0; 2];
        if let Some(found) = sheet.receive(compute::equilibria(sheet.context)) {
            reach = draw_equilibria(sheet, &found.points);
        }
        fit_axes(sheet, reach);
        Ok(())
    }
}

fn draw_stable_region(sheet: &mut Sheet) {
    match sheet.model().time() {
        Time::Continuous => {
            let shade = Pen::new(Ink::Series(2), 1.0).faded(0.1);
            let left_half = Shape::Region([f64::NEG_INFINITY; 2], [0.0, f64::INFINITY]);
            sheet.offers_area("Stable side", true, shade.faded(2.5));
            sheet.draw("Stable side", shade, left_half);
        }
        Time::Discrete => {
            let circle = (0..=CIRCLE_SEGMENTS)
                .map(|step| TAU * f64::from(step) / f64::from(CIRCLE_SEGMENTS))
                .map(|angle| angle.sin_cos().into())
                .collect();
            let pen = Pen::new(Ink::Series(2), 1.3);
            sheet.draw("Stable inside", pen, Shape::Line(circle));
            sheet.figure.tabulate(&["Stable inside"], Vec::new);
            sheet.figure.has_equal_units = true;
        }
    }
}

/// Returns how far the leading roots that are shown reach along each axis.
fn draw_equilibria(sheet: &mut Sheet, points: &[Equilibrium]) -> [f64; 2] {
    let model = sheet.model();
    let is_interior = |point: &Equilibrium| !point.state.contains(&0.0);
    let has_interior = points.iter().any(is_interior);
    let mut reach = [0.0f64; 2];

    for (index, point) in points.iter().rev().take(MOST_EQUILIBRIA).enumerate() {
        let name = format!("at {}", words::state(model, &point.state, 3));
        let pen = Pen::new(Ink::Series(index), 4.2);
        // The name holds a value that moves with the sliders, so those on an axis start hidden by
        // rule.
        let by_default = is_interior(point) || !has_interior;
        if !sheet.offers_dots(&name, by_default, pen, Symbol::Disc) {
            continue;
        }

        for &root in &point.roots {
            let decays = !grows(model.time(), root);
            let text = format!("{}, {name}", words::root(root));
            let place = [root.re, root.im];
            sheet.spot(
                &name,
                pen.stable(decays),
                Symbol::stable(decays),
                place,
                text,
            );
        }
        tabulate(sheet, name, point.clone());
        for root in point.roots.iter().take(ROOTS_IN_SIGHT) {
            reach = [reach[0].max(root.re.abs()), reach[1].max(root.im.abs())];
        }
    }
    reach
}

/// Each root with the state of its equilibrium.
fn tabulate(sheet: &mut Sheet, layer: String, point: Equilibrium) {
    let model = sheet.problem().system.model.clone();
    sheet.figure.tabulate(&[&layer.clone()], move || {
        let roots = || point.roots.iter();
        let stabilities = roots().map(|&root| words::stability(!grows(model.time(), root)));
        let rows = Rows::points(&layer)
            .each("real", roots().map(|root| root.re))
            .each("imaginary", roots().map(|root| root.im))
            .each("stability", stabilities);
        vec![tables::with_state(rows, &model, &point.state)]
    });
}

fn grows(time: Time, root: Complex) -> bool {
    match time {
        Time::Continuous => root.re > 0.0,
        Time::Discrete => root.norm_sqr() > 1.0,
    }
}

/// To round numbers, so that the axes hold still during a drag.
fn fit_axes(sheet: &mut Sheet, reach: [f64; 2]) {
    let (_, farthest) = range_of(reach);
    let least = match sheet.model().time() {
        Time::Continuous => LEAST_ASPECT * farthest.max(LEAST_REACH),
        Time::Discrete => 1.0,
    };
    for (axis, reach) in reach.into_iter().enumerate() {
        let end = extent::round_up(HEADROOM * reach.max(least));
        sheet.axis(axis, Scale::linear((-end, end)));
    }
}
