//! Equilibria as symbols that show their stability and explain themselves on hover.

use crate::analyze::Point;
use crate::analyze::equilibria::{Equilibrium, EquilibriumKind};
use crate::figure::{Ink, Meaning, Pen, Symbol, words};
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
    sheet.note_equilibrium(equilibrium, point);
    let symbol = symbol(equilibrium);
    if equilibrium.kind == EquilibriumKind::Centre {
        draw_meaning(sheet, symbol, Meaning::Term("neutral"), point, text);
    } else {
        draw_spot(sheet, symbol, point, text);
    }
}

/// A spot in the equilibria's layer.
pub fn draw_spot(sheet: &mut Sheet, symbol: Symbol, point: Point, text: String) {
    let meaning = if symbol == Symbol::Crossed {
        Meaning::Saddle
    } else {
        Meaning::Stable(symbol == Symbol::Disc)
    };
    draw_meaning(sheet, symbol, meaning, point, text);
}

fn draw_meaning(sheet: &mut Sheet, symbol: Symbol, meaning: Meaning, point: Point, text: String) {
    let layer = layer(sheet.model());
    let pen = Pen::new(Ink::Text, 5.2).means(meaning);
    sheet.spot(layer, pen, symbol, point, text);
}

fn description(model: &Model, equilibrium: &Equilibrium) -> String {
    let leading: Vec<String> = equilibrium
        .roots
        .iter()
        .filter(|root| root.im >= 0.0)
        .take(MOST_ROOTS_NAMED)
        .map(|&root| words::root(root))
        .collect();
    // The linear terms cannot tell these two apart.
    let kind = if equilibrium.kind == EquilibriumKind::Centre {
        "centre or weak focus"
    } else {
        equilibrium.kind.name()
    };
    format!(
        "{} at {}\n{}: {}",
        capitalized(kind),
        words::state(model, &equilibrium.state, 7),
        words::roots_of(model),
        leading.join(", ")
    )
}
