//! Drawings as SVG text, one element a line.

use base64::Engine;

use super::bitmap::Bitmap;
use super::error::ExportError;
use super::size::millimetres;
use crate::figure::Raster;
use crate::layout::{Colour, Drawing, Pixel, Primitive, Rect, Style};
use crate::scene::{Scene, embedded};

/// How far a text's baseline lies below its middle, as a share of its size.
const BASELINE_DROP: f32 = 0.35;

/// An SVG document that is being written.
pub struct Svg {
    text: String,
    style: Style,
    /// Each drawing has a clip path, which is named by its number.
    drawing_count: usize,
}

impl Svg {
    /// With `is_physical` the document gives its size in millimetres.
    pub fn new([width, height]: [f32; 2], is_physical: bool, style: Style) -> Self {
        let mut svg = Self {
            text: String::new(),
            style,
            drawing_count: 0,
        };
        let size = format!(r#"width="{width}" height="{height}""#);
        let outer_size = if is_physical {
            let [width, height] = [width, height].map(millimetres);
            format!(r#"width="{width}mm" height="{height}mm""#)
        } else {
            size.clone()
        };
        svg.push_line(&format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             {outer_size} viewBox=\"0 0 {width} {height}\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\" stroke-linejoin=\"round\">"
        ));
        let background = paint("fill", style.background());
        svg.push_line(&format!("<rect {size} {background}/>"));
        svg
    }

    pub fn embed(&mut self, scene: &Scene) {
        self.push_line(&format!("<title>{}</title>", escaped(&scene.title)));
        self.push_line(&embedded::svg_element(scene));
    }

    pub fn drawing(&mut self, drawing: &Drawing) -> Result<(), ExportError> {
        let id = format!("plot{}", self.drawing_count);
        self.drawing_count += 1;
        let corners = coordinates(&drawing.plot.corners());
        self.push_line(&format!(
            r#"<clipPath id="{id}"><polygon points="{corners}"/></clipPath>"#
        ));

        self.push_line(&format!(r#"<g clip-path="url(#{id})">"#));
        for primitive in &drawing.inside {
            self.primitive(primitive)?;
        }
        self.push_line("</g>");

        for primitive in &drawing.outside {
            self.primitive(primitive)?;
        }
        Ok(())
    }

    pub fn primitive(&mut self, primitive: &Primitive) -> Result<(), ExportError> {
        let element = match primitive {
            Primitive::Line {
                points,
                width,
                colour,
                dash,
            } => polyline(points, *width, *colour, *dash),
            Primitive::Polygon { points, colour } => polygon(points, *colour),
            Primitive::Circle {
                centre,
                radius,
                fill,
                outline,
            } => circle(*centre, *radius, *fill, *outline),
            Primitive::Text {
                at,
                anchor,
                size,
                colour,
                text,
                is_upright,
                is_bold,
            } => {
                let attributes = text_attributes(*at, *anchor, *size, *colour, *is_upright);
                let weight = if *is_bold {
                    r#" font-weight="bold""#
                } else {
                    ""
                };
                format!("<text {attributes}{weight}>{}</text>", escaped(text))
            }
            Primitive::Image {
                rect,
                raster,
                opacity,
            } => image(*rect, raster, *opacity, self.style)?,
        };
        self.push_line(&element);
        Ok(())
    }

    pub fn finish(mut self) -> String {
        self.push_line("</svg>");
        self.text
    }

    fn push_line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }
}

fn polyline(points: &[Pixel], width: f32, colour: Colour, dash: Option<[f32; 4]>) -> String {
    let points = coordinates(points);
    let stroke = paint("stroke", colour);
    let dash = match dash {
        Some(lengths) => {
            let lengths = lengths.map(|length| format!("{length:.2}")).join(" ");
            format!(r#" stroke-dasharray="{lengths}""#)
        }
        None => String::new(),
    };
    format!(r#"<polyline points="{points}" fill="none" {stroke} stroke-width="{width:.2}"{dash}/>"#)
}

fn polygon(points: &[Pixel], colour: Colour) -> String {
    let points = coordinates(points);
    let fill = paint("fill", colour);
    format!(r#"<polygon points="{points}" {fill}/>"#)
}

fn circle([x, y]: Pixel, radius: f32, fill: Colour, (width, outline): (f32, Colour)) -> String {
    let fill = paint("fill", fill);
    let stroke = paint("stroke", outline);
    format!(
        "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {fill} {stroke} \
         stroke-width=\"{width:.2}\"/>"
    )
}

fn text_attributes(at: Pixel, anchor: f32, size: f32, colour: Colour, is_upright: bool) -> String {
    let [x, y] = at;
    let baseline = y + BASELINE_DROP * size;
    let anchor = ["start", "middle", "end"][(anchor * 2.0) as usize];
    let fill = paint("fill", colour);
    let mut attributes = format!(
        r#"x="{x:.2}" y="{baseline:.2}" font-size="{size:.2}" text-anchor="{anchor}" {fill}"#
    );
    if !is_upright {
        attributes += &format!(r#" transform="rotate(-90 {x:.2} {y:.2})""#);
    }
    attributes
}

fn image(rect: Rect, raster: &Raster, opacity: f32, style: Style) -> Result<String, ExportError> {
    let bitmap = Bitmap {
        size: raster.size.map(|side| side as u32),
        rgba: style.rgba(raster),
    };
    let png = bitmap.to_png().map_err(ExportError::Image)?;
    let data = base64::engine::general_purpose::STANDARD.encode(png);
    Ok(format!(
        "<image x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\" opacity=\"{opacity}\" \
         preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{data}\"/>",
        rect.left,
        rect.top,
        rect.width(),
        rect.height(),
    ))
}

/// The attributes that give a `fill` or a `stroke` its colour.
fn paint(attribute: &str, [red, green, blue, opacity]: Colour) -> String {
    let mut attributes = format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\"");
    if opacity < u8::MAX {
        let share = f32::from(opacity) / 255.0;
        attributes += &format!(r#" {attribute}-opacity="{share:.2}""#);
    }
    attributes
}

fn coordinates(points: &[Pixel]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|[x, y]| format!("{x:.2},{y:.2}"))
        .collect();
    pairs.join(" ")
}

/// Text stays text: markup is escaped, and what XML cannot hold becomes a space.
fn escaped(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
