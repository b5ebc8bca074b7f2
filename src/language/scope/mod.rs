//! The names that a model declares.
//!
//! `resolve` turns an expression into a term by looking its names up, and `needs` tells what a term
//! depends on.

mod needs;
mod resolve;

use std::collections::HashMap;

pub use needs::Needs;

use super::syntax::{Name, Syntax};
use super::{Error, Result, Symbol, closest};
use crate::limits;

#[derive(Clone, Debug)]
pub struct Scope {
    /// By canonical name.
    symbols: HashMap<String, Symbol>,
    /// For each definition, its number of arguments if it is a function.
    arities: Vec<Option<usize>>,
    /// For each definition. The checker fills it in, in the order in which they use each other.
    pub definition_needs: Vec<Needs>,
    /// The number of `init` variables.
    pub dimension: usize,
}

impl Scope {
    pub fn new(syntax: &Syntax) -> Result<Self> {
        let mut scope = Self {
            symbols: HashMap::new(),
            arities: Vec::new(),
            definition_needs: vec![Needs::default(); syntax.definitions.len()],
            dimension: syntax.inits.len(),
        };
        for (index, declared) in syntax.params.iter().enumerate() {
            scope.declare(&declared.name, Symbol::Param(index))?;
        }

        let carried = syntax.inits.iter().map(|declared| &declared.name);
        let seasonal = syntax.starts.iter().map(|(name, _)| name);
        for (index, name) in carried.chain(seasonal).enumerate() {
            if index == limits::VARIABLES {
                return Err(Error::TooManyVariables.at(&name.span));
            }
            scope.declare(name, Symbol::Variable(index))?;
        }

        for (index, definition) in syntax.definitions.iter().enumerate() {
            scope.declare(&definition.name, Symbol::Definition(index))?;
            let arity = definition.arguments.as_ref().map(Vec::len);
            scope.arities.push(arity);
        }
        Ok(scope)
    }

    fn declare(&mut self, name: &Name, symbol: Symbol) -> Result<()> {
        if self.symbols.len() >= limits::NAMES {
            return Err(Error::TooManyNames.at(&name.span));
        }
        if let Some(meaning) = reserved_meaning(&name.canonical) {
            let error = Error::ReservedName {
                name: name.written.clone(),
                meaning,
            };
            return Err(error.at(&name.span));
        }
        match self.symbols.insert(name.canonical.clone(), symbol) {
            Some(_) => Err(Error::DeclaredTwice(name.written.clone()).at(&name.span)),
            None => Ok(()),
        }
    }

    pub fn symbol(&self, canonical: &str) -> Option<Symbol> {
        self.symbols.get(canonical).copied()
    }

    /// The index of the variable that `name` must be.
    pub fn variable(&self, name: &Name) -> Result<usize> {
        let error = match self.symbol(&name.canonical) {
            Some(Symbol::Variable(index)) => return Ok(index),
            Some(_) => Error::NotAVariable(name.written.clone()),
            None => Error::UnknownVariable {
                name: name.written.clone(),
                closest: closest(&name.written, self.names()).map(str::to_owned),
            },
        };
        Err(error.at(&name.span))
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.symbols.keys().map(String::as_str)
    }
}

/// What a name means that no model can declare. A new one would break the models that do.
pub fn reserved_meaning(canonical: &str) -> Option<&'static str> {
    match canonical {
        "t" => Some("time"),
        "π" => Some("the number 3.14159…"),
        _ => None,
    }
}
