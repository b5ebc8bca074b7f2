//! The plots, each on a card with its title and menu.
//!
//! A card paints the worker's figure. Its gestures and its menu change a copy of the scene's view,
//! which goes out as one edit if it differs.
//!
//! - `gestures`: clicks, drags and keys. `axes`: what panning, zooming and fitting do to a view.
//! - `hover`: the read-out under the pointer, and the marks of a moment.
//! - `legend`, `menu`: the controls of one view. Neither knows any kind of view.
//! - `picking`: what lies under the pointer.

mod appearance;
mod axes;
mod gestures;
mod hover;
mod legend;
mod menu;
mod picking;

use std::mem::discriminant;
use std::sync::Arc;

use egui::{
    Align, Label, Layout, Painter, Rect, RichText, Role, Sense, StrokeKind, Ui, UiBuilder,
    WidgetInfo, pos2, vec2,
};

use self::gestures::Gestures;
use self::hover::Hover;
use crate::analyze::Scale;
use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::app::state::State;
use crate::app::widgets::paint::{self, Textures, to_egui};
use crate::app::widgets::{self, theme};
use crate::figure::{Figure, Ink, glossary};
use crate::layout::{self, Drawing, Frame, Medium, Style};
use crate::scene::View;
use crate::views;

const GAP: f32 = 8.0;
const HEADER_HEIGHT: f32 = 26.0;
const SMALLEST_CARD: [f32; 2] = [60.0, 50.0];
const STALE_OPACITY: f32 = 0.4;
/// A progress bar shows at least this share, so that it is seen from the start.
const LEAST_PROGRESS: f32 = 0.04;

/// All that a drawing depends on beside its figure.
#[derive(Clone, Copy, PartialEq)]
struct Placement {
    scales: [Scale; 2],
    body: Rect,
    style: Style,
}

struct CachedDrawing {
    figure: Arc<Figure>,
    placement: Placement,
    drawing: Arc<Drawing>,
}

/// What one card shows.
struct Card<'a> {
    state: &'a State,
    index: usize,
    figure: &'a Arc<Figure>,
}

impl Card<'_> {
    /// The view as it was when the figure was asked for.
    fn drawn_view(&self) -> &View {
        &self.state.live.picture.views[self.index]
    }

    /// The scene's view, if the figure is of that view, so that gestures can change it.
    fn live_view(&self) -> Option<&View> {
        let view = self.state.document.scene().views.get(self.index)?;
        let is_same_kind = discriminant(&view.plot) == discriminant(&self.drawn_view().plot);
        (is_same_kind && self.state.live.is_of_this_model()).then_some(view)
    }

    /// A zoom shows at once, before the worker has caught up.
    fn scales(&self) -> [Scale; 2] {
        let mut scales = self.figure.scales;
        let Some(view) = self.live_view() else {
            return scales;
        };
        for (axis, scale) in scales.iter_mut().enumerate() {
            if let Some((low, high)) = view.axis(axis).range
                && (!scale.log || low > 0.0)
            {
                *scale = Scale::new((low, high), scale.log);
            }
        }
        scales
    }
}

#[derive(Default)]
pub struct Plots {
    drawings: Vec<Option<CachedDrawing>>,
    textures: Textures,
    /// The view that fills the whole area.
    enlarged: Option<usize>,
    gestures: Gestures,
    hover: Hover,
    pub appearance: appearance::AppearanceEditor,
}

impl Plots {
    pub fn show_all(&mut self) {
        self.enlarged = None;
    }

    pub fn forget_scene(&mut self) {
        self.show_all();
        self.gestures = Gestures::default();
        self.appearance = Default::default();
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) {
        let figures = &state.live.picture.figures;
        self.drawings.resize_with(figures.len(), || None);
        self.enlarged.take_if(|index| *index >= figures.len());

        // A menu may move or remove views, so its actions follow all that name a view by its index.
        let mut of_menus = Actions::default();
        for (index, cell) in self.cells(ui.available_rect_before_wrap(), figures) {
            let card = Card {
                state,
                index,
                figure: &figures[index],
            };
            let mut ui = ui.new_child(UiBuilder::new().id_salt(("view", index)).max_rect(cell));
            self.show_card(&mut ui, &card, actions, &mut of_menus);
        }
        actions.append(of_menus);

        self.hover.end_frame(ui.ctx());
        self.textures.drop_unused();
    }

    /// The index and the place of each card that is in sight.
    fn cells(&self, area: Rect, figures: &[Arc<Figure>]) -> Vec<(usize, Rect)> {
        let mut cells: Vec<(usize, Rect)> = match self.enlarged {
            Some(index) => vec![(index, area)],
            None => {
                let cells = layout::arrange(figures, paint::from_egui(area), GAP);
                cells.into_iter().map(to_egui).enumerate().collect()
            }
        };
        let [width, height] = SMALLEST_CARD;
        cells.retain(|(_, cell)| cell.width() > width && cell.height() > height);
        cells
    }

