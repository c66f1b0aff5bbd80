//! The lesson on the subset construction: its table, with the DFA growing beside it.

use crate::doc::{
    Atom, Cell, Element, Formula, Frame, Key, Mark, Row, Table, Text, count, math, text,
};
use crate::explain::regular::automaton;
use crate::explain::regular::ranges::{self, Column};
use crate::explain::{FigureBuilder, Lesson, forms, notes};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::regular::machines::subset::{self, Record};
use crate::theory::{Automaton, Letter, State};

/// One application of the construction, and the tags for its keys. Brzozowski's minimisation shows
/// two in one step, and their keys must differ.
pub(super) struct Pass<'a> {
    pub record: &'a Record,
    pub nfa: &'static str,
    pub dfa: &'static str,
    pub row: &'static str,
}

impl std::ops::Deref for Pass<'_> {
    type Target = Record;

    fn deref(&self) -> &Record {
        self.record
    }
}

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = rule(&record.input);
    let elements = work(
        &Pass {
            record,
            nfa: "n",
            dfa: "d",
            row: "row",
        },
        builder,
        text!("The @.", automaton::kind(&record.input)),
    );
    Lesson {
        title: text!("Subset construction"),
        method,
        elements,
    }
}

fn rule(nfa: &Automaton) -> Vec<Element> {
    let idea = text!(
        "The DFA remembers the *set* of states that the NFA could be in. On a symbol $a$, a set $S$ goes wherever any of its members can go"
    );
    let union = math!("⋃_{q∈S}~δ(q,a)");
    let (idea, right) = match nfa.has_epsilon() {
        true => (
            idea.then(text!(
                ", and then on along ε-edges, which the closure $E$ follows."
            )),
            math!("E(@)", union),
        ),
        false => (idea.then("."), union),
    };
    vec![
        Element::Paragraph(idea),
        Element::Display(math!("δ'(S,a) = @", right)),
    ]
}

/// The stepper that goes from the start set to the finished DFA.
pub(super) fn work(
    pass: &Pass<'_>,
    builder: &FigureBuilder<'_>,
    nfa_caption: Text,
) -> Vec<Element> {
    let dfa = &pass.result;
    let unreachable = |set: State| set.index() >= pass.reachable;
    let mut elements: Vec<Element> = builder
        .try_machine(&pass.input, pass.nfa, nfa_caption, |_| {})
        .into_iter()
        .collect();
    let columns = ranges::columns(&pass.input);
    let table = table(pass, &columns);
    let form = forms::open_ended(&table, 1 << pass.input.size().min(8));
    elements.extend([Element::Paragraph(start(pass)), form, Element::Table(table)]);
    elements.extend(notes::cut_note(dfa.size(), "row"));
    let end = Key::new(pass.row, &[]);
    elements.push(Element::Group {
        key: Some(end.clone()),
        elements: vec![Element::Paragraph(conclusion(pass))],
    });
    let drawn = builder.tabled_machine(
        dfa,
        pass.dfa,
        text!("The DFA, with @.", count(dfa.size(), "state")),
        |diagram| diagram.fade(unreachable),
    );
    elements.push(drawn);
    let frames = dfa
        .states()
        .zip(&pass.rows)
        .map(|(set, cells)| frame(pass, set, cells, &columns));
    let first = Frame {
        caption: text!("Begin with @.", named_set(pass, State::new(0))),
        light: keys(pass, State::new(0)),
        ..Frame::default()
    };
    let mut frames: Vec<Frame> = std::iter::once(first).chain(frames).collect();
    if let Some(last) = frames.last_mut() {
        last.reveal.push(end);
    }
    vec![Element::stepper(elements, frames)]
}

fn start(pass: &Pass<'_>) -> Text {
    let nfa = &pass.input;
    if nfa.start().is_empty() {
        return text!("With no start state, the first set is empty, and it leads only to itself.");
    }
    let mut set = members(pass, State::new(0));
    if nfa.has_epsilon() {
        set = math!("@ = @", closure(pass, nfa.start()), set);
    }
    text!(
        "Start from @. Each set that has not been seen before is marked, and gets a row of its own.",
        set
    )
}

