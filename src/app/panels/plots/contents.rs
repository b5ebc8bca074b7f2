//! A figure's marks as an item of egui_plot. They are laid out by the painter that exports use, as
//! egui_plot's own lines and images are too slow for long orbits and fine rasters.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Color32, Shape, Ui};
use egui_plot::{PlotBounds, PlotGeometry, PlotItem, PlotItemBase, PlotTransform};

use super::coordinates::Coordinates;
use crate::app::widgets::paint::{self, Textures, from_egui};
use crate::app::widgets::small_shapes::SmallShapes;
use crate::figure::Figure;
use crate::layout::{self, Drawing, Frame, Rect, Style};

/// The last layout of one view, and its rasters.
#[derive(Default)]
pub struct Cache {
    key: Option<(Arc<Figure>, Frame, Rect, Style)>,
    pub drawing: Drawing,
    textures: Textures,
}

impl Cache {
    /// Paints what is not clipped to the frame, such as the legend.
    pub fn paint_outside(&mut self, ui: &Ui, style: Style) {
        paint::paint(ui, &self.drawing.outside, style, &mut self.textures);
        self.textures.drop_unused();
    }

    fn update(&mut self, figure: &Arc<Figure>, frame: Frame, body: Rect, style: Style) {
        if let Some((last_figure, last_frame, last_body, last_style)) = &self.key
            && Arc::ptr_eq(last_figure, figure)
            && (last_frame.plot, last_frame.scales) == (frame.plot, frame.scales)
            && (*last_body, *last_style) == (body, style)
        {
            return;
        }
        self.drawing = layout::lay_out_in(figure, frame, body, style);
        self.key = Some((figure.clone(), frame, body, style));
    }
}

pub struct Contents<'a> {
    pub base: PlotItemBase,
    pub figure: &'a Arc<Figure>,
    pub coordinates: [Coordinates; 2],
    pub body: Rect,
    pub style: Style,
    pub cache: &'a RefCell<Cache>,
}

/// What egui_plot shows, given the coordinates that it began the frame with.
pub fn frame_of(
    figure: &Figure,
    coordinates: [Coordinates; 2],
    transform: &PlotTransform,
) -> Frame {
    let (min, max) = (transform.bounds().min(), transform.bounds().max());
    let scales = [0, 1].map(|axis| coordinates[axis].scale_between([min[axis], max[axis]]));
    let plot = from_egui(*transform.frame());
    if scales == coordinates.map(|coordinates| coordinates.scale) {
        // Equal units are not worked out again, as their rounding would pass for a gesture.
        Frame { plot, scales }
    } else {
        Frame::of(figure, scales, plot)
    }
}

impl PlotItem for Contents<'_> {
    fn shapes(&self, ui: &Ui, transform: &PlotTransform, shapes: &mut Vec<Shape>) {
        let frame = frame_of(self.figure, self.coordinates, transform);
        let cache = &mut *self.cache.borrow_mut();
        cache.update(self.figure, frame, self.body, self.style);
        let mut small = SmallShapes::new(ui.pixels_per_point());
        for primitive in &cache.drawing.inside {
            if !small.add(primitive) {
                small.flush(shapes);
                paint::add_shapes(ui, primitive, self.style, &mut cache.textures, shapes);
            }
        }
        small.flush(shapes);
    }

    fn initialize(&mut self, _: RangeInclusive<f64>) {}

    fn color(&self) -> Color32 {
        Color32::TRANSPARENT
    }

    /// The read-out knows the orbits, so egui_plot is given no points to search.
    fn geometry(&self) -> PlotGeometry<'_> {
        PlotGeometry::None
    }

    fn bounds(&self) -> PlotBounds {
        let [x, y] = self.coordinates.map(|coordinates| coordinates.bounds);
        PlotBounds::from_min_max([x[0], y[0]], [x[1], y[1]])
    }

    fn base(&self) -> &PlotItemBase {
        &self.base
    }

    fn base_mut(&mut self) -> &mut PlotItemBase {
        &mut self.base
    }
}
