//! The characteristic roots along a path.
//!
//! With lags a fresh search for them costs far more than the path itself. So they are carried from
//! one point to the next by Newton's method, and searched for afresh every few points as a check.

use super::curve::EquilibriumCurve;
use super::watch::Node;
use super::{state_of, value_of};
use crate::analyze::algebra::{Vector, modulus};
use crate::analyze::continuation::path::{Curve, Path};
use crate::analyze::{Error, Outcome, SpectrumError};
use crate::solve::Complex;

/// The roots are searched for afresh at one point in this many.
const CHECK_INTERVAL: usize = 8;
/// This many points in a row may be passed over because their roots were not found.
const MOST_SKIPPED: usize = 2;
/// A root has kept its identity if it moves by less than this share of the way to any other.
const LARGEST_MOVE: f64 = 0.4;
/// With no more decaying roots than a pair, the next to grow may be one that is not carried.
const FEWEST_DECAYING: usize = 3;

/// The points of a path with their roots, but for a stray one at which they are not found.
pub fn along(curve: &mut EquilibriumCurve, path: &Path) -> Outcome<Vec<Node>> {
    let mut nodes: Vec<Node> = Vec::new();
    // The nodes from this one on have had their roots carried.
    let mut unchecked = 0;
    let mut skipped = 0;
    for (index, at) in path.points.iter().enumerate() {
        curve.setting.problem.cancel.check()?;
        let is_check = index % CHECK_INTERVAL == 0 || index + 2 >= path.points.len();
        let carried = nodes
            .last()
            .and_then(|last| curve.carried(&at.point, &last.roots));
        if !is_check && let Some(roots) = carried {
            nodes.push(Node::new(curve, at.clone(), roots));
            continue;
        }

        let roots = match fresh(curve, &at.point) {
            Ok(roots) => roots,
            Err(_) if !curve.is_inside(&at.point) => continue,
            // The QR algorithm can stall on one matrix, and the points beside it do as well.
            Err(Error::SpectrumOnBranch {
                source: SpectrumError::NotConverged,
                ..
            }) if skipped < MOST_SKIPPED => {
                skipped += 1;
                continue;
            }
            Err(error) => return Err(error),
        };
        skipped = 0;
        if carried.is_none_or(|carried| growing(&carried) != growing(&roots)) {
            for node in &mut nodes[unchecked..] {
                if let Ok(roots) = curve.spectrum(&node.at.point) {
                    *node = Node::new(curve, node.at.clone(), roots);
                }
            }
        }
        nodes.push(Node::new(curve, at.clone(), roots));
        unchecked = nodes.len();
    }
    Ok(nodes)
}

fn fresh(curve: &mut EquilibriumCurve, point: &Vector) -> Outcome<Vec<Complex>> {
    curve.spectrum(point).map_err(|source| {
        let at = curve.setting.named(value_of(point));
        Error::SpectrumOnBranch {
            param: at.name,
            value: at.value,
            source,
        }
    })
}

fn growing(roots: &[Complex]) -> usize {
    roots.iter().filter(|root| root.re > 0.0).count()
}

impl EquilibriumCurve<'_> {
    /// The most unstable root first.
    pub fn spectrum(&mut self, point: &Vector) -> Result<Vec<Complex>, SpectrumError> {
        self.steady_at(point).spectrum(state_of(point))
    }

    /// The same, given the roots at a point nearby.
    pub fn spectrum_near(
        &mut self,
        point: &Vector,
        nearby: &[Complex],
    ) -> Result<Vec<Complex>, SpectrumError> {
        match self.carried(point, nearby) {
            Some(roots) => Ok(roots),
            None => self.spectrum(point),
        }
    }

    /// A delay equation's roots from those nearby, unless one of them is lost on the way.
    fn carried(&mut self, point: &Vector, nearby: &[Complex]) -> Option<Vec<Complex>> {
        if !self.setting.problem.model().abilities().has_memory {
            return None;
        }
        let linear = self.steady_at(point).linearization(state_of(point)).ok()?;
        if linear.lagged.is_empty() || !linear.lagged.iter().all(|(lag, _)| *lag > 0.0) {
            return None;
        }

        let mut roots = Vec::with_capacity(nearby.len());
        for &old in nearby.iter().filter(|root| root.im >= 0.0) {
            let root = linear.polish(old).ok()?;
            let moved = modulus(root - old);
            let is_rival =
                |&other: &Complex| other != old && moved >= LARGEST_MOVE * modulus(other - old);
            if nearby.iter().any(is_rival) {
                return None;
            }
            roots.push(root);
            if old.im > 0.0 {
                roots.push(root.conj());
            }
        }
        roots.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)));
        (roots.len() >= growing(&roots) + FEWEST_DECAYING).then_some(roots)
    }
}
