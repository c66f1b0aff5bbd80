//! The subset construction: any machine to a complete DFA.

mod closures;
mod sets;

use std::sync::Arc;

use self::closures::Closures;
use self::sets::{Bitmap, Block, Interner, Sets};
use super::{Automaton, Name, Names, Naming, State};
use crate::diagnostic::Result;
use crate::limits::{Limit, Limits, SHOWN_ROWS};

#[derive(Debug)]
pub struct Record {
    pub input: Automaton,
    pub result: Automaton,
    /// The first rows of the table, with a cell for each symbol.
    pub rows: Vec<Vec<Cell>>,
    /// The states before this one can be reached; the rest are there for `all`.
    pub reachable: usize,
    sets: Arc<Sets>,
}

#[derive(Debug)]
pub struct Cell {
    /// Where the row's states go on this symbol, before any closure.
    pub moves: Vec<State>,
    pub target: State,
    /// Whether the target is seen here for the first time.
    pub new: bool,
}

impl Record {
    /// The states of the input that a state of the result stands for.
    pub fn members(&self, set: State) -> impl Iterator<Item = State> {
        self.sets.members(set.index())
    }
}

pub fn subset(input: &Automaton, all: bool, naming: Naming, limits: &Limits) -> Result<Record> {
    let mut table = Table::new(input, limits);
    table.closures.close(input.start(), &mut table.set);
    table.found.intern(&table.set);
    table.fill()?;
    let reachable = table.filled;
    if all {
        table.add_power_set()?;
        table.fill()?;
    }
    let sets = Arc::new(table.found.sets);
    let finals = Bitmap::new(input.size(), input.accepting());
    let accepting = (0..sets.count())
        .map(|set| finals.meets(sets.get(set)))
        .collect();
    let names = set_names(input.names().clone(), sets.clone()).styled(
        naming,
        sets.count(),
        input.alphabet(),
    );
    let result = Automaton::dfa(
        input.alphabet().clone(),
        names,
        State::new(0),
        accepting,
        table.targets,
    );
    Ok(Record {
        input: input.clone(),
        result,
        rows: table.rows,
        reachable,
        sets,
    })
}

fn set_names(members: Names, sets: Arc<Sets>) -> Names {
    Names::lazy(move |set| Name::Set(sets.members(set.index()).map(|q| members.get(q)).collect()))
}

struct Table<'a> {
    input: &'a Automaton,
    limits: &'a Limits,
    closures: Closures<'a>,
    /// The states with an edge that reads a symbol. Most of a Thompson machine has none.
    readers: Bitmap,
    found: Interner,
    filled: usize,
    targets: Vec<State>,
    rows: Vec<Vec<Cell>>,
    /// For each symbol, the moves of the row being filled.
    moves: Vec<Vec<State>>,
    set: Vec<Block>,
}

impl<'a> Table<'a> {
    fn new(input: &'a Automaton, limits: &'a Limits) -> Self {
        let readers = input
            .transitions()
            .filter_map(|(p, label, _)| label.map(|_| p));
        Self {
            input,
            limits,
            closures: Closures::new(input),
            readers: Bitmap::new(input.size(), readers),
            found: Interner::default(),
            filled: 0,
            targets: Vec::new(),
            rows: Vec::new(),
            moves: vec![Vec::new(); input.alphabet().len()],
            set: Vec::new(),
        }
    }

    /// Fills rows until every set that was found has one.
    fn fill(&mut self) -> Result<()> {
        while self.filled < self.found.sets.count() {
            self.gather_moves();
            self.fill_row();
            self.filled += 1;
            self.limits.check(Limit::States, self.found.sets.count())?;
            // Huge sets use up memory long before there are many of them.
            self.limits.check(
                Limit::Transitions,
                self.targets.len().max(self.found.sets.volume()),
            )?;
        }
        Ok(())
    }

    fn gather_moves(&mut self) {
        for &block in self.found.sets.get(self.filled) {
            for p in self.readers.within(block).states() {
                for (label, q) in self.input.edges(p) {
                    if let Some(a) = label {
                        self.moves[a.index()].push(q);
                    }
                }
            }
        }
    }

