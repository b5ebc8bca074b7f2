//! The `@` lines: how long a run is, which way it goes, and what the axes show.

use std::collections::HashMap;

use super::lines::Line;
use super::statement::Statement;
use super::warnings::{Warnings, quoted};
use super::words::{Pair, leading_number, number, pairs};
use crate::format::{exact, round_to};
use crate::language::{Clock, Span};

/// XPPAUT's own defaults.
const DEFAULT_TOTAL: f64 = 20.0;
const DEFAULT_STEP: f64 = 0.05;
/// `nout` thins the rows only of a run that would have more than so many.
const MANY_ROWS: f64 = 1e6;
/// The digits of a product of two decimals that are free of rounding error.
const SURE_DIGITS: usize = 15;

/// XPPAUT knows an option by how its name starts: `meth`, `method`.
const STEMS: [(&str, &str); 11] = [
    ("total", "total"),
    ("dtm", "dtmin or dtmax"),
    ("dt", "dt"),
    ("t0", "t0"),
    ("meth", "meth"),
    ("trans", "trans"),
    ("nout", "nout"),
    ("njmp", "nout"),
    ("delay", "delay"),
    ("poimap", "poimap"),
    ("fold", "fold"),
];
/// The first letters of XPPAUT's methods.
const METHODS: &str = "demragvbqsc582y";

fn key(name: &str) -> String {
    let lower = name.to_lowercase();
    match STEMS.iter().find(|(stem, _)| lower.starts_with(stem)) {
        Some((_, key)) => (*key).to_owned(),
        None => lower.trim_end_matches("lot").to_owned(),
    }
}

/// Whether the option changes the numbers of a run.
pub fn shapes_the_run(name: &str) -> bool {
    ["total", "dt", "t0", "meth"].contains(&key(name).as_str())
}

pub fn read(line: &Line, warnings: &mut Warnings) -> Vec<Statement> {
    let options = pairs(&line.text[1..]);
    warn_of_blanks(line, &options, warnings);

    let is_read = |(name, value): &&Pair| shapes_the_run(name) && !value.is_empty();
    if let Some((name, _)) = pairs(&line.remark).iter().find(is_read) {
        warnings.add(format!(
            "XPPAUT reads {} even in a comment; Canard does not",
            quoted(name)
        ));
    }

    let given = options.into_iter().filter(|(_, value)| !value.is_empty());
    given
        .map(|(name, value)| Statement::Option(key(&name), value))
        .collect()
}

/// XPPAUT skips an indented line. Of any other it drops the first word, whatever it is, and then
/// splits at blanks and commas.
fn warn_of_blanks(line: &Line, options: &[Pair], warnings: &mut Warnings) {
    let mut seen = Vec::new();
    if !line.is_indented {
        seen.extend(line.text[1..].split([' ', ',']).skip(1).map(str::trim));
    }

    let important = options.iter().filter(|(name, _)| shapes_the_run(name));
    for (name, value) in important.take(STEMS.len()) {
        let written = format!("{name}={value}");
        if !value.is_empty() && !seen.iter().any(|item| item.starts_with(&written)) {
            warnings.add(format!(
                "XPPAUT misses {} because of the blanks on this line; Canard reads it",
                quoted(&written)
            ));
        }
    }
}

pub struct Options<'a> {
    /// The last value of each, and its line.
    given: HashMap<&'a str, (&'a str, &'a Span)>,
    pub is_map: bool,
    pub clock: Clock,
    total: f64,
    /// Above zero.
    pub step: f64,
}

impl<'a> Options<'a> {
    pub fn new(statements: &'a [(Statement, Span)], warnings: &mut Warnings) -> Self {
        let mut options = Self {
            given: HashMap::new(),
            is_map: false,
            clock: Clock::default(),
            total: DEFAULT_TOTAL,
            step: DEFAULT_STEP,
        };
        for (statement, span) in statements {
            if let Statement::Option(name, value) = statement {
                options.given.insert(name, (value, span));
            } else if let Statement::Law { is_step: true, .. } = statement {
                options.is_map = true;
            }
        }
        options.read_method(warnings);
        options.read_total(warnings);
        options.read_step(warnings);
        options.read_origin(warnings);
        options.warn_of_the_skipped(warnings);
        options
    }

