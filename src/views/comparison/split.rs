//! Which views a comparison gets when it is set side by side.

use super::axes::spelled_out;
use crate::language::Model;
use crate::limits;
use crate::scene::comparison::Facet;
use crate::scene::{Appearance, Scene, SceneError, View};
use crate::solve::Problem;
use crate::views::{self, Control};

/// Gives each view a facet for each snapshot, as far as a scene has room. Returns how many views
/// stay overlaid for lack of it, or `None` if there is room for none, and nothing has changed.
pub fn split(scene: &mut Scene) -> Result<Option<usize>, SceneError> {
    let mut overlaid = scene.clone();
    overlaid.set_overlaid();
    let mut snapshots: Vec<(Scene, Problem)> = Vec::new();
    for snapshot in overlaid.snapshots() {
        let twin = snapshots
            .iter()
            .find(|(other, _)| other.model == snapshot.model);
        let system = match twin {
            Some((_, problem)) => problem.system.clone(),
            None => snapshot.system()?,
        };
        let problem = snapshot.problem(&system)?;
        snapshots.push((snapshot, problem));
    }
    let own = scene.comparison.as_ref().map_or(0, |it| it.place);
    overlaid.ensure_views(snapshots[own].1.model());
    let views = overlaid.views.clone();
    let mut splitter = Splitter {
        snapshots: &snapshots,
        own,
        views: &views,
        groups: 0,
        stand_ins: Vec::new(),
    };

    let has_any_to_split = views.iter().any(|view| !splitter.is_same_for_all(view));
    let mut room = limits::VIEWS.saturating_sub(views.len());
    let mut crowded_out = 0;
    let mut rows = Vec::new();
    for view in &views {
        if has_any_to_split && splitter.is_same_for_all(view) {
            rows.push(vec![view.clone()]);
        } else if let Some(left) = room.checked_sub(snapshots.len() - 1) {
            room = left;
            rows.push(splitter.facets(view));
        } else {
            crowded_out += 1;
            rows.push(vec![view.clone()]);
        }
    }
    if rows.iter().all(|row| row.len() == 1) {
        return Ok(None);
    }
    overlaid.set_side_by_side(rows);
    *scene = overlaid;
    Ok(Some(crowded_out))
}

struct Splitter<'a> {
    snapshots: &'a [(Scene, Problem)],
    own: usize,
    views: &'a [View],
    groups: usize,
    /// With their snapshots.
    stand_ins: Vec<(usize, View)>,
}

impl Splitter<'_> {
    fn model(&self, snapshot: usize) -> &Model {
        self.snapshots[snapshot].1.model()
    }

    /// A diagram along the only parameter that differs is one picture, with a cursor for each.
    fn is_same_for_all(&self, view: &View) -> bool {
        let (scene, problem) = &self.snapshots[self.own];
        let model = problem.model();
        let mut varied = Vec::new();
        views::edit_options(&mut view.clone(), model, |control| {
            if let Control::Choice { chosen, .. } = control {
                varied.extend(model.quantity(chosen));
            }
            false
        });
        varied.retain(|&quantity| quantity < model.param_count);

        let differs_in_no_other = |(other_scene, other): &(Scene, Problem)| {
            let is_same = |quantity: usize| {
                varied.contains(&quantity)
                    || problem.is_tied(quantity)
                    || problem.values()[quantity] == other.values()[quantity]
            };
            other_scene.model == scene.model
                && other_scene.ties == scene.ties
                && (0..model.quantities.len()).all(is_same)
        };
        !varied.is_empty() && self.snapshots.iter().all(differs_in_no_other)
    }

    fn facets(&mut self, view: &View) -> Vec<View> {
        let places = 0..self.snapshots.len();
        let mut by_rank = [self.own].into_iter().chain(places.clone());
        let lead = by_rank.find(|&snapshot| views::suits(view, self.model(snapshot)));
        let lead = lead.unwrap_or(self.own);
        let common = self.new_group();

        let mut row = Vec::new();
        for snapshot in places {
            let (mut facet, group) = if snapshot == lead {
                (view.clone(), common)
            } else if self.shows_the_same(view, lead, snapshot) {
                (without_own_words(view), common)
            } else {
                (self.stand_in(view, snapshot), self.new_group())
            };
            facet.facet = Some(Facet { snapshot, group });
            row.push(facet);
        }
        row
    }

    fn new_group(&mut self) -> usize {
        self.groups += 1;
        self.groups - 1
    }

    /// Whether the view shows the quantities of `lead` in this snapshot too.
    fn shows_the_same(&self, view: &View, lead: usize, snapshot: usize) -> bool {
        let [lead, model] = [lead, snapshot].map(|snapshot| self.model(snapshot));
        let names = lead.columns(false);
        let shares_a_name = names.iter().any(|name| model.column(name).is_some());
        shares_a_name && views::suits(&spelled_out(view, lead), model)
    }

    /// One of the snapshot's own views: of the same kind, or else one that is not on show anyway.
    fn stand_in(&mut self, view: &View, snapshot: usize) -> View {
        let model = self.model(snapshot);
        let mut candidates = self.snapshots[snapshot].0.views(model);
        candidates.extend(View::defaults(model));
        candidates.retain(|candidate| views::suits(candidate, model));

        let rank = |candidate: &View| {
            let is_like = |other: &View| views::name(other) == views::name(candidate);
            let mut used = self.stand_ins.iter();
            let is_used = used.any(|(own, used)| *own == snapshot && used == candidate);
            (is_used, !is_like(view), self.views.iter().any(is_like))
        };
        let chosen = candidates.into_iter().min_by_key(rank);
        let chosen = chosen.expect("a time series suits every model");
        self.stand_ins.push((snapshot, chosen.clone()));
        chosen
    }
}

/// A title and annotations were written for one snapshot.
fn without_own_words(view: &View) -> View {
    let appearance = Appearance {
        title: String::new(),
        annotations: Vec::new(),
        ..view.appearance.clone()
    };
    View {
        appearance,
        ..view.clone()
    }
}
