#![allow(dead_code, unused_imports)]
mod eval;
mod language;
mod limits;
mod format; mod solve;
mod analyze;
mod scene;
