//! Makes a page's [`PageSummary`]. This is in `render`, not `index`, because it typesets the
//! formulas in titles.

use std::collections::BTreeMap;

use super::html;
use super::math::{Formulas, Macros};
use super::plain_text::plain_text;
use crate::diagnostic::Sink;
use crate::index::numbering::{Numbering, Target, noun};
use crate::index::summary::{Label, Passage, Reference};
use crate::index::{PageMeta, PageSummary, Title, url};
use crate::source::tree::{Inline, Link, Node, title_heading};
use crate::source::{BLOCK_ID_PREFIX, Page, raw_html};

/// Hidden solutions must already be removed from `page`. Warns of formulas that do not parse.
pub fn summarize(path: &str, page: &Page, macros: &Macros, sink: &mut Sink) -> PageSummary {
    let formulas = Formulas::of(page, macros, sink);
    let meta = PageMeta {
        path: path.to_owned(),
        title: title(path, page, &formulas),
        number: page.front.extra.get("number").and_then(number),
        anchors: anchors(page, &formulas),
        has_deck: page.front.has_deck(),
    };
    PageSummary {
        meta,
        references: references(page),
        passages: passages(&page.for_reading(), &formulas),
    }
}

fn typeset_title(content: &[Inline], formulas: &Formulas) -> Title {
    Title {
        text: plain_text(content, formulas),
        html: html::phrase(content, formulas),
    }
}

fn title(path: &str, page: &Page, formulas: &Formulas) -> Title {
    let written = page.front.title.as_deref().map(Title::plain);
    let headings = page.body.iter().filter_map(|node| match node {
        Node::Heading { content, .. } => Some(typeset_title(content, formulas)),
        _ => None,
    });
    let mut titles = written.into_iter().chain(headings);
    titles
        .find(|title| !title.text.is_empty())
        .unwrap_or_else(|| Title::plain(name_of(path)))
}

/// The name of a page's file, or for an index page, of its folder.
fn name_of(path: &str) -> &str {
    let (folder, name) = url::split(url::without_extension(path));
    match (
        ["index", "README"]
            .iter()
            .any(|index| index.eq_ignore_ascii_case(name)),
        folder,
    ) {
        (false, _) => name,
        (true, "") => "Home",
        (true, _) => url::split(folder).1,
    }
}

fn number(value: &serde_json::Value) -> Option<String> {
    match value {
        serde_json::Value::Bool(false) => Some(String::new()),
        serde_json::Value::Number(number) => Some(number.to_string()),
        serde_json::Value::String(text) => Some(text.clone()),
        _ => None,
    }
}

fn anchors(page: &Page, formulas: &Formulas) -> BTreeMap<String, Label> {
    let numbering = Numbering::of(page);
    let bare = |id: &str| {
        let name = id.strip_prefix(BLOCK_ID_PREFIX).unwrap_or(id);
        (id.to_owned(), Label::Title(Title::plain(name)))
    };
    let labelled = |target: &Target, title: Title| {
        let number = target.number.clone();
        (
            target.id.clone(),
            number.map_or(Label::Title(title), Label::Number),
        )
    };
    let mut anchors: BTreeMap<_, _> = raw_values(page, &["id", "name"])
        .into_iter()
        .map(bare)
        .collect();
    let mut parts_of_blocks = Vec::new();
    page.walk(&mut |node| {
        anchors.extend(match node {
            Node::Heading { id, content, .. } => {
                Some((id.clone(), Label::Title(typeset_title(content, formulas))))
            }
            Node::Block(index) => {
                let target = numbering.block(*index);
                let parts = numbering.parts(*index).iter();
                parts_of_blocks
                    .extend(parts.map(|(_, part)| labelled(part, Title::plain(&part.id))));
                Some(labelled(target, Title::plain(&target.id)))
            }
            Node::Container(container) => numbering.container(container).map(|target| {
                let title = match &container.title[..] {
                    [] => Title::plain(&noun(&container.kind)),
                    title => typeset_title(title, formulas),
                };
                labelled(target, title)
            }),
            _ => None,
        });
    });
    anchors.extend(parts_of_blocks);
    anchors
}

fn references(page: &Page) -> Vec<Reference> {
    let written = |link: &Link, image| Reference {
        target: link.target.clone(),
        wiki: link.wiki,
        image,
        span: Some(link.span),
    };
    let mut references = Vec::new();
    page.walk_inlines(&mut |inline| match inline {
        Inline::Link(link) => references.push(written(link, false)),
        Inline::Image(link) => references.push(written(link, true)),
        _ => {}
    });
    for (attribute, image) in [("href", false), ("src", true)] {
        references.extend(
            raw_values(page, &[attribute])
                .into_iter()
                .map(|target| Reference {
                    target: target.to_owned(),
                    wiki: false,
                    image,
                    span: None,
                }),
        );
    }
    references
}

/// The values of these attributes in the page's raw HTML.
fn raw_values<'a>(page: &'a Page, names: &[&str]) -> Vec<&'a str> {
    let mut pieces: Vec<&str> = Vec::new();
    page.walk(&mut |node| {
        if let Node::Html(html) = node {
            pieces.push(html);
        }
    });
    page.walk_inlines(&mut |inline| {
        if let Inline::Html(html) = inline {
            pieces.push(html);
        }
    });
    let values = |html: &'a str| {
        raw_html::attributes(html, names)
            .into_iter()
            .map(|at| &html[at])
    };
    pieces.into_iter().flat_map(values).collect()
}

fn passages(page: &Page, formulas: &Formulas) -> Vec<Passage> {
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
        Node::Block(index) => page.blocks[*index].captions().collect(),
        _ => Vec::new(),
    }
}
