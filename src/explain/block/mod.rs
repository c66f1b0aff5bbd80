//! Assembles a block's elements: its input, its steps and its result, each shown once.
//!
//! `writer` handles a single case and `family` a `let` range. Both give [`Parts`], which keeps the
//! question apart from the work so that `worksheet` can put blanks in place of the work. `value`
//! shows a value on its own, `subject` a language expression, and `chain` a chain. `abridged`
//! puts a shorter run in the place of one that spells out a range.
//!
//! The lessons draw all that they can, and `files` numbers those figures. `proportion` then decides
//! what the page shows of them, which leaves the numbers as they are.

mod abridged;
mod bulk;
mod captions;
mod chain;
mod family;
mod files;
mod implied;
mod proportion;
mod sketch;
mod subject;
mod tuple;
mod value;
mod worksheet;
mod writer;

use crate::doc::element::Outlet;
use crate::doc::{Drawing, Element, Figure, Text, text};
use crate::eval::{self, Case};
use crate::notation::Textbook;
use crate::source::block::{Input, Show};
use crate::source::{Block, Solutions};
use files::with_file_stem;
pub use proportion::{Exposure, Shown};
pub use value::depiction;
use writer::Writer;

pub fn explain(
    block: &Block,
    cases: &[Case],
    solutions: Solutions,
    textbook: Textbook,
    exposure: Exposure,
    shown: &mut Shown,
) -> Vec<Element> {
    let mut elements = assemble(block, cases, solutions, textbook);
    if let Some((alt, figure)) = block.alt.clone().zip(first_figure(&mut elements)) {
        figure.description = alt.into();
    }
    let number = files::number_in_order(&mut elements);
    captions::mark(&mut elements, block, cases);
    shown.apply(&mut elements, exposure);
    files::number_last(&mut elements, number);
    elements
}

fn first_figure(elements: &mut [Element]) -> Option<&mut Figure> {
    elements.iter_mut().find_map(|element| match element {
        Element::Figure(figure) => Some(&mut **figure),
        Element::Only(Outlet::Neither, _) => None,
        _ => first_figure(element.children_mut()),
    })
}

fn assemble(
    block: &Block,
    cases: &[Case],
    solutions: Solutions,
    textbook: Textbook,
) -> Vec<Element> {
    let source = block.show.source.then(|| Element::Source {
        language: block.kind.fence(),
        text: block.source.as_str().to_owned(),
    });
    let mut parts = Parts::of(block, cases, textbook);
    match (block.worksheet, solutions) {
        (false, _) => source
            .into_iter()
            .chain(parts.question)
            .chain(parts.work)
            .collect(),
        (true, Solutions::Hide) => worksheet::sheet(parts.question, parts.blanks),
        (true, Solutions::Show | Solutions::Fold) => {
            // The source holds the claims, which are part of the answer.
            parts.work.extend(source);
            parts
                .question
                .extend((!parts.work.is_empty()).then_some(Element::Solution(parts.work)));
            parts.question
        }
    }
}

/// A block's elements, split so that a worksheet can hide the answer.
#[derive(Default)]
struct Parts {
    /// The input, which every edition shows.
    question: Vec<Element>,
    /// The steps and the result.
    work: Vec<Element>,
    /// What replaces `work` on a student's sheet.
    blanks: Vec<Element>,
}

impl Parts {
    fn of(block: &Block, cases: &[Case], textbook: Textbook) -> Self {
        let only_source = Show {
            source: block.show.source,
            ..Show::NONE
        };
        if block.show == only_source {
            return Self::default();
        }
        let mut parts = match (&block.input, cases) {
            (Input::Dot(dot), _) => Self::drawing(Drawing::Dot(dot.clone())),
            (Input::Sketch(diagram), _) => Self {
                question: sketch::shown(block, diagram, textbook),
                ..Self::default()
            },
            (_, []) => Self::default(),
            _ if eval::is_family(block) => Self::family(block, cases),
            (_, [case, ..]) => match &case.abridged {
                Some(short) => abridged::parts(block, case, short, textbook),
                None => Writer::new(block, case, textbook).write(),
            },
        };
        if parts.blanks.is_empty() && !parts.work.is_empty() {
            parts.blanks.push(Element::WritingSpace {
                lines: worksheet::DEFAULT_LINES,
            });
        }
        parts
    }

    fn drawing(drawing: Drawing) -> Self {
        let figure = Figure::new(drawing, Text::default(), text!("A graph."));
        Self {
            question: with_file_stem("dot", vec![Element::Figure(Box::new(figure))]),
            ..Self::default()
        }
    }

    fn family(block: &Block, cases: &[Case]) -> Self {
        let work = family::explain(block, cases);
        let question = family::question(block, cases).filter(|_| block.show.input);
        Self {
            question: Vec::from_iter(question),
            blanks: worksheet::tables(&work),
            work,
        }
    }
}
