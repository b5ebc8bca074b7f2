//! The search for the curves on which two frequencies lose stability at once.

use super::parameter_axes::{self, Axes};
use crate::analyze::Scale;
use crate::analyze::continuation::double_hopf::{NeutralCurve, Study};
use crate::compute::{JobError, ProblemInput, Progress, Shared, SlowRequest};
use crate::language::{Model, Symbol, Time};
use crate::solve::Cancel;
use crate::views::error::ViewError;
use crate::views::form::Form;
use crate::views::kind::are_quantities;
use crate::views::sheet::Sheet;

pub struct NeutralCurves {
    pub curves: Vec<NeutralCurve>,
    search: FindNeutralCurves,
}

impl NeutralCurves {
    /// The study that found them, for further work on them.
    pub fn study(&self, cancel: &Cancel) -> Study {
        self.search.study(cancel)
    }
}

/// `names` are the control and the plane's two parameters.
pub fn suit(model: &Model, names: [&str; 3]) -> bool {
    let abilities = model.abilities();
    are_quantities(model, &names) && abilities.time == Time::Continuous && abilities.has_equilibria
}

pub fn edit(form: &mut Form, [control, x, y]: [&mut String; 3]) {
    form.param("Control", control);
    form.param("Across", x);
    form.param("Up", y);
}

/// The curves in the plane of `axes`, as far as they are known.
pub fn receive(
    sheet: &mut Sheet,
    control: &str,
    axes: Axes,
) -> Result<Option<Shared<NeutralCurves>>, ViewError> {
    let control = sheet.problem().find(control)?;
    // The search ignores a parameter that no rate uses, such as the slope of a normal form.
    let mut ignored = unused_params(sheet.model());
    ignored.push(control);
    ignored.extend(parameter_axes::quantities(axes));

    let latest = sheet.slow(FindNeutralCurves {
        problem: sheet.context.parameters_without(ignored),
        control: (control, sheet.slider_scale(control)),
        axes,
    });
    Ok(sheet.receive(latest))
}

fn unused_params(model: &Model) -> Vec<usize> {
    let mut used = Vec::new();
    for (_, rate) in &model.rates {
        rate.mentions(&mut |symbol| used.push(symbol));
    }
    for definition in &model.definitions {
        definition.body.mentions(&mut |symbol| used.push(symbol));
    }
    (0..model.param_count)
        .filter(|&param| !used.contains(&Symbol::Param(param)))
        .collect()
}

#[derive(Clone, Hash)]
struct FindNeutralCurves {
    problem: ProblemInput,
    control: (usize, Scale),
    axes: Axes,
}

impl FindNeutralCurves {
    fn study(&self, cancel: &Cancel) -> Study {
        Study {
            problem: self.problem.with_cancel(cancel),
            control: self.control,
            axes: self.axes,
        }
    }
}

impl SlowRequest for FindNeutralCurves {
    type Output = NeutralCurves;

    fn run(&self, progress: &Progress<NeutralCurves>) -> Result<NeutralCurves, JobError> {
        let result = |curves| NeutralCurves {
            curves,
            search: self.clone(),
        };
        let publish = |curves, share| progress.publish(result(curves), share);
        Ok(result(self.study(progress.cancel).curves(&publish)?))
    }
}