    /// Its value, with the warnings turned to its line.
    fn visit(&self, name: &str, warnings: &mut Warnings) -> Option<&'a str> {
        let (value, span) = self.given.get(name)?;
        warnings.go_to(span);
        Some(value)
    }

    fn read_method(&mut self, warnings: &mut Warnings) {
        let Some(method) = self.visit("meth", warnings) else {
            return;
        };
        if self.is_map {
            return;
        }

        let lower = method.to_lowercase();
        let written = quoted(&format!("meth={method}"));
        self.is_map = lower.starts_with('d');
        if self.is_map && !"discrete".starts_with(&lower) && !lower.starts_with("dis") {
            warnings.add(format!(
                "XPPAUT reads {written} as `discrete`, which makes a map, and so does Canard"
            ));
        } else if lower.starts_with(['e', 'm', 'b']) {
            warnings.add(format!(
                "{written} is skipped: Canard solves accurately, so XPPAUT's numbers differ by \
                 its error"
            ));
        } else if !lower.starts_with(|letter| METHODS.contains(letter)) {
            warnings.add(format!(
                "XPPAUT does not know {written} and iterates a map; Canard solves the equations"
            ));
        }
    }

    fn read_total(&mut self, warnings: &mut Warnings) {
        if let Some(text) = self.visit("total", warnings) {
            let total = number("total", text, warnings);
            self.total = if total == 0.0 {
                DEFAULT_TOTAL
            } else {
                total.abs()
            };
            if total <= 0.0 {
                warnings.add(format!(
                    "`total` must be above zero; Canard takes {}",
                    exact(self.total)
                ));
            }
        }
    }

    fn read_step(&mut self, warnings: &mut Warnings) {
        if let Some(text) = self.visit("dt", warnings)
            && !self.is_map
        {
            let step = number("dt", text, warnings);
            self.clock.is_backward = step < 0.0;
            if step == 0.0 {
                warnings.add(format!(
                    "`dt` must not be zero; Canard takes {DEFAULT_STEP}"
                ));
            } else {
                self.step = step.abs();
            }
        }
    }

    fn read_origin(&mut self, warnings: &mut Warnings) {
        if let Some(text) = self.visit("t0", warnings) {
            let origin = number("t0", text, warnings);
            self.clock.origin = if self.is_map { origin.round() } else { origin };
            if self.clock.origin != origin {
                warnings.add(format!(
                    "the steps of a map are whole numbers, so `t0` is {}",
                    exact(self.clock.origin)
                ));
            }
        }
    }

    fn warn_of_the_skipped(&self, warnings: &mut Warnings) {
        if let Some(text) = self.visit("trans", warnings)
            && leading_number(text).0 > self.clock.origin
        {
            warnings.add("`trans` is skipped: Canard shows the run from its start");
        }
        if let Some(kind) = self.visit("poimap", warnings)
            && kind.starts_with(['s', 'S', 'm', 'M', 'p', 'P'])
        {
            warnings.add("`poimap` is skipped: Canard shows the whole orbit, not a section of it");
        }
        if let Some(text) = self.visit("range", warnings)
            && leading_number(text).0 != 0.0
        {
            warnings.add("`range` is skipped: Canard makes one run, with the declared values");
        }
        if self.visit("fold", warnings).is_some() {
            warnings.add("`fold` is skipped: no variable is folded onto a circle");
        }
    }

    pub fn number(&self, name: &str) -> Option<f64> {
        self.given
            .get(name)
            .map(|(text, _)| leading_number(text).0)
            .filter(|value| value.is_finite())
    }

    pub fn line_of(&self, name: &str) -> Span {
        self.given
            .get(name)
            .map_or(0..0, |(_, span)| (*span).clone())
    }

    fn is_three_dimensional(&self) -> bool {
        self.given
            .get("axes")
            .is_some_and(|(axes, _)| axes.starts_with('3'))
    }

    /// What each axis shows, in lower case, and its range.
    pub fn axes(&self) -> Vec<(String, Option<(f64, f64)>)> {
        let (count, ends) = if self.is_three_dimensional() {
            (3, ["min", "max"])
        } else {
            (2, ["lo", "hi"])
        };
        let axis = |letter: &&str| {
            let (name, _) = self.given.get(format!("{letter}p").as_str())?;
            let [low, high] = ends.map(|end| self.number(&format!("{letter}{end}")));
            let range = match (low, high) {
                (Some(low), Some(high)) if low < high && (high - low).is_finite() => {
                    Some((low, high))
                }
                _ => None,
            };
            Some((name.to_lowercase(), range))
        };
        ["x", "y", "z"][..count].iter().filter_map(axis).collect()
    }

    /// Our `time` statement, unless time is as usual.
    pub fn time(&self) -> Option<String> {
        if self.clock == Clock::default() {
            return None;
        }
        let direction = if self.clock.is_backward {
            " backward"
        } else {
            ""
        };
        Some(format!("time from {}{direction}", exact(self.clock.origin)))
    }

    /// Our `horizon` statement.
    pub fn horizon(&self) -> String {
        if self.is_map {
            return format!("horizon {}", exact(self.total));
        }
        let thinning = self.number("nout").map_or(1.0, f64::trunc);
        let step = if thinning > 1.0 && self.total / self.step > MANY_ROWS {
            round_to(thinning * self.step, SURE_DIGITS)
        } else {
            self.step
        };
        format!("horizon {} step {}", exact(self.total), exact(step))
    }
}
