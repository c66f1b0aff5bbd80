//! The items of a block as HTML.
//!
//! All of it reads without script. The scripts find what they need in `data-` attributes and
//! add every control itself.

mod equations;
mod figure;
mod formula;
mod plot;
mod table;

use std::collections::BTreeSet;

use crate::draw::Drawings;
use crate::draw::xml::{Escaped, put};
use crate::explain::item::{Section, Stepper};
use crate::explain::{Formula, Frame, Item, Key, Text};
use crate::source::{Notation, Solutions};
use formula::Setter;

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

pub fn block(derivation: &Derivation<'_>) -> String {
    let mut writer = Writer {
        block: derivation,
        out: String::new(),
        steps: 0,
        scope: format!("{}-0", derivation.id),
        anchors: BTreeSet::new(),
    };
    writer.block();
    writer.out
}

pub fn text(text: &Text, notation: &Notation) -> String {
    let mut out = String::new();
    Setter {
        out: &mut out,
        notation,
        scope: None,
    }
    .text(text);
    out
}

struct Writer<'a> {
    block: &'a Derivation<'a>,
    out: String,
    steps: usize,
    /// What the ids of the current step start with, since keys are unique only within a step.
    scope: String,
    /// The keys of the current step that have an id by now.
    anchors: BTreeSet<Key>,
}

