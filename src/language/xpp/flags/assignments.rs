//! What a flag sets.
//!
//! A flag sets its variables one after another. Its parameters, and the fixed quantities, keep
//! their old values until it is over. The assignments of one of our events all read old values, so
//! a variable's new value is written out wherever it is read. Within a function it cannot be, and
//! there a further event begins.

use super::DEFINITIONS;
use crate::language::xpp::formula::Formula;
use crate::language::xpp::statement::Flag;
use crate::language::xpp::symbols::{Role, Symbol, Symbols};
use crate::language::xpp::translate::{Context, Translator};
use crate::language::xpp::{Error, Result};

/// Names that a flag sets to steer XPPAUT itself.
const COMMANDS: [&str; 3] = ["out_put", "arret", "no_interp"];

/// Assignments that are made together, with their values in our language.
pub type Batch<'a> = Vec<(&'a Symbol, String)>;

/// One for each of the events that the flag becomes.
pub fn batches<'a>(flag: &Flag, translator: &mut Translator<'a>) -> Result<Vec<Batch<'a>>> {
    let symbols = translator.symbols;
    let mut closed: Vec<Batch> = Vec::new();
    let mut open: Batch = Vec::new();
    // The new values of the variables that the open batch sets, the latest first.
    let mut new_values: Vec<(String, String)> = Vec::new();
    for (name, source) in &flag.assignments {
        symbols.spend(flag.assignments.len())?;
        if COMMANDS.contains(&name.as_str()) {
            translator
                .warnings
                .add(format!("the flag's `{name}` is skipped"));
            continue;
        }
        let target = symbols
            .get(name)
            .ok_or_else(|| Error::UnknownName(name.clone()))?;
        if !target.is_variable() {
            return Err(Error::NotAVariable(name.clone()));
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
        warn_of_old_values(target, &formula, &closed, &open, translator)?;
        if flag.is_at_time_zero() {
            let read = symbols.reach(&formula, &[Role::Function])?;
            warn_of_the_start(target, &read, translator);
        }

        let context = Context {
            replacements: &new_values,
            ..Context::default()
        };
        let value = translator.write(&formula, context)?;
        symbols.spend(value.text.len())?;
        open.retain(|(set, _)| set.name != target.name);
        open.push((target, value.text.clone()));
        if target.role == Role::Variable {
            new_values.insert(0, (name.clone(), value.enclosed()));
        }
    }
    if !open.is_empty() {
        closed.push(open);
    }
    Ok(closed)
}

/// The names that are read within the definitions of this role that a formula uses.
fn read_within<'a>(
    formula: &'a Formula,
    role: Role,
    through: &[Role],
    symbols: &'a Symbols,
) -> Result<Vec<&'a str>> {
    let mut names = Vec::new();
    for name in symbols.reach(formula, &[Role::Function])? {
        if let Some(definition) = symbols.get(name).filter(|symbol| symbol.role == role) {
            let read = symbols.read_by(definition, through)?;
            names.extend(read.iter().map(|symbol| symbol.name.as_str()));
        }
    }
    Ok(names)
}

/// Where XPPAUT reads a value from before the flag, although the flag has set it.
fn warn_of_old_values(
    target: &Symbol,
    formula: &Formula,
    closed: &[Batch],
    open: &Batch,
    translator: &mut Translator,
) -> Result<()> {
    let all = translator.symbols.reach(formula, &DEFINITIONS)?;
    let in_fixed = read_within(formula, Role::Fixed, &DEFINITIONS, translator.symbols)?;
    let is_old = |(set, _): &&(&Symbol, String)| {
        let readers = if set.role == Role::Variable {
            &in_fixed
        } else {
            &all
        };
        readers.contains(&set.name.as_str())
    };

    let (set, ours) = if let Some((set, _)) = closed.iter().flatten().find(is_old) {
        (set, "; Canard takes the new value")
    } else if let Some((set, _)) = open.iter().find(is_old) {
        (set, ", and so does Canard")
    } else {
        return Ok(());
    };
    translator.warnings.add(format!(
        "XPPAUT sets `{}` from the value that `{}` had before this flag{ours}",
        target.spelling, set.spelling
    ));
    Ok(())
}

fn warn_of_the_start(target: &Symbol, read: &[&str], translator: &mut Translator) {
    if read.contains(&target.name.as_str()) {
        translator.warnings.add(format!(
            "XPPAUT may change `{}` twice at t = 0; Canard changes it once",
            target.spelling
        ));
    }
    if let Some(fixed) = read
        .iter()
        .find(|name| translator.symbols.role(name) == Some(Role::Fixed))
    {
        translator.warnings.add(format!(
            "XPPAUT has not worked out `{fixed}` at t = 0 and takes 0; Canard takes its value"
        ));
    }
}
