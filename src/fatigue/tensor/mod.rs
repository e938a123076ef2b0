//! Stress tensors: at one place or at each node of a model, steady or as a history.

mod nodes;
mod path;
mod rosette;
mod symmetric;

pub use nodes::{Nodes, Positions, ShellSide};
pub use path::{Equivalent, Reading, StressPath};
pub use rosette::{Elasticity, rosette_cases};
pub use symmetric::{COMPONENTS, Direction, Symmetric};

use super::{Error, Result};
use std::sync::{Arc, OnceLock};

/// No real stress in MPa or load factor comes near this, and powers of products of such numbers stay finite.
const LARGEST: f64 = 1e20;
/// So that a loop cannot double the terms without end.
const MOST_TERMS: usize = 500;

/// A sum of unit cases, each times a channel. It is never expanded, as that would take nodes × samples of memory.
#[derive(Clone)]
pub struct Tensor {
    nodes: Option<Arc<Nodes>>,
    terms: Vec<Term>,
    /// Of each pair of channels, row by row.
    covariance: OnceLock<Vec<f64>>,
}

#[derive(Clone)]
struct Term {
    /// In MPa: one for each row, or one that holds at every row.
    case: Arc<[Symmetric]>,
    factor: f64,
    /// `None` for a steady stress.
    channel: Option<Channel>,
}

/// A history of plain numbers that scales a unit case.
#[derive(Clone)]
pub struct Channel {
    pub samples: Arc<[f64]>,
    pub lowest: f64,
    pub highest: f64,
    pub mean: f64,
}

fn check_size(mut values: impl Iterator<Item = f64>, what: &str) -> Result<()> {
    if values.all(|value| value.abs() <= LARGEST) {
        return Ok(());
    }
    Err(Error::invalid(format!("{what} is infinite or too large to compute with")))
}

fn unequal_lengths(one: usize, other: usize) -> Error {
    Error::invalid(format!("the histories of a tensor must be of one length, but they have {one} and {other} samples"))
        .help("each sample is one moment, so all channels need the same times")
}

impl Channel {
    fn new(samples: Arc<[f64]>) -> Result<Self> {
        if samples.is_empty() {
            return Err(Error::invalid("a history of a tensor needs at least one sample, and this list is empty"));
        }
        check_size(samples.iter().copied(), "a sample of this history")?;
        let lowest = samples.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = samples.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let mean = (samples.iter().sum::<f64>() / samples.len() as f64).clamp(lowest, highest);
        Ok(Self { samples, lowest, highest, mean })
    }

    pub fn peak(&self) -> f64 {
        self.highest.max(-self.lowest)
    }
}

impl Term {
    fn at(&self, row: usize) -> Symmetric {
        self.case[if self.case.len() == 1 { 0 } else { row }] * self.factor
    }
}

impl Tensor {
    fn new(nodes: Option<Arc<Nodes>>, terms: Vec<Term>) -> Self {
        Self { nodes, terms, covariance: OnceLock::new() }
    }

    fn steady(nodes: Option<Arc<Nodes>>, case: Arc<[Symmetric]>) -> Result<Self> {
        check_size(case.iter().flat_map(|stress| stress.0), "a stress of this tensor")?;
        Ok(Self::new(nodes, vec![Term { case, factor: 1.0, channel: None }]))
    }

    pub fn at_one_place(stress: Symmetric) -> Result<Self> {
        Self::steady(None, [stress].into())
    }

    /// `case` has a stress for each row of `nodes`.
    pub fn at_nodes(nodes: Nodes, case: Arc<[Symmetric]>) -> Result<Self> {
        Self::steady(Some(Arc::new(nodes)), case)
    }

    pub fn nodes(&self) -> Option<&Arc<Nodes>> {
        self.nodes.as_ref()
    }

    pub fn rows(&self) -> usize {
        self.nodes.as_ref().map_or(1, |nodes| nodes.labels.len())
    }

    pub fn terms(&self) -> usize {
        self.terms.len()
    }

