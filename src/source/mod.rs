//! `book.toml` and Markdown, read into pages of prose and blocks.

pub mod block;
mod book;
mod config;
mod contents;
mod files;
mod hide;
mod notation;
mod page;
mod references;
pub mod tree;

pub use block::Block;
pub use book::{Book, Source, Sources};
pub use config::{Config, Paper};
pub use contents::{Entry, EntryKind, Summary, contents};
pub use files::{Dependency, Files, shown};
pub use notation::{Notation, Textbook};
pub use page::{machine_page, page_from_text, read_page};
pub use references::{Reference, ReferenceKind};
pub use tree::{FrontMatter, Page};

/// What an edition does with solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solutions {
    Show,
    #[default]
    Fold,
    Hide,
}
