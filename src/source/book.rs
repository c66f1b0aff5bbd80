//! Where a book's settings, sources and output are.

use std::path::{Path, PathBuf};

use super::{Config, Dependency, Files};
use crate::diagnostic::{Result, Sink};

/// Every path here is absolute. [`super::shown`] gives it for a message.
#[derive(Clone, Debug)]
pub struct Book {
    /// The folder that holds `book.toml` and `templates/`, or would.
    pub root: PathBuf,
    /// The folder that the names of sources start from.
    pub src: PathBuf,
    /// Set this for `--output` before calling [`Book::discover`].
    pub output: PathBuf,
    /// The one page, when a file was opened.
    pub only: Option<Source>,
    pub config: Config,
    /// `book.toml`, present or not.
    pub settings: Dependency,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Its path from [`Book::src`], with `/` and composed accents: `a/b.md`.
    pub name: String,
    pub path: PathBuf,
}

/// What is in the source folder, in natural order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sources {
    /// Drafts too: only their front matter tells.
    pub pages: Vec<Source>,
    /// Files to copy. For a book of one file, what its references may name.
    pub others: Vec<Source>,
    pub summary: Option<Source>,
}

impl Source {
    /// Where a page goes in the output: `a/b.html`, or `a/index.html` for a README that has no
    /// `index.md` beside it.
    pub fn url(&self, _sources: &Sources) -> String {
        todo!()
    }
}

impl Book {
    /// The root that [`Book::open`] would use, even while `book.toml` is broken.
    pub fn root_of(_path: &Path) -> Result<PathBuf> {
        todo!()
    }

    /// Opens a book's folder, a bare folder or one file. The diagnostics are located.
    pub fn open(_path: &Path, _sink: &mut Sink) -> Option<Self> {
        todo!()
    }

    /// A fresh reader that keeps inside this book.
    pub fn files(&self) -> Files {
        todo!()
    }

    /// Walks the source folder. It reads no file.
    pub fn discover(&self, _sink: &mut Sink) -> Sources {
        todo!()
    }

    /// Whether an absolute path is hidden, an editor's scratch file or in the output folder.
    pub fn ignores(&self, _path: &Path) -> bool {
        todo!()
    }
}
