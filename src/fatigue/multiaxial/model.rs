//! A tensor load whose nodes have been examined. As a method, it assesses the worst of them.

use super::criteria::Criterion;
use super::examiner::{Examiner, Finding, Rule, Worker};
use super::findings::{ModelFindings, Results};
use super::frame::{FREE_SURFACE, Frame, non_proportionality};
use super::load::TensorLoad;
use super::rater::Score;
use super::survey::{Coverage, highest};
use crate::fatigue::curve::{Curve, CurveClass, MeanStress, SnCurve};
use crate::fatigue::load::{Block, Counts, Load, Precision, Spectrum};
use crate::fatigue::method::{
    Answer, Basis, Combine, Endurance, LimitCriterion, Method, Miner, Outcome, TensorRule, TensorStress,
};
use crate::fatigue::tensor::{Nodes, Symmetric, Tensor};
use crate::fatigue::working::{Working, figure};
use crate::fatigue::{Context, Error, Joint, Measure, ProfileUse, Residual, Result, Scope, ScopeNotes, Stress};
use crate::units::show_against;
use rayon::prelude::*;
use std::sync::Arc;

/// So many nodes of the most damage, and as many of the largest range, stand for the model in variants and searches.
const RIVALS: usize = 6;
/// The life at which the two curves of a joint are compared.
const RATIO_LIFE: f64 = 1e6;

#[derive(Clone)]
pub struct Model {
    pub(super) stated: TensorRule,
    pub(super) rule: Rule,
    pub(super) ratio: StrengthRatio,
    pub(super) results: Arc<Results>,
    /// The worst node comes first.
    pub(super) rivals: Vec<Rival>,
    /// The limits of scope that the other rivals exceed.
    notes: ScopeNotes,
}

/// A node that might decide, and its worst signal as an ordinary load.
#[derive(Clone)]
pub(super) struct Rival {
    pub row: usize,
    pub finding: Finding,
    pub spectrum: Arc<Spectrum>,
}

/// The highest von Mises stress, before any factor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    stress: Stress,
    row: usize,
}

/// The fatigue strength in bending over that in torsion.
#[derive(Clone, Copy, Debug)]
pub(super) enum StrengthRatio {
    Stated(f64),
    OfWeld,
    OfCurves(f64),
    ByVonMises,
}

impl StrengthRatio {
    fn of(context: Context, stated: TensorRule, joint: &Joint) -> Result<Self> {
        if let TensorRule::Counted { strength_ratio: Some(ratio), .. } = stated {
            return Ok(Self::Stated(ratio));
        }
        let curve = joint.need_curve("a load that is a tensor")?.at(context, || Ok(-1.0))?;
        if curve.validity.class != CurveClass::Material {
            return Ok(Self::OfWeld);
        }
        let Some(in_shear) = &joint.shear_curve else { return Ok(Self::ByVonMises) };
        let in_shear = in_shear.at(context, || Ok(-1.0))?;
        in_shear.need_complete()?;
        let [bending, torsion] = [curve, in_shear].map(|curve| {
            curve.reversed_amplitude(curve.line.range_at(RATIO_LIFE)).0 * curve.thickness_factor(joint.thickness)
        });
        Ok(Self::OfCurves(bending / torsion))
    }

    pub fn value(self) -> f64 {
        match self {
            Self::Stated(ratio) | Self::OfCurves(ratio) => {
                if ratio > 1.0 {
                    ratio.min(2.0)
                } else {
                    1.0
                }
            }
            Self::OfWeld => 1.0,
            Self::ByVonMises => 3f64.sqrt(),
        }
    }
}

fn check_joint(joint: &Joint) -> Result<()> {
    let (fault, help) = if joint.is_shear() {
        (
            "its stress is a shear stress",
            "give it the `curve` for normal stress, and the one for torsion as its `shear_curve`",
        )
    } else if joint.notch.is_some() {
        (
            "it has a `notch`, whose factor depends on the loading",
            "a model holds its notches already; for nominal stresses, multiply each component by its own factor",
        )
    } else if joint.profile_use == ProfileUse::ByDepth {
        ("it is assessed `by_depth`", "leave `by_depth` out, or assess one component of the tensor")
    } else if joint.overload.is_some() {
        ("it has an `overload`, which has no direction", "leave it out, or make it a part of the history")
    } else {
        return Ok(());
    };
    Err(Error::input("joint", format!("this joint cannot take a stress tensor, as {fault}")).help(help))
}

