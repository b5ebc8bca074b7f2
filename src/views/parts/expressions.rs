//! Expressions that the user types into a view: their terms, their faults and their names.

use crate::figure::Label;
use crate::language::{Model, Term, canonical};
use crate::solve::ProblemError;
use crate::views::sheet::Sheet;

pub fn parse(model: &Model, text: &str) -> Result<Term, ProblemError> {
    model
        .observable(text)
        .map_err(|diagnostic| ProblemError::BadFormula {
            text: text.to_owned(),
            reason: diagnostic.brief(),
        })
}

pub fn parse_all(model: &Model, texts: &[String]) -> Result<Vec<Term>, ProblemError> {
    texts.iter().map(|text| parse(model, text)).collect()
}

/// What is wrong with the text of a field that may be left empty.
pub fn fault(model: &Model, text: &str) -> Option<String> {
    let diagnostic = model.observable(text).err()?;
    (!text.trim().is_empty()).then(|| diagnostic.brief())
}

/// Like [`fault`], for an expression of parameters.
pub fn fault_of_constant(model: &Model, text: &str) -> Option<String> {
    let diagnostic = model.constant(text).err()?;
    (!text.trim().is_empty()).then(|| diagnostic.brief())
}

/// With the model's spelling of names, and the signs of print: `alpha*N` is `α·N`.
pub fn typeset(text: &str) -> String {
    let is_of_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut typeset = String::new();
    for piece in text.trim().split_inclusive(|c| !is_of_word(c)) {
        let word = piece.trim_end_matches(|c| !is_of_word(c));
        if word.starts_with(char::is_alphabetic) {
            typeset += &canonical(word);
        } else {
            typeset += word;
        }
        typeset += match &piece[word.len()..] {
            "*" => "·",
            "-" => "−",
            sign => sign,
        };
    }
    typeset
}

/// With its meaning, if it is a name that has one.
pub fn label(sheet: &Sheet, text: &str) -> Label {
    let name = typeset(text);
    let mut definitions = sheet.model().definitions.iter();
    match definitions.find(|definition| definition.name == name) {
        Some(definition) => Label::new(&name, &definition.meaning),
        None => sheet.described(&name),
    }
}
