//! XPPAUT's `.ode` files as model text.
//!
//! `lines` joins continued lines and writes out arrays, `statement` reads each line, `formula` rewrites
//! expressions from XPPAUT's precedence to ours, and `writer` puts the model together.

mod formula;
mod lines;
mod statement;
#[cfg(test)]
mod tests;
mod writer;

use super::{Diagnostic, Model};

pub struct Converted {
    pub text: String,
    /// Places where XPPAUT's reading, which is kept, is unlikely to be the author's.
    pub warnings: Vec<Diagnostic>,
}

/// The result is a valid model. Errors and warnings point into `source`.
pub fn convert(source: &str) -> Result<Converted, Diagnostic> {
    let mut warnings = Vec::new();
    let mut statements = Vec::new();
    for line in lines::expand(source)? {
        let mut warn = |message: String| warnings.push(Diagnostic::new(line.span.clone(), message));
        let read =
            statement::read(&line.text, &mut warn).map_err(|message| Diagnostic::new(line.span.clone(), message))?;
        statements.extend(read.into_iter().map(|statement| (statement, line.span.clone())));
    }
    let written = writer::write(&statements, &mut warnings)?;
    let text: String = written.iter().flat_map(|(line, _)| [line, "\n"]).collect();
    if let Err(error) = Model::parse(&text) {
        let span = written.get(error.position(&text).0 - 1).map_or(0..0, |(_, span)| span.clone());
        return Err(Diagnostic::new(span, error.message));
    }
    warnings.dedup();
    Ok(Converted { text, warnings })
}
