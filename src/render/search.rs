//! The search index: the text of the pages, in scripts that a page loads on first use.
//!
//! It holds plain text, not words, so that the script finds any part of any word in any writing
//! system and can quote what it finds. Each shard holds a few pages, so an edit rewrites little.

use serde::{Deserialize, Serialize};
use serde_json::json;

use super::math::Formulas;
use super::outline::plain_text;
use super::theme::ASSETS;
use super::{Course, Outline, title_heading, url};
use crate::source::Page;
use crate::source::tree::{Inline, Node};

const PAGES_IN_SHARD: usize = 16;

/// The text under one heading. Before the first, the anchor and heading are empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Passage {
    anchor: String,
    heading: String,
    text: String,
}

/// Splits the pages of a course, in its order, among the shards. There is always at least one.
pub fn shards<T>(pages: &[T]) -> Vec<&[T]> {
    match pages {
        [] => vec![pages],
        _ => pages.chunks(PAGES_IN_SHARD).collect(),
    }
}

/// The path in the output folder of shard `index`.
pub fn shard_path(index: usize) -> String {
    format!("{ASSETS}/search/{index}.js")
}

/// The text of shard `index` of `count`. Of the course it takes only its pages' URLs, titles and numbers.
pub fn shard(course: &Course, index: usize, count: usize, pages: &[&Outline]) -> String {
    let entry = |outline: &&Outline| {
        let path = &outline.cover.path;
        let line = course.line_of(path);
        json!({
            "url": url::encode(course.url(path)),
            "title": line.title.text,
            "number": line.number,
            "passages": outline.passages,
        })
    };
    let pages: serde_json::Value = pages.iter().map(entry).collect();
    format!("statebookIndex({index},{count},{pages});\n")
}

pub(super) fn passages(page: &Page, formulas: &Formulas) -> Vec<Passage> {
    let title = title_heading(page).map(|(id, _)| id);
    let mut passages = Vec::new();
    let mut current = Passage::default();
    page.walk(&mut |node| match node {
        Node::Heading { id, content, .. } if title != Some(id) => {
            let next = Passage {
                anchor: id.clone(),
                heading: plain_text(content, formulas),
                text: String::new(),
            };
            passages.push(std::mem::replace(&mut current, next));
        }
        Node::Heading { content, .. } if page.front.title.is_some() => {
            current.add(&plain_text(content, formulas));
        }
        Node::Code { text, .. } => current.add(text),
        _ => {
            for phrase in phrases(page, node) {
                current.add(&plain_text(phrase, formulas));
            }
        }
    });
    passages.push(current);
    passages
}

fn phrases<'a>(page: &'a Page, node: &'a Node) -> Vec<&'a Vec<Inline>> {
    match node {
        Node::Paragraph(content) | Node::Plain(content) => vec![content],
        Node::Table { head, rows, .. } => head.iter().chain(rows.iter().flatten()).collect(),
        Node::Container(container) => vec![&container.title],
        Node::Block(index) => page.blocks[*index].caption.iter().collect(),
        _ => Vec::new(),
    }
}

impl Passage {
    fn add(&mut self, text: &str) {
        for word in text.split_whitespace() {
            if !self.text.is_empty() {
                self.text.push(' ');
            }
            self.text.push_str(word);
        }
    }
}
