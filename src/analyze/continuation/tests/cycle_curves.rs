//! Bifurcations of cycles in two parameters.
