//! Reads tables of field data and fits the model to them, both in the background.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::open::file_name;
use super::{Action, Actions, Message, Services, Update};
use crate::analyze::{self, fit, fit::Fit};
use crate::app::document::{Change, Document, Edit};
use crate::format::{round_to, typeset};
use crate::scene::table::{self, Conventions, Table, TableError};
use crate::scene::{Data, files};
use crate::solve::{Cancel, Problem};

const MOST_REPORTED_DIGITS: f64 = 10.0;
const DIGITS_WITHOUT_AN_ERROR: usize = 5;
/// Errors are often correlated, so the curve needs more digits than any one value deserves.
const GUARD_DIGITS: usize = 3;
const FEWEST_STORED_DIGITS: usize = 7;

pub enum DataAction {
    Open(PathBuf),
    Read(TableSource),
    /// Gives the scene a table that has been read.
    Take {
        name: String,
        table: Table,
        remarks: Vec<String>,
    },
    Fit {
        /// The quantities that may change.
        free: Vec<usize>,
        is_log: bool,
        cancel: Cancel,
    },
    Fitted(Box<FinishedFit>),
    /// Reports on a fit whose values the scene has just taken.
    Report(String),
}

pub struct TableSource {
    pub name: String,
    pub bytes: Vec<u8>,
    pub conventions: Conventions,
}

impl TableSource {
    pub fn new(name: String, bytes: Vec<u8>) -> Self {
        Self {
            name,
            bytes,
            conventions: Conventions::default(),
        }
    }
}

/// A table that waits for the user to say how it is written.
pub struct AmbiguousTable {
    pub source: TableSource,
    pub error: TableError,
    pub question: table::Question,
}

pub struct FinishedFit {
    outcome: analyze::Outcome<Fit>,
    free: Vec<usize>,
    /// The document's, when the fit began.
    generation: u64,
    /// What was fitted, and to what.
    problem: Problem,
    data: Data,
}

impl FinishedFit {
    /// A fit holds only for the model, the data and the fixed values that it began with.
    fn check_applies_to(&self, document: &Document) -> Result<(), FitError> {
        let present = document.problem();
        if document.generation() != self.generation {
            return Err(FitError::SceneReplaced);
        }
        if !Arc::ptr_eq(&self.problem.system, &present.system) {
            return Err(FitError::ModelChanged);
        }
        if document.scene().data.as_ref() != Some(&self.data) {
            return Err(FitError::DataChanged);
        }

        let mut at_first_guess = present.clone();
        for &quantity in &self.free {
            at_first_guess.set(quantity, self.problem.values()[quantity]);
        }
        if at_first_guess != self.problem {
            return Err(FitError::FixedValueChanged);
        }
        Ok(())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum FitError {
    #[error("another scene was opened during the fit")]
    SceneReplaced,
    #[error("the model changed during the fit")]
    ModelChanged,
    #[error("the data changed during the fit")]
    DataChanged,
    #[error("a value that was held fixed changed during the fit")]
    FixedValueChanged,
    #[error(transparent)]
    Failed(#[from] analyze::Error),
}

pub struct FitReport {
    pub text: String,
    /// The problem and the data as the fit left them.
    problem: Problem,
    data: Option<Data>,
}

impl FitReport {
    pub fn is_current(&self, document: &Document) -> bool {
        self.problem == *document.problem() && self.data == document.scene().data
    }
}

pub fn handle(
    action: DataAction,
    document: &mut Document,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        DataAction::Open(path) => services.tasks.in_background(move || read_file(&path)),
        DataAction::Read(source) => services.tasks.in_background(move || read_table(source)),
        DataAction::Take {
            name,
            table,
            mut remarks,
        } => {
            let model = document.problem().model();
            let mut data = Data::new(&name, table, model);
            if data.pair_in_order(model) {
                let remark = "no column is named as a variable, so they are paired in order";
                remarks.push(remark.to_owned());
            }
            next.push(Change::SetData(Some(data)));
            next.push(Update::TableTaken(remarks));
        }
        DataAction::Fit {
            free,
            is_log,
            cancel,
        } => begin_fit(free, is_log, &cancel, document, services),
        DataAction::Fitted(finished) => match take_fit(&finished, document, next) {
            Ok(text) => next.push(DataAction::Report(text)),
            Err(error) => next.push(Update::FitEnded(Box::new(Err(error)))),
        },
        DataAction::Report(text) => {
            document.sync();
            let report = FitReport {
                text,
                problem: document.problem().clone(),
                data: document.scene().data.clone(),
            };
            next.push(Update::FitEnded(Box::new(Ok(report))));
        }
    }
}

fn read_file(path: &Path) -> Action {
    match files::read(path) {
        Ok(bytes) => read_table(TableSource::new(file_name(path), bytes)),
        Err(error) => Message::error(error).into(),
    }
}

fn read_table(source: TableSource) -> Action {
    match Table::read(&source.bytes, source.conventions) {
        Ok((table, remarks)) => Action::from(DataAction::Take {
            name: source.name,
            table,
            remarks,
        }),
        Err(error) => match error.question() {
            Some(question) => Action::from(Update::TableIsAmbiguous(AmbiguousTable {
                source,
                error,
                question,
            })),
            None => Message::Error(format!("{}: {error}", source.name)).into(),
        },
    }
}

fn begin_fit(
    free: Vec<usize>,
    is_log: bool,
    cancel: &Cancel,
    document: &Document,
    services: &mut Services,
) {
    let Some(data) = document.scene().data.clone() else {
        return;
    };
    let problem = document.problem().with_cancel(cancel);
    let generation = document.generation();
    services.tasks.in_background(move || {
        let observations = data.observations(problem.model());
        let finished = FinishedFit {
            outcome: fit::fit(&problem, &free, &observations, is_log),
            free,
            generation,
            problem,
            data,
        };
        DataAction::Fitted(Box::new(finished)).into()
    });
}

/// Asks for the fitted values to be set, and returns the report on them.
fn take_fit(
    finished: &FinishedFit,
    document: &Document,
    next: &mut Actions,
) -> Result<String, FitError> {
    let fit = finished.outcome.as_ref().map_err(Clone::clone)?;
    finished.check_applies_to(document)?;
    let problem = document.problem();

    let mut text = String::new();
    for (index, &quantity) in finished.free.iter().enumerate() {
        let value = fit.values[index];
        let (digits, error) = precision(value, fit.errors[index]);
        let name = problem.name(quantity);
        text += &format!("{name} = {} {error}\n", typeset(value, digits));

        let value = round_to(value, (digits + GUARD_DIGITS).max(FEWEST_STORED_DIGITS));
        next.push(Edit::Set { quantity, value });
    }
    let rss = typeset(fit.rss, 6);
    text += &format!("Sum of squares {rss} over {} values", fit.count);
    Ok(text)
}

/// The digits of a value down to the second of its error, and that error in words.
fn precision(value: f64, error: f64) -> (usize, String) {
    if !error.is_finite() {
        let words = "(not determined by the data)";
        return (DIGITS_WITHOUT_AN_ERROR, words.to_owned());
    }
    let digits = value.abs().log10().floor() - error.log10().floor() + 2.0;
    let digits = digits.clamp(1.0, MOST_REPORTED_DIGITS) as usize;
    (digits, format!("± {}", typeset(error, 2)))
}
