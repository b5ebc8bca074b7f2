//! Figures and numbers on their way to a file or the clipboard.
//!
//! Each is of the scene as it was when it was asked for. It waits for the worker to finish that
//! picture, and if the user moves on first, it computes the picture itself.

use std::path::PathBuf;
use std::sync::Arc;

use super::clipboard::ClipboardError;
use crate::app::document::Document;
use crate::app::state::{Live, final_request};
use crate::export::{Bitmap, ExportError, Format, Page};
use crate::figure::numbers::NoTable;
use crate::picture::{Picture, PictureError, RenderOptions, Renderer};
use crate::scene::Scene;
use crate::solve::Cancel;
use crate::worker::{Panic, Request, catch_panic};

#[derive(Debug, thiserror::Error)]
pub enum ExportFailure {
    #[error("that view is gone")]
    ViewIsGone,
    #[error(transparent)]
    Picture(#[from] PictureError),
    #[error(transparent)]
    Page(#[from] ExportError),
    #[error(transparent)]
    Numbers(#[from] NoTable),
    #[error(transparent)]
    Clipboard(#[from] ClipboardError),
    #[error(transparent)]
    Panic(#[from] Panic),
}

/// A scene as it was on show at one moment.
pub struct Subject {
    scene: Scene,
    request: Request,
    /// `None` until its slow work is finished.
    picture: Option<Arc<Picture>>,
}

impl Subject {
    pub fn on_show(document: &mut Document, live: &Live) -> Box<Self> {
        document.sync();
        let request = final_request(document);
        Box::new(Self {
            scene: document.scene().clone(),
            picture: live.finished_picture(&request),
            request,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.picture.is_some()
    }

    pub fn to_file(&self, content: &Content) -> Result<Exported, ExportFailure> {
        catch_panic(|| {
            let picture = self.picture()?;
            match content {
                Content::Figure(format, page) => Ok(Exported {
                    bytes: page.to_file(*format, &picture, &self.scene)?,
                    gaps: Vec::new(),
                }),
                Content::Numbers(view) => {
                    let figure = picture.figures.get(*view);
                    let figure = figure.ok_or(ExportFailure::ViewIsGone)?;
                    let table = figure.table()?;
                    Ok(Exported {
                        bytes: table.to_csv().into_bytes(),
                        gaps: table.gaps,
                    })
                }
            }
        })?
    }

    pub fn to_bitmap(&self, page: &Page) -> Result<Bitmap, ExportFailure> {
        catch_panic(|| {
            let picture = self.picture()?;
            Ok(page.to_bitmap(&picture)?)
        })?
    }

    /// Does the slow work on the spot if the window has not.
    fn picture(&self) -> Result<Arc<Picture>, PictureError> {
        if let Some(picture) = &self.picture {
            return Ok(picture.clone());
        }
        let options = RenderOptions {
            hides_outcome: self.request.hides_outcome,
            skips_status: true,
            ..RenderOptions::default()
        };
        let Request { scene, system, .. } = &self.request;
        let picture = Renderer::default().render(scene, system, options, &Cancel::default())?;
        Ok(Arc::new(picture))
    }
}

pub struct Exported {
    pub bytes: Vec<u8>,
    /// What a table lacks. A picture says so itself.
    pub gaps: Vec<String>,
}

pub enum Content {
    Figure(Format, Page),
    /// Of the view at this index.
    Numbers(usize),
}

pub enum Destination {
    File(PathBuf, Content),
    Clipboard(Page),
}

impl Destination {
    fn file(&self) -> Option<&PathBuf> {
        match self {
            Self::File(path, _) => Some(path),
            Self::Clipboard(_) => None,
        }
    }
}

pub struct Export {
    /// Counts up in the order of asking.
    pub number: u64,
    pub subject: Box<Subject>,
    pub destination: Destination,
}

#[derive(Default)]
pub struct Exports {
    waiting: Vec<Export>,
    count: u64,
    /// The numbers of those that are being drawn, each with its file.
    drawing: Vec<(u64, Option<PathBuf>)>,
}

impl Exports {
    /// Takes the place of an earlier export to the same place, which might otherwise finish last.
    pub fn add(&mut self, subject: Box<Subject>, destination: Destination) {
        self.waiting
            .retain(|export| export.destination.file() != destination.file());
        self.drawing
            .retain(|(_, file)| file.as_ref() != destination.file());
        self.count += 1;
        self.waiting.push(Export {
            number: self.count,
            subject,
            destination,
        });
    }

    /// Those that have their picture, and those whose scene the worker no longer works on.
    pub fn take_ready(&mut self, live: &Live) -> Vec<Export> {
        let mut ready = Vec::new();
        for mut export in std::mem::take(&mut self.waiting) {
            let subject = &mut export.subject;
            if !subject.is_finished() {
                subject.picture = live.finished_picture(&subject.request);
            }
            if subject.is_finished() || !live.is_working_on(&subject.request) {
                let file = export.destination.file().cloned();
                self.drawing.push((export.number, file));
                ready.push(export);
            } else {
                self.waiting.push(export);
            }
        }
        ready
    }

    /// False if a later export has taken its place.
    pub fn finish(&mut self, number: u64) -> bool {
        let count = self.drawing.len();
        self.drawing.retain(|(own, _)| *own != number);
        self.drawing.len() < count
    }

    pub fn len(&self) -> usize {
        self.waiting.len() + self.drawing.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
