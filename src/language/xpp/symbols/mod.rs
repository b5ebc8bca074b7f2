//! The names that an `.ode` file declares, and what reads what. `declare` gathers them.

mod declare;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use super::formula::{Formula, continues_a_name};
use super::spelling::Spellings;
use super::{Error, Result};
use crate::limits;

/// Parts of formulas that a conversion may visit. Any model within the limits needs far fewer.
const MOST_WORK: usize = 50 * limits::OPERATIONS;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Variable,
    Param(f64),
    /// A parameter that a flag sets, which makes it one of our variables.
    Changing(f64),
    /// A `number`: a constant with no slider.
    Number(f64),
    /// `!name = …`, which XPPAUT works out once, before the run.
    Derived,
    /// `name = …`, which XPPAUT works out at each step.
    Fixed,
    Function,
    Table,
}

pub struct Symbol {
    /// In lower case.
    pub name: String,
    pub spelling: String,
    pub role: Role,
    /// The index of the statement that declares it.
    pub statement: usize,
    /// A function's, in lower case.
    pub arguments: Vec<String>,
    pub body: Option<Formula>,
}

impl Symbol {
    pub fn is_variable(&self) -> bool {
        matches!(self.role, Role::Variable | Role::Changing(_))
    }
}

#[derive(Default)]
pub struct Symbols {
    /// In the order of the file.
    all: Vec<Symbol>,
    by_name: HashMap<String, usize>,
    /// Long names, by their significant letters.
    shortened: HashMap<String, usize>,
    /// Names that do not end where a name usually does, such as `g.na`.
    odd_names: Vec<String>,
    /// XPPAUT's two arrays of values, as indices into `all`: the variables and then the fixed
    /// quantities, and the parameters with the numbers.
    stores: [Vec<usize>; 2],
    pub spellings: Spellings,
    work: Cell<usize>,
}

impl Symbols {
    /// `name` is in lower case.
    pub fn get(&self, name: &str) -> Option<&Symbol> {
        self.by_name.get(name).map(|&index| &self.all[index])
    }

    pub fn role(&self, name: &str) -> Option<Role> {
        self.get(name).map(|symbol| symbol.role)
    }

    /// Those with equations, then the parameters that flags change.
    pub fn variables(&self) -> impl Iterator<Item = &Symbol> {
        self.stores
            .iter()
            .flatten()
            .map(|&index| &self.all[index])
            .filter(|symbol| symbol.is_variable())
    }

    /// The declared name that `name` stands for.
    pub fn in_full(&self, name: &str) -> String {
        match self.shortened.get(name) {
            Some(&index) if !self.by_name.contains_key(name) => self.all[index].name.clone(),
            _ => name.to_owned(),
        }
    }

    /// The length of the longest odd name that starts `text`.
    pub fn odd_name_at(&self, text: &str) -> Result<Option<usize>> {
        self.spend(self.odd_names.len())?;
        let is_whole = |name: &&String| {
            text.strip_prefix(*name)
                .is_some_and(|rest| !rest.starts_with(continues_a_name))
        };
        Ok(self
            .odd_names
            .iter()
            .filter(is_whole)
            .map(String::len)
            .max())
    }

    /// What XPPAUT's `shift` finds `offset` places after `name`.
    pub fn shifted(&self, name: &str, offset: i64) -> Result<&Symbol> {
        let index = *self
            .by_name
            .get(name)
            .ok_or_else(|| Error::UnknownName(name.to_owned()))?;
        let find = |store: &Vec<usize>| {
            let place = store.iter().position(|&stored| stored == index)?;
            store
                .get(place.checked_add_signed(isize::try_from(offset).ok()?)?)
                .copied()
        };
        let found = self.stores.iter().find_map(find);
        found
            .map(|index| &self.all[index])
            .ok_or_else(|| Error::ShiftOutOfRange(name.to_owned(), offset))
    }

    /// The names that a formula reads, itself or through the definitions of the roles in `through`.
    pub fn reach<'a>(&'a self, formula: &'a Formula, through: &[Role]) -> Result<Vec<&'a str>> {
        self.reach_from(formula, &[], through)
    }

    fn reach_from<'a>(
        &'a self,
        formula: &'a Formula,
        arguments: &'a [String],
        through: &[Role],
    ) -> Result<Vec<&'a str>> {
        let mut reached = Vec::new();
        let mut seen = HashSet::new();
        let mut waiting = vec![(formula, arguments)];
        while let Some((formula, arguments)) = waiting.pop() {
            let names = formula.names();
            self.spend(names.len())?;
            for name in names {
                if arguments.iter().any(|argument| argument == name) || !seen.insert(name) {
                    continue;
                }
                reached.push(name);
                if let Some(symbol) = self.get(name)
                    && through.contains(&symbol.role)
                    && let Some(body) = &symbol.body
                {
                    waiting.push((body, &symbol.arguments));
                }
            }
        }
        Ok(reached)
    }

    /// The declared names that a definition reads, itself or through those of the roles in
    /// `through`.
    pub fn read_by(&self, symbol: &Symbol, through: &[Role]) -> Result<Vec<&Symbol>> {
        let Some(body) = &symbol.body else {
            return Ok(Vec::new());
        };
        let names = self.reach_from(body, &symbol.arguments, through)?;
        Ok(names
            .into_iter()
            .filter_map(|name| self.get(name))
            .collect())
    }

    /// Counts work, so that no file can keep the conversion busy for long.
    pub fn spend(&self, amount: usize) -> Result<()> {
        self.work.set(self.work.get().saturating_add(amount));
        if self.work.get() > MOST_WORK {
            Err(Error::TooLarge)
        } else {
            Ok(())
        }
    }
}
