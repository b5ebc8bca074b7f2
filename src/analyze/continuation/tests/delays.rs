//! Cycles of delay equations.
