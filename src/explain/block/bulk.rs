//! Leaves out or folds work that is too large to do by hand, and keeps its result.

use crate::doc::{Element, count, math, text};
use crate::eval::{Step, Work};
use crate::explain::regular::expressions::simplify;
use crate::explain::regular::ranges;
use crate::explain::regular::regex::{Place, brief};
use crate::limits::shown;
use crate::theory::regular::expressions::simplify::written_symbols;
use crate::theory::{Automaton, Value};

/// For a step before the last. Replaces its work by a note if it gives a machine with a huge table,
/// as `[a-z]` does before it is minimised.
pub fn unless_too_wide(work: Vec<Element>, step: &Step) -> Vec<Element> {
    let is_new = (step.inputs.iter()).all(|input| !input.value.is_shared_with(&step.result));
    let Some(machine) = step.result.as_finite().filter(|_| is_new) else {
        return work;
    };
    let columns = ranges::columns(machine).len();
    if columns.min(machine.size()) <= shown::WORKED_COLUMNS {
        return work;
    }
    let note = text!(
        "This gives @. Their table would have @, so the work is left out.",
        count(machine.size(), "state"),
        count(columns, "column")
    );
    vec![Element::Note(note), Element::omitted(work)]
}

/// Folds away the work that turns a large machine into an expression, and keeps its answer.
pub fn unless_too_long(work: Vec<Element>, step: &Step) -> Vec<Element> {
    let machine = match &step.work {
        Work::Kleene(record) => &record.input,
        Work::Eliminate(record) => &record.input,
        Work::Arden(record) => &record.0.input,
        _ => return work,
    };
    let (Some(size), Value::Expression(result)) = (excess(machine.outline()), &step.result) else {
        return work;
    };
    let regex = &result.regex;
    let shown = match written_symbols(regex) > shown::SOLVED_SYMBOLS {
        true => brief(regex, Place::Term),
        false => regex.into(),
    };
    let sentence = text!(
        "With @, the work is too long to do by hand. It gives:",
        size
    );
    let folded = Element::aside(text!("The work, step by step"), work);
    [folded, Element::Paragraph(sentence)]
        .into_iter()
        .chain(simplify::answer(math!("L =").then(shown), regex, false))
        .collect()
}

/// What the useful part of the machine has too many of, if anything.
fn excess(machine: &Automaton) -> Option<String> {
    let machine = machine.restricted(&machine.useful());
    if machine.size() > shown::SOLVED_STATES {
        return Some(count(machine.size(), "state"));
    }
    let pairs = machine.transitions().map(|(p, _, q)| (p, q));
    let arrows = pairs.collect::<std::collections::BTreeSet<_>>().len();
    (arrows > shown::SOLVED_ARROWS).then(|| count(arrows, "arrow"))
}
