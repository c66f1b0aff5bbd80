//! The lesson on useless variables.

use super::{lesson, rounds_table};
use crate::doc::{Element, Text, text};
use crate::explain::Lesson;
use crate::explain::grammar::rules;
use crate::theory::grammar::analysis::Rounds;
use crate::theory::grammar::rewriting::{Record, Stage};

pub fn explain(record: &Record) -> Lesson {
    let method = vec![Element::Paragraph(text!(
        "A variable is of use only if it derives some word, and the start can reach it. Test the two in that order: dropping a variable that derives nothing can put others out of reach."
    ))];
    lesson(text!("Useless variables"), method, record, Text::default())
}

pub(super) fn non_generating(
    stage: &Stage,
    generating: &Rounds,
    is_one_of_many: bool,
) -> Vec<Element> {
    let rule = text!(
        "A variable is *generating* if one of its rules has only terminals, and variables already known to be generating."
    );
    dropped(
        stage,
        generating,
        rule,
        text!("Generating"),
        "derive a word",
        is_one_of_many,
    )
}

pub(super) fn unreachable(stage: &Stage, reachable: &Rounds, is_one_of_many: bool) -> Vec<Element> {
    let start = rules::variable(&stage.before, stage.before.start());
    let rule = text!(
        "The start @ is *reachable*, and so is each variable in a rule of a reachable one.",
        start
    );
    dropped(
        stage,
        reachable,
        rule,
        text!("Reachable"),
        "be reached",
        is_one_of_many,
    )
}

/// A stage that `is_one_of_many` shows no work unless it drops something.
fn dropped(
    Stage { before, after, .. }: &Stage,
    kept: &Rounds,
    rule: Text,
    head: Text,
    verb: &str,
    is_one_of_many: bool,
) -> Vec<Element> {
    if before.rule_count() == 0 {
        return vec![Element::Paragraph(text!("No rule is left."))];
    }
    let mut elements = vec![Element::Paragraph(rule)];
    elements.extend((!kept.found.is_empty()).then(|| rounds_table(before, kept, head)));
    let lost: Vec<_> = before
        .variables()
        .filter(|&variable| !kept.contains(variable))
        .collect();
    if lost.is_empty() {
        let unchanged =
            Element::Paragraph(text!("Every variable can @, so nothing changes.", verb));
        return if is_one_of_many {
            vec![unchanged]
        } else {
            [elements, vec![unchanged]].concat()
        };
    }
    let them = if lost.len() == 1 { "it" } else { "them" };
    elements.push(Element::Paragraph(text!(
        "@ cannot @, so each rule that mentions @ goes:",
        rules::series(before, lost),
        verb,
        them
    )));
    elements.push(rules::changes(before, after, false));
    elements
}
