//! What a row of the table of built-in functions says, and the macro that makes code of the table.

/// All that is known of a function, but for its value, which is compiled into `Builtin::apply`.
pub struct Row {
    /// The first is the one that is typeset.
    pub names: &'static [&'static str],
    /// A few words on what it gives, for the editor.
    pub meaning: &'static str,
    pub arguments: &'static [&'static str],
    pub rule: Rule,
    pub shape: Shape,
    pub zeros: Zeros,
    pub smoothness: Smoothness,
    pub undefined: Undefined,
}

/// The rest of a row that has no [`Rule::Derivative`]. The function is written out in other
/// operations, and theirs are the rows that count.
pub const WRITTEN_OUT: Row = Row {
    names: &[],
    meaning: "",
    arguments: &[],
    rule: Rule::Formula(""),
    shape: Shape::Unknown,
    zeros: Zeros::Sampled,
    smoothness: Smoothness::Unknown,
    undefined: Undefined::Nowhere,
};

/// How a function enters the expression graph, and so how it is differentiated.
///
/// The formulas are in the model language. They can use the row's arguments, `pi`, any built-in
/// function, and `digamma`.
#[derive(Clone, Copy)]
pub enum Rule {
    /// A smooth function of one or two arguments, by its total derivative. There `f` is the
    /// function's value, and `dx` is the derivative of the argument `x`.
    Derivative(&'static str),
    /// A function of up to three arguments that is written out as this formula. One with a corner
    /// or a jump must be, so that the solvers can locate it.
    Formula(&'static str),
    /// Like `Formula` for two arguments, and applied from the left to any further ones.
    Fold(&'static str),
    /// The two jumps that all others are written with.
    Sign,
    Floor,
}

/// The shape of the function's graph, from which interval arithmetic bounds its values.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Always true, but it gives no bounds, so events and equilibria take more work to find.
    Unknown,
    /// A function of one argument that only rises or only falls between these ends of its domain.
    Monotone(f64, f64),
    /// An even function of one argument that only rises or only falls from zero on.
    Even,
    /// It swings between -1 and 1 with period 2π, and has a maximum at `crest`.
    Wave {
        crest: f64,
    },
    // These have bounds of their own in `eval/interval/functions.rs`.
    Tangent,
    Angle,
    LogGamma,
    BesselJ,
    BesselY,
    BesselI,
}

/// Where the function is zero, for splitting a rate into its factors.
#[derive(Clone, Copy, PartialEq)]
pub enum Zeros {
    /// Always allowed: its value at a sample point decides.
    Sampled,
    /// It is zero when its argument is.
    WithArgument,
    Nowhere,
}

/// Where the function bends on a scale of 1 or more in its last argument. There it can be expanded
/// about a point, which gives `sin(x)/x` its limit at zero.
#[derive(Clone, Copy, PartialEq)]
pub enum Smoothness {
    /// Always allowed: expressions with it are evaluated as they were typed.
    Unknown,
    /// Within 1 of zero.
    NearZero,
    Everywhere,
}

/// Why the function may have no finite value, for the message when a run stops.
#[derive(Clone, Copy, PartialEq)]
pub enum Undefined {
    /// It can only overflow.
    Nowhere,
    /// "asin of a value outside its domain".
    OutsideDomain,
    /// "tan at one of its poles".
    AtPoles,
    /// Outside its domain, in these words.
    Described(&'static str),
    /// For an order that is not whole, or is too high.
    BesselOrder,
    /// The same, or for an argument that is not above zero.
    BesselOrderOrDomain,
}

/// Declares the enum `Builtin` with a variant for each row.
///
/// The values become the arms of one `match` and not function pointers, so that the evaluators'
/// inner loops can inline them.
macro_rules! builtins {
    ($(
        $variant:ident($($argument:ident),+) {
            names: $names:expr,
            meaning: $meaning:expr,
            value: $value:expr,
            $($other_fields:tt)+
        }
    )+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($variant),+
        }

        impl Builtin {
            /// In the order of the table.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn row(self) -> &'static Row {
                match self {
                    $(Self::$variant => &Row {
                        names: &$names,
                        meaning: $meaning,
                        arguments: &[$(stringify!($argument)),+],
                        $($other_fields)+
                    }),+
                }
            }

            /// Operands beyond the function's arguments are ignored.
            #[inline(always)]
            pub fn apply(self, a: f64, b: f64, c: f64) -> f64 {
                match self {
                    $(Self::$variant => {
                        let [$($argument,)+ ..] = [a, b, c];
                        $value
                    })+
                }
            }

            /// [`Self::apply`] in a form that machine code can call.
            pub fn as_c_function(self) -> extern "C" fn(f64, f64) -> f64 {
                match self {
                    $(Self::$variant => {
                        extern "C" fn apply(a: f64, b: f64) -> f64 {
                            Builtin::$variant.apply(a, b, 0.0)
                        }
                        apply
                    })+
                }
            }
        }
    };
}

pub(super) use builtins;
