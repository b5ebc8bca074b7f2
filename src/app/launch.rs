//! Opens the native window, and connects it to the system's clipboard and file dialog.

use std::path::Path;

use super::App;
use super::actions::OpenAction;
use super::services::clipboard::Clipboard;
use crate::scene::storage::Storage;
use crate::worker::{Panic, catch_panic};

const ICON: &[u8] = include_bytes!("../../assets/canard.png");

#[derive(Debug, thiserror::Error)]
pub enum LaunchError {
    #[error("there is no display")]
    NoDisplay,
    #[error(transparent)]
    Toolkit(#[from] eframe::Error),
    #[error(transparent)]
    Panic(#[from] Panic),
}

/// Returns when the window has closed. `source` is a file or a preset to open.
pub fn run(source: Option<&Path>) -> Result<(), LaunchError> {
    if !has_display() {
        return Err(LaunchError::NoDisplay);
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("canard")
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([480.0, 360.0])
        .with_icon(eframe::icon_data::from_png_bytes(ICON).unwrap_or_default());
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };

    let create = |creation: &eframe::CreationContext| {
        let mut app = App::new(&creation.egui_ctx, Storage::for_user());
        app.services.system_dialog.is_used = true;
        app.services.clipboard = Clipboard::of_system();
        if let Some(source) = source {
            app.apply(OpenAction::File(source.to_owned()));
        }
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    catch_panic(|| eframe::run_native("Canard", options, Box::new(create)))??;
    Ok(())
}

fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let needs_server = cfg!(all(unix, not(target_os = "macos")));
    !needs_server || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}
