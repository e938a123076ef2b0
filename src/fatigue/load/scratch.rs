//! Buffers that cost more to make than to use on a short history, and so are used again.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// It never holds more than were in use at one time, which is about one for each thread.
pub(super) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Pool<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    fn items(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self) -> Option<T> {
        self.items().pop()
    }

    pub fn put_back(&self, item: T) {
        self.items().push(item);
    }

    pub fn into_items(self) -> Vec<T> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
