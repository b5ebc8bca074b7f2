//! Hosts one figure in egui_plot, which draws the grid and the scales, and moves the bounds.
//!
//! The scene is the source of truth: its ranges go in as the bounds in each frame, and what the
//! gestures have made of them comes out.

use std::cell::{OnceCell, RefCell};
use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{FontId, Id, Rect, Response, Sense, Ui, UiBuilder};
use egui_plot::{AxisHints, GridInput, GridMark, Plot, PlotItem, PlotItemBase, PlotMemory};

use super::contents::{Cache, Contents, frame_of};
use super::coordinates::Coordinates;
use super::navigation::Navigation;
use crate::app::widgets::paint::{colour, from_egui, to_egui};
use crate::figure::{Figure, Ink};
use crate::layout::{self, Frame, Style};

/// egui_plot fades lines and labels whose spacing, in points, lies in such a range.
const NO_FADING: RangeInclusive<f32> = 0.0..=1.0;

pub struct Canvas<'a> {
    pub figure: &'a Arc<Figure>,
    pub frame: Frame,
    /// The frame with the axes to its left and below it.
    pub area: Rect,
    /// The room for that, the legend and the names of the axes.
    pub body: Rect,
    pub style: Style,
    pub cache: &'a RefCell<Cache>,
}

pub struct Shown {
    /// Of the inside of the frame.
    pub response: Response,
    /// After this frame's gestures.
    pub frame: Frame,
    /// By the wheel, a pinch or a key, which have no end as a drag has.
    pub is_zooming: bool,
}

impl Canvas<'_> {
    /// Without `navigation` it takes no gestures.
    pub fn show(&self, ui: &mut Ui, navigation: Option<Navigation>) -> Shown {
        let id = ui.scope_id().with("plot");
        self.forget_other_frame(ui, id);

        let coordinates = self.frame.scales.map(Coordinates::of);
        let [across, up] = [0, 1].map(|axis| Ticks {
            canvas: self,
            axis,
            marks: OnceCell::new(),
        });
        let inner = to_egui(self.frame.plot);
        let mut plot = still_plot(id)
            .width(self.area.width())
            .height(self.area.height())
            .show_axes(self.figure.has_axes)
            .show_grid(self.figure.has_axes)
            .grid_color(colour(self.style.grid()))
            .x_grid_spacer(|input| across.grid(&input))
            .y_grid_spacer(|input| up.grid(&input))
            .custom_x_axes(vec![across.hints(self.area.bottom() - inner.bottom())])
            .custom_y_axes(vec![up.hints(inner.left() - self.area.left())]);
        if let Some(navigation) = navigation {
            plot = navigation.configure(ui.ctx(), plot);
        }

        let contents = Contents {
            base: PlotItemBase::new(String::new()),
            figure: self.figure,
            coordinates,
            body: from_egui(self.body),
            style: self.style,
            cache: self.cache,
        };
        let mut child = ui.new_child(UiBuilder::new().id_salt("canvas").max_rect(self.area));
        let shown = plot.show(&mut child, move |plot| {
            plot.set_plot_bounds(contents.bounds());
            plot.add(contents);
            navigation.is_some_and(|navigation| navigation.steer(plot))
        });
        self.cache.borrow_mut().paint_outside(ui, self.style);

        Shown {
            response: shown.response,
            frame: frame_of(self.figure, coordinates, &shown.transform),
            is_zooming: shown.inner,
        }
    }

    /// egui_plot keeps room for the last frame's labels, which may have been far wider.
    fn forget_other_frame(&self, ui: &Ui, id: Id) {
        let last = PlotMemory::load(ui.ctx(), id).map(|memory| *memory.transform().frame());
        if last.is_some_and(|last| last != to_egui(self.frame.plot)) {
            ui.data_mut(|data| data.remove::<PlotMemory>(id));
        }
    }
}

/// With no gesture, and no decoration of egui_plot's own.
fn still_plot<'a>(id: Id) -> Plot<'a> {
    Plot::new(id)
        .id(id)
        .sense(Sense::hover())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_axis_zoom_drag(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false)
        .show_background(false)
        .show_x(false)
        .show_y(false)
        .grid_spacing(NO_FADING)
}

/// The ticks that a page would have along one axis, as egui_plot's grid spacer and formatter.
struct Ticks<'a> {
    canvas: &'a Canvas<'a>,
    axis: usize,
    /// The coordinate and the label of each, once the gestures have settled the bounds.
    marks: OnceCell<Vec<(f64, String)>>,
}

impl Ticks<'_> {
    fn grid(&self, input: &GridInput) -> Vec<GridMark> {
        let (low, high) = input.bounds;
        let marks = self.marks.get_or_init(|| self.between(low, high));
        // The ticks are known to fit, so none is to be dropped for a short step.
        let step_size = high - low;
        let mark = |&(value, _): &(f64, String)| GridMark { value, step_size };
        marks.iter().map(mark).collect()
    }

    fn between(&self, low: f64, high: f64) -> Vec<(f64, String)> {
        let Canvas {
            figure,
            frame,
            style,
            ..
        } = *self.canvas;
        if !figure.has_axes {
            return Vec::new();
        }
        let scale = Coordinates::of(frame.scales[self.axis]).scale_between([low, high]);
        let length = [frame.plot.width(), frame.plot.height()][self.axis];
        let ticks = layout::axis_ticks(figure, self.axis, scale, length, style).into_iter();
        ticks
            .map(|tick| (low + scale.share(tick.value) * (high - low), tick.label))
            .collect()
    }

    fn label(&self, mark: GridMark) -> String {
        let mut marks = self.marks.get().into_iter().flatten();
        let found = marks.find(|(value, _)| *value == mark.value);
        found.map_or(String::new(), |(_, label)| label.clone())
    }

    fn hints(&self, thickness: f32) -> AxisHints<'_> {
        let style = self.canvas.style;
        AxisHints::new([egui_plot::Axis::X, egui_plot::Axis::Y][self.axis])
            .formatter(|mark, _| self.label(mark))
            .min_thickness(thickness)
            .label_spacing(NO_FADING)
            .tick_label_font(FontId::proportional(style.small_text_size()))
            .tick_label_color(colour(style.ink(Ink::Muted)))
    }
}
