//! How one number is stored.

use crate::data::file_table::ColumnType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberType {
    Boolean,
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
    /// LabVIEW's seconds since 1904 with 64 bits of fraction, which are read as seconds since 1970.
    Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Little(NumberType),
    Big(NumberType),
}

impl Element {
    pub fn new(number_type: NumberType, order: ByteOrder) -> Self {
        if order == ByteOrder::Big { Self::Big(number_type) } else { Self::Little(number_type) }
    }

    fn number_type(self) -> NumberType {
        let (Self::Little(number_type) | Self::Big(number_type)) = self;
        number_type
    }

    pub fn size(self) -> usize {
        match self.number_type() {
            NumberType::Boolean | NumberType::I8 | NumberType::U8 => 1,
            NumberType::I16 | NumberType::U16 | NumberType::F16 => 2,
            NumberType::I32 | NumberType::U32 | NumberType::F32 => 4,
            NumberType::I64 | NumberType::U64 | NumberType::F64 => 8,
            NumberType::Timestamp => 16,
        }
    }

    pub fn column_type(self) -> ColumnType {
        if self.number_type() == NumberType::Boolean { ColumnType::Booleans } else { ColumnType::Numbers(None) }
    }

    /// Decodes the element at the start of `bytes`, and gives NaN if they are too few.
    pub fn value(self, bytes: &[u8]) -> f64 {
        let mut value = [f64::NAN];
        self.decode(bytes, self.size(), &mut value);
        value[0]
    }

    pub fn is_native_f64(self) -> bool {
        self == Self::Little(NumberType::F64) && cfg!(target_endian = "little")
    }

    /// Fills `values` from elements that start `stride` bytes apart.
    pub fn decode(self, bytes: &[u8], stride: usize, values: &mut [f64]) {
        macro_rules! each {
            ($number:ty, $convert:expr) => {
                match self {
                    Self::Little(_) => gather(bytes, stride, values, |raw| $convert(<$number>::from_le_bytes(raw))),
                    Self::Big(_) => gather(bytes, stride, values, |raw| $convert(<$number>::from_be_bytes(raw))),
                }
            };
        }
        match self.number_type() {
            NumberType::Boolean | NumberType::U8 => each!(u8, f64::from),
            NumberType::I8 => each!(i8, f64::from),
            NumberType::I16 => each!(i16, f64::from),
            NumberType::I32 => each!(i32, f64::from),
            NumberType::I64 => each!(i64, |value| value as f64),
            NumberType::U16 => each!(u16, f64::from),
            NumberType::U32 => each!(u32, f64::from),
            NumberType::U64 => each!(u64, |value| value as f64),
            NumberType::F16 => each!(u16, half),
            NumberType::F32 => each!(f32, f64::from),
            NumberType::F64 => each!(f64, f64::from),
            NumberType::Timestamp => each!(i128, timestamp),
        }
    }
}

fn gather<const N: usize>(bytes: &[u8], stride: usize, values: &mut [f64], convert: impl Fn([u8; N]) -> f64) {
    if stride == N {
        values.iter_mut().zip(bytes.as_chunks().0).for_each(|(value, &raw)| *value = convert(raw));
    } else {
        let elements = bytes.chunks(stride).filter_map(<[u8]>::first_chunk);
        values.iter_mut().zip(elements).for_each(|(value, &raw)| *value = convert(raw));
    }
}

fn timestamp(ticks: i128) -> f64 {
    const SECONDS_TO_1970: i128 = 2_082_844_800;
    ((ticks >> 64) - SECONDS_TO_1970) as f64 + ticks as u64 as f64 / 2f64.powi(64)
}

/// Decodes an IEEE 754 binary16 number.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff) / 1024.0;
    let size = match i32::from(bits >> 10 & 0x1f) {
        0 => fraction * 2f64.powi(-14),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1.0 + fraction) * 2f64.powi(exponent - 15),
    };
    if bits >> 15 == 1 { -size } else { size }
}
