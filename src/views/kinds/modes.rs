//! The phase plane of the amplitudes of two modes, near a point of a neutral curve.

use crate::analyze::continuation::double_hopf::{Amplitudes, DoubleHopfPoint};
use crate::analyze::plane::Plane;
use crate::analyze::{self, Point, Scale, extent};
use crate::compute::{self, Context, Float, Request, Shared};
use crate::figure::{Ink, Label, Meaning, Pen, Shape, Symbol};
use crate::format::{capitalized, typeset};
use crate::language::Model;
use crate::scene::{Plot, Scene};
use crate::solve::{Cancel, Orbit, Problem};
use crate::views::error::{Drawn, ViewError};
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::neutral_curves::{self, NeutralCurves};
use crate::views::parts::{equilibria, geometry, orbits};
use crate::views::settings;
use crate::views::sheet::{MARGIN, Sheet};

/// The normal form of any two non-resonant Hopf modes. Its coefficients are computed from the
/// scene's model.
const NORMAL_FORM: &str = "param g1 = 0, g2 = 0, c11 = 0, c12 = 0, c21 = 0, c22 = 0
init eta1 = 1 in 0..1e3, eta2 = 1 in 0..1e3
eta1' = eta1*(g1 + c11*eta1^2 + c12*eta2^2)
eta2' = eta2*(g2 + c21*eta1^2 + c22*eta2^2)";
/// Enough for a curve on a screen.
const TOLERANCE: f64 = 1e-7;
/// Orbits run for this many e-folding times of the faster growth, which counts as at least this.
const FOLDING_TIMES: f64 = 60.0;
const LEAST_GROWTH: f64 = 1e-3;
/// An axis reaches this far beyond the amplitude that its mode has alone.
const HEADROOM: f64 = 1.25;
/// Equilibria are sought up to this many lengths of the axes.
const SEARCH_REACH: f64 = 4.0;
/// As shares of the axes.
const STARTS: [[f64; 2]; 5] = [
    [0.08, 0.08],
    [0.3, 0.95],
    [0.55, 0.1],
    [0.75, 0.95],
    [0.35, 0.55],
];

impl ViewKind for settings::Modes {
    fn name(&self) -> &'static str {
        "Two modes"
    }

    /// Its slope must be written in a scene's file.
    fn offers(_menu: &Menu) -> Vec<Plot> {
        Vec::new()
    }

    fn suits(&self, model: &Model) -> bool {
        neutral_curves::suit(model, [&self.control, &self.x, &self.y])
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let context = sheet.context;
        let problem = sheet.problem();
        let quantities = [problem.find(&self.x)?, problem.find(&self.y)?];
        let axes = quantities.map(|quantity| (quantity, sheet.slider_scale(quantity)));
        sheet.figure.labels = [
            Label::new("η₁", "amplitude of the slower mode"),
            Label::new("η₂", "amplitude of the faster mode"),
        ];
        sheet.figure.name_columns(["eta1".into(), "eta2".into()]);
        let Some(curves) = neutral_curves::receive(sheet, &self.control, axes)? else {
            return Ok(());
        };

        let value = problem.values()[quantities[0]];
        let found = context.quick(FindAmplitudes {
            curves,
            value: Float(value),
        });
        let Some((point, amplitudes)) = &*found else {
            let is_searching = sheet.figure.progress.is_some();
            if is_searching {
                return Ok(());
            }
            let param = self.x.clone();
            return Err(ViewError::NoNeutralCurve { param, value });
        };

        let form = NormalForm::new(context, amplitudes, context.constant(&self.slope)?)?;
        form.draw_geometry(sheet);
        form.draw_orbits(sheet);
        form.draw_equilibria(sheet)?;
        sheet.figure.title = self.title(point);
        sheet.figure.is_title_generic = false;
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        neutral_curves::edit(form, [&mut self.control, &mut self.x, &mut self.y]);
    }
}

impl settings::Modes {
    fn title(&self, point: &DoubleHopfPoint) -> String {
        let [low, high] = point.frequencies.map(|value| typeset(value, 6));
        format!(
            "Two modes near {} = {}, {} = {}, with frequencies {low} and {high}",
            self.y,
            typeset(point.place[1], 6),
            self.control,
            typeset(point.control, 6)
        )
    }
}

