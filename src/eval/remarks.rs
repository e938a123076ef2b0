//! What a checker should know about the data behind a value, such as rows that were left out.
//!
//! Any value may come from a file, down to a single number, so the remarks follow names and not values. A name carries
//! the remarks of all that its statement used. A verdict gets those of all that its own statement has used so far.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;
use std::sync::Arc;

/// Some of a run's remarks, by their places in the order in which they were first made.
#[derive(Clone, Default)]
pub struct RemarkSet(Option<Rc<BTreeSet<usize>>>);

impl RemarkSet {
    fn add_all(&mut self, other: &Self) {
        match (&mut self.0, &other.0) {
            (_, None) => {}
            (Some(own), Some(other)) if Rc::ptr_eq(own, other) || other.is_subset(own) => {}
            (Some(own), Some(other)) => Rc::make_mut(own).extend(other.iter()),
            (None, Some(_)) => self.0.clone_from(&other.0),
        }
    }
}

#[derive(Default)]
pub struct Remarks {
    texts: RefCell<Vec<Arc<str>>>,
    places: RefCell<HashMap<Arc<str>, usize>>,
    in_use: RefCell<RemarkSet>,
}

impl Remarks {
    /// The statement that is running has read data with this remark.
    pub fn add(&self, text: &str) {
        let mut texts = self.texts.borrow_mut();
        let text: Arc<str> = text.into();
        let place = *self.places.borrow_mut().entry(text.clone()).or_insert(texts.len());
        if place == texts.len() {
            texts.push(text);
        }
        self.use_all(&RemarkSet(Some(Rc::new([place].into()))));
    }

    /// The statement that is running has used a name that carries these.
    pub(super) fn use_all(&self, remarks: &RemarkSet) {
        self.in_use.borrow_mut().add_all(remarks);
    }

    pub(super) fn in_use(&self) -> RemarkSet {
        self.in_use.borrow().clone()
    }

    pub(super) fn start_statement(&self) {
        self.in_use.take();
    }

    /// Evaluates one item of a list, so that the next item does not see its remarks. They are added to `of_items`.
    pub(super) fn apart<T>(&self, of_items: &mut RemarkSet, evaluate: impl FnOnce() -> T) -> T {
        let before = self.in_use();
        let value = evaluate();
        of_items.add_all(&self.in_use.replace(before));
        value
    }

    /// Puts one text in the place of some earlier ones.
    pub(super) fn reword(&self, earlier: &[String], text: &str) {
        let text: Arc<str> = text.into();
        let places = self.places.borrow();
        for &place in earlier.iter().filter_map(|earlier| places.get(earlier.as_str())) {
            self.texts.borrow_mut()[place] = text.clone();
        }
    }

    /// The remarks for a verdict that is made now.
    pub(super) fn texts(&self) -> Vec<Arc<str>> {
        let texts = self.texts.borrow();
        let in_use = self.in_use.borrow();
        let mut found: Vec<_> =
            in_use.0.iter().flat_map(|places| places.iter()).map(|&place| texts[place].clone()).collect();
        found.dedup();
        found
    }
}
