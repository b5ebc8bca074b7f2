//! The background of a parameter plane: at each point of a grid, what the orbit ends in, its period
//! or its largest exponent.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::Arc;

use super::cell::{Cell, HEAT_OPACITY, Regime};
use crate::analyze::fate::{self, Effort};
use crate::analyze::progressive::{self, Filling};
use crate::analyze::{Point, Range, Scale, lyapunov, range_of};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::numbers::{Name, Rows};
use crate::figure::{ColourScale, Ink, Pen, Raster, Shape};
use crate::format::counted;
use crate::language::Time;
use crate::scene::Colouring;
use crate::solve::{Problem, ensemble};
use crate::views::parts::parameter_axes::{Axes, quantities, scales};
use crate::views::sheet::Sheet;

const SIDE: usize = 64;
/// Enough to tell one regime from another.
const TOLERANCE: f64 = 1e-6;
/// Fewer than for a single orbit, since there are thousands.
const REGULAR_WINDOWS: usize = 4;
/// An exponent is taken over this many of a flow's horizons, or this many steps of a map.
const EXPONENT_HORIZONS: f64 = 3.0;
const EXPONENT_STEPS: f64 = 300.0;
/// The colours reach below zero by at most this many times the greatest exponent, so that
/// superstable cycles do not take up the whole scale.
const MOST_EXPONENT_DEPTH: f64 = 2.0;

pub fn draw(sheet: &mut Sheet, axes: Axes, colouring: Colouring) {
    let latest = sheet.slow(MapRegimes {
        problem: ProblemInput::without(sheet.problem(), quantities(axes)),
        axes,
        colouring,
        horizon: Float(sheet.context.horizon),
    });
    let Some(map) = sheet.receive_outcome(latest) else {
        return;
    };
    let image = Shape::Image(map.raster.clone());
    sheet.draw("", Pen::new(Ink::Text, 1.0), image);
    for regime in &map.regimes {
        let (name, ink) = regime.name_and_ink();
        let pen = Pen::new(ink, 1.0).faded(f32::from(regime.opacity()) / 255.0);
        sheet.offers_area(name, true, pen);
    }
    sheet.figure.colour_scale = map.colour_scale.clone();

    if map.failures > 0 {
        let cells = counted(map.failures, "cell");
        sheet
            .figure
            .note_gap(format!("the solution stops in {cells}"));
    }
    let columns = quantities(axes).map(|quantity| Name::of(sheet.problem().name(quantity)));
    let rows = move || vec![map.rows(&columns, colouring)];
    sheet.figure.tabulate(&[], rows);
}

/// The image is made with the slow work, so that a picture only has to show it.
struct RegimeMap {
    raster: Arc<Raster>,
    /// One for each pixel.
    cells: Vec<Cell>,
    failures: usize,
    /// Those that the image shows.
    regimes: Vec<Regime>,
    colour_scale: Option<ColourScale>,
}

impl RegimeMap {
    /// A row for the centre of each cell, which is where its orbit was run.
    fn rows(&self, columns: &[Name; 2], colouring: Colouring) -> Rows {
        let Raster { scales, size, .. } = *self.raster;
        let centre = |index| Raster::centre(scales, size, index);
        let centres: Vec<Point> = (0..self.cells.len()).map(centre).collect();
        let regimes = self
            .cells
            .iter()
            .map(|cell| Some(cell.regime?.name_and_ink().0));
        let numbers = self.cells.iter().map(|cell| cell.number);

        let rows = Rows::points("Cells").coordinates(columns, &centres);
        match colouring {
            Colouring::Regime | Colouring::Period => {
                rows.each("regime", regimes).each("period", numbers)
            }
            Colouring::Exponent => rows.each("exponent", numbers),
        }
    }
}

#[derive(Hash)]
struct MapRegimes {
    problem: ProblemInput,
    axes: Axes,
    colouring: Colouring,
    horizon: Float,
}

