//! From a scene to the problem that it poses, and the changes that keep a scene consistent with its model.

use std::sync::Arc;

use super::{Overlay, Scene, Values, View};
use crate::analyze::structure::has_amounts;
use crate::analyze::totals::{Slice, Totals};
use crate::analyze::{Range, Scale, extent};
use crate::language::{Model, canonical};
use crate::limits;
use crate::solve::{Problem, System};

/// The narrowest range of a slider, relative to its value: a few thousand distinct numbers.
const FINEST: f64 = 1e-13;

impl Scene {
    pub fn of_model(title: &str, text: &str) -> Self {
        Self {
            title: title.to_owned(),
            model: text.to_owned(),
            ..Self::default()
        }
    }

    pub fn system(&self) -> Result<Arc<System>, String> {
        System::new(&self.model).map_err(|error| error.report("model", &self.model))
    }

    pub fn problem(&self, system: &Arc<System>) -> Result<Problem, String> {
        let mut problem = Problem::new(system);
        problem.tolerance = self.tolerance.unwrap_or(problem.tolerance);
        apply(&mut problem, &self.values)?;
        let tie = |(name, text): (&String, &String)| {
            let (term, _) = system
                .model
                .constant(text)
                .map_err(|error| format!("in `{name} = {text}`: {}", error.brief()))?;
            Ok((problem.find(name)?, Some(term)))
        };
        let ties = self
            .ties
            .iter()
            .map(tie)
            .collect::<Result<Vec<_>, String>>()?;
        if !ties.is_empty() {
            problem.retie(ties)?;
        }
        Ok(problem)
    }

    pub fn horizon(&self, problem: &Problem) -> f64 {
        self.horizon
            .unwrap_or_else(|| self.from + extent::horizon(problem))
    }

    pub fn views(&self, model: &Model) -> Vec<View> {
        if self.views.is_empty() {
            View::defaults(model)
        } else {
            self.views.clone()
        }
    }

    pub fn set(&mut self, name: &str, value: f64) {
        self.ties.remove(name);
        self.values.insert(name.to_owned(), value);
    }

    /// Gives a parameter or a start a number, or ties it to an expression of other parameters.
    /// On an error the scene is unchanged.
    pub fn assign(&mut self, system: &Arc<System>, name: &str, text: &str) -> Result<(), String> {
        let defaults = Problem::new(system);
        let name = defaults.name(defaults.find(name.trim())?);
        let (term, is_tie) = system
            .model
            .constant(text.trim())
            .map_err(|error| format!("in `{name} = {}`: {}", text.trim(), error.brief()))?;
        let mut changed = self.clone();
        if is_tie {
            changed.values.remove(name);
            changed.ties.insert(name.to_owned(), text.trim().to_owned());
        } else {
            changed.set(name, system.model.calculator(defaults.values())(&term));
        }
        if !changed.problem(system)?.values()[defaults.find(name)?].is_finite() {
            return Err(format!("`{name} = {}` is not a finite number", text.trim()));
        }
        *self = changed;
        Ok(())
    }

    /// A slider's whole range: the scene's, the model's, or one around the declared value.
    pub fn full_scale(&self, problem: &Problem, quantity: usize) -> Scale {
        let declared = &problem.model().quantities[quantity];
        let slider = self.sliders.get(&declared.name);
        let around = match extent::round_up(2.0 * declared.default.abs()) {
            reach if declared.log && declared.default > 0.0 => (reach / 200.0, reach * 5.0),
            reach if declared.default > 0.0 => (0.0, reach),
            reach => (-reach, reach),
        };
        Scale::new(
            slider
                .and_then(|slider| slider.range)
                .or(declared.range)
                .unwrap_or(around),
            slider.and_then(|slider| slider.log).unwrap_or(declared.log),
        )
    }

    /// A slider's range under the magnifier.
    pub fn scale(&self, problem: &Problem, quantity: usize) -> Scale {
        let full = self.full_scale(problem, quantity);
        self.sliders
            .get(problem.name(quantity))
            .and_then(|slider| slider.magnified.last())
            .map_or(full, |&range| Scale::new(range, full.log))
    }

