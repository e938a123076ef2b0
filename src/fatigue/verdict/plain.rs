//! Figures that are asked for outside a verdict. Each comes with the limits of scope that it exceeded.

use super::assessment::{Guarded, guarded};
use super::doubts::{far_below_tests, unused_mean, unused_thickness_exponent, wide_gate};
use super::search::{SearchHints, find_load_factor};
use crate::fatigue::load::record::RecordFindings;
use crate::fatigue::load::{Block, Counts, Cycle, Gates, Load, Spectrum, mean_per_amplitude};
use crate::fatigue::method::{Answer, Basis, Method, MinerSum};
use crate::fatigue::{
    Context, Error, Intensity, Joint, Length, Residual, Result, Scope, ScopeNotes, Slip, Stress, StressRange,
};

use crate::fatigue::crack::{Crack, Flaw, Points, Shape};
use crate::fatigue::curve::{Curve, SnCurve};
use crate::fatigue::fracture::{Defect, Front};
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::working::Working;
use crate::units::{Atom, exceeds};

pub struct WithWarnings<T> {
    pub value: T,
    pub notes: ScopeNotes,
    /// Why the value is not what it seems, as when the part would break at once.
    pub caveats: Vec<String>,
    pub slips: Vec<Slip>,
}

impl<T> WithWarnings<T> {
    fn new(value: T, notes: &ScopeNotes, caveats: impl IntoIterator<Item = String>) -> Self {
        Self { value, notes: notes.clone(), caveats: caveats.into_iter().collect(), slips: Vec::new() }
    }
}

/// The Miner sum of one pass.
pub fn damage(
    context: Context,
    spectrum: &Spectrum,
    curve: Curve,
    thickness: Option<Length>,
) -> Result<WithWarnings<f64>> {
    // The cycle is taken to be the local one already, and a mean curve may well be what is wanted.
    let residual = Some(Residual::Uniform { stress: Stress(0.0), relax: false });
    let joint = Joint { curve: Some(curve), thickness, residual, ..Joint::default() };
    let load = Load::new(context, spectrum, spectrum.to_stress()?, 1.0);
    let sum = MinerSum::new(&joint, &load)?;
    let mut slips = Vec::new();
    slips.extend(sum.evaluator.last_curve().and_then(|curve| unused_thickness_exponent(&joint, curve)));
    if load.has_gate()? {
        slips.extend(wide_gate(
            sum.damage,
            MinerSum::new(&joint, &Load { gates: Gates::Ignored, ..load.roughly() })?.damage,
        ));
    }
    let mut notes = ScopeNotes::default();
    let only_for_verdicts = |scope| {
        scope == Scope::MeanCurve || (scope == Scope::StressRatio && sum.evaluator.range_only_curve().is_some())
    };
    sum.evaluator
        .notes
        .iter()
        .filter(|note| !only_for_verdicts(note.scope))
        .for_each(|note| notes.add(note.scope, note.reason.clone()));
    if let Some(reason) = spectrum.doubt_about_shares(context)? {
        notes.add(Scope::Duration, reason);
    }
    if let Some(worst) = &sum.worst {
        if let Some(reason) = unused_mean(&joint, &load, &worst.curve)? {
            notes.add(Scope::StressRatio, reason);
        }
        if let Some(reason) = far_below_tests(&worst.curve, worst.range)? {
            notes.add(Scope::TestedRange, reason);
        }
    }
    RecordFindings::of_load(&load)?.add_to(&mut notes, &mut slips);
    Ok(WithWarnings { slips, ..WithWarnings::new(sum.damage, &notes, sum.evaluator.failure.clone()) })
}

/// The constant range that gives the Σ n Δ^m of `repeats` passes of a load in `cycles` cycles, in the load's own unit.
pub fn equivalent_range(
    context: Context,
    spectrum: &Spectrum,
    slope: f64,
    cycles: f64,
    repeats: f64,
) -> Result<WithWarnings<f64>> {
    let load = Load::new(context, spectrum, 1.0, repeats);
    let range = load.equivalent_range(slope, cycles / repeats)?;
    let mut found = WithWarnings::new(range, &ScopeNotes::default(), []);
    if let Some(reason) = spectrum.doubt_about_shares(context)? {
        found.notes.add(Scope::Duration, reason);
    }
    if load.has_gate()? {
        let whole = Load { gates: Gates::Ignored, ..load.roughly() }.equivalent_range(slope, cycles / repeats)?;
        found.slips.extend(wide_gate((range / whole).powf(slope), 1.0));
    }
    RecordFindings::of_load(&load)?.add_to(&mut found.notes, &mut found.slips);
    Ok(found)
}

fn one_cycle(cycle: Cycle) -> Spectrum {
    let block = Block { range: cycle.range.0, mean: cycle.mean.map(|mean| mean.0), count: 1.0 };
    Spectrum::of_blocks(vec![block], Counts::Stated, Atom::Megapascal.into())
}

