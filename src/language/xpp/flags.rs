//! XPPAUT's `global` flags as events.
//!
//! A flag sets its variables one after another. Its parameters, and the fixed quantities, keep their old values until
//! it is over. The assignments of one of our events all read old values, so a variable's new value is written out
//! wherever it is read. Within a function it cannot be, and there a further event begins.

use super::formula::{Formula, is_comparison};
use super::options::Options;
use super::phrase::{Phraser, Setting};
use super::report::{Fault, quoted};
use super::statement::Flag;
use super::symbols::{Role, Symbol, Symbols};
use super::value::Calculator;
use crate::format::exact;
use crate::language::Operator;

/// A condition that is further from zero than this when its sign changes has jumped there.
const LEAST_JUMP: f64 = 1e-6;
/// An event that is so near to a step of XPPAUT's, in steps, falls on it.
const ON_A_STEP: f64 = 1e-9;
const DEFINITIONS: [Role; 4] = [Role::Fixed, Role::Derived, Role::Function, Role::Table];

/// Assignments that are made together, with their values in our language.
type Batch<'a> = Vec<(&'a Symbol, String)>;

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

pub fn events(flag: &Flag, options: &Options, phraser: &mut Phraser) -> Result<Vec<String>, Fault> {
    let condition = Formula::parse(&flag.condition, phraser.symbols)?;
    let tested = phraser.write(&condition, Setting::default())?.compared();
    let batches = batches(flag, phraser)?;
    let mut lines = Vec::new();
    let mut add = |trigger: String, guard: Option<String>| {
        lines.extend(
            batches
                .iter()
                .map(|batch| event(&trigger, batch, guard.as_deref())),
        );
    };
    match flag.sign {
        0 if flag.is_at_time_zero() => add("at 0".to_owned(), None),
        0 => {
            phraser.warnings.add(format!(
                "a flag of sign 0 fires if {} is 0 at the start, or when another flag makes it jump past 0, but not \
                 on a plain crossing; XPPAUT also fires it, perhaps twice, where a step happens to land on 0",
                quoted(&flag.condition)
            ));
            add(format!("at {}", exact(options.clock.origin)), Some(format!("{tested} == 0")));
            let reached = phraser.symbols.reach(&condition, &DEFINITIONS)?;
            let flows = reached.iter().any(|&name| name == "t" || phraser.symbols.role(name) == Some(Role::Variable));
            let guard = flows.then(|| format!("abs({tested}) > {}", exact(LEAST_JUMP)));
            add(format!("when {tested} > 0"), guard.clone());
            add(format!("when {tested} < 0"), guard);
            if !flows {
                add(format!("when {tested} == 0"), None);
            }
        }
        -1 | 1 if is_zero_or_one(&condition) => phraser.warnings.add(format!(
            "{} is only ever 0 or 1 and never crosses zero, so this flag fires neither in XPPAUT nor in Canard",
            quoted(&flag.condition)
        )),
        sign @ (-1 | 1) => {
            warn_of_a_missed_time(&condition, options, phraser);
            let (tested, guard) = match gated(&condition, phraser)? {
                Some((rest, is_open)) => (rest, Some(is_open)),
                None => (tested, None),
            };
            add(format!("when {tested} {} 0", if sign > 0 { ">=" } else { "<=" }), guard);
        }
        sign => phraser.warnings.add(format!("a flag of sign {sign} fires neither in XPPAUT nor in Canard")),
    }
    Ok(lines)
}

fn event(trigger: &str, batch: &Batch, guard: Option<&str>) -> String {
    let assignment = |(Symbol { spelling, .. }, value): &(&Symbol, String)| match guard {
        Some(guard) => format!("{spelling} = if {guard} then {value} else {spelling}"),
        None => format!("{spelling} = {value}"),
    };
    format!(
        "{trigger}: {}",
        batch.iter().map(assignment).collect::<Vec<_>>().join(", ")
    )
}

pub fn batches<'a>(flag: &Flag, phraser: &mut Phraser<'a>) -> Result<Vec<Batch<'a>>, Fault> {
    let symbols = phraser.symbols;
    let (mut closed, mut open): (Vec<Batch>, Batch) = (Vec::new(), Vec::new());
    // The new values of the variables that the open batch sets, the latest first.
    let mut new_values: Vec<(String, String)> = Vec::new();
    for (name, source) in &flag.assignments {
        symbols.spend(flag.assignments.len())?;
        if ["out_put", "arret", "no_interp"].contains(&name.as_str()) {
            phraser
                .warnings
                .add(format!("the flag's `{name}` is skipped"));
            continue;
        }
        let target = symbols
            .get(name)
            .ok_or_else(|| Fault::UnknownName(name.clone()))?;
        if !target.is_variable() {
            return Err(Fault::NotAVariable(name.clone()));
        }
        let formula = Formula::parse(source, symbols)?;
        let in_functions = read_within(&formula, Role::Function, &[Role::Function], symbols)?;
        if new_values
            .iter()
            .any(|(name, _)| in_functions.contains(&name.as_str()))
        {
            closed.push(std::mem::take(&mut open));
            new_values.clear();
        }
        warn_of_old_values(target, &formula, (&closed, &open), phraser)?;
        if flag.is_at_time_zero() {
            warn_of_the_start(
                target,
                &symbols.reach(&formula, &[Role::Function])?,
                phraser,
            );
        }
        let value = phraser.write(
            &formula,
            Setting {
                replacements: &new_values,
                ..Setting::default()
            },
        )?;
        symbols.spend(value.text.len())?;
        open.retain(|(set, _)| set.name != target.name);
        open.push((target, value.text.clone()));
        if target.role == Role::Variable {
            new_values.insert(0, (name.clone(), value.enclosed()));
        }
    }
    closed.extend((!open.is_empty()).then_some(open));
    Ok(closed)
}

