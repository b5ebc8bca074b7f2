//! The power spectrum of evenly spaced samples.

use super::Point;

/// Frequency against power density, through a Hann window and without the mean. Its integral is the variance.
pub fn spectrum(samples: &[f64], step: f64) -> Vec<Point> {
    let count = samples.len();
    let window = |index: usize| {
        (std::f64::consts::PI * (index as f64 + 0.5) / count as f64)
            .sin()
            .powi(2)
    };
    let mean = samples
        .iter()
        .enumerate()
        .map(|(index, x)| window(index) * x)
        .sum::<f64>()
        / (0..count).map(window).sum::<f64>();
    let mut windowed: Vec<f64> = samples
        .iter()
        .enumerate()
        .map(|(index, x)| window(index) * (x - mean))
        .collect();
    let transform = realfft::RealFftPlanner::new().plan_fft_forward(count);
    let mut amplitudes = transform.make_output_vec();
    if count < 4 || transform.process(&mut windowed, &mut amplitudes).is_err() {
        return Vec::new();
    }
    let scale = 2.0 * step / (0..count).map(|index| window(index).powi(2)).sum::<f64>();
    amplitudes
        .iter()
        .enumerate()
        .skip(1)
        .map(|(index, z)| [index as f64 / (count as f64 * step), scale * z.norm_sqr()])
        .collect()
}
