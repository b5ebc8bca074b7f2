//! The curves in a plane of two parameters on which, as a third rises, an equilibrium first loses
//! stability to two frequencies at once.

use crate::analyze::continuation::double_hopf::DoubleHopfPoint;
use crate::compute::Shared;
use crate::figure::numbers::{Name, Rows};
use crate::figure::{Ink, Pen, Shape, Symbol};
use crate::format::typeset;
use crate::language::{Model, canonical};
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::ViewKind;
use crate::views::menu::Menu;
use crate::views::parts::neutral_curves::{self, NeutralCurves};
use crate::views::parts::parameter_axes;
use crate::views::settings;
use crate::views::sheet::Sheet;

const CURVES: &str = "Neutral curves";
const ENDS: &str = "End points";

impl ViewKind for settings::Neutral {
    fn name(&self) -> &'static str {
        "Neutral curves"
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        if !menu.model().abilities().has_memory {
            return Vec::new();
        }
        vec![Plot::Neutral {
            control: menu.param(0),
            x: menu.param(2),
            y: menu.param(1),
        }]
    }

    fn suits(&self, model: &Model) -> bool {
        neutral_curves::suit(model, [&self.control, &self.x, &self.y])
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let control = &self.control;
        let axes = parameter_axes::set_up(sheet, [&self.x, &self.y])?;
        if let Some(found) = neutral_curves::receive(sheet, control, axes)? {
            let pen = Pen::new(Ink::Series(0), 1.9);
            for (index, curve) in found.curves.iter().enumerate() {
                sheet.draw(CURVES, pen, Shape::Line(curve.points.clone()));
                for end in &curve.ends {
                    self.draw_end(sheet, end, index + 1);
                }
            }
            if found.curves.is_empty() {
                sheet.remark(format!(
                    "No two frequencies lose stability together within the range of {control}."
                ));
            }
            self.tabulate(sheet, found);
        }
        parameter_axes::draw_present_point(sheet, axes);
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        neutral_curves::edit(form, [&mut self.control, &mut self.x, &mut self.y]);
    }
}

impl settings::Neutral {
    /// An end has the number of its curve in the column `branch`.
    fn tabulate(&self, sheet: &mut Sheet, found: Shared<NeutralCurves>) {
        let name = |name: &str| Name::of(&canonical(name));
        let axes = [name(&self.x), name(&self.y)];
        let control = name(&self.control);
        sheet.figure.tabulate(&[CURVES, ENDS], move || {
            let mut all = Vec::new();
            for (index, curve) in found.curves.iter().enumerate() {
                let numbered = |rows: Rows| rows.all("branch", index + 1);
                all.push(numbered(Rows::curve(CURVES)).coordinates(&axes, &curve.points));
                for end in &curve.ends {
                    let rows = numbered(Rows::points(ENDS))
                        .coordinates(&axes, &[end.place])
                        .all(&control, end.control)
                        .all("angular_frequency_low", end.frequencies[0])
                        .all("angular_frequency_high", end.frequencies[1]);
                    all.push(rows);
                }
            }
            all
        });
    }

    fn draw_end(&self, sheet: &mut Sheet, end: &DoubleHopfPoint, curve_number: usize) {
        let Self { control, x, y } = self;
        let [across, up] = end.place.map(|value| typeset(value, 7));
        let [low, high] = end.frequencies.map(|value| typeset(value, 7));
        let text = format!(
            "End of curve {curve_number}: {x} = {across}, {y} = {up}, {control} = {}\n\
             Frequencies {low} and {high}",
            typeset(end.control, 7)
        );
        let pen = Pen::new(Ink::Series(1), 4.0);
        sheet.spot(ENDS, pen, Symbol::Diamond, end.place, text);

        let label = format!("{control} = {}", typeset(end.control, 4));
        let pen = Pen::new(Ink::Text, 1.0);
        sheet.draw(ENDS, pen, Shape::Label(end.place, label));
    }
}
