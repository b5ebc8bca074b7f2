//! An expression to a [`Term`], by looking up its names.
//!
//! A function's arguments hide the model's names, and those hide the built-in functions. So a model
//! keeps its meaning when a later release adds a function by one of its names.

use super::Scope;
use crate::language::error::Guess;
use crate::language::syntax::{Expr, Form, Name};
use crate::language::{Builtin, Error, Result, Symbol, Term, canonical, closest};

/// An unknown name is tried as a product at so many places, so that a long one costs little.
const MOST_SPLITS: usize = 16;

impl Scope {
    /// `text` is what `expr` was parsed from; `arguments` are those of the function that it is the
    /// body of.
    pub fn resolve(&self, text: &str, expr: &Expr, arguments: &[Name]) -> Result<Term> {
        let resolver = Resolver {
            scope: self,
            text,
            arguments,
        };
        resolver.term(expr)
    }
}

struct Resolver<'a> {
    scope: &'a Scope,
    text: &'a str,
    arguments: &'a [Name],
}

impl Resolver<'_> {
    fn term(&self, expr: &Expr) -> Result<Term> {
        Ok(match &expr.form {
            Form::Number(value) => Term::Number(*value),
            Form::Name(name) => self.value(name)?,
            Form::Call(name, given) => self.call(name, given)?,
            Form::Negate(inner) => Term::Negate(Box::new(self.term(inner)?)),
            Form::Not(inner) => Term::Not(Box::new(self.term(inner)?)),
            Form::Binary(operator, pair) => {
                let pair = [self.term(&pair[0])?, self.term(&pair[1])?];
                Term::Binary(*operator, Box::new(pair))
            }
            Form::If(parts) => {
                let [condition, yes, no] = &**parts;
                Term::If(Box::new([
                    self.term(condition)?,
                    self.term(yes)?,
                    self.term(no)?,
                ]))
            }
        })
    }

    fn look_up(&self, name: &Name) -> Option<Symbol> {
        let is_same = |argument: &Name| argument.canonical == name.canonical;
        if let Some(place) = self.arguments.iter().position(is_same) {
            Some(Symbol::Argument(place))
        } else if name.canonical == "t" {
            Some(Symbol::Time)
        } else {
            self.scope.symbol(&name.canonical)
        }
    }

    /// A name without brackets.
    fn value(&self, name: &Name) -> Result<Term> {
        let written = &name.written;
        let error = match self.look_up(name) {
            Some(Symbol::Definition(index)) if self.scope.arities[index].is_some() => {
                Error::NotCalled(written.clone())
            }
            Some(symbol) => return Ok(Term::Symbol(symbol)),
            None if name.canonical == "π" => return Ok(Term::Number(std::f64::consts::PI)),
            None if Builtin::named(written).is_some() => Error::NotCalled(written.clone()),
            None => Error::UnknownName {
                name: written.clone(),
                guess: self.guess(written, self.scope.names().collect()),
            },
        };
        Err(error.at(&name.span))
    }

    /// A name with brackets: the model's function, a lagged variable or a built-in function, in
    /// that order.
    fn call(&self, name: &Name, given: &[Expr]) -> Result<Term> {
        let mut terms = Vec::new();
        for expr in given {
            terms.push(self.term(expr)?);
        }
        let wrong_count = |wanted| {
            let error = Error::ArgumentCount {
                name: name.written.clone(),
                wanted,
                given: given.len(),
            };
            Err(error.at(&name.span))
        };

        let symbol = self.look_up(name);
        if let Some(Symbol::Definition(index)) = symbol
            && let Some(arity) = self.scope.arities[index]
        {
            if arity != terms.len() {
                return wrong_count(arity);
            }
            return Ok(Term::Call(index, terms));
        }

        let may_be_lag = may_be_time(&terms[0]);
        if let Some(Symbol::Variable(index)) = symbol
            && terms.len() == 1
            && may_be_lag
        {
            return Ok(lagged(index, terms.remove(0)));
        }

        match Builtin::named(&name.written) {
            Some(builtin) if builtin.accepts(terms.len()) => Ok(Term::Builtin(builtin, terms)),
            Some(builtin) => wrong_count(builtin.arity()),
            None => Err(self.not_callable(name, given, may_be_lag).at(&name.span)),
        }
    }

    fn not_callable(&self, name: &Name, given: &[Expr], may_be_lag: bool) -> Error {
        let written = name.written.clone();
        if self.look_up(name).is_some() {
            let inside = given[0].span.start..given[given.len() - 1].span.end;
            return Error::NotAFunction {
                name: written,
                inside: self.text[inside].to_owned(),
                may_be_lag,
            };
        }

        let mut known: Vec<&str> = Builtin::names().collect();
        known.extend(self.scope.names());
        Error::UnknownFunction {
            guess: self.guess(&written, known),
            name: written,
        }
    }

    /// What the unknown name `written` was meant as.
    fn guess(&self, written: &str, candidates: Vec<&str>) -> Option<Guess> {
        let is_known = |part: &str| self.scope.symbol(&canonical(part)).is_some();
        for (at, _) in written.char_indices().take(MOST_SPLITS) {
            let (a, b) = written.split_at(at);
            if is_known(a) && is_known(b) {
                return Some(Guess::Product(a.to_owned(), b.to_owned()));
            }
        }
        let meant = closest(written, candidates)?;
        Some(Guess::Misspelling(meant.to_owned()))
    }
}

/// A time names `t`, directly or through a name that may stand for it. Any other bracket after a
/// variable is a missing `*`.
fn may_be_time(term: &Term) -> bool {
    let mut found = false;
    term.mentions(&mut |symbol| {
        found |= match symbol {
            Symbol::Time | Symbol::Argument(_) | Symbol::Definition(_) => true,
            Symbol::Param(_) | Symbol::Variable(_) => false,
        };
    });
    found
}

/// `x(t)` is just `x`.
fn lagged(variable: usize, time: Term) -> Term {
    if time == Term::Symbol(Symbol::Time) {
        Term::Symbol(Symbol::Variable(variable))
    } else {
        Term::Lagged(variable, Box::new(time))
    }
}
