//! The text of a paragraph: emphasis, formulas, links and images.

use super::{Writer, attribute, block, escape};
use crate::diagnostic::Span;
use crate::index::Destination;
use crate::render::math::{Formulas, pieces};
use crate::render::plain_text::plain_text;
use crate::source::raw_html;
use crate::source::tree::{Inline, Link};

const OPENING: &str = "([“‘\"«";
const CLOSING: &str = ".,;:!?)]”’\"'»-";

/// Renders inlines without links, ids or images, so that the result can go inside a link.
pub fn phrase(content: &[Inline], formulas: &Formulas) -> String {
    let wrapped = |tag: &str, content| format!("<{tag}>{}</{tag}>", phrase(content, formulas));
    let each = content.iter().map(|inline| match inline {
        Inline::Text(text) => escape(text),
        Inline::Code(text) => code(text),
        Inline::Emphasis(content) => wrapped("em", content),
        Inline::Strong(content) => wrapped("strong", content),
        Inline::Struck(content) => wrapped("del", content),
        Inline::Math { tex, span, .. } => formulas
            .get(*span)
            .map_or_else(|| code(tex), |formula| formula.mathml.clone()),
        Inline::Link(link) | Inline::Image(link) => phrase(&link.content, formulas),
        Inline::SoftBreak | Inline::HardBreak => " ".to_owned(),
        Inline::Html(_)
        | Inline::FootnoteMark(_)
        | Inline::Computed { .. }
        | Inline::Checkbox(_) => String::new(),
    });
    each.collect()
}

/// Running text, in which "ε-edge" does not break at its hyphen.
fn words(text: &str) -> String {
    let tie = |word: &str| match word.starts_with("ε-") || word.starts_with("λ-") {
        true => format!("<span class=\"tied\">{}</span>", escape(word)),
        false => escape(word),
    };
    text.split(' ').map(tie).collect::<Vec<_>>().join(" ")
}

fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

fn is_inline_math(inline: Option<&Inline>) -> bool {
    matches!(inline, Some(Inline::Math { display: false, .. }))
}

/// Splits off the signs at each end of `text` that belong with a formula beside it.
fn split_punctuation(text: &str, after_math: bool, before_math: bool) -> [&str; 3] {
    // The ending of "$a$s" or "$n$th".
    let letters = text.bytes().take_while(u8::is_ascii_lowercase).count();
    let ending = if after_math && letters <= 3 {
        letters
    } else {
        0
    };
    let rest = text[ending..].trim_start_matches(|c| after_math && CLOSING.contains(c));
    let middle = rest.trim_end_matches(|c| before_math && OPENING.contains(c));
    [
        &text[..text.len() - rest.len()],
        middle,
        &rest[middle.len()..],
    ]
}