impl SlowRequest for MapRegimes {
    type Output = RegimeMap;

    fn subject(&self) -> impl Hash {
        quantities(self.axes)
    }

    fn run(&self, progress: &Progress<RegimeMap>) -> Result<RegimeMap, JobError> {
        let problem = self.problem.with_cancel(progress.cancel);
        let problem = problem.with_tolerance(TOLERANCE);
        let filling = progressive::fill(
            [SIDE; 2],
            ensemble::batch(&problem),
            progress.cancel,
            |indices| self.cells(&problem, indices),
            |stage| progress.publish(self.paint(stage), stage.share_done()),
        )?;
        Ok(self.paint(&filling))
    }
}

impl MapRegimes {
    fn cells(&self, problem: &Problem, indices: &[usize]) -> Vec<Cell> {
        let [across, up] = quantities(self.axes);
        let problems: Vec<Problem> = indices
            .iter()
            .map(|&index| Raster::centre(scales(self.axes), [SIDE; 2], index))
            .map(|[x, y]| problem.with(across, x).with(up, y))
            .collect();
        match self.colouring {
            Colouring::Regime | Colouring::Period => self.judge(&problems),
            Colouring::Exponent => self.exponents(&problems, problem.model().time()),
        }
    }

    fn judge(&self, problems: &[Problem]) -> Vec<Cell> {
        let effort = Effort::quick(self.horizon.0).with_regular_windows(REGULAR_WINDOWS);
        let mut cells = Vec::new();
        for (problem, verdict) in problems.iter().zip(fate::of_all(problems, effort)) {
            cells.push(verdict.map_or(Cell::FAILED, |verdict| Cell::of_verdict(problem, &verdict)));
        }
        cells
    }

    fn exponents(&self, problems: &[Problem], time: Time) -> Vec<Cell> {
        let until = match time {
            Time::Continuous => EXPONENT_HORIZONS * self.horizon.0,
            Time::Discrete => EXPONENT_STEPS,
        };
        lyapunov::largest_of_all(problems, until)
            .into_iter()
            .map(|exponent| exponent.map_or(Cell::FAILED, Cell::of_exponent))
            .collect()
    }

    fn paint(&self, filling: &Filling<Cell>) -> RegimeMap {
        let cells: Vec<Cell> = (0..SIDE * SIDE)
            .map(|index| filling.nearest(index % SIDE, index / SIDE))
            .map(|cell| cell.copied().unwrap_or_default())
            .collect();
        let shown = || cells.iter().map(|cell| cell.shown(self.colouring));
        let regimes: BTreeSet<Regime> = shown().filter_map(|cell| cell.regime).collect();
        let has_failed = |cell: &Cell| cell.regime == Some(Regime::Failed);

        let (low, high) = range_of(shown().filter_map(|cell| cell.number));
        let colour_scale = self.colour_scale((low, high));
        let raster = Arc::new(Raster {
            scales: scales(self.axes),
            size: [SIDE; 2],
            pixels: shown().map(|cell| cell.pixel(colour_scale.scale)).collect(),
        });
        RegimeMap {
            raster,
            failures: shown().filter(has_failed).count(),
            regimes: Vec::from_iter(regimes),
            colour_scale: (low <= high).then_some(colour_scale),
            cells,
        }
    }

    fn colour_scale(&self, (low, high): Range) -> ColourScale {
        let (name, scale) = match self.colouring {
            Colouring::Period => ("period", Scale::new((low, high), true)),
            Colouring::Exponent if high > 0.0 => {
                let low = low.max(-MOST_EXPONENT_DEPTH * high);
                ("exponent", Scale::linear((low, high)))
            }
            Colouring::Exponent | Colouring::Regime => ("exponent", Scale::linear((low, high))),
        };
        ColourScale {
            name: name.to_owned(),
            scale,
            opacity: f32::from(HEAT_OPACITY) / 255.0,
        }
    }
}
