//! XPPAUT's `global` flags as events. This file gives them their triggers, and `assignments` what
//! they set.

mod assignments;

use super::Result;
use super::formula::{Formula, is_comparison};
use super::options::Options;
use super::statement::Flag;
use super::symbols::Role;
use super::translate::{Context, Translator};
use super::value::Calculator;
use super::warnings::quoted;
use crate::format::exact;
use crate::language::Operator;
use assignments::Batch;
pub use assignments::batches;

/// A condition that is further from zero than this when its sign changes has jumped there.
const LEAST_JUMP: f64 = 1e-6;
/// An event that is so near to a step of XPPAUT's, in steps, falls on it.
const ON_A_STEP: f64 = 1e-9;
const DEFINITIONS: [Role; 4] = [Role::Fixed, Role::Derived, Role::Function, Role::Table];

impl Flag {
    /// `global 0 t {…}`, which files use to work out starts from parameters.
    pub fn is_at_time_zero(&self) -> bool {
        self.sign == 0
            && self
                .condition
                .trim_matches(['(', ')', ' '])
                .eq_ignore_ascii_case("t")
    }
}

/// When an event fires, and the condition on which it then does anything.
struct Trigger {
    text: String,
    guard: Option<String>,
}

/// The lines of our model that stand for a flag.
pub fn events(flag: &Flag, options: &Options, translator: &mut Translator) -> Result<Vec<String>> {
    let condition = Formula::parse(&flag.condition, translator.symbols)?;
    let tested = translator.write(&condition, Context::default())?.compared();
    let batches = batches(flag, translator)?;

    let triggers = match flag.sign {
        0 if flag.is_at_time_zero() => vec![Trigger {
            text: "at 0".to_owned(),
            guard: None,
        }],
        0 => {
            translator.warnings.add(format!(
                "a flag of sign 0 fires if {} is 0 at the start, or when another flag makes it \
                 jump past 0, but not on a plain crossing; XPPAUT also fires it, perhaps twice, \
                 where a step happens to land on 0",
                quoted(&flag.condition)
            ));
            at_zero_or_jump(&condition, &tested, options, translator)?
        }
        -1 | 1 if is_zero_or_one(&condition) => {
            translator.warnings.add(format!(
                "{} is only ever 0 or 1 and never crosses zero, so this flag fires neither in \
                 XPPAUT nor in Canard",
                quoted(&flag.condition)
            ));
            Vec::new()
        }
        -1 | 1 => {
            warn_of_a_missed_time(&condition, options, translator);
            vec![at_crossing(flag.sign, &condition, tested, translator)?]
        }
        sign => {
            let warning = format!("a flag of sign {sign} fires neither in XPPAUT nor in Canard");
            translator.warnings.add(warning);
            Vec::new()
        }
    };

    let mut lines = Vec::new();
    for trigger in &triggers {
        lines.extend(batches.iter().map(|batch| event(trigger, batch)));
    }
    Ok(lines)
}

/// For a flag of sign 0. `tested` is the condition in our language.
fn at_zero_or_jump(
    condition: &Formula,
    tested: &str,
    options: &Options,
    translator: &Translator,
) -> Result<Vec<Trigger>> {
    let symbols = translator.symbols;
    let reached = symbols.reach(condition, &DEFINITIONS)?;
    let flows = reached
        .iter()
        .any(|&name| name == "t" || symbols.role(name) == Some(Role::Variable));
    let has_jumped = flows.then(|| format!("abs({tested}) > {}", exact(LEAST_JUMP)));

    let mut triggers = vec![Trigger {
        text: format!("at {}", exact(options.clock.origin)),
        guard: Some(format!("{tested} == 0")),
    }];
    let comparisons: &[&str] = if flows {
        &[">", "<"]
    } else {
        &[">", "<", "=="]
    };
    for comparison in comparisons {
        triggers.push(Trigger {
            text: format!("when {tested} {comparison} 0"),
            guard: has_jumped.clone(),
        });
    }
    Ok(triggers)
}

/// For a flag of sign 1 or -1.
fn at_crossing(
    sign: i32,
    condition: &Formula,
    tested: String,
    translator: &mut Translator,
) -> Result<Trigger> {
    let (tested, guard) = match gated(condition, translator)? {
        Some((rest, is_open)) => (rest, Some(is_open)),
        None => (tested, None),
    };
    let comparison = if sign > 0 { ">=" } else { "<=" };
    Ok(Trigger {
        text: format!("when {tested} {comparison} 0"),
        guard,
    })
}

fn event(trigger: &Trigger, batch: &Batch) -> String {
    let mut assignments = Vec::new();
    for (variable, value) in batch {
        let name = &variable.spelling;
        assignments.push(match &trigger.guard {
            Some(guard) => format!("{name} = if {guard} then {value} else {name}"),
            None => format!("{name} = {value}"),
        });
    }
    format!("{}: {}", trigger.text, assignments.join(", "))
}

fn is_zero_or_one(condition: &Formula) -> bool {
    match condition.without_brackets() {
        Formula::Call(name, _) => name == "heav",
        Formula::Chain(_, rest) => rest
            .last()
            .is_some_and(|(operator, _)| is_comparison(*operator)),
        _ => false,
    }
}

/// In `(v - 20)*heav(t - 100)` the second factor is a gate. Closing it brings the condition to
/// zero, which is no crossing. This gives the other factors, and the condition that all gates are
/// open.
fn gated(condition: &Formula, translator: &mut Translator) -> Result<Option<(String, String)>> {
    let Formula::Chain(first, rest) = condition.without_brackets() else {
        return Ok(None);
    };
    if rest
        .iter()
        .any(|(operator, _)| *operator != Operator::Multiply)
    {
        return Ok(None);
    }

    let mut gates = Vec::new();
    let mut others = Vec::new();
    let later = rest.iter().map(|(_, factor)| factor);
    for factor in std::iter::once(&**first).chain(later) {
        let factors = if is_zero_or_one(factor) {
            &mut gates
        } else {
            &mut others
        };
        factors.push(translator.write(factor, Context::default())?.enclosed());
    }
    if gates.is_empty() || others.is_empty() {
        return Ok(None);
    }
    Ok(Some((others.join("*"), gates.join(" and "))))
}

/// Warns if a condition such as `t - 10` is zero at the start, or at the end of one of XPPAUT's
/// steps.
fn warn_of_a_missed_time(condition: &Formula, options: &Options, translator: &mut Translator) {
    let after = |steps: f64| {
        let mut calculator = Calculator::new(translator.symbols);
        calculator.time = Some(options.clock.time(steps * options.step));
        calculator.value(condition, &[])
    };
    let (Some(first), Some(second)) = (after(0.0), after(1.0)) else {
        return;
    };
    let steps = (first / (first - second)).round();
    let tolerance = ON_A_STEP * steps * (first - second).abs();
    if steps >= 1.0 && after(steps).is_some_and(|value| value.abs() <= tolerance) {
        translator.warnings.add(
            "this flag falls on one of XPPAUT's steps, where it is often missed; Canard fires it",
        );
    } else if first == 0.0 && second != 0.0 {
        translator
            .warnings
            .add("a flag needs sign 0 to fire at the start, in XPPAUT and in Canard");
    }
}
