//! The lessons on prefixes, suffixes and substrings.

use crate::doc::{Cell, Element, Formula, Mark, Table, Text, math, text};
use crate::explain::examples::{word, yes_or_no};
use crate::explain::notes::cut_note;
use crate::explain::regular::automaton::state_row;
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::regular::closure::affix::{Affix, Method, Record, Witness};
use crate::theory::{State, Word};

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let (title, definition) = match record.affix {
        Affix::Prefix(_) => (
            "Prefixes",
            math!("`prefix`(L) = {x : xy ∈ L ~`for some`~ y}"),
        ),
        Affix::Suffix => (
            "Suffixes",
            math!("`suffix`(L) = {x : wx ∈ L ~`for some`~ w}"),
        ),
        Affix::Substring(_) => (
            "Substrings",
            math!("`substring`(L) = {x : wxy ∈ L ~`for some`~ w ~`and`~ y}"),
        ),
    };
    let mut method = vec![Element::Display(definition)];
    if let Some(fresh) = record.fresh_start {
        method.extend(start_late(record, fresh));
    }
    if record.affix.stops_early().is_some() {
        method.extend(stop_early(record));
    }
    let mut elements = vec![Element::Table(witness_table(record))];
    elements.extend(cut_note(record.input.size(), "state"));
    elements.push(figure(record, title, builder));
    Lesson {
        title: title.into(),
        method,
        elements,
    }
}

fn start_late(record: &Record, fresh: State) -> [Element; 2] {
    let fresh = Formula::state(&record.result, fresh);
    [
        Element::Paragraph(text!(
            "The machine never sees $w$, so it guesses the state that $w$ led to. A fresh start \
             state @ gets an ε-edge to each state that some word reaches.",
            fresh
        )),
        Element::Display(math!(
            "δ'(@,ε) = {q : `some`~ w ~`leads from the start to`~ q}",
            fresh
        )),
    ]
}

fn stop_early(record: &Record) -> [Element; 2] {
    let idea = text!(
        "The machine never sees $y$. It is enough that $x$ ends in a state from which some $y$ \
         would lead to acceptance."
    );
    let condition = math!("`some`~ y ~`leads from`~ q ~`into`~ F");
    let Some(fresh) = record.fresh_end.map(|q| Formula::state(&record.result, q)) else {
        return [
            Element::Paragraph(idea.then(" So let every such state accept.")),
            Element::Display(math!("F' = {q : @}", condition)),
        ];
    };
    let remedy = text!(
        " So each such state may guess that the input is over, and take an ε-edge to a fresh \
         state @, the only one that accepts. No edge leaves @: from an old accepting state, the \
         machine could read on as if it had really seen $y$.",
        fresh,
        fresh
    );
    [
        Element::Paragraph(idea.then(remedy)),
        Element::Display(math!("@ ∈ δ'(q,ε) ⇔ @", fresh, condition)),
    ]
}

fn witness_table(record: &Record) -> Table {
    let name = |q| Formula::state(&record.result, q);
    let mut head = vec![text!("State")];
    if let Some(fresh) = record.fresh_start {
        head.extend([
            text!("Shortest $w$ that reaches it"),
            text!("ε-edge from @", name(fresh)),
        ]);
    }
    if record.affix.stops_early().is_some() {
        let effect = record
            .fresh_end
            .map_or(text!("Accepts now"), |q| text!("ε-edge to @", name(q)));
        head.extend([text!("Shortest $y$ to acceptance"), effect]);
    }
    let row = |(q, witness): (State, &Witness)| {
        let mut row = state_row(&record.input, "old", q);
        if record.fresh_start.is_some() {
            row.cells.extend(cells(record, &witness.before));
        }
        if record.affix.stops_early().is_some() {
            row.cells.extend(cells(record, &witness.after));
        }
        row
    };
    Table {
        head,
        rows: record
            .input
            .states()
            .zip(&record.witnesses)
            .map(row)
            .collect(),
        header_columns: 1,
        given: Some(1),
        ..Table::default()
    }
}

fn cells(record: &Record, witness: &Option<Word>) -> [Cell; 2] {
    let shown = witness
        .as_ref()
        .map(|found| word(record.input.alphabet(), found));
    [
        shown.map_or("none".into(), Cell::from),
        yes_or_no(witness.is_some()).into(),
    ]
}

fn figure(record: &Record, title: &str, builder: &FigureBuilder<'_>) -> Element {
    let Record {
        input,
        result,
        copy,
        ..
    } = record;
    let caption: Text = text!("A machine for the @.", title.to_lowercase());
    builder.changed([input, result], "new", caption, |diagram| {
        let accepted_before = |q| copy.accepting(input).any(|old| old == q);
        let now_accepts =
            |q| record.affix.stops_early() == Some(Method::Accept) && result.is_accepting(q);
        diagram.mark_states(Mark::New, |q| {
            !copy.contains(q) || now_accepts(q) && !accepted_before(q)
        });
        diagram.mark_edges(Mark::New, |p, q| !copy.contains(p) || !copy.contains(q));
    })
}
