//! The working of a strain-life verdict: the curves, the rules, and the worst loop by hand.

use super::StrainLife;
use super::loops::{self, MOST_ROWS, Row, Tally};
use super::path::Path;
use crate::fatigue::load::StretchCycles;
use crate::fatigue::load::rainflow::Residue;
use crate::fatigue::strain::{Constants, Loop, MeanStressRule, NotchRule, Shape, StrainCurve, StrainOrigin};
use crate::fatigue::working::{Column, Role, Step, figure};
use crate::fatigue::{Result, Stress, sources};

/// A table in a working has at most this many rows.
const LISTED: usize = 24;

pub(super) fn steps(method: &StrainLife, path: &Path, tally: &Tally) -> Result<Vec<Step>> {
    let mut steps = curve_steps(path.curve);
    steps.extend(rule_steps(method, path));
    steps.extend(order_steps(path)?);
    let Some(worst) = tally.worst else {
        steps.push(Step::note("Damage of one pass, d", "The load has no loop.").gives(0.0));
        return Ok(steps);
    };
    steps.extend(amplitude_steps(path, &worst.worst));
    steps.extend(peak_steps(path, &worst.worst));
    steps.extend(life_steps(&path.curve.constants, method.rule(), &worst));
    steps.push(damage_step(path, tally)?);
    Ok(steps)
}

fn curve_steps(curve: &StrainCurve) -> Vec<Step> {
    let Constants { modulus, cyclic_strength, hardening, strength, b, ductility, c } = curve.constants;
    let mut steps = Vec::new();
    let origin = match &curve.origin {
        StrainOrigin::Stated => "The constants are as the script states them, and are not checked against a source.",
        StrainOrigin::Estimated(estimate) => {
            steps.extend(estimate.steps());
            if estimate.constants().is_ok_and(|estimated| estimated == curve.constants) {
                "The constants are estimated."
            } else {
                "Where a constant differs from its estimate, the script states it."
            }
        }
        StrainOrigin::Fitted(tests) => {
            let remark = format!(
                "{} tests, fitted by least squares on log-log axes with life as the dependent variable. A plastic \
                 strain amplitude under {} is left out of the two lines that use it.",
                tests.len(),
                StrainCurve::LEAST_PLASTIC_STRAIN
            );
            let listed = || tests.iter().take(if tests.len() <= LISTED { LISTED } else { 0 });
            let mut table = vec![
                Column::new("strain amplitude", listed().map(|test| test.strain_amplitude)),
                Column::new("stress amplitude", listed().map(|test| test.stress_amplitude)),
                Column::new("cycles", listed().map(|test| test.cycles)),
            ];
            table.retain(|column| !column.values.is_empty());
            steps.push(Step::input("Strain-controlled tests").remark(remark).table(table).source(sources::E739));
            "The constants are fitted."
        }
    };
    steps.push(
        Step::input("Cyclic stress-strain curve")
            .formula("ε = σ / E + (σ / K)^(1 / n)")
            .remark(format!("E = {modulus}, K = {cyclic_strength} and n = {}. {origin}", figure(hardening)))
            .source(sources::RAMBERG_OSGOOD),
    );
    steps.push(
        Step::input("Strain-life curve")
            .formula("ε_a = σ_f / E · (2 · N)^b + ε_f · (2 · N)^c")
            .remark(format!(
                "σ_f = {strength}, b = {}, ε_f = {} and c = {}. It gives the median life to a small crack in a \
                 polished specimen, with no effect of size, surface, welding, heat or corrosion.",
                figure(b),
                figure(ductility),
                figure(c)
            ))
            .source(sources::COFFIN_MANSON),
    );
    steps
}

fn rule_steps(method: &StrainLife, path: &Path) -> Vec<Step> {
    let role = |is_stated: bool| if is_stated { Role::Input } else { Role::Default };
    let notch = Step::new(role(method.notch_rule.is_some()), "Notch rule");
    let notch = match path.response.rule {
        NotchRule::KnownStrain => Step::note(
            "Notch rule",
            "None is used: the load is in plain numbers, so it is the local strain. Its elastic stress L is the \
             strain times E.",
        ),
        NotchRule::Neuber => notch.remark("Neuber's rule, which holds only while the net section stays elastic."),
        NotchRule::Extended { limit_ratio } => notch.remark(format!(
            "Neuber's rule, extended for a net section that yields, with K_p = {}. Taking K_p as K_t is right in \
             tension, and overstates the strain in bending.",
            figure(limit_ratio)
        )),
    };
    let mean_stress = Step::new(role(method.mean_stress.is_some()), "Mean stress rule").remark(match method.rule() {
        MeanStressRule::Swt => "That of Smith, Watson and Topper (SWT).",
        MeanStressRule::Morrow => "Morrow's.",
    });
    let mut steps = vec![notch, mean_stress];
    if path.joint.residual.is_some() {
        let remark = "It is added to the elastic notch stress. Yielding at the notch relaxes it, so `relax` has no \
            further effect. This form is unconfirmed: no public source was found for it.";
        steps.push(Step::note("Residual stress at the notch, σ_r", remark).gives(path.local.residual));
    }
    if path.joint.overload.is_some() {
        let remark = "One in compression counts as the lowest load. One in tension earns no credit.";
        steps.push(Step::note("Overload", remark).source(sources::OURS));
    }
    steps
}

