//! Begins, changes and ends a comparison of snapshots.

use super::edit::is_explosion;
use super::{Document, Edit};
use crate::format::counted;
use crate::limits;
use crate::scene::Scene;
use crate::views;

#[derive(Clone, Copy, PartialEq)]
pub enum ComparisonMode {
    Overlaid,
    SideBySide,
}

pub enum ComparisonChange {
    /// Takes copies of the snapshots. The sliders move the first.
    Begin(Vec<Scene>, ComparisonMode),
    Show(ComparisonMode),
    /// Gives the sliders to the snapshot at this place.
    Focus(usize),
    Rename(usize, String),
    /// Goes on with the snapshot that has the sliders.
    End,
}

impl Document {
    pub(super) fn change_comparison(&mut self, change: ComparisonChange) {
        match change {
            ComparisonChange::Begin(snapshots, mode) => match Scene::comparing(snapshots) {
                Ok(mut scene) => {
                    self.arrange(&mut scene, mode);
                    self.replace_scene(scene);
                }
                Err(error) => self.remark(format!("Nothing was compared: {error}.")),
            },
            ComparisonChange::Show(mode) => {
                let mut scene = self.session.scene.clone();
                self.arrange(&mut scene, mode);
                self.session.scene = scene;
            }
            ComparisonChange::Focus(place) => self.focus(place),
            ComparisonChange::Rename(place, name) => {
                self.session.scene.rename_snapshot(place, name);
            }
            ComparisonChange::End => self.end_comparison(),
        }
    }

    /// A change to one of the views that stand side by side is a change to its whole group.
    pub(super) fn edit(&mut self, edit: Edit) {
        let scene = &self.session.scene;
        if !scene.is_side_by_side() {
            self.session.edit(edit);
            return;
        }
        let earlier = scene.views.clone();
        let replaced = match edit {
            Edit::ReplaceView(index, _) | Edit::SetAxis { view: index, .. } => Some(index),
            Edit::ShowExplosion(_) => earlier.iter().position(is_explosion),
            _ => None,
        };
        self.session.edit(edit);
        if let Some(index) = replaced
            && let Some(earlier) = earlier.get(index)
        {
            self.session.scene.keep_group_alike(index, earlier);
        }
    }

    fn arrange(&mut self, scene: &mut Scene, mode: ComparisonMode) {
        if mode == ComparisonMode::Overlaid {
            scene.set_overlaid();
            return;
        }
        let limit = format!("a scene has at most {} views", limits::VIEWS);
        match views::split(scene) {
            Ok(Some(0)) => {}
            Ok(Some(left)) => {
                let left = counted(left, "view");
                self.remark(format!("That leaves {left} overlaid, since {limit}."));
            }
            Ok(None) => self.remark(format!("Close some views first: {limit}.")),
            Err(error) => self.remark(format!("The views stay overlaid: {error}.")),
        }
    }

    /// The snapshot is loaded, so that resets and Revert lead to its own values and text.
    fn focus(&mut self, place: usize) {
        if self.faulty_edit().is_some() {
            self.remark("The model has a fault. First mend it, or press Revert.");
        } else if let Some(scene) = self.session.scene.focused_on(place) {
            let has_file = self.save_path().is_some();
            self.load(scene);
            if has_file {
                self.file.rebase(&self.session.baseline);
            }
            self.note_new_scene();
        }
    }

    fn end_comparison(&mut self) {
        let scene = &self.session.scene;
        let Some(comparison) = &scene.comparison else {
            return;
        };
        let mut own = scene.snapshots().swap_remove(comparison.place);
        let model = self.session.problem.model();
        own.edit_views(|views| views.retain(|(_, view)| views::suits(view, model)));
        self.replace_scene(own);
    }
}
