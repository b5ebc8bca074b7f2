//! The export dialog, with its preview.

use std::sync::Arc;

use super::exports::{Content, Destination};
use super::picker::Purpose;
use super::{App, Overlay, widgets};
use crate::figure::Figure;
use crate::figure::export::{Format, Page, caption};
use crate::solve::fingerprint;

const PREVIEW: egui::Vec2 = egui::vec2(540.0, 360.0);
const PIXELS_PER_MILLIMETRE: f64 = 96.0 / 25.4;
const SIZES: [(&str, [f64; 2]); 3] = [
    ("One column", [90.0, 75.0]),
    ("Two columns", [180.0, 115.0]),
    ("Slide", [280.0, 157.5]),
];

pub struct Dialog {
    format: Format,
    view: Option<usize>,
    millimetres: [f64; 2],
    dots_per_inch: f64,
    text_points: f64,
    has_caption: bool,
    is_dark: bool,
    /// A small picture of the page, and what the latest one that was asked for shows.
    preview: Option<Result<egui::TextureHandle, String>>,
    previewed: u64,
    is_previewing: bool,
}

impl Default for Dialog {
    fn default() -> Self {
        Self {
            format: Format::Pdf,
            view: None,
            millimetres: SIZES[1].1,
            dots_per_inch: 300.0,
            text_points: 7.5,
            has_caption: false,
            is_dark: false,
            preview: None,
            previewed: 0,
            is_previewing: false,
        }
    }
}

impl Dialog {
    /// True when the user confirms.
    fn controls(&mut self, ui: &mut egui::Ui, figures: &[Arc<Figure>]) -> bool {
        egui::Grid::new("export")
            .spacing([14.0, 8.0])
            .show(ui, |ui| {
                ui.label("Views");
                let name = |choice: usize| {
                    choice
                        .checked_sub(1)
                        .map_or("All", |index| figures[index].title.as_str())
                };
                let mut choice = self
                    .view
                    .filter(|&index| index < figures.len())
                    .map_or(0, |index| index + 1);
                egui::ComboBox::from_id_salt("views")
                    .width(260.0)
                    .truncate()
                    .show_index(ui, &mut choice, figures.len() + 1, name);
                self.view = choice.checked_sub(1);
                ui.end_row();
                ui.label("Format");
                ui.horizontal(|ui| {
                    Format::ALL.map(|format| {
                        ui.selectable_value(
                            &mut self.format,
                            format,
                            format.extension().to_uppercase(),
                        )
                    })
                });
                ui.end_row();
                ui.label("Size");
                ui.horizontal(|ui| {
                    SIZES.map(|(name, size)| ui.selectable_value(&mut self.millimetres, size, name))
                });
                ui.end_row();
                ui.label("Millimetres");
                ui.horizontal(|ui| {
                    [0, 1].map(|axis| {
                        ui.weak(["width", "height"][axis]);
                        widgets::number(
                            ui,
                            ["Width", "Height"][axis],
                            &mut self.millimetres[axis],
                            |side| (30.0..=2000.0).contains(&side),
                        )
                    })
                });
                ui.end_row();
                ui.label("Text, in points");
                widgets::number(ui, "Text size", &mut self.text_points, |points| {
                    (4.0..=48.0).contains(&points)
                });
                ui.end_row();
                ui.label("Dots per inch");
                ui.horizontal(|ui| {
                    if self.format != Format::Png {
                        ui.disable();
                    }
                    widgets::number(ui, "Resolution", &mut self.dots_per_inch, |dots| {
                        (30.0..=2400.0).contains(&dots)
                    })
                });
                ui.end_row();
            });
        ui.checkbox(
            &mut self.has_caption,
            "Caption with the title and every value",
        );
        ui.checkbox(&mut self.is_dark, "Dark background");
        ui.weak("A PNG or an SVG carries its scene: open it in Canard to return to this state.");
        widgets::primary(ui, "Choose where to save…").clicked()
    }
}

