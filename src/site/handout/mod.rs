//! One page, or the whole course, as a handout.

use std::path::PathBuf;

use crate::diagnostic::Sink;
use crate::source::{Paper, Solutions};

pub struct Request {
    /// A page, or a book's folder.
    pub source: PathBuf,
    /// Its extension chooses the format.
    pub output: PathBuf,
    pub solutions: Solutions,
    /// How many sheets to write, each with its key.
    pub variants: Option<usize>,
    /// These two override `book.toml`.
    pub paper: Option<Paper>,
    pub browser: Option<PathBuf>,
}

/// Gives the files written. The diagnostics are located.
pub fn run(_request: &Request, _sink: &mut Sink) -> Vec<PathBuf> {
    todo!()
}
