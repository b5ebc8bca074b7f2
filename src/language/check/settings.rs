//! What must be a number once a model is read: its declared values, and then, from those, the
//! ranges, the variants and the run.

use super::try_map;
use crate::language::model::Variant;
use crate::language::syntax::{Binding, Declaration, Expr, Syntax};
use crate::language::{Constants, Error, Kind, Model, Result, Span, Term};

pub fn work_out(model: &mut Model, text: &str, syntax: &Syntax) -> Result<()> {
    set_defaults(model, syntax)?;

    let settings = read_settings(model, text, syntax)?;
    check_clock(model, settings.origin, syntax)?;
    check_period(model, settings.period, syntax)?;
    model.clock.origin = settings.origin;
    model.runs_backward = syntax.backward.is_some();
    model.variants = settings.variants;
    model.horizon = settings.horizon;
    model.step = settings.step;
    for (quantity, range) in model.quantities.iter_mut().zip(settings.ranges) {
        quantity.range = range;
    }

    set_axes(model, syntax)
}

fn set_defaults(model: &mut Model, syntax: &Syntax) -> Result<()> {
    let declarations: Vec<&Declaration> = syntax.declarations().collect();
    let ties: Vec<_> = model
        .quantities
        .iter()
        .map(|quantity| quantity.tie.clone())
        .collect();
    let constants = Constants::new(model, &ties).map_err(|index| {
        let name = &declarations[index].name;
        Error::CircularValue(name.written.clone()).at(&name.span)
    })?;
    let mut values = vec![f64::NAN; ties.len()];
    constants.apply(model, &mut values);

    for (index, quantity) in model.quantities.iter_mut().enumerate() {
        quantity.default = finite(values[index], &declarations[index].value.span)?;
        // A value that names no parameter has nothing to follow.
        quantity.tie.take_if(|term| !model.scope.needs(term).params);
    }
    Ok(())
}

struct Settings {
    ranges: Vec<Option<(f64, f64)>>,
    variants: Vec<Variant>,
    horizon: Option<f64>,
    step: Option<f64>,
    origin: f64,
    period: Option<f64>,
}

fn read_settings(model: &Model, text: &str, syntax: &Syntax) -> Result<Settings> {
    let defaults: Vec<f64> = model
        .quantities
        .iter()
        .map(|quantity| quantity.default)
        .collect();
    let mut reader = Reader {
        model,
        text,
        calculate: &model.calculator(&defaults),
        operations: 0,
    };
    Ok(Settings {
        ranges: try_map(syntax.declarations(), |declared| reader.range(declared))?,
        variants: try_map(&syntax.variants, |(name, values)| {
            reader.variant(name, values)
        })?,
        horizon: reader.positive(syntax.horizon.as_ref())?,
        step: reader.positive(syntax.step.as_ref())?,
        period: reader.positive(syntax.periods.first())?,
        origin: match &syntax.origin {
            Some(expr) => reader.number(expr)?,
            None => 0.0,
        },
    })
}

/// Gives expressions their values at the declared parameters.
struct Reader<'a> {
    model: &'a Model,
    text: &'a str,
    calculate: &'a dyn Fn(&Term) -> f64,
    /// Of all settings so far.
    operations: usize,
}

impl Reader<'_> {
    fn number(&mut self, expr: &Expr) -> Result<f64> {
        let term = self.model.scope.resolve(self.text, expr, &[])?;
        let needs = self.model.scope.needs(&term);
        needs.count_toward(&mut self.operations, &expr.span)?;
        needs.require_constant("this number", &expr.span)?;
        finite((self.calculate)(&term), &expr.span)
    }

    fn positive(&mut self, expr: Option<&Expr>) -> Result<Option<f64>> {
        let Some(expr) = expr else {
            return Ok(None);
        };
        let value = self.number(expr)?;
        if value <= 0.0 {
            return Err(Error::NotPositive.at(&expr.span));
        }
        Ok(Some(value))
    }

    fn range(&mut self, declared: &Declaration) -> Result<Option<(f64, f64)>> {
        let Some([low, high]) = &declared.range else {
            return Ok(None);
        };
        let span = low.span.start..high.span.end;
        let low = self.number(low)?;
        let high = self.number(high)?;
        if low >= high {
            Err(Error::EmptyRange.at(&span))
        } else if !(high - low).is_finite() {
            Err(Error::RangeTooWide.at(&span))
        } else if declared.log && low <= 0.0 {
            Err(Error::LogRangeNotPositive.at(&span))
        } else {
            Ok(Some((low, high)))
        }
    }

    fn variant(&mut self, name: &str, bindings: &[Binding]) -> Result<Variant> {
        let mut values = Vec::new();
        for (quantity, expr) in bindings {
            let Some(index) = self.model.quantity(&quantity.canonical) else {
                return Err(Error::UnknownQuantity(quantity.written.clone()).at(&quantity.span));
            };
            values.push((index, self.number(expr)?));
        }
        Ok(Variant {
            name: name.to_owned(),
            values,
        })
    }
}

fn check_clock(model: &Model, origin: f64, syntax: &Syntax) -> Result<()> {
    if let Some(expr) = &syntax.origin {
        match model.kind {
            Kind::Generation => return Err(Error::OriginOfGeneration.at(&expr.span)),
            Kind::Map if origin.fract() != 0.0 => {
                return Err(Error::FractionalStep.at(&expr.span));
            }
            Kind::Map | Kind::Flow => {}
        }
    }

    let can_run_backward = match model.kind {
        Kind::Flow => !model.has_lags,
        Kind::Map | Kind::Generation => false,
    };
    match &syntax.backward {
        Some(span) if !can_run_backward => Err(Error::CannotRunBackward.at(span)),
        _ => Ok(()),
    }
}

fn check_period(model: &Model, period: Option<f64>, syntax: &Syntax) -> Result<()> {
    match period.zip(syntax.periods.first()) {
        Some((period, expr)) if !model.time().contains(period) => {
            Err(Error::FractionalStep.at(&expr.span))
        }
        _ => Ok(()),
    }
}

/// An axis shows a variable or a `show`.
fn set_axes(model: &mut Model, syntax: &Syntax) -> Result<()> {
    for name in &syntax.axes {
        if !model.shown().any(|show| show.name == name.canonical) {
            model.scope.variable(name)?;
        }
        model.axes.push(name.canonical.clone());
    }
    Ok(())
}

fn finite(value: f64, span: &Span) -> Result<f64> {
    if !value.is_finite() {
        return Err(Error::NotFinite.at(span));
    }
    Ok(value)
}