impl App {
    fn page(&self) -> Page {
        let dialog = &self.export;
        let style = crate::figure::Style {
            is_dark: dialog.is_dark,
            text_size: (dialog.text_points / 0.75) as f32,
            weight: (dialog.text_points / 9.0) as f32,
        };
        let caption = dialog
            .has_caption
            .then(|| caption(&self.session.scene, &self.session.problem));
        Page {
            size: dialog
                .millimetres
                .map(|side| (side * PIXELS_PER_MILLIMETRE) as f32),
            density: (dialog.dots_per_inch / 96.0) as f32,
            style,
            view: dialog.view,
            caption,
        }
    }

    pub(super) fn open_export(&mut self, view: Option<usize>) {
        // The scene must hold still, so that the file is what the preview shows.
        self.playback = Default::default();
        self.export.view = view;
        self.export.preview = None;
        self.export.previewed = 0;
        self.overlay = Some(Overlay::Export);
    }

    /// Draws the page small, by the path that the file will take.
    fn refresh_preview(&mut self) {
        if self.live.picture_of(&self.session).is_none() {
            // The picture in hand is of an earlier scene.
            self.export.preview = self.live.fault.clone().map(Err);
            self.export.previewed = 0;
            return;
        }
        let (mut page, picture) = (self.page(), self.live.picture.clone());
        let settings = format!(
            "{:?}",
            (
                page.size,
                page.style.is_dark,
                page.style.text_size,
                page.view,
                &page.caption
            )
        );
        let key = fingerprint((settings, Arc::as_ptr(&picture) as usize));
        if self.export.is_previewing || std::mem::replace(&mut self.export.previewed, key) == key {
            return;
        }
        self.export.is_previewing = true;
        page.density = (self.context.pixels_per_point()
            * (PREVIEW.x / page.size[0]).min(PREVIEW.y / page.size[1]))
        .max(0.1);
        self.in_background(
            move || page.pixels(&picture),
            |app, pixels| {
                let load = |(size, bytes): ([u32; 2], Vec<u8>)| {
                    let image = egui::ColorImage::from_rgba_unmultiplied(
                        size.map(|side| side as usize),
                        &bytes,
                    );
                    app.context
                        .load_texture("preview", image, egui::TextureOptions::LINEAR)
                };
                (app.export.preview, app.export.is_previewing) = (Some(pixels.map(load)), false);
            },
        );
    }

    pub(super) fn export_dialog(&mut self) {
        self.refresh_preview();
        let (dialog, figures, mut is_confirmed) =
            (&mut self.export, &self.live.picture.figures, false);
        let is_open = widgets::dialog(&self.context, "Export a figure", [980.0, 420.0], |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(420.0);
                    is_confirmed = dialog.controls(ui, figures);
                });
                let size = PREVIEW.min(ui.available_size().max(egui::Vec2::splat(1.0)));
                match &dialog.preview {
                    Some(Ok(texture)) => {
                        _ = ui.add_sized(size, egui::Image::new(texture).fit_to_exact_size(size))
                    }
                    Some(Err(error)) => _ = ui.vertical(|ui| widgets::error(ui, error)),
                    None => {
                        _ = ui.add_sized(
                            size,
                            egui::Label::new(egui::RichText::new("Drawing…").weak()),
                        )
                    }
                }
            });
        });
        self.overlay.take_if(|_| !is_open || is_confirmed);
        if is_confirmed {
            self.ask_where_to_export(Content::Figure(self.export.format, self.page()));
        }
    }

    pub(super) fn ask_where_to_export(&mut self, content: Content) {
        let subject = self.subject();
        self.ask_for_path(Purpose::Export(Box::new(subject), content));
    }

    pub(super) fn copy_view(&mut self, index: usize) {
        let page = Page {
            size: [720.0, 500.0],
            view: Some(index),
            ..Page::default()
        };
        let subject = self.subject();
        self.order_export(subject, Destination::Clipboard(page));
    }
}
