//! The ranges of the variables: those to show, and those to search for equilibria.

use super::context::Context;
use super::input::ProblemInput;
use super::request::Request;
use super::result::Shared;
use crate::analyze::{Range, extent};
use crate::solve::Cancel;

pub fn variable_ranges(context: &Context) -> Shared<Vec<Range>> {
    context.quick(VariableRanges(context.parameters()))
}

pub fn search_ranges(context: &Context) -> Shared<Vec<Range>> {
    context.quick(SearchRanges(context.parameters()))
}

#[derive(Hash)]
struct VariableRanges(ProblemInput);

impl Request for VariableRanges {
    type Output = Vec<Range>;

    fn compute(&self, cancel: &Cancel) -> Vec<Range> {
        extent::variable_ranges(&self.0.with_cancel(cancel))
    }
}

#[derive(Hash)]
struct SearchRanges(ProblemInput);

impl Request for SearchRanges {
    type Output = Vec<Range>;

    fn compute(&self, cancel: &Cancel) -> Vec<Range> {
        extent::search_ranges(&self.0.with_cancel(cancel))
    }
}
