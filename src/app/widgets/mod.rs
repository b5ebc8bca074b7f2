//! Controls and drawing that several panels share. Nothing here knows the document or the actions.
//!
//! - `controls`: buttons, headings and messages.
//! - `fields`: text and number fields.
//! - `containers`: dialogs, docks and rows.
//! - [`track`]: the track of a slider.
//! - [`paint`], [`small_shapes`]: paint a figure's drawing.
//! - [`thumbnails`]: cards with small pictures of scenes.
//! - [`theme`]: fonts and colours.

mod containers;
mod controls;
mod fields;
pub mod paint;
pub mod small_shapes;
pub mod theme;
pub mod thumbnails;
pub mod track;

pub use containers::{dialog, dock, flush_right, side_frame, side_widths};
pub use controls::{ICON_WIDTH, choice, error, footnote, heading, icon, named, primary};
pub use fields::{
    field, field_width, formula, is_entered, leave_unfinished_field, line, matches_search, number,
    paragraph, select_all,
};
