//! Grows a crack through its load cycle by cycle, with the delay that follows each overload.

use super::sequence::{Follower, Sequence};
use super::{Driving, Tip};
use crate::fatigue::crack::{Crack, End, Ends, Grown, PathPoint, Points, ShapeRule, TipLoad, Willenborg};
use crate::fatigue::load::{Block, Precision};
use crate::fatigue::{Error, Intensity, Length, Result, Stress};

/// The shape factors and the ends are found again each time that the crack has grown by this share of its size.
const EXACT_STEP: f64 = 1e-4;
const SEARCH_STEP: f64 = 1e-3;
/// Equal cycles act together until they have crossed this share of their own plastic zone.
const ZONE_STEP: f64 = 2e-3;
/// A run of like passes may be bridged over at most this share of the crack's size.
const LONGEST_BRIDGE: f64 = 0.02;
/// A bridge this short is accepted whatever it spans, which takes the crack over a jump in its rate.
const SHORTEST_BRIDGE: f64 = 1e-5;
/// The growth in the passes at the two ends of a bridge may differ by this share.
const BRIDGE_CHANGE: f64 = 0.1;
const FEWEST_BRIDGED: f64 = 4.0;
/// The path gets a point each time that the crack has grown by this factor.
const PATH_SPACING: f64 = 1.02;

pub struct RetardedGrowth<'a> {
    pub driving: &'a Driving<'a>,
    pub model: Willenborg,
    pub yield_stress: Stress,
    pub start: Crack,
    pub shape: ShapeRule,
    pub ends: Ends<'a>,
}

/// One point of the front as it moves.
#[derive(Clone, Copy)]
struct MovingTip {
    tip: Tip,
    threshold_at_zero: Intensity,
    /// From the tip to the edge of the furthest plastic zone, in metres.
    zone_left: f64,
    /// Since the crack's size was last brought up to date, and how much is allowed before the next time.
    pending: f64,
    allowed: f64,
    in_this_pass: f64,
}

#[derive(Clone)]
struct Walk<'a> {
    growth: &'a RetardedGrowth<'a>,
    zone_per_square: f64,
    step: f64,
    crack: Crack,
    /// The deep point, and then the surface point if the crack has one.
    tips: Vec<MovingTip>,
    passes: f64,
    cycles_in_this_pass: f64,
    path: Vec<PathPoint>,
    stop: Option<Result<End>>,
}

impl RetardedGrowth<'_> {
    pub fn run(&self) -> Result<Grown> {
        let sequence = Sequence::of(self.driving.load)?;
        if self.driving.front.senses().len() > 1 {
            return Err(Error::input(
                "joint",
                "there is no retardation model for a crack that either sign of load opens",
            )
            .help("that is a crack in torsion, or a through crack in bending; leave out `retardation`"));
        }
        let mut walk = Walk::new(self)?;
        // The first pass meets no earlier overload, so it is unlike the others.
        walk.pass(&sequence)?;
        let mut last = walk.pass(&sequence)?;
        let mut bridge = LONGEST_BRIDGE;
        while walk.stop.is_none() {
            let speed = walk.speed(last);
            if speed <= 1e-200 {
                walk.end(End::Arrest);
                break;
            }
            let passes = (bridge / speed).floor();
            if passes < FEWEST_BRIDGED {
                last = walk.pass(&sequence)?;
                bridge = LONGEST_BRIDGE.min(2.0 * bridge);
                continue;
            }
            // The growth in a pass changes smoothly with the crack's size, so the trapezoid rule bridges a slow run.
            let mut trial = walk.clone();
            trial.skip(passes, last);
            let next = trial.pass(&sequence)?;
            let is_smooth = trial.stop.is_none() && (walk.speed(next) / speed - 1.0).abs() <= BRIDGE_CHANGE;
            if is_smooth {
                trial.shift(Points::from_fn(|place| passes * (next.at(place) - last.at(place)) / 2.0));
            } else if bridge > SHORTEST_BRIDGE {
                bridge /= 4.0;
                continue;
            }
            (walk, last) = (trial, next);
            bridge = LONGEST_BRIDGE.min(2.0 * bridge);
        }
        let end = walk.stop.expect("the walk has stopped")?;
        Ok(Grown { end, path: walk.path })
    }
}

