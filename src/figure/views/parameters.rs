//! The plane of two parameters: what the orbit ends in, under the curves where that changes.

use std::sync::Arc;

use super::sheet::{GAP, joined};
use super::{Drawn, Sheet};
use crate::analyze::continuation::{Bifurcation, explosion, loci};
use crate::analyze::fate::{self, Effort, Fate, Verdict};
use crate::analyze::progressive::{self, Filling};
use crate::analyze::{Point, Scale, lyapunov, range_of};
use crate::figure::glossary;
use crate::figure::marks::{Click, Dash, Handle, Ink, Pen, Raster, Shape, Symbol};
use crate::format::typeset;
use crate::scene::Colouring;
use crate::solve::{Outcome, Problem, ensemble};

const SIDE: usize = 64;
const EXPLOSION_POINTS: usize = 17;

/// What the orbit ends in, at one point of the plane.
#[derive(Clone, Copy, PartialEq)]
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

const LEGEND: [(Regime, &str, Ink); 8] = [
    (Regime::Equilibrium, "Equilibrium", Ink::Series(0)),
    (Regime::Cycle, "Cycle", Ink::Series(1)),
    (Regime::AllExtinct, "All extinct", Ink::Series(4)),
    (Regime::Irregular, "Irregular", Ink::Series(3)),
    (Regime::Unbounded, "Unbounded", Ink::Series(5)),
    (Regime::SomeExtinct, "Some at zero", Ink::Series(2)),
    (Regime::Undecided, "Undecided", Ink::Muted),
    (Regime::Failed, "Solution stops", Ink::Text),
];

#[derive(Clone, Copy, PartialEq)]
enum Cell {
    Regime(Regime),
    /// A period or an exponent; NaN where there is none.
    Number(f64),
}

pub type Axes = [(usize, Scale); 2];

struct Map {
    raster: Arc<Raster>,
    key: Vec<(String, Ink)>,
}

/// Makes the axes two parameters', with a point that sets both.
pub fn axes(sheet: &mut Sheet, names: [&str; 2]) -> Result<Axes, String> {
    let problem = sheet.problem();
    let quantities = [problem.find(names[0])?, problem.find(names[1])?];
    if quantities[0] == quantities[1] {
        return Err("choose two different parameters".to_owned());
    }
    sheet.figure.click = Click::Sets(quantities.map(Some));
    sheet.figure.handles.push(Handle {
        position: quantities.map(|quantity| Some(problem.values()[quantity])),
        quantities: quantities.map(Some),
        start: None,
    });
    sheet.figure.labels = quantities.map(|quantity| sheet.described(problem.name(quantity)));
    Ok([0, 1].map(|axis| {
        (
            quantities[axis],
            sheet.axis(
                axis,
                sheet.context.scene.full_scale(problem, quantities[axis]),
            ),
        )
    }))
}

pub fn present_point(sheet: &mut Sheet, axes: Axes) {
    sheet.opacity = 1.0;
    sheet.draw(
        "",
        Pen::new(Ink::Accent, 6.0),
        Shape::Dots(
            vec![axes.map(|(quantity, _)| sheet.problem().values()[quantity])],
            Symbol::Square,
        ),
    );
}

