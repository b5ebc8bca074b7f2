//! Turns a term into a block, with only the brackets that it needs.
//!
//! A built-in function is set as a call by its name, so a new one needs nothing here.

use std::f64::consts::PI;

use egui::{Color32, Ui, Vec2, vec2};

use super::block::{Block, Piece};
use crate::app::widgets::theme;
use crate::figure::Ink;
use crate::format::typeset;
use crate::language::{Model, Operator, Symbol, Term};

pub const SIZE: f32 = 14.5;
const EXPONENT_SIZE: f32 = 0.7 * SIZE;
pub const THIN_SPACE: &str = "\u{2009}";

/// How tightly a term binds, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Cases,
    Or,
    And,
    Comparison,
    Sum,
    Negation,
    Product,
    Power,
    Atom,
}

impl Precedence {
    pub fn of(term: &Term) -> Self {
        match term {
            Term::If(_) => Self::Cases,
            Term::Not(_) => Self::And,
            Term::Negate(_) => Self::Negation,
            Term::Binary(operator, _) => match operator {
                Operator::Or => Self::Or,
                Operator::And => Self::And,
                Operator::Less
                | Operator::LessOrEqual
                | Operator::Greater
                | Operator::GreaterOrEqual
                | Operator::Equal
                | Operator::NotEqual => Self::Comparison,
                Operator::Add | Operator::Subtract => Self::Sum,
                Operator::Multiply | Operator::Divide => Self::Product,
                Operator::Power => Self::Power,
            },
            Term::Number(value) if typeset(*value, 6).contains('×') => Self::Product,
            Term::Number(_)
            | Term::Symbol(_)
            | Term::Lagged(..)
            | Term::Builtin(..)
            | Term::Call(..) => Self::Atom,
        }
    }
}

/// An operator that is set between its operands, which get brackets if they bind less tightly than
/// it says.
pub struct Infix {
    pub least_left: Precedence,
    pub sign: &'static str,
    pub least_right: Precedence,
}

#[derive(Clone, Copy)]
pub struct Typesetter<'a> {
    ui: &'a Ui,
    model: &'a Model,
    /// The names of the arguments of the function whose body is being set.
    arguments: &'a [String],
    size: f32,
}

impl<'a> Typesetter<'a> {
    pub fn new(ui: &'a Ui, model: &'a Model) -> Self {
        Self {
            ui,
            model,
            arguments: &[],
            size: SIZE,
        }
    }

    pub fn with_arguments(self, arguments: &'a [String]) -> Self {
        Self { arguments, ..self }
    }

    fn styled(&self, text: &str, is_italic: bool, ink: Ink) -> Block {
        let font = theme::math(self.size, is_italic);
        let galley = self
            .ui
            .painter()
            .layout_no_wrap(text.to_owned(), font, Color32::WHITE);
        let overhang = if is_italic { 0.6 } else { 0.0 };
        let piece = Piece::Text {
            text: text.to_owned(),
            size: self.size,
            is_italic,
            ink,
        };
        Block {
            pieces: vec![(Vec2::ZERO, piece)],
            width: galley.size().x + overhang,
            above: 0.6 * self.size,
            below: 0.6 * self.size,
        }
    }

    pub fn text(&self, text: &str) -> Block {
        self.styled(text, false, Ink::Text)
    }

    pub fn keyword(&self, text: &str) -> Block {
        self.styled(text, false, Ink::Muted)
    }

    pub fn name(&self, text: &str) -> Block {
        self.styled(text, true, Ink::Text)
    }

    /// In the colour that the variable has in the figures.
    pub fn variable(&self, index: usize) -> Block {
        // Seasonal variables follow the others, and their colours begin again.
        let series = index.checked_sub(self.model.dimension()).unwrap_or(index);
        self.styled(self.model.variable_name(index), true, Ink::Series(series))
    }

    /// Blocks with commas between them.
    pub fn list(&self, items: impl Iterator<Item = Block>) -> Vec<Block> {
        let mut blocks = Vec::new();
        for item in items {
            if !blocks.is_empty() {
                blocks.push(self.text(", "));
            }
            blocks.push(item);
        }
        blocks
    }

    pub fn call(&self, name: Block, arguments: impl Iterator<Item = Block>) -> Block {
        Block::row([name, Block::row(self.list(arguments)).bracketed()])
    }

