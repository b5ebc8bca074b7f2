//! Curves of cycles in two parameters, against closed forms and AUTO.

use super::*;
use crate::analyze::Point;
use crate::analyze::continuation::loci::{self, Codim2, Loci, Locus, LocusKind};

fn plane_of(text: &str, across: Range, up: Range) -> Loci {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let problem = problem(&lines.join("\n"));
    let axis = |name, range| (problem.find(name).unwrap(), Scale::linear(range));
    loci::trace(&problem, [axis("a", across), axis("b", up)]).unwrap()
}

/// A rotation in the plane whose radius grows at the rate `growth`, which may use its square `s`.
fn rotation(growth: &str) -> String {
    format!(
        "param a = 0, b = 0
        init x = 2 in -2..2, y = 0 in -2..2
        let s = x^2 + y^2
        x' = x*({growth}) - y
        y' = y*({growth}) + x"
    )
}

/// Those of cycles: a map's fixed points have curves of the same kinds.
fn curves_of(loci: &Loci, kind: Bifurcation) -> Vec<&Locus> {
    let is_wanted = |curve: &&Locus| {
        curve.kind == LocusKind::Bifurcation(kind)
            && (kind.is_connection() || curve.samples[0].period.is_some())
    };
    loci.curves.iter().filter(is_wanted).collect()
}

#[track_caller]
fn only(loci: &Loci, kind: Bifurcation) -> &Locus {
    let curves = curves_of(loci, kind);
    assert_eq!(curves.len(), 1, "curves of the kind {}", kind.id());
    curves[0]
}

fn distance(from: Point, to: Point) -> f64 {
    (to[0] - from[0]).hypot(to[1] - from[1])
}

/// That `miss` is within the tolerance all along the curve, and that the curve has no gaps.
#[track_caller]
fn assert_along(curve: &Locus, tolerance: f64, miss: impl Fn(f64, f64) -> f64) {
    for sample in &curve.samples {
        let [a, b] = sample.place;
        assert!(
            miss(a, b).abs() < tolerance,
            "off by {} at {a}, {b}",
            miss(a, b)
        );
    }
    for ends in curve.samples.windows(2) {
        assert!(distance(ends[0].place, ends[1].place) < 0.2);
    }
}

#[track_caller]
fn assert_end(curve: &Locus, id: &str, place: Point, tolerance: f64) {
    let ends = curve.placed_ends();
    let is_it =
        |(end, at): &(&loci::LocusEnd, Point)| end.id() == id && distance(*at, place) < tolerance;
    assert!(ends.iter().any(is_it), "{ends:?}");
}

#[track_caller]
fn assert_point(loci: &Loci, kind: Codim2, place: Point, tolerance: f64) {
    let found: Vec<_> = loci
        .points
        .iter()
        .filter(|point| point.kind == kind)
        .collect();
    assert_eq!(found.len(), 1, "{:?}", loci.points);
    assert!(distance(found[0].place, place) < tolerance, "{found:?}");
}

#[test]
fn a_fold_of_cycles_runs_from_its_bautin_point_to_the_edge() {
    let loci = plane_of(&rotation("a + b*s - s^2"), (-1.0, 0.5), (-1.0, 1.5));
    let fold = only(&loci, CycleFold);
    assert_along(fold, 1e-6, |a, b| a + b * b / 4.0);
    assert_end(fold, "bautin", [0.0, 0.0], 1e-7);
    assert_end(fold, "edge", [-0.5625, 1.5], 1e-8);
    assert!(loci.caveats.is_empty(), "{:?}", loci.caveats);
}

#[test]
fn a_curve_that_crosses_no_line_starts_from_its_point() {
    let loci = plane_of(&rotation("a + b*s - s^2"), (-1.0, 2.0), (-2.0, 0.1));
    let fold = only(&loci, CycleFold);
    assert_end(fold, "bautin", [0.0, 0.0], 1e-7);
    assert_end(fold, "edge", [-0.0025, 0.1], 1e-8);
}

#[test]
fn a_ring_of_folds_closes() {
    let loci = plane_of(
        &rotation("1 - a^2 - b^2 - (s - 2)^2"),
        (-1.5, 1.5),
        (-1.5, 1.5),
    );
    let fold = only(&loci, CycleFold);
    assert_along(fold, 1e-6, |a, b| a.hypot(b) - 1.0);
    assert_end(fold, "closed", fold.samples[0].place, 1e-12);
    let chords = fold
        .samples
        .windows(2)
        .map(|ends| distance(ends[0].place, ends[1].place));
    assert_close(chords.sum(), TAU, 1e-3);
}

#[test]
fn a_cusp_of_cycles_is_passed_and_located() {
    let loci = plane_of(
        &rotation("a + b*(s - 2) - (s - 2)^3"),
        (-0.5, 0.5),
        (-0.5, 1.0),
    );
    let fold = only(&loci, CycleFold);
    assert_along(fold, 1e-5, |a, b| 27.0 * a * a - 4.0 * b.powi(3));
    for side in [-1.0, 1.0] {
        assert_end(fold, "edge", [side * (4.0f64 / 27.0).sqrt(), 1.0], 1e-8);
    }
    assert_point(&loci, Codim2::CycleCusp, [0.0, 0.0], 1e-6);
}

/// The damping draws the energy to a − b², and the saddle's energy is zero.
#[test]
fn a_homoclinic_curve_keeps_within_its_tolerance() {
    let text = "param a = 0, b = 0
        init x = 1.1 in -1..2, y = 0 in -1..1
        x' = y
        y' = x - x^2 - y*(y^2/2 - x^2/2 + x^3/3 - a + b^2)";
    let loci = plane_of(text, (-0.1, 0.1), (-0.4, 0.2));
    let curve = only(&loci, Homoclinic);
    assert_along(curve, 1e-6, |a, b| a - b * b);
    assert_end(curve, "edge", [0.04, 0.2], 3e-8);
    assert_end(curve, "edge", [0.1, -0.1f64.sqrt()], 1e-7);
}

