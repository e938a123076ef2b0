//! Formats that describe their own channels. Each finds its [`tables::Contents`] and leaves the rest to shared code.

mod arrays;
pub mod bladed;
pub mod catman;
mod channels;
mod codec;
mod element;
mod fields;
pub mod hawc2;
pub mod hdf5;
mod header_reader;
pub mod matlab;
pub mod mdf;
pub mod npy;
mod number_text;
pub mod outb;
pub mod parquet;
pub mod rpc;
mod samples;
mod several;
mod stored;
mod tables;
pub mod tdms;

pub use codec::Codec;
pub use element::{ByteOrder, Element, NumberType};
