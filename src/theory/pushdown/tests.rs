//! The constructions on seeded machines, against a search of their configurations.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::to_pda::{Style, to_pda};
use super::{Acceptance, Action, Pda, accept_by, intersect, to_grammar, trace};
use crate::limits::Limits;
use crate::theory::control::Control;
use crate::theory::grammar::testing::{assert_well_formed, budget, grammars, short_words};
use crate::theory::regular::automaton::testing::{in_language, machines, words};
use crate::theory::rng::Rng;
use crate::theory::{Alphabet, Automaton, Letter, Name, State, Word};

/// Machines over {0,1} in every mode of acceptance, with ε-moves that push.
fn pdas(count: u64) -> impl Iterator<Item = Pda> {
    (0..count).map(|seed| {
        let mut rng = Rng::new(seed);
        let mut control = Control::new();
        (0..1 + rng.below(3)).for_each(|_| _ = control.fresh_state("e", rng.percent(50)));
        let string = |rng: &mut Rng, lengths: &[usize]| -> Word {
            (0..lengths[rng.below(lengths.len())])
                .map(|_| Letter::new(rng.below(2)))
                .collect()
        };
        for _ in 0..2 + rng.below(5) {
            let reads = rng.percent(70).then(|| Letter::new(rng.below(2)));
            let action = Action {
                reads,
                pops: string(&mut rng, &[0, 1, 1, 1, 2]),
                pushes: string(&mut rng, &[0, 0, 1, 2, 3]),
            };
            let (from, to) = (
                State::new(rng.below(control.size())),
                State::new(rng.below(control.size())),
            );
            control.add_move(from, action, to);
        }
        let (alphabet, symbols) = (Alphabet::new(["0", "1"]), Alphabet::new(["Z", "⊥"]));
        Pda {
            control,
            alphabet,
            symbols,
            stack: string(&mut rng, &[0, 1, 1, 2]),
            by: Acceptance::NAMED[seed as usize % 3].1,
        }
    })
}

fn is_final(pda: &Pda, state: State, stack: &[Letter]) -> bool {
    (pda.by == Acceptance::Empty || pda.control.is_accepting(state))
        && (pda.by == Acceptance::Final || stack.is_empty())
}

/// The fewest moves that accept `word`, and the most symbols read, among runs with a low stack.
fn search(pda: &Pda, word: &[Letter]) -> (Option<usize>, usize) {
    let start = (pda.control.start, 0, pda.stack.clone());
    let (mut depths, mut queue) = (
        BTreeMap::from([(start.clone(), 0)]),
        VecDeque::from([start]),
    );
    while let Some(here @ (state, read, _)) = queue.pop_front().as_ref() {
        for each in pda
            .control
            .moves
            .iter()
            .filter(|each| each.from == *state && here.2.starts_with(&each.action.pops))
        {
            let stack = [&each.action.pushes[..], &here.2[each.action.pops.len()..]].concat();
            let next = (each.to, read + each.action.reads.iter().count(), stack);
            if word[*read..].starts_with(each.action.reads.as_slice())
                && next.2.len() <= 9
                && !depths.contains_key(&next)
            {
                depths.insert(next.clone(), depths[here] + 1);
                queue.push_back(next);
            }
        }
    }
    let accepting = depths
        .iter()
        .filter(|((state, read, stack), _)| *read == word.len() && is_final(pda, *state, stack));
    (
        accepting.map(|(_, depth)| *depth).min(),
        depths.keys().map(|here| here.1).max().unwrap(),
    )
}

fn language(pda: &Pda) -> Vec<Word> {
    short_words(
        to_grammar::compact_grammar(pda, &mut budget())
            .unwrap()
            .grammar(),
        3,
    )
}

/// A run that is found is checked move by move, and the search shows that none was missed.
#[test]
fn each_run_is_legal_and_none_is_shorter_or_gets_further() {
    let mut accepted = 0;
    for pda in pdas(400) {
        let language = language(&pda);
        for run in trace::trace(&pda, words(&pda.alphabet, 3), &mut budget())
            .unwrap()
            .runs
        {
            let (mut state, mut rest, mut stack) =
                (pda.control.start, &run.word[..], pda.stack.clone());
            for (&at, shown) in run.moves.iter().zip(run.configurations(&pda).skip(1)) {
                let each = &pda.control.moves[at];
                assert_eq!(each.from, state);
                rest = rest.strip_prefix(each.action.reads.as_slice()).unwrap();
                stack = [
                    &each.action.pushes[..],
                    stack.strip_prefix(&each.action.pops[..]).unwrap(),
                ]
                .concat();
                state = each.to;
                assert_eq!(
                    (shown.state, &run.word[shown.read..], &shown.stack),
                    (state, rest, &stack)
                );
            }
            assert_eq!(run.configurations(&pda).count(), run.moves.len() + 1);
            assert_eq!(
                run.accepted,
                rest.is_empty() && is_final(&pda, state, &stack),
                "{pda:?}"
            );
            assert_eq!(run.accepted, language.contains(&run.word));
            let (fewest, furthest) = search(&pda, &run.word);
            assert!(
                fewest.is_none_or(|fewest| run.accepted && run.moves.len() <= fewest),
                "{pda:?}"
            );
            assert!(run.word.len() - rest.len() >= furthest);
            accepted += usize::from(run.accepted);
        }
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn each_conversion_keeps_the_language() {
    for (pda, dfa) in pdas(150).zip(machines(400, 3).filter(Automaton::is_deterministic)) {
        let mut expected = language(&pda);
        let record = to_grammar::to_grammar(&pda, &mut budget()).unwrap();
        assert_eq!(short_words(record.grammar(), 3), expected, "{pda:?}");
        assert!(to_grammar::is_in_form(&record.prepared));
        assert_well_formed(record.grammar());
        for by in [Acceptance::Final, Acceptance::Empty] {
            let result = accept_by::accept_by(&pda, by).result;
            assert_eq!(
                (result.by, language(&result)),
                (by, expected.clone()),
                "{pda:?}"
            );
        }
        expected.retain(|word| in_language(&dfa, word));
        assert_eq!(
            language(
                &intersect::intersect(&pda, &dfa, &Limits::default())
                    .unwrap()
                    .result
            ),
            expected
        );
    }
}

#[test]
fn the_states_that_split_a_move_have_names_of_their_own() {
    let mut renamed = 0;
    for mut pda in pdas(100) {
        let size = pda.control.size();
        pda.control.names = (0..size)
            .map(|q| Name::atom(format!("m{}", size + 2 + q)))
            .collect();
        let record = to_grammar::to_grammar(&pda, &mut budget()).unwrap();
        let names = &record.prepared.control.names;
        let distinct: BTreeSet<String> = names.iter().map(Name::to_string).collect();
        assert_eq!(distinct.len(), names.len());
        renamed += distinct
            .iter()
            .filter(|name| name.starts_with('m') && name.ends_with('\''))
            .count();
    }
    assert!(renamed > 0);
}

#[test]
fn the_top_down_machine_accepts_what_the_grammar_derives() {
    for grammar in grammars(80) {
        for style in [Style::Hopcroft, Style::Sipser, Style::Lewis] {
            assert_eq!(
                language(&to_pda(&grammar, style).result),
                short_words(&grammar, 3)
            );
        }
    }
}
