//! The cards that hold the plots.

use std::sync::Arc;

use egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder, pos2};

use super::paint::{self, Textures};
use super::plot::Gesture;
use super::{App, theme, widgets};
use crate::analyze::Scale;
use crate::figure::{self, Drawing, Figure, Ink, Options, Style, glossary};
use crate::scene::Scene;

const HEADER: f32 = 26.0;

struct Laid {
    figure: Arc<Figure>,
    setting: ([Scale; 2], Rect, Style),
    drawing: Arc<Drawing>,
}

#[derive(Default)]
pub struct Plots {
    laid: Vec<Option<Laid>>,
    textures: Textures,
    /// The view that fills the whole area.
    pub enlarged: Option<usize>,
    pub gesture: Option<Gesture>,
    /// The time under the pointer in the last frame, and in this one.
    pub hovered_time: Option<f64>,
    pub next_hovered_time: Option<f64>,
    /// The scene before the last click, in case that turns out to be half of a double click.
    pub before_click: Option<Scene>,
}

impl Plots {
    fn drawing(
        &mut self,
        index: usize,
        figure: &Arc<Figure>,
        setting: ([Scale; 2], Rect, Style),
    ) -> Arc<Drawing> {
        let slot = &mut self.laid[index];
        slot.take_if(|laid| !Arc::ptr_eq(&laid.figure, figure) || laid.setting != setting);
        let lay_out = || {
            Arc::new(figure::lay_out(
                figure,
                setting.0,
                paint::from_egui(setting.1),
                setting.2,
                Options::Screen,
            ))
        };
        slot.get_or_insert_with(|| Laid {
            figure: figure.clone(),
            setting,
            drawing: lay_out(),
        })
        .drawing
        .clone()
    }
}

impl App {
    pub(super) fn views(&mut self, ui: &mut Ui) {
        let (picture, area) = (self.live.picture.clone(), ui.available_rect_before_wrap());
        self.plots.laid.resize_with(picture.figures.len(), || None);
        self.plots
            .enlarged
            .take_if(|index| *index >= picture.figures.len());
        let enlarged = self.plots.enlarged;
        for (index, (figure, cell)) in picture
            .figures
            .iter()
            .zip(figure::arrange(&picture.views, paint::from_egui(area), 8.0))
            .enumerate()
        {
            let cell = if enlarged.is_some() {
                area
            } else {
                paint::to_egui(cell)
            };
            if enlarged.is_none_or(|enlarged| enlarged == index)
                && cell.width() > 60.0
                && cell.height() > 50.0
            {
                let is_alike = |view: &crate::scene::View| {
                    std::mem::discriminant(&view.plot)
                        == std::mem::discriminant(&picture.views[index].plot)
                };
                let is_live = self.live.is_of_this_model()
                    && self.session.scene.views.get(index).is_some_and(is_alike);
                self.card(
                    &mut ui.new_child(UiBuilder::new().id_salt(("view", index)).max_rect(cell)),
                    index,
                    figure,
                    is_live,
                );
            }
        }
        let hovered = self.plots.next_hovered_time.take();
        if std::mem::replace(&mut self.plots.hovered_time, hovered) != hovered {
            ui.ctx().request_repaint();
        }
        self.plots.textures.drop_unused();
    }

    /// `is_live` if the figure is of the scene's view at this index, so that gestures can change that view.
    fn card(&mut self, ui: &mut Ui, index: usize, figure: &Arc<Figure>, is_live: bool) {
        let (cell, style) = (ui.max_rect(), self.style());
        ui.shrink_clip_rect(cell);
        ui.painter()
            .rect_filled(cell, 6.0, paint::colour(style.background()));
        let body = Rect::from_min_max(
            cell.min + egui::vec2(8.0, HEADER),
            cell.max - egui::vec2(4.0, 5.0),
        );
        let mut scales = figure.scales;
        for (axis, scale) in scales.iter_mut().enumerate().filter(|_| is_live) {
            // A zoom shows at once, before the worker has caught up.
            let range = self.session.scene.views[index]
                .axis(axis)
                .range
                .filter(|range| !scale.log || range.0 > 0.0);
            *scale = range.map_or(*scale, |range| Scale::new(range, scale.log));
        }
        let drawing = self.plots.drawing(index, figure, (scales, body, style));
        let mut painter = ui.painter().clone();
        painter.set_opacity(if self.live.is_stale() { 0.4 } else { 1.0 });
        paint::paint(&painter, &drawing, style, &mut self.plots.textures);
        if let Some(share) = figure.progress {
            let plot = paint::to_egui(drawing.plot);
            painter.line_segment(
                [
                    plot.left_top(),
                    pos2(plot.left() + plot.width() * share.max(0.04), plot.top()),
                ],
                (3.0, theme::ink(ui, Ink::Accent)),
            );
        }
        let header = Rect::from_min_max(
            cell.min + egui::vec2(10.0, 3.0),
            pos2(cell.right() - 5.0, cell.top() + HEADER),
        );
        if is_live {
            self.interact(ui, index, figure, &drawing, scales, body);
        }
        self.header(
            &mut ui.new_child(
                UiBuilder::new()
                    .id_salt("header")
                    .max_rect(header)
                    .layout(Layout::right_to_left(Align::Center)),
            ),
            index,
            figure,
            is_live,
        );
    }

    fn header(&mut self, ui: &mut Ui, index: usize, figure: &Figure, is_live: bool) {
        ui.spacing_mut().item_spacing.x = 0.0;
        let name = self.live.picture.views[index].plot.name();
        let menu = widgets::icon(ui, true, "⋯", &format!("Options of {name}"));
        let config = egui::containers::menu::MenuConfig::new()
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let info = egui::UiStackInfo::new(egui::UiKind::Menu)
            .with_tag_value(egui::containers::menu::MenuConfig::MENU_CONFIG_TAG, config);
        egui::Popup::menu(&menu)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .info(info)
            .show(|ui| {
                if is_live && index < self.session.scene.views.len() {
                    self.view_options(ui, index, figure);
                }
            });
        let is_enlarged = self.plots.enlarged.is_some();
        if widgets::icon(
            ui,
            true,
            if is_enlarged { "▣" } else { "□" },
            &if is_enlarged {
                "Show all views".to_owned()
            } else {
                format!("Enlarge {name}")
            },
        )
        .clicked()
        {
            self.plots.enlarged = (!is_enlarged).then_some(index);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let title =
                ui.add(Label::new(RichText::new(&figure.title).font(theme::bold(12.5))).truncate());
            glossary::explain(name)
                .into_iter()
                .for_each(|meaning| _ = title.clone().on_hover_text(meaning));
        });
    }
}