    fn fill_row(&mut self) {
        let mut row: Option<Vec<Cell>> = (self.filled < SHOWN_ROWS).then(Vec::new);
        for moves in &mut self.moves {
            self.closures.close(moves, &mut self.set);
            let known = self.found.sets.count();
            let target = self.found.intern(&self.set);
            self.targets.push(target);
            if let Some(row) = &mut row {
                moves.sort_unstable();
                moves.dedup();
                row.push(Cell {
                    moves: moves.clone(),
                    target,
                    new: target.index() == known,
                });
            }
            moves.clear();
        }
        self.rows.extend(row);
    }

    /// Adds the sets that were not reached: small ones first, then in state order.
    fn add_power_set(&mut self) -> Result<()> {
        let size = self.input.size();
        let count = 2usize.saturating_pow(size.min(64) as u32);
        self.limits.check(Limit::States, count).map_err(|error| {
            error.hint(format!("`all: true` asks for all 2^{size} subsets; without it, only those that can be reached are built"))
        })?;
        let mut masks: Vec<usize> = (0..count).collect();
        masks.sort_by_key(|mask| (mask.count_ones(), std::cmp::Reverse(mask.reverse_bits())));
        for mask in masks {
            self.set.clear();
            Bitmap::new(
                size,
                self.input.states().filter(|q| mask >> q.index() & 1 == 1),
            )
            .drain_into(&mut self.set);
            self.found.intern(&self.set);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::testing::{assert_same_language, machines, path_ends, words};
    use crate::automata::{Alphabet, Letter};

    fn reachable(machine: &Automaton) -> Record {
        subset(machine, false, Naming::Auto, &Limits::default()).unwrap()
    }

    #[test]
    fn each_set_is_where_the_nfa_could_be() {
        for machine in machines(300, 6)
            .chain(machines(12, 80).filter(|m| m.size() < 20 || m.is_deterministic()))
        {
            let record = reachable(&machine);
            assert!(record.result.is_complete_dfa());
            assert_same_language(&machine, &record.result);
            for word in words(machine.alphabet(), 4) {
                let set = path_ends(&record.result, record.result.start(), &word)[0];
                assert_eq!(
                    record.members(set).collect::<Vec<_>>(),
                    path_ends(&machine, machine.start(), &word)
                );
            }
        }
    }

    #[test]
    fn the_rows_show_the_moves_and_each_discovery_in_order() {
        for machine in machines(300, 5) {
            let record = reachable(&machine);
            let mut discovered = 1;
            for (set, row) in record.result.states().zip(&record.rows) {
                for (a, cell) in machine.alphabet().letters().zip(row) {
                    let moved = |q: &State| {
                        record
                            .members(set)
                            .any(|p| machine.edges(p).any(|edge| edge == (Some(a), *q)))
                    };
                    assert_eq!(
                        cell.moves,
                        machine.states().filter(moved).collect::<Vec<_>>()
                    );
                    assert_eq!(Some(cell.target), record.result.step(set, a));
                    assert_eq!(cell.new, cell.target.index() == discovered);
                    discovered += usize::from(cell.new);
                }
            }
            assert_eq!(discovered, record.result.size());
        }
    }

    #[test]
    fn all_gives_the_whole_power_set() {
        for machine in machines(100, 5) {
            let record = subset(&machine, true, Naming::Auto, &Limits::default()).unwrap();
            assert_eq!(record.result.size(), 1 << machine.size());
            assert_eq!(record.reachable, reachable(&machine).result.size());
            assert_same_language(&machine, &record.result);
        }
    }

    #[test]
    fn closures_too_large_to_store_are_still_taken() {
        let a = Some(Letter::new(0));
        let edges =
            (0..300).flat_map(|p| [None, a].map(|label| (State::new(p), label, State::new(p + 1))));
        let accepting = (0..=300).map(|q| q == 300).collect();
        let chain = Automaton::new(
            Alphabet::new(["a"]),
            Names::numbered("q", 0),
            vec![State::new(0)],
            accepting,
            edges.collect(),
        );
        let record = reachable(&chain);
        assert_eq!(record.result.size(), 302);
        assert!(record.members(State::new(7)).eq((7..=300).map(State::new)));
    }
}
