//! Brings the cycles of a load to a joint's curve, and notes each limit of scope on the way.

use crate::fatigue::curve::{CappedRange, Curve, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::{Context, Error, Joint, Loading, LocalStress, Result, Scope, ScopeNotes, Stress, StressRange};
use crate::units::{RELATIVE_TOLERANCE, exceeds, show_against, show_rounded};

use crate::fatigue::load::{Cycle, Load, PowerLaw};
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::working::figure;
use std::sync::Arc;

/// How far above its highest specimen a fitted curve may be used.
const MOST_OVER_TESTED: f64 = 1.1;
pub(super) const RATIO_TOLERANCE: f64 = 0.01;

/// A cycle on its curve.
#[derive(Clone)]
pub struct EquivalentCycle {
    pub nominal: Cycle,
    pub local: Cycle,
    pub curve: Arc<SnCurve>,
    /// After the mean stress rule, and raised for thickness: the range to look up on the curve.
    pub range: StressRange,
    /// Whether it is at an R that the curve does not cover, but so small that only its damage can make that matter.
    pub is_minor_at_other_ratio: bool,
}

pub struct SnEvaluator<'a> {
    pub joint: &'a Joint,
    pub local: LocalStress,
    pub notes: ScopeNotes,
    /// Why the part fails at once, if it does.
    pub failure: Option<String>,
    curve: &'a Curve,
    context: Context<'a>,
    /// A nominal range under this is minor.
    minor_range: f64,
    /// Why the minor cycles are outside the curve's R.
    minor_notes: ScopeNotes,
    /// The last curve whose conditions were checked, and its thickness factor.
    checked: Option<(Arc<SnCurve>, f64)>,
}

impl<'a> SnEvaluator<'a> {
    pub fn new(joint: &'a Joint, load: &Load<'a>, needed_for: &str) -> Result<Self> {
        let curve = joint.need_curve(needed_for)?;
        let mut evaluator = Self {
            joint,
            local: joint.stress_on_curve(load.factors.fatigue)?,
            notes: ScopeNotes::default(),
            failure: None,
            curve,
            context: load.context,
            minor_range: 0.0,
            minor_notes: ScopeNotes::default(),
            checked: None,
        };
        if let Curve::Fixed(curve) = curve {
            evaluator.check_conditions(curve)?;
            for note in curve.validity.out_of_scope.iter() {
                evaluator.notes.add_once(note.scope, || note.reason.clone());
            }
        }
        Ok(evaluator)
    }

