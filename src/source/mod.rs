//! Reads `book.toml` and Markdown into pages of prose and blocks. Nothing is evaluated here.
//!
//! `book` locates a book and lists its sources, and `config` reads its settings. `page` turns one
//! file into a [`Page`], using `markdown` for the prose and `block` for the fenced blocks; `tree`
//! and `inline` define the result. `text` holds their shared string helpers. Files are read through
//! [`Files`], which keeps reads inside the book and records them as dependencies.

pub mod block;
mod book;
mod config;
mod detail;
mod files;
mod inline;
mod markdown;
mod page;
mod text;
pub mod tree;

pub use block::Block;
pub use book::contents::{Entry, EntryKind, contents};
pub use book::discover::{Source, Sources};
pub use book::summary::Summary;
pub use book::{Book, docusaurus_path};
pub use config::{Config, Paper};
pub use detail::Detail;
pub use files::decode::normalise;
pub use files::paths::{clean_path, display_path, join_relative, local_file, page_stem};
pub use files::{Dependency, Files, Overlay};
pub use markdown::{BLOCK_ID_PREFIX, container_names, slug};
pub use page::references::{Reference, ReferenceKind, references_in_html};
pub use page::{machine_page, page_from_text, raw_html, read_page};
pub use tree::{FrontMatter, Page};

/// What an edition does with solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solutions {
    Show,
    #[default]
    Fold,
    Hide,
}

impl Solutions {
    pub const NAMED: [(&str, Self); 3] = [
        ("show", Self::Show),
        ("fold", Self::Fold),
        ("hide", Self::Hide),
    ];
}
