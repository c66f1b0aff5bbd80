//! Machines and expressions written in YAML, in a block or in a file.
//!
//! [`body`] parses a block, setting aside any transitions that are not YAML. [`raw`] collects the
//! names as typed, from rows, from an [`arrow`] such as `p -a-> q`, from an [`equation`] such as
//! `δ(p, a) = q` or from a pasted [`table`]. [`mod@machine`] makes the machine of them, and
//! [`lints`] warns of likely mistakes. [`described`] makes the other kinds of value, and [`mod@sketch`]
//! a diagram.
//! [`rewrite`] words the hints for other ways to write a line.
//! [`mod@file`] reads a whole file, and [`mod@write`] writes one. The YAML syntax itself is in
//! [`crate::yaml`].

mod arrow;
mod body;
mod described;
pub mod equation;
mod file;
mod lints;
mod lists;
mod machine;
mod numbering;
mod raw;
mod rewrite;
mod sketch;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub use body::parse_body;
pub use described::{Description, acceptance};
pub use file::kind_of_file;
pub(super) use file::read;
pub use lists::{alphabet, lint_alphabet, names};
pub use machine::{machine, state_names};
pub use raw::MachineKeys;
pub use rewrite::key_line;
pub use sketch::sketch;
pub use write::write_yaml;
