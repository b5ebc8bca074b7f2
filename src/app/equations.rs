//! The model's equations, typeset with fractions, powers and cases.

use std::sync::Arc;

use egui::{Align2, Color32, Pos2, Ui, Vec2, vec2};

use super::theme;
use crate::figure::Ink;
use crate::format::typeset;
use crate::language::{Assignment, Kind, Model, Operator, Symbol, Term, Trigger};
use crate::solve::System;

const SIZE: f32 = 14.5;
const SMALLEST_SCALE: f32 = 0.68;
const MOST_LINES: usize = 14;
const MOST_PIECES: usize = 400;

enum Piece {
    Text {
        text: String,
        size: f32,
        is_italic: bool,
        ink: Ink,
    },
    Stroke(Vec<Vec2>),
}

/// Pieces placed about an axis, the line on which a minus sign lies.
#[derive(Default)]
struct Block {
    pieces: Vec<(Vec2, Piece)>,
    width: f32,
    above: f32,
    below: f32,
}

impl Block {
    fn place(&mut self, other: Block, at: Vec2) {
        self.width = self.width.max(at.x + other.width);
        (self.above, self.below) = (
            self.above.max(other.above - at.y),
            self.below.max(other.below + at.y),
        );
        self.pieces.extend(
            other
                .pieces
                .into_iter()
                .map(|(offset, piece)| (offset + at, piece)),
        );
    }

    fn row(blocks: impl IntoIterator<Item = Block>) -> Self {
        blocks.into_iter().fold(Self::default(), |mut row, block| {
            row.place(block, vec2(row.width, 0.0));
            row
        })
    }

    fn fraction(top: Block, bottom: Block) -> Self {
        let (width, mut whole) = (top.width.max(bottom.width) + 6.0, Self::default());
        let places = [
            vec2((width - top.width) / 2.0, -top.below - 1.5),
            vec2((width - bottom.width) / 2.0, bottom.above + 1.5),
        ];
        [top, bottom]
            .into_iter()
            .zip(places)
            .for_each(|(part, at)| whole.place(part, at));
        whole.pieces.push((
            Vec2::ZERO,
            Piece::Stroke(vec![vec2(1.5, 0.0), vec2(width - 1.5, 0.0)]),
        ));
        Self { width, ..whole }
    }

    /// A bracket as tall as this block; `bulge` is -1 to open and 1 to close.
    fn bracket(&self, bulge: f32) -> Self {
        let (half, middle) = (
            (self.above + self.below) / 2.0,
            (self.below - self.above) / 2.0,
        );
        let depth = (0.2 * half).clamp(2.4, 4.0);
        let curve = (-6..=6).map(|step| step as f32 / 6.0).map(|along| {
            vec2(
                1.5 + depth / 2.0 + bulge * depth * (0.5 - along * along),
                middle + along * half * 0.95,
            )
        });
        Self {
            pieces: vec![(Vec2::ZERO, Piece::Stroke(curve.collect()))],
            width: depth + 3.0,
            above: self.above,
            below: self.below,
        }
    }

    fn bracketed(self) -> Self {
        let (open, close) = (self.bracket(-1.0), self.bracket(1.0));
        Self::row([open, self, close])
    }
}

struct Setter<'a> {
    ui: &'a Ui,
    model: &'a Model,
    arguments: &'a [String],
    size: f32,
}

/// How tightly a term binds, for deciding on brackets.
fn binding(term: &Term) -> u8 {
    use Operator::*;
    match term {
        Term::If(_) | Term::Binary(Or, _) => 0,
        Term::Binary(And, _) | Term::Not(_) => 1,
        Term::Binary(Add | Subtract, _) => 3,
        Term::Negate(_) => 4,
        Term::Binary(Multiply | Divide, _) => 5,
        Term::Binary(Power, _) => 6,
        Term::Number(value) if typeset(*value, 6).contains('×') => 5,
        Term::Binary(..) => 2,
        _ => 7,
    }
}

fn count(term: &Term) -> usize {
    1 + term.children().iter().map(count).sum::<usize>()
}

