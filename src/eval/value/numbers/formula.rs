//! Arithmetic on the columns of one table, which is put off until its result is read.
//!
//! A formula is a tree. It is worked out block by block as the file is parsed, with the same operations in the same
//! order as on lists in memory, so that the results have the same bits.

use crate::data::NumberColumn;
use crate::eval::{At, Diagnostic, Result};
use crate::syntax::Span;
use std::ops::Range;
use std::sync::Arc;

/// A larger formula is loaded, so that a loop cannot grow one without end.
const MAX_NODES: usize = 500;

/// Arithmetic with one finite number, which never gives NaN.
#[derive(Clone, Copy, Debug)]
pub enum Shift {
    Times(f64),
    Over(f64),
    Plus(f64),
}

impl Shift {
    pub(super) fn apply(self, values: &mut [f64]) {
        match self {
            Self::Times(factor) => values.iter_mut().for_each(|value| *value *= factor),
            Self::Over(divisor) => values.iter_mut().for_each(|value| *value /= divisor),
            Self::Plus(offset) => values.iter_mut().for_each(|value| *value += offset),
        }
    }

    pub(super) fn does_nothing(self) -> bool {
        matches!(self, Self::Times(1.0) | Self::Over(1.0) | Self::Plus(0.0))
    }

    /// Whether it could turn an infinite cell into NaN.
    pub(super) fn is_risky(self) -> bool {
        match self {
            Self::Times(value) | Self::Over(value) => value == 0.0 || !value.is_finite(),
            Self::Plus(value) => !value.is_finite(),
        }
    }
}

/// Replaces each value of the first block with its result.
type Kernel = Arc<dyn Fn(&mut [f64], &[f64]) + Send + Sync>;
/// Words the error for two operands whose result is NaN.
type Fault = Arc<dyn Fn(f64, f64) -> Diagnostic + Send + Sync>;

enum Node {
    /// `named_at` is where the script names the column, which is where its faults are shown.
    Column {
        column: NumberColumn,
        named_at: Span,
    },
    Constant(f64),
    Shifted(Formula, Shift),
    Operation {
        left: Formula,
        right: Formula,
        kernel: Kernel,
        fault: Fault,
    },
}

/// It is cheap to clone.
#[derive(Clone)]
pub(super) struct Formula {
    node: Arc<Node>,
    nodes: usize,
}

/// One block of each column that a formula uses.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub columns: &'a [NumberColumn],
    pub blocks: &'a [&'a [f64]],
}

/// Some step has given NaN. [`Formula::first_fault`] finds out which.
pub(super) struct NotANumber;

pub(super) fn has_nan(values: &[f64]) -> bool {
    // Without an early exit, the loop is vectorised.
    values.iter().fold(false, |any, value| any | value.is_nan())
}

impl Formula {
    fn new(node: Node, nodes: usize) -> Self {
        Self { node: Arc::new(node), nodes }
    }

    pub fn column(column: NumberColumn, named_at: Span) -> Self {
        Self::new(Node::Column { column, named_at }, 1)
    }

    pub fn constant(value: f64) -> Self {
        Self::new(Node::Constant(value), 0)
    }

    pub fn shifted(self, shift: Shift) -> Self {
        let nodes = self.nodes + 1;
        Self::new(Node::Shifted(self, shift), nodes)
    }

    pub fn operation(
        left: Self,
        right: Self,
        f: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
        fault: impl Fn(f64, f64) -> Diagnostic + Send + Sync + 'static,
    ) -> Self {
        let nodes = left.nodes + right.nodes + 1;
        let kernel =
            move |left: &mut [f64], right: &[f64]| left.iter_mut().zip(right).for_each(|(a, &b)| *a = f(*a, b));
        Self::new(Node::Operation { left, right, kernel: Arc::new(kernel), fault: Arc::new(fault) }, nodes)
    }

    /// The same formula over some of the items of its columns.
    pub fn slice(&self, items: &Range<usize>) -> Result<Self> {
        let node = match &*self.node {
            Node::Column { column, named_at } => {
                Node::Column { column: column.slice(items.clone()).at(*named_at)?, named_at: *named_at }
            }
            Node::Constant(value) => Node::Constant(*value),
            Node::Shifted(operand, shift) => Node::Shifted(operand.slice(items)?, *shift),
            Node::Operation { left, right, kernel, fault } => Node::Operation {
                left: left.slice(items)?,
                right: right.slice(items)?,
                kernel: kernel.clone(),
                fault: fault.clone(),
            },
        };
        Ok(Self::new(node, self.nodes))
    }