fn conclusion(pass: &Pass<'_>) -> Text {
    let (nfa, total) = (&pass.input, pass.result.size());
    let reached = match nfa.size() {
        n if pass.reachable < total => text!(
            "Of the $2^@ = @$ subsets, the start reaches @; the rest are faint.",
            n,
            total,
            pass.reachable
        ),
        1 if total == 2 => text!("Both subsets are reached."),
        1 => text!("No other set is reached."),
        n if n < 20 && total == 1 << n => text!("All $2^@ = @$ subsets are reached.", n, total),
        n => text!(
            "No new set is left: the start reaches @ of the $2^@$ subsets.",
            crate::limits::grouped(total, ','),
            n
        ),
    };
    reached.then(match nfa.accepting().count() {
        0 => text!(" No state accepts, so no set does."),
        1 => text!(
            " A set accepts if it contains @.",
            automaton::state_series(nfa, nfa.accepting())
        ),
        _ => text!(
            " A set accepts if it contains a state of @.",
            abridged(nfa, nfa.accepting())
        ),
    })
}

fn table(pass: &Pass<'_>, columns: &[Column]) -> Table {
    let dfa = &pass.result;
    let rows = dfa.states().zip(&pass.rows).map(|(set, cells)| {
        let mut row = Row {
            mark: Mark::Faint.when(set.index() >= pass.reachable),
            cells: vec![named_set(pass, set).into()],
            ..automaton::state_row(dfa, pass.row, set)
        };
        row.cells.extend(
            columns
                .iter()
                .map(|column| cell(pass, set, column.letter, &cells[column.letter.index()])),
        );
        row
    });
    let symbols = columns.iter().map(|column| column.head.clone().into());
    let head = std::iter::once(text!("Set $S$")).chain(symbols).collect();
    Table {
        head,
        rows: rows.collect(),
        header_columns: 1,
        ..Table::default()
    }
}

fn cell(pass: &Pass<'_>, set: State, a: Letter, found: &subset::Cell) -> Cell {
    const MOST_PARTS: usize = 6;
    const WORKED_ROWS: usize = 6;
    let nfa = &pass.input;
    let parts: Vec<&[State]> = pass
        .members(set)
        .take(MOST_PARTS + 1)
        .map(|q| nfa.targets(q, Some(a)))
        .collect();
    let work = match parts.len() {
        _ if is_wide(pass, found.target) => Formula::default(),
        // In a long table the first rows show how it is done.
        _ if pass.result.size() > 2 * WORKED_ROWS && set.index() >= WORKED_ROWS => {
            Formula::default()
        }
        _ if nfa.has_epsilon() && !found.moves.is_empty() => closure(pass, &found.moves),
        2..=MOST_PARTS if !nfa.has_epsilon() => Formula::join(
            parts
                .iter()
                .map(|part| Formula::states(nfa, part.iter().copied())),
            Atom::Operator('∪'),
        ),
        _ => Formula::default(),
    };
    // A set is written in full where it first appears, unless it is wide, and then by its name.
    let value = match found.new {
        true if is_wide(pass, found.target) => Formula::state(&pass.result, found.target)
            .pointing_at(keys(pass, found.target))
            .marked(Mark::New),
        true => named_set(pass, found.target).marked(Mark::New),
        false => Formula::state(&pass.result, found.target).pointing_at(keys(pass, found.target)),
    };
    Cell {
        work: if work.is_empty() {
            Text::default()
        } else {
            work.into()
        },
        ..value.into()
    }
}

fn closure(pass: &Pass<'_>, states: &[State]) -> Formula {
    let nfa = &pass.input;
    math!("E(@)", Formula::states(nfa, states.iter().copied())).pointing_at(
        states
            .iter()
            .take(SHOWN_ROWS)
            .map(|&q| Key::state(pass.nfa, q)),
    )
}

