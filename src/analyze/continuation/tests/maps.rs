//! Cycles of maps and of generation models.
