//! Draws one view of several snapshots on common axes.
//!
//! Nullclines, graphs and directions fill the axes that they are drawn on. So a survey first finds
//! the axes that each snapshot would choose, and each is then drawn on those that hold them all.

use super::Compared;
use crate::analyze::Scale;
use crate::compute;
use crate::figure::{Figure, Findings, Mark};
use crate::language::Model;
use crate::scene::{Appearance, View};
use crate::views::{self, Control};

/// The figure of one snapshot, without the appearance that its author has chosen.
pub struct Part {
    pub snapshot: usize,
    /// The place of its view in the picture.
    pub index: usize,
    pub figure: Figure,
    pub findings: Findings,
    pub suits: bool,
    /// Its orbit stops early, perhaps far beyond all the others.
    has_failed: bool,
}

impl Part {
    /// Empty for a mark outside the legend.
    pub fn layer_name(&self, mark: &Mark) -> &str {
        let layers = &self.figure.layers;
        mark.layer.map_or("", |layer| &layers[layer].name)
    }
}

/// `wanted` pairs each snapshot with the index of its view.
pub fn draw(compared: &Compared, wanted: &[(usize, usize)], all_views: &[View]) -> Vec<Part> {
    let mut views = plain_views(compared, wanted, all_views);
    let draw_all = |views: &[View], is_survey: bool| -> Vec<Part> {
        let draw_one = |(&(snapshot, index), view): (&(usize, usize), &View)| {
            let mut context = compared.contexts[snapshot].clone();
            context.is_survey = is_survey;
            let (figure, findings) = views::draw(&context, index, view);
            Part {
                snapshot,
                index,
                figure,
                findings,
                suits: views::suits(view, context.model()),
                has_failed: compute::orbit(&context).failure.is_some(),
            }
        };
        wanted.iter().zip(views).map(draw_one).collect()
    };

    let has_free_axis = |view: &View| view.x.range.is_none() || view.y.range.is_none();
    if views.len() > 1 && views.iter().any(has_free_axis) {
        let survey = draw_all(&views, true);
        let is_whole = survey.iter().all(|part| part.figure.progress.is_none());
        // Other axes follow slow results, which a survey does not have.
        let are_axes_known = is_whole || views.iter().all(views::has_state_axes);
        let common = common_scales(&survey);
        let is_settled = |(part, scales): (&Part, &[Scale; 2])| part.figure.scales == *scales;
        if is_whole && survey.iter().zip(&common).all(is_settled) {
            return survey;
        }
        if are_axes_known {
            for ((view, part), scales) in views.iter_mut().zip(&survey).zip(common) {
                fix_axes(view, part.figure.scales, scales);
            }
        }
    }

    let mut parts = draw_all(&views, false);
    let common = common_scales(&parts);
    for (part, scales) in parts.iter_mut().zip(common) {
        part.figure.scales = scales;
    }
    parts
}

/// Whether two figures can share their axes. Time series can, whatever their variables.
pub fn are_alike(one: &Figure, other: &Figure) -> bool {
    let axes = |figure: &Figure| -> Vec<String> {
        let rulers = figure.rulers.iter().map(|ruler| &ruler.label);
        let labels = figure.labels.iter().chain(rulers);
        labels.map(|label| label.symbol.clone()).collect()
    };
    // The marks of a projection are placed within its box, so the boxes must be the same.
    let box_of =
        |figure: &Figure| -> Vec<Scale> { figure.rulers.iter().map(|ruler| ruler.scale).collect() };
    let has_same_axes = axes(one) == axes(other) && box_of(one) == box_of(other);
    has_same_axes || (one.shows_time && other.shows_time)
}

/// Names what a view leaves to the model, since another model may choose otherwise.
pub fn spelled_out(view: &View, model: &Model) -> View {
    let mut spelled = view.clone();
    views::edit_options(&mut spelled, model, |control| {
        if let Control::Choice { chosen, usual, .. } = control
            && chosen.is_empty()
            && model.column(&usual).is_some()
        {
            *chosen = usual;
            return true;
        }
        false
    });
    spelled.x = view.x;
    spelled.y = view.y;
    spelled
}

/// The view of each wanted snapshot, with the names that the first of them means.
fn plain_views(compared: &Compared, wanted: &[(usize, usize)], all_views: &[View]) -> Vec<View> {
    let mut contexts = wanted.iter().map(|&(snapshot, index)| {
        let context = &compared.contexts[snapshot];
        (context, &all_views[index])
    });
    let first = contexts
        .clone()
        .find(|(context, view)| views::suits(view, context.model()));
    let mut plain = Vec::new();
    for (context, view) in &mut contexts {
        let mut view = view.clone();
        view.appearance = Appearance::default();
        if let Some((first, _)) = first
            && first.scene.model != context.scene.model
        {
            view = spelled_out(&view, first.model());
        }
        plain.push(view);
    }
    plain
}

/// For each part, the least axes that hold those of all parts like it. An orbit that has
/// failed counts only for time, unless all have.
fn common_scales(parts: &[Part]) -> Vec<[Scale; 2]> {
    let common_to = |part: &Part| {
        let alike = parts.iter().filter(|other| {
            let has_content = other.suits && !other.figure.marks.is_empty();
            has_content && are_alike(&part.figure, &other.figure)
        });
        [0, 1].map(|axis| {
            let is_time = axis == 0 && part.figure.shows_time;
            let counts_all = is_time || alike.clone().all(|other| other.has_failed);
            let counted = alike
                .clone()
                .filter(|other| counts_all || !other.has_failed);
            let scales = counted.map(|other| other.figure.scales[axis]);
            scales.reduce(union).unwrap_or(part.figure.scales[axis])
        })
    };
    parts.iter().map(common_to).collect()
}

/// Logarithmic only if both are.
fn union(one: Scale, other: Scale) -> Scale {
    if one == other {
        return one;
    }
    let range = (one.low.min(other.low), one.high.max(other.high));
    Scale::new(range, one.log && other.log)
}

fn fix_axes(view: &mut View, natural: [Scale; 2], common: [Scale; 2]) {
    if natural == common {
        return;
    }
    // One axis may follow the other, so both are fixed.
    for (axis, scale) in common.into_iter().enumerate() {
        view.axis_mut(axis).range = Some(scale.range());
        view.axis_mut(axis).log = Some(scale.log);
    }
}
