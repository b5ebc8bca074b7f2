//! The power spectrum of one variable, after its transient.

use crate::analyze::{Point, Scale, power, range_of};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Aspect, Ink, Label, Pen, Shape};
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::solve::Sampler;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::settings;
use crate::views::sheet::Sheet;

/// Power this far below the peak is the solver's error.
const DEPTH: f64 = 1e-9;
/// A flow's frequency axis ends a little after the last power above this share of the peak.
const NOTABLE: f64 = 1e-5;
/// A flow is sampled over eight spans of the plots, which sharpens its lines.
const FLOW_SAMPLES: u32 = 32_768;
const SAMPLES_PER_SPAN: f64 = 4096.0;
const MAP_SAMPLES: u32 = 2048;
/// The default is tight for the sake of canards, and costs too much over so long a run.
const TOLERANCE: f64 = 1e-8;
/// A variable that moves by no more than this share of its size is at rest.
const AT_REST: f64 = 1e-6;

impl ViewKind for settings::Spectrum {
    fn name(&self) -> &'static str {
        "Power spectrum"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Spectrum]
    }

    fn suits(&self, _model: &Model) -> bool {
        true
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let time = context.model().time();
        let column = sheet.column();
        let name = context.model().columns(false)[column];
        sheet.figure.labels = [
            Label::new("frequency", frequency_unit(time)),
            format!("power of {name}").into(),
        ];

        let latest = sheet.slow(FindSpectrum {
            problem: context.whole_problem(),
            column,
            transient: Float(context.horizon.ceil()),
            span: Float(context.span()),
        });
        let Some(points) = sheet.receive_outcome(latest) else {
            return Ok(());
        };
        let (_, peak) = range_of(points.iter().map(|point| point[1]));
        let floor = peak * DEPTH;
        if !floor.is_normal() {
            sheet.remark("The orbit is at rest, so it has no spectrum.");
            return Ok(());
        }

        let highest = highest_frequency_shown(time, &points, peak);
        sheet.axis(0, Scale::linear((0.0, highest)));
        sheet.axis(1, Scale::new((floor, 4.0 * peak), true));
        let floored = points
            .iter()
            .map(|&[frequency, power]| [frequency, power.max(floor)])
            .collect();
        sheet.draw("", Pen::new(Ink::Series(column), 1.1), Shape::Line(floored));

        let columns = ["frequency".into(), Name::derived(name, "power")];
        sheet.figure.name_columns(columns.clone());
        let layer = self.name();
        let rows = move || {
            // Beyond the last power above the floor there is only the solver's error.
            let last = points
                .iter()
                .rposition(|point| point[1] > floor)
                .unwrap_or(0);
            Rows::curves(layer, &columns, &points[..=last])
        };
        sheet.figure.tabulate(&[""], rows);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.variable();
    }

    fn aspect(&self) -> Aspect {
        Aspect::Wide
    }
}

fn frequency_unit(time: Time) -> &'static str {
    match time {
        Time::Continuous => "cycles per unit of time",
        Time::Discrete => "cycles per generation",
    }
}

fn highest_frequency_shown(time: Time, points: &[Point], peak: f64) -> f64 {
    let is_notable = |point: &&Point| point[1] > NOTABLE * peak;
    let (last, headroom) = match time {
        Time::Continuous => (points.iter().rfind(is_notable), 1.3),
        Time::Discrete => (points.last(), 1.01),
    };
    last.map_or(1.0, |point| point[0] * headroom)
}

#[derive(Hash)]
struct FindSpectrum {
    problem: ProblemInput,
    column: usize,
    /// The time that is left out.
    transient: Float,
    span: Float,
}

impl SlowRequest for FindSpectrum {
    /// Power against frequency; empty for an orbit at rest.
    type Output = Vec<Point>;

    fn run(&self, progress: &Progress<Vec<Point>>) -> Result<Vec<Point>, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let problem = problem.with_tolerance(TOLERANCE);
        let (count, step) = match problem.model().time() {
            Time::Continuous => (FLOW_SAMPLES, self.span.0 / SAMPLES_PER_SPAN),
            Time::Discrete => (MAP_SAMPLES, 1.0),
        };
        let time_of = |index: u32| self.transient.0 + step * f64::from(index);

        let mut sampler = Sampler::new(&problem, time_of(count))?;
        let mut row = vec![0.0; problem.model().columns(false).len()];
        let mut samples = Vec::new();
        for index in 0..count {
            sampler.observe(time_of(index), &mut row)?;
            samples.push(row[self.column]);
        }

        let (low, high) = range_of(samples.iter().copied());
        if high - low <= AT_REST * high.abs() {
            return Ok(Vec::new());
        }
        Ok(power::spectrum(&samples, step))
    }
}
