//! Families that branch off others, or that only an orbit finds.
