//! The `NI_Scale` properties, which turn stored values into measured ones.
//!
//! Each error is a reason that completes a sentence which starts with the name of the channel.

use super::metadata::{Object, Properties, RAW_SOURCE, ValueType};
use crate::data::binary::channels::Channel;
use crate::data::binary::element::NumberType;
use crate::data::binary::samples::{Cursor, Samples, converted, interpolate};
use crate::data::binary::stored::Stored;
use crate::data::error::{DataError, shown};
use crate::data::file_table::{ColumnType, TimeType};
use crate::data::heading::Heading;
use crate::data::input::Input;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// Scales name each other as inputs, so a damaged file may chain them in a circle.
const MAX_DEPTH: usize = 8;

struct Scales<'a> {
    properties: &'a Properties,
    stored: &'a BTreeMap<u32, Arc<dyn Samples>>,
}

/// The properties of one scale.
struct Scale<'a> {
    properties: &'a Properties,
    prefix: String,
}

/// The right operand plus a multiple of the left.
struct Sum {
    left: Arc<dyn Samples>,
    left_factor: f64,
    right: Arc<dyn Samples>,
}

/// `inherited` are the properties of the group and of the file, whose scales hold for a channel that has none.
pub fn channel(
    input: &Arc<Input>,
    heading: Heading,
    object: Object,
    inherited: &[&Properties],
) -> Result<Channel, String> {
    let mut column_type = ColumnType::Numbers(None);
    let mut stored = BTreeMap::new();
    for (id, source) in object.sources {
        column_type = match source.value_type {
            _ if source.rows != object.rows => return Err("has DAQmx scalers that differ in length".to_owned()),
            ValueType::Text => return Err("holds text".to_owned()),
            ValueType::Other(_) => return Err("holds complex or extended-precision numbers".to_owned()),
            ValueType::Timestamp => ColumnType::Times(TimeType::Date),
            ValueType::Number(NumberType::Boolean) => ColumnType::Booleans,
            ValueType::Number(_) => ColumnType::Numbers(None),
        };
        let mut samples: Arc<dyn Samples> = Arc::new(Stored { input: input.clone(), runs: source.runs });
        if let Some(bit) = source.bit {
            samples = converted(samples, move |value| (value as i64 >> bit & 1) as f64);
        }
        stored.insert(id, samples);
    }
    let all = || std::iter::once(&object.properties).chain(inherited.iter().copied());
    if all().any(|properties| properties.has_changed_scale) {
        return Err("changes its scale or unit within the file; export it as scaled values".to_owned());
    }
    let Some(first) = stored.values().next() else { return Err("holds no values".to_owned()) };
    let is_scaled = |properties: &Properties| properties.text("NI_Scaling_Status") == Some("scaled");
    let mut pending = all().take_while(|properties| !is_scaled(properties));
    let samples = match pending.find_map(|properties| Some((properties, last_scale(properties)?))) {
        Some((properties, last)) if matches!(column_type, ColumnType::Numbers(_)) => {
            Scales { properties, stored: &stored }.output(last, 0)?
        }
        _ if stored.len() > 1 => return Err("has several DAQmx scalers and no scale that joins them".to_owned()),
        _ => first.clone(),
    };
    Ok(Channel { heading, column_type, samples })
}

fn last_scale(properties: &Properties) -> Option<u32> {
    if let Some(count) = properties.number("NI_Number_Of_Scales") {
        return (count as u32).checked_sub(1);
    }
    properties.keys().filter_map(|key| key.strip_prefix("NI_Scale[")?.strip_suffix("]_Scale_Type")?.parse().ok()).max()
}

