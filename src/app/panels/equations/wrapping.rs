//! Breaks a formula that is too wide into rows.
//!
//! A break comes before an operator, and before the loosest one that will do: an operand is taken
//! apart only if no row could hold it. Further rows are set in, and more so within brackets.

use egui::vec2;

use super::block::{Block, FRACTION_MARGIN};
use super::typesetter::{Infix, Precedence, THIN_SPACE, Typesetter};
use crate::language::{Operator, Term};

const INDENT: f32 = 24.0;
const INDENT_OF_BRACKET: f32 = 10.0;
/// Brackets set a row in by at most this share of the width.
const DEEPEST_INDENT: f32 = 0.3;
/// A fraction or a list of cases is not squeezed into fewer points than this.
const NARROWEST_COLUMN: f32 = 110.0;
/// The bracket before a list of cases, with its space.
const CASES_MARGIN: f32 = 9.0;

pub struct Rows<'a> {
    pub setter: Typesetter<'a>,
    width: f32,
    finished: Vec<Block>,
    row: Block,
    /// The brackets that are open.
    depth: f32,
}

/// A term with the least precedence that it may have without brackets.
type Operand<'t> = (&'t Term, Precedence);

impl<'a> Rows<'a> {
    pub fn new(setter: Typesetter<'a>, width: f32) -> Self {
        Self {
            setter,
            width,
            finished: Vec::new(),
            row: Block::default(),
            depth: 0.0,
        }
    }

    pub fn finish(mut self) -> Block {
        self.finished.push(self.row);
        Block::stack(self.finished)
    }

    /// Adds what cannot be broken.
    pub fn put(&mut self, block: Block) {
        self.make_room(block.width);
        self.row.place(block, vec2(self.row.width, 0.0));
    }

    pub fn write(&mut self, term: &Term) {
        self.operand((term, Precedence::Cases), 0.0);
    }

    /// Begins a row, unless this one has so much room or a new one would have no more.
    pub fn make_room(&mut self, width: f32) {
        if width > self.room() && self.row.width > self.indent() {
            let next = Block::space(self.indent());
            self.finished.push(std::mem::replace(&mut self.row, next));
        }
    }

    fn room(&self) -> f32 {
        self.width - self.row.width
    }

    fn indent(&self) -> f32 {
        (INDENT + self.depth * INDENT_OF_BRACKET).min(DEEPEST_INDENT * self.width)
    }

    /// `tail` is the width of what must follow in the same row, such as closing brackets.
    fn operand(&mut self, (term, least): Operand, tail: f32) {
        let whole = self.setter.operand(term, least);
        if whole.width + tail <= self.room() {
            self.put(whole);
        } else if Precedence::of(term) < least {
            let brackets = self.setter.term(term).brackets();
            self.enclosed(Block::default(), brackets, std::slice::from_ref(term), tail);
        } else {
            self.take_apart(term, whole, tail);
        }
    }

    fn take_apart(&mut self, term: &Term, whole: Block, tail: f32) {
        let setter = self.setter;
        let fits_a_row = whole.width + tail <= self.width - self.indent();
        match term {
            Term::Negate(inner) => {
                self.put(setter.text("−"));
                self.operand((inner, Precedence::Product), tail);
            }
            Term::Not(inner) => {
                self.put(setter.keyword("not "));
                self.operand((inner, Precedence::Comparison), tail);
            }
            Term::Binary(operator, _) if is_chained(*operator) => self.chain(term, tail),
            Term::If(_) => self.cases(term, tail),
            _ if fits_a_row => {
                self.make_room(whole.width + tail);
                self.put(whole);
            }
            Term::Number(_) | Term::Symbol(_) => self.put(whole),
            Term::Lagged(..) | Term::Builtin(..) | Term::Call(..) => {
                self.enclosed(setter.callee(term), whole.brackets(), term.children(), tail);
            }
            Term::Binary(Operator::Power, pair) => self.power(pair, tail),
            Term::Binary(_, pair) => self.fraction(pair, tail),
        }
    }

    /// A run of operators that bind alike, such as the terms of a sum.
    fn chain(&mut self, term: &Term, tail: f32) {
        let precedence = Precedence::of(term);
        let mut first = (term, Precedence::Cases);
        let mut links: Vec<(&str, Operand)> = Vec::new();
        while let Term::Binary(operator, pair) = first.0
            && is_chained(*operator)
            && Precedence::of(first.0) == precedence
        {
            let infix = self.setter.infix(*operator, pair);
            links.push((infix.sign, (&pair[1], infix.least_right)));
            first = (&pair[0], infix.least_left);
        }

        self.operand(first, 0.0);
        while let Some((sign, operand)) = links.pop() {
            self.link(sign, operand, if links.is_empty() { tail } else { 0.0 });
        }
    }

