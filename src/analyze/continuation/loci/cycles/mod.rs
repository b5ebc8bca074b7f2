//! Curves on which a cycle has a bifurcation.

use super::{Loci, Plane, Publish, ScanLine};
use crate::analyze::Outcome;

/// `loci` holds the curves of equilibria, with their points of codimension two.
pub fn add_curves(
    _plane: &Plane,
    _lines: &[ScanLine],
    _loci: &mut Loci,
    _publish: Publish,
) -> Outcome<()> {
    Ok(())
}
