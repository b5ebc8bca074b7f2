//! Curves of bifurcations of equilibria in a plane of parameters, and their points of codimension two.

use proptest::prelude::*;

use super::loci::{Loci, Locus};
use super::*;
use crate::analyze::Point;
use crate::solve::tests::seeded;

const SQUARE: [Range; 2] = [(-1.0, 1.0); 2];

/// In the model's first two parameters. Nothing may be missing.
#[track_caller]
fn loci_of(model: &str, ranges: [Range; 2]) -> Loci {
    let axes = [0, 1].map(|param| (param, Scale::linear(ranges[param])));
    let loci = loci::of_equilibria(&problem(model), axes).unwrap();
    assert_eq!(loci.caveats, []);
    loci
}

/// These and no others, in any order.
#[track_caller]
fn assert_codim2(loci: &Loci, wanted: &[(&str, Point)], error: f64) {
    let found = loci.points.iter();
    let found: Vec<_> = found.map(|point| (point.kind.id(), point.place)).collect();
    assert_eq!(found.len(), wanted.len(), "{found:?}");
    for (kind, [x, y]) in wanted {
        let is_it = |(own, at): &(&str, Point)| own == kind && (at[0] - x).hypot(at[1] - y) < error;
        assert!(found.iter().any(is_it), "no {kind} at {x}, {y}: {found:?}");
    }
}

/// The only curve of this kind, on which `equation` must vanish.
#[track_caller]
fn curve<'a>(loci: &'a Loci, kind: &str, equation: impl Fn(f64, f64) -> f64) -> &'a Locus {
    let curves = loci.curves.iter();
    let curves: Vec<&Locus> = curves.filter(|curve| curve.kind.id() == kind).collect();
    assert_eq!(curves.len(), 1, "{kind}");
    for sample in &curves[0].samples {
        let [x, y] = sample.place;
        assert!(equation(x, y).abs() < 1e-7, "{kind} at {x}, {y}");
    }
    curves[0]
}

/// In alphabetical order.
fn ends(curve: &Locus) -> [&'static str; 2] {
    let mut ends = curve.ends.each_ref().map(|end| end.id());
    ends.sort_unstable();
    ends
}

