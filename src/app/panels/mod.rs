//! The parts of the window that are always in sight.

pub mod equations;
