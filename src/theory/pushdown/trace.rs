//! A shortest accepting run of a PDA or, for a rejected word, a run that reads as much as any does.
//!
//! A run is a leftmost derivation in the machine's grammar, so the search is the parser's, and ends
//! even where the machine can push for ever.

use super::to_grammar::{self, compact_grammar};
use super::{Acceptance, Pda};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::theory::grammar::earley::Earley;
use crate::theory::grammar::tree::Parser;
use crate::theory::{Letter, State, Word};

#[derive(Debug)]
pub struct Record {
    pub pda: Pda,
    pub runs: Vec<Run>,
}

#[derive(Debug)]
pub struct Run {
    pub word: Word,
    pub accepted: bool,
    /// The moves made, by their numbers.
    pub moves: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Configuration {
    pub state: State,
    /// How many symbols have been read.
    pub read: usize,
    pub stack: Word,
}

impl Configuration {
    pub fn start(pda: &Pda) -> Self {
        Self {
            state: pda.control.start,
            read: 0,
            stack: pda.stack.clone(),
        }
    }

    /// The configuration after move number `at`, if that move can be made.
    pub fn after(&self, pda: &Pda, at: usize, word: &[Letter]) -> Option<Self> {
        let each = &pda.control.moves[at];
        let below = self.stack.strip_prefix(&each.action.pops[..])?;
        let fits = each.from == self.state
            && each
                .action
                .reads
                .is_none_or(|a| word.get(self.read) == Some(&a));
        fits.then(|| Self {
            state: each.to,
            read: self.read + usize::from(each.action.reads.is_some()),
            stack: [&each.action.pushes[..], below].concat(),
        })
    }
}

impl Run {
    /// The first configuration, and that after each move.
    pub fn configurations<'a>(&'a self, pda: &'a Pda) -> impl Iterator<Item = Configuration> + 'a {
        let mut moves = self.moves.iter();
        std::iter::successors(Some(Configuration::start(pda)), move |last| {
            last.after(pda, *moves.next()?, &self.word)
        })
    }
}

/// The same machine, accepting wherever it is: its language is what some run can read.
fn accepting_everywhere(pda: &Pda) -> Pda {
    let mut reader = Pda {
        by: Acceptance::Final,
        ..pda.clone()
    };
    reader.control.accepting.fill(true);
    reader
}

pub fn trace(pda: &Pda, words: Vec<Word>, budget: &mut Budget) -> Result<Record> {
    let (accepting, reading) = (
        compact_grammar(pda, budget)?,
        compact_grammar(&accepting_everywhere(pda), budget)?,
    );
    let mut runs = Vec::new();
    for word in words {
        runs.push(match shortest_run(&accepting, &word, budget)? {
            Some(moves) => Run {
                word,
                accepted: true,
                moves,
            },
            None => {
                let read = Earley::new(reading.grammar())
                    .viable_prefix(&word, budget)?
                    .unwrap_or(0);
                let moves = shortest_run(&reading, &word[..read], budget)?.unwrap_or_default();
                with_forced_moves(
                    pda,
                    Run {
                        word,
                        accepted: false,
                        moves,
                    },
                )
            }
        });
    }
    Ok(Record {
        pda: pda.clone(),
        runs,
    })
}

fn shortest_run(
    record: &to_grammar::Record,
    word: &[Letter],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>> {
    let cost = |rule| u32::from(record.input_move(rule).is_some());
    let tree = Parser::with_costs(record.grammar(), cost)
        .trees(word, 1, budget)?
        .pop();
    Ok(tree.map(|tree| {
        tree.0
            .iter()
            .filter_map(|node| record.input_move(node.rule()?))
            .collect()
    }))
}

/// Goes on while there is no choice, if that soon ends, so that the run stops where it is stuck.
fn with_forced_moves(pda: &Pda, mut run: Run) -> Run {
    const MOST: usize = 12;
    let (mut last, mut forced) = (run.configurations(pda).last(), Vec::new());
    while let Some(here) = last.take().filter(|_| forced.len() <= MOST) {
        let mut options = (0..pda.control.moves.len())
            .filter_map(|at| Some((at, here.after(pda, at, &run.word)?)));
        match (options.next(), options.next()) {
            (Some((at, next)), None) => {
                forced.push(at);
                last = Some(next);
            }
            _ => run.moves.append(&mut forced),
        }
    }
    run
}
