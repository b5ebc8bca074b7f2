//! Writes a formula in our language, with the brackets that keep XPPAUT's reading.

use super::formula::Formula;
use super::report::{Fault, Warnings, quoted};
use super::symbols::{Role, Spellings, Symbol, Symbols};
use super::value::{Calculator, builtin};
use crate::format::exact;
use crate::language::{Builtin, Operator};
use crate::limits;

/// How tightly our own grammar binds each form.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Logic,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

pub struct Phrase {
    pub text: String,
    binding: Binding,
    /// The author wrote no brackets around it.
    is_bare: bool,
}

impl Phrase {
    fn new(text: String, binding: Binding) -> Self {
        Self {
            text,
            binding,
            is_bare: true,
        }
    }

    fn atom(text: String) -> Self {
        Self::new(text, Binding::Atom)
    }

    fn number(value: f64) -> Self {
        Self::new(
            exact(value),
            if value.is_sign_negative() {
                Binding::Signed
            } else {
                Binding::Atom
            },
        )
    }

    fn at_least(self, binding: Binding) -> String {
        if self.binding >= binding {
            self.text
        } else {
            format!("({})", self.text)
        }
    }

    /// Fit to stand beside a comparison.
    pub fn compared(self) -> String {
        self.at_least(Binding::Sum)
    }

    /// Fit to stand anywhere.
    pub fn enclosed(self) -> String {
        self.at_least(Binding::Atom)
    }

    fn is_bare_comparison(&self) -> bool {
        self.is_bare && self.binding == Binding::Comparison
    }
}

/// What the names in a formula mean.
#[derive(Clone, Copy, Default)]
pub struct Setting<'a> {
    /// A function's arguments, in lower case.
    pub arguments: &'a [String],
    /// Text to write in place of names, such as our spelling of the arguments. The first for a name counts.
    pub replacements: &'a [(String, String)],
    /// The value of `i'`.
    pub index: Option<f64>,
    /// A number to write for `t`.
    pub time: Option<f64>,
}

/// A variable of a map, and the variables that hold its values one, two and more steps ago.
pub struct Memory<'a> {
    pub variable: &'a Symbol,
    pub earlier: Vec<String>,
}

/// Writes formulas, and gathers what they need of the model.
pub struct Phraser<'a> {
    pub symbols: &'a Symbols,
    pub warnings: &'a mut Warnings,
    pub spellings: Spellings,
    pub is_map: bool,
    pub has_delay: bool,
    pub has_division: bool,
    /// The name of our function for XPPAUT's `mod`, if a divisor may be negative.
    remainder: Option<String>,
    pub memories: Vec<Memory<'a>>,
    /// The formula in hand is read otherwise than in mathematics.
    is_surprising: bool,
    /// A sum has ended within the present term of another, which leaves XPPAUT's one index changed.
    has_lost_index: bool,
}

type Phrased = Result<Phrase, Fault>;

impl<'a> Phraser<'a> {
    pub fn new(symbols: &'a Symbols, warnings: &'a mut Warnings, is_map: bool) -> Self {
        Self {
            symbols,
            warnings,
            spellings: symbols.spellings.clone(),
            is_map,
            has_delay: false,
            has_division: false,
            remainder: None,
            memories: Vec::new(),
            is_surprising: false,
            has_lost_index: false,
        }
    }

    pub fn write(&mut self, formula: &Formula, setting: Setting) -> Phrased {
        self.is_surprising = false;
        let phrase = self.phrase(formula, setting)?;
        if self.is_surprising {
            self.warnings.add(format!(
                "XPPAUT reads this as {}, and so does Canard",
                quoted(&phrase.text)
            ));
        }
        Ok(phrase)
    }

    /// Our function for XPPAUT's `mod`, which adds the divisor to C's remainder when that is negative.
    pub fn remainder_function(&self) -> Option<String> {
        let body = "if a >= 0 then mod(a, abs(b)) else if mod(-a, abs(b)) == 0 then 0 else b - mod(-a, abs(b))";
        self.remainder
            .as_ref()
            .map(|name| format!("fn {name}(a, b) = {body}"))
    }