fn members(pass: &Pass<'_>, set: State) -> Formula {
    match pass.result.names().legend(set) {
        Some(_) => abridged(&pass.input, pass.members(set)),
        None => Formula::states(&pass.input, pass.members(set)),
    }
}

/// Whether a set has a short name, and is too wide to write out in a cell as well as in its row.
fn is_wide(pass: &Pass<'_>, set: State) -> bool {
    let widths = pass
        .members(set)
        .take(shown::SET_WIDTH)
        .map(|q| pass.input.name(q).printed().width() + 1);
    pass.result.names().legend(set).is_some() && widths.sum::<usize>() > shown::SET_WIDTH
}

/// A set of states. One that would take more than a few lines is cut, with the count.
fn abridged(nfa: &Automaton, states: impl Iterator<Item = State>) -> Formula {
    let (states, mut width): (Vec<State>, usize) = (states.collect(), 0);
    let fitting = states.iter().take_while(|&&q| {
        width += nfa.name(q).printed().width() + 1;
        width <= 3 * shown::SET_WIDTH
    });
    let mut listed: Vec<Formula> = fitting.map(|&q| Formula::state(nfa, q)).collect();
    if listed.len() < states.len() {
        listed.truncate(listed.len() / 3);
        listed.push(math!(
            "…~@",
            format!("{} in all", crate::limits::grouped(states.len(), ','))
        ));
    }
    Formula::set(listed)
}

/// `{q0,q1}`, or `B = {q0,q1}` if the set has a short name.
fn named_set(pass: &Pass<'_>, set: State) -> Formula {
    let formula = match pass.result.names().legend(set) {
        Some(_) => math!("@ = @", pass.result.name(set), members(pass, set)),
        None => members(pass, set),
    };
    formula.pointing_at(keys(pass, set))
}

/// The keys of a set's state in the DFA, and of its members in the NFA.
fn keys(pass: &Pass<'_>, set: State) -> Vec<Key> {
    let members = pass
        .members(set)
        .take(SHOWN_ROWS)
        .map(|q| Key::state(pass.nfa, q));
    members.chain([Key::state(pass.dfa, set)]).collect()
}

fn frame(pass: &Pass<'_>, set: State, cells: &[subset::Cell], columns: &[Column]) -> Frame {
    let (nfa, dfa) = (&pass.input, &pass.result);
    let arrows: Vec<Key> = columns
        .iter()
        .map(|column| Key::edge(pass.dfa, set, cells[column.letter.index()].target))
        .collect();
    let followed = pass.members(set).take(SHOWN_ROWS).flat_map(|p| {
        nfa.edges(p)
            .filter(|(label, _)| label.is_some())
            .take(SHOWN_ROWS)
            .map(move |(_, q)| Key::edge(pass.nfa, p, q))
    });
    let new = cells.iter().filter(|cell| cell.new).map(|cell| cell.target);
    let appearing = new
        .chain((set.index() >= pass.reachable).then_some(set))
        .map(|q| Key::state(pass.dfa, q));
    let moves = columns.iter().map(|column| {
        let cell = &cells[column.letter.index()];
        text!(
            "on @ to @@",
            column.head.clone(),
            dfa.name(cell.target),
            if cell.new { " (new)" } else { "" }
        )
    });
    Frame {
        caption: text!(
            "@ goes @.",
            dfa.name(set),
            if cells.is_empty() {
                text!("nowhere")
            } else {
                Text::series(moves)
            }
        ),
        light: keys(pass, set)
            .into_iter()
            .chain(followed)
            .chain(arrows.clone())
            .chain([Key::state(pass.row, set)])
            .collect(),
        reveal: appearing
            .chain(arrows)
            .chain([Key::state(pass.row, set)])
            .collect(),
        remove: Vec::new(),
    }
}
