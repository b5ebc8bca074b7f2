//! Drawings as SVG text.

use std::fmt::Write;

use base64::Engine;

use super::drawing::{Colour, Drawing, Pixel, Primitive, Style};

/// Text stays text: markup is escaped, and what XML cannot hold becomes a space.
pub fn escaped(text: &str) -> String {
    let plain = text.replace(
        |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    plain
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub fn opening([width, height]: [f32; 2], style: Style) -> String {
    let namespaces =
        r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let defaults = r#"font-family="DejaVu Sans, Verdana, sans-serif" stroke-linejoin="round""#;
    let size = format!(r#"width="{width}" height="{height}""#);
    format!(
        "<svg {namespaces} {size} viewBox=\"0 0 {width} {height}\" {defaults}>\n<rect {size} {}/>\n",
        paint("fill", style.background())
    )
}

fn paint(attribute: &str, [red, green, blue, opacity]: Colour) -> String {
    let translucent = if opacity < 255 {
        format!(" {attribute}-opacity=\"{:.2}\"", f32::from(opacity) / 255.0)
    } else {
        String::new()
    };
    format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\"{translucent}")
}

fn coordinates(points: &[Pixel]) -> String {
    points
        .iter()
        .map(|[x, y]| format!("{x:.2},{y:.2}"))
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn write_drawing(
    svg: &mut String,
    drawing: &Drawing,
    index: usize,
    style: Style,
) -> std::fmt::Result {
    writeln!(
        svg,
        "<clipPath id=\"plot{index}\"><polygon points=\"{}\"/></clipPath>",
        coordinates(&drawing.plot.corners())
    )?;
    writeln!(svg, "<g clip-path=\"url(#plot{index})\">")?;
    drawing
        .inside
        .iter()
        .try_for_each(|primitive| write_primitive(svg, primitive, style))?;
    writeln!(svg, "</g>")?;
    drawing
        .outside
        .iter()
        .try_for_each(|primitive| write_primitive(svg, primitive, style))
}

pub fn write_primitive(svg: &mut String, primitive: &Primitive, style: Style) -> std::fmt::Result {
    match primitive {
        Primitive::Line {
            points,
            width,
            colour,
            dash,
        } => {
            let dash = dash.map_or(String::new(), |[on, off]| {
                format!(" stroke-dasharray=\"{on:.1} {off:.1}\"")
            });
            writeln!(
                svg,
                "<polyline points=\"{}\" fill=\"none\" {} stroke-width=\"{width:.2}\"{dash}/>",
                coordinates(points),
                paint("stroke", *colour)
            )
        }
        Primitive::Polygon { points, colour } => {
            writeln!(
                svg,
                "<polygon points=\"{}\" {}/>",
                coordinates(points),
                paint("fill", *colour)
            )
        }
        Primitive::Circle {
            centre: [x, y],
            radius,
            fill,
            outline: (width, outline),
        } => {
            writeln!(
                svg,
                "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {} {} stroke-width=\"{width:.2}\"/>",
                paint("fill", *fill),
                paint("stroke", *outline)
            )
        }
        Primitive::Text {
            at: [x, y],
            anchor,
            size,
            colour,
            text,
            is_upright,
        } => {
            let anchor = ["start", "middle", "end"][(anchor * 2.0) as usize];
            let turn = if *is_upright {
                String::new()
            } else {
                format!(" transform=\"rotate(-90 {x:.2} {y:.2})\"")
            };
            let (baseline, fill) = (y + 0.35 * size, paint("fill", *colour));
            writeln!(
                svg,
                "<text x=\"{x:.2}\" y=\"{baseline:.2}\" font-size=\"{size:.2}\" text-anchor=\"{anchor}\" {fill}{turn}>{}</text>",
                escaped(text)
            )
        }
        Primitive::Image {
            rect,
            raster,
            opacity,
        } => {
            let png = super::export::png(
                raster.size.map(|side| side as u32),
                &style.rgba(raster),
                None,
            )
            .map_err(|_| std::fmt::Error)?;
            let (x, y, width, height, data) = (
                rect.left,
                rect.top,
                rect.width(),
                rect.height(),
                base64::engine::general_purpose::STANDARD.encode(png),
            );
            writeln!(
                svg,
                "<image x=\"{x:.2}\" y=\"{y:.2}\" width=\"{width:.2}\" height=\"{height:.2}\" opacity=\"{opacity}\" preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{data}\"/>"
            )
        }
    }
}
