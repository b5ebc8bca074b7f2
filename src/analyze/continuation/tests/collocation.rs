//! Stiff and unstable cycles of flows, and their multipliers.