pub fn draw(sheet: &mut Sheet, names: [&str; 2], colouring: Colouring) -> Drawn {
    let (context, problem, axes) = (sheet.context, sheet.problem(), axes(sheet, names)?);
    let (model, horizon) = (context.model(), context.horizon);
    let slot = (sheet.index, axes.map(|axis| axis.0));
    let key = (
        problem.fingerprint_without(|quantity| axes.iter().any(|axis| axis.0 == quantity)),
        axes,
        colouring,
        horizon.to_bits(),
    );
    let latest = context.slow(
        ("map", slot),
        key,
        &problem.with_tolerance(1e-6),
        move |problem, publish| {
            let setting = |&at: &usize| {
                let [x, y] = [0, 1].map(|axis| {
                    axes[axis]
                        .1
                        .at(([at % SIDE, at / SIDE][axis] as f64 + 0.5) / SIDE as f64)
                });
                problem.with(axes[0].0, x).with(axes[1].0, y)
            };
            let filled = progressive::fill(
                [SIDE; 2],
                ensemble::batch(&problem),
                &problem.cancel,
                |cells| {
                    readings(
                        &cells.iter().map(setting).collect::<Vec<_>>(),
                        colouring,
                        horizon,
                    )
                },
                |stage| publish(paint(stage, axes, colouring), stage.share_done()),
            )?;
            Ok(paint(&filled, axes, colouring))
        },
    );
    if let Some(map) = sheet.receive(latest).filter(|_| !context.hides_outcome()) {
        sheet.draw(
            "",
            Pen::new(Ink::Text, 1.0),
            Shape::Image(map.raster.clone()),
        );
        map.key.iter().for_each(|(name, ink)| {
            _ = sheet.offers_area(name, true, Pen::new(*ink, 1.0).faded(0.55))
        });
    }
    let key = (context.params_key(&axes.map(|axis| axis.0)), axes);
    if model.is_autonomous() && axes.iter().all(|axis| axis.0 < model.param_count) {
        for (kind, points) in sheet
            .receive(
                context.slow(("loci", slot), key, problem, move |problem, _| {
                    loci::trace(&problem, axes)
                }),
            )
            .unwrap_or_default()
            .iter()
        {
            let dash = match kind {
                Bifurcation::Hopf | Bifurcation::NeimarkSacker | Bifurcation::Flip => Dash::Solid,
                Bifurcation::Fold | Bifurcation::CycleFold => Dash::Dashed,
                Bifurcation::Transcritical | Bifurcation::Pitchfork => Dash::Dotted,
            };
            sheet.draw(
                glossary::title(*kind),
                Pen::new(Ink::Text, 1.6).dash(dash),
                Shape::Line(joined([points.clone()])),
            );
        }
        if model.is_plain_flow() && model.dimension() == 2 && !model.fast.is_empty() {
            let latest = context.slow(
                ("explosions", slot),
                key,
                problem,
                move |problem, publish| explosions(&problem, axes, publish),
            );
            if let Some(points) = sheet.receive(latest) {
                sheet.draw(
                    "Canard explosion",
                    Pen::new(Ink::Cycle, 2.4),
                    Shape::Line(Vec::clone(&points)),
                );
            }
        }
    }
    present_point(sheet, axes);
    Ok(())
}

/// The explosion along the vertical parameter, at a few values of the horizontal one.
fn explosions(
    problem: &Problem,
    axes: Axes,
    publish: &dyn Fn(Vec<Point>, f32),
) -> Outcome<Vec<Point>> {
    let find = |&index: &usize| {
        let x = axes[0].1.at(index as f64 / (EXPLOSION_POINTS - 1) as f64);
        let found = explosion::find(
            &problem.with(axes[0].0, x).with(axes[1].0, axes[1].1.low),
            axes[1].0,
            axes[1].1,
        );
        found
            .ok()
            .and_then(Result::ok)
            .map_or(GAP, |found| [x, found.value])
    };
    let line = |filling: &Filling<Point>| filling.cells.iter().flatten().copied().collect();
    progressive::fill(
        [EXPLOSION_POINTS, 1],
        1,
        &problem.cancel,
        |cells| cells.iter().map(find).collect(),
        |stage| publish(line(stage), stage.share_done()),
    )
    .map(|filled| line(&filled))
}

