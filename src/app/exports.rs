//! Figures and numbers on their way to a file or the clipboard. Each is of the scene as it was when it was ordered.

use std::path::PathBuf;
use std::sync::Arc;

use super::App;
use super::live::Live;
use super::session::Session;
use crate::figure::export::{Format, Page};
use crate::figure::{Picture, Studio};
use crate::scene::{Scene, files};
use crate::solve::Cancel;
use crate::worker::Request;

/// A scene as it was on show at one moment.
#[derive(Clone)]
pub struct Subject {
    scene: Scene,
    request: Request,
    /// `None` until its slow work is finished.
    picture: Option<Arc<Picture>>,
}

impl Subject {
    pub fn new(session: &Session, live: &Live, hides_outcome: bool) -> Self {
        let request = Live::final_request(session, hides_outcome);
        Self {
            scene: session.scene.clone(),
            picture: live.finished_picture(&request),
            request,
        }
    }

    /// Does the slow work on the spot if the window has not.
    fn picture(&self) -> Result<Arc<Picture>, String> {
        if let Some(picture) = &self.picture {
            return Ok(picture.clone());
        }
        let mut studio = Studio::default();
        studio.hides_outcome = self.request.hides_outcome;
        studio.skips_status = true;
        studio
            .picture(
                &self.request.scene,
                &self.request.system,
                &Cancel::default(),
            )
            .map(Arc::new)
    }
}

#[derive(Clone)]
pub enum Content {
    Figure(Format, Page),
    /// Of the view at this index.
    Numbers(usize),
}

impl Content {
    fn bytes(&self, subject: &Subject) -> Result<Vec<u8>, String> {
        let picture = subject.picture()?;
        match self {
            Self::Figure(format, page) => page.file(*format, &picture, &subject.scene),
            Self::Numbers(index) => Ok(picture
                .figures
                .get(*index)
                .ok_or("that view is gone")?
                .to_csv()
                .into_bytes()),
        }
    }
}

pub enum Destination {
    File(PathBuf, Content),
    Clipboard(Page),
}

pub struct Export {
    /// Counts up in the order of asking.
    number: u64,
    subject: Subject,
    destination: Destination,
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
    fn add(&mut self, subject: Subject, destination: Destination) {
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

    /// Those that have their picture, and those whose scene the window no longer works on.
    fn take_ready(&mut self, live: &Live) -> Vec<Export> {
        let is_ready = |export: &mut Export| {
            let Subject {
                picture, request, ..
            } = &mut export.subject;
            if picture.is_none() {
                *picture = live.finished_picture(request);
            }
            picture.is_some() || !live.is_working_on(request)
        };
        let ready: Vec<Export> = self.waiting.extract_if(.., is_ready).collect();
        self.drawing.extend(
            ready
                .iter()
                .map(|export| (export.number, export.destination.file().cloned())),
        );
        ready
    }

    /// False if a later export has taken its place.
    fn finish(&mut self, number: u64) -> bool {
        self.drawing
            .extract_if(.., |(own, _)| *own == number)
            .count()
            > 0
    }

    pub fn len(&self) -> usize {
        self.waiting.len() + self.drawing.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Destination {
    fn file(&self) -> Option<&PathBuf> {
        if let Self::File(path, _) = self {
            Some(path)
        } else {
            None
        }
    }
}

impl App {
    pub(super) fn subject(&mut self) -> Subject {
        self.session.sync();
        Subject::new(&self.session, &self.live, self.hides_outcome())
    }

    pub(super) fn order_export(&mut self, subject: Subject, destination: Destination) {
        if subject.picture.is_none() {
            let deed = if destination.file().is_some() {
                "The file will be written"
            } else {
                "The view will be copied"
            };
            self.tell(format!(
                "{deed} when its figures are finished. You can go on working."
            ));
        }
        self.exports.add(subject, destination);
    }

    pub(super) fn advance_exports(&mut self) {
        for Export {
            number,
            subject,
            destination,
        } in self.exports.take_ready(&self.live)
        {
            match destination {
                Destination::File(path, content) => {
                    self.export_to_file(number, subject, content, path)
                }
                Destination::Clipboard(page) => self.export_to_clipboard(number, subject, page),
            }
        }
    }

    fn export_to_file(&mut self, number: u64, subject: Subject, content: Content, path: PathBuf) {
        let draw = move || crate::worker::guarded(|| content.bytes(&subject)).flatten();
        self.in_background(draw, move |app, bytes| match bytes {
            _ if !app.exports.finish(number) => {}
            Ok(bytes) => app.write(path, move |path| files::write(path, &bytes), |_, _| {}),
            Err(error) => app.complain(format!("{} was not written: {error}", path.display())),
        });
    }

    fn export_to_clipboard(&mut self, number: u64, subject: Subject, page: Page) {
        let draw = move || crate::worker::guarded(|| page.pixels(&*subject.picture()?)).flatten();
        self.in_background(draw, move |app, pixels| {
            if !app.exports.finish(number) {
                return;
            }
            let clipboard = app.clipboard.clone();
            let copy = move || {
                let (size, rgba) = pixels?;
                clipboard
                    .put_picture(size, &rgba)
                    .map_err(|error| error.to_string())
            };
            app.promptly(copy, |app, outcome| match outcome {
                Ok(()) => app.tell("The view is copied as a picture."),
                Err(error) => app.complain(format!(
                    "The view could not be put on the clipboard: {error}."
                )),
            });
        });
    }
}
