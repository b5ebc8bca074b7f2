//! Chooses the lines that show a model: rates, seasons, events, steps and definitions, in that
//! order. A very large model is cut short, so that it cannot slow the window.

use egui::Ui;

use super::block::Block;
use super::typesetter::Typesetter;
use crate::language::{Assignment, Model, Term, Trigger};

const MOST_LINES: usize = 14;
/// A larger term is left out.
const MOST_NODES: usize = 400;
const MOST_ASSIGNMENTS_OF_AN_EVENT: usize = 4;

pub fn of_model(ui: &Ui, model: &Model) -> Vec<Block> {
    let setter = Typesetter::new(ui, model);
    let rates = model.rates.iter().map(|rate| rate_line(setter, rate));
    let starts =
        model.seasonal.iter().enumerate().map(|(index, (_, term))| {
            assignment(setter, "start ", model.dimension() + index, term)
        });
    let events = model
        .events
        .iter()
        .filter_map(|event| event_line(setter, event.trigger, &event.term, &event.assignments));
    let until = model
        .until
        .iter()
        .filter_map(|term| until_line(setter, term));
    let steps = model
        .next
        .iter()
        .map(|(variable, term)| assignment(setter, "next ", *variable, term));
    let definitions = model.definitions.iter().map(|definition| {
        let arguments = definition.arguments.as_deref().unwrap_or_default();
        definition_line(setter, &definition.name, arguments, &definition.body)
    });

    let mut all = rates
        .chain(starts)
        .chain(events)
        .chain(until)
        .chain(steps)
        .chain(definitions);
    let mut lines: Vec<Block> = all.by_ref().take(MOST_LINES).collect();
    if all.next().is_some() {
        lines.push(setter.keyword("… and more; see Edit"));
    }
    lines
}

fn node_count(term: &Term) -> usize {
    1 + term.children().iter().map(node_count).sum::<usize>()
}

fn equation(setter: Typesetter, left: Block, right: &Term) -> Block {
    let right = if node_count(right) > MOST_NODES {
        setter.keyword("…")
    } else {
        setter.term(right)
    };
    Block::row([left, setter.text(" = "), right])
}

fn assignment(setter: Typesetter, keyword: &str, variable: usize, term: &Term) -> Block {
    let left = Block::row([setter.keyword(keyword), setter.variable(variable)]);
    equation(setter, left, term)
}

fn rate_line(setter: Typesetter, (variable, term): &Assignment) -> Block {
    let top = Block::row([setter.text("d"), setter.variable(*variable)]);
    let bottom = Block::row([setter.text("d"), setter.name("t")]);
    equation(setter, Block::fraction(top, bottom), term)
}

fn event_line(
    setter: Typesetter,
    trigger: Trigger,
    term: &Term,
    assignments: &[Assignment],
) -> Option<Block> {
    if node_count(term) >= MOST_NODES {
        return None;
    }
    let keyword = match trigger {
        Trigger::When => "when ",
        Trigger::At => "at ",
        Trigger::Every => "every ",
    };
    let shown = assignments.iter().take(MOST_ASSIGNMENTS_OF_AN_EVENT);
    let changes = shown.map(|(variable, term)| assignment(setter, "", *variable, term));

    let mut blocks = vec![
        setter.keyword(keyword),
        setter.term(term),
        setter.text(": "),
    ];
    blocks.extend(setter.list(changes));
    Some(Block::row(blocks))
}

fn until_line(setter: Typesetter, condition: &Term) -> Option<Block> {
    if node_count(condition) >= MOST_NODES {
        return None;
    }
    Some(Block::row([
        setter.keyword("until "),
        setter.term(condition),
    ]))
}

fn definition_line(setter: Typesetter, name: &str, arguments: &[String], body: &Term) -> Block {
    let mut left = setter.name(name);
    if !arguments.is_empty() {
        left = setter.call(left, arguments.iter().map(|argument| setter.name(argument)));
    }
    equation(setter.with_arguments(arguments), left, body)
}
