//! A measure of the long run against a parameter.
//!
//! `readings` runs the sweep. The orbit diagram shows it as an image (`density`), and the other
//! measures as one value for each column. `rows` gives the numbers.

mod density;
mod readings;
mod rows;

use self::density::{FitHeights, PaintDensity};
use self::readings::{Readings, RunSweep};
use crate::analyze::Point;
use crate::analyze::sweep::{Measure, Reading};
use crate::compute::{Float, ProblemInput, Shared};
use crate::figure::numbers::Name;
use crate::figure::{Aspect, Ink, Label, Pen, Shape, Symbol, fitted_scale};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::settings;
use crate::views::sheet::Sheet;

const UNDECIDED: &str = "Undecided";
/// How many steps of a map each orbit takes, unless the view says.
const MAP_STEPS: f64 = 400.0;
/// One in this many exponents, the lowest, is left out when the axis is fitted.
const EXPONENTS_PER_OUTLIER: usize = 25;

impl ViewKind for settings::Sweep {
    fn name(&self) -> &'static str {
        match self.measure {
            Measure::Orbit => "Orbit diagram",
            Measure::Amplitude => "Amplitude",
            Measure::Period => "Period",
            Measure::Lyapunov => "Lyapunov exponent",
        }
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        let measures = [
            Measure::Orbit,
            Measure::Amplitude,
            Measure::Period,
            Measure::Lyapunov,
        ];
        let sweep = |measure| Plot::Sweep {
            param: menu.param(0),
            measure,
            until: None,
        };
        measures.map(sweep).to_vec()
    }

    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.param])
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let problem = sheet.problem();
        let quantity = problem.find(&self.param)?;
        let scale = sheet.cursor_axis(quantity, sheet.slider_scale(quantity));
        sheet.figure.labels[1] = self.height_label(sheet);

        let mut latest = sheet.slow(RunSweep {
            problem: ProblemInput::without(problem, [quantity]),
            quantity,
            scale,
            measure: self.measure,
            variable: sheet.variable(),
            until: Float(self.length_of_runs(sheet)),
        });
        // A sketch from short runs is dimmed like a stale result.
        latest.is_stale |= latest.value.as_deref().is_some_and(Readings::is_sketch);
        let Some(readings) = sheet.receive_outcome(latest) else {
            return Ok(());
        };

        explain_blanks(sheet, &readings, problem.name(quantity));
        self.tabulate(sheet, &readings, problem.name(quantity));
        match self.measure {
            Measure::Orbit => draw_orbit_diagram(sheet, readings),
            Measure::Amplitude | Measure::Period => draw_dots(sheet, &readings),
            Measure::Lyapunov => draw_exponents(sheet, &readings),
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        form.quantity("Parameter", &mut self.param);
        form.variable();
    }

    fn aspect(&self) -> Aspect {
        Aspect::Stacked
    }
}

impl settings::Sweep {
    fn height_label(&self, sheet: &Sheet) -> Label {
        let name = sheet.model().variable_name(sheet.variable());
        match (self.measure, sheet.model().time()) {
            (Measure::Orbit, Time::Discrete) => sheet.described(name),
            (Measure::Orbit, Time::Continuous) => format!("extrema of {name}").into(),
            (Measure::Amplitude, _) => format!("amplitude of {name}").into(),
            (Measure::Period, _) => "period".into(),
            (Measure::Lyapunov, _) => "largest exponent".into(),
        }
    }

    fn tabulate(&self, sheet: &mut Sheet, readings: &Shared<Readings>, param: &str) {
        let name = sheet.model().variable_name(sheet.variable());
        let height = match self.measure {
            Measure::Orbit => Name::of(name),
            Measure::Amplitude => Name::derived(name, "amplitude"),
            Measure::Period => "period".into(),
            Measure::Lyapunov => "exponent".into(),
        };
        let columns = [Name::of(param), height];
        sheet.figure.name_columns(columns.clone());

        let readings = readings.clone();
        let measure = self.measure;
        let layer = self.name();
        let rows = move || vec![rows::of_readings(&readings, measure, layer, &columns)];
        sheet.figure.tabulate(&["", UNDECIDED], rows);
    }

