//! A number as people write it: with either decimal mark, grouped digits or a typeset minus.

use super::Decimal;

/// These only ever group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
pub const GROUP_DIGITS: usize = 3;

/// The finite number that `text` is with this decimal mark.
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let may_be_plain = mark == '.' || !text.contains('.');
    if may_be_plain && let Some(value) = parse_plain(text) {
        return Some(value);
    }
    if !text.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }

    let text = text.replace(['−', '–'], "-");
    let plain = match text.split_once(mark) {
        Some((whole, fraction)) => format!("{}.{fraction}", ungroup(whole, grouping)?),
        None => ungroup(&text, grouping)?,
    };
    parse_plain(&plain)
}

fn parse_plain(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The whole part without its grouping marks, if they stand where thousands are grouped.
fn ungroup(whole: &str, grouping: char) -> Option<String> {
    let groups: Vec<&str> = whole
        .split(|c| c == grouping || SPACERS.contains(&c))
        .collect();
    if groups.len() > 1 && !are_thousands(&groups) {
        return None;
    }
    Some(groups.concat())
}

fn are_thousands(groups: &[&str]) -> bool {
    let leading = groups[0].trim_start_matches(['-', '+']);
    let is_full = |group: &&str| {
        group.len() == GROUP_DIGITS && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    (1..=GROUP_DIGITS).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(is_full)
}
