//! The values of the language. They are immutable.

mod function;
mod list;
mod numbers;
mod object;
mod record;
mod show;
mod table;

pub use function::{Closure, Function};
pub use list::{List, ListBuilder};
pub use numbers::{Numbers, Shift, numbers_held};
pub use object::{Field, Holds, Object, ObjectType, Operators, Origin};
pub use record::Record;
pub(super) use record::unknown_field;
pub use show::{Detail, aligned};
pub use table::Table;

use super::limits::ITEM_WEIGHT;
use super::{Code, Diagnostic};
use crate::syntax::Span;
use crate::units::{Quantity, Unit};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Number(Quantity),
    Bool(bool),
    Text(Rc<str>),
    Numbers(Numbers),
    Bools(Rc<[bool]>),
    /// Any other list.
    List(Rc<List>),
    Record(Record),
    Table(Table),
    Function(Function),
    /// A material, curve, verdict and so on.
    Object(Rc<Object>),
    /// A value that depends on data. It occurs only while checking.
    Unknown(Unknown),
}

/// What is known of a value that depends on data.
#[derive(Clone)]
pub enum Unknown {
    Any,
    /// A number, or a list of them.
    Numeric(Unit),
    Object(&'static ObjectType),
    /// An object made with placeholder data. Its inputs are right, but its computed fields are not.
    StandIn(Rc<Object>),
}

impl Unknown {
    pub fn object_type(&self) -> Option<&'static ObjectType> {
        match self {
            Self::Object(object_type) => Some(object_type),
            Self::StandIn(object) => Some(object.object_type),
            Self::Any | Self::Numeric(_) => None,
        }
    }
}

/// How deep a value is nested, and about how many numbers' worth it holds, repeats included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub depth: u32,
    pub size: usize,
}

impl Extent {
    pub fn holding<'a>(values: impl IntoIterator<Item = &'a Value>) -> Self {
        values.into_iter().fold(Self::default(), Self::and)
    }

    pub fn and(self, item: &Value) -> Self {
        let item = item.extent();
        Self {
            depth: self.depth.max(item.depth + 1),
            size: self.size.saturating_add(item.size).saturating_add(ITEM_WEIGHT),
        }
    }
}

impl Value {
    pub const UNKNOWN: Self = Self::Unknown(Unknown::Any);

    pub fn extent(&self) -> Extent {
        let flat = |size| Extent { depth: 0, size };
        match self {
            Self::Text(text) => flat(text.len() / 8),
            Self::Numbers(numbers) => flat(numbers.held()),
            Self::Bools(bools) => flat(bools.len()),
            Self::List(list) => list.extent,
            Self::Record(record) => record.extent(),
            Self::Table(table) => table.extent(),
            Self::Function(Function::Script(closure)) => Extent { depth: closure.scope.depth + 1, size: 16 },
            Self::Object(object) | Self::Unknown(Unknown::StandIn(object)) => object.extent,
            _ => flat(0),
        }
    }

    /// The steps that it takes to make or go through its own items.
    pub fn cost(&self) -> u64 {
        (match self {
            Self::Text(text) => text.len() / 8,
            Self::Numbers(numbers) => numbers.held() / 8,
            Self::Bools(bools) => bools.len() / 16,
            Self::List(list) => list.items.len(),
            _ => 0,
        }) as u64
    }

    /// Checks the result of a builtin, because no NaN may reach a script.
    pub fn holds_nan(&self) -> bool {
        match self {
            Self::Number(number) => number.value.is_nan(),
            Self::Numbers(numbers) => numbers.loaded().is_some_and(|values| values.iter().any(|value| value.is_nan())),
            Self::Record(Record::Fields { entries, .. }) => entries.iter().any(|(_, value)| value.holds_nan()),
            _ => false,
        }
    }

    /// The same object, marked as made from a stand-in for data.
    pub fn into_stand_in(self) -> Self {
        if let Self::Object(object) = self { Self::Unknown(Unknown::StandIn(object)) } else { self }
    }

