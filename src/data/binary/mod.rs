//! Formats whose numbers lie at known offsets.

mod channels;
mod element;
mod header_reader;
pub mod npy;
pub mod outb;
pub mod rpc;
