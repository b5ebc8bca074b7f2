//! All that can be wrong with a model's text: each error's words, and its advice.
//!
//! [`Error::at`] gives one its place, which makes the [`Diagnostic`] that the rest of the program
//! sees. Names are as the user wrote them.

use super::parse::STATEMENT_WORDS;
use super::{Diagnostic, Span};
use crate::format::counted;
use crate::limits;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    // Characters and grammar.
    #[error("this number is too large")]
    NumberTooLarge,
    #[error("this text has no closing quote")]
    UnclosedText,
    #[error("`{}` has no meaning in a model", .0.escape_debug())]
    StrayCharacter(char),
    #[error("a raised minus needs raised digits")]
    LoneRaisedMinus,
    #[error("expected {wanted}, but found {found}")]
    Expected {
        wanted: String,
        found: String,
        slip: Option<Slip>,
    },
    #[error("it is not clear what `{0}` is")]
    MissingKeyword(String),
    #[error("`{word}` does not start a statement")]
    UnknownStatement {
        word: String,
        closest: Option<&'static str>,
        is_called: bool,
    },
    #[error("a rate is a first derivative")]
    HigherDerivative(String),

    // Names.
    #[error("`{name}` always means {meaning}")]
    ReservedName { name: String, meaning: &'static str },
    #[error("`{0}` is declared twice")]
    DeclaredTwice(String),
    #[error("this argument is named twice")]
    ArgumentNamedTwice,
    #[error("unknown name `{name}`")]
    UnknownName { name: String, guess: Option<Guess> },
    #[error("unknown function `{name}`")]
    UnknownFunction { name: String, guess: Option<Guess> },
    #[error("`{name}` has no start value")]
    UnknownVariable {
        name: String,
        closest: Option<String>,
    },
    #[error("`{0}` is no parameter or variable")]
    UnknownQuantity(String),
    #[error("`{0}` is not a variable, so it cannot change")]
    NotAVariable(String),
    #[error("`{name}` is not a function")]
    NotAFunction {
        name: String,
        inside: String,
        may_be_lag: bool,
    },
    #[error("`{0}` is a function")]
    NotCalled(String),
    #[error("`{name}` takes {}, not {given}", counted(*.wanted, "argument"))]
    ArgumentCount {
        name: String,
        wanted: usize,
        given: usize,
    },
    #[error("`{0}` is defined in terms of itself")]
    CircularDefinition(String),
    #[error("the value of `{0}` depends on itself")]
    CircularValue(String),

    // The kind of model.
    #[error("this model has no equations")]
    NoEquations,
    #[error("there is already an `until`")]
    SecondUntil,
    #[error("there is already a `period`")]
    SecondPeriod,
    #[error("this generation never ends")]
    MissingUntil,
    #[error("nothing flows in this generation")]
    MissingStart,
    #[error("`start` and `until` describe a generation")]
    MissingNext,
    #[error("a plain map has no rates, events or history")]
    FlowInMap,
    #[error("a map cannot look back with a lag")]
    LagInMap,
    #[error("`{0}` is constant within a generation")]
    ConstantInGeneration(String),
    #[error("`{0}` starts afresh in each generation")]
    NotCarriedOver(String),
    #[error("time starts at 0 in each generation")]
    OriginOfGeneration,
    #[error("the steps of a map are whole numbers")]
    FractionalStep,
    #[error("time starts at 0 in each generation, so there is no forcing to have a period")]
    PeriodOfGeneration,
    #[error("only a flow without lags can run backward")]
    CannotRunBackward,

    // What an expression may use.
    #[error("`{name}` already has {what}")]
    AssignedTwice { name: String, what: &'static str },
    #[error("a variable here is followed by a bracket that holds no time")]
    LagWithoutTime,
    #[error("a lagged value cannot be used here")]
    LagInFormula,
    #[error("a history can use only `t` and parameters")]
    StateInHistory,
    #[error("a `start` can use only parameters and `init` variables")]
    FlowInStart,
    /// It holds what must be constant, in words.
    #[error("{0} can use only numbers and parameters")]
    NotConstant(&'static str),
    #[error("a period can use only numbers and parameters")]
    PeriodNotConstant,
    #[error("the time of an event can use only numbers and parameters")]
    EventTimeNotConstant,

    // Values.
    #[error("this is not a finite number")]
    NotFinite,
    #[error("this must be above zero")]
    NotPositive,
    #[error("this range is empty")]
    EmptyRange,
    #[error("this range is too wide")]
    RangeTooWide,
    #[error("a `log` range must lie above zero")]
    LogRangeNotPositive,

    // Limits.
    #[error("a model is limited to {} bytes", limits::MODEL_BYTES)]
    TooManyBytes,
    #[error("a model is limited to {} names", limits::NAMES)]
    TooManyNames,
    #[error("a model is limited to {} variables", limits::VARIABLES)]
    TooManyVariables,
    #[error("a function is limited to {} arguments", limits::ARGUMENTS)]
    TooManyArguments,
    #[error("nesting is limited to {} levels", limits::NESTING)]
    NestedTooDeeply,
    #[error("an expression is limited to a depth of {}", limits::DEPTH)]
    TooDeep,
    #[error(
        "with its functions written out, an expression is limited to a depth of {}",
        limits::DEPTH
    )]
    TooDeepWrittenOut,
    #[error(
        "with its functions written out, a model is limited to {} operations",
        limits::OPERATIONS
    )]
    TooManyOperations,
}

