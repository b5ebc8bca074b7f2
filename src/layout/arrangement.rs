//! Shares a page among figures. The first is the largest, and wide ones are stacked.

use std::sync::Arc;

use super::drawing::Rect;
use crate::figure::{Aspect, Figure};

/// A page with a smaller ratio of width to height has its two or three figures in one column.
const NARROW_FOR_TWO: f32 = 1.15;
const NARROW_FOR_THREE: f32 = 0.9;
/// The share of the page's width that the first of two columns takes.
const FIRST_COLUMN_SHARE: f32 = 0.53;

/// A rectangle for each figure, with `gap` between them.
pub fn arrange(figures: &[Arc<Figure>], page: Rect, gap: f32) -> Vec<Rect> {
    let aspects: Vec<Aspect> = figures.iter().map(|figure| figure.aspect).collect();
    match aspects.len() {
        0 => Vec::new(),
        1 => grid(page, 1, 1, gap),
        2 | 3 => arrange_few(&aspects, page, gap),
        count @ 4..=6 => grid(page, count, 2, gap),
        count => grid(page, count, 3, gap),
    }
}

fn arrange_few(aspects: &[Aspect], page: Rect, gap: f32) -> Vec<Rect> {
    let count = aspects.len();
    let narrow = if count == 2 {
        NARROW_FOR_TWO
    } else {
        NARROW_FOR_THREE
    };
    let are_all_wide = aspects.iter().all(|aspect| aspect.is_wide());
    if are_all_wide || page.width() < narrow * page.height() {
        return grid(page, count, 1, gap);
    }

    let begins_with_stack = aspects[..2] == [Aspect::Stacked; 2];
    if aspects[0].is_wide() && !begins_with_stack {
        let [upper, lower] = split_into_rows(page, gap);
        return [vec![upper], grid(lower, count - 1, count - 1, gap)].concat();
    }

    let [left, right] = split_into_columns(page, gap);
    let on_left = if begins_with_stack { 2 } else { 1 };
    let mut rects = grid(left, on_left, 1, gap);
    rects.extend(grid(right, count - on_left, 1, gap));
    rects
}

fn split_into_rows(page: Rect, gap: f32) -> [Rect; 2] {
    let middle = page.top + 0.5 * page.height();
    let [mut upper, mut lower] = [page; 2];
    upper.bottom = middle - gap / 2.0;
    lower.top = middle + gap / 2.0;
    [upper, lower]
}

fn split_into_columns(page: Rect, gap: f32) -> [Rect; 2] {
    let split = page.left + FIRST_COLUMN_SHARE * page.width();
    let [mut left, mut right] = [page; 2];
    left.right = split - gap / 2.0;
    right.left = split + gap / 2.0;
    [left, right]
}

/// Equal cells, column by column.
fn grid(area: Rect, count: usize, columns: usize, gap: f32) -> Vec<Rect> {
    let rows = count.div_ceil(columns);
    let width = (area.width() + gap) / columns as f32;
    let height = (area.height() + gap) / rows as f32;
    let cell = |index: usize| {
        let left = area.left + (index / rows) as f32 * width;
        let top = area.top + (index % rows) as f32 * height;
        Rect {
            left,
            top,
            right: left + width - gap,
            bottom: top + height - gap,
        }
    };
    (0..count).map(cell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_figure_gets_one_rectangle() {
        let page = Rect::of_size([900.0, 600.0]);
        for aspect in [Aspect::Any, Aspect::Wide, Aspect::Stacked] {
            for count in 0..10 {
                let figure = Arc::new(Figure::new("", aspect));
                let figures = vec![figure; count];
                assert_eq!(arrange(&figures, page, 8.0).len(), count);
            }
        }
    }
}