/// The names that are read within the definitions of this role that a formula uses.
fn read_within<'a>(
    formula: &'a Formula,
    role: Role,
    through: &[Role],
    symbols: &'a Symbols,
) -> Result<Vec<&'a str>, Fault> {
    let mut names = Vec::new();
    for name in symbols.reach(formula, &[Role::Function])? {
        if let Some(definition) = symbols.get(name).filter(|symbol| symbol.role == role) {
            names.extend(
                symbols
                    .read_by(definition, through)?
                    .iter()
                    .map(|symbol| symbol.name.as_str()),
            );
        }
    }
    Ok(names)
}

/// Where XPPAUT reads a value from before the flag, although the flag has set it.
fn warn_of_old_values(
    target: &Symbol,
    formula: &Formula,
    (closed, open): (&[Batch], &Batch),
    phraser: &mut Phraser,
) -> Result<(), Fault> {
    let all = phraser.symbols.reach(formula, &DEFINITIONS)?;
    let in_fixed = read_within(formula, Role::Fixed, &DEFINITIONS, phraser.symbols)?;
    let is_old = |(set, _): &&(&Symbol, String)| {
        let readers = if set.role == Role::Variable {
            &in_fixed
        } else {
            &all
        };
        readers.contains(&set.name.as_str())
    };
    let ((set, _), ours) = match (
        closed.iter().flatten().find(is_old),
        open.iter().find(is_old),
    ) {
        (Some(set), _) => (set, "; Canard takes the new value"),
        (None, Some(set)) => (set, ", and so does Canard"),
        (None, None) => return Ok(()),
    };
    let (target, set) = (&target.spelling, &set.spelling);
    phraser.warnings.add(format!(
        "XPPAUT sets `{target}` from the value that `{set}` had before this flag{ours}"
    ));
    Ok(())
}

fn warn_of_the_start(target: &Symbol, read: &[&str], phraser: &mut Phraser) {
    if read.contains(&target.name.as_str()) {
        phraser.warnings.add(format!(
            "XPPAUT may change `{}` twice at t = 0; Canard changes it once",
            target.spelling
        ));
    }
    if let Some(fixed) = read
        .iter()
        .find(|name| phraser.symbols.role(name) == Some(Role::Fixed))
    {
        phraser.warnings.add(format!(
            "XPPAUT has not worked out `{fixed}` at t = 0 and takes 0; Canard takes its value"
        ));
    }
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

/// In `(v - 20)*heav(t - 100)` the second factor is a gate. Closing it brings the condition to zero, which is no
/// crossing. This gives the other factors, and the condition that all gates are open.
fn gated(condition: &Formula, phraser: &mut Phraser) -> Result<Option<(String, String)>, Fault> {
    let Formula::Chain(first, rest) = condition.without_brackets() else {
        return Ok(None);
    };
    if rest
        .iter()
        .any(|(operator, _)| *operator != Operator::Multiply)
    {
        return Ok(None);
    }
    let (mut gates, mut others) = (Vec::new(), Vec::new());
    for factor in [&**first]
        .into_iter()
        .chain(rest.iter().map(|(_, factor)| factor))
    {
        let factors = if is_zero_or_one(factor) {
            &mut gates
        } else {
            &mut others
        };
        factors.push(phraser.write(factor, Setting::default())?.enclosed());
    }
    Ok((!gates.is_empty() && !others.is_empty()).then(|| (others.join("*"), gates.join(" and "))))
}

/// Warns if a condition such as `t - 10` is zero at the start, or at the end of one of XPPAUT's steps.
fn warn_of_a_missed_time(condition: &Formula, options: &Options, phraser: &mut Phraser) {
    let after = |steps: f64| {
        let mut calculator = Calculator::new(phraser.symbols);
        calculator.time = Some(options.clock.time(steps * options.step));
        calculator.value(condition, &[])
    };
    let (Some(first), Some(second)) = (after(0.0), after(1.0)) else {
        return;
    };
    let steps = (first / (first - second)).round();
    if steps >= 1.0
        && after(steps)
            .is_some_and(|value| value.abs() <= ON_A_STEP * steps * (first - second).abs())
    {
        phraser.warnings.add(
            "this flag falls on one of XPPAUT's steps, where it is often missed; Canard fires it",
        );
    } else if first == 0.0 && second != 0.0 {
        phraser
            .warnings
            .add("a flag needs sign 0 to fire at the start, in XPPAUT and in Canard");
    }
}
