//! The map that a flow's successive maxima make.

use crate::analyze::extrema;
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::numbers::Name;
use crate::figure::{Ink, Pen, Shape, Symbol, fitted_scale};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::web;
use crate::views::settings;
use crate::views::sheet::Sheet;

/// Maxima are gathered between these times, in spans of the plots. The first is for the transient.
const FIRST_SPAN: f64 = 0.5;
const LAST_SPAN: f64 = 20.0;
/// The default is tight for the sake of canards, and costs too much over so long a run.
const TOLERANCE: f64 = 1e-8;
/// The axes reach from and to these multiples of the maxima, so a cycle's lone point has room.
const PADDING: [f64; 2] = [0.99, 1.01];
const STAIRCASE_STEPS: usize = 12;

impl ViewKind for settings::Return {
    fn name(&self) -> &'static str {
        "Return map"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Return]
    }

    fn suits(&self, model: &Model) -> bool {
        model.time() == Time::Continuous
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let variable = sheet.variable();
        let name = sheet.model().variable_name(variable);
        sheet.figure.labels = [format!("maximum of {name}").into(), "next maximum".into()];
        sheet
            .figure
            .name_columns([Name::of(name), Name::derived(name, "next")]);
        // The diagonal and the staircase are no observations.
        sheet.figure.tabulate(&["Diagonal", "Last steps"], Vec::new);

        let latest = sheet.slow(FindMaxima {
            problem: sheet.context.whole_problem(),
            variable,
            span: Float(sheet.context.span()),
        });
        let Some(maxima) = sheet.receive_outcome(latest) else {
            return Ok(());
        };
        if maxima.len() < 2 {
            sheet.remark("This orbit has no repeated maxima.");
        }

        let padded = |&value: &f64| PADDING.map(|factor| factor * value);
        let natural = fitted_scale(maxima.iter().flat_map(padded), sheet.is_log(0));
        let x = sheet.axis(0, natural);
        sheet.axis(1, x);

        web::draw_diagonal(sheet, x);
        let last = &maxima[maxima.len().saturating_sub(STAIRCASE_STEPS)..];
        web::draw_staircase(sheet, "Last steps", Pen::new(Ink::Text, 0.9), last);
        let pairs = maxima.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let pen = Pen::new(Ink::Series(variable), 1.8);
        sheet.subject("Maxima", pen, Shape::Dots(pairs, Symbol::Disc));
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.variable();
    }
}

#[derive(Hash)]
struct FindMaxima {
    problem: ProblemInput,
    variable: usize,
    span: Float,
}

impl SlowRequest for FindMaxima {
    type Output = Vec<f64>;

    fn run(&self, progress: &Progress<Vec<f64>>) -> Result<Vec<f64>, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let problem = problem.with_tolerance(TOLERANCE);
        let from = FIRST_SPAN * self.span.0;
        let until = LAST_SPAN * self.span.0;

        let (extrema, _) = extrema::between(&problem, self.variable, from, until)?;
        let maxima = extrema.iter().filter(|extremum| extremum.is_maximum);
        Ok(maxima.map(|maximum| maximum.value).collect())
    }
}
