//! The elements of a block as HTML.
//!
//! This file handles the block's structure: captions, steps, folds and steppers. Its children each
//! write one kind of element. The result is readable without JavaScript: the scripts find what they
//! need in `data-` attributes and add every control themselves.

mod equations;
mod figure;
mod formula;
mod plot;
mod runner;
mod table;

use std::collections::BTreeSet;

use crate::doc::element::{Outlet, Part, Section, Stepper, flatten};
use crate::doc::{Element, Formula, Frame, Key, Text};
use crate::draw::Drawings;
use crate::draw::xml::{Escaped, put};
use crate::notation::Notation;
use crate::render::Medium;
use crate::source::Solutions;
use formula::FormulaWriter;
pub use runner::needs_engines;

/// The number and the caption of a block's input or result.
#[derive(Clone, Copy, Default)]
pub struct Legend<'a> {
    /// Such as "Figure 2.1".
    pub label: Option<&'a str>,
    /// The author's caption, as HTML.
    pub caption: Option<&'a str>,
    /// An anchor of its own, besides the block's.
    pub id: Option<&'a str>,
}

impl Legend<'_> {
    fn html(self, place: &str) -> String {
        let id = self
            .id
            .map(|id| format!(r#" id="{}""#, Escaped(id)))
            .unwrap_or_default();
        let words = match (self.label.map(Escaped), self.caption) {
            (None, None) if id.is_empty() => return id,
            (None, None) => return format!("<span{id}></span>"),
            (None, Some(caption)) => caption.to_owned(),
            (Some(label), None) => format!("<b>{label}</b>"),
            (Some(label), Some(caption)) => format!("<b>{label}.</b> {caption}"),
        };
        format!(r#"<p class="legend {place}"{id}>{words}</p>"#)
    }
}

/// A block's elements, with what the page supplies to render them.
#[derive(Clone, Copy)]
pub struct BlockView<'a> {
    pub elements: &'a [Element],
    /// Its anchor. Every id inside it starts with this.
    pub id: &'a str,
    pub legend: Legend<'a>,
    pub result_legend: Legend<'a>,
    pub drawings: &'a Drawings,
    /// The URL of the folder of its figure files, encoded, with no final slash.
    pub files: Option<&'a str>,
    pub notation: &'a Notation,
    pub solutions: Solutions,
    /// On paper, everything is unfolded and there are no controls.
    pub medium: Medium,
}

pub fn block(view: &BlockView<'_>) -> String {
    let mut writer = Writer {
        block: view,
        out: String::new(),
        steps: 0,
        scope: format!("{}-0", view.id),
        anchors: BTreeSet::new(),
    };
    writer.block();
    writer.out
}

pub fn text(text: &Text, notation: &Notation) -> String {
    let mut out = String::new();
    FormulaWriter {
        out: &mut out,
        notation,
        scope: None,
    }
    .text(text);
    out
}

struct Writer<'a> {
    block: &'a BlockView<'a>,
    out: String,
    steps: usize,
    /// The prefix of the current step's ids, since keys are unique only within a step.
    scope: String,
    /// The keys of the current step that already have an id.
    anchors: BTreeSet<Key>,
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

    fn formula_writer(&mut self) -> FormulaWriter<'_> {
        FormulaWriter {
            out: &mut self.out,
            notation: self.block.notation,
            scope: (self.block.medium.is_interactive()).then_some(&self.scope),
        }
    }

    fn text(&mut self, open: &str, text: &Text, close: &str) {
        self.push(open);
        self.formula_writer().text(text);
        self.push(close);
    }

    fn formula(&mut self, open: &str, formula: &Formula, close: &str) {
        self.push(open);
        self.formula_writer().formula(formula);
        self.push(close);
    }

    /// Writes the attributes by which frames and pointers find an element.
    fn key(&mut self, key: Option<&Key>) {
        let Some(key) = key.filter(|_| self.block.medium.is_interactive()) else {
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

    /// The caption goes under the figure that a block starts with. With no such figure it goes
    /// above a long block, whose end may be pages away.
    fn block(&mut self) {
        let (elements, caption) = (self.block.elements, self.block.legend.caption);
        let is_input = |element: &&Element| matches!(element, Element::Captioned(Part::Input, _));
        let is_long = elements.iter().any(|element| {
            matches!(
                element,
                Element::Step(_) | Element::Solution(_) | Element::WritingSpace { .. }
            )
        });
        put!(
            self.out,
            r#"<div class="derivation" id="{}">"#,
            Escaped(self.block.id)
        );
        match elements {
            _ if flatten(elements).iter().any(is_input) => self.elements(elements),
            [Element::Figure(figure), rest @ ..] => {
                self.figure(figure, &self.legend("under"));
                self.elements(rest);
            }
            [
                first @ (Element::Display(_) | Element::Row(_) | Element::Group { .. }),
                rest @ ..,
            ] if is_long && caption.is_none() => {
                self.element(first);
                self.push(&self.legend("under"));
                self.elements(rest);
            }
            _ if is_long && caption.is_some() => {
                self.push(&self.legend("over"));
                self.elements(elements);
            }
            _ => {
                self.elements(elements);
                self.push(&self.legend("under"));
            }
        }
        self.links_to_left_out();
        self.push("</div>\n");
    }

    fn legend(&self, place: &str) -> String {
        self.block.legend.html(place)
    }

    fn elements(&mut self, elements: &[Element]) {
        for element in elements {
            let start = self.out.len();
            self.element(element);
            if self.out.len() > start && !self.out.ends_with('\n') {
                self.push("\n");
            }
        }
    }

    fn element(&mut self, element: &Element) {
        match element {
            Element::Paragraph(text) => self.text("<p>", text, "</p>"),
            Element::Heading(text) => self.text(r#"<p class="topic">"#, text, "</p>"),
            Element::Note(text) => self.text(r#"<p class="remark">"#, text, "</p>"),
            Element::Display(formula) => self.formula(r#"<p class="shown">"#, formula, "</p>"),
            Element::Answer(formula) => self.formula(r#"<p class="answer">"#, formula, "</p>"),
            Element::Equations(equations) => self.equations(equations),
            Element::Table(table) => self.table(table, true),
            Element::Figure(figure) => self.figure(figure, ""),
            Element::Plot(plot) => self.plot(plot),
            Element::Runner(value) => self.runner(value),
            Element::Source { language, text } => self.push(&super::code::block(language, text)),
            Element::Row(elements) => self.group("abreast wide", None, elements),
            Element::Group { key, elements } => self.group("group", key.as_ref(), elements),
            Element::Fold { summary, elements } => self.fold(summary, elements),
            Element::Method(elements) => self.elements(elements),
            Element::Only(outlet, elements) => self.only(*outlet, elements),
            Element::Captioned(part, elements) => self.captioned(*part, elements),
            Element::DotFile { file, .. } => self.dot_link(file),
            Element::Stepper(stepper) => self.stepper(stepper),
            Element::Step(section) => self.step(section),
            Element::Solution(elements) => {
                let html = self.capture(|writer| writer.elements(elements));
                self.push(&super::solution(
                    &html,
                    self.block.solutions,
                    self.block.medium,
                ));
            }
            Element::WritingSpace { lines } => self.push(&super::room(*lines)),
        }
    }

    fn only(&mut self, outlet: Outlet, elements: &[Element]) {
        match (self.block.medium, outlet, elements) {
            (Medium::Screen, Outlet::Screen, _) => self.group("on-screen", None, elements),
            (Medium::Screen, Outlet::Paper, _) => self.group("on-paper", None, elements),
            // Slides have no folds, like paper. But they step through every round, like a screen.
            (Medium::Slides, Outlet::Screen, [Element::Step(_) | Element::Fold { .. }])
            | (Medium::Slides, Outlet::Paper, [Element::Note(_)])
            | (Medium::Paper, Outlet::Screen, _)
            | (_, Outlet::Neither, _) => {}
            (Medium::Slides | Medium::Paper, ..) => self.elements(elements),
        }
    }

    fn captioned(&mut self, part: Part, elements: &[Element]) {
        let legend = match part {
            Part::Input => self.legend("under"),
            Part::Result => self.block.result_legend.html("under"),
        };
        match elements {
            [Element::Figure(figure)] => self.figure(figure, &legend),
            _ => {
                self.elements(elements);
                self.push(&legend);
            }
        }
    }

    fn group(&mut self, class: &str, key: Option<&Key>, elements: &[Element]) {
        put!(self.out, r#"<div class="{class}""#);
        self.key(key);
        self.push(">");
        self.elements(elements);
        self.push("</div>");
    }

    /// The tag names for a titled section and for its title.
    fn tags(&self, folded: bool) -> (&'static str, &'static str) {
        if folded && self.block.medium.is_interactive() {
            ("details", "summary")
        } else {
            ("div", "p")
        }
    }

    fn fold(&mut self, summary: &Text, elements: &[Element]) {
        let (part, title) = self.tags(true);
        self.text(
            &format!(r#"<{part} class="fold"><{title} class="topic">"#),
            summary,
            &format!("</{title}>"),
        );
        self.elements(elements);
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
        self.elements(&section.elements);
        put!(self.out, "</{part}>");
        (self.scope, self.anchors) = (scope, anchors);
    }

    fn stepper(&mut self, stepper: &Stepper) {
        if !self.block.medium.is_interactive() || stepper.frames.is_empty() {
            self.group("group", None, &stepper.elements);
        } else {
            self.push(r#"<div class="stepper"><template>"#);
            stepper.frames.iter().for_each(|frame| self.frame(frame));
            self.push("</template>");
            self.group("work", None, &stepper.elements);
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
