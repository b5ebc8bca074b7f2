//! The edits that stay within a scene. Undo can take back each of them, but for playback's moment.
//!
//! A quantity is an index into the model's parameters and starts.

use super::session::Session;
use crate::figure::FoundExplosion;
use crate::limits;
use crate::scene::{Axis, Data, Plot, Scene, Slider, Tile, View};

/// The share of the full amplitude that is shown until the explosion has been found.
const FIRST_AMPLITUDE: f64 = 0.6;
/// A slider is magnified until it spans little more than this share of the explosion's interval.
const NARROWEST_SHARE_OF_EXPLOSION: f64 = 0.05;
/// Nor is it magnified beyond this share of its value.
const NARROWEST_SHARE_OF_VALUE: f64 = 1e-10;

pub enum Edit {
    Set {
        quantity: usize,
        value: f64,
    },
    /// Takes a typed number, or an expression that ties the quantity.
    Assign {
        quantity: usize,
        text: String,
    },
    Reset(usize),
    ResetAll,
    Magnify(usize),
    Widen(usize),
    SetSlider {
        quantity: usize,
        slider: Slider,
    },
    SetFeatured {
        quantity: usize,
        is_featured: bool,
    },

    /// Adds a start with these values of quantities.
    AddStart(Vec<(usize, f64)>),
    MoveStart {
        start: usize,
        values: Vec<(usize, f64)>,
    },
    RemoveStart(usize),
    ClearStarts,
    /// Returns to the scene before a click that proved to be half of a double click.
    TakeBackClick(Box<Scene>),
    Pin,
    Unpin,

    SetTimeSpan {
        from: f64,
        horizon: f64,
    },
    SetMoment(Option<f64>),
    /// Says anew what the columns of the present table mean.
    MapColumns(Data),

    AddView(Box<View>),
    ReplaceView(usize, Box<View>),
    SetAxis {
        view: usize,
        axis: usize,
        setting: Axis,
    },
    MakeViewFirst(usize),
    RemoveView(usize),
    /// `None` goes back to the automatic arrangement.
    Arrange(Option<Tile>),

    /// Shows the view of the explosion in this quantity, in place of any other explosion's.
    ShowExplosion(usize),
    GoToExplosion(FoundExplosion),
}

pub fn is_explosion(view: &View) -> bool {
    matches!(view.plot, Plot::Explosion { .. })
}

impl Session {
    pub fn edit(&mut self, edit: Edit) {
        let scene = &mut self.scene;
        let problem = &self.problem;
        match edit {
            Edit::Set { quantity, value } => self.set(quantity, value),
            Edit::Assign { quantity, text } => {
                // A refused text changes nothing, and the slider has said why.
                let _ = scene.assign(&problem.system, problem.name(quantity), &text);
            }
            Edit::Reset(quantity) => self.reset(quantity),
            Edit::ResetAll => {
                for quantity in 0..problem.model().quantities.len() {
                    self.reset(quantity);
                }
            }
            Edit::Magnify(quantity) => {
                let narrower = scene.magnified(problem, quantity);
                self.slider_mut(quantity).magnified.extend(narrower);
            }
            Edit::Widen(quantity) => {
                self.slider_mut(quantity).magnified.pop();
            }
            Edit::SetSlider { quantity, slider } => *self.slider_mut(quantity) = slider,
            Edit::SetFeatured {
                quantity,
                is_featured,
            } => {
                let name = problem.name(quantity);
                scene.featured.retain(|featured| featured != name);
                if is_featured {
                    scene.featured.push(name.to_owned());
                }
            }

            Edit::AddStart(values) => self.add_start(values),
            Edit::MoveStart { start, values } => self.move_start(start, values),
            Edit::RemoveStart(start) => {
                if start < scene.starts.len() {
                    scene.starts.remove(start);
                }
            }
            Edit::ClearStarts => scene.starts.clear(),
            Edit::TakeBackClick(before) => {
                if before.model == scene.model && before.views == scene.views {
                    *scene = *before;
                }
            }
            Edit::Pin => scene.pin(problem),
            Edit::Unpin => scene.overlays.retain(|overlay| !overlay.ghost),

            Edit::SetTimeSpan { from, horizon } => {
                scene.from = from;
                scene.horizon = Some(horizon);
                scene.moment = None;
            }
            Edit::SetMoment(moment) => scene.moment = moment,
            Edit::MapColumns(data) => scene.data = Some(data),

            Edit::AddView(view) => self.add_view(*view),
            Edit::ReplaceView(index, view) => scene.views[index] = *view,
            Edit::SetAxis {
                view,
                axis,
                setting,
            } => *scene.views[view].axis_mut(axis) = setting,
            Edit::MakeViewFirst(index) => {
                // The places stay, so the view moves to that of the first.
                scene.views[..=index].rotate_right(1);
                self.reveal(0);
            }
            Edit::RemoveView(index) => scene.edit_views(|views| {
                views.remove(index);
            }),
            Edit::Arrange(tile) => {
                scene.arrangement = tile.and_then(|tile| tile.repaired(scene.views.len()));
            }

            Edit::ShowExplosion(quantity) => self.show_explosion(quantity),
            Edit::GoToExplosion(found) => self.go_to_explosion(found),
        }
    }

