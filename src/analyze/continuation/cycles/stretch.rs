//! The cycles within one step, and the one among them at which a test is zero.

use super::method::{Anchor, Member};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::solve::bracket_root;

pub struct Stretch<'a> {
    pub anchor: &'a Anchor,
    /// All that have been solved. Each makes the next cheaper.
    pub known: Vec<Member>,
}

impl<'a> Stretch<'a> {
    pub fn new(anchor: &'a Anchor) -> Self {
        Self {
            anchor,
            known: Vec::new(),
        }
    }

    pub fn at(&mut self, length: f64) -> Result<Member, CycleFailure> {
        let member = self.anchor.member_at(length, &self.known)?;
        self.known.push(member.clone());
        Ok(member)
    }

    /// The cycle at which `test` is zero, to this share of the way from `near` to `far`. Each of
    /// those is a length with the test's value there. If a cycle on the way is not found, it is the
    /// last that was.
    pub fn root(
        &mut self,
        near: (f64, f64),
        far: (f64, f64),
        tolerance: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Result<Member, CycleFailure> {
        let mut found = Err(CycleFailure::NotConverged);
        let mut is_close_enough = false;
        // A zero ends the search without further solving.
        let test_at = |length: f64| {
            if is_close_enough {
                return 0.0;
            }
            match self.at(length) {
                Ok(member) => {
                    let value = test(&member.cycle);
                    is_close_enough = value.abs() <= tolerance * (far.1 - near.1).abs();
                    found = Ok(member);
                    value
                }
                Err(failure) => {
                    if found.is_err() {
                        found = Err(failure);
                    }
                    is_close_enough = true;
                    0.0
                }
            }
        };
        bracket_root(test_at, near, far, tolerance * (far.0 - near.0).abs());
        found
    }
}
