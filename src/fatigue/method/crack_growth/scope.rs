//! The limits of scope that a crack meets as it grows.

use super::Case;
use crate::fatigue::crack::{Crack, End, Grown, Plateau};
use crate::fatigue::fracture::{Diagram, SmoothLimit};
use crate::fatigue::load::Block;
use crate::fatigue::working::{Step, Working};
use crate::fatigue::{Length, Result, Scope, ScopeNotes, sources};
use crate::units::{exceeds, show_against, show_rounded};

/// What a crack does after this many times the service has no bearing on the verdict.
const SERVICE_MARGIN: f64 = 5.0;
/// Few plates are so thick that a deeper crack can be taken as small in them.
const DEEPEST_WITHOUT_THICKNESS: Length = Length::millimetres(25.0);
/// And few are so wide that a crack through them can be a metre long.
const LONGEST_WITHOUT_WIDTH: Length = Length::millimetres(1000.0);

/// The crack at each point of its path up to so many passes, the largest first.
fn cracks_within(grown: &Grown, repeats: f64) -> impl DoubleEndedIterator<Item = Crack> {
    let earlier = grown.path.iter().rev().filter(move |point| point.repeats <= repeats);
    [grown.crack_after(repeats)].into_iter().chain(earlier.map(|point| point.crack))
}