fn order_steps(path: &Path) -> Result<Vec<Step>> {
    let stretches = path.load.stretches()?;
    let mut steps: Vec<Step> = Vec::new();
    for stretch in &stretches {
        let step = match &stretch.cycles {
            StretchCycles::InOrder { residue, .. } => {
                let start = match residue {
                    Residue::Repeat => "It repeats, so it starts at its largest magnitude and every loop closes.",
                    Residue::Half => "It starts from rest, and the first rise counts nothing.",
                };
                let others = if stretches.len() > 1 || path.joint.overload.is_some() {
                    " Any lower load from elsewhere is taken to come before it."
                } else {
                    ""
                };
                let remark =
                    format!("A history is followed in order, with Masing branches and memory. {start}{others}");
                Step::note("Order of loading", remark).source(sources::MASING)
            }
            StretchCycles::Transitions(blocks) if blocks.is_empty() => continue,
            StretchCycles::Unordered(_) | StretchCycles::Transitions(_) => {
                let remark = format!(
                    "The order of blocks is not used. Each is taken as if, from rest, the most harmful compression \
                     came just before it. The lowest elastic notch stress is {}.",
                    Stress(path.lowest)
                );
                Step::default("Order of loading", remark).source(sources::OURS)
            }
        };
        if !steps.iter().any(|known| known.remark == step.remark) {
            steps.push(step);
        }
    }
    Ok(steps)
}

fn amplitude_steps(path: &Path, worst: &Loop) -> Vec<Step> {
    let Constants { modulus, cyclic_strength, hardening, .. } = path.curve.constants;
    let material = |step: Step| step.with("E", modulus).with("K", cyclic_strength).with("n", hardening);
    let elastic = Stress(worst.range.load / 2.0);
    let stress = Stress(worst.range.stress / 2.0);
    let strain = worst.range.strain / 2.0;
    let title = "Elastic stress amplitude of the worst loop";
    let applied = worst.range.load / path.gain;
    let mut steps = vec![if path.response.rule == NotchRule::KnownStrain {
        Step::calculation(title, "L_a = E · Δε / 2").with("E", modulus).with("Δε", applied).gives(elastic)
    } else {
        Step::calculation(title, "L_a = K_t · Δσ_nom / 2")
            .with("K_t", path.gain)
            .with("Δσ_nom", Stress(applied))
            .gives(elastic)
    }];
    if worst.shape != Shape::Closed && worst.start.is_none() {
        let remark = format!(
            "It is half a cycle, and a tip of it is on the cyclic curve. Its tips are {} and {}, at strains of {} and \
             {}.",
            Stress(worst.top.stress - worst.range.stress),
            worst.max(),
            figure(worst.top.strain - worst.range.strain),
            figure(worst.top.strain)
        );
        steps.push(Step::note("Its stress amplitude, σ_a", remark).gives(stress));
        steps.push(Step::new(Role::Calculation, "Its strain amplitude, ε_a").gives(strain));
        return steps;
    }
    let title = "Product of its stress and strain amplitudes";
    let product = match path.response.rule {
        NotchRule::KnownStrain => None,
        NotchRule::Neuber => Some(Step::calculation(title, "P = L_a^2 / E").source(sources::NEUBER_RULE)),
        NotchRule::Extended { limit_ratio } => Some(
            Step::calculation(title, "P = L_a · K_p · (L_a / (K_p · E) + (L_a / (K_p · K))^(1 / n))")
                .with("K_p", limit_ratio)
                .source(sources::EXTENDED_NEUBER),
        ),
    };
    let condition = if product.is_some() { "σ_a · ε_a = P" } else { "ε_a = L_a / E" };
    steps
        .extend(product.map(|step| material(step).with("L_a", elastic).gives(Stress(path.response.target(elastic.0)))));
    steps.push(
        Step::new(Role::Calculation, "Its stress amplitude, σ_a")
            .gives(stress)
            .remark(format!("Found by iteration, so that {condition} with the strain of the next step.")),
    );
    steps.push(
        material(Step::calculation("Its strain amplitude", "ε_a = σ_a / E + (σ_a / K)^(1 / n)"))
            .with("σ_a", stress)
            .gives(strain),
    );
    steps
}

