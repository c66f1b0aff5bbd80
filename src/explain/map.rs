//! The lessons on `flip` and on the image under a homomorphism.

use super::board::{Board, Lesson, cut_note};
use super::examples::word;
use super::induction::Function;
use super::{Formula, Item, Mark, Row, Table, Text, math, text};
use crate::automata::induction::Induction;
use crate::automata::map::{Homomorphism, Image, Record, Relabelled};
use crate::automata::{Automaton, Label, State};
use crate::limits::SHOWN_ROWS;

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    let (title, definition, mut items) = if record.flip {
        let definition = math!("`flip`(L) = {w ~`with every bit inverted` : w ∈ L}");
        (text!("Flipping every bit"), definition, Vec::new())
    } else {
        let definition = math!("h(L) = {h(a_1) h(a_2) … h(a_n) : a_1 a_2 … a_n ∈ L}");
        (
            text!("Image under a homomorphism"),
            definition,
            vec![values(&record.h)],
        )
    };
    items.extend(match &record.image {
        Image::Expression(induction) => on_expression(induction, record.flip),
        Image::Machine(relabelled) if record.flip => flipped(&relabelled.result, board),
        Image::Machine(relabelled) => on_machine(relabelled, &record.h, board),
    });
    Lesson {
        title,
        method: vec![Item::Display(definition)],
        items,
    }
}

/// "Here h(a) = 01 and h(b) = ε."
pub fn values(h: &Homomorphism) -> Item {
    let value = |a| math!("h(@) = @", h.source.symbol(a), word(&h.target, h.image(a)));
    let mut values: Vec<Text> = h
        .source
        .letters()
        .take(SHOWN_ROWS)
        .map(|a| value(a).into())
        .collect();
    values.extend((h.source.len() > SHOWN_ROWS).then(|| text!("so on")));
    if values.is_empty() {
        return Item::Paragraph(text!("Here the alphabet is empty."));
    }
    Item::Paragraph(text!("Here @.", Text::series(values)))
}

fn on_expression(induction: &Induction, flip: bool) -> Vec<Item> {
    let (name, on_symbol) = if flip {
        (math!("`flip`"), math!("1 - a"))
    } else {
        (math!("h"), math!("`the word`~ h(a)"))
    };
    let mut items = vec![Item::Paragraph(text!(
        "Each symbol is replaced with no regard to its neighbours. So @ passes through every \
         operator, and only the symbols change.",
        name
    ))];
    items.extend(
        Function {
            name,
            on_symbol,
            swaps: false,
        }
        .work(induction),
    );
    items
}

fn flipped(result: &Automaton, board: &Board<'_>) -> Vec<Item> {
    vec![
        Item::Paragraph(text!(
            "On each bit, do what the old machine did on the other bit. The states, the start and \
             the accepting states stay; on every edge, $0$ and $1$ change places."
        )),
        Item::Display(math!("δ'(q,a) = δ(q,1 - a)")),
        board.machine(result, "flip", text!("The flipped machine."), |_| {}),
    ]
}

fn on_machine(relabelled: &Relabelled, h: &Homomorphism, board: &Board<'_>) -> Vec<Item> {
    let Relabelled {
        input,
        result,
        inner,
    } = relabelled;
    let mut items = vec![
        Item::Paragraph(text!(
            "Let each edge that read $a$ read $h(a)$ instead. A path that spelled $w$ then spells \
             $h(w)$. An edge reads one symbol at most, so a longer image takes a chain of edges \
             through fresh states."
        )),
        Item::Table(edge_table(relabelled, h)),
    ];
    items.extend(cut_note(input.transition_count(), "edge"));
    let caption = match inner.indices().len() {
        0 => text!("A machine for $h(L)$."),
        _ => text!("A machine for $h(L)$. The fresh states are marked."),
    };
    items.push(board.machine(result, "map", caption, |diagram| {
        diagram.mark_states(Mark::New, |q| inner.contains(q));
    }));
    items
}

fn edge_table(Relabelled { input, .. }: &Relabelled, h: &Homomorphism) -> Table {
    let row = |(p, label, q): (State, Label, State)| {
        Row::of([
            Formula::state(input, p),
            Formula::state(input, q),
            Formula::label(&h.source, label),
            word(&h.target, h.image_of_label(label)),
        ])
    };
    Table {
        head: vec![
            text!("From"),
            text!("To"),
            text!("Old label"),
            text!("New label"),
        ],
        rows: input.transitions().take(SHOWN_ROWS).map(row).collect(),
        given: Some(3),
        ..Table::default()
    }
}