/// Each stretch is subcritical where `coefficient` is positive, and supercritical elsewhere.
#[track_caller]
fn assert_criticality(curve: &Locus, coefficient: impl Fn(f64, f64) -> f64) {
    for pair in curve.samples.windows(2) {
        let [x, y] = [0, 1].map(|axis| (pair[0].place[axis] + pair[1].place[axis]) / 2.0);
        let wanted = if coefficient(x, y) > 0.0 {
            Criticality::Subcritical
        } else {
            Criticality::Supercritical
        };
        assert_eq!(pair[0].criticality, Some(wanted), "at {x}, {y}");
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn a_cusp_is_found_however_it_lies(
        angle in 0.0..TAU,
        [x, y] in [-0.5..0.5f64, -0.5..0.5f64],
    ) {
        let (sine, cosine) = angle.sin_cos();
        let model = format!(
            "param p = 0, q = 0\ninit u = 0 in -3..3
let a = ({cosine})*(p - ({x})) + ({sine})*(q - ({y}))
let b = ({cosine})*(q - ({y})) - ({sine})*(p - ({x}))
u' = a + b*u - u^3"
        );
        let loci = loci_of(&model, SQUARE);
        assert_codim2(&loci, &[("cusp", [x, y])], 1e-9);
        let fold = curve(&loci, "fold", |p, q| {
            let a = cosine * (p - x) + sine * (q - y);
            let b = cosine * (q - y) - sine * (p - x);
            27.0 * a * a - 4.0 * b.powi(3)
        });
        for (end, place) in fold.placed_ends() {
            assert_eq!((end.id(), place[0].abs().max(place[1].abs())), ("edge", 1.0));
        }
    }
}

#[test]
fn a_hairpin_in_the_plane_is_no_cusp() {
    let model = "param a = 0, b = 0\ninit x = 0 in -3..3\nx' = a + 0.1*x - 1e6*b^2 - x^2";
    let loci = loci_of(model, SQUARE);
    assert_codim2(&loci, &[], 0.0);
    let fold = curve(&loci, "fold", |a, b| a + 0.0025 - 1e6 * b * b);
    assert_eq!(ends(fold), ["edge"; 2]);
}

#[test]
fn a_hopf_curve_ends_at_its_bogdanov_takens_point_short_of_the_neutral_saddles() {
    let model = "param a = 0, b = 0\ninit x = 0 in -3..3, y = 0 in -3..3
x' = y\ny' = a + b*x + x^2 - x*y";
    let loci = loci_of(model, SQUARE);
    assert_codim2(&loci, &[("bogdanov-takens", [0.0, 0.0])], 1e-10);
    curve(&loci, "fold", |a, b| 4.0 * a - b * b);
    let hopf = curve(&loci, "hopf", |a, b| a.abs() + b.max(0.0));
    assert_eq!(ends(hopf), ["bogdanov-takens", "edge"]);
    assert_criticality(hopf, |_, _| -1.0);
    for sample in &hopf.samples {
        assert_close(sample.frequency.unwrap().powi(2), -sample.place[1], 1e-9);
    }
}

#[test]
fn a_curve_that_crosses_no_line_starts_from_its_bogdanov_takens_point() {
    let model = "param a = 0, b = 0\ninit x = 0 in -3..3, y = 0 in -3..3
x' = y\ny' = a + x^2 + ((b - 0.2)^2 - 0.0025 - x)*y";
    let loci = loci_of(model, SQUARE);
    let points = [0.15, 0.25].map(|b| ("bogdanov-takens", [0.0, b]));
    assert_codim2(&loci, &points, 1e-9);
    let hopf = curve(&loci, "hopf", |a, b| {
        a + ((b - 0.2).powi(2) - 0.0025).powi(2)
    });
    assert_eq!(ends(hopf), ["bogdanov-takens"; 2]);
}

#[test]
fn a_closed_hopf_curve_closes_and_changes_at_its_bautin_points() {
    let model = "param a = 0, b = 0\ninit x = 0 in -1..1, y = 0 in -1..1
let growth = 0.25 - a^2 - b^2 + (a - 0.3)*(x^2 + y^2)
x' = growth*x - y\ny' = growth*y + x";
    let loci = loci_of(model, SQUARE);
    assert_codim2(
        &loci,
        &[("bautin", [0.3, 0.4]), ("bautin", [0.3, -0.4])],
        1e-9,
    );
    let hopf = curve(&loci, "hopf", |a, b| a.hypot(b) - 0.5);
    assert_eq!(ends(hopf), ["closed"; 2]);
    assert_criticality(hopf, |a, _| a - 0.3);
}

/// Kuznetsov, Meijer, Govaerts and Sautois (2008). The cubic coefficient has a pole at the zero-Hopf point.
#[test]
fn the_extended_lorenz_84_model_has_its_published_points() {
    let model = "param F = 2, T = 0.04
init X = 1 in 0..2, Y = 0 in -1..1, Z = 0 in -1..1, U = 0 in -1..1
X' = -Y^2 - Z^2 - 0.25*X + 0.25*F - 0.987*U^2
Y' = X*Y - X*Z - Y + 0.25
Z' = X*Y + X*Z - Z
U' = -1.04*U + 0.987*U*X + T";
    let wanted = [
        ("bautin", [2.376_360_1, 0.050_197_432]),
        ("double-hopf", [2.533_221_1, 0.026_273_943]),
        ("zero-hopf", [1.283_419_3, 0.000_126_541]),
        ("bogdanov-takens", [1.446_716_7, 0.020_940_169]),
    ];
    assert_codim2(&loci_of(model, [(1.0, 3.0), (2e-5, 0.1)]), &wanted, 1e-7);
}

#[test]
fn a_delay_equation_has_its_hopf_curve_and_its_double_root() {
    let model = "param a = 0, b = 0\ninit x = 0 in -1..1\nx' = a*x + b*x(t - 1) - x^3";
    let loci = loci_of(model, [(-2.0, 1.5), (-3.0, -0.5)]);
    assert_codim2(&loci, &[("bogdanov-takens", [1.0, -1.0])], 1e-9);
    curve(&loci, "pitchfork", |a, b| a + b);

    let of_origin = |curve: &&Locus| curve.kind.id() == "hopf" && curve.samples[1].state == [0.0];
    let hopf = loci.curves.iter().find(of_origin).unwrap();
    assert_eq!(ends(hopf), ["bogdanov-takens", "edge"]);
    for sample in &hopf.samples {
        let [a, b] = sample.place;
        let frequency = sample.frequency.unwrap();
        assert_close(b * frequency.cos(), -a, 1e-9);
        assert_close(b * frequency.sin(), -frequency, 1e-9);
    }
}

#[test]
fn a_fold_curve_ends_where_the_infection_is_absent() {
    let model = "param b = 0.001, c = 1\ninit S = 990, I = 10
let cured = 0.5*I + c*I/(1 + 0.01*I)
S' = cured - b*S*I\nI' = b*S*I - cured";
    let loci = loci_of(model, [(0.0, 0.002), (0.0, 1.0)]);
    assert_codim2(&loci, &[], 0.0);
    curve(&loci, "transcritical", |b, c| 1000.0 * b - 0.5 - c);
    let fold = curve(&loci, "fold", |b, c| {
        1100.0 * b - 0.5 - 20.0 * (b * c).sqrt()
    });
    assert_eq!(ends(fold), ["branch", "edge"]);
}

#[test]
fn a_broken_symmetry_is_followed_though_no_variable_is_zero() {
    let model = "param a = 3, n = 2\ninit u = 1 in 0..6, v = 2 in 0..6
u' = a/(1 + v^n) - u\nv' = a/(1 + u^n) - v";
    let loci = loci_of(model, [(0.5, 6.0), (1.0, 4.0)]);
    let threshold = |n: f64| n * (n - 1.0).powf(-1.0 - 1.0 / n);
    assert_eq!(
        ends(curve(&loci, "pitchfork", |a, n| a - threshold(n))),
        ["edge"; 2]
    );
}

#[test]
fn mirror_images_are_given_once() {
    let model = "param a = 0, b = 0\ninit x = 0 in -3..3\nx' = a*x + b*x^3 - x^5";
    let loci = loci_of(model, SQUARE);
    assert_codim2(&loci, &[], 0.0);
    assert_eq!(
        ends(curve(&loci, "fold", |a, b| 4.0 * a + b * b)),
        ["branch", "edge"]
    );

    let model = "param a = 0, b = 0\ninit x = 0 in -3..3, y = 0 in -3..3
x' = y\ny' = x - x^3 + (a + b*x^2)*y";
    curve(&loci_of(model, SQUARE), "hopf", |a, b| a + b);
}

#[test]
fn a_maps_pair_passes_the_strong_resonances() {
    // At the origin the multipliers have the sum a and the product b.
    let model = "param a = 0, b = 0\ninit x = 0 in -9..9, y = 0 in -9..9
next x = y, y = a*y - b*x - x^2";
    let loci = loci_of(model, [(-2.5, 2.5), (0.5, 1.5)]);
    let wanted = [
        ("resonance-1-1", [2.0, 1.0]),
        ("resonance-1-2", [-2.0, 1.0]),
        ("resonance-1-3", [-1.0, 1.0]),
        ("resonance-1-4", [0.0, 1.0]),
    ];
    assert_codim2(&loci, &wanted, 1e-9);
    let mut samples = loci.curves.iter().flat_map(|curve| &curve.samples);
    assert!(samples.all(|sample| sample.criticality != Some(Criticality::Undetermined)));
}

#[test]
fn a_maps_bifurcations_change_their_criticality() {
    // The flip's coefficient is b² - 1/4.
    let model = "param a = 0, b = 0\ninit x = 0 in -0.1..0.1\nnext x = a*x + b*x^2 - x^3/4";
    let loci = loci_of(model, [(-1.2, -0.8), (0.0, 1.0)]);
    assert_codim2(&loci, &[("generalized-flip", [-1.0, 0.5])], 1e-7);
    assert_criticality(curve(&loci, "flip", |a, _| a + 1.0), |_, b| 0.25 - b * b);

    let model = "param a = 0, b = 0\ninit x = 0 in -1..1, y = 0 in -1..1
let size = 1 + a + (b - 0.2)*(x^2 + y^2)
next x = size*(0.6*x - 0.8*y), y = size*(0.8*x + 0.6*y)";
    let loci = loci_of(model, [(-0.5, 0.5); 2]);
    assert_codim2(&loci, &[("chenciner", [0.0, 0.2])], 1e-7);
    assert_criticality(curve(&loci, "neimark-sacker", |a, _| a), |_, b| b - 0.2);
}

#[test]
fn generations_flip_where_their_closed_form_does() {
    // The season makes this Ricker's map, with the growth rate ln λ - m.
    let model = "param λ = 10, m = 0.5\ninit S = 1 in 0..10
start N = λ*S\nN' = -(S + m)*N\nuntil t >= 1\nnext S = N";
    let loci = loci_of(model, [(5.0, 20.0), (0.0, 1.0)]);
    let flip = curve(&loci, "flip", |eggs, deaths| eggs.ln() - deaths - 2.0);
    assert_criticality(flip, |_, _| -1.0);
}

#[test]
fn an_explosion_runs_from_edge_to_edge_along_its_series() {
    let model = "param a = 1, e = 0.05\ninit x = 1 in -3..3, y = 0 in -2..2\nfast x
x' = (y - x^3/3 + x)/e\ny' = a - x";
    let loci = loci_of(model, [(0.9, 1.1), (0.06, 0.07)]);
    let explosion = curve(&loci, "explosion", |_, _| 0.0);
    assert_eq!(ends(explosion), ["edge"; 2]);
    for sample in &explosion.samples {
        let [a, e] = sample.place;
        let series = 1.0 - e / 8.0 - 3.0 * e * e / 32.0 - 173.0 * e.powi(3) / 1024.0;
        assert_close(a, series, 1e-4);
    }
}

#[test]
fn glyzins_table_and_normal_form_come_out_of_the_model() {
    let problem = bundled("two-lag", &[]);
    let over = |name: &str, range| (problem.find(name).unwrap(), Scale::linear(range));
    let study = double_hopf::Study {
        control: over("r", (1.0, 40.0)),
        axes: [over("h", (0.03, 0.25)), over("a", (0.0, 1.0))],
        problem: problem.clone(),
    };
    let curves = study.curves(&|_, _| ()).unwrap();
    let table = [
        [0.186_828_2, 0.340_093_9, 8.783_220, 6.836_907, 9.978_500],
        [0.106_858_3, 0.197_511_8, 14.909_343, 13.129_008, 16.270_601],
        [0.074_852_7, 0.138_877_3, 21.131_068, 19.414_375, 22.555_968],
        [0.057_603_3, 0.107_032_3, 27.381_222, 25.698_415, 28.840_007],
    ];
    for (index, row) in table.into_iter().enumerate() {
        let end = &curves[index].ends[0];
        let got = [&end.place[..], &[end.control], &end.frequencies].concat();
        for (got, want) in got.into_iter().zip(row) {
            assert_close(got, want, 1e-6);
        }
    }
    let (double, amplitudes) = study.amplitudes(&curves[0], 0.152 / 0.848).unwrap();
    let got = [[double.place[1], double.control], double.frequencies]
        .into_iter()
        .chain(amplitudes.growth)
        .chain(amplitudes.coupling)
        .flatten();
    let want = [
        0.398_980_2,
        8.138_960,
        6.578_260,
        10.265_681,
        0.025_581_0,
        2.090_592,
        0.316_578_8,
        1.799_066,
        0.130_648_4,
        0.353_289_6,
        -0.724_944_6,
        -0.430_837_0,
    ];
    for (got, want) in got.zip(want) {
        assert_close(got, want, 2e-6);
    }
}
