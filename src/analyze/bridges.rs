// BRIDGE
#![allow(dead_code, unused_imports)]

use super::{Error, Range, Scale};
use crate::solve::{Failure, Outcome, Problem};

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Solve(failure) => failure,
            other => other.to_string().into(),
        }
    }
}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        error.to_string()
    }
}

pub mod equilibria {
    use super::*;
    use crate::analyze::equilibria::{Equilibria, find_periodic_v2, find_v2};

    pub fn find(problem: &Problem, ranges: &[Range]) -> Outcome<Equilibria> {
        Ok(find_v2(problem, ranges)?)
    }

    pub fn find_periodic(
        problem: &Problem,
        ranges: &[Range],
        period: usize,
    ) -> Outcome<Equilibria> {
        Ok(find_periodic_v2(problem, ranges, period)?)
    }
}

pub mod explosion {
    use super::*;
    use crate::analyze::continuation::explosion::{Explosion, search_v2};
    use crate::analyze::cycle::Cycle;

    pub fn find(
        problem: &Problem,
        param: usize,
        scale: Scale,
    ) -> Outcome<Result<Explosion, String>> {
        search(problem, param, scale, &|_| ())
    }

    pub fn search(
        problem: &Problem,
        param: usize,
        scale: Scale,
        watch: &dyn Fn(&[Cycle]),
    ) -> Outcome<Result<Explosion, String>> {
        Ok(search_v2(problem, param, scale, watch)?.map_err(|why| why.to_string()))
    }
}

use super::continuation::double_hopf::{NeutralCurve, Study};
use super::continuation::{self, Bifurcation, Diagram};

pub fn diagram(
    problem: &Problem,
    param: usize,
    scale: Scale,
    mut publish: impl FnMut(&Diagram),
) -> Outcome<Diagram> {
    let worded = |mut diagram: Diagram| {
        diagram.caveats = diagram.caveats_v2.iter().map(ToString::to_string).collect();
        diagram
    };
    Ok(worded(continuation::diagram_v2(
        problem,
        param,
        scale,
        |stage| publish(&worded(stage.clone())),
    )?))
}

pub fn trace(
    problem: &Problem,
    axes: [(usize, Scale); 2],
) -> Outcome<Vec<(Bifurcation, Vec<super::Point>)>> {
    Ok(continuation::loci::trace_v2(problem, axes)?)
}

impl Study {
    pub fn curves(&self, publish: &dyn Fn(Vec<NeutralCurve>, f32)) -> Outcome<Vec<NeutralCurve>> {
        Ok(self.curves_v2(publish)?)
    }
}

pub fn fit(
    problem: &Problem,
    free: &[usize],
    observations: &[super::fit::Observation],
    is_log: bool,
) -> Outcome<super::fit::Fit> {
    Ok(super::fit::fit_v2(problem, free, observations, is_log)?)
}

pub fn polish(
    problem: &Problem,
    start: &[f64],
    period: f64,
    loops: usize,
    backward: bool,
) -> Option<super::cycle::Cycle> {
    super::cycle::polish_v2(problem, start, period, loops, backward).ok()
}

impl super::steady::SteadyEquations {
    pub fn is_map(&self) -> bool {
        self.time() == crate::language::Time::Discrete
    }

    pub fn refine(&mut self, guess: &[f64], sizes: &[f64]) -> Option<Vec<f64>> {
        self.refine_v2(guess, sizes).ok()
    }
}
