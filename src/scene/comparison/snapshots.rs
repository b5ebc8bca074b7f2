//! Puts snapshots together as one scene, and takes them out again.

use super::{Comparison, ComparisonError, check_count};
use crate::format::listed;
use crate::scene::{Scene, View};

/// A title without the values that the shelf has added to it, which a slider would make untrue.
pub fn stem(title: &str) -> &str {
    match title.rsplit_once(" (") {
        Some((stem, values)) if values.contains(" = ") && values.ends_with(')') => stem.trim(),
        _ => title.trim(),
    }
}

/// The snapshots that these scenes stand for. A comparison gives those of its own that are not
/// there already.
pub fn gather<'a>(scenes: impl IntoIterator<Item = &'a Scene>) -> Vec<Scene> {
    let mut gathered: Vec<(Scene, bool)> = Vec::new();
    for scene in scenes {
        let is_part = scene.comparison.is_some();
        let earlier = gathered.len();
        for snapshot in scene.snapshots() {
            let is_repeated = gathered[..earlier].iter().any(|(known, was_part)| {
                (is_part || *was_part) && known.without_views() == snapshot.without_views()
            });
            if !is_repeated {
                gathered.push((snapshot, is_part));
            }
        }
    }
    gathered.into_iter().map(|(scene, _)| scene).collect()
}

impl Scene {
    /// The snapshots overlaid in the views of the first, which the sliders move. None of them may
    /// be a comparison.
    pub fn comparing(mut snapshots: Vec<Scene>) -> Result<Self, ComparisonError> {
        check_count(snapshots.len())?;
        let title = title_of_all(&snapshots);
        let mut scene = snapshots.remove(0);
        for view in &mut scene.views {
            widen_ranges(view, &snapshots);
        }
        scene.comparison = Some(Comparison {
            name: std::mem::replace(&mut scene.title, title),
            others: snapshots,
            ..Comparison::default()
        });
        Ok(scene)
    }

    /// Each snapshot as a scene by itself, in order. A scene that is no comparison gives itself.
    pub fn snapshots(&self) -> Vec<Scene> {
        let mut own = self.clone();
        let Some(comparison) = own.comparison.take() else {
            return vec![own];
        };
        if self.is_side_by_side() {
            let is_own = |view: &View| {
                view.facet
                    .is_none_or(|facet| facet.snapshot == comparison.place)
            };
            if own.views.iter().any(is_own) {
                own.views.retain(is_own);
            } else {
                // Without any view, its horizon would be chosen anew.
                own.views.truncate(1);
            }
            own.views.iter_mut().for_each(|view| view.facet = None);
            let overlaid = comparison.overlaid.as_ref();
            own.arrangement = overlaid.and_then(|tile| tile.repaired(own.views.len()));
        }
        own.title = comparison.name;

        let mut snapshots = comparison.others;
        snapshots.insert(comparison.place, own);
        snapshots
    }

    /// The same comparison, with another snapshot as the scene's own.
    pub fn focused_on(&self, place: usize) -> Option<Self> {
        let comparison = self.comparison.as_ref()?;
        let mut others = self.snapshots();
        let mut own = (place < others.len()).then(|| others.remove(place))?;
        if own.views.is_empty() {
            // It gets the comparison's views, but its times and sliders are still to be chosen.
            own.first_picture.get_or_insert_default().is_due = true;
        }
        Some(Self {
            title: self.title.clone(),
            views: self.views.clone(),
            arrangement: self.arrangement.clone(),
            comparison: Some(Comparison {
                name: own.title.clone(),
                place,
                others,
                overlaid: comparison.overlaid.clone(),
            }),
            ..own
        })
    }

    pub fn rename_snapshot(&mut self, place: usize, name: String) {
        let Some(comparison) = &mut self.comparison else {
            return;
        };
        let among_others = place - usize::from(place > comparison.place);
        if place == comparison.place {
            comparison.name = name;
        } else if let Some(other) = comparison.others.get_mut(among_others) {
            other.title = name;
        }
    }

    fn without_views(&self) -> Self {
        Self {
            views: Vec::new(),
            arrangement: None,
            ..self.clone()
        }
    }
}

fn title_of_all(snapshots: &[Scene]) -> String {
    let mut stems: Vec<String> = Vec::new();
    for snapshot in snapshots {
        let stem = stem(&snapshot.title).to_owned();
        if !stem.is_empty() && !stems.contains(&stem) {
            stems.push(stem);
        }
    }
    match &stems[..] {
        [] => "A comparison".to_owned(),
        [only] => format!("{only}, compared"),
        [first, second] => format!("{first} against {second}"),
        _ => format!("{}, compared", listed(&stems)),
    }
}

/// A range that was chosen for one snapshot may hide another. It takes in those of the same view
/// in the others, and is left to fit itself if one of them has none.
fn widen_ranges(view: &mut View, others: &[Scene]) {
    for other in others {
        let is_alike =
            |theirs: &&View| theirs.plot == view.plot && theirs.variable == view.variable;
        let mut alike = other.views.iter().filter(is_alike);
        let has_same_axes = |theirs: &View| theirs.x == view.x && theirs.y == view.y;
        if alike.clone().any(has_same_axes) {
            continue;
        }
        let theirs = alike.next().map(|theirs| [theirs.x, theirs.y]);
        for axis in 0..2 {
            let range = &mut view.axis_mut(axis).range;
            let both = range.zip(theirs.and_then(|axes| axes[axis].range));
            *range = both
                .map(|(own, theirs)| (own.0.min(theirs.0), own.1.max(theirs.1)))
                .filter(|(low, high)| (high - low).is_finite());
        }
    }
}
