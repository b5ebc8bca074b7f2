//! Results as they are shared among views, threads and successive pictures.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::error::JobError;

/// A result with a serial number, which stands for it when it is an input of a further request.
pub struct Shared<T: ?Sized> {
    pub(super) value: Arc<T>,
    pub(super) serial: u64,
}

/// A result as the cache and the jobs keep it, whatever its request.
pub type AnyResult = Shared<dyn Any + Send + Sync>;

impl<T> Shared<T> {
    pub fn new(value: impl Into<Arc<T>>) -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);
        Self {
            value: value.into(),
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
        }
    }

    pub fn into_arc(self) -> Arc<T> {
        self.value
    }
}

impl<T: Any + Send + Sync> Shared<T> {
    pub fn into_any(self) -> AnyResult {
        Shared {
            value: self.value,
            serial: self.serial,
        }
    }
}

impl AnyResult {
    pub fn downcast<T: Any + Send + Sync>(self) -> Option<Shared<T>> {
        Some(Shared {
            value: self.value.downcast().ok()?,
            serial: self.serial,
        })
    }
}

impl<T: ?Sized> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self {
            value: self.value.clone(),
            serial: self.serial,
        }
    }
}

impl<T: ?Sized> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: ?Sized> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.serial.hash(state);
    }
}

/// A result of slow work, as far as it has come.
pub struct Latest<T> {
    pub value: Option<Shared<T>>,
    pub fault: Option<JobError>,
    /// The value is of an earlier setting.
    pub is_stale: bool,
    /// The share done, until it is finished.
    pub progress: Option<f32>,
}

impl<T> Latest<T> {
    /// There is no such result, and none will come.
    pub const NONE: Self = Self {
        value: None,
        fault: None,
        is_stale: false,
        progress: None,
    };

    /// The value, unless it is of an earlier setting.
    pub fn current(&self) -> Option<&Shared<T>> {
        if self.is_stale {
            return None;
        }
        self.value.as_ref()
    }
}
