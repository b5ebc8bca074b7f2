//! The statement parser.
//!
//! ```text
//! statement   = ("param" | "init") declaration { "," declaration }
//!             | (name "'" | "d" name "/dt") "=" expression
//!             | ("let" | "show") binding [ text ] { "," binding [ text ] }
//!             | "fn" name "(" name { "," name } ")" "=" expression
//!             | ("history" | "next" | "start") bindings
//!             | ("when" | "at" | "every") expression ":" bindings
//!             | "until" expression | ("fast" | "axes") name { "," name }
//!             | "title" text | "horizon" expression [ "step" expression ]
//!             | "variant" text ":" bindings | "division" "guarded"
//!             | "time" ("from" expression [ "backward" ] | "backward")
//! declaration = binding [ "in" expression ".." expression ] [ "log" ] [ text ]
//! bindings    = binding { "," binding }
//! binding     = name "=" expression
//! ```

use super::expression::{Parsed, Parser};
use super::lexer::{STATEMENT_WORDS, Token};
use super::syntax::{Binding, Declaration, Definition, Name, Syntax, Trigger};
use super::{Diagnostic, closest};

pub fn parse(text: &str) -> Parsed<Syntax> {
    let mut parser = Parser::new(text)?;
    let mut syntax = Syntax::default();
    while !parser.is_finished() {
        statement(&mut parser, &mut syntax)?;
        parser.expect_end()?;
    }
    Ok(syntax)
}

fn statement(parser: &mut Parser, syntax: &mut Syntax) -> Parsed<()> {
    let first = parser
        .name()
        .map_err(|_| parser.unexpected("a statement, such as `param r = 1` or `x' = r*x`"))?;
    if let Some(variable) = rate_of(parser, &first)? {
        parser.expect("=")?;
        syntax.rates.push((variable, parser.expression()?));
        return Ok(());
    }
    match first.written.as_str() {
        _ if parser.sees("=") => {
            let name = &first.written;
            return Err(Diagnostic::new(first.span, format!("it is not clear what `{name}` is")).hint(format!(
                "write `param {name} = …` for a parameter, `let {name} = …` for an expression or `{name}' = …` for a rate"
            )));
        }
        "param" => syntax.params.extend(parser.list(declaration)?),
        "init" => syntax.inits.extend(parser.list(declaration)?),
        word @ ("let" | "show") => syntax.definitions.extend(parser.list(|parser| {
            let (name, body) = binding(parser)?;
            Ok(Definition {
                name,
                arguments: None,
                body,
                shown: word == "show",
                meaning: text(parser).unwrap_or_default(),
            })
        })?),
        "fn" => syntax.definitions.push(function(parser)?),
        "history" => syntax.history.extend(parser.list(binding)?),
        "next" => syntax.next.extend(parser.list(binding)?),
        "start" => syntax.starts.extend(parser.list(binding)?),
        "until" => syntax.until.push(parser.expression()?),
        "when" => event(parser, syntax, Trigger::When)?,
        "at" => event(parser, syntax, Trigger::At)?,
        "every" => event(parser, syntax, Trigger::Every)?,
        "fast" => syntax.fast.extend(parser.list(Parser::name)?),
        "axes" => syntax.axes = parser.list(Parser::name)?,
        "title" => {
            syntax.title = Some(text(parser).ok_or_else(|| parser.unexpected("a title in quotes"))?)
        }
        "horizon" => {
            syntax.horizon = Some(parser.expression()?);
            syntax.step = parser
                .take("step")
                .then(|| parser.expression())
                .transpose()?;
        }
        "time" => time(parser, syntax)?,
        "variant" => {
            let name =
                text(parser).ok_or_else(|| parser.unexpected("the variant's name in quotes"))?;
            parser.expect(":")?;
            syntax.variants.push((name, parser.list(binding)?));
        }
        "division" => {
            parser.expect("guarded")?;
            syntax.guarded_division = true;
        }
        word => {
            let hint = match closest(word, STATEMENT_WORDS) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if parser.sees("(") => {
                    format!(
                        "write `fn {word}(…) = …` for a function or `next {word} = …` for a map"
                    )
                }
                None => format!(
                    "a statement is a rate, such as `x' = r*x`, or starts with one of: {}",
                    STATEMENT_WORDS.join(", ")
                ),
            };
            return Err(Diagnostic::new(
                first.span.clone(),
                format!("`{word}` does not start a statement"),
            )
            .hint(hint));
        }
    }
    Ok(())
}

/// The variable in `x'` or `dx/dt`, when the statement starts that way.
fn rate_of(parser: &mut Parser, first: &Name) -> Parsed<Option<Name>> {
    if parser.take("'") {
        if parser.sees("'") {
            let name = &first.written;
            return Err(
                Diagnostic::new(parser.span(), "a rate is a first derivative")
                    .hint(format!("add a variable: `{name}' = v` and `v' = …`")),
            );
        }
        return Ok(Some(first.clone()));
    }
    let is_leibniz =
        parser.sees("/") && matches!(parser.peek(1), Token::Name(name) if name == "dt");
    match first.written.strip_prefix('d') {
        Some(variable) if is_leibniz && !variable.is_empty() => {
            parser.advance();
            parser.advance();
            Ok(Some(Name::new(
                variable,
                first.span.start + 1..first.span.end,
            )))
        }
        _ => Ok(None),
    }
}

fn time(parser: &mut Parser, syntax: &mut Syntax) -> Parsed<()> {
    if parser.take("from") {
        syntax.origin = Some(parser.expression()?);
    } else if !parser.sees("backward") {
        return Err(parser.unexpected("`from` or `backward`"));
    }
    if parser.sees("backward") {
        syntax.backward = Some(parser.span());
        parser.advance();
    }
    Ok(())
}

fn text(parser: &mut Parser) -> Option<String> {
    let Token::Text(text) = parser.peek(0).clone() else {
        return None;
    };
    parser.advance();
    Some(text)
}

fn binding(parser: &mut Parser) -> Parsed<Binding> {
    let name = parser.name().map_err(|error| match parser.peek(0) {
        Token::Number(_) => error.hint("write decimals with a point, not a comma"),
        _ => error,
    })?;
    parser.expect("=")?;
    Ok((name, parser.expression()?))
}

fn declaration(parser: &mut Parser) -> Parsed<Declaration> {
    let (name, value) = binding(parser)?;
    let mut range = None;
    if parser.take("in") {
        let low = parser.expression()?;
        parser.expect("..")?;
        range = Some([low, parser.expression()?]);
    }
    Ok(Declaration {
        name,
        value,
        range,
        log: parser.take("log"),
        meaning: text(parser).unwrap_or_default(),
    })
}

fn function(parser: &mut Parser) -> Parsed<Definition> {
    let name = parser.name()?;
    parser.expect("(")?;
    let arguments = Some(parser.list(Parser::name)?);
    parser.expect(")")?;
    parser.expect("=")?;
    Ok(Definition {
        name,
        arguments,
        body: parser.expression()?,
        shown: false,
        meaning: String::new(),
    })
}

fn event(parser: &mut Parser, syntax: &mut Syntax, trigger: Trigger) -> Parsed<()> {
    let condition = parser.expression()?;
    parser.expect(":")?;
    syntax
        .events
        .push((trigger, condition, parser.list(binding)?));
    Ok(())
}
