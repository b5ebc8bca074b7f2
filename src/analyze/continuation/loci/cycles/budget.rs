//! A bound on work, counted in the unknowns that have been solved for. It is the same on every
//! machine.

use std::cell::Cell;

use crate::solve::Problem;

pub struct Budget {
    /// What one unknown costs, where that of a small flow costs 1.
    price: usize,
    spent: Cell<usize>,
    limit: usize,
}

impl Budget {
    pub fn new(problem: &Problem, limit: usize) -> Self {
        /// The cost of an unknown doubles with this many variables.
        const VARIABLES: usize = 4;
        /// Each unknown of a season takes an integration.
        const WITH_SEASONS: usize = 100;

        let mut price = 1 + problem.model().dimension() / VARIABLES;
        if problem.model().abilities().has_seasons {
            price *= WITH_SEASONS;
        }
        Self {
            price,
            spent: Cell::new(0),
            limit,
        }
    }

    pub fn spend(&self, unknowns: usize) {
        self.spent.set(self.spent.get() + self.price * unknowns);
    }

    /// As a share of the whole.
    pub fn used(&self) -> f64 {
        self.spent.get() as f64 / self.limit as f64
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent.get() >= self.limit
    }
}