    pub fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.terms.iter().filter_map(|term| term.channel.as_ref())
    }

    /// `None` for a steady stress.
    pub fn samples(&self) -> Option<usize> {
        self.channels().next().map(|channel| channel.samples.len())
    }

    /// Whether the stress changes anywhere.
    pub fn varies(&self) -> bool {
        self.terms.iter().any(|term| {
            term.factor != 0.0
                && term.channel.as_ref().is_some_and(|channel| channel.highest > channel.lowest)
                && term.case.iter().any(|stress| *stress != Symmetric::ZERO)
        })
    }

    pub fn times(&self, factor: f64) -> Result<Self> {
        let terms: Vec<Term> =
            self.terms.iter().map(|term| Term { factor: term.factor * factor, ..term.clone() }).collect();
        check_size(terms.iter().map(|term| term.factor), "the factor on this tensor")?;
        Ok(Self::new(self.nodes.clone(), terms))
    }

    pub fn times_history(&self, samples: Arc<[f64]>) -> Result<Self> {
        if let Some(own) = self.samples().filter(|own| *own != samples.len()) {
            return Err(unequal_lengths(own, samples.len()));
        }
        let channel = Channel::new(samples)?;
        let scaled = |term: &Term| {
            let channel = match &term.channel {
                Some(own) => Channel::new(own.samples.iter().zip(&*channel.samples).map(|(a, b)| a * b).collect())?,
                None => channel.clone(),
            };
            Ok(Term { channel: Some(channel), ..term.clone() })
        };
        Ok(Self::new(self.nodes.clone(), self.terms.iter().map(scaled).collect::<Result<_>>()?))
    }

    /// A stress at one place is added at every node of a model.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        if let Some((own, others)) = self.samples().zip(other.samples()).filter(|(own, others)| own != others) {
            return Err(unequal_lengths(own, others));
        }
        if self.terms.len() + other.terms.len() > MOST_TERMS {
            return Err(Error::invalid(format!("a tensor can be a sum of at most {MOST_TERMS} terms")));
        }
        let other = other.in_order_of(self.nodes.as_ref())?;
        Ok(Self::new(other.nodes, [self.terms.clone(), other.terms].concat()))
    }

    /// With its rows in the order of `nodes`, which must be the same nodes as its own.
    pub fn in_order_of(&self, nodes: Option<&Arc<Nodes>>) -> Result<Self> {
        let (Some(wanted), Some(own)) = (nodes, &self.nodes) else {
            return Ok(Self::new(nodes.or(self.nodes()).cloned(), self.terms.clone()));
        };
        let mut terms = self.terms.clone();
        if let Some(rows) = wanted.rows_in(own)? {
            for term in terms.iter_mut().filter(|term| term.case.len() > 1) {
                term.case = rows.iter().map(|&row| term.case[row]).collect();
            }
        }
        Ok(Self::new(Some(wanted.joined(own)), terms))
    }

    /// The stress at one place that is the sum of its rows, each times its weight.
    pub fn weighted_sum(&self, weights: &[f64]) -> Self {
        let summed = |term: &Term| {
            let rows = weights.iter().enumerate();
            let sum = rows.fold(Symmetric::ZERO, |sum, (row, weight)| sum + term.at(row) * *weight);
            Term { case: [sum].into(), factor: 1.0, channel: term.channel.clone() }
        };
        Self::new(None, self.terms.iter().map(summed).collect())
    }

    /// The stress at one row over time.
    pub fn path(&self, row: usize) -> StressPath<'_> {
        let mut path = StressPath { tensor: self, steady: Symmetric::ZERO, terms: Vec::new() };
        for term in &self.terms {
            match &term.channel {
                Some(channel) => path.terms.push((term.at(row), channel)),
                None => path.steady = path.steady + term.at(row),
            }
        }
        path
    }

    fn covariance(&self) -> &[f64] {
        let of = |a: &Channel, b: &Channel| {
            let products = a.samples.iter().zip(&*b.samples).map(|(x, y)| (x - a.mean) * (y - b.mean));
            products.sum::<f64>() / a.samples.len() as f64
        };
        self.covariance.get_or_init(|| self.channels().flat_map(|a| self.channels().map(move |b| of(a, b))).collect())
    }
}
