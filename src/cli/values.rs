//! Parsers of what follows a flag. Clap prints their errors, after the flag's name, as wrong usage.

use crate::analyze::Range;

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

pub fn size(text: &str) -> Result<[f32; 2], ValueError> {
    let Some((width, height)) = text.split_once(['x', '×']) else {
        return Err(ValueError::WrongForm {
            form: "WIDTHxHEIGHT",
        });
    };
    Ok([positive(width)? as f32, positive(height)? as f32])
}
