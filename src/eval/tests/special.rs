//! The error function, the gamma function and Bessel's functions.

use super::*;

/// The value and three derivatives, from mpmath at 40 digits.
const TABLE: &[(&str, f64, [f64; 4])] = &[
    (
        "erf(x)",
        -0.3,
        [
            -3.28626759459127e-1,
            1.03126090961896e0,
            6.18756545771378e-1,
            -1.69126789177510e0,
        ],
    ),
    (
        "erfc(x)",
        9.0,
        [
            4.13703174651381e-37,
            -7.49207342824597e-36,
            1.34857321708428e-34,
            -2.41244764389520e-33,
        ],
    ),
    (
        "lgamma(x)",
        0.01,
        [
            4.59947987804202e0,
            -1.00560885457869e02,
            1.00016212135283e04,
            -2.00000234039868e06,
        ],
    ),
    (
        "lgamma(x)",
        3.5,
        [
            1.20097360234707e0,
            1.10315664064524e0,
            3.30357756100235e-1,
            -1.08204051641727e-1,
        ],
    ),
    (
        "lgamma(x)",
        400.0,
        [
            1.99450923343613e03,
            5.99021402627497e0,
            2.50312760416341e-3,
            -6.26564453120931e-6,
        ],
    ),
    (
        "lgamma(x)",
        -2.3,
        [
            3.69566663455008e-1,
            3.31732315756182e0,
            1.47259121609613e01,
            6.87137925292703e01,
        ],
    ),
    (
        "besselj(0, x)",
        0.5,
        [
            9.38469807240813e-1,
            -2.42268457674874e-1,
            -4.53932891891065e-1,
            1.81060410757509e-1,
        ],
    ),
    (
        "besselj(-3, x)",
        -7.0,
        [
            -1.67555587995334e-1,
            2.29607682373654e-1,
            1.69581169314876e-1,
            -1.67316094972287e-1,
        ],
    ),
    (
        "besselj(20, x)",
        3.0,
        [
            1.22759467379930e-15,
            8.09584809519983e-15,
            5.06335525744363e-14,
            2.99368135101690e-13,
        ],
    ),
    (
        "bessely(0, x)",
        0.5,
        [
            -4.44518733506707e-1,
            1.47147239267024e0,
            -2.49842605183378e0,
            9.41126928167829e0,
        ],
    ),
    (
        "bessely(-3, x)",
        40.0,
        [
            6.82910341338421e-3,
            1.25713909593335e-1,
            -9.93353744651729e-3,
            -1.24681779907548e-1,
        ],
    ),
    (
        "besseli(0, x)",
        600.0,
        [
            6.14630540393684e258,
            6.14118134506689e258,
            6.13607010169507e258,
            6.13097162040114e258,
        ],
    ),
    (
        "besseli(1, x)",
        -2.0,
        [
            -1.59063685463733e0,
            1.48426687501740e0,
            -1.24616263078796e0,
            1.20565978347279e0,
        ],
    ),
    (
        "besseli(-3, x)",
        0.1,
        [
            2.08463574223272e-5,
            6.25651269571945e-4,
            1.25260553417973e-2,
            1.25781933821655e-1,
        ],
    ),
    (
        "besseli(20, x)",
        30.0,
        [
            1.12698510444838e09,
            1.34151568842796e09,
            1.58315018347784e09,
            1.85307163224646e09,
        ],
    ),
];

#[test]
fn values_and_derivatives_match_mpmath() {
    for &(text, x, wanted) in TABLE {
        assert_derivatives(text, x, &wanted, 1e-12);
    }
}

#[test]
fn an_order_that_is_not_whole_or_is_vast_gives_no_value() {
    for text in ["besselj(p, x)", "bessely(0.5, x)", "besseli(1e9, x)"] {
        assert!(
            values(&function(text), 1.0, 0.0)
                .iter()
                .all(|value| value.is_nan()),
            "{text}"
        );
    }
    assert_eq!(
        values(&function("besseli(2, x)"), 1e300, 0.0),
        [f64::INFINITY; 2]
    );
}

#[test]
fn a_models_own_names_win() {
    let text =
        "param lgamma = 2\ninit erfc = 1, x = 0\nfn erf(u) = 3*u\nx' = erf(lgamma) + erfc(t - 1)";
    let state = state_at(&problem(text), 1.0).unwrap();
    assert_close(state[1], 7.0, 1e-12);
}

#[test]
fn intervals_enclose_values_and_derivatives() {
    for &(text, ..) in TABLE {
        assert_enclosed(text, -12.0..30.0);
    }
}
