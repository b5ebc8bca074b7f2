//! Remarks that fade and errors that stay, as cards in the lower right corner.

use egui::{Align2, Area, Context, Frame, Id, Label, Order, RichText, ScrollArea, Ui};

use crate::app::actions::Message;

const REMARK_SECONDS: f64 = 5.0;
/// A new error leaves this many earlier notices.
const MOST_EARLIER: usize = 3;
const MOST_EXCERPT_LINES: usize = 10;
/// More would slow every frame.
const MOST_ITEMS: usize = 500;
const LIST_HEIGHT: f32 = 240.0;

struct Notice {
    text: String,
    /// A list under the text, which scrolls.
    items: Vec<String>,
    is_error: bool,
    since: f64,
}

#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    /// `now` is the frame's time in seconds.
    pub fn post(&mut self, message: Message, now: f64) {
        match message {
            Message::Remark(text) => {
                self.clear_remarks();
                self.0.push(Notice {
                    text,
                    items: Vec::new(),
                    is_error: false,
                    since: now,
                });
            }
            Message::Error(text) => self.post_error(text, Vec::new(), now),
            Message::Warnings { source, items } => {
                let ending = format!(" about {source}");
                self.0
                    .retain(|notice| notice.items.is_empty() || !notice.text.ends_with(&ending));
                match items.len() {
                    0 => {}
                    1 => self.post_error(format!("A warning{ending}"), items, now),
                    count => self.post_error(format!("{count} warnings{ending}"), items, now),
                }
            }
        }
    }

    pub fn clear_remarks(&mut self) {
        self.0.retain(|notice| notice.is_error);
    }

    /// Removes the notices that begin so.
    pub fn withdraw(&mut self, beginning: &str) {
        self.0.retain(|notice| !notice.text.starts_with(beginning));
    }

    #[cfg(test)]
    pub fn texts(&self) -> Vec<String> {
        self.0.iter().map(|notice| notice.text.clone()).collect()
    }

    pub fn show(&mut self, context: &Context) {
        let now = context.input(|input| input.time);
        self.0
            .retain(|notice| notice.is_error || now < notice.since + REMARK_SECONDS);
        if self.0.is_empty() {
            return;
        }

        let area = Area::new(Id::unique("notices"))
            .order(Order::Tooltip)
            .anchor(Align2::RIGHT_BOTTOM, [-16.0, -40.0]);
        area.show(context, |ui| {
            ui.set_max_width((0.8 * context.content_rect().width()).min(600.0));
            for notice in std::mem::take(&mut self.0) {
                if !notice.is_error {
                    let remaining = notice.since + REMARK_SECONDS - now;
                    context.request_repaint_after_secs(remaining as f32);
                }
                let is_dismissed = card(ui, &notice);
                if !is_dismissed {
                    self.0.push(notice);
                }
            }
        });
    }

    fn post_error(&mut self, text: String, items: Vec<String>, now: f64) {
        self.0.retain(|notice| {
            if notice.is_error {
                notice.text != text
            } else {
                // An earlier remark, such as “Saved”, would seem to contradict this.
                notice.since == now
            }
        });
        self.0.drain(..self.0.len().saturating_sub(MOST_EARLIER));
        self.0.push(Notice {
            text,
            items,
            is_error: true,
            since: now,
        });
    }
}

/// True if it has been dismissed.
fn card(ui: &mut Ui, notice: &Notice) -> bool {
    let edge = if notice.is_error {
        ui.visuals().error_fg_color
    } else {
        ui.visuals().hyperlink_color
    };
    let frame = Frame::popup(ui.style())
        .stroke((1.2, edge))
        .inner_margin(10);
    let shown = frame.show(ui, |ui| {
        // The lines after the first quote a file, with a mark under the place.
        let (headline, excerpt) = notice.text.split_once('\n').unwrap_or((&notice.text, ""));
        ui.label(headline);
        if !excerpt.is_empty() {
            let lines: Vec<&str> = excerpt.lines().take(MOST_EXCERPT_LINES).collect();
            ui.label(RichText::new(lines.join("\n")).monospace());
        }
        if !notice.items.is_empty() {
            list(ui, &notice.text, &notice.items);
        }
        notice.is_error && ui.button("Dismiss").clicked()
    });
    shown.inner
}

fn list(ui: &mut Ui, name: &str, items: &[String]) {
    ui.separator();
    let area = ScrollArea::vertical()
        .id_salt(name)
        .max_height(LIST_HEIGHT)
        .min_scrolled_height(LIST_HEIGHT);
    area.show(ui, |ui| {
        for item in items.iter().take(MOST_ITEMS) {
            ui.add(Label::new(RichText::new(item).size(12.0)).wrap());
        }
        if items.len() > MOST_ITEMS {
            let more = items.len() - MOST_ITEMS;
            ui.weak(format!("…and {more} more, which “canard check” lists."));
        }
    });
}
