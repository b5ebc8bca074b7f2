//! Numbers, counts and lists as text, for messages, tables and labels.

use std::ops::Range;

/// Sizes that are written without an exponent.
const PLAIN_SIZES: Range<f64> = 1e-4..1e15;
/// From here on a rounded number has an exponent, in place of a row of zeros that are not
/// significant.
const ROUNDED_WITH_EXPONENT_FROM: f64 = 1e7;

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || PLAIN_SIZES.contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// To so many significant digits.
pub fn round_to(value: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits.saturating_sub(1), value)
        .parse()
        .unwrap_or(value)
}

/// At most `digits` significant digits, in plain ASCII.
pub fn rounded(value: f64, digits: usize) -> String {
    // Adding zero turns -0 into 0.
    let value = round_to(value, digits) + 0.0;
    if value.abs() >= ROUNDED_WITH_EXPONENT_FROM {
        format!("{value:e}")
    } else {
        exact(value)
    }
}

/// Like [`rounded`], with a true minus sign and powers of ten.
pub fn typeset(value: f64, digits: usize) -> String {
    with_power(&rounded(value, digits).replace("inf", "∞"))
}

/// A plain number, with any `e` exponent as a power of ten.
pub fn with_power(plain: &str) -> String {
    match plain.split_once('e') {
        Some(("1", exponent)) => format!("10{}", superscript(exponent)),
        Some((mantissa, exponent)) => {
            format!("{}×10{}", mantissa.replace('-', "−"), superscript(exponent))
        }
        None => plain.replace('-', "−"),
    }
}

/// A whole number, perhaps with a minus, in raised digits.
pub fn superscript(digits: &str) -> String {
    let raised = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    digits.chars().map(raised).collect()
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// "1 step", "2 steps".
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// With its first letter in upper case, if that is a Latin one: α is not Α.
pub fn capitalized(text: &str) -> String {
    let mut text = text.to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}
