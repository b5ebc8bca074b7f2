//! Expressions against a variable or a parameter: a functional response, or a yield curve.
//!
//! | File | Job |
//! |---|---|
//! | `held` | Their graphs, with the variables at their starts |
//! | `steady` | Their values along the branches of equilibria |
//! | `mean` | Their means in the long run |
//! | `curves` | What those share: pens, labels, breaks and tables |
//! | `suggestions` | What a new view opens with |

mod curves;
mod held;
mod mean;
mod steady;
mod suggestions;

use self::curves::Curves;
use crate::analyze::Scale;
use crate::analyze::expression::Evaluation;
use crate::analyze::structure::has_amounts;
use crate::compute;
use crate::language::Model;
use crate::scene::Plot;
use crate::views::error::Drawn;
use crate::views::form::Form;
use crate::views::kind::{ViewKind, are_quantities};
use crate::views::menu::Menu;
use crate::views::parts::expressions;
use crate::views::settings;
use crate::views::sheet::Sheet;

/// A field for each expression, of which there are no more than colours.
const FIELDS: [&str; 6] = ["Expression", "Second", "Third", "Fourth", "Fifth", "Sixth"];

impl ViewKind for settings::Expression {
    fn name(&self) -> &'static str {
        match self.at {
            Evaluation::Start => "Graph of an expression",
            Evaluation::Equilibria => "Expression at equilibrium",
            Evaluation::Mean => "Long-run mean",
        }
    }

    fn offers(menu: &Menu) -> Vec<Plot> {
        let mut plots = vec![suggestions::response(menu.model())];
        plots.extend(suggestions::yield_curve(menu));
        plots
    }

    /// A faulty expression is reported and kept, to be mended.
    fn suits(&self, model: &Model) -> bool {
        are_quantities(model, &[&self.against])
    }

    fn draw(&self, sheet: &mut Sheet) -> Drawn {
        let problem = sheet.problem();
        let quantity = problem.find(&self.against)?;
        let scale = match quantity.checked_sub(problem.model().param_count) {
            Some(variable) => variable_axis(sheet, variable),
            None => sheet.cursor_axis(quantity, sheet.context.scene.scale(problem, quantity)),
        };
        let curves = Curves {
            texts: self.valid_texts(sheet),
            quantity,
            scale,
        };
        if curves.texts.is_empty() {
            return Ok(());
        }

        match self.evaluation(problem.model()) {
            Evaluation::Start => held::draw(sheet, &curves)?,
            Evaluation::Equilibria => steady::draw(sheet, &curves),
            Evaluation::Mean => mean::draw(sheet, &curves),
        }
        Ok(())
    }

    fn edit(&mut self, form: &mut Form) {
        self.edit_formulas(form);
        form.quantity("Against", &mut self.against);

        let model = form.model;
        if model.variable(&self.against).is_some() {
            if form.is_axis_new(0) {
                self.at = Evaluation::Start;
            }
            return;
        }
        let mut options = vec![(Evaluation::Start, "At the starts")];
        if model.abilities().has_equilibria {
            options.push((Evaluation::Equilibria, "At equilibrium"));
        }
        options.push((Evaluation::Mean, "Long-run mean"));
        let mut at = self.evaluation(model);
        if form.radio(&mut at, &options) {
            self.at = at;
            form.renew_axis(1);
        }
    }
}

impl settings::Expression {
    /// The stored one, where the model allows it.
    fn evaluation(&self, model: &Model) -> Evaluation {
        if model.variable(&self.against).is_some() {
            Evaluation::Start
        } else if self.at == Evaluation::Equilibria && !model.abilities().has_equilibria {
            Evaluation::Mean
        } else {
            self.at
        }
    }

    /// Reports the others.
    fn valid_texts(&self, sheet: &mut Sheet) -> Vec<String> {
        if self.formulas.is_empty() {
            let hint = "Type an expression in this view's ⋯ menu.".to_owned();
            sheet.figure.hints.push(hint);
        }
        if self.formulas.len() > FIELDS.len() {
            sheet.fault(format!("only {} expressions are drawn", FIELDS.len()));
        }

        let mut texts = Vec::new();
        for text in self.formulas.iter().take(FIELDS.len()) {
            match expressions::parse(sheet.model(), text) {
                Ok(_) => texts.push(text.clone()),
                Err(error) => sheet.fault(error),
            }
        }
        texts
    }

    /// An empty field at the end adds an expression, and emptying a field removes one.
    fn edit_formulas(&mut self, form: &mut Form) {
        let mut texts = self.formulas.clone();
        texts.push(String::new());
        let mut is_changed = false;
        for (label, text) in FIELDS.into_iter().zip(&mut texts) {
            let fault = expressions::fault(form.model, text);
            if form.checked_formula(label, text, "add an expression", fault) {
                is_changed = true;
                if expressions::fault(form.model, text).is_none() {
                    form.renew_axis(1);
                }
            }
        }
        if is_changed {
            texts.retain(|text| !text.trim().is_empty());
            self.formulas = texts;
        }
    }
}

/// The variable's range, and from zero for an amount. It has no margins, since a response often has
/// a pole just below zero.
fn variable_axis(sheet: &mut Sheet, variable: usize) -> Scale {
    let declared = &sheet.model().variables()[variable];
    let (mut low, high) = compute::variable_ranges(sheet.context)[variable];
    if declared.range.is_none() && !declared.log && high > 0.0 && has_amounts(sheet.problem()) {
        low = 0.0;
    }
    sheet.abscissa = Some(variable);
    sheet.figure.labels[0] = sheet.described(&declared.name);
    sheet.axis(0, Scale::new((low, high), declared.log))
}
