//! The window. It edits a scene and paints the pictures that the worker sends; it computes no dynamics.

mod actions;
mod author;
mod autosave;
mod bars;
mod clipboard;
mod closing;
mod data;
mod documents;
mod editor;
mod explosion;
mod export;
mod exports;
mod fit;
mod gallery;
mod help;
mod history;
mod lesson;
mod live;
mod panels;
mod paste;
mod picker;
mod playback;
mod plot;
mod question;
mod revert;
mod saved;
mod saving;
mod session;
mod settings;
mod shelf;
mod sidebar;
mod slider;
mod step_form;
mod tasks;
#[cfg(test)]
mod tests;
mod thumbnails;
mod unsaved;
mod view_menu;
mod views;
mod widgets;
mod work;

use std::path::Path;

use egui::{CentralPanel, Context, Frame, Panel, Ui};

use self::actions::Action;
use self::session::Session;
use self::widgets::{paint, theme, track};
use crate::figure::Style;
use crate::scene::presets;
use crate::scene::storage::{Resumed, Settings, Storage};

const ICON: &[u8] = include_bytes!("../../assets/canard.png");

pub fn run(source: Option<&Path>) -> Result<(), String> {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos"))) && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY")
    {
        return Err("there is no display".to_owned());
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("canard")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([480.0, 360.0]);
    let options = eframe::NativeOptions {
        viewport: viewport.with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default()),
        ..Default::default()
    };
    let create = |creation: &eframe::CreationContext| {
        let mut app = App::new(&creation.egui_ctx, Storage::for_user());
        app.picker.uses_system_dialog = true;
        app.clipboard = clipboard::Clipboard::of_system();
        source.into_iter().for_each(|source| app.open(source));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    crate::worker::guarded(|| {
        eframe::run_native("Canard", options, Box::new(create)).map_err(|error| error.to_string())
    })
    .flatten()
}

/// What covers the plots, if anything.
#[derive(Clone, Copy, PartialEq)]
enum Overlay {
    Gallery,
    Shelf,
    Unsaved,
    Export,
    Shortcuts,
}

struct Notice {
    text: String,
    /// A list under the text, which scrolls.
    items: Vec<String>,
    is_error: bool,
    since: f64,
}

pub struct App {
    context: Context,
    storage: Storage,
    settings: Settings,
    session: Session,
    live: live::Live,
    tasks: tasks::Tasks,
    documents: documents::Documents,
    saved: saved::Saved,
    autosave: autosave::Autosave,
    is_autosave_failing: bool,
    clipboard: clipboard::Clipboard,
    picker: picker::Picker,
    plots: views::Plots,
    playback: playback::Playback,
    equations: panels::equations::Equations,
    editor: Option<editor::Editor>,
    lesson: Option<lesson::Player>,
    author: author::Author,
    data: data::Panel,
    export: export::Dialog,
    exports: exports::Exports,
    unsaved: unsaved::List,
    gallery: gallery::Gallery,
    shelf: shelf::Shelf,
    thumbnails: thumbnails::Thumbnails,
    overlay: Option<Overlay>,
    question: Option<question::Question>,
    /// The user has chosen to quit in spite of a question.
    closes_regardless: bool,
    /// A command that waits for a value that is being typed to be taken.
    deferred: Option<Action>,
    notices: Vec<Notice>,
    is_presenting: bool,
    /// The parameter whose slider is to be magnified once its explosion is found.
    seeks_explosion: Option<usize>,
    window_title: String,
}

impl App {
    pub fn new(context: &Context, storage: Storage) -> Self {
        theme::install(context);
        let Resumed {
            mut work,
            is_copy,
            spent_files,
            mut reports,
        } = storage.resume();
        let settings = storage
            .settings()
            .inspect_err(|error| {
                reports.push(format!(
                    "The settings are left as they are and not used. {error}"
                ))
            })
            .unwrap_or_default();
        let scene = presets::scene(presets::OPENING).unwrap_or_default();
        let own = context.clone();
        let mut app = Self {
            context: context.clone(),
            documents: documents::Documents::new(context),
            saved: Default::default(),
            autosave: autosave::Autosave::new(&storage, move || own.request_repaint()),
            is_autosave_failing: false,
            clipboard: clipboard::Clipboard::unconnected(),
            session: Session::new(scene),
            live: live::Live::new(context),
            tasks: Default::default(),
            picker: Default::default(),
            plots: Default::default(),
            playback: Default::default(),
            equations: Default::default(),
            editor: None,
            lesson: None,
            author: Default::default(),
            data: Default::default(),
            export: Default::default(),
            exports: Default::default(),
            unsaved: Default::default(),
            gallery: Default::default(),
            shelf: Default::default(),
            thumbnails: thumbnails::Thumbnails::new(context),
            overlay: None,
            question: None,
            closes_regardless: false,
            deferred: None,
            notices: Vec::new(),
            is_presenting: false,
            seeks_explosion: None,
            window_title: String::new(),
            storage,
            settings,
        };
        reports.into_iter().for_each(|report| app.complain(report));
        if is_copy {
            work.is_saved = true;
            work.writing = None;
        }
        app.saved.add_scene(None, &app.session.scene);
        app.restore(work);
        app.forget_history();
        app.autosave.take_over(app.work(), spent_files);
        app.apply_settings();
        app.live.request(&app.session, app.hides_outcome());
        app
    }

