//! When the list of completions opens, and what keys do to it.
//!
//! It opens on a typed letter or on Ctrl+Space, and takes no key that plain typing needs: Enter
//! ends the line unless an entry has been chosen with the arrows.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditOutput;
use egui::{Context, Event, EventFilter, Id, Key, Modifiers, Rect, Ui};

use super::popups;
use crate::language::assist::{self, Completions, Signature};

#[derive(Default)]
pub struct Completer {
    list: Option<List>,
    signature: Option<Signature>,
    /// Where the caret was when those two were made.
    caret: Option<usize>,
    /// What was typed after a completion's key within one frame, and so must wait for it.
    waiting: Vec<Event>,
}

pub struct List {
    pub completions: Completions,
    pub selected: usize,
    /// The user has asked for the list or moved in it, so Enter is meant for it.
    pub is_engaged: bool,
}

/// What this frame's keys ask of the list.
#[derive(Clone, Copy, Default)]
pub struct Keys {
    opens: bool,
    accepts: bool,
    /// The last change was one character, and not a paste or an undo.
    has_typed: bool,
    has_erased: bool,
}

impl Completer {
    /// Takes the keys that are meant for the list, before the field sees them.
    pub fn take_keys(&mut self, context: &Context, field: Id) -> Keys {
        let mut keys = Keys::default();
        let mut events = std::mem::take(&mut self.waiting);
        if !context.memory(|memory| memory.has_focus(field)) {
            return keys;
        }
        context.input_mut(|input| {
            events.append(&mut input.events);
            for event in events {
                if keys.accepts && matches!(event, Event::Key { .. } | Event::Text(_)) {
                    self.waiting.push(event);
                } else if !self.read(&event, &mut keys) {
                    input.events.push(event);
                }
            }
        });
        if !self.waiting.is_empty() {
            context.request_repaint();
        }
        keys
    }

    /// True if the event is used up.
    fn read(&mut self, event: &Event, keys: &mut Keys) -> bool {
        match event {
            Event::Text(text) => keys.has_typed = text.chars().count() == 1,
            Event::Key {
                key: Key::Space,
                pressed: true,
                modifiers,
                ..
            } if modifiers.ctrl => {
                keys.opens = true;
                return true;
            }
            Event::Key {
                key,
                pressed: true,
                modifiers: Modifiers::NONE,
                ..
            } => return self.read_key(*key, keys),
            _ => {}
        }
        false
    }

    fn read_key(&mut self, key: Key, keys: &mut Keys) -> bool {
        let Some(list) = &mut self.list else {
            return false;
        };
        let count = list.completions.offers.len();
        match key {
            Key::Tab => keys.accepts = true,
            Key::Enter if list.is_engaged => keys.accepts = true,
            Key::ArrowDown => list.select((list.selected + 1) % count),
            Key::ArrowUp if list.is_engaged => list.select((list.selected + count - 1) % count),
            Key::Escape => {
                self.list = None;
                keys.has_typed = false;
            }
            other => {
                keys.has_erased |= other == Key::Backspace;
                return false;
            }
        }
        true
    }

    /// Follows the field, and shows the list and the signature. True if it has changed `text`.
    pub fn show(&mut self, ui: &Ui, field: &TextEditOutput, keys: Keys, text: &mut String) -> bool {
        let response = &field.response;
        let has_focus = ui.memory(|memory| memory.has_focus(response.id));
        let cursor = field
            .state
            .cursor
            .char_range()
            .and_then(|range| range.single());
        let caret = cursor.map(|cursor| byte_offset(text, cursor));
        if caret != self.caret || response.changed() || keys.opens {
            self.follow(text, caret, keys);
        }

        let place = |cursor| {
            let in_galley: Rect = field.galley.pos_from_cursor(cursor);
            in_galley.translate(field.galley_pos.to_vec2())
        };
        let mut taken = None;
        if let Some(list) = &self.list {
            let word = place(cursor_at(text, list.completions.replaced.start));
            if keys.accepts {
                taken = Some(list.selected);
            } else if ui.clip_rect().intersects(word) {
                // A click on the list has just taken the focus from the field.
                taken = popups::list(ui, list, word);
            }
        }
        if let Some(index) = taken {
            self.complete(ui.ctx(), field, index, text);
        } else if !has_focus {
            self.list = None;
        } else if let Some(signature) = &self.signature
            && let Some(caret) = cursor.map(place)
            && ui.clip_rect().intersects(caret)
        {
            popups::signature(ui, signature, caret, response.rect);
        }

        self.hold_keys(ui, response.id);
        taken.is_some()
    }

    fn follow(&mut self, text: &str, caret: Option<usize>, keys: Keys) {
        let earlier = self.list.take();
        self.caret = caret;
        self.signature = caret.and_then(|caret| assist::signature(text, caret));

        let goes_on = keys.has_typed || (keys.has_erased && earlier.is_some());
        if let Some(caret) = caret
            && (keys.opens || goes_on)
            && let Some(completions) = assist::completions(text, caret)
            && (keys.opens || completions.is_unfinished)
        {
            self.list = Some(List {
                completions,
                selected: 0,
                is_engaged: keys.opens,
            });
        }
    }

    /// Puts an entry of the list in the text, as an undo step of its own.
    fn complete(
        &mut self,
        context: &Context,
        field: &TextEditOutput,
        index: usize,
        text: &mut String,
    ) {
        let Some(List { completions, .. }) = self.list.take() else {
            return;
        };
        let mut state = field.state.clone();
        let mut undoer = state.undoer();
        undoer.add_undo(&(state.cursor.char_range().unwrap_or_default(), text.clone()));

        let offer = &completions.offers[index];
        let word_end = completions.replaced.start + offer.word.len();
        text.replace_range(completions.replaced, &offer.word);
        if !text[word_end..].starts_with(offer.suffix) {
            text.insert_str(word_end, offer.suffix);
        }
        let caret = CCursorRange::one(cursor_at(text, word_end + offer.suffix.len()));
        undoer.add_undo(&(caret, text.clone()));

        state.cursor.set_char_range(Some(caret));
        state.set_undoer(undoer);
        state.store(context, field.response.id);
        if !field.response.has_focus() {
            field.response.request_focus();
        }
        self.caret = None;
        context.request_repaint();
    }

    /// While the list is open, Tab and Escape do not take the focus from the field.
    fn hold_keys(&self, ui: &Ui, field: Id) {
        let filter = EventFilter {
            tab: self.list.is_some(),
            escape: self.list.is_some(),
            horizontal_arrows: true,
            vertical_arrows: true,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(field, filter));
    }
}

impl List {
    fn select(&mut self, index: usize) {
        self.selected = index;
        self.is_engaged = true;
    }
}

fn byte_offset(text: &str, cursor: CCursor) -> usize {
    let character = text.char_indices().nth(cursor.index.0);
    character.map_or(text.len(), |(offset, _)| offset)
}

fn cursor_at(text: &str, offset: usize) -> CCursor {
    CCursor::new(text[..offset].chars().count())
}
