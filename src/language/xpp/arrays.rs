//! Ranges such as `[1..10]`, and subscripts such as `[j-1]`, which XPPAUT replaces as text.

use super::warnings::{Warnings, quoted};

#[derive(Clone, Copy)]
pub struct Indices {
    first: i64,
    last: i64,
}

impl Indices {
    /// A range may count down.
    pub fn iter(self) -> impl Iterator<Item = i64> {
        let distance = self.last - self.first;
        (0..=distance.abs()).map(move |count| self.first + count * distance.signum())
    }
}

/// The first range in a line.
pub fn indices(text: &str) -> Option<Indices> {
    text.split('[')
        .skip(1)
        .find_map(|rest| range(rest.split_once(']')?.0))
}

fn range(inside: &str) -> Option<Indices> {
    let (first, last) = inside.split_once("..")?;
    let whole = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
    Some(Indices {
        first: whole(first)?,
        last: whole(last)?,
    })
}

/// The line with numbers in place of its range and its subscripts.
pub fn written_out(text: &str, index: Option<i64>, warnings: &mut Warnings) -> String {
    let mut parts = text.split('[');
    let mut written = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let Some((inside, after)) = part.split_once(']') else {
            written += &format!("[{part}");
            continue;
        };
        let value = if is_kernel(&written, part) {
            None
        } else if range(inside).is_some() {
            index
        } else {
            subscript(inside, index, warnings)
        };
        let Some(value) = value else {
            written += &format!("[{part}");
            continue;
        };

        let follows_a_name = written.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        if value < 0 && (follows_a_name || after.starts_with('^') || after.starts_with("**")) {
            warnings.add(format!(
                "XPPAUT writes `[{inside}]` as {value} with no brackets, and so does Canard"
            ));
        }
        written += &format!("{value}{after}");
    }
    written
}

/// Whether the `[` between two texts opens the exponent of an integral's kernel, `int[.5]{…}`.
fn is_kernel(before: &str, after: &str) -> bool {
    let word = before.get(before.len().saturating_sub("int".len())..);
    word.is_some_and(|word| word.eq_ignore_ascii_case("int")) && after.contains("]{")
}

/// XPPAUT knows `[n]`, `[j]`, `[j+n]`, `[j-n]` and `[j*n]`, and makes something of all else.
fn subscript(inside: &str, index: Option<i64>, warnings: &mut Warnings) -> Option<i64> {
    if let Ok(number) = inside.trim().parse() {
        return Some(number);
    }
    let index = index?;
    let place = quoted(&format!("[{inside}]"));
    let Some(rest) = inside.trim_start().strip_prefix(['j', 'J']) else {
        let value = leading_integer(inside);
        warnings.add(format!(
            "XPPAUT reads {place} as {value}, and so does Canard"
        ));
        return Some(value);
    };
    if !inside.starts_with('j') {
        warnings.add(format!(
            "XPPAUT reads {place} as 0, because it does not start with `j`; Canard reads the index"
        ));
    }

    let number = leading_integer(&rest.replace(['+', '-', '*'], ""));
    let (sign, value) = match rest.rmatches(['+', '-']).next() {
        _ if rest.contains('*') => ('*', index * number),
        Some("-") => ('-', index - number),
        _ => ('+', index + number),
    };
    let compact = rest.replace(' ', "");
    let plain = compact
        .strip_prefix(sign)
        .and_then(|digits| digits.parse().ok());
    if !compact.is_empty() && plain != Some(number) {
        warnings.add(format!(
            "XPPAUT reads {place} as `[j{sign}{number}]`, and so does Canard"
        ));
    }
    Some(value)
}

/// As C's `atoi` reads it, for numbers without a sign.
fn leading_integer(text: &str) -> i64 {
    let digits = text
        .trim_start()
        .split(|c: char| !c.is_ascii_digit())
        .next()
        .unwrap_or_default();
    digits.parse::<i32>().map_or(0, i64::from)
}
