//! The cells of a page, such that the frames have the arrangement's proportions.
//!
//! The edges of the arrangement's cells make a grid. Each line of it takes what the margins on its
//! two sides need, and the frames share the rest. So two stacked plots are equally high, though
//! only one has a legend or an axis's name.

use crate::layout::drawing::Rect;
use crate::layout::margins::Margins;

/// Edges that are closer than this share of the page were meant to be in line.
const SNAP: f32 = 0.02;

/// Along the horizontal and the vertical axis.
pub struct Grid([Lines; 2]);

struct Lines {
    /// As shares of the page, from 0 to 1.
    places: Vec<f32>,
    /// The lines at which each cell begins and ends.
    spans: Vec<[usize; 2]>,
}

impl Grid {
    /// The cells fill the page without gaps, and come in reading order.
    pub fn of(cells: &[Rect], page: Rect) -> Self {
        let across = cells
            .iter()
            .map(|cell| [cell.left, cell.right].map(|x| x / page.width()));
        let down = cells
            .iter()
            .map(|cell| [cell.top, cell.bottom].map(|y| y / page.height()));
        Self([
            Lines::through(across.collect()),
            Lines::through(down.collect()),
        ])
    }

    /// The cell that is right below this one, and as wide.
    pub fn below(&self, cell: usize) -> Option<usize> {
        self.next_along(1, cell)
    }

    /// The cell that is next to this one on its right, and as high.
    pub fn beside(&self, cell: usize) -> Option<usize> {
        self.next_along(0, cell)
    }

    fn next_along(&self, axis: usize, cell: usize) -> Option<usize> {
        let [along, across] = [axis, 1 - axis].map(|axis| &self.0[axis].spans);
        (cell + 1..along.len())
            .find(|&other| across[other] == across[cell] && along[other][0] == along[cell][1])
    }

    /// The cells that end at the same height as this one, which is among them.
    pub fn ending_with(&self, cell: usize) -> impl Iterator<Item = usize> {
        let spans = &self.0[1].spans;
        (0..spans.len()).filter(move |&other| spans[other][1] == spans[cell][1])
    }

    /// The share of the page's height that a cell has.
    pub fn height_share(&self, cell: usize) -> f32 {
        let Lines { places, spans } = &self.0[1];
        (places[spans[cell][1]] - places[spans[cell][0]]).max(SNAP)
    }

    /// What the margins and gaps take along an axis.
    pub fn taken(&self, axis: usize, margins: &[Margins], gap: f32) -> f32 {
        self.0[axis]
            .gutters(axis, margins, gap)
            .iter()
            .flatten()
            .sum()
    }

    pub fn cells(&self, area: Rect, margins: &[Margins], gaps: [f32; 2]) -> Vec<Rect> {
        let across = self.0[0].stretches(0, [area.left, area.right], margins, gaps[0]);
        let down = self.0[1].stretches(1, [area.top, area.bottom], margins, gaps[1]);
        let cell = |([left, right], [top, bottom]): ([f32; 2], [f32; 2])| Rect {
            left,
            top,
            right,
            bottom,
        };
        across.into_iter().zip(down).map(cell).collect()
    }
}

impl Lines {
    fn through(stretches: Vec<[f32; 2]>) -> Self {
        let mut places: Vec<f32> = stretches.iter().flatten().copied().collect();
        places.sort_by(f32::total_cmp);
        places.dedup_by(|later, earlier| *later - *earlier < SNAP);
        let line = |edge: f32| places.iter().rposition(|&place| place <= edge).unwrap_or(0);
        let spans = stretches.iter().map(|stretch| stretch.map(line)).collect();
        if let Some(last) = places.last_mut() {
            *last = 1.0;
        }
        Self { places, spans }
    }

    fn half_gap(&self, line: usize, gap: f32) -> f32 {
        let is_outer = line == 0 || line + 1 == self.places.len();
        if is_outer { 0.0 } else { gap / 2.0 }
    }

    /// The room before and after each line.
    fn gutters(&self, axis: usize, margins: &[Margins], gap: f32) -> Vec<[f32; 2]> {
        let mut gutters = vec![[0.0f32; 2]; self.places.len()];
        for (&[from, to], own) in self.spans.iter().zip(margins) {
            let [leading, trailing] = [[own.left, own.right], [own.top, own.bottom]][axis];
            gutters[from][1] = gutters[from][1].max(leading + self.half_gap(from, gap));
            gutters[to][0] = gutters[to][0].max(trailing + self.half_gap(to, gap));
        }
        gutters
    }

    /// Where each cell begins and ends.
    fn stretches(
        &self,
        axis: usize,
        [start, end]: [f32; 2],
        margins: &[Margins],
        gap: f32,
    ) -> Vec<[f32; 2]> {
        let gutters = self.gutters(axis, margins, gap);
        let needed: f32 = gutters.iter().flatten().sum();
        let length = (end - start).max(0.0);
        // On a page that is too small even for the margins, these shrink.
        let squeeze = (length / needed).min(1.0);
        let free = (length - needed).max(0.0);

        let mut taken = start;
        let mut lines = Vec::new();
        for (place, [before, after]) in self.places.iter().zip(gutters) {
            lines.push(taken + squeeze * before + place * free);
            taken += squeeze * (before + after);
        }
        let stretch = |&[from, to]: &[usize; 2]| {
            [
                lines[from] + self.half_gap(from, gap),
                lines[to] - self.half_gap(to, gap),
            ]
        };
        self.spans.iter().map(stretch).collect()
    }
}
