//! Paints a drawing with egui.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Color32, FontId, Painter, Pos2, Shape, Stroke, TextureHandle, pos2};

use crate::figure::{Colour, Drawing, Primitive, Raster, Rect, Style};

pub fn colour([red, green, blue, opacity]: Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, opacity)
}

pub fn to_egui(rect: Rect) -> egui::Rect {
    egui::Rect::from_min_max(pos2(rect.left, rect.top), pos2(rect.right, rect.bottom))
}

pub fn from_egui(rect: egui::Rect) -> Rect {
    Rect {
        left: rect.left(),
        top: rect.top(),
        right: rect.right(),
        bottom: rect.bottom(),
    }
}

/// Uploaded images, by address and theme. Each keeps its raster, so the address stays its own.
#[derive(Default)]
pub struct Textures(HashMap<(usize, bool), (Arc<Raster>, TextureHandle)>);

impl Textures {
    pub fn drop_unused(&mut self) {
        self.0
            .retain(|_, (raster, _)| Arc::strong_count(raster) > 2);
    }

    pub fn paint(&mut self, painter: &Painter, drawing: &Drawing, style: Style) {
        let inner = painter.with_clip_rect(to_egui(drawing.plot));
        drawing
            .inside
            .iter()
            .for_each(|primitive| self.primitive(&inner, primitive, style));
        drawing
            .outside
            .iter()
            .for_each(|primitive| self.primitive(painter, primitive, style));
    }

    fn primitive(&mut self, painter: &Painter, primitive: &Primitive, style: Style) {
        let positions = |points: &[[f32; 2]]| points.iter().map(Pos2::from).collect::<Vec<_>>();
        match primitive {
            Primitive::Line {
                points,
                width,
                colour: ink,
                dash,
            } => {
                match dash {
                    Some([on, off]) => painter.extend(Shape::dashed_line(
                        &positions(points),
                        Stroke::new(*width, colour(*ink)),
                        *on,
                        *off,
                    )),
                    None => painter.extend(unbent(points).map(|part| {
                        Shape::line(positions(part), Stroke::new(*width, colour(*ink)))
                    })),
                }
            }
            Primitive::Polygon {
                points,
                colour: ink,
            } => {
                _ = painter.add(Shape::convex_polygon(
                    positions(points),
                    colour(*ink),
                    Stroke::NONE,
                ))
            }
            Primitive::Circle {
                centre,
                radius,
                fill,
                outline,
            } => {
                _ = painter.circle(
                    centre.into(),
                    radius - outline.0 / 2.0,
                    colour(*fill),
                    (outline.0, colour(outline.1)),
                )
            }
            Primitive::Text {
                at,
                anchor,
                size,
                colour: ink,
                text,
                is_upright,
            } => {
                let galley =
                    painter.layout_no_wrap(text.clone(), FontId::proportional(*size), colour(*ink));
                let (before, above) = (anchor * galley.size().x, galley.size().y / 2.0);
                let corner = if *is_upright {
                    pos2(at[0] - before, at[1] - above)
                } else {
                    pos2(at[0] - above, at[1] + before)
                };
                painter.add(
                    egui::epaint::TextShape::new(corner, galley, colour(*ink)).with_angle(
                        if *is_upright {
                            0.0
                        } else {
                            -std::f32::consts::FRAC_PI_2
                        },
                    ),
                );
            }
            Primitive::Image {
                rect,
                raster,
                opacity,
            } => {
                let (_, texture) = self
                    .0
                    .entry((Arc::as_ptr(raster) as usize, style.is_dark))
                    .or_insert_with(|| {
                        let image = egui::ColorImage::from_rgba_unmultiplied(
                            raster.size,
                            &style.rgba(raster),
                        );
                        (
                            raster.clone(),
                            painter.ctx().load_texture(
                                "raster",
                                image,
                                egui::TextureOptions::LINEAR,
                            ),
                        )
                    });
                painter.image(
                    texture.id(),
                    to_egui(*rect),
                    egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
                    Color32::WHITE.gamma_multiply(*opacity),
                );
            }
        }
    }
}

/// The stretches of a line between its hairpin turns, where egui's joins would draw spikes and gaps.
fn unbent(points: &[[f32; 2]]) -> impl Iterator<Item = &[[f32; 2]]> {
    let turns = points.windows(3).enumerate().filter(|(_, p)| {
        (p[1][0] - p[0][0]) * (p[2][0] - p[1][0]) + (p[1][1] - p[0][1]) * (p[2][1] - p[1][1]) < 0.0
    });
    let mut from = 0;
    turns
        .map(|(at, _)| at + 1)
        .chain(points.len().checked_sub(1))
        .map(move |to| &points[std::mem::replace(&mut from, to)..=to])
}
