//! Curves of bifurcations in a plane of parameters.

use super::*;

#[test]
fn curves_in_two_parameters_lie_on_their_closed_forms() {
    let cusp = problem("param a = 0, b = 1\ninit x = 0 in -3..3\nx' = a + b*x - x^3");
    let curves = loci::trace(
        &cusp,
        [
            (0, Scale::linear((-2.0, 2.1))),
            (1, Scale::linear((-1.0, 3.0))),
        ],
    )
    .unwrap()
    .curves;
    assert_eq!((curves.len(), curves[0].kind.id()), (1, "fold"));
    for [a, b] in curves[0].samples.iter().map(|sample| sample.place) {
        assert_close(27.0 * a * a - 4.0 * b.powi(3), 0.0, 1e-7);
    }

    let lagged = bundled("hutchinson", &[]);
    let curves = loci::trace(
        &lagged,
        [
            (0, Scale::linear((0.5, 3.0))),
            (2, Scale::linear((0.2, 2.0))),
        ],
    )
    .unwrap()
    .curves;
    assert_eq!((curves.len(), curves[0].kind.id()), (1, "hopf"));
    for [r, lag] in curves[0].samples.iter().map(|sample| sample.place) {
        assert_close(r * lag, FRAC_PI_2, 1e-8);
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