impl Writer<'_> {
    pub(super) fn inlines(&mut self, content: &[Inline]) {
        let neighbour = |at: usize, offset| content.get(at.checked_add_signed(offset)?);
        let parts = |at: usize| match content.get(at) {
            Some(Inline::Text(text)) => split_punctuation(
                text,
                is_inline_math(neighbour(at, -1)),
                is_inline_math(neighbour(at, 1)),
            ),
            _ => [""; 3],
        };
        for (at, inline) in content.iter().enumerate() {
            match inline {
                Inline::Text(_) => self.push(&words(parts(at)[1])),
                Inline::Code(text) => self.push(&code(text)),
                Inline::Emphasis(content) => {
                    self.element("em", "", |writer| writer.inlines(content))
                }
                Inline::Strong(content) => {
                    self.element("strong", "", |writer| writer.inlines(content))
                }
                Inline::Struck(content) => {
                    self.element("del", "", |writer| writer.inlines(content))
                }
                Inline::Math {
                    tex,
                    display: true,
                    span,
                } => self.display_math(tex, *span),
                Inline::Math { tex, span, .. } => {
                    let before = at.checked_sub(1).map_or("", |at| parts(at)[2]);
                    self.inline_math(tex, *span, before, parts(at + 1)[0]);
                }
                Inline::Link(link) => self.link(link),
                Inline::Image(link) => self.image(link),
                Inline::Html(html) => self.raw(html),
                Inline::FootnoteMark(label) => self.footnote_mark(label),
                Inline::Computed { name, field, span } => self.computed(name, field, *span),
                Inline::Checkbox(done) => self.checkbox(*done),
                Inline::SoftBreak => self.push("\n"),
                Inline::HardBreak => self.push("<br>"),
            }
        }
    }

    /// A formula's MathML, or its source if it does not parse. Nothing if it only defines macros.
    fn formula(&self, tex: &str, span: Span) -> Option<String> {
        let Some(formula) = self.formulas.get(span) else {
            return Some(format!("<code class=\"unparsed\">{}</code>", escape(tex)));
        };
        let prefix = escape(self.content.prefix);
        let mathml = formula.mathml.replace(" id=\"", &format!(" id=\"{prefix}"));
        (!formula.tex.is_empty())
            .then(|| mathml.replace(" href=\"#", &format!(" href=\"#{prefix}")))
    }

    fn display_math(&mut self, tex: &str, span: Span) {
        if let Some(html) = self.formula(tex, span) {
            self.out
                .extend(["<span class=\"display-math scroll\">", &html, "</span>"]);
        }
    }

    /// Browsers break a line on either side of `<math>`, so the punctuation there is tied to it.
    fn inline_math(&mut self, tex: &str, span: Span, before: &str, after: &str) {
        let html = self.formula(tex, span).unwrap_or_default();
        if !html.starts_with("<math") {
            return self.out.extend([escape(before), html, escape(after)]);
        }
        let pieces = pieces(&html);
        for (at, piece) in pieces.iter().enumerate() {
            let before = if at == 0 { before } else { "" };
            let after = if at + 1 == pieces.len() { after } else { "" };
            let tied = [escape(before), piece.mathml.clone(), escape(after)].concat();
            match (piece.wide, tied.len() > piece.mathml.len()) {
                (true, _) => {
                    self.out
                        .extend(["<span class=\"long-math scroll\">", &tied, "</span>"])
                }
                (false, true) => self.out.extend(["<span class=\"tied\">", &tied, "</span>"]),
                (false, false) => self.push(&tied),
            }
        }
    }

    fn link(&mut self, link: &Link) {
        let destination = self.content.view.destination(link);
        let text = match destination {
            _ if !link.content.is_empty() => self.capture(|writer| writer.inlines(&link.content)),
            Destination::Page { label, .. } => label.html.clone(),
            Destination::Missing => escape(&link.as_typed()),
            _ => escape(&link.target),
        };
        // Keep a broken link as written: its target may be added by a script, or on publishing.
        let is_unresolved = match destination {
            Destination::Missing => true,
            Destination::Page { anchor: None, .. } => {
                link.target.is_empty() || link.target.starts_with('#')
            }
            _ => false,
        };
        let url = match is_unresolved && !link.wiki && self.content.medium.is_interactive() {
            true => Some(link.target.clone()),
            false => (self.content.link_url)(destination),
        };
        match url {
            Some(url) => self.element("a", &(attribute("href", &url) + &title(link)), |writer| {
                writer.push(&text)
            }),
            None => self.push(&text),
        }
    }

    fn image(&mut self, link: &Link) {
        let destination = self.content.view.destination(link);
        if matches!(destination, Destination::Page { .. }) {
            return self.link(link);
        }
        let url = (self.content.image_url)(destination).unwrap_or_else(|| link.target.clone());
        let alt = attribute("alt", &plain_text(&link.content, self.formulas));
        self.push(&format!(
            "<img{}{alt}{}>",
            attribute("src", &url),
            title(link)
        ));
    }

    /// Copies an author's raw HTML. Only the URLs of the book's pages and files are rewritten.
    pub(super) fn raw(&mut self, html: &str) {
        let images = raw_html::attributes(html, &["src"]);
        let mut copied = 0;
        for value in raw_html::attributes(html, &["href", "src"]) {
            let destination = self.content.view.lookup(&html[value.clone()], false);
            let is_image = images
                .binary_search_by_key(&value.start, |image| image.start)
                .is_ok();
            let url = match destination {
                Destination::Page { anchor: None, .. } if html[value.clone()].contains('#') => None,
                Destination::External(_) | Destination::Missing => None,
                Destination::File { .. } if is_image => (self.content.image_url)(destination),
                _ => (self.content.link_url)(destination),
            };
            if let Some(url) = url {
                self.out.extend([&html[copied..value.start], &escape(&url)]);
                copied = value.end;
            }
        }
        self.push(&html[copied..]);
    }

    fn computed(&mut self, name: &str, field: &str, span: Span) {
        let html = match self.content.explained.values.get(&span) {
            Some(value) => block::text(value, &self.content.page.notation),
            None => code(&format!("={name}.{field}")),
        };
        self.push(&html);
    }

    fn checkbox(&mut self, done: bool) {
        self.push(match done {
            true => "<input type=\"checkbox\" aria-label=\"Done\" disabled checked> ",
            false => "<input type=\"checkbox\" aria-label=\"Not done\" disabled> ",
        });
    }
}

fn title(link: &Link) -> String {
    match link.title.as_str() {
        "" => String::new(),
        title => attribute("title", title),
    }
}

#[cfg(test)]
mod tests {
    use super::split_punctuation;

    #[test]
    fn an_ending_stays_with_its_formula() {
        assert_eq!(
            split_punctuation("s, and (", true, true),
            ["s,", " and ", "("]
        );
        assert_eq!(split_punctuation("th", true, true), ["th", "", ""]);
        assert_eq!(split_punctuation(" is", true, false), ["", " is", ""]);
        assert_eq!(split_punctuation("so", false, true), ["", "so", ""]);
    }
}
