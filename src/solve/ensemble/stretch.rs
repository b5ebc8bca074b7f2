//! What a caller asks of an orbit, one stretch of time after another, and what it gets back.

/// How far to follow an orbit next.
#[derive(Clone, Copy, Default)]
pub struct Stretch {
    pub until: f64,
    /// The variable whose extrema are wanted.
    pub extrema_of: Option<usize>,
}

/// A maximum or a minimum of one variable, with the whole state then.
pub struct TurningPoint {
    pub time: f64,
    pub is_maximum: bool,
    pub state: Vec<f64>,
}

/// What an orbit did during a stretch, and where it then stood.
pub struct Summary {
    pub time: f64,
    pub state: Vec<f64>,
    /// The growth per head of each variable that is a factor of its own rate.
    pub growths: Vec<Option<f64>>,
    pub ranges: Vec<(f64, f64)>,
    pub turns: Vec<TurningPoint>,
    pub longest_lag: f64,
    /// The logarithm of the tangent's size, with populations as logarithms.
    pub log_tangent: f64,
}
