//! What is known of one point of a parameter plane, and how it is coloured.

use crate::analyze::Scale;
use crate::analyze::fate::{Fate, Verdict};
use crate::figure::{Ink, Raster};
use crate::scene::Colouring;
use crate::solve::Problem;

/// A variable that ends below this share of its start is lost.
const LOST_SHARE: f64 = 1e-12;
/// Of the colours that stand for numbers.
pub const HEAT_OPACITY: u8 = 170;

/// What the orbit ends in, in the order of the legend.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regime {
    Equilibrium,
    Cycle,
    AllExtinct,
    Irregular,
    Unbounded,
    SomeExtinct,
    Undecided,
    Failed,
}

impl Regime {
    fn of(problem: &Problem, verdict: &Verdict) -> Self {
        match verdict.fate {
            Fate::Equilibrium if has_lost_some(problem.start(), &verdict.state) => {
                Self::SomeExtinct
            }
            Fate::Equilibrium => Self::Equilibrium,
            Fate::Cycle { .. } => Self::Cycle,
            Fate::Extinct => Self::AllExtinct,
            Fate::Chaotic { .. } | Fate::QuasiPeriodic | Fate::Irregular => Self::Irregular,
            Fate::Unbounded => Self::Unbounded,
            Fate::Undecided(_) => Self::Undecided,
            Fate::Failed(_) => Self::Failed,
        }
    }

    pub fn opacity(self) -> u8 {
        // The palette has two purples and two greys, which differ in strength too.
        match self {
            Self::Unbounded => 32,
            Self::Irregular | Self::Undecided => 150,
            Self::Equilibrium
            | Self::Cycle
            | Self::AllExtinct
            | Self::SomeExtinct
            | Self::Failed => 75,
        }
    }

    pub fn name_and_ink(self) -> (&'static str, Ink) {
        match self {
            Self::Equilibrium => ("Equilibrium", Ink::Series(0)),
            Self::Cycle => ("Cycle", Ink::Series(1)),
            Self::AllExtinct => ("All extinct", Ink::Series(4)),
            Self::Irregular => ("Irregular", Ink::Series(3)),
            Self::Unbounded => ("Unbounded", Ink::Series(5)),
            Self::SomeExtinct => ("Some at zero", Ink::Series(2)),
            Self::Undecided => ("Undecided", Ink::Muted),
            Self::Failed => ("Solution stops", Ink::Text),
        }
    }
}

/// Whether some variables, but not all, have gone from above zero to nothing.
fn has_lost_some(start: &[f64], end: &[f64]) -> bool {
    let pairs = start.iter().zip(end);
    let lost = pairs.filter(|&(start, end)| end.abs() < LOST_SHARE * start);
    (1..end.len()).contains(&lost.count())
}

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub regime: Option<Regime>,
    /// A period or an exponent.
    pub number: Option<f64>,
}

impl Cell {
    pub const FAILED: Self = Self {
        regime: Some(Regime::Failed),
        number: None,
    };

    pub fn of_verdict(problem: &Problem, verdict: &Verdict) -> Self {
        Self {
            regime: Some(Regime::of(problem, verdict)),
            number: verdict.period(),
        }
    }

    pub fn of_exponent(exponent: f64) -> Self {
        if exponent.is_nan() {
            return Self::FAILED;
        }
        Self {
            regime: None,
            number: Some(exponent),
        }
    }

    /// Only what this colouring shows. Among numbers, a blank is known to have none.
    pub fn shown(self, colouring: Colouring) -> Self {
        let is_unknown = matches!(self.regime, Some(Regime::Undecided | Regime::Failed));
        match colouring {
            Colouring::Regime => Self {
                number: None,
                ..self
            },
            Colouring::Period | Colouring::Exponent if is_unknown => self,
            Colouring::Period | Colouring::Exponent => Self {
                regime: None,
                ..self
            },
        }
    }

    pub fn pixel(self, heat: Scale) -> (Ink, u8) {
        match (self.regime, self.number) {
            (Some(regime), _) => (regime.name_and_ink().1, regime.opacity()),
            (None, Some(value)) => (Ink::Heat((255.0 * heat.share(value)) as u8), HEAT_OPACITY),
            (None, None) => Raster::BLANK,
        }
    }
}
