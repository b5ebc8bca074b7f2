//! The names of a model, and the resolution of an expression against them.

use std::collections::HashMap;

use super::expression::Parsed;
use super::syntax::{Expr, Form, Name};
use super::{Builtin, Diagnostic, Symbol, Term, closest};
use crate::limits;

/// What a term needs, through all the definitions that it names.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub time: bool,
    pub params: bool,
    pub variables: bool,
    pub seasonal: bool,
    pub lags: bool,
    /// Operations and depth with functions written out. A `let` is shared, so it counts as one.
    pub operations: usize,
    pub depth: usize,
}

impl Needs {
    pub fn state(&self) -> bool {
        self.variables || self.seasonal
    }

    fn include(&mut self, other: Needs) {
        self.time |= other.time;
        self.params |= other.params;
        self.variables |= other.variables;
        self.seasonal |= other.seasonal;
        self.lags |= other.lags;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    symbols: HashMap<String, Symbol>,
    /// For each definition, its number of arguments if it is a function.
    pub arities: Vec<Option<usize>>,
    pub definition_needs: Vec<Needs>,
    pub dimension: usize,
}

impl Scope {
    pub fn symbol(&self, canonical: &str) -> Option<Symbol> {
        self.symbols.get(canonical).copied()
    }

    pub fn declare(&mut self, name: &Name, symbol: Symbol) -> Parsed<()> {
        let error = |message: String| Diagnostic::new(name.span.clone(), message);
        if self.symbols.len() >= limits::NAMES {
            return Err(error(format!(
                "a model is limited to {} names",
                limits::NAMES
            )));
        }
        if name.canonical == "t" || name.canonical == "π" {
            let meaning = if name.canonical == "t" {
                "time"
            } else {
                "the number 3.14159…"
            };
            return Err(error(format!("`{}` always means {meaning}", name.written))
                .hint("choose another name"));
        }
        match self.symbols.insert(name.canonical.clone(), symbol) {
            Some(_) => Err(error(format!("`{}` is declared twice", name.written))
                .hint("remove or rename one of them")),
            None => Ok(()),
        }
    }

    pub fn variable(&self, name: &Name) -> Parsed<usize> {
        let written = &name.written;
        let error = |message: String| Diagnostic::new(name.span.clone(), message);
        match self.symbol(&name.canonical) {
            Some(Symbol::Variable(index)) => Ok(index),
            Some(_) => Err(error(format!(
                "`{written}` is not a variable, so it cannot change"
            ))
            .hint(format!("declare it with `init {written} = …` instead"))),
            None => Err(error(format!("`{written}` has no start value")).hint(
                match self.suggestion(name) {
                    Some(meant) => {
                        format!("did you mean `{meant}`? Otherwise add `init {written} = 1`")
                    }
                    None => format!("add `init {written} = 1`"),
                },
            )),
        }
    }

    fn suggestion(&self, name: &Name) -> Option<&str> {
        closest(&name.written, self.symbols.keys().map(String::as_str))
    }

    /// `text` is what `expr` was parsed from; `arguments` are those of the function that it is the body of.
    pub fn resolve(&self, text: &str, expr: &Expr, arguments: &[Name]) -> Parsed<Term> {
        let resolve = |expr: &Expr| self.resolve(text, expr, arguments);
        Ok(match &expr.form {
            Form::Number(value) => Term::Number(*value),
            Form::Name(name) => self.value(name, arguments)?,
            Form::Call(name, given) => self.call(text, name, given, arguments)?,
            Form::Negate(inner) => Term::Negate(Box::new(resolve(inner)?)),
            Form::Not(inner) => Term::Not(Box::new(resolve(inner)?)),
            Form::Binary(operator, pair) => Term::Binary(
                *operator,
                Box::new([resolve(&pair[0])?, resolve(&pair[1])?]),
            ),
            Form::If(parts) => Term::If(Box::new([
                resolve(&parts[0])?,
                resolve(&parts[1])?,
                resolve(&parts[2])?,
            ])),
        })
    }

