//! The table of built-in functions, one row each. `row.rs` explains the fields.
//!
//! For a function that is smooth everywhere, copy the row of `Asinh`, and for one with an infinite
//! slope or a limited domain that of `Sqrt`. For one with corners or jumps, or one that is short
//! for a formula, copy that of `Mod`. A value that takes more than a line goes in a file of its
//! own, like `bessel`.

mod bessel;

use std::f64::consts::FRAC_PI_2;

use super::row::{Row, Rule, Shape, Smoothness, Undefined, WRITTEN_OUT, Zeros, builtins};
use super::sign;

const MONOTONE: Shape = Shape::Monotone(f64::NEG_INFINITY, f64::INFINITY);
const LOGARITHM_OF_NON_POSITIVE: Undefined =
    Undefined::Described("the logarithm of a value that is not above zero");

builtins! {
    // Powers and logarithms.
    Exp(x) {
        names: ["exp"],
        meaning: "e to the power x",
        value: x.exp(),
        rule: Rule::Derivative("f*dx"),
        shape: MONOTONE,
        zeros: Zeros::Nowhere,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Ln(x) {
        names: ["ln", "log"],
        meaning: "the natural logarithm",
        value: x.ln(),
        rule: Rule::Derivative("1/x*dx"),
        shape: Shape::Monotone(0.0, f64::INFINITY),
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: LOGARITHM_OF_NON_POSITIVE,
    }
    Log10(x) {
        names: ["log10"],
        meaning: "the logarithm to base 10",
        value: x.log10(),
        rule: Rule::Derivative("1/(x*ln(10))*dx"),
        shape: Shape::Monotone(0.0, f64::INFINITY),
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: LOGARITHM_OF_NON_POSITIVE,
    }
    Sqrt(x) {
        names: ["sqrt"],
        meaning: "the square root",
        value: x.sqrt(),
        rule: Rule::Derivative("1/(f + f)*dx"),
        shape: Shape::Monotone(0.0, f64::INFINITY),
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::Unknown,
        undefined: Undefined::Described("the square root of a negative value"),
    }

    // Corners and jumps.
    Abs(x) {
        names: ["abs"],
        meaning: "the absolute value",
        value: x.abs(),
        rule: Rule::Formula("if x < 0 then -x else x"),
        // Error bounds use it as one operation, in which no corner need be located.
        shape: Shape::Even,
        ..WRITTEN_OUT
    }
    Sign(x) {
        names: ["sign"],
        meaning: "−1, 0 or 1, as x is negative, zero or positive",
        value: sign(x),
        rule: Rule::Sign,
        ..WRITTEN_OUT
    }
    Floor(x) {
        names: ["floor"],
        meaning: "x rounded down to a whole number",
        value: x.floor(),
        rule: Rule::Floor,
        ..WRITTEN_OUT
    }
    Ceil(x) {
        names: ["ceil"],
        meaning: "x rounded up to a whole number",
        value: x.ceil(),
        rule: Rule::Formula("0 - floor(-x)"),
        ..WRITTEN_OUT
    }
    Mod(a, b) {
        names: ["mod"],
        meaning: "the remainder of a/b, with the sign of b",
        value: a - b * (a / b).floor(),
        rule: Rule::Formula("a - b*floor(a/b)"),
        ..WRITTEN_OUT
    }
    Min(a, b) {
        names: ["min"],
        meaning: "the smallest argument",
        value: if a < b || a.is_nan() { a } else { b },
        rule: Rule::Fold("if b < a then b else a"),
        ..WRITTEN_OUT
    }
    Max(a, b) {
        names: ["max"],
        meaning: "the largest argument",
        value: if a > b || a.is_nan() { a } else { b },
        rule: Rule::Fold("if b > a then b else a"),
        ..WRITTEN_OUT
    }
    Step(x) {
        names: ["step"],
        meaning: "0 below zero, and 1 from zero on",
        value: f64::from(x >= 0.0),
        rule: Rule::Formula("x >= 0"),
        ..WRITTEN_OUT
    }

    // Circular functions.
    Sin(x) {
        names: ["sin"],
        meaning: "the sine of an angle in radians",
        value: x.sin(),
        rule: Rule::Derivative("cos(x)*dx"),
        shape: Shape::Wave { crest: FRAC_PI_2 },
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Cos(x) {
        names: ["cos"],
        meaning: "the cosine of an angle in radians",
        value: x.cos(),
        rule: Rule::Derivative("-sin(x)*dx"),
        shape: Shape::Wave { crest: 0.0 },
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Tan(x) {
        names: ["tan"],
        meaning: "the tangent of an angle in radians",
        value: x.tan(),
        rule: Rule::Derivative("(1 + f^2)*dx"),
        shape: Shape::Tangent,
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::NearZero,
        undefined: Undefined::AtPoles,
    }
    Asin(x) {
        names: ["asin", "arcsin"],
        meaning: "the inverse sine, from −π/2 to π/2",
        value: x.asin(),
        rule: Rule::Derivative("1/sqrt(1 - x^2)*dx"),
        shape: Shape::Monotone(-1.0, 1.0),
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::NearZero,
        undefined: Undefined::OutsideDomain,
    }
    Acos(x) {
        names: ["acos", "arccos"],
        meaning: "the inverse cosine, from 0 to π",
        value: x.acos(),
        rule: Rule::Derivative("1/-sqrt(1 - x^2)*dx"),
        shape: Shape::Monotone(-1.0, 1.0),
        zeros: Zeros::Sampled,
        smoothness: Smoothness::NearZero,
        undefined: Undefined::OutsideDomain,
    }
    Atan(x) {
        names: ["atan", "arctan"],
        meaning: "the inverse tangent, from −π/2 to π/2",
        value: x.atan(),
        rule: Rule::Derivative("1/(1 + x^2)*dx"),
        shape: MONOTONE,
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Atan2(y, x) {
        names: ["atan2"],
        meaning: "the angle of the point (x, y), from −π to π",
        value: y.atan2(x),
        rule: Rule::Derivative("(x*dy - y*dx)/(y^2 + x^2)"),
        shape: Shape::Angle,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: Undefined::Nowhere,
    }

    // Hyperbolic functions.
    Sinh(x) {
        names: ["sinh"],
        meaning: "the hyperbolic sine",
        value: x.sinh(),
        rule: Rule::Derivative("cosh(x)*dx"),
        shape: MONOTONE,
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Cosh(x) {
        names: ["cosh"],
        meaning: "the hyperbolic cosine",
        value: x.cosh(),
        rule: Rule::Derivative("sinh(x)*dx"),
        shape: Shape::Even,
        zeros: Zeros::Nowhere,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Tanh(x) {
        names: ["tanh"],
        meaning: "the hyperbolic tangent",
        value: x.tanh(),
        rule: Rule::Derivative("(1 - f^2)*dx"),
        shape: MONOTONE,
        zeros: Zeros::WithArgument,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Asinh(x) {
        names: ["asinh"],
        meaning: "the inverse hyperbolic sine",
        value: x.asinh(),
        rule: Rule::Derivative("1/sqrt(x^2 + 1)*dx"),
        shape: MONOTONE,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Acosh(x) {
        names: ["acosh"],
        meaning: "the inverse hyperbolic cosine",
        value: x.acosh(),
        rule: Rule::Derivative("1/sqrt(x^2 - 1)*dx"),
        shape: Shape::Monotone(1.0, f64::INFINITY),
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: Undefined::OutsideDomain,
    }
    Atanh(x) {
        names: ["atanh"],
        meaning: "the inverse hyperbolic tangent",
        value: x.atanh(),
        rule: Rule::Derivative("1/(1 - x^2)*dx"),
        shape: Shape::Monotone(-1.0, 1.0),
        zeros: Zeros::Sampled,
        smoothness: Smoothness::NearZero,
        undefined: Undefined::OutsideDomain,
    }

    // Special functions.
    Erf(x) {
        names: ["erf"],
        meaning: "the error function",
        value: libm::erf(x),
        rule: Rule::Derivative("2/sqrt(pi)*exp(-x^2)*dx"),
        shape: MONOTONE,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::Nowhere,
    }
    Erfc(x) {
        names: ["erfc"],
        meaning: "1 − erf(x), accurate for large x",
        value: libm::erfc(x),
        rule: Rule::Derivative("-2/sqrt(pi)*exp(-x^2)*dx"),
        shape: MONOTONE,
        zeros: Zeros::Nowhere,
        smoothness: Smoothness::NearZero,
        undefined: Undefined::Nowhere,
    }
    Lgamma(x) {
        names: ["lgamma"],
        meaning: "the logarithm of |Γ(x)|",
        value: libm::lgamma(x),
        rule: Rule::Derivative("digamma(x)*dx"),
        shape: Shape::LogGamma,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: Undefined::Described("lgamma at one of its poles"),
    }
    BesselJ(n, x) {
        names: ["besselj"],
        meaning: "the Bessel function J of whole order n",
        value: bessel::first_kind(n, x),
        rule: Rule::Derivative("0.5*(besselj(n - 1, x) - besselj(n + 1, x))*dx"),
        shape: Shape::BesselJ,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::BesselOrder,
    }
    BesselY(n, x) {
        names: ["bessely"],
        meaning: "the Bessel function Y of whole order n",
        value: bessel::second_kind(n, x),
        rule: Rule::Derivative("0.5*(bessely(n - 1, x) - bessely(n + 1, x))*dx"),
        shape: Shape::BesselY,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Unknown,
        undefined: Undefined::BesselOrderOrDomain,
    }
    BesselI(n, x) {
        names: ["besseli"],
        meaning: "the modified Bessel function I of whole order n",
        value: bessel::modified(n, x),
        rule: Rule::Derivative("0.5*(besseli(n - 1, x) + besseli(n + 1, x))*dx"),
        shape: Shape::BesselI,
        zeros: Zeros::Sampled,
        smoothness: Smoothness::Everywhere,
        undefined: Undefined::BesselOrder,
    }
}