impl Writer<'_> {
    fn push(&mut self, html: &str) {
        self.out.push_str(html);
    }

    /// What `write` writes, kept out of the page.
    fn apart(&mut self, write: impl FnOnce(&mut Self)) -> String {
        let start = self.out.len();
        write(self);
        self.out.split_off(start)
    }

    fn setter(&mut self) -> Setter<'_> {
        Setter {
            out: &mut self.out,
            notation: self.block.notation,
            scope: (!self.block.print).then_some(&self.scope),
        }
    }

    fn text(&mut self, open: &str, text: &Text, close: &str) {
        self.push(open);
        self.setter().text(text);
        self.push(close);
    }

    fn formula(&mut self, open: &str, formula: &Formula, close: &str) {
        self.push(open);
        self.setter().formula(formula);
        self.push(close);
    }

    /// The attributes of something that frames and pointers can name.
    fn key(&mut self, key: Option<&Key>) {
        let Some(key) = key.filter(|_| !self.block.print) else {
            return;
        };
        put!(self.out, r#" data-key="{}""#, key.as_str());
        if self.anchors.insert(key.clone()) {
            put!(
                self.out,
                r#" id="{}-{}""#,
                Escaped(&self.scope),
                key.as_str()
            );
        }
    }

    /// A caption stands under the figure that a block starts from. With none it stands over a
    /// derivation, whose end may be pages away.
    fn block(&mut self) {
        let Derivation { items, caption, .. } = *self.block;
        let is_long = items
            .iter()
            .any(|item| matches!(item, Item::Step(_) | Item::Solution(_) | Item::Room { .. }));
        put!(
            self.out,
            r#"<div class="derivation" id="{}">"#,
            Escaped(self.block.id)
        );
        match items {
            [Item::Figure(figure), rest @ ..] => {
                self.figure(figure, &self.legend("under"));
                self.items(rest);
            }
            [first @ (Item::Display(_) | Item::Row(_)), rest @ ..]
                if is_long && caption.is_none() =>
            {
                self.item(first);
                self.push(&self.legend("under"));
                self.items(rest);
            }
            _ if is_long && caption.is_some() => {
                self.push(&self.legend("over"));
                self.items(items);
            }
            _ => {
                self.items(items);
                self.push(&self.legend("under"));
            }
        }
        self.push("</div>\n");
    }

    /// The block's number and its author's caption, if it has either.
    fn legend(&self, place: &str) -> String {
        let words = match (self.block.label.map(Escaped), self.block.caption) {
            (None, None) => return String::new(),
            (None, Some(caption)) => caption.to_owned(),
            (Some(label), None) => format!("<b>{label}</b>"),
            (Some(label), Some(caption)) => format!("<b>{label}.</b> {caption}"),
        };
        format!(r#"<p class="legend {place}">{words}</p>"#)
    }

    fn items(&mut self, items: &[Item]) {
        for item in items {
            self.item(item);
            self.push("\n");
        }
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Paragraph(text) => self.text("<p>", text, "</p>"),
            Item::Heading(text) => self.text(r#"<p class="topic">"#, text, "</p>"),
            Item::Note(text) => self.text(r#"<p class="remark">"#, text, "</p>"),
            Item::Display(formula) => self.formula(r#"<p class="shown">"#, formula, "</p>"),
            Item::Answer(formula) => self.formula(r#"<p class="answer">"#, formula, "</p>"),
            Item::Equations(equations) => self.equations(equations),
            Item::Table(table) => self.table(table),
            Item::Figure(figure) => self.figure(figure, ""),
            Item::Plot(plot) => self.plot(plot),
            Item::Source { language, text } => self.push(&super::code::block(language, text)),
            Item::Row(items) => self.group("abreast wide", None, items),
            Item::Group { key, items } => self.group("group", key.as_ref(), items),
            Item::Fold { summary, items } => self.fold(summary, items),
            Item::Stepper(stepper) => self.stepper(stepper),
            Item::Step(section) => self.step(section),
            Item::Solution(items) => {
                let html = self.apart(|writer| writer.items(items));
                self.push(&super::solution(
                    &html,
                    self.block.solutions,
                    self.block.print,
                ));
            }
            Item::Room { lines } => self.push(&super::room(*lines)),
        }
    }

    fn group(&mut self, class: &str, key: Option<&Key>, items: &[Item]) {
        put!(self.out, r#"<div class="{class}""#);
        self.key(key);
        self.push(">");
        self.items(items);
        self.push("</div>");
    }

    /// The tags of a part with a title, and of that title.
    fn tags(&self, folded: bool) -> (&'static str, &'static str) {
        if folded && !self.block.print {
            ("details", "summary")
        } else {
            ("div", "p")
        }
    }

    fn fold(&mut self, summary: &Text, items: &[Item]) {
        let (part, title) = self.tags(true);
        self.text(
            &format!(r#"<{part} class="fold"><{title} class="topic">"#),
            summary,
            &format!("</{title}>"),
        );
        self.items(items);
        put!(self.out, "</{part}>");
    }

    fn step(&mut self, section: &Section) {
        self.steps += 1;
        let scope = std::mem::replace(&mut self.scope, format!("{}-{}", self.block.id, self.steps));
        let anchors = std::mem::take(&mut self.anchors);
        let (part, title) = self.tags(section.folded);
        let implied = if section.implied {
            r#" <span class="implied">implied</span>"#
        } else {
            ""
        };
        self.text(
            &format!(r#"<{part} class="step"><{title} class="step-title">"#),
            &section.title,
            &format!("{implied}</{title}>"),
        );
        self.items(&section.items);
        put!(self.out, "</{part}>");
        (self.scope, self.anchors) = (scope, anchors);
    }

    fn stepper(&mut self, stepper: &Stepper) {
        if self.block.print || stepper.frames.is_empty() {
            self.group("group", None, &stepper.items);
        } else {
            self.push(r#"<div class="stepper"><template>"#);
            stepper.frames.iter().for_each(|frame| self.frame(frame));
            self.push("</template>");
            self.group("work", None, &stepper.items);
            self.push("</div>");
        }
        if !stepper.strip.is_empty() {
            self.push(r#"<div class="abreast wide strip">"#);
            stepper
                .strip
                .iter()
                .for_each(|figure| self.figure(figure, ""));
            self.push("</div>");
        }
    }

    fn frame(&mut self, frame: &Frame) {
        self.push("<p");
        for (name, keys) in [
            ("light", &frame.light),
            ("reveal", &frame.reveal),
            ("remove", &frame.remove),
        ] {
            if !keys.is_empty() {
                put!(self.out, r#" data-{name}="{}""#, formula::key_list(keys));
            }
        }
        put!(
            self.out,
            ">{}</p>",
            text(&frame.caption, self.block.notation)
        );
    }
}
