//! What lies under the pointer in a plot.

use egui::Pos2;

use crate::analyze::Point;
use crate::figure::{Caption, Figure, Handle, Spot};
use crate::layout::Frame;

/// How near the pointer must come to something, in points.
pub const REACH: f32 = 9.0;
/// It is less for a curve, so that the pointer can pass between many.
const REACH_OF_CURVE: f32 = 6.0;
/// A longer orbit is searched at every few of its times.
const MOST_TIMES_TRIED: usize = 2500;

/// In points on the screen.
pub fn distance(frame: Frame, point: Point, pointer: Pos2) -> f32 {
    Pos2::from(frame.pixel(point)).distance(pointer)
}

/// The nearest of the items within reach, or the first of several that are as near.
pub fn nearest<T>(items: impl Iterator<Item = (f32, T)>) -> Option<T> {
    let within_reach = items.filter(|(distance, _)| *distance <= REACH);
    let (_, item) = within_reach.min_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(item)
}

/// Of several in one place, the one on top.
pub fn spot_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<&Spot> {
    let spots = figure.spots.iter().rev();
    nearest(spots.map(|spot| (distance(frame, spot.point, pointer), spot)))
}

pub fn handle_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<Handle> {
    let handles = figure.handles.iter();
    nearest(handles.map(|handle| (distance_to_handle(frame, handle, pointer), *handle)))
}

pub fn caption_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<&Caption> {
    nearest(figure.captions.iter().filter_map(|caption| {
        let (distance, _) = step_at(frame, &caption.line, pointer)?;
        Some((distance, caption))
    }))
}

/// The distance to a line's nearest step within reach, and the index of that step's first point.
pub fn step_at(frame: Frame, line: &[Point], pointer: Pos2) -> Option<(f32, usize)> {
    let pixels: Vec<Pos2> = line.iter().map(|&at| frame.pixel(at).into()).collect();
    let distances = pixels.windows(2).map(|ends| {
        let step = ends[1] - ends[0];
        let share = (pointer - ends[0]).dot(step) / step.length_sq().max(f32::MIN_POSITIVE);
        pointer.distance(ends[0] + share.clamp(0.0, 1.0) * step)
    });
    distances
        .zip(0..)
        .filter(|(distance, _)| *distance <= REACH_OF_CURVE)
        .min_by(|a, b| a.0.total_cmp(&b.0))
}

/// A handle with only one coordinate is a line.
fn distance_to_handle(frame: Frame, handle: &Handle, pointer: Pos2) -> f32 {
    let at = frame.pixel(handle.position.map(|value| value.unwrap_or(f64::NAN)));
    (0..2)
        .filter(|&axis| handle.position[axis].is_some())
        .map(|axis| (at[axis] - pointer[axis]).powi(2))
        .sum::<f32>()
        .sqrt()
}

/// The time at which an orbit passes under the pointer.
pub fn time_at(figure: &Figure, frame: Frame, pointer: Pos2) -> Option<f64> {
    if figure.shows_time {
        let [time, _] = frame.point(pointer.into());
        return Some(if figure.is_whole[0] {
            time.round()
        } else {
            time
        });
    }

    let track = figure.tracks.last()?;
    let stride = 1 + track.orbit.len() / MOST_TIMES_TRIED;
    let times = track.orbit.times.iter().step_by(stride);
    nearest(times.filter_map(|&time| {
        let point = (track.place)(time)?;
        // Rounded, so that of the turns of a cycle the first is taken.
        Some((distance(frame, point, pointer).round(), time))
    }))
}