    /// An operator and its right operand, in a new row if they do not fit in this one.
    fn link(&mut self, sign: &str, operand: Operand, tail: f32) {
        let width = self.setter.sign(sign).width + self.setter.operand(operand.0, operand.1).width;
        let is_product = sign == THIN_SPACE || sign == "·";
        // A factor that must be broken anyway may as well begin beside the one before.
        let is_broken = width + tail > self.width - self.indent();
        let rows_before = self.finished.len();
        self.make_room(if is_product && is_broken {
            NARROWEST_COLUMN
        } else {
            width + tail
        });

        let sign = match (self.finished.len() > rows_before, is_product) {
            (true, true) => "× ",
            (true, false) => sign.trim_start(),
            (false, _) => sign,
        };
        self.put(self.setter.sign(sign));
        self.operand(operand, tail);
    }

    /// Terms between brackets, with commas between them.
    fn enclosed(&mut self, name: Block, [opening, closing]: [Block; 2], terms: &[Term], tail: f32) {
        self.put(Block::row([name, opening]));
        self.depth += 1.0;
        for (index, term) in terms.iter().enumerate() {
            let is_last = index + 1 == terms.len();
            let comma = self.setter.text(", ");
            let tail = if is_last {
                closing.width + tail
            } else {
                comma.width
            };
            if index > 0 {
                self.make_room(self.setter.term(term).width + tail);
            }
            self.operand((term, Precedence::Cases), tail);
            if !is_last {
                self.put(comma);
            }
        }
        self.depth -= 1.0;
        self.put(closing);
    }

    fn power(&mut self, pair: &[Term; 2], tail: f32) {
        let [base, exponent] = pair;
        let base_height = self.setter.term(base).above;
        let stem = Block {
            above: base_height,
            ..Block::default()
        };
        let raised = self.setter.raised(stem, exponent);
        if raised.width <= NARROWEST_COLUMN {
            self.operand((base, Precedence::Atom), raised.width + tail);
            self.put(raised);
        } else {
            self.on_one_level(Operator::Power, pair, tail);
        }
    }

    /// The numerator and the denominator are each broken into rows.
    fn fraction(&mut self, pair: &[Term; 2], tail: f32) {
        let Some(width) = self.column(FRACTION_MARGIN + tail) else {
            return self.on_one_level(Operator::Divide, pair, tail);
        };
        let [top, bottom] = pair.each_ref().map(|part| {
            let mut rows = Rows::new(self.setter, width);
            rows.write(part);
            rows.finish()
        });
        self.put(Block::fraction(top, bottom));
    }

    /// A power or a quotient, written as it is typed.
    fn on_one_level(&mut self, operator: Operator, pair: &[Term; 2], tail: f32) {
        let Infix {
            least_left,
            sign,
            least_right,
        } = self.setter.infix(operator, pair);
        self.operand((&pair[0], least_left), 0.0);
        self.link(sign, (&pair[1], least_right), tail);
    }

    fn cases(&mut self, mut term: &Term, tail: f32) {
        let setter = self.setter;
        self.make_room(setter.term(term).width.min(0.7 * self.width));
        let Some(width) = self.column(CASES_MARGIN + tail) else {
            return self.put(setter.term(term));
        };

        let mut cases = Vec::new();
        while let Term::If(parts) = term {
            let [condition, value, otherwise] = &**parts;
            let mut rows = Rows::new(setter, width);
            rows.write(value);
            rows.link("  if ", (condition, Precedence::Cases), 0.0);
            cases.push(rows.finish());
            term = otherwise;
        }
        let mut rows = Rows::new(setter, width);
        rows.write(term);
        rows.put(setter.keyword("  otherwise"));
        cases.push(rows.finish());
        self.put(Block::cases(cases));
    }

    /// The width for rows within this row or the next, if that is enough. `margin` is kept free.
    fn column(&mut self, margin: f32) -> Option<f32> {
        self.make_room(NARROWEST_COLUMN + margin);
        let width = self.room() - margin;
        (width >= NARROWEST_COLUMN).then_some(width)
    }
}

/// Whether the operands stand side by side, so that a row can end between them.
fn is_chained(operator: Operator) -> bool {
    !matches!(operator, Operator::Divide | Operator::Power)
}