    pub fn term(&self, term: &Term) -> Block {
        let arguments = term.children().iter().map(|argument| self.term(argument));
        match term {
            Term::Number(PI) => self.name("π"),
            Term::Number(value) => self.text(&typeset(*value, 10)),
            Term::Symbol(symbol) => self.symbol(*symbol),
            Term::Lagged(..) | Term::Builtin(..) | Term::Call(..) => {
                self.call(self.callee(term), arguments)
            }
            Term::Negate(inner) => {
                Block::row([self.text("−"), self.operand(inner, Precedence::Product)])
            }
            Term::Not(inner) => Block::row([
                self.keyword("not "),
                self.operand(inner, Precedence::Comparison),
            ]),
            Term::If(_) => self.cases(term),
            Term::Binary(Operator::Power, pair) => {
                self.raised(self.operand(&pair[0], Precedence::Atom), &pair[1])
            }
            // An exponent has no room for a fraction.
            Term::Binary(Operator::Divide, pair) if self.size == SIZE => {
                Block::fraction(self.term(&pair[0]), self.term(&pair[1]))
            }
            Term::Binary(operator, pair) => {
                let infix = self.infix(*operator, pair);
                Block::row([
                    self.operand(&pair[0], infix.least_left),
                    self.sign(infix.sign),
                    self.operand(&pair[1], infix.least_right),
                ])
            }
        }
    }

    /// What stands before the brackets of a call or a lag, and nothing for any other term.
    pub fn callee(&self, term: &Term) -> Block {
        match term {
            Term::Lagged(variable, _) => self.variable(*variable),
            Term::Builtin(builtin, _) => self.text(builtin.name()),
            Term::Call(index, _) => self.symbol(Symbol::Definition(*index)),
            _ => Block::default(),
        }
    }

    /// A sign that is a word is set as a keyword.
    pub fn sign(&self, sign: &str) -> Block {
        if sign.contains(char::is_alphabetic) {
            self.keyword(sign)
        } else {
            self.text(sign)
        }
    }

    fn symbol(&self, symbol: Symbol) -> Block {
        match symbol {
            Symbol::Time => self.name("t"),
            Symbol::Param(index) => self.name(&self.model.quantities[index].name),
            Symbol::Variable(index) => self.variable(index),
            Symbol::Definition(index) => self.name(&self.model.definitions[index].name),
            Symbol::Argument(index) => self.name(&self.arguments[index]),
        }
    }

    /// The term, in brackets if it binds less tightly than `least`.
    pub fn operand(&self, term: &Term, least: Precedence) -> Block {
        let block = self.term(term);
        if Precedence::of(term) < least {
            block.bracketed()
        } else {
            block
        }
    }

    pub fn infix(&self, operator: Operator, [left, right]: &[Term; 2]) -> Infix {
        use Precedence::{And, Atom, Comparison, Negation, Power, Product, Sum};
        let infix = |least_left, sign, least_right| Infix {
            least_left,
            sign,
            least_right,
        };
        let comparison = |sign| infix(Comparison, sign, Sum);
        match operator {
            Operator::Or => infix(Precedence::Or, " or ", And),
            Operator::And => infix(And, " and ", Comparison),
            Operator::Less => comparison(" < "),
            Operator::LessOrEqual => comparison(" ≤ "),
            Operator::Greater => comparison(" > "),
            Operator::GreaterOrEqual => comparison(" ≥ "),
            Operator::Equal => comparison(" = "),
            Operator::NotEqual => comparison(" ≠ "),
            Operator::Add => infix(Sum, " + ", Product),
            Operator::Subtract => infix(Sum, " − ", Product),
            Operator::Multiply => infix(Negation, self.product_sign(left, right), Product),
            Operator::Divide => infix(Negation, "/", Power),
            Operator::Power => infix(Atom, "^", Atom),
        }
    }

    pub fn raised(&self, mut base: Block, exponent: &Term) -> Block {
        let smaller = Self {
            size: EXPONENT_SIZE,
            ..*self
        };
        let at = vec2(base.width, 0.22 * self.size - base.above);
        base.place(smaller.term(exponent), at);
        base
    }

    /// A dot where the two factors would otherwise run into each other.
    fn product_sign(&self, left: &Term, right: &Term) -> &'static str {
        let mut after = right;
        while let Term::Binary(Operator::Power | Operator::Multiply, pair) = after {
            after = &pair[0];
        }
        let mut before = left;
        if let Term::Binary(Operator::Multiply, pair) = left {
            before = &pair[1];
        }
        if matches!(after, Term::Number(_)) || self.is_word(after) || self.is_word(before) {
            "·"
        } else {
            THIN_SPACE
        }
    }

    /// Whether the term is a name of several letters.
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

    /// A chain of `if`s, one case to a row.
    fn cases(&self, mut term: &Term) -> Block {
        let mut rows = Vec::new();
        while let Term::If(parts) = term {
            let [condition, value, otherwise] = &**parts;
            rows.push(Block::row([
                self.term(value),
                self.keyword("  if "),
                self.term(condition),
            ]));
            term = otherwise;
        }
        rows.push(Block::row([self.term(term), self.keyword("  otherwise")]));
        Block::cases(rows)
    }
}
