//! What all ways of plotting expressions share: pens, labels, breaks and the vertical axis.

use crate::analyze::{Point, Range, Scale, range_of, width};
use crate::figure::numbers::Name;
use crate::figure::{GAP, Ink, Label, Pen, fitted_scale};
use crate::language::Model;
use crate::views::parts::expressions;
use crate::views::sheet::Sheet;

/// A longer list of expressions is left to the legend.
const MOST_CHARACTERS_ON_AXIS: usize = 24;
/// A step is a jump if it rises this many times as much as both its neighbours…
const JUMP_FACTOR: f64 = 10.0;
/// …and by this share of all that the curve covers.
const LEAST_JUMP: f64 = 0.03;
/// Toward a pole, the axis leaves out this share of the points.
const BEYOND_AXIS: f64 = 0.06;

/// Valid expressions, and the axis that they are plotted along.
#[derive(Clone, Hash)]
pub struct Curves {
    pub texts: Vec<String>,
    pub quantity: usize,
    pub scale: Scale,
}

impl Curves {
    /// The name of each one's layer, with its pen. A variable keeps its own colour.
    pub fn layers(&self, model: &Model) -> Vec<(String, Pen)> {
        let columns: Vec<Option<usize>> = self
            .texts
            .iter()
            .map(|text| model.column(text.trim()))
            .collect();
        let mut spare = (0..).filter(|&series| !columns.contains(&Some(series)));
        let mut layers = Vec::new();
        for (text, column) in self.texts.iter().zip(&columns) {
            let series = column.or_else(|| spare.next()).unwrap_or(0);
            layers.push((
                expressions::typeset(text),
                Pen::new(Ink::Series(series), 2.0),
            ));
        }
        layers
    }

    /// Names the vertical axis, and the columns of the table. `how` says at which states.
    pub fn name_axis(&self, sheet: &mut Sheet, how: &str) {
        let mut label = match &self.texts[..] {
            [only] => expressions::label(sheet, only),
            several => Label::from(listed(several)),
        };
        if !label.meaning.is_empty() && !how.is_empty() {
            label.meaning += ", ";
        }
        label.meaning += how;
        sheet.figure.labels[1] = label;
        sheet.figure.name_columns(self.columns(sheet));
    }

    /// The layer's column says whose value it is.
    pub fn columns(&self, sheet: &Sheet) -> [Name; 2] {
        [
            Name::of(sheet.problem().name(self.quantity)),
            "value".into(),
        ]
    }
}

fn listed(texts: &[String]) -> String {
    let names: Vec<String> = texts
        .iter()
        .map(|text| expressions::typeset(text))
        .collect();
    let list = names.join(", ");
    if list.chars().count() <= MOST_CHARACTERS_ON_AXIS {
        list
    } else {
        "value".to_owned()
    }
}

/// The range of some values, less the tail on each side that leads to a pole: below, and above.
pub fn range_between_poles(values: &[f64], has_pole: [bool; 2]) -> Range {
    let mut sorted: Vec<f64> = values.iter().copied().filter(|y| y.is_finite()).collect();
    sorted.sort_by(f64::total_cmp);
    let tail = (BEYOND_AXIS * sorted.len() as f64) as usize;
    let [below, above] = has_pole.map(|has_pole| if has_pole { tail } else { 0 });
    range_of(sorted[below..sorted.len() - above].iter().copied())
}

/// Fixes the vertical axis to hold these ranges.
pub fn fit_height(sheet: &mut Sheet, ranges: &[Range]) -> Scale {
    let ends = ranges.iter().flat_map(|&(low, high)| [low, high]);
    sheet.axis(1, fitted_scale(ends, sheet.is_log(1)))
}

/// A line through samples that cannot be refined, with its jumps and poles left open.
pub struct BrokenLine {
    pub points: Vec<Point>,
    has_pole: bool,
}

impl BrokenLine {
    pub fn new(samples: &[Point]) -> Self {
        let least = LEAST_JUMP * width(range_of(samples.iter().map(|point| point[1])));
        let rises: Vec<f64> = samples
            .windows(2)
            .map(|pair| pair[1][1] - pair[0][1])
            .collect();
        let mut line = Self {
            points: Vec::new(),
            has_pole: false,
        };
        for (index, &point) in samples.iter().enumerate() {
            line.points
                .push(if point[1].is_finite() { point } else { GAP });
            let Some(&[before, own, after]) = rises.get(index.wrapping_sub(1)..index + 2) else {
                continue;
            };
            let steepest = before.abs().max(after.abs());
            let changes_sign = point[1] * samples[index + 1][1] < 0.0;
            let turns_back = own * before < 0.0 && own * after < 0.0;
            let is_pole = changes_sign && turns_back && own.abs() > steepest;
            if own.abs() > least && (is_pole || own.abs() > JUMP_FACTOR * steepest) {
                line.points.push(GAP);
                line.has_pole |= is_pole;
            }
        }
        line
    }

    /// Of the points that lie on this horizontal scale.
    pub fn heights(&self, scale: Scale) -> Range {
        let in_sight = self.points.iter().filter(|point| scale.contains(point[0]));
        let values: Vec<f64> = in_sight.map(|point| point[1]).collect();
        range_between_poles(&values, [self.has_pole; 2])
    }
}
