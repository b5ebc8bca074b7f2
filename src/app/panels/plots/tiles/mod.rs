//! The cards' places, in egui_tiles: they are dragged by their headers, resized and tabbed.
//!
//! The scene is the source of truth. `tree` makes its arrangement into egui_tiles' tree in each
//! frame, and reads the tree back when the user has changed it.

mod tree;

use std::sync::Arc;

use egui::{
    Color32, CursorIcon, Id, Label, LayerId, Order, Painter, Rect, RichText, Sense, Stroke,
    StrokeKind, Ui, Visuals, WidgetText,
};
use egui_tiles::{Behavior, EditAction, ResizeState, TabState, Tabs, TileId, Tiles, UiResponse};

use super::card::shows_scenes_views;
use super::header;
use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::app::state::State;
use crate::app::widgets::paint::from_egui;
use crate::app::widgets::theme;
use crate::figure::Figure;
use crate::layout;

const GAP: f32 = 8.0;
/// A card cannot be resized to less than this many points.
const SMALLEST_SIDE: f32 = 140.0;
const PREVIEW_OPACITY: f32 = 0.25;

/// The place of a card that is in sight.
pub struct Pane {
    pub index: usize,
    pub cell: Rect,
    /// Its header is a bar of tabs, which has its title.
    pub is_tab: bool,
}

/// Shows all that lies between the cards, and returns their places.
pub fn show(ui: &mut Ui, state: &State, actions: &mut Actions) -> Vec<Pane> {
    let picture = &state.live.picture;
    let can_arrange = shows_scenes_views(state);
    // A change of the scene's shows at once, before the worker has caught up.
    let chosen = if can_arrange {
        &state.document.scene().arrangement
    } else {
        &picture.arrangement
    };
    let page = from_egui(ui.available_rect_before_wrap());
    let Some(arrangement) = layout::tiles(&picture.figures, chosen.as_ref(), page) else {
        return Vec::new();
    };

    let mut tree = tree::of(ui.scope_id().with("tiles"), &arrangement);
    let mut cards = Cards {
        figures: &picture.figures,
        tree: tree.id(),
        tabs: tree::tabbed_panes(&tree),
        panes: Vec::new(),
        is_edited: false,
    };
    tree.simplify(&cards.simplification_options());
    let before = tree::arrangement(&tree);
    let dragged = tree.dragged_id(ui.ctx());
    tree.ui(&mut cards, ui);

    if cards.is_edited && can_arrange {
        if let Some(dragged) = dragged {
            tree::lift_out_of_tab(&mut tree, dragged);
        }
        tree.simplify(&cards.simplification_options());
        let after = tree::arrangement(&tree);
        if after != before {
            actions.push(Edit::Arrange(after));
        }
    }
    cards.panes
}

/// Only notes where the cards go. They are shown afterwards, as their frames depend on each other.
struct Cards<'a> {
    figures: &'a [Arc<Figure>],
    tree: Id,
    tabs: Vec<TileId>,
    panes: Vec<Pane>,
    is_edited: bool,
}

impl Cards<'_> {
    /// Views of one title are told apart by their vertical axes, as a hidden tab shows no more.
    fn pane_title(&self, index: usize) -> String {
        let Figure { title, labels, .. } = &*self.figures[index];
        let namesakes = self.figures.iter().filter(|other| other.title == *title);
        if namesakes.count() > 1 && !labels[1].symbol.is_empty() {
            format!("{title} ({})", labels[1].symbol)
        } else {
            title.clone()
        }
    }

    fn title(&self, tiles: &Tiles<usize>, id: TileId) -> String {
        match tiles.get(id) {
            Some(egui_tiles::Tile::Pane(index)) => self.pane_title(*index),
            Some(egui_tiles::Tile::Container(container)) => {
                let titles = container.children().map(|&child| self.title(tiles, child));
                titles.collect::<Vec<_>>().join(" + ")
            }
            None => String::new(),
        }
    }
}

