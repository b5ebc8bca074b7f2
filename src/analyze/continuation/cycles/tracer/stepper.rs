//! The steps along a family, each as long as `control` allows, with the bifurcations within it.

use crate::analyze::Outcome;
use crate::analyze::continuation::cycles::bifurcations::{Crossing, Search, Unnamed};
use crate::analyze::continuation::cycles::control::{self, Gain, Tests};
use crate::analyze::continuation::cycles::ending::{Turn, distance_from_one};
use crate::analyze::continuation::cycles::method::{Anchor, Member, Method};
use crate::analyze::continuation::cycles::stretch::Stretch;
use crate::analyze::continuation::{Loss, Setting};
use crate::analyze::cycle::Cycle;

const SHORTEST: f64 = 1e-8;
const LONGEST: f64 = 30.0;
const LONGEST_SHOT: f64 = 0.2;
/// The factor on a step's length after a failure, after a doubt, and the largest after a success.
const SHORTENING: f64 = 0.35;
const SECOND_LOOK: f64 = 0.55;
const MOST_LENGTHENING: f64 = 2.0;
/// A step that is aimed at a dip keeps at least this share of its length.
const NEAREST_AIM: f64 = 0.02;
/// A step is refused if it changes the cycle by this many times what is aimed at.
const LARGEST_CHANGE: f64 = 2.0;
/// For one step. A test that only touches zero would otherwise stop the family.
const MOST_SECOND_LOOKS: usize = 3;
/// The equations are singular where a doubled cycle meets its flip, so a step goes only this share of
/// the way there.
const TOWARD_FLIP: f64 = 0.9;
/// If the halves' difference falls to this share, the step has landed on the cycle that goes round twice.
const FALLEN: f64 = 0.03;
/// It has arrived once that difference is this small…
const HALVES_ALIKE: f64 = 3e-4;
/// …or falls to this share in a step, with a multiplier this near to 1.
const CLOSING: f64 = 0.19;
const NEUTRAL: f64 = 0.01;
/// A cycle with a multiplier of this logarithm, and halves this alike, is beside a flip that lies a
/// hair from a fold. The mesh's error would make up folds on the rest of the way.
const VERY_UNSTABLE: f64 = 6.0;
const NEARLY_ALIKE: f64 = 0.05;

/// A family that gets no further within this length of its flip has met it. A fold of the cycles of
/// half the period can lie so close that the branches cannot be told apart.
pub const BESIDE_FLIP: f64 = 0.03;

pub struct Stepper<'a> {
    setting: &'a Setting,
    /// Of the next step.
    length: f64,
    /// The tests before the last step, and its length.
    earlier: Option<(Tests, f64)>,
    /// How many lengths the last step has tried.
    pub attempts: usize,
}

/// A step that has been accepted.
pub struct Advance {
    pub ends: [Member; 2],
    /// Of the parameter, at both.
    pub slopes: [f64; 2],
    /// In order along the step.
    pub crossings: Vec<Crossing>,
    /// Changes of stability that have no point, each with the parameter's value.
    pub unnamed: Vec<(f64, Unnamed)>,
    /// The family is a doubled one, and ends here on the cycles of half its period.
    pub reaches_flip: bool,
}

/// How often a step has been shortened for a doubt, and whether it now ends on a dip of a test.
#[derive(Clone, Copy, Default)]
struct Look {
    count: usize,
    is_aimed: bool,
}

/// With the anchor at its end, unless the family cannot go on.
type Taken = (Advance, Result<Anchor, Loss>);

impl<'a> Stepper<'a> {
    pub fn new(setting: &'a Setting, length: f64) -> Self {
        Self {
            setting,
            length,
            earlier: None,
            attempts: 0,
        }
    }

