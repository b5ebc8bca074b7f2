//! How a mark is drawn: its ink, width, dash and symbol. A theme gives the inks their colours.

use crate::scene::Dash;

/// A role, which the theme turns into a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ink {
    #[default]
    Text,
    Muted,
    /// The colour of a variable, the same in all views.
    Series(usize),
    Cycle,
    Accent,
    Warning,
    /// A place from 0 to 255 on the sequential colour scale.
    Heat(u8),
    /// The red, green and blue that an author has picked.
    Chosen([u8; 3]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub width: f32,
    pub dash: Dash,
    pub opacity: f32,
}

impl Pen {
    pub const fn new(ink: Ink, width: f32) -> Self {
        Self {
            ink,
            width,
            dash: Dash::Solid,
            opacity: 1.0,
        }
    }

    pub const fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub const fn dash(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    /// Solid if stable and dashed if not, as everywhere.
    pub const fn stable(self, is_stable: bool) -> Self {
        self.dash(if is_stable { Dash::Solid } else { Dash::Dashed })
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self {
            opacity: self.opacity * opacity,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Disc,
    Ring,
    /// A ring with a cross, for a saddle.
    Crossed,
    Diamond,
    Square,
}

impl Symbol {
    /// Filled if stable and hollow if not, as everywhere.
    pub fn stable(is_stable: bool) -> Self {
        if is_stable { Self::Disc } else { Self::Ring }
    }
}
