//! Every limit on input and work. docs/limits.md states them for users.

// Texts and models.

pub const MODEL_BYTES: usize = 1 << 20;
pub const FILE_BYTES: usize = 128 << 20;
/// Brackets and other constructs inside one another.
pub const NESTING: usize = 100;
/// Depth of an expression with its functions written out. A sum is one level deeper with each term.
pub const DEPTH: usize = 1000;
/// Operations in a model with its functions written out.
pub const OPERATIONS: usize = 200_000;
/// Of one of a model's functions.
pub const ARGUMENTS: usize = 100;
pub const VARIABLES: usize = 1000;
pub const NAMES: usize = 20_000;
pub const LAGS: usize = 1000;
pub const BESSEL_ORDER: f64 = 1000.0;
/// Lines of an XPPAUT file with its arrays written out.
pub const ARRAY_LINES: usize = 20_000;

// Runs.

pub const OUTPUT_ROWS: f64 = 1e8;
/// Solver steps, or iterates of a map, in one command.
pub const STEPS: u64 = 100_000_000;
/// Solver steps in one generation.
pub const SEASON_STEPS: u64 = 200_000;
/// A generation that has not ended by this time never will.
pub const SEASON_LENGTH: f64 = 1e12;
pub const EVENTS_PER_UNIT_TIME: f64 = 1e6;
/// Numbers kept for one drawn orbit.
pub const ORBIT_VALUES: usize = 6_000_000;
/// Numbers kept as the past of a delay equation.
pub const HISTORY_VALUES: usize = 12_000_000;
pub const SWEEP_POINTS: usize = 100_000;
/// For cycles along a parameter: the model's variables, and the intervals of one cycle's mesh.
pub const CYCLE_VARIABLES: usize = 64;
pub const CYCLE_INTERVALS: usize = 3000;
/// Numbers kept as the factors of one cycle's equations.
pub const CYCLE_FACTORS: usize = 30_000_000;

// Tables, scenes and pictures.

pub const TABLE_ROWS: usize = 5_000_000;
pub const TABLE_COLUMNS: usize = 1000;
pub const TABLE_CELLS: usize = 20_000_000;
pub const VIEWS: usize = 12;
pub const STARTS: usize = 200;
pub const OVERLAYS: usize = 12;
/// The orbits from which one bifurcation diagram is continued.
pub const SEEDS: usize = 8;
pub const GUIDES: usize = 100;
pub const LESSON_STEPS: usize = 200;
pub const IMAGE_PIXELS: f64 = 64e6;
