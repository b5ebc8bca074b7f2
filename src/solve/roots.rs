//! A root of a function of one variable, within a bracket.

const MOST_ROUNDS: usize = 300;
/// If this many rounds have not halved the bracket, the next bisects it.
const ROUNDS_PER_REVIEW: usize = 4;

/// Narrows the bracket `(x, f(x))` from `near` to `far` down to `tolerance` and returns its two
/// ends.
///
/// The Illinois form of false position, with bisection whenever that stalls. The far end always
/// keeps its sign and a zero counts as near, so a switch located this way has truly flipped at the
/// far end.
pub fn bracket_root(
    mut f: impl FnMut(f64) -> f64,
    mut near: (f64, f64),
    mut far: (f64, f64),
    tolerance: f64,
) -> (f64, f64) {
    let far_sign = far.1.signum();
    let mut last_was_far = None;
    let mut reviewed_width = (far.0 - near.0).abs();
    for round in 1..=MOST_ROUNDS {
        let low = near.0.min(far.0);
        let high = near.0.max(far.0);
        let width = high - low;
        let least = (low + tolerance / 2.0).max(low.next_up());
        let most = (high - tolerance / 2.0).min(high.next_down());
        if width <= tolerance || least > most {
            break;
        }

        let mut has_stalled = false;
        if round.is_multiple_of(ROUNDS_PER_REVIEW) {
            has_stalled = width > reviewed_width / 2.0;
            reviewed_width = width;
        }
        let mut x = near.0 + (far.0 - near.0) * (near.1 / (near.1 - far.1));
        if !x.is_finite() || has_stalled {
            x = low + width / 2.0;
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
