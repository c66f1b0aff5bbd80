//! The one place that reads. What it records is a page's dependencies, and the watch list.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Result, Sink, SourceFile};
use crate::limits::Limits;

/// A path that was read, or looked for in vain.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dependency {
    pub path: PathBuf,
    /// Of its bytes. `None` if it was missing or refused.
    pub hash: Option<u64>,
}

/// Reads files for one page or one phase. Cheap to make: see [`super::Book::files`].
#[derive(Clone, Debug)]
pub struct Files;

impl Files {
    /// For paths that the user typed on the command line.
    pub fn anywhere(_limits: Limits) -> Self {
        todo!()
    }

    /// A decoded file. A guess at its encoding is a warning in `sink`.
    pub fn text(&mut self, _path: &Path, _sink: &mut Sink) -> Result<SourceFile> {
        todo!()
    }

    pub fn bytes(&mut self, _path: &Path) -> Result<Vec<u8>> {
        todo!()
    }

    /// Where a regular file inside the book really is, for copying it whatever its size.
    /// Nothing is recorded.
    pub fn admit(&self, _path: &Path) -> Result<PathBuf> {
        todo!()
    }

    /// What a read of `path` would now record as its hash.
    pub fn hash(&self, _path: &Path) -> Option<u64> {
        todo!()
    }

    /// Each path once, in path order.
    pub fn dependencies(&self) -> Vec<Dependency> {
        todo!()
    }
}

/// A path as the user would type it from the working directory.
pub fn shown(_path: &Path) -> String {
    todo!()
}
