//! The growth rate per head against density.

use crate::language::Model;
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::rate_graph::{self, Rate};
use crate::views::settings;
use crate::views::sheet::Sheet;

impl ViewKind for settings::Growth {
    fn name(&self) -> &'static str {
        "Growth rate against density"
    }

    fn offers(_menu: &Menu) -> Vec<Plot> {
        vec![Plot::Growth]
    }

    fn suits(&self, model: &Model) -> bool {
        model.abilities().has_steady_rates
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        rate_graph::draw(sheet, Rate::PerHead)
    }

    fn edit(&mut self, form: &mut Form) {
        form.variable();
    }
}
