//! Paints a figure's drawing with egui. The exported files are made from the same drawing.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use egui::epaint::{CircleShape, TextShape};
use egui::{
    Color32, ColorImage, Context, FontId, Pos2, Shape, Stroke, TextureHandle, TextureId,
    TextureOptions, Ui, pos2,
};

use crate::export::Bitmap;
use crate::figure::Raster;
use crate::layout::{Colour, Primitive, Rect, Style};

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

pub fn image(bitmap: &Bitmap) -> ColorImage {
    ColorImage::from_rgba_unmultiplied(bitmap.size.map(|side| side as usize), &bitmap.rgba)
}

struct Upload {
    raster: Arc<Raster>,
    is_dark: bool,
    texture: TextureHandle,
}

/// The rasters that have been sent to the graphics card.
#[derive(Default)]
pub struct Textures(Vec<Upload>);

impl Textures {
    pub fn drop_unused(&mut self) {
        /// A raster is held here once for each theme.
        const OWN_REFERENCES: usize = 2;
        self.0
            .retain(|upload| Arc::strong_count(&upload.raster) > OWN_REFERENCES);
    }

    fn of(&mut self, context: &Context, raster: &Arc<Raster>, style: Style) -> TextureId {
        for upload in &self.0 {
            if Arc::ptr_eq(&upload.raster, raster) && upload.is_dark == style.is_dark {
                return upload.texture.id();
            }
        }
        let image = ColorImage::from_rgba_unmultiplied(raster.size, &style.rgba(raster));
        let texture = context.load_texture("raster", image, TextureOptions::LINEAR);
        let id = texture.id();
        self.0.push(Upload {
            raster: raster.clone(),
            is_dark: style.is_dark,
            texture,
        });
        id
    }
}

pub fn paint(ui: &Ui, primitives: &[Primitive], style: Style, textures: &mut Textures) {
    let mut shapes = Vec::new();
    for primitive in primitives {
        add_shapes(ui, primitive, style, textures, &mut shapes);
    }
    ui.painter().extend(shapes);
}

pub fn add_shapes(
    ui: &Ui,
    primitive: &Primitive,
    style: Style,
    textures: &mut Textures,
    shapes: &mut Vec<Shape>,
) {
    match primitive {
        Primitive::Line {
            points,
            width,
            colour: ink,
            dash,
        } => {
            let stroke = Stroke::new(*width, colour(*ink));
            if let Some(pattern) = dash {
                let drawn = [pattern[0], pattern[2]];
                let skipped = [pattern[1], pattern[3]];
                let path = positions(points);
                Shape::dashed_line_many_with_offset(&path, stroke, &drawn, &skipped, 0.0, shapes);
            } else if let [from, to] = points[..] {
                shapes.push(Shape::line_segment([from.into(), to.into()], stroke));
            } else {
                let parts = split_at_sharp_turns(points).into_iter();
                shapes.extend(parts.map(|part| Shape::line(positions(part), stroke)));
            }
        }
        Primitive::Polygon {
            points,
            colour: ink,
        } => {
            let corners = positions(points);
            shapes.push(Shape::convex_polygon(corners, colour(*ink), Stroke::NONE));
        }
        Primitive::Circle {
            centre,
            radius,
            fill,
            outline: (width, ink),
        } => {
            let stroke = Stroke::new(*width, colour(*ink));
            shapes.push(Shape::Circle(CircleShape {
                center: centre.into(),
                radius: radius - width / 2.0,
                fill: colour(*fill),
                stroke,
            }));
        }
        Primitive::Text {
            at,
            anchor,
            size,
            colour: ink,
            text,
            is_upright,
            ..
        } => {
            shapes.push(self::text(
                ui,
                at.into(),
                *anchor,
                *size,
                colour(*ink),
                text,
                *is_upright,
            ));
        }
        Primitive::Image {
            rect,
            raster,
            opacity,
        } => {
            let texture = textures.of(ui.ctx(), raster, style);
            let whole = egui::Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
            let tint = Color32::WHITE.gamma_multiply(*opacity);
            shapes.push(Shape::image(texture, to_egui(*rect), whole, tint));
        }
    }
}

/// `anchor` is the share of its length that lies before `at`. If not upright, it reads upward.
pub fn text(
    ui: &Ui,
    at: Pos2,
    anchor: f32,
    size: f32,
    colour: Color32,
    text: &str,
    is_upright: bool,
) -> Shape {
    let font = FontId::proportional(size);
    let galley = ui.painter().layout_no_wrap(text.to_owned(), font, colour);
    let before = anchor * galley.size().x;
    let above = galley.size().y / 2.0;
    let (corner, angle) = if is_upright {
        (pos2(at.x - before, at.y - above), 0.0)
    } else {
        (pos2(at.x - above, at.y + before), -FRAC_PI_2)
    };
    TextShape::new(corner, galley, colour)
        .with_angle(angle)
        .into()
}

fn positions(points: &[[f32; 2]]) -> Vec<Pos2> {
    points.iter().map(Pos2::from).collect()
}

/// Splits a line where it turns by more than a right angle, as egui's joins would draw spikes and
/// gaps there.
fn split_at_sharp_turns(points: &[[f32; 2]]) -> Vec<&[[f32; 2]]> {
    let mut parts = Vec::new();
    let mut from = 0;
    for turn in 1..points.len().saturating_sub(1) {
        let incoming = Pos2::from(points[turn]) - Pos2::from(points[turn - 1]);
        let outgoing = Pos2::from(points[turn + 1]) - Pos2::from(points[turn]);
        if incoming.dot(outgoing) < 0.0 {
            parts.push(&points[from..=turn]);
            from = turn;
        }
    }
    if !points.is_empty() {
        parts.push(&points[from..]);
    }
    parts
}