    /// Unwraps a stand-in, of which only the inputs may be trusted. Any other value is returned unchanged.
    pub fn unmasked(&self) -> Self {
        if let Self::Unknown(Unknown::StandIn(object)) = self { Self::Object(object.clone()) } else { self.clone() }
    }

    pub fn is_unknown(&self) -> bool {
        matches!(self, Self::Unknown(_))
    }

    /// Whether it can be shown without reading a file or working anything out.
    pub fn is_at_hand(&self) -> bool {
        match self {
            Self::Numbers(numbers) => numbers.held() > 0 || numbers.is_known_empty(),
            Self::List(list) => list.items.as_texts().is_some() || list.items.iter().all(Self::is_at_hand),
            Self::Record(Record::Fields { entries, .. }) => entries.iter().all(|(_, value)| value.is_at_hand()),
            Self::Object(object) => object.inputs().all(|input| input.value.is_at_hand()),
            Self::Record(_) | Self::Table(_) | Self::Unknown(_) => false,
            Self::Number(_) | Self::Bool(_) | Self::Text(_) | Self::Bools(_) | Self::Function(_) => true,
        }
    }

    pub fn is_callable(&self) -> bool {
        match self {
            Self::Function(_) => true,
            Self::Object(object) => object.as_function().is_some(),
            _ => false,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::Numbers(_) | Self::Bools(_) | Self::List(_))
    }

    /// The unit of a number or a list of numbers.
    pub fn unit(&self) -> Option<&Unit> {
        match self {
            Self::Number(quantity) => Some(&quantity.unit),
            Self::Numbers(numbers) => Some(&numbers.unit),
            Self::Unknown(Unknown::Numeric(unit)) => Some(unit),
            _ => None,
        }
    }

    /// Whether it is a bare `0`, a bare `inf` or an empty list, which mean the same in any unit.
    pub fn fits_any_unit(&self) -> bool {
        match self {
            Self::Number(number) => number.unit.is_plain() && (number.value == 0.0 || number.value.is_infinite()),
            Self::Numbers(numbers) => numbers.unit.is_plain() && numbers.is_known_empty(),
            _ => false,
        }
    }

    /// Describes the type for a message, such as "a force (kN)".
    pub fn describe(&self) -> String {
        match self {
            Self::Number(Quantity { unit, .. }) | Self::Unknown(Unknown::Numeric(unit)) => unit.describe(),
            Self::Numbers(numbers) if numbers.unit.is_plain() => "a list of plain numbers".to_owned(),
            Self::Numbers(numbers) => format!("a list in {}", numbers.unit),
            Self::Bool(_) => "true or false".to_owned(),
            Self::Text(_) => "text".to_owned(),
            Self::Bools(_) => "a list of true or false".to_owned(),
            Self::List(list) => list
                .items
                .first()
                .map_or("a list".to_owned(), |first| format!("a list that starts with {}", first.describe())),
            Self::Record(_) => "a record".to_owned(),
            Self::Table(_) => "a table".to_owned(),
            Self::Function(_) => "a function".to_owned(),
            Self::Object(object) | Self::Unknown(Unknown::StandIn(object)) => object.object_type.noun(),
            Self::Unknown(Unknown::Object(object_type)) => object_type.noun(),
            Self::Unknown(Unknown::Any) => "a value from data".to_owned(),
        }
    }

    /// "`subject` must be `needed`, but this is …"
    pub fn wrong_kind(&self, span: Span, subject: &str, needed: &str) -> Diagnostic {
        if self.is_unknown() {
            return Diagnostic::unknowable();
        }
        Diagnostic::at(Code::WrongKind, span, format!("{subject} must be {needed}, but this is {}", self.describe()))
    }
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        Self::Number(quantity)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Number(value.into())
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Numbers> for Value {
    fn from(numbers: Numbers) -> Self {
        Self::Numbers(numbers)
    }
}
