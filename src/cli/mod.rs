//! The command line. docs/commands.md describes each command's output.

mod analysis;
mod arguments;
mod output;
mod sweep;
mod tables;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command, Source};
use self::output::Stop;
use crate::figure::Studio;
use crate::figure::export::{self, Format, Page};
use crate::language::Kind;
use crate::scene::{Scene, check_tolerance, files, presets, source};
use crate::solve::{Cancel, Problem};

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match arguments.command {
        // The window must have the main thread. Commands get a larger stack, for the deepest models.
        None => window(arguments.source.as_deref()),
        Some(command) => {
            let thread = std::thread::Builder::new()
                .stack_size(64 << 20)
                .spawn(|| run(command));
            thread
                .ok()
                .and_then(|thread| thread.join().ok())
                .unwrap_or_else(|| Err("a fault in Canard stopped the command".to_owned().into()))
        }
    };
    match result {
        Ok(()) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Err(Stop::Failed(message)) => {
            output::say("error", &message);
            ExitCode::FAILURE
        }
    }
}

#[cfg(feature = "gui")]
fn window(source: Option<&std::path::Path>) -> Result<(), Stop> {
    if let Some(source) = source.filter(|source| !source.exists()) {
        source::open(source)?;
    }
    Ok(crate::app::run(source)
        .map_err(|cause| format!("the window cannot open: {cause}\n{WITHOUT_A_WINDOW}"))?)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<&std::path::Path>) -> Result<(), Stop> {
    Err(format!("this build has no window\n{WITHOUT_A_WINDOW}").into())
}

const WITHOUT_A_WINDOW: &str = "These need no display: canard list, check, run, render, equilibria and more; see canard --help.";

impl Source {
    fn open(&self) -> Result<(Scene, Problem), Stop> {
        let opened = source::open(&self.source)?;
        opened
            .warnings
            .iter()
            .for_each(|warning| output::say("warning", warning));
        let mut scene = opened.document.into_scene();
        let system = scene.system()?;
        if let Some(name) = &self.variant {
            let variant = system
                .model
                .variants
                .iter()
                .find(|variant| variant.name.eq_ignore_ascii_case(name))
                .ok_or(format!("the model has no variant `{name}`"))?;
            variant.values.iter().for_each(|&(quantity, value)| {
                scene.set(&system.model.quantities[quantity].name, value)
            });
        }
        for (name, value) in &self.set {
            scene.assign(&system, name, value)?;
        }
        self.tol
            .map_or(Ok(()), check_tolerance)
            .map_err(String::from)?;
        scene.tolerance = self.tol.or(scene.tolerance);
        let problem = scene.problem(&system)?;
        Ok((scene, problem))
    }
}

fn run(command: Command) -> Result<(), Stop> {
    match command {
        Command::List => output::print(|out| {
            presets::all()
                .iter()
                .try_for_each(|(id, scene)| Ok(writeln!(out, "{id}\t{}", scene.title)?))
        }),
        Command::Check { source } => check(&source),
        Command::Run {
            source,
            until,
            step,
        } => tables::run(&source, until, step),
        Command::Render(options) => render(&options),
        Command::Equilibria { source, period } => analysis::equilibria(&source, period),
        Command::Attractors { source } => analysis::attractors(&source),
        Command::Lyapunov { source, until } => analysis::lyapunov(&source, until),
        Command::Sweep(options) => sweep::sweep(&options),
        Command::Branches { source, along } => analysis::branches(&source, &along),
        Command::Explosion { source, along } => analysis::explosion(&source, &along),
        Command::Data { file, conventions } => tables::read(&file, conventions)
            .and_then(|table| output::print(|out| Ok(out.write_all(table.to_csv().as_bytes())?))),
        Command::Fit(options) => analysis::fit(&options),
        Command::Convert { source, output } => {
            let (scene, _) = source.open()?;
            let text = match files::extension(&output).as_str() {
                "model" => scene.model,
                "ron" => scene.to_text(),
                _ => return Err(format!("{} must end in .model or .ron", output.display()).into()),
            };
            Ok(files::write(&output, text.as_bytes())?)
        }
    }
}

fn check(source: &Source) -> Result<(), Stop> {
    let (scene, problem) = source.open()?;
    let model = problem.model();
    if let Some(index) = scene.views.iter().position(|view| !view.suits(model)) {
        return Err(format!(
            "{}: view {} does not suit the model, or names something that is not in it",
            source.source.display(),
            index + 1
        )
        .into());
    }
    let kind = match model.kind {
        Kind::Flow if model.has_lags => "a delay equation",
        Kind::Flow => "a flow",
        Kind::Map => "a map",
        Kind::Generation => "a generation model",
    };
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    output::print(|out| {
        Ok(writeln!(
            out,
            "valid: {kind} with {} and {}",
            counted(model.dimension(), "variable"),
            counted(model.param_count, "parameter")
        )?)
    })
}

fn render(options: &arguments::Render) -> Result<(), Stop> {
    let format = Format::of(&options.output)?;
    let (mut scene, problem) = options.source.open()?;
    if let Some(until) = options.until {
        let elapsed = problem.model().run_clock().elapsed(until);
        if elapsed <= 0.0 {
            return Err(
                "--until must be a time that the run reaches after its start"
                    .to_owned()
                    .into(),
            );
        } else if elapsed > scene.from {
            scene.horizon = Some(elapsed);
        }
    }
    let mut page = Page {
        size: options.size,
        density: options.dpi / 96.0,
        caption: options.caption.then(|| export::caption(&scene, &problem)),
        ..Page::default()
    };
    page.style.is_dark = options.dark;
    let mut shown = scene.clone();
    if let Some(number) = options.view {
        let views = scene.views(problem.model());
        shown.views = vec![
            views
                .get(number.wrapping_sub(1))
                .ok_or(format!("the scene has {} views", views.len()))?
                .clone(),
        ];
    }
    let mut studio = Studio::default();
    studio.skips_status = true;
    let picture = output::while_spinning("drawing", || {
        studio.picture(&shown, &problem.system, &Cancel::default())
    })?;
    files::write(&options.output, &page.file(format, &picture, &scene)?)?;
    // The picture shows these too; it is written all the same, with the part that was computed.
    let mut faults: Vec<&String> = picture
        .figures
        .iter()
        .flat_map(|figure| &figure.faults)
        .collect();
    faults.dedup();
    faults
        .into_iter()
        .for_each(|fault| output::say("warning", fault));
    Ok(())
}
