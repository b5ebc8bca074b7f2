//! The cycles within one step, and the one among them at which a test is zero.

use super::method::{Anchor, Member};
use crate::analyze::cycle::{Cycle, CycleFailure};
use crate::solve::bracket_root;

/// A point is polished on a mesh this many times as fine, by up to this many secant steps.
const FINER: f64 = 2.0;
const MOST_SECANT_STEPS: usize = 4;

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

    /// A root of `test` again on a finer mesh, by the secant method. `span` is the length of the step.
    /// `None` for a cycle that was shot.
    pub fn polished(
        &self,
        rough: &Member,
        span: f64,
        test: impl Fn(&Cycle) -> f64,
    ) -> Option<Member> {
        /// As shares of the step: an error that is negligible, and a distance that is too far.
        const NEGLIGIBLE: f64 = 2e-8;
        const ASTRAY: f64 = 0.5;

        let distance = |other: &Member| (other.length - rough.length).abs();
        let others = self.known.iter().filter(|other| distance(other) > 0.0);
        let nearest = others.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let mut slope =
            (test(&nearest.cycle) - test(&rough.cycle)) / (nearest.length - rough.length);

        let anchor = rough.anchor(FINER).ok()?;
        let mut member = anchor.own(anchor.cycle().ok()?);
        for _ in 0..MOST_SECANT_STEPS {
            let reading = test(&member.cycle);
            let remainder = -reading / slope;
            let length = member.length + remainder;
            if remainder.abs() < NEGLIGIBLE * span.abs() {
                member.length = rough.length;
                return Some(member);
            }
            if length.is_nan() || length.abs() > ASTRAY * span.abs() {
                return None;
            }
            member = anchor.member_at(length, &[member]).ok()?;
            let change = test(&member.cycle) - reading;
            // A difference of two readings that are all error would spoil the slope.
            if (0.5..2.0).contains(&(change / (slope * remainder))) {
                slope = change / remainder;
            }
        }
        None
    }
}