    fn look_up(&self, name: &Name, arguments: &[Name]) -> Option<Symbol> {
        let argument = arguments
            .iter()
            .position(|argument| argument.canonical == name.canonical);
        argument
            .map(Symbol::Argument)
            .or(self.symbol(&name.canonical))
            .or((name.canonical == "t").then_some(Symbol::Time))
    }

    fn value(&self, name: &Name, arguments: &[Name]) -> Parsed<Term> {
        let written = &name.written;
        let needs_brackets = || {
            Diagnostic::new(name.span.clone(), format!("`{written}` is a function"))
                .hint(format!("write `{written}(…)`"))
        };
        match self.look_up(name, arguments) {
            Some(Symbol::Definition(index)) if self.arities[index].is_some() => {
                Err(needs_brackets())
            }
            Some(symbol) => Ok(Term::Symbol(symbol)),
            None if name.canonical == "π" => Ok(Term::Number(std::f64::consts::PI)),
            None if Builtin::named(written).is_some() => Err(needs_brackets()),
            None => Err(self.unknown(name)),
        }
    }

    /// Two known names that are written together as this one.
    fn factors<'w>(&self, written: &'w str) -> Option<(&'w str, &'w str)> {
        let is_known = |part: &str| self.symbol(&super::canonical(part)).is_some();
        written
            .char_indices()
            .take(16)
            .map(|(at, _)| written.split_at(at))
            .find(|(a, b)| is_known(a) && is_known(b))
    }

    fn unknown(&self, name: &Name) -> Diagnostic {
        let (written, product) = (&name.written, self.factors(&name.written));
        let hint = match (product, self.suggestion(name)) {
            (Some((a, b)), _) => format!("multiplication is always written: `{a}*{b}`"),
            (_, Some(meant)) => format!("did you mean `{meant}`?"),
            _ if written == "e" => "write `exp(x)` for e^x".to_owned(),
            _ => format!("to make it a parameter, add `param {written} = 1`"),
        };
        let error =
            Diagnostic::new(name.span.clone(), format!("unknown name `{written}`")).hint(hint);
        Diagnostic {
            unknown_name: Some(written.clone()),
            ..error
        }
    }

    fn call(&self, text: &str, name: &Name, given: &[Expr], arguments: &[Name]) -> Parsed<Term> {
        let written = &name.written;
        let error = |message: String| Diagnostic::new(name.span.clone(), message);
        let mut terms = given
            .iter()
            .map(|expr| self.resolve(text, expr, arguments))
            .collect::<Parsed<Vec<_>>>()?;
        let wrong_count = |wanted: usize| {
            let plural = if wanted == 1 { "" } else { "s" };
            error(format!(
                "`{written}` takes {wanted} argument{plural}, not {}",
                given.len()
            ))
        };
        let symbol = self.look_up(name, arguments);
        if let Some(Symbol::Definition(index)) = symbol
            && let Some(arity) = self.arities[index]
        {
            return if arity == terms.len() {
                Ok(Term::Call(index, terms))
            } else {
                Err(wrong_count(arity))
            };
        }
        // A time names `t`, directly or through a name that may stand for it. Anything else is a missing `*`.
        let mut names_time = false;
        terms[0].mentions(&mut |s| {
            names_time |= matches!(
                s,
                Symbol::Time | Symbol::Argument(_) | Symbol::Definition(_)
            )
        });
        match (symbol, Builtin::named(written)) {
            (Some(Symbol::Variable(index)), _) if terms.len() == 1 && names_time => {
                Ok(match terms.remove(0) {
                    Term::Symbol(Symbol::Time) => Term::Symbol(Symbol::Variable(index)),
                    time => Term::Lagged(index, Box::new(time)),
                })
            }
            (_, Some(builtin @ (Builtin::Min | Builtin::Max))) if terms.len() >= 2 => {
                Ok(Term::Builtin(builtin, terms))
            }
            (_, Some(builtin)) if builtin.arity() == terms.len() => {
                Ok(Term::Builtin(builtin, terms))
            }
            (_, Some(builtin)) => Err(wrong_count(builtin.arity())),
            (Some(_), None) => {
                let inside = &text[given[0].span.start..given[given.len() - 1].span.end];
                let lag = if names_time {
                    "; only a variable can be lagged"
                } else {
                    ""
                };
                Err(
                    error(format!("`{written}` is not a function")).hint(format!(
                        "multiplication is always written: `{written}*({inside})`{lag}"
                    )),
                )
            }
            (None, None) => {
                let known = Builtin::names()
                    .map(|name| -> &str { name })
                    .chain(self.symbols.keys().map(String::as_str));
                Err(error(format!("unknown function `{written}`")).hint(
                    match (self.factors(written), closest(written, known)) {
                        (Some((a, b)), _) => {
                            format!("multiplication is always written: `{a}*{b}*(…)`")
                        }
                        (_, Some(meant)) => format!("did you mean `{meant}`?"),
                        _ => format!("define it with `fn {written}(u) = …`"),
                    },
                ))
            }
        }
    }

