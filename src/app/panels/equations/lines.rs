//! Chooses the lines that show a model: rates, seasons, events, steps and definitions, in that
//! order. A very large model is cut short, so that it cannot slow the window.

use egui::Ui;

use super::block::Block;
use super::typesetter::Typesetter;
use super::wrapping::Rows;
use crate::language::{Assignment, Model, Term, Trigger};

const MOST_LINES: usize = 14;
/// A larger term is left out.
const MOST_NODES: usize = 3000;
const MOST_ASSIGNMENTS_OF_AN_EVENT: usize = 4;

/// Each line is broken into rows that fit `width`.
pub fn of_model(ui: &Ui, model: &Model, width: f32) -> Vec<Block> {
    let setter = Typesetter::new(ui, model);
    let rows = || Rows::new(setter, width);
    let rates = model.rates.iter().map(|rate| rate_line(rows(), rate));
    let starts =
        model.seasonal.iter().enumerate().map(|(index, (_, term))| {
            assignment(rows(), "start ", model.dimension() + index, term)
        });
    let events = model
        .events
        .iter()
        .map(|event| event_line(rows(), event.trigger, &event.term, &event.assignments));
    let until = model
        .until
        .iter()
        .map(|term| line(rows(), setter.keyword("until "), term));
    let steps = model
        .next
        .iter()
        .map(|(variable, term)| assignment(rows(), "next ", *variable, term));
    let period = model
        .period
        .iter()
        .map(|term| line(rows(), setter.keyword("period "), term));
    let definitions = model.definitions.iter().map(|definition| {
        let arguments = definition.arguments.as_deref().unwrap_or_default();
        let rows = Rows::new(setter.with_arguments(arguments), width);
        definition_line(rows, &definition.name, arguments, &definition.body)
    });

    let mut all = rates
        .chain(starts)
        .chain(events)
        .chain(until)
        .chain(steps)
        .chain(period)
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

fn write(rows: &mut Rows, term: &Term) {
    if node_count(term) > MOST_NODES {
        rows.put(rows.setter.keyword("…"));
    } else {
        rows.write(term);
    }
}

fn line(mut rows: Rows, start: Block, term: &Term) -> Block {
    rows.put(start);
    write(&mut rows, term);
    rows.finish()
}

fn equation(rows: Rows, left: Block, right: &Term) -> Block {
    let start = Block::row([left, rows.setter.text(" = ")]);
    line(rows, start, right)
}

fn assignment(rows: Rows, keyword: &str, variable: usize, term: &Term) -> Block {
    let left = Block::row([rows.setter.keyword(keyword), rows.setter.variable(variable)]);
    equation(rows, left, term)
}

fn rate_line(rows: Rows, (variable, term): &Assignment) -> Block {
    let setter = rows.setter;
    let top = Block::row([setter.text("d"), setter.variable(*variable)]);
    let bottom = Block::row([setter.text("d"), setter.name("t")]);
    equation(rows, Block::fraction(top, bottom), term)
}

fn event_line(mut rows: Rows, trigger: Trigger, term: &Term, assignments: &[Assignment]) -> Block {
    let setter = rows.setter;
    rows.put(setter.keyword(match trigger {
        Trigger::When => "when ",
        Trigger::At => "at ",
        Trigger::Every => "every ",
    }));
    write(&mut rows, term);

    for (index, (variable, term)) in assignments.iter().enumerate() {
        rows.put(setter.text(if index == 0 { ": " } else { ", " }));
        if index == MOST_ASSIGNMENTS_OF_AN_EVENT || node_count(term) > MOST_NODES {
            rows.put(setter.keyword("…"));
            break;
        }
        let left = Block::row([setter.variable(*variable), setter.text(" = ")]);
        rows.make_room(left.width + setter.term(term).width);
        rows.put(left);
        rows.write(term);
    }
    rows.finish()
}

fn definition_line(rows: Rows, name: &str, arguments: &[String], body: &Term) -> Block {
    let setter = rows.setter;
    let mut left = setter.name(name);
    if !arguments.is_empty() {
        left = setter.call(left, arguments.iter().map(|argument| setter.name(argument)));
    }
    equation(rows, left, body)
}
