//! Puts scenes and pictures on the system's clipboard, and reads them back to be sure.
//!
//! Text fields and pasting go through egui's own connection, which cannot tell whether a copy has
//! arrived.

use std::sync::{Arc, Mutex};

use crate::export::Bitmap;
use crate::worker::lock;

/// X11 carries the contents in one request, of at most 16 MB.
const MOST_TEXT_BYTES: usize = 15 << 20;

#[derive(Debug, thiserror::Error)]
pub enum ClipboardError {
    #[error("the clipboard cannot be reached ({0})")]
    Unavailable(NoConnection),
    #[error("the clipboard did not take it ({0})")]
    Refused(#[from] arboard::Error),
    #[error("the clipboard takes {} MB; save it as a file", MOST_TEXT_BYTES >> 20)]
    TooLarge,
    #[error("another program has put something else on the clipboard")]
    Replaced,
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum NoConnection {
    #[error("there is no desktop")]
    NoDesktop,
    #[error(transparent)]
    Failed(Arc<arboard::Error>),
}

/// On Linux a program serves what it has copied, so the connection lasts as long as the window.
#[derive(Clone)]
pub struct Clipboard(Arc<Mutex<Result<arboard::Clipboard, NoConnection>>>);

impl Clipboard {
    pub fn of_system() -> Self {
        let connection = arboard::Clipboard::new();
        let connection = connection.map_err(|error| NoConnection::Failed(Arc::new(error)));
        Self(Arc::new(Mutex::new(connection)))
    }

    pub fn unconnected() -> Self {
        Self(Arc::new(Mutex::new(Err(NoConnection::NoDesktop))))
    }

    pub fn put_text(&self, text: &str) -> Result<(), ClipboardError> {
        if text.len() > MOST_TEXT_BYTES {
            return Err(ClipboardError::TooLarge);
        }
        self.confirmed(|clipboard| {
            clipboard.set_text(text)?;
            Ok(clipboard.get_text()?.lines().eq(text.lines()))
        })
    }

    pub fn put_picture(&self, bitmap: &Bitmap) -> Result<(), ClipboardError> {
        let [width, height] = bitmap.size.map(|side| side as usize);
        self.confirmed(|clipboard| {
            clipboard.set_image(arboard::ImageData {
                width,
                height,
                bytes: bitmap.rgba.as_slice().into(),
            })?;
            // A system may convert the colours, so only the size is compared.
            let held = clipboard.get_image()?;
            Ok(held.width == width && held.height == height)
        })
    }

    /// `copy` says whether the clipboard then holds what it was given.
    fn confirmed(
        &self,
        copy: impl FnOnce(&mut arboard::Clipboard) -> Result<bool, arboard::Error>,
    ) -> Result<(), ClipboardError> {
        let mut connection = lock(&self.0);
        let clipboard = connection
            .as_mut()
            .map_err(|cause| ClipboardError::Unavailable(cause.clone()))?;
        if copy(clipboard)? {
            Ok(())
        } else {
            Err(ClipboardError::Replaced)
        }
    }
}