    fn show_card(
        &mut self,
        ui: &mut Ui,
        card: &Card,
        actions: &mut Actions,
        of_menus: &mut Actions,
    ) {
        let cell = ui.max_rect();
        ui.shrink_clip_rect(cell);
        let placement = Placement {
            scales: card.scales(),
            body: Rect::from_min_max(
                cell.min + vec2(8.0, HEADER_HEIGHT),
                cell.max - vec2(4.0, 5.0),
            ),
            style: card.state.preferences.style(),
        };
        let drawing = self.drawing(card, placement);
        self.paint(ui, card, &drawing, placement.style);

        let mut view = card.live_view().cloned();
        if let Some(view) = &mut view {
            self.interact(ui, card, &drawing, placement, view, actions);
            let frame = Frame {
                plot: drawing.plot,
                scales: placement.scales,
            };
            self.appearance.show_on_plot(ui, card, frame, of_menus);
        }
        let mut header = header_ui(ui, cell);
        self.appearance
            .show_menu(&mut header, card, view.as_mut(), of_menus);
        self.show_title(&mut header, card);

        if let Some(view) = view
            && card.live_view() != Some(&view)
        {
            actions.push(Edit::ReplaceView(card.index, Box::new(view)));
        }
    }

    /// Lays the figure out, unless that has been done for this placement.
    fn drawing(&mut self, card: &Card, placement: Placement) -> Arc<Drawing> {
        let slot = &mut self.drawings[card.index];
        if let Some(cached) = slot
            && Arc::ptr_eq(&cached.figure, card.figure)
            && cached.placement == placement
        {
            return cached.drawing.clone();
        }
        let drawing = Arc::new(layout::lay_out(
            card.figure,
            placement.scales,
            paint::from_egui(placement.body),
            placement.style,
            Medium::Screen,
        ));
        *slot = Some(CachedDrawing {
            figure: card.figure.clone(),
            placement,
            drawing: drawing.clone(),
        });
        drawing
    }

    fn paint(&mut self, ui: &Ui, card: &Card, drawing: &Drawing, style: Style) {
        let background = paint::colour(style.background());
        ui.painter().rect_filled(ui.max_rect(), 6.0, background);

        let mut painter = ui.painter().clone();
        let is_stale = card.state.live.is_stale();
        painter.set_opacity(if is_stale { STALE_OPACITY } else { 1.0 });
        paint::paint(&painter, drawing, style, &mut self.textures);
        if let Some(share) = card.figure.progress {
            paint_progress(ui, &painter, to_egui(drawing.plot), share);
        }
    }

    fn interact(
        &mut self,
        ui: &Ui,
        card: &Card,
        drawing: &Drawing,
        placement: Placement,
        view: &mut View,
        actions: &mut Actions,
    ) {
        let figure = card.figure;
        let plot = to_egui(drawing.plot);
        let frame = Frame {
            plot: drawing.plot,
            scales: placement.scales,
        };
        // The axes' labels take gestures too, and the legend above does not.
        let area = placement.body.with_min_y(plot.top());
        let response = ui.interact(area, ui.scope_id().with("plot"), Sense::click_and_drag());
        response.widget_info(|| {
            let [across, up] = &figure.labels;
            let name = format!("{}: {up} against {across}", figure.title);
            WidgetInfo::labeled(Role::Image, true, name)
        });

        self.gestures.read(card, frame, &response, view, actions);
        legend::interact(ui, figure, drawing, view);
        if response.has_focus() {
            let stroke = (1.5, theme::ink(ui, Ink::Accent));
            ui.painter()
                .rect_stroke(plot, 0.0, stroke, StrokeKind::Outside);
        }
        if !self.gestures.is_dragging() {
            self.hover.follow_pointer(ui, card, frame, response);
        }
        self.hover.mark_moments(ui, card, frame);
    }

    /// The title, and the button that enlarges the view.
    fn show_title(&mut self, ui: &mut Ui, card: &Card) {
        let name = views::name(card.drawn_view());
        if self.enlarged.is_some() {
            if widgets::icon(ui, true, "▣", "Show all views").clicked() {
                self.show_all();
            }
        } else if widgets::icon(ui, true, "□", &format!("Enlarge {name}")).clicked() {
            self.enlarged = Some(card.index);
        }

        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let title = RichText::new(&card.figure.title).font(theme::bold(12.5));
            let title = ui.add(Label::new(title).truncate());
            if let Some(meaning) = glossary::explain(name) {
                title.on_hover_text(meaning);
            }
        });
    }
}

/// The strip above a plot, which is filled from the right.
fn header_ui(ui: &mut Ui, cell: Rect) -> Ui {
    let strip = Rect::from_min_max(
        cell.min + vec2(10.0, 3.0),
        pos2(cell.right() - 5.0, cell.top() + HEADER_HEIGHT),
    );
    let builder = UiBuilder::new()
        .id_salt("header")
        .max_rect(strip)
        .layout(Layout::right_to_left(Align::Center));
    let mut header = ui.new_child(builder);
    header.spacing_mut().item_spacing.x = 0.0;
    header
}

fn paint_progress(ui: &Ui, painter: &Painter, plot: Rect, share: f32) {
    let length = plot.width() * share.max(LEAST_PROGRESS);
    let ends = [plot.left_top(), plot.left_top() + vec2(length, 0.0)];
    painter.line_segment(ends, (3.0, theme::ink(ui, Ink::Accent)));
}
