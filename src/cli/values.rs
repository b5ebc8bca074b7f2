//! Parsers of what follows a flag. Clap prints their errors, after the flag's name, as wrong usage.

use crate::analyze::Range;
use crate::export::TEXT_POINTS;

#[derive(Debug, thiserror::Error)]
pub enum ValueError {
    #[error("`{text}` is not a finite number")]
    NotFinite { text: String },
    #[error("it must be above zero")]
    NotPositive,
    #[error("write it as {form}")]
    WrongForm { form: &'static str },
    #[error("write the smaller end first")]
    EmptyRange,
    #[error("it must be from {} to {} points", TEXT_POINTS.start(), TEXT_POINTS.end())]
    FontSize,
}

/// A typeset minus, as pasted from a paper, is taken too.
pub fn number(text: &str) -> Result<f64, ValueError> {
    match text.trim().replace('−', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ => Err(ValueError::NotFinite {
            text: text.to_owned(),
        }),
    }
}

pub fn positive(text: &str) -> Result<f64, ValueError> {
    let value = number(text)?;
    if value > 0.0 {
        Ok(value)
    } else {
        Err(ValueError::NotPositive)
    }
}

/// A name and the text of its value, which only the model can parse.
pub fn assignment(text: &str) -> Result<(String, String), ValueError> {
    let Some((name, value)) = text.split_once('=') else {
        return Err(ValueError::WrongForm { form: "NAME=VALUE" });
    };
    Ok((name.to_owned(), value.to_owned()))
}

pub fn range(text: &str) -> Result<Range, ValueError> {
    let Some((low, high)) = text.split_once("..") else {
        return Err(ValueError::WrongForm { form: "A..B" });
    };
    let low = number(low)?;
    let high = number(high)?;
    if low < high && (high - low).is_finite() {
        Ok((low, high))
    } else {
        Err(ValueError::EmptyRange)
    }
}

/// With or without "pt".
pub fn font_size(text: &str) -> Result<f64, ValueError> {
    let points = number(text.trim().trim_end_matches("pt"))?;
    if TEXT_POINTS.contains(&points) {
        Ok(points)
    } else {
        Err(ValueError::FontSize)
    }
}