impl Case<'_> {
    pub(super) fn check_scope(&self, grown: &Grown, notes: &mut ScopeNotes, working: &mut Working) -> Result<()> {
        self.check_ranges(grown, notes, working)?;
        if grown.end == End::Arrest {
            self.check_sound_part(notes, working)?;
        }
        let service = self.driving.load.repeats;
        if exceeds(service, grown.life_repeats()) {
            return Ok(());
        }
        let screening = self.screening_diagrams()?;
        let collapse = collapse_within(&screening, grown, service)?;
        if !screening.is_empty() {
            let finding = if collapse.is_some() { "Does not hold" } else { "Holds" };
            let remark = format!("{finding}: within the service it must stay inside, with or without a yield plateau.");
            working.add(|| Step::check("The crack on the failure assessment diagram").remark(remark));
        }
        if let Some(reason) = collapse {
            notes.add(Scope::Collapse, reason);
        }
        if self.method.retardation.is_some() {
            self.check_retardation(&screening, notes, working)?;
        }
        Ok(())
    }

    /// Notes a crack that outgrows its formula or its law soon enough to matter.
    fn check_ranges(&self, grown: &Grown, notes: &mut ScopeNotes, working: &mut Working) -> Result<()> {
        for crack in cracks_within(grown, SERVICE_MARGIN * self.driving.load.repeats) {
            self.check_crack(crack, notes)?;
        }
        let mut later = ScopeNotes::default();
        for point in &grown.path {
            self.check_crack(point.crack, &mut later)?;
        }
        for note in later.iter().filter(|note| !notes.contains(note.scope)) {
            let what = if note.scope == Scope::CrackSize { "formula" } else { "growth law" };
            let remark = format!(
                "The crack leaves the range of its {what} only after five times the service. \
                 The verdict stands, but the life beyond that is rough."
            );
            working.add(|| Step::note(format!("Range of the {what}"), remark).source(sources::OURS));
        }
        Ok(())
    }

    fn check_crack(&self, crack: Crack, notes: &mut ScopeNotes) -> Result<()> {
        let body = self.driving.front.body;
        self.driving.front.check_range(crack, notes);
        let endless = match body.in_thickness(crack) {
            Some(span) => Some((span, DEEPEST_WITHOUT_THICKNESS, "deeper", "thickness")),
            None => body.in_width(crack).map(|span| (span, LONGEST_WITHOUT_WIDTH, "longer", "width")),
        };
        if let (Some((span, limit, grows, field)), None) = (endless, self.method.until)
            && span.is_endless()
            && exceeds(span.used().0, limit.0)
        {
            notes.add_once(Scope::CrackSize, || {
                format!(
                    "the crack grows {grows} than {limit} in a plate that is taken as endless; \
                     give the joint its `{field}`, or `crack_growth` an `until`"
                )
            });
        }
        let is_noted = notes.contains(Scope::GrowthData) || notes.contains(Scope::TestedRange);
        if self.driving.law.has_data_range()
            && !is_noted
            && let Some(note) = self.driving.beyond_data(crack)?
        {
            notes.add(note.scope, note.reason);
        }
        Ok(())
    }

    /// The script has not said whether there is a plateau, so there is one for each answer.
    fn screening_diagrams(&self) -> Result<Vec<Diagram<'_>>> {
        let mut diagrams = Vec::new();
        if self.diagram.is_none() {
            for plateau in [Plateau::Absent, Plateau::Present] {
                let diagram = Diagram::for_screening(self.joint, self.driving.load, plateau)?;
                diagrams.extend(diagram.map(|diagram| diagram.within(&self.driving.front)));
            }
        }
        Ok(diagrams)
    }

    fn check_retardation(&self, screening: &[Diagram], notes: &mut ScopeNotes, working: &mut Working) -> Result<()> {
        let service = self.driving.load.repeats;
        let plain = self.grow(None)?;
        let utilisation = service / plain.life_repeats();
        working.add(|| {
            Step::check("Utilisation without retardation")
                .gives(utilisation)
                .against(1.0)
                .remark("Over 1, the verdict rests on the constants of the model.")
        });
        let finding = if exceeds(utilisation, 1.0) {
            format!("the utilisation would be {}", show_against(utilisation, 1.0, 3))
        } else if !notes.contains(Scope::Collapse) && collapse_within(screening, &plain, service)?.is_some() {
            "the crack would leave the failure assessment diagram".to_owned()
        } else {
            return Ok(());
        };
        let reason = format!(
            "without retardation {finding}; rely on it only with constants from tests of this \
             material under such a load"
        );
        notes.add(Scope::Retardation, reason);
        Ok(())
    }

    /// A crack that stops gives no endless life to a part that would fail without it.
    fn check_sound_part(&self, notes: &mut ScopeNotes, working: &mut Working) -> Result<()> {
        let front = &self.driving.front;
        let usage = |block: Block| {
            let smooth = SmoothLimit::of(&self.joint.material)?;
            smooth.usage(front.in_worse_sense(block.cycle().amplitude_mean()?), front.concentration()).ok()
        };
        let largest = match self.joint.material.smooth_limit {
            Some(_) => self.driving.load.worst(|block| Ok(usage(block)), |usage| usage.unwrap_or(0.0))?.flatten(),
            None => None,
        };
        let check = || Step::check("Stress over the limit without a flaw, S_r");
        let Some(sr) = largest else {
            let remark = "Left out: it needs the material's `smooth_limit` at the load's R. \
                The endless life is this crack's alone.";
            working.add(|| check().remark(remark));
            return Ok(());
        };
        working.add(|| check().gives(sr).against(1.0).remark("Over 1, another crack may start though this one stops."));
        if exceeds(sr, 1.0) {
            notes.add(
                Scope::SmoothLimit,
                "this crack stops, but the load is above the material's `smooth_limit`, so another may start",
            );
        }
        Ok(())
    }
}

/// The reason for the scope `collapse`, if the crack leaves one of the diagrams within so many passes.
fn collapse_within(diagrams: &[Diagram], grown: &Grown, repeats: f64) -> Result<Option<String>> {
    for diagram in diagrams {
        for crack in cracks_within(grown, repeats).rev() {
            if diagram.excess(crack)? > 0.0 {
                let point = diagram.worst(crack)?.0.ray.at(1.0);
                let [lr, kr] = [point.lr, point.kr].map(|value| show_rounded(value, 3));
                let if_plateau =
                    if diagram.line.plateau == Plateau::Present { " of a steel with a yield plateau" } else { "" };
                return Ok(Some(format!(
                    "at a {} of {:.3} the crack is outside the failure assessment diagram{if_plateau}, with Lr = {lr} \
                     and Kr = {kr}, so it may fail before K reaches the toughness; end its growth there with \
                     `end: fracture_diagram(plateau: …)`",
                    crack.shape.size_name(),
                    crack.size()
                )));
            }
        }
    }
    Ok(None)
}