    /// The step from an anchor, whose cycle is `last`.
    pub fn advance(&mut self, anchor: &Anchor, last: &Cycle) -> Outcome<Result<Taken, Loss>> {
        let to_flip = anchor.length_to_flip();
        let longest = match anchor.method() {
            Method::Discretized => to_flip.map_or(LONGEST, |length| TOWARD_FLIP * length),
            Method::Shooting => LONGEST_SHOT,
        };
        let from = anchor.own(last.clone());
        let apart = from.difference_of_halves().min(1.0);
        let mut length = self.length.min(longest);
        let mut loss = Loss::TooAbrupt;
        let mut look = Look::default();
        let mut next_length: f64 = 0.0;
        let mut refused = Vec::new();

        let shortest = match to_flip {
            Some(length) if length < BESIDE_FLIP => FALLEN * length,
            _ => SHORTEST,
        };
        length = length.max(2.0 * shortest);
        self.attempts = 0;
        while length > shortest {
            self.attempts += 1;
            self.setting.problem.cancel.check()?;
            let member = match anchor.member_at(length, &refused) {
                Ok(member) => member,
                Err(failure) => {
                    loss = failure.into();
                    length *= SHORTENING;
                    refused.clear();
                    continue;
                }
            };
            if member.difference_of_halves() < FALLEN * apart {
                loss = Loss::WrongCycle;
                length *= SECOND_LOOK;
                continue;
            }
            let change = control::change(self.setting, anchor.method(), last, &member);
            if change > LARGEST_CHANGE || change.is_nan() {
                loss = Loss::TooAbrupt;
                length *= (1.0 / change).max(SHORTENING);
                continue;
            }

            let ends = [from.clone(), member.clone()];
            let lengthening = (1.0 / change).min(MOST_LENGTHENING);
            // Doubts must not slow the steps that follow.
            next_length = next_length.max(length * lengthening / 2.0);
            match self.examine(anchor, ends, to_flip.is_some(), look) {
                Ok(taken) => {
                    self.length = next_length.max(length * lengthening);
                    self.earlier = Some((Tests::of(last), length));
                    return Ok(Ok(taken));
                }
                Err(aim) => {
                    look.count += 1;
                    look.is_aimed = aim.is_some();
                    length = aim.map_or(SECOND_LOOK * length, |aim| aim.max(NEAREST_AIM * length));
                    refused = vec![member];
                }
            }
        }
        Ok(Err(loss))
    }

    /// An error asks for a shorter step instead, with its length if one is known.
    fn examine(
        &self,
        anchor: &Anchor,
        ends: [Member; 2],
        nears_flip: bool,
        look: Look,
    ) -> Result<Taken, Option<f64>> {
        let [from, to] = &ends;
        let reaches_flip = nears_flip && has_reached_flip(from, to);
        let next = anchor.after(to).map_err(Loss::from);
        let slopes = match &next {
            Ok(next) if !reaches_flip => [anchor.slope(), next.slope()],
            _ => [anchor.slope(); 2],
        };
        let is_last_look = look.count == MOST_SECOND_LOOKS;
        if !is_last_look && !reaches_flip {
            let gain = Gain {
                promises: slopes.map(|slope| slope * to.length),
                actual: (to.cycle.value - from.cycle.value)
                    / self.setting.width_at(from.cycle.value),
            };
            let dip = self.dip(&ends, nears_flip || slopes[0] * slopes[1] < 0.0);
            if let Some(length) = dip.or(gain.dip().map(|share| share * to.length)) {
                return Err(Some(length));
            }
            if next.is_err() || (gain.ends_on_turn() && !look.is_aimed) {
                return Err(None);
            }
        }

        let mut search = Search {
            stretch: Stretch::new(anchor),
            width: self.setting.width_at(from.cycle.value),
            turns_back: slopes[0] * slopes[1] < 0.0,
            crossings: Vec::new(),
            unnamed: Vec::new(),
        };
        search.stretch.known.push(to.clone());
        search.between(from, to, 0);
        if search.turns_back
            && search.crossings.is_empty()
            && let Some(turn) = Turn::within(self.setting, anchor, &ends)
        {
            if let Some(inner) = turn.between_two_points() {
                search.between(from, &inner, 1);
                search.between(&inner, to, 1);
            } else {
                search.crossings.extend(turn.fold(slopes));
            }
        }
        // A multiplier that seems to jump may show a jump to another family.
        if !search.unnamed.is_empty() && !is_last_look {
            return Err(None);
        }
        let advance = Advance {
            ends,
            slopes,
            crossings: search.crossings,
            unnamed: search.unnamed,
            reaches_flip,
        };
        Ok((advance, next))
    }

    fn dip(&self, [from, to]: &[Member; 2], may_touch_one: bool) -> Option<f64> {
        let (tests, length) = self.earlier?;
        let three = [tests, Tests::of(&from.cycle), Tests::of(&to.cycle)];
        Tests::dip(three, [length, to.length], may_touch_one)
    }
}

fn has_reached_flip(from: &Member, to: &Member) -> bool {
    let apart = to.difference_of_halves();
    let is_neutral = distance_from_one(&to.cycle) < NEUTRAL + to.cycle.multiplier_error;
    let is_hopeless = apart < NEARLY_ALIKE && to.cycle.growth() > VERY_UNSTABLE;
    is_hopeless
        || apart < HALVES_ALIKE
        || (apart < CLOSING * from.difference_of_halves() && is_neutral)
}
