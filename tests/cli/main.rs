//! The built program, as a script sees it. All subjects share one binary, since each further one
//! costs the time to link it.

mod analyses;
mod branches;
mod failures;
mod folder;
mod pictures;
mod tables;
mod xpp;
