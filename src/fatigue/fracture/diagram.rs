//! A joint's crack on the failure assessment diagram, under the peak of a load.

use super::{Front, Tip};
use crate::fatigue::crack::{Crack, DiagramLine, DiagramPoint, LoadRay, Place, Plateau, PrimaryStress};
use crate::fatigue::load::Load;
use crate::fatigue::working::{Step, figure};
use crate::fatigue::{Error, Intensity, Joint, Loading, Result, Stress, sources};

const NAME: &str = "`fracture_diagram()`";

/// What to do about a crack for which no reference stress is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unsolved {
    Refuse,
    /// That is enough to raise a doubt, but not to pass a flaw.
    TakeNetSection,
}

pub struct Diagram<'a> {
    /// For the factor of static checks.
    front: Front<'a>,
    pub line: DiagramLine,
    toughness: Intensity,
    /// The load's extremes, with that factor.
    peaks: [Stress; 2],
}

/// One point of a crack's front under one extreme of the load.
#[derive(Clone, Copy)]
pub struct PeakAtTip {
    crack: Crack,
    place: Place,
    tip: Tip,
    /// As the crack feels it.
    nominal: Stress,
    pub ray: LoadRay,
}

impl<'a> Diagram<'a> {
    /// An error if the joint lacks an input, or its crack has no formula.
    pub fn of(joint: &Joint, load: &Load<'a>, plateau: Plateau) -> Result<Self> {
        Self::new(joint, load, plateau, Unsolved::Refuse)
    }

    /// To find whether a script that asks for no diagram needs one. `None` if the material lacks an input.
    pub fn for_screening(joint: &Joint, load: &Load<'a>, plateau: Plateau) -> Result<Option<Self>> {
        let material = &joint.material;
        if material.yield_stress.and(material.ultimate).and(material.toughness).is_none() || joint.is_shear() {
            return Ok(None);
        }
        Self::new(joint, load, plateau, Unsolved::TakeNetSection).map(Some)
    }

    fn new(joint: &Joint, load: &Load<'a>, plateau: Plateau, unsolved: Unsolved) -> Result<Self> {
        let factor = load.factors.static_checks;
        let (front, crack) = Front::of(joint, load.context, factor, NAME)?;
        if joint.is_shear() {
            return Err(Error::input("joint", format!("{NAME} has no formula for a crack in torsion")));
        }
        let none = PrimaryStress { membrane: Stress(0.0), bending: Stress(0.0) };
        if unsolved == Unsolved::Refuse && front.body.reference_stress(crack, none).is_none() {
            let message = format!("{NAME} has no formula for the plastic collapse of {}", crack.shape.name());
            return Err(Error::input("joint", message).help(
                "it takes a half ellipse, an edge crack or a through crack; take one of those that encloses the flaw",
            ));
        }
        let material = &joint.material;
        let line = DiagramLine {
            plateau,
            yield_stress: material.need_yield(NAME)?,
            ultimate: material.need_ultimate(NAME)?,
            modulus: material.modulus,
        };
        let toughness = material.need_toughness(NAME)?;
        let summary = load.summary()?;
        if !summary.means_known {
            return Err(Error::unknown_mean(NAME));
        }
        let peaks = [summary.highest, summary.lowest].map(|peak| Stress(peak / load.factors.fatigue * factor));
        Ok(Self { front, line, toughness, peaks })
    }

    /// The same for a crack that is never followed beyond the size of `other`.
    pub fn within(self, other: &Front) -> Self {
        Self { front: Front { largest: other.largest, ..self.front }, ..self }
    }

    /// A notch's concentration carries no load. At a weld toe `kt` stands for misalignment, which bends the plate.
    fn primary_stress(&self, nominal: Stress) -> PrimaryStress {
        let size = nominal.0.abs();
        let added = if self.front.body.attachment > 0.0 { (self.front.local.kt - 1.0).max(0.0) * size } else { 0.0 };
        match self.front.body.loading {
            Loading::Bending => PrimaryStress { membrane: Stress(0.0), bending: Stress(size + added) },
            _ => PrimaryStress { membrane: Stress(size), bending: Stress(added) },
        }
    }

    fn reference_stress(&self, crack: Crack, nominal: Stress) -> Stress {
        let body = self.front.body;
        let on_net_section = || Stress(nominal.0.abs() / body.ligament(crack).max(1e-9));
        body.reference_stress(crack, self.primary_stress(nominal)).unwrap_or_else(on_net_section)
    }

