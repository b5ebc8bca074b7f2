//! The logical lines of an `.ode` file.

use crate::language::{Diagnostic, Span};
use crate::limits;

pub struct Line {
    pub text: String,
    /// Where it came from.
    pub span: Span,
}

/// Up to `done`, with continuations joined and arrays written out.
pub fn expand(source: &str) -> Result<Vec<Line>, Diagnostic> {
    if source.len() > limits::MODEL_BYTES {
        return Err(Diagnostic::new(0..0, format!("a model is limited to {} bytes", limits::MODEL_BYTES)));
    }
    let mut expanded = Expanded::default();
    let mut lines = joined(source).into_iter();
    while let Some(line) = lines.next() {
        let error = |message: String| Diagnostic::new(line.span.clone(), message);
        let lower = line.text.to_lowercase();
        if lower == "d" || lower.split_whitespace().next().is_some_and(|word| word == "done" && !lower.contains('=')) {
            break;
        } else if line.text.starts_with(['#', '"']) {
            expanded.lines.push(line);
        } else if let Some(range) = array_range(&line.text).map_err(error)? {
            let block: Vec<Line> = if line.text.starts_with('%') {
                lines.by_ref().take_while(|line| line.text != "%").collect()
            } else {
                vec![line]
            };
            for index in range.take(if block.is_empty() { 0 } else { usize::MAX }) {
                block.iter().try_for_each(|line| expanded.push(line, Some(index)))?;
            }
        } else {
            expanded.push(&line, None)?;
        }
    }
    Ok(expanded.lines)
}

fn joined(source: &str) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut start, mut continues) = (0, false);
    for whole in source.split_inclusive('\n') {
        let trimmed = whole.trim();
        let code =
            if trimmed.starts_with(['#', '"']) { trimmed } else { trimmed.split('#').next().unwrap_or("").trim_end() };
        let text = code.strip_suffix('\\').unwrap_or(code);
        match lines.last_mut().filter(|_| continues) {
            Some(last) => last.text += text,
            None if text.is_empty() => {}
            None => lines.push(Line { text: text.to_owned(), span: start..start + whole.trim_end().len() }),
        }
        continues = text.len() < code.len() && !code.starts_with(['#', '"']);
        start += whole.len();
    }
    lines
}

fn array_range(text: &str) -> Result<Option<std::ops::RangeInclusive<i64>>, String> {
    let Some((low, high)) = text.split_once('[').and_then(|(_, rest)| rest.split_once(']')?.0.split_once("..")) else {
        return Ok(None);
    };
    match (low.trim().parse::<i32>(), high.trim().parse::<i32>()) {
        (Ok(low), Ok(high)) => Ok(Some(i64::from(low.min(high))..=i64::from(low.max(high)))),
        _ => Err(format!("`[{low}..{high}]` is not a range of whole numbers")),
    }
}

#[derive(Default)]
struct Expanded {
    lines: Vec<Line>,
    bytes: usize,
}

impl Expanded {
    fn push(&mut self, line: &Line, index: Option<i64>) -> Result<(), Diagnostic> {
        let error = |message: String| Diagnostic::new(line.span.clone(), message);
        let (mut text, mut rest) = (String::new(), line.text.as_str());
        while let Some((before, (inside, after))) =
            rest.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?)))
        {
            let Some(value) = (if inside.contains("..") { index } else { subscript(inside, index) }) else { break };
            text += before;
            text += &if value < 0 { format!("({value})") } else { value.to_string() };
            rest = after;
        }
        text += rest;
        self.bytes += text.len();
        if self.lines.len() >= limits::ARRAY_LINES || self.bytes > limits::MODEL_BYTES {
            return Err(error(format!(
                "with its arrays written out, a model is limited to {} lines and {} bytes",
                limits::ARRAY_LINES,
                limits::MODEL_BYTES
            )));
        }
        self.lines.push(Line { text, span: line.span.clone() });
        Ok(())
    }
}

/// The value of a sum of products of `j` and whole numbers.
fn subscript(text: &str, index: Option<i64>) -> Option<i64> {
    let factor = |text: &str| match text.trim() {
        "j" | "J" => index,
        "-j" | "-J" => index.map(|index| -index),
        number => number.replace(' ', "").parse().ok(),
    };
    let signed = text.replace('-', "+-");
    let mut terms = signed.split('+').filter(|term| !term.trim().is_empty());
    terms.try_fold(0i64, |sum, term| {
        sum.checked_add(term.split('*').try_fold(1i64, |product, text| product.checked_mul(factor(text)?))?)
    })
}
