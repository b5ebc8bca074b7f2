//! One file or folder for each kind of view. Each implements `ViewKind` for its settings, and
//! nothing imports it.

mod branches;
mod cobweb;
mod delay;
mod escape;
mod explosion;
mod expression;
mod growth;
mod line;
mod modes;
mod neutral;
mod parameters;
mod phase;
mod return_map;
mod roots;
mod seasons;
mod section;
mod space;
mod spectrum;
mod sweep;
mod time;
