//! “Find the explosion”, and the slider that moves along its family of cycles.

use egui::{RichText, Ui};

use super::App;
use super::track::Track;
use crate::analyze::Scale;
use crate::scene::{Plot, View};

impl App {
    pub(super) fn explosion_controls(&mut self, ui: &mut Ui, quantity: usize) {
        let problem = self.session.problem.clone();
        let (model, name) = (problem.model(), problem.name(quantity));
        let amplitude = self
            .session
            .scene
            .views
            .iter_mut()
            .find_map(|view| match &mut view.plot {
                Plot::Explosion { param, amplitude } if model.quantity(param) == Some(quantity) => {
                    Some(amplitude)
                }
                _ => None,
            });
        let has_none = self.live.is_complete() && self.live.picture.explosion.is_none();
        if let Some(amplitude) = amplitude.filter(|_| !has_none) {
            ui.label(
                RichText::new(format!(
                    "Along the family: amplitude {:.0} %",
                    100.0 * *amplitude
                ))
                .size(11.5)
                .weak(),
            );
            let asked = Track {
                name: "Amplitude along the family",
                scale: Scale::linear((0.0, 1.0)),
                value: *amplitude,
                landmarks: &[],
                is_enabled: true,
            }
            .show(ui, ui.available_width())
            .new_value;
            *amplitude = asked.unwrap_or(*amplitude);
        }
        if self.offers_explosion(quantity) == Some(true)
            && ui
                .button(RichText::new(format!("Find the explosion in {name}")).size(11.5))
                .clicked()
        {
            self.find_explosion(quantity);
        }
    }

    /// For a parameter of a slow-fast model, whether it is the leading one, which gets words in place of an icon.
    pub(super) fn offers_explosion(&self, quantity: usize) -> Option<bool> {
        let (model, name) = (
            self.session.problem.model(),
            self.session.problem.name(quantity),
        );
        let is_slow_fast =
            model.is_plain_flow() && model.dimension() == 2 && !model.fast.is_empty();
        (is_slow_fast && quantity < model.param_count && self.lesson.is_none()).then(|| {
            self.session
                .scene
                .featured
                .first()
                .map_or(quantity == 0, |first| first == name)
        })
    }

    pub(super) fn find_explosion(&mut self, quantity: usize) {
        let (param, views) = (
            self.session.problem.name(quantity).to_owned(),
            &mut self.session.scene.views,
        );
        let view = View::from(Plot::Explosion {
            param,
            amplitude: 0.6,
        });
        match views
            .iter()
            .position(|view| matches!(view.plot, Plot::Explosion { .. }))
        {
            Some(index) => views[index] = view,
            None => views.insert(views.len().min(1), view),
        }
        views.truncate(crate::limits::VIEWS);
        (self.seeks_explosion, self.plots.enlarged) = (Some(quantity), None);
    }

    /// Moves the slider to the explosion, and magnifies it by stages so that it can be widened again.
    pub(super) fn magnify_found_explosion(&mut self) {
        let Some(quantity) = self.seeks_explosion.filter(|_| self.live.is_current()) else {
            return;
        };
        let Some((_, [value, low, high, share])) = self
            .live
            .picture
            .explosion
            .filter(|(found, _)| *found == quantity)
        else {
            self.seeks_explosion.take_if(|_| self.live.is_complete());
            return;
        };
        self.seeks_explosion = None;
        let session = &mut self.session;
        let name = session.problem.name(quantity).to_owned();
        for view in &mut session.scene.views {
            if let Plot::Explosion { amplitude, .. } = &mut view.plot {
                *amplitude = (100.0 * share).round() / 100.0;
            }
        }
        session.set(quantity, value);
        session.sync();
        session
            .scene
            .sliders
            .entry(name.clone())
            .or_default()
            .magnified
            .clear();
        while let Some(range) = session
            .scene
            .magnified(&session.problem, quantity)
            .filter(|range| range.1 - range.0 > (0.05 * (high - low)).max(1e-10 * value.abs()))
        {
            session
                .scene
                .sliders
                .entry(name.clone())
                .or_default()
                .magnified
                .push(range);
        }
    }
}
