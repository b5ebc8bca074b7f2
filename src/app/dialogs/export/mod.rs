//! The export dialog. Its preview is drawn by the path that the file will take.
//!
//! `form` has the user's choices.

mod form;

use std::sync::{Arc, Weak};

use egui::{
    Context, Image, Label, RichText, ScrollArea, StrokeKind, TextureHandle, TextureOptions, Ui,
    Vec2, vec2,
};

use self::form::Form;
use crate::app::actions::{Actions, ExportAction};
use crate::app::services::Content;
use crate::app::state::State;
use crate::app::widgets::{self, paint};
use crate::export::{ExportError, Format, Page, Preview, Size, millimetres};
use crate::picture::Picture;
use crate::scene::{Scene, presets};

const DIALOG_SIZE: [f32; 2] = [1040.0, 640.0];
const FORM_WIDTH: f32 = 420.0;
const PREVIEW_SIZE: Vec2 = vec2(600.0, 500.0);
/// Below the form, for the button.
const FOOT_HEIGHT: f32 = 48.0;
/// What the command calls a scene that is no preset.
const SCENE_FILE: &str = "scene.ron";

struct Shown {
    texture: TextureHandle,
    size: Size,
    warnings: Vec<String>,
}

#[derive(Default)]
pub struct ExportDialog {
    form: Form,
    preview: Option<Result<Shown, ExportError>>,
    /// What the last preview that was asked for shows.
    previewed: Option<(Format, Page, Weak<Picture>)>,
    is_drawing: bool,
}

impl ExportDialog {
    pub fn begin(&mut self, view: Option<usize>) {
        self.form.view = view;
        self.preview = None;
        self.previewed = None;
    }

    pub fn take_preview(&mut self, context: &Context, preview: Result<Preview, ExportError>) {
        let upload = |Preview {
                          bitmap,
                          size,
                          warnings,
                      }| Shown {
            texture: context.load_texture("preview", paint::image(&bitmap), TextureOptions::LINEAR),
            size,
            warnings,
        };
        self.preview = Some(preview.map(upload));
        self.is_drawing = false;
    }

    /// False once it has been dismissed or confirmed.
    pub fn show(&mut self, context: &Context, state: &State, actions: &mut Actions) -> bool {
        let mut is_confirmed = false;
        let is_open = widgets::dialog(context, "Export a figure", DIALOG_SIZE, |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| is_confirmed = self.show_form(ui, state));
                ui.vertical(|ui| self.show_preview(ui, state));
            });
        });
        self.refresh_preview(context, state, actions);

        if is_confirmed {
            let content = Content::Figure(self.form.format, self.form.page(state));
            actions.push(ExportAction::ToFile(content));
        }
        is_open && !is_confirmed
    }

    /// True when the user confirms.
    fn show_form(&mut self, ui: &mut Ui, state: &State) -> bool {
        ui.set_width(FORM_WIDTH);
        let previewed_height = match &self.preview {
            Some(Ok(shown)) => shown.size.height.map(millimetres),
            Some(Err(_)) | None => None,
        };
        let area = ScrollArea::vertical().max_height(ui.available_height() - FOOT_HEIGHT);
        area.show(ui, |ui| {
            self.form
                .show(ui, &state.live.picture.figures, previewed_height);
            ui.add_space(6.0);
            self.show_command(ui, state);
        });
        ui.add_space(12.0);
        widgets::primary(ui, "Choose where to save…").clicked()
    }

    fn show_command(&self, ui: &mut Ui, state: &State) {
        let format = self.form.format;
        let preset = preset_id(state.document.scene());
        let command = format!(
            "canard render {} {} -o figure.{}",
            preset.unwrap_or(SCENE_FILE),
            self.form.page(state).flags(format).join(" "),
            format.extension()
        );
        ui.weak(match preset {
            Some(_) => "This command makes the same file:".to_owned(),
            None => format!("With the scene saved as {SCENE_FILE}, this makes the same file:"),
        });
        ui.add(
            Label::new(RichText::new(&command).monospace())
                .wrap()
                .selectable(true),
        );
        if ui.small_button("Copy the command").clicked() {
            ui.ctx().copy_text(command);
        }
    }

    fn refresh_preview(&mut self, context: &Context, state: &State, actions: &mut Actions) {
        let Some(picture) = state.live.picture_of(state.document.scene()) else {
            // The picture in hand is of an earlier scene.
            self.preview = None;
            self.previewed = None;
            return;
        };
        let format = self.form.format;
        let page = self.form.page(state);
        let shown = Arc::downgrade(picture);
        let is_current = self.previewed.as_ref().is_some_and(|earlier| {
            earlier.0 == format && earlier.1 == page && earlier.2.ptr_eq(&shown)
        });
        if !is_current && !self.is_drawing {
            self.previewed = Some((format, page.clone(), shown));
            self.is_drawing = true;
            let room = context.pixels_per_point() * PREVIEW_SIZE;
            actions.push(ExportAction::Preview(
                format,
                page,
                picture.clone(),
                room.into(),
            ));
        }
    }

    /// Always as large, so that the dialog holds still.
    fn show_preview(&self, ui: &mut Ui, state: &State) {
        let room = PREVIEW_SIZE.min(ui.available_size().max(Vec2::splat(1.0)));
        ui.set_min_size(room);
        ui.set_max_size(room);
        if let Some(error) = &state.live.error {
            widgets::error(ui, &error.to_string());
            return;
        }
        match &self.preview {
            Some(Ok(shown)) => show_page(ui, shown),
            Some(Err(error)) => widgets::error(ui, &error.to_string()),
            None => {
                ui.add_sized(room, Label::new(RichText::new("Drawing…").weak()));
            }
        }
    }
}

fn show_page(ui: &mut Ui, shown: &Shown) {
    for warning in &shown.warnings {
        widgets::error(ui, &format!("{warning}."));
    }
    ui.vertical_centered(|ui| {
        let room = ui.available_size().max(Vec2::splat(1.0));
        let page = ui.add(Image::new(&shown.texture).fit_to_exact_size(room));
        let edge = ui.visuals().widgets.noninteractive.bg_stroke;
        ui.painter()
            .rect_stroke(page.rect, 0.0, edge, StrokeKind::Inside);
    });
}

fn preset_id(scene: &Scene) -> Option<&'static str> {
    let (id, _) = presets::all().iter().find(|(_, preset)| preset == scene)?;
    Some(id)
}
