//! The LZF filter, which comes with h5py but not with the crate.

pub const FILTER_ID: u16 = 32_000;

/// Gives `None` if the data is damaged or unpacks to more than `max_bytes`.
pub fn unpack(mut packed: &[u8], max_bytes: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some(&control) = packed.split_off_first() {
        let control = usize::from(control);
        if control < 32 {
            bytes.extend_from_slice(packed.split_off(..=control)?);
        } else {
            let extra = if control >> 5 == 7 { usize::from(*packed.split_off_first()?) } else { 0 };
            let distance = ((control & 31) << 8) + usize::from(*packed.split_off_first()?) + 1;
            let start = bytes.len().checked_sub(distance)?;
            // The copy may overlap what it writes.
            for at in start..start + (control >> 5) + extra + 2 {
                bytes.push(bytes[at]);
            }
        }
        if bytes.len() > max_bytes {
            return None;
        }
    }
    Some(bytes)
}