    fn now(&self) -> f64 {
        self.context.input(|input| input.time)
    }

    /// A passing remark.
    fn tell(&mut self, text: impl Into<String>) {
        self.notices.retain(|notice| notice.is_error);
        self.notices.push(Notice {
            text: text.into(),
            items: Vec::new(),
            is_error: false,
            since: self.now(),
        });
    }

    /// A message that stays until it is dismissed.
    fn complain(&mut self, text: impl Into<String>) {
        self.complain_of(text.into(), Vec::new());
    }

    fn complain_of(&mut self, text: String, items: Vec<String>) {
        // A window that is waiting to close must stay, so that this can be read.
        self.question
            .take_if(|question| *question == question::Question::StillWriting);
        // An earlier remark, such as “Saved”, would seem to contradict this.
        let now = self.now();
        self.notices.retain(|notice| {
            if notice.is_error {
                notice.text != text
            } else {
                notice.since == now
            }
        });
        self.notices.drain(..self.notices.len().saturating_sub(3));
        self.notices.push(Notice {
            text,
            items,
            is_error: true,
            since: self.now(),
        });
    }

    fn style(&self) -> Style {
        Style {
            is_dark: self.context.theme() == egui::Theme::Dark,
            text_size: 12.0,
            weight: if self.is_presenting { 1.45 } else { 1.0 },
        }
    }

    /// What goes on even while the window is hidden.
    fn attend(&mut self) {
        self.picker.watch_focus(&self.context);
        self.finish_tasks();
        self.live
            .receive()
            .into_iter()
            .for_each(|news| self.complain(news));
        self.advance_exports();
        // One write at a time, however fast the typing.
        if self.tasks.writing == 0 {
            self.write_shelf_edits();
        }
        self.guard_closing();
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.attend();
        self.read_input();
        self.play();
        self.magnify_found_explosion();
        let margin = |horizontal, vertical| {
            Frame::side_top_panel(ui.style())
                .inner_margin(egui::Margin::symmetric(horizontal, vertical))
        };
        let (bar, side) = (margin(10, 5), margin(12, 8));
        if !self.is_presenting {
            Panel::top("top").frame(bar).show(ui, |ui| self.top_bar(ui));
        }
        Panel::bottom("status")
            .frame(bar)
            .show(ui, |ui| self.status_bar(ui));
        let (name, width) = if self.editor.is_some() && !self.is_presenting {
            ("editing", 470.0)
        } else if self.is_presenting {
            ("presenting", 270.0)
        } else {
            ("sliders", 320.0)
        };
        Panel::left(name)
            .frame(side)
            .default_size(width)
            .size_range(200.0..=(0.5 * ui.available_width()).max(200.0))
            .show(ui, |ui| self.sidebar(ui));
        if !self.is_presenting {
            self.data_dock(ui);
            self.author_dock(ui);
        }
        let backdrop = Frame::new()
            .fill(ui.visuals().faint_bg_color)
            .inner_margin(8);
        CentralPanel::default()
            .frame(backdrop)
            .show(ui, |ui| self.views(ui));
        match self.overlay {
            Some(Overlay::Gallery) => self.gallery(),
            Some(Overlay::Shelf) => self.shelf(),
            Some(Overlay::Unsaved) => self.unsaved_dialog(),
            Some(Overlay::Export) => self.export_dialog(),
            Some(Overlay::Shortcuts) => self.shortcuts(),
            None => {}
        }
        self.path_dialog();
        self.question_dialog();
        self.notices();
        self.end_frame();
    }

    fn end_frame(&mut self) {
        let is_mid_gesture =
            self.context.input(|input| input.pointer.any_down()) || self.playback.sweep.is_some();
        if let Some(wait) = self.session.end_frame(self.now(), is_mid_gesture) {
            self.context.request_repaint_after_secs(wait as f32);
        }
        if let Some(action) = self.deferred.take() {
            self.perform(action);
            self.context.request_repaint();
        }
        if self.live.request(&self.session, self.hides_outcome()) {
            self.context.request_repaint();
        }
        self.advance_exports();
        self.reload_if_changed();
        self.autosave();
        if self.window_title != self.session.scene.title {
            self.window_title.clone_from(&self.session.scene.title);
            self.context
                .send_viewport_cmd(egui::ViewportCommand::Title(format!(
                    "{} — Canard",
                    self.window_title.replace('\0', "")
                )));
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        self.saving_on_panic(Self::attend);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.saving_on_panic(|app| app.show(ui));
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.autosave_at_exit();
    }
}
