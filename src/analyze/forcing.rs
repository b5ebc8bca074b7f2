//! The period with which a flow is forced, read from the form of its rates and from its events.
//!
//! Each node of their expressions is described as a constant, or as a multiple of time plus something
//! periodic. That covers `sin`, `cos`, `tan`, `floor` and `mod` of time, and all that is made of
//! them.

use std::f64::consts::{PI, TAU};

use super::field::Field;
use crate::eval::{Equations, Graph, Id, Node, Op};
use crate::language::{Builtin, Model, Time, Trigger};
use crate::solve::Problem;

/// Two periods have a common one if it holds no more than this many of the longer.
const MOST_REPEATS: u32 = 12;
/// Periods, slopes and rates that agree to this share are the same but for rounding.
const SAME: f64 = 1e-9;
/// The rates are compared at this many times in half a period, so a brief pulse is seen.
const PROBES: u32 = 257;
/// The state is moved by these shares, which are no simple fractions.
const NUDGES: [f64; 7] = [0.013, 0.071, 0.137, 0.223, 0.293, 0.379, 0.461];

/// `None` if the flow is not forced, or not periodically.
pub fn period(problem: &Problem) -> Option<f64> {
    let model = problem.model();
    if model.time() == Time::Discrete {
        return None;
    }
    let terms = problem
        .system
        .derived("forcing", |equations| Terms::of(model, equations));

    let of_rates = read(problem, &terms.graph, &terms.rates)?;
    let mut period = of_rates.period;
    if let Some(whole) = period
        && of_rates.can_be_probed
        && repeats_twice(problem, whole)
    {
        period = Some(whole / 2.0);
    }
    period = common_period(period, read(problem, &terms.graph, &terms.events)?.period)?;

    let calculate = model.calculator(problem.values());
    for event in &model.events {
        if event.trigger == Trigger::Every {
            period = common_period(period, Some(calculate(&event.term)))?;
        }
    }
    period.filter(|period| period.is_normal() && *period > 0.0)
}

/// All that may depend on time in the long run.
struct Terms {
    graph: Graph,
    rates: Vec<Id>,
    /// The conditions and the right sides of the events that recur.
    events: Vec<Id>,
}

impl Terms {
    fn of(model: &Model, mut equations: Equations) -> Self {
        let rates = model.rates.iter().map(|(_, rate)| equations.term(rate));
        let rates = rates.collect();
        let mut events = Vec::new();
        for event in &model.events {
            match event.trigger {
                Trigger::At => continue,
                Trigger::When => events.push(equations.term(&event.term)),
                Trigger::Every => {}
            }
            for (_, value) in &event.assignments {
                events.push(equations.term(value));
            }
        }
        Self {
            graph: equations.graph,
            rates,
            events,
        }
    }
}

struct Reading {
    /// `None` if nothing depends on time.
    period: Option<f64>,
    /// Probes could miss a pulse that `mod` or `floor` cuts out, and do not see a lag change.
    can_be_probed: bool,
}

/// `None` if the roots are not periodic.
fn read(problem: &Problem, graph: &Graph, roots: &[Id]) -> Option<Reading> {
    let mut can_be_probed = true;
    let courses = graph
        .clone()
        .fold(roots, |graph, id, operands| match graph.node(id) {
            Node::Const(bits) => Course::Constant(f64::from_bits(bits)),
            Node::Param(index) => Course::Constant(problem.values()[index]),
            Node::Input(0) => Course::drifting(1.0, None),
            Node::Input(_) => Course::drifting(0.0, None),
            Node::Op(op, _) => {
                let course = Course::of(op, operands).unwrap_or(Course::Aperiodic);
                if matches!(op, Op::Cell | Op::Lag(_))
                    && matches!(course.parts(), Some((_, Some(_))))
                {
                    can_be_probed = false;
                }
                course
            }
        });

    let mut period = None;
    for course in courses {
        let (slope, own) = course.parts()?;
        if slope != 0.0 {
            return None;
        }
        period = common_period(period, own)?;
    }
    Some(Reading {
        period,
        can_be_probed,
    })
}

