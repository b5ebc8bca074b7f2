//! The types of an equilibrium, and their names.

use std::fmt;

/// With lags there are always infinitely many stable roots, so an unstable equilibrium is a node
/// or a focus, after its rightmost root, and never a saddle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EquilibriumKind {
    StableNode,
    StableFocus,
    UnstableNode,
    UnstableFocus,
    Saddle,
    SaddleFocus,
    /// The leading roots are a neutral pair.
    Centre,
    /// The Jacobian is singular, or the leading root is real and one root is neutral.
    Degenerate,
}

impl EquilibriumKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::StableNode => "stable node",
            Self::StableFocus => "stable focus",
            Self::UnstableNode => "unstable node",
            Self::UnstableFocus => "unstable focus",
            Self::Saddle => "saddle",
            Self::SaddleFocus => "saddle focus",
            Self::Centre => "centre",
            Self::Degenerate => "degenerate",
        }
    }

    pub fn is_stable(self) -> bool {
        matches!(self, Self::StableNode | Self::StableFocus)
    }

    pub fn is_saddle(self) -> bool {
        matches!(self, Self::Saddle | Self::SaddleFocus)
    }

    /// Whether the linear terms leave the stability open.
    pub fn is_neutral(self) -> bool {
        matches!(self, Self::Centre | Self::Degenerate)
    }
}

impl fmt::Display for EquilibriumKind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
