//! What the settings of a new view are filled in from.

use crate::language::Model;
use crate::scene::Scene;
use crate::solve::Problem;

/// Besides the featured parameters, only these first few are ranked.
const MOST_RANKED: usize = 8;

pub struct Menu<'a> {
    pub scene: &'a Scene,
    pub problem: &'a Problem,
    /// The featured parameters, and then the others.
    ranked: Vec<usize>,
}

impl<'a> Menu<'a> {
    pub fn new(scene: &'a Scene, problem: &'a Problem) -> Self {
        let model = problem.model();
        let mut ranked: Vec<usize> = scene
            .featured
            .iter()
            .filter_map(|name| model.quantity(name))
            .filter(|&quantity| quantity < model.param_count)
            .collect();
        for param in 0..model.param_count.min(MOST_RANKED) {
            if !ranked.contains(&param) {
                ranked.push(param);
            }
        }
        Self {
            scene,
            problem,
            ranked,
        }
    }

    pub fn model(&self) -> &Model {
        self.problem.model()
    }

    /// The name of a parameter, from 0 for the one that matters most. If there are too few it is a
    /// name that no model has, so the view is not offered.
    pub fn param(&self, rank: usize) -> String {
        match self.ranked.get(rank) {
            Some(&param) => self.problem.name(param).to_owned(),
            None => "?".to_owned(),
        }
    }
}
