//! A Turing machine with two-way tapes and single characters, which accepts on entering a state and
//! rejects only by having no move.

use rustc_hash::FxHashSet;

use super::changed;
use super::names::{character, shorten};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::jflap::{ANY, BLANK};
use crate::formats::machines::turing::combinations;
use crate::limits::{fixed, too_large};
use crate::theory::turing::{Halting, Shift, TapeAction};
use crate::theory::{Alphabet, Letter, State, Turing};

/// The most that JFLAP opens.
const MAX_TAPES: usize = 5;

pub fn fit(machine: &Turing, warnings: &mut Vec<Diagnostic>) -> Result<Turing> {
    check(machine)?;
    let mut result = machine.clone();
    result
        .control
        .moves
        .retain(|each| !machine.rejecting[each.from.index()]);
    if result.halting == Halting::Stop {
        accept_on_entering(&mut result, warnings)?;
    }
    if result.is_one_way {
        mark_left_end(&mut result, warnings)?;
    }
    (result.halting, result.is_one_way) = (Halting::Enter, false);
    result.rejecting = vec![false; result.control.size()];
    let names: Vec<&str> = result.symbols.symbols()[1..]
        .iter()
        .map(|symbol| &**symbol)
        .collect();
    let short = shorten("tape symbols", &names, None, is_plain, warnings)?;
    result.symbols = Alphabet::new(std::iter::once(BLANK.to_owned()).chain(short));
    Ok(result)
}

/// Whether JFLAP takes `c` for a symbol on a tape.
fn is_plain(c: char) -> bool {
    !["!", "}", ANY, BLANK].iter().any(|sign| sign.contains(c))
}

fn check(machine: &Turing) -> Result<()> {
    if machine.tapes > MAX_TAPES {
        let error = Diagnostic::error(format!(
            "JFLAP has at most {MAX_TAPES} tapes, and this machine has {}",
            machine.tapes
        ));
        return Err(error.hint("convert it `--to yaml`"));
    }
    let mut input = machine.alphabet.symbols().iter();
    let Some(symbol) = input.find(|symbol| !character(symbol).is_some_and(is_plain)) else {
        return Ok(());
    };
    let error = Diagnostic::error(format!(
        "JFLAP's tape cannot hold the input symbol `{symbol}`"
    ))
    .hint("a cell there has one character, other than `~`, `!`, `}` and `□`");
    Err(match machine.is_declared {
        true => error,
        false => error.hint(
            "if it is only written, list the input symbols in `alphabet`, and it will be renamed",
        ),
    })
}

/// All that the heads can read, if `states` states may each have a move for all of it.
fn readings(machine: &Turing, states: usize) -> Result<Vec<Vec<Letter>>> {
    let count = machine.symbols.len().saturating_pow(machine.tapes as u32);
    if count.saturating_mul(states) > fixed::TAPE_SYMBOLS {
        return Err(too_large(fixed::TAPE_SYMBOLS, "moves added for JFLAP"));
    }
    combinations(vec![machine.symbols.letters().collect(); machine.tapes])
}

fn keeping(reads: Letter, shift: Shift) -> TapeAction {
    TapeAction {
        reads,
        writes: reads,
        shift,
    }
}

/// Where an accepting state has moves, each reading for which it has none leads to a new one.
fn accept_on_entering(machine: &mut Turing, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let by_state = machine.control.moves_by_state();
    let goes_on: Vec<State> = machine
        .control
        .accepting()
        .filter(|q| !by_state[q.index()].is_empty())
        .collect();
    if goes_on.is_empty() {
        return Ok(());
    }
    let all = readings(machine, goes_on.len())?;
    let control = &mut machine.control;
    let last = control.fresh_state("f", true);
    for q in goes_on {
        control.accepting[q.index()] = false;
        let reads = |&at: &usize| {
            control.moves[at]
                .action
                .iter()
                .map(|tape| tape.reads)
                .collect()
        };
        let covered: FxHashSet<Vec<Letter>> = by_state[q.index()].iter().map(reads).collect();
        for reading in all.iter().filter(|reading| !covered.contains(*reading)) {
            control.add_move(
                q,
                reading.iter().map(|&a| keeping(a, Shift::Stay)).collect(),
                last,
            );
        }
    }
    let change = format!(
        "a new state `{}` accepts where this machine would stop",
        control.name(last)
    );
    warnings.push(changed(
        "JFLAP 7 accepts on entering an accepting state",
        &change,
    ));
    Ok(())
}

/// Two new states write a mark to the left of each tape, and a head that meets it steps back.
fn mark_left_end(machine: &mut Turing, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let control = &machine.control;
    let leftward = control
        .moves
        .iter()
        .filter(|each| each.action.iter().any(|tape| tape.shift == Shift::Left));
    let mut entered: Vec<State> = leftward
        .map(|each| each.to)
        .filter(|&q| !control.is_accepting(q))
        .collect();
    entered.sort_unstable();
    entered.dedup();
    if entered.is_empty() {
        return Ok(());
    }
    let (blank, mark) = (Letter::new(0), Letter::new(machine.symbols.len()));
    let name = machine.symbols.fresh_symbol("⊢");
    machine.symbols = machine.symbols.with(name.clone());
    let all = readings(machine, entered.len())?;
    let control = &mut machine.control;
    for reading in all.iter().filter(|reading| reading.contains(&mark)) {
        let back = |&a: &Letter| keeping(a, if a == mark { Shift::Right } else { Shift::Stay });
        entered
            .iter()
            .for_each(|&q| control.add_move(q, reading.iter().map(back).collect(), q));
    }
    let [first, second] = ["s", "m"].map(|stem| control.fresh_state(stem, false));
    let input = machine
        .alphabet
        .symbols()
        .iter()
        .filter_map(|symbol| machine.symbols.letter(symbol));
    for a in input.chain([blank]) {
        let mut action = vec![keeping(blank, Shift::Left); machine.tapes];
        action[0] = keeping(a, Shift::Left);
        control.add_move(first, action, second);
    }
    let marking = TapeAction {
        reads: blank,
        writes: mark,
        shift: Shift::Right,
    };
    control.add_move(second, vec![marking; machine.tapes], control.start);
    control.start = first;
    let change =
        format!("the machine first marks the left end with `{name}`, which stays on the tape");
    warnings.push(changed("JFLAP's tape is two-way", &change));
    Ok(())
}