/// Cycles to failure under constant amplitude.
pub fn life(context: Context, cycle: Cycle, curve: Curve, thickness: Option<Length>) -> Result<WithWarnings<f64>> {
    let damage = damage(context, &one_cycle(cycle), curve, thickness)?;
    Ok(WithWarnings { value: 1.0 / damage.value, ..damage })
}

fn need_limit_method(method: &dyn Method) -> Result<()> {
    if method.answer() != Answer::Limit {
        return Err(Error::input("method", format!("`{}` gives no fatigue limit", method.name()))
            .help("use `endurance()`, `murakami()`, `four_parameter()`, `crack_arrest()` or `flad()`"));
    }
    Ok(())
}

/// The nominal cycle at `ratio` at which a limit method reaches a utilisation of 1.
pub fn fatigue_limit(context: Context, joint: &Joint, ratio: f64, method: &dyn Method) -> Result<WithWarnings<Cycle>> {
    const TRIAL: f64 = 100.0;
    need_limit_method(method)?;
    if method.as_fracture_diagram().is_some() {
        return Err(Error::input("method", "`fracture_diagram` judges one peak, so it gives no fatigue limit")
            .help("the `safety_factor` of its verdict gives the load at fracture"));
    }
    if !mean_per_amplitude(ratio).is_finite() {
        return Err(Error::input("R", "R = 1 is a steady stress, which has no fatigue limit"));
    }
    let spectrum = one_cycle(Cycle::at_ratio(StressRange(TRIAL), ratio));
    // The whole cycle grows with the factor, which is therefore no partial factor.
    let at =
        |factor| guarded(method, joint, &Load::new(context, &spectrum, factor, 1.0).roughly(), &mut Working::silent());
    let hints = SearchHints { steepness: 1.0, is_costly: false, non_monotonic: mean_per_amplitude(ratio) < -1.0 };
    // The limit is the least load that fails, so where a larger one may pass again the search starts from below.
    let start = if hints.non_monotonic { 1e-3 } else { 1.0 };
    let factor = start
        * find_load_factor(at(start)?.severity, hints, context.control, |factor| Ok(at(start * factor)?.severity))?
            .factor;
    if factor == 0.0 {
        let why = at(1e-6)?
            .failures
            .pop()
            .unwrap_or("the residual stress alone takes the flaw over its threshold".to_owned());
        return Err(Error::input(
            "joint",
            format!("this joint has no fatigue limit, as even the smallest cycle fails: {why}"),
        ));
    }
    if factor.is_infinite() {
        return Err(Error::input("R", "this method finds no limit at this R: no cycle, however large, fails")
            .help("give the material its `ultimate`, or take an R that reaches into tension"));
    }
    let beyond = at(factor * (1.0 + 1e-9))?
        .failures
        .into_iter()
        .map(|failure| format!("the limit is not set by fatigue: beyond it, {failure}"));
    let mut outcome = at(factor)?.outcome;
    if let Some(worst) = &outcome.worst_on_curve
        && let Some(reason) = unused_mean(joint, &Load::new(context, &spectrum, factor, 1.0), &worst.curve)?
    {
        outcome.notes.add(Scope::StressRatio, reason);
    }
    Ok(WithWarnings::new(Cycle::at_ratio(StressRange(TRIAL * factor), ratio), &outcome.notes, beyond))
}

/// The constant range that a curve allows for so many cycles.
pub fn range_at(curve: &SnCurve, cycles: f64) -> Result<WithWarnings<StressRange>> {
    curve.need_complete()?;
    let range = curve.line.range_at(cycles);
    let mut notes = ScopeNotes::default();
    // A mean curve may well be what is wanted outside a verdict.
    for note in curve.validity.out_of_scope.iter().filter(|note| note.scope != Scope::MeanCurve) {
        notes.add(note.scope, note.reason.clone());
    }
    if exceeds(curve.shortest_life(), cycles) {
        notes.add(Scope::LowCycle, format!("an S-N curve does not hold under {:e} cycles", curve.shortest_life()));
    }
    if let Some(reason) = far_below_tests(curve, range)? {
        notes.add(Scope::TestedRange, reason);
    }
    Ok(WithWarnings::new(range, &notes, []))
}

const SMALLEST_FLAW: f64 = 1e-7;
const LARGEST_FLAW: f64 = 10.0;

/// A joint whose flaw is tried at one size after another.
struct Sizing<'a> {
    joint: &'a Joint,
    method: &'a dyn Method,
}

