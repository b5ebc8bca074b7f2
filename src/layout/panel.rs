//! One figure in its cell: the room that it needs around its frame, and all that is drawn there.
//!
//! From the top down there are the letter and the title, the legend, the frame, the horizontal
//! axis and the notes.

use super::axes::{Axes, BORDER};
use super::colour_bar::ColourBar;
use super::drawing::{Drawing, Rect};
use super::frame::Frame;
use super::legend::Legend;
use super::margins::Margins;
use super::marks::MarkPainter;
use super::messages::Messages;
use super::painter::{Anchor, Lettering, Painter, TEXT};
use super::plot::Medium;
use super::style::Style;
use super::text::{LINE_HEIGHT, text_width, wrapped};
use super::{annotations, labels, rulers};
use crate::analyze::Scale;
use crate::figure::Figure;
use crate::scene::LegendPlace;

// In sizes of text.
/// Above the frame, for half the label of a tick at its top.
const HEADROOM: f32 = 0.5;
/// In the window, so that the frame does not shift as the labels of ticks change.
const LEAST_LABELS_WIDTH: f32 = 3.0;
const LEAST_RIGHT_MARGIN: f32 = 0.9;
const ABOVE_NOTES: f32 = 0.2;
/// How much wider bold letters are.
const BOLD_WIDENING: f32 = 1.2;

/// A legend for a whole row. Each panel keeps room for it, and one paints it.
#[derive(Clone, Copy)]
pub struct CommonLegend<'a> {
    pub figure: &'a Figure,
    /// The left and the right of the row.
    pub sides: [f32; 2],
    pub is_painted: bool,
}

pub struct Panel<'a> {
    pub figure: &'a Figure,
    pub scales: [Scale; 2],
    pub style: Style,
    pub medium: Medium,
    /// Empty if it has none.
    pub letter: String,
    pub has_grid: bool,
    /// The panel below labels the horizontal axis for both.
    pub shares_abscissa: bool,
    pub common_legend: Option<CommonLegend<'a>>,
}

impl<'a> Panel<'a> {
    pub fn new(figure: &'a Figure, scales: [Scale; 2], style: Style, medium: Medium) -> Self {
        Self {
            figure,
            scales,
            style,
            medium,
            letter: String::new(),
            has_grid: false,
            shares_abscissa: false,
            common_legend: None,
        }
    }

    pub fn is_on_paper(&self) -> bool {
        self.medium == Medium::Print
    }

    pub fn frame(&self, plot: Rect) -> Frame {
        Frame::of(self.figure, self.scales, plot)
    }

    pub fn axes(&self, frame: Frame) -> Option<Axes> {
        let axes = || Axes::of(self.figure, frame, self.style, self.shares_abscissa);
        self.figure.has_axes.then(axes)
    }

    fn letter_width(&self) -> f32 {
        if self.letter.is_empty() {
            return 0.0;
        }
        let size = self.style.text_size;
        BOLD_WIDENING * text_width(&self.letter, size) + 0.6 * size
    }

    /// The window draws the title itself.
    fn title(&self, cell: Rect) -> Vec<String> {
        let title = if self.is_on_paper() {
            self.figure.title.as_str()
        } else {
            ""
        };
        wrapped(
            title,
            self.style.text_size,
            cell.width() - self.letter_width(),
        )
    }

    fn legend_cell(&self, cell: Rect) -> Rect {
        match self.common_legend {
            Some(CommonLegend {
                sides: [left, right],
                ..
            }) => Rect {
                left,
                right,
                ..cell
            },
            None => cell,
        }
    }

    fn legend(&self, cell: Rect) -> Legend {
        if let Some(common) = self.common_legend {
            return Legend::within(
                self.legend_cell(cell),
                0.0,
                common.figure,
                self.style,
                self.medium,
            );
        }
        // Without a title, the letter shares its row with the legend.
        let indent = if self.title(cell).is_empty() {
            self.letter_width()
        } else {
            0.0
        };
        Legend::within(cell, indent, self.figure, self.style, self.medium)
    }

    /// Whether its legend has had to leave the corner or the side that was chosen for it.
    pub fn has_displaced_legend(&self, cell: Rect) -> bool {
        self.legend(cell).place != self.figure.legend
    }

    fn notes(&self, cell: Rect) -> Option<Messages> {
        let notes = Messages::as_notes(self.figure, cell.width(), self.style);
        (self.is_on_paper() && notes.height() > 0.0).then_some(notes)
    }

