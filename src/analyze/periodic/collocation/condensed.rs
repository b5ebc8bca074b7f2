//! The factored Jacobian of a flow's collocation equations.
//!
//! Each interval's inner nodes are condensed away, which leaves a ring that links the intervals'
//! first nodes. So the cost is linear in the number of intervals.

use super::interval::Interval;
use crate::analyze::algebra::Vector;
use crate::analyze::periodic::Linearized;
use crate::analyze::periodic::cyclic::{Cyclic, dot, take_multiple};

pub struct Condensed {
    n: usize,
    degree: usize,
    intervals: Vec<Interval>,
    /// The equations that span the whole turn.
    rows: Vec<Vector>,
    ring: Cyclic,
}

impl Condensed {
    /// From factored intervals with `n` coordinates. `None` if the equations are singular.
    pub fn new(
        n: usize,
        degree: usize,
        intervals: Vec<Interval>,
        rows: Vec<Vector>,
    ) -> Option<Self> {
        let mut links = Vec::with_capacity(intervals.len() * n * (n + rows.len()));
        for interval in &intervals {
            for coordinate in 0..n {
                links.extend_from_slice(interval.response(coordinate, degree));
            }
        }

        let condense = |row: &Vector| {
            let (nodes, extra) = row.as_slice().split_at(row.len() - rows.len());
            let mut condensed = Vec::with_capacity(intervals.len() * n + extra.len());
            let mut known = [&nodes[..n], extra].concat();
            for (index, interval) in intervals.iter().enumerate() {
                let own = &nodes[index * degree * n..];
                known[..n].copy_from_slice(&own[..n]);
                for node in 1..degree {
                    for coordinate in 0..n {
                        let response = interval.response(coordinate, node);
                        take_multiple(&mut known, -own[node * n + coordinate], response);
                    }
                }
                condensed.extend_from_slice(&known[..n]);
            }
            condensed.extend_from_slice(&known[n..]);
            condensed
        };
        let ring = Cyclic::factor(
            n,
            intervals.len(),
            &links,
            rows.iter().map(condense).collect(),
        )?;
        Some(Self {
            n,
            degree,
            intervals,
            rows,
            ring,
        })
    }
}

impl Linearized for Condensed {
    fn solve(&self, right: &Vector) -> Vector {
        let Self { n, degree, .. } = *self;
        let size = degree * n;
        let count = self.intervals.len();
        let mut solution = Vector::zeros(right.len());
        let mut ring = Vec::with_capacity(count * n + self.rows.len());
        let mut local = vec![0.0; size];
        for (index, interval) in self.intervals.iter().enumerate() {
            local.copy_from_slice(&right.as_slice()[index * size..][..size]);
            interval.solve(&mut local);
            let own = &mut solution.as_mut_slice()[index * size..][..size];
            for coordinate in 0..n {
                for node in 1..degree {
                    own[node * n + coordinate] = local[interval.place(coordinate, node)];
                }
                ring.push(local[interval.place(coordinate, degree)]);
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            ring.push(right[count * size + index] - row.dot(&solution));
        }
        self.ring.solve(count, &mut ring);

        let (nodes, extra) = solution.as_mut_slice().split_at_mut(count * size);
        extra.copy_from_slice(&ring[count * n..]);
        let mut known = [&ring[..n], extra].concat();
        for (index, interval) in self.intervals.iter().enumerate() {
            let own = &mut nodes[index * size..][..size];
            known[..n].copy_from_slice(&ring[index * n..][..n]);
            own[..n].copy_from_slice(&known[..n]);
            for node in 1..degree {
                for coordinate in 0..n {
                    own[node * n + coordinate] += dot(interval.response(coordinate, node), &known);
                }
            }
        }
        solution
    }
}
