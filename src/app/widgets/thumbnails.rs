//! Cards with small pictures of scenes, drawn in the background as they come into sight.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use egui::text::LayoutJob;
use egui::{
    Align, ColorImage, Context, CursorIcon, FontSelection, Image, Pos2, Rect, Response, RichText,
    Role, Sense, Stroke, StrokeKind, TextureHandle, Ui, vec2,
};

use super::{named, paint, theme};
use crate::compute::TimeLimited;
use crate::export::thumbnail;
use crate::layout::Style;
use crate::picture::{RenderOptions, Renderer};
use crate::scene::Scene;
use crate::solve::{Cancel, fingerprint};
use crate::worker::{catch_panic, spawn_slow};

pub const CARD_WIDTH: f32 = 186.0;
const IMAGE_HEIGHT: f32 = 100.0;
const IMAGE_SIZE: [f32; 2] = [CARD_WIDTH - 10.0, IMAGE_HEIGHT];
/// Slow views are drawn as far as they get in this time.
const SLOW_WORK_LIMIT: Duration = Duration::from_millis(1200);
/// A card whose whole picture takes longer stays blank.
const PICTURE_LIMIT: Duration = Duration::from_millis(4800);

struct Request {
    key: u64,
    scene: Scene,
    is_dark: bool,
}

pub struct Thumbnails {
    /// `None` for a scene that could not be drawn.
    known: HashMap<u64, Option<TextureHandle>>,
    requests: Sender<Request>,
    results: Receiver<(u64, Option<ColorImage>)>,
    /// One at a time, so that what is in sight now comes before what has been scrolled past.
    is_drawing: bool,
}

impl Thumbnails {
    pub fn new(context: &Context) -> Self {
        let (requests, queue) = channel::<Request>();
        let (sender, results) = channel();
        let context = context.clone();
        spawn_slow("thumbnails", move || {
            for request in queue {
                let image = catch_panic(|| draw(request.scene, request.is_dark)).unwrap_or(None);
                // The window may have closed meanwhile.
                let _ = sender.send((request.key, image));
                context.request_repaint();
            }
        });
        Self {
            known: HashMap::new(),
            requests,
            results,
            is_drawing: false,
        }
    }

    /// A card with a picture, a title and a line below. `identity` tells scenes apart.
    pub fn card(
        &mut self,
        ui: &mut Ui,
        identity: impl Hash,
        scene: &Scene,
        title: &str,
        detail: &str,
    ) -> Response {
        self.receive(ui.ctx());
        let size = vec2(CARD_WIDTH, IMAGE_HEIGHT + 62.0);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }

        if ui.is_rect_visible(rect) {
            paint_background(ui, rect, response.hovered() || response.has_focus());
            let is_dark = ui.visuals().dark_mode;
            if let Some(texture) = self.texture(fingerprint((identity, is_dark)), scene, is_dark) {
                let place = Rect::from_min_size(rect.min + vec2(5.0, 5.0), IMAGE_SIZE.into());
                Image::new(texture).paint_at(ui, place);
            }
            let title = RichText::new(title).font(theme::bold(11.5));
            let detail = RichText::new(detail).size(10.5).weak();
            paint_text(ui, rect.min + vec2(8.0, IMAGE_HEIGHT + 10.0), title, 2);
            paint_text(ui, rect.min + vec2(8.0, IMAGE_HEIGHT + 42.0), detail, 1);
        }
        named(response, Role::Button, title).on_hover_cursor(CursorIcon::PointingHand)
    }

    fn receive(&mut self, context: &Context) {
        for (key, image) in self.results.try_iter() {
            let upload = |image| context.load_texture("thumbnail", image, Default::default());
            self.known.insert(key, image.map(upload));
            self.is_drawing = false;
        }
    }

    /// Asks for the picture if it is not known and no other is being drawn.
    fn texture(&mut self, key: u64, scene: &Scene, is_dark: bool) -> Option<&TextureHandle> {
        if !self.known.contains_key(&key) && !self.is_drawing {
            let request = Request {
                key,
                scene: scene.clone(),
                is_dark,
            };
            self.is_drawing = self.requests.send(request).is_ok();
        }
        self.known.get(&key)?.as_ref()
    }
}

/// The scene's first view. A card has no room to say why that fails.
fn draw(scene: Scene, is_dark: bool) -> Option<ColorImage> {
    let system = scene.system().ok()?;
    let cancel = Cancel::default();
    cancel.at(Instant::now() + PICTURE_LIMIT);
    let problem = scene.problem(&system).ok()?.with_cancel(&cancel);
    let mut scene = scene.with_first_picture(&problem).into_owned();
    scene.views.truncate(1);

    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    let mut renderer = Renderer::with_jobs(Box::new(TimeLimited(SLOW_WORK_LIMIT)));
    let picture = renderer.render(&scene, &system, options, &cancel).ok()?;

    let style = Style {
        is_dark,
        weight: 0.6,
        ..Style::PAPER
    };
    let bitmap = thumbnail(&picture.figures[0], IMAGE_SIZE, style).ok()?;
    Some(paint::image(&bitmap))
}

fn paint_background(ui: &Ui, rect: Rect, is_lit: bool) {
    let visuals = ui.visuals();
    let edge = if is_lit {
        Stroke::new(1.8, visuals.hyperlink_color)
    } else {
        visuals.window_stroke
    };
    let fill = visuals.extreme_bg_color;
    ui.painter().rect(rect, 6.0, fill, edge, StrokeKind::Inside);
}

fn paint_text(ui: &Ui, corner: Pos2, text: RichText, most_rows: usize) {
    let mut job = LayoutJob::default();
    text.append_to(&mut job, ui.style(), FontSelection::Default, Align::Min);
    job.wrap.max_width = CARD_WIDTH - 16.0;
    job.wrap.max_rows = most_rows;
    let galley = ui.painter().layout_job(job);
    ui.painter()
        .galley(corner, galley, ui.visuals().text_color());
}
