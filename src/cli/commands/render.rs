//! `canard render`: a scene's views as a picture file, by the same path as in the window.

use std::path::PathBuf;

use crate::cli::flags::Source;
use crate::cli::{CliError, output, values};
use crate::export::{self, Format, PIXELS_PER_INCH, Page};
use crate::language::Model;
use crate::picture::{Picture, RenderOptions, Renderer};
use crate::scene::{Scene, files};
use crate::solve::{Cancel, Problem};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// The file to write: .svg, .png or .pdf
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// In pixels of 1/96 inch
    #[arg(long, value_name = "WxH", default_value = "1000x640", value_parser = values::size)]
    size: [f32; 2],
    /// The resolution of a PNG
    #[arg(long, default_value_t = 192.0)]
    dpi: f32,
    /// Draw only this view, counted from 1
    #[arg(long, value_name = "N")]
    view: Option<usize>,
    /// The last time
    #[arg(long, value_name = "T", value_parser = values::number, allow_negative_numbers = true)]
    until: Option<f64>,
    /// Add the title and every value below the views
    #[arg(long)]
    caption: bool,
    /// Use the dark theme
    #[arg(long)]
    dark: bool,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let format = Format::from_path(&options.output)?;
    let (mut scene, problem) = options.source.open()?;
    if let Some(until) = options.until {
        set_horizon(&mut scene, problem.model(), until)?;
    }

    // The file carries the whole scene, even if it shows one view.
    let mut shown = scene.clone();
    if let Some(number) = options.view {
        keep_only_view(&mut shown, problem.model(), number)?;
    }
    let picture = draw(&shown, &problem)?;
    let bytes = page(options, &scene, &problem).to_file(format, &picture, &scene)?;
    files::write(&options.output, &bytes)?;

    warn_of_faults(&picture);
    Ok(())
}

/// A time before the scene's `from` would leave nothing to draw, and is ignored.
fn set_horizon(scene: &mut Scene, model: &Model, until: f64) -> Result<(), CliError> {
    let elapsed = model.run_clock().elapsed(until);
    if elapsed <= 0.0 {
        return Err(CliError::UntilNotAfterStart);
    }
    if elapsed > scene.from {
        scene.horizon = Some(elapsed);
    }
    Ok(())
}

fn keep_only_view(scene: &mut Scene, model: &Model, number: usize) -> Result<(), CliError> {
    let mut views = scene.views(model);
    let count = views.len();
    if !(1..=count).contains(&number) {
        return Err(CliError::NoSuchView { count });
    }
    scene.views = vec![views.remove(number - 1)];
    Ok(())
}

fn draw(scene: &Scene, problem: &Problem) -> Result<Picture, CliError> {
    let options = RenderOptions {
        skips_status: true,
        ..RenderOptions::default()
    };
    let mut renderer = Renderer::default();
    let picture = output::with_spinner("drawing", || {
        renderer.render(scene, &problem.system, options, &Cancel::default())
    })?;
    Ok(picture)
}

fn page(options: &Options, scene: &Scene, problem: &Problem) -> Page {
    let mut page = Page {
        size: options.size,
        density: options.dpi / PIXELS_PER_INCH,
        caption: options.caption.then(|| export::caption(scene, problem)),
        ..Page::default()
    };
    page.style.is_dark = options.dark;
    page
}

/// A fault does not fail the command: the picture shows it, with the part that was computed.
fn warn_of_faults(picture: &Picture) {
    let mut faults: Vec<_> = picture
        .figures
        .iter()
        .flat_map(|figure| &figure.faults)
        .collect();
    faults.dedup();
    for fault in faults {
        output::warning(fault);
    }
}