/// Whether the rates vary, and repeat after half the period, as the square of a sine does.
fn repeats_twice(problem: &Problem, period: f64) -> bool {
    let mut evaluator = Field::of(problem).rates.evaluator(problem.values());
    // Away from the start, where a factor of the forcing is often zero.
    let state = problem.start().iter().zip(NUDGES.iter().cycle());
    let state: Vec<f64> = state.map(|(x, nudge)| x * (1.0 + nudge) + nudge).collect();
    let mut rates_at = |share: f64| {
        let mut rates = vec![0.0; state.len()];
        evaluator.eval(&[&[share * period], &state[..]].concat(), &mut rates);
        rates
    };
    let agree = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| is_same(a, b));

    let first = rates_at(0.0);
    let mut varies = false;
    for probe in 0..PROBES {
        let share = 0.5 * (f64::from(probe) + NUDGES[6]) / f64::from(PROBES);
        let early = rates_at(share);
        if !agree(&early, &rates_at(share + 0.5)) {
            return false;
        }
        varies |= !agree(&early, &first);
    }
    varies
}

/// How a node depends on time while the state is held.
#[derive(Clone, Copy, Default)]
enum Course {
    Constant(f64),
    /// `slope` times the time, plus something that has this period or does not depend on time.
    Drifting {
        slope: f64,
        period: Option<f64>,
    },
    #[default]
    Aperiodic,
}

impl Course {
    fn drifting(slope: f64, period: Option<f64>) -> Self {
        Self::Drifting { slope, period }
    }

    fn parts(self) -> Option<(f64, Option<f64>)> {
        match self {
            Self::Constant(_) => Some((0.0, None)),
            Self::Drifting { slope, period } => Some((slope, period)),
            Self::Aperiodic => None,
        }
    }

    fn of(op: Op, operands: [Self; 3]) -> Option<Self> {
        if let Op::Lag(_) = op {
            // The past is a part of the state, unless the lag itself drifts.
            let (slope, period) = operands[0].parts()?;
            return is_same(slope, 1.0).then_some(Self::drifting(0.0, period));
        }
        if let [Self::Constant(a), Self::Constant(b), Self::Constant(c)] = operands {
            return Some(Self::Constant(op.apply(a, b, c)));
        }
        let mut slopes = [0.0; 3];
        let mut period = None;
        for (slope, operand) in slopes.iter_mut().zip(operands) {
            let (own_slope, own_period) = operand.parts()?;
            *slope = own_slope;
            period = common_period(period, own_period)?;
        }
        if slopes == [0.0; 3] {
            return Some(Self::drifting(0.0, period));
        }

        let [first, second, _] = slopes;
        let difference = |a: f64, b: f64| if is_same(a, b) { 0.0 } else { a - b };
        let wrapped = |length: f64| common_period(period, Some(length / first.abs()));
        let (slope, period) = match (op, operands) {
            (Op::Neg, _) => (-first, period),
            (Op::Add, _) => (difference(first, -second), period),
            (Op::Sub, _) => (difference(first, second), period),
            (Op::Mul, [_, Self::Constant(factor), _]) => (first * factor, period),
            (Op::Mul, [Self::Constant(factor), ..]) => (factor * second, period),
            (Op::Div, [_, Self::Constant(divisor), _]) => (first / divisor, period),
            (Op::Call(Builtin::Sin | Builtin::Cos), _) => (0.0, wrapped(TAU)?),
            (Op::Call(Builtin::Tan), _) => (0.0, wrapped(PI)?),
            (Op::Cell, _) => (first, wrapped(1.0)?),
            _ => return None,
        };
        Some(Self::drifting(slope, period))
    }
}

/// The outer `None` says that there is none, and the inner that nothing depends on time.
fn common_period(a: Option<f64>, b: Option<f64>) -> Option<Option<f64>> {
    let (Some(a), Some(b)) = (a, b) else {
        return Some(a.or(b));
    };
    let mut multiples = (1..=MOST_REPEATS).map(|count| f64::from(count) * a.max(b));
    let holds_both = |multiple: &f64| {
        let count = multiple / a.min(b);
        is_same(count, count.round())
    };
    multiples.find(holds_both).map(Some)
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= SAME * a.abs().max(b.abs())
}
