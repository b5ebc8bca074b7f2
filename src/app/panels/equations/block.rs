//! Boxes of text and strokes, and the ways of putting them together: rows, fractions, brackets and
//! stacks.

use egui::{Vec2, vec2};

use crate::figure::Ink;

pub enum Piece {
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
pub struct Block {
    /// Each with its offset from the left end of the axis.
    pub pieces: Vec<(Vec2, Piece)>,
    pub width: f32,
    pub above: f32,
    pub below: f32,
}

/// How much wider a fraction is than the wider of its parts.
pub const FRACTION_MARGIN: f32 = 6.0;
const ROW_GAP: f32 = 2.0;
const OPENING: f32 = -1.0;
const CLOSING: f32 = 1.0;

impl Block {
    pub fn height(&self) -> f32 {
        self.above + self.below
    }

    /// Puts the left end of the other's axis at `at`, and grows to hold it.
    pub fn place(&mut self, other: Block, at: Vec2) {
        self.width = self.width.max(at.x + other.width);
        self.above = self.above.max(other.above - at.y);
        self.below = self.below.max(other.below + at.y);
        for (offset, piece) in other.pieces {
            self.pieces.push((offset + at, piece));
        }
    }

    pub fn row(blocks: impl IntoIterator<Item = Block>) -> Self {
        let mut row = Self::default();
        for block in blocks {
            row.place(block, vec2(row.width, 0.0));
        }
        row
    }

    pub fn fraction(top: Block, bottom: Block) -> Self {
        let width = top.width.max(bottom.width) + FRACTION_MARGIN;
        let top_at = vec2((width - top.width) / 2.0, -top.below - 1.5);
        let bottom_at = vec2((width - bottom.width) / 2.0, bottom.above + 1.5);
        let bar = Piece::Stroke(vec![vec2(1.5, 0.0), vec2(width - 1.5, 0.0)]);

        let mut fraction = Self::default();
        fraction.place(top, top_at);
        fraction.place(bottom, bottom_at);
        fraction.pieces.push((Vec2::ZERO, bar));
        fraction.width = width;
        fraction
    }

    /// Rows one above another, centred on the axis.
    pub fn stack(rows: Vec<Block>) -> Self {
        let height = rows.iter().map(|row| row.height() + ROW_GAP).sum::<f32>() - ROW_GAP;
        let mut top = -height / 2.0;
        let mut stack = Self::default();
        for row in rows {
            let at = vec2(0.0, top + row.above);
            top += row.height() + ROW_GAP;
            stack.place(row, at);
        }
        stack
    }

    /// A stack behind an opening bracket.
    pub fn cases(rows: Vec<Block>) -> Self {
        let stack = Self::stack(rows);
        Self::row([stack.bracket(OPENING), Self::space(2.0), stack])
    }

    pub fn space(width: f32) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    pub fn bracketed(self) -> Self {
        let [opening, closing] = self.brackets();
        Self::row([opening, self, closing])
    }

    /// A pair that is as tall as this block.
    pub fn brackets(&self) -> [Self; 2] {
        [OPENING, CLOSING].map(|bulge| self.bracket(bulge))
    }

    /// An arc of a parabola as tall as this block, which bulges to the left or to the right.
    fn bracket(&self, bulge: f32) -> Self {
        let half = self.height() / 2.0;
        let middle = (self.below - self.above) / 2.0;
        let depth = (0.2 * half).clamp(2.4, 4.0);
        let point = |step: i8| {
            let along = f32::from(step) / 6.0;
            let x = 1.5 + depth / 2.0 + bulge * depth * (0.5 - along * along);
            vec2(x, middle + along * half * 0.95)
        };
        Self {
            pieces: vec![(Vec2::ZERO, Piece::Stroke((-6..=6).map(point).collect()))],
            width: depth + 3.0,
            above: self.above,
            below: self.below,
        }
    }
}