impl Sizing<'_> {
    fn sized(&self, size: f64) -> Joint {
        let round = Flaw::at_surface(Crack::of_size(Shape::HalfEllipse, Length(1.0)));
        Joint { flaw: Some(self.joint.flaw.unwrap_or(round).resized(Length(size))), ..self.joint.clone() }
    }

    fn at(&self, size: f64, load: &Load) -> Result<Guarded> {
        guarded(self.method, &self.sized(size.clamp(SMALLEST_FLAW, LARGEST_FLAW)), load, &mut Working::silent())
    }

    fn excess(&self, size: f64, load: &Load) -> Result<f64> {
        let outcome = self.at(size, load)?.outcome;
        Ok(outcome.flaw_utilisation.unwrap_or(outcome.utilisation) - 1.0)
    }

    /// The least size that does harm, with a remark if it was not the flaw's threshold that set it.
    fn first_harmful(&self, load: &Load) -> Result<(f64, Option<&'static str>)> {
        // Fine enough not to step over the narrow band in which a residual profile lets a crack through.
        const STEP: f64 = 1.01;
        let mut last = Sample { x: SMALLEST_FLAW, y: self.excess(SMALLEST_FLAW, load)? };
        if last.y > 0.0 {
            return Ok((0.0, Some("no flaw is harmless: the load is above the limit of the material itself")));
        }
        while last.x * STEP <= LARGEST_FLAW {
            let x = last.x * STEP;
            if self.sized(x).check_flaw_fits().is_err() {
                return Ok((last.x, Some("the flaw stays under its threshold until it is as large as the plate")));
            }
            let next = Sample { x, y: self.excess(x, load)? };
            if let Some(bracket) = Bracket::between(last, next) {
                return Ok((bracket.narrow(1e-12 * x, &mut |size| self.excess(size, load))?.below.x, None));
            }
            last = next;
        }
        Ok((f64::INFINITY, None))
    }

    /// The search takes a thousand trials, so it is made with the cycles that lie within no other, and then checked.
    fn quickly(&self, load: &Load) -> Result<(f64, Option<&'static str>)> {
        if let Some(blocks) = load.outermost()? {
            let outermost = Spectrum::of_blocks(blocks, Counts::Stated, Atom::Megapascal.into());
            let found = self.first_harmful(&outermost.once(load.context))?;
            if found.0 == 0.0 || self.excess(found.0, load)? < 1e-9 {
                return Ok(found);
            }
        }
        self.first_harmful(load)
    }
}

/// The smallest size at which a flaw of the joint's shape, or else a half circle, is no longer harmless.
pub fn harmless_depth(
    context: Context,
    joint: &Joint,
    spectrum: &Spectrum,
    method: &dyn Method,
) -> Result<WithWarnings<Length>> {
    need_limit_method(method)?;
    if method.basis() != Basis::Flaw {
        return Err(Error::input("method", format!("`{}` takes no account of a flaw", method.name())));
    }
    let (sizing, load) = (Sizing { joint, method }, Load::new(context, spectrum, spectrum.to_stress()?, 1.0));
    let (size, remark) = sizing.quickly(&load)?;
    let there = sizing.at(size, &load)?;
    let fails_anyway = there.outcome.flaw_utilisation.is_some()
        && there.failures.is_empty()
        && there.outcome.utilisation > 1.0 + 1e-6
        && size > 0.0;
    let sound =
        fails_anyway.then_some("the load is above the material's `smooth_limit`, so the part fails even with no flaw");
    let mut found = WithWarnings::new(
        Length(size),
        &there.outcome.notes,
        remark.into_iter().chain(sound).map(str::to_owned).chain(there.failures),
    );
    RecordFindings::of_load(&load)?.add_to(&mut found.notes, &mut found.slips);
    Ok(found)
}

pub enum Intensities {
    BySqrtArea(Intensity),
    Crack { applied: Points<Intensity>, residual: Points<Intensity> },
}

/// The stress intensity of the joint's flaw under a nominal stress.
pub fn intensities(context: Context, joint: &Joint, nominal: Stress) -> Result<WithWarnings<Intensities>> {
    let flaw = joint.need_flaw("`sif`", "flaw(depth: 0.2 mm)")?;
    let mut notes = ScopeNotes::default();
    let value = if flaw.solved_crack().is_none() {
        Intensities::BySqrtArea(Defect::in_joint(joint, "`sif` by √area")?.intensity(Stress(joint.kt() * nominal.0)))
    } else {
        let (front, crack) = Front::of(joint, context, 1.0, "`sif`")?;
        front.check_range(crack, &mut notes);
        let tips = front.tips(crack)?;
        let opening = if front.senses().len() > 1 { Stress(nominal.0.abs()) } else { nominal };
        Intensities::Crack {
            applied: Points::from_fn(|place| tips.at(place).applied(opening)),
            residual: Points::from_fn(|place| tips.at(place).residual_under(opening)),
        }
    };
    Ok(WithWarnings::new(value, &notes, []))
}