    fn length_of_runs(&self, sheet: &Sheet) -> f64 {
        if let Some(until) = self.until
            && until > 0.0
        {
            return until;
        }
        let horizons = match self.measure {
            Measure::Period => 2.0,
            Measure::Orbit | Measure::Amplitude => 4.0,
            Measure::Lyapunov => 10.0,
        };
        match sheet.model().time() {
            Time::Continuous => horizons * sheet.context.horizon,
            Time::Discrete => MAP_STEPS,
        }
    }
}

fn explain_blanks(sheet: &mut Sheet, readings: &Readings, param: &str) {
    let mut failures = Vec::new();
    let mut unbounded = 0;
    for (value, reading) in readings.done() {
        match reading {
            Err(error) => failures.push((value, error)),
            Ok(Reading::Unbounded) => unbounded += 1,
            Ok(Reading::Decided(_) | Reading::Undecided(_)) => {}
        }
    }

    if let Some((value, error)) = failures.first() {
        let count = failures.len();
        let value = typeset(*value, 4);
        sheet.fault(format!(
            "{count} values are left blank; at {param} = {value}, {error}"
        ));
    }
    if unbounded > 0 {
        sheet.remark(format!(
            "{unbounded} values are left blank, where the orbit is unbounded."
        ));
    }
}

fn draw_orbit_diagram(sheet: &mut Sheet, readings: Shared<Readings>) {
    let context = sheet.context;
    if readings.undecided().any(|(_, heights)| !heights.is_empty()) {
        sheet.offers_area(UNDECIDED, true, Pen::new(Ink::Muted, 1.0).faded(0.7));
    }

    let natural = context.quick(FitHeights {
        readings: readings.clone(),
        is_log: sheet.is_log(1),
    });
    let raster = context.quick(PaintDensity {
        readings,
        y: sheet.axis(1, *natural),
        variable: sheet.variable(),
    });
    let image = Shape::Image(raster.into_arc());
    sheet.subject("", Pen::new(Ink::Text, 1.0), image);
}

fn draw_dots(sheet: &mut Sheet, readings: &Readings) {
    let pen = Pen::new(Ink::Series(sheet.variable()), 1.8);
    sheet.subject("", pen, Shape::Dots(decided_points(readings), Symbol::Disc));
    draw_undecided(sheet, readings);
}

fn draw_exponents(sheet: &mut Sheet, readings: &Readings) {
    let points = decided_points(readings);

    // A superstable cycle plunges toward minus infinity and would flatten the rest.
    let mut heights: Vec<f64> = points.iter().map(|point| point[1]).collect();
    heights.retain(|height| height.is_finite());
    heights.sort_by(f64::total_cmp);
    let usual = &heights[heights.len() / EXPONENTS_PER_OUTLIER..];
    sheet.axis(1, fitted_scale(usual.iter().copied().chain([0.0]), false));

    sheet.draw("", Pen::new(Ink::Muted, 1.0), Shape::Rule(1, 0.0));
    let pen = Pen::new(Ink::Series(sheet.variable()), 1.4);
    sheet.draw("", pen, Shape::Line(points));
    draw_undecided(sheet, readings);
}

/// With a height of NaN where the measure is missing, which breaks a line.
fn decided_points(readings: &Readings) -> Vec<Point> {
    let mut points = Vec::new();
    for (value, reading) in readings.done() {
        let height = match reading {
            Ok(Reading::Decided(heights)) => heights.first().copied(),
            Ok(Reading::Undecided(_) | Reading::Unbounded) | Err(_) => None,
        };
        points.push([value, height.unwrap_or(f64::NAN)]);
    }
    points
}

/// An amplitude is drawn as it was last seen. A period that is not known has no height.
fn draw_undecided(sheet: &mut Sheet, readings: &Readings) {
    for (value, heights) in readings.undecided() {
        if let Some(&height) = heights.first() {
            let ring = Shape::Dots(vec![[value, height]], Symbol::Ring);
            sheet.subject(UNDECIDED, Pen::new(Ink::Muted, 2.6), ring);
        } else {
            let pen = Pen::new(Ink::Muted, 1.0).faded(0.5);
            sheet.draw(UNDECIDED, pen, Shape::Rule(0, value));
        }
    }
}
