//! Machines drawn in Graphviz's language.
//!
//! DOT has no start or accepting states, only habits of drawing them. Our own files say what
//! they mean in `statebook_…` attributes, so nothing in them is guessed.

mod edges;
mod machine;
mod syntax;
mod text;

pub(super) use machine::read;
pub use syntax::parse;
