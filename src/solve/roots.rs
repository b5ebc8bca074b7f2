//! A root of a function of one variable, within a bracket.

/// Narrows the bracket `(x, f(x))` from `near` to `far` down to `tolerance` and returns its two ends.
///
/// The Illinois form of false position, with bisection whenever that stalls. The far end always keeps
/// its sign and a zero counts as near, so a switch located this way has truly flipped at the far end.
pub fn bracket_root(
    mut f: impl FnMut(f64) -> f64,
    mut near: (f64, f64),
    mut far: (f64, f64),
    tolerance: f64,
) -> (f64, f64) {
    const MOST_ROUNDS: usize = 300;
    let far_sign = far.1.signum();
    let mut last_was_far = None;
    let mut earlier_width = (far.0 - near.0).abs();
    for round in 1..=MOST_ROUNDS {
        let (low, high) = (near.0.min(far.0), near.0.max(far.0));
        let (least, most) = (
            (low + tolerance / 2.0).max(low.next_up()),
            (high - tolerance / 2.0).min(high.next_down()),
        );
        if high - low <= tolerance || least > most {
            break;
        }
        let mut x = near.0 + (far.0 - near.0) * (near.1 / (near.1 - far.1));
        if !x.is_finite() || (round % 4 == 0 && high - low > earlier_width / 2.0) {
            x = low + (high - low) / 2.0;
        }
        if round % 4 == 0 {
            earlier_width = high - low;
        }
        let x = x.max(least).min(most);
        let value = f(x);
        let is_far = value * far_sign > 0.0;
        let (moved, kept) = if is_far {
            (&mut far, &mut near)
        } else {
            (&mut near, &mut far)
        };
        *moved = (x, value);
        if last_was_far == Some(is_far) {
            kept.1 /= 2.0;
        }
        last_was_far = Some(is_far);
    }
    (near.0, far.0)
}