    /// The horizon follows a new table's last time.
    pub fn set_data(&mut self, data: Option<Data>) {
        if let Some(data) = &data {
            let (_, end) = crate::analyze::range_of(data.times());
            if end > self.scene.from {
                self.scene.horizon = Some(end);
            }
        }
        self.scene.data = data;
    }

    fn set(&mut self, quantity: usize, value: f64) {
        if value.is_finite() {
            self.scene.set(self.problem.name(quantity), value);
        }
    }

    fn reset(&mut self, quantity: usize) {
        let name = self.problem.name(quantity);
        self.scene.values.remove(name);
        self.scene.ties.remove(name);
        if let Some(&value) = self.baseline.values.get(name) {
            self.scene.values.insert(name.to_owned(), value);
        }
        if let Some(tie) = self.baseline.ties.get(name) {
            self.scene.ties.insert(name.to_owned(), tie.clone());
        }
        if let Some(slider) = self.scene.sliders.get_mut(name) {
            let first = self.baseline.sliders.get(name);
            slider.magnified = first.map_or(Vec::new(), |first| first.magnified.clone());
        }
    }

    fn slider_mut(&mut self, quantity: usize) -> &mut Slider {
        let name = self.problem.name(quantity).to_owned();
        self.scene.sliders.entry(name).or_default()
    }

    fn add_start(&mut self, values: Vec<(usize, f64)>) {
        let start = self.scene.starts.len();
        if start < limits::STARTS {
            self.scene.starts.push(Default::default());
            self.move_start(start, values);
        }
    }

    /// If that start is gone, the scene's own start moves.
    fn move_start(&mut self, start: usize, values: Vec<(usize, f64)>) {
        for (quantity, value) in values {
            if let Some(start) = self.scene.starts.get_mut(start)
                && value.is_finite()
            {
                start.insert(self.problem.name(quantity).to_owned(), value);
            } else {
                self.set(quantity, value);
            }
        }
    }

    /// A further time series begins linked to those that are there.
    fn add_view(&mut self, mut view: View) {
        let is_linked_series = |view: &View| view.plot == Plot::Time && !view.unlinked;
        let mut views = self.scene.views.iter();
        if is_linked_series(&view)
            && let Some(other) = views.find(|view| is_linked_series(view))
        {
            view.x = other.x;
        }
        self.scene.edit_views(|views| views.push((None, view)));
    }

    fn show_explosion(&mut self, quantity: usize) {
        let view = View::from(Plot::Explosion {
            param: self.problem.name(quantity).to_owned(),
            amplitude: FIRST_AMPLITUDE,
        });
        let earlier = self.scene.views.iter().position(is_explosion);
        let index = earlier.unwrap_or(self.scene.views.len().min(1));
        self.scene.edit_views(|views| {
            if earlier.is_some() {
                views[index].1 = view;
            } else {
                views.insert(index, (None, view));
                views.truncate(limits::VIEWS);
            }
        });
        self.reveal(index);
    }

    fn reveal(&mut self, view: usize) {
        if let Some(arrangement) = &mut self.scene.arrangement {
            arrangement.reveal(view);
        }
    }

    /// Moves the slider there, and magnifies it by stages so that it can be widened again.
    fn go_to_explosion(&mut self, found: FoundExplosion) {
        for view in &mut self.scene.views {
            if let Plot::Explosion { amplitude, .. } = &mut view.plot {
                *amplitude = (100.0 * found.share).round() / 100.0;
            }
        }
        self.set(found.quantity, found.value);
        self.sync();

        let narrowest = (NARROWEST_SHARE_OF_EXPLOSION * (found.high - found.low))
            .max(NARROWEST_SHARE_OF_VALUE * found.value.abs());
        self.slider_mut(found.quantity).magnified.clear();
        while let Some((low, high)) = self.scene.magnified(&self.problem, found.quantity)
            && high - low > narrowest
        {
            self.slider_mut(found.quantity).magnified.push((low, high));
        }
    }
}
