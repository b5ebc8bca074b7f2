//! A sentence for each term that a student may not know. The window shows it on hovering over the
//! name of a layer or a view.

use crate::analyze::continuation::Bifurcation;
use crate::analyze::continuation::loci::{Codim2, LocusKind};

const EXPLOSION: &str = "A small cycle grows to a full relaxation cycle within a tiny range of a \
                         parameter. The cycles between are canards.";

/// The first term that is part of a name explains it, so the more specific terms come first.
const TERMS: &[(&str, &str)] = &[
    (
        "poincaré section",
        "The points at which the orbit passes through a plane, once its transient is over: one or a \
         few for a cycle, a closed curve for a torus, a folded band for chaos.",
    ),
    (
        "stroboscopic map",
        "The state once in each period of the forcing. A response that keeps step with it is one \
         point, and one that repeats every second period is two.",
    ),
    (
        "backward in time",
        "The orbit that leads to each start. Traced backward, it moves toward what repels, and so \
         reveals unstable cycles and the edges of basins.",
    ),
    (
        "graph of an expression",
        "Any expression in the model's names against one variable or parameter, such as a \
         functional response. The other variables are held at their starts.",
    ),
    (
        "expression at equilibrium",
        "The value of an expression at each equilibrium as a parameter varies, such as the yield of \
         a harvest. It is solid where the equilibrium is stable, and dashed where it is not.",
    ),
    (
        "long-run mean",
        "For each value of the parameter, the mean of an expression over time, once the orbit from \
         the scene's start has settled.",
    ),
    (
        "nullcline",
        "Where this variable neither rises nor falls. Orbits cross it parallel to the other axis, \
         and equilibria lie where nullclines meet.",
    ),
    (
        "critical manifold",
        "Where the fast variable is at rest. Orbits rush to its solid arcs, creep along them, and \
         jump off at a fold. A canard clings to the dashed, repelling arc.",
    ),
    (
        "slow manifolds",
        "The orbits that lie beside the critical manifold when ε is small but not zero. A canard \
         appears as the attracting one passes the repelling one.",
    ),
    (
        "separatrices",
        "The orbits that enter and leave a saddle. Those that enter it divide starts with \
         different fates.",
    ),
    (
        "equilibri",
        "A state that does not change. It is filled if small disturbances die away, hollow if they \
         grow, and crossed if it is a saddle.",
    ),
    (
        "fixed point",
        "A number that the next generation repeats. It is stable, and filled, where the curve is \
         less steep than the diagonal.",
    ),
    ("basins", "Each start is coloured by where its orbit ends."),
    (
        "cycle",
        "An orbit that repeats exactly. Neighbours approach a stable one, drawn solid, and leave \
         an unstable one, drawn dashed.",
    ),
    ("directions", "The way that the state moves at each point."),
    (
        "orbit diagram",
        "For each value of the parameter, the values that keep recurring: one for an equilibrium, \
         a few for a cycle, a band for chaos.",
    ),
    (
        "orbit",
        "The path of the state through time, from the square that marks its start.",
    ),
    (
        "phase plane",
        "One variable against another, with time left out. Click to add a start, drag a start to \
         move it, and right-click one to remove it.",
    ),
    (
        "phase line",
        "The rate of change against the variable. Above zero the variable rises, below zero it \
         falls.",
    ),
    (
        "growth rate",
        "The growth per head. If it falls with density there is crowding; if it first rises there \
         is an Allee effect.",
    ),
    ("time series", "The variables against time."),
    (
        "delay portrait",
        "The present value against the value one lag earlier.",
    ),
    (
        "power spectrum",
        "How much of the variation lies at each frequency: sharp lines for cycles, a broad floor \
         for chaos.",
    ),
    (
        "complex plane",
        "The eigenvalues or characteristic roots of an equilibrium. It is stable while all lie in \
         the shaded region; a pair off the real axis means oscillation.",
    ),
    (
        "cobweb",
        "The next generation against this one. Go up to the curve, across to the diagonal, and \
         repeat.",
    ),
    (
        "return map",
        "Each peak against the one before. It makes a map, with a cobweb, out of a flow.",
    ),
    (
        "lyapunov",
        "How fast neighbouring orbits part: negative at a stable equilibrium, zero on a flow's \
         cycle, positive in chaos.",
    ),
    (
        "bifurcation diagram",
        "Equilibria, and the highs and lows of cycles, against a parameter; solid if stable. Drag \
         the cursor to set the parameter.",
    ),
    ("canard explosion", EXPLOSION),
    (
        "escape time",
        "How long each start takes to meet the condition. In transient chaos it varies wildly from \
         start to start.",
    ),
    (
        "parameter plane",
        "What the orbit ends in, for each pair of parameter values, and the curves of bifurcations \
         on which that can change. Drag the point to set both.",
    ),
    (
        "special points",
        "Where a bifurcation changes its nature, or two happen at once. Curves meet or end there. \
         Hover over one for its digits, and click to go there.",
    ),
    (
        "neutral curves",
        "Where, as the control parameter rises, the equilibrium first becomes unstable to two \
         frequencies at once.",
    ),
];

