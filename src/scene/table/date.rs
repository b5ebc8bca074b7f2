//! A date, perhaps with a time of day, in the usual numeric and English spellings.
//!
//! The year must have four digits, since with two it cannot be told from the day.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::DateOrder;

pub const SECONDS_PER_DAY: f64 = 86_400.0;
const EPOCH: Date = jiff::civil::date(1970, 1, 1);
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
const LONGEST_MONTH: usize = "september".len();
const YEAR_DIGITS: usize = 4;
/// Text of any other length in bytes is no date, and is not examined.
const LENGTHS: RangeInclusive<usize> = 6..=40;
/// Hours, minutes and seconds all stay below this, even in a leap second.
const CLOCK_FIELD_LIMIT: f64 = 61.0;

/// Seconds since 1970. A time with no offset is taken as UTC.
pub fn parse(text: &str, order: DateOrder) -> Option<f64> {
    if !LENGTHS.contains(&text.len()) {
        return None;
    }
    let text = text.to_lowercase();
    let (day, time) = split_day_and_time(&text)?;
    let midnight = parse_day(day, order)?.duration_since(EPOCH).as_secs_f64();
    Some(midnight + parse_time(time)?)
}

/// A time has a colon, and follows a space or the `t` of ISO 8601. It is empty if there is none.
fn split_day_and_time(text: &str) -> Option<(&str, &str)> {
    let Some(colon) = text.find(':') else {
        return Some((text, ""));
    };
    let gap = text[..colon].rfind([' ', 't'])?;
    Some((&text[..gap], &text[gap + 1..]))
}

fn parse_day(text: &str, order: DateOrder) -> Option<Date> {
    let parts: Vec<&str> = text
        .split(['-', '/', '.', ' ', ','])
        .filter(|part| !part.is_empty())
        .collect();
    let is_year = |part: &str| part.len() == YEAR_DIGITS;

    match parts[..] {
        // 2024-12-31
        [year, month, day] if is_year(year) && integer(year).is_some() => {
            date(year, any_month(month)?, day)
        }
        // 2024-12
        [year, month] if is_year(year) && month.len() == 2 && text.contains(['-', '/']) => {
            date(year, integer(month)?, "1")
        }
        // Dec 2024
        [month, year] if is_year(year) => date(year, named_month(month)?, "1"),
        // Dec 31, 2024, or 31 Dec 2024, or 31.12.2024, or either order with slashes
        [first, second, year] if is_year(year) => {
            if let Some(month) = named_month(first) {
                return date(year, month, second);
            }
            let is_day_first =
                order == DateOrder::DayFirst || named_month(second).is_some() || text.contains('.');
            if is_day_first {
                date(year, any_month(second)?, first)
            } else {
                date(year, integer(first)?, second)
            }
        }
        _ => None,
    }
}

fn date(year: &str, month: i16, day: &str) -> Option<Date> {
    let month = month.try_into().ok()?;
    let day = integer(day)?.try_into().ok()?;
    Date::new(integer(year)?, month, day).ok()
}

fn integer(text: &str) -> Option<i16> {
    if text.starts_with('+') {
        return None;
    }
    text.parse().ok()
}

fn named_month(text: &str) -> Option<i16> {
    if text.len() > LONGEST_MONTH {
        return None;
    }
    let index = MONTHS.iter().position(|month| text.starts_with(month))?;
    Some(index as i16 + 1)
}

fn any_month(text: &str) -> Option<i16> {
    integer(text).or_else(|| named_month(text))
}

/// Seconds since midnight, of a time such as `10:30`, `10:30 pm` or `10:30:15+02:00`.
fn parse_time(text: &str) -> Option<f64> {
    let text = text.trim_end_matches('z');
    let offset_start = text.find(['+', '-']).unwrap_or(text.len());
    let (clock, offset) = text.split_at(offset_start);

    let local = seconds(&fields_of_24_hour_clock(clock)?);
    let shift = seconds(&clock_fields(offset)?);
    if offset.starts_with('-') {
        Some(local + shift)
    } else {
        Some(local - shift)
    }
}

fn fields_of_24_hour_clock(text: &str) -> Option<Vec<f64>> {
    for (suffix, first_hour) in [("am", 0.0), ("pm", 12.0)] {
        if text.ends_with(suffix) {
            let mut fields = clock_fields(text.trim_end_matches(suffix))?;
            if let Some(hour) = fields.first_mut() {
                *hour = *hour % 12.0 + first_hour;
            }
            return Some(fields);
        }
    }
    clock_fields(text)
}

/// Hours, minutes and seconds, as far as they are given.
fn clock_fields(text: &str) -> Option<Vec<f64>> {
    let parse_field = |field: &str| {
        let value: f64 = field.trim().parse().ok()?;
        (value.abs() < CLOCK_FIELD_LIMIT).then_some(value)
    };
    let fields = text.split(':').filter(|field| !field.is_empty());
    fields.map(parse_field).collect()
}

fn seconds(fields: &[f64]) -> f64 {
    let with_units = fields.iter().zip([3600.0, 60.0, 1.0]);
    with_units.map(|(field, unit)| field.abs() * unit).sum()
}
