//! How many seeds a search tries. One that stands alone tries all. A series of searches along a
//! parameter shares them out, since a root that one finds is handed on to the next.

use super::seeds;
use crate::solve::Problem;

#[derive(Clone, Copy)]
pub struct Effort {
    /// Interval bisection stops before it has more boxes, or has halved each variable more often.
    pub boxes: usize,
    pub halvings: usize,
    /// The number of random points, and which draw of them is taken.
    pub scattered: usize,
    pub draw: u64,
    /// Whether seeds are put beside each root, and far beyond the ranges.
    pub looks_beside: bool,
    pub looks_far: bool,
}

impl Effort {
    pub fn full(problem: &Problem) -> Self {
        Self {
            boxes: 300,
            halvings: 16,
            scattered: seeds::scattered_count(problem),
            draw: 1,
            looks_beside: !seeds::are_costly(problem),
            looks_far: true,
        }
    }
}
