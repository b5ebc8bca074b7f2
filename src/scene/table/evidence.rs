//! What the cells of a column reveal about how it is written.
//!
//! `1,234` and `01/02/2024` each have two readings. Another cell that has only one, such as `1,5`
//! or `31/01/2024`, settles them.

use super::cell::{Style, is_missing};
use super::number::GROUP_DIGITS;
use super::{Conventions, DateOrder, Decimal, TableError, date, number};

/// The order in which [`Tally`] has each pair of conventions.
const DECIMALS: [Decimal; 2] = [Decimal::Point, Decimal::Comma];
const DATE_ORDERS: [DateOrder; 2] = [DateOrder::DayFirst, DateOrder::MonthFirst];

/// How the cells so far fit two rival conventions.
#[derive(Clone, Default)]
struct Tally {
    /// The cells that fit at least one.
    count: usize,
    /// For each convention, whether some cell fits it alone.
    is_needed: [bool; 2],
    /// The line and the text of the first cell that fits both, with different values.
    ambiguous: Option<(usize, String)>,
}

impl Tally {
    /// Takes a cell's value under each convention. False if it has none.
    fn add(&mut self, line: usize, text: &str, readings: [Option<f64>; 2]) -> bool {
        match readings {
            [None, None] => return false,
            [Some(_), None] => self.is_needed[0] = true,
            [None, Some(_)] => self.is_needed[1] = true,
            [Some(first), Some(second)] => {
                if first != second && self.ambiguous.is_none() {
                    self.ambiguous = Some((line, text.to_owned()));
                }
            }
        }
        self.count += 1;
        true
    }
}

/// The convention that is needed, unless both or neither are.
fn only_needed<T>(is_needed: [bool; 2], [first, second]: [T; 2]) -> Option<T> {
    match is_needed {
        [true, false] => Some(first),
        [false, true] => Some(second),
        [true, true] | [false, false] => None,
    }
}

/// What has been seen of one column.
#[derive(Clone, Default)]
pub struct Evidence {
    numbers: Tally,
    dates: Tally,
    has_text: bool,
    /// Some cell departs from 1, 2, 3 …
    breaks_numbering: bool,
}

impl Evidence {
    pub fn add(&mut self, line: usize, text: &str) {
        if is_missing(text) {
            return;
        }
        let with_point = number::parse(text, Decimal::Point);
        let with_comma = parse_with_comma(text, with_point);
        let is_number = self.numbers.add(line, text, [with_point, with_comma]);
        if !is_number {
            let readings = DATE_ORDERS.map(|order| date::parse(text, order));
            let is_date = self.dates.add(line, text, readings);
            self.has_text |= !is_date;
        }
        self.breaks_numbering |= with_point != Some(self.value_count() as f64);
    }

    fn value_count(&self) -> usize {
        self.numbers.count + self.dates.count
    }

    pub fn has_values(&self) -> bool {
        self.value_count() > 0
    }

    pub fn has_text(&self) -> bool {
        self.has_text
    }

    /// Whether the cells are 1, 2, 3 …
    pub fn numbers_the_rows(&self) -> bool {
        !self.breaks_numbering
    }

    /// How this column is written: as the user says, or else as its own cells show, or else as
    /// those of `all` the columns do.
    pub fn style(
        &self,
        all: &[Evidence],
        conventions: Conventions,
        has_semicolons: bool,
    ) -> Result<Style, TableError> {
        if self.dates.count > self.numbers.count {
            let order = match conventions.dates {
                Some(order) => order,
                None => self.date_order()?,
            };
            Ok(Style::Date(order))
        } else {
            let decimal = match conventions.decimal {
                Some(decimal) => decimal,
                None => self.decimal(all, has_semicolons)?,
            };
            Ok(Style::Number(decimal))
        }
    }

    fn date_order(&self) -> Result<DateOrder, TableError> {
        if let Some(order) = only_needed(self.dates.is_needed, DATE_ORDERS) {
            return Ok(order);
        }
        match self.dates.ambiguous.clone() {
            Some((line, text)) => Err(TableError::AmbiguousDate { line, text }),
            None => Ok(DateOrder::DayFirst),
        }
    }

    fn decimal(&self, all: &[Evidence], has_semicolons: bool) -> Result<Decimal, TableError> {
        let is_needed_anywhere =
            [0, 1].map(|index| all.iter().any(|column| column.numbers.is_needed[index]));
        for is_needed in [self.numbers.is_needed, is_needed_anywhere] {
            if let Some(decimal) = only_needed(is_needed, DECIMALS) {
                return Ok(decimal);
            }
        }

        // `1.234` is taken at face value, except where semicolons separate: there a point may well
        // group thousands.
        if let Some((line, text)) = self.numbers.ambiguous.clone()
            && (text.contains(',') || has_semicolons)
        {
            return Err(TableError::AmbiguousNumber { line, text });
        }
        Ok(Decimal::Point)
    }
}

/// A cell's value with a decimal comma. Most cells need no second parse once their value
/// `with_point` is known, which keeps large files quick.
fn parse_with_comma(text: &str, with_point: Option<f64>) -> Option<f64> {
    if with_point.is_some() {
        let Some(last_mark) = text.rfind(['.', ',']) else {
            return with_point;
        };
        // Only a point with three digits after it could group thousands.
        if let Some(fraction) = text[last_mark..].strip_prefix('.')
            && fraction.len() != GROUP_DIGITS
        {
            return None;
        }
    }
    number::parse(text, Decimal::Comma)
}
