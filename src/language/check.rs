//! Builds a [`Model`] from its statements and holds it against the rules of its kind.

use super::expression::{Parsed, Parser};
use super::model::{Definition, Event, Variant};
use super::order::dependency_order;
use super::scope::{Needs, Scope};
use super::syntax::{Binding, Declaration, Expr, Syntax};
use super::{
    Assignment, Clock, Constants, Diagnostic, Kind, Model, Quantity, Span, Symbol, Term, Trigger,
    statement,
};
use crate::limits;

impl Model {
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        let syntax = statement::parse(text)?;
        let mut checker = Checker {
            text,
            scope: declare(&syntax)?,
            kind: kind(&syntax)?,
            operations: 0,
            has_lags: false,
        };
        let (definitions, definition_order) = checker.definitions(&syntax)?;
        let quantities = syntax
            .params
            .iter()
            .chain(&syntax.inits)
            .map(|declared| checker.quantity(declared))
            .collect::<Parsed<_>>()?;
        let rates = checker.assignments(&syntax.rates, "a rate", Target::Flowing)?;
        let next = checker.assignments(&syntax.next, "a `next`", Target::Carried)?;
        let history = checker.history(&syntax.history)?;
        let seasonal = checker.seasonal(&syntax.starts)?;
        let events = syntax
            .events
            .iter()
            .map(|event| checker.event(event))
            .collect::<Parsed<_>>()?;
        let until = syntax
            .until
            .first()
            .map(|condition| checker.term(condition))
            .transpose()?
            .map(|(term, _)| term);
        let Checker {
            scope,
            kind,
            has_lags,
            ..
        } = checker;
        let laws = if kind == Kind::Flow { &rates } else { &next };
        let mut model = Model {
            kind,
            title: syntax.title.clone(),
            quantities,
            param_count: syntax.params.len(),
            seasonal,
            shows: (0..definitions.len())
                .filter(|&index| syntax.definitions[index].shown)
                .collect(),
            definitions,
            definition_order,
            is_forced: kind != Kind::Generation
                && laws.iter().any(|(_, term)| scope.needs(term).time),
            rates,
            history,
            next,
            until,
            events,
            fast: syntax
                .fast
                .iter()
                .map(|name| scope.variable(name))
                .collect::<Parsed<_>>()?,
            has_lags,
            clock: Clock::default(),
            runs_backward: false,
            horizon: None,
            step: None,
            axes: Vec::new(),
            variants: Vec::new(),
            guarded_division: syntax.guarded_division,
            scope,
        };
        model.work_out_defaults(&syntax)?;
        model.work_out_settings(text, &syntax)?;
        Ok(model)
    }

    /// An expression in this model's names, such as a curve that a scene adds.
    pub fn formula(&self, text: &str) -> Result<Term, Diagnostic> {
        let mut parser = Parser::new(text)?;
        let expr = parser.expression()?;
        parser.expect_end()?;
        if !parser.is_finished() {
            return Err(parser.unexpected("one line"));
        }
        let term = self.scope.resolve(text, &expr, &[])?;
        let needs = self.scope.needs(&term);
        within_limits(needs, needs.operations, &expr.span)?;
        if needs.lags {
            return Err(
                Diagnostic::new(expr.span, "a lagged value cannot be used here")
                    .hint("add it to the model with `show`"),
            );
        }
        Ok(term)
    }

    /// An expression of parameters alone, and whether it names any.
    pub fn constant(&self, text: &str) -> Result<(Term, bool), Diagnostic> {
        let term = self.formula(text)?;
        let needs = self.scope.needs(&term);
        only_parameters(needs, &(0..text.len()), "this value")?;
        Ok((term, needs.params))
    }

    /// Whether a term uses the variables that flow within a generation.
    pub fn is_seasonal(&self, term: &Term) -> bool {
        self.scope.needs(term).seasonal
    }

    fn work_out_defaults(&mut self, syntax: &Syntax) -> Parsed<()> {
        let declarations: Vec<&Declaration> = syntax.params.iter().chain(&syntax.inits).collect();
        let terms: Vec<Option<Term>> = self
            .quantities
            .iter()
            .map(|quantity| quantity.tie.clone())
            .collect();
        let constants = Constants::new(self, &terms).map_err(|index| {
            let name = &declarations[index].name;
            Diagnostic::new(
                name.span.clone(),
                format!("the value of `{}` depends on itself", name.written),
            )
        })?;
        let mut values = vec![f64::NAN; terms.len()];
        constants.apply(self, &mut values);
        for ((quantity, value), declaration) in
            self.quantities.iter_mut().zip(values).zip(declarations)
        {
            quantity.default = finite(value, &declaration.value.span)?;
            quantity.tie.take_if(|term| !self.scope.needs(term).params);
        }
        Ok(())
    }

    fn work_out_settings(&mut self, text: &str, syntax: &Syntax) -> Parsed<()> {
        let values: Vec<f64> = self
            .quantities
            .iter()
            .map(|quantity| quantity.default)
            .collect();
        let calculate = self.calculator(&values);
        let operations = std::cell::Cell::new(0usize);
        let number = |expr: &Expr| {
            let term = self.scope.resolve(text, expr, &[])?;
            let needs = self.scope.needs(&term);
            operations.set(operations.get().saturating_add(needs.operations));
            within_limits(needs, operations.get(), &expr.span)?;
            only_parameters(needs, &expr.span, "this number")?;
            finite(calculate(&term), &expr.span)
        };
        let positive = |expr: &Expr| match number(expr)? {
            value if value > 0.0 => Ok(value),
            _ => Err(Diagnostic::new(
                expr.span.clone(),
                "this must be above zero",
            )),
        };
        let range = |declared: &Declaration| {
            let Some([low, high]) = &declared.range else {
                return Ok(None);
            };
            let error = |message| Diagnostic::new(low.span.start..high.span.end, message);
            match (number(low)?, number(high)?) {
                (low, high) if low >= high => {
                    Err(error("this range is empty").hint("write the smaller end first"))
                }
                (low, high) if !(high - low).is_finite() => Err(error("this range is too wide")),
                (low, _) if declared.log && low <= 0.0 => {
                    Err(error("a `log` range must lie above zero")
                        .hint("raise its lower end, or remove `log`"))
                }
                range => Ok(Some(range)),
            }
        };
        let setting = |(name, expr): &Binding| match self.quantity(&name.canonical) {
            Some(index) => Ok((index, number(expr)?)),
            None => Err(Diagnostic::new(
                name.span.clone(),
                format!("`{}` is no parameter or variable", name.written),
            )),
        };
        let variant = |(name, bindings): &(String, Vec<Binding>)| {
            Ok(Variant {
                name: name.clone(),
                values: bindings.iter().map(setting).collect::<Parsed<_>>()?,
            })
        };
        let ranges = syntax
            .params
            .iter()
            .chain(&syntax.inits)
            .map(range)
            .collect::<Parsed<Vec<_>>>()?;
        let variants = syntax.variants.iter().map(variant).collect::<Parsed<_>>()?;
        let horizon = syntax.horizon.as_ref().map(positive).transpose()?;
        let step = syntax.step.as_ref().map(positive).transpose()?;
        let origin = syntax.origin.as_ref().map(number).transpose()?;
        drop(calculate);
        self.set_clock(origin.unwrap_or(0.0), syntax)?;
        (self.variants, self.horizon, self.step) = (variants, horizon, step);
        self.quantities
            .iter_mut()
            .zip(ranges)
            .for_each(|(quantity, range)| quantity.range = range);
        for name in &syntax.axes {
            if !self.shown().any(|show| show.name == name.canonical) {
                self.scope.variable(name)?;
            }
            self.axes.push(name.canonical.clone());
        }
        Ok(())
    }

    fn set_clock(&mut self, origin: f64, syntax: &Syntax) -> Parsed<()> {
        if let Some(expr) = &syntax.origin {
            let error = |message| Err(Diagnostic::new(expr.span.clone(), message));
            match self.kind {
                Kind::Generation => return error("time starts at 0 in each generation"),
                Kind::Map if origin.fract() != 0.0 => {
                    return error("the steps of a map are whole numbers");
                }
                Kind::Map | Kind::Flow => {}
            }
        }
        if let Some(span) = &syntax.backward
            && (self.is_discrete() || self.has_lags)
        {
            return Err(Diagnostic::new(
                span.clone(),
                "only a flow without lags can run backward",
            ));
        }
        self.clock.origin = origin;
        self.runs_backward = syntax.backward.is_some();
        Ok(())
    }
}

