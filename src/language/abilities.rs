//! What a model can do. This is the one place that turns a model's kind into answers.
//!
//! Analyses, views and the window ask the question that they mean, such as "has it equilibria?",
//! and never test the kind. A new kind of model answers each question here and is then known
//! everywhere.

use super::{Kind, Model, Trigger};

/// Whether a model's time flows or counts steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    Continuous,
    Discrete,
}

impl Time {
    /// The name of time in a table's header or a read-out.
    pub fn symbol(self) -> &'static str {
        match self {
            Time::Continuous => "t",
            Time::Discrete => "n",
        }
    }

    /// What a state at rest is called.
    pub fn equilibrium_name(self) -> &'static str {
        match self {
            Time::Continuous => "equilibrium",
            Time::Discrete => "fixed point",
        }
    }

    /// The last moment, up to `time`, at which the model has a state.
    pub fn floor(self, time: f64) -> f64 {
        match self {
            Time::Continuous => time,
            Time::Discrete => time.floor(),
        }
    }

    /// Whether the model has a state at `time`.
    pub fn contains(self, time: f64) -> bool {
        match self {
            Time::Continuous => true,
            Time::Discrete => time.fract() == 0.0,
        }
    }
}

/// The answers for one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    pub time: Time,
    /// Nothing but the state decides what happens next, so equilibria, their roots and their
    /// branches make sense.
    pub has_equilibria: bool,
    /// Something can be followed along a parameter: equilibria, or cycles alone.
    pub has_branches: bool,
    /// There are equations for its cycles. If it is driven, they also need a period.
    pub can_follow_cycles: bool,
    /// The time enters the rates, the map or an event that recurs, so a cycle must keep step with
    /// it.
    pub is_driven: bool,
    /// Events can move the state at once, and again and again.
    pub has_jumps: bool,
    /// The state is a stretch of the past and not a point, so an equilibrium has infinitely many
    /// roots.
    pub has_memory: bool,
    /// A rate reads the past, if only within a season.
    pub uses_lags: bool,
    /// The rates or the map do not name the time, so they can be drawn against a variable.
    pub has_steady_rates: bool,
    /// The rates at a point are always the same, so arrows and nullclines tell the truth.
    pub has_direction_field: bool,
    /// One unbroken orbit passes through each point, forward and backward. Separatrices, cycles by
    /// shooting and the Poincaré–Bendixson theorem all need this.
    pub has_unbroken_orbits: bool,
    /// A state determines its past, so an orbit can be followed backward.
    pub is_reversible: bool,
    /// A canard explosion can be sought.
    pub can_explode: bool,
    /// It can explode, and the model says which variable is fast.
    pub has_slow_manifold: bool,
    /// Each step integrates a season. A step is therefore costly, only as accurate as the solver,
    /// and has an inside that can be shown.
    pub has_seasons: bool,
    /// An orbit comes from a formula with no error but rounding, so its steps are cheap and no
    /// tolerance changes it.
    pub is_exact: bool,
}

impl Model {
    pub fn abilities(&self) -> Abilities {
        match self.kind {
            Kind::Flow => self.abilities_of_flow(),
            Kind::Map => Abilities {
                is_exact: true,
                ..self.abilities_in_steps()
            },
            Kind::Generation => Abilities {
                has_seasons: true,
                ..self.abilities_in_steps()
            },
        }
    }

    /// Short for the `time` of [`Self::abilities`].
    pub fn time(&self) -> Time {
        self.abilities().time
    }

    /// The kind in words, with its article.
    pub fn kind_name(&self) -> &'static str {
        match self.kind {
            Kind::Flow if self.has_lags => "a delay equation",
            Kind::Flow => "a flow",
            Kind::Map => "a map",
            Kind::Generation => "a generation model",
        }
    }

    fn abilities_of_flow(&self) -> Abilities {
        let has = |trigger: Trigger| self.events.iter().any(|event| event.trigger == trigger);
        let has_jumps = has(Trigger::Every) || has(Trigger::When);
        let has_equilibria = !self.is_forced && !has(Trigger::Every);
        let can_follow_cycles = !(self.has_lags && has_jumps);
        let has_direction_field = !self.is_forced && !self.has_lags;
        let has_unbroken_orbits = has_direction_field && self.events.is_empty();
        let can_explode = has_unbroken_orbits && self.dimension() == 2;
        Abilities {
            time: Time::Continuous,
            has_equilibria,
            has_branches: has_equilibria || can_follow_cycles,
            can_follow_cycles,
            is_driven: self.is_driven,
            has_jumps,
            has_memory: self.has_lags,
            uses_lags: self.has_lags,
            has_steady_rates: !self.is_forced,
            has_direction_field,
            has_unbroken_orbits,
            is_reversible: !self.has_lags && self.events.is_empty(),
            can_explode,
            has_slow_manifold: can_explode && !self.fast.is_empty(),
            has_seasons: false,
            is_exact: false,
        }
    }

    /// Lags and events within a season end with it, so they take nothing from the map of
    /// generations.
    fn abilities_in_steps(&self) -> Abilities {
        Abilities {
            time: Time::Discrete,
            has_equilibria: !self.is_forced,
            has_branches: true,
            can_follow_cycles: true,
            is_driven: self.is_driven,
            has_jumps: false,
            has_memory: false,
            uses_lags: self.has_lags,
            has_steady_rates: !self.is_forced,
            has_direction_field: false,
            has_unbroken_orbits: false,
            is_reversible: false,
            can_explode: false,
            has_slow_manifold: false,
            has_seasons: false,
            is_exact: false,
        }
    }
}
