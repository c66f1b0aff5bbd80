//! The grammar of a PDA: [p,X,q] derives the words that take the machine from p to q and pop X.
//!
//! The construction needs a machine that accepts by empty stack, starts with one symbol, and pops
//! exactly one with each move. Any other is brought into that form first.

use std::collections::BTreeSet;

use super::accept_by::with_marked_bottom;
use super::{Acceptance, Action, Pda};
use crate::diagnostic::Result;
use crate::limits::{Budget, Limit};
use crate::theory::control::Move;
use crate::theory::grammar::triples::{Built, Construction, Piece, Template};
use crate::theory::grammar::{Grammar, Rule};
use crate::theory::{Letter, Name, State, primed};

#[derive(Debug)]
pub struct Record {
    pub input: Pda,
    /// The machine in the form that the construction needs.
    pub prepared: Pda,
    /// For each move of `prepared`, the move of `input` that it begins, if any.
    origins: Vec<Option<usize>>,
    built: Built,
}

impl Record {
    pub fn grammar(&self) -> &Grammar {
        &self.built.grammar
    }

    /// The move of `prepared` that gave a rule. The start's rules have none.
    pub fn prepared_move(&self, rule: Rule) -> Option<usize> {
        self.built.template(rule)
    }

    /// The move of `input` that a rule stands for, unless it only does the bookkeeping of `prepared`.
    pub fn input_move(&self, rule: Rule) -> Option<usize> {
        self.origins[self.prepared_move(rule)?]
    }
}

pub fn is_in_form(pda: &Pda) -> bool {
    pda.by == Acceptance::Empty
        && pda.stack.len() == 1
        && pda
            .control
            .moves
            .iter()
            .all(|each| each.action.pops.len() == 1)
}

/// The grammar as a textbook builds it.
pub fn to_grammar(input: &Pda, budget: &mut Budget) -> Result<Record> {
    build(input, usize::MAX, budget)
}

/// A grammar for answering questions. Long pushes are split first, so its size stays polynomial.
pub fn compact_grammar(input: &Pda, budget: &mut Budget) -> Result<Record> {
    build(input, 2, budget)
}

fn build(input: &Pda, longest_push: usize, budget: &mut Budget) -> Result<Record> {
    budget.limits().check(
        Limit::Rules,
        (input.control.moves.len() + input.control.size()).saturating_mul(input.symbols.len() + 1),
    )?;
    let mut prepared = if is_in_form(input) {
        input.clone()
    } else {
        with_marked_bottom(input, Acceptance::Empty).result
    };
    // The stack may run empty inside a move that is split, which must not count as accepting.
    let ends = prepared.control.states();
    let taken: BTreeSet<String> = prepared.control.names.iter().map(Name::to_string).collect();
    let mut origins = Vec::new();
    for (at, each) in std::mem::take(&mut prepared.control.moves)
        .into_iter()
        .enumerate()
    {
        let tops: Vec<Option<Letter>> = if each.action.pops.is_empty() {
            prepared.symbols.letters().map(Some).collect()
        } else {
            vec![None]
        };
        for top in tops {
            let mut each = each.clone();
            each.action.pops.extend(top);
            each.action.pushes.extend(top);
            origins.push((at < input.control.moves.len()).then_some(at));
            add_in_parts(&mut prepared, each, longest_push, &taken);
            origins.resize(prepared.control.moves.len(), None);
            budget.limits().check(Limit::Rules, origins.len())?;
        }
    }
    let template = |Move { from, action, to }: &Move<Action>| Template {
        from: *from,
        symbol: action.pops[0].index(),
        reads: action.reads,
        then: *to,
        rest: action
            .pushes
            .iter()
            .map(|symbol| Piece::Symbol(symbol.index()))
            .collect(),
    };
    let control = &prepared.control;
    let built = Construction {
        alphabet: &input.alphabet,
        templates: &control.moves.iter().map(template).collect::<Vec<_>>(),
        dfa: None,
        roots: ends
            .map(|q| (control.start, prepared.stack[0].index(), q))
            .collect(),
        name: &|(p, x, q)| {
            format!(
                "[{},{},{}]",
                control.name(p),
                prepared.symbols.symbol(Letter::new(x)),
                control.name(q)
            )
        },
    }
    .build(budget)?;
    Ok(Record {
        input: input.clone(),
        prepared,
        origins,
        built,
    })
}

/// Adds a move as a chain of moves that each pop one symbol and push at most `longest_push`. The
/// states between them avoid the `taken` names.
fn add_in_parts(
    pda: &mut Pda,
    Move {
        mut from,
        action,
        to,
    }: Move<Action>,
    longest_push: usize,
    taken: &BTreeSet<String>,
) {
    let Action {
        mut reads,
        mut pops,
        mut pushes,
    } = action;
    let control = &mut pda.control;
    while pops.len() > 1 || pushes.len() > longest_push {
        let name = primed(&format!("m{}", control.size()), |name| taken.contains(name));
        let middle: State = control.add_state(Name::atom(name), false);
        let popped = vec![pops.remove(0)];
        let mut pushed = Vec::new();
        if pops.is_empty() {
            // Push the lowest two now. The upper of them is popped again by the next part.
            pushed = pushes[pushes.len() - 2..].to_vec();
            pushes.pop();
            pops.push(pushed[0]);
        }
        control.add_move(
            std::mem::replace(&mut from, middle),
            Action {
                reads: reads.take(),
                pops: popped,
                pushes: pushed,
            },
            middle,
        );
    }
    control.add_move(
        from,
        Action {
            reads,
            pops,
            pushes,
        },
        to,
    );
}