fn readings(problems: &[Problem], colouring: Colouring, horizon: f64) -> Vec<Cell> {
    if colouring == Colouring::Exponent {
        let until = if problems.iter().any(|problem| problem.model().is_discrete()) {
            300.0
        } else {
            3.0 * horizon
        };
        let exponents = lyapunov::largest_of_all(problems, until).into_iter();
        return exponents
            .map(|exponent| exponent.map_or(Cell::Regime(Regime::Failed), Cell::Number))
            .collect();
    }
    let effort = Effort {
        doublings: 4,
        ..Effort::quick(horizon)
    };
    let reading = |(verdict, problem): (Outcome<Verdict>, &Problem)| {
        let Ok(verdict) = verdict else {
            return Cell::Number(f64::NAN);
        };
        Cell::Regime(match verdict.fate {
            Fate::Undecided(_) => Regime::Undecided,
            Fate::Failed(_) => Regime::Failed,
            Fate::Cycle { period } if colouring == Colouring::Period => {
                return Cell::Number(period);
            }
            _ if colouring == Colouring::Period => return Cell::Number(f64::NAN),
            Fate::Equilibrium if has_lost_some(problem, &verdict) => Regime::SomeExtinct,
            Fate::Equilibrium => Regime::Equilibrium,
            Fate::Cycle { .. } => Regime::Cycle,
            Fate::Extinct => Regime::AllExtinct,
            Fate::Chaotic { .. } | Fate::QuasiPeriodic | Fate::Irregular => Regime::Irregular,
            Fate::Unbounded => Regime::Unbounded,
        })
    };
    fate::of_all(problems, effort)
        .into_iter()
        .zip(problems)
        .map(reading)
        .collect()
}

/// Whether some variables, but not all, have gone from above zero to nothing.
fn has_lost_some(problem: &Problem, verdict: &Verdict) -> bool {
    let is_lost = |(end, start): (&f64, &f64)| end.abs() < 1e-12 * start;
    (1..verdict.state.len()).contains(
        &verdict
            .state
            .iter()
            .zip(problem.start())
            .filter(|&pair| is_lost(pair))
            .count(),
    )
}

fn paint(filling: &Filling<Cell>, axes: Axes, colouring: Colouring) -> Map {
    let cell = |at: usize| {
        filling
            .nearest(at % SIDE, at / SIDE)
            .copied()
            .unwrap_or(Cell::Number(f64::NAN))
    };
    let cells: Vec<Cell> = (0..SIDE * SIDE).map(cell).collect();
    let (low, high) = range_of(cells.iter().map(|cell| {
        if let Cell::Number(value) = cell {
            *value
        } else {
            f64::NAN
        }
    }));
    let lowest = if colouring == Colouring::Exponent && high > 0.0 {
        low.max(-2.0 * high)
    } else {
        low
    };
    let heat = Scale::new((lowest, high), colouring == Colouring::Period);
    let pixel = |cell: &Cell| match *cell {
        Cell::Regime(Regime::Undecided) => (Ink::Muted, 150),
        Cell::Regime(regime) => (LEGEND[regime as usize].2, 75),
        Cell::Number(value) if value.is_nan() => (Ink::Text, 0),
        Cell::Number(value) => (Ink::Heat((255.0 * heat.share(value)) as u8), 170),
    };
    let noun = if colouring == Colouring::Period {
        "period"
    } else {
        "exponent"
    };
    let level = |level: u8| {
        (
            format!("{noun} {}", typeset(heat.at(f64::from(level) / 255.0), 2)),
            Ink::Heat(level),
        )
    };
    let mut key = if low <= high {
        [0, 85, 170, 255].map(level).to_vec()
    } else {
        Vec::new()
    };
    let present = LEGEND
        .iter()
        .filter(|(regime, ..)| cells.contains(&Cell::Regime(*regime)));
    key.extend(present.map(|(_, name, ink)| ((*name).to_owned(), *ink)));
    let raster = Raster {
        scales: axes.map(|axis| axis.1),
        size: [SIDE; 2],
        pixels: cells.iter().map(pixel).collect(),
    };
    Map {
        raster: Arc::new(raster),
        key,
    }
}
