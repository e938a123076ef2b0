//! A spectrum whose histories are tensors, and the ordinary spectrum that is read from it at one node.

use crate::fatigue::load::rainflow::{Job, Kernel, Lanes};
use crate::fatigue::load::{History, LoadSource, Part, Parts, Signal, Spectrum, Transitions};
use crate::fatigue::tensor::{Nodes, Reading, StressPath, Tensor};
use crate::fatigue::{Context, Error, Foreign, Result};
use std::ops::Range;
use std::sync::Arc;

pub(super) const BLOCK: usize = 2048;
const PART: usize = 128 * BLOCK;

/// The samples of a history that is a tensor. It has none until a row and a reading are chosen.
pub struct TensorHistory {
    tensor: Arc<Tensor>,
    chosen: Option<(usize, Reading)>,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "this load is a stress tensor, which only `assess` can count; for one signal, use a field of the tensor, as in \
     `spectrum(history: stress.xx)`"
)]
struct NoSingleSignal;

impl TensorHistory {
    pub fn new(tensor: Arc<Tensor>) -> Self {
        Self { tensor, chosen: None }
    }

    fn samples(&self) -> usize {
        self.tensor.samples().unwrap_or(1)
    }
}

pub(super) struct Read<'a> {
    pub path: &'a StressPath<'a>,
    pub reading: &'a Reading,
    pub first: usize,
    pub out: &'a mut [f64],
}

impl Job for Read<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) {
        self.path.read(self.reading, self.first, self.out);
    }
}

impl Signal for TensorHistory {
    fn parts(&self) -> usize {
        self.samples().div_ceil(PART)
    }

    fn length_hint(&self) -> u64 {
        self.samples() as u64
    }

    fn stream(&self, part: usize, sink: &mut dyn FnMut(&[f64])) -> std::result::Result<(), Foreign> {
        let Some((row, reading)) = &self.chosen else { return Err(Arc::new(NoSingleSignal)) };
        let path = self.tensor.path(*row);
        let end = self.samples().min((part + 1) * PART);
        let mut block = [0.0; BLOCK];
        for first in (part * PART..end).step_by(BLOCK) {
            let out = &mut block[..BLOCK.min(end - first)];
            Kernel::fastest().run(Read { path: &path, reading, first, out });
            sink(out);
        }
        Ok(())
    }

    fn tensor(&self) -> Option<&Arc<Tensor>> {
        Some(&self.tensor)
    }
}

/// The tensors of a spectrum, in the order of its parts and with their rows in one order.
pub struct TensorLoad {
    pub(super) tensors: Vec<Arc<Tensor>>,
    /// The tensors that follow one another in time. Parts with no transitions between them are in different runs.
    pub(super) runs: Vec<Range<usize>>,
    pub(super) nodes: Option<Arc<Nodes>>,
}

/// What a walk through the parts of a spectrum has met.
#[derive(Default)]
struct Found {
    tensors: Vec<Arc<Tensor>>,
    has_other_load: bool,
}

impl Found {
    /// Gives the runs among the tensors that it adds.
    fn walk(&mut self, context: Context, spectrum: &Spectrum) -> Result<Vec<Range<usize>>> {
        context.control.charge(1)?;
        let start = self.tensors.len();
        match &spectrum.source {
            LoadSource::History(history) => match history.signal().tensor() {
                Some(tensor) => self.tensors.push(tensor.clone()),
                None => self.has_other_load = true,
            },
            LoadSource::Parts(parts) => {
                let mut runs = Vec::new();
                for part in parts.parts.iter().filter(|part| part.weight > 0.0) {
                    runs.extend(self.walk(context, &part.spectrum)?);
                }
                if parts.transitions == Transitions::None {
                    return Ok(runs);
                }
            }
            // Idle time is the same on every plane.
            LoadSource::Blocks { blocks, .. }
                if blocks.iter().all(|block| block.range == 0.0 && block.mean.unwrap_or(0.0) == 0.0) => {}
            _ => self.has_other_load = true,
        }
        Ok(Vec::from_iter((self.tensors.len() > start).then_some(start..self.tensors.len())))
    }
}

impl TensorLoad {
    /// `None` for a spectrum with no tensor in it.
    pub fn of(context: Context, spectrum: &Spectrum) -> Result<Option<Self>> {
        let mut found = Found::default();
        let runs = found.walk(context, spectrum)?;
        if found.tensors.is_empty() {
            return Ok(None);
        }
        if found.has_other_load {
            return Err(Error::input("load", "some parts of this load are stress tensors, and others are not")
                .help("give every part as the history of a tensor, such as `tensor(xx: samples)`"));
        }
        let mut nodes = found.tensors.iter().find_map(|tensor| tensor.nodes().cloned());
        let mut tensors = found.tensors;
        if tensors.len() > 1 {
            for tensor in &mut tensors {
                *tensor = Arc::new(tensor.in_order_of(nodes.as_ref()).map_err(|error| error.blaming("load"))?);
                nodes = tensor.nodes().cloned();
            }
        }
        Ok(Some(Self { tensors, runs, nodes }))
    }

    pub fn rows(&self) -> usize {
        self.tensors[0].rows()
    }

    pub fn samples(&self) -> usize {
        self.tensors.iter().map(|tensor| tensor.samples().unwrap_or(1)).sum()
    }

    pub fn nodes(&self) -> Option<&Arc<Nodes>> {
        self.nodes.as_ref()
    }

    pub(super) fn paths(&self, row: usize) -> Vec<StressPath<'_>> {
        self.tensors.iter().map(|tensor| tensor.path(row)).collect()
    }

    /// `spectrum`, which this load was made from, with one reading at one row in place of each tensor.
    pub(super) fn reduced(&self, spectrum: &Spectrum, row: usize, reading: Reading) -> Spectrum {
        let mut tensors = self.tensors.iter().cloned();
        rebuilt(spectrum, &mut || tensors.next().map(|tensor| TensorHistory { tensor, chosen: Some((row, reading)) }))
    }
}

fn rebuilt(spectrum: &Spectrum, next: &mut dyn FnMut() -> Option<TensorHistory>) -> Spectrum {
    let source = match &spectrum.source {
        LoadSource::History(history) => {
            let signal = next().expect("each history that acts is a tensor");
            let mut reduced = History::new(Arc::new(signal), history.residue, history.gate);
            reduced.provenance = history.provenance.clone();
            reduced.recorded_time = history.recorded_time.clone();
            LoadSource::History(Box::new(reduced))
        }
        LoadSource::Parts(parts) => {
            let part = |part: &Part| Part {
                spectrum: if part.weight > 0.0 {
                    Arc::new(rebuilt(&part.spectrum, next))
                } else {
                    part.spectrum.clone()
                },
                label: part.label.clone(),
                ..*part
            };
            LoadSource::Parts(Parts::new(parts.parts.iter().map(part).collect(), parts.weights, parts.transitions))
        }
        LoadSource::Blocks { blocks, counts } => LoadSource::Blocks { blocks: blocks.clone(), counts: *counts },
        LoadSource::Random(_) => unreachable!("a load of tensors has no random part"),
    };
    Spectrum { source, unit: spectrum.unit.clone(), ..*spectrum }
}
