//! Strain curves, stated, estimated or fitted, and the method that uses them.

use crate::builtins::accepts::{HOLDS_STRESS, LIVES, POSITIVE, STRENGTH, STRENGTHS, found, of, plain};
use crate::builtins::joints::material::MATERIAL_TYPE;
use crate::builtins::verdicts::methods::{METHOD, allowable, method_value};
use crate::eval::builtin::{
    Accepts, AddedField, Bound, Builtin, Call, Choices, DefaultValue, FromValue, Need, Parameter,
};
use crate::eval::value::{Field, Holds, Object, ObjectType};
use crate::eval::{Result, Value};
use crate::fatigue::fit::fit_strain;
use crate::fatigue::method::{NeuberForm, StrainLife};
use crate::fatigue::strain::{Constants, Estimate, MeanStressRule, StrainCurve, StrainOrigin, StrainTest};
use crate::fatigue::{self, Material, Measure, Stress, sources};
use crate::units::{Dimension, Quantity, Unit, show_rounded};

pub const ALL: &[&Builtin] = &[&STRAIN_CURVE, &FIT_STRAIN, &STRAIN_LIFE];

fn constants(object: &Object) -> Constants {
    object.get::<StrainCurve>().constants
}

/// The unit in which a strain curve's stresses are shown: that of the strengths which it came from.
pub fn strain_curve_unit(object: &Object) -> Unit {
    let of_material =
        || if let Value::Object(material) = object.input("material")? { material.input("ultimate") } else { None };
    let strength = object.input("strength").or_else(|| object.input("stress_amplitude")).or_else(of_material);
    strength.and_then(|strength| strength.unit().cloned()).unwrap_or(Stress::unit())
}

/// As it was stated, or else in the curve's unit.
fn stress(object: &Object, name: &str, stress: Stress) -> fatigue::Result<Option<Value>> {
    found(object.input(name).unwrap_or_else(|| Quantity::from(stress).shown_in(&strain_curve_unit(object)).into()))
}

const MODULUS: &str = "Young's modulus, E.";
const CYCLIC_STRENGTH: &str = "The cyclic strength coefficient, K′.";
const HARDENING: &str = "The cyclic hardening exponent, n′.";
const FATIGUE_STRENGTH: &str = "The fatigue strength coefficient, σf′.";
const STRENGTH_EXPONENT: &str = "The fatigue strength exponent, which is negative.";
const DUCTILITY: &str = "The fatigue ductility coefficient, εf′.";
const DUCTILITY_EXPONENT: &str = "The fatigue ductility exponent, which is negative.";

pub static STRAIN_CURVE_TYPE: ObjectType = ObjectType {
    show: Some(|object| {
        let Constants { modulus, cyclic_strength, hardening, strength, b, ductility, c } = constants(object);
        let unit = strain_curve_unit(object);
        let [modulus, cyclic_strength, strength] =
            [modulus, cyclic_strength, strength].map(|stress| Quantity::from(stress).shown_in(&unit).rounded(5));
        let [n, b, ductility, c] = [hardening, b, ductility, c].map(|number| show_rounded(number, 4));
        Ok(format!(
            "strain curve: modulus {modulus}, K {cyclic_strength}, n {n}, strength {strength}, b {b}, \
             ductility {ductility}, c {c}"
        ))
    }),
    ..ObjectType::new(
        "strain curve",
        &[
            Field {
                name: "modulus",
                holds: HOLDS_STRESS,
                doc: MODULUS,
                get: |object| stress(object, "modulus", constants(object).modulus),
            },
            Field {
                name: "K",
                holds: HOLDS_STRESS,
                doc: CYCLIC_STRENGTH,
                get: |object| stress(object, "K", constants(object).cyclic_strength),
            },
            Field { name: "n", holds: Holds::PLAIN, doc: HARDENING, get: |object| found(constants(object).hardening) },
            Field {
                name: "strength",
                holds: HOLDS_STRESS,
                doc: FATIGUE_STRENGTH,
                get: |object| stress(object, "strength", constants(object).strength),
            },
            Field { name: "b", holds: Holds::PLAIN, doc: STRENGTH_EXPONENT, get: |object| found(constants(object).b) },
            Field {
                name: "ductility",
                holds: Holds::PLAIN,
                doc: DUCTILITY,
                get: |object| found(constants(object).ductility),
            },
            Field { name: "c", holds: Holds::PLAIN, doc: DUCTILITY_EXPONENT, get: |object| found(constants(object).c) },
        ],
    )
};

