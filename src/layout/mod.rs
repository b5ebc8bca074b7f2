//! From a figure to lines and text on a page.

use std::sync::Arc;

use crate::figure::Figure;
pub use crate::figure::{
    Colour, Drawing, Frame, Options as Medium, Primitive, Rect, Style, lay_out,
};
use crate::scene::View;

pub fn arrange(figures: &[Arc<Figure>], page: Rect, gap: f32) -> Vec<Rect> {
    let views: Vec<View> = figures
        .iter()
        .map(|figure| figure.plot.clone().into())
        .collect();
    crate::figure::arrange(&views, page, gap)
}
