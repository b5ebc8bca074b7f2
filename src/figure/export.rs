//! A picture as an SVG, PNG or PDF file. All three come from the same SVG.

use std::path::Path;
use std::sync::Arc;

use krilla_svg::SurfaceExt;
use resvg::{tiny_skia, usvg};

use super::drawing::{Primitive, Rect, Style, wrapped};
use super::{Figure, Ink, Options, Picture, arrange, lay_out, svg};
use crate::format::exact;
use crate::limits;
use crate::scene::{Scene, embedded, files};
use crate::solve::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Svg, Self::Png, Self::Pdf];

    pub fn extension(self) -> &'static str {
        ["svg", "png", "pdf"][self as usize]
    }

    pub fn of(path: &Path) -> Result<Self, String> {
        let found = Self::ALL
            .into_iter()
            .find(|format| format.extension() == files::extension(path));
        found.ok_or_else(|| format!("{} must end in .svg, .png or .pdf", path.display()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    /// In pixels of 1/96 inch.
    pub size: [f32; 2],
    /// A PNG's pixels for each of those.
    pub density: f32,
    pub style: Style,
    /// One view, or else all.
    pub view: Option<usize>,
    pub caption: Option<String>,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            size: [1000.0, 640.0],
            density: 2.0,
            style: Style::PAPER,
            view: None,
            caption: None,
        }
    }
}

/// The title and every value, exactly.
pub fn caption(scene: &Scene, problem: &Problem) -> String {
    let (model, values) = (problem.model(), problem.values());
    let start = |index: usize| if index < model.param_count { "" } else { "(0)" };
    let settings: Vec<String> = (0..values.len())
        .map(|index| {
            format!(
                "{}{}\u{a0}=\u{a0}{}",
                problem.name(index),
                start(index),
                exact(values[index])
            )
        })
        .collect();
    format!(
        "{}. {}.",
        scene.title.trim_end_matches('.'),
        settings.join(", ")
    )
}

impl Page {
    pub fn svg(&self, picture: &Picture, scene: Option<&Scene>) -> Result<String, String> {
        let ([width, height], style) = (self.size, self.style);
        let pixels = f64::from(width * self.density) * f64::from(height * self.density);
        if !(width.min(height) >= 100.0 && self.density >= 0.1 && pixels <= limits::IMAGE_PIXELS) {
            return Err(format!(
                "a picture must be at least 100 pixels each way, and is limited to {:e} pixels",
                limits::IMAGE_PIXELS
            ));
        }
        let chosen = self
            .view
            .map_or(0..picture.figures.len(), |view| view..view + 1);
        let (views, figures) = picture
            .views
            .get(chosen.clone())
            .zip(picture.figures.get(chosen))
            .ok_or(format!("the scene has {} views", picture.figures.len()))?;
        let mut text = svg::opening(self.size, style);
        text.extend(scene.map(|scene| {
            format!(
                "<title>{}</title>\n{}\n",
                svg::escaped(&scene.title),
                embedded::svg_element(scene)
            )
        }));
        let size = style.text_size;
        let mut area = Rect {
            left: 0.0,
            top: 0.0,
            right: width,
            bottom: height,
        }
        .shrunk(0.8 * size);
        let lines = self
            .caption
            .as_ref()
            .map_or(Vec::new(), |caption| wrapped(caption, size, area.width()));
        let mut write = || {
            for line in lines.iter().take(6).rev() {
                let primitive = Primitive::Text {
                    at: [area.left, area.bottom - 0.5 * size],
                    anchor: 0.0,
                    size,
                    colour: style.ink(Ink::Text),
                    text: line.clone(),
                    is_upright: true,
                };
                svg::write_primitive(&mut text, &primitive, style)?;
                area.bottom -= 1.4 * size;
            }
            let mut placed = figures
                .iter()
                .zip(arrange(views, area, 1.2 * size))
                .enumerate();
            placed.try_for_each(|(index, (figure, rect))| {
                svg::write_drawing(
                    &mut text,
                    &lay_out(figure, figure.scales, rect, style, Options::Print),
                    index,
                    style,
                )
            })
        };
        write().map_err(|_| "an image in the picture could not be encoded")?;
        Ok(text + "</svg>\n")
    }

    /// The size and the bytes of the picture's pixels.
    pub fn pixels(&self, picture: &Picture) -> Result<([u32; 2], Vec<u8>), String> {
        rasterize(&self.svg(picture, None)?, self.size, self.density)
    }

    /// An SVG or a PNG carries the scene.
    pub fn file(
        &self,
        format: Format,
        picture: &Picture,
        scene: &Scene,
    ) -> Result<Vec<u8>, String> {
        match format {
            Format::Svg => self.svg(picture, Some(scene)).map(String::into_bytes),
            Format::Png => self.pixels(picture).and_then(|(size, bytes)| {
                png(size, &bytes, Some((scene, self.density))).map_err(|error| error.to_string())
            }),
            Format::Pdf => pdf(&tree(&self.svg(picture, None)?)?, self.size)
                .ok_or("the PDF could not be made".into()),
        }
    }
}

/// The marks of one figure, without axes or text.
pub fn thumbnail(
    figure: &Figure,
    size: [f32; 2],
    style: Style,
) -> Result<([u32; 2], Vec<u8>), String> {
    let drawing = lay_out(
        figure,
        figure.scales,
        Rect {
            left: 0.0,
            top: 0.0,
            right: size[0],
            bottom: size[1],
        },
        style,
        Options::Thumbnail,
    );
    let mut text = svg::opening(size, style);
    svg::write_drawing(&mut text, &drawing, 0, style).map_err(|error| error.to_string())?;
    rasterize(&(text + "</svg>"), size, 2.0)
}

fn rasterize(svg: &str, size: [f32; 2], density: f32) -> Result<([u32; 2], Vec<u8>), String> {
    let size = size.map(|side| (side * density).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(size[0], size[1]).ok_or("the picture has no size")?;
    resvg::render(
        &tree(svg)?,
        tiny_skia::Transform::from_scale(density, density),
        &mut pixmap.as_mut(),
    );
    Ok((size, pixmap.take()))
}

/// With the bundled font alone, so that a file looks the same wherever it is made.
fn tree(svg: &str) -> Result<usvg::Tree, String> {
    let mut options = usvg::Options::default();
    options
        .fontdb_mut()
        .load_font_source(usvg::fontdb::Source::Binary(Arc::new(
            dejavu::sans::regular(),
        )));
    usvg::Tree::from_str(svg, &options).map_err(|error| error.to_string())
}

pub(super) fn png(
    [width, height]: [u32; 2],
    rgba: &[u8],
    scene: Option<(&Scene, f32)>,
) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    if let Some((scene, density)) = scene {
        let per_metre = (density * 96.0 / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        encoder.add_itxt_chunk(embedded::PNG_KEYWORD.to_owned(), scene.to_text())?;
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgba)?;
    writer.finish()?;
    Ok(bytes)
}

fn pdf(tree: &usvg::Tree, [width, height]: [f32; 2]) -> Option<Vec<u8>> {
    const POINTS_PER_PIXEL: f32 = 0.75;
    let size = krilla::geom::Size::from_wh(width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL)?;
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(krilla::page::PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(tree, size, krilla_svg::SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.and(document.finish().ok())
}
