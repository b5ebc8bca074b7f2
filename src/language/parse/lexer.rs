//! Text to tokens. Look-alike characters from papers become the token that they look like.

use crate::language::{Diagnostic, Error, Result, Span};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(f64),
    Name(String),
    Text(String),
    Mark(&'static str),
    /// The end of a statement.
    End,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// These are keywords only at the start of a statement, and free as names. Each has an example of
/// what follows it, for the editor.
pub const STATEMENTS: [(&str, &str); 20] = [
    ("param", "r = 1 in 0..4 \"a parameter\""),
    ("init", "x = 1 in 0..10 \"a variable and its start\""),
    ("history", "x = its value before the start"),
    ("fast", "the fast variables"),
    ("let", "name = an expression"),
    ("fn", "f(u, v) = an expression"),
    ("show", "name = an expression to plot"),
    ("when", "x > 1: x = 0"),
    ("at", "120: x = x/2"),
    ("every", "1: x = x/2"),
    ("period", "the time after which the forcing repeats"),
    ("next", "x = its value at the next step"),
    ("start", "N = its value as a generation begins"),
    ("until", "the condition that ends a generation"),
    ("title", "\"the scene's title\""),
    ("horizon", "100 step 0.1"),
    ("axes", "x, y of the first view"),
    ("variant", "\"name\": r = 2, x = 1"),
    ("division", "guarded"),
    ("time", "from 1990"),
];
pub const STATEMENT_WORDS: [&str; STATEMENTS.len()] = {
    let mut words = [""; STATEMENTS.len()];
    let mut index = 0;
    while index < words.len() {
        words[index] = STATEMENTS[index].0;
        index += 1;
    }
    words
};
/// These can never be names, so a new one would break the models that use it.
pub const EXPRESSION_WORDS: [&str; 7] = ["if", "then", "else", "and", "or", "not", "in"];

/// Longer spellings come first, so that `<=` is not read as `<`.
const MARKS: [(&str, &str); 42] = [
    ("..", ".."),
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("**", "^"),
    ("…", ".."),
    ("≤", "<="),
    ("⩽", "<="),
    ("≥", ">="),
    ("⩾", ">="),
    ("≠", "!="),
    ("<", "<"),
    (">", ">"),
    ("=", "="),
    ("+", "+"),
    ("-", "-"),
    ("−", "-"),
    ("–", "-"),
    ("—", "-"),
    ("‐", "-"),
    ("‑", "-"),
    ("*", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∙", "*"),
    ("×", "*"),
    ("∗", "*"),
    ("/", "/"),
    ("÷", "/"),
    ("∕", "/"),
    ("⁄", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
    (":", ":"),
    ("'", "'"),
    ("′", "'"),
    ("’", "'"),
    ("ʹ", "'"),
    ("\u{307}", "'"),
];
const OPENING_QUOTES: [char; 3] = ['"', '“', '„'];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// The byte order mark, the zero-width space, the function application and the soft hyphen.
const INVISIBLE: [char; 4] = ['\u{feff}', '\u{200b}', '\u{2061}', '\u{ad}'];
/// A letter under Newton's dot is that letter's rate.
const DOTTED: [(char, char); 7] = [
    ('ẋ', 'x'),
    ('ẏ', 'y'),
    ('ż', 'z'),
    ('ṡ', 's'),
    ('ḃ', 'b'),
    ('Ṅ', 'N'),
    ('ẇ', 'w'),
];

/// Every statement ends with [`Token::End`].
pub fn tokenize(text: &str) -> Result<Vec<Lexeme>> {
    tokenize_with(text, |_, fault| Err(fault))
}

/// Like [`tokenize`], for a text that is being typed. An open quote runs to the end of its line,
/// and any other fault is skipped.
pub fn tokenize_leniently(text: &str) -> Vec<Lexeme> {
    let lexemes = tokenize_with(text, |lexer, fault| {
        if lexer.rest().starts_with(OPENING_QUOTES) && !fault.span.is_empty() {
            lexer.push(Token::Text(String::new()), lexer.line().len());
        } else {
            lexer.at = fault.span.end;
        }
        Ok(())
    });
    lexemes.unwrap_or_default()
}

/// `recover` is called at each fault, and must step over it or fail.
fn tokenize_with(
    text: &str,
    recover: impl Fn(&mut Lexer, Diagnostic) -> Result<()>,
) -> Result<Vec<Lexeme>> {
    let mut lexer = Lexer::new(text);
    let mut indented = false;
    let mut line_has_token = false;
    while let Some(c) = lexer.rest().chars().next() {
        if c == '\n' || c == '\r' {
            indented = false;
            line_has_token = false;
            lexer.at += 1;
        } else if c == '#' {
            lexer.at += lexer.line().len();
        } else if c.is_whitespace() {
            indented = true;
            lexer.at += c.len_utf8();
        } else if INVISIBLE.contains(&c) {
            lexer.at += c.len_utf8();
        } else {
            if !line_has_token && !indented {
                lexer.end_statement();
            }
            line_has_token = true;
            if let Err(fault) = lexer.token(c) {
                recover(&mut lexer, fault)?;
            }
        }
    }
    lexer.end_statement();
    Ok(lexer.lexemes)
}

pub struct Lexer<'a> {
    text: &'a str,
    /// The offset of what is still to be read.
    pub at: usize,
    pub lexemes: Vec<Lexeme>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            lexemes: Vec::new(),
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The rest of the line.
    pub fn line(&self) -> &'a str {
        self.rest().split(['\n', '\r']).next().unwrap_or("")
    }

    fn push(&mut self, token: Token, length: usize) {
        self.lexemes.push(Lexeme {
            token,
            span: self.at..self.at + length,
        });
        self.at += length;
    }

    fn end_statement(&mut self) {
        if let Some(last) = self.lexemes.last() {
            self.lexemes.push(Lexeme {
                token: Token::End,
                span: last.span.end..last.span.end,
            });
        }
    }

    fn error(&self, length: usize, error: Error) -> Diagnostic {
        error.at(&(self.at..self.at + length))
    }

    /// Reads what starts with `first`, which is the next character.
    pub fn token(&mut self, first: char) -> Result<()> {
        let rest = self.rest();
        if let length @ 1.. = number_length(rest) {
            self.number(length)?;
        } else if let Some((written, mark)) =
            MARKS.iter().find(|(written, _)| rest.starts_with(written))
        {
            self.push(Token::Mark(mark), written.len());
        } else if first == '⁻' || SUPERSCRIPTS.contains(first) {
            self.superscript()?;
        } else if let Some((_, letter)) = DOTTED.iter().find(|(dotted, _)| *dotted == first) {
            self.push(Token::Name(letter.to_string()), first.len_utf8());
            self.push(Token::Mark("'"), 0);
        } else if first.is_alphabetic() || first == '_' {
            let length = name_length(rest);
            self.push(Token::Name(rest[..length].to_owned()), length);
        } else if OPENING_QUOTES.contains(&first) {
            self.quoted_text(first)?;
        } else {
            return Err(self.error(first.len_utf8(), Error::StrayCharacter(first)));
        }
        Ok(())
    }

    fn number(&mut self, length: usize) -> Result<()> {
        match self.rest()[..length].replace('−', "-").parse::<f64>() {
            Ok(value) if value.is_finite() => self.push(Token::Number(value), length),
            _ => return Err(self.error(length, Error::NumberTooLarge)),
        }
        Ok(())
    }

    fn quoted_text(&mut self, opening: char) -> Result<()> {
        let inside = &self.rest()[opening.len_utf8()..];
        let closes = |c| c == '"' || (opening != '"' && matches!(c, '”' | '“'));
        match inside.char_indices().find(|&(_, c)| closes(c) || c == '\n') {
            Some((end, closing)) if closing != '\n' => {
                let length = opening.len_utf8() + end + closing.len_utf8();
                self.push(Token::Text(inside[..end].to_owned()), length);
                Ok(())
            }
            _ => Err(self.error(self.line().len(), Error::UnclosedText)),
        }
    }

    /// `x⁻²` is read as `x^-2`.
    fn superscript(&mut self) -> Result<()> {
        let digit = |c| SUPERSCRIPTS.chars().position(|known| known == c);
        self.push(Token::Mark("^"), 0);
        if self.rest().starts_with('⁻') {
            self.push(Token::Mark("-"), '⁻'.len_utf8());
        }
        let rest = self.rest();
        let length = rest.find(|c| digit(c).is_none()).unwrap_or(rest.len());
        if length == 0 {
            return Err(self.error(0, Error::LoneRaisedMinus));
        }
        let value = rest[..length]
            .chars()
            .filter_map(digit)
            .fold(0.0, |value, digit| value * 10.0 + digit as f64);
        self.push(Token::Number(value), length);
        Ok(())
    }
}

/// The length of the unsigned decimal number that starts `text`, or 0.
pub fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    let has_point = text[end..].starts_with('.') && !text[end..].starts_with("..");
    if has_point && (end > 0 || digits(1) > 1) {
        end = digits(end + 1);
    }
    if end > 0 && text[end..].starts_with(['e', 'E']) {
        let sign = text[end + 1..]
            .chars()
            .next()
            .filter(|c| "+-−".contains(*c))
            .map_or(0, char::len_utf8);
        let exponent = end + 1 + sign;
        if digits(exponent) > exponent {
            end = digits(exponent);
        }
    }
    end
}

/// The length of the letters, digits and subscripts that start `text`.
pub fn name_length(text: &str) -> usize {
    let continues = |c: char| {
        (c.is_alphabetic() && c != 'ʹ')
            || c.is_ascii_digit()
            || c == '_'
            || ('₀'..='₉').contains(&c)
    };
    text.find(|c| !continues(c)).unwrap_or(text.len())
}
