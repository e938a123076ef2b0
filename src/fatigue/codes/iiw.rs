//! The IIW recommendations for fatigue design of welded joints.

use super::{Confirmed, en1993, needing_thickness_exponent, numbered_class, origin};
use crate::fatigue::curve::{
    CappedRange, CurveClass, Interaction, Limit, LineSpec, RangeCap, SnCurve, StressComponent, Validity,
};
use crate::fatigue::{Result, StressRange};

pub const EDITION: &str = "IIW recommendations, 2008 and 2024 editions";
const EFFECTIVE_NOTCH: f64 = 225.0;
const HIGHEST_WELD: f64 = 125.0;
pub(super) const ALUMINIUM: [f64; 14] =
    [71.0, 50.0, 45.0, 40.0, 36.0, 32.0, 28.0, 25.0, 22.0, 20.0, 18.0, 16.0, 14.0, 12.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metal {
    Steel,
    Aluminium,
}

pub fn curve(fat: f64, metal: Metal, component: StressComponent) -> Result<SnCurve> {
    let shear = component == StressComponent::Shear;
    let steel = [[EFFECTIVE_NOTCH].as_slice(), &en1993::CATEGORIES].concat();
    let (name, classes, parent_metal) = match metal {
        Metal::Steel => ("steel", steel.as_slice(), 160.0),
        Metal::Aluminium => ("aluminium", ALUMINIUM.as_slice(), 71.0),
    };
    let fat = numbered_class(fat, classes, "fat", &format!("IIW {name} class FAT"))?;
    let slope = if shear || fat == parent_metal { 5.0 } else { 3.0 };
    let knee = Limit::Cycles(if shear { 1e8 } else { 1e7 });
    let spec = LineSpec::through(StressRange(fat), 2e6, slope).with_limit(knee, None);
    // The second slope is Haibach's, and that was found in one source.
    let origin =
        origin(format!("IIW FAT {fat}, {name}{}", if shear { ", shear" } else { "" }), EDITION, Confirmed::Once);

    let mut validity = Validity {
        variable_allowable: Some(0.5),
        interaction: Interaction::EllipseByPhase,
        ..needing_thickness_exponent()
    };
    if fat == EFFECTIVE_NOTCH {
        validity.class = CurveClass::CodeNotchStress;
    }
    // Both of these bounds are unconfirmed.
    if fat <= HIGHEST_WELD {
        let times_yield = if shear { 1.5 / 3f64.sqrt() } else { 1.5 };
        validity.range_cap = Some(RangeCap { times_yield, applies_to: CappedRange::Nominal });
        let parent = LineSpec::through(StressRange(parent_metal), 2e6, 5.0).with_limit(knee, None);
        validity.parent_metal = (!shear && fat < parent_metal).then_some(parent);
    }
    Ok(SnCurve { component, validity, ..SnCurve::new(spec, origin)? })
}
