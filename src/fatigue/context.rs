//! What a calculation needs from the run that it is part of.

use super::{Error, Result};
use crate::control::RunControl;
use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Each thread makes its own from the run's control and budget. Only the script's thread has `functions`.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub control: &'a RunControl,
    pub cache_budget: &'a CacheBudget,
    pub functions: Option<&'a dyn ScriptFunctions>,
}

/// A function that a model holds, such as a curve for each R. It may stand for one of the script's own.
pub type Supplied<In, Out> = Arc<dyn Fn(Context, In) -> Result<Out> + Send + Sync>;

/// Stands for a function of the script. A model that holds one can cross threads, but is assessed only on the
/// script's thread.
#[derive(Clone, Debug)]
pub struct FunctionHandle(Arc<u64>);

/// The interpreter's side of a [`FunctionHandle`].
pub trait ScriptFunctions {
    fn call(&self, function: &FunctionHandle, input: &dyn Any) -> Result<Box<dyn Any>>;
}

impl FunctionHandle {
    pub fn new(id: u64) -> Self {
        Self(Arc::new(id))
    }

    pub fn id(&self) -> u64 {
        *self.0
    }

    /// Whether any copy of it is left but this one.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// `In` and `Out` must be the types that the function was registered with.
    pub fn into_supplied<In: Any, Out: Any>(self) -> Supplied<In, Out> {
        Arc::new(move |context, input| {
            let functions = context.functions.ok_or_else(|| {
                Error::invalid("a function of the script can be called only while the script runs, and on one core")
            })?;
            let output = functions.call(&self, &input)?;
            Ok(*output.downcast().expect("a function has one type of result"))
        })
    }
}

/// The memory that the cached cycles of all the histories of a run may take together.
#[derive(Clone, Debug, Default)]
pub struct CacheBudget(Arc<AtomicU64>);

impl CacheBudget {
    /// This keeps the process under 64 MiB.
    const BYTES: u64 = 32 << 20;

    pub fn has_room_for(&self, bytes: u64) -> bool {
        bytes <= Self::BYTES.saturating_sub(self.0.load(Relaxed))
    }

    pub fn take(&self, bytes: u64) {
        self.0.fetch_add(bytes, Relaxed);
    }

    pub fn give_back(&self, bytes: u64) {
        self.0.fetch_sub(bytes, Relaxed);
    }
}

impl Context<'static> {
    /// For work that belongs to no running script. It has no limit of steps and cannot call a script's functions.
    pub fn detached() -> Self {
        static SHARED: std::sync::LazyLock<(RunControl, CacheBudget)> =
            std::sync::LazyLock::new(|| (RunControl::unlimited(), CacheBudget::default()));
        let (control, cache_budget) = &*SHARED;
        Self { control, cache_budget, functions: None }
    }
}
