//! A good height for a page of which only the width is given.

use super::grid::Grid;
use crate::layout::drawing::Rect;
use crate::layout::margins::Margins;
use crate::layout::panel::Panel;
use crate::layout::style::Style;

const PIXELS_PER_MILLIMETRE: f32 = 96.0 / 25.4;
/// The ratios of height to width by which the views of a narrow and of a wide page are arranged.
const TALL: f32 = 2.0;
const BROAD: f32 = 0.64;
/// A page is no higher than this many times its width, if that can be helped. For a column of
/// 85 mm that is the height of a journal's page.
const TALLEST: f32 = 2.7;
/// The ratio of height to width for a plane of states.
const PLANE: f32 = 0.8;
/// A graph's height is the geometric mean of its width and a length, so that a wide one is flatter.
/// These are the lengths in sizes of text: for a graph by itself, and for one of several.
const LONE_GRAPH: f32 = 10.0;
const GRAPH: f32 = 5.5;

// In sizes of text.
const NARROWEST_FOR_TWO_COLUMNS: f32 = 39.0;
const LOWEST_FRAME: f32 = 7.5;
const HIGHEST_FRAME: f32 = 40.0;

/// The height of a page whose shape gets its views a good arrangement.
pub fn to_arrange_by(width: f32, style: Style) -> f32 {
    let is_narrow = width < NARROWEST_FOR_TWO_COLUMNS * style.text_size;
    width * if is_narrow { TALL } else { BROAD }
}

/// The height for the frames to share, on a page of `width` where `taken` is not theirs.
pub fn of_frames(
    panels: &[Panel],
    cells: &[Rect],
    margins: &[Margins],
    grid: &Grid,
    [width, taken]: [f32; 2],
) -> f32 {
    let mut log_sum = 0.0;
    let mut least = 0.0f32;
    for (index, panel) in panels.iter().enumerate() {
        let size = panel.style.text_size;
        let frame_width = margins[index].within(cells[index]).width();
        let wanted = if panel.figure.aspect.is_wide() {
            let length = if panels.len() == 1 { LONE_GRAPH } else { GRAPH };
            (frame_width * length * size).sqrt()
        } else {
            (PLANE * frame_width).min(HIGHEST_FRAME * size)
        };
        let share = grid.height_share(index);
        log_sum += (wanted / share).ln();
        // A projection has its scales inside its rectangle.
        let lowest = if panel.figure.has_axes {
            LOWEST_FRAME
        } else {
            2.0 * LOWEST_FRAME
        };
        least = least.max(lowest * size / share);
    }
    let compromise = (log_sum / panels.len().max(1) as f32).exp();
    compromise.min(TALLEST * width - taken).max(least)
}

/// Up to a whole number of millimetres.
pub fn rounded(height: f32) -> f32 {
    (height / PIXELS_PER_MILLIMETRE).ceil() * PIXELS_PER_MILLIMETRE
}
