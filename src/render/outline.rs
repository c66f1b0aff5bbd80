//! What is known of a page from its source alone, before any block is run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::math::{Formulas, Macros};
use super::numbering::{Number, Numbering, Target, noun};
use super::search::{self, Passage};
use super::{html, url};
use crate::diagnostic::{Sink, Span};
use crate::source::Page;
use crate::source::local_file;
use crate::source::raw;
use crate::source::tree::{Inline, Link, Node, walk_inlines};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outline {
    pub cover: Cover,
    pub(super) references: Vec<Reference>,
    /// Its text, for [`search::shard`].
    pub passages: Vec<Passage>,
}

/// All that other pages can see of a page. While no cover changes, the course stays the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Cover {
    /// Of its source, within the source folder: `a/b.md`.
    pub path: String,
    pub title: Title,
    /// The front matter's `number`, which is empty for a page that is to have none.
    pub(super) number: Option<String>,
    pub(super) anchors: BTreeMap<String, Label>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Title {
    pub text: String,
    /// With its formulas typeset, and no link or id.
    pub html: String,
}

/// What a link with no text of its own says.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum Label {
    Number(Number),
    Title(Title),
}

/// A link or an image, as written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Reference {
    pub target: String,
    pub wiki: bool,
    pub image: bool,
    /// Raw HTML has none, and is not checked.
    pub span: Option<Span>,
}

impl Outline {
    /// For a page whose hidden solutions have been taken out. Warns of formulas that do not parse.
    pub fn of(path: &str, page: &Page, macros: &Macros, sink: &mut Sink) -> Self {
        let formulas = Formulas::of(page, macros, sink);
        let cover = Cover {
            path: path.to_owned(),
            title: title(path, page, &formulas),
            number: page.front.extra.get("number").and_then(number),
            anchors: anchors(page, &formulas),
        };
        Self {
            cover,
            references: references(page),
            passages: search::passages(page, &formulas),
        }
    }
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
            html: html::escape(text),
        }
    }

    pub(super) fn of(content: &[Inline], formulas: &Formulas) -> Self {
        Self {
            text: plain_text(content, formulas),
            html: html::phrase(content, formulas),
        }
    }
}

/// The id and content of the heading that opens a page as its title. Renderers set it apart from the body.
pub fn title_heading(page: &Page) -> Option<(&str, &[Inline])> {
    let is_top = |node: &&Node| matches!(node, Node::Heading { level: 1, .. });
    let first = page.body.iter().find(|node| !matches!(node, Node::Html(_)));
    // Under a title in the front matter, several `#` headings are the page's sections.
    let are_sections = page.front.title.is_some() && page.body.iter().filter(is_top).count() > 1;
    match first.filter(is_top)? {
        Node::Heading { id, content, .. } if !are_sections => Some((id, content)),
        _ => None,
    }
}

pub(super) fn plain_text(content: &[Inline], formulas: &Formulas) -> String {
    let mut text = String::new();
    walk_inlines(content, &mut |inline| match inline {
        Inline::Text(words) | Inline::Code(words) => text.push_str(words),
        Inline::Math { span, .. } => text.push_str(&formulas.plain(*span)),
        Inline::SoftBreak | Inline::HardBreak => text.push(' '),
        _ => {}
    });
    text.trim().to_owned()
}

fn title(path: &str, page: &Page, formulas: &Formulas) -> Title {
    let written = page.front.title.as_deref().map(Title::plain);
    let heading = || title_heading(page).map(|(_, content)| Title::of(content, formulas));
    let title = written
        .or_else(heading)
        .filter(|title| !title.text.is_empty());
    title.unwrap_or_else(|| Title::plain(url::without_extension(url::split(path).1)))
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
    let bare = |id: &str| (id.to_owned(), Label::Title(Title::plain(id)));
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
    page.walk(&mut |node| {
        anchors.extend(match node {
            Node::Heading { id, content, .. } => {
                Some((id.clone(), Label::Title(Title::of(content, formulas))))
            }
            Node::Block(index) => {
                let target = numbering.block(*index);
                Some(labelled(target, Title::plain(&target.id)))
            }
            Node::Container(container) => numbering.container(container).map(|target| {
                let title = match &container.title[..] {
                    [] => Title::plain(&noun(&container.kind)),
                    title => Title::of(title, formulas),
                };
                labelled(target, title)
            }),
            _ => None,
        });
    });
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
    let values = |html: &'a str| raw::attributes(html, names).into_iter().map(|at| &html[at]);
    pieces.into_iter().flat_map(values).collect()
}
