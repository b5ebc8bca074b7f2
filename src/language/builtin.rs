//! The functions that every model can call.

mod bessel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    Exp,
    Ln,
    Log10,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Ceil,
    Mod,
    Min,
    Max,
    Step,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    Lgamma,
    BesselJ,
    BesselY,
    BesselI,
}

use Builtin::*;

const NAMES: [(&str, Builtin); 35] = [
    ("exp", Exp),
    ("ln", Ln),
    ("log", Ln),
    ("log10", Log10),
    ("sqrt", Sqrt),
    ("abs", Abs),
    ("sign", Sign),
    ("floor", Floor),
    ("ceil", Ceil),
    ("mod", Mod),
    ("min", Min),
    ("max", Max),
    ("step", Step),
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("asin", Asin),
    ("acos", Acos),
    ("atan", Atan),
    ("atan2", Atan2),
    ("arcsin", Asin),
    ("arccos", Acos),
    ("arctan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("asinh", Asinh),
    ("acosh", Acosh),
    ("atanh", Atanh),
    ("erf", Erf),
    ("erfc", Erfc),
    ("lgamma", Lgamma),
    ("besselj", BesselJ),
    ("bessely", BesselY),
    ("besseli", BesselI),
];

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, builtin)| builtin)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(name, _)| name)
    }

    pub fn name(self) -> &'static str {
        NAMES
            .iter()
            .find(|(_, builtin)| *builtin == self)
            .map_or("", |&(name, _)| name)
    }

    pub fn arity(self) -> usize {
        if matches!(self, Mod | Min | Max | Atan2 | BesselJ | BesselY | BesselI) {
            2
        } else {
            1
        }
    }

    /// Functions of one argument ignore `b`.
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Exp => a.exp(),
            Ln => a.ln(),
            Log10 => a.log10(),
            Sqrt => a.sqrt(),
            Abs => a.abs(),
            Sign => sign(a),
            Floor => a.floor(),
            Ceil => a.ceil(),
            Mod => modulo(a, b),
            Min => {
                if a < b || a.is_nan() {
                    a
                } else {
                    b
                }
            }
            Max => {
                if a > b || a.is_nan() {
                    a
                } else {
                    b
                }
            }
            Step => f64::from(a >= 0.0),
            Sin => a.sin(),
            Cos => a.cos(),
            Tan => a.tan(),
            Asin => a.asin(),
            Acos => a.acos(),
            Atan => a.atan(),
            Atan2 => a.atan2(b),
            Sinh => a.sinh(),
            Cosh => a.cosh(),
            Tanh => a.tanh(),
            Asinh => a.asinh(),
            Acosh => a.acosh(),
            Atanh => a.atanh(),
            Erf => libm::erf(a),
            Erfc => libm::erfc(a),
            Lgamma => libm::lgamma(a),
            BesselJ => bessel::first_kind(a, b),
            BesselY => bessel::second_kind(a, b),
            BesselI => bessel::modified(a, b),
        }
    }
}

/// Unlike `f64::signum`, zero at zero.
#[inline]
pub fn sign(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.signum() }
}

/// The remainder with the sign of the divisor, as in mathematics.
#[inline]
pub fn modulo(a: f64, b: f64) -> f64 {
    a - b * (a / b).floor()
}
