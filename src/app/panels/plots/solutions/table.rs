//! The special points of one diagram, with all their digits, in a strip below the plots.

use egui::style::ScrollStyle;
use egui::{Button, Grid, Label, Panel, Rect, RichText, Role, ScrollArea, Sense, Sides, Ui};

use super::Highlight;
use crate::app::actions::{Actions, PasteAction};
use crate::app::document::Edit;
use crate::app::state::State;
use crate::app::widgets::{self, theme};
use crate::figure::{Entry, Figure, Ink, Listing, glossary};
use crate::format::{counted, exact};

/// Of the height that the strip and the plots have together. A taller table scrolls.
const GREATEST_SHARE: f32 = 0.3;
/// The copy has all.
const MOST_VARIABLES: usize = 12;
const MOST_ROWS: usize = 300;
const TEXT_SIZE: f32 = 12.0;
const STALE_OPACITY: f32 = 0.4;

#[derive(Default)]
pub struct Table {
    /// The view whose points are listed, while it is open.
    pub view: Option<usize>,
    /// It stays while its diagram is computed anew, so that the plots keep their size.
    last: Option<Listing>,
}

/// A column that some points have nothing in.
struct Column {
    name: &'static str,
    cell: fn(&Entry) -> Option<String>,
}

const COLUMNS: [Column; 4] = [
    Column {
        name: "Branch",
        cell: |entry| Some(entry.solution.branch?.to_string()),
    },
    Column {
        name: "Period",
        cell: |entry| entry.period().map(number),
    },
    Column {
        name: "Criticality",
        cell: |entry| Some(entry.point.criticality?.to_string()),
    },
    Column {
        name: "Angular frequency",
        cell: |entry| entry.angular_frequency().map(number),
    },
];

impl Table {
    pub fn toggle(&mut self, view: usize) {
        self.view = (self.view != Some(view)).then_some(view);
        self.last = None;
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        highlight: &mut Highlight,
        actions: &mut Actions,
    ) {
        let Some(figure) = self.follow_picture(state) else {
            return;
        };
        let Some(listing) = &self.last else {
            return;
        };
        let tallest = GREATEST_SHARE * ui.available_height();
        let panel = Panel::bottom("special points").frame(widgets::side_frame(ui));
        let shown = panel.resizable(false).show(ui, |ui| {
            let is_closed = header(ui, listing, figure.progress.is_none(), actions);
            if listing.is_stale {
                ui.set_opacity(STALE_OPACITY);
            }
            // Only the scene's own snapshot has solutions.
            let is_live = figure.solutions.is_some() && state.live.is_of_this_model();
            let width = ui.available_width();
            // A floating bar would not tell that there are more columns.
            ui.spacing_mut().scroll = ScrollStyle::solid();
            ScrollArea::both()
                .auto_shrink([false, true])
                .max_height(tallest)
                .min_scrolled_height(tallest)
                .show(ui, |ui| {
                    let mut rows = Rows {
                        listing,
                        present: is_live.then(|| state.document.problem().values()[listing.param]),
                        highlight,
                        actions,
                    };
                    rows.show(ui);
                    notes(ui, listing, width);
                });
            is_closed
        });
        if shown.inner {
            self.view = None;
        }
    }

    /// The figure whose points are listed. It closes if views have gone or changed their kind.
    fn follow_picture<'a>(&mut self, state: &'a State) -> Option<&'a Figure> {
        let figure = state.live.picture.figures.get(self.view?);
        match (figure, &mut self.last) {
            (Some(figure), last) if figure.listing.is_some() => last.clone_from(&figure.listing),
            (Some(figure), Some(last)) if figure.progress.is_some() => last.is_stale = true,
            _ => *self = Self::default(),
        }
        figure.map(|figure| &**figure)
    }
}

