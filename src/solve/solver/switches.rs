//! Chooses the modes of the switches at an instant.
//!
//! A switch that is reached is first put on its edge, mode 0, where `>=` and `==` hold and `>` does
//! not yet. It then leaves to the side that the flow goes to. If the flow pushes into it from both
//! sides, the orbit slides along it, by Filippov's rule.

use super::Solver;
use super::watcher::Crossing;
use crate::language::sign;
use crate::solve::Outcome;
use crate::solve::failure::Reason;
use crate::solve::flow::Switch;
use crate::solve::rates::Sliding;

impl Solver {
    pub(super) fn begin_switches(&mut self) {
        for (index, switch) in self.flow.switches.iter().enumerate() {
            let mode = match switch {
                Switch::Timed { direction } => direction * sign(-self.rates.switch_time(index)),
                Switch::Side | Switch::Cell => 0.0,
            };
            self.rates.set_mode(index, mode);
        }
    }

    /// Puts the switches that are reached on their edge.
    pub(super) fn arrive_at_switches(&mut self, crossing: Crossing) {
        self.load_now();
        for index in 0..self.flow.switches.len() {
            match self.flow.switches[index] {
                Switch::Timed { direction } => {
                    let is_ahead = direction * self.rates.mode(index) < 0.0;
                    if is_ahead && self.is_due(self.rates.switch_time(index)) {
                        self.rates.set_mode(index, 0.0);
                    }
                }
                Switch::Side if crossing == Crossing::Watch(index) => {
                    self.rates.set_mode(index, 0.0);
                    self.events.arguments[index] = self.rates.watches[index];
                }
                Switch::Side | Switch::Cell => {}
            }
        }

        if let Some(Sliding { switch, .. }) = self.rates.sliding {
            self.events.arguments[switch] = self.rates.watches[switch];
            if let Crossing::SlidesOff(mode) = crossing {
                self.rates.set_mode(switch, mode);
                self.rates.sliding = None;
            }
        }
    }

    /// Gives each switch whose argument has changed the mode that it now calls for.
    pub(super) fn refresh_modes(&mut self) {
        // A switch's argument depends only on earlier switches, so this many rounds are enough.
        for _ in 0..=self.flow.switches.len() {
            self.load_now();
            let mut has_changed = false;
            for switch in 0..self.flow.switches.len() {
                let argument = self.rates.watches[switch];
                let earlier = std::mem::replace(&mut self.events.arguments[switch], argument);
                let mode = self.rates.mode_for(switch);
                if argument == earlier || mode.is_nan() {
                    continue;
                }
                has_changed |= mode != self.rates.mode(switch);
                self.rates.set_mode(switch, mode);
                if self.rates.slides_along(switch) {
                    self.rates.sliding = None;
                }
            }
            if !has_changed {
                break;
            }
        }
    }

    /// Moves the switches that are on their edge to the side that the flow goes to. False if none
    /// moves.
    pub(super) fn leave_edges(&mut self, has_jumped: bool) -> bool {
        let mut has_moved = false;
        let mut has_slopes = false;
        for index in 0..self.flow.switches.len() {
            if self.rates.mode(index) != 0.0 {
                continue;
            }
            let argument = self.events.arguments[index];
            let side = match self.flow.switches[index] {
                Switch::Cell => continue,
                Switch::Timed { direction } => direction,
                Switch::Side if argument != 0.0 && !has_jumped => argument,
                Switch::Side => {
                    if !has_slopes {
                        let step = &self.stepper.step;
                        self.rates.eval(step.time, &step.start, &mut self.scratch);
                        self.rates.read_watch_rates(&self.scratch);
                        has_slopes = true;
                    }
                    let slope = self.rates.watch_slopes[index];
                    if slope == 0.0 { argument } else { slope }
                }
            };
            if side != 0.0 && !side.is_nan() {
                self.rates.set_mode(index, side.signum());
                has_moved = true;
            }
        }
        has_moved
    }

    /// Starts to slide if the watch that was crossed is a switch that both sides push into.
    pub(super) fn consider_sliding(&mut self, switch: usize) -> Outcome<()> {
        if switch >= self.flow.switches.len() || self.rates.sliding.is_some() {
            return Ok(());
        }
        let before = self.events.earlier_modes[switch];
        let after = self.rates.mode(switch);
        let modes = match self.flow.switches[switch] {
            Switch::Side => [-1.0, 1.0],
            Switch::Cell | Switch::Timed { .. } => [before.min(after), before.max(after)],
        };

        let sliding = Sliding { switch, modes };
        let [from_below, from_above] = self.rates.pressures(sliding);
        if from_below > 0.0 && from_above > 0.0 {
            if self.flow.tangents > 0 {
                return Err(self.fail_now(Reason::SlidingTangent));
            }
            self.rates.sliding = Some(sliding);
        }
        Ok(())
    }

    /// Another switch or an event may have released the flow from the switch that it slides along.
    pub(super) fn check_sliding(&mut self) {
        let Some(sliding) = self.rates.sliding else {
            return;
        };
        let pressures = self.rates.pressures(sliding);
        if let Some(side) = pressures.iter().position(|&pressure| pressure <= 0.0) {
            self.rates.set_mode(sliding.switch, sliding.modes[side]);
            self.rates.sliding = None;
        }
    }
}
