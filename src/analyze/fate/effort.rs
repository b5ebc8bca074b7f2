//! How much work the judge may spend on an orbit, and what is wanted of it.

#[derive(Clone, Copy)]
pub struct Effort {
    /// When the first window that is judged ends.
    pub first_end: f64,
    /// How many more windows an orbit gets that has not settled.
    pub regular_windows: usize,
    /// How many more again, while it is plainly on its way somewhere.
    pub extra_windows: usize,
    /// Whether to tell chaos from quasi-periodicity, which takes a Lyapunov exponent.
    pub wants_exponent: bool,
    /// Whether a cycle is polished by Newton's method even when its turns already repeat.
    pub wants_multipliers: bool,
    /// The variable whose extrema or iterates are wanted.
    pub measured_variable: Option<usize>,
    /// Whether a flow is followed backward in time.
    pub is_backward: bool,
}

impl Effort {
    /// For one orbit.
    pub fn thorough(horizon: f64) -> Self {
        Self {
            first_end: horizon,
            extra_windows: 6,
            wants_exponent: true,
            wants_multipliers: true,
            ..Self::quick(horizon)
        }
    }

    /// For each of many.
    pub fn quick(horizon: f64) -> Self {
        Self {
            first_end: horizon / 4.0,
            regular_windows: 5,
            extra_windows: 4,
            wants_exponent: false,
            wants_multipliers: false,
            measured_variable: None,
            is_backward: false,
        }
    }

    pub fn with_regular_windows(mut self, count: usize) -> Self {
        self.regular_windows = count;
        self
    }

    pub fn with_extra_windows(mut self, count: usize) -> Self {
        self.extra_windows = count;
        self
    }
}

/// How far through its windows an orbit is.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stage {
    Early,
    /// It has had all its regular windows.
    Late,
    /// It will get no more.
    Last,
}
