//! The kind of a model, from the statements that it has.

use crate::language::syntax::{Binding, Syntax};
use crate::language::{Error, Kind, Result};

pub fn of(syntax: &Syntax) -> Result<Kind> {
    if let Some(second) = syntax.until.get(1) {
        return Err(Error::SecondUntil.at(&second.span));
    }

    // The place of the first statement of each sort.
    let first = |bindings: &[Binding]| bindings.first().map(|(name, _)| name.span.clone());
    let start = first(&syntax.starts);
    let rate = first(&syntax.rates);
    let history = first(&syntax.history);
    let event = syntax.events.first().map(|event| event.expr.span.clone());
    let until = syntax.until.first().map(|expr| expr.span.clone());

    if syntax.next.is_empty() {
        return match start.or(until) {
            Some(span) => Err(Error::MissingNext.at(&span)),
            None if rate.is_none() && event.is_none() => Err(Error::NoEquations.at(&(0..0))),
            None => Ok(Kind::Flow),
        };
    }
    match (start, until) {
        (Some(_), Some(_)) => Ok(Kind::Generation),
        (Some(span), None) => Err(Error::MissingUntil.at(&span)),
        (None, Some(span)) => Err(Error::MissingStart.at(&span)),
        (None, None) => match rate.or(event).or(history) {
            Some(span) => Err(Error::FlowInMap.at(&span)),
            None => Ok(Kind::Map),
        },
    }
}
