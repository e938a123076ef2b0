//! Help with text that is being written, for the REPL and for editors: completion, signatures and names.

mod completion;
mod context;
mod members;
mod mentions;
mod paths;
mod signature;

pub use completion::{Candidate, CandidateKind, Completions, complete};
pub use mentions::{Mention, Role, mentions};
pub use paths::complete_path;
pub use signature::signature_at;
