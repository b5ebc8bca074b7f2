//! Every row of the table of built-in functions, on every evaluator. A new row is tested here with
//! no further code.

use super::*;
use crate::language::Builtin;
use crate::language::builtin::{Rule, Smoothness, Undefined, Zeros};

/// Arguments of both signs, inside and outside -1..1. The whole ones can serve as orders.
const SAMPLES: [f64; 12] = [
    -6.3, -2.0, -1.4, -0.6, -0.05, 0.0, 0.3, 0.85, 1.0, 1.7, 3.0, 7.9,
];

/// A call of one function, in which argument `i` is input `1 + i`.
struct Call {
    builtin: Builtin,
    graph: Graph,
    id: Id,
}

impl Call {
    fn all() -> impl Iterator<Item = Self> {
        let model = Arc::new(Model::parse("init a = 0, b = 0, c = 0\na' = 0").unwrap());
        Builtin::ALL.iter().map(move |&builtin| {
            let arguments = ["a", "b", "c"][..builtin.arity()].join(", ");
            let term = model.formula(&format!("{}({arguments})", builtin.name()));
            let mut equations = Equations::new(&model);
            let id = equations.term(&term.unwrap());
            Self {
                builtin,
                graph: equations.graph,
                id,
            }
        })
    }

    /// Every choice of its arguments from the samples.
    fn points(&self) -> Vec<Vec<f64>> {
        let mut points = vec![Vec::new()];
        for _ in 0..self.builtin.arity() {
            let longer = |point: &Vec<f64>| SAMPLES.map(|x| [&point[..], &[x]].concat());
            points = points.iter().flat_map(longer).collect();
        }
        points
    }

    fn function(&self) -> Function {
        Function::new(&self.graph, &[self.id])
    }

    /// The signs of its comparisons. Where one is zero, the derivative is that of one side.
    fn switches(&self) -> Vec<Function> {
        let nodes = self.graph.reachable(&[self.id]).into_iter();
        nodes
            .filter(|&id| matches!(self.graph.node(id), Node::Op(Op::Side, _)))
            .map(|id| Function::new(&self.graph, &[id]))
            .collect()
    }
}

/// The values by the tape, by machine code and by lanes.
fn evaluate(function: &Function, point: &[f64]) -> [f64; 3] {
    let inputs = [&[0.0], point].concat();
    let mut evaluator = function.evaluator(&[]);
    let mut by_tape = [0.0];
    evaluator.run_tape(&inputs, &mut by_tape);
    assert!(evaluator.compile());

    let lanes: Vec<Lane> = inputs.iter().map(|&value| [value; LANES]).collect();
    let mut by_lanes = [[0.0; LANES]];
    function.lanes(&[]).eval(&lanes, &mut by_lanes);
    [by_tape[0], evaluator.scalar(&inputs), by_lanes[0][0]]
}

fn is_near(got: f64, want: f64, tolerance: f64) -> bool {
    is_same(got, want) || (got - want).abs() <= tolerance * (1.0 + want.abs())
}

/// The slope in one argument by a central difference, where those from both sides agree.
fn difference(builtin: Builtin, point: &[f64], place: usize) -> Option<f64> {
    const STEP: f64 = 1e-6;
    let [before, here, after] = [-STEP, 0.0, STEP].map(|shift| {
        let mut moved = point.to_vec();
        moved[place] += shift;
        builtin.value(&moved)
    });
    let left = (here - before) / STEP;
    let right = (after - here) / STEP;
    let is_smooth = left.abs() < 1e3 * (1.0 + here.abs()) && is_near(left, right, 1e-3);
    (is_smooth && here.is_finite()).then_some((left + right) / 2.0)
}

