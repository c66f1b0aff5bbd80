//! What a build tells a watcher to look at, and what the watcher tells the next build.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::formats::is_machine_file;
use crate::source::Book;

pub enum Changes {
    /// Anything may have changed.
    Unknown,
    /// Only these files, and what is in these folders, may have.
    Paths(BTreeSet<PathBuf>),
}

impl Changes {
    pub fn touch(&self, path: &Path) -> bool {
        match self {
            Self::Unknown => true,
            Self::Paths(paths) => paths.iter().any(|changed| path.starts_with(changed)),
        }
    }

    /// Whether they touch `folder` or anything in it.
    pub fn reach_into(&self, folder: &Path) -> bool {
        self.touch(folder)
            || matches!(self, Self::Paths(paths) if paths.iter().any(|path| path.starts_with(folder)))
    }
}

/// Where a change could change the site. None of them need exist.
#[derive(Default)]
pub struct Places {
    pub trees: BTreeSet<PathBuf>,
    /// Those outside the trees.
    pub files: BTreeSet<PathBuf>,
    pub(super) book: Option<Book>,
}

impl Places {
    pub fn output(&self) -> Option<&Path> {
        self.book.as_ref().map(|book| book.output.as_path())
    }

    /// Whether `path` is one of the places, is in one or holds one.
    pub fn include(&self, path: &Path) -> bool {
        let mut all = self.trees.iter().chain(&self.files);
        self.is_in_tree(path) || all.any(|place| place.starts_with(path))
    }

    /// Whether `path` is that of a file, such as an image, which pages do not read.
    pub fn is_only_copied(&self, path: &Path) -> bool {
        let source = self.book.as_ref().and_then(|book| book.source(path));
        source.is_some_and(|source| {
            !(source.is_page() || source.is_summary() || is_machine_file(&source.name))
        })
    }

    pub(super) fn is_in_tree(&self, path: &Path) -> bool {
        self.trees.iter().any(|tree| path.starts_with(tree))
            && !self.book.as_ref().is_some_and(|book| book.ignores(path))
    }
}
