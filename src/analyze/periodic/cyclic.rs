//! Linear equations that link a ring of states, each to the next, with a few further unknowns `q`
//! and as many full rows:
//!
//! ```text
//! x[j + 1] − A[j]·x[j] − B[j]·q = r[j]        Σ C[j]·x[j] + D·q = s
//! ```
//!
//! All states but the first are eliminated in turn by Householder reflections (Wright, SIAM J. Sci.
//! Stat. Comput. 13, 1992). The cost is linear in their number. Unlike the product of the `A`, this
//! stays accurate however much they expand or contract.

use crate::solve::Lu;

pub struct Cyclic {
    /// The lengths of a state and of `q`.
    n: usize,
    extras: usize,
    /// For each state but the first, two links after their reflection. A block has 2n rows, and by
    /// columns the state, the next state, the first state and `q`.
    blocks: Vec<f64>,
    /// For each block, the normals of its n reflections.
    normals: Vec<f64>,
    /// For each block and full row, the multiples of the block's upper rows that were taken from it.
    multiples: Vec<f64>,
    /// What is left for the first state and `q`.
    rest: Lu<f64>,
}

impl Cyclic {
    /// `links` holds `[A | B]` for each state, by rows. Each of `rows` runs over all states and then
    /// `q`. `None` if the equations are singular.
    pub fn factor(n: usize, count: usize, links: &[f64], rows: Vec<Vec<f64>>) -> Option<Self> {
        // With a constant size the loops unroll.
        match n {
            2 => Self::factor_sized(2, count, links, rows),
            3 => Self::factor_sized(3, count, links, rows),
            _ => Self::factor_sized(n, count, links, rows),
        }
    }

    #[inline(always)]
    fn factor_sized(
        n: usize,
        count: usize,
        links: &[f64],
        mut rows: Vec<Vec<f64>>,
    ) -> Option<Self> {
        let extras = rows.len();
        let height = 2 * n;
        let block_size = height * (3 * n + extras);
        let link = |state: usize, row: usize| &links[(state * n + row) * (n + extras)..];
        let mut blocks = vec![0.0; (count - 1) * block_size];
        let mut normals = vec![0.0; (count - 1) * n * height];
        let mut multiples = Vec::with_capacity((count - 1) * extras * n);

        // The chain so far as n rows, by columns: its newest state, the first state, and q.
        let mut chain = vec![0.0; n * (2 * n + extras)];
        for row in 0..n {
            chain[row * n + row] = 1.0;
            for column in 0..n + extras {
                chain[(n + column) * n + row] = -link(0, row)[column];
            }
        }

        for state in 1..count {
            let block = &mut blocks[(state - 1) * block_size..][..block_size];
            for column in 0..2 * n + extras {
                let place = if column < n { column } else { n + column };
                block[place * height..][..n].copy_from_slice(&chain[column * n..][..n]);
            }
            for row in 0..n {
                block[(n + row) * height + n + row] = 1.0;
                for column in 0..n + extras {
                    let place = if column < n { column } else { 2 * n + column };
                    block[place * height + n + row] = -link(state, row)[column];
                }
            }

            triangularize(n, block, &mut normals[(state - 1) * n * height..])?;
            for column in 0..2 * n + extras {
                chain[column * n..][..n].copy_from_slice(&block[(n + column) * height + n..][..n]);
            }
            let starts = [(state + 1) % count * n, 0, count * n];
            for row in &mut rows {
                clear(n, block, row, state * n, starts, &mut multiples);
            }
        }

        // The ring closes: the newest state is the first.
        let entry = |row: usize, column: usize| match (row < n, column < n) {
            (true, true) => chain[column * n + row] + chain[(n + column) * n + row],
            (true, false) => chain[(n + column) * n + row],
            (false, true) => rows[row - n][column],
            (false, false) => rows[row - n][(count - 1) * n + column],
        };
        let mut rest = Lu::new(n + extras);
        rest.factor(entry).then_some(Self {
            n,
            extras,
            blocks,
            normals,
            multiples,
            rest,
        })
    }

    /// Replaces each `r` and then `s` by each state and then `q`.
    pub fn solve(&self, count: usize, values: &mut [f64]) {
        match self.n {
            2 => self.solve_sized(2, count, values),
            3 => self.solve_sized(3, count, values),
            n => self.solve_sized(n, count, values),
        }
    }

    #[inline(always)]
    fn solve_sized(&self, n: usize, count: usize, values: &mut [f64]) {
        let extras = self.extras;
        let height = 2 * n;
        let block_size = height * (3 * n + extras);
        let (states, extra) = values.split_at_mut(count * n);

        // Each reflection leaves its upper rows one state early, and the chain's rows after them.
        for state in 1..count {
            let pair = &mut states[(state - 1) * n..][..height];
            for column in 0..n {
                let normal = &self.normals[((state - 1) * n + column) * height..][..height];
                reflect(&normal[column..], &mut pair[column..]);
            }
            for (row, value) in extra.iter_mut().enumerate() {
                *value -= dot(
                    &self.multiples[((state - 1) * extras + row) * n..][..n],
                    pair,
                );
            }
        }

        let mut ends = [&states[(count - 1) * n..], &*extra].concat();
        self.rest.solve(&mut ends);
        states.copy_within(..(count - 1) * n, n);
        states[..n].copy_from_slice(&ends[..n]);
        extra.copy_from_slice(&ends[n..]);

        for state in (1..count).rev() {
            let block = &self.blocks[(state - 1) * block_size..][..block_size];
            let column = |index: usize| &block[index * height..][..n];
            let (own, later) = states[state * n..].split_at_mut(n);
            let next = if state + 1 == count { &ends } else { &*later };
            for (index, &known) in next[..n].iter().chain(&ends).enumerate() {
                take_multiple(own, known, column(n + index));
            }
            for index in (0..n).rev() {
                own[index] /= column(index)[index];
                let solved = own[index];
                take_multiple(&mut own[..index], solved, column(index));
            }
        }
    }
}