impl Model {
    /// `tensors` are those of the load's spectrum.
    pub fn survey(method: &dyn Method, joint: &Joint, tensors: TensorLoad, load: &Load) -> Result<Self> {
        let stated = method.tensor_rule().ok_or_else(|| {
            Error::input("method", format!("`{}` does not take a stress tensor", method.name())).help(
                "use `miner()` or `endurance()`, or give this method one signal at one place, as in \
                 `spectrum(history: stress.abs_max)`",
            )
        })?;
        check_joint(joint)?;
        let ratio = StrengthRatio::of(load.context, stated, joint)?;
        let rule = match stated {
            TensorRule::Counted { miner, combine: Combine::CriticalPlane, .. } => {
                Rule::Planes { miner, ratio: ratio.value() }
            }
            TensorRule::Counted { miner, combine: Combine::Signed(equivalent), .. } => {
                Rule::Signed { miner, equivalent }
            }
            TensorRule::Limit(criterion) => Rule::Limit(criterion),
        };
        let scores = Examiner::new(rule, joint, &tensors, load)?.survey(load.context, Coverage::EveryNode)?;
        if scores.iter().any(|score| score.utilisation.is_nan() || score.reach.is_nan()) {
            return Err(Error::invalid("the inputs of this assessment are too large or too small to compute with"));
        }
        let mut rows = highest(scores.len(), RIVALS, |row| scores[row]);
        rows.extend(highest(scores.len(), RIVALS, |row| scores[row].reach));
        let results = Arc::new(Results::new(tensors, scores, rows[0], stated.answer()));
        let mut model = Self { stated, rule, ratio, results, rivals: Vec::new(), notes: ScopeNotes::default() };
        // A curve that has no rule for the mean is out of its scope where the mean is high, whatever the range.
        let lacks_rule = |curve: &SnCurve| curve.depends_on_mean() && curve.mean_stress == MeanStress::Unstated;
        if joint.fixed_curve().is_some_and(lacks_rule) {
            rows.push(model.peak().row);
        }
        for row in rows {
            if !model.rivals.iter().any(|rival| rival.row == row) {
                model.rivals.push(model.rival(joint, load, row)?);
            }
        }
        if !matches!(rule, Rule::Limit(_)) {
            let mut notes = ScopeNotes::default();
            for rival in &model.rivals[1..] {
                let outcome = model.assess_rival(
                    joint,
                    &Load { spectrum: &rival.spectrum, ..*load },
                    rival,
                    &mut Working::silent(),
                )?;
                for note in outcome.notes.iter() {
                    notes.add_once(note.scope, || format!("{}, {}", model.at(rival.row), note.reason));
                }
            }
            model.notes = notes;
        }
        Ok(model)
    }

    pub(super) fn tensors(&self) -> &TensorLoad {
        &self.results.tensors
    }

    pub fn nodes(&self) -> Option<&Arc<Nodes>> {
        self.tensors().nodes()
    }

    /// Such as "at node 12".
    pub(super) fn at(&self, row: usize) -> String {
        self.nodes().map_or("at this place".to_owned(), |nodes| format!("at {}", nodes.name_of(row)))
    }

    /// The worst signal of the worst node.
    pub fn spectrum(&self) -> &Arc<Spectrum> {
        &self.rivals[0].spectrum
    }

    /// The critical plane under Miner's rule, which the other rules are checked against.
    fn planes(&self) -> Rule {
        let miner = if let TensorRule::Counted { miner, .. } = self.stated { miner } else { Miner::DEFAULT };
        Rule::Planes { miner, ratio: self.ratio.value() }
    }

    fn rival(&self, joint: &Joint, load: &Load, row: usize) -> Result<Rival> {
        let mut worker = Worker::new(load.context.functions);
        let examiner = Examiner::new(self.rule, joint, self.tensors(), load)?;
        let mut finding = examiner.examine(row, &mut worker)?;
        let is_limit = matches!(self.rule, Rule::Limit(_));
        if self.rivals.is_empty() && (is_limit || finding.normal.is_none()) {
            let on_plane = Examiner::new(self.planes(), joint, self.tensors(), load)?.examine(row, &mut worker)?;
            finding.normal = finding.normal.or(on_plane.normal);
            if is_limit {
                finding = Finding { reading: on_plane.reading, across: on_plane.across, ..finding };
            }
        }
        Ok(Rival { row, finding, spectrum: Arc::new(examiner.reduced(row, finding.reading)) })
    }

