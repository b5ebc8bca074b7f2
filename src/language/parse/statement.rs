//! Statements. The grammar is in `mod.rs`.

use super::lexer::{STATEMENT_WORDS, Token};
use super::parser::Parser;
use crate::language::error::Slip;
use crate::language::syntax::{Binding, Declaration, Definition, Event, Name, Syntax, Trigger};
use crate::language::{Error, Result, closest};

impl Parser<'_> {
    /// Adds the next statement to `syntax`.
    pub fn statement(&mut self, syntax: &mut Syntax) -> Result<()> {
        let Some(first) = self.take_name() else {
            return Err(self.unexpected("a statement, such as `param r = 1` or `x' = r*x`"));
        };
        if let Some(variable) = self.rate_of(&first)? {
            self.expect("=")?;
            syntax.rates.push((variable, self.expression()?));
            return Ok(());
        }
        if self.sees("=") {
            return Err(Error::MissingKeyword(first.written).at(&first.span));
        }

        match first.written.as_str() {
            "param" => syntax.params.extend(self.list(Self::declaration)?),
            "init" => syntax.inits.extend(self.list(Self::declaration)?),
            "let" => syntax.definitions.extend(self.list(Self::definition)?),
            "show" => syntax.definitions.extend(self.list(Self::show)?),
            "fn" => syntax.definitions.push(self.function()?),
            "history" => syntax.history.extend(self.list(Self::binding)?),
            "next" => syntax.next.extend(self.list(Self::binding)?),
            "start" => syntax.starts.extend(self.list(Self::binding)?),
            "until" => syntax.until.push(self.expression()?),
            "when" => syntax.events.push(self.event(Trigger::When)?),
            "at" => syntax.events.push(self.event(Trigger::At)?),
            "every" => syntax.events.push(self.event(Trigger::Every)?),
            "period" => syntax.periods.push(self.expression()?),
            "fast" => syntax.fast.extend(self.list(Self::expect_name)?),
            "axes" => syntax.axes = self.list(Self::expect_name)?,
            "title" => syntax.title = Some(self.expect_text("a title in quotes")?),
            "horizon" => self.horizon(syntax)?,
            "time" => self.time(syntax)?,
            "variant" => syntax.variants.push(self.variant()?),
            "division" => {
                self.expect("guarded")?;
                syntax.guarded_division = true;
            }
            word => {
                let error = Error::UnknownStatement {
                    word: word.to_owned(),
                    closest: closest(word, STATEMENT_WORDS),
                    is_called: self.sees("("),
                };
                return Err(error.at(&first.span));
            }
        }
        Ok(())
    }

    /// The variable in `x'` or `dx/dt`, when the statement starts that way.
    fn rate_of(&mut self, first: &Name) -> Result<Option<Name>> {
        if self.take("'") {
            if self.sees("'") {
                return Err(Error::HigherDerivative(first.written.clone()).at(&self.span()));
            }
            return Ok(Some(first.clone()));
        }

        let is_over_dt =
            self.sees("/") && matches!(self.peek(1), Token::Name(name) if name == "dt");
        match first.written.strip_prefix('d') {
            Some(variable) if is_over_dt && !variable.is_empty() => {
                self.advance();
                self.advance();
                let span = first.span.start + 1..first.span.end;
                Ok(Some(Name::new(variable, span)))
            }
            _ => Ok(None),
        }
    }

    fn expect_text(&mut self, wanted: &str) -> Result<String> {
        self.take_text().ok_or_else(|| self.unexpected(wanted))
    }

    fn binding(&mut self) -> Result<Binding> {
        if let Token::Number(_) = self.peek(0) {
            return Err(self.unexpected_because("a name", Some(Slip::DecimalCommaInList)));
        }
        let name = self.expect_name()?;
        self.expect("=")?;
        Ok((name, self.expression()?))
    }

    fn declaration(&mut self) -> Result<Declaration> {
        let (name, value) = self.binding()?;
        let mut range = None;
        if self.take("in") {
            let low = self.expression()?;
            self.expect("..")?;
            range = Some([low, self.expression()?]);
        }
        Ok(Declaration {
            name,
            value,
            range,
            log: self.take("log"),
            meaning: self.take_text().unwrap_or_default(),
        })
    }

    fn definition(&mut self) -> Result<Definition> {
        let (name, body) = self.binding()?;
        Ok(Definition {
            name,
            arguments: None,
            body,
            shown: false,
            meaning: self.take_text().unwrap_or_default(),
        })
    }

    fn show(&mut self) -> Result<Definition> {
        Ok(Definition {
            shown: true,
            ..self.definition()?
        })
    }

    fn function(&mut self) -> Result<Definition> {
        let name = self.expect_name()?;
        self.expect("(")?;
        let arguments = self.list(Self::expect_name)?;
        self.expect(")")?;
        self.expect("=")?;
        Ok(Definition {
            name,
            arguments: Some(arguments),
            body: self.expression()?,
            shown: false,
            meaning: String::new(),
        })
    }

    fn event(&mut self, trigger: Trigger) -> Result<Event> {
        let expr = self.expression()?;
        self.expect(":")?;
        Ok(Event {
            trigger,
            expr,
            bindings: self.list(Self::binding)?,
        })
    }

    fn variant(&mut self) -> Result<(String, Vec<Binding>)> {
        let name = self.expect_text("the variant's name in quotes")?;
        self.expect(":")?;
        Ok((name, self.list(Self::binding)?))
    }

    fn horizon(&mut self, syntax: &mut Syntax) -> Result<()> {
        syntax.horizon = Some(self.expression()?);
        syntax.step = if self.take("step") {
            Some(self.expression()?)
        } else {
            None
        };
        Ok(())
    }

    fn time(&mut self, syntax: &mut Syntax) -> Result<()> {
        if self.take("from") {
            syntax.origin = Some(self.expression()?);
        } else if !self.sees("backward") {
            return Err(self.unexpected("`from` or `backward`"));
        }
        if self.sees("backward") {
            syntax.backward = Some(self.span());
            self.advance();
        }
        Ok(())
    }
}
