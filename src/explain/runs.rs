//! A run of a machine with a stack or a tape: its configurations as a table, and a picture of each
//! for the stepper.

use super::notes::only_the_first;
use crate::doc::tape::Tapes;
use crate::doc::{Drawing, Element, Figure, Filing, Formula, Frame, Key, Row, Table, Text, text};
use crate::limits::shown::TRACE_POSITIONS;

/// One configuration.
pub struct Moment {
    pub cells: Vec<Text>,
    pub picture: Tapes,
    /// How it was reached.
    pub caption: Text,
    /// The state, and the arrow that was followed.
    pub light: Vec<Key>,
    /// How many moves are left out before it.
    pub skipped: usize,
}

/// The elements and the frames of all the runs of a step.
pub struct Runs {
    elements: Vec<Element>,
    frames: Vec<Frame>,
}

/// A stepper under `diagram`, through as many of `runs` as the page has room for.
pub fn stepper<R>(diagram: Element, runs: &[R], add: impl Fn(&mut Runs, &R)) -> Element {
    let mut shown = Runs {
        elements: vec![diagram],
        frames: Vec::new(),
    };
    for (done, run) in runs.iter().enumerate() {
        if shown.frames.len() >= TRACE_POSITIONS {
            shown
                .elements
                .push(only_the_first(done, runs.len(), "word"));
            break;
        }
        add(&mut shown, run);
    }
    Element::stepper(shown.elements, shown.frames)
}

impl Runs {
    /// On the page, only the picture of moment number `pictured` stands beside the table.
    pub fn add(
        &mut self,
        word: Formula,
        head: Vec<Text>,
        moments: Vec<Moment>,
        (pictured, caption): (usize, Text),
        outcome: Text,
    ) {
        let (first, last) = (self.frames.len(), self.frames.len() + moments.len() - 1);
        let key = |tag: &'static str, frame: usize| Key::new(tag, &[frame]);
        let (mut rows, mut pictures) = (Vec::new(), Vec::new());
        for (moment, frame) in moments.into_iter().zip(first..) {
            if moment.skipped > 0 {
                rows.push(Row::of(head.iter().map(|_| "⋯")).keyed(key("at", frame)));
            }
            rows.push(Row::of(moment.cells).keyed(key("at", frame)));
            let is_shown = frame == first + pictured;
            let figure = Figure::new(
                Drawing::Tapes(moment.picture),
                if is_shown {
                    caption.clone()
                } else {
                    Text::default()
                },
                moment.caption.clone(),
            );
            let figure = Element::Figure(Box::new(Figure {
                repeats: !is_shown,
                filing: if is_shown {
                    Filing::InOrder
                } else {
                    Filing::None
                },
                ..figure
            }));
            pictures.push(Element::Group {
                key: Some(key("tape", frame)),
                elements: vec![figure],
            });
            self.frames.push(Frame {
                caption: if frame == last {
                    moment.caption.then(" ").then(outcome.clone())
                } else {
                    moment.caption
                },
                light: [moment.light, vec![key("at", frame)]].concat(),
                reveal: [key("at", frame), key("tape", frame)]
                    .into_iter()
                    .chain((frame == last).then(|| key("end", last)))
                    .collect(),
                remove: Vec::from_iter(frame.checked_sub(1).map(|before| key("tape", before))),
            });
        }
        let table = Table {
            head,
            rows,
            header_columns: 1,
            ..Table::default()
        };
        self.elements.extend([
            Element::Heading(text!("On @", word)),
            Element::Row(vec![Element::Table(table), Element::group(pictures)]),
            Element::Group {
                key: Some(key("end", last)),
                elements: vec![Element::Paragraph(outcome)],
            },
        ]);
    }
}
