//! Linked axes: time with time, and a parameter with itself.
//!
//! Axes that show the same thing over the same range move together, unless a view is unlinked. So
//! a scene that gives them different ranges, such as an overview and a detail, keeps them apart.

use super::Card;
use crate::app::actions::Actions;
use crate::app::document::Edit;
use crate::scene::{Axis, View};
use crate::views;

/// What runs along an axis that can be linked.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Time,
    Quantity(usize),
}

/// An axis of another view that shows the same as one of this view's.
struct Kin<'a> {
    own_axis: usize,
    card: Card<'a>,
    view: &'a View,
    axis: usize,
    is_linked: bool,
}

pub struct Links<'a> {
    own: &'a View,
    kin: Vec<Kin<'a>>,
}

impl<'a> Links<'a> {
    /// `None` if no other view shows what this one's axes do.
    pub fn of(card: &Card<'a>) -> Option<Self> {
        let own = card.live_view()?;
        let count = card.state.live.picture.figures.len();
        let mut kin = Vec::new();
        for index in (0..count).filter(|&index| index != card.index) {
            for [own_axis, axis] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
                let other = Card::new(card.state, index);
                let shown = subject(card, own_axis);
                if let Some(view) = other.live_view()
                    && shown.is_some()
                    && shown == subject(&other, axis)
                {
                    let scales = [card.scales()[own_axis], other.scales()[axis]];
                    let has_same_setting = own.axis(own_axis).range == view.axis(axis).range
                        && scales[0].log == scales[1].log;
                    let is_in_step = has_same_setting || scales[0] == scales[1];
                    kin.push(Kin {
                        own_axis,
                        card: other,
                        view,
                        axis,
                        is_linked: is_in_step && !own.unlinked && !view.unlinked,
                    });
                }
            }
        }
        (!kin.is_empty()).then_some(Self { own, kin })
    }

    pub fn is_linked(&self) -> bool {
        self.kin.iter().any(|kin| kin.is_linked)
    }

    /// Unlinks the view, or links it and gives it the ranges of the others.
    pub fn toggle(&self, card: &Card, view: &mut View, actions: &mut Actions) {
        view.unlinked = self.is_linked();
        if view.unlinked {
            return;
        }
        for own_axis in 0..2 {
            let kin = self.kin.iter().filter(|kin| kin.own_axis == own_axis);
            let Some(leader) = kin.min_by_key(|kin| kin.view.unlinked) else {
                continue;
            };
            let axis = view.axis_mut(own_axis);
            axis.range = leader.view.axis(leader.axis).range;
            let log = leader.card.scales()[leader.axis].log;
            if log != card.scales()[own_axis].log {
                axis.log = Some(log);
            }
            if leader.view.unlinked {
                let mut linked = leader.view.clone();
                linked.unlinked = false;
                actions.push(Edit::ReplaceView(leader.card.index, Box::new(linked)));
            }
        }
    }

    /// Makes the linked axes follow what has been done to the view's.
    pub fn pass_on(&self, changed: &View, actions: &mut Actions) {
        if changed.plot != self.own.plot {
            return;
        }
        for kin in self.kin.iter().filter(|kin| kin.is_linked) {
            let before = self.own.axis(kin.own_axis);
            let after = changed.axis(kin.own_axis);
            if after == before {
                continue;
            }
            let log = if after.log == before.log {
                kin.view.axis(kin.axis).log
            } else {
                after.log
            };
            actions.push(Edit::SetAxis {
                view: kin.card.index,
                axis: kin.axis,
                setting: Axis { log, ..after },
            });
        }
    }
}

fn subject(card: &Card, axis: usize) -> Option<Subject> {
    if axis == 0 && card.figure.shows_time {
        return Some(Subject::Time);
    }
    let quantity = card.figure.quantities[axis]?;
    // The axis of a state is not that of its start.
    (!views::has_state_axes(card.drawn_view())).then_some(Subject::Quantity(quantity))
}
