//! One file for each kind of view. Each draws on a [`Sheet`].

mod basins;
mod branches;
mod cobweb;
mod delay;
mod escape;
mod explosion;
mod line;
mod neutral;
mod parameters;
mod phase;
mod roots;
mod seasons;
mod sheet;
mod space;
mod spectrum;
mod sweep;
mod time;

use self::sheet::Sheet;
use super::context::Context;
use super::marks::Figure;
use crate::scene::{Plot, View};

/// Why a view could not be drawn at all.
type Drawn = Result<(), String>;

pub fn figure(context: &Context, index: usize, view: &View) -> Figure {
    let mut sheet = Sheet::new(context, index, view);
    let drawn = match &view.plot {
        _ if !view.suits(context.model()) => Err(
            "this view does not suit the model, or names something that is not in it".to_owned(),
        ),
        Plot::Time => time::draw(&mut sheet),
        Plot::Phase { x, y } if context.model().seasonal_column(x).is_some() => {
            seasons::draw_plane(&mut sheet, [x, y])
        }
        Plot::Phase { x, y } => phase::draw(&mut sheet, [x, y]),
        Plot::Space { axes, turn, tilt } => space::draw(&mut sheet, axes, *turn, *tilt),
        Plot::Line => line::draw(&mut sheet, false),
        Plot::Growth => line::draw(&mut sheet, true),
        Plot::Delay { lag } => delay::draw(&mut sheet, lag),
        Plot::Spectrum => spectrum::draw(&mut sheet),
        Plot::Roots => roots::draw(&mut sheet),
        Plot::Cobweb { iterate } => cobweb::draw(&mut sheet, *iterate),
        Plot::Return => cobweb::draw_return_map(&mut sheet),
        Plot::Seasons { count } => seasons::draw(&mut sheet, *count),
        Plot::Escape { condition } => escape::draw(&mut sheet, condition),
        Plot::Sweep {
            param,
            measure,
            until,
        } => sweep::draw(&mut sheet, param, *measure, *until),
        Plot::Branches { param } => branches::draw(&mut sheet, param),
        Plot::Explosion { param, amplitude } => explosion::draw(&mut sheet, param, *amplitude),
        Plot::Parameters { x, y, colouring } => parameters::draw(&mut sheet, [x, y], *colouring),
        Plot::Neutral { control, x, y } => neutral::draw(&mut sheet, [control, x, y]),
        Plot::Modes {
            control,
            x,
            y,
            slope,
        } => neutral::draw_modes(&mut sheet, [control, x, y], slope),
    };
    sheet.finish(drawn)
}
