//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::analyze::Range;
use crate::analyze::sweep::Measure;
use crate::scene::table::Conventions;

/// A live phase-portrait explorer for population dynamics. Without a command it opens the window.
#[derive(Parser)]
#[command(name = "canard", version, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    /// A preset's id, or a .ron, .model or .ode file to open in the window
    pub source: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the presets
    List,
    /// Say whether a model or a scene is valid
    Check {
        #[command(flatten)]
        source: Source,
    },
    /// Print the solution as CSV
    Run {
        #[command(flatten)]
        source: Source,
        /// The last time, or the number of steps of a map
        #[arg(long, value_name = "T", value_parser = number, allow_negative_numbers = true)]
        until: Option<f64>,
        /// The time between rows
        #[arg(long, value_name = "DT", value_parser = positive)]
        step: Option<f64>,
    },
    /// Draw the scene's views as SVG, PNG or PDF
    Render(Render),
    /// Print the equilibria or fixed points, with their stability, as JSON
    Equilibria {
        #[command(flatten)]
        source: Source,
        /// For a map, print the points of cycles of this period instead
        #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=12))]
        period: u8,
    },
    /// Print the attractors that coexist, each once, as JSON
    Attractors {
        #[command(flatten)]
        source: Source,
    },
    /// Print the Lyapunov exponents as JSON
    Lyapunov {
        #[command(flatten)]
        source: Source,
        /// How long to average
        #[arg(long, value_name = "T", value_parser = positive)]
        until: Option<f64>,
    },
    /// Print a measure of the long run over a range of a parameter, as CSV
    Sweep(Sweep),
    /// Print the branches of equilibria and cycles, and their bifurcations, as JSON
    Branches {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        along: Along,
    },
    /// Locate a canard explosion
    Explosion {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        along: Along,
    },
    /// Print a table as Canard reads it, as clean CSV
    Data {
        file: PathBuf,
        #[command(flatten)]
        conventions: Conventions,
    },
    /// Fit parameters and starts to a table by least squares
    Fit(Fit),
    /// Write the source as model text (.model) or as a snapshot (.ron)
    Convert {
        #[command(flatten)]
        source: Source,
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Source {
    /// A preset's id, or a .ron, .model or .ode file
    pub source: PathBuf,
    /// Give a parameter or a start a value, or tie it to other parameters
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// Start from one of the model's named variants
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
    /// The error allowed in each step [default: 1e-10]
    #[arg(long, value_name = "X", value_parser = positive)]
    pub tol: Option<f64>,
}

#[derive(Args)]
pub struct Along {
    /// The parameter to vary
    #[arg(long, value_name = "P")]
    pub param: String,
    /// Its range
    #[arg(long, value_name = "A..B", value_parser = range, allow_hyphen_values = true)]
    pub range: Range,
}

#[derive(Args)]
pub struct Render {
    #[command(flatten)]
    pub source: Source,
    /// The file to write: .svg, .png or .pdf
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// In pixels of 1/96 inch
    #[arg(long, value_name = "WxH", default_value = "1000x640", value_parser = size)]
    pub size: [f32; 2],
    /// The resolution of a PNG
    #[arg(long, default_value_t = 192.0)]
    pub dpi: f32,
    /// Draw only this view, counted from 1
    #[arg(long, value_name = "N")]
    pub view: Option<usize>,
    /// The last time
    #[arg(long, value_name = "T", value_parser = number, allow_negative_numbers = true)]
    pub until: Option<f64>,
    /// Add the title and every value below the views
    #[arg(long)]
    pub caption: bool,
    /// Use the dark theme
    #[arg(long)]
    pub dark: bool,
}

#[derive(Args)]
pub struct Sweep {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub along: Along,
    /// How many values, ends included
    #[arg(long, value_name = "N", default_value_t = 101, value_parser = clap::value_parser!(u64).range(1..))]
    pub points: u64,
    /// How long an irregular orbit runs; others run until it is known where they end
    #[arg(long, value_name = "T", value_parser = positive)]
    pub until: Option<f64>,
    #[arg(long, value_enum, value_name = "M")]
    pub measure: Measure,
    /// The variable to measure [default: the first]
    #[arg(long, value_name = "NAME")]
    pub variable: Option<String>,
}

#[derive(Args)]
pub struct Fit {
    #[command(flatten)]
    pub source: Source,
    /// A table whose first column is time and whose others are named as variables
    #[arg(long, value_name = "FILE")]
    pub data: PathBuf,
    /// The parameters and starts to adjust
    #[arg(long, value_name = "A,B,X", value_delimiter = ',', required = true)]
    pub free: Vec<String>,
    /// Compare logarithms
    #[arg(long)]
    pub log: bool,
    #[command(flatten)]
    pub conventions: Conventions,
}

fn number(text: &str) -> Result<f64, String> {
    text.trim()
        .replace('−', "-")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or(format!("`{text}` is not a finite number"))
}

fn positive(text: &str) -> Result<f64, String> {
    number(text).and_then(|value| {
        if value > 0.0 {
            Ok(value)
        } else {
            Err("it must be above zero".into())
        }
    })
}

fn setting(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .ok_or("write it as NAME=VALUE".into())
}

fn range(text: &str) -> Result<Range, String> {
    let (low, high) = text.split_once("..").ok_or("write it as A..B")?;
    let (low, high) = (number(low)?, number(high)?);
    if low < high && (high - low).is_finite() {
        Ok((low, high))
    } else {
        Err("write the smaller end first".into())
    }
}

fn size(text: &str) -> Result<[f32; 2], String> {
    let (width, height) = text
        .split_once(['x', '×'])
        .ok_or("write it as WIDTHxHEIGHT")?;
    Ok([positive(width)? as f32, positive(height)? as f32])
}
