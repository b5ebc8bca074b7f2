//! The bar above the plots, the status sentence below them, and notices.

use egui::{Align, Align2, Button, Id, Label, Layout, RichText, Ui};

use super::Action::{self, *};
use super::{App, editor, theme, widgets};
use crate::scene::presets;
use crate::scene::storage::Theme;

const NOTICE_SECONDS: f64 = 5.0;

fn list(ui: &mut Ui, name: &str, items: &[String]) {
    const HEIGHT: f32 = 240.0;
    /// More would slow every frame.
    const MOST_ITEMS: usize = 500;
    ui.separator();
    egui::ScrollArea::vertical()
        .id_salt(name)
        .max_height(HEIGHT)
        .min_scrolled_height(HEIGHT)
        .show(ui, |ui| {
            for item in items.iter().take(MOST_ITEMS) {
                ui.add(Label::new(RichText::new(item).size(12.0)).wrap());
            }
            if items.len() > MOST_ITEMS {
                ui.weak(format!(
                    "…and {} more, which “canard check” lists.",
                    items.len() - MOST_ITEMS
                ));
            }
        });
}

impl App {
    pub(super) fn top_bar(&mut self, ui: &mut Ui) {
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding = egui::vec2(7.0, 4.0);
            let is_roomy = ui.available_width() > 1050.0;
            ui.menu_button("File", |ui| self.file_menu(ui));
            ui.menu_button("Edit", |ui| {
                self.grouped(
                    ui,
                    &[
                        &[Undo, Redo],
                        &[Edit, ResetValues, ClearStarts],
                        &[Pin, Unpin],
                        &[Copy, Paste],
                        &[Data],
                    ],
                )
            });
            ui.menu_button("View", |ui| self.view_menu(ui));
            ui.menu_button("Help", |ui| {
                self.menu_items(ui, &[Shortcuts]);
                ui.weak(concat!("Canard ", env!("CARGO_PKG_VERSION")));
            });
            ui.separator();
            ui.scope(|ui| {
                ui.set_max_width((0.36 * ui.available_width()).max(60.0));
                let title =
                    Button::new(RichText::new(&self.session.scene.title).font(theme::bold(13.0)))
                        .right_text("▾")
                        .truncate();
                if widgets::named(ui.add(title), egui::Role::Button, "Choose a preset")
                    .on_hover_text("Presets and lessons")
                    .clicked()
                {
                    self.perform(Gallery);
                }
            });
            let room = ui.available_width() - if is_roomy { 390.0 } else { 70.0 };
            widgets::flush_right(ui, "top", |ui| {
                if room > 130.0 {
                    self.transport(ui, room);
                    ui.separator();
                }
                self.action_icon(ui, "↶", Undo);
                self.action_icon(ui, "↷", Redo);
                if !is_roomy {
                    return;
                }
                ui.separator();
                for (action, text) in [
                    (Save, "Save"),
                    (Snapshot, "Snapshot"),
                    (Export, "Export"),
                    (Present, "Present"),
                ] {
                    let meaning = format!(
                        "{} ({})",
                        action.name().trim_end_matches('…'),
                        action.keys(ui.ctx())
                    );
                    if ui.button(text).on_hover_text(meaning).clicked() {
                        self.perform(action);
                    }
                }
            });
        });
    }

    pub(super) fn action_icon(&mut self, ui: &mut Ui, glyph: &str, action: Action) {
        if widgets::icon(ui, self.can(action), glyph, action.name()).clicked() {
            self.perform(action);
        }
    }

    fn grouped(&mut self, ui: &mut Ui, groups: &[&[Action]]) {
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            self.menu_items(ui, group);
        }
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        ui.menu_button("New model", |ui| {
            for template in presets::templates() {
                if ui.button(&template.title).clicked() {
                    self.show_scene(template);
                    self.editor = Some(editor::Editor::focused(&self.session));
                }
            }
        });
        self.menu_items(ui, &[Gallery, Open, OpenData]);
        ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
            ui.menu_button("Recent files", |ui| {
                for path in self
                    .settings
                    .recent
                    .clone()
                    .iter()
                    .map(std::path::Path::new)
                {
                    if ui
                        .button(path.file_name().unwrap_or_default().to_string_lossy())
                        .on_hover_text(path.to_string_lossy())
                        .clicked()
                    {
                        self.open(path);
                    }
                }
            })
        });
        self.grouped(
            ui,
            &[
                &[Unsaved],
                &[Save, SaveAs, SaveModel, Export],
                &[Snapshot, Shelf, MakeLesson],
                &[Quit],
            ],
        );
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        ui.menu_button("Add a view", |ui| self.offer_views(ui, None));
        self.grouped(
            ui,
            &[
                &[],
                &[Play, StepBack, StepForward, Stop],
                &[Present, Larger, Smaller, UsualSize],
                &[],
            ],
        );
        for (theme, name) in [
            (Theme::Light, "Light"),
            (Theme::Dark, "Dark"),
            (Theme::System, "As the system"),
        ] {
            if ui.radio(self.settings.theme == theme, name).clicked() {
                self.change_settings(|settings| settings.theme = theme);
            }
        }
    }

    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        let picture = self.live.picture.clone();
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if self.is_presenting {
                    self.action_icon(ui, "✕", Present);
                    self.action_icon(
                        ui,
                        if self.playback.is_playing {
                            "❚❚"
                        } else {
                            "▶"
                        },
                        Play,
                    );
                } else {
                    let is_busy = !self.live.is_complete() || self.tasks.running > 0;
                    let text = format!(
                        "{}{:.0} ms",
                        if is_busy { "working · " } else { "" },
                        (picture.elapsed.as_secs_f64() * 1e3).ceil()
                    );
                    ui.label(RichText::new(text).small().weak())
                        .on_hover_text("The time that the last redraw of the quick figures took");
                    if !self.exports.is_empty() {
                        ui.label(
                            RichText::new(format!("{} to export ·", self.exports.len())).small(),
                        );
                    }
                    if self.is_autosave_failing {
                        ui.label(
                            RichText::new("⚠ not autosaved")
                                .small()
                                .color(ui.visuals().error_fg_color),
                        );
                    }
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let text = match &self.live.fault {
                        Some(fault) => {
                            RichText::new(format!("⚠ {}", crate::format::capitalized(fault)))
                                .color(ui.visuals().error_fg_color)
                        }
                        None if self.hides_outcome() => {
                            RichText::new("Make your prediction to see the orbit.").weak()
                        }
                        None if picture.is_status_stale || self.live.is_stale() => {
                            RichText::new(&picture.status).weak()
                        }
                        None => RichText::new(&picture.status),
                    };
                    ui.add(Label::new(text).truncate());
                });
            });
        });
    }

    pub(super) fn notices(&mut self) {
        let now = self.now();
        self.notices
            .retain(|notice| notice.is_error || now < notice.since + NOTICE_SECONDS);
        let area = egui::Area::new(Id::unique("notices"))
            .order(egui::Order::Tooltip)
            .anchor(Align2::RIGHT_BOTTOM, [-16.0, -40.0]);
        if self.notices.is_empty() {
            return;
        }
        area.show(&self.context, |ui| {
            ui.set_max_width(600f32.min(0.8 * ui.ctx().content_rect().width()));
            self.notices.retain(|notice| {
                let edge = if notice.is_error {
                    ui.visuals().error_fg_color
                } else {
                    ui.visuals().hyperlink_color
                };
                let card = egui::Frame::popup(ui.style())
                    .stroke((1.2, edge))
                    .inner_margin(10)
                    .show(ui, |ui| {
                        // The lines after the first quote a file, with a mark under the place.
                        let (headline, excerpt) =
                            notice.text.split_once('\n').unwrap_or((&notice.text, ""));
                        ui.label(headline);
                        if !excerpt.is_empty() {
                            ui.label(
                                RichText::new(
                                    excerpt.lines().take(10).collect::<Vec<_>>().join("\n"),
                                )
                                .monospace(),
                            );
                        }
                        if !notice.items.is_empty() {
                            list(ui, &notice.text, &notice.items);
                        }
                        notice.is_error && ui.button("Dismiss").clicked()
                    });
                if !notice.is_error {
                    ui.ctx()
                        .request_repaint_after_secs((notice.since + NOTICE_SECONDS - now) as f32);
                }
                !card.inner
            });
        });
    }
}
