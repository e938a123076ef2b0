//! Brings the cycles of a load to a joint's curve, and notes each limit of scope on the way.

use crate::fatigue::curve::{Curve, LOW_CYCLE_LIFE, MeanStress, RatioBasis, SnCurve};
use crate::fatigue::joint::LocalStress;
use crate::fatigue::load::{Cycle, Load, PowerLaw};
use crate::fatigue::numeric::{Bracket, Sample};
use crate::fatigue::working::figure;
use crate::fatigue::{Context, Error, Joint, Loading, Result, Scope, ScopeNotes, Stress, StressRange};
use crate::units::{exceeds, show_against};
use std::sync::Arc;

pub(super) const RATIO_TOLERANCE: f64 = 0.01;

/// A cycle on its curve.
#[derive(Clone)]
pub struct EquivalentCycle {
    pub nominal: Cycle,
    pub local: Cycle,
    pub curve: Arc<SnCurve>,
    /// After the mean stress rule, and raised for thickness: the range to look up on the curve.
    pub range: StressRange,
}

pub struct SnEvaluator<'a> {
    pub joint: &'a Joint,
    pub local: LocalStress,
    pub notes: ScopeNotes,
    /// Why the part fails at once, if it does.
    pub failure: Option<String>,
    curve: &'a Curve,
    context: Context<'a>,
    /// The last curve whose conditions were checked, and its thickness factor.
    checked: Option<(Arc<SnCurve>, f64)>,
}

impl<'a> SnEvaluator<'a> {
    pub fn new(joint: &'a Joint, load: &Load<'a>, needed_for: &str) -> Result<Self> {
        let curve = joint.need_curve(needed_for)?;
        let residual = joint.residual_after(|| Ok(Stress(load.summary()?.highest)))?;
        let mut evaluator = Self {
            joint,
            local: joint.local_stress(residual.as_ref()),
            notes: ScopeNotes::default(),
            failure: None,
            curve,
            context: load.context,
            checked: None,
        };
        if let Curve::Fixed(curve) = curve {
            evaluator.check_conditions(curve)?;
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
    pub fn kinks(&mut self, load: &Load) -> Vec<f64> {
        let borders: [fn(PowerLaw) -> f64; 2] = [|law| law.floor, |law| law.pivot];
        let mut kinks = match &self.checked {
            Some((curve, factor)) => borders.map(|border| border(curve.line.law()) * factor / self.local.kt).to_vec(),
            None => Vec::new(),
        };
        for mean in load.random_means() {
            kinks.extend(borders.into_iter().filter_map(|border| self.range_that_meets(border, Stress(mean))));
        }
        kinks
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
        Ok(EquivalentCycle { nominal, local, curve, range })
    }

    /// For a load with no cycle: a reversed one of no size, which has a curve to show.
    pub fn at_rest(&self) -> Result<EquivalentCycle> {
        let cycle = Cycle { range: StressRange(0.0), mean: Some(Stress(0.0)) };
        Ok(EquivalentCycle {
            nominal: cycle,
            local: cycle,
            curve: self.curve.at(self.context, || Ok(-1.0))?,
            range: cycle.range,
        })
    }

    pub fn evaluate(&mut self, nominal: Cycle) -> Result<EquivalentCycle> {
        let equivalent = self.bring_to_curve(nominal)?;
        if !self.last_curve().is_some_and(|checked| Arc::ptr_eq(checked, &equivalent.curve)) {
            self.check_conditions(&equivalent.curve)?;
        }
        match (equivalent.curve.ratio, equivalent.curve.mean_stress) {
            (RatioBasis::Measured(ratio), MeanStress::Unstated) => self.check_ratio(equivalent.local, ratio),
            (_, MeanStress::Rule(rule)) if equivalent.range.0.is_infinite() && self.failure.is_none() => {
                let mean = equivalent.local.mean.unwrap_or_default();
                self.failure = Some(format!("the local mean stress of {mean} leaves no strength under {rule}"));
            }
            _ => {}
        }
        Ok(equivalent)
    }

    /// For the cycle of the shortest life, and the largest nominal range.
    pub fn check_low_cycle(&mut self, worst: &EquivalentCycle, largest: StressRange) {
        let life = worst.curve.line.life(worst.range);
        if exceeds(LOW_CYCLE_LIFE, life) && worst.range.0.is_finite() {
            let life = show_against(life, LOW_CYCLE_LIFE, 3);
            let reason = format!(
                "a range of {:.4} has a life of {life} cycles, and an S-N curve does not hold under 1e4",
                worst.nominal.range
            );
            self.notes.add(Scope::LowCycle, reason);
        }
        if let Some(most) = self.largest_range_allowed(&worst.curve) {
            let range = StressRange(self.local.kt * largest.0);
            if exceeds(range.0, most.0) {
                self.notes.add(
                    Scope::LowCycle,
                    format!("a range of {range} is above the {most} that the code allows at this yield stress"),
                );
            }
        }
    }

    pub(super) fn largest_range_allowed(&self, curve: &SnCurve) -> Option<StressRange> {
        Some(StressRange(curve.validity.range_cap?.0 * self.joint.material.yield_stress?.0))
    }

    fn check_ratio(&mut self, local: Cycle, measured: f64) {
        let found = local.amplitude_mean().map(|cycle| cycle.ratio());
        let is_near = |ratio: f64| ratio == measured || !exceeds((ratio - measured).abs(), RATIO_TOLERANCE);
        if !found.is_some_and(is_near) {
            self.notes.add_once(Scope::StressRatio, || {
                let found = found.map_or("an unknown mean".to_owned(), |ratio| {
                    format!("R = {}", crate::units::show_rounded(ratio, 3))
                });
                format!(
                    "the curve was measured at R = {} and has no `mean_stress` rule, but a cycle has {found}",
                    figure(measured)
                )
            });
        }
    }

    fn check_conditions(&mut self, curve: &Arc<SnCurve>) -> Result<()> {
        let SnCurve { origin, validity, .. } = &**curve;
        let joint = self.joint;
        let notes = &mut self.notes;
        if joint.loading() == Loading::Torsion && !curve.is_shear() {
            return Err(Error::input("joint", "the joint is loaded in torsion, but its curve is for normal stress")
                .help("give it a curve with `shear: true`"));
        }
        for note in validity.out_of_scope.iter() {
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
                        "the joint is {thickness} thick, over {reference}, and its curve states no `thickness_exponent`"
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