fn declare(syntax: &Syntax) -> Parsed<Scope> {
    let mut scope = Scope::default();
    scope.dimension = syntax.inits.len();
    for (index, declared) in syntax.params.iter().enumerate() {
        scope.declare(&declared.name, Symbol::Param(index))?;
    }
    let variables = syntax
        .inits
        .iter()
        .map(|declared| &declared.name)
        .chain(syntax.starts.iter().map(|(name, _)| name));
    for (index, name) in variables.enumerate() {
        if index == limits::VARIABLES {
            return Err(Diagnostic::new(
                name.span.clone(),
                format!("a model is limited to {} variables", limits::VARIABLES),
            ));
        }
        scope.declare(name, Symbol::Variable(index))?;
    }
    for (index, definition) in syntax.definitions.iter().enumerate() {
        scope.declare(&definition.name, Symbol::Definition(index))?;
        scope
            .arities
            .push(definition.arguments.as_ref().map(Vec::len));
    }
    Ok(scope)
}

fn kind(syntax: &Syntax) -> Parsed<Kind> {
    let first = |bindings: &[Binding]| bindings.first().map(|(name, _)| name.span.clone());
    let event = syntax.events.first().map(|(_, expr, _)| expr.span.clone());
    let until = syntax.until.first().map(|expr| expr.span.clone());
    let error = |span, message: &str, hint: &str| Err(Diagnostic::new(span, message).hint(hint));
    if let Some(second) = syntax.until.get(1) {
        return error(
            second.span.clone(),
            "there is already an `until`",
            "join the conditions with `or`",
        );
    }
    match (first(&syntax.next), first(&syntax.starts), until) {
        (Some(_), Some(_), Some(_)) => Ok(Kind::Generation),
        (Some(_), Some(span), None) => error(
            span,
            "this generation never ends",
            "add a line such as `until t >= 1`",
        ),
        (Some(_), None, Some(span)) => error(
            span,
            "nothing flows in this generation",
            "add a line such as `start N = …`",
        ),
        (None, Some(span), _) | (None, _, Some(span)) => error(
            span,
            "`start` and `until` describe a generation",
            "add `next` to say what the next generation is",
        ),
        (Some(_), None, None) => match first(&syntax.rates).or(event).or(first(&syntax.history)) {
            Some(span) => error(
                span,
                "a plain map has no rates, events or history",
                "for a flow within each step, add `start` and `until`",
            ),
            None => Ok(Kind::Map),
        },
        (None, None, None) if syntax.rates.is_empty() && event.is_none() => error(
            0..0,
            "this model has no equations",
            "write `init x = 1`, then a rate `x' = -x` or a map `next x = x/2`",
        ),
        (None, None, None) => Ok(Kind::Flow),
    }
}

