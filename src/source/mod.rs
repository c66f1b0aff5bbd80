//! `book.toml` and Markdown, read into pages of prose and blocks.

pub mod block;
mod book;
mod config;
mod contents;
mod decode;
mod discover;
mod excerpt;
mod files;
mod front;
mod hide;
mod include;
mod keys;
mod margin;
mod markdown;
mod notation;
mod page;
mod pasted;
mod paths;
pub mod raw;
mod references;
mod summary;
pub mod tree;

pub use block::Block;
pub use book::Book;
pub use config::{Config, Paper};
pub use contents::{Entry, EntryKind, contents};
pub use discover::{Source, Sources};
pub use files::{Dependency, Files};

pub use markdown::slug;
pub use notation::{Notation, Textbook};
pub use page::{machine_page, page_from_text, read_page};
pub use paths::{local_file, shown};
pub use references::{Reference, ReferenceKind};
pub use summary::Summary;
pub use tree::{FrontMatter, Page};

/// What an edition does with solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solutions {
    Show,
    #[default]
    Fold,
    Hide,
}
