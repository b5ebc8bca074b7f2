//! Field data in a scene: a table, and how its columns map onto the model.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::SceneError;
use super::table::Table;
use crate::analyze::fit::Observation;
use crate::language::{Model, canonical};

/// A column shown as a variable: the model's value is the column's times `scale`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    pub column: usize,
    pub variable: String,
    pub scale: f64,
}

impl Series {
    fn unscaled(column: usize, variable: &str) -> Self {
        Self {
            column,
            variable: variable.to_owned(),
            scale: 1.0,
        }
    }
}

/// The model's time is `(time column - offset)*time_scale`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Data {
    pub name: String,
    pub time: usize,
    pub offset: f64,
    pub time_scale: f64,
    pub series: Vec<Series>,
    pub table: Arc<Table>,
}

impl Data {
    /// The first column is time, and starts at 0. The others match variables and `show`s by name.
    pub fn new(name: &str, table: Table, model: &Model) -> Self {
        Self {
            name: name.to_owned(),
            time: 0,
            offset: table.columns[0][0],
            time_scale: 1.0,
            series: pair_by_name(&table.names, &model.columns(false)),
            table: Arc::new(table),
        }
    }

    /// Where no name matches, pairs the columns with the variables in order. True if it did.
    pub fn pair_in_order(&mut self, model: &Model) -> bool {
        if !self.series.is_empty() {
            return false;
        }
        for (column, variable) in (1..self.table.names.len()).zip(model.variables()) {
            self.series.push(Series::unscaled(column, &variable.name));
        }
        true
    }

    pub(super) fn check(&self) -> Result<(), SceneError> {
        let columns = self.series.iter().map(|series| series.column);
        for column in columns.chain([self.time]) {
            if column >= self.table.names.len() {
                return Err(SceneError::NoDataColumn { column });
            }
        }

        let are_finite = self.offset.is_finite()
            && self.time_scale.is_finite()
            && self.series.iter().all(|series| series.scale.is_finite());
        if !are_finite {
            return Err(SceneError::DataScaleNotFinite);
        }
        Ok(())
    }

    /// The model's time at each row.
    pub fn times(&self) -> impl Iterator<Item = f64> + '_ {
        self.table.columns[self.time]
            .iter()
            .map(|time| (time - self.offset) * self.time_scale)
    }

    /// NaN where a value is missing.
    pub fn values<'a>(&'a self, series: &'a Series) -> impl Iterator<Item = f64> + 'a {
        self.table.columns[series.column]
            .iter()
            .map(|value| value * series.scale)
    }

    /// All values from time 0 on, in order of time.
    pub fn observations(&self, model: &Model) -> Vec<Observation> {
        let mut observations = Vec::new();
        for series in &self.series {
            let Some(column) = model.column(&series.variable) else {
                continue;
            };
            for (time, value) in self.times().zip(self.values(series)) {
                if time >= 0.0 && (time + value).is_finite() {
                    observations.push(Observation {
                        time,
                        column,
                        value,
                    });
                }
            }
        }
        observations.sort_by(|a, b| a.time.total_cmp(&b.time));
        observations
    }
}

/// Pairs the columns after the first with variables, each at most once. Exact names go first,
/// because a model may have both `N` and `n`.
fn pair_by_name(headers: &[String], variables: &[&str]) -> Vec<Series> {
    let mut paired: Vec<Series> = Vec::new();
    for matches in [matches_exactly, matches_in_any_case] {
        for (column, header) in headers.iter().enumerate().skip(1) {
            if paired.iter().any(|series| series.column == column) {
                continue;
            }
            let spellings = [canonical(header), canonical(&header.to_lowercase())];
            let is_free = |name: &str| paired.iter().all(|series| series.variable != name);
            let variable = variables
                .iter()
                .find(|name| matches(&spellings, name) && is_free(name));
            if let Some(variable) = variable {
                paired.push(Series::unscaled(column, variable));
            }
        }
    }
    paired
}

/// A header in the model's spelling: as it is written, and from its lower case, by which `ALPHA`
/// is `α` too.
type Spellings = [String; 2];

fn matches_exactly([as_written, _]: &Spellings, name: &str) -> bool {
    as_written == name
}

fn matches_in_any_case(spellings: &Spellings, name: &str) -> bool {
    let name = name.to_lowercase();
    spellings
        .iter()
        .any(|spelling| spelling.to_lowercase() == name)
}