/// True if it is to close.
fn header(ui: &mut Ui, listing: &Listing, is_finished: bool, actions: &mut Actions) -> bool {
    let count = listing.entries.len();
    let title = |ui: &mut Ui| {
        widgets::heading(ui, "Special points");
        let mut text = match count {
            0 => format!("None was found along {}", listing.param_name()),
            _ => format!("{count} along {}", listing.param_name()),
        };
        if let Some(snapshot) = &listing.snapshot {
            text += &format!(", in “{snapshot}”");
        }
        text += if is_finished { "." } else { " so far…" };
        ui.add(Label::new(RichText::new(text).weak()).truncate());
    };
    let buttons = |ui: &mut Ui| {
        let is_closed = widgets::icon(ui, true, "✕", "Close the table").clicked();
        let copying = ui
            .add_enabled(is_finished && count > 0, Button::new("Copy as CSV"))
            .on_disabled_hover_text("There is no finished list to copy.");
        if copying.clicked() {
            actions.push(PasteAction::CopyText {
                text: listing.table().to_csv(),
                subject: format!("The table of {}", counted(count, "point")),
            });
        }
        is_closed
    };
    Sides::new().shrink_left().show(ui, title, buttons).1
}

struct Rows<'a> {
    listing: &'a Listing,
    /// The slider's value, if a row can move it.
    present: Option<f64>,
    highlight: &'a mut Highlight,
    actions: &'a mut Actions,
}

impl Rows<'_> {
    fn show(&mut self, ui: &mut Ui) {
        let listing = self.listing;
        if listing.entries.is_empty() {
            return;
        }
        let is_used = |column: &&Column| {
            let mut entries = listing.entries.iter();
            entries.any(|entry| (column.cell)(entry).is_some())
        };
        let columns: Vec<&Column> = COLUMNS.iter().filter(is_used).collect();
        let variables = listing.model.variables().iter().take(MOST_VARIABLES);

        let grid = Grid::new("points").spacing([11.0, 2.0]).striped(true);
        grid.min_col_width(0.0).min_row_height(17.0).show(ui, |ui| {
            let names = ["Kind", listing.param_name()].into_iter();
            let names = names.chain(columns.iter().map(|column| column.name));
            for name in names.chain(variables.map(|variable| variable.name.as_str())) {
                ui.add(Label::new(RichText::new(name).font(theme::bold(TEXT_SIZE))).extend());
            }
            ui.end_row();
            for (index, entry) in listing.entries.iter().take(MOST_ROWS).enumerate() {
                self.row(ui, index, entry, &columns);
                ui.end_row();
            }
        });
    }

    fn row(&mut self, ui: &mut Ui, index: usize, entry: &Entry, columns: &[&Column]) {
        let point = &entry.point;
        let title = glossary::title(point.kind);
        let mut cells = vec![title.to_owned(), number(point.value)];
        cells.extend(
            columns
                .iter()
                .map(|it| (it.cell)(entry).unwrap_or_default()),
        );
        cells.extend(point.state.iter().take(MOST_VARIABLES).map(|&x| number(x)));

        let accent = theme::ink(ui, Ink::Accent);
        let mut rect = Rect::NOTHING;
        for cell in cells {
            let mut text = RichText::new(cell).size(TEXT_SIZE);
            if self.present == Some(point.value) {
                text = text.color(accent);
            }
            rect |= ui.add(Label::new(text).extend()).rect;
        }
        if self.present.is_none() {
            return;
        }

        let rect = rect.expand2([3.0, 2.0].into());
        let row = ui.interact(rect, ui.scope_id().with(("row", index)), Sense::click());
        let purpose = format!(
            "Go to {} = {}",
            self.listing.param_name(),
            exact(point.value)
        );
        let row = widgets::named(row, Role::Button, &purpose);
        if row.hovered() || row.has_focus() {
            ui.painter()
                .rect_filled(rect, 2.0, accent.gamma_multiply(0.15));
            self.highlight.show(&entry.solution);
        }
        let row = row.on_hover_cursor(egui::CursorIcon::PointingHand);
        if row
            .on_hover_text_at_pointer("Click to move the slider there.")
            .clicked()
        {
            self.actions.push(Edit::Set {
                quantity: self.listing.param,
                value: point.value,
            });
        }
    }
}

fn notes(ui: &mut Ui, listing: &Listing, width: f32) {
    ui.set_max_width(width);
    let mut say = |text: &str| {
        ui.add(Label::new(RichText::new(text).size(TEXT_SIZE).weak()).wrap());
    };
    if listing.entries.len() > MOST_ROWS || listing.model.dimension() > MOST_VARIABLES {
        say("A copy has the points and variables that are not shown here.");
    }
    for sentence in listing.gaps.iter().chain(&listing.notes) {
        say(sentence);
    }
}

fn number(value: f64) -> String {
    if value == f64::INFINITY {
        "∞".to_owned()
    } else {
        exact(value + 0.0)
    }
}
