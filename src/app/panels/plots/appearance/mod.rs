//! The controls of a view's appearance. They change a copy of it, which goes out as one change.
//!
//! - `form`: the title, the labels and the legend, in the column of the sliders, so that the plots
//!   keep their size. `layers`, with `colours` and `swatches`, and `list` are its other sections.
//! - `placing`: the click or drag that puts a text or an arrow on a plot.
//! - `annotations`: moving and removing them there. `wording`: typing their text there.

mod annotations;
mod colours;
mod form;
mod layers;
mod list;
mod placing;
mod swatches;
mod wording;

use egui::{Id, Key, Response, StrokeKind, Ui};

use self::annotations::Annotations;
pub use self::placing::Tool;
use super::{Card, menu};
use crate::app::actions::Actions;
use crate::app::document::Change;
use crate::app::state::State;
use crate::app::widgets::theme;
use crate::figure::Ink;
use crate::layout::Frame;
use crate::scene::{Appearance, View};
use crate::views::appearance::Axes;

#[derive(Default)]
pub struct AppearanceEditor {
    /// `None` while the form is closed.
    form: Option<Form>,
    /// What the next click or drag on a plot will place.
    tool: Option<Tool>,
    annotations: Annotations,
}

struct Form {
    index: usize,
    /// As it last was, by which it is found again when the views change places.
    view: View,
    view_count: usize,
    /// The layer whose controls are unfolded.
    layer: Option<String>,
    is_new: bool,
}

/// One view's appearance while the controls of one frame change it.
struct Subject<'a> {
    card: &'a Card<'a>,
    view: &'a View,
    axes: Axes,
    appearance: Appearance,
    typed_in: Option<Id>,
}

impl AppearanceEditor {
    pub(super) fn open(&mut self, index: usize, view: &View) {
        self.form = Some(Form {
            index,
            view: view.clone(),
            view_count: 0,
            layer: None,
            is_new: true,
        });
    }

    pub(super) fn take_up(&mut self, tool: Tool) {
        self.tool = Some(tool);
    }

    /// The form in the column beside the plots. False if it is closed.
    pub fn show_form(&mut self, ui: &mut Ui, state: &State, actions: &mut Actions) -> bool {
        let views = &state.document.scene().views;
        self.form.take_if(|form| !form.follow(views));
        let Some(form) = &mut self.form else {
            return false;
        };
        if std::mem::take(&mut form.is_new) {
            ui.scroll_to_cursor(None);
        }

        let is_done = form::header(ui, views, form);
        if form.index < state.live.picture.figures.len() {
            let card = Card::new(state, form.index);
            let mut subject = Subject::new(&card, &views[form.index]);
            ui.push_id(form.index, |ui| {
                form::texts(ui, &mut subject);
                form::legend(ui, &mut subject.appearance.legend);
                list::show(ui, &mut subject, &mut self.tool, actions);
                layers::show(ui, &mut subject, &mut form.layer, actions);
            });
            subject.send(actions);
        }
        if is_done {
            self.form = None;
            self.tool = None;
        }
        true
    }

    /// What lies over a plot. It takes the pointer from whatever was added to `ui` before.
    pub(super) fn show_on_plot(
        &mut self,
        ui: &mut Ui,
        card: &Card,
        frame: Frame,
        actions: &mut Actions,
    ) {
        let Some(view) = card.live_view() else {
            return;
        };
        let has_form = self
            .form
            .as_ref()
            .is_some_and(|form| form.index == card.index);
        if has_form {
            let stroke = (1.5, theme::ink(ui, Ink::Accent));
            ui.painter()
                .rect_stroke(ui.max_rect(), 6.0, stroke, StrokeKind::Inside);
        }
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.tool = None;
        }

        let mut subject = Subject::new(card, view);
        let style = card.state.preferences.style();
        if let Some(tool) = self.tool {
            if let Some(placed) = placing::read(ui, tool, frame, &subject, actions) {
                self.tool = None;
                self.annotations.add(ui, placed, tool, &mut subject);
            }
        } else if !has_form
            && !card.state.preferences.is_presenting()
            && list::sign_of_unseen(ui, &subject, frame)
        {
            self.open(card.index, view);
        }
        if self.tool.is_none() {
            self.annotations
                .show(ui, frame, style, &mut subject, actions);
        }
        subject.send(actions);
    }

    /// The ⋯ button with its menu.
    pub(super) fn show_menu(
        &mut self,
        ui: &mut Ui,
        card: &Card,
        view: Option<&mut View>,
        actions: &mut Actions,
    ) {
        menu::show(ui, card, view, self, actions);
    }
}

impl Form {
    /// False if its view is gone.
    fn follow(&mut self, views: &[View]) -> bool {
        if views.get(self.index) != Some(&self.view) {
            match views.iter().position(|view| *view == self.view) {
                Some(index) => self.index = index,
                None if views.len() < self.view_count.max(self.index + 1) => return false,
                None => self.view.clone_from(&views[self.index]),
            }
        }
        self.view_count = views.len();
        true
    }
}

impl<'a> Subject<'a> {
    fn new(card: &'a Card<'a>, view: &'a View) -> Self {
        Self {
            card,
            view,
            axes: Axes::of(card.figure),
            appearance: view.appearance.clone(),
            typed_in: None,
        }
    }

    /// Whether the field's text has changed. All that is typed in one visit is one undo step.
    fn is_typed_in(&mut self, field: &Response) -> bool {
        let key = field.id.with("visit");
        if field.gained_focus() {
            let visit = key.with(field.ctx.cumulative_pass_nr());
            field.ctx.data_mut(|data| data.insert_temp(key, visit));
        }
        if field.changed() {
            self.typed_in = Some(field.ctx.data(|data| data.get_temp(key)).unwrap_or(key));
        }
        field.changed()
    }

    fn send(self, actions: &mut Actions) {
        if self.appearance != self.view.appearance {
            actions.push(Change::Restyle {
                view: self.card.index,
                appearance: Box::new(self.appearance),
                typed_in: self.typed_in,
            });
        }
    }
}
