//! Defects, stress intensity and crack growth.

pub mod defects;
pub mod growth;
pub mod intensity;
pub mod laws;
pub mod test_data;
