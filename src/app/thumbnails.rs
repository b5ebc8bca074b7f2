//! Small pictures of scenes, drawn in the background as their cards come into sight.

use std::collections::HashMap;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use egui::{ColorImage, Context, Rect, Response, RichText, Sense, TextureHandle, Ui, vec2};

use super::{theme, widgets};
use crate::figure::export::thumbnail;
use crate::figure::{Answer, Job, Jobs, Reporter, Studio, Style};
use crate::scene::Scene;
use crate::solve::{Cancel, fingerprint};
use crate::worker::{guarded, spawn_slow};

pub const CARD_WIDTH: f32 = 186.0;
const IMAGE: [f32; 2] = [CARD_WIDTH - 10.0, 100.0];
/// Slow views are drawn as far as they get in this time.
const BUDGET: Duration = Duration::from_millis(1200);

struct Hasty;

impl Jobs for Hasty {
    fn ask(&self, _: u64, _: u64, job: Job) -> Answer {
        let (stage, cancel) = (Mutex::new(None), Cancel::default());
        cancel.at(Instant::now() + BUDGET);
        let result = job(&Reporter {
            cancel,
            publish: &|latest, _| {
                *stage.lock().unwrap_or_else(PoisonError::into_inner) = Some(latest)
            },
        });
        Answer {
            result: result.ok().or(stage.into_inner().ok().flatten()).map(Ok),
            ..Answer::default()
        }
    }

    fn retire(&self) {}
}

fn draw(mut scene: Scene, is_dark: bool) -> Option<ColorImage> {
    let (system, mut studio, cancel) = (
        scene.system().ok()?,
        Studio::with_jobs(Box::new(Hasty)),
        Cancel::default(),
    );
    (scene.views, studio.skips_status) = (vec![scene.views(&system.model).swap_remove(0)], true);
    cancel.at(Instant::now() + 4 * BUDGET);
    let picture = studio.picture(&scene, &system, &cancel).ok()?;
    let (size, bytes) = thumbnail(
        &picture.figures[0],
        IMAGE,
        Style {
            is_dark,
            weight: 0.6,
            ..Style::PAPER
        },
    )
    .ok()?;
    Some(ColorImage::from_rgba_unmultiplied(
        size.map(|side| side as usize),
        &bytes,
    ))
}

pub struct Thumbnails {
    known: HashMap<u64, Option<TextureHandle>>,
    orders: Sender<(u64, Scene, bool)>,
    deliveries: Receiver<(u64, Option<ColorImage>)>,
    /// One at a time, so that what is in sight now comes before what has been scrolled past.
    is_drawing: bool,
}

impl Thumbnails {
    pub fn new(context: &Context) -> Self {
        let ((orders, queue), (deliver, deliveries), context) =
            (channel::<(u64, Scene, bool)>(), channel(), context.clone());
        spawn_slow("thumbnails", move || {
            for (key, scene, is_dark) in queue {
                let _ = deliver.send((key, guarded(|| draw(scene, is_dark)).ok().flatten()));
                context.request_repaint();
            }
        });
        Self {
            known: HashMap::new(),
            orders,
            deliveries,
            is_drawing: false,
        }
    }

    /// A card with a picture, a title and a line below. `identity` tells scenes apart.
    pub fn card(
        &mut self,
        ui: &mut Ui,
        identity: impl std::hash::Hash,
        scene: &Scene,
        title: &str,
        detail: &str,
    ) -> Response {
        for (key, image) in self.deliveries.try_iter() {
            self.known.insert(
                key,
                image.map(|image| {
                    ui.ctx()
                        .load_texture("thumbnail", image, Default::default())
                }),
            );
            self.is_drawing = false;
        }
        let (rect, response) =
            ui.allocate_exact_size(vec2(CARD_WIDTH, IMAGE[1] + 62.0), Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if ui.is_rect_visible(rect) {
            let (is_dark, is_lit) = (
                ui.visuals().dark_mode,
                response.hovered() || response.has_focus(),
            );
            let edge = if is_lit {
                egui::Stroke::new(1.8, ui.visuals().hyperlink_color)
            } else {
                ui.visuals().window_stroke
            };
            ui.painter().rect(
                rect,
                6.0,
                ui.visuals().extreme_bg_color,
                edge,
                egui::StrokeKind::Inside,
            );
            let key = fingerprint((identity, is_dark));
            match self.known.get(&key) {
                Some(Some(texture)) => egui::Image::new(texture).paint_at(
                    ui,
                    Rect::from_min_size(rect.min + vec2(5.0, 5.0), IMAGE.into()),
                ),
                None if !self.is_drawing => {
                    self.is_drawing = self.orders.send((key, scene.clone(), is_dark)).is_ok()
                }
                _ => {}
            }
            for (text, top, rows) in [
                (RichText::new(title).font(theme::bold(11.5)), 10.0, 2),
                (RichText::new(detail).size(10.5).weak(), 42.0, 1),
            ] {
                let mut job = egui::text::LayoutJob::default();
                text.append_to(
                    &mut job,
                    ui.style(),
                    egui::FontSelection::Default,
                    egui::Align::Min,
                );
                (job.wrap.max_width, job.wrap.max_rows) = (CARD_WIDTH - 16.0, rows);
                ui.painter().galley(
                    rect.min + vec2(8.0, IMAGE[1] + top),
                    ui.painter().layout_job(job),
                    ui.visuals().text_color(),
                );
            }
        }
        widgets::named(response, egui::Role::Button, title)
            .on_hover_cursor(egui::CursorIcon::PointingHand)
    }
}