    fn colour_bar(&self, plot: Rect) -> Option<ColourBar<'a>> {
        let colours = self.figure.colour_scale.as_ref()?;
        Some(ColourBar::beside(plot, colours, self.style))
    }

    /// What the letter, the title, the legend and the notes take of the cell.
    pub fn outer_margins(&self, cell: Rect) -> Margins {
        let row = LINE_HEIGHT * self.style.text_size;
        let legend = self.legend(cell);
        let letter = if self.letter.is_empty() { 0.0 } else { row };
        let mut heading = row * self.title(cell).len() as f32;
        if self.common_legend.is_some() {
            heading = heading.max(letter);
        }
        let above = heading + legend.depth(LegendPlace::Above);
        let gap = ABOVE_NOTES * self.style.text_size;
        let notes = self.notes(cell).map_or(0.0, |notes| gap + notes.height());
        Margins {
            left: 0.0,
            top: above.max(letter),
            right: legend.depth(LegendPlace::Right),
            bottom: legend.depth(LegendPlace::Below) + notes,
        }
    }

    /// What the axes and the colour bar take around a plot.
    pub fn inner_margins(&self, plot: Rect) -> Margins {
        let size = self.style.text_size;
        let mut margins = Margins {
            top: HEADROOM * size,
            ..Margins::default()
        };
        if let Some(axes) = self.axes(self.frame(plot)) {
            let steadiness = if self.is_on_paper() { 0.0 } else { size };
            margins.left = axes.left(LEAST_LABELS_WIDTH * steadiness);
            margins.right = axes.overhang()[1].max(LEAST_RIGHT_MARGIN * steadiness);
            margins.bottom = axes.bottom();
        }
        if let Some(bar) = self.colour_bar(plot) {
            margins.right = margins.right.max(bar.width());
        }
        margins
    }

    pub fn paint(&self, frame: Frame, cell: Rect) -> Drawing {
        let Self { figure, style, .. } = *self;
        let plot = frame.plot;
        let mut inside = Painter::new(style);
        let mut outside = Painter::new(style);
        self.paint_heading(&mut outside, cell);

        let mut unplaced = Vec::new();
        let body = if let Some(axes) = self.axes(frame) {
            self.paint_axes(axes, &mut inside, &mut outside, plot, cell);
            self.inner_margins(plot).around(plot)
        } else {
            let body = self.outer_margins(cell).within(cell);
            unplaced = rulers::paint(&mut outside, figure, frame, body);
            body
        };
        if let Some(bar) = self.colour_bar(plot) {
            bar.paint(&mut outside);
        }

        let mut legend = self.legend(cell);
        // The window holds a frame still during a drag, while the legend may grow.
        if !self.is_on_paper() && legend.depth(LegendPlace::Above) > body.top - cell.top + 1.0 {
            legend = Legend::of_names(legend.place, cell.width(), figure, style);
        }
        let inset = legend.inset(plot);
        let mut taken = annotations::rects(figure, frame, style);
        taken.extend(inset);
        if let Some(notes) = self.notes(cell) {
            let top =
                body.bottom + legend.depth(LegendPlace::Below) + ABOVE_NOTES * style.text_size;
            notes.paint_as_notes(&mut outside, cell.left, top);
        } else {
            let messages = Messages::over(plot, figure, style);
            taken.extend(messages.paint_over(&mut outside, plot, inset));
        }
        let entries = if self.common_legend.is_none_or(|common| common.is_painted) {
            legend.paint(&mut outside, plot, body, self.legend_cell(cell))
        } else {
            Vec::new()
        };

        let mut marks = MarkPainter {
            painter: &mut inside,
            frame,
        };
        marks.shapes(figure);
        marks.off_screen_signs(figure);
        unplaced.extend(labels::paint(&mut inside, figure, frame, taken));
        annotations::paint(&mut inside, figure, frame);

        Drawing {
            plot,
            inside: inside.primitives,
            outside: outside.primitives,
            legend: entries,
            unplaced,
        }
    }

    fn paint_heading(&self, outside: &mut Painter, cell: Rect) {
        let size = self.style.text_size;
        if !self.letter.is_empty() {
            let at = [cell.left, cell.top + LINE_HEIGHT * size / 2.0];
            outside.lettering(
                at,
                Anchor::Start,
                size,
                TEXT,
                self.letter.clone(),
                Lettering::Bold,
            );
        }
        let corner = [cell.left + self.letter_width(), cell.top];
        outside.paragraph(corner, Anchor::Start, size, TEXT, self.title(cell));
    }

    /// In the window, the plot's host draws the grid and the ticks.
    fn paint_axes(
        &self,
        axes: Axes,
        inside: &mut Painter,
        outside: &mut Painter,
        plot: Rect,
        cell: Rect,
    ) {
        if self.has_grid {
            axes.paint_grid(inside);
        }
        if self.is_on_paper() {
            axes.paint_ticks(outside);
            outside.outline(plot, BORDER);
        } else {
            let mut border = plot.corners();
            border.push(border[0]);
            outside.hairline(border, self.style.border());
        }
        axes.paint_names(outside, cell);
    }
}