/// Reflects a block so that its first n columns are upper triangular.
#[inline(always)]
fn triangularize(n: usize, block: &mut [f64], normals: &mut [f64]) -> Option<()> {
    let height = 2 * n;
    for column in 0..n {
        let normal = &mut normals[column * height..][column..height];
        normal.copy_from_slice(&block[column * height..][column..height]);
        let length = dot(normal, normal).sqrt();
        if !length.is_normal() {
            return None;
        }
        // With a length of √2 the reflection needs no further factor.
        let scale = 1.0 / (length * (length + normal[0].abs())).sqrt();
        normal[0] += length.copysign(normal[0]);
        for entry in normal.iter_mut() {
            *entry *= scale;
        }
        for other in block[column * height..].chunks_exact_mut(height) {
            reflect(normal, &mut other[column..]);
        }
    }
    Some(())
}

/// Takes a block's upper rows from a full row, so that the state at `own` drops out of it. `starts`
/// are the places in the row of the block's other three groups of columns.
#[inline(always)]
fn clear(
    n: usize,
    block: &[f64],
    row: &mut [f64],
    own: usize,
    starts: [usize; 3],
    multiples: &mut Vec<f64>,
) {
    let column = |index: usize| &block[index * 2 * n..][..n];
    let first = multiples.len();
    for index in 0..n {
        let left = row[own + index] - dot(&multiples[first..], column(index));
        multiples.push(left / column(index)[index]);
    }
    let lengths = [n, n, row.len() - starts[2]];
    for (group, (start, length)) in starts.into_iter().zip(lengths).enumerate() {
        for index in 0..length {
            row[start + index] -= dot(&multiples[first..], column((group + 1) * n + index));
        }
    }
}

#[inline(always)]
fn reflect(normal: &[f64], values: &mut [f64]) {
    take_multiple(values, dot(normal, values), normal);
}

/// Over the length of the shorter.
#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    /// Separate sums do not wait for one another.
    const SUMS: usize = 4;

    let length = a.len().min(b.len());
    let (a_groups, a_rest) = a[..length].as_chunks::<SUMS>();
    let (b_groups, b_rest) = b[..length].as_chunks::<SUMS>();
    let mut sums = [0.0; SUMS];
    for group in 0..a_groups.len() {
        for lane in 0..SUMS {
            sums[lane] += a_groups[group][lane] * b_groups[group][lane];
        }
    }
    let mut sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for index in 0..a_rest.len() {
        sum += a_rest[index] * b_rest[index];
    }
    sum
}

/// `values -= factor * other`. These rows are a few numbers long, so a call would cost more than the
/// work.
#[inline(always)]
pub(super) fn take_multiple(values: &mut [f64], factor: f64, other: &[f64]) {
    let other = &other[..values.len()];
    for index in 0..values.len() {
        values[index] -= factor * other[index];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each link stretches one direction a hundredfold and shrinks the others, so the product of a
    /// long ring is far beyond what a number can resolve.
    #[test]
    fn a_ring_that_expands_and_contracts_is_solved_to_rounding() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut draw =
            |count: usize| -> Vec<f64> { (0..count).map(|_| random.f64() - 0.5).collect() };
        for (n, extras, count) in [
            (1, 1, 1),
            (3, 2, 1),
            (2, 2, 2),
            (3, 2, 60),
            (5, 3, 17),
            (0, 2, 4),
        ] {
            let width = n + extras;
            let mut links = draw(count * n * width);
            for state in (0..count).filter(|_| n > 0) {
                links[state * n * width] = 100.0;
            }
            let rows: Vec<_> = (0..extras).map(|_| draw(count * n + extras)).collect();
            let wanted = draw(count * n + extras);

            let mut values = Vec::new();
            for place in 0..count * n {
                let link = &links[place * width..][..width];
                let pushed = dot(&link[..n], &wanted[place / n * n..]);
                let pulled = dot(&link[n..], &wanted[count * n..]);
                values.push(wanted[(place + n) % (count * n)] - pushed - pulled);
            }
            values.extend(rows.iter().map(|row| dot(row, &wanted)));

            let factors = Cyclic::factor(n, count, &links, rows).unwrap();
            factors.solve(count, &mut values);
            for (found, wanted) in values.iter().zip(&wanted) {
                assert!((found - wanted).abs() < 1e-10, "{n}, {extras}, {count}");
            }
        }
    }
}
