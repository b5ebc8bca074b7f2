//! The period with which a flow is forced, read from the form of its rates and from its events.
//!
//! Each node of the rates is described as a constant, or as a multiple of time plus something
//! periodic. That covers `sin`, `cos`, `tan`, `floor` and `mod` of time, and all that is made of
//! them.

use std::f64::consts::{PI, TAU};

use super::field::{Field, Unrolled};
use crate::eval::{Graph, Id, Node, Op};
use crate::language::{Builtin, Time, Trigger};
use crate::solve::Problem;

/// Two periods have a common one if it holds no more than this many of the longer.
const MOST_REPEATS: u32 = 12;
/// Periods, slopes and rates that agree to this share are the same but for rounding.
const SAME: f64 = 1e-9;
/// The rates are compared at these shares of the period, which are no simple fractions.
const PROBES: [f64; 7] = [0.013, 0.071, 0.137, 0.223, 0.293, 0.379, 0.461];

/// `None` if the flow is not forced, or not periodically.
pub fn period(problem: &Problem) -> Option<f64> {
    let model = problem.model();
    if model.time() == Time::Discrete {
        return None;
    }
    let mut period = None;
    if !model.abilities().has_steady_rates {
        period = Some(period_of_rates(problem)?);
    }

    let calculate = model.calculator(problem.values());
    for event in &model.events {
        if event.trigger == Trigger::Every {
            period = common_period(period, Some(calculate(&event.term)))?;
        }
    }
    period.filter(|period| period.is_normal() && *period > 0.0)
}

fn period_of_rates(problem: &Problem) -> Option<f64> {
    let rates = problem.system.derived("forcing", |equations| {
        let mut unrolled = Unrolled::new(problem.model(), equations);
        let rates = unrolled.rates_at_rest();
        (unrolled.graph, rates)
    });
    let (mut graph, rates) = <(Graph, Vec<Id>)>::clone(&rates);
    let describe = |graph: &mut Graph, id, operands| match graph.node(id) {
        Node::Const(bits) => Course::Constant(f64::from_bits(bits)),
        Node::Param(index) => Course::Constant(problem.values()[index]),
        Node::Input(0) => Course::drifting(1.0, None),
        Node::Input(_) => Course::drifting(0.0, None),
        Node::Op(op, _) => Course::of(op, operands).unwrap_or(Course::Aperiodic),
    };

    let mut period = None;
    for course in graph.fold(&rates, describe) {
        let (slope, own) = course.parts()?;
        if slope != 0.0 {
            return None;
        }
        period = common_period(period, own)?;
    }
    let period = period?;
    let is_halved = repeats_twice(problem, period);
    Some(if is_halved { period / 2.0 } else { period })
}

/// Whether the rates vary, and repeat after half the period, as the square of a sine does.
fn repeats_twice(problem: &Problem, period: f64) -> bool {
    let mut evaluator = Field::of(problem).rates.evaluator(problem.values());
    // Away from the start, where a factor of the forcing is often zero.
    let state = problem.start().iter().zip(PROBES.iter().cycle());
    let state: Vec<f64> = state.map(|(x, probe)| x * (1.0 + probe) + probe).collect();
    let mut rates_at = |share: f64| {
        let mut rates = vec![0.0; state.len()];
        evaluator.eval(&[&[share * period], &state[..]].concat(), &mut rates);
        rates
    };
    let agree = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(&a, &b)| is_same(a, b));

    let early = PROBES.map(&mut rates_at);
    let late = PROBES.map(|share| rates_at(share + 0.5));
    let varies = early.iter().any(|rates| !agree(rates, &early[0]));
    varies && early.iter().zip(&late).all(|(a, b)| agree(a, b))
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
