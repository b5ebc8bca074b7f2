//! The window, driven without a display by the names of its controls.
//!
//! `window` is the harness, and each other file tests one subject.

mod appearance;
mod clipboard;
mod compare;
mod data;
mod diagram;
mod editor;
mod exports;
mod expressions;
mod files;
mod lessons;
mod plots;
mod random;
mod sliders;
mod tiles;
mod unsaved;
mod window;

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use self::window::Window;
use super::actions::{Action, ExportAction, OpenAction, PasteAction};
use super::document::{AuthorChange, Change, DraftChange, Edit, LessonChange};
use super::*;
use crate::scene::lesson::Lesson;
use crate::scene::storage::work::Work;
use crate::scene::{Scene, presets};
