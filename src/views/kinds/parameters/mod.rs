//! The plane of two parameters: what the orbit ends in (`regimes`), under the `curves` where that
//! changes. `cell` is one point of the former; `pens` and `rows` are the lines and the numbers of the
//! latter.

mod cell;
mod curves;
mod pens;
mod regimes;
mod rows;
#[cfg(test)]
mod tests;

use crate::language::Model;
use crate::scene::{Colouring, Plot};
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::parts::parameter_axes;
use crate::views::settings;
use crate::views::sheet::Sheet;

impl ViewKind for settings::Parameters {
    fn name(&self) -> &'static str {
        "Parameter plane"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        vec![Plot::Parameters {
            x: menu.param(1),
            y: menu.param(0),
            colouring: Colouring::Regime,
        }]
    }

    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.x, &self.y])
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let axes = parameter_axes::set_up(sheet, [&self.x, &self.y])?;
        regimes::draw(sheet, axes, self.colouring);
        curves::draw(sheet, axes);
        parameter_axes::draw_present_point(sheet, axes);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        let colourings = [
            (Colouring::Regime, "Regime"),
            (Colouring::Period, "Period"),
            (Colouring::Exponent, "Exponent"),
        ];
        form.param("Across", &mut self.x);
        form.param("Up", &mut self.y);
        form.radio(&mut self.colouring, &colourings);
    }
}
