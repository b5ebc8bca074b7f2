//! The flags that several commands share, and the opening of the source that they name.

use std::path::PathBuf;

use clap::Args;

use super::{CliError, output, values};
use crate::analyze::Range;
use crate::language::Model;
use crate::scene::{Scene, check_tolerance, source};
use crate::solve::Problem;

/// Exponents and sweeps are statistics of long runs, which tighter steps would not improve.
const STATISTICAL_TOLERANCE: f64 = 1e-8;

#[derive(Args)]
pub struct Source {
    /// A preset's id, or a .ron, .model or .ode file
    pub source: PathBuf,
    /// Give a parameter or a start a value, or tie it to other parameters
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::assignment)]
    set: Vec<(String, String)>,
    /// Start from one of the model's named variants
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    /// The error allowed in each step [default: 1e-10]
    #[arg(long, value_name = "X", value_parser = values::positive)]
    tol: Option<f64>,
}

#[derive(Args)]
pub struct ParameterRange {
    /// The parameter to vary
    #[arg(long, value_name = "P")]
    pub param: String,
    /// Its range
    #[arg(long, value_name = "A..B", value_parser = values::range, allow_hyphen_values = true)]
    pub range: Range,
}

impl Source {
    /// The scene with these flags applied, and its problem. Prints any warnings about the file.
    pub fn open(&self) -> Result<(Scene, Problem), CliError> {
        let opened = source::open(&self.source)?;
        for warning in &opened.warnings {
            output::warning(warning);
        }
        let mut scene = opened.document.into_scene();
        let system = scene.system()?;

        if let Some(name) = &self.variant {
            apply_variant(&mut scene, &system.model, name)?;
        }
        for (name, value) in &self.set {
            scene.assign(&system, name, value)?;
        }
        if let Some(tolerance) = self.tol {
            check_tolerance(tolerance)?;
            scene.tolerance = Some(tolerance);
        }

        let problem = scene.problem(&system)?;
        Ok((scene, problem))
    }

    /// The problem, with a looser tolerance unless the scene or a flag gives one.
    pub fn open_for_statistics(&self) -> Result<Problem, CliError> {
        let (scene, problem) = self.open()?;
        Ok(problem.with_tolerance(scene.tolerance.unwrap_or(STATISTICAL_TOLERANCE)))
    }
}

fn apply_variant(scene: &mut Scene, model: &Model, name: &str) -> Result<(), CliError> {
    let mut variants = model.variants.iter();
    let Some(variant) = variants.find(|variant| variant.name.eq_ignore_ascii_case(name)) else {
        return Err(CliError::UnknownVariant {
            name: name.to_owned(),
        });
    };
    for &(quantity, value) in &variant.values {
        scene.set(&model.quantities[quantity].name, value);
    }
    Ok(())
}
