//! Finds likely mistakes in the names of states. They are looked for only in a machine with no
//! `states`, since that key settles what is a state.

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbering::Numbering;
use super::raw::RawMachine;
use super::table::Marks;
use crate::diagnostic::{Diagnostic, Excerpt, Sink, nearest};
use crate::formats::label;

/// What people and programs write for no state.
const NO_STATE: [&str; 12] = [
    "∅", "Ø", "{}", "-", "–", "—", "", "~", "null", "none", "None", "nil",
];

pub fn lint(raw: &RawMachine, states: &Numbering, sink: &mut Sink) {
    if let Some(error) = marked_name(raw, states) {
        return sink.push(error);
    }
    let mut is_known = vec![false; states.count()];
    let [_, rows, _, accept] = raw.split_mentions(&states.mentioned);
    for q in rows.iter().chain(accept) {
        is_known[q.index()] = true;
    }
    // Whether a name has a row or accepts.
    let known = |name: &str| states.get(name).is_some_and(|q| is_known[q.index()]);
    lint_isolated_states(raw, states, sink);
    lint_spaced_targets(raw, states, sink);
    let dead_end = || is_known.contains(&false).then(|| dead_end(raw, &known))?;
    sink.extend(swapped_names(raw, &known, states).or_else(dead_end));
    sink.extend(listed_sources(raw, states));
}

fn one_state_warning(name: &Excerpt) -> Diagnostic {
    let message = format!("`{}` is read as the name of one state", name.as_str());
    Diagnostic::warning(message).at(name.span())
}

/// The error for `->q0` or `*q1` outside a pasted table, where `q0` or `q1` is a state too.
fn marked_name(raw: &RawMachine, states: &Numbering) -> Option<Diagnostic> {
    let ends: FxHashSet<&str> = raw
        .start
        .iter()
        .chain(&raw.accept)
        .map(Excerpt::as_str)
        .collect();
    raw.rows.iter().chain(raw.targets()).find_map(|name| {
        let mut marks = Marks::default();
        let bare = marks.take(name.as_str());
        let is_meant_as_mark = || states.contains(bare) || marks.start && raw.start.is_empty();
        if marks == Marks::default()
            || bare.is_empty()
            || !is_meant_as_mark()
            || ends.contains(name.as_str())
        {
            return None;
        }
        let key = if marks.start { "start" } else { "accept" };
        let error = Diagnostic::error(format!(
            "`{}` has a mark, which only a pasted table takes",
            name.as_str()
        ));
        Some(error.at(name.span()).hint(format!(
            "write `{bare}` here, and `{key}: {bare}` on a line of its own"
        )))
    })
}

/// Warns of `0: p q`, where `p` and `q` are states.
fn lint_spaced_targets(raw: &RawMachine, states: &Numbering, sink: &mut Sink) {
    let is_several =
        |name: &str| name.contains(' ') && name.split(' ').all(|part| states.contains(part));
    if let Some(name) = raw.targets().find(|name| is_several(name.as_str())) {
        let text = name.as_str();
        let warning = one_state_warning(name).hint(format!(
            "for several, write `[{}]`; if it is one, list it in `states`",
            text.replace(' ', ", ")
        ));
        sink.push(warning);
    }
}

/// Warns of `p,q -a-> r`, where `p` and `q` are states.
fn listed_sources(raw: &RawMachine, states: &Numbering) -> Option<Diagnostic> {
    let is_list =
        |name: &str| name.contains(',') && name.split(',').all(|part| states.contains(part.trim()));
    let name = raw.rows.iter().find(|name| is_list(name.as_str()))?;
    Some(
        one_state_warning(name)
            .hint("for several, write an arrow from each; if it is one, list it in `states`"),
    )
}

