//! The controls of a view's appearance.

use egui::Ui;

use super::Card;
use crate::app::actions::Actions;
use crate::app::state::State;
use crate::layout::Frame;

#[derive(Default)]
pub struct AppearanceEditor {}

impl AppearanceEditor {
    /// The form in the column beside the plots. False if it is closed.
    pub fn show_form(&mut self, _ui: &mut Ui, _state: &State, _actions: &mut Actions) -> bool {
        false
    }

    /// What lies over a plot. It takes the pointer from whatever was added to `ui` before.
    pub(super) fn show_on_plot(
        &mut self,
        _ui: &mut Ui,
        _card: &Card,
        _frame: Frame,
        _actions: &mut Actions,
    ) {
    }

    /// The ⋯ button with its menu.
    pub(super) fn show_menu(
        &mut self,
        ui: &mut Ui,
        card: &Card,
        view: Option<&mut crate::scene::View>,
        actions: &mut Actions,
    ) {
        super::menu::show(ui, card, view, actions);
    }
}
