//! YAML with spans, and machines written in it.
//!
//! Authors type patterns, arrows and symbols such as `*` that YAML has its own use for. Rather
//! than fork the parser, the text is cleaned (`tidy`), the troublesome stretches are hidden from
//! it under letters of the same length (`mask`), and scalars are cut from the text beneath.

mod arrow;
mod faults;
mod file;
mod machine;
mod mask;
mod parse;
#[cfg(test)]
mod tests;
mod tree;
mod write;

pub(super) use file::read;
pub use machine::{MachineKeys, alphabet, machine, names};
pub use parse::parse;
pub use tree::{Kind, Node};
pub use write::write_yaml;