    fn phrase(&mut self, formula: &Formula, setting: Setting) -> Phrased {
        self.symbols.spend(1)?;
        let phrase = match formula {
            Formula::Number(value) => Phrase::number(*value),
            Formula::Name(name) => self.name(name, setting)?,
            Formula::Index => self.index(setting)?,
            Formula::Call(name, given) => self.call(name, given, setting)?,
            Formula::Negate(inner) => {
                let inner = self.phrase(inner, setting)?;
                self.is_surprising |= inner.is_bare_comparison();
                Phrase::new(
                    format!("-{}", inner.at_least(Binding::Power)),
                    Binding::Signed,
                )
            }
            Formula::Not(inner) => Phrase::new(
                format!("not {}", self.phrase(inner, setting)?.enclosed()),
                Binding::Logic,
            ),
            Formula::Group(inner) => Phrase {
                is_bare: false,
                ..self.phrase(inner, setting)?
            },
            Formula::Chain(first, rest) => {
                let mut left = self.phrase(first, setting)?;
                for (operator, right) in rest {
                    let right = self.phrase(right, setting)?;
                    left = self.join(left, *operator, right)?;
                }
                left
            }
            Formula::If(parts) => self.choice(parts, setting)?,
            Formula::Sum(parts) => self.sum(parts, setting)?,
        };
        if phrase.text.len() > limits::MODEL_BYTES {
            Err(Fault::TooLarge)
        } else {
            Ok(phrase)
        }
    }

    fn name(&self, name: &str, setting: Setting) -> Phrased {
        let replaced = setting
            .replacements
            .iter()
            .find(|(known, _)| known == name)
            .map(|(_, text)| text);
        match replaced.or(self.symbols.get(name).map(|symbol| &symbol.spelling)) {
            Some(text) => Ok(Phrase::atom(text.clone())),
            None if name == "t" => Ok(setting
                .time
                .map_or(Phrase::atom(name.to_owned()), Phrase::number)),
            None if name == "pi" => Ok(Phrase::atom(name.to_owned())),
            None => Err(Fault::UnknownName(name.to_owned())),
        }
    }

    fn index(&mut self, setting: Setting) -> Phrased {
        if self.has_lost_index {
            self.warnings.add("in XPPAUT the inner sum changes `i'` for the outer one; in Canard each has its own");
        }
        setting
            .index
            .map(Phrase::number)
            .ok_or(Fault::Unsupported("`i'` outside the formula of its `sum`"))
    }

    fn join(&mut self, left: Phrase, operator: Operator, right: Phrase) -> Phrased {
        use Binding::*;
        let is_logic = matches!(operator, Operator::And | Operator::Or);
        self.is_surprising |=
            !is_logic && (left.is_bare_comparison() || right.is_bare_comparison());
        self.is_surprising |= operator == Operator::Power && left.is_bare && left.binding == Power;
        self.has_division |=
            operator == Operator::Divide && !right.text.parse().is_ok_and(f64::is_normal);
        let (sign, binding, least_left, least_right) = match operator {
            Operator::And => (" and ", Logic, Comparison, Comparison),
            Operator::Or => (" or ", Logic, Comparison, Comparison),
            Operator::Add => (" + ", Sum, Sum, Product),
            Operator::Subtract => (" - ", Sum, Sum, Product),
            Operator::Multiply => ("*", Product, Product, Power),
            Operator::Divide => ("/", Product, Product, Power),
            Operator::Power => ("^", Power, Atom, Atom),
            Operator::Less => (" < ", Comparison, Sum, Sum),
            Operator::LessOrEqual => (" <= ", Comparison, Sum, Sum),
            Operator::Greater => (" > ", Comparison, Sum, Sum),
            Operator::GreaterOrEqual => (" >= ", Comparison, Sum, Sum),
            Operator::Equal => (" == ", Comparison, Sum, Sum),
            Operator::NotEqual => (" != ", Comparison, Sum, Sum),
        };
        let text = left.at_least(least_left) + sign + &right.at_least(least_right);
        if text.len() > limits::MODEL_BYTES {
            Err(Fault::TooLarge)
        } else {
            Ok(Phrase::new(text, binding))
        }
    }

