//! Cycles of forced and pulsed models.
