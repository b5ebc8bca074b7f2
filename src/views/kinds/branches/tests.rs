//! Ends and labels, on diagrams that are written out by hand.

use super::chart::{Chart, DrawChart};
use super::{labels, maxima, rows};
use crate::analyze::Scale;
use crate::analyze::continuation::{Branch, BranchSample, Diagram, Ending, Loss};
use crate::analyze::cycle::Cycle;
use crate::compute::{Request, Shared};
use crate::figure::{Aspect, Figure, Motion, Solution};
use crate::language::Time;
use crate::scene::Height;
use crate::solve::{Cancel, System};

/// Of the branch x = a, from 0 to 1.
fn chart_with(ends: [Ending; 2]) -> Chart {
    let sample = |value: f64| BranchSample {
        value,
        state: vec![value],
        is_stable: true,
        roots: Vec::new(),
    };
    let samples = [0.0, 0.5, 1.0].map(sample).to_vec();
    let diagram = Diagram {
        branches: vec![Branch { samples, ends }],
        ..Diagram::default()
    };
    let request = DrawChart {
        diagram: Shared::new(diagram),
        is_growing: false,
        time: Time::Continuous,
        height: Height::Extremes,
        variable: 0,
    };
    request.compute(&Cancel::default())
}

#[test]
fn a_lost_end_is_marked_and_says_why_in_the_numbers() {
    assert!(chart_with([Ending::Edge, Ending::Edge]).markers.is_empty());

    let chart = chart_with([Ending::Edge, Ending::Lost(Loss::TooManyPoints)]);
    let reason = format!("lost here, because {}", Loss::TooManyPoints);
    assert_eq!(chart.markers.len(), 1);
    assert_eq!(chart.markers[0].place, [1.0, 1.0]);
    assert!(chart.markers[0].text("a").contains(&reason));

    let system = System::new("param a = 1\ninit x = 1\nx' = a - x").unwrap();
    let model = system.model.clone();
    let mut figure = Figure::new("", Aspect::Any);
    figure.tabulate(&[], move || rows::of_chart(&chart, &model, 0));
    figure.finish_numbers(&system.model);
    let csv = figure.table().unwrap().to_csv();
    let lines: Vec<&str> = csv.lines().collect();
    assert!(lines[0].ends_with(",end,reason"), "{csv}");
    assert!(lines[1].ends_with(",edge,NA"), "{csv}");
    assert!(lines[2].ends_with(",NA,NA"), "{csv}");
    assert!(lines[3].ends_with(&format!(",lost,\"{reason}\"")), "{csv}");
}

#[test]
fn a_cascade_shares_a_label_until_it_is_zoomed_and_each_kind_keeps_one() {
    let mut named: Vec<_> = (0..6)
        .map(|doubling| ([0.9 - 0.5 * 0.2f64.powi(doubling), 0.5], "Flip"))
        .collect();
    named.push(([0.9, 0.5], "Fold of cycles"));
    let chosen = |range| {
        let scales = [range, (0.0, 1.0)].map(Scale::linear);
        let mut chosen = labels::chosen(&named, scales);
        chosen.sort_unstable();
        chosen
    };
    assert_eq!(chosen((0.0, 1.0)), [0, 1, 6]);
    assert_eq!(chosen((0.87, 0.901)), [2, 3, 6]);
}

#[test]
fn a_maximum_keeps_its_line_when_another_appears_above_it() {
    let solution = |value: f64, heights: &[f64]| {
        let humps = heights.iter().flat_map(|&height| [0.0, height]);
        let states: Vec<f64> = humps.chain([0.0]).collect();
        let times = (0..states.len()).map(|index| index as f64).collect();
        std::sync::Arc::new(Solution {
            value,
            motion: Motion::Cycle(Cycle::new(Time::Continuous, value, times, states)),
            branch: None,
            is_stable: None,
            ending: None,
        })
    };
    let solutions = [
        solution(0.0, &[9.0, 2.0]),
        solution(1.0, &[9.0, 2.1, 6.0]),
        solution(2.0, &[2.2, 9.0, 6.1]),
    ];
    let strands = maxima::strands(&solutions, 0);
    assert_eq!(strands.len(), 2);
    assert_eq!(strands[0].points, [[0.0, 2.0], [1.0, 2.1], [2.0, 2.2]]);
    assert_eq!(strands[1].points, [[1.0, 6.0], [2.0, 6.1]]);
}