    /// The stress that relaxes the residual stress. A tip that the load closes has still felt the highest.
    fn relaxing_stress(&self, nominal: Stress) -> Stress {
        if nominal.0 == 0.0 { self.peaks[0] } else { nominal }
    }

    fn peaks_at_tips(&self, crack: Crack) -> Result<impl Iterator<Item = PeakAtTip>> {
        let tips = self.front.tips(crack)?;
        let stresses = self.front.senses().iter().flat_map(|sense| self.peaks.map(|peak| Stress(sense * peak.0)));
        Ok(stresses.flat_map(move |stress| {
            Place::BOTH.map(|place| {
                let tip = tips.at(place);
                let opens = tip.applied(stress).0 > 0.0;
                // A load that closes the tip earns it nothing, as the part may also stand unloaded.
                let nominal = if opens { stress } else { Stress(0.0) };
                let ray = LoadRay {
                    lr: self.reference_stress(crack, nominal).0 / self.line.yield_stress.0,
                    primary: tip.applied(nominal).0 / self.toughness.0,
                    secondary: tip.residual_under(self.relaxing_stress(nominal)).0 / self.toughness.0,
                };
                PeakAtTip { crack, place, tip, nominal, ray }
            })
        }))
    }

    /// Positive for a crack that is outside the diagram.
    pub fn excess(&self, crack: Crack) -> Result<f64> {
        Ok(self.peaks_at_tips(crack)?.map(|peak| self.line.excess(peak.ray, 1.0)).fold(f64::NEG_INFINITY, f64::max))
    }

    /// The point that the least factor on the load takes to the line, and that factor.
    pub fn worst(&self, crack: Crack) -> Result<(PeakAtTip, f64)> {
        self.front.context.control.charge(100 + self.front.cost())?;
        let factored = self.peaks_at_tips(crack)?.map(|peak| (peak, self.line.load_factor(peak.ray)));
        Ok(factored.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a crack has a tip"))
    }

    /// The hand calculation of the point, and of the line above it.
    pub fn steps(&self, peak: PeakAtTip) -> Vec<Step> {
        let PeakAtTip { crack, place, tip, nominal, ray } = peak;
        let DiagramPoint { lr, kr } = ray.at(1.0);
        let at = if crack.has_two_points() { format!(", at the {}", place.name(crack.shape)) } else { String::new() };
        let mut remark = format!("The next steps are for the {crack}{at}, under a nominal stress of {nominal}.");
        if self.front.local.kt != 1.0 {
            remark += if self.front.body.attachment > 0.0 {
                " At a weld toe, what `kt` adds counts as a bending stress."
            } else {
                " `kt` raises K. It does not enter the reference stress, as a notch yields long before the section."
            };
        }
        let mut steps = vec![Step::note("Failure assessment diagram", remark)];
        steps.extend(self.front.body.shape_steps(crack, place, tip.shape_factor));
        steps.push(
            Step::calculation("K of the load", "K_p = K_t · Y · σ · √(π · a)")
                .with("K_t", self.front.local.kt)
                .with("Y", tip.shape_factor)
                .with("σ", nominal)
                .with("a", crack.size())
                .gives(tip.applied(nominal)),
        );
        steps.extend(self.front.residual_step(crack, tip, self.relaxing_stress(nominal)));
        steps.extend(self.front.body.reference_step(crack, self.primary_stress(nominal)));
        steps.push(
            Step::calculation("Load ratio", "L_r = σ_ref / σ_y")
                .with("σ_ref", self.reference_stress(crack, nominal))
                .with("σ_y", self.line.yield_stress)
                .gives(lr),
        );
        if ray.interaction() > 0.0 {
            let formula = "ρ = (0.1 · χ^0.714 − 0.007 · χ^2 + 3e-5 · χ^5) · max(min(4 · (1.05 − L_r), 1), 0)";
            steps.push(
                Step::calculation("Plasticity correction", formula)
                    .with("χ", ray.interaction())
                    .with("L_r", lr)
                    .gives(ray.correction(1.0))
                    .remark("χ = K_res L_r / K_p, but at most 4.")
                    .source(sources::BS7910_DIAGRAM),
            );
        }
        steps.push(
            Step::calculation("Fracture ratio", "K_r = max(K_p + K_res, 0) / K_mat + ρ")
                .with("K_p", tip.applied(nominal))
                .with("K_res", Intensity(ray.secondary * self.toughness.0))
                .with("K_mat", self.toughness)
                .with("ρ", ray.correction(1.0))
                .gives(kr)
                .remark(format!("The point is at L_r = {} and K_r = {}.", figure(lr), figure(kr))),
        );
        steps.extend(self.line.steps(lr));
        steps
    }
}