/// Which variables a statement may set in a generation model.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    Flowing,
    Carried,
}

struct Checker<'a> {
    text: &'a str,
    scope: Scope,
    kind: Kind,
    operations: usize,
    has_lags: bool,
}

impl Checker<'_> {
    fn definitions(&mut self, syntax: &Syntax) -> Parsed<(Vec<Definition>, Vec<usize>)> {
        let mut definitions = Vec::new();
        let mut uses = Vec::new();
        for written in &syntax.definitions {
            let arguments = written.arguments.as_deref().unwrap_or_default();
            let repeats = |&at: &usize| {
                arguments[..at]
                    .iter()
                    .any(|earlier| earlier.canonical == arguments[at].canonical)
            };
            if arguments.len() > limits::NESTING {
                return Err(Diagnostic::new(
                    written.name.span.clone(),
                    format!("a function is limited to {} arguments", limits::NESTING),
                ));
            }
            if let Some(at) = (0..arguments.len()).find(repeats) {
                return Err(Diagnostic::new(
                    arguments[at].span.clone(),
                    "this argument is named twice",
                ));
            }
            let body = self.scope.resolve(self.text, &written.body, arguments)?;
            let mut used = Vec::new();
            body.mentions(&mut |symbol| {
                if let Symbol::Definition(index) = symbol {
                    used.push(index);
                }
            });
            uses.push(used);
            definitions.push(Definition {
                name: written.name.canonical.clone(),
                written: written.name.written.clone(),
                meaning: written.meaning.clone(),
                arguments: written
                    .arguments
                    .as_ref()
                    .map(|names| names.iter().map(|name| name.canonical.clone()).collect()),
                body,
            });
        }
        let order = dependency_order(&uses).map_err(|index| {
            let name = &syntax.definitions[index].name;
            Diagnostic::new(
                name.span.clone(),
                format!("`{}` is defined in terms of itself", name.written),
            )
        })?;
        self.scope.definition_needs = vec![Needs::default(); definitions.len()];
        for &index in &order {
            self.scope.definition_needs[index] =
                self.admit(&definitions[index].body, &syntax.definitions[index].body)?;
        }
        Ok((definitions, order))
    }

    fn admit(&mut self, term: &Term, expr: &Expr) -> Parsed<Needs> {
        let needs = self.scope.needs(term);
        self.operations = self.operations.saturating_add(needs.operations);
        within_limits(needs, self.operations, &expr.span)?;
        let error =
            |message: &str, hint: &str| Err(Diagnostic::new(expr.span.clone(), message).hint(hint));
        if self.scope.timeless_lag(term).is_some() {
            return error(
                "a variable here is followed by a bracket that holds no time",
                "write `x*(…)` to multiply, or `x(t - τ)` for a lag",
            );
        }
        if needs.lags && self.kind == Kind::Map {
            return error(
                "a map cannot look back with a lag",
                "keep the old value in a variable: `next previous = x`",
            );
        }
        self.has_lags |= needs.lags;
        Ok(needs)
    }

    fn term(&mut self, expr: &Expr) -> Parsed<(Term, Needs)> {
        let term = self.scope.resolve(self.text, expr, &[])?;
        let needs = self.admit(&term, expr)?;
        Ok((term, needs))
    }

    fn quantity(&mut self, declared: &Declaration) -> Parsed<Quantity> {
        let (term, needs) = self.term(&declared.value)?;
        only_parameters(needs, &declared.value.span, "a declared value")?;
        Ok(Quantity {
            name: declared.name.canonical.clone(),
            written: declared.name.written.clone(),
            meaning: declared.meaning.clone(),
            default: f64::NAN,
            tie: Some(term),
            range: None,
            log: declared.log,
        })
    }

    fn assignments(
        &mut self,
        bindings: &[Binding],
        what: &str,
        target: Target,
    ) -> Parsed<Vec<Assignment>> {
        let mut assignments: Vec<Assignment> = Vec::new();
        for (name, expr) in bindings {
            let variable = self.scope.variable(name)?;
            let written = &name.written;
            let error = |message: String| Diagnostic::new(name.span.clone(), message);
            if assignments.iter().any(|(earlier, _)| *earlier == variable) {
                return Err(
                    error(format!("`{written}` already has {what}")).hint("remove one of the two")
                );
            }
            let is_carried = variable < self.scope.dimension;
            if self.kind == Kind::Generation && is_carried != (target == Target::Carried) {
                return Err(if is_carried {
                    error(format!("`{written}` is constant within a generation"))
                        .hint("copy it to a variable that flows, with `start`")
                } else {
                    error(format!("`{written}` starts afresh in each generation"))
                        .hint("`next` sets the variables declared with `init`")
                });
            }
            assignments.push((variable, self.term(expr)?.0));
        }
        Ok(assignments)
    }

    fn history(&mut self, bindings: &[Binding]) -> Parsed<Vec<Assignment>> {
        let history = self.assignments(bindings, "a history", Target::Flowing)?;
        for ((_, term), (_, expr)) in history.iter().zip(bindings) {
            let needs = self.scope.needs(term);
            if needs.seasonal || needs.lags || (needs.variables && self.kind == Kind::Flow) {
                return Err(Diagnostic::new(
                    expr.span.clone(),
                    "a history can use only `t` and parameters",
                ));
            }
        }
        Ok(history)
    }

    fn seasonal(&mut self, starts: &[Binding]) -> Parsed<Vec<(String, Term)>> {
        let start = |(name, expr): &Binding| match self.term(expr)? {
            (_, needs) if needs.seasonal || needs.lags => Err(Diagnostic::new(
                expr.span.clone(),
                "a `start` can use only parameters and `init` variables",
            )),
            (term, _) => Ok((name.canonical.clone(), term)),
        };
        starts.iter().map(start).collect()
    }

    fn event(
        &mut self,
        (trigger, expr, bindings): &(Trigger, Expr, Vec<Binding>),
    ) -> Parsed<Event> {
        let (term, needs) = self.term(expr)?;
        if *trigger != Trigger::When {
            only_parameters(needs, &expr.span, "the time of an event")
                .map_err(|error| error.hint("use `when` for a condition"))?;
        }
        Ok(Event {
            trigger: *trigger,
            term,
            assignments: self.assignments(bindings, "a new value", Target::Flowing)?,
        })
    }
}

fn within_limits(needs: Needs, operations: usize, span: &Span) -> Parsed<()> {
    let error = |limit: String| {
        Err(Diagnostic::new(
            span.clone(),
            format!("with its functions written out, {limit}"),
        ))
    };
    if operations > limits::OPERATIONS {
        error(format!(
            "a model is limited to {} operations",
            limits::OPERATIONS
        ))
    } else if needs.depth > limits::DEPTH {
        error(format!(
            "an expression is limited to a depth of {}",
            limits::DEPTH
        ))
    } else {
        Ok(())
    }
}

fn only_parameters(needs: Needs, span: &Span, what: &str) -> Parsed<()> {
    if needs.time || needs.state() {
        return Err(Diagnostic::new(
            span.clone(),
            format!("{what} can use only numbers and parameters"),
        )
        .hint("use `let` for an expression of time or of variables"));
    }
    Ok(())
}

fn finite(value: f64, span: &Span) -> Parsed<f64> {
    if value.is_finite() {
        Ok(value)
    } else {
        Err(Diagnostic::new(span.clone(), "this is not a finite number"))
    }
}
