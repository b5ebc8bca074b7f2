//! The interface of a kind of view.

use super::error::Drawn;
use super::form::Form;
use super::menu::Menu;
use super::settings::Settings;
use super::sheet::Sheet;
use crate::compute::FamilySource;
use crate::figure::Aspect;
use crate::language::Model;
use crate::scene::{Plot, View};

/// Implemented for each struct in `settings`, so `self` is the view's stored settings.
pub trait ViewKind: Settings {
    /// For the menu and the figure's title.
    fn name(&self) -> &'static str;

    /// The views of this kind for the menu. Those that do not suit the model are dropped.
    fn offers(menu: &Menu) -> Vec<Plot>
    where
        Self: Sized;

    /// Whether it can show this model, and all that its settings name is in it.
    fn suits(&self, model: &Model) -> bool;

    /// Called only for a model that it suits.
    fn draw(&self, sheet: &mut Sheet) -> Drawn;

    /// Puts each of its options to the user.
    fn edit(&mut self, _form: &mut Form) {}

    fn aspect(&self) -> Aspect {
        Aspect::Any
    }

    /// Whether its axes hold to the variables' ranges, and not to what is drawn.
    fn has_state_axes(&self) -> bool {
        false
    }

    /// The continuation that it runs, if other views may take their cycles from it.
    fn family_source(&self, _view: &View, _model: &Model) -> Option<FamilySource> {
        None
    }
}

/// Whether a name is empty, or stands for something that an orbit or a season records.
pub fn is_column(model: &Model, name: &str) -> bool {
    name.is_empty() || model.column(name).is_some() || model.seasonal_column(name).is_some()
}

/// Whether each name stands for a parameter or a variable.
pub fn are_quantities(model: &Model, names: &[&str]) -> bool {
    names.iter().all(|name| model.quantity(name).is_some())
}
