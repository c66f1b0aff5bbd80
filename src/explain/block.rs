//! Puts a block together: its input, its steps and its result, each shown once.

mod writer;

use self::writer::Writer;
use super::diagram::{Drawing, Figure};
use super::{Item, Text, family, item, text, worksheet};
use crate::eval::{self, Case};
use crate::source::block::{Input, Show};
use crate::source::{Block, Solutions};

pub fn explain(block: &Block, cases: &[Case], solutions: Solutions) -> Vec<Item> {
    let source = block.show.source.then(|| Item::Source {
        language: block.kind.fence(),
        text: block.source.clone(),
    });
    let mut parts = Parts::of(block, cases);
    let mut items = match (block.worksheet, solutions) {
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
                .extend((!parts.work.is_empty()).then_some(Item::Solution(parts.work)));
            parts.question
        }
    };
    label_figures(block, &mut items);
    items
}

/// Numbers the figures' files, and gives the first figure the block's `alt`.
fn label_figures(block: &Block, items: &mut [Item]) {
    let mut alt = block.alt.clone();
    let mut number = 0;
    item::each_figure(items, &mut |figure| {
        figure.file = match figure.repeats {
            true => format!("{number:02}-{}-again", figure.file),
            false => format!("{number:02}-{}", figure.file),
        };
        number += usize::from(!figure.repeats);
        if let Some(alt) = alt.take() {
            figure.description = alt.into();
        }
    });
}

#[derive(Default)]
struct Parts {
    question: Vec<Item>,
    work: Vec<Item>,
    /// What stands for `work` on a student's sheet.
    blanks: Vec<Item>,
}

impl Parts {
    fn of(block: &Block, cases: &[Case]) -> Self {
        let only_source = Show {
            source: block.show.source,
            ..Show::NONE
        };
        if block.show == only_source {
            return Self::default();
        }
        let mut parts = match (&block.input, cases) {
            (Input::Dot(dot), _) => Self::drawing(Drawing::Dot(dot.clone())),
            (_, []) => Self::default(),
            _ if eval::is_family(block) => Self::family(block, cases),
            (_, [case, ..]) => Writer::new(block, case).write(),
        };
        if parts.blanks.is_empty() && !parts.work.is_empty() {
            parts.blanks.push(Item::Room {
                lines: worksheet::ROOM,
            });
        }
        parts
    }

    fn drawing(drawing: Drawing) -> Self {
        let figure = Figure::new(drawing, Text::default(), text!("A graph."));
        Self {
            question: filed("dot", vec![Item::Figure(Box::new(figure))]),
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

/// Names the files of these items' figures after a step.
fn filed(step: &str, mut items: Vec<Item>) -> Vec<Item> {
    item::each_figure(&mut items, &mut |figure| step.clone_into(&mut figure.file));
    items
}
