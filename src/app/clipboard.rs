//! Puts scenes and pictures on the system's clipboard, and reads them back to be sure.
//!
//! Text fields and pasting go through egui's own connection, which cannot tell whether a copy has arrived.

use std::sync::{Arc, Mutex};

use crate::worker::lock;

/// X11 carries the contents in one request, of at most 16 MB.
const MOST_TEXT_BYTES: usize = 15 << 20;

#[derive(Debug)]
pub enum Error {
    Unavailable(String),
    Refused(arboard::Error),
    TooLarge,
    Replaced,
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Unavailable(cause) => {
                write!(formatter, "the clipboard cannot be reached ({cause})")
            }
            Self::Refused(cause) => write!(formatter, "the clipboard did not take it ({cause})"),
            Self::TooLarge => write!(
                formatter,
                "the clipboard takes {} MB; save it as a file",
                MOST_TEXT_BYTES >> 20
            ),
            Self::Replaced => {
                formatter.write_str("another program has put something else on the clipboard")
            }
        }
    }
}

impl From<arboard::Error> for Error {
    fn from(error: arboard::Error) -> Self {
        Self::Refused(error)
    }
}

/// On Linux a program serves what it has copied, so the connection lasts as long as the window.
#[derive(Clone)]
pub struct Clipboard(Arc<Mutex<Result<arboard::Clipboard, String>>>);

impl Clipboard {
    pub fn of_system() -> Self {
        Self(Arc::new(Mutex::new(
            arboard::Clipboard::new().map_err(|error| error.to_string()),
        )))
    }

    pub fn unconnected() -> Self {
        Self(Arc::new(Mutex::new(Err("there is no desktop".to_owned()))))
    }

    /// `copy` says whether the clipboard then holds what it was given.
    fn confirmed(
        &self,
        copy: impl FnOnce(&mut arboard::Clipboard) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        match &mut *lock(&self.0) {
            Ok(clipboard) => copy(clipboard)?.then_some(()).ok_or(Error::Replaced),
            Err(cause) => Err(Error::Unavailable(cause.clone())),
        }
    }

    pub fn put_text(&self, text: &str) -> Result<(), Error> {
        if text.len() > MOST_TEXT_BYTES {
            return Err(Error::TooLarge);
        }
        self.confirmed(|clipboard| {
            clipboard.set_text(text)?;
            Ok(clipboard.get_text()?.lines().eq(text.lines()))
        })
    }

    pub fn put_picture(&self, size: [u32; 2], rgba: &[u8]) -> Result<(), Error> {
        let [width, height] = size.map(|side| side as usize);
        self.confirmed(|clipboard| {
            clipboard.set_image(arboard::ImageData {
                width,
                height,
                bytes: rgba.into(),
            })?;
            // A system may convert the colours, so only the size is compared.
            let held = clipboard.get_image()?;
            Ok([held.width, held.height] == [width, height])
        })
    }
}
