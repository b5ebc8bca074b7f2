//! All families along a parameter. Each that is followed may give leads to more.
//!
//! Hopf points come first, with what branches off their families. Then come the cycles that orbits
//! settle on, and last the unstable ones. So if the work runs out, what is missing matters least.
//! The user's seeds add to all that.
//!
//! | Module | Job |
//! |---|---|
//! | `agenda` | The order of the leads |
//! | `follower` | From a lead to its families |
//! | `findings` | The families, points and caveats so far |

mod agenda;
mod findings;
mod follower;

use self::agenda::{Agenda, Entry, Weight};
use self::findings::Findings;
use self::follower::{Follower, usual_method};
use super::lead::{self, Lead};
use super::seeds::{self, Scan, Seed, Sighting};
use super::{hopf, stepwise};
use crate::analyze::Outcome;
use crate::analyze::continuation::{
    Bifurcation, Caveat, Diagram, Ending, Family, Loss, Publish, Seeded, Setting,
};
use crate::language::Time;

const MOST_FAMILIES: usize = 64;
/// A Hopf point is followed until this many times the work is spent, so that one long family does not
/// hide all others.
const HOPF_ALLOWANCE: usize = 3;
/// Cycles that begin unstable are followed within this part of the work.
const MINOR_PART: usize = 4;
/// A flow's cycles of more doublings than this are followed within the same part.
const MOST_MAJOR_DOUBLINGS: usize = 2;
/// So are those of a Hopf point at which more roots than this are unstable already.
const MOST_MAJOR_ROOTS: usize = 3;
/// Of the turns that orbits settle on, this many may fail, as all do around a centre.
const MOST_IN_VAIN: usize = 12;
/// This many of those are looked into.
const MOST_CONFIRMATIONS: usize = 3;
/// Of the turns that orbits only pass by, this many are tried.
const MOST_PASSING: usize = 3;

/// How much a search may do.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How often a cycle is doubled.
    pub doublings: usize,
    /// Whether it looks for the cycles that no special point leads to.
    pub seeks_orbits: bool,
    /// The sum of all anchors' sizes, after which no further family is begun.
    pub size: usize,
}

impl Effort {
    pub fn whole(setting: &Setting) -> Self {
        Self {
            // Each takes twice the work, for a fifth of the range. A formula's cycles cost little.
            doublings: if setting.problem.model().abilities().is_exact {
                5
            } else {
                3
            },
            seeks_orbits: true,
            size: 400_000,
        }
    }
}

