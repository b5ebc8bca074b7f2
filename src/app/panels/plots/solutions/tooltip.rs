//! What the hovered solution is, beside the pointer. Unlike egui's tooltips it comes at once, stays
//! while the pointer moves, and keeps off the plots that show the solution.

use egui::{Align2, Area, Id, Order, Pos2, Rect, RichText, Ui, Vec2, vec2};

use super::insets;
use super::pick::Pick;
use crate::app::panels::plots::Card;
use crate::app::widgets::{self, theme};
use crate::figure::{Motion, Solution, words};
use crate::format::{capitalized, typeset};
use crate::language::Model;

const WIDTH: f32 = 290.0;
/// Its side is chosen for this size whatever it holds, so that it does not jump about.
const USUAL_SIZE: Vec2 = vec2(WIDTH + 14.0, 215.0);
/// From the pointer, along each axis.
const OFFSET: f32 = 16.0;
/// To reach beyond the window is this much worse than to cover a plot.
const COST_OF_OVERHANG: f32 = 10.0;
const MOST_ROOTS_NAMED: usize = 3;

/// `portraits` are the frames to keep off.
pub fn show(ui: &Ui, card: &Card, pick: &Pick, pointer: Pos2, portraits: &[Rect]) {
    let model = card.state.document.problem().model();
    let (pivot, corner) = place(pointer, ui.ctx().content_rect(), portraits);
    let area = Area::new(Id::unique("hovered solution"))
        .order(Order::Tooltip)
        .interactable(false)
        .fade_in(false)
        .pivot(pivot)
        .fixed_pos(corner);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 3.0;
            contents(ui, model, pick);
        });
    });
}

/// The corner that lies at the pointer, and where.
fn place(pointer: Pos2, window: Rect, portraits: &[Rect]) -> (Align2, Pos2) {
    let corner = |pivot: Align2| pointer - OFFSET * pivot.to_sign();
    let cost = |pivot: Align2| {
        let rect = pivot.anchor_size(corner(pivot), USUAL_SIZE);
        let shared = |other: &Rect| {
            let size = rect.intersect(*other).size().max(Vec2::ZERO);
            (size.x * size.y).round()
        };
        let covered: f32 = portraits.iter().map(shared).sum();
        covered + COST_OF_OVERHANG * (rect.area().round() - shared(&window))
    };
    let pivots = [
        Align2::LEFT_TOP,
        Align2::RIGHT_TOP,
        Align2::LEFT_BOTTOM,
        Align2::RIGHT_BOTTOM,
    ];
    let best = pivots
        .into_iter()
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
    let pivot = best.unwrap_or(Align2::LEFT_TOP);
    (pivot, corner(pivot))
}

fn contents(ui: &mut Ui, model: &Model, pick: &Pick) {
    let solution = pick.solution;
    let text = match pick.spot {
        Some(spot) => spot.text.clone(),
        None => description(model, solution, pick.all.param),
    };
    let (heading, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let heading = heading.replace(" = ", "\u{a0}=\u{a0}");
    ui.label(RichText::new(heading).font(theme::bold(12.5)));
    let mut lines: Vec<String> = rest.lines().map(str::to_owned).collect();
    lines.extend(facts(model, solution, pick.all.variable));
    for line in lines {
        ui.label(RichText::new(line).size(12.0));
    }

    insets::show(ui, model, &solution.motion, pick.all.variable);

    let mut hint = match (pick.obstacle(model), solution.is_stable) {
        (Some(_), _) => "Click to start the orbit near it.",
        (None, Some(false)) => "Click to start the orbit on it; it may drift off.",
        (None, _) => "Click to start the orbit on it.",
    }
    .to_owned();
    if let Some(branch) = solution.branch {
        hint = format!("Branch {branch}. {hint}");
    }
    widgets::footnote(ui, hint);
}

fn description(model: &Model, solution: &Solution, param: usize) -> String {
    let mut noun = match solution.motion {
        Motion::Rest { .. } => model.time().equilibrium_name(),
        Motion::Cycle(_) => "cycle",
    }
    .to_owned();
    if let Some(is_stable) = solution.is_stable {
        noun = format!("{} {noun}", words::stability(is_stable));
    }
    let name = &model.quantities[param].name;
    let value = typeset(solution.value, 7);
    let mut text = format!("{} at {name} = {value}", capitalized(&noun));
    if let Some(ending) = &solution.ending {
        text += &format!("\n{}", words::ending(ending));
    }
    text
}

/// Where it lies, and its leading roots.
fn facts(model: &Model, solution: &Solution, variable: usize) -> Vec<String> {
    let (place, name, roots): (String, &str, Vec<String>) = match &solution.motion {
        Motion::Rest { state, roots } => {
            let upper = roots.iter().filter(|root| root.im >= 0.0);
            let roots = upper.map(|&root| words::root(root)).collect();
            (words::state(model, state, 5), words::roots_of(model), roots)
        }
        Motion::Cycle(cycle) => {
            let (low, high) = cycle.ranges[variable];
            let place = format!(
                "Period {}; {} from {} to {}",
                typeset(cycle.period, 6),
                model.variable_name(variable),
                typeset(low, 4),
                typeset(high, 4)
            );
            let upper = cycle.multipliers.iter().filter(|it| it.value.im >= 0.0);
            (place, "Multipliers", upper.map(words::multiplier).collect())
        }
    };

    let mut facts = vec![place];
    if !roots.is_empty() {
        let named = roots[..roots.len().min(MOST_ROOTS_NAMED)].iter();
        // A line breaks only between them.
        let mut named: Vec<String> = named.map(|root| root.replace(' ', "\u{a0}")).collect();
        if roots.len() > MOST_ROOTS_NAMED {
            named.push("…".to_owned());
        }
        facts.push(format!("{name}: {}", named.join(", ")));
    }
    facts
}