    /// The rows that fail under `rule`, the worst first.
    fn failing(&self, rule: Rule, joint: &Joint, load: &Load) -> Result<Vec<(usize, Score)>> {
        let examiner = Examiner::new(rule, joint, self.tensors(), load)?;
        let scores = examiner.survey(load.context, Coverage::NodesThatCouldFail)?;
        let count = scores.iter().filter(|score| score.fails()).count();
        Ok(highest(scores.len(), count, |row| scores[row]).into_iter().map(|row| (row, scores[row])).collect())
    }

    /// The model with one more rival, if some node or plane fails under a load that its rivals just bear.
    pub fn with_rival_at(&self, joint: &Joint, load: &Load) -> Result<Option<Self>> {
        // On one slope with no mean stress rule, every damage grows by the same factor.
        let keeps_order = !matches!(self.rule, Rule::Limit(_))
            && joint.curve.as_ref().and_then(Curve::without_rule).is_some_and(|curve| {
                curve.line.follows_law() && curve.line.knee.is_none() && curve.line.cutoff.is_none()
            });
        if keeps_order {
            return Ok(None);
        }
        let Some(&(row, _)) = self.failing(self.rule, joint, load)?.first() else { return Ok(None) };
        let mut model = self.clone();
        model.rivals.push(self.rival(joint, load, row)?);
        Ok(Some(model))
    }

    /// Why a signed measure may not pass, if the critical plane fails.
    pub fn doubt_about_sign(&self, joint: &Joint, load: &Load) -> Result<Option<String>> {
        if !matches!(self.rule, Rule::Signed { .. }) {
            return Ok(None);
        }
        Ok(self.failing(self.planes(), joint, load)?.first().map(|(row, score)| {
            format!(
                "a signed stress can miss a real cycle, and {} the critical plane fails, with a utilisation of {}; \
                 leave `combine` out",
                self.at(*row),
                show_against(score.utilisation, 1.0, 3)
            )
        }))
    }

    /// Whether the rule was found unsafe on published tests that were out of phase.
    pub fn minds_phase(&self) -> bool {
        !matches!(self.rule, Rule::Limit(LimitCriterion::Findley | LimitCriterion::Papadopoulos))
    }

    /// The worst place whose non-proportionality is over `most`, and that figure. Beside the worst node, it looks at
    /// every node that fails under `raised`.
    pub fn out_of_phase(&self, most: f64, joint: &Joint, raised: Option<&Load>) -> Result<Option<(String, f64)>> {
        let over = |row: usize| {
            let found = non_proportionality(&self.tensors().paths(row));
            (found > most).then(|| (self.at(row), found))
        };
        let has_channels = self.tensors().tensors.iter().map(|tensor| tensor.channels().count()).sum::<usize>() > 1;
        match (over(self.rivals[0].row), raised) {
            (None, Some(raised)) if has_channels && self.tensors().rows() > 1 => {
                Ok(self.failing(self.rule, joint, raised)?.par_iter().find_map_first(|(row, _)| over(*row)))
            }
            (found, _) => Ok(found),
        }
    }

    /// The worst place and its traction as a share of the peak stress, if it is not on a free surface.
    pub fn loaded_surface(&self) -> Option<(String, f64)> {
        let row = self.rivals[0].row;
        let paths = self.tensors().paths(row);
        let share = Frame::of(&paths).traction(&paths).of_peak;
        (share > FREE_SURFACE).then(|| (self.at(row), share))
    }

    fn peak(&self) -> Peak {
        *self.results.peak.get_or_init(|| {
            let tensors = self.tensors();
            let bound =
                |row: usize| tensors.paths(row).iter().map(|path| path.bound(Symmetric::von_mises)).fold(0.0, f64::max);
            let exact = |row: usize| {
                let mut most: f64 = 0.0;
                tensors.paths(row).iter().for_each(|path| path.each(|stress| most = most.max(stress.von_mises())));
                Peak { stress: Stress(most), row }
            };
            let known = exact(self.results.worst);
            let higher = |a: Peak, b: Peak| if b.stress > a.stress { b } else { a };
            let candidates = (0..tensors.rows()).into_par_iter().filter(|&row| bound(row) > known.stress.0);
            candidates.map(exact).reduce(|| known, higher)
        })
    }

    /// `load` has the rival's spectrum, or a part of it.
    fn assess_rival(&self, joint: &Joint, load: &Load, rival: &Rival, working: &mut Working) -> Result<Outcome> {
        if let Rule::Limit(kind) = self.rule
            && let Some(tensors) = TensorLoad::of(load.context, load.spectrum)?
        {
            return against_limit(kind, joint, load, &tensors, rival.row, working);
        }
        self.stated.scalar_method().assess(joint, load, working)
    }
}

