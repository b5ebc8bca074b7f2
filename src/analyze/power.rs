//! The power spectrum of evenly spaced samples.
//!
//! It is a periodogram through a Hann window. Without the window, a cycle that does not fit the
//! record a whole number of times would leak over all frequencies and look like chaos.

use std::f64::consts::PI;

use super::Point;

const LEAST_SAMPLES: usize = 4;

/// Frequency against power density, for samples `step` apart. Its integral is their variance.
pub fn spectrum(samples: &[f64], step: f64) -> Vec<Point> {
    let count = samples.len();
    if count < LEAST_SAMPLES {
        return Vec::new();
    }
    let hann = |index: usize| (PI * (index as f64 + 0.5) / count as f64).sin().powi(2);
    let window: Vec<f64> = (0..count).map(hann).collect();
    let weighted = || window.iter().zip(samples);
    let mean = weighted().map(|(weight, x)| weight * x).sum::<f64>() / window.iter().sum::<f64>();
    let mut windowed: Vec<f64> = weighted().map(|(weight, x)| weight * (x - mean)).collect();

    let transform = realfft::RealFftPlanner::new().plan_fft_forward(count);
    let mut amplitudes = transform.make_output_vec();
    if transform.process(&mut windowed, &mut amplitudes).is_err() {
        return Vec::new();
    }

    // The factor of two adds the negative frequencies.
    let scale = 2.0 * step / window.iter().map(|weight| weight.powi(2)).sum::<f64>();
    let duration = count as f64 * step;
    (1..amplitudes.len())
        .map(|index| {
            [
                index as f64 / duration,
                scale * amplitudes[index].norm_sqr(),
            ]
        })
        .collect()
}
