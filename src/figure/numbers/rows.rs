//! The observations of one curve or one set of points, given column by column.

use super::name::Name;
use crate::analyze::Point;
use crate::figure::words;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Missing,
    /// Never NaN, which is `Missing`.
    Number(f64),
    Text(String),
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        if value.is_nan() {
            Self::Missing
        } else {
            Self::Number(value)
        }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::from(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        if text.is_empty() {
            Self::Missing
        } else {
            Self::Text(text)
        }
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

pub(super) enum Values {
    Same(Cell),
    Each(Vec<Cell>),
}

impl Values {
    pub(super) fn at(&self, row: usize) -> &Cell {
        match self {
            Self::Same(cell) => cell,
            Self::Each(cells) => cells.get(row).unwrap_or(&Cell::Missing),
        }
    }
}

/// As many rows as the longest column that [`Self::each`] gives, or one if it gives none.
pub struct Rows {
    layer: String,
    pub(super) is_curve: bool,
    /// Columns that stand before the layer's.
    pub(super) tags: Vec<(Name, Values)>,
    pub(super) columns: Vec<(Name, Values)>,
}

impl Rows {
    /// Separate points.
    pub fn points(layer: &str) -> Self {
        Self {
            layer: layer.to_owned(),
            is_curve: false,
            tags: Vec::new(),
            columns: Vec::new(),
        }
    }

    /// Points that one unbroken line joins. The table gives each such curve a number.
    pub fn curve(layer: &str) -> Self {
        Self {
            is_curve: true,
            ..Self::points(layer)
        }
    }

    /// A curve for each stretch of a line between its gaps.
    pub fn curves(layer: &str, axes: &[Name; 2], line: &[Point]) -> Vec<Self> {
        line.split(|point| !is_finite(point))
            .filter(|stretch| !stretch.is_empty())
            .map(|stretch| Self::curve(layer).coordinates(axes, stretch))
            .collect()
    }

    /// A column with the same value in all rows.
    pub fn all(mut self, name: impl Into<Name>, value: impl Into<Cell>) -> Self {
        self.columns.push((name.into(), Values::Same(value.into())));
        self
    }

    /// A column with a value for each row.
    pub fn each<T: Into<Cell>>(
        mut self,
        name: impl Into<Name>,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let cells = values.into_iter().map(Into::into).collect();
        self.columns.push((name.into(), Values::Each(cells)));
        self
    }

    /// A column for each coordinate.
    pub fn coordinates(self, [x, y]: &[Name; 2], points: &[Point]) -> Self {
        self.each(x, points.iter().map(|point| point[0]))
            .each(y, points.iter().map(|point| point[1]))
    }

    pub fn stability(self, is_stable: bool) -> Self {
        self.all("stability", words::stability(is_stable))
    }

    pub(super) fn tagged(mut self, column: &'static str, text: &str) -> Self {
        self.tags.push((column.into(), Values::Same(text.into())));
        self
    }

    pub(super) fn layer(&self) -> &str {
        &self.layer
    }

    pub(super) fn count(&self) -> usize {
        let lengths = self.columns.iter().filter_map(|(_, values)| match values {
            Values::Same(_) => None,
            Values::Each(cells) => Some(cells.len()),
        });
        lengths.max().unwrap_or(1)
    }
}

pub(super) fn is_finite(point: &Point) -> bool {
    point.iter().all(|value| value.is_finite())
}