/// The likely reason why the parser found what it did not expect, worded as advice.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Slip {
    #[error("a line that starts with white space continues the one before: remove the indent")]
    Indent,
    #[error("keep the whole meaning within its quotes")]
    TextOutsideQuotes,
    #[error("multiplication is always written: `{0}*{1}`")]
    MissingTimes(String, String),
    #[error("to compare, write `==`")]
    SingleEquals,
    #[error("this bracket was never opened")]
    UnopenedBracket,
    #[error("a bracket is still open")]
    OpenBracket,
    #[error("write decimals with a point")]
    DecimalComma,
    /// As in `param a = 0,5`, where the comma seems to start another declaration.
    #[error("write decimals with a point, not a comma")]
    DecimalCommaInList,
}

/// What an unknown name may have been meant as.
#[derive(Clone, Debug, PartialEq)]
pub enum Guess {
    /// Two known names, written together.
    Product(String, String),
    Misspelling(String),
}

impl Error {
    pub fn at(self, span: &Span) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(span, &self);
        diagnostic.hint = self.hint();
        if let Self::UnknownName { name, .. } = self {
            diagnostic.unknown_name = Some(name);
        }
        diagnostic
    }

    /// What to write instead.
    fn hint(&self) -> Option<String> {
        Some(match self {
            Self::UnclosedText => "add \" at its end".into(),
            Self::StrayCharacter(character) => hint_for_character(*character).into(),
            Self::LoneRaisedMinus => "write the power with ^".into(),
            Self::Expected { slip, .. } => slip.as_ref()?.to_string(),
            Self::MissingKeyword(name) => format!(
                "write `param {name} = …` for a parameter, `let {name} = …` for an expression or \
                 `{name}' = …` for a rate"
            ),
            Self::UnknownStatement {
                word,
                closest,
                is_called,
            } => hint_for_statement(word, *closest, *is_called),
            Self::HigherDerivative(name) => format!("add a variable: `{name}' = v` and `v' = …`"),

            Self::ReservedName { .. } => "choose another name".into(),
            Self::DeclaredTwice(_) => "remove or rename one of them".into(),
            Self::UnknownName { name, guess } => match guess {
                Some(guess) => guess.hint(""),
                None if name == "e" => "write `exp(x)` for e^x".into(),
                None => format!("to make it a parameter, add `param {name} = 1`"),
            },
            Self::UnknownFunction { name, guess } => match guess {
                Some(guess) => guess.hint("*(…)"),
                None => format!("define it with `fn {name}(u) = …`"),
            },
            Self::UnknownVariable { name, closest } => match closest {
                Some(meant) => format!("did you mean `{meant}`? Otherwise add `init {name} = 1`"),
                None => format!("add `init {name} = 1`"),
            },
            Self::NotAVariable(name) => format!("declare it with `init {name} = …` instead"),
            Self::NotAFunction {
                name,
                inside,
                may_be_lag,
            } => {
                let lag = if *may_be_lag {
                    "; only a variable can be lagged"
                } else {
                    ""
                };
                format!("multiplication is always written: `{name}*({inside})`{lag}")
            }
            Self::NotCalled(name) => format!("write `{name}(…)`"),

            Self::NoEquations => {
                "write `init x = 1`, then a rate `x' = -x` or a map `next x = x/2`".into()
            }
            Self::SecondUntil => "join the conditions with `or`".into(),
            Self::SecondPeriod => "state one time after which all of the forcing repeats".into(),
            Self::PeriodOfGeneration => "`until` says how long a generation is".into(),
            Self::MissingUntil => "add a line such as `until t >= 1`".into(),
            Self::MissingStart => "add a line such as `start N = …`".into(),
            Self::MissingNext => "add `next` to say what the next generation is".into(),
            Self::FlowInMap => "for a flow within each step, add `start` and `until`".into(),
            Self::LagInMap => "keep the old value in a variable: `next previous = x`".into(),
            Self::ConstantInGeneration(_) => {
                "copy it to a variable that flows, with `start`".into()
            }
            Self::NotCarriedOver(_) => "`next` sets the variables declared with `init`".into(),

            Self::AssignedTwice { .. } => "remove one of the two".into(),
            Self::LagWithoutTime => "write `x*(…)` to multiply, or `x(t - τ)` for a lag".into(),
            Self::LagInFormula => "add it to the model with `show`".into(),
            Self::NotConstant(_) => "use `let` for an expression of time or of variables".into(),
            Self::EventTimeNotConstant => "use `when` for a condition".into(),
            Self::EmptyRange => "write the smaller end first".into(),
            Self::LogRangeNotPositive => "raise its lower end, or remove `log`".into(),
            Self::TooDeep => "name its parts with `let`".into(),

            Self::NumberTooLarge
            | Self::ArgumentNamedTwice
            | Self::UnknownQuantity(_)
            | Self::ArgumentCount { .. }
            | Self::CircularDefinition(_)
            | Self::CircularValue(_)
            | Self::OriginOfGeneration
            | Self::FractionalStep
            | Self::CannotRunBackward
            | Self::PeriodNotConstant
            | Self::StateInHistory
            | Self::FlowInStart
            | Self::NotFinite
            | Self::NotPositive
            | Self::RangeTooWide
            | Self::TooManyBytes
            | Self::TooManyNames
            | Self::TooManyVariables
            | Self::TooManyArguments
            | Self::NestedTooDeeply
            | Self::TooDeepWrittenOut
            | Self::TooManyOperations => return None,
        })
    }
}

impl Guess {
    /// `rest` follows the two factors of a product.
    fn hint(&self, rest: &str) -> String {
        match self {
            Self::Product(a, b) => format!("multiplication is always written: `{a}*{b}{rest}`"),
            Self::Misspelling(meant) => format!("did you mean `{meant}`?"),
        }
    }
}

fn hint_for_character(character: char) -> &'static str {
    match character {
        '[' | ']' | '{' | '}' => "use round brackets",
        '&' => "write `and`",
        '|' => "write `or`, or `abs(x)` for an absolute value",
        '!' => "write `not`",
        '%' => "write `mod(a, b)`; a comment starts with #",
        ';' => "put each statement on its own line",
        '√' => "write `sqrt(x)`",
        _ => "remove it",
    }
}

fn hint_for_statement(word: &str, closest: Option<&str>, is_called: bool) -> String {
    match closest {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if is_called => {
            format!("write `fn {word}(…) = …` for a function or `next {word} = …` for a map")
        }
        None => format!(
            "a statement is a rate, such as `x' = r*x`, or starts with one of: {}",
            STATEMENT_WORDS.join(", ")
        ),
    }
}
