//! Equilibria as symbols that show their stability and explain themselves on hover.

use crate::analyze::Point;
use crate::analyze::equilibria::Equilibrium;
use crate::figure::{Ink, Pen, Shape, Symbol, words};
use crate::format::capitalized;
use crate::language::{Model, Time};
use crate::views::sheet::Sheet;

const MOST_ROOTS_NAMED: usize = 3;

/// The name of the equilibria's layer.
pub fn layer(model: &Model) -> &'static str {
    match model.time() {
        Time::Continuous => "Equilibria",
        Time::Discrete => "Fixed points",
    }
}

pub fn symbol(equilibrium: &Equilibrium) -> Symbol {
    if !equilibrium.is_stable && equilibrium.is_saddle() {
        Symbol::Crossed
    } else {
        Symbol::stable(equilibrium.is_stable)
    }
}

pub fn draw(sheet: &mut Sheet, equilibrium: &Equilibrium, point: Point) {
    let text = description(sheet.model(), equilibrium);
    draw_spot(sheet, symbol(equilibrium), point, text);
}

/// A spot in the equilibria's layer.
pub fn draw_spot(sheet: &mut Sheet, symbol: Symbol, point: Point, text: String) {
    let layer = layer(sheet.model());
    // An empty mark first, so that the legend shows a disc whatever the first symbol is.
    let swatch = Shape::Dots(Vec::new(), Symbol::Disc);
    sheet.draw(layer, Pen::new(Ink::Text, 4.0), swatch);
    sheet.spot(layer, Pen::new(Ink::Text, 5.2), symbol, point, text);
}

fn description(model: &Model, equilibrium: &Equilibrium) -> String {
    let leading: Vec<String> = equilibrium
        .roots
        .iter()
        .filter(|root| root.im >= 0.0)
        .take(MOST_ROOTS_NAMED)
        .map(|&root| words::root(root))
        .collect();
    format!(
        "{} at {}\n{}: {}",
        capitalized(equilibrium.kind.name()),
        words::state(model, &equilibrium.state, 7),
        name_of_roots(model),
        leading.join(", ")
    )
}

fn name_of_roots(model: &Model) -> &'static str {
    let abilities = model.abilities();
    match abilities.time {
        Time::Discrete => "Multipliers",
        Time::Continuous if abilities.has_memory => "Rightmost roots",
        Time::Continuous => "Eigenvalues",
    }
}
