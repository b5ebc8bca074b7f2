//! The parts of the window around and including the plots.
//!
//! Each has a `show(ui, &State, &mut Actions)`. It owns whatever only it needs, such as a gesture
//! under way, and one with nothing to remember is a plain function. To change anything else, it
//! pushes an action. A control that wants `&mut` gets a copy, which goes out as an action if it has
//! changed.
//!
//! - [`top_bar`], `menus`, `transport`: above the plots. [`status_bar`]: below them.
//! - [`sidebar`], with `equations` and `sliders`; `editor` and `lesson`: at their left.
//! - `data` and [`author`]: docks at their right.
//! - `plots`: the views. [`comparison`]: the table below them.
//! - `notices`: remarks and errors, over everything.

pub mod author;
pub mod comparison;
mod data;
mod editor;
mod equations;
mod lesson;
mod menus;
mod notices;
mod plots;
pub mod sidebar;
mod sliders;
pub mod status_bar;
pub mod top_bar;
mod transport;

#[derive(Default)]
pub struct Panels {
    pub editor: editor::Editor,
    pub lesson: lesson::LessonCard,
    pub sidebar: sidebar::Sidebar,
    pub data: data::DataPanel,
    pub plots: plots::Plots,
    pub notices: notices::Notices,
}

impl Panels {
    /// Drops what was known of the scene that has just given way.
    pub fn forget_scene(&mut self) {
        self.plots.forget_scene();
        self.sidebar.forget_scene();
        self.lesson = lesson::LessonCard::default();
    }
}
