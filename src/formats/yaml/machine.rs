//! Makes a machine of the keys of an `automaton` block.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::parse_body;
use super::lints;
use super::lists::alphabet;
use super::numbering::Numbering;
use super::raw::{MachineKeys, RawMachine};
use crate::diagnostic::{Excerpt, Sink};
use crate::formats::Overrides;
use crate::formats::draft::{Draft, accepts_nothing, no_such_state, ok_capped};
use crate::formats::expressions::between_slashes;
use crate::formats::label::Reads;
use crate::limits::Limits;
use crate::notation::Textbook;
use crate::schema::BlockKind;
use crate::theory::{Automaton, State};

pub fn machine(
    keys: MachineKeys<'_>,
    textbook: Textbook,
    limits: &Limits,
    sink: &mut Sink,
) -> Option<Automaton> {
    let overrides = Overrides {
        textbook,
        ..Overrides::default()
    };
    let draft = draft(keys, &overrides, limits, sink)?;
    let no_start = draft.start.is_empty().then(|| match draft.columns[..] {
        [] => draft.no_start(),
        _ => draft
            .no_start()
            .hint("or put `→` before its row in the table"),
    });
    let machine = draft.finish(limits, sink);
    sink.ok(no_start.map_or(Ok(machine), Err))?
}

pub fn draft(
    keys: MachineKeys<'_>,
    overrides: &Overrides,
    limits: &Limits,
    sink: &mut Sink,
) -> Option<Draft> {
    let mut draft = Draft::new(keys.span, overrides.textbook);
    draft.alphabet = sink.ok(keys.alphabet.map(alphabet).transpose())?;
    draft.alphabet = overrides.alphabet.clone().or(draft.alphabet);
    let mut local_sink = Sink::default();
    let raw = RawMachine::read(keys, false, &mut local_sink);
    if !local_sink.has_errors() {
        fill(&raw, &mut draft, limits, &mut local_sink);
    }
    sink.extend(local_sink.as_slice().iter().cloned());
    if local_sink.has_errors() {
        return None;
    }
    if keys.accept.is_none() && overrides.accept.is_none() && raw.accept.is_empty() {
        let in_table = raw
            .columns
            .first()
            .map(|_| "or put `*` before their rows in the table");
        sink.push(
            in_table
                .into_iter()
                .fold(accepts_nothing(keys.span), |warning, hint| {
                    warning.hint(hint)
                }),
        );
    }
    Some(draft)
}

fn fill(raw: &RawMachine, draft: &mut Draft, limits: &Limits, sink: &mut Sink) {
    let mentioned = number_states(raw, draft, sink).mentioned;
    draft.has_distinct_names = true;
    draft.reserve_edges(raw.cells.len());
    let [start, rows, mut later_targets, accept] = raw.split_mentions(&mentioned);
    draft.start = start.to_vec();
    draft.accept = accept.to_vec();
    for heading in raw
        .columns
        .iter()
        .filter(|heading| between_slashes(heading).is_none())
    {
        let Some(reads) = sink.ok(draft.read_label(heading.as_str(), heading.span())) else {
            return;
        };
        draft
            .columns
            .extend(reads.into_iter().filter_map(|reads| match reads {
                Reads::Symbol(symbol) => Some(symbol),
                Reads::Epsilon | Reads::Any => None,
            }));
    }
    // A large machine has few different labels.
    let mut labels: FxHashMap<&str, Vec<Reads>> = FxHashMap::default();
    for cell in &raw.cells {
        let span = cell.label.span();
        let (from, targets) = (rows[cell.row], &later_targets[..cell.targets().len()]);
        later_targets = &later_targets[targets.len()..];
        let is_symbol = draft
            .alphabet
            .as_ref()
            .is_some_and(|listed| listed.letter(cell.label.as_str()).is_some());
        if let Some(pattern) = between_slashes(&cell.label).filter(|_| !is_symbol) {
            draft
                .patterns
                .extend(targets.iter().map(|&to| (from, pattern.clone(), to)));
            continue;
        }
        let all_reads = match labels.entry(cell.label.as_str()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => match ok_capped(sink, draft.read_label(new.key(), span)) {
                Some(all_reads) => new.insert(all_reads),
                None => continue,
            },
        };
        for reads in &*all_reads {
            for &to in targets {
                draft.add_edge(from, reads.clone(), to, span);
            }
            if let (Reads::Symbol(symbol), []) = (reads, targets) {
                draft.unused_symbols.push(symbol.clone());
            }
            if let Err(error) = draft.check_size(limits) {
                return sink.push(error.at(span));
            }
        }
    }
}

/// Adds the states to `draft`. A name that `states` does not list is an error, and is not added.
pub fn number_states(raw: &RawMachine, draft: &mut Draft, sink: &mut Sink) -> Numbering {
    let numbering = Numbering::of(raw);
    let mentions = raw.mentions().zip(&numbering.mentioned);
    let Some(listed) = &raw.states else {
        draft.names.reserve(numbering.count());
        for (name, q) in mentions {
            if q.index() == draft.names.len() {
                draft.add_state(name.as_str());
            }
        }
        lints::lint(raw, &numbering, sink);
        return numbering;
    };
    for name in listed {
        draft.add_state(name.as_str());
    }
    // `states: 3` or `states: q0 q1` would give an error for every name.
    let is_no_list = listed.len() == 1 && !numbering.mentioned.contains(&State::new(0));
    for (name, _) in mentions.filter(|(_, q)| q.index() >= listed.len()) {
        let error = no_such_state(name.as_str(), &draft.names, sink).at(name.span());
        if is_no_list {
            sink.push(error.hint(format!(
                "write `states: [{}]`, or leave `states` out",
                first_names(raw)
            )));
            break;
        }
        ok_capped::<()>(sink, Err(error));
    }
    numbering
}

/// The states that the body of a block names, as far as it can be read.
pub fn state_names(body: &Excerpt, kind: BlockKind) -> Vec<String> {
    let Ok(root) = parse_body(body, kind) else {
        return Vec::new();
    };
    let entries = root.entries("keys").unwrap_or_default();
    let value = |name: &str| Some(&entries.iter().find(|(key, _)| key.as_str() == name)?.1);
    let [states, start, accept, transitions] =
        ["states", "start", "accept", "transitions"].map(value);
    let keys = MachineKeys {
        states,
        start,
        accept,
        transitions,
        ..MachineKeys::default()
    };
    let raw = RawMachine::read(keys, kind.is_described(), &mut Sink::default());
    let names = raw.states.iter().flatten().chain(raw.mentions());
    names.map(|name| name.as_str().to_owned()).collect()
}

/// The names of the states, as a short list for a hint.
fn first_names(raw: &RawMachine) -> String {
    const LISTED: usize = 12;
    let mut seen = FxHashSet::default();
    let mut distinct = raw
        .mentions()
        .map(Excerpt::as_str)
        .filter(|name| seen.insert(*name));
    let mut names: Vec<&str> = distinct.by_ref().take(LISTED).collect();
    names.extend(distinct.next().map(|_| "…"));
    names.join(", ")
}
