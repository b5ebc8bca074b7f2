//! The delay equations of sawtooth outbreaks.

use super::*;

#[test]
fn hutchinsons_minima_are_deep_and_the_triangular_ones_are_not() {
    let hutchinson = case("perevaryukha2018-5");
    assert!(hutchinson.trough(20.0, 50.0) < 0.01);
    assert!(hutchinson.period() > 0.0);

    let triangular = case("perevaryukha2018-6");
    assert!(triangular.trough(40.0, 80.0) > 0.1);
    assert!(triangular.period() > 0.0);
}

#[test]
fn sawtooth_peaks_die_away_return_and_rise() {
    let dying = case("perevaryukha2018-7");
    for (from, peak) in [(6.0, 1700.0), (17.0, 1150.0), (28.0, 800.0)] {
        assert_close(dying.peak(from, from + 11.0), peak, 0.06);
    }
    assert!(dying.with("N", 150.0).peak(0.0, 120.0) < 0.3 * 1700.0);

    let returning = case("perevaryukha2018-8");
    assert!(returning.peak(121.0, 160.0) > 2.0 * returning.peak(100.0, 119.0));

    assert_eq!(case("perevaryukha2018-9").fate(), Fate::Unbounded);
}
