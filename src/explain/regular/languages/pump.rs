//! The lesson on pumping one word of a finite automaton.

use crate::doc::{Cell, Element, Equation, Formula, Key, Mark, Text, count, math, text};
use crate::explain::examples::{Column, horizontal_tables, word};
use crate::explain::pumping::{Letters, marked};
use crate::explain::{FigureBuilder, Lesson};
use crate::limits::SHOWN_ROWS;
use crate::theory::regular::languages::pump::Record;

const TAG: &str = "pump";

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let (machine, [first, second]) = (&record.machine, record.repeat);
    let (letters, alphabet) = (Letters::new(builder.textbook, false), machine.alphabet());
    let method = vec![
        Element::Paragraph(text!(
            "A run on @ symbols or more, in a machine with @ states, must visit some state twice. The part $y$ that it reads between the two visits can be left out or repeated, and the run still ends where it did:",
            letters.p,
            letters.p
        )),
        Element::Display(math!(
            "@~~`for all`~i ≥ 0",
            math!("@ ∈ L", letters.pumped(&math!("i")))
        )),
    ];
    let repeated = Formula::state(machine, record.states[first]);
    let mut elements = vec![Element::Paragraph(text!(
        "This machine has @. On @, the first to come round again is @, at positions @ and @.",
        count(machine.size(), "state"),
        word(alphabet, &record.word),
        repeated,
        first,
        second
    ))];
    elements.extend(run(record));
    elements.push(letters.split(alphabet, &record.pieces()));
    let caption = text!(
        "$x$ leads to @, $y$ goes round the marked loop, and $z$ leads on to acceptance.",
        repeated
    );
    elements.extend(builder.try_machine(machine, TAG, caption, |diagram| {
        let looped = &record.states[first..=second];
        diagram.fade(|q| !record.states.contains(&q));
        diagram.mark_edges(Mark::Faint, |p, q| {
            !record.states.windows(2).any(|pair| pair == [p, q])
        });
        diagram.mark_edges(Mark::Focus, |p, q| {
            looped.windows(2).any(|pair| pair == [p, q])
        });
        diagram.mark_states(Mark::Focus, |q| q == looped[0]);
        name_pieces(record, diagram);
    }));
    let line = |i: usize| {
        Equation::of(letters.pumped(&math!("@", i))).line(
            '=',
            marked(&record.pieces(), i, |piece| word(alphabet, piece)),
            text!("accepted"),
        )
    };
    elements.push(Element::Equations((0..4).map(line).collect()));
    Lesson {
        title: text!("Pumping a word"),
        method,
        elements,
    }
}

/// The piece that the symbol before position `at` belongs to.
fn piece(record: &Record, at: usize) -> Formula {
    [math!("x"), math!("y"), math!("z")][record.repeat.iter().filter(|&&cut| cut < at).count()]
        .clone()
}

/// Writes on each arrow of the run the pieces that use it.
fn name_pieces(record: &Record, diagram: &mut crate::doc::Diagram) {
    for edge in &mut diagram.edges {
        let uses = (1..record.states.len()).filter(|&at| {
            (record.states[at - 1].index(), record.states[at].index()) == (edge.from, edge.to)
        });
        let mut pieces: Vec<Formula> = uses.map(|at| piece(record, at)).collect();
        pieces.dedup();
        if !pieces.is_empty() {
            edge.label = math!("@~(@)", edge.label, Formula::list(pieces));
        }
    }
}

fn run(record: &Record) -> Vec<Element> {
    let machine = &record.machine;
    let column = |at: usize| {
        let q = record.states[at];
        let mark = Mark::Focus.when(record.repeat.contains(&at));
        let state = Formula::state(machine, q)
            .marked(mark)
            .pointing_at([Key::state(TAG, q)]);
        let read = at
            .checked_sub(1)
            .map(|before| Formula::from(machine.alphabet().symbol(record.word[before])));
        Column {
            cells: vec![
                at.to_string().into(),
                state.into(),
                read.as_ref()
                    .map_or(Cell::from("–"), |_| piece(record, at).into()),
            ],
            head: read.map_or(text!("start"), Text::from),
        }
    };
    let labels = Column {
        head: text!("Reads"),
        cells: vec!["Position".into(), "State".into(), "Piece".into()],
    };
    let columns: Vec<Column> = (0..record.states.len().min(SHOWN_ROWS))
        .map(column)
        .collect();
    let width = record
        .states
        .iter()
        .take(SHOWN_ROWS)
        .map(|&q| machine.name(q).width())
        .fold(3, usize::max);
    let mut elements = horizontal_tables(&labels, &columns, width);
    elements.extend(crate::explain::notes::cut_note(
        record.states.len(),
        "position",
    ));
    elements
}
