//! The window's ways to the outside. They know nothing of panels, and panels never see them.
//!
//! - `tasks`: threads for work that must not hold up a frame.
//! - `exports`: figures that wait for their slow work.
//! - [`clipboard`]: the system's clipboard.

pub mod clipboard;
mod exports;
mod tasks;

pub use self::exports::{Content, Destination, Export, ExportFailure, Exported, Exports, Subject};
pub use self::tasks::Tasks;