    fn calculator(&self, setting: Setting) -> Calculator<'a> {
        let mut calculator = Calculator::new(self.symbols);
        calculator.index = setting.index;
        calculator
    }

    /// The value of a formula that our model cannot keep as one.
    fn frozen(
        &mut self,
        formula: &Formula,
        what: &'static str,
        setting: Setting,
    ) -> Result<f64, Fault> {
        let mut calculator = self.calculator(setting);
        let value = calculator.value(formula, setting.arguments);
        // Unknown names and spent work are the truer causes.
        self.phrase(formula, setting)?;
        if let Some(param) = calculator.param {
            self.warnings.add(format!(
                "{what} is worked out once, and will not follow a change of `{param}`"
            ));
        }
        value.ok_or(Fault::NotConstant(what))
    }

    fn choice(&mut self, [condition, yes, no]: &[Formula; 3], setting: Setting) -> Phrased {
        let tested = self.phrase(condition, setting)?.at_least(Binding::Logic);
        let branches = [yes, no].map(|branch| self.phrase(branch, setting));
        // An `if` may keep a `shift` from leaving its array.
        if branches
            .iter()
            .any(|branch| matches!(branch, Err(Fault::ShiftOutOfRange(..))))
        {
            let holds =
                self.frozen(condition, "the condition around this `shift`", setting)? != 0.0;
            let [yes, no] = branches;
            return Ok(Phrase {
                is_bare: false,
                ..if holds { yes } else { no }?
            });
        }
        let [yes, no] = branches;
        let text = format!(
            "if {tested} then {} else {}",
            yes?.at_least(Binding::Logic),
            no?.text
        );
        Ok(Phrase::new(text, Binding::Choice))
    }

    fn sum(&mut self, [first, last, term]: &[Formula; 3], setting: Setting) -> Phrased {
        let first = self.frozen(first, "the range of a `sum`", setting)? as i64;
        let last = self.frozen(last, "the range of a `sum`", setting)? as i64;
        if last.saturating_sub(first) >= limits::DEPTH as i64 {
            return Err(Fault::TooDeep);
        }
        let mut total: Option<Phrase> = None;
        for index in first..=last {
            self.has_lost_index = false;
            let term = Phrase {
                is_bare: false,
                ..self.phrase(
                    term,
                    Setting {
                        index: Some(index as f64),
                        ..setting
                    },
                )?
            };
            total = Some(match total {
                Some(total) => self.join(total, Operator::Add, term)?,
                None => term,
            });
        }
        self.has_lost_index = setting.index.is_some();
        Ok(total.unwrap_or(Phrase::number(0.0)))
    }

    fn call(&mut self, name: &str, given: &[Formula], setting: Setting) -> Phrased {
        let function = match (self.symbols.get(name), name, given) {
            (Some(symbol), ..) if symbol.is_variable() => {
                return Err(Fault::Expected(
                    "a function, or `delay(x, lag)` for a lag",
                    format!("{name}(…)"),
                ));
            }
            (Some(symbol), ..) => symbol.spelling.clone(),
            (None, "shift", [Formula::Name(first), offset]) => {
                let symbol = self.shifted(first, offset, setting)?;
                return self.name(
                    &symbol.name,
                    Setting {
                        replacements: outside(setting),
                        ..setting
                    },
                );
            }
            (None, "delay", [Formula::Name(variable), lag]) => {
                let symbol = self
                    .symbols
                    .get(variable)
                    .ok_or_else(|| Fault::UnknownName(variable.clone()))?;
                return self.delay(symbol, lag, setting);
            }
            (None, "del_shft", [Formula::Name(first), offset, lag]) => {
                let symbol = self.shifted(first, offset, setting)?;
                return self.delay(symbol, lag, setting);
            }
            (None, "shift" | "delay" | "del_shft", _) => {
                return Err(Fault::Expected(
                    "a name and then its shift or lag",
                    format!("{name}(…)"),
                ));
            }
            (None, "ran", _) => return Err(Fault::Unsupported("`ran` (random numbers)")),
            (None, "normal", _) => return Err(Fault::Unsupported("`normal` (random numbers)")),
            (None, "poisson", _) => return Err(Fault::Unsupported("`poisson` (random numbers)")),
            (None, "ishift", _) => return Err(Fault::Unsupported("`ishift`")),
            (None, "set", _) => return Err(Fault::Unsupported("`set` in a formula")),
            (None, "hom_bcs", _) => return Err(Fault::Unsupported("`hom_bcs`")),
            (None, "mod", [_, divisor]) if !self.is_positive(divisor, setting) => self
                .remainder
                .get_or_insert_with(|| self.spellings.fresh("remainder"))
                .clone(),
            (None, "besselj" | "bessely" | "besseli", [order, argument]) => {
                let (order, argument) = (
                    self.order(order, setting)?,
                    self.phrase(argument, setting)?.text,
                );
                if name == "besseli" {
                    self.warnings.add(
                        "XPPAUT 6 gives 0 for `besseli`; later versions and Canard give its value",
                    );
                }
                return Ok(Phrase::atom(format!("{name}({order}, {argument})")));
            }
            (None, ..) => builtin(name)
                .map(Builtin::name)
                .ok_or(Fault::UnknownFunction(name.to_owned()))?
                .to_owned(),
        };
        let mut arguments = Vec::new();
        for argument in given {
            arguments.push(self.phrase(argument, setting)?.text);
            self.symbols
                .spend(arguments[arguments.len() - 1].len() / 100)?;
        }
        Ok(Phrase::atom(format!(
            "{function}({})",
            arguments.join(", ")
        )))
    }

    fn is_positive(&self, formula: &Formula, setting: Setting) -> bool {
        self.calculator(setting)
            .value(formula, setting.arguments)
            .is_some_and(|value| value > 0.0)
    }

    /// XPPAUT drops the fraction of a Bessel function's order.
    fn order(&mut self, order: &Formula, setting: Setting) -> Result<String, Fault> {
        let phrase = self.phrase(order, setting)?;
        if phrase.text.parse::<i32>().is_ok() {
            return Ok(phrase.text);
        }
        let order = phrase.enclosed();
        Ok(format!("sign({order})*floor(abs({order}))"))
    }

    fn shifted(
        &mut self,
        first: &str,
        offset: &Formula,
        setting: Setting,
    ) -> Result<&'a Symbol, Fault> {
        let offset = self.frozen(offset, "the offset of a `shift`", setting)?;
        self.symbols.shifted(first, offset as i64)
    }

    fn delay(&mut self, variable: &'a Symbol, lag: &Formula, setting: Setting) -> Phrased {
        if variable.role != Role::Variable {
            return Err(Fault::NotAVariable(variable.spelling.clone()));
        }
        self.has_delay = true;
        if self.is_map {
            return self.remembered(variable, lag, setting);
        }
        let lag = self.phrase(lag, setting)?.at_least(Binding::Product);
        Ok(Phrase::atom(format!("{}(t - {lag})", variable.spelling)))
    }

    /// Our maps have no lags, so further variables hand the old values on.
    fn remembered(&mut self, variable: &'a Symbol, lag: &Formula, setting: Setting) -> Phrased {
        let lag = self.frozen(lag, "the lag of a map", setting)?;
        if lag.fract() != 0.0 || !(0.0..limits::VARIABLES as f64).contains(&lag) {
            return Err(Fault::Expected(
                "a small whole number as the lag of a map",
                exact(lag),
            ));
        }
        let Some(steps) = (lag as usize).checked_sub(1) else {
            return Ok(Phrase::atom(variable.spelling.clone()));
        };
        let known = self
            .memories
            .iter()
            .position(|memory| memory.variable.name == variable.name);
        let place = known.unwrap_or(self.memories.len());
        if known.is_none() {
            self.memories.push(Memory {
                variable,
                earlier: Vec::new(),
            });
            self.warnings.add(format!(
                "the earlier values of `{}` become variables of the map",
                variable.spelling
            ));
        }
        let earlier = &mut self.memories[place].earlier;
        while earlier.len() <= steps {
            self.symbols.spend(limits::NESTING)?;
            earlier.push(self.spellings.fresh(&format!(
                "{}_lag{}",
                variable.spelling,
                earlier.len() + 1
            )));
        }
        Ok(Phrase::atom(earlier[steps].clone()))
    }
}

/// The replacements that hold for the model's own names. A function's arguments come first, and hide none from `shift`.
fn outside<'a>(setting: Setting<'a>) -> &'a [(String, String)] {
    setting
        .replacements
        .get(setting.arguments.len()..)
        .unwrap_or_default()
}
