//! Two small plots of a hovered solution: its roots in the complex plane, and one turn of a cycle.

use egui::{Align2, FontId, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, vec2};

use crate::analyze::Scale;
use crate::analyze::cycle::Cycle;
use crate::app::widgets::theme;
use crate::figure::{Ink, Motion};
use crate::format::typeset;
use crate::language::{Model, Time};
use crate::solve::Complex;

const SIDE: f32 = 116.0;
/// The plane of multipliers reaches this far along each axis. It holds still, so that they are seen
/// to move along a branch.
const MULTIPLIER_REACH: f64 = 1.6;
/// The plane of eigenvalues is fitted to this many, with this much room. With lags there is no end
/// to them.
const ROOTS_IN_SIGHT: usize = 6;
const HEADROOM: f64 = 1.25;
const DOT_RADIUS: f32 = 3.4;
const ARROW_LENGTH: f32 = 9.0;
const SHADE_OPACITY: f32 = 0.14;

pub fn show(ui: &mut Ui, model: &Model, motion: &Motion, variable: usize) {
    ui.horizontal(|ui| match motion {
        Motion::Rest { roots, .. } if roots.is_empty() => {}
        Motion::Rest { roots, .. } => match model.time() {
            Time::Continuous => eigenvalues(ui, roots),
            Time::Discrete => multipliers(ui, ui.available_width(), roots),
        },
        Motion::Cycle(cycle) => {
            let values: Vec<Complex> = cycle.multipliers.iter().map(|it| it.value).collect();
            multipliers(ui, SIDE, &values);
            turn(ui, model, cycle, variable);
        }
    });
}

fn frame(ui: &mut Ui, width: f32) -> Rect {
    let (rect, _) = ui.allocate_exact_size(vec2(width, SIDE), Sense::hover());
    let visuals = ui.visuals();
    let border = visuals.widgets.noninteractive.bg_stroke;
    let fill = visuals.extreme_bg_color;
    ui.painter()
        .rect(rect, 3.0, fill, border, StrokeKind::Inside);
    rect
}

fn caption(ui: &Ui, at: Pos2, anchor: Align2, text: &str) {
    let colour = theme::ink(ui, Ink::Muted);
    ui.painter()
        .text(at, anchor, text, FontId::proportional(10.0), colour);
}

fn multipliers(ui: &mut Ui, width: f32, values: &[Complex]) {
    let rect = frame(ui, width);
    let radius = 0.5 * SIDE / MULTIPLIER_REACH as f32;
    let green = theme::ink(ui, Ink::Series(2));
    let shade = green.gamma_multiply(SHADE_OPACITY);
    ui.painter()
        .circle(rect.center(), radius, shade, (1.2, green));
    let at_one = rect.center() + vec2(radius + 3.0, 3.0);
    caption(ui, at_one, Align2::LEFT_TOP, "1");
    let reach = [MULTIPLIER_REACH * f64::from(width / SIDE), MULTIPLIER_REACH];
    roots(ui, rect, reach, values, |z| z.norm_sqr() < 1.0);
}

fn eigenvalues(ui: &mut Ui, values: &[Complex]) {
    let rect = frame(ui, ui.available_width());
    let shade = theme::ink(ui, Ink::Series(2)).gamma_multiply(SHADE_OPACITY);
    let stable_half = rect.with_max_x(rect.center().x);
    ui.painter().rect_filled(stable_half, 0.0, shade);

    let leading = values.iter().take(ROOTS_IN_SIGHT);
    let farthest = leading.fold(0.0, |most: f64, z| most.max(z.re.abs()).max(z.im.abs()));
    let reach = (HEADROOM * farthest).max(f64::MIN_POSITIVE);
    let at_end = rect.right_center() + vec2(-3.0, 5.0);
    caption(
        ui,
        at_end,
        Align2::RIGHT_TOP,
        &format!("Re = {}", typeset(reach, 2)),
    );
    roots(ui, rect, [reach; 2], values, |z| z.re < 0.0);
}

/// Filled where they decay. An arrowhead points to one that lies beyond the frame.
fn roots(
    ui: &Ui,
    rect: Rect,
    reach: [f64; 2],
    values: &[Complex],
    decays: impl Fn(Complex) -> bool,
) {
    let painter = ui.painter();
    let axis = Stroke::new(1.0, theme::ink(ui, Ink::Muted).gamma_multiply(0.5));
    painter.hline(rect.x_range(), rect.center().y, axis);
    painter.vline(rect.center().x, rect.y_range(), axis);

    let ink = theme::ink(ui, Ink::Accent);
    for &value in values.iter().rev() {
        let shares = [value.re / reach[0], value.im / reach[1]];
        let size = shares[0].abs().max(shares[1].abs());
        let [across, up] = shares.map(|share| (share / size.max(1.0)) as f32);
        let offset = 0.5 * rect.size() * vec2(across, -up);
        let at = rect.center() + offset;
        let fill = if decays(value) {
            ink
        } else {
            ui.visuals().extreme_bg_color
        };
        if size <= 1.0 {
            painter.circle(at, DOT_RADIUS, fill, (1.4, ink));
        } else if at.is_finite() {
            let corners = arrowhead(at, offset.normalized());
            painter.add(Shape::convex_polygon(corners, fill, (1.4, ink)));
        }
    }
}

fn arrowhead(tip: Pos2, direction: Vec2) -> Vec<Pos2> {
    let base = tip - ARROW_LENGTH * direction;
    let across = 0.45 * ARROW_LENGTH * direction.rot90();
    vec![tip, base - across, base + across]
}

/// One variable over one period, from its lowest value to its highest.
fn turn(ui: &mut Ui, model: &Model, cycle: &Cycle, variable: usize) {
    let rect = frame(ui, ui.available_width());
    let name = format!("{} over one period", model.variable_name(variable));
    let top = rect.center_top() + vec2(0.0, 3.0);
    caption(ui, top, Align2::CENTER_TOP, &name);

    let plot = rect.shrink(8.0).with_min_y(rect.top() + 22.0);
    let heights = Scale::linear(cycle.ranges[variable]);
    let place = |(time, state): (&f64, &[f64])| {
        let share = heights.share(state[variable]);
        let up = if share.is_finite() { share } else { 0.5 };
        plot.lerp_inside([(time / cycle.period) as f32, 1.0 - up as f32])
    };
    let points: Vec<Pos2> = cycle.times.iter().zip(cycle.states()).map(place).collect();

    let painter = ui.painter();
    let ink = theme::ink(ui, Ink::Series(variable));
    let stroke = match cycle.time {
        Time::Continuous => Stroke::new(1.5, ink),
        Time::Discrete => Stroke::new(1.0, ink.gamma_multiply(0.4)),
    };
    // Apart, since egui's joins would draw spikes at sharp turns.
    for pair in points.windows(2) {
        painter.line_segment([pair[0], pair[1]], stroke);
    }
    if cycle.time == Time::Discrete {
        for point in points {
            painter.circle_filled(point, 2.2, ink);
        }
    }
}
