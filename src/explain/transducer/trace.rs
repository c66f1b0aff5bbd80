//! The lesson on a transducer's runs: under each symbol, the state and what is printed.

use super::machine::{depiction, output};
use crate::doc::{Cell, Element, Formula, Frame, Key, Text, text};
use crate::explain::control::{edge_key, state, state_key};
use crate::explain::examples::{Column, horizontal_tables, word};
use crate::explain::symbols::abridged;
use crate::explain::{FigureBuilder, Lesson, notes};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::transducer::Transducer;
use crate::theory::transducer::trace::{Record, Run};

pub fn explain(Record { machine, runs }: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![Element::Paragraph(match machine.moore {
        Some(_) => text!(
            "Follow one arrow for each symbol. Each state prints its output as it is entered, the start state too."
        ),
        None => text!(
            "Follow one arrow for each symbol. An arrow labelled $a/b$ reads $a$ and prints $b$."
        ),
    })];
    let (mut elements, mut frames) = (
        vec![builder.depict(depiction(machine), Text::default())],
        Vec::new(),
    );
    for (done, run) in runs.iter().enumerate() {
        if frames.len() >= shown::TRACE_POSITIONS {
            elements.push(notes::only_the_first(done, runs.len(), "word"));
            break;
        }
        elements.extend(shown_run(machine, run, &mut frames));
    }
    Lesson {
        title: text!("Running the machine"),
        method,
        elements: vec![Element::stepper(elements, frames)],
    }
}

/// The tables of one run. Its frames are added to `frames`.
fn shown_run(machine: &Transducer, run: &Run, frames: &mut Vec<Frame>) -> Vec<Element> {
    let (control, mut columns) = (&machine.control, Vec::new());
    for (at, (q, printed)) in run.positions.iter().enumerate().take(SHOWN_ROWS) {
        let (key, name) = (Key::new("at", &[frames.len()]), state(control, *q));
        let read = at.checked_sub(1).map(|before| {
            (
                run.positions[before].0,
                Formula::from(machine.alphabet.symbol(run.word[before])),
            )
        });
        let prints = printed
            .as_ref()
            .map_or(Text::default(), |_| text!(" and print @", output(printed)));
        let caption = read
            .as_ref()
            .map_or(text!("Start in @@.", name, prints), |(_, symbol)| {
                text!("On @, go to @@.", symbol, name, prints)
            });
        let arrow = read.as_ref().map(|(from, _)| edge_key(*from, *q));
        frames.push(Frame {
            caption,
            light: arrow
                .into_iter()
                .chain([state_key(*q), key.clone()])
                .collect(),
            reveal: vec![key.clone()],
            ..Frame::default()
        });
        let cells = [
            name.into(),
            printed
                .as_ref()
                .map_or("–".into(), |_| Text::from(output(printed))),
        ];
        let cells = cells
            .map(|value: Text| Cell {
                key: Some(key.clone()),
                ..value.into()
            })
            .to_vec();
        columns.push(Column {
            head: read.map_or(text!("start"), |(_, symbol)| symbol.into()),
            cells,
        });
    }
    let width = run
        .positions
        .iter()
        .take(SHOWN_ROWS)
        .map(|(q, printed)| {
            control
                .name(*q)
                .width()
                .max(printed.as_deref().map_or(0, str::len))
        })
        .fold(2, usize::max);
    let mut elements = vec![Element::Heading(text!(
        "On @",
        word(&machine.alphabet, &run.word)
    ))];
    elements.extend(horizontal_tables(
        &Column {
            head: text!("Reads"),
            cells: vec!["State".into(), "Prints".into()],
        },
        &columns,
        width,
    ));
    elements.extend(notes::cut_note(run.positions.len(), "position"));
    let (printed, last) = (
        abridged(run.output().iter().map(Formula::from)),
        run.positions.len() - 1,
    );
    let outcome = match run.word.get(last) {
        None => text!("The output is @.", printed),
        Some(&a) => text!(
            "There is no move from @ on @, so the run is stuck, having printed @.",
            state(control, run.positions[last].0),
            machine.alphabet.symbol(a),
            printed
        ),
    };
    elements.push(Element::Group {
        key: Some(Key::new("at", &[frames.len() - 1])),
        elements: vec![Element::Paragraph(outcome)],
    });
    elements
}