fn tab_title(title: &str) -> WidgetText {
    RichText::new(title)
        .font(theme::bold(header::TITLE_SIZE))
        .into()
}

impl Behavior<usize> for Cards<'_> {
    fn pane_ui(&mut self, ui: &mut Ui, id: TileId, index: &mut usize) -> UiResponse {
        let mut cell = ui.max_rect();
        let is_tab = self.tabs.contains(&id);
        if is_tab {
            cell.min.y -= header::HEIGHT;
        } else if self.figures.len() > 1 {
            // egui_tiles takes a drag of the widget with this id for one of the tile.
            let strip = cell.with_max_y(cell.top() + header::HEIGHT);
            ui.interact(strip, id.egui_id(self.tree), Sense::DRAG)
                .on_hover_cursor(CursorIcon::Grab);
        }
        self.panes.push(Pane {
            index: *index,
            cell,
            is_tab,
        });
        UiResponse::None
    }

    fn on_edit(&mut self, _: EditAction) {
        self.is_edited = true;
    }

    fn tab_title_for_pane(&mut self, index: &usize) -> WidgetText {
        tab_title(&self.pane_title(*index))
    }

    fn tab_title_for_tile(&mut self, tiles: &Tiles<usize>, id: TileId) -> WidgetText {
        tab_title(&self.title(tiles, id))
    }

    fn top_bar_right_ui(
        &mut self,
        _: &Tiles<usize>,
        ui: &mut Ui,
        _: TileId,
        _: &Tabs,
        _: &mut f32,
    ) {
        ui.add_space(header::BUTTONS_WIDTH);
    }

    fn tab_bar_height(&self, _: &egui::Style) -> f32 {
        header::HEIGHT
    }

    fn gap_width(&self, _: &egui::Style) -> f32 {
        GAP
    }

    fn min_size(&self) -> f32 {
        SMALLEST_SIDE
    }

    fn resize_stroke(&self, style: &egui::Style, state: ResizeState) -> Stroke {
        match state {
            ResizeState::Idle => Stroke::NONE,
            ResizeState::Hovering | ResizeState::Dragging => {
                Stroke::new(2.0, style.visuals.hyperlink_color)
            }
        }
    }

    fn tab_bar_color(&self, visuals: &Visuals) -> Color32 {
        visuals.widgets.inactive.bg_fill
    }

    fn tab_bg_color(
        &self,
        visuals: &Visuals,
        _: &Tiles<usize>,
        _: TileId,
        tab: &TabState,
    ) -> Color32 {
        if tab.active {
            visuals.extreme_bg_color
        } else {
            Color32::TRANSPARENT
        }
    }

    fn tab_outline_stroke(&self, _: &Visuals, _: &Tiles<usize>, _: TileId, _: &TabState) -> Stroke {
        Stroke::NONE
    }

    fn tab_text_color(
        &self,
        visuals: &Visuals,
        _: &Tiles<usize>,
        _: TileId,
        tab: &TabState,
    ) -> Color32 {
        if tab.active {
            visuals.text_color()
        } else {
            visuals.weak_text_color()
        }
    }

    fn drag_ui(&mut self, tiles: &Tiles<usize>, ui: &mut Ui, id: TileId) {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.add(Label::new(tab_title(&self.title(tiles, id))).extend())
        });
    }

    /// In a layer above the cards, which are painted later.
    fn paint_drag_preview(
        &self,
        visuals: &Visuals,
        painter: &Painter,
        _: Option<Rect>,
        place: Rect,
    ) {
        let layer = LayerId::new(Order::Middle, self.tree.with("preview"));
        let accent = visuals.hyperlink_color;
        let fill = accent.gamma_multiply(PREVIEW_OPACITY);
        let painter = painter.clone().with_layer_id(layer);
        painter.rect(place, 6.0, fill, (1.5, accent), StrokeKind::Inside);
    }
}
