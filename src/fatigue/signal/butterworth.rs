//! A digital Butterworth filter, as a chain of sections of the second order.

use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Band {
    Low,
    High,
}

/// y[n] = b0 x[n] + b1 x[n−1] + b2 x[n−2] − a1 y[n−1] − a2 y[n−2]
#[derive(Clone, Copy)]
struct Section {
    b: [f64; 3],
    a: [f64; 2],
}

/// The last two inputs and outputs of a section, the latest first.
#[derive(Clone, Copy)]
struct Memory {
    x: [f64; 2],
    y: [f64; 2],
}

/// All that the filter remembers of the samples so far.
#[derive(Clone)]
pub(super) struct State(Vec<Memory>);

pub(super) struct Butterworth {
    band: Band,
    sections: Vec<Section>,
}

impl Section {
    #[inline(always)]
    fn step(&self, memory: &mut Memory, x: f64) -> f64 {
        // The latest output comes last, since each sample has to wait for it.
        let known = self.b[0] * x + (self.b[1] * memory.x[0] + self.b[2] * memory.x[1]) - self.a[1] * memory.y[1];
        let y = known - self.a[0] * memory.y[0];
        *memory = Memory { x: [x, memory.x[0]], y: [y, memory.y[0]] };
        y
    }
}

impl Butterworth {
    /// By the bilinear transform, prewarped at the cut-off. `cutoff` is in cycles for each sample, and under a half.
    pub fn new(band: Band, order: usize, cutoff: f64) -> Self {
        let k = (PI * cutoff).tan();
        let mut sections = Vec::new();
        for pair in 0..order / 2 {
            let damping = 2.0 * (PI * (2 * pair + 1) as f64 / (2 * order) as f64).sin();
            let scale = 1.0 + damping * k + k * k;
            let b = match band {
                Band::Low => [1.0, 2.0, 1.0].map(|b| b * k * k / scale),
                Band::High => [1.0, -2.0, 1.0].map(|b| b / scale),
            };
            sections.push(Section { b, a: [2.0 * (k * k - 1.0) / scale, (1.0 - damping * k + k * k) / scale] });
        }
        if order % 2 == 1 {
            let b = match band {
                Band::Low => [k, k, 0.0],
                Band::High => [1.0, -1.0, 0.0],
            };
            sections.push(Section { b: b.map(|b| b / (1.0 + k)), a: [(k - 1.0) / (k + 1.0), 0.0] });
        }
        Self { band, sections }
    }

    /// The number of samples after which a wrong state has died away to less than the rounding.
    pub fn memory(&self) -> usize {
        let pole_radius =
            |section: &Section| if section.a[1] == 0.0 { section.a[0].abs() } else { section.a[1].sqrt() };
        let slowest = self.sections.iter().map(pole_radius).fold(0.0, f64::max);
        (45.0 / slowest.ln().abs() + 32.0).min(1e15) as usize
    }

    /// The state after the input has been `level` for ever.
    pub fn settled_at(&self, level: f64) -> State {
        let output = if self.band == Band::Low { level } else { 0.0 };
        let memory = |index| Memory { x: [if index == 0 { level } else { output }; 2], y: [output; 2] };
        State((0..self.sections.len()).map(memory).collect())
    }

    pub fn forwards(&self, state: &mut State, samples: &mut [f64]) {
        for (sections, memories) in self.sections.chunks(2).zip(state.0.chunks_mut(2)) {
            run(sections, memories, samples.iter_mut());
        }
    }

    pub fn backwards(&self, state: &mut State, samples: &mut [f64]) {
        for (sections, memories) in self.sections.chunks(2).zip(state.0.chunks_mut(2)) {
            run(sections, memories, samples.iter_mut().rev());
        }
    }
}

/// Two sections in one loop take little longer than one, as the processor overlaps them.
fn run<'a>(sections: &[Section], memories: &mut [Memory], samples: impl Iterator<Item = &'a mut f64>) {
    let mut first = memories[0];
    if let [one, two] = *sections {
        let mut second = memories[1];
        samples.for_each(|sample| *sample = two.step(&mut second, one.step(&mut first, *sample)));
        memories[1] = second;
    } else {
        samples.for_each(|sample| *sample = sections[0].step(&mut first, *sample));
    }
    memories[0] = first;
}
