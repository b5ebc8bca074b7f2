//! The logical lines of an `.ode` file.

use super::Error;
use super::arrays::{self, Indices};
use super::statement::{command, is_doubtful};
use super::warnings::{Warnings, quoted};
use crate::language::{self, Span};
use crate::limits;

#[derive(Clone)]
pub struct Line {
    pub text: String,
    /// What follows a `#` behind the text. XPPAUT does not know such comments, and reads on.
    pub remark: String,
    /// Where it came from.
    pub span: Span,
    pub is_indented: bool,
    /// It is one of several that `x[1..n]` stands for.
    pub is_array: bool,
}

pub fn is_comment(text: &str) -> bool {
    text.starts_with(['#', '"', '%'])
}

/// Up to `done`, with continuations joined and arrays written out.
pub fn expand(source: &str, warnings: &mut Warnings) -> language::Result<Vec<Line>> {
    if source.len() > limits::MODEL_BYTES {
        return Err(language::Error::TooManyBytes.at(&(0..0)));
    }

    let mut expanded = Expanded::default();
    let mut lines = Joined { source, at: 0 };
    while let Some(line) = lines.next(warnings) {
        let is_block = line
            .text
            .strip_prefix('%')
            .is_some_and(|rest| rest.trim_start().starts_with('['));
        if is_the_end(&line, warnings) {
            break;
        }
        match arrays::indices(&line.text) {
            Some(indices) if is_block => {
                let block: Vec<Line> = std::iter::from_fn(|| lines.next(warnings))
                    .take_while(|line| !line.text.starts_with('%'))
                    .collect();
                expanded.repeat(&block, indices, warnings)?;
            }
            Some(indices) if !is_comment(&line.text) => {
                let line = Line {
                    is_array: true,
                    ..line
                };
                expanded.repeat(&[line], indices, warnings)?;
            }
            _ => expanded.push(&line, None, warnings)?,
        }
    }
    Ok(expanded.lines)
}

/// XPPAUT takes any word that starts with a `d` for `done`.
fn is_the_end(line: &Line, warnings: &mut Warnings) -> bool {
    let Some((word, _)) = command(&line.text).filter(|(word, _)| word.starts_with('d')) else {
        return false;
    };
    if is_doubtful(&line.text) {
        return false;
    }
    let is_meant = ("done".starts_with(&word) || word.starts_with("done")) && word != "do";
    if !is_meant {
        warnings.go_to(&line.span);
        warnings.add(format!(
            "XPPAUT takes {} for `done` and reads no further, and so does Canard",
            quoted(&word)
        ));
    }
    true
}

/// Reads the source with continued lines joined.
struct Joined<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Joined<'a> {
    fn peek(&self) -> Option<&'a str> {
        self.source[self.at..].split_inclusive('\n').next()
    }

    fn take(&mut self) -> Option<&'a str> {
        let whole = self.peek()?;
        self.at += whole.len();
        Some(whole)
    }

    /// The next line that is not blank.
    fn next(&mut self, warnings: &mut Warnings) -> Option<Line> {
        while self.peek()?.trim().is_empty() {
            self.take();
        }
        let start = self.at;
        let first = self.peek()?;
        let mut line = Line {
            text: String::new(),
            remark: String::new(),
            span: start..start + first.trim_end().len(),
            is_indented: first.starts_with(char::is_whitespace),
            is_array: false,
        };
        warnings.go_to(&line.span);
        if is_comment(first.trim_start()) {
            self.read_comment(&mut line, warnings);
        } else {
            self.read_code(&mut line, warnings);
        }
        Some(line)
    }

    fn read_comment(&mut self, line: &mut Line, warnings: &mut Warnings) {
        while let Some(whole) = self.take() {
            line.text += whole.trim();
            let is_continued = whole.trim_end().ends_with('\\');
            if whole.contains('\\') && self.is_before_code() {
                warnings.add(if is_continued {
                    "the `\\` makes the next line a part of this comment, in XPPAUT and in Canard"
                } else {
                    JOINS_A_COMMENT
                });
            }
            if !is_continued {
                break;
            }
        }
    }

    fn read_code(&mut self, line: &mut Line, warnings: &mut Warnings) {
        while let Some(whole) = self.take() {
            let (code, remark) = whole.split_once('#').unwrap_or((whole, ""));
            if let Some((before, _)) = code.split_once('\\') {
                line.text += before;
                continue;
            }
            line.text += code;
            remark.trim().clone_into(&mut line.remark);
            if remark.contains('\\') && self.is_before_code() {
                warnings.add(JOINS_A_COMMENT);
            }
            break;
        }
        line.text = line.text.trim().to_owned();
    }

    fn is_before_code(&self) -> bool {
        self.peek()
            .map(str::trim)
            .is_some_and(|next| !next.is_empty() && !is_comment(next))
    }
}

const JOINS_A_COMMENT: &str =
    "because of the `\\`, XPPAUT joins the next line to this comment; Canard reads that line";

/// The lines so far, which are held against the limits as they grow.
#[derive(Default)]
struct Expanded {
    lines: Vec<Line>,
    bytes: usize,
}

impl Expanded {
    fn repeat(
        &mut self,
        block: &[Line],
        indices: Indices,
        warnings: &mut Warnings,
    ) -> language::Result<()> {
        if block.is_empty() {
            return Ok(());
        }
        for index in indices.iter() {
            for line in block {
                self.push(line, Some(index), warnings)?;
            }
        }
        Ok(())
    }

    fn push(
        &mut self,
        line: &Line,
        index: Option<i64>,
        warnings: &mut Warnings,
    ) -> language::Result<()> {
        warnings.go_to(&line.span);
        let mut line = line.clone();
        if !is_comment(&line.text) {
            line.text = arrays::written_out(&line.text, index, warnings);
        }
        self.bytes += line.text.len() + line.remark.len();
        if self.lines.len() >= limits::ARRAY_LINES || self.bytes > limits::MODEL_BYTES {
            return Err(Error::TooLarge.at(&line.span));
        }
        self.lines.push(line);
        Ok(())
    }
}
