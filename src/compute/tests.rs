//! A result is computed once, and again only when one of its inputs changes.

use std::sync::Arc;

use super::once::Once;
use super::{Cache, Float, ProblemInput, Request};
use crate::solve::{Cancel, Problem, System};

#[derive(Hash)]
struct Double(Float);

impl Request for Double {
    type Output = f64;

    fn compute(&self, _cancel: &Cancel) -> f64 {
        2.0 * self.0.0
    }
}

#[derive(Hash)]
struct FirstValue(ProblemInput);

impl Request for FirstValue {
    type Output = f64;

    fn compute(&self, cancel: &Cancel) -> f64 {
        self.0.with_cancel(cancel).values()[0]
    }
}

/// The same for as long as the result is not computed again.
fn serial(cache: &Cache, request: impl Request) -> u64 {
    cache.quick(&request, &Cancel::default()).serial
}

#[test]
fn a_result_is_kept_while_each_picture_asks_for_it() {
    let mut cache = Cache::default();
    let first = serial(&cache, Double(Float(1.0)));
    assert_ne!(serial(&cache, Double(Float(2.0))), first);
    cache.end_picture();
    assert_eq!(serial(&cache, Double(Float(1.0))), first);

    cache.end_picture();
    cache.end_picture();
    assert_ne!(serial(&cache, Double(Float(1.0))), first);
}

#[test]
fn cancelled_work_is_not_kept() {
    let cache = Cache::default();
    let cancel = Cancel::default();
    cancel.now();
    let cancelled = cache.quick(&Double(Float(1.0)), &cancel).serial;
    assert_ne!(serial(&cache, Double(Float(1.0))), cancelled);
}

#[test]
fn only_an_ignored_quantity_leaves_a_request_unchanged() {
    let system = System::new("param a = 1, b = 1\ninit x = 1\nx' = a - b*x").unwrap();
    let problem = Problem::new(&system);
    let cache = Cache::default();
    let serial_of = |problem| serial(&cache, FirstValue(ProblemInput::without(&problem, [1])));

    let first = serial_of(problem.clone());
    assert_eq!(serial_of(problem.with(1, 2.0)), first);
    assert_ne!(serial_of(problem.with(0, 2.0)), first);
    assert_ne!(serial_of(problem.with(2, 2.0)), first);
}

#[test]
fn a_large_input_is_known_by_its_contents() {
    let cache = Cache::default();
    let first = cache.intern((), &Arc::new(vec![1, 2])).serial;
    assert_eq!(cache.intern((), &Arc::new(vec![1, 2])).serial, first);
    assert_ne!(cache.intern((), &Arc::new(vec![1, 3])).serial, first);
}

#[test]
fn common_work_is_done_once_unless_it_was_cancelled() {
    let once = Once::new();
    let cancelled = Cancel::default();
    cancelled.now();
    assert_eq!(once.get_or_compute(&cancelled, || Ok(1)), Ok(1));
    assert_eq!(once.get_or_compute(&Cancel::default(), || Ok(2)), Ok(2));
    assert_eq!(once.get_or_compute(&Cancel::default(), || Ok(3)), Ok(2));
}

#[test]
fn waiting_for_common_work_can_be_cancelled() {
    let once = Once::new();
    let cancelled = Cancel::default();
    cancelled.now();
    let busy = || {
        assert!(once.get_or_compute(&cancelled, || Ok(1)).is_err());
        Ok(2)
    };
    assert_eq!(once.get_or_compute(&Cancel::default(), busy), Ok(2));
}