static STRAIN_CURVE: Builtin = Builtin {
    name: "strain_curve",
    summary: "A material's cyclic stress-strain curve and strain-life curve, stated or estimated, for `strain_life`.",
    parameters: &[
        Parameter {
            need: Need::Optional,
            ..Parameter::positional(
                "material",
                Accepts::Object(&MATERIAL_TYPE),
                "Estimates every constant that is not stated, from its `family`, `ultimate` and `modulus`.",
            )
        },
        Parameter::optional("modulus", STRENGTH, MODULUS),
        Parameter::optional("K", STRENGTH, CYCLIC_STRENGTH),
        Parameter::optional("n", POSITIVE, HARDENING),
        Parameter::optional("strength", STRENGTH, FATIGUE_STRENGTH),
        Parameter::optional("b", plain(Bound::Finite), STRENGTH_EXPONENT),
        Parameter::optional("ductility", POSITIVE, DUCTILITY),
        Parameter::optional("c", plain(Bound::Finite), DUCTILITY_EXPONENT),
    ],
    returns: Holds::Object(&STRAIN_CURVE_TYPE),
    details: "The curves are ε = σ / E + (σ / K)^(1 / n) and εa = strength / E (2N)^b + ductility (2N)^c. Without a \
        material, all seven constants are needed. The estimate is the Uniform Material Law, which covers the families \
        \"steel\", \"wrought_aluminium\" and \"titanium\".",
    source: sources::UNIFORM_MATERIAL_LAW,
    example: r#"
        let estimated = strain_curve(material(family: "steel", ultimate: 600 MPa, modulus: 206 GPa))
        assert estimated.strength == 900 MPa and estimated.b == -0.087
    "#,
    run: strain_curve,
    ..Builtin::BASE
};

fn strain_curve(call: &Call) -> Result<Value> {
    let estimate =
        call.optional_object::<Material>("material")?.map(|material| estimate(call, &material)).transpose()?;
    let estimated = call.lift(estimate.map(|estimate| estimate.constants()).transpose())?;
    let constants = Constants {
        modulus: stated_or(call, "modulus", estimated.map(|constants| constants.modulus))?,
        cyclic_strength: stated_or(call, "K", estimated.map(|constants| constants.cyclic_strength))?,
        hardening: stated_or(call, "n", estimated.map(|constants| constants.hardening))?,
        strength: stated_or(call, "strength", estimated.map(|constants| constants.strength))?,
        b: stated_or(call, "b", estimated.map(|constants| constants.b))?,
        ductility: stated_or(call, "ductility", estimated.map(|constants| constants.ductility))?,
        c: stated_or(call, "c", estimated.map(|constants| constants.c))?,
    };
    let origin = estimate.map_or(StrainOrigin::Stated, StrainOrigin::Estimated);
    Ok(Object::value::<StrainCurve>(&STRAIN_CURVE_TYPE, call.lift(StrainCurve::new(constants, origin))?))
}

fn stated_or<T: FromValue>(call: &Call, name: &str, estimated: Option<T>) -> Result<T> {
    call.optional(name)?.or(estimated).ok_or_else(|| {
        call.missing(name).help("state all seven constants, or estimate them with `strain_curve(material)`")
    })
}

fn estimate(call: &Call, material: &Material) -> Result<Estimate> {
    const NEEDED_FOR: &str = "an estimated strain curve";
    let strength = call.lift(material.need_static_strength(NEEDED_FOR))?;
    let modulus = call.optional("modulus")?.map_or_else(|| material.need_modulus(NEEDED_FOR), Ok);
    call.lift(modulus.and_then(|modulus| Estimate::new(strength, modulus)))
}

