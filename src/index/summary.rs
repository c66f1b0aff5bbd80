//! What is known of a page from its source alone, before any block is run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::numbering::Number;
use super::url;
use crate::diagnostic::Span;
use crate::draw::xml::Escaped;
use crate::source::local_file;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PageSummary {
    pub meta: PageMeta,
    pub references: Vec<Reference>,
    /// The page's text, for [`super::search::shard`].
    pub passages: Vec<Passage>,
}

/// All that other pages can see of a page. An edit that leaves it equal changes no other page's
/// view.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PageMeta {
    /// The source's path within the source folder: `a/b.md`.
    pub path: String,
    pub title: Title,
    /// The front matter's `number`, which is empty for a page that is to have none.
    pub number: Option<String>,
    pub anchors: BTreeMap<String, Label>,
    pub has_deck: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Title {
    pub text: String,
    /// With its formulas typeset, and no link or id.
    pub html: String,
}

/// What a link with no text of its own says.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Label {
    Number(Number),
    Title(Title),
}

/// A link or an image, as written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reference {
    pub target: String,
    pub wiki: bool,
    pub image: bool,
    /// `None` in raw HTML, whose links are not checked.
    pub span: Option<Span>,
}

impl Reference {
    /// Its decoded path and anchor. Either may be empty.
    pub fn parts(&self) -> (String, String) {
        let (path, anchor) = self.target.split_once('#').unwrap_or((&self.target, ""));
        if self.wiki {
            return (path.trim().to_owned(), anchor.trim().to_owned());
        }
        let path = local_file(path).unwrap_or_default();
        (path.replace('\\', "/"), url::decode(anchor))
    }
}

impl Title {
    pub fn plain(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            html: Escaped(text).to_string(),
        }
    }
}

/// The text under one heading. Before the first, the anchor and heading are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Passage {
    pub anchor: String,
    pub heading: String,
    pub text: String,
}

impl Passage {
    /// Appends `text`, with its white space collapsed.
    pub fn add(&mut self, text: &str) {
        for word in text.split_whitespace() {
            if !self.text.is_empty() {
                self.text.push(' ');
            }
            self.text.push_str(word);
        }
    }
}