/// The amplitude equations as a problem of their own.
struct NormalForm {
    problem: Problem,
    /// The length of each axis.
    reach: [f64; 2],
    horizon: f64,
}

impl NormalForm {
    fn new(context: &Context, amplitudes: &Amplitudes, slope: f64) -> Result<Self, ViewError> {
        let Amplitudes { growth, coupling } = amplitudes;
        let growth = growth.map(|[by_control, by_second]| by_control + slope * by_second);

        let system = compute::compile(context, NORMAL_FORM).map_err(ViewError::OwnModel)?;
        let mut problem = Problem::new(&system)
            .with_tolerance(TOLERANCE)
            .with_cancel(&context.problem.cancel);
        for (param, &value) in growth.iter().chain(coupling.as_flattened()).enumerate() {
            problem.set(param, value);
        }

        let amplitude_alone = |mode: usize| (growth[mode] / coupling[mode][mode]).abs().sqrt();
        let fastest = growth[0].abs().max(growth[1].abs());
        Ok(Self {
            problem,
            reach: [0, 1].map(|mode| extent::round_up(HEADROOM * amplitude_alone(mode))),
            horizon: FOLDING_TIMES / fastest.max(LEAST_GROWTH),
        })
    }

    fn draw_geometry(&self, sheet: &mut Sheet) {
        let view = [0, 1].map(|axis| {
            let natural = Scale::linear((0.0, self.reach[axis])).part(-MARGIN, 1.0);
            sheet.axis(axis, natural)
        });
        let scene = Scene {
            horizon: Some(self.horizon),
            ..Scene::default()
        };
        let context = sheet.context.for_other(&scene, self.problem.clone());
        geometry::draw(sheet, &context, Plane { axes: [0, 1], view });
    }

    fn draw_orbits(&self, sheet: &mut Sheet) {
        for shares in STARTS {
            let start = [0, 1].map(|axis| shares[axis] * self.reach[axis]);
            let orbit = Orbit::new(&self.problem.with_start(&start), 0.0, self.horizon);
            let mut points = orbits::in_plane(&orbit, [0, 1]);
            // Where the cubic terms do not hold an amplitude back, it runs away for good.
            let is_gone =
                |point: &Point| (0..2).any(|axis| point[axis] > self.far_end(sheet, axis));
            match points.iter().position(is_gone) {
                Some(gone) => points.truncate(gone + 1),
                None => orbits::report_failure(sheet, &orbit, None),
            }
            let path = Shape::Path(points);
            sheet.draw("Orbits", Pen::new(Ink::Text, 1.0), path);
        }
    }

    /// Out of sight, and beyond where equilibria are sought.
    fn far_end(&self, sheet: &Sheet, axis: usize) -> f64 {
        (SEARCH_REACH * self.reach[axis]).max(sheet.figure.scales[axis].high)
    }

    fn draw_equilibria(&self, sheet: &mut Sheet) -> Drawn {
        let ranges = self.reach.map(|reach| (0.0, SEARCH_REACH * reach));
        let pen = Pen::new(Ink::Cycle, 5.2);
        for point in analyze::equilibria::find(&self.problem, &ranges)?.points {
            let place = [point.state[0], point.state[1]];
            let meaning = match place.map(|amplitude| amplitude > 0.0) {
                [false, false] => "the equilibrium",
                [true, false] | [false, true] => "a cycle",
                [true, true] => "an oscillation with two frequencies",
            };
            let kind = capitalized(point.kind.name());
            let text = format!("{kind}: {meaning} of the model");
            let symbol = equilibria::symbol(&point);
            let pen = if symbol == Symbol::Crossed {
                pen.means(Meaning::Saddle)
            } else {
                pen.stable(point.is_stable)
            };
            sheet.spot("Equilibria", pen, symbol, place, text);
        }
        Ok(())
    }
}

/// On the first curve that reaches this value of the plane's first parameter.
#[derive(Hash)]
struct FindAmplitudes {
    curves: Shared<NeutralCurves>,
    value: Float,
}

impl Request for FindAmplitudes {
    type Output = Option<(DoubleHopfPoint, Amplitudes)>;

    fn compute(&self, cancel: &Cancel) -> Self::Output {
        let study = self.curves.study(cancel);
        let mut curves = self.curves.curves.iter();
        curves.find_map(|curve| study.amplitudes(curve, self.value.0).ok())
    }
}
