//! From a stored view to its [`ViewKind`], and the questions that other folders ask of a view.

use super::form::{Control, Form};
use super::kind::{ViewKind, is_column};
use super::menu::Menu;
use super::settings;
use crate::compute::FamilySource;
use crate::language::Model;
use crate::scene::{Plot, Scene, View, with_plots};
use crate::solve::Problem;

macro_rules! define_dispatch {
    ($(
        $(#[$kind_attribute:meta])*
        $kind:ident $({ $($(#[$attribute:meta])* $field:ident: $type:ty),* $(,)? })?
    ),* $(,)?) => {
        /// A copy of the plot's settings, as its kind of view.
        pub fn kind_of(plot: &Plot) -> Box<dyn ViewKind> {
            match plot.clone() {$(
                Plot::$kind { $($($field,)*)? } => Box::new(settings::$kind { $($($field,)*)? }),
            )*}
        }

        fn offers_of_all_kinds(menu: &Menu) -> Vec<Plot> {
            [$(<settings::$kind as ViewKind>::offers(menu),)*].concat()
        }
    };
}
with_plots!(define_dispatch);

pub fn name(view: &View) -> &'static str {
    kind_of(&view.plot).name()
}

/// Whether the view can show this model, and all that it names is in it.
pub fn suits(view: &View, model: &Model) -> bool {
    is_column(model, &view.variable) && kind_of(&view.plot).suits(model)
}

/// Whether the view's axes hold to the variables' ranges, and not to what is drawn.
pub fn has_state_axes(view: &View) -> bool {
    kind_of(&view.plot).has_state_axes()
}

/// The views that suit the model, with its leading parameters filled in.
pub fn offers(scene: &Scene, problem: &Problem) -> Vec<View> {
    offers_of_all_kinds(&Menu::new(scene, problem))
        .into_iter()
        .map(View::from)
        .filter(|view| suits(view, problem.model()))
        .collect()
}

/// Calls `show` with each of the view's options. `show` returns whether the user has set it.
pub fn edit_options(view: &mut View, model: &Model, mut show: impl FnMut(Control) -> bool) {
    let mut kind = kind_of(&view.plot);
    let mut form = Form::new(model, &mut view.variable, &mut show);
    kind.edit(&mut form);

    for (index, axis) in [&mut view.x, &mut view.y].into_iter().enumerate() {
        if form.is_axis_new(index) {
            axis.range = None;
        }
        if form.is_scale_new(index) {
            axis.log = None;
        }
    }
    view.plot = kind.to_plot();
}

/// The continuations that these views run.
pub fn family_sources(views: &[View], model: &Model) -> Vec<FamilySource> {
    let source = |view: &View| {
        let source = kind_of(&view.plot).family_source(view, model)?;
        suits(view, model).then_some(source)
    };
    views.iter().filter_map(source).collect()
}
