//! The script's functions that models hold. A model has only a handle, so that it can cross threads.

use super::Runtime;
use crate::fatigue::{self, Context, FunctionHandle, ScriptFunctions};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

type Erased = Rc<dyn Fn(&Runtime, &dyn Any) -> super::Result<Box<dyn Any>>>;

struct Entry {
    handle: FunctionHandle,
    function: Erased,
}

#[derive(Default)]
pub(super) struct FunctionTable {
    entries: RefCell<HashMap<u64, Entry>>,
    next_id: Cell<u64>,
}

impl FunctionTable {
    fn add(&self, function: Erased) -> FunctionHandle {
        let handle = FunctionHandle::new(self.next_id.replace(self.next_id.get() + 1));
        let mut entries = self.entries.borrow_mut();
        // A sweep makes a model for each case, so before the table grows it drops what no model holds any more.
        if entries.len() == entries.capacity() {
            entries.retain(|_, entry| entry.handle.is_shared());
            let live = entries.len();
            entries.reserve(live);
        }
        entries.insert(handle.id(), Entry { handle: handle.clone(), function });
        handle
    }
}

impl Runtime {
    pub fn context(&self) -> Context<'_> {
        Context { control: &self.control, cache_budget: &self.cache_budget, functions: Some(self) }
    }

    /// Makes `function` something that a model can hold.
    pub(super) fn supply<In: Any + Clone, Out: Any>(
        &self,
        function: impl Fn(&Runtime, In) -> super::Result<Out> + 'static,
    ) -> fatigue::Supplied<In, Out> {
        let erased = move |runtime: &Runtime, input: &dyn Any| {
            let input = input.downcast_ref::<In>().expect("a function has one type of input").clone();
            Ok(Box::new(function(runtime, input)?) as Box<dyn Any>)
        };
        self.functions.add(Rc::new(erased)).into_supplied()
    }
}

impl ScriptFunctions for Runtime {
    fn call(&self, handle: &FunctionHandle, input: &dyn Any) -> fatigue::Result<Box<dyn Any>> {
        let function = self.functions.entries.borrow().get(&handle.id()).map(|entry| entry.function.clone());
        let function =
            function.ok_or_else(|| fatigue::Error::invalid("this function belongs to a script that has ended"))?;
        function(self, input).map_err(|error| {
            let is_own_fault = !error.is_cancellation();
            let error = std::sync::Arc::new(error);
            if is_own_fault { fatigue::Error::Script(error) } else { fatigue::Error::Foreign(error) }
        })
    }
}
