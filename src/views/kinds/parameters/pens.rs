//! How each kind of curve is drawn. No two share both their dash and their width, so that they stay
//! apart without colour.

use crate::analyze::continuation::loci::LocusKind;
use crate::analyze::continuation::{Bifurcation, Criticality};
use crate::figure::{Dash, Ink, Meaning, Pen};

const THIN: f32 = 1.3;
const MEDIUM: f32 = 2.0;
const THICK: f32 = 2.8;
const HEAVY: f32 = 3.8;

/// Where a stable oscillation is born the line is solid, and where an unstable one is, dashed.
pub fn of(kind: LocusKind, criticality: Option<Criticality>) -> Pen {
    let (ink, width, dash) = match kind {
        LocusKind::Bifurcation(kind) => of_bifurcation(kind),
        LocusKind::Explosion => (Ink::Cycle, HEAVY, Dash::Solid),
    };
    let pen = Pen::new(ink, width).dash(dash);
    let Some(criticality) = criticality else {
        return pen;
    };
    let pen = pen.means(Meaning::Term(criticality.name()));
    match criticality {
        Criticality::Supercritical => pen,
        Criticality::Subcritical => pen.dash(Dash::Dashed),
        Criticality::Degenerate | Criticality::Undetermined => pen.faded(0.55),
    }
}

fn of_bifurcation(kind: Bifurcation) -> (Ink, f32, Dash) {
    match kind {
        Bifurcation::Fold => (Ink::Series(0), THIN, Dash::DotDashed),
        Bifurcation::Transcritical => (Ink::Text, MEDIUM, Dash::Dotted),
        Bifurcation::Pitchfork => (Ink::Text, THICK, Dash::Dotted),
        Bifurcation::Hopf => (Ink::Text, MEDIUM, Dash::Solid),
        Bifurcation::Flip => (Ink::Series(5), THIN, Dash::Solid),
        Bifurcation::NeimarkSacker => (Ink::Series(4), THICK, Dash::Solid),
        Bifurcation::CycleFold => (Ink::Cycle, MEDIUM, Dash::DotDashed),
        Bifurcation::CycleBranch => (Ink::Cycle, THIN, Dash::Dotted),
        Bifurcation::Homoclinic => (Ink::Series(2), THICK, Dash::DotDashed),
        Bifurcation::Heteroclinic => (Ink::Series(2), HEAVY, Dash::DotDashed),
        Bifurcation::Snic => (Ink::Series(1), HEAVY, Dash::Dotted),
    }
}
