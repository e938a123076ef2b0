//! The `assess` builtin, which gives a verdict.

use super::methods::{METHOD_TYPE, MINER, optional_method};
use super::verdict::VERDICT_TYPE;
use crate::builtins::accepts::{POSITIVE, TIME};
use crate::builtins::joints::joint::JOINT_TYPE;
use crate::builtins::loads::spectrum::{A_LOAD, as_spectrum, stand_in};
use crate::eval::builtin::{Accepts, AddedField, Builtin, Call, DefaultValue, Parameter};
use crate::eval::value::{Holds, Object, Record};
use crate::eval::{Code, Diagnostic, Result, Value};
use crate::fatigue::verdict::{Assessment, Exposure, Verdict, Waiver};
use crate::fatigue::{Measure, Scope, Stress};
use crate::spelling::{did_you_mean, listed};
use crate::units::exceeds;
use std::rc::Rc;
use std::sync::Arc;

pub const ALL: &[&Builtin] = &[&ASSESS];

static ASSESS: Builtin = Builtin {
    name: "assess",
    summary: "The verdict on a joint under a load: PASS, FAIL, or INCONCLUSIVE when it would pass outside the method's \
        scope.",
    parameters: &[
        Parameter::required("joint", Accepts::Object(&JOINT_TYPE), ""),
        Parameter::required("load", A_LOAD, "The load, in nominal stresses."),
        Parameter::optional("shear", A_LOAD, "A nominal shear stress that acts over the same pass as `load`."),
        Parameter::optional("method", Accepts::Object(&METHOD_TYPE), "").default(DefaultValue::ResultOf(&MINER)),
        Parameter::optional("service", TIME, "How long the part must last. The load needs a `duration`."),
        Parameter::optional(
            "repeats",
            POSITIVE,
            "How many passes of the load the part must last, as an alternative to `service`.",
        )
        .default(DefaultValue::Number(Assessment::DEFAULT_REPEATS)),
        Parameter::optional("gamma_f", POSITIVE, "The partial factor for the load.")
            .default(DefaultValue::Number(Assessment::DEFAULT_GAMMA)),
        Parameter::optional(
            "gamma_m",
            POSITIVE,
            "The partial factor for fatigue strength. The load is multiplied by both, but checks of \
             static strength do not use this one.",
        )
        .default(DefaultValue::Number(Assessment::DEFAULT_GAMMA)),
        Parameter::optional(
            "waive",
            Accepts::Record,
            "Limits of scope that are accepted, each with its reason: `{ thickness: \"No size effect in table 8.4\" \
             }`.",
        ),
        Parameter::optional(
            "label",
            Accepts::Text,
            "Names the verdict in a list in place of its index, as in `shaft[groove]`.",
        ),
    ],
    mutually_exclusive: &[&["service", "repeats"]],
    returns: Holds::Object(&VERDICT_TYPE),
    adds_fields: &[
        AddedField { name: "critical_depth", doc: "For a joint with `by_depth`: the depth that decides." },
        AddedField { name: "node", doc: "For a model: the label of the worst node." },
        AddedField {
            name: "critical_nodes",
            doc: "For a model: a table of the separate local maxima, the worst first.",
        },
        AddedField { name: "plane", doc: "For a tensor: the normal of the critical plane, as a list of x, y and z." },
        AddedField { name: "non_proportionality", doc: "For a tensor: 0 if it moves along a line, and 1 in a circle." },
        AddedField { name: "normal_term", doc: "With a `shear_curve`: what the normal stress adds to the sum." },
        AddedField { name: "shear_term", doc: "With a `shear_curve`: what the shear stress adds to the sum." },
    ],
    details: "The statement reports the verdict and counts for the exit status; the call only gives the value. Under a \
        method that gives a life, the statement needs `service` or `repeats` if its load has a `duration` or is one \
        cycle with no `count`.",
    example: r"
        assess girder {
          joint: joint(curve: en1993(80))
          load: spectrum(range: 100 MPa, count: 20, duration: 1 day)
          service: 100 year
        }
        assert girder.damage == 0.713 within 0.001
        assert not (girder with { gamma_m: 1.35 }).passed
    ",
    run: assess,
    ..Builtin::BASE
};

