//! Leaves out or folds work that is too large to do by hand, and keeps its result.

use crate::doc::{Element, count, element, text};
use crate::eval::{Step, Work};
use crate::explain::regular::ranges;
use crate::limits::shown;
use crate::theory::Automaton;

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
    let machine = machine.outline();
    let Some(size) = excess(machine) else {
        return work;
    };
    let mut all = element::flatten(&work).into_iter();
    let answer = all.rfind(|element| matches!(element, Element::Answer(_)));
    let answer = answer.cloned();
    let sentence = text!(
        "With @, the work is too long to do by hand. It gives:",
        size
    );
    let folded = Element::aside(text!("The work, step by step"), work);
    [folded, Element::Paragraph(sentence)]
        .into_iter()
        .chain(answer)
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