    pub fn is_too_large(&self) -> bool {
        self.nodes > MAX_NODES
    }

    /// The column, if the formula is nothing more.
    pub fn as_column(&self) -> Option<&NumberColumn> {
        if let Node::Column { column, .. } = &*self.node { Some(column) } else { None }
    }

    /// The columns and operations, in the order in which a script works them out.
    fn steps(&self) -> Vec<&Self> {
        match &*self.node {
            Node::Constant(_) => Vec::new(),
            Node::Shifted(operand, _) => operand.steps(),
            Node::Column { .. } => vec![self],
            Node::Operation { left, right, .. } => {
                let mut steps = left.steps();
                steps.extend(right.steps());
                steps.push(self);
                steps
            }
        }
    }

    /// Each column once, with the place where it is first named.
    pub fn columns(&self) -> (Vec<NumberColumn>, Vec<Span>) {
        let mut columns: Vec<NumberColumn> = Vec::new();
        let mut places = Vec::new();
        for step in self.steps() {
            if let Node::Column { column, named_at } = &*step.node
                && !columns.iter().any(|other| other.is(column))
            {
                columns.push(column.clone());
                places.push(*named_at);
            }
        }
        (columns, places)
    }

    /// Puts the result for one block into `result`. `spare` lends the buffers for the steps between.
    pub fn evaluate(
        &self,
        inputs: Inputs,
        result: &mut Vec<f64>,
        spare: &mut Vec<Vec<f64>>,
    ) -> std::result::Result<(), NotANumber> {
        match &*self.node {
            Node::Column { column, .. } => {
                let position = inputs.columns.iter().position(|other| other.is(column));
                inputs.blocks[position.expect("the inputs are the formula's columns")].clone_into(result);
            }
            Node::Constant(value) => {
                result.clear();
                result.resize(inputs.blocks[0].len(), *value);
            }
            Node::Shifted(operand, shift) => {
                operand.evaluate(inputs, result, spare)?;
                shift.apply(result);
            }
            Node::Operation { left, right, kernel, .. } => {
                left.evaluate(inputs, result, spare)?;
                let mut second = spare.pop().unwrap_or_default();
                right.evaluate(inputs, &mut second, spare)?;
                kernel(result, &second);
                spare.push(second);
                if has_nan(result) {
                    return Err(NotANumber);
                }
            }
        }
        Ok(())
    }

    /// Gives the error that working the formula out on whole lists would have met first, wherever it is in the file.
    pub fn first_fault(&self) -> Result<()> {
        let mut steps = self.steps();
        let mut found = Ok(());
        let mut first_item = 0;
        for part in 0..self.columns().0[0].parts() {
            // Only a step before the faulty one can still take its place.
            if let Some((at, error)) = Self::fault_in_part(&steps, part, &mut first_item) {
                steps.truncate(at);
                found = Err(error);
            }
        }
        found
    }

    /// The first of `steps` that has a fault in this part. Adds the rows of the part to `first_item`.
    fn fault_in_part(steps: &[&Self], part: usize, first_item: &mut usize) -> Option<(usize, Diagnostic)> {
        let mut columns: Vec<NumberColumn> = Vec::new();
        let mut whole: Vec<Vec<f64>> = Vec::new();
        let first = *first_item;
        for (at, step) in steps.iter().enumerate() {
            match &*step.node {
                Node::Column { column, named_at } if !columns.iter().any(|other| other.is(column)) => {
                    let mut values = Vec::new();
                    if let Err(error) = column.stream(part, &mut |block| values.extend_from_slice(block)).at(*named_at)
                    {
                        return Some((at, error));
                    }
                    *first_item = first + values.len();
                    columns.push(column.clone());
                    whole.push(values);
                }
                Node::Operation { left, right, kernel, fault } => {
                    let blocks: Vec<&[f64]> = whole.iter().map(Vec::as_slice).collect();
                    let [left, right] = [left, right].map(|operand| {
                        let mut values = Vec::new();
                        // The operands are earlier steps, which have no fault.
                        _ = operand.evaluate(
                            Inputs { columns: &columns, blocks: &blocks },
                            &mut values,
                            &mut Vec::new(),
                        );
                        values
                    });
                    let mut result = left.clone();
                    kernel(&mut result, &right);
                    if let Some(item) = result.iter().position(|value| value.is_nan()) {
                        let mut error = fault(left[item], right[item]);
                        error.message += &format!(", at item {}", first + item);
                        return Some((at, error));
                    }
                }
                _ => {}
            }
        }
        None
    }
}
