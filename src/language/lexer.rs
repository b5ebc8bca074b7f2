//! Text to tokens. Look-alike characters from papers become the token that they look like.

use super::{Builtin, Diagnostic, Span};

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

pub const STATEMENT_WORDS: [&str; 19] = [
    "param", "init", "history", "fast", "let", "fn", "show", "when", "at", "every", "next",
    "start", "until", "title", "horizon", "axes", "variant", "division", "time",
];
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
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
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
pub fn tokenize(text: &str) -> Result<Vec<Lexeme>, Diagnostic> {
    let mut lexer = Lexer {
        text,
        at: 0,
        lexemes: Vec::new(),
    };
    let mut indented = false;
    let mut line_has_token = false;
    while let Some(c) = lexer.rest().chars().next() {
        if c == '\n' || c == '\r' {
            (indented, line_has_token) = (false, false);
            lexer.at += 1;
        } else if c == '#' {
            lexer.at += lexer.line().len();
        } else if c.is_whitespace() {
            indented = true;
            lexer.at += c.len_utf8();
        } else if matches!(c, '\u{feff}' | '\u{200b}' | '\u{2061}' | '\u{ad}') {
            lexer.at += c.len_utf8();
        } else {
            if !line_has_token && !indented {
                lexer.end_statement();
            }
            line_has_token = true;
            lexer.token(c)?;
        }
    }
    lexer.end_statement();
    Ok(lexer.lexemes)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    lexemes: Vec<Lexeme>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn line(&self) -> &'a str {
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

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.at..self.at + length, message)
    }

    fn token(&mut self, first: char) -> Result<(), Diagnostic> {
        let rest = self.rest();
        if let length @ 1.. = number_length(rest) {
            match rest[..length].replace('−', "-").parse::<f64>() {
                Ok(value) if value.is_finite() => self.push(Token::Number(value), length),
                _ => return Err(self.error(length, "this number is too large")),
            }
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
        } else if matches!(first, '"' | '“' | '„') {
            let inside = &rest[first.len_utf8()..];
            let closes = |c| c == '"' || (first != '"' && matches!(c, '”' | '“'));
            match inside.char_indices().find(|&(_, c)| closes(c) || c == '\n') {
                Some((end, quote)) if quote != '\n' => {
                    self.push(
                        Token::Text(inside[..end].to_owned()),
                        first.len_utf8() + end + quote.len_utf8(),
                    );
                }
                _ => {
                    return Err(self
                        .error(self.line().len(), "this text has no closing quote")
                        .hint("add \" at its end"));
                }
            }
        } else {
            let error = self.error(
                first.len_utf8(),
                format!("`{}` has no meaning in a model", first.escape_debug()),
            );
            return Err(error.hint(match first {
                '[' | ']' | '{' | '}' => "use round brackets",
                '&' => "write `and`",
                '|' => "write `or`, or `abs(x)` for an absolute value",
                '!' => "write `not`",
                '%' => "write `mod(a, b)`; a comment starts with #",
                ';' => "put each statement on its own line",
                '√' => "write `sqrt(x)`",
                _ => "remove it",
            }));
        }
        Ok(())
    }

    fn superscript(&mut self) -> Result<(), Diagnostic> {
        let digit = |c| SUPERSCRIPTS.chars().position(|known| known == c);
        self.push(Token::Mark("^"), 0);
        if self.rest().starts_with('⁻') {
            self.push(Token::Mark("-"), '⁻'.len_utf8());
        }
        let rest = self.rest();
        let length = rest.find(|c| digit(c).is_none()).unwrap_or(rest.len());
        if length == 0 {
            return Err(self
                .error(0, "a raised minus needs raised digits")
                .hint("write the power with ^"));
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
    if text[end..].starts_with('.') && !text[end..].starts_with("..") && (end > 0 || digits(1) > 1)
    {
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

fn name_length(text: &str) -> usize {
    let continues = |c: char| {
        (c.is_alphabetic() && c != 'ʹ')
            || c.is_ascii_digit()
            || c == '_'
            || ('₀'..='₉').contains(&c)
    };
    text.find(|c| !continues(c)).unwrap_or(text.len())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Highlight {
    Keyword,
    Function,
    Number,
    Text,
    Comment,
}

/// The parts of `text` that an editor colours, in order. The text need not be valid.
pub fn highlights(text: &str) -> Vec<(Span, Highlight)> {
    let mut lexer = Lexer {
        text,
        at: 0,
        lexemes: Vec::new(),
    };
    let mut parts = Vec::new();
    while let Some(c) = lexer.rest().chars().next() {
        let start = lexer.at;
        if c == '#' {
            lexer.at += lexer.line().len();
            parts.push((start..lexer.at, Highlight::Comment));
        } else if c.is_whitespace() || lexer.token(c).is_err() {
            lexer.at = start + c.len_utf8();
        } else if let Some(Lexeme { token, span }) = lexer.lexemes.pop() {
            let starts_line = start == 0 || text[..start].ends_with('\n');
            let is_called = lexer.rest().starts_with('(');
            let highlight = match token {
                Token::Number(_) => Highlight::Number,
                Token::Text(_) => Highlight::Text,
                Token::Name(name) if is_called && Builtin::named(&name).is_some() => {
                    Highlight::Function
                }
                Token::Name(name) if starts_line && STATEMENT_WORDS.contains(&name.as_str()) => {
                    Highlight::Keyword
                }
                Token::Name(name) if name == "log" || EXPRESSION_WORDS.contains(&name.as_str()) => {
                    Highlight::Keyword
                }
                _ => continue,
            };
            parts.push((span, highlight));
        }
    }
    parts
}
