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
    /// One of the patterns that tell areas apart without colour.
    Hatched(u8),
}

/// What a mark's dash or symbol says, which the legend explains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// No more than the name of its layer.
    Plain,
    Stable(bool),
    Attracting(bool),
    Saddle,
    /// A term in lower case, such as "fold".
    Term(&'static str),
    /// A cursor or a handle, which a page leaves out.
    Control,
}

impl Meaning {
    pub fn word(self) -> Option<&'static str> {
        match self {
            Meaning::Plain | Meaning::Control => None,
            Meaning::Stable(true) => Some("stable"),
            Meaning::Stable(false) => Some("unstable"),
            Meaning::Attracting(true) => Some("attracting"),
            Meaning::Attracting(false) => Some("repelling"),
            Meaning::Saddle => Some("saddle"),
            Meaning::Term(term) => Some(term),
        }
    }

    /// `None` if it says nothing of stability.
    pub fn is_stable(self) -> Option<bool> {
        match self {
            Meaning::Stable(is_stable) | Meaning::Attracting(is_stable) => Some(is_stable),
            Meaning::Saddle => Some(false),
            Meaning::Plain | Meaning::Term(_) | Meaning::Control => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub width: f32,
    pub dash: Dash,
    pub opacity: f32,
    pub meaning: Meaning,
}

impl Pen {
    pub const fn new(ink: Ink, width: f32) -> Self {
        Self {
            ink,
            width,
            dash: Dash::Solid,
            opacity: 1.0,
            meaning: Meaning::Plain,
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
        let dash = if is_stable { Dash::Solid } else { Dash::Dashed };
        self.dash(dash).means(Meaning::Stable(is_stable))
    }

    /// Like [`Self::stable`], for a manifold.
    pub const fn attracting(self, attracts: bool) -> Self {
        self.stable(attracts).means(Meaning::Attracting(attracts))
    }

    pub const fn means(self, meaning: Meaning) -> Self {
        Self { meaning, ..self }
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
    Triangle,
    /// A triangle on its tip.
    Wedge,
    HollowSquare,
    Star,
    /// Two strokes alone, for what has failed.
    Cross,
}

impl Symbol {
    /// Filled if stable and hollow if not, as everywhere.
    pub fn stable(is_stable: bool) -> Self {
        if is_stable { Self::Disc } else { Self::Ring }
    }
}
