//! The order of a book's pages.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Files, FrontMatter};
use crate::diagnostic::Sink;

/// One line of the table of contents.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// 0 at the top level. It is at most one more than that of the entry before.
    pub depth: usize,
    /// From `SUMMARY.md`, or a folder's name. Without one, a page goes by its own.
    pub title: Option<String>,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum EntryKind {
    /// `index` is into the pages given. A front page or an appendix is not `numbered`.
    Page {
        index: usize,
        numbered: bool,
    },
    /// A title with no page: a chapter not yet written, or a folder.
    Label,
    Part,
    Separator,
}

/// `SUMMARY.md`.
#[derive(Clone, Debug)]
pub struct Summary;

impl Summary {
    /// The diagnostics are located.
    pub fn read(_path: &Path, _files: &mut Files, _sink: &mut Sink) -> Option<Self> {
        todo!()
    }
}

/// Orders pages, each given by its source name and front matter. Every page but the drafts is
/// there once. The diagnostics are located.
pub fn contents(
    _pages: &[(&str, &FrontMatter)],
    _summary: Option<&Summary>,
    _sink: &mut Sink,
) -> Vec<Entry> {
    todo!()
}
