//! A pushdown automaton as a figure, as a table and as a tuple.

use std::sync::Arc;

use crate::doc::{Element, Equation, Formula, Mark, Row, Table, Text, math, text};
use crate::explain::control::{self, Depiction};
use crate::explain::symbols::{abridged, stored};
use crate::limits::SHOWN_ROWS;
use crate::notation::Textbook;
use crate::theory::control::Move;
use crate::theory::pushdown::{Acceptance, Action, Pda};
use crate::theory::{Letter, Value};

/// A string of stack symbols.
pub fn stack(pda: &Pda, symbols: &[Letter]) -> Formula {
    abridged(symbols.iter().map(|&symbol| stored(&pda.symbols, symbol)))
}

fn reads(pda: &Pda, action: &Action) -> Formula {
    action
        .reads
        .map_or(math!("ε"), |a| stored(&pda.alphabet, a))
}

pub fn label(pda: &Pda, action: &Action, textbook: Textbook) -> Formula {
    let (read, pop, push) = (
        reads(pda, action),
        stack(pda, &action.pops),
        stack(pda, &action.pushes),
    );
    match textbook {
        Textbook::Sipser => math!("@,@ → @", read, pop, push),
        Textbook::Hopcroft | Textbook::Dragon | Textbook::Lewis => math!("@,@/@", read, pop, push),
    }
}

/// `(q, γ) ∈ δ(p, a, β)`
pub fn as_function(pda: &Pda, Move { from, action, to }: &Move<Action>) -> Formula {
    let state = |q| control::state(&pda.control, q);
    math!(
        "(@,@) ∈ δ(@,@,@)",
        state(*to),
        stack(pda, &action.pushes),
        state(*from),
        reads(pda, action),
        stack(pda, &action.pops)
    )
}

pub fn acceptance(by: Acceptance) -> &'static str {
    match by {
        Acceptance::Final => "final state",
        Acceptance::Empty => "empty stack",
        Acceptance::Both => "final state and empty stack",
    }
}

/// The states after the first `old_states`, and the moves after the first `old_moves`, are marked as
/// new.
pub fn depiction_with_new(
    pda: &Pda,
    textbook: Textbook,
    old_states: usize,
    old_moves: usize,
) -> Depiction {
    let control = &pda.control;
    let mut diagram = control::diagram(control, |action| label(pda, action, textbook));
    diagram.mark_states(Mark::New, |q| q.index() >= old_states);
    diagram.mark_edges(Mark::New, |p, q| {
        control
            .moves
            .iter()
            .skip(old_moves)
            .any(|each| (each.from, each.to) == (p, q))
    });
    let starts = match pda.stack.len() {
        0 => text!("empty"),
        _ => text!("as @", stack(pda, &pda.stack)),
    };
    let remark = text!(
        "The stack starts @. It accepts by @.",
        starts,
        acceptance(pda.by)
    );
    let row = |each: &Move<Action>| {
        let [from, to] = [each.from, each.to].map(|q| control::state(control, q));
        Row::of([
            from,
            reads(pda, &each.action),
            stack(pda, &each.action.pops),
            stack(pda, &each.action.pushes),
            to,
        ])
    };
    let head = ["From", "Reads", "Pops", "Pushes", "To"]
        .map(Text::from)
        .to_vec();
    Depiction {
        value: Value::Pda(Arc::new(pda.clone())),
        diagram,
        table: Table {
            head,
            rows: control.moves.iter().take(SHOWN_ROWS).map(row).collect(),
            header_columns: 1,
            ..Table::default()
        },
        rows: control.moves.len(),
        description: control::describe(control, "a pushdown automaton")
            .then(" ")
            .then(remark.clone()),
        remark,
    }
}

pub fn depiction(pda: &Pda, textbook: Textbook) -> Depiction {
    depiction_with_new(pda, textbook, usize::MAX, usize::MAX)
}

pub fn tuple(pda: &Pda) -> Element {
    let control = &pda.control;
    let initial = if pda.stack.is_empty() {
        Formula::default()
    } else {
        math!("@,", stack(pda, &pda.stack))
    };
    Element::Equations(vec![
        Equation::of(math!("P")).equals(math!(
            "(Q,Σ,Γ,δ,@,@F)",
            control::state(control, control.start),
            initial
        )),
        Equation::of(math!("Q")).equals(Formula::set(&control.names)),
        Equation::of(math!("Σ")).equals(Formula::set(pda.alphabet.symbols())),
        Equation::of(math!("Γ")).equals(Formula::set(
            pda.symbols
                .letters()
                .map(|symbol| stored(&pda.symbols, symbol)),
        )),
        Equation::of(math!("F")).equals(Formula::set(control.accepting().map(|q| control.name(q)))),
    ])
}