impl Setter<'_> {
    fn styled(&self, text: &str, is_italic: bool, ink: Ink) -> Block {
        let width = self
            .ui
            .painter()
            .layout_no_wrap(
                text.to_owned(),
                theme::math(self.size, is_italic),
                Color32::WHITE,
            )
            .size()
            .x
            + f32::from(is_italic) * 0.6;
        Block {
            pieces: vec![(
                Vec2::ZERO,
                Piece::Text {
                    text: text.to_owned(),
                    size: self.size,
                    is_italic,
                    ink,
                },
            )],
            width,
            above: 0.6 * self.size,
            below: 0.6 * self.size,
        }
    }

    fn text(&self, text: &str) -> Block {
        self.styled(text, false, Ink::Text)
    }

    fn word(&self, text: &str) -> Block {
        self.styled(text, false, Ink::Muted)
    }

    fn variable(&self, index: usize) -> Block {
        self.styled(
            self.model.variable_name(index),
            true,
            Ink::Series(index.checked_sub(self.model.dimension()).unwrap_or(index)),
        )
    }

    fn within(&self, term: &Term, least: u8) -> Block {
        if binding(term) < least {
            self.term(term).bracketed()
        } else {
            self.term(term)
        }
    }

    fn call(&self, name: Block, arguments: impl Iterator<Item = Block>) -> Block {
        Block::row([
            name,
            Block::row(
                arguments
                    .flat_map(|argument| [self.text(", "), argument])
                    .skip(1),
            )
            .bracketed(),
        ])
    }

    fn term(&self, term: &Term) -> Block {
        let name = |text: &str| self.styled(text, true, Ink::Text);
        let arguments = term.children().iter().map(|argument| self.term(argument));
        match term {
            Term::Number(std::f64::consts::PI) => name("π"),
            Term::Number(value) => self.text(&typeset(*value, 10)),
            Term::Symbol(Symbol::Time) => name("t"),
            Term::Symbol(Symbol::Param(index)) => name(&self.model.quantities[*index].name),
            Term::Symbol(Symbol::Variable(index)) => self.variable(*index),
            Term::Symbol(Symbol::Definition(index)) => name(&self.model.definitions[*index].name),
            Term::Symbol(Symbol::Argument(index)) => name(&self.arguments[*index]),
            Term::Lagged(variable, _) => self.call(self.variable(*variable), arguments),
            Term::Builtin(builtin, _) => self.call(self.text(builtin.name()), arguments),
            Term::Call(index, _) => {
                self.call(name(&self.model.definitions[*index].name), arguments)
            }
            Term::Negate(inner) => Block::row([self.text("−"), self.within(inner, 5)]),
            Term::Not(inner) => Block::row([self.word("not "), self.within(inner, 2)]),
            Term::If(_) => self.cases(term),
            Term::Binary(operator, pair) => {
                self.binary(*operator, &pair[0], &pair[1], binding(term))
            }
        }
    }

    /// A name of several letters, which would run into its neighbour in a product.
    fn is_word(&self, term: &Term) -> bool {
        let name = match *term {
            Term::Symbol(Symbol::Param(index)) => &self.model.quantities[index].name,
            Term::Symbol(Symbol::Variable(index)) | Term::Lagged(index, _) => {
                self.model.variable_name(index)
            }
            Term::Symbol(Symbol::Definition(index)) => &self.model.definitions[index].name,
            _ => return false,
        };
        name.chars().filter(|letter| letter.is_alphabetic()).count() > 1
    }

    fn binary(&self, operator: Operator, left: &Term, right: &Term, own: u8) -> Block {
        let sign = match operator {
            Operator::Divide if self.size == SIZE => {
                return Block::fraction(self.term(left), self.term(right));
            }
            Operator::Divide => {
                return Block::row([self.within(left, 4), self.text("/"), self.within(right, 6)]);
            }
            Operator::Power => {
                let (mut base, exponent) = (
                    self.within(left, 7),
                    Setter {
                        size: 0.7 * SIZE,
                        ..*self
                    }
                    .term(right),
                );
                base.place(exponent, vec2(base.width, 0.22 * self.size - base.above));
                return base;
            }
            Operator::Multiply => {
                let mut first = right;
                while let Term::Binary(Operator::Power | Operator::Multiply, pair) = first {
                    first = &pair[0];
                }
                let last = if let Term::Binary(Operator::Multiply, pair) = left {
                    &pair[1]
                } else {
                    left
                };
                if matches!(first, Term::Number(_)) || self.is_word(first) || self.is_word(last) {
                    "·"
                } else {
                    "\u{2009}"
                }
            }
            Operator::Add => " + ",
            Operator::Subtract => " − ",
            Operator::Less => " < ",
            Operator::LessOrEqual => " ≤ ",
            Operator::Greater => " > ",
            Operator::GreaterOrEqual => " ≥ ",
            Operator::Equal => " = ",
            Operator::NotEqual => " ≠ ",
            Operator::And => " and ",
            Operator::Or => " or ",
        };
        let (least_left, least_right) = if operator == Operator::Multiply {
            (4, 5)
        } else {
            (own.max(1), own + 1 + u8::from(own == 3))
        };
        Block::row([
            self.within(left, least_left),
            if own < 2 {
                self.word(sign)
            } else {
                self.text(sign)
            },
            self.within(right, least_right),
        ])
    }

    fn cases(&self, mut term: &Term) -> Block {
        let mut rows = Vec::new();
        while let Term::If(parts) = term {
            rows.push(Block::row([
                self.term(&parts[1]),
                self.word("  if "),
                self.term(&parts[0]),
            ]));
            term = &parts[2];
        }
        rows.push(Block::row([self.term(term), self.word("  otherwise")]));
        let (mut stack, mut y) = (
            Block::default(),
            -rows
                .iter()
                .map(|row| row.above + row.below + 2.0)
                .sum::<f32>()
                / 2.0,
        );
        for row in rows {
            let (above, height) = (row.above, row.above + row.below + 2.0);
            stack.place(row, vec2(2.0, y + above));
            y += height;
        }
        Block::row([stack.bracket(-1.0), stack])
    }

    fn equation(&self, left: Block, right: &Term) -> Block {
        Block::row([
            left,
            self.text(" = "),
            if count(right) > MOST_PIECES {
                self.word("…")
            } else {
                self.term(right)
            },
        ])
    }

    fn lines(&self) -> Vec<Block> {
        let model = self.model;
        let with = |word: &'static str| {
            move |(variable, term): &Assignment| {
                self.equation(
                    Block::row([self.word(word), self.variable(*variable)]),
                    term,
                )
            }
        };
        let rate = |(variable, term): &Assignment| {
            self.equation(
                Block::fraction(
                    Block::row([self.text("d"), self.variable(*variable)]),
                    Block::row([self.text("d"), self.styled("t", true, Ink::Text)]),
                ),
                term,
            )
        };
        let events = model
            .events
            .iter()
            .filter(|event| count(&event.term) < MOST_PIECES)
            .map(|event| {
                let word = match event.trigger {
                    Trigger::When => "when ",
                    Trigger::At => "at ",
                    Trigger::Every => "every ",
                };
                let changes = event
                    .assignments
                    .iter()
                    .take(4)
                    .map(with(""))
                    .flat_map(|change| [self.text(", "), change])
                    .skip(1);
                Block::row(
                    [self.word(word), self.term(&event.term), self.text(": ")]
                        .into_iter()
                        .chain(changes),
                )
            });
        let starts = model.seasonal.iter().enumerate().map(|(index, (_, term))| {
            self.equation(
                Block::row([
                    self.word("start "),
                    self.variable(model.dimension() + index),
                ]),
                term,
            )
        });
        let until = model
            .until
            .iter()
            .filter(|term| model.kind == Kind::Generation && count(term) < MOST_PIECES)
            .map(|term| Block::row([self.word("until "), self.term(term)]));
        let definitions = model.definitions.iter().map(|definition| {
            let (name, arguments) = (
                self.styled(&definition.name, true, Ink::Text),
                definition.arguments.as_deref().unwrap_or_default(),
            );
            let left = if arguments.is_empty() {
                name
            } else {
                self.call(
                    name,
                    arguments
                        .iter()
                        .map(|argument| self.styled(argument, true, Ink::Text)),
                )
            };
            Setter { arguments, ..*self }.equation(left, &definition.body)
        });
        let all = model
            .rates
            .iter()
            .map(rate)
            .chain(starts)
            .chain(events)
            .chain(until)
            .chain(model.next.iter().map(with("next ")))
            .chain(definitions);
        let mut lines: Vec<Block> = all.take(MOST_LINES + 1).collect();
        lines
            .iter_mut()
            .skip(MOST_LINES)
            .for_each(|last| *last = self.word("… and more; see Edit"));
        lines
    }
}