/// The explanation of a layer's or a view's name.
pub fn explain(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let kinds = [
        Bifurcation::CycleFold,
        Bifurcation::Hopf,
        Bifurcation::Transcritical,
        Bifurcation::Pitchfork,
        Bifurcation::Flip,
        Bifurcation::NeimarkSacker,
        Bifurcation::Fold,
        Bifurcation::CycleBranch,
        Bifurcation::Homoclinic,
        Bifurcation::Heteroclinic,
        Bifurcation::Snic,
    ];
    for kind in kinds {
        if name == title(kind).to_lowercase() {
            return Some(meaning(kind));
        }
    }

    let (_, meaning) = TERMS.iter().find(|(term, _)| name.contains(term))?;
    Some(meaning)
}

pub fn title(kind: Bifurcation) -> &'static str {
    match kind {
        Bifurcation::Fold => "Fold",
        Bifurcation::Transcritical => "Transcritical",
        Bifurcation::Pitchfork => "Pitchfork",
        Bifurcation::Hopf => "Hopf",
        Bifurcation::CycleFold => "Fold of cycles",
        Bifurcation::Flip => "Flip",
        Bifurcation::NeimarkSacker => "Neimark–Sacker",
        Bifurcation::CycleBranch => "Branch point",
        Bifurcation::Homoclinic => "Homoclinic",
        Bifurcation::Heteroclinic => "Heteroclinic",
        Bifurcation::Snic => "SNIC",
    }
}

pub fn meaning(kind: Bifurcation) -> &'static str {
    match kind {
        Bifurcation::Fold => "Two equilibria meet and vanish: a tipping point.",
        Bifurcation::Transcritical => {
            "Two equilibria pass through each other and trade stability, as when a species can \
             first invade."
        }
        Bifurcation::Pitchfork => "One equilibrium splits into three.",
        Bifurcation::Hopf => {
            "An equilibrium starts or stops oscillating, and a small cycle is born: a stable one \
             if the point is supercritical, an unstable one if subcritical."
        }
        Bifurcation::CycleFold => "Two cycles meet and vanish.",
        Bifurcation::Flip => "The period doubles: high and low begin to alternate.",
        Bifurcation::NeimarkSacker => {
            "A further oscillation sets in, whose period need not fit the first."
        }
        Bifurcation::CycleBranch => {
            "Another family of cycles crosses this one: a species can first invade, or a symmetry breaks."
        }
        Bifurcation::Homoclinic => {
            "The cycle runs into a saddle, and its period grows without bound."
        }
        Bifurcation::Heteroclinic => {
            "The cycle runs into several saddles, and its period grows without bound."
        }
        Bifurcation::Snic => {
            "A saddle and a node are born on the cycle, and its period grows without bound."
        }
    }
}

