//! `book.toml` and Markdown, read into pages of prose and blocks.

pub mod block;
mod notation;
pub mod tree;

pub use block::Block;
pub use notation::{Notation, Textbook};
pub use tree::Page;

/// What an edition does with solutions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solutions {
    Show,
    #[default]
    Fold,
    Hide,
}
