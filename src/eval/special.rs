//! Functions that no model names, but that derivatives and accurate forms of its expressions need.

/// Those with an order take it as their second operand, a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// exp(x) - 1.
    ExpM1,
    /// ln(1 + x).
    Ln1p,
    /// (exp(x) - 1)/x, or its derivative of some order.
    ExpRel,
    /// 1/(1 + exp(-x)).
    Logistic,
    /// The derivative of lgamma, or its derivative of some order.
    Polygamma,
}

impl Special {
    #[inline(always)]
    pub fn apply(self, x: f64, order: f64) -> f64 {
        match self {
            Special::ExpM1 if x.abs() < SERIES_RADIUS => x * exprel_series(x),
            Special::ExpM1 => x.exp() - 1.0,
            Special::Ln1p => x.ln_1p(),
            Special::ExpRel if order != 0.0 => exprel_derivative(x, order),
            Special::ExpRel if x.abs() < SERIES_RADIUS => exprel_series(x),
            Special::ExpRel => (x.exp() - 1.0) / x.min(f64::MAX),
            Special::Logistic => 1.0 / (1.0 + (-x).exp()),
            Special::Polygamma => polygamma(x, order as i32),
        }
    }
}

/// Beyond this, subtracting 1 from exp(x) costs at most two bits.
pub const SERIES_RADIUS: f64 = 0.35;

/// 1/n!
const EXP_SERIES: [f64; 15] = {
    let mut terms = [1.0; 15];
    let mut n = 1;
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// (exp(x) - 1 - x)/x² within [`SERIES_RADIUS`]. Estrin's scheme keeps the chain of dependent
/// operations short.
#[inline(always)]
pub fn exp_series_tail(x: f64) -> f64 {
    let x2 = x * x;
    let x4 = x2 * x2;
    let pair = |n: usize| EXP_SERIES[n] + EXP_SERIES[n + 1] * x;
    let four = |n: usize| pair(n) + pair(n + 2) * x2;
    four(2) + x4 * (four(6) + x4 * four(10))
}

/// (exp(x) - 1)/x within [`SERIES_RADIUS`].
#[inline(always)]
pub fn exprel_series(x: f64) -> f64 {
    1.0 + x * exp_series_tail(x)
}

/// The integral of θ^order exp(θx) over θ from 0 to 1.
fn exprel_derivative(x: f64, order: f64) -> f64 {
    /// Terms of the power series below this do not change its sum.
    const NEGLIGIBLE: f64 = f64::EPSILON / 16.0;
    if x.abs() < order {
        let mut sum = 0.0;
        let mut power = 1f64;
        let mut n = 0.0;
        while power.abs() > NEGLIGIBLE {
            sum += power / (n + order + 1.0);
            n += 1.0;
            power *= x / n;
        }
        return sum;
    }

    let growth = x.exp();
    if growth == f64::INFINITY {
        return growth;
    }
    // Integration by parts, which damps errors where |x| exceeds the order.
    (1..=order as u32).fold((growth - 1.0) / x, |lower, k| {
        (growth - f64::from(k) * lower) / x
    })
}

/// By recurrence up to where the asymptotic series has all digits, and by reflection below zero.
fn polygamma(x: f64, order: i32) -> f64 {
    const ASYMPTOTIC_FROM: f64 = 20.0;
    /// B₂, B₄, …
    const BERNOULLI: [f64; 7] = [
        1.0 / 6.0,
        -1.0 / 30.0,
        1.0 / 42.0,
        -1.0 / 30.0,
        5.0 / 66.0,
        -691.0 / 2730.0,
        7.0 / 6.0,
    ];

    let parity = if order % 2 == 0 { 1.0 } else { -1.0 };
    if x < 0.0 {
        // ψ(x) - ψ(1 - x) has period 1.
        let fraction = x - x.floor();
        return polygamma(fraction, order)
            + parity * (polygamma(1.0 - x, order) - polygamma(x.ceil() - x, order));
    }

    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let mut x = x;
    let mut sum = 0.0;
    while x < ASYMPTOTIC_FROM {
        sum += x.powi(-order - 1);
        x += 1.0;
    }
    sum = factorial(order) * (sum + x.powi(-order - 1) / 2.0);

    sum += if order == 0 {
        -x.ln()
    } else {
        factorial(order - 1) * x.powi(-order)
    };
    for (k, bernoulli) in (2..).step_by(2).zip(BERNOULLI) {
        sum += bernoulli * factorial(k + order - 1) / factorial(k) * x.powi(-k - order);
    }
    -parity * sum
}