static FIT_STRAIN: Builtin = Builtin {
    name: "fit_strain",
    summary: "Fits a strain curve to tests under fully reversed strain.",
    parameters: &[
        Parameter::required(
            "strain_amplitude",
            Accepts::Numbers(of(Dimension::PLAIN, Bound::Positive)),
            "The total strain amplitude of each test.",
        ),
        Parameter::required("stress_amplitude", STRENGTHS, "Its stress amplitude at half of its life."),
        Parameter::required("cycles", LIVES, "Its life in cycles, which is half of its reversals."),
        Parameter::required("modulus", STRENGTH, MODULUS),
    ],
    returns: Holds::Object(&STRAIN_CURVE_TYPE),
    details: "It fits three straight lines on log-log axes, with life as the dependent variable. A plastic strain \
        amplitude under 5e-4 is left out of the two lines that use it, and three tests must remain. Leave run-outs \
        out.",
    source: sources::E739,
    example: r"
        let cycles = [1e2, 1e3, 1e4, 1e5]
        let stress = 900 MPa * (2 * cycles)^-0.1
        let strain = stress / 200 GPa + 0.5 * (2 * cycles)^-0.5
        let fit = fit_strain(strain_amplitude: strain, stress_amplitude: stress, cycles: cycles, modulus: 200 GPa)
        assert [fit.b, fit.c, fit.n] == [-0.1, -0.5, 0.2] within 1e-6 %
    ",
    run: |call| {
        call.common_length(&["strain_amplitude", "stress_amplitude", "cycles"])?;
        let strains: Vec<f64> = call.get("strain_amplitude")?;
        let stresses: Vec<Stress> = call.get("stress_amplitude")?;
        let lives: Vec<f64> = call.get("cycles")?;
        call.runtime.control.charge(20 * lives.len() as u64)?;
        let test = |index: usize| StrainTest {
            strain_amplitude: strains[index],
            stress_amplitude: stresses[index],
            cycles: lives[index],
        };
        let curve = call.lift(fit_strain((0..lives.len()).map(test).collect(), call.get("modulus")?))?;
        Ok(Object::value::<StrainCurve>(&STRAIN_CURVE_TYPE, curve))
    },
    ..Builtin::BASE
};

const MEAN_STRESS_RULES: Choices<MeanStressRule, 2> =
    Choices { words: ["swt", "morrow"], meanings: [MeanStressRule::Swt, MeanStressRule::Morrow] };
const NOTCH_RULES: Choices<NeuberForm, 2> =
    Choices { words: ["extended", "neuber"], meanings: [NeuberForm::Extended, NeuberForm::Plain] };

static STRAIN_LIFE: Builtin = Builtin {
    name: "strain_life",
    summary: "The life to a small crack, from the elastic-plastic stress and strain at the notch root.",
    parameters: &[
        Parameter::optional(
            "mean_stress",
            Accepts::Choice(&MEAN_STRESS_RULES.words),
            "The rule of Smith, Watson and Topper, or Morrow's.",
        )
        .default(DefaultValue::WordFor(|| MEAN_STRESS_RULES.word_for(MeanStressRule::default()))),
        Parameter::optional(
            "notch_rule",
            Accepts::Choice(&NOTCH_RULES.words),
            "Plain Neuber gives the textbook figures, but a life up to ten times too long near net-section yield.",
        )
        .default(DefaultValue::WordFor(|| NOTCH_RULES.word_for(NeuberForm::default()))),
        Parameter::optional(
            "allowable",
            POSITIVE,
            "The damage at which life ends. Unless it is stated, the verdict is out of scope (`mean_curve`).",
        )
        .default(DefaultValue::Number(StrainLife::DEFAULT_ALLOWABLE)),
    ],
    adds_fields: &[AddedField {
        name: "loops",
        doc: "The loops of one pass: a table of `strain_range`, `max`, `mean`, `count` and `life`. Beyond 2000 rows, \
            similar loops share one.",
    }],
    details: "The joint's `curve` must be a strain curve. A history is followed in order, with material memory, and \
        blocks are taken in their worst order. A load in plain numbers, such as `microstrain`, is the local strain.",
    source: sources::COFFIN_MANSON,
    example: r#"
        material c45 { family: "steel", ultimate: 690 MPa, modulus: 206 GPa }
        assess crack_start {
          joint: joint(material: c45, curve: strain_curve(c45), kt: 3)
          load: spectrum(history: [0, 250, -100, 180, 20, 120, -200] MPa)
          repeats: 300
          method: strain_life(allowable: 0.3)
        }
        assert len(crack_start.loops) == 3
    "#,
    run: |call| {
        method_value(StrainLife {
            mean_stress: call.optional_choice("mean_stress", &MEAN_STRESS_RULES)?,
            notch_rule: call.optional_choice("notch_rule", &NOTCH_RULES)?,
            allowable: allowable(call)?,
        })
    },
    ..METHOD
};