impl<'a> Walk<'a> {
    fn new(growth: &'a RetardedGrowth<'a>) -> Result<Self> {
        let crack = growth.start;
        let tip = growth.driving.front.tips(crack)?.deep;
        let at_rest = MovingTip {
            tip,
            threshold_at_zero: Intensity(0.0),
            zone_left: 0.0,
            pending: 0.0,
            allowed: 0.0,
            in_this_pass: 0.0,
        };
        let mut walk = Self {
            growth,
            zone_per_square: growth.model.zone_per_square(growth.yield_stress),
            step: if growth.driving.load.precision == Precision::Exact { EXACT_STEP } else { SEARCH_STEP },
            crack,
            tips: vec![at_rest; if crack.has_two_points() { 2 } else { 1 }],
            passes: 0.0,
            cycles_in_this_pass: 0.0,
            path: vec![PathPoint { repeats: 0.0, crack }],
            stop: None,
        };
        walk.update();
        Ok(walk)
    }

    fn of_tips(&self, value: impl Fn(&MovingTip) -> f64) -> Points<f64> {
        Points { deep: value(&self.tips[0]), surface: value(&self.tips[self.tips.len() - 1]) }
    }

    /// Gives how far each point has moved.
    fn pass(&mut self, sequence: &Sequence) -> Result<Points<f64>> {
        self.tips.iter_mut().for_each(|moving| moving.in_this_pass = 0.0);
        if self.stop.is_none() {
            sequence.follow(self)?;
        }
        if let Some(Err(error)) = &self.stop
            && !error.depends_on_load()
        {
            return Err(error.clone());
        }
        self.passes += 1.0;
        self.cycles_in_this_pass = 0.0;
        Ok(self.of_tips(|moving| moving.in_this_pass))
    }

    /// The larger share by which this growth changes a dimension.
    fn speed(&self, growth: Points<f64>) -> f64 {
        (growth.deep / self.crack.a.0).max(growth.surface / self.crack.c.0)
    }

    fn skip(&mut self, passes: f64, growth_in_one: Points<f64>) {
        self.passes += passes;
        self.shift(Points::from_fn(|place| passes * growth_in_one.at(place)));
    }

    /// Moves the crack, and its plastic zones with it.
    fn shift(&mut self, by: Points<f64>) {
        let summary = self.growth.driving.summary;
        let peak = |tip: Tip| tip.total(Stress(summary.highest)).0.max(tip.total(Stress(summary.lowest)).0);
        let before = self.of_tips(|moving| peak(moving.tip));
        for (moving, by) in self.tips.iter_mut().zip([by.deep, by.surface]) {
            moving.pending += by;
        }
        self.update();
        for (moving, before) in self.tips.iter_mut().zip([before.deep, before.surface]) {
            moving.zone_left *= if before > 0.0 { (peak(moving.tip).max(0.0) / before).powi(2) } else { 0.0 };
        }
    }

    fn here(&self) -> PathPoint {
        let count = self.growth.driving.summary.count;
        let share = if count > 0.0 { (self.cycles_in_this_pass / count).min(1.0) } else { 0.0 };
        PathPoint { repeats: self.passes + share, crack: self.crack }
    }

    fn end(&mut self, end: End) {
        let point = self.here();
        if point.repeats > 0.0 {
            self.path.push(point);
        }
        self.stop = Some(Ok(end));
    }

    /// Adds the pending growth to the crack.
    #[cold]
    fn update(&mut self) {
        if let Err(error) = self.try_update() {
            self.stop = Some(Err(error));
        }
    }

