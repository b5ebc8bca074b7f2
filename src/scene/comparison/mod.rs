//! A comparison is a scene that carries copies of other snapshots.
//!
//! The scene itself is the snapshot that the sliders move, and its views show them all.
//! `snapshots` makes one and takes it apart, and `facets` sets its views side by side.

mod facets;
mod snapshots;

use serde::{Deserialize, Serialize};

pub use self::snapshots::{gather, stem};
use super::defaults::is_default;
pub use super::view::Facet;
use super::{Scene, SceneError, Tile};
use crate::limits;

/// Side by side, two views of each then fit in a scene.
pub const MOST_SNAPSHOTS: usize = limits::VIEWS / 2;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Comparison {
    /// The title of the scene's own snapshot.
    pub name: String,
    /// How many of the others come before it.
    #[serde(skip_serializing_if = "is_default")]
    pub place: usize,
    pub others: Vec<Scene>,
    /// While the views are side by side, the arrangement to go back to.
    #[serde(skip_serializing_if = "is_default")]
    pub overlaid: Option<Tile>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum ComparisonError {
    #[error("a comparison takes from 2 to {MOST_SNAPSHOTS} snapshots, and these are {count}")]
    Count { count: usize },
    #[error("a snapshot in a comparison cannot be a comparison itself")]
    Nested,
    #[error("there is no snapshot {snapshot} in a comparison; they are counted from 0")]
    NoSuchSnapshot { snapshot: usize },
    #[error("in the snapshot “{title}”: {cause}")]
    InSnapshot {
        title: String,
        cause: Box<SceneError>,
    },
}

pub fn check_count(count: usize) -> Result<(), ComparisonError> {
    if (2..=MOST_SNAPSHOTS).contains(&count) {
        Ok(())
    } else {
        Err(ComparisonError::Count { count })
    }
}

impl Scene {
    /// Tidies the other snapshots, and checks whatever refers to one.
    pub(super) fn tidy_comparison(&mut self) -> Result<(), ComparisonError> {
        let facets = self.views.iter().filter_map(|view| view.facet);
        let last_shown = facets.map(|Facet { snapshot, .. }| snapshot).max();
        let Some(comparison) = &mut self.comparison else {
            return match last_shown {
                Some(snapshot) => Err(ComparisonError::NoSuchSnapshot { snapshot }),
                None => Ok(()),
            };
        };

        let count = comparison.others.len() + 1;
        check_count(count)?;
        let snapshot = comparison.place.max(last_shown.unwrap_or(0));
        if snapshot >= count {
            return Err(ComparisonError::NoSuchSnapshot { snapshot });
        }

        let overlaid = comparison.overlaid.take();
        comparison.overlaid = overlaid.and_then(|tile| tile.renumbered(&mut Some));
        for other in &mut comparison.others {
            if other.comparison.is_some() {
                return Err(ComparisonError::Nested);
            }
            other.tidy().map_err(|cause| ComparisonError::InSnapshot {
                title: other.title.clone(),
                cause: Box::new(cause),
            })?;
        }
        Ok(())
    }
}
