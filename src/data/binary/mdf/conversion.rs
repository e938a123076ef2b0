//! The conversion blocks, which turn stored values into measured ones.

use super::blocks::{Block, Blocks};
use super::formula::Formula;
use crate::data::binary::samples::interpolate;
use crate::data::error::{DataError, shown};

/// Conversions refer to others, so a damaged file may chain them in a circle.
const MAX_DEPTH: usize = 4;
const MAX_NESTED: usize = 10_000;
const FIRST_REFERENCE: usize = 4;

pub enum Conversion {
    Identity,
    Linear {
        offset: f64,
        factor: f64,
    },
    Rational([f64; 6]),
    Formula(Formula),
    Interpolated(Vec<[f64; 2]>),
    Nearest(Vec<[f64; 2]>),
    Constant(f64),
    Cases {
        cases: Vec<Case>,
        otherwise: Box<Conversion>,
    },
    /// A text such as "sensor fault" stands for the value, which makes it a gap.
    Text,
    /// Completes a sentence that starts with the name of the channel.
    Unsupported(String),
}

pub struct Case {
    least: f64,
    greatest: f64,
    includes_greatest: bool,
    conversion: Conversion,
}

/// How the values are stored decides whether a range includes its upper end.
#[derive(Clone, Copy, PartialEq)]
pub enum Stored {
    Integers,
    Floats,
}

struct Parser<'a> {
    blocks: &'a Blocks<'a>,
    stored: Stored,
    nested: usize,
}

impl Conversion {
    pub fn read(blocks: &Blocks, block: &Block, stored: Stored) -> Result<Self, DataError> {
        Parser { blocks, stored, nested: 0 }.conversion(block, 0)
    }

    /// Says why the channel gives no numbers, if it does not.
    pub fn fault(&self) -> Option<String> {
        match self {
            Self::Unsupported(reason) => Some(reason.clone()),
            Self::Cases { cases, otherwise } => {
                let all = || cases.iter().map(|case| &case.conversion).chain([&**otherwise]);
                let is_text = all().all(|conversion| matches!(conversion, Self::Text));
                all().find_map(Self::fault).or_else(|| is_text.then(|| "holds text".to_owned()))
            }
            _ => None,
        }
    }

    pub fn apply(&self, x: f64) -> f64 {
        match self {
            Self::Identity => x,
            Self::Linear { offset, factor } => x * factor + offset,
            Self::Rational([a, b, c, d, e, f]) => (a * x * x + b * x + c) / (d * x * x + e * x + f),
            Self::Formula(formula) => formula.value(x),
            Self::Interpolated(points) => interpolate(points, x),
            Self::Nearest(points) => {
                let above = points.partition_point(|point| point[0] < x).min(points.len() - 1);
                let below = above.saturating_sub(1);
                points[if points[above][0] - x < x - points[below][0] { above } else { below }][1]
            }
            Self::Constant(value) => *value,
            Self::Cases { cases, otherwise } => {
                let holds = |case: &&Case| {
                    case.least <= x && (x < case.greatest || case.includes_greatest && x == case.greatest)
                };
                cases.iter().find(holds).map_or(&**otherwise, |case| &case.conversion).apply(x)
            }
            Self::Text | Self::Unsupported(_) => f64::NAN,
        }
    }
}

impl Parser<'_> {
    fn conversion(&mut self, block: &Block, depth: usize) -> Result<Conversion, DataError> {
        let damaged = |what: &str| self.blocks.input.damaged(block.start, what);
        self.nested += 1;
        if depth > MAX_DEPTH || self.nested > MAX_NESTED {
            return Err(damaged("conversions are nested without end"));
        }
        let mut fields = self.blocks.fields(block)?;
        let code = fields.u8()?;
        let _precision_flags_and_references = fields.take(5)?;
        let count = fields.u16()?;
        let _range = fields.take(16)?;
        let values: Vec<f64> = (0..count).map(|_| fields.f64()).collect::<Result<_, _>>()?;
        let references = block.links_from(FIRST_REFERENCE);
        let (pairs, unpaired) = values.as_chunks::<2>();
        let is_table = unpaired.is_empty() && !pairs.is_empty() && pairs.is_sorted_by(|a, b| a[0] <= b[0]);
        Ok(match (code, &values[..]) {
            (0, _) => Conversion::Identity,
            (1, &[offset, factor]) => Conversion::Linear { offset, factor },
            (2, &[a, b, c, d, e, f]) => Conversion::Rational([a, b, c, d, e, f]),
            (3, _) => {
                let text = self.blocks.text(block.link(FIRST_REFERENCE))?;
                let unsupported =
                    || Conversion::Unsupported(format!("has the formula {}, which is not applied", shown(&text)));
                Formula::parse(&text).map_or_else(unsupported, Conversion::Formula)
            }
            (4, _) if is_table => Conversion::Interpolated(pairs.to_vec()),
            (5, _) if is_table => Conversion::Nearest(pairs.to_vec()),
            (6, &[ref ranges @ .., otherwise]) if ranges.len() % 3 == 0 => {
                let case =
                    |&[least, greatest, value]: &[f64; 3]| self.case(least, greatest, Conversion::Constant(value));
                let cases = ranges.as_chunks().0.iter().map(case).collect();
                Conversion::Cases { cases, otherwise: Box::new(Conversion::Constant(otherwise)) }
            }
            (7, _) if references.len() == values.len() + 1 => {
                self.cases(&values.iter().map(|&value| [value; 2]).collect::<Vec<_>>(), references, depth)?
            }
            (8, _) if references.len() == pairs.len() + 1 => self.cases(pairs, references, depth)?,
            (9..=11, _) => Conversion::Unsupported("holds text".to_owned()),
            _ => Conversion::Unsupported(format!(
                "has a conversion of type {code} at byte {} that is not valid",
                block.start
            )),
        })
    }

    fn case(&self, least: f64, greatest: f64, conversion: Conversion) -> Case {
        Case { least, greatest, includes_greatest: self.stored == Stored::Integers || least == greatest, conversion }
    }

    /// There is a reference for each range, and a last one for all other values.
    fn cases(&mut self, ranges: &[[f64; 2]], references: &[u64], depth: usize) -> Result<Conversion, DataError> {
        let mut cases = Vec::new();
        for (&[least, greatest], &reference) in ranges.iter().zip(references) {
            let conversion = self.referred(reference, depth)?;
            cases.push(self.case(least, greatest, conversion));
        }
        Ok(Conversion::Cases { cases, otherwise: Box::new(self.referred(references[ranges.len()], depth)?) })
    }

    fn referred(&mut self, start: u64, depth: usize) -> Result<Conversion, DataError> {
        if start == 0 {
            return Ok(Conversion::Text);
        }
        let block = self.blocks.block(start, &["CC", "TX"])?;
        if block.id == "TX" { Ok(Conversion::Text) } else { self.conversion(&block, depth + 1) }
    }
}