pub fn locus_title(kind: LocusKind) -> &'static str {
    match kind {
        LocusKind::Bifurcation(kind) => title(kind),
        LocusKind::Explosion => "Canard explosion",
    }
}

pub fn locus_meaning(kind: LocusKind) -> &'static str {
    match kind {
        LocusKind::Bifurcation(kind) => meaning(kind),
        LocusKind::Explosion => EXPLOSION,
    }
}

pub fn codim2_title(kind: Codim2) -> &'static str {
    match kind {
        Codim2::BogdanovTakens => "Bogdanov–Takens",
        Codim2::Cusp => "Cusp",
        Codim2::Bautin => "Bautin",
        Codim2::ZeroHopf => "Zero-Hopf",
        Codim2::DoubleHopf => "Double Hopf",
        Codim2::CycleCusp => "Cusp of cycles",
        Codim2::GeneralizedFlip => "Generalised flip",
        Codim2::Chenciner => "Chenciner",
        Codim2::Resonance1 => "1:1 resonance",
        Codim2::Resonance2 => "1:2 resonance",
        Codim2::Resonance3 => "1:3 resonance",
        Codim2::Resonance4 => "1:4 resonance",
        Codim2::FoldFlip => "Fold–flip",
        Codim2::FoldNeimarkSacker => "Fold–Neimark–Sacker",
        Codim2::FlipNeimarkSacker => "Flip–Neimark–Sacker",
        Codim2::DoubleNeimarkSacker => "Double Neimark–Sacker",
    }
}

pub fn codim2_meaning(kind: Codim2) -> &'static str {
    match kind {
        Codim2::BogdanovTakens => {
            "Two eigenvalues are zero at once. A Hopf curve ends here as its oscillation slows to a \
             halt, and nearby the cycle runs into a saddle."
        }
        Codim2::Cusp => {
            "Two folds meet. Between them there are three equilibria and a jump from one to \
             another; beyond this point the change is smooth."
        }
        Codim2::Bautin => {
            "The Hopf point turns from supercritical to subcritical, so a gentle onset becomes a \
             sudden one. A fold of cycles starts here."
        }
        Codim2::ZeroHopf => {
            "An eigenvalue is zero just as an oscillation sets in. Nearby there can be tori and \
             chaos."
        }
        Codim2::DoubleHopf => {
            "Two oscillations set in at once. Nearby they can compete, or combine into a torus."
        }
        Codim2::CycleCusp => "Two folds of cycles meet. Between them there are three cycles.",
        Codim2::GeneralizedFlip => {
            "The flip turns from supercritical to subcritical. A fold of the doubled cycle starts \
             here."
        }
        Codim2::Chenciner => {
            "The Neimark–Sacker point turns from supercritical to subcritical, so a gentle onset \
             becomes a sudden one."
        }
        Codim2::Resonance1 => {
            "Two multipliers are 1 at once. A Neimark–Sacker curve ends here as its oscillation \
             slows to a halt."
        }
        Codim2::Resonance2 => {
            "Two multipliers are −1 at once. A Neimark–Sacker curve ends here on a curve of flips."
        }
        Codim2::Resonance3 => {
            "The new oscillation takes exactly three turns, and cycles of three times the period \
             lie nearby."
        }
        Codim2::Resonance4 => {
            "The new oscillation takes exactly four turns, and cycles of four times the period can \
             lie nearby."
        }
        Codim2::FoldFlip => "One multiplier is 1 and another is −1: a fold and a flip at once.",
        Codim2::FoldNeimarkSacker => "A multiplier is 1 just as a further oscillation sets in.",
        Codim2::FlipNeimarkSacker => "The period doubles just as a further oscillation sets in.",
        Codim2::DoubleNeimarkSacker => "Two further oscillations set in at once.",
    }
}
