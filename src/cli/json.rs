//! The pieces of JSON that several commands print.

use serde_json::{Map, Value, json};

use super::{CliError, output};
use crate::language::Model;
use crate::solve::Complex;

/// Indented, and with a final line end.
pub fn print(value: &Value) -> Result<(), CliError> {
    output::print(format_args!("{value:#}\n"))
}

/// A value for each variable, under its name as the model writes it.
pub fn state(model: &Model, values: &[f64]) -> Value {
    let mut object = Map::new();
    for (variable, &value) in model.variables().iter().zip(values) {
        object.insert(
            variable.written.clone(),
            without_negative_zero(value).into(),
        );
    }
    object.into()
}

pub fn complex(number: Complex) -> Value {
    json!({"re": number.re, "im": without_negative_zero(number.im)})
}

fn without_negative_zero(value: f64) -> f64 {
    value + 0.0
}