/// The lines of one model, laid out once.
#[derive(Default)]
pub struct Typeset {
    system: Option<Arc<System>>,
    lines: Vec<Block>,
}

impl Typeset {
    pub fn show(&mut self, ui: &mut Ui, system: &Arc<System>, tallest: f32) {
        if self
            .system
            .as_ref()
            .is_none_or(|known| !Arc::ptr_eq(known, system))
        {
            (self.lines, self.system) = (
                Setter {
                    ui,
                    model: &system.model,
                    arguments: &[],
                    size: SIZE,
                }
                .lines(),
                Some(system.clone()),
            );
        }
        let room = ui.available_width() - 12.0;
        egui::ScrollArea::new([true, tallest.is_finite()])
            .id_salt("equations")
            .max_height(tallest)
            .min_scrolled_height(if tallest.is_finite() { tallest } else { 0.0 })
            .auto_shrink([false, true])
            .show(ui, |ui| {
                for line in &self.lines {
                    let scale = (room / line.width).clamp(SMALLEST_SCALE, 1.0);
                    let (_, rect) =
                        ui.allocate_space(vec2(line.width, line.above + line.below) * scale);
                    let position = |offset: Vec2| -> Pos2 {
                        rect.min + (offset + vec2(0.0, line.above)) * scale
                    };
                    for (offset, piece) in &line.pieces {
                        match piece {
                            Piece::Text {
                                text,
                                size,
                                is_italic,
                                ink,
                            } => {
                                ui.painter().text(
                                    position(*offset),
                                    Align2::LEFT_CENTER,
                                    text,
                                    theme::math((size * scale * 4.0).round() / 4.0, *is_italic),
                                    theme::ink(ui, *ink),
                                );
                            }
                            Piece::Stroke(points) => {
                                _ = ui.painter().line(
                                    points
                                        .iter()
                                        .map(|&point| position(*offset + point))
                                        .collect(),
                                    (1.0, ui.visuals().text_color()),
                                )
                            }
                        }
                    }
                }
            });
    }
}
