//! How branches and families end.