fn peak_steps(path: &Path, worst: &Loop) -> Vec<Step> {
    let elastic = Stress(worst.top.load);
    let applied = path.applied(elastic.0);
    let title = "Elastic stress at its upper tip";
    let step = if path.response.rule == NotchRule::KnownStrain {
        Step::calculation(title, "L_max = E · ε_max + σ_r").with("E", Stress(path.gain)).with("ε_max", applied)
    } else {
        Step::calculation(title, "L_max = K_t · σ_nom + σ_r").with("K_t", path.gain).with("σ_nom", Stress(applied))
    };
    let mut step = step.with("σ_r", path.local.residual).gives(elastic);
    if path.load.factors.fatigue > 1.0 && applied < worst.range.load / path.gain / 2.0 {
        step = step.remark("A compressive mean helps, so the partial factors do not enlarge it.").source(sources::OURS);
    }
    let max = match worst.start {
        None => Step::new(Role::Calculation, "Its highest stress, σ_max")
            .remark("It lies on the cyclic curve, and follows from L_max as σ_a does from L_a."),
        Some(start) => Step::calculation("Its highest stress", "σ_max = σ_0 + 2 · σ_1")
            .with("σ_0", Stress(start.stress))
            .with("σ_1", Stress((worst.top.stress - start.stress) / 2.0))
            .remark(format!(
                "It lies on the Masing branch from the turning point σ_0, whose elastic stress is {}. σ_1 follows \
                 from half of the elastic rise, {}, as σ_a does from L_a.",
                Stress(start.load),
                Stress((worst.top.load - start.load) / 2.0)
            )),
    };
    vec![step, max.gives(worst.max())]
}

fn life_steps(constants: &Constants, rule: MeanStressRule, worst: &Row) -> Vec<Step> {
    let found = &worst.worst;
    let strain = found.range.strain / 2.0;
    let title = "Its life, N";
    let (given, check) = match rule {
        MeanStressRule::Swt => {
            let parameter = Stress(found.top.stress * strain);
            let given = Step::calculation("Its SWT parameter", "P_SWT = σ_max · ε_a")
                .with("σ_max", found.max())
                .with("ε_a", strain)
                .gives(parameter);
            let formula = "P_SWT = σ_f^2 / E · (2 · N)^(2 · b) + σ_f · ε_f · (2 · N)^(b + c)";
            (
                given,
                Step::calculation("The same parameter from that life", formula).gives(parameter).source(sources::SWT),
            )
        }
        MeanStressRule::Morrow => {
            let given = Step::note("Its mean stress, σ_m", "It is σ_max less σ_a.").gives(found.mean());
            let formula = "ε_a = (σ_f − σ_m) / E · (2 · N)^b + ε_f · (2 · N)^c";
            let check = Step::calculation("The same strain amplitude from that life", formula);
            (given, check.with("σ_m", found.mean()).gives(strain).source(sources::MORROW))
        }
    };
    let life = Step::new(Role::Calculation, title).gives(worst.shortest);
    if !worst.shortest.is_normal() {
        return vec![given, life.remark("The mean stress rule gives no finite life above zero at this stress.")];
    }
    let check = check
        .with("σ_f", constants.strength)
        .with("E", constants.modulus)
        .with("ε_f", constants.ductility)
        .with("b", constants.b)
        .with("c", constants.c)
        .with("N", worst.shortest);
    vec![given, life.remark("Found by iteration, and checked in the next step."), check]
}

fn damage_step(path: &Path, tally: &Tally) -> Result<Step> {
    let all = &tally.table.rows;
    let mut remarks = vec!["Every loop is worked out as the worst one is above.".to_owned()];
    if tally.table.is_grouped {
        remarks.push(format!(
            "There are over {MOST_ROWS} loops, so similar ones share a row, which shows the worst of them. The \
             damage is summed before they are grouped."
        ));
    }
    if all.len() > LISTED {
        remarks.push(format!("The {LISTED} rows of most damage are listed, out of {}.", all.len()));
    }
    if path.load.tail_start()?.is_finite() {
        remarks.push("Ranges that are rarer than once in the service add their damage, but have no row.".to_owned());
    }
    let rows = if all.len() > LISTED { tally.most_damaging(LISTED) } else { all.clone() };
    let mut table = loops::columns(&rows);
    table.push(Column::new("damage", rows.iter().map(|row| row.damage)));
    Ok(Step::calculation("Damage of one pass", "d = Σ(count / life)")
        .table(table)
        .gives(tally.damage)
        .remark(remarks.join(" "))
        .source(sources::MINER))
}
