//! The order of a frame: what has arrived, then input, the panels and the dialogs, and last the
//! undo step, the autosave and the request for a new picture.
//!
//! A panel's actions are applied before the next panel is shown, so none acts on a stale scene.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use egui::{CentralPanel, Context, Frame, Margin, Panel, ScrollArea, Ui, ViewportCommand};

use super::App;
use super::actions::{self, Action, Actions, Message, OpenAction};
use super::dialogs::Dialogs;
use super::document::Edit;
use super::input::Keyboard;
use super::panels::{Panels, author, comparison, sidebar, status_bar, top_bar};
use super::state::State;

impl App {
    /// One frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.poll();
        self.read_input();
        self.advance_playback();
        self.go_to_found_explosion();
        self.show_panels(ui);
        self.show_dialogs();
        self.panels.notices.show(&self.context);
        self.end_frame();
    }

    /// What goes on even while the window is hidden.
    fn poll(&mut self) {
        self.services.system_dialog.watch_focus(&self.context);
        while let Some(outcome) = self.services.tasks.receive() {
            self.apply(outcome.unwrap_or_else(|panic| Message::error(panic).into()));
        }
        if let Some(notice) = self.state.live.receive() {
            self.apply(Message::error(notice));
        }

        self.state.take_first_picture();
        actions::export::draw_ready(&self.state.live, &mut self.services);
        // One write at a time, however fast the typing.
        if !self.services.tasks.is_writing() {
            actions::shelf::write_edits(&mut self.services);
        }
        self.closing.guard(
            &self.context,
            &mut self.state.document,
            self.services.is_writing(),
            &mut self.dialogs.question,
        );
    }

    fn read_input(&mut self) {
        let context = self.context.clone();
        let keyboard = Keyboard::new(&context, self.dialogs.is_any_open());
        for (command, shortcut) in keyboard.shortcuts() {
            if command.is_available(&self.state)
                && context.input_mut(|input| input.consume_shortcut(&shortcut))
            {
                self.apply(command);
            }
        }

        let mut actions = Actions::default();
        let is_presenting = self.state.preferences.is_presenting();
        keyboard.read_events(&context, is_presenting, &mut actions);
        self.apply_all(actions);
    }

    fn advance_playback(&mut self) {
        let seconds = self.context.input(|input| input.stable_dt);
        let span = self.state.time_span();
        let playback = &mut self.state.playback;
        for edit in playback.advance(seconds, &self.state.document, span) {
            self.apply(edit);
            self.context.request_repaint();
        }
        if self.state.playback.is_sweeping() {
            self.apply(Action::Drag);
        }
    }

    fn go_to_found_explosion(&mut self) {
        let live = &self.state.live;
        if self.seeks_explosion.is_none() || !live.is_current() {
            return;
        }
        if let Some(found) = live.picture.explosion
            && self.seeks_explosion == Some(found.quantity)
        {
            self.seeks_explosion = None;
            self.apply(Edit::GoToExplosion(found));
        } else if live.is_complete() {
            self.seeks_explosion = None;
        }
    }

    /// Shows a panel, and applies what it asks for. It can only read the state.
    fn panel(&mut self, show: impl FnOnce(&mut Panels, &State, &mut Actions)) {
        let mut actions = Actions::default();
        show(&mut self.panels, &self.state, &mut actions);
        self.apply_all(actions);
    }

    /// As [`Self::panel`], for a dialog.
    fn dialog(&mut self, show: impl FnOnce(&mut Dialogs, &State, &mut Actions)) {
        let mut actions = Actions::default();
        show(&mut self.dialogs, &self.state, &mut actions);
        self.apply_all(actions);
    }

    fn show_panels(&mut self, ui: &mut Ui) {
        let bar = Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(10, 5));
        if !self.state.preferences.is_presenting() {
            Panel::top("top").frame(bar).show(ui, |ui| {
                self.panel(|_, state, actions| top_bar::show(ui, state, actions));
            });
        }

        let activity = status_bar::Activity {
            has_tasks: !self.services.tasks.is_idle(),
            exports: self.services.exports.len(),
        };
        Panel::bottom("status").frame(bar).show(ui, |ui| {
            self.panel(|_, state, actions| status_bar::show(ui, state, activity, actions));
        });

        sidebar::column(ui, &self.state).show(ui, |ui| self.show_sidebar(ui));
        if !self.state.preferences.is_presenting() {
            self.panel(|panels, state, actions| panels.data.show(ui, state, actions));
            self.panel(|_, state, actions| author::show(ui, state, actions));
        }

        self.panel(|_, state, actions| comparison::show(ui, state, actions));
        self.panel(|panels, state, actions| panels.plots.show_table(ui, state, actions));
        let backdrop = Frame::new()
            .fill(ui.visuals().faint_bg_color)
            .inner_margin(8);
        CentralPanel::default().frame(backdrop).show(ui, |ui| {
            self.panel(|panels, state, actions| panels.plots.show(ui, state, actions));
        });
    }

    fn show_sidebar(&mut self, ui: &mut Ui) {
        if !self.state.preferences.is_presenting() {
            self.panel(|panels, state, actions| panels.editor.show(ui, state, actions));
        }
        comparison::show_owner(ui, &self.state);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.panel(|panels, state, actions| panels.lesson.show(ui, state, actions));
            self.panel(|panels, state, actions| {
                if !panels.plots.appearance.show_form(ui, state, actions) {
                    panels.sidebar.show(ui, state, actions);
                }
            });
        });
    }

    fn show_dialogs(&mut self) {
        let context = &self.context.clone();
        self.dialog(|dialogs, state, actions| dialogs.show_open(context, state, actions));
        self.dialog(|dialogs, _, actions| dialogs.path.show(context, actions));
        self.dialog(|dialogs, _, actions| dialogs.question.show(context, actions));
    }

    fn end_frame(&mut self) {
        let now = self.now();
        let is_mid_gesture = self.context.input(|input| input.pointer.any_down())
            || self.state.playback.is_sweeping();
        if let Some(wait) = self.state.document.end_frame(now, is_mid_gesture) {
            self.context.request_repaint_after_secs(wait as f32);
        }
        self.follow_document();

        if let Some(command) = self.deferred.take() {
            self.apply(command);
            self.context.request_repaint();
        }
        if self.state.live.request(&self.state.document) {
            self.context.request_repaint();
        }
        actions::export::draw_ready(&self.state.live, &mut self.services);

        // While the window writes, a change to the file may be its own.
        if !self.services.tasks.is_writing()
            && let Some(path) = self.state.document.take_changed_file()
        {
            self.apply(OpenAction::Reload(path));
        }
        self.update_title();
    }

    fn update_title(&mut self) {
        let title = &self.state.document.scene().title;
        if self.window_title != *title {
            self.window_title.clone_from(title);
            let title = format!("{} — Canard", title.replace('\0', ""));
            self.context
                .send_viewport_cmd(ViewportCommand::Title(title));
        }
    }

    pub(super) fn saving_on_panic(&mut self, act: impl FnOnce(&mut Self)) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| act(self))) {
            self.autosave_at_exit();
            resume_unwind(panic);
        }
    }

    /// The last chance to write, when the window closes or fails.
    fn autosave_at_exit(&mut self) {
        if let Err(error) = self.state.document.autosave_now() {
            eprintln!("warning: {error}");
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        self.saving_on_panic(Self::poll);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.saving_on_panic(|app| app.show(ui));
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.autosave_at_exit();
    }
}
