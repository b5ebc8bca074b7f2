//! `table`: a function that joins evenly spaced points with straight lines, and goes straight on
//! beyond its ends.

use super::spelling::Spellings;
use super::{Error, Result};
use crate::format::exact;

const FORM: &str = "`table name % points low high formula`, or the values in place of the formula";

pub struct Table {
    pub name: String,
    points: u32,
    low: f64,
    high: f64,
    heights: Heights,
}

enum Heights {
    /// Of `t`.
    Formula(String),
    Listed(Vec<f64>),
}

impl Table {
    /// `text` follows the keyword.
    pub fn read(text: &str) -> Result<Self> {
        let malformed = || Error::Expected(FORM, text.to_owned());
        let finite = |word: &str| word.parse().ok().filter(|value: &f64| value.is_finite());
        let mut words = text.split_whitespace().peekable();
        let name = words.next().ok_or_else(malformed)?.to_owned();
        let mark = words.next_if(|word| ["%", "@"].contains(word));
        let words: Vec<&str> = words.collect();
        let [points, low, high, rest @ ..] = &words[..] else {
            return Err(if mark == Some("%") {
                malformed()
            } else {
                Error::Unsupported("`table` from another file")
            });
        };
        let (Ok(points @ 2..), Some(low), Some(high)) =
            (points.parse::<u32>(), finite(low), finite(high))
        else {
            return Err(malformed());
        };
        if low >= high {
            return Err(malformed());
        }

        let rest = rest.join(" ");
        let listed: Option<Vec<f64>> = rest
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .map(finite)
            .collect();
        let heights = match listed {
            Some(values) if values.len() == points as usize => Heights::Listed(values),
            _ if mark == Some("%") => Heights::Formula(rest),
            _ => {
                return Err(Error::Expected(
                    "as many values as the table has points",
                    rest,
                ));
            }
        };
        Ok(Self {
            name,
            points,
            low,
            high,
            heights,
        })
    }

    pub fn formula(&self) -> Option<&str> {
        match &self.heights {
            Heights::Formula(formula) => Some(formula),
            Heights::Listed(_) => None,
        }
    }

    /// Our functions for the table. `formula` is that of its heights in our language, with the name
    /// of its argument.
    pub fn functions(
        &self,
        name: &str,
        formula: Option<(String, String)>,
        spellings: &mut Spellings,
    ) -> Vec<String> {
        let [point, cell, line] =
            ["point", "cell", "line"].map(|part| spellings.fresh(&format!("{name}_{part}")));
        let spacing = exact((self.high - self.low) / f64::from(self.points - 1));
        let low = exact(self.low);
        // The middle of the last cell, whose floor is its number.
        let last_cell = exact(f64::from(self.points) - 1.5);

        let mut functions = Vec::new();
        let height = match &self.heights {
            Heights::Listed(values) => bisection(values, 0),
            Heights::Formula(_) => {
                let exact_form = spellings.fresh(&format!("{name}_formula"));
                let (argument, body) = formula.unwrap_or_default();
                functions.push(format!("fn {exact_form}({argument}) = {body}"));
                format!("{exact_form}({low} + {spacing}*k)")
            }
        };

        let place = if self.low < 0.0 {
            format!("(u + {})", exact(-self.low))
        } else {
            format!("(u - {low})")
        };
        functions.extend([
            format!("fn {point}(k) = {height}"),
            format!("fn {cell}(s) = floor(min(max(s, 0.5), {last_cell}))"),
            format!("fn {line}(s, k) = {point}(k)*(k + 1 - s) + {point}(k + 1)*(s - k)"),
            format!("fn {name}(u) = {line}({place}/{spacing}, {cell}({place}/{spacing}))"),
        ]);
        functions
    }
}

/// A formula for value number `k`, where `values` starts at number `first`.
fn bisection(values: &[f64], first: usize) -> String {
    if let [value] = values {
        return exact(*value);
    }
    let (early, late) = values.split_at(values.len() / 2);
    let middle = first + early.len();
    format!(
        "(if k < {}.5 then {} else {})",
        middle - 1,
        bisection(early, first),
        bisection(late, middle)
    )
}
