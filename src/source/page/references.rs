//! The local files that a page refers to.

use serde::{Deserialize, Serialize};

use super::raw_html;
use crate::diagnostic::Span;
use crate::source::Page;
use crate::source::files::paths::local_file;
use crate::source::tree::{Inline, Link, Node};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Reference {
    pub kind: ReferenceKind,
    /// A path from the page's folder (or with a leading `/`, from the source folder),
    /// percent-decoded, with no `#` or `?` part.
    pub target: String,
    /// From `[[…]]`, which may name a file in any folder, and a page without its `.md`.
    pub wiki: bool,
    /// `None` for raw HTML, which has no spans.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ReferenceKind {
    Link,
    Image,
    /// `![[note]]`. It is shown as a link, but its author means the note's text.
    Embed,
    /// `href` in raw HTML.
    HtmlLink,
    /// `src` and the like in raw HTML.
    HtmlSource,
    /// The `file` of a block.
    Machine,
    Include,
    /// An include of some lines, or of an anchor.
    IncludePart,
}

impl ReferenceKind {
    pub fn is_html(self) -> bool {
        matches!(self, Self::HtmlLink | Self::HtmlSource)
    }

    pub fn is_include(self) -> bool {
        matches!(self, Self::Include | Self::IncludePart)
    }

    /// Whether the reader's browser is sent to the file, which must then be published.
    pub fn is_link(self) -> bool {
        !self.is_include() && self != Self::Machine
    }

    /// Whether the file is meant as a part of the page, and not just as a place to go.
    pub fn is_content(self) -> bool {
        self.is_include() || matches!(self, Self::Image | Self::Embed | Self::HtmlSource)
    }
}

impl Page {
    /// The references in the current body. After [`Page::hide_solutions`], those in solutions are
    /// gone.
    pub fn references(&self) -> Vec<Reference> {
        let includes = self.includes.iter();
        let mut all: Vec<_> = includes
            .map(|include| {
                let kind = match include.is_whole {
                    true => ReferenceKind::Include,
                    false => ReferenceKind::IncludePart,
                };
                imported(kind, &include.target, include.span)
            })
            .collect();
        self.walk(&mut |node| match node {
            Node::Html(html) => all.extend(references_in_html(html)),
            Node::Block(index) => {
                let file = self.blocks[*index].file.as_ref();
                all.extend(
                    file.map(|file| imported(ReferenceKind::Machine, file.as_str(), file.span())),
                );
            }
            _ => {}
        });
        self.walk_inlines(&mut |inline| match inline {
            Inline::Link(link) if self.is_embed(link) => {
                all.extend(linked(ReferenceKind::Embed, link))
            }
            Inline::Link(link) => all.extend(linked(ReferenceKind::Link, link)),
            Inline::Image(link) => all.extend(linked(ReferenceKind::Image, link)),
            Inline::Html(html) => all.extend(references_in_html(html)),
            _ => {}
        });
        all
    }

    fn is_embed(&self, link: &Link) -> bool {
        let in_included_file = || {
            let place = self.file.place(link.span);
            place.text[place.marked].starts_with('!')
        };
        let first = self.file.text().as_bytes().get(link.span.start);
        link.wiki && first.map_or_else(in_included_file, |&byte| byte == b'!')
    }
}

fn imported(kind: ReferenceKind, path: &str, span: Span) -> Reference {
    Reference {
        kind,
        target: path.replace('\\', "/"),
        wiki: false,
        span: Some(span),
    }
}

fn linked(kind: ReferenceKind, link: &Link) -> Option<Reference> {
    // A wikilink is a name, in which `?`, `:` and `%` are only characters.
    let name = || {
        link.target
            .split('#')
            .next()
            .filter(|name| !name.is_empty())
            .map(|name| name.trim().to_owned())
    };
    let target = if link.wiki {
        name()
    } else {
        local_file(&link.target)
    }?;
    Some(Reference {
        kind,
        target,
        wiki: link.wiki,
        span: Some(link.span),
    })
}

/// The local files that HTML, SVG or CSS names.
pub fn references_in_html(html: &str) -> impl Iterator<Item = Reference> {
    let values = |names| {
        raw_html::attributes(html, names)
            .into_iter()
            .map(|value| &html[value])
    };
    let sets = values(&["srcset"])
        .flat_map(|set| set.split(','))
        .filter_map(|entry| entry.split_whitespace().next());
    // CSS ignores case, but `new URL(` and `toDataURL(` are script.
    let is_script =
        |before: &str| before.ends_with("new ") || before.ends_with(char::is_alphanumeric);
    let capitals = html
        .match_indices("URL(")
        .filter(move |(at, _)| !is_script(&html[..*at]));
    let styles = html
        .match_indices("url(")
        .chain(capitals)
        .filter_map(|(at, opening)| {
            let rest = &html[at + opening.len()..];
            // A name in quotes may hold a bracket.
            let quoted = |quote: char| rest.trim_start().strip_prefix(quote)?.split_once(quote);
            let (target, _) = quoted('"').or(quoted('\'')).or(rest.split_once(')'))?;
            Some(target.trim_matches(['"', '\'', ' ']))
        });
    let sources = values(&["src", "poster", "data"]).chain(sets).chain(styles);
    let sources = sources.map(|target| (ReferenceKind::HtmlSource, target));
    let links = values(&["href", "xlink:href"]).map(|target| (ReferenceKind::HtmlLink, target));
    sources.chain(links).filter_map(|(kind, target)| {
        Some(Reference {
            kind,
            target: local_file(&target.replace("&amp;", "&"))?,
            wiki: false,
            span: None,
        })
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_url_may_hold_brackets_or_be_in_capitals() {
        let css = r#"url('a (1).png'), url( "b (2).png" ), URL(c.png); new URL(d), toDataURL(e)"#;
        let targets: Vec<String> = super::references_in_html(css)
            .map(|found| found.target)
            .collect();
        assert_eq!(targets, ["a (1).png", "b (2).png", "c.png"]);
    }
}
