//! From Mealy to Moore: a state is split by the output with which it is entered. The start prints nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, Output, Transducer};
use crate::theory::control::Control;
use crate::theory::{Name, State, primed};

#[derive(Debug)]
pub struct Record {
    pub result: Transducer,
}

/// `input` is a Mealy machine.
pub fn to_moore(input: &Transducer) -> Record {
    let (mut control, moves) = (Control::new(), input.control.moves_by_state());
    let mut pairs: Vec<(State, Output)> = vec![(input.control.start, None)];
    let mut numbers = FxHashMap::from_iter([(pairs[0].clone(), State::new(0))]);
    while let Some((p, output)) = pairs.get(control.size()).cloned() {
        let name = input.control.name(p).clone();
        let from = control.add_state(
            output.map_or(name.clone(), |output| {
                Name::Tuple(vec![name, Name::atom(output)])
            }),
            false,
        );
        for each in moves[p.index()].iter().map(|&at| &input.control.moves[at]) {
            let to = *numbers
                .entry((each.to, each.action.output.clone()))
                .or_insert_with_key(|pair| {
                    pairs.push(pair.clone());
                    State::new(pairs.len() - 1)
                });
            control.add_move(
                from,
                Action {
                    reads: each.action.reads,
                    output: None,
                },
                to,
            );
        }
    }
    // The start keeps its own name, which may be that of a pair.
    let taken: FxHashSet<String> = control.names[1..].iter().map(Name::to_string).collect();
    let start = control.names[0].to_string();
    if taken.contains(&start) {
        control.names[0] = Name::atom(primed(&start, |name| taken.contains(name)));
    }
    let moore = Some(pairs.into_iter().map(|(_, output)| output).collect());
    Record {
        result: Transducer {
            control,
            alphabet: input.alphabet.clone(),
            moore,
        },
    }
}