pub struct Search<'a> {
    setting: &'a Setting,
    /// The diagram of the equilibria.
    equilibria: &'a Diagram,
    effort: Effort,
    publish: Publish<'a>,
    agenda: Agenda,
    findings: Findings<'a>,
    /// What has been spent of the effort's.
    size: usize,
    in_vain: usize,
    confirmations: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        setting: &'a Setting,
        equilibria: &'a Diagram,
        effort: Effort,
        publish: Publish<'a>,
    ) -> Self {
        Self {
            setting,
            equilibria,
            effort,
            publish,
            agenda: Agenda::default(),
            findings: Findings::new(setting, equilibria),
            size: 0,
            in_vain: 0,
            confirmations: 0,
        }
    }

    /// The diagram with its cycles.
    pub fn run(mut self, seeds: &[Seed]) -> Outcome<Diagram> {
        self.add_hopf_points();
        let (leads, caveats) = stepwise::leads(self.setting, self.equilibria)?;
        self.findings.caveats.extend(caveats);
        for lead in leads {
            self.agenda.add(Entry::first(lead));
        }
        self.follow_leads(Weight::Major)?;

        if self.effort.seeks_orbits {
            let passing = self.scan()?;
            self.look_beyond_edges()?;
            self.follow_leads(Weight::Minor)?;
            self.follow_passing(passing)?;
        }
        for (index, seed) in seeds.iter().enumerate() {
            if let Some(seeded) = self.follow_seed(seed)? {
                self.findings.seeded.push((index, seeded));
            }
        }
        self.follow_leads(Weight::Negligible)?;

        if self.findings.families.is_empty() && self.setting.problem.model().abilities().is_driven {
            self.findings.caveats.push(Caveat::NoCycleFound);
        }
        self.setting.problem.cancel.check()?;
        Ok(self.findings.diagram(None))
    }

    /// With long lags most Hopf points bear very unstable cycles, which cost most and matter least.
    fn add_hopf_points(&mut self) {
        let points = self.equilibria.points.iter();
        let mut points: Vec<_> = points
            .filter(|point| point.kind == Bifurcation::Hopf)
            .map(|point| (hopf::instability(self.setting, point), point))
            .collect();
        points.sort_by_key(|&(instability, _)| instability);
        for (instability, point) in points {
            let mut entry = Entry::first(Lead::Hopf(point.clone()));
            if instability > MOST_MAJOR_ROOTS {
                entry.weight = Weight::Minor;
            }
            self.agenda.add(entry);
        }
    }

    /// What the user asks for is followed however much has been spent. `None` if it comes to rest.
    fn follow_seed(&mut self, seed: &Seed) -> Outcome<Option<Seeded>> {
        let rough = match seed.turn(self.setting)? {
            Ok(Some(rough)) => rough,
            Ok(None) => return Ok(None),
            Err(caveat) => return Ok(Some(Seeded::Nowhere(caveat))),
        };
        self.size = self.size.min(self.effort.size / 2);
        let at = self.setting.named(seed.value);
        let seeded = match self.follow(&Entry::first(Lead::Sighted(rough)))? {
            Ok(0) => Seeded::Known,
            Ok(_) => Seeded::New,
            Err(reason) => Seeded::Nowhere(Caveat::CyclesNotStarted { at, reason }),
        };
        self.follow_leads(Weight::Major)?;
        Ok(Some(seeded))
    }

    /// Follows the cycles that orbits settle on, and returns the turns that they only pass by.
    fn scan(&mut self) -> Outcome<Vec<Sighting>> {
        let mut scan = Scan::new(self.setting, &self.equilibria.branches);
        let mut passing = Vec::new();
        while let Some(sightings) = scan.next_round(&self.findings.families)? {
            self.offer();
            for sighting in sightings {
                if !sighting.is_settled {
                    passing.push(sighting);
                } else if !sighting.is_among(&self.findings.families) {
                    self.follow_settled(&sighting)?;
                    self.follow_leads(Weight::Major)?;
                }
            }
        }
        Ok(passing)
    }

    /// Only a cycle that is confirmed as an attractor is worth a caveat.
    fn follow_settled(&mut self, sighting: &Sighting) -> Outcome<()> {
        let mut entry = Entry {
            doublings: sighting.doublings(),
            ..Entry::first(Lead::Sighted(sighting.rough.clone()))
        };
        if let Some(reason) = self.refusal(&entry) {
            self.findings.leave_out(entry.lead, reason);
            return Ok(());
        }
        if self.in_vain == MOST_IN_VAIN {
            return Ok(());
        }

        let outcome = self.follow(&entry)?;
        if outcome.is_err() {
            self.in_vain += 1;
        }
        if outcome.is_err() && self.confirmations < MOST_CONFIRMATIONS {
            self.confirmations += 1;
            if let Some(finer) = seeds::confirmed(self.setting, sighting)? {
                entry.lead = Lead::Sighted(finer);
                if let Err(reason) = self.follow(&entry)? {
                    self.findings.leave_out(entry.lead, reason);
                }
            }
        }
        Ok(())
    }

    /// There need be no cycle near such a turn, so a failure is no gap in the diagram.
    fn follow_passing(&mut self, mut sightings: Vec<Sighting>) -> Outcome<()> {
        Sighting::sort(&mut sightings);
        let mut tries = 0;
        for sighting in sightings {
            if tries == MOST_PASSING || sighting.is_among(&self.findings.families) {
                continue;
            }
            tries += 1;
            let entry = Entry {
                doublings: sighting.doublings(),
                ..Entry::first(Lead::Sighted(sighting.rough))
            };
            if self.refusal(&entry).is_none() && self.follow(&entry)?.is_ok() {
                self.follow_leads(Weight::Major)?;
            }
        }
        Ok(())
    }

    fn look_beyond_edges(&mut self) -> Outcome<()> {
        let method = usual_method(self.setting);
        for branch in &self.equilibria.branches {
            let samples = [branch.samples.first(), branch.samples.last()];
            for (ending, end) in branch.ends.iter().zip(samples.into_iter().flatten()) {
                let families = &self.findings.families;
                if *ending == Ending::Edge
                    && self.size <= self.effort.size
                    && let Some(lead) = lead::from_beyond(self.setting, method, end, families)?
                {
                    self.agenda.add(Entry::first(lead));
                    self.follow_leads(Weight::Major)?;
                }
            }
        }
        Ok(())
    }

    /// Deals with all leads of at least this weight, and with those that they give.
    fn follow_leads(&mut self, least: Weight) -> Outcome<()> {
        while let Some(entry) = self.agenda.take(least) {
            if self.findings.have_reached(&entry.lead) {
                continue;
            }
            let reason = match self.refusal(&entry) {
                Some(reason) => Some(reason),
                None => self.follow(&entry)?.err(),
            };
            if let Some(reason) = reason {
                self.findings.leave_out(entry.lead, reason);
            }
        }
        Ok(())
    }

    /// Why a lead is not to be followed, if it is not.
    fn refusal(&self, entry: &Entry) -> Option<Loss> {
        let is_long = entry.doublings > MOST_MAJOR_DOUBLINGS
            && self.setting.problem.model().time() == Time::Continuous;
        let allowed = match entry.weight {
            Weight::Major if matches!(entry.lead, Lead::Hopf(_)) => {
                HOPF_ALLOWANCE * self.effort.size
            }
            Weight::Major if !is_long => self.effort.size,
            Weight::Major | Weight::Minor => self.effort.size / MINOR_PART,
            Weight::Negligible => return Some(Loss::Negligible),
        };
        let limit = self.effort.doublings;
        if entry.doublings > limit {
            Some(Loss::TooManyDoublings { limit })
        } else if self.size > allowed || self.findings.families.len() >= MOST_FAMILIES {
            Some(Loss::TooMuchWork)
        } else {
            None
        }
    }

    /// Adds the new families of a lead and tells how many there are, or why it could not be started.
    fn follow(&mut self, entry: &Entry) -> Outcome<Result<usize, Loss>> {
        let watch = |family: &Family| (self.publish)(&|| self.findings.diagram(Some(family)));
        let mut follower = Follower {
            setting: self.setting,
            equilibria: &self.equilibria.points,
            known: &self.findings.families,
            watch: &watch,
            size: 0,
        };
        let found = follower.follow(&entry.lead)?;
        self.size += follower.size;
        let found = match found {
            Ok(found) => found,
            Err(loss) => return Ok(Err(loss)),
        };

        let count = found.len();
        for mut traced in found {
            for lead in std::mem::take(&mut traced.leads) {
                self.agenda
                    .add(entry.next(self.setting, &traced.family, lead));
            }
            self.findings.add(traced);
        }
        self.offer();
        Ok(Ok(count))
    }

    fn offer(&self) {
        (self.publish)(&|| self.findings.diagram(None));
    }
}