#[test]
fn every_builtin_has_its_value_and_its_derivative_on_every_evaluator() {
    let model = Model::parse("init x = 0\nx' = 0").unwrap();
    for mut call in Call::all() {
        let builtin = call.builtin;
        let function = call.function();
        let switches = call.switches();
        let arguments = call.graph.inputs(1..1 + builtin.arity());
        let slopes = call.graph.jacobian(&[call.id], &arguments);
        let slopes: Vec<_> = slopes
            .iter()
            .map(|&id| Function::new(&call.graph, &[id]))
            .collect();

        let mut compared = 0;
        for point in call.points() {
            let want = builtin.value(&point);
            let [by_tape, by_code, by_lanes] = evaluate(&function, &point);
            assert!(is_same(by_tape, by_code), "{builtin:?} at {point:?}");

            let numbers: Vec<String> = point.iter().map(f64::to_string).collect();
            let text = format!("{}({})", builtin.name(), numbers.join(", "));
            let as_constant = model.calculator(&[0.0])(&model.formula(&text).unwrap());
            for got in [by_tape, by_lanes, as_constant] {
                assert!(is_near(got, want, 1e-14), "{text} is {got}, not {want}");
            }

            if switches.iter().any(|side| evaluate(side, &point)[0] == 0.0) {
                continue;
            }
            for (place, slope) in slopes.iter().enumerate() {
                let Some(want) = difference(builtin, &point, place) else {
                    continue;
                };
                // A function may be smooth along one axis through a point where it is singular.
                let exact = evaluate(slope, &point);
                if exact[0].is_nan() && point.contains(&0.0) {
                    continue;
                }
                compared += 1;
                for got in exact {
                    assert!(
                        is_near(got, want, 1e-6),
                        "the slope of {text} in argument {place} is {got}, not {want}"
                    );
                }
            }
        }
        assert!(compared >= 3, "the samples miss the domain of {builtin:?}");
    }
}

#[test]
fn every_builtin_stays_within_the_bounds_of_its_shape() {
    let mut random = fastrand::Rng::with_seed(1);
    for call in Call::all() {
        let builtin = call.builtin;
        let mut bounds = call.function().bounds();
        bounds.bind(&[]);
        // Bounds hold only up to rounding, which may put a single point on the wrong side of a
        // jump.
        let least_width = match builtin.row().rule {
            Rule::Derivative(_) => 0.0,
            Rule::Formula(_) | Rule::Fold(_) | Rule::Sign | Rule::Floor => 1e-3,
        };
        let points = call.points();
        for point in points.iter().cycle().take(3000) {
            let mut around = vec![Interval::point(0.0)];
            for &x in point {
                let width = [least_width, 0.1, 2.0, 10.0][random.usize(..4)];
                around.push(Interval {
                    low: x - width * random.f64(),
                    high: x + width * random.f64(),
                });
            }
            let mut image = [Interval::ALL];
            bounds.eval(&around, &mut image);

            let value = builtin.value(point);
            let slack = 1e-9 * value.abs();
            let is_inside = image[0].low - slack <= value && value <= image[0].high + slack;
            assert!(
                is_inside || !value.is_finite(),
                "{builtin:?} is {value} at {point:?}, but its shape gives {image:?} on {around:?}"
            );
        }
    }
}

#[test]
fn every_builtin_is_zero_and_undefined_where_its_row_says() {
    for call in Call::all() {
        let builtin = call.builtin;
        let row = builtin.row();
        if !matches!(row.rule, Rule::Derivative(_)) {
            continue;
        }
        let values: Vec<f64> = call
            .points()
            .iter()
            .map(|point| builtin.value(point))
            .collect();

        let has_its_zeros = match row.zeros {
            Zeros::Sampled => true,
            Zeros::WithArgument => builtin.at(0.0) == 0.0,
            Zeros::Nowhere => values.iter().all(|value| value * values[0] > 0.0),
        };
        assert!(has_its_zeros, "the `zeros` of {builtin:?} are wrong");

        let is_finite = values.iter().all(|value| value.is_finite());
        assert!(
            is_finite || row.undefined != Undefined::Nowhere,
            "the row of {builtin:?} must say where it is `undefined`"
        );
    }
}

#[test]
fn every_smooth_builtin_has_a_difference_quotient_with_a_limit() {
    for &builtin in Builtin::ALL {
        let bases: &[f64] = match builtin.row().smoothness {
            Smoothness::Unknown => &[],
            Smoothness::NearZero => &[0.0],
            Smoothness::Everywhere => &[0.0, 1.0],
        };
        for &base in bases {
            let mut point = vec![1.0; builtin.arity() - 1];
            point.push(base);
            let want = difference(builtin, &point, point.len() - 1);

            let start = format!("{}({}", builtin.name(), "1, ".repeat(point.len() - 1));
            let text = format!("({start}x) - {start}{base}))/(x - {base})");
            let [got, _] = values(&function(&text), base, 0.0);
            assert!(
                want.is_some_and(|want| is_near(got, want, 1e-6)),
                "the `smoothness` of {builtin:?} is wrong: {text} is {got}, not {want:?}"
            );
        }
    }
}

#[test]
fn min_and_max_take_any_number_of_arguments() {
    assert_eq!(Builtin::Min.value(&[3.0, 2.0, 4.0, 1.0]), 1.0);
    assert_eq!(values(&function("max(x, 0, 1, y)"), 2.0, 3.0), [3.0; 2]);
}
