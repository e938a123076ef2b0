//! The least of three fatigue limits, for a defect of any size (Hidaka et al.).

use super::murakami::{DefectAndSound, judge_by_ratio};
use super::{Answer, Basis, Field, Findings, Method, Outcome};
use crate::fatigue::chart::{self, Chart, LimitLine, Mark, SeriesColour};
use crate::fatigue::fracture::{DefectLimit, Murakami, Threshold};
use crate::fatigue::load::{AmplitudeMean, Load};
use crate::fatigue::working::{Role, Step, Working};
use crate::fatigue::{
    Context, Intensity, Joint, Result, ScopeNotes, Stress, StressAmplitude, StressRange, Supplied, sources,
};
use std::sync::Arc;

const NAME: &str = "`four_parameter()`";

pub struct FourParameter {
    pub murakami: Murakami,
    /// The full-range ΔKth at a local R.
    pub threshold: Option<Supplied<f64, Intensity>>,
}

#[derive(Clone)]
struct Regions {
    ultimate: Stress,
    defect_limit: DefectLimit,
    threshold: Supplied<f64, Intensity>,
    /// The material's, where `threshold` follows from it.
    by_default: Option<Threshold>,
}

struct Least {
    region: usize,
    amplitude: StressAmplitude,
}

impl Regions {
    fn amplitudes(&self, context: Context, ratio: f64) -> Result<[StressAmplitude; 3]> {
        let sound = self.defect_limit.sound_amplitude(self.ultimate, ratio);
        let long_crack =
            StressRange((self.threshold)(context, ratio)?.0 / self.defect_limit.defect.intensity(Stress(1.0)).0);
        Ok([sound, self.defect_limit.amplitude(ratio), long_crack.amplitude()])
    }

    fn least(&self, context: Context, ratio: f64) -> Result<Least> {
        let amplitudes = self.amplitudes(context, ratio)?;
        let index = (1..3).fold(0, |least, index| if amplitudes[index] < amplitudes[least] { index } else { least });
        Ok(Least { region: index + 1, amplitude: amplitudes[index] })
    }

    fn steps(&self, context: Context, ratio: f64) -> Result<Vec<Step>> {
        let [sound, small, large] = self.amplitudes(context, ratio)?;
        let (defect, threshold, least) =
            (self.defect_limit.defect, (self.threshold)(context, ratio)?, self.least(context, ratio)?);
        let mut steps = self.defect_limit.steps(ratio);
        steps.extend([
            Step::calculation("Limit amplitude of the sound material", "σ_1 = 0.48 · σ_B · ((1 − R) / 2)^α")
                .with("σ_B", self.ultimate)
                .with("R", ratio)
                .with("α", self.defect_limit.alpha)
                .gives(sound)
                .remark("The factor for R is our own addition."),
            match self.by_default {
                Some(material) => Step { role: Role::Default, ..material.ratio_step("ΔK_th", material.long, ratio) }
                    .remark(
                        "The method states no `threshold`, so it follows from the material's. A \
                         `threshold_floor` that is not stated is zero.",
                    ),
                None => Step::input("Threshold at this R, ΔK_R").gives(threshold),
            },
            Step::calculation("Limit amplitude as a long crack", "σ_3 = ΔK_R / (2 · Y · √(π · d))")
                .with("ΔK_R", threshold)
                .with("Y", defect.shape_factor())
                .with("d", defect.sqrt_area)
                .gives(large)
                .remark("d is √area, and Y is 0.65, or 0.5 inside the body."),
            Step::calculation("The least of the three", "σ_w = min(σ_1, σ_2, σ_3)")
                .with("σ_1", sound)
                .with("σ_2", small)
                .with("σ_3", large)
                .gives(least.amplitude)
                .remark(format!("σ_2 is the limit by √area. The defect is in region {}.", least.region))
                .source(sources::HIDAKA),
        ]);
        Ok(steps)
    }
}

impl FourParameter {
    fn regions(&self, joint: &Joint, notes: &mut ScopeNotes) -> Result<Regions> {
        let defect_limit = self.murakami.apply(joint, NAME, notes)?;
        let ultimate = joint.material.need_ultimate(NAME)?;
        if let Some(stated) = &self.threshold {
            return Ok(Regions { ultimate, defect_limit, threshold: stated.clone(), by_default: None });
        }
        let material = Threshold::long_crack(&joint.material, "`four_parameter()` with no `threshold` of its own")?;
        let threshold: Supplied<f64, Intensity> =
            Arc::new(move |_, ratio| Ok(Intensity(material.long.0 * material.ratio_factor(ratio))));
        Ok(Regions { ultimate, defect_limit, threshold, by_default: Some(material) })
    }
}

impl Method for FourParameter {
    fn name(&self) -> &'static str {
        "four_parameter"
    }

    fn answer(&self) -> Answer {
        Answer::Limit
    }

    fn basis(&self) -> Basis {
        Basis::Flaw
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let mut notes = ScopeNotes::default();
        let regions = self.regions(joint, &mut notes)?;
        let limit = |ratio| Ok(regions.least(load.context, ratio)?.amplitude);
        let worst = judge_by_ratio(joint, load, working, limit, |ratio| regions.steps(load.context, ratio))?;
        let region = worst.ratio.map(|ratio| regions.least(load.context, ratio)).transpose()?.map(|least| least.region);
        let usage = DefectAndSound::check(joint, load, worst.utilisation, regions.defect_limit.alpha, working)?;
        Ok(usage.outcome(notes, FourParameterFindings { regions, region, worst: worst.local, usage }))
    }
}

struct FourParameterFindings {
    regions: Regions,
    /// `None` when no cycle reaches into tension.
    region: Option<usize>,
    usage: DefectAndSound,
    worst: Option<AmplitudeMean>,
}

impl Findings for FourParameterFindings {
    fn fields(&self) -> Vec<Field> {
        self.region.iter().map(|region| Field::quantity("region", *region as f64)).chain(self.usage.fields()).collect()
    }

    fn charts(&self, _: &Joint, load: &Load) -> Result<Vec<Chart>> {
        let regions = &self.regions;
        let sized = |size| Regions { defect_limit: regions.defect_limit.resized(size), ..regions.clone() };
        // A limit far above the least would only stretch the axis.
        let [sound, small, large] = [0, 1, 2].map(|region| {
            move |size, ratio| {
                let amplitudes = sized(size).amplitudes(load.context, ratio)?;
                Ok(Some(amplitudes[region]).filter(|amplitude| amplitude.0 < 1.5 * amplitudes[0].0))
            }
        });
        let least = |size, ratio| Ok(Some(sized(size).least(load.context, ratio)?.amplitude));
        let lines = [
            LimitLine { name: "1: sound material", mark: Mark::Dashed, colour: SeriesColour::Grey, amplitude: &sound },
            LimitLine { name: "2: by √area", mark: Mark::Dashed, colour: SeriesColour::OTHER, amplitude: &small },
            LimitLine {
                name: "3: as a long crack",
                mark: Mark::Dashed,
                colour: SeriesColour::Palette(3),
                amplitude: &large,
            },
            LimitLine {
                name: "the least of the three",
                mark: Mark::Line,
                colour: SeriesColour::STRENGTH,
                amplitude: &least,
            },
        ];
        Ok(vec![chart::limit_by_size(regions.defect_limit.defect.sqrt_area, self.worst, &lines)?])
    }
}
