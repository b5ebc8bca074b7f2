//! A model as it was written, before any name is looked up.

use super::{Span, canonical};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
}

impl Operator {
    /// A comparison or a connective gives 1 or 0.
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Power => a.powf(b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Greater => f64::from(a > b),
            Self::GreaterOrEqual => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::NotEqual => f64::from(a != b),
            Self::And => f64::from(a != 0.0 && b != 0.0),
            Self::Or => f64::from(a != 0.0 || b != 0.0),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub written: String,
    /// The spelling by which it is looked up.
    pub canonical: String,
    pub span: Span,
}

impl Name {
    pub fn new(written: &str, span: Span) -> Self {
        Self {
            written: written.to_owned(),
            canonical: canonical(written),
            span,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub enum Form {
    Number(f64),
    Name(Name),
    Call(Name, Vec<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
}

/// `name = expression`.
pub type Binding = (Name, Expr);

/// A `param` or an `init`.
pub struct Declaration {
    pub name: Name,
    pub value: Expr,
    pub range: Option<[Expr; 2]>,
    pub log: bool,
    pub meaning: String,
}

pub struct Definition {
    pub name: Name,
    /// `None` for a `let` or a `show`.
    pub arguments: Option<Vec<Name>>,
    pub body: Expr,
    pub shown: bool,
    pub meaning: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger {
    When,
    At,
    Every,
}

pub struct Event {
    pub trigger: Trigger,
    /// The condition, the time or the interval.
    pub expr: Expr,
    pub bindings: Vec<Binding>,
}

/// The statements of a file, gathered by kind.
#[derive(Default)]
pub struct Syntax {
    pub params: Vec<Declaration>,
    pub inits: Vec<Declaration>,
    pub definitions: Vec<Definition>,
    pub rates: Vec<Binding>,
    pub history: Vec<Binding>,
    pub next: Vec<Binding>,
    pub starts: Vec<Binding>,
    pub until: Vec<Expr>,
    pub events: Vec<Event>,
    pub periods: Vec<Expr>,
    pub fast: Vec<Name>,
    pub title: Option<String>,
    pub origin: Option<Expr>,
    /// The place of the word `backward`.
    pub backward: Option<Span>,
    pub horizon: Option<Expr>,
    pub step: Option<Expr>,
    pub axes: Vec<Name>,
    pub variants: Vec<(String, Vec<Binding>)>,
    pub guarded_division: bool,
}

impl Syntax {
    /// The parameters, then the `init` variables.
    pub fn declarations(&self) -> impl Iterator<Item = &Declaration> {
        self.params.iter().chain(&self.inits)
    }
}
