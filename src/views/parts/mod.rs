//! Marks and requests that several kinds of view share.

pub mod cycles;
pub mod data;
pub mod equilibria;
pub mod expressions;
pub mod geometry;
pub mod guides;
pub mod lags;
pub mod neutral_curves;
pub mod orbits;
pub mod parameter_axes;
pub mod past;
pub mod portrait;
pub mod rate_graph;
pub mod seasons;
pub mod states;
pub mod stretches;
pub mod tables;
pub mod time_axis;
pub mod web;
