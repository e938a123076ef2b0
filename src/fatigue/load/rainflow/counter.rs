//! Takes a history block by block and hands on the cycles as they close.

use super::sieve::{
    BLOCK, Buffer, Closed, Filling, Job, Kernel, Lanes, ROOM, close_pairs, turning_points, without_plateaus,
};
use super::{Stack, reaches_gate};
use crate::fatigue::load::Block;
use crate::fatigue::load::scratch::Pool;

/// A batch of closed cycles, each counting once.
#[derive(Clone, Copy, Debug)]
pub struct Cycles<'a> {
    pub ranges: &'a [f64],
    pub means: &'a [f64],
}

impl Cycles<'_> {
    pub fn blocks(self) -> impl Iterator<Item = Block> {
        self.ranges.iter().zip(self.means).map(|(&range, &mean)| Block { range, mean: Some(mean), count: 1.0 })
    }
}

struct Buffers {
    points: [Buffer; 2],
    ranges: Buffer,
    means: Buffer,
}

/// Every value is written before it is read, so these need no clearing.
static SPARE_BUFFERS: Pool<Box<Buffers>> = Pool::new();

pub struct Counter {
    kernel: Kernel,
    gate: f64,
    stack: Stack<f64>,
    buffers: Box<Buffers>,
}

impl Counter {
    pub fn new(kernel: Kernel, gate: f64) -> Self {
        let zeroed = || Box::new(Buffers { points: [[0.0; ROOM]; 2], ranges: [0.0; ROOM], means: [0.0; ROOM] });
        let buffers = SPARE_BUFFERS.take().unwrap_or_else(zeroed);
        Self { kernel, gate, stack: Stack::new(), buffers }
    }

    /// `samples` may be the next of the history, or the residue of its next part.
    pub fn push(&mut self, samples: &[f64], sink: &mut impl FnMut(Cycles)) {
        for block in samples.chunks(BLOCK) {
            let Sifted { side, points, mut cycles } = self.kernel.run(Sift { block, buffers: &mut self.buffers });
            let Buffers { points: sides, ranges, means } = &mut *self.buffers;
            let gate = self.gate;
            for &point in &sides[side][..points] {
                self.stack.push(point, &mut |from, to| {
                    // One point can close the whole of a long stack.
                    if cycles == ROOM {
                        hand_on(ranges, means, gate, sink);
                        cycles = 0;
                    }
                    (ranges[cycles], means[cycles]) = ((from - to).abs(), 0.5 * (from + to));
                    cycles += 1;
                });
            }
            hand_on(&mut ranges[..cycles], &mut means[..cycles], gate, sink);
        }
    }

    /// Starts on another history, with the same buffers.
    pub fn restart(&mut self, gate: f64) {
        self.gate = gate;
        self.stack.clear();
    }

    /// The turning points that have not closed so far.
    pub fn open(&self) -> &Stack<f64> {
        &self.stack
    }

    pub fn into_residue(self) -> Stack<f64> {
        SPARE_BUFFERS.put_back(self.buffers);
        self.stack
    }
}

fn hand_on(ranges: &mut [f64], means: &mut [f64], gate: f64, sink: &mut impl FnMut(Cycles)) {
    let mut kept = ranges.len();
    if gate > 0.0 {
        kept = 0;
        for index in 0..ranges.len() {
            (ranges[kept], means[kept]) = (ranges[index], means[index]);
            kept += usize::from(reaches_gate(ranges[kept], gate));
        }
    }
    sink(Cycles { ranges: &ranges[..kept], means: &means[..kept] });
}

struct Sift<'a> {
    block: &'a [f64],
    buffers: &'a mut Buffers,
}

/// How many points are left, in which of the two buffers, and how many cycles closed.
struct Sifted {
    side: usize,
    points: usize,
    cycles: usize,
}

impl Job for Sift<'_> {
    type Output = Sifted;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Sifted {
        let Buffers { points: [first, second], ranges, means } = self.buffers;
        let (mut current, mut spare) = (first, second);
        let mut points = match turning_points(lanes, self.block, current) {
            Some(points) => points,
            None => {
                let moving = without_plateaus(lanes, self.block, spare);
                turning_points(lanes, &spare[..moving], current).expect("no plateau is left")
            }
        };
        let mut closed = Closed { ranges: Filling::new(ranges), means: Filling::new(means) };
        let mut side = 0;
        while points >= 16 {
            let before = points;
            points = close_pairs(lanes, &current[..before], spare, &mut closed);
            std::mem::swap(&mut current, &mut spare);
            side = 1 - side;
            // A round that closes little would be repeated too often; the stack takes linear time.
            if (before - points) * 8 < before {
                break;
            }
        }
        Sifted { side, points, cycles: closed.ranges.len }
    }
}
