//! What each snapshot is set to, as text that shows any difference.

use std::collections::HashSet;

use crate::compute::Context;
use crate::format::{counted, exact, rounded};
use crate::scene::{Scene, Values};

/// More further starts than these are only counted.
const MOST_STARTS_LISTED: usize = 2;
/// A horizon that the program has chosen is no exact setting.
const CHOSEN_HORIZON_DIGITS: usize = 6;

/// One setting in all snapshots.
pub struct Setting {
    pub name: String,
    pub meaning: String,
    /// `None` for a snapshot that has no such setting.
    pub values: Vec<Option<String>>,
    pub differs: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A parameter or a start.
    Free,
    /// One that follows others in some snapshot.
    Tied,
    /// A time or the tolerance.
    Run,
    /// Further starts, overlays or data.
    Addition,
}

impl Setting {
    fn new(name: &str, kind: Kind, values: Vec<Option<String>>) -> Self {
        Self {
            name: name.to_owned(),
            meaning: String::new(),
            differs: values.iter().any(|value| *value != values[0]),
            values,
            kind,
        }
    }

    /// "α = 8.2", if the snapshot has it.
    pub fn equation(&self, snapshot: usize) -> Option<String> {
        let value = self.values[snapshot].as_ref()?;
        Some(match self.kind {
            Kind::Free | Kind::Tied | Kind::Run => format!("{} = {value}", self.name),
            Kind::Addition => format!("{} {value}", self.name),
        })
    }
}

/// Parameters, starts, and then the settings of the scene.
pub fn of(contexts: &[Context]) -> Vec<Setting> {
    let mut settings = quantities(contexts, false);
    settings.extend(quantities(contexts, true));

    let mut add = |name, kind, value: fn(&Context) -> Option<String>| {
        let values = contexts.iter().map(value).collect();
        settings.push(Setting::new(name, kind, values));
    };
    add("from", Kind::Run, |context| {
        Some(exact(printed_time(context, context.scene.from)))
    });
    add("horizon", Kind::Run, |context| Some(horizon(context)));
    add("tolerance", Kind::Run, |context| {
        Some(exact(context.problem.tolerance))
    });
    add("further starts", Kind::Addition, further_starts);
    add("overlays", Kind::Addition, overlays);
    add("data", Kind::Addition, data);

    // These may differ in more than their texts say.
    let scenes = || contexts.iter().map(|context| context.scene);
    let first = contexts[0].scene;
    if let [.., starts, overlays, data] = &mut settings[..] {
        starts.differs = scenes().any(|scene| scene.starts != first.starts);
        overlays.differs = scenes().any(|scene| scene.overlays != first.overlays);
        data.differs = scenes().any(|scene| scene.data != first.data);
    }
    settings
}

/// The lines of its model that some other snapshot lacks.
pub fn lines_of_its_own(scene: &Scene, all: &[Scene]) -> Vec<String> {
    let others = all.iter().filter(|other| other.model != scene.model);
    let others: Vec<HashSet<&str>> = others.map(|other| lines(other).collect()).collect();
    let is_lacked = |line: &&str| others.iter().any(|other| !other.contains(line));
    lines(scene).filter(is_lacked).map(str::to_owned).collect()
}

fn lines(scene: &Scene) -> impl Iterator<Item = &str> {
    let lines = scene.model.lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The starts, or else the parameters, of all models.
fn quantities(contexts: &[Context], are_starts: bool) -> Vec<Setting> {
    let mut seen = HashSet::new();
    let mut settings = Vec::new();
    for model in contexts.iter().map(Context::model) {
        let (params, starts) = model.quantities.split_at(model.param_count);
        for declared in if are_starts { starts } else { params } {
            if seen.insert(&declared.name) {
                let mut setting = quantity(contexts, &declared.name, are_starts);
                setting.meaning.clone_from(&declared.meaning);
                settings.push(setting);
            }
        }
    }
    settings
}

fn quantity(contexts: &[Context], name: &str, is_start: bool) -> Setting {
    let mut kind = Kind::Free;
    let value = |context: &Context| {
        let model = context.model();
        let quantity = model.quantity(name)?;
        if (quantity >= model.param_count) != is_start {
            return None;
        }
        if context.problem.is_tied(quantity) {
            kind = Kind::Tied;
        }
        // Adding zero turns -0 into 0.
        let value = exact(context.problem.values()[quantity] + 0.0);
        Some(match context.scene.ties.get(name) {
            Some(tie) => format!("{tie} = {value}"),
            None => value,
        })
    };
    let values = contexts.iter().map(value).collect();
    let suffix = if is_start { "(0)" } else { "" };
    Setting::new(&format!("{name}{suffix}"), kind, values)
}

fn printed_time(context: &Context, elapsed: f64) -> f64 {
    context.model().run_clock().printed_time(elapsed)
}

fn horizon(context: &Context) -> String {
    let time = printed_time(context, context.horizon);
    match context.scene.horizon {
        Some(_) => exact(time),
        None => rounded(time, CHOSEN_HORIZON_DIGITS),
    }
}

fn further_starts(context: &Context) -> Option<String> {
    let point = |start: &Values| {
        let values = start.iter();
        let equations = values.map(|(name, &value)| format!("{name} = {}", exact(value)));
        format!("({})", equations.collect::<Vec<_>>().join(", "))
    };
    let starts = &context.scene.starts;
    match starts.len() {
        0 => None,
        1..=MOST_STARTS_LISTED => Some(starts.iter().map(point).collect::<Vec<_>>().join(", ")),
        count => Some(format!("at {}", counted(count, "point"))),
    }
}

fn overlays(context: &Context) -> Option<String> {
    let overlays = context.scene.overlays.iter();
    let labels: Vec<&str> = overlays.map(|overlay| overlay.label.as_str()).collect();
    (!labels.is_empty()).then(|| labels.join(", "))
}

fn data(context: &Context) -> Option<String> {
    Some(context.scene.data.as_ref()?.name.clone())
}
