//! The commands. Each has a file with its flags, `Options`, and its work, `run`.
//!
//! To add one, write such a file, and give it a variant of [`Command`] and an arm in
//! [`Command::run`]. The comments on the variants and on the flags are the text of `--help`.

mod attractors;
mod branches;
mod check;
mod convert;
mod curves;
mod data;
mod equilibria;
mod explosion;
mod fit;
mod list;
mod lyapunov;
mod render;
mod run;
mod sweep;

use clap::Subcommand;

use super::CliError;

#[derive(Subcommand)]
pub enum Command {
    /// List the presets
    List,
    /// Say whether a model or a scene is valid
    Check(check::Options),
    /// Print the solution as CSV
    Run(run::Options),
    /// Draw the scene's views as SVG, PNG or PDF
    Render(render::Options),
    /// Print the equilibria or fixed points, with their stability, as JSON
    Equilibria(equilibria::Options),
    /// Print the attractors that coexist, each once, as JSON
    Attractors(attractors::Options),
    /// Print the Lyapunov exponents as JSON
    Lyapunov(lyapunov::Options),
    /// Print a measure of the long run over a range of a parameter, as CSV
    Sweep(sweep::Options),
    /// Print the branches of equilibria and cycles, and their bifurcations, as JSON
    Branches(branches::Options),
    /// Print the curves of bifurcations in a plane of two parameters, as JSON
    Curves(curves::Options),
    /// Locate a canard explosion
    Explosion(explosion::Options),
    /// Print a table as Canard reads it, as clean CSV
    Data(data::Options),
    /// Fit parameters and starts to a table by least squares
    Fit(fit::Options),
    /// Write the source as model text (.model) or as a snapshot (.ron)
    Convert(convert::Options),
}

impl Command {
    pub fn run(&self) -> Result<(), CliError> {
        match self {
            Self::List => list::run(),
            Self::Check(options) => check::run(options),
            Self::Run(options) => run::run(options),
            Self::Render(options) => render::run(options),
            Self::Equilibria(options) => equilibria::run(options),
            Self::Attractors(options) => attractors::run(options),
            Self::Lyapunov(options) => lyapunov::run(options),
            Self::Sweep(options) => sweep::run(options),
            Self::Branches(options) => branches::run(options),
            Self::Curves(options) => curves::run(options),
            Self::Explosion(options) => explosion::run(options),
            Self::Data(options) => data::run(options),
            Self::Fit(options) => fit::run(options),
            Self::Convert(options) => convert::run(options),
        }
    }
}
