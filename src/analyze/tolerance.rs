//! Thresholds that mean the same in several analyses. One that a single file needs is named there.

/// A value below this share of its variable's size is taken for zero. Newton's method only
/// approaches the exact zero of an absent species.
pub const ZERO_SHARE: f64 = 1e-12;

/// A computed quantity is told from zero once it is this many times its estimated error, which
/// leaves room for what the estimate omits.
pub const NOISE_MARGIN: f64 = 1e3;

/// Stands in for zero in a logarithm, a divisor or a limit, and is still a normal number.
pub const TINY: f64 = 1e-300;

/// Whether two states agree to this share of their values. `sizes` are the widths of the
/// variables' ranges.
pub fn is_near(a: &[f64], b: &[f64], sizes: &[f64], share: f64) -> bool {
    /// Near zero a relative error means nothing, so this share of the size is added to each value.
    const FLOOR: f64 = 1e-4;

    let mut variables = a.iter().zip(b).zip(sizes);
    variables.all(|((a, b), size)| (a - b).abs() <= share * (a.abs().max(b.abs()) + FLOOR * size))
}
