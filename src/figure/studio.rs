//! Makes the pictures of a scene, reusing whatever a change has not touched.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::context::Context;
use super::marks::Figure;
use super::{status, views};
use crate::analyze::continuation::Bifurcation;
use crate::analyze::fate::Verdict;
use crate::scene::{Scene, View};
use crate::solve::{Cancel, Outcome, System, fingerprint};

pub type Shared = Arc<dyn Any + Send + Sync>;

/// How slow work learns that it is no longer wanted, and shows what it has so far.
pub struct Reporter<'a> {
    pub cancel: Cancel,
    pub publish: &'a (dyn Fn(Shared, f32) + Sync),
}

pub type Job = Box<dyn FnOnce(&Reporter) -> Outcome<Shared> + Send>;

/// The best that is known of some slow work.
#[derive(Clone, Default)]
pub struct Answer {
    pub result: Option<Outcome<Shared>>,
    /// The result is of an earlier setting.
    pub is_stale: bool,
    /// The share done, until it is finished.
    pub progress: Option<f32>,
}

/// Where slow work runs.
pub trait Jobs {
    /// A slot holds one piece of work at a time; `key` stands for all that its result depends on.
    fn ask(&self, slot: u64, key: u64, job: Job) -> Answer;

    /// Ends the work that has not been asked for since the last call.
    fn retire(&self);
}

/// Where a slider's track gets a tick.
#[derive(Clone)]
pub struct Landmark {
    pub quantity: usize,
    pub value: f64,
    pub kind: Option<Bifurcation>,
    pub text: String,
}

#[derive(Clone, Copy)]
#[allow(dead_code)]
pub struct FoundExplosion {
    pub quantity: usize,
    pub value: f64,
    pub low: f64,
    pub high: f64,
    pub share: f64,
}

#[derive(Clone, Default)]
pub struct Picture {
    pub views: Vec<View>,
    pub figures: Vec<Arc<Figure>>,
    pub status: String,
    /// The status is of an earlier setting.
    pub is_status_stale: bool,
    pub destiny: Option<Arc<Verdict>>,
    #[allow(dead_code)]
    pub verdict: Option<Arc<Verdict>>,
    #[allow(dead_code)]
    pub explosion_v2: Option<FoundExplosion>,
    pub landmarks: Vec<Landmark>,
    /// For a view of an explosion: the parameter; the value, the interval, and the share of the full amplitude there.
    pub explosion: Option<(usize, [f64; 4])>,
    pub horizon: f64,
    /// No slow work is outstanding.
    pub is_complete: bool,
    pub elapsed: Duration,
}

#[derive(Default)]
pub struct Studio {
    /// Each with whether the picture in hand has used it.
    memos: RefCell<HashMap<u64, (Shared, bool)>>,
    /// Without these, slow work is done on the spot.
    jobs: Option<Box<dyn Jobs>>,
    /// A prediction is open, so orbits and their fate are left out.
    pub hides_outcome: bool,
    /// A drag is under way, so long orbits may be as rough as a screen allows.
    pub is_draft: bool,
    /// Only the figures are wanted.
    pub skips_status: bool,
}

impl Studio {
    pub fn with_jobs(jobs: Box<dyn Jobs>) -> Self {
        Self {
            jobs: Some(jobs),
            ..Self::default()
        }
    }

    pub fn picture(
        &self,
        scene: &Scene,
        system: &Arc<System>,
        cancel: &Cancel,
    ) -> Result<Picture, String> {
        let began = Instant::now();
        let problem = scene.problem(system)?.with_cancel(cancel);
        let views = scene.views(&system.model);
        let context = Context::new(self, scene, &views, problem);
        let figures = views
            .iter()
            .enumerate()
            .map(|(index, view)| Arc::new(views::figure(&context, index, view)))
            .collect();
        if !self.skips_status && !self.hides_outcome {
            status::describe(&context);
        }
        let picture = context.into_picture();
        self.memos
            .borrow_mut()
            .retain(|_, (_, is_used)| std::mem::take(is_used));
        self.jobs.iter().for_each(|jobs| jobs.retire());
        Ok(Picture {
            views,
            figures,
            verdict: picture.destiny.clone(),
            explosion_v2: picture
                .explosion
                .map(|(quantity, [value, low, high, share])| FoundExplosion {
                    quantity,
                    value,
                    low,
                    high,
                    share,
                }),
            elapsed: began.elapsed(),
            ..picture
        })
    }

    /// What `compute` gives, kept for as long as each picture asks for it. Cancelled work is not kept.
    pub(super) fn memo<T: Any + Send + Sync>(
        &self,
        key: impl Hash,
        cancel: &Cancel,
        compute: impl FnOnce() -> T,
    ) -> Arc<T> {
        let key = fingerprint((std::any::TypeId::of::<T>(), key));
        if let Some((known, is_used)) = self.memos.borrow_mut().get_mut(&key)
            && let Ok(known) = known.clone().downcast()
        {
            *is_used = true;
            return known;
        }
        let value = Arc::new(compute());
        if !cancel.is_due() {
            self.memos.borrow_mut().insert(key, (value.clone(), true));
        }
        value
    }

    pub(super) fn ask(&self, slot: u64, key: u64, cancel: &Cancel, job: Job) -> Answer {
        match &self.jobs {
            Some(jobs) => jobs.ask(slot, key, job),
            None => {
                let result = self.memo((slot, key), cancel, || {
                    job(&Reporter {
                        cancel: cancel.clone(),
                        publish: &|_, _| {},
                    })
                });
                Answer {
                    result: Some(Outcome::clone(&result)),
                    ..Answer::default()
                }
            }
        }
    }
}
