//! The items of a list that holds neither numbers nor booleans.

use crate::data::Texts;
use crate::eval::Value;
use std::cell::OnceCell;
use std::ops::Deref;

/// It is a slice of values. For a column of text, the values are made only if the slice is asked for.
pub struct Items {
    values: OnceCell<Vec<Value>>,
    texts: Option<Texts>,
}

impl Items {
    pub fn len(&self) -> usize {
        self.texts.as_ref().map_or_else(|| self.deref().len(), Texts::len)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn item(&self, index: usize) -> Option<Value> {
        match &self.texts {
            Some(texts) => texts.get(index).map(Value::from),
            None => self.get(index).cloned(),
        }
    }

    pub fn as_texts(&self) -> Option<&Texts> {
        self.texts.as_ref()
    }
}

impl Deref for Items {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        self.values.get_or_init(|| self.texts.iter().flat_map(Texts::iter).map(Value::from).collect())
    }
}

impl From<Vec<Value>> for Items {
    fn from(values: Vec<Value>) -> Self {
        Self { values: values.into(), texts: None }
    }
}

impl From<Texts> for Items {
    fn from(texts: Texts) -> Self {
        Self { values: OnceCell::new(), texts: Some(texts) }
    }
}
