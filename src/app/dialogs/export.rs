//! The export dialog. Its preview is drawn by the path that the file will take.

use std::ops::RangeInclusive;
use std::sync::{Arc, Weak};

use egui::{
    ComboBox, Context, Grid, Image, Label, RichText, TextureHandle, TextureOptions, Ui, Vec2, vec2,
};

use crate::app::actions::{Actions, ExportAction};
use crate::app::document::Document;
use crate::app::services::Content;
use crate::app::state::State;
use crate::app::widgets::{self, paint};
use crate::export::{Bitmap, ExportError, Format, Page, caption};
use crate::figure::Figure;
use crate::layout::Style;
use crate::picture::Picture;

const PREVIEW_SIZE: Vec2 = vec2(540.0, 360.0);
const LEAST_PREVIEW_DENSITY: f32 = 0.1;

const PIXELS_PER_INCH: f64 = crate::export::PIXELS_PER_INCH as f64;
const PIXELS_PER_MILLIMETRE: f64 = PIXELS_PER_INCH / 25.4;
const POINTS_PER_PIXEL: f64 = 0.75;
/// Lines have their usual weight beside text of this many points, and grow with it.
const POINTS_AT_USUAL_WEIGHT: f64 = 9.0;

const MILLIMETRES: RangeInclusive<f64> = 30.0..=2000.0;
const TEXT_POINTS: RangeInclusive<f64> = 4.0..=48.0;
const DOTS_PER_INCH: RangeInclusive<f64> = 30.0..=2400.0;

const TWO_COLUMNS: [f64; 2] = [180.0, 115.0];
const SIZES: [(&str, [f64; 2]); 3] = [
    ("One column", [90.0, 75.0]),
    ("Two columns", TWO_COLUMNS),
    ("Slide", [280.0, 157.5]),
];

#[derive(Default)]
pub struct ExportDialog {
    form: Form,
    preview: Option<Result<TextureHandle, ExportError>>,
    /// What the last preview that was asked for shows.
    previewed: Option<(Page, Weak<Picture>)>,
    is_drawing: bool,
}

impl ExportDialog {
    pub fn begin(&mut self, view: Option<usize>) {
        self.form.view = view;
        self.preview = None;
        self.previewed = None;
    }

    pub fn take_preview(&mut self, context: &Context, bitmap: Result<Bitmap, ExportError>) {
        let upload = |bitmap: Bitmap| {
            context.load_texture("preview", paint::image(&bitmap), TextureOptions::LINEAR)
        };
        self.preview = Some(bitmap.map(upload));
        self.is_drawing = false;
    }

    /// False once it has been dismissed or confirmed.
    pub fn show(&mut self, context: &Context, state: &State, actions: &mut Actions) -> bool {
        self.refresh_preview(context, state, actions);

        let mut is_confirmed = false;
        let is_open = widgets::dialog(context, "Export a figure", [980.0, 420.0], |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(420.0);
                    is_confirmed = self.form.show(ui, &state.live.picture.figures);
                });
                self.show_preview(ui, state);
            });
        });
        if is_confirmed {
            let page = self.form.page(&state.document);
            actions.push(ExportAction::ToFile(Content::Figure(
                self.form.format,
                page,
            )));
        }
        is_open && !is_confirmed
    }

    fn refresh_preview(&mut self, context: &Context, state: &State, actions: &mut Actions) {
        let Some(picture) = state.live.picture_of(state.document.scene()) else {
            // The picture in hand is of an earlier scene.
            self.preview = None;
            self.previewed = None;
            return;
        };
        let mut page = self.form.page(&state.document);
        let shrinking = (PREVIEW_SIZE / Vec2::from(page.size)).min_elem();
        page.density = (context.pixels_per_point() * shrinking).max(LEAST_PREVIEW_DENSITY);

        let shown = Arc::downgrade(picture);
        let is_current = self
            .previewed
            .as_ref()
            .is_some_and(|(earlier_page, earlier)| *earlier_page == page && earlier.ptr_eq(&shown));
        if !is_current && !self.is_drawing {
            self.previewed = Some((page.clone(), shown));
            self.is_drawing = true;
            actions.push(ExportAction::Preview(page, picture.clone()));
        }
    }

    fn show_preview(&self, ui: &mut Ui, state: &State) {
        if let Some(error) = &state.live.error {
            ui.vertical(|ui| widgets::error(ui, &error.to_string()));
            return;
        }
        let size = PREVIEW_SIZE.min(ui.available_size().max(Vec2::splat(1.0)));
        match &self.preview {
            Some(Ok(texture)) => {
                ui.add_sized(size, Image::new(texture).fit_to_exact_size(size));
            }
            Some(Err(error)) => {
                ui.vertical(|ui| widgets::error(ui, &error.to_string()));
            }
            None => {
                ui.add_sized(size, Label::new(RichText::new("Drawing…").weak()));
            }
        }
    }
}

