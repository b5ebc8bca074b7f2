//! Polynomials of one degree on the interval from 0 to 1, given by their values at the Lobatto
//! nodes.

use std::sync::OnceLock;

use crate::solve::bracket_root;

pub const MOST_DEGREE: usize = 8;

/// A factor for each node. Those beyond the degree are zero.
pub type Factors = [f64; MOST_DEGREE + 1];

pub struct Basis {
    pub degree: usize,
    /// From 0 to 1, with their weights in an integral.
    pub nodes: Vec<f64>,
    pub node_weights: Vec<f64>,
    /// They give the slope at each node.
    pub node_slopes: Vec<Factors>,
    /// They give the coefficient of the highest power.
    pub leading: Factors,
    /// Collocation at these points has twice the degree as its order, and treats growth and decay
    /// alike.
    pub gauss: Vec<Point>,
    pub gauss_weights: Vec<f64>,
    /// At these it has one order less, and damps a decay that is too fast for the interval.
    pub radau: Vec<Point>,
}

/// A place at which the equation is to hold, with the factors for the value and the slope there.
pub struct Point {
    pub place: f64,
    pub values: Factors,
    pub slopes: Factors,
}

impl Basis {
    pub fn of(degree: usize) -> &'static Self {
        static BASES: [OnceLock<Basis>; MOST_DEGREE + 1] = [const { OnceLock::new() }; _];
        BASES[degree].get_or_init(|| Self::new(degree))
    }

    fn new(degree: usize) -> Self {
        let m = degree as f64;
        let mut nodes = vec![0.0];
        nodes.extend(inner_roots(|s| {
            legendre(degree + 1, s) - legendre(degree - 1, s)
        }));
        nodes.push(1.0);
        let gauss = inner_roots(|s| legendre(degree, s));
        let mut radau = inner_roots(|s| legendre(degree, s) - legendre(degree - 1, s));
        radau.push(1.0);

        let mut leading = Factors::default();
        for (factor, node) in leading.iter_mut().zip(&nodes) {
            let others = nodes.iter().filter(|&other| other != node);
            *factor = 1.0 / others.map(|other| node - other).product::<f64>();
        }
        let node_weight = |&s: &f64| 1.0 / (m * (m + 1.0) * legendre(degree, s).powi(2));
        let gauss_weight = |&s: &f64| 4.0 * s * (1.0 - s) / (m * legendre(degree - 1, s)).powi(2);
        let mut basis = Self {
            degree,
            node_weights: nodes.iter().map(node_weight).collect(),
            node_slopes: Vec::new(),
            nodes,
            leading,
            gauss: Vec::new(),
            gauss_weights: gauss.iter().map(gauss_weight).collect(),
            radau: Vec::new(),
        };
        basis.node_slopes = basis.nodes.iter().map(|&s| basis.slopes(s)).collect();
        basis.gauss = gauss.iter().map(|&s| basis.point(s)).collect();
        basis.radau = radau.iter().map(|&s| basis.point(s)).collect();
        basis
    }

    /// They give the value at `place`.
    pub fn values(&self, place: f64) -> Factors {
        // Each Lagrange polynomial is a product over the nodes before its own and those after.
        let mut factors = self.leading;
        let mut before = 1.0;
        let mut after = 1.0;
        for index in 0..=self.degree {
            factors[index] *= before;
            before *= place - self.nodes[index];
            factors[self.degree - index] *= after;
            after *= place - self.nodes[self.degree - index];
        }
        factors
    }

    /// They give the slope at `place`.
    pub fn slopes(&self, place: f64) -> Factors {
        let mut factors = Factors::default();
        for (own, factor) in factors[..=self.degree].iter_mut().enumerate() {
            let mut product = self.leading[own];
            for other in (0..=self.degree).filter(|&other| other != own) {
                *factor = *factor * (place - self.nodes[other]) + product;
                product *= place - self.nodes[other];
            }
        }
        factors
    }

    fn point(&self, place: f64) -> Point {
        Point {
            place,
            values: self.values(place),
            slopes: self.slopes(place),
        }
    }
}

/// Legendre's polynomial, shifted to the interval.
fn legendre(degree: usize, place: f64) -> f64 {
    let mut lower = 0.0;
    let mut value = 1.0;
    for order in 0..degree {
        let k = order as f64;
        let higher = ((2.0 * k + 1.0) * (2.0 * place - 1.0) * value - k * lower) / (k + 1.0);
        lower = value;
        value = higher;
    }
    value
}

/// The roots of a polynomial of low degree, without any at the ends.
fn inner_roots(polynomial: impl Fn(f64) -> f64) -> Vec<f64> {
    /// Odd, so that the middle lies inside a cell.
    const CELLS: u32 = 201;

    let sample = |index: u32| {
        let place = f64::from(index) / f64::from(CELLS);
        (place, polynomial(place))
    };
    let mut roots = Vec::new();
    for index in 1..CELLS - 1 {
        let (near, far) = (sample(index), sample(index + 1));
        if near.1 * far.1 < 0.0 {
            roots.push(bracket_root(&polynomial, near, far, 0.0).0);
        }
    }
    roots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_are_interpolated_and_integrated_exactly() {
        for degree in 2..=MOST_DEGREE {
            let basis = Basis::of(degree);
            let power = degree as i32;
            let combine = |factors: Factors| -> f64 {
                let terms = basis.nodes.iter().zip(factors);
                terms.map(|(node, factor)| node.powi(power) * factor).sum()
            };
            assert!((combine(basis.values(0.3)) - 0.3_f64.powi(power)).abs() < 1e-13);
            let slope = f64::from(power) * 0.3_f64.powi(power - 1);
            assert!((combine(basis.slopes(0.3)) - slope).abs() < 1e-12);
            assert!((combine(basis.leading) - 1.0).abs() < 1e-10);

            let gauss: Vec<f64> = basis.gauss.iter().map(|point| point.place).collect();
            for (places, weights) in [
                (&gauss, &basis.gauss_weights),
                (&basis.nodes, &basis.node_weights),
            ] {
                let terms = places.iter().zip(weights);
                let integral: f64 = terms
                    .map(|(s, weight)| weight * s.powi(2 * power - 1))
                    .sum();
                assert!((integral - 0.5 / f64::from(power)).abs() < 1e-13);
            }
        }
    }
}