    fn try_update(&mut self) -> Result<()> {
        let RetardedGrowth { driving, shape, ends, .. } = *self.growth;
        driving.load.context.control.charge(driving.front.cost())?;
        let before = self.crack;
        let pending = self.of_tips(|moving| moving.pending);
        self.crack = if shape == ShapeRule::Fixed || !before.has_two_points() {
            before.resized(Length(before.a.0 * (1.0 + self.speed(pending))))
        } else {
            let a = Length(before.a.0 + pending.deep);
            let least = if shape == ShapeRule::NoDeeperThanRound { a.0 } else { 0.0 };
            Crack { a, c: Length((before.c.0 + pending.surface).max(least)), ..before }
        };
        if let Some(end) = ends.passed_by(self.crack)? {
            self.crack = driving.front.at_most_largest(self.crack);
            self.end(end);
            return Ok(());
        }
        Ends::check_finite(self.crack)?;
        let tips = driving.front.tips(self.crack)?;
        let points = [(tips.deep, before.a, self.crack.a), (tips.surface, before.c, self.crack.c)];
        for (moving, (tip, from, to)) in self.tips.iter_mut().zip(points) {
            // The shape rule may have carried this point further than its own growth did.
            moving.zone_left -= (to.0 - from.0 - moving.pending).max(0.0);
            moving.tip = tip;
            moving.threshold_at_zero = driving.threshold_at_zero(self.crack, tip);
            moving.pending = 0.0;
            moving.allowed = self.step * to.0;
        }
        let shown = self.path[self.path.len() - 1].crack;
        if self.crack.a.0 > PATH_SPACING * shown.a.0 || self.crack.c.0 > PATH_SPACING * shown.c.0 {
            self.path.push(self.here());
        }
        Ok(())
    }

    /// Lets a block act, a few cycles at a time.
    #[inline]
    fn act(&mut self, block: Block, memory: Memory) -> Result<()> {
        let Some(nominal) = block.cycle().amplitude_mean() else { return Err(Error::unknown_mean("retardation")) };
        let RetardedGrowth { driving, model, .. } = *self.growth;
        let mut left = block.count;
        loop {
            let mut count = left;
            let mut rates = [0.0; 2];
            let mut zones = [0.0; 2];
            for (index, moving) in self.tips.iter().enumerate() {
                let mut cycle = moving.tip.intensity_cycle(nominal);
                let zone = self.zone_per_square * cycle.max.0 * cycle.max.0;
                let is_retarded = memory != Memory::Ignored && zone < moving.zone_left;
                if is_retarded {
                    cycle = model.retarded(cycle, (moving.zone_left / self.zone_per_square).sqrt());
                }
                let load = driving.with_threshold(TipLoad::of(cycle, self.crack.a), moving.threshold_at_zero);
                let rate = driving.law.growth(driving.load.context, &load)?.0;
                if !rate.is_finite() {
                    driving.check_finite(rate, self.crack)?;
                    self.end(End::Fracture);
                    return Ok(());
                }
                if count > 1.0 && rate > 0.0 {
                    let room = if is_retarded { moving.allowed.min(ZONE_STEP * zone) } else { moving.allowed };
                    count = count.min((room / rate).floor().max(1.0));
                }
                rates[index] = rate;
                zones[index] = zone;
            }
            let mut is_due = false;
            for (index, moving) in self.tips.iter_mut().enumerate() {
                let growth = count * rates[index];
                moving.zone_left -= growth;
                // A cycle that does not occur in every pass must not shield every pass.
                if memory == Memory::FeltAndLeft && block.count >= 1.0 {
                    moving.zone_left = moving.zone_left.max(zones[index] - rates[index]);
                }
                moving.pending += growth;
                moving.in_this_pass += growth;
                is_due |= moving.pending >= moving.allowed;
            }
            self.cycles_in_this_pass += count;
            if is_due {
                self.update();
            }
            left -= count;
            if left <= 0.0 || self.stop.is_some() {
                return Ok(());
            }
            driving.load.context.control.charge(1)?;
        }
    }

    #[inline]
    fn act_unless_stopped(&mut self, block: Block, memory: Memory) {
        if self.stop.is_none()
            && let Err(error) = self.act(block, memory)
        {
            self.stop = Some(Err(error));
        }
    }
}

/// Whether cycles feel and leave a plastic zone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Memory {
    FeltAndLeft,
    Felt,
    Ignored,
}

impl Follower for Walk<'_> {
    #[inline]
    fn reach(&mut self, stress: f64) {
        for moving in &mut self.tips {
            let k = moving.tip.total(Stress(stress)).0.max(0.0);
            moving.zone_left = moving.zone_left.max(self.zone_per_square * k * k);
        }
    }

    #[inline]
    fn cycles(&mut self, block: Block) {
        self.act_unless_stopped(block, Memory::FeltAndLeft);
    }

    #[inline]
    fn closed(&mut self, cycle: Block) {
        self.act_unless_stopped(cycle, Memory::Felt);
    }

    fn unplaced(&mut self, block: Block) {
        self.act_unless_stopped(block, Memory::Ignored);
    }

    fn has_stopped(&self) -> bool {
        self.stop.is_some()
    }
}
