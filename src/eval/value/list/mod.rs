//! Lists of any kind: making them, and taking them apart.

mod items;

use super::{Extent, Numbers, Unknown, Value};
use crate::data::Texts;
use crate::eval::{Code, Diagnostic, Result, limits};
use crate::fatigue::load::record::Provenance;
use crate::syntax::Span;
use crate::units::{Quantity, Unit};
use items::Items;
use std::ops::Range;
use std::rc::Rc;

pub struct List {
    pub items: Items,
    pub(super) extent: Extent,
}

/// Gathers items into the flattest list that holds them.
#[derive(Default)]
pub struct ListBuilder {
    numbers: Vec<f64>,
    /// The unit of the first number that is not a bare 0 or inf.
    unit: Option<Unit>,
    others: Vec<Value>,
    extent: Extent,
    has_unknown: bool,
    provenance: Provenance,
}

impl ListBuilder {
    pub fn push(&mut self, item: Value, span: Span) -> Result<()> {
        self.has_unknown |= item.is_unknown();
        match &item {
            Value::Number(number) if self.others.is_empty() => {
                let factor = self.factor_for(&item, &number.unit, span)?;
                self.numbers.push(number.value * factor);
            }
            // An unknown value may be a whole list, which may stand beside numbers of any unit.
            Value::Unknown(Unknown::Any | Unknown::Numeric(_)) => {}
            _ => {
                let unit = self.unit.clone().unwrap_or_default();
                for item in self.numbers.drain(..).map(|value| Quantity::new(value, unit.clone()).into()).chain([item])
                {
                    self.extent = self.extent.and(&item);
                    self.others.push(item);
                }
            }
        }
        if self.numbers.len().max(self.extent.size) > limits::LIST_LENGTH {
            return Err(limits::too_long(span));
        }
        Ok(())
    }

    /// Adds each item of a list, or the value itself if it is not a list.
    pub fn extend(&mut self, items: &Value, span: Span) -> Result<()> {
        match items {
            Value::Numbers(numbers) if self.others.is_empty() => {
                let values = numbers.values()?;
                if self.numbers.len() + values.len() > limits::LIST_LENGTH {
                    return Err(limits::too_long(span));
                }
                let factor = self.factor_for(items, &numbers.unit, span)?;
                self.provenance = self.provenance.combined(&numbers.provenance().rearranged());
                self.numbers.extend(values.iter().map(|value| value * factor));
                Ok(())
            }
            _ if items.is_list() => {
                (0..items.len(span)?).try_for_each(|index| self.push(items.item(index, span)?, span))
            }
            _ => self.push(items.clone(), span),
        }
    }

    fn factor_for(&mut self, item: &Value, unit: &Unit, span: Span) -> Result<f64> {
        if item.fits_any_unit() {
            return Ok(1.0);
        }
        let common = self.unit.get_or_insert_with(|| unit.clone());
        if common.is_date() && !unit.is_date() {
            *common = common.undated();
        }
        unit.factor_to(common).ok_or_else(|| {
            let message = format!(
                "a list has one unit, but this is {} and an earlier item is {}",
                unit.describe(),
                common.describe()
            );
            let help = if unit.is_plain() || common.is_plain() {
                "a unit after the bracket goes to each item: `[1, 2] mm`"
            } else {
                "a record holds values of different kinds: `{ a: 1 mm, b: 2 MPa }`"
            };
            Diagnostic::at(Code::UnitMismatch, span, message).help(help)
        })
    }

    pub fn finish(self) -> Value {
        if self.has_unknown {
            Value::UNKNOWN
        } else if self.others.is_empty() {
            Numbers::new(self.numbers, self.unit.unwrap_or_default()).with_provenance(self.provenance).into()
        } else if let Some(bools) =
            self.others.iter().map(|item| if let Value::Bool(value) = item { Some(*value) } else { None }).collect()
        {
            Value::Bools(bools)
        } else {
            Value::List(Rc::new(List { items: self.others.into(), extent: self.extent }))
        }
    }
}