    /// The range a tenth as wide around the value, unless the slider is at its finest.
    pub fn magnified(&self, problem: &Problem, quantity: usize) -> Option<Range> {
        let (scale, value) = (self.scale(problem, quantity), problem.values()[quantity]);
        let (low, high) = match scale.log && value > 0.0 {
            true => (
                value / (scale.high / scale.low).powf(0.05),
                value * (scale.high / scale.low).powf(0.05),
            ),
            false => (
                value - (scale.high - scale.low) / 20.0,
                value + (scale.high - scale.low) / 20.0,
            ),
        };
        (high - low >= (FINEST * value.abs()).max(1e-30)).then_some((low, high))
    }

    /// The problem from each further start. Variables that a start does not name keep the problem's totals.
    pub fn further_starts(&self, own: &Problem) -> Result<Vec<Problem>, String> {
        let totals = if self.starts.is_empty() {
            Totals::default()
        } else {
            Totals::of(own)
        };
        let model = own.model();
        let further = |start: &Values| {
            let mut problem = own.clone();
            apply(&mut problem, start)?;
            if totals.shared().next().is_some() {
                let named: Vec<usize> = start
                    .keys()
                    .filter_map(|name| model.variable(name))
                    .collect();
                let point: Vec<f64> = named
                    .iter()
                    .map(|&variable| problem.start()[variable])
                    .collect();
                let least = if has_amounts(own) {
                    0.0
                } else {
                    f64::NEG_INFINITY
                };
                for (variable, value) in Slice::new(&totals, own.start(), &named).followers(&point)
                {
                    problem.set(model.param_count + variable, value.max(least));
                }
            }
            Ok(problem)
        };
        self.starts.iter().map(further).collect()
    }

    pub fn overlay_problem(
        &self,
        overlay: &Overlay,
        own: &Problem,
        system: &Arc<System>,
    ) -> Result<Problem, String> {
        let mut problem = if overlay.model.is_empty() {
            own.clone()
        } else {
            Problem::new(system)
                .with_tolerance(own.tolerance)
                .with_cancel(&own.cancel)
        };
        apply(&mut problem, &overlay.values)?;
        for name in &overlay.shared {
            if let (Some(theirs), Some(ours)) =
                (problem.model().quantity(name), own.model().quantity(name))
            {
                problem.set(theirs, own.values()[ours]);
            }
        }
        Ok(problem)
    }

    /// Keeps the present curves as a ghost to compare against.
    pub fn pin(&mut self, problem: &Problem) {
        let values: Values = problem
            .model()
            .quantities
            .iter()
            .map(|quantity| quantity.name.clone())
            .zip(problem.values().iter().copied())
            .collect();
        let number = self.overlays.iter().filter(|overlay| overlay.ghost).count() + 1;
        if self.overlays.len() < limits::OVERLAYS {
            self.overlays.push(Overlay {
                label: format!("pinned {number}"),
                model: self.model.clone(),
                values,
                shared: Vec::new(),
                ghost: true,
            });
        }
    }

    /// Takes an edited model. Values and views stay, unless the edit removed or changed what they refer to.
    pub fn adopt(&mut self, text: &str, earlier: &Model, system: &Arc<System>) {
        let model = &*system.model;
        let declaration = |model: &Model, name: &str| {
            model.quantity(name).map(|index| {
                (
                    model.quantities[index].default,
                    model.quantities[index].tie.is_some(),
                )
            })
        };
        let range = |model: &Model, name: &str| {
            model
                .quantity(name)
                .map(|index| (model.quantities[index].range, model.quantities[index].log))
        };
        // Nobody has held the edited equations against the paper.
        self.fidelity.take_if(|_| self.model != text);
        self.model = text.to_owned();
        self.values
            .retain(|name, _| declaration(model, name) == declaration(earlier, name));
        self.ties.retain(|name, tie| {
            declaration(model, name) == declaration(earlier, name) && model.constant(tie).is_ok()
        });
        self.sliders
            .retain(|name, _| range(model, name) == range(earlier, name));
        self.featured.retain(|name| model.quantity(name).is_some());
        self.starts
            .iter_mut()
            .for_each(|start| start.retain(|name, _| model.variable(name).is_some()));
        self.starts.retain(|start| !start.is_empty());
        for overlay in self
            .overlays
            .iter_mut()
            .filter(|overlay| overlay.model.is_empty())
        {
            overlay
                .values
                .retain(|name, _| model.quantity(name).is_some());
        }
        let count = self.views.len();
        self.views.retain(|view| view.suits(model));
        if self.views.len() < count {
            // What suits the new model takes the place of what is lost.
            let kind = |view: &View| std::mem::discriminant(&view.plot);
            let is_missing = |view: &View| self.views.iter().all(|kept| kind(kept) != kind(view));
            let missing: Vec<View> = View::defaults(model)
                .into_iter()
                .filter(is_missing)
                .take(count - self.views.len())
                .collect();
            self.views.splice(0..0, missing);
        }
        if model.horizon != earlier.horizon
            || model.run_clock() != earlier.run_clock()
            || model.is_discrete() != earlier.is_discrete()
        {
            (self.horizon, self.from, self.moment) = (None, 0.0, None);
        }
        if self.problem(system).is_err() {
            self.ties.clear();
        }
    }

