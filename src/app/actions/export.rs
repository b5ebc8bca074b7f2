//! Sends figures and their numbers to files and to the clipboard.
//!
//! An export is queued until its picture is finished, drawn in the background, and then written or
//! copied.

use std::path::PathBuf;
use std::sync::Arc;

use super::save::Payload;
use super::{Action, Actions, Message, PathAction, Purpose, SaveAction, Services, Update};
use crate::app::document::Document;
use crate::app::services::clipboard::Clipboard;
use crate::app::services::{Content, Destination, Export, ExportFailure, Exported, Subject};
use crate::app::state::Live;
use crate::export::{Bitmap, Format, Page};
use crate::picture::Picture;

pub enum ExportAction {
    /// Draws a page as large as fits in so many pixels.
    Preview(Format, Page, Arc<Picture>, [f32; 2]),
    /// Asks where to save this content of the scene on show.
    ToFile(Content),
    /// Copies the view at this index as a picture.
    CopyView(usize),
    Queue(Box<Subject>, Destination),
    FileDrawn {
        number: u64,
        path: PathBuf,
        file: Result<Exported, ExportFailure>,
    },
    BitmapDrawn {
        number: u64,
        bitmap: Result<Bitmap, ExportFailure>,
    },
}

pub fn handle(
    action: ExportAction,
    document: &mut Document,
    live: &Live,
    services: &mut Services,
    next: &mut Actions,
) {
    match action {
        ExportAction::Preview(format, page, picture, room) => {
            let draw = move || Update::PreviewDrawn(page.preview(format, &picture, room)).into();
            services.tasks.in_background(draw);
        }
        ExportAction::ToFile(content) => {
            let subject = Subject::on_show(document, live);
            next.push(PathAction::Ask(Purpose::Export(subject, content)));
        }
        ExportAction::CopyView(index) => {
            let page = Page::for_clipboard(index);
            let subject = Subject::on_show(document, live);
            next.push(ExportAction::Queue(subject, Destination::Clipboard(page)));
        }
        ExportAction::Queue(subject, destination) => {
            if !subject.is_finished() {
                next.remark(promise(&destination));
            }
            services.exports.add(subject, destination);
        }
        ExportAction::FileDrawn { number, path, file } => {
            if !services.exports.finish(number) {
                return;
            }
            match file {
                Ok(Exported { bytes, gaps }) => {
                    if !gaps.is_empty() {
                        let source = path.display().to_string();
                        let warning = |gap| format!("the table is incomplete: {gap}");
                        let items = gaps.iter().map(warning).collect();
                        next.push(Message::Warnings { source, items });
                    }
                    next.push(SaveAction::Write(path, Payload::Export(bytes)));
                }
                Err(error) => next.error(format!("{} was not written: {error}", path.display())),
            }
        }
        ExportAction::BitmapDrawn { number, bitmap } => {
            if services.exports.finish(number) {
                let clipboard = services.clipboard.clone();
                services.tasks.promptly(move || copy(bitmap, &clipboard));
            }
        }
    }
}

/// Begins to draw the exports that need wait no longer.
pub fn draw_ready(live: &Live, services: &mut Services) {
    for export in services.exports.take_ready(live) {
        services.tasks.in_background(move || draw(export).into());
    }
}

fn promise(destination: &Destination) -> String {
    let what = match destination {
        Destination::File(..) => "The file will be written",
        Destination::Clipboard(_) => "The view will be copied",
    };
    format!("{what} when its figures are finished. You can go on working.")
}

fn draw(export: Export) -> ExportAction {
    match export.destination {
        Destination::File(path, content) => ExportAction::FileDrawn {
            number: export.number,
            path,
            file: export.subject.to_file(&content),
        },
        Destination::Clipboard(page) => ExportAction::BitmapDrawn {
            number: export.number,
            bitmap: export.subject.to_bitmap(&page),
        },
    }
}

fn copy(bitmap: Result<Bitmap, ExportFailure>, clipboard: &Clipboard) -> Action {
    let outcome = bitmap.and_then(|bitmap| Ok(clipboard.put_picture(&bitmap)?));
    Action::from(match outcome {
        Ok(()) => Message::Remark("The view is copied as a picture.".to_owned()),
        Err(error) => Message::Error(format!(
            "The view could not be put on the clipboard: {error}."
        )),
    })
}
