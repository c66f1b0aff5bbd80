//! A page's tree as HTML, without the template that the theme puts round it.
//!
//! [`body`] is the entry point. One `Writer` does the work, with its methods split by kind of node
//! among [`nodes`], [`inline`], [`container`] and [`footnotes`]. A block's elements go to
//! [`block`], which has a writer of its own.

mod block;
pub mod code;
mod container;
mod footnotes;
mod inline;
mod nodes;

use std::borrow::Cow;

use super::Medium;
use super::math::{Formulas, Macros};
use crate::diagnostic::Sink;
use crate::doc::Explained;
use crate::draw::Drawings;
use crate::draw::xml::Escaped;
use crate::index::numbering::Numbering;
use crate::index::{Destination, View};
use crate::source::tree::title_heading;
use crate::source::{Page, Solutions};
pub(super) use block::needs_engines;
pub use container::{room, solution};
use footnotes::Footnotes;
pub(super) use inline::phrase;

/// A page, all that was computed for it, and the options for rendering it.
#[derive(Clone, Copy)]
pub struct Content<'a> {
    pub page: &'a Page,
    pub view: &'a View,
    pub macros: &'a Macros,
    pub explained: &'a Explained,
    /// For each of [`Page::blocks`].
    pub drawings: &'a [Drawings],
    /// The encoded URL of the folder that holds the figure files of a block, if there is one.
    pub figure_files: &'a dyn Fn(usize) -> Option<String>,
    /// The URL for a link. With `None`, only the link's text is written. A site uses
    /// [`View::href`].
    pub link_url: &'a dyn Fn(&Destination) -> Option<String>,
    /// The URL for an image. A site uses [`View::href`].
    pub image_url: &'a dyn Fn(&Destination) -> Option<String>,
    /// Put before every id, so that several pages can share a document.
    pub prefix: &'a str,
    pub solutions: Solutions,
    /// On paper, everything is unfolded and there are no controls.
    pub medium: Medium,
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    /// The heading that opens the page, or else its title, as HTML. It is not in `content`.
    pub title: String,
    /// The id that the title's element must carry.
    pub id: String,
    /// To be put in an element of class `prose`.
    pub content: String,
    /// The headings outside containers.
    pub headings: Vec<Heading>,
}

#[derive(Clone, Debug)]
pub struct Heading {
    pub level: u8,
    pub id: String,
    pub html: String,
}

/// Renders a page. It reports nothing: making its summary and view gave the diagnostics.
pub fn body(content: Content<'_>) -> Body {
    let page = match content.medium {
        Medium::Screen | Medium::Paper => content.page.for_reading(),
        // Its `page-only` text is skipped later, so that it is counted in the numbers.
        Medium::Slides => Cow::Borrowed(content.page),
    };
    let (page, content) = (
        &*page,
        Content {
            page: &page,
            ..content
        },
    );
    let formulas = Formulas::of(page, content.macros, &mut Sink::default());
    let mut writer = Writer {
        content,
        formulas: &formulas,
        numbering: &Numbering::of(page),
        footnotes: Footnotes::of(page),
        out: String::new(),
    };
    let heading = title_heading(page);
    let title = match heading {
        Some((_, title)) => writer.capture(|writer| writer.inlines(title)),
        None => page
            .front
            .title
            .as_deref()
            .map_or_else(|| content.view.title.html.clone(), escape),
    };
    let title_id = heading.map(|(id, _)| id);
    let headings = writer.page(title_id);
    writer.footnote_list();
    Body {
        title,
        id: format!("{}{}", content.prefix, title_id.unwrap_or("page:title")),
        content: writer.out,
        headings,
    }
}

struct Writer<'a> {
    content: Content<'a>,
    formulas: &'a Formulas,
    numbering: &'a Numbering,
    footnotes: Footnotes<'a>,
    out: String,
}

impl Writer<'_> {
    fn push(&mut self, html: &str) {
        self.out.push_str(html);
    }

    /// Returns what `write` writes, instead of adding it to the output.
    fn capture(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let start = self.out.len();
        write(self);
        self.out.split_off(start)
    }

    /// Writes an element. `attributes` is empty or starts with a space.
    fn element(&mut self, tag: &str, attributes: &str, inside: impl FnOnce(&mut Self)) {
        self.out.extend(["<", tag, attributes, ">"]);
        inside(self);
        self.out.extend(["</", tag, ">"]);
    }

    fn id(&self, id: &str) -> String {
        format!("{}{id}", self.content.prefix)
    }

    fn id_attribute(&self, id: &str) -> String {
        attribute("id", &self.id(id))
    }

    fn href_attribute(&self, id: &str) -> String {
        attribute(
            "href",
            &format!("#{}", crate::index::url::encode(&self.id(id))),
        )
    }
}

/// Text that is safe in an element and in an attribute's quotes.
pub fn escape(text: &str) -> String {
    Escaped(text).to_string()
}

fn attribute(name: &str, value: &str) -> String {
    format!(" {name}=\"{}\"", Escaped(value))
}
