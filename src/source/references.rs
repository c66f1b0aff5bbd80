//! The local files that a page refers to.

use serde::{Deserialize, Serialize};

use super::Page;
use crate::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reference {
    pub kind: ReferenceKind,
    /// A path from the page's folder (or with a leading `/`, from the source folder),
    /// percent-decoded, with no `#` or `?` part.
    pub target: String,
    /// From `[[…]]`, which may name a file in any folder, and a page without its `.md`.
    pub wiki: bool,
    /// Raw HTML has none.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReferenceKind {
    Link,
    Image,
    /// `src`, `href` and the like in raw HTML.
    Html,
    /// The `file` of a block.
    Machine,
    Include,
}

impl Page {
    /// What the body refers to as it now stands: call it before and after hiding solutions.
    pub fn references(&self) -> Vec<Reference> {
        todo!()
    }
}