    pub fn needs(&self, term: &Term) -> Needs {
        let mut needs = Needs {
            operations: 1,
            ..Needs::default()
        };
        for child in term.children() {
            let child = self.needs(child);
            needs.include(child);
            needs.operations = needs.operations.saturating_add(child.operations);
            needs.depth = needs.depth.max(child.depth);
        }
        match *term {
            Term::Symbol(Symbol::Time) => needs.time = true,
            Term::Symbol(Symbol::Param(_)) => needs.params = true,
            Term::Symbol(Symbol::Variable(index)) | Term::Lagged(index, _) => {
                *(if index < self.dimension {
                    &mut needs.variables
                } else {
                    &mut needs.seasonal
                }) = true;
                if let Term::Lagged(_, time) = term {
                    // `t - τ` only says when to look; it does not force the system.
                    needs.lags = true;
                    needs.time &= !self.is_plain_lag(time);
                }
            }
            Term::Symbol(Symbol::Definition(index)) => needs.include(self.definition_needs[index]),
            Term::Call(index, _) => {
                let body = self.definition_needs[index];
                needs.include(body);
                needs.operations = needs.operations.saturating_add(body.operations);
                needs.depth = needs.depth.max(body.depth);
            }
            _ => {}
        }
        needs.depth += 1;
        needs
    }

    /// Whether `time` is `t` plus or minus terms that are free of `t`.
    fn is_plain_lag(&self, mut time: &Term) -> bool {
        use super::Operator::{Add, Subtract};
        while let Term::Binary(Add | Subtract, pair) = time {
            if self.names_time(&pair[1]) {
                return false;
            }
            time = &pair[0];
        }
        *time == Term::Symbol(Symbol::Time)
    }

    fn names_time(&self, term: &Term) -> bool {
        match *term {
            Term::Symbol(Symbol::Time) => true,
            Term::Symbol(Symbol::Definition(index)) | Term::Call(index, _)
                if self.definition_needs[index].time =>
            {
                true
            }
            Term::Lagged(_, ref time) => !self.is_plain_lag(time),
            _ => term.children().iter().any(|child| self.names_time(child)),
        }
    }

    /// The first lag in `term` whose time is not made from `t`: a product with its `*` missing.
    pub fn timeless_lag(&self, term: &Term) -> Option<usize> {
        match term {
            Term::Lagged(variable, time) if !self.names_time(time) => {
                let mut has_argument = false;
                time.mentions(&mut |symbol| has_argument |= matches!(symbol, Symbol::Argument(_)));
                (!has_argument).then_some(*variable)
            }
            _ => term
                .children()
                .iter()
                .find_map(|child| self.timeless_lag(child)),
        }
    }
}
