//! The views that a model opens with.

use super::{Plot, View};
use crate::language::{Model, Time};

impl Plot {
    /// The view of the states themselves that a model opens with, if it has one.
    fn of_states(model: &Model) -> Option<Self> {
        let abilities = model.abilities();
        let is_scalar = model.dimension() == 1;
        if is_scalar && abilities.time == Time::Discrete {
            Some(Self::Cobweb { iterate: 1 })
        } else if model.axes.len() > 2 {
            Some(Self::space())
        } else if !is_scalar || model.axes.len() == 2 {
            Some(Self::phase())
        } else if abilities.has_memory {
            Some(Self::Delay { lag: String::new() })
        } else if abilities.has_steady_rates {
            Some(Self::Line)
        } else {
            None
        }
    }
}

impl View {
    /// The views that a model opens with.
    pub fn defaults(model: &Model) -> Vec<View> {
        let mut plots = Vec::from_iter(Plot::of_states(model));
        plots.push(Plot::Time);
        if model.abilities().has_seasons {
            plots.push(Plot::seasons());
        }
        plots.into_iter().map(View::from).collect()
    }
}
