//! One cell as a number or a date, and what a column's cells reveal about how they are written.

use super::{Conventions, DateOrder, Decimal, Question, TableError};

const MISSING: [&str; 16] = [
    "", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "none", "nd", "missing", "-", "–", "—",
    ".", "?",
];
const MONTHS: [&str; 12] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
];
/// These only ever group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Value(f64),
    Missing,
    Text,
}

fn is_missing(text: &str) -> bool {
    !text.starts_with(|c: char| c.is_ascii_digit())
        && MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn number(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = if decimal == Decimal::Point {
        ('.', ',')
    } else {
        (',', '.')
    };
    let finite = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    if let Some(plain) = finite(text).filter(|_| decimal == Decimal::Point || !text.contains('.')) {
        return Some(plain);
    } else if !text.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let signed = text.replace(['−', '–'], "-");
    let (whole, fraction) = signed
        .split_once(mark)
        .map_or((&*signed, None), |(whole, fraction)| {
            (whole, Some(fraction))
        });
    let groups: Vec<&str> = whole
        .split(|c| c == grouping || SPACERS.contains(&c))
        .collect();
    let leading = groups[0].trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let is_digits = groups
        .iter()
        .skip(1)
        .all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
    (groups.len() == 1 || (is_grouped && is_digits)).then(|| {
        finite(&fraction.map_or(groups.concat(), |fraction| {
            format!("{}.{fraction}", groups.concat())
        }))
    })?
}

/// Seconds since 1970, ignoring time zones.
fn date(text: &str, order: DateOrder) -> Option<f64> {
    if text.len() < 6 || text.len() > 40 {
        return None;
    }
    let lower = text.to_lowercase();
    let (day, clock) = match lower.find(':') {
        Some(colon) => lower.split_at(lower[..colon].rfind([' ', 't'])?),
        None => (&*lower, ""),
    };
    let month_named = |part: &str| {
        MONTHS
            .iter()
            .position(|month| part.starts_with(month) && part.len() <= 9)
            .map(|index| index as i16 + 1)
    };
    let parts: Vec<&str> = day
        .split(['-', '/', '.', ' ', ','])
        .filter(|part| !part.is_empty())
        .collect();
    let value = |part: &str| part.parse::<i16>().ok().filter(|_| !part.starts_with('+'));
    let [year, month, day] = match parts[..] {
        [year, month, day] if year.len() == 4 && value(year).is_some() => {
            [value(year), value(month).or(month_named(month)), value(day)]
        }
        [year, month] if year.len() == 4 && month.len() == 2 && day.contains(['-', '/']) => {
            [value(year), value(month), Some(1)]
        }
        [month, year] if year.len() == 4 => [value(year), month_named(month), Some(1)],
        [_, _, year] if year.len() != 4 => return None,
        [month, day, year] if month_named(month).is_some() => {
            [value(year), month_named(month), value(day)]
        }
        [first, second, year]
            if month_named(second).is_some()
                || order == DateOrder::DayFirst
                || day.contains('.') =>
        {
            [
                value(year),
                value(second).or(month_named(second)),
                value(first),
            ]
        }
        [month, day, year] => [value(year), value(month), value(day)],
        _ => return None,
    };
    let date =
        jiff::civil::Date::new(year?, month?.try_into().ok()?, day?.try_into().ok()?).ok()?;
    Some(
        date.duration_since(jiff::civil::date(1970, 1, 1))
            .as_secs_f64()
            + seconds_of_day(clock.get(1..).unwrap_or(""))?,
    )
}

fn seconds_of_day(clock: &str) -> Option<f64> {
    let (clock, offset) = clock.trim_end_matches('z').split_at(
        clock
            .find(['+', '-'])
            .unwrap_or(clock.trim_end_matches('z').len()),
    );
    let half = [("am", 0.0), ("pm", 12.0)]
        .into_iter()
        .find(|(suffix, _)| clock.ends_with(suffix));
    let parts = |text: &str| {
        text.split(':')
            .filter(|part| !part.is_empty())
            .map(|part| part.trim().parse::<f64>().ok().filter(|x| x.abs() < 61.0))
            .collect::<Option<Vec<f64>>>()
    };
    let mut time = parts(half.map_or(clock, |(suffix, _)| clock.trim_end_matches(suffix)))?;
    if let (Some((_, hours)), Some(hour)) = (half, time.first_mut()) {
        *hour = *hour % 12.0 + hours;
    }
    let seconds = |parts: Vec<f64>| {
        parts
            .iter()
            .zip([3600.0, 60.0, 1.0])
            .map(|(part, unit)| part.abs() * unit)
            .sum::<f64>()
    };
    Some(seconds(time) - seconds(parts(offset)?) * if offset.starts_with('-') { -1.0 } else { 1.0 })
}

/// What a cell is under any convention.
pub fn glance(text: &str) -> Cell {
    let numbers = [Decimal::Point, Decimal::Comma]
        .into_iter()
        .filter_map(|decimal| number(text, decimal));
    let dates = [DateOrder::DayFirst, DateOrder::MonthFirst]
        .into_iter()
        .filter_map(|order| date(text, order));
    if is_missing(text) {
        Cell::Missing
    } else {
        numbers.chain(dates).next().map_or(Cell::Text, Cell::Value)
    }
}

/// For two rival conventions: whether some cell fits only the first, only the second, and the first cell that
/// fits both but differently.
#[derive(Clone, Default)]
struct Votes {
    only: [bool; 2],
    open: Option<(usize, String)>,
    count: usize,
}

impl Votes {
    fn cast(&mut self, line: usize, text: &str, readings: [Option<f64>; 2]) -> bool {
        match readings {
            [None, None] => return false,
            [Some(a), Some(b)] if a != b && self.open.is_none() => {
                self.open = Some((line, text.to_owned()))
            }
            [Some(_), Some(_)] => {}
            [first, _] => self.only[usize::from(first.is_none())] = true,
        }
        self.count += 1;
        true
    }

    fn verdict<T>(only: [bool; 2], rivals: [T; 2]) -> Option<T> {
        rivals
            .into_iter()
            .zip(only)
            .find(|(_, is_alone)| *is_alone && only[0] != only[1])
            .map(|(rival, _)| rival)
    }
}

#[derive(Clone, Default)]
pub struct Evidence {
    numbers: Votes,
    dates: Votes,
    pub texts: usize,
    /// Whether the cells are 1, 2, 3 …
    pub breaks_count: bool,
}

#[derive(Clone, Copy)]
pub enum Style {
    Number(Decimal),
    Date(DateOrder),
}

impl Evidence {
    pub fn values(&self) -> usize {
        self.numbers.count + self.dates.count
    }

    pub fn weigh(&mut self, line: usize, text: &str) {
        if is_missing(text) {
            return;
        }
        let by_point = number(text, Decimal::Point);
        // Only a point with three digits after it could group thousands; skipping the rest keeps large files quick.
        let by_comma = match by_point.map(|_| text.rfind(['.', ','])) {
            Some(None) => by_point,
            Some(Some(at)) if text.len() - at != 4 && text[at..].starts_with('.') => None,
            _ => number(text, Decimal::Comma),
        };
        let is_value = self.numbers.cast(line, text, [by_point, by_comma])
            || self.dates.cast(
                line,
                text,
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| date(text, order)),
            );
        self.texts += usize::from(!is_value);
        self.breaks_count |= by_point != Some(self.values() as f64);
    }

    /// How this column is written, judged by itself and then by `all` the columns.
    pub fn style(
        &self,
        all: &[Evidence],
        conventions: Conventions,
        has_semicolons: bool,
    ) -> Result<Style, TableError> {
        let open = |(line, text): &(usize, String), what: &str, question| TableError {
            message: format!("line {line}: `{text}` is ambiguous: {what}"),
            question: Some(question),
        };
        if self.dates.count > self.numbers.count {
            let order = conventions.dates.or(Votes::verdict(
                self.dates.only,
                [DateOrder::DayFirst, DateOrder::MonthFirst],
            ));
            return match (order, &self.dates.open) {
                (None, Some(cell)) => Err(open(
                    cell,
                    "the day or the month may come first",
                    Question::Dates,
                )),
                _ => Ok(Style::Date(order.unwrap_or(DateOrder::DayFirst))),
            };
        }
        let rivals = [Decimal::Point, Decimal::Comma];
        let anywhere = [0, 1].map(|rival| all.iter().any(|column| column.numbers.only[rival]));
        match (
            conventions
                .decimal
                .or(Votes::verdict(self.numbers.only, rivals))
                .or(Votes::verdict(anywhere, rivals)),
            &self.numbers.open,
        ) {
            (Some(decimal), _) => Ok(Style::Number(decimal)),
            // Where semicolons separate, a point may well group thousands.
            (None, Some(cell)) if cell.1.contains(',') || has_semicolons => Err(open(
                cell,
                "its mark may be a decimal mark or may group thousands",
                Question::Decimal,
            )),
            (None, _) => Ok(Style::Number(Decimal::Point)),
        }
    }
}

impl Style {
    pub fn read(self, text: &str) -> Cell {
        match self {
            _ if is_missing(text) => return Cell::Missing,
            Style::Number(decimal) => number(text, decimal),
            Style::Date(order) => date(text, order),
        }
        .map_or(Cell::Text, Cell::Value)
    }

    pub fn is_date(self) -> bool {
        matches!(self, Style::Date(_))
    }

    pub fn expected(self) -> &'static str {
        match self {
            Style::Number(Decimal::Point) => "a number",
            Style::Number(Decimal::Comma) => "a number with a decimal comma, as the others are",
            Style::Date(_) => "a date like the others",
        }
    }
}
