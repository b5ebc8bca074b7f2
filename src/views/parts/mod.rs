//! Marks and requests that several kinds of view share.

pub mod data;
pub mod equilibria;
pub mod geometry;
pub mod guides;
pub mod neutral_curves;
pub mod orbits;
pub mod parameter_axes;
pub mod rate_graph;
pub mod seasons;
pub mod states;
pub mod time_axis;
pub mod web;