    /// The curve, if the range of a cycle is all that matters to it.
    pub fn range_only_curve(&self) -> Option<&'a Arc<SnCurve>> {
        match self.curve {
            Curve::Fixed(curve) if !curve.depends_on_mean() => Some(curve),
            _ => None,
        }
    }

    /// The curve that was met last, if any was.
    pub fn last_curve(&self) -> Option<&Arc<SnCurve>> {
        self.checked.as_ref().map(|(curve, _)| curve)
    }

    /// The nominal ranges at which the damage of a random load bends or jumps, for its integral to step round.
    pub fn kinks(&mut self, load: &Load) -> Result<Vec<f64>> {
        let borders: [fn(PowerLaw) -> f64; 2] = [|law| law.floor, |law| law.pivot];
        let mut kinks = match &self.checked {
            Some((curve, factor)) => {
                let on_curve = borders.map(|border| border(curve.line.law()));
                let of_table = curve.line.table_points().map(|point| point.range.0);
                on_curve.into_iter().chain(of_table).map(|range| range * factor / self.local.kt).collect()
            }
            None => Vec::new(),
        };
        for mean in load.random_means()? {
            kinks.extend(borders.into_iter().filter_map(|border| self.range_that_meets(border, Stress(mean))));
        }
        Ok(kinks)
    }

    /// The nominal range about `mean` that the curve's rule, or its dependence on R, brings to `border`.
    fn range_that_meets(&mut self, border: fn(PowerLaw) -> f64, mean: Stress) -> Option<f64> {
        const START: f64 = 100.0;
        let mut log_excess = |log_range: f64| {
            let equivalent = self.bring_to_curve(Cycle { range: StressRange(log_range.exp()), mean: Some(mean) })?;
            let border = border(equivalent.curve.line.law());
            Ok::<f64, Error>(if border > 0.0 { (equivalent.range.0 / border).ln() } else { f64::INFINITY })
        };
        // An error that matters comes again when the load's own cycles are placed.
        let start = Sample { x: START.ln(), y: log_excess(START.ln()).ok()? };
        let bracket = Bracket::around(start, [0.5, f64::INFINITY], 12.0, &mut log_excess).ok()??;
        Some(bracket.narrow(1e-12, &mut log_excess).ok()?.below.x.exp())
    }

    /// With no check of scope, as for the far tail of a random load.
    pub fn bring_to_curve(&mut self, nominal: Cycle) -> Result<EquivalentCycle> {
        let local = self.local.of(nominal);
        let curve = self.curve.at(self.context, || Ok(local.need_mean("a curve that depends on R")?.ratio()))?;
        let factor = match &self.checked {
            Some((checked, factor)) if Arc::ptr_eq(checked, &curve) => *factor,
            _ => curve.thickness_factor(self.joint.thickness),
        };
        let range = StressRange(curve.equivalent_range(local)?.0 / factor);
        Ok(EquivalentCycle { nominal, local, curve, range, is_minor_at_other_ratio: false })
    }

    /// For a load with no cycle: a reversed one of no size, which has a curve to show.
    pub fn at_rest(&self) -> Result<EquivalentCycle> {
        let cycle = Cycle { range: StressRange(0.0), mean: Some(Stress(0.0)) };
        Ok(EquivalentCycle {
            nominal: cycle,
            local: cycle,
            curve: self.curve.at(self.context, || Ok(-1.0))?,
            range: cycle.range,
            is_minor_at_other_ratio: false,
        })
    }

    /// From now on, a cycle under a tenth of the largest is outside the curve's R only if [`Self::count_minor_cycles`]
    /// is called.
    pub fn set_aside_minor_cycles(&mut self, largest: StressRange) {
        self.minor_range = largest.0 / 10.0 * (1.0 - RELATIVE_TOLERANCE);
    }

    pub fn count_minor_cycles(&mut self) {
        for note in self.minor_notes.iter() {
            self.notes.add_once(note.scope, || note.reason.clone());
        }
    }

    pub fn evaluate(&mut self, nominal: Cycle) -> Result<EquivalentCycle> {
        let mut equivalent = self.bring_to_curve(nominal)?;
        if !self.last_curve().is_some_and(|checked| Arc::ptr_eq(checked, &equivalent.curve)) {
            self.check_conditions(&equivalent.curve)?;
        }
        let is_minor = nominal.range.0 < self.minor_range;
        let notes = if is_minor { &mut self.minor_notes } else { &mut self.notes };
        equivalent.is_minor_at_other_ratio = note_other_ratio(&equivalent, notes) && is_minor;
        if let MeanStress::Rule(rule) = equivalent.curve.mean_stress
            && equivalent.range.0.is_infinite()
            && self.failure.is_none()
        {
            let mean = equivalent.local.mean.unwrap_or_default();
            self.failure = Some(format!("the local mean stress of {mean} leaves no strength under {rule}"));
        }
        Ok(equivalent)
    }

    /// For the cycle of the shortest life.
    pub fn check_low_cycle(&mut self, worst: &EquivalentCycle) {
        if worst.is_low_cycle() {
            let shortest = worst.curve.shortest_life();
            let life = show_against(worst.curve.line.life(worst.range), shortest, 3);
            let reason = format!(
                "a range of {:.4} has a life of {life} cycles, and an S-N curve does not hold under {shortest:e}; \
                 for shorter lives, use `strain_life`",
                worst.nominal.range
            );
            self.notes.add(Scope::LowCycle, reason);
        }
    }

    /// The bounds that a code or the tests set on the largest cycles, however few. `largest` is the largest nominal
    /// range.
    pub fn check_largest(&mut self, worst: &EquivalentCycle, largest: StressRange) {
        if let Some(CapCheck { range, most }) = self.cap_check(&worst.curve, largest)
            && exceeds(range.0, most.0)
        {
            let reason = format!("a range of {range} is above the {most} that the code allows at this yield stress");
            self.notes.add(Scope::LowCycle, reason);
        }
        if let Some(highest) = worst.curve.origin.fit.as_ref().map(|fit| fit.highest_tested())
            && exceeds(worst.range.0, MOST_OVER_TESTED * highest.0)
            && worst.range.0.is_finite()
        {
            let reason = format!(
                "a range of {:.4} on the curve is over {MOST_OVER_TESTED} times the highest that was tested, \
                 {highest:.4}; add tests at that stress",
                worst.range
            );
            self.notes.add(Scope::TestedRange, reason);
        }
        if let Some(first) = worst.curve.line.table_points().next()
            && exceeds(worst.range.0, first.range.0)
            && worst.range.0.is_finite()
        {
            let reason = format!(
                "a range of {:.4} on the curve is above the first point of its table, {:.4}; extend the table",
                worst.range, first.range
            );
            self.notes.add(Scope::TestedRange, reason);
        }
    }

    /// `None` if the curve has no cap, or the material no yield stress.
    pub(super) fn cap_check(&self, curve: &SnCurve, largest: StressRange) -> Option<CapCheck> {
        let cap = curve.validity.range_cap?;
        let kt = if cap.applies_to == CappedRange::Local { self.local.kt } else { 1.0 };
        let most = StressRange(cap.times_yield * self.joint.material.yield_stress?.0);
        Some(CapCheck { range: StressRange(kt * largest.0), most })
    }

    fn check_conditions(&mut self, curve: &Arc<SnCurve>) -> Result<()> {
        let SnCurve { origin, validity, .. } = &**curve;
        let joint = self.joint;
        let notes = &mut self.notes;
        curve.need_complete()?;
        check_estimate(curve, joint, notes);
        if joint.loading() == Loading::Torsion && !curve.is_shear() {
            return Err(Error::input("joint", "the joint is loaded in torsion, but its curve is for normal stress")
                .help("give it a curve with `shear: true`"));
        }
        if curve.is_shear() && !joint.is_shear() {
            notes.add_once(Scope::StressRatio, || {
                "the function gives curves for shear, but the joint's stress is taken as normal; \
                 state `loading: \"torsion\"`"
                    .to_owned()
            });
        }
        for note in validity.out_of_scope.iter().filter(|note| note.scope != Scope::StressRatio) {
            notes.add_once(note.scope, || note.reason.clone());
        }
        if curve.scatter.is_some() && !origin.is_lowered {
            notes.add_once(Scope::MeanCurve, || {
                "this is a mean curve, on which half of all parts would fail; put it through `design_curve`".to_owned()
            });
        }
        if curve.ratio == RatioBasis::Unstated && curve.mean_stress != MeanStress::Ignored {
            notes.add_once(Scope::StressRatio, || "the fit does not say at which `R` its tests were run".to_owned());
        }
        if validity.needs_residual && joint.residual.is_none() {
            notes.add_once(Scope::Residual, || {
                "this curve is for local stresses, and the joint states no `residual`".to_owned()
            });
        }
        if let Some(thickness) = joint.thickness {
            let reference = curve.reference_thickness();
            if validity.needs_thickness_exponent
                && curve.thickness_exponent.is_none()
                && exceeds(thickness.0, reference.0)
            {
                notes.add_once(Scope::Thickness, || {
                    format!(
                        "the joint is {thickness} thick, over {reference}, and its curve states no \
                         `thickness_exponent`; give it one, or 0 if the detail has no size effect"
                    )
                });
            }
            if let Some(most) = validity.max_thickness.filter(|most| exceeds(thickness.0, most.0)) {
                notes.add_once(Scope::Thickness, || {
                    format!("the joint is {thickness} thick, and this curve is for sheet of up to {most}")
                });
            }
        }
        self.checked = Some((curve.clone(), curve.thickness_factor(joint.thickness)));
        Ok(())
    }
}