impl Value {
    pub fn list(items: impl IntoIterator<Item = Result<Self>>, span: Span) -> Result<Self> {
        let mut builder = ListBuilder::default();
        items.into_iter().try_for_each(|item| builder.push(item?, span))?;
        Ok(builder.finish())
    }

    pub fn texts<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let items: Vec<Self> = texts.into_iter().map(Self::from).collect();
        Self::List(Rc::new(List { extent: Extent::holding(&items), items: items.into() }))
    }

    /// A column of text. A long one stays packed, at a few bytes for each cell.
    pub(super) fn packed(texts: Texts) -> Self {
        const MIN_PACKED: usize = 10_000;
        if texts.len() < MIN_PACKED {
            return Self::texts(texts.iter());
        }
        let extent = Extent { depth: 1, size: texts.bytes() / size_of::<f64>() };
        Self::List(Rc::new(List { items: texts.into(), extent }))
    }

    /// The items of a list, or the rows of a table.
    pub fn len(&self, span: Span) -> Result<usize> {
        match self {
            Self::Numbers(numbers) => Ok(numbers.values()?.len()),
            Self::Bools(bools) => Ok(bools.len()),
            Self::List(list) => Ok(list.items.len()),
            Self::Table(table) => table.rows(span),
            other => Err(other.wrong_kind(span, "this", "a list or a table")),
        }
    }

    /// Like `len`, for a caller that will not go on to use every item. A long column stays in its file.
    pub fn count(&self, span: Span) -> Result<usize> {
        if let Self::Numbers(numbers) = self { numbers.count() } else { self.len(span) }
    }

    /// Returns the items or rows in a range, which must end within `len`.
    pub fn slice(&self, range: Range<usize>, span: Span) -> Result<Self> {
        match self {
            Self::Table(table) => Ok(Self::Table(table.slice(range))),
            Self::Numbers(numbers) => numbers.slice(range).map(Self::from),
            _ => self.select(&range.collect::<Vec<_>>(), span),
        }
    }

    /// Returns one item or row. `index` must be less than `len`.
    pub fn item(&self, index: usize, span: Span) -> Result<Self> {
        let item = match self {
            Self::Numbers(numbers) => {
                numbers.values()?.get(index).map(|value| Quantity::new(*value, numbers.unit.clone()).into())
            }
            Self::Bools(bools) => bools.get(index).map(|value| Self::Bool(*value)),
            Self::List(list) => list.items.item(index),
            Self::Table(table) => Some(Self::Record(table.row(index))),
            _ => None,
        };
        item.ok_or_else(|| Diagnostic::at(Code::Index, span, format!("there is no item {index}")))
    }

    /// Returns the items or rows at these indices, which must be less than `len`.
    pub fn select(&self, positions: &[usize], span: Span) -> Result<Self> {
        match self {
            Self::Table(table) => Ok(Self::Table(table.select(positions))),
            Self::Numbers(numbers) => {
                let values = numbers.values()?;
                let selected = positions.iter().filter_map(|&position| values.get(position).copied());
                let provenance = numbers.provenance().selected(positions.iter().map(|&at| at as u64..at as u64 + 1));
                Ok(Numbers::collect(selected, numbers.unit.clone()).with_provenance(provenance).into())
            }
            Self::List(list)
                if let Some(texts) = list.items.as_texts()
                    && !positions.is_empty() =>
            {
                texts.select(positions).map(Self::packed).ok_or_else(|| limits::too_long(span))
            }
            _ => Self::list(positions.iter().map(|&position| self.item(position, span)), span),
        }
    }

    /// A list of true or false; an empty list of any kind is one.
    pub fn as_bools(&self) -> Option<&[bool]> {
        match self {
            Self::Bools(bools) => Some(bools),
            Self::Numbers(numbers) if numbers.is_known_empty() => Some(&[]),
            Self::List(list) if list.items.is_empty() => Some(&[]),
            _ => None,
        }
    }
}