fn assess(call: &Call) -> Result<Value> {
    let waivers = waivers(call)?;
    let joint = call.object("joint")?;
    let stated_method = optional_method(call)?;
    let stated = call.operand("load")?.value;
    let spectrum = as_spectrum(call, &stated.unmasked(), "load").ok();
    // `check` cannot tell whether a load from a file would be a tensor.
    if stated.is_unknown() && stated_method.as_ref().is_some_and(|method| method.needs_tensor()) {
        return Err(Diagnostic::unknowable());
    }
    let stated_shear = call.argument("shear").map(|shear| &shear.value);
    let shear = match stated_shear.map(|shear| as_spectrum(call, &shear.unmasked(), "shear")) {
        // `check` cannot tell what a load from a file would be, and the rule depends on that.
        Some(_) if stated.is_unknown() || stated_shear.is_some_and(Value::is_unknown) => {
            return Err(Diagnostic::unknowable());
        }
        shear => shear.transpose()?,
    };
    let exposure = match (call.optional("service")?, call.optional("repeats")?) {
        _ if spectrum.is_none() => Exposure::Unstated,
        (Some(service), _) => Exposure::Service(service),
        (None, repeats) => repeats.map_or(Exposure::Unstated, Exposure::Repeats),
    };
    let assessment = Assessment {
        joint,
        spectrum: spectrum.clone().unwrap_or_else(|| Arc::new(stand_in(Stress::unit()))),
        shear,
        stated_method,
        model: None,
        exposure,
        gamma_f: call.optional("gamma_f")?,
        gamma_m: call.optional("gamma_m")?,
        waivers,
        data_remarks: Vec::new(),
    };
    for name in ["gamma_f", "gamma_m"] {
        let is_by_code = name == "gamma_f" && assessment.has_code_load_factor();
        if !is_by_code && call.optional(name)?.is_some_and(|factor| exceeds(1.0, factor)) {
            let message = format!("a `{name}` under 1 lowers the load, and with it the safety");
            call.runtime.warn(Diagnostic::at(Code::Doubtful, call.span_of(name), message));
        }
    }
    let mut verdict = call.lift(assessment.judge(call.context()))?;
    verdict.assessment.data_remarks = call.runtime.data_remarks();
    if !stated.is_unknown() {
        call.warn_of_slips(&verdict.slips);
        return Ok(Object::value::<Verdict>(&VERDICT_TYPE, verdict));
    }
    for waiver in verdict.unused_waivers().filter(|waiver| !verdict.could_arise(waiver.scope)) {
        call.runtime.warn_of_unused_waiver(waiver.scope.name(), call.span_of("waive"));
    }
    spectrum
        .map(|_| Object::value::<Verdict>(&VERDICT_TYPE, verdict).into_stand_in())
        .ok_or_else(Diagnostic::unknowable)
}

fn waivers(call: &Call) -> Result<Vec<Waiver>> {
    let span = call.span_of("waive");
    let names = || Scope::ALL.iter().map(|scope| scope.name());
    let waiver = |(name, reason): (Rc<str>, Value)| {
        let scope = *Scope::ALL.iter().find(|scope| scope.name() == &*name).ok_or_else(|| {
            call.invalid("waive", format!("there is no limit of scope called `{name}`"))
                .help(did_you_mean(&name, names()).unwrap_or_else(|| format!("there are {}", listed(names(), "and"))))
        })?;
        match reason {
            Value::Text(reason) if !reason.trim().is_empty() => Ok(Waiver { scope, reason: reason.to_string() }),
            Value::Unknown(_) => Err(Diagnostic::unknowable()),
            _ => Err(call
                .invalid("waive", format!("the waiver of `{name}` needs its reason, as text"))
                .help(format!("write `{name}: \"Confirmed by test report TR-12\"`"))),
        }
    };
    call.optional::<Record>("waive")?
        .map_or(Ok(Vec::new()), |record| record.entries(span))?
        .into_iter()
        .map(waiver)
        .collect()
}
