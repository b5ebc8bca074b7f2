//! The choices of the export dialog, in the units of print.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{ComboBox, Grid, Ui};

use crate::app::state::State;
use crate::app::widgets;
use crate::export::{Format, Page, Size, TEXT_POINTS, caption};
use crate::figure::Figure;
use crate::format::round_to;
use crate::layout::Extras;

const MILLIMETRES: RangeInclusive<f64> = 30.0..=2000.0;
const DOTS_PER_INCH: RangeInclusive<f64> = 30.0..=2400.0;
/// More digits than these would not come back from a size in pixels as they were typed.
const LENGTH_DIGITS: usize = 5;

/// A width, a height unless it is to suit the views, and the points of the text.
#[derive(Clone, Copy, PartialEq)]
struct Measures {
    width: f64,
    height: Option<f64>,
    text_points: f64,
}

const ONE_COLUMN: Measures = Measures {
    width: 85.0,
    height: None,
    text_points: 8.0,
};
const TWO_COLUMNS: Measures = Measures {
    width: 180.0,
    ..ONE_COLUMN
};
const SLIDE: Measures = Measures {
    width: 280.0,
    height: Some(157.5),
    text_points: 14.0,
};

pub struct Form {
    pub format: Format,
    pub view: Option<usize>,
    measures: Measures,
    dots_per_inch: f64,
    extras: Extras,
    has_caption: bool,
    is_dark: bool,
    is_grey: bool,
}

impl Default for Form {
    fn default() -> Self {
        Self {
            format: Format::Pdf,
            view: None,
            measures: TWO_COLUMNS,
            dots_per_inch: 300.0,
            extras: Extras::default(),
            has_caption: false,
            is_dark: false,
            is_grey: false,
        }
    }
}

impl Form {
    pub fn page(&self, state: &State) -> Page {
        let document = &state.document;
        Page {
            size: Size::of_millimetres(self.measures.width, self.measures.height),
            dots_per_inch: self.dots_per_inch,
            text_points: self.measures.text_points,
            is_dark: self.is_dark,
            is_grey: self.is_grey,
            extras: self.extras,
            view: self.view,
            caption: self
                .has_caption
                .then(|| caption(document.scene(), document.problem(), &state.live.picture)),
        }
    }

    /// `previewed_height` is in millimetres.
    pub fn show(&mut self, ui: &mut Ui, figures: &[Arc<Figure>], previewed_height: Option<f64>) {
        Grid::new("export").spacing([14.0, 6.0]).show(ui, |ui| {
            row(ui, "Views", |ui| self.choose_view(ui, figures));
            row(ui, "Format", |ui| self.choose_format(ui));
            row(ui, "Size", |ui| self.choose_measures(ui));
            row(ui, "Width, in mm", |ui| {
                length(ui, "Width", &mut self.measures.width);
            });
            row(ui, "Height, in mm", |ui| {
                self.type_height(ui, previewed_height)
            });
            row(ui, "Text, in points", |ui| {
                number(ui, "Text size", &mut self.measures.text_points, TEXT_POINTS);
            });
            row(ui, "Dots per inch", |ui| {
                if self.format != Format::Png {
                    ui.disable();
                }
                number(ui, "Resolution", &mut self.dots_per_inch, DOTS_PER_INCH);
            });
        });
        ui.add_space(4.0);
        self.show_switches(ui);
        ui.weak("A PNG or an SVG carries its scene: open it in Canard to return to this state.");
    }

    fn show_switches(&mut self, ui: &mut Ui) {
        Grid::new("switches").spacing([24.0, 4.0]).show(ui, |ui| {
            ui.checkbox(&mut self.is_grey, "Greyscale");
            ui.checkbox(&mut self.extras.letters, "Letters on the panels");
            ui.end_row();
            ui.checkbox(&mut self.is_dark, "Dark background");
            ui.checkbox(&mut self.extras.titles, "Titles of all views");
            ui.end_row();
            ui.checkbox(&mut self.extras.grid, "Grid");
            ui.checkbox(&mut self.extras.cursors, "Cursors and handles");
            ui.end_row();
        });
        ui.checkbox(
            &mut self.has_caption,
            "Caption with the title and every value",
        );
    }

    fn choose_view(&mut self, ui: &mut Ui, figures: &[Arc<Figure>]) {
        // The first choice is all views.
        let mut choice = match self.view {
            Some(index) if index < figures.len() => index + 1,
            _ => 0,
        };
        let name = |choice: usize| match choice.checked_sub(1) {
            Some(index) => format!("{choice}. {}", figures[index].title),
            None => "All".to_owned(),
        };
        ComboBox::from_id_salt("views")
            .width(260.0)
            .truncate()
            .show_index(ui, &mut choice, figures.len() + 1, name);
        self.view = choice.checked_sub(1);
    }

    fn choose_format(&mut self, ui: &mut Ui) {
        for format in Format::ALL {
            ui.selectable_value(&mut self.format, format, format.extension().to_uppercase());
        }
    }

    fn choose_measures(&mut self, ui: &mut Ui) {
        ui.selectable_value(&mut self.measures, ONE_COLUMN, "One column");
        ui.selectable_value(&mut self.measures, TWO_COLUMNS, "Two columns");
        ui.selectable_value(&mut self.measures, SLIDE, "Slide");
    }

    /// The field shows the height that suits the views until another is typed.
    fn type_height(&mut self, ui: &mut Ui, previewed: Option<f64>) {
        let own = &mut self.measures.height;
        let mut height = own.or(previewed).unwrap_or(self.measures.width);
        if length(ui, "Height", &mut height) {
            *own = Some(height);
        }
        let mut is_automatic = own.is_none();
        if ui
            .checkbox(&mut is_automatic, "To suit the views")
            .changed()
        {
            *own = (!is_automatic).then_some(height);
        }
    }
}

fn row(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) {
    ui.label(label);
    ui.horizontal(content);
    ui.end_row();
}

fn number(ui: &mut Ui, name: &str, value: &mut f64, range: RangeInclusive<f64>) -> bool {
    widgets::number(ui, name, value, |value| range.contains(&value))
}

fn length(ui: &mut Ui, name: &str, millimetres: &mut f64) -> bool {
    let is_typed = number(ui, name, millimetres, MILLIMETRES);
    *millimetres = round_to(*millimetres, LENGTH_DIGITS);
    is_typed
}