impl EquivalentCycle {
    pub fn is_low_cycle(&self) -> bool {
        self.range.0.is_finite() && exceeds(self.curve.shortest_life(), self.curve.line.life(self.range))
    }
}

/// A curve from strength must be for the joint's own material, and must not take any credit twice.
fn check_estimate(curve: &SnCurve, joint: &Joint, notes: &mut ScopeNotes) {
    let Some(estimate) = curve.validity.estimated_from else { return };
    if let Some(reason) = joint.material.other_than(estimate) {
        notes.add_once(Scope::Material, || reason);
    }
    if curve.validity.includes_surface_treatment
        && joint.residual.as_ref().is_some_and(|residual| residual.most_compressive().0 < 0.0)
    {
        notes.add_once(Scope::Residual, || {
            "the curve's `treatment` and the compressive `residual` take the same credit twice; keep one of them"
                .to_owned()
        });
    }
}

pub(super) struct CapCheck {
    pub range: StressRange,
    pub most: StressRange,
}

/// Notes a cycle at an R that its curve does not cover, and says whether it is one.
fn note_other_ratio(cycle: &EquivalentCycle, notes: &mut ScopeNotes) -> bool {
    if let Some(note) = cycle.curve.validity.out_of_scope.iter().find(|note| note.scope == Scope::StressRatio) {
        notes.add_once(note.scope, || note.reason.clone());
        return true;
    }
    let (RatioBasis::Measured(measured), MeanStress::Unstated) = (cycle.curve.ratio, cycle.curve.mean_stress) else {
        return false;
    };
    let found = cycle.local.amplitude_mean().map(|cycle| cycle.ratio());
    if found.is_some_and(|ratio| ratio == measured || !exceeds((ratio - measured).abs(), RATIO_TOLERANCE)) {
        return false;
    }
    notes.add_once(Scope::StressRatio, || {
        let found = found.map_or("an unknown mean".to_owned(), |ratio| format!("R = {}", show_rounded(ratio, 3)));
        format!(
            "the curve was measured at R = {} and has no `mean_stress` rule, but a cycle has {found}",
            figure(measured)
        )
    });
    true
}