/// Kuznetsov's Elements, section 8.4, has the leading term.
#[test]
fn a_homoclinic_curve_ends_at_its_bogdanov_takens_point() {
    let text = "param a = 0, b = 0
        init x = 0.1 in -1..1, y = 0 in -1..1
        x' = y
        y' = a + b*x + x^2 - x*y";
    let loci = plane_of(text, (-0.02, 0.02), (-0.2, 0.1));
    let curve = only(&loci, Homoclinic);
    assert_along(curve, 1.0, |a, b| {
        (a + 6.0 / 25.0 * b * b) / (0.04 * b.abs().powi(3) + 4e-8)
    });
    assert_end(curve, "bogdanov-takens", [0.0, 0.0], 1e-7);
}

/// The values are AUTO's.
#[test]
fn morris_and_lecars_homoclinic_curve_goes_on_along_the_fold() {
    let text = "param a = 0.11, b = 0.1
        init v = 0.05 in -0.6..0.6, w = 0.3 in 0..1
        v' = a - 0.5*(v + 0.5) - 2*w*(v + 0.7) - (1 + tanh((v + 0.01)/0.15))/2*(v - 1)
        w' = 1.15*((1 + tanh((v - b)/0.145))/2 - w)*cosh((v - 0.1)/0.29)";
    let loci = plane_of(text, (-0.1, 0.2), (0.06, 0.12));
    assert_end(
        only(&loci, CycleFold),
        "edge",
        [0.030_828_593_3, 0.12],
        3e-8,
    );
    assert_end(
        only(&loci, CycleFold),
        "bautin",
        [0.166_741_642, 0.074_298_99],
        1e-6,
    );

    let snic = only(&loci, Snic);
    let is_junction = |end: &(&loci::LocusEnd, Point)| end.0.id() == "homoclinic";
    let (_, junction) = snic.placed_ends().into_iter().find(is_junction).unwrap();
    assert_end(only(&loci, Homoclinic), "snic", junction, 1e-12);
    // At an equilibrium a is a function of v, and has its maximum at the fold.
    assert_along(snic, 1e-6, |a, b| {
        let current = |v: f64| {
            let w = (1.0 + ((v - b) / 0.145).tanh()) / 2.0;
            let m = (1.0 + ((v + 0.01) / 0.15).tanh()) / 2.0;
            0.5 * (v + 0.5) + 2.0 * w * (v + 0.7) + m * (v - 1.0)
        };
        let currents = (0..2000).map(|index| current(-0.35 + 1e-4 * f64::from(index)));
        a - currents.fold(f64::MIN, f64::max)
    });
}

/// The cycle of x and y carries the Bogdanov–Takens form round in a time of π/2, so the angle of the
/// multipliers is that times √−b.
#[test]
fn a_neimark_sacker_curve_ends_at_its_resonance() {
    let text = "param a = 0, b = 0
        init x = 1 in -2..2, y = 0 in -2..2, u = 0.9 in -3..3, v = 0 in -3..3
        x' = x*(1 - x^2 - y^2) - 4*y
        y' = y*(1 - x^2 - y^2) + 4*x
        u' = v
        v' = a + b*(u - 1) + (u - 1)^2 - (u - 1)*v";
    let loci = plane_of(text, (-0.002, 0.5), (-1.5, 0.5));
    let torus = only(&loci, NeimarkSacker);
    assert_along(torus, 1e-6, |a, _| a);
    assert_end(torus, "resonance-1-1", [0.0, 0.0], 1e-5);
    assert_end(torus, "edge", [0.0, -1.5], 1e-7);
    assert_point(&loci, Codim2::Resonance4, [0.0, -1.0], 1e-5);
    assert_along(only(&loci, CycleFold), 1e-5, |a, b| 4.0 * a - b * b);
}

/// The mean of x² on the cycle is a half.
#[test]
fn the_invasion_of_a_cycle_is_a_curve() {
    let text = "param a = 0, b = 0
        init x = 1 in -2..2, y = 0 in -2..2, z = 0 in 0..2
        x' = x*(1 - x^2 - y^2) - y
        y' = y*(1 - x^2 - y^2) + x
        z' = z*(a*x^2 + b^2 - 1 - z)";
    let loci = plane_of(text, (0.0, 1.5), (0.1, 0.9));
    let invasion = only(&loci, CycleBranch);
    assert_along(invasion, 1e-6, |a, b| a / 2.0 + b * b - 1.0);
    assert_end(invasion, "edge", [1.5, 0.5], 1e-8);
    assert_end(invasion, "edge", [0.38, 0.9], 1e-8);
}

#[test]
fn henons_cycle_of_two_flips_where_algebra_says() {
    let text = "param a = 0.2, b = 0.3
        init x = 0.1, y = 0.1
        next x = 1 - a*x^2 + y
        next y = b*x";
    let loci = plane_of(text, (0.1, 1.02), (0.1, 0.35));
    let mut flips = curves_of(&loci, Flip);
    flips.retain(|curve| curve.samples[0].period == Some(2.0));
    assert_eq!(flips.len(), 1);
    let exact = |b: f64| (1.0 - b).powi(2) + (1.0 + b).powi(2) / 4.0;
    assert_along(flips[0], 1e-6, |a, b| a - exact(b));
    assert_end(flips[0], "edge", [exact(0.35), 0.35], 1e-8);
}
