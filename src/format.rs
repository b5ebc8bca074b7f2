//! Numbers as text.

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

pub fn round_to(value: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits.saturating_sub(1), value)
        .parse()
        .unwrap_or(value)
}

/// At most `digits` significant digits, in plain ASCII.
pub fn rounded(value: f64, digits: usize) -> String {
    let value = round_to(value, digits) + 0.0;
    if value.abs() >= 1e7 {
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

pub fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    chars
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(chars)
        .collect()
}
