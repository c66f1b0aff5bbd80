//! Decision procedures and shortest words for a machine's language. No work is recorded.
//!
//! "Shortest" always means shortest, and first in alphabet order among those.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::machines::{minimize, subset};
use crate::diagnostic::Result;
use crate::limits::{Limit, Limits};
use crate::theory::{Automaton, Letter, Naming, State, Word};

/// A trie of words, each stored as (parent word, last letter). Word 0 is ε, and has no entry.
#[derive(Default)]
struct Prefixes(Vec<(u32, Letter)>);

impl Prefixes {
    fn extend(&mut self, word: u32, letter: Letter) -> u32 {
        self.0.push((word, letter));
        self.0.len() as u32
    }

    fn spell(&self, mut word: u32) -> Word {
        let mut letters = Word::new();
        while let Some(at) = word.checked_sub(1) {
            letters.push(self.0[at as usize].1);
            word = self.0[at as usize].0;
        }
        letters.reverse();
        letters
    }
}

/// The shortest word that leads to each state, in any kind of machine.
///
/// [`super::automaton::walks`] gives paths instead, but keeps to alphabet order only in a DFA.
pub struct ShortestWords {
    words: Prefixes,
    word_of: Vec<Option<u32>>,
}

impl ShortestWords {
    pub fn from(machine: &Automaton, sources: &[State]) -> Self {
        let mut found = Self {
            words: Prefixes::default(),
            word_of: vec![None; machine.size()],
        };
        // Expand all the states that one word reaches together, so that ties go by alphabet order.
        let mut queue = VecDeque::from([(0, found.assign(machine, sources.iter().copied(), 0))]);
        while let Some((word, states)) = queue.pop_front() {
            let edges = states.iter().flat_map(|&p| machine.edges(p));
            let unseen = edges.filter(|(_, q)| found.word_of[q.index()].is_none());
            let mut moves: Vec<(Letter, State)> =
                unseen.filter_map(|(label, q)| Some((label?, q))).collect();
            moves.sort_unstable();
            for group in moves.chunk_by(|a, b| a.0 == b.0) {
                let longer = found.words.extend(word, group[0].0);
                queue.push_back((
                    longer,
                    found.assign(machine, group.iter().map(|(_, q)| *q), longer),
                ));
            }
        }
        found
    }

    /// Assigns `word` to each state in the ε-closure of `states` that has no word yet, and returns
    /// those states.
    fn assign(
        &mut self,
        machine: &Automaton,
        states: impl Iterator<Item = State>,
        word: u32,
    ) -> Vec<State> {
        let mut stack: Vec<State> = states.collect();
        let mut assigned: Vec<State> = Vec::new();
        while let Some(q) = stack.pop() {
            if self.word_of[q.index()].is_none() {
                self.word_of[q.index()] = Some(word);
                assigned.push(q);
                stack.extend(machine.targets(q, None));
            }
        }
        assigned
    }

    pub fn to(&self, q: State) -> Option<Word> {
        self.word_of[q.index()].map(|word| self.words.spell(word))
    }

    fn to_any(&self, states: impl IntoIterator<Item = State>) -> Option<Word> {
        let first = states
            .into_iter()
            .filter_map(|q| self.word_of[q.index()])
            .min()?;
        Some(self.words.spell(first))
    }
}

/// The shortest accepted word.
pub fn shortest_word(machine: &Automaton) -> Option<Word> {
    ShortestWords::from(machine, machine.start()).to_any(machine.accepting())
}

/// Some complete DFA for the language: the machine itself, if it is one.
pub fn complete_dfa(machine: &Automaton, limits: &Limits) -> Result<Automaton> {
    if machine.is_complete_dfa() {
        return Ok(machine.clone());
    }
    Ok(subset::subset(machine, false, Naming::Full, limits)?.result)
}

pub fn minimal_dfa(machine: &Automaton, limits: &Limits) -> Result<Automaton> {
    Ok(minimize::refine(&complete_dfa(machine, limits)?, false, Naming::Full).result)
}

/// The shortest word for which `wanted(left accepts, right accepts)` holds, when two complete
/// DFAs over one alphabet are started in these states.
pub fn shortest_where(
    (left, p): (&Automaton, State),
    (right, q): (&Automaton, State),
    limits: &Limits,
    wanted: impl Fn(bool, bool) -> bool,
) -> Result<Option<Word>> {
    let mut words = Prefixes::default();
    let mut seen = FxHashSet::from_iter([(p, q)]);
    let mut queue = VecDeque::from([(p, q, 0)]);
    while let Some((p, q, word)) = queue.pop_front() {
        if wanted(left.is_accepting(p), right.is_accepting(q)) {
            return Ok(Some(words.spell(word)));
        }
        for (a, ((_, p), (_, q))) in left
            .alphabet()
            .letters()
            .zip(left.edges(p).zip(right.edges(q)))
        {
            if seen.insert((p, q)) {
                queue.push_back((p, q, words.extend(word, a)));
            }
        }
        limits.check(Limit::States, seen.len())?;
    }
    Ok(None)
}

/// Whether the language is finite: no useful state lies on a cycle that reads a symbol.
pub fn is_finite(machine: &Automaton) -> bool {
    let useful = machine.useful();
    let component = machine.components();
    !machine.transitions().any(|(p, label, q)| {
        label.is_some() && useful[p.index()] && component[p.index()] == component[q.index()]
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::regular::automaton::testing::{in_language, machines, path_ends, words};

    #[test]
    fn each_state_gets_the_first_word_that_reaches_it() {
        for machine in machines(300, 6) {
            let found = ShortestWords::from(&machine, machine.start());
            let all = words(machine.alphabet(), 5);
            for q in machine.states() {
                let first = all
                    .iter()
                    .find(|word| path_ends(&machine, machine.start(), word).contains(&q));
                assert_eq!(found.to(q).as_ref(), first);
            }
            assert_eq!(
                shortest_word(&machine).as_ref(),
                all.iter().find(|word| in_language(&machine, word))
            );
        }
    }

    #[test]
    fn a_language_is_infinite_when_it_has_a_word_to_pump() {
        for machine in machines(300, 4) {
            let long = words(machine.alphabet(), 2 * machine.size() - 1)
                .into_iter()
                .filter(|word| word.len() >= machine.size());
            assert_eq!(
                is_finite(&machine),
                !long.into_iter().any(|word| in_language(&machine, &word))
            );
        }
    }

    #[test]
    fn two_machines_differ_first_on_the_word_found() {
        let limits = Limits::default();
        let all: Vec<Automaton> = machines(200, 3).collect();
        for pair in all.windows(2) {
            let [left, right] = [0, 1].map(|side| minimal_dfa(&pair[side], &limits).unwrap());
            let found = shortest_where(
                (&left, left.start()[0]),
                (&right, right.start()[0]),
                &limits,
                |l, r| l != r,
            );
            let differs = |word: &Word| in_language(&pair[0], word) != in_language(&pair[1], word);
            assert_eq!(
                found.unwrap(),
                words(left.alphabet(), 8).into_iter().find(differs)
            );
        }
    }
}
