//! The changes that users make to a scene, each of which keeps it consistent with its model.

use std::mem::discriminant;
use std::sync::Arc;

use super::problem::parse_assignment;
use super::{Overlay, Scene, SceneError, View, presets};
use crate::language::{Model, Quantity};
use crate::limits;
use crate::solve::{Problem, System};

const UNTITLED: &str = "My model";

impl Scene {
    /// Gives a parameter or a start a number, which ends any tie that it had.
    pub fn set(&mut self, name: &str, value: f64) {
        self.ties.remove(name);
        self.values.insert(name.to_owned(), value);
    }

    /// Gives a parameter or a start a number, or ties it to an expression of other parameters.
    /// On an error the scene is unchanged.
    pub fn assign(
        &mut self,
        system: &Arc<System>,
        name: &str,
        text: &str,
    ) -> Result<(), SceneError> {
        let defaults = Problem::new(system);
        let quantity = defaults.find(name.trim())?;
        let name = defaults.name(quantity);
        let text = text.trim();
        let (term, is_tie) = parse_assignment(&system.model, name, text)?;

        let mut changed = self.clone();
        if is_tie {
            changed.values.remove(name);
            changed.ties.insert(name.to_owned(), text.to_owned());
        } else {
            let value = system.model.calculator(defaults.values())(&term);
            changed.set(name, value);
        }

        if !changed.problem(system)?.values()[quantity].is_finite() {
            return Err(SceneError::AssignmentNotFinite {
                name: name.to_owned(),
                text: text.to_owned(),
            });
        }
        *self = changed;
        Ok(())
    }

    /// Keeps the present curves as a faint overlay to compare against.
    pub fn pin(&mut self, problem: &Problem) {
        if self.overlays.len() >= limits::OVERLAYS {
            return;
        }
        let quantities = &problem.model().quantities;
        let names = quantities.iter().map(|quantity| quantity.name.clone());
        let pinned = self.overlays.iter().filter(|overlay| overlay.ghost).count();
        self.overlays.push(Overlay {
            label: format!("pinned {}", pinned + 1),
            model: self.model.clone(),
            values: names.zip(problem.values().iter().copied()).collect(),
            shared: Vec::new(),
            ghost: true,
        });
    }

    /// Takes an edited model. Values and views stay, unless the edit removed or changed what they
    /// refer to. Only the views know what they can show, so the caller passes that test as `suits`.
    pub fn adopt(
        &mut self,
        text: &str,
        earlier: &Model,
        system: &Arc<System>,
        suits: fn(&View, &Model) -> bool,
    ) {
        let model = &*system.model;
        let is_edited = self.model != text;
        let is_replaced = is_another_model(earlier, model);
        let has_chosen_views = self.has_chosen_views() || is_replaced;
        if is_replaced {
            self.drop_words_of_preset(model);
        }
        if is_edited {
            // Nobody has held the edited equations against the paper.
            self.fidelity = None;
        }
        self.model = text.to_owned();

        self.drop_redeclared_settings(earlier, model);
        self.drop_unknown_names(model);
        self.replace_unsuitable_views(model, suits);
        if is_edited {
            let first = self.first_picture.get_or_insert_default();
            first.is_due = true;
            if has_chosen_views {
                first.views.clone_from(&self.views);
            }
        }

        let keeps_its_times = !is_replaced
            && model.horizon == earlier.horizon
            && model.run_clock() == earlier.run_clock()
            && model.time() == earlier.time();
        if !keeps_its_times {
            self.from = 0.0;
            self.horizon = None;
            self.moment = None;
        }

        if self.problem(system).is_err() {
            self.ties.clear();
        }
    }

    /// What a preset says is not true of another model. A user's own words stay.
    fn drop_words_of_preset(&mut self, model: &Model) {
        for (_, preset) in presets::all() {
            if preset.title == self.title {
                self.title = model.title.clone().unwrap_or_else(|| UNTITLED.to_owned());
            }
            if preset.note == self.note {
                self.note.clear();
            }
            if preset.citation == self.citation && preset.topic == self.topic {
                self.citation.clear();
                self.topic.clear();
            }
        }
    }

    /// A value or a range that was edited in the text takes over from the scene's.
    fn drop_redeclared_settings(&mut self, earlier: &Model, model: &Model) {
        let value = |quantity: &Quantity| (quantity.default, quantity.tie.is_some());
        let range = |quantity: &Quantity| (quantity.range, quantity.log);
        let has_same_value = |name: &str| {
            declaration(model, name).map(value) == declaration(earlier, name).map(value)
        };
        let has_same_range = |name: &str| {
            declaration(model, name).map(range) == declaration(earlier, name).map(range)
        };

        self.values.retain(|name, _| has_same_value(name));
        self.ties
            .retain(|name, tie| has_same_value(name) && model.constant(tie).is_ok());
        self.sliders.retain(|name, _| has_same_range(name));
    }

    fn drop_unknown_names(&mut self, model: &Model) {
        let is_quantity = |name: &str| model.quantity(name).is_some();
        self.featured.retain(|name| is_quantity(name));

        for start in &mut self.starts {
            start.retain(|name, _| model.variable(name).is_some());
        }
        self.starts.retain(|start| !start.is_empty());

        for overlay in &mut self.overlays {
            if overlay.model.is_empty() {
                overlay.values.retain(|name, _| is_quantity(name));
            }
        }
    }

    /// The model's default views take the place of those that cannot show it.
    fn replace_unsuitable_views(&mut self, model: &Model, suits: fn(&View, &Model) -> bool) {
        if self.comparison.is_some() {
            // A view may be there for another snapshot.
            return;
        }
        let kind = |view: &View| discriminant(&view.plot);
        self.edit_views(|views| {
            let lost = views.extract_if(.., |(_, view)| !suits(view, model));
            let places: Vec<Option<usize>> = lost.map(|(place, _)| place).collect();

            let mut replacements = View::defaults(model);
            replacements.retain(|view| views.iter().all(|(_, kept)| kind(kept) != kind(view)));
            views.splice(0..0, places.into_iter().zip(replacements));
        });
    }
}

/// An edit keeps half of the names at least, but unrelated models often share a letter or two.
fn is_another_model(earlier: &Model, model: &Model) -> bool {
    let is_param = |model: &Model, name: &str| Some(model.quantity(name)? < model.param_count);
    let names = model.quantities.iter().map(|quantity| &quantity.name);
    let shared = names.filter(|name| is_param(earlier, name) == is_param(model, name));
    2 * shared.count() < model.quantities.len().min(earlier.quantities.len())
}

fn declaration<'a>(model: &'a Model, name: &str) -> Option<&'a Quantity> {
    model.quantity(name).map(|index| &model.quantities[index])
}
