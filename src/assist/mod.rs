//! Help with text that is being written, for the REPL and for editors: completion, signatures and names.

mod completion;
mod context;
mod members;
mod mentions;
mod naming;
mod paths;
mod signature;

pub use completion::{Candidate, CandidateKind, Completions, complete};
pub use mentions::{Mention, MentionRole, mentions};
pub use naming::{Named, named_at};
pub use paths::complete_path;
pub use signature::{Signature, signature_at};
