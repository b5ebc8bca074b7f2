//! `canard render`: a scene's views as a picture file, by the same path as in the window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cli::flags::Source;
use crate::cli::{CliError, output, values};
use crate::export::{self, Format, Page, Size};
use crate::figure::Figure;
use crate::language::Model;
use crate::layout::Extras;
use crate::picture::{Picture, RenderOptions, Renderer};
use crate::scene::{Scene, files};
use crate::solve::{Cancel, Problem};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    source: Source,
    /// The file to write: .svg, .png or .pdf, or .csv for the numbers of one view
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// In mm, cm, in, pt, or plain pixels of 1/96 inch. A width alone, such as 85mm, gets a height
    /// that suits the views
    #[arg(long, value_name = "W[xH]", default_value = "1000x640")]
    size: Size,
    /// The size of text, in points [default: 8, or 9 for a size in pixels]
    #[arg(long, value_name = "PT", value_parser = values::font_size)]
    font_size: Option<f64>,
    /// The resolution of a PNG [default: 300, or 192 for a size in pixels]
    #[arg(long, value_parser = values::positive)]
    dpi: Option<f64>,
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
    /// Tell layers apart without colour
    #[arg(long, alias = "gray")]
    grey: bool,
    /// Leave out the panels' letters
    #[arg(long)]
    no_letters: bool,
    /// Show the titles that only name a kind of view
    #[arg(long)]
    titles: bool,
    /// Show cursors, handles, and the signs of curves that leave a plot
    #[arg(long)]
    cursors: bool,
    /// Draw a grid behind the curves
    #[arg(long)]
    grid: bool,
}

pub fn run(options: &Options) -> Result<(), CliError> {
    let format = match files::extension(&options.output).as_str() {
        "csv" => None,
        _ => Some(Format::from_path(&options.output)?),
    };
    let (mut scene, problem) = options.source.open()?;
    if let Some(until) = options.until {
        set_horizon(&mut scene, problem.model(), until)?;
    }

    let scene = scene.with_first_picture(&problem).into_owned();

    let count = scene.views(problem.model()).len();
    let view = match options.view {
        Some(number) if (1..=count).contains(&number) => Some(number - 1),
        Some(_) => return Err(CliError::NoSuchView { count }),
        None => None,
    };
    let Some(format) = format else {
        let only = (count == 1).then_some(0);
        let view = view.or(only).ok_or(CliError::WhichView { count })?;
        return write_numbers(
            &options.output,
            &draw(&scene, &problem, Some(view))?.figures[view],
        );
    };

    let picture = draw(&scene, &problem, view)?;
    let page = Page {
        view,
        ..page(options, &scene, &problem, &picture)
    };
    write_page(&options.output, format, &page, &picture, &scene)
}

fn write_page(
    path: &Path,
    format: Format,
    page: &Page,
    picture: &Picture,
    scene: &Scene,
) -> Result<(), CliError> {
    let proof = page.proof(picture)?;
    files::write(path, &page.encode(&proof, format, scene)?)?;

    match page.view {
        Some(index) => warn_of_faults(&picture.figures[index..=index]),
        None => warn_of_faults(&picture.figures),
    }
    for warning in page.warnings(&proof, picture) {
        output::warning(warning);
    }
    Ok(())
}

fn write_numbers(path: &Path, figure: &Figure) -> Result<(), CliError> {
    let table = figure.table()?;
    files::write(path, table.to_csv().as_bytes())?;
    for gap in &table.gaps {
        output::warning(gap);
    }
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

/// The scene keeps all its views, even if one is wanted: a phase plane shows the cycles that a
/// bifurcation diagram has followed.
fn draw(scene: &Scene, problem: &Problem, only_view: Option<usize>) -> Result<Picture, CliError> {
    let options = RenderOptions {
        skips_status: true,
        only_view,
        ..RenderOptions::default()
    };
    let mut renderer = Renderer::default();
    let picture = output::with_spinner("drawing", || {
        renderer.render(scene, &problem.system, options, &Cancel::default())
    })?;
    Ok(picture)
}

fn page(options: &Options, scene: &Scene, problem: &Problem, picture: &Picture) -> Page {
    let usual = Page::of_size(options.size);
    Page {
        dots_per_inch: options.dpi.unwrap_or(usual.dots_per_inch),
        text_points: options.font_size.unwrap_or(usual.text_points),
        is_dark: options.dark,
        is_grey: options.grey,
        extras: Extras {
            letters: !options.no_letters,
            titles: options.titles,
            cursors: options.cursors,
            grid: options.grid,
        },
        caption: options
            .caption
            .then(|| export::caption(scene, problem, picture)),
        ..usual
    }
}

/// A fault does not fail the command: the picture shows it, with the part that was computed.
fn warn_of_faults(figures: &[Arc<Figure>]) {
    let mut faults: Vec<_> = figures.iter().flat_map(|figure| &figure.faults).collect();
    faults.dedup();
    for fault in faults {
        output::warning(fault);
    }
}
