//! The steps that look at a language and leave it as it is.

use serde_json::json;

use super::{Call, Done, Work};
use crate::automata::distinguish::MOST_ARGUED;
use crate::automata::{self, Alphabet, State, Word};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::yaml::Node;
use crate::limits::SHOWN_ROWS;

pub fn distinguish(call: &mut Call<'_>) -> Result<Done> {
    let given = call.main_option("words");
    if let Some(node) = given.filter(|node| !(2..=MOST_ARGUED).contains(&node.items().len())) {
        return Err(Diagnostic::error(format!(
            "`distinguish` compares from 2 to {MOST_ARGUED} words"
        ))
        .at(node.span)
        .hint("write `words: [110, 111]`, or leave `words` out to compare the states"));
    }
    let dfa = call.complete_dfa()?;
    let words = given
        .map(|node| word_list(call, node, dfa.alphabet()))
        .transpose()?;
    let record = automata::distinguish::distinguish(&dfa, words, call.limits)?;
    Ok(Done::new(dfa, Work::Distinguish(record)))
}

pub fn trace(call: &mut Call<'_>) -> Result<Done> {
    let Some(node) = call
        .main_option("words")
        .filter(|node| !node.items().is_empty())
    else {
        return Err(Diagnostic::error("`trace` needs a word to run")
            .hint("write `trace: [010, 11]`, with `ε` for the empty word"));
    };
    let (input, machine) = (call.value().clone(), call.machine()?);
    let words = word_list(call, node, machine.alphabet())?;
    let record = automata::trace::trace(&machine, words, call.limits)?;
    Ok(Done::new(input, Work::Trace(record)))
}

pub fn words(call: &mut Call<'_>) -> Result<Done> {
    let listed = call
        .main_option("count")
        .map_or(Ok(10), |node| small_number(node, 1))?;
    let longest = call
        .option("length")
        .map_or(Ok(8), |node| small_number(node, 0))?;
    let (input, dfa) = (call.value().clone(), call.dfa()?);
    let record = automata::words::words(&dfa, listed, longest.into());
    Ok(Done::new(input, Work::Words(record)))
}

fn word_list(call: &Call<'_>, node: &Node, alphabet: &Alphabet) -> Result<Vec<Word>> {
    node.scalars("a word")?
        .into_iter()
        .map(|text| call.word(text, alphabet))
        .collect()
}

fn small_number(node: &Node, least: usize) -> Result<u8> {
    let number: usize = node.number()?;
    if (least..=SHOWN_ROWS).contains(&number) {
        return Ok(number as u8);
    }
    Err(
        Diagnostic::error(format!("`words` cannot show {number} here"))
            .at(node.span)
            .hint(format!("write a number from {least} to {SHOWN_ROWS}")),
    )
}

pub fn distinguish_json(record: &automata::distinguish::Record) -> serde_json::Value {
    let (names, alphabet) = (record.dfa.distinct_names(), record.dfa.alphabet());
    let pairs = record.pairs().map(|pair| {
        json!({
            "states": pair.subjects.map(|subject| &names[subject.state.index()]),
            "suffix": pair.suffix.map(|suffix| alphabet.symbols_of(suffix)),
        })
    });
    json!({ "pairs": pairs.collect::<Vec<_>>() })
}

pub fn trace_json(record: &automata::trace::Record) -> serde_json::Value {
    let names = record.machine.distinct_names();
    let named = |set: &Vec<State>| set.iter().map(|q| &names[q.index()]).collect::<Vec<_>>();
    let runs = record.runs.iter().map(|run| {
        json!({
            "word": record.machine.alphabet().symbols_of(&run.word),
            "sets": run.sets.iter().map(named).collect::<Vec<_>>(),
            "accepted": run.accepted(),
        })
    });
    json!({ "runs": runs.collect::<Vec<_>>() })
}