/// The reversed cycles of the same utilisation go through the usual method, which notes the scope of both curves.
fn against_limit(
    kind: LimitCriterion,
    joint: &Joint,
    load: &Load,
    tensors: &TensorLoad,
    row: usize,
    working: &mut Working,
) -> Result<Outcome> {
    load.context.control.charge((5000 + 4 * tensors.samples() as u64).min(200_000))?;
    let criterion = Criterion::new(kind, joint, load)?;
    let terms = criterion.apply(tensors, row)?;
    let on_curve = |joint: &Joint, amplitude: f64| {
        let residual = joint.residual.as_ref().map(|_| Residual::Uniform { stress: Stress(0.0), relax: false });
        let joint = Joint { residual, stated_kt: None, ..joint.clone() };
        let cycle =
            Spectrum::of_blocks(vec![Block::between(-amplitude, amplitude, 1.0)], Counts::Stated, Stress::unit());
        Endurance.assess(&joint, &cycle.once(load.context), &mut Working::silent())
    };
    let [bending, torsion] = criterion.amplitudes_at(terms.utilisation);
    let mut outcome = Outcome { utilisation: terms.utilisation, ..on_curve(joint, bending.0)? };
    if let Some(in_shear) = joint.in_shear() {
        for note in on_curve(&in_shear, torsion.0)?.notes.iter() {
            outcome.notes.add(note.scope, format!("in shear, {}", note.reason));
        }
    }
    if let Some(worst) = &mut outcome.worst_on_curve {
        // The doubt about a short record takes the range on the curve to be that of the load's largest cycle.
        worst.nominal.range.0 = load.summary()?.max_range;
        working.add_all(|| worst.curve.describe_for_constant_amplitude(joint));
    }
    criterion.out_of_range.iter().for_each(|reason| outcome.notes.add(Scope::Criterion, reason));
    working.add_all(|| criterion.steps(&terms));
    Ok(outcome)
}

impl TensorStress for Model {
    fn varies(&self) -> bool {
        let tensors = &self.tensors().tensors;
        let start = |tensor: &Tensor| tensor.path(self.results.worst).at(0);
        tensors.iter().any(|tensor| tensor.varies() || start(tensor) != start(&tensors[0]))
    }

    fn von_mises_peak(&self) -> (Stress, String) {
        let Peak { stress, row } = self.peak();
        (stress, self.at(row))
    }
}

impl Method for Model {
    fn name(&self) -> &'static str {
        self.stated.name()
    }

    fn answer(&self) -> Answer {
        self.stated.answer()
    }

    fn basis(&self) -> Basis {
        Basis::Curve
    }

    fn could_exceed(&self, scope: Scope, joint: &Joint) -> bool {
        self.stated.scalar_method().could_exceed(scope, joint)
    }

    /// Its own guard checks the von Mises peak.
    fn checks_local_peak(&self) -> bool {
        false
    }

    fn is_slow(&self) -> bool {
        matches!(self.rule, Rule::Limit(_)) && self.tensors().samples() > 10_000
    }

    fn tensor_stress(&self) -> Option<&dyn TensorStress> {
        Some(self)
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut outcome = self.assess_rival(joint, load, &self.rivals[0], working)?;
        // Under another load or on another curve, another node may be the worst.
        if load.precision == Precision::Search && std::ptr::eq(load.spectrum, &**self.spectrum()) {
            for rival in &self.rivals[1..] {
                let load = Load { spectrum: &rival.spectrum, ..*load };
                let other = self.assess_rival(joint, &load, rival, &mut Working::silent())?;
                if Score::of(&other) > Score::of(&outcome) {
                    outcome = other;
                }
            }
        }
        self.notes.iter().for_each(|note| outcome.notes.add_once(note.scope, || note.reason.clone()));
        if let Some(doubt) = self.nodes().and_then(|nodes| nodes.doubt) {
            outcome.notes.add(Scope::Mesh, doubt);
        }
        if let (Rule::Planes { .. }, StrengthRatio::OfCurves(ratio)) = (self.rule, self.ratio)
            && ratio > 2.0 + 1e-9
        {
            let reason = format!(
                "the joint is {} times as strong in bending as in torsion, and the critical plane allows for at most \
                 2; check the `shear_curve`",
                figure(ratio)
            );
            outcome.notes.add(Scope::Criterion, reason);
        }
        let normal = self.rivals[0].finding.normal;
        let findings = ModelFindings { results: self.results.clone(), normal, of_signal: outcome.findings };
        Ok(Outcome { findings: Box::new(findings), ..outcome })
    }
}
