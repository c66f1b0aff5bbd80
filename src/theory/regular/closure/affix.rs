//! The prefixes, suffixes or substrings of a language. The new machine may stop at any state that
//! can reach acceptance, start at any reachable state, or both.

use crate::diagnostic::Result;
use crate::limits::{Limits, SHOWN_ROWS};
use crate::theory::regular::automaton::assembly::{Assembly, Part};
use crate::theory::regular::automaton::walks::Walks;
use crate::theory::{Automaton, State, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Affix {
    Prefix(Method),
    Suffix,
    Substring(Method),
}

/// How the machine stops early.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Each state that can reach acceptance accepts.
    #[default]
    Accept,
    /// Each such state gets an ε-edge to a fresh accepting state.
    Guess,
}

impl Affix {
    fn starts_late(self) -> bool {
        !matches!(self, Self::Prefix(_))
    }

    pub fn stops_early(self) -> Option<Method> {
        match self {
            Self::Prefix(method) | Self::Substring(method) => Some(method),
            Self::Suffix => None,
        }
    }
}

#[derive(Debug)]
pub struct Record {
    pub affix: Affix,
    pub input: Automaton,
    pub result: Automaton,
    pub copy: Part,
    pub fresh_start: Option<State>,
    pub fresh_end: Option<State>,
    /// One for each of the first [`SHOWN_ROWS`] states.
    pub witnesses: Vec<Witness>,
}

/// Shortest words to and from a state. Each is `None` if there is no such word or the step does not
/// need it. Long words are truncated.
#[derive(Debug)]
pub struct Witness {
    /// From the start to the state.
    pub before: Option<Word>,
    /// From the state to acceptance.
    pub after: Option<Word>,
}

pub fn affix(input: &Automaton, affix: Affix, limits: &Limits) -> Result<Record> {
    // The vector for an end that this step leaves unchanged is empty, and so marks no state.
    let reachable = if affix.starts_late() {
        input.reachable()
    } else {
        Vec::new()
    };
    let live = affix.stops_early().map_or(Vec::new(), |_| input.live());
    let mut assembly = Assembly::new(limits);
    let fresh_start = affix
        .starts_late()
        .then(|| assembly.fresh(input.fresh_name("s'")))
        .transpose()?;
    let copy = assembly.copy(input)?;
    let guesses = affix.stops_early() == Some(Method::Guess);
    let fresh_end = guesses
        .then(|| assembly.fresh(input.fresh_name("f'")))
        .transpose()?;
    assembly.link(fresh_start, marked(&reachable, copy))?;
    assembly.link(marked(&live, copy), fresh_end)?;
    match affix.stops_early() {
        None => assembly.accept(copy.accepting(input)),
        Some(Method::Accept) => assembly.accept(marked(&live, copy)),
        Some(Method::Guess) => assembly.accept(fresh_end),
    }
    let start = fresh_start.map_or_else(|| copy.start(input).collect(), |q| vec![q]);
    let witnesses = input.states().take(SHOWN_ROWS).map(|q| Witness {
        before: is_marked(&reachable, q).then(|| shortest(input, input.start(), |p| p == q)),
        after: is_marked(&live, q).then(|| shortest(input, &[q], |p| input.is_accepting(p))),
    });
    Ok(Record {
        affix,
        input: input.clone(),
        result: assembly.finish(input.alphabet(), start),
        copy,
        fresh_start,
        fresh_end,
        witnesses: witnesses.collect(),
    })
}

fn is_marked(marks: &[bool], q: State) -> bool {
    marks.get(q.index()) == Some(&true)
}

fn marked(marks: &[bool], copy: Part) -> impl Iterator<Item = State> {
    let states = (0..marks.len()).map(State::new);
    states
        .filter(|&q| is_marked(marks, q))
        .map(move |q| copy.of(q))
}

fn shortest(input: &Automaton, from: &[State], wanted: impl Fn(State) -> bool) -> Word {
    let path = Walks::new(input, from, 1).next_to(wanted);
    path.expect("a state that was found to have such a path")
        .beginning()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::regular::automaton::testing::{
        assert_language, in_language, machines, path_ends, words,
    };

    const ALL: [Affix; 5] = [
        Affix::Prefix(Method::Accept),
        Affix::Prefix(Method::Guess),
        Affix::Suffix,
        Affix::Substring(Method::Accept),
        Affix::Substring(Method::Guess),
    ];

    #[test]
    fn accepts_just_the_words_that_extend_to_an_accepted_one() {
        for m in machines(40, 3) {
            // With three states, two symbols are enough on either side.
            let margin = |used: bool| words(m.alphabet(), if used { 2 } else { 0 });
            for kind in ALL {
                let (before, after) = (
                    margin(kind.starts_late()),
                    margin(kind.stops_early().is_some()),
                );
                assert_language(
                    &affix(&m, kind, &Limits::default()).unwrap().result,
                    |word| {
                        let around = |u: &Word| {
                            after
                                .iter()
                                .any(|v| in_language(&m, &[u, word, v].concat()))
                        };
                        before.iter().any(around)
                    },
                );
            }
        }
    }

    #[test]
    fn each_witness_is_a_shortest_word_that_does_what_it_says() {
        for m in machines(200, 5) {
            let all = words(m.alphabet(), 4);
            let record = affix(&m, ALL[3], &Limits::default()).unwrap();
            for (q, witness) in m.states().zip(&record.witnesses) {
                let reaches = |w: &Word| path_ends(&m, m.start(), w).contains(&q);
                let finishes = |w: &Word| m.any_accepting(&path_ends(&m, &[q], w));
                let length = |word: Option<&Word>| word.map(Vec::len);
                assert_eq!(
                    length(witness.before.as_ref()),
                    length(all.iter().find(|w| reaches(w)))
                );
                assert_eq!(
                    length(witness.after.as_ref()),
                    length(all.iter().find(|w| finishes(w)))
                );
                assert!(witness.before.iter().all(reaches) && witness.after.iter().all(finishes));
            }
        }
    }
}
