//! The background of a parameter plane: at each point of a grid, what the orbit ends in, its period
//! or its largest exponent.

use std::hash::Hash;
use std::sync::Arc;

use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::progressive::{self, Filling};
use crate::analyze::{Range, Scale, lyapunov, range_of};
use crate::compute::{Float, JobError, ProblemInput, Progress, SlowRequest};
use crate::figure::{Ink, Pen, Raster, Shape};
use crate::format::typeset;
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
/// A variable that ends below this share of its start is lost.
const LOST_SHARE: f64 = 1e-12;
/// The places on the colour scale that the legend names.
const LEGEND_LEVELS: [u8; 4] = [0, 85, 170, 255];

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
    for (name, ink) in &map.legend {
        sheet.offers_area(name, true, Pen::new(*ink, 1.0).faded(0.55));
    }
}

/// What the orbit ends in, in the order of the legend.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Regime {
    Equilibrium,
    Cycle,
    AllExtinct,
    Irregular,
    Unbounded,
    SomeExtinct,
    Undecided,
    Failed,
}

impl Regime {
    fn of(problem: &Problem, verdict: &Verdict) -> Self {
        match verdict.fate {
            Fate::Equilibrium if has_lost_some(problem.start(), &verdict.state) => {
                Self::SomeExtinct
            }
            Fate::Equilibrium => Self::Equilibrium,
            Fate::Cycle { .. } => Self::Cycle,
            Fate::Extinct => Self::AllExtinct,
            Fate::Chaotic { .. } | Fate::QuasiPeriodic | Fate::Irregular => Self::Irregular,
            Fate::Unbounded => Self::Unbounded,
            Fate::Undecided(_) => Self::Undecided,
            Fate::Failed(_) => Self::Failed,
        }
    }

    fn name_and_ink(self) -> (&'static str, Ink) {
        match self {
            Self::Equilibrium => ("Equilibrium", Ink::Series(0)),
            Self::Cycle => ("Cycle", Ink::Series(1)),
            Self::AllExtinct => ("All extinct", Ink::Series(4)),
            Self::Irregular => ("Irregular", Ink::Series(3)),
            Self::Unbounded => ("Unbounded", Ink::Series(5)),
            Self::SomeExtinct => ("Some at zero", Ink::Series(2)),
            Self::Undecided => ("Undecided", Ink::Muted),
            Self::Failed => ("Solution stops", Ink::Text),
        }
    }
}

/// Whether some variables, but not all, have gone from above zero to nothing.
fn has_lost_some(start: &[f64], end: &[f64]) -> bool {
    let pairs = start.iter().zip(end);
    let lost = pairs.filter(|&(start, end)| end.abs() < LOST_SHARE * start);
    (1..end.len()).contains(&lost.count())
}

#[derive(Clone, Copy)]
enum Cell {
    Blank,
    Regime(Regime),
    /// A period or an exponent.
    Number(f64),
}

impl Cell {
    fn pixel(self, heat: Scale) -> (Ink, u8) {
        match self {
            Cell::Blank => Raster::BLANK,
            Cell::Regime(Regime::Undecided) => (Ink::Muted, 150),
            Cell::Regime(regime) => (regime.name_and_ink().1, 75),
            Cell::Number(value) if value.is_nan() => Raster::BLANK,
            Cell::Number(value) => (Ink::Heat((255.0 * heat.share(value)) as u8), 170),
        }
    }
}

/// The image is made with the slow work, so that a picture only has to show it.
struct RegimeMap {
    raster: Arc<Raster>,
    legend: Vec<(String, Ink)>,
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
            Colouring::Regime => self.judge(&problems, regime_cell),
            Colouring::Period => self.judge(&problems, period_cell),
            Colouring::Exponent => self.exponents(&problems, problem.model().time()),
        }
    }

    fn judge(&self, problems: &[Problem], cell_of: fn(&Problem, &Verdict) -> Cell) -> Vec<Cell> {
        let effort = Effort::quick(self.horizon.0).with_regular_windows(REGULAR_WINDOWS);
        let mut cells = Vec::new();
        for (problem, verdict) in problems.iter().zip(fate::of_all(problems, effort)) {
            cells.push(verdict.map_or(Cell::Blank, |verdict| cell_of(problem, &verdict)));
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
            .map(|exponent| exponent.map_or(Cell::Regime(Regime::Failed), Cell::Number))
            .collect()
    }

    fn paint(&self, filling: &Filling<Cell>) -> RegimeMap {
        let cells: Vec<Cell> = (0..SIDE * SIDE)
            .map(|index| filling.nearest(index % SIDE, index / SIDE))
            .map(|cell| cell.copied().unwrap_or(Cell::Blank))
            .collect();
        let mut numbers = Vec::new();
        let mut regimes = Vec::new();
        for &cell in &cells {
            match cell {
                Cell::Number(value) => numbers.push(value),
                Cell::Regime(regime) if !regimes.contains(&regime) => regimes.push(regime),
                Cell::Regime(_) | Cell::Blank => {}
            }
        }
        regimes.sort();

        let (low, high) = range_of(numbers);
        let (noun, heat) = self.colour_scale((low, high));
        let mut legend = Vec::new();
        if low <= high {
            for level in LEGEND_LEVELS {
                let value = typeset(heat.at(f64::from(level) / 255.0), 2);
                legend.push((format!("{noun} {value}"), Ink::Heat(level)));
            }
        }
        for regime in regimes {
            let (name, ink) = regime.name_and_ink();
            legend.push((name.to_owned(), ink));
        }

        let raster = Arc::new(Raster {
            scales: scales(self.axes),
            size: [SIDE; 2],
            pixels: cells.iter().map(|cell| cell.pixel(heat)).collect(),
        });
        RegimeMap { raster, legend }
    }

    /// What the numbers are called, and the scale of their colours.
    fn colour_scale(&self, (low, high): Range) -> (&'static str, Scale) {
        match self.colouring {
            Colouring::Period => ("period", Scale::new((low, high), true)),
            Colouring::Exponent if high > 0.0 => {
                let low = low.max(-MOST_EXPONENT_DEPTH * high);
                ("exponent", Scale::linear((low, high)))
            }
            Colouring::Exponent | Colouring::Regime => ("exponent", Scale::linear((low, high))),
        }
    }
}

fn regime_cell(problem: &Problem, verdict: &Verdict) -> Cell {
    Cell::Regime(Regime::of(problem, verdict))
}

/// Blank where it is known that there is no period.
fn period_cell(problem: &Problem, verdict: &Verdict) -> Cell {
    if let Fate::Cycle { period } = verdict.fate {
        return Cell::Number(period);
    }
    let regime = Regime::of(problem, verdict);
    if matches!(regime, Regime::Undecided | Regime::Failed) {
        Cell::Regime(regime)
    } else {
        Cell::Blank
    }
}
