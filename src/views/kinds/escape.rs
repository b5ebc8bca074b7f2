//! How long each start takes to meet a condition.

use crate::analyze::progressive::{self, Filling};
use crate::analyze::{Point, Scale, sweep};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Aspect, Dash, Ink, Label, Pen, Shape, Symbol};
use crate::format::{rounded, typeset};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Outcome;
use crate::views::error::{Drawn, ViewError};
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::settings;
use crate::views::sheet::Sheet;

const STARTS: usize = 512;
/// An orbit is given up after this many of the scene's horizons.
const HORIZONS: f64 = 10.0;
/// Enough for a point on a screen.
const TOLERANCE: f64 = 1e-6;
/// Orbits that never escape are drawn at this multiple of the longest wait: above all others, but
/// not so far as to flatten them.
const ABOVE_LONGEST: f64 = 1.1;

impl ViewKind for settings::Escape {
    fn name(&self) -> &'static str {
        "Escape time"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        let model = menu.model();
        let first_start = menu.scene.full_scale(menu.problem, model.param_count);
        let middle = rounded(first_start.at(0.5), 2);
        let condition = format!("{} > {middle}", model.variable_name(0));
        vec![Plot::Escape { condition }]
    }

    fn suits(&self, model: &Model) -> bool {
        model.formula(&self.condition).is_ok()
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let problem = sheet.problem();
        let model = problem.model();
        if let Ok(term) = model.formula(&self.condition)
            && model.is_seasonal(&term)
        {
            return Err(ViewError::SeasonalCondition);
        }

        let quantity = sheet.start_of(sheet.variable());
        let scale = sheet.cursor_axis(quantity, sheet.slider_scale(quantity));
        let wait = match model.time() {
            Time::Continuous => "until",
            Time::Discrete => "generations until",
        };
        sheet.figure.labels = [
            format!("start of {}", problem.name(quantity)).into(),
            Label::new("escape time", &format!("{wait} {}", self.condition)),
        ];
        let columns = [
            Name::derived(problem.name(quantity), "start"),
            "escape_time".into(),
        ];
        sheet.figure.name_columns(columns.clone());

        let until = HORIZONS * sheet.context.horizon;
        let latest = sheet.slow(TimeEscapes {
            problem: ProblemInput::without(problem, [quantity]),
            quantity,
            scale,
            condition: self.condition.clone(),
            until: Float(until),
        });
        if let Some(trials) = sheet.receive(latest) {
            draw_trials(sheet, &trials, until);
            let rows = move || vec![rows_of(&trials, &columns, until)];
            sheet.figure.tabulate_all(rows);
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.formula("Condition", &mut self.condition);
        form.variable();
    }

    fn aspect(&self) -> Aspect {
        Aspect::Wide
    }
}

fn draw_trials(sheet: &mut Sheet, trials: &Filling<Trial>, until: f64) {
    let mut escapes: Vec<Point> = Vec::new();
    let mut trapped: Vec<f64> = Vec::new();
    let mut failures = Vec::new();
    for trial in trials.cells.iter().flatten() {
        match &trial.time {
            Ok(Some(time)) => escapes.push([trial.start, *time]),
            Ok(None) => trapped.push(trial.start),
            Err(failure) => failures.push((trial.start, failure)),
        }
    }
    // A start that meets the condition at once has not waited.
    let times = escapes.iter().map(|point| point[1]);
    let waits: Vec<f64> = times.filter(|&time| time > 0.0).collect();

    let pen = Pen::new(Ink::Series(sheet.variable()), 1.7);
    sheet.subject("Escape time", pen, Shape::Dots(escapes, Symbol::Disc));
    draw_mean(sheet, &waits);
    draw_trapped(sheet, &trapped, &waits, until);
    if let Some((start, failure)) = failures.first() {
        sheet.fault(format!("from {}, {failure}", typeset(*start, 4)));
    }
}

/// A start that has not escaped has no time, wherever the plot draws it.
fn rows_of(trials: &Filling<Trial>, columns: &[Name; 2], until: f64) -> Rows {
    let mut points = Vec::new();
    let mut outcomes = Vec::new();
    for trial in trials.cells.iter().flatten() {
        let (time, outcome) = match trial.time {
            Ok(Some(time)) => (time, "escaped"),
            Ok(None) => (f64::NAN, "not escaped"),
            Err(_) => (f64::NAN, "failed"),
        };
        points.push([trial.start, time]);
        outcomes.push(outcome);
    }
    Rows::points("Starts")
        .coordinates(columns, &points)
        .each("outcome", outcomes)
        .all("time_limit", until)
}

fn draw_mean(sheet: &mut Sheet, waits: &[f64]) {
    if waits.is_empty() {
        return;
    }
    let mean = waits.iter().sum::<f64>() / waits.len() as f64;
    let layer = format!("Mean {}", typeset(mean, 3));
    let pen = Pen::new(Ink::Cycle, 1.5).dash(Dash::Dashed);
    sheet.draw(&layer, pen, Shape::Rule(1, mean));
}

fn draw_trapped(sheet: &mut Sheet, starts: &[f64], waits: &[f64], until: f64) {
    if starts.is_empty() {
        return;
    }
    let height = match waits.iter().copied().reduce(f64::max) {
        Some(longest) => until.min(ABOVE_LONGEST * longest),
        None => until,
    };
    let points = starts.iter().map(|&start| [start, height]).collect();
    let layer = format!("Not by {}", typeset(until, 3));
    let pen = Pen::new(Ink::Muted, 2.6);
    sheet.subject(&layer, pen, Shape::Dots(points, Symbol::Ring));
}

#[derive(Clone)]
struct Trial {
    start: f64,
    /// `None` if the condition is not met in time.
    time: Outcome<Option<f64>>,
}

#[derive(Hash)]
struct TimeEscapes {
    problem: ProblemInput,
    /// The start that is varied over `scale`.
    quantity: usize,
    scale: Scale,
    condition: String,
    until: Float,
}

impl SlowRequest for TimeEscapes {
    type Output = Filling<Trial>;

    fn run(&self, progress: &Progress<Filling<Trial>>) -> Result<Filling<Trial>, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let problem = problem.with_tolerance(TOLERANCE);
        let condition = problem.system.formula(&self.condition)?;
        let trial = |&index: &usize| {
            let start = self.scale.at((index as f64 + 0.5) / STARTS as f64);
            let problem = problem.with(self.quantity, start);
            let time = sweep::escape_time(&problem, &condition, self.until.0);
            Trial { start, time }
        };

        let trials = progressive::fill(
            [STARTS, 1],
            1,
            progress.cancel,
            |indices| indices.iter().map(trial).collect(),
            |stage| progress.publish(stage.clone(), stage.share_done()),
        )?;
        Ok(trials)
    }
}
