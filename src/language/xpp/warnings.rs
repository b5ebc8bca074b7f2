//! The warnings of an import, and the user's text as they quote it.

use std::collections::HashSet;

use crate::language::Span;

/// Characters of the user's text in a message.
const LONGEST_QUOTE: usize = 80;

#[derive(Clone, Default)]
pub struct Warnings {
    /// The offset of the line that is being read.
    place: usize,
    /// Each with the offset of its line.
    found: Vec<(usize, String)>,
    /// By line, the messages without their digits, so that an array's lines are warned of once.
    kinds: HashSet<(usize, String)>,
}

impl Warnings {
    /// The warnings that follow are about this line.
    pub fn go_to(&mut self, span: &Span) {
        self.place = span.start;
    }

    pub fn add(&mut self, message: impl Into<String>) {
        let message = message.into();
        let kind = message.replace(|c: char| c.is_ascii_digit(), "");
        if self.kinds.insert((self.place, kind)) {
            self.found.push((self.place, message));
        }
    }

    /// The messages with the numbers of their lines, in order.
    pub fn by_line(mut self, source: &str) -> Vec<(usize, String)> {
        let breaks: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
        self.found.sort_by_key(|&(start, _)| start);
        let line = |start: usize| 1 + breaks.partition_point(|&at| at < start);
        self.found
            .into_iter()
            .map(|(start, message)| (line(start), message))
            .collect()
    }
}

pub fn quoted(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// A comment in our language.
pub fn comment(text: &str) -> String {
    format!("# {}", text.replace(char::is_control, " "))
        .trim_end()
        .to_owned()
}