/// The user's choices, in the units of print.
struct Form {
    format: Format,
    view: Option<usize>,
    millimetres: [f64; 2],
    dots_per_inch: f64,
    text_points: f64,
    has_caption: bool,
    is_dark: bool,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            format: Format::Pdf,
            view: None,
            millimetres: TWO_COLUMNS,
            dots_per_inch: 300.0,
            text_points: 7.5,
            has_caption: false,
            is_dark: false,
        }
    }
}

impl Form {
    fn page(&self, document: &Document) -> Page {
        Page {
            size: self
                .millimetres
                .map(|side| (side * PIXELS_PER_MILLIMETRE) as f32),
            density: (self.dots_per_inch / PIXELS_PER_INCH) as f32,
            style: Style {
                is_dark: self.is_dark,
                is_grey: false,
                text_size: (self.text_points / POINTS_PER_PIXEL) as f32,
                weight: (self.text_points / POINTS_AT_USUAL_WEIGHT) as f32,
            },
            view: self.view,
            caption: self
                .has_caption
                .then(|| caption(document.scene(), document.problem())),
        }
    }

    /// True when the user confirms.
    fn show(&mut self, ui: &mut Ui, figures: &[Arc<Figure>]) -> bool {
        Grid::new("export").spacing([14.0, 8.0]).show(ui, |ui| {
            row(ui, "Views", |ui| self.choose_view(ui, figures));
            row(ui, "Format", |ui| self.choose_format(ui));
            row(ui, "Size", |ui| self.choose_size(ui));
            row(ui, "Millimetres", |ui| self.type_size(ui));
            row(ui, "Text, in points", |ui| {
                number(ui, "Text size", &mut self.text_points, TEXT_POINTS);
            });
            row(ui, "Dots per inch", |ui| self.type_resolution(ui));
        });
        ui.checkbox(
            &mut self.has_caption,
            "Caption with the title and every value",
        );
        ui.checkbox(&mut self.is_dark, "Dark background");
        ui.weak("A PNG or an SVG carries its scene: open it in Canard to return to this state.");
        widgets::primary(ui, "Choose where to save…").clicked()
    }

    fn choose_view(&mut self, ui: &mut Ui, figures: &[Arc<Figure>]) {
        // The first choice is all views.
        let mut choice = match self.view {
            Some(index) if index < figures.len() => index + 1,
            _ => 0,
        };
        let name = |choice: usize| match choice.checked_sub(1) {
            Some(index) => figures[index].title.as_str(),
            None => "All",
        };
        ComboBox::from_id_salt("views")
            .width(260.0)
            .truncate()
            .show_index(ui, &mut choice, figures.len() + 1, name);
        self.view = choice.checked_sub(1);
    }

    fn choose_format(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for format in Format::ALL {
                ui.selectable_value(&mut self.format, format, format.extension().to_uppercase());
            }
        });
    }

    fn choose_size(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            for (name, size) in SIZES {
                ui.selectable_value(&mut self.millimetres, size, name);
            }
        });
    }

    fn type_size(&mut self, ui: &mut Ui) {
        let [width, height] = &mut self.millimetres;
        ui.horizontal(|ui| {
            ui.weak("width");
            number(ui, "Width", width, MILLIMETRES);
            ui.weak("height");
            number(ui, "Height", height, MILLIMETRES);
        });
    }

    fn type_resolution(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if self.format != Format::Png {
                ui.disable();
            }
            number(ui, "Resolution", &mut self.dots_per_inch, DOTS_PER_INCH);
        });
    }
}

fn row(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) {
    ui.label(label);
    content(ui);
    ui.end_row();
}

fn number(ui: &mut Ui, name: &str, value: &mut f64, range: RangeInclusive<f64>) {
    widgets::number(ui, name, value, |value| range.contains(&value));
}
