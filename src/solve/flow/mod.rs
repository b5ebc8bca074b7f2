//! The continuous part of a model, compiled for the solver.
//!
//! Lags and switches become inputs. The solver holds each switch fixed through a step, so every
//! step integrates a smooth system, and it watches the switch's argument to find where the step
//! must end.
//!
//! `parts` sorts the model's expressions by role, `inputs` puts inputs in place of their lags and
//! switches, and `compile` makes the functions of a [`Flow`].

mod compile;
mod inputs;
mod parts;

use std::sync::{Arc, OnceLock};

use self::parts::Parts;
use super::Problem;
use super::stepper::Recipe;
use crate::eval::{Equations, Function, Graph, Id};
use crate::language::{Model, Trigger};

/// Which form of a model's flow to compile.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub struct Variation {
    /// Copies of the variational equations. In a generation, copy `j` is the derivative by
    /// variable `j`.
    pub tangents: usize,
    /// Adds a last component, the integral of the divergence.
    pub divergence: bool,
    pub backward: bool,
}

/// A discontinuity in the rates. Its *mode* says which smooth branch holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Switch {
    /// The mode is the sign of the argument.
    Side,
    /// The mode is the floor of the argument.
    Cell,
    /// A side whose argument is `direction*(t - c)`: its time is known beforehand.
    Timed { direction: f64 },
}

/// A time at which lagged values are read.
pub struct Clock {
    /// The watch that gives the time, unless the lag is constant.
    pub watch: Option<usize>,
    pub reads: Vec<Read>,
}

/// A place in the inputs, and the component whose past fills it.
#[derive(Clone, Copy)]
pub struct Read {
    pub input: usize,
    pub component: usize,
}

/// A variable as it is read on one clock.
#[derive(Clone, Copy, PartialEq)]
pub struct Lag {
    pub clock: usize,
    pub variable: usize,
}

/// The assignments of one event.
pub struct Reset {
    pub trigger: Trigger,
    pub variables: Vec<usize>,
    pub values: Function,
    pub slopes: Function,
}

/// Places in the inputs that all of a flow's functions share. Time is at 0 and the components
/// follow.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub lagged: usize,
    /// Rates of the lagged values, which the tangent of a varying lag needs.
    pub lagged_rates: usize,
    /// A direction for the `slopes` functions: of time, the variables, the lagged values, the held
    /// variables.
    pub direction: usize,
    pub modes: usize,
}

#[derive(Default)]
pub struct Flow {
    /// The number of flowing variables.
    pub size: usize,
    /// The number of all components.
    pub width: usize,
    /// The number of variables that a generation holds constant.
    pub held: usize,
    pub tangents: usize,
    pub layout: Layout,
    /// Variables that are a factor of their own rate. `rates` gives their growth per head.
    pub logarithmic: Vec<usize>,
    pub rates: Function,
    /// What `rates` is made from, for other ways to compile it.
    pub graph: Graph,
    pub rate_terms: Vec<Id>,
    pub recipe: Option<Recipe>,
    /// The sum of the sizes of each rate's gains and losses.
    pub gross_rates: Function,
    /// Bounds on the rounding in the rates; see `stepper::rounding`.
    pub rate_errors: OnceLock<Function>,
    pub starts: Function,
    /// The components before time 0, then the variables' rates there.
    pub history: Function,
    pub has_history: Vec<bool>,
    pub clocks: Vec<Clock>,
    pub lags: Vec<Lag>,
    /// How many times the clocks must be read for lags inside lags to settle.
    pub clock_rounds: usize,
    pub switches: Vec<Switch>,
    pub switch_terms: Vec<Id>,
    /// The argument of each switch, then the time of each varying clock.
    pub watches: Function,
    pub watch_slopes: Function,
    /// The lag of each clock, the time of each switch and of each event, and when the history
    /// jumps.
    pub times: Function,
    /// Whether each event's condition holds, then whether the season is over.
    pub conditions: Function,
    pub resets: Vec<Reset>,
    pub shows: Function,
    /// The state of the next generation.
    pub next: Function,
    pub next_slopes: Function,
    pub uses_time: bool,
    /// The flow is plain enough that its populations may start out as themselves; see
    /// `Stepper::take_logarithms`.
    pub may_be_direct: bool,
}

/// A flow that is being compiled.
struct Builder {
    graph: Graph,
    flow: Flow,
    /// Held variables are parameters of the season, so that terms made from them are hoisted.
    held: Vec<Id>,
    /// The time that each clock reads.
    clock_times: Vec<Id>,
}

impl Flow {
    pub fn of(problem: &Problem, variation: Variation) -> Arc<Self> {
        let build = |equations| Self::new(problem.model(), equations, variation);
        problem.system.derived(variation, build)
    }

    fn new(model: &Model, mut equations: Equations, variation: Variation) -> Self {
        let abilities = model.abilities();
        let held = if abilities.has_seasons {
            model.dimension()
        } else {
            0
        };
        let size = model.dimension() + model.seasonal.len() - held;
        let flow = Flow {
            size,
            width: size * (1 + variation.tangents) + usize::from(variation.divergence),
            held,
            tangents: variation.tangents,
            may_be_direct: variation == Variation::default() && abilities.has_unbroken_orbits,
            ..Flow::default()
        };

        let mut parts = Parts::lower(model, &mut equations, held..held + size);
        let mut graph = equations.graph;
        let held = (0..held)
            .map(|index| graph.param(model.param_count + index))
            .collect();
        let mut builder = Builder {
            graph,
            flow,
            held,
            clock_times: Vec::new(),
        };

        builder.replace_lags(&mut parts);
        builder.replace_switches(&mut parts);
        if variation.backward {
            for rate in &mut parts.rates {
                *rate = builder.graph.neg(*rate);
            }
        }
        builder.compile_schedule(model, &parts);
        builder.compile_rates(&parts, variation.divergence);
        builder.compile_resets(model, &parts);
        Flow {
            graph: builder.graph,
            ..builder.flow
        }
    }

    pub fn has_fixed_lags(&self) -> bool {
        self.clocks.iter().all(|clock| clock.watch.is_none())
    }

    pub fn input_count(&self) -> usize {
        self.layout.modes + self.switches.len()
    }

    /// Where the switches' entries start in the outputs of `times`.
    pub fn switch_times(&self) -> usize {
        self.clocks.len()
    }

    /// Where the events' entries start.
    pub fn event_times(&self) -> usize {
        self.switch_times() + self.switches.len()
    }

    /// Where the jumps of the history start.
    pub fn history_jumps(&self) -> usize {
        self.event_times() + self.resets.len()
    }
}
