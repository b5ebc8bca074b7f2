//! The list of unsaved work, where each piece can be opened or discarded.

use std::path::Path;
use std::time::Duration;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Button, Context, FontId, Label, Layout, RichText, Role, ScrollArea, TextFormat, Ui,
    UiBuilder, vec2,
};

use crate::app::actions::{Action, Actions, UnsavedAction};
use crate::app::widgets::{self, theme};
use crate::scene::storage::{Entry, Place, StorageError, Summary};

const ROW_HEIGHT: f32 = 66.0;
const ROWS_IN_SIGHT: f32 = 6.5;
const BUTTONS_WIDTH: f32 = 150.0;
const UNREADABLE: &str = "Cannot be read";
const ABOUT: &str = "Work that gave way to something else, or was left in a window, \
                     stays here until you discard it.";

#[derive(Default)]
pub struct UnsavedList {
    /// `None` while it is being read.
    entries: Option<Vec<Entry>>,
    search: String,
    hides_slight: bool,
}

impl UnsavedList {
    pub fn fill(&mut self, entries: Vec<Entry>) {
        self.entries = Some(entries);
    }

    pub fn remove(&mut self, path: &Path) {
        if let Some(entries) = &mut self.entries {
            entries.retain(|entry| !matches!(&entry.place, Place::File(own) if own == path));
        }
    }

    /// False once it has been dismissed.
    pub fn show(&mut self, context: &Context, actions: &mut Actions) -> bool {
        widgets::dialog(context, "Unsaved work", [720.0, 640.0], |ui| {
            ui.weak(ABOUT);
            ui.horizontal(|ui| {
                ui.checkbox(&mut self.hides_slight, "Hide changed settings of presets");
                ui.add_space(8.0);
                widgets::line(ui, "Search", &mut self.search);
            });
            ui.separator();
            self.rows(ui, actions);
        })
    }

    fn is_wanted(&self, entry: &Entry) -> bool {
        let Ok(summary) = &entry.summary else {
            return self.search.trim().is_empty();
        };
        if self.hides_slight && summary.is_slight {
            return false;
        }
        let mut texts = vec![summary.title.as_str(), summary.kind.as_str()];
        texts.extend(summary.excerpt.iter().map(String::as_str));
        widgets::matches_search(&self.search, &texts)
    }

    fn rows(&self, ui: &mut Ui, actions: &mut Actions) {
        // The height does not follow the rows, so that nothing moves under the pointer as they come
        // and go.
        let height = (ROWS_IN_SIGHT * (ROW_HEIGHT + ui.spacing().item_spacing.y))
            .min(ui.available_height())
            .max(20.0);
        let entries = self.entries.iter().flatten();
        let wanted: Vec<&Entry> = entries.filter(|entry| self.is_wanted(entry)).collect();

        if wanted.is_empty() {
            let text = match &self.entries {
                None => "Reading…",
                Some(entries) if entries.is_empty() => "There is no unsaved work.",
                Some(_) => "Nothing matches.",
            };
            let label = Label::new(RichText::new(text).weak());
            ui.add_sized([ui.available_width(), height], label);
            return;
        }

        let area = ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(height)
            .max_height(height);
        area.show_rows(ui, ROW_HEIGHT, wanted.len(), |ui, range| {
            for index in range {
                row(ui, index, wanted[index], actions);
            }
        });
    }
}

fn row(ui: &mut Ui, index: usize, entry: &Entry, actions: &mut Actions) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    let rule = ui.visuals().window_stroke;
    ui.painter().hline(rect.x_range(), rect.bottom(), rule);
    let (left, right) = rect.split_left_right_at_x(rect.right() - BUTTONS_WIDTH);

    let mut words = ui.new_child(UiBuilder::new().id_salt(("words", index)).max_rect(left));
    words.shrink_clip_rect(left);
    words.spacing_mut().item_spacing.y = 3.0;
    words.add_space(4.0);
    match &entry.summary {
        Ok(summary) => describe(&mut words, summary, entry),
        Err(error) => describe_error(&mut words, error, left.width()),
    }

    let area = UiBuilder::new()
        .id_salt(("buttons", index))
        .max_rect(right.shrink2(vec2(8.0, 0.0)))
        .layout(Layout::left_to_right(Align::Center));
    buttons(&mut ui.new_child(area), entry, actions);
}

fn buttons(ui: &mut Ui, entry: &Entry, actions: &mut Actions) {
    let file = match &entry.place {
        Place::ThisWindow => {
            ui.weak("Already open");
            return;
        }
        Place::OtherWindow(_) | Place::Memory(_) => None,
        Place::File(path) => Some(path),
    };
    let title = match &entry.summary {
        Ok(summary) => summary.title.as_str(),
        Err(_) => UNREADABLE,
    };
    let mut button = |is_enabled: bool, verb: &str| {
        let response = ui.add_enabled(is_enabled, Button::new(verb));
        widgets::named(response, Role::Button, &format!("{verb} “{title}”")).clicked()
    };

    if button(entry.summary.is_ok(), "Open") {
        actions.push(Action::CloseDialog);
        actions.push(UnsavedAction::Open(entry.place.clone()));
    }
    if button(file.is_some(), "Discard")
        && let Some(path) = file
    {
        actions.push(UnsavedAction::Discard(path.clone()));
    }
}

fn describe(ui: &mut Ui, summary: &Summary, entry: &Entry) {
    let when = match entry.place {
        Place::ThisWindow => "in this window".to_owned(),
        Place::OtherWindow(_) => "in another window".to_owned(),
        Place::Memory(_) => "not on disk, as autosaving fails".to_owned(),
        Place::File(_) => ago(entry.changed.elapsed().unwrap_or_default()),
    };
    let title = RichText::new(&summary.title).font(theme::bold(13.0));
    let detail = RichText::new(format!("{} · {when}", summary.kind));
    ui.add(Label::new(title).truncate());
    ui.add(Label::new(detail.size(11.5).weak()).truncate());

    if !summary.excerpt.is_empty() {
        let line = RichText::new(summary.excerpt.join(";   "))
            .monospace()
            .size(11.5);
        ui.add(Label::new(line).truncate().show_tooltip_when_elided(false))
            .on_hover_text(RichText::new(summary.excerpt.join("\n")).monospace());
    }
}

fn describe_error(ui: &mut Ui, error: &StorageError, width: f32) {
    let title = RichText::new(format!("⚠ {UNREADABLE}")).font(theme::bold(13.0));
    ui.label(title.color(ui.visuals().error_fg_color));

    let format = TextFormat::simple(FontId::proportional(11.5), ui.visuals().weak_text_color());
    let mut job = LayoutJob::single_section(error.to_string(), format);
    job.wrap = TextWrapping {
        max_width: width,
        max_rows: 2,
        ..TextWrapping::default()
    };
    ui.label(ui.painter().layout_job(job));
}

fn ago(time: Duration) -> String {
    for (seconds, unit) in [(86_400, "day"), (3600, "hour"), (60, "minute")] {
        match time.as_secs() / seconds {
            0 => {}
            1 => return format!("1 {unit} ago"),
            count => return format!("{count} {unit}s ago"),
        }
    }
    "just now".to_owned()
}
