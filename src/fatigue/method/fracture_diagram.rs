//! Whether a flaw breaks under the peak of its load, by the failure assessment diagram.

use super::{Answer, Basis, Field, Findings, Method, Outcome};
use crate::fatigue::chart::{self, Chart, Mark, Series, SeriesColour, evenly};
use crate::fatigue::crack::{DiagramLine, LoadRay, Plateau};
use crate::fatigue::fracture::{Diagram, Front};
use crate::fatigue::load::Load;
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Joint, Result, Scope, ScopeNotes, Slip, SlipKind};
use crate::units::exceeds;

#[derive(Clone, Copy, Debug)]
pub struct FractureDiagram {
    pub plateau: Plateau,
}

impl Method for FractureDiagram {
    fn name(&self) -> &'static str {
        "fracture_diagram"
    }

    fn answer(&self) -> Answer {
        Answer::Limit
    }

    fn basis(&self) -> Basis {
        Basis::Flaw
    }

    fn checks_local_peak(&self) -> bool {
        false
    }

    fn uses_shape_factors(&self) -> bool {
        true
    }

    fn as_fracture_diagram(&self) -> Option<FractureDiagram> {
        Some(*self)
    }

    fn slips(&self, _: &Joint, load: &Load) -> Vec<Slip> {
        if !exceeds(load.factors.fatigue, load.factors.static_checks) {
            return Vec::new();
        }
        vec![Slip::new(
            SlipKind::UnusedPartialFactor,
            "`gamma_m` is a factor on fatigue strength, so `fracture_diagram` does not use it",
            "put the margin in `gamma_f`, or lower the material's `toughness` and `yield`",
        )]
    }

    fn assess(&self, joint: &Joint, load: &Load, working: &mut Working) -> Result<Outcome> {
        let diagram = Diagram::of(joint, load, self.plateau)?;
        let (front, crack) = Front::of(joint, load.context, 1.0, "`fracture_diagram()`")?;
        let mut notes = ScopeNotes::default();
        front.check_range(crack, &mut notes);
        if let Some(overload) = joint.overload
            && exceeds(overload.0, load.summary()?.highest.max(0.0) / load.factors.fatigue)
        {
            let reason = format!(
                "the diagram takes the peak of the load, and the `overload` of {overload} is higher; assess that as a \
                 load too"
            );
            notes.add(Scope::Collapse, reason);
        }
        let (peak, factor) = diagram.worst(crack)?;
        let utilisation = 1.0 / factor;
        working.add_all(|| diagram.steps(peak));
        working.add(|| {
            let remark = "F is the least factor on the load that takes the point to the line, found by search. \
                The residual stress stays as it is.";
            Step::calculation("Utilisation", "u = 1 / F").gives(utilisation).against(1.0).remark(remark)
        });
        Ok(Outcome::new(utilisation, notes, DiagramFindings { line: diagram.line, ray: peak.ray, factor }))
    }
}

struct DiagramFindings {
    line: DiagramLine,
    ray: LoadRay,
    /// On the load, to reach the line.
    factor: f64,
}

impl Findings for DiagramFindings {
    fn fields(&self) -> Vec<Field> {
        let point = self.ray.at(1.0);
        vec![
            Field::quantity("lr", point.lr),
            Field::quantity("kr", point.kr),
            Field::quantity("kr_limit", self.line.limit(point.lr)),
        ]
    }

    fn charts(&self, _: &Joint, _: &Load) -> Result<Vec<Chart>> {
        let point = self.ray.at(1.0);
        let path = self.factor.is_finite().then(|| {
            let points = evenly(0.0, self.factor.max(1.0), 61).map(|factor| self.ray.at(factor));
            Series::new("path as the load rises", Mark::Dashed, SeriesColour::Grey, points)
        });
        let focus = Series::new("the flaw under the load's peak", Mark::Focus, SeriesColour::LOAD, [point]);
        Ok(vec![chart::fracture_diagram(self.line, &[point]).with(path).with([focus])])
    }
}
