//! The rounds of the sieve, written once over any vector width.
//!
//! Among turning points, two neighbours form a closed cycle when their range is smaller than the one
//! before and no larger than the one after. No two such pairs overlap, so a round is a compare and a
//! compress with no branch.

/// Samples to a block. Buffers have room for a full vector past the last value.
pub const BLOCK: usize = 2048;
pub const ROOM: usize = BLOCK + 16;
pub type Buffer = [f64; ROOM];

/// A vector of `WIDTH` floats. Masks have a bit for each lane, the first lane lowest.
pub trait Lanes: Copy {
    type Vector: Copy;
    const WIDTH: usize;

    fn load(self, from: &[f64]) -> Self::Vector;
    fn less(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// Writes the chosen lanes side by side, and may write anything up to a full vector after them.
    fn compress(self, vector: Self::Vector, mask: u32, to: &mut [f64]);
    fn distance(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn middle(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

/// One lane: the portable path, and the tail of every vector loop.
#[derive(Clone, Copy)]
pub struct Scalar;

impl Lanes for Scalar {
    type Vector = f64;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn load(self, from: &[f64]) -> f64 {
        from[0]
    }

    #[inline(always)]
    fn less(self, a: f64, b: f64) -> u32 {
        u32::from(a < b)
    }

    #[inline(always)]
    fn compress(self, vector: f64, _mask: u32, to: &mut [f64]) {
        to[0] = vector;
    }

    #[inline(always)]
    fn distance(self, a: f64, b: f64) -> f64 {
        (a - b).abs()
    }

    #[inline(always)]
    fn middle(self, a: f64, b: f64) -> f64 {
        0.5 * (a + b)
    }
}

/// Work that is compiled once for each kernel. `run` must be `#[inline(always)]`.
pub trait Job {
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// The instructions that counting uses. All give the same cycles in the same order.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(super::x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(super::x86::Avx512),
}

impl Kernel {
    /// Those that this processor has, the fastest last.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [super::x86::Avx2::detect().map(Self::Avx2), super::x86::Avx512::detect().map(Self::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector: [Option<Self>; 0] = [];
        std::iter::once(Self::Portable).chain(vector.into_iter().flatten())
    }

    pub fn fastest() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            Self::Portable => job.run(Scalar),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(lanes) => lanes.run(job),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(lanes) => lanes.run(job),
        }
    }
}

/// Fills a buffer from the front.
pub struct Filling<'a> {
    buffer: &'a mut Buffer,
    pub len: usize,
}

impl<'a> Filling<'a> {
    #[inline(always)]
    pub fn new(buffer: &'a mut Buffer) -> Self {
        Self { buffer, len: 0 }
    }

    #[inline(always)]
    fn keep<L: Lanes>(&mut self, lanes: L, vector: L::Vector, mask: u32) {
        // No block is longer, and saying so spares the bounds check.
        let at = self.len.min(BLOCK);
        lanes.compress(vector, mask, &mut self.buffer[at..at + L::WIDTH]);
        self.len += mask.count_ones() as usize;
    }

    #[inline(always)]
    pub fn push(&mut self, value: f64) {
        self.keep(Scalar, value, 1);
    }
}

#[inline(always)]
fn all<L: Lanes>() -> u32 {
    (1 << L::WIDTH) - 1
}

/// Copies `samples` with each plateau cut to one sample; gives how many are left.
#[inline(always)]
pub fn without_plateaus<L: Lanes>(lanes: L, samples: &[f64], out: &mut Buffer) -> usize {
    #[inline(always)]
    fn sweep<'a, L: Lanes>(lanes: L, mut rest: &'a [f64], out: &mut Filling) -> &'a [f64] {
        while rest.len() > L::WIDTH {
            let (before, here) = (lanes.load(rest), lanes.load(&rest[1..]));
            out.keep(lanes, here, lanes.less(before, here) | lanes.less(here, before));
            rest = &rest[L::WIDTH..];
        }
        rest
    }
    let mut out = Filling::new(out);
    out.push(samples[0]);
    let rest = sweep(lanes, samples, &mut out);
    sweep(Scalar, rest, &mut out);
    out.len
}

/// Copies the two ends and the turning points between; `None` if there is a plateau.
#[inline(always)]
pub fn turning_points<L: Lanes>(lanes: L, samples: &[f64], out: &mut Buffer) -> Option<usize> {
    #[inline(always)]
    fn sweep<'a, L: Lanes>(lanes: L, mut rest: &'a [f64], out: &mut Filling) -> Option<&'a [f64]> {
        let mut moving = all::<L>();
        while rest.len() >= L::WIDTH + 2 {
            let (before, here, after) = (lanes.load(rest), lanes.load(&rest[1..]), lanes.load(&rest[2..]));
            let rose = lanes.less(before, here);
            moving &= rose | lanes.less(here, before);
            out.keep(lanes, here, rose ^ lanes.less(here, after));
            rest = &rest[L::WIDTH..];
        }
        (moving == all::<L>()).then_some(rest)
    }
    let mut out = Filling::new(out);
    out.push(samples[0]);
    let rest = sweep(lanes, samples, &mut out)?;
    if let [before, last] = *sweep(Scalar, rest, &mut out)? {
        if before == last {
            return None;
        }
        out.push(last);
    }
    Some(out.len)
}

/// Where a round puts the cycles that it closes.
pub struct Closed<'a> {
    pub ranges: Filling<'a>,
    pub means: Filling<'a>,
}

struct Round<'a, 'b> {
    kept: Filling<'a>,
    closed: &'a mut Closed<'b>,
    /// A bit for each coming point that is a peak.
    peaks: u32,
    /// 1 if the coming point is the second of a closed pair.
    carry: u32,
}

impl Round<'_, '_> {
    /// Looks at the pairs that start at `rest[1]`, `rest[2]` and so on.
    #[inline(always)]
    fn sweep<'p, L: Lanes>(&mut self, lanes: L, mut rest: &'p [f64]) -> &'p [f64] {
        while rest.len() >= L::WIDTH + 3 {
            let [outer, from, to, next] =
                [lanes.load(rest), lanes.load(&rest[1..]), lanes.load(&rest[2..]), lanes.load(&rest[3..])];
            let down = lanes.less(outer, to) & !lanes.less(next, from);
            let up = lanes.less(to, outer) & !lanes.less(from, next);
            let closes = (down & self.peaks) | (up & !self.peaks);
            self.closed.ranges.keep(lanes, lanes.distance(from, to), closes);
            self.closed.means.keep(lanes, lanes.middle(from, to), closes);
            self.kept.keep(lanes, from, !(closes | closes << 1 | self.carry) & all::<L>());
            self.carry = closes >> (L::WIDTH - 1);
            self.peaks = self.peaks.rotate_right(L::WIDTH as u32 % 2);
            rest = &rest[L::WIDTH..];
        }
        rest
    }
}

/// One round over at least four turning points; gives how many are left in `out`.
#[inline(always)]
pub fn close_pairs<L: Lanes>(lanes: L, points: &[f64], out: &mut Buffer, closed: &mut Closed) -> usize {
    let peaks = if points[1] > points[0] { 0x5555_5555 } else { 0xAAAA_AAAA };
    let mut round = Round { kept: Filling::new(out), closed, peaks, carry: 0 };
    round.kept.push(points[0]);
    let rest = round.sweep(lanes, points);
    let rest = round.sweep(Scalar, rest);
    round.kept.keep(Scalar, rest[1], 1 - round.carry);
    round.kept.push(rest[2]);
    round.kept.len
}