    /// Brings a scene from a file to its usual form, or says what is wrong with it.
    pub(super) fn tidy(&mut self) -> Result<(), String> {
        self.format.check()?;
        for text in [&mut self.model]
            .into_iter()
            .chain(self.overlays.iter_mut().map(|overlay| &mut overlay.model))
        {
            if let Some(bundled) = super::presets::model(text) {
                *text = bundled.to_owned();
            }
        }
        fn respell<T>(map: &mut std::collections::BTreeMap<String, T>) {
            *map = std::mem::take(map)
                .into_iter()
                .map(|(name, value)| (canonical(&name), value))
                .collect();
        }
        respell(&mut self.values);
        respell(&mut self.ties);
        respell(&mut self.sliders);
        self.starts.iter_mut().for_each(respell);
        self.featured
            .iter_mut()
            .for_each(|name| *name = canonical(name));
        let guides = self.views.iter().map(|view| view.guides.len()).sum();
        let counts = [
            ("views", self.views.len(), limits::VIEWS),
            ("starts", self.starts.len(), limits::STARTS),
            ("overlays", self.overlays.len(), limits::OVERLAYS),
            ("guides", guides, limits::GUIDES),
        ];
        if let Some((what, _, limit)) = counts.iter().find(|(_, count, limit)| count > limit) {
            return Err(format!("a scene is limited to {limit} {what}"));
        }
        let of_sliders = self
            .sliders
            .values()
            .flat_map(|slider| slider.range.iter().chain(&slider.magnified).copied());
        let mut ranges = of_sliders.chain(
            self.views
                .iter()
                .flat_map(|view| [view.x.range, view.y.range])
                .flatten(),
        );
        if let Some((low, high)) =
            ranges.find(|(low, high)| !(low < high && (high - low).is_finite()))
        {
            return Err(format!(
                "({low}, {high}) is not a range: write the smaller end first"
            ));
        } else if !(0.0..1e300).contains(&self.from)
            || self
                .horizon
                .is_some_and(|horizon| !(horizon > self.from && horizon.is_finite()))
        {
            return Err(
                "the horizon must lie after `from`, and `from` must not be negative".into(),
            );
        } else if self.moment.is_some_and(|moment| !moment.is_finite()) {
            return Err("`moment` must be a finite number".into());
        }
        self.tolerance.map_or(Ok(()), check_tolerance)?;
        let problem = self.problem(&self.system()?)?;
        self.starts
            .iter()
            .try_for_each(|start| apply(&mut problem.clone(), start))?;
        self.data.as_ref().map_or(Ok(()), super::Data::check)
    }
}

pub fn check_tolerance(tolerance: f64) -> Result<(), String> {
    if (1e-15..=0.1).contains(&tolerance) {
        Ok(())
    } else {
        Err(format!(
            "the tolerance must lie between 1e-15 and 0.1, not {tolerance}"
        ))
    }
}

fn apply(problem: &mut Problem, values: &Values) -> Result<(), String> {
    for (name, &value) in values {
        if !value.is_finite() {
            return Err(format!("the value of `{name}` is not a finite number"));
        }
        problem.set(problem.find(name)?, value);
    }
    Ok(())
}
