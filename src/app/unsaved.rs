//! The list of unsaved work.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{Align, Label, Layout, RichText, ScrollArea, Ui};

use super::{theme, widgets};
use crate::scene::storage::{Entry, Place, Summary};

const ROW_HEIGHT: f32 = 66.0;
const ROWS_IN_SIGHT: f32 = 6.5;
const ABOUT: &str = "Work that gave way to something else, or was left in a window, stays here until you discard it.";

#[derive(Default)]
pub struct List {
    /// `None` while it is being read.
    entries: Option<Vec<Entry>>,
    search: String,
    hides_slight: bool,
}

pub enum Choice {
    Open(Place),
    Discard(PathBuf),
    Close,
}

impl List {
    pub fn fill(&mut self, entries: Vec<Entry>) {
        self.entries = Some(entries);
    }

    pub fn remove(&mut self, path: &Path) {
        if let Some(entries) = &mut self.entries {
            entries.retain(|entry| !matches!(&entry.place, Place::File(own) if own == path));
        }
    }

    pub fn show(&mut self, context: &egui::Context) -> Option<Choice> {
        let mut choice = None;
        let is_open = widgets::dialog(context, "Unsaved work", [720.0, 640.0], |ui| {
            ui.weak(ABOUT);
            ui.horizontal(|ui| {
                ui.checkbox(&mut self.hides_slight, "Hide changed settings of presets");
                ui.add_space(8.0);
                widgets::line(ui, "Search", &mut self.search);
            });
            ui.separator();
            choice = self.rows(ui);
        });
        if is_open { choice } else { Some(Choice::Close) }
    }

    fn is_wanted(&self, entry: &Entry) -> bool {
        let Ok(summary) = &entry.summary else {
            return self.search.trim().is_empty();
        };
        let has = |word: &str| {
            let mut texts = [&summary.title, &summary.kind]
                .into_iter()
                .chain(&summary.excerpt);
            texts.any(|text| text.to_lowercase().contains(&word.to_lowercase()))
        };
        !(self.hides_slight && summary.is_slight) && self.search.split_whitespace().all(has)
    }

    fn rows(&self, ui: &mut Ui) -> Option<Choice> {
        // The height does not follow the rows, so that nothing moves under the pointer as they come and go.
        let height = (ROWS_IN_SIGHT * (ROW_HEIGHT + ui.spacing().item_spacing.y))
            .min(ui.available_height())
            .max(20.0);
        let wanted: Vec<&Entry> = self
            .entries
            .iter()
            .flatten()
            .filter(|entry| self.is_wanted(entry))
            .collect();
        if wanted.is_empty() {
            let text = match &self.entries {
                None => "Reading…",
                Some(entries) if entries.is_empty() => "There is no unsaved work.",
                Some(_) => "Nothing matches.",
            };
            ui.add_sized(
                [ui.available_width(), height],
                Label::new(RichText::new(text).weak()),
            );
            return None;
        }
        let mut choice = None;
        let area = ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(height)
            .max_height(height);
        area.show_rows(ui, ROW_HEIGHT, wanted.len(), |ui, range| {
            for index in range {
                if let Some(chosen) = row(ui, index, wanted[index]) {
                    choice = Some(chosen);
                }
            }
        });
        choice
    }
}

fn row(ui: &mut Ui, index: usize, entry: &Entry) -> Option<Choice> {
    const BUTTONS_WIDTH: f32 = 150.0;
    let (_, rect) = ui.allocate_space(egui::vec2(ui.available_width(), ROW_HEIGHT));
    ui.painter()
        .hline(rect.x_range(), rect.bottom(), ui.visuals().window_stroke);
    let (left, right) = rect.split_left_right_at_x(rect.right() - BUTTONS_WIDTH);
    let mut words = ui.new_child(
        egui::UiBuilder::new()
            .id_salt(("words", index))
            .max_rect(left),
    );
    words.shrink_clip_rect(left);
    words.spacing_mut().item_spacing.y = 3.0;
    words.add_space(4.0);
    let title = match &entry.summary {
        Ok(summary) => {
            describe(&mut words, summary, entry);
            summary.title.as_str()
        }
        Err(error) => {
            words.label(
                RichText::new("⚠ Cannot be read")
                    .font(theme::bold(13.0))
                    .color(ui.visuals().error_fg_color),
            );
            let format = egui::TextFormat::simple(
                egui::FontId::proportional(11.5),
                ui.visuals().weak_text_color(),
            );
            let mut job = egui::text::LayoutJob::single_section(error.clone(), format);
            job.wrap = egui::text::TextWrapping {
                max_width: left.width(),
                max_rows: 2,
                ..Default::default()
            };
            words.label(ui.painter().layout_job(job));
            "Cannot be read"
        }
    };
    let area = egui::UiBuilder::new()
        .id_salt(("buttons", index))
        .max_rect(right.shrink2(egui::vec2(8.0, 0.0)));
    let mut ui = ui.new_child(area.layout(Layout::left_to_right(Align::Center)));
    if let Place::ThisWindow = entry.place {
        ui.weak("Already open");
        return None;
    }
    let mut button = |is_enabled: bool, verb: &str| {
        let response = ui.add_enabled(is_enabled, egui::Button::new(verb));
        widgets::named(response, egui::Role::Button, &format!("{verb} “{title}”")).clicked()
    };
    let opens = button(entry.summary.is_ok(), "Open");
    let discards = button(matches!(entry.place, Place::File(_)), "Discard");
    match &entry.place {
        Place::File(path) if discards => Some(Choice::Discard(path.clone())),
        place => opens.then(|| Choice::Open(place.clone())),
    }
}

fn describe(ui: &mut Ui, summary: &Summary, entry: &Entry) {
    let when = match entry.place {
        Place::ThisWindow => "in this window".to_owned(),
        Place::OtherWindow(_) => "in another window".to_owned(),
        Place::Memory(_) => "not on disk, as autosaving fails".to_owned(),
        Place::File(_) => ago(entry.changed.elapsed().unwrap_or_default()),
    };
    ui.add(Label::new(RichText::new(&summary.title).font(theme::bold(13.0))).truncate());
    ui.add(
        Label::new(
            RichText::new(format!("{} · {when}", summary.kind))
                .size(11.5)
                .weak(),
        )
        .truncate(),
    );
    if !summary.excerpt.is_empty() {
        let line = RichText::new(summary.excerpt.join(";   "))
            .monospace()
            .size(11.5);
        ui.add(Label::new(line).truncate().show_tooltip_when_elided(false))
            .on_hover_text(RichText::new(summary.excerpt.join("\n")).monospace());
    }
}

fn ago(time: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    match units
        .into_iter()
        .map(|(seconds, unit)| (time.as_secs() / seconds, unit))
        .find(|&(count, _)| count > 0)
    {
        Some((1, unit)) => format!("1 {unit} ago"),
        Some((count, unit)) => format!("{count} {unit}s ago"),
        None => "just now".to_owned(),
    }
}
