//! Sampled graphs, the iterates of a map, and power spectra.

use std::f64::consts::TAU;

use crate::analyze::totals::Slice;
use crate::analyze::{Scale, curve, power, range_of};
use crate::solve::tests::{assert_close, problem};

#[test]
fn a_sampled_curve_has_sharp_corners_and_open_jumps() {
    let sampled = |f: fn(f64) -> f64| {
        curve::sample(Scale::linear((0.0, 1.0)), None, |xs| {
            xs.iter().map(|&x| f(x)).collect()
        })
    };
    assert_close(
        range_of(
            sampled(|x| 1.0 - 3.0 * (x - 0.3137).abs())
                .iter()
                .map(|point| point[1]),
        )
        .1,
        1.0,
        2e-3,
    );
    assert_eq!(
        sampled(|x| (2.0 * x + 0.3).fract())
            .iter()
            .filter(|point| point[1].is_nan())
            .count(),
        2
    );
    assert!(
        sampled(|x| (300.0 * (x - 0.4)).tanh())
            .iter()
            .all(|point| point[1].is_finite())
    );
}

#[test]
fn the_iterates_of_a_cobweb_double_the_angle() {
    let angles: Vec<f64> = (0..50).map(|index| 0.03 * f64::from(index)).collect();
    let xs: Vec<f64> = angles.iter().map(|angle| angle.sin().powi(2)).collect();
    let images = curve::images(
        &problem("init x = 0.1\nnext x = 4*x*(1 - x)"),
        &Slice::held(&[0.0], &[0]),
        3,
        &xs,
    );
    assert_eq!(images.len(), 50);
    for (angle, image) in angles.iter().zip(images) {
        assert_close(image - (8.0 * angle).sin().powi(2), 0.0, 1e-12);
    }
}

#[test]
fn the_power_of_a_sine_lies_at_its_frequency() {
    let samples: Vec<f64> = (0..4096)
        .map(|index| 5.0 + 2.0 * (TAU * 1.25 * f64::from(index) * 0.05).sin())
        .collect();
    let spectrum = power::spectrum(&samples, 0.05);
    assert_close(
        spectrum
            .iter()
            .max_by(|a, b| a[1].total_cmp(&b[1]))
            .unwrap()[0],
        1.25,
        1e-9,
    );
    assert_close(
        spectrum.iter().map(|point| point[1]).sum::<f64>() / (4096.0 * 0.05),
        2.0,
        1e-6,
    );
}
