//! The tests that use Wohler from outside, in one binary so that it is linked once.

mod reference;
mod scripts;
mod support;
mod workings;
