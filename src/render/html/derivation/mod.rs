//! The items of a block as HTML.

use crate::draw::Drawings;
use crate::explain::{Item, Text};
use crate::source::{Notation, Solutions};

/// A block in its place on a page.
#[derive(Clone, Copy)]
pub struct Derivation<'a> {
    pub items: &'a [Item],
    /// Its anchor. Every id inside it starts with this.
    pub id: &'a str,
    /// Such as "Figure 2.1".
    pub label: Option<&'a str>,
    /// The author's caption, as HTML.
    pub caption: Option<&'a str>,
    pub drawings: &'a Drawings,
    /// The URL of the folder of its figure files, encoded, with no final slash.
    pub files: Option<&'a str>,
    pub notation: &'a Notation,
    pub solutions: Solutions,
    /// All unfolded, with no controls.
    pub print: bool,
}

pub fn block(_derivation: &Derivation<'_>) -> String {
    todo!()
}

pub fn text(_text: &Text, _notation: &Notation) -> String {
    todo!()
}
