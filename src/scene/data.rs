//! Field data in a scene: a table, and how its columns map onto the model.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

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
    /// The first column is time, and starts at 0. The others match variables and `show`s by name, in any case.
    pub fn new(name: &str, table: Table, model: &Model) -> Self {
        let variables = model.columns(false);
        let mut series: Vec<Series> = Vec::new();
        for is_exact in [true, false] {
            for (column, header) in table.names.iter().enumerate().skip(1) {
                let spellings = [canonical(header), canonical(&header.to_lowercase())];
                let matches = |name: &&&str| {
                    if is_exact {
                        **name == spellings[0]
                    } else {
                        spellings
                            .iter()
                            .any(|spelling| spelling.to_lowercase() == name.to_lowercase())
                    }
                };
                let is_free = |name: &&&str| {
                    series
                        .iter()
                        .all(|known| known.column != column && known.variable != **name)
                };
                if let Some(variable) = variables.iter().filter(is_free).find(matches) {
                    series.push(Series {
                        column,
                        variable: (*variable).to_owned(),
                        scale: 1.0,
                    });
                }
            }
        }
        Self {
            name: name.to_owned(),
            time: 0,
            offset: table.columns[0][0],
            time_scale: 1.0,
            series,
            table: Arc::new(table),
        }
    }

    /// Where no name matches, pairs the columns with the variables in order. True if it did.
    pub fn pair_in_order(&mut self, model: &Model) -> bool {
        let is_unmatched = self.series.is_empty();
        if is_unmatched {
            let pairs = (1..self.table.names.len()).zip(model.variables());
            self.series = pairs
                .map(|(column, variable)| Series {
                    column,
                    variable: variable.name.clone(),
                    scale: 1.0,
                })
                .collect();
        }
        is_unmatched
    }

    pub(super) fn check(&self) -> Result<(), String> {
        let mut columns = self
            .series
            .iter()
            .map(|series| series.column)
            .chain([self.time]);
        if let Some(column) = columns.find(|&column| column >= self.table.names.len()) {
            return Err(format!("the data have no column {column}"));
        }
        let mut numbers = self
            .series
            .iter()
            .map(|series| series.scale)
            .chain([self.offset, self.time_scale]);
        if numbers.all(f64::is_finite) {
            Ok(())
        } else {
            Err("the data's offset and scales must be finite".into())
        }
    }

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
        for (series, column) in self
            .series
            .iter()
            .filter_map(|series| Some((series, model.column(&series.variable)?)))
        {
            let points = self
                .times()
                .zip(self.values(series))
                .filter(|(time, value)| *time >= 0.0 && (time + value).is_finite());
            observations.extend(points.map(|(time, value)| Observation {
                time,
                column,
                value,
            }));
        }
        observations.sort_by(|a, b| a.time.total_cmp(&b.time));
        observations
    }
}