impl Scales<'_> {
    fn output(&self, index: u32, depth: usize) -> Result<Arc<dyn Samples>, String> {
        let Some(scale_type) = self.properties.text(&format!("NI_Scale[{index}]_Scale_Type")) else {
            return self
                .stored
                .get(&index)
                .cloned()
                .ok_or_else(|| format!("needs NI_Scale[{index}], which is missing"));
        };
        if depth > MAX_DEPTH {
            return Err(format!("has a chain of more than {MAX_DEPTH} scales"));
        }
        let scale = Scale { properties: self.properties, prefix: format!("NI_Scale[{index}]_{scale_type}_") };
        let input = |key| self.output(scale.number(key).map_or(RAW_SOURCE, |source| source as i64 as u32), depth + 1);
        Ok(match scale_type {
            "AdvancedAPI" => input("Input_Source")?,
            "Linear" => {
                let slope = scale.number("Slope")?;
                let intercept = scale.number("Y_Intercept")?;
                converted(input("Input_Source")?, move |value| value * slope + intercept)
            }
            "Polynomial" => {
                let coefficients = scale.list("Coefficients", scale.number("Coefficients_Size").unwrap_or(4.0))?;
                let polynomial = move |x| coefficients.iter().rfold(0.0, |sum, coefficient| sum * x + coefficient);
                converted(input("Input_Source")?, polynomial)
            }
            "Table" => {
                let points = scale.table()?;
                converted(input("Input_Source")?, move |value| interpolate(&points, value))
            }
            "Strain" => converted(input("Input_Source")?, scale.bridge()?),
            // NI's own importer takes the left operand from the right.
            "Add" | "Subtract" => Arc::new(Sum {
                left: input("Left_Operand_Input_Source")?,
                left_factor: if scale_type == "Add" { 1.0 } else { -1.0 },
                right: input("Right_Operand_Input_Source")?,
            }),
            _ => {
                return Err(format!(
                    "has a scale of type {}, which is not applied; export it as scaled values",
                    shown(scale_type)
                ));
            }
        })
    }
}

impl Scale<'_> {
    fn number(&self, key: &str) -> Result<f64, String> {
        let key = format!("{}{key}", self.prefix);
        self.properties.number(&key).filter(|number| number.is_finite()).ok_or_else(|| format!("has no valid {key}"))
    }

    fn list(&self, key: &str, length: f64) -> Result<Vec<f64>, String> {
        (0..(length as u64).max(1)).map(|index| self.number(&format!("{key}[{index}]"))).collect()
    }

    fn table(&self) -> Result<Vec<[f64; 2]>, String> {
        let inputs = self.list("Pre_Scaled_Values", self.number("Pre_Scaled_Values_Size")?)?;
        let outputs = self.list("Scaled_Values", self.number("Scaled_Values_Size")?)?;
        let mut points: Vec<_> = inputs.iter().zip(&outputs).map(|(&input, &output)| [input, output]).collect();
        if inputs.first() > inputs.last() {
            points.reverse();
        }
        if inputs.len() != outputs.len() || !points.is_sorted_by(|a, b| a[0] < b[0]) {
            return Err("has a table scale whose points are unpaired or out of order".to_owned());
        }
        Ok(points)
    }

    /// The strain from the voltage of a bridge. With r as the ratio of output to excitation, every circuit in NI's
    /// note "Measuring Strain with Strain Gages" has the form −a·r / (GF·(b + c·r)).
    fn bridge(&self) -> Result<impl Fn(f64) -> f64 + use<>, String> {
        let poisson = self.number("Poisson_Ratio")?;
        let leads = 1.0 + self.number("Lead_Wire_Resistance")? / self.number("Gage_Resistance")?;
        let [a, b, c] = match self.number("Configuration")? as i64 {
            // Full bridges of types I, II and III.
            10183 => [1.0, 1.0, 0.0],
            10184 => [2.0, 1.0 + poisson, 0.0],
            10185 => [2.0, 1.0 + poisson, 1.0 - poisson],
            // Half bridges of types I and II.
            10188 => [4.0 * leads, 1.0 + poisson, 2.0 * (1.0 - poisson)],
            10189 => [2.0 * leads, 1.0, 0.0],
            // Quarter bridges.
            10271 | 10272 => [4.0 * leads, 1.0, 2.0],
            other => return Err(format!("has the unknown bridge configuration {other}")),
        };
        let gain = self.number("Bridge_Shunt_Calibration_Gain_Adjustment")? / self.number("Gage_Factor")?;
        let unstrained = self.number("Initial_Bridge_Voltage")?;
        let excitation = self.number("Voltage_Excitation")?;
        Ok(move |volts: f64| {
            let ratio = (volts - unstrained) / excitation;
            -a * gain * ratio / (b + c * ratio)
        })
    }
}

impl Samples for Sum {
    fn cursor(&self, rows: Range<u64>) -> Result<Cursor<'_>, DataError> {
        let mut left = self.left.cursor(rows.clone())?;
        let mut right = self.right.cursor(rows)?;
        let mut others = Vec::new();
        Ok(Box::new(move |row, values| {
            others.resize(values.len(), 0.0);
            left(row, &mut others)?;
            right(row, values)?;
            values.iter_mut().zip(&others).for_each(|(value, other)| *value += self.left_factor * other);
            Ok(())
        }))
    }
}