/// Warns of rows such as `q0: {q1: a}` or `a: {q0: q1}`, in which every label is a state.
fn swapped_names(
    raw: &RawMachine,
    known: &dyn Fn(&str) -> bool,
    states: &Numbering,
) -> Option<Diagnostic> {
    let label = &raw.cells.first()?.label;
    let leads_nowhere = !raw.targets().any(|name| known(name.as_str()));
    let start_has_no_row = raw
        .start
        .first()
        .is_some_and(|start| raw.rows.iter().all(|row| row.as_str() != start.as_str()));
    let is_swapped = (leads_nowhere || start_has_no_row)
        && raw
            .cells
            .iter()
            .all(|cell| states.contains(cell.label.as_str()));
    is_swapped.then(|| {
        Diagnostic::warning(format!(
            "`{}` is read as a symbol here, though it names a state",
            label.as_str()
        ))
        .at(label.span())
        .hint("a row is a state, then each symbol with its target, as in `q0: {a: q1}`")
    })
}

/// Warns of a target that has no row and does not accept, if it is likely no state, several, or a
/// misspelt one.
fn dead_end(raw: &RawMachine, known: &dyn Fn(&str) -> bool) -> Option<Diagnostic> {
    let plain = |name: &str| name.to_lowercase().replace('_', "");
    let has_pairs = raw.rows.iter().any(|row| row.as_str().starts_with('('));
    let mut ends = raw
        .targets()
        .filter(|name| !known(name.as_str()))
        .peekable();
    ends.peek()?;
    let spellings: FxHashMap<String, &str> = (raw.rows.iter().chain(&raw.accept))
        .map(|name| (plain(name.as_str()), name.as_str()))
        .collect();
    ends.find_map(|name| {
        let text = name.as_str();
        let bare = text.trim_matches(['(', ')', '{', '}', '[', ']', ',', '.', '*']);
        let mut warning = one_state_warning(name);
        let hint = match spellings.get(&plain(bare)) {
            _ if NO_STATE.contains(&text) => "for no move, write `[]` or leave it out".to_owned(),
            Some(near) if text.len() > 1 => {
                warning = warning.replacing(text, *near);
                format!("did you mean `{near}`?")
            }
            _ if text.contains(',') && !(has_pairs && text.starts_with('(')) => {
                "for several targets, write an arrow to each".to_owned()
            }
            _ if text.contains(':') => {
                "the symbol goes on the arrow, as in `q0 -a-> q1`".to_owned()
            }
            // Several names with spaces between them have their own warning.
            _ if text.contains(' ') && text.split(' ').all(known) => {
                return None;
            }
            _ if !raw.columns.is_empty() => {
                "it has no row in the table: add one, or write `-` for no move".to_owned()
            }
            _ => return None,
        };
        Some(
            warning
                .hint(hint)
                .hint("if it is a state, list it in `states`"),
        )
    })
}

/// Warns of a start or accepting state that no transition mentions: it is probably misspelt.
fn lint_isolated_states(raw: &RawMachine, states: &Numbering, sink: &mut Sink) {
    const MAX_WARNINGS: usize = 10;
    let mut is_connected = vec![false; states.count()];
    let [_, rows, targets, _] = raw.split_mentions(&states.mentioned);
    for q in rows.iter().chain(targets) {
        is_connected[q.index()] = true;
    }
    if !is_connected.contains(&false) || raw.rows.is_empty() {
        return;
    }
    let is_connected = |name: &str| states.get(name).is_some_and(|q| is_connected[q.index()]);
    let connected: Vec<&str> = (raw.rows.iter().chain(raw.targets()))
        .map(Excerpt::as_str)
        .collect();
    let ends = raw.start.iter().chain(&raw.accept);
    let isolated = ends.filter(|name| !is_connected(name.as_str()));
    for name in isolated.take(MAX_WARNINGS) {
        let text = name.as_str();
        let mut warning = Diagnostic::warning(format!("the state `{text}` is in no transition"));
        if label::is_cut_from_brackets(text) {
            warning = warning
                .hint("a list is cut at its commas: put each pair in quotes, as in `[\"(0,1)\"]`");
        } else if text.contains(' ') && text.split(' ').all(is_connected) {
            warning = warning.hint(format!(
                "for several states, write `[{}]`",
                text.replace(' ', ", ")
            ));
        } else if NO_STATE.contains(&text) {
            warning = warning.hint("for no state, write `[]`");
        } else if let Some(near) = nearest(text, &connected) {
            warning = warning.did_you_mean(text, near);
        }
        sink.push(
            warning
                .at(name.span())
                .hint("if it is meant to stand alone, list it in `states`"),
        );
    }
}
