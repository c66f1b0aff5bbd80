//! Minimisation by partition refinement: each round's classes, and the symbols that split them.

use super::{DFA, ExplainedRounds, all_alike, class};
use crate::doc::{Atom, Element, Formula, Frame, Key, Mark, Row, Table, Text, count, math, text};
use crate::explain::regular::automaton;
use crate::explain::{forms, notes};
use crate::theory::regular::machines::minimize::Refinement;
use crate::theory::{Letter, State};

pub fn explain_rounds(refinement: &Refinement) -> ExplainedRounds {
    let rule = vec![
        Element::Paragraph(text!(
            "Round 0 has the accepting states in one class and the rest in another. In each later round, two states stay together \
             only if every symbol takes them into one class of the round before:"
        )),
        Element::Display(math!(
            "p ≡_k q ⇔ p ≡_{k-1} q~`and`~δ(p,a) ≡_{k-1} δ(q,a)~`for`~`every`~a"
        )),
    ];
    if !refinement.has_rounds() {
        return ExplainedRounds {
            rule,
            elements: counts(refinement),
            frames: Vec::new(),
            form: Element::omitted(Vec::new()),
        };
    }
    let (rows, frames) = (0..=refinement.last_round + 1)
        .map(|round| self::round(refinement, round))
        .unzip();
    let head = ["Round", "Classes", "Why"].map(Text::from).to_vec();
    let table = Table {
        head,
        rows,
        header_columns: 1,
        ..Table::default()
    };
    ExplainedRounds {
        rule,
        form: forms::open_ended(&table, refinement.input.size()),
        elements: vec![Element::Table(table)],
        frames,
    }
}

fn counts(refinement: &Refinement) -> Vec<Element> {
    let rows = refinement
        .counts
        .iter()
        .enumerate()
        .map(|(round, &classes)| {
            Row::of([round.to_string(), crate::limits::grouped(classes, ',')])
        });
    let table = Table {
        head: vec!["Round".into(), "Classes".into()],
        rows: rows.collect(),
        header_columns: 1,
        ..Table::default()
    };
    let note = text!(
        "With @, the classes are too many to list, so they are counted.",
        count(refinement.dfa.size(), "state")
    );
    let mut elements = vec![Element::Note(note), Element::Table(table)];
    elements.extend(notes::cut_note(refinement.last_round + 1, "round"));
    elements.push(Element::Paragraph(text!(
        "Round @ splits nothing.",
        refinement.last_round + 1
    )));
    elements
}

fn round(refinement: &Refinement, round: usize) -> (Row, Frame) {
    let classes = refinement.classes(round);
    let before = round
        .checked_sub(1)
        .map(|round| refinement.classes(round))
        .unwrap_or_default();
    let is_new = |members: &Vec<State>| round > 0 && !before.contains(members);
    let shown = classes
        .iter()
        .map(|members| class(refinement, members).marked(Mark::New.when(is_new(members))));
    let split: Vec<&Vec<State>> = before
        .iter()
        .filter(|members| !classes.contains(members))
        .collect();
    let why = match (round, classes.len()) {
        (0, 1) => text!("@.", all_alike(refinement)),
        (0, _) => text!("Accepting and rejecting states."),
        _ if split.is_empty() => text!("No class splits."),
        _ => Text::join(
            split
                .iter()
                .flat_map(|members| splits(refinement, members, &before)),
            " ",
        ),
    };
    let key = Key::new("round", &[round]);
    let row = Row::of([
        round.to_string().into(),
        Formula::join(shown, Atom::Space).into(),
        why.clone(),
    ])
    .keyed(key.clone());
    let light = split
        .iter()
        .flat_map(|members| members.iter())
        .map(|&q| Key::state(DFA, q))
        .chain([key.clone()]);
    (
        row,
        Frame {
            caption: text!("Round @. @", round, why),
            light: light.collect(),
            reveal: vec![key],
            remove: Vec::new(),
        },
    )
}

/// A sentence for each symbol that splits `members` further than the symbols before it did.
fn splits(refinement: &Refinement, members: &[State], before: &[Vec<State>]) -> Vec<Text> {
    const MAX_LISTED: usize = 4;
    let mut parts: Vec<Vec<State>> = vec![members.to_vec()];
    let mut sentences: Vec<Text> = Vec::new();
    for a in refinement.dfa.alphabet().letters() {
        let each: Vec<Vec<(&[State], Vec<State>)>> = parts
            .iter()
            .map(|part| by_target(refinement, part, a, before))
            .collect();
        sentences.extend(each.iter().filter(|groups| groups.len() > 1).map(|groups| {
            // A large group is not listed: it is what the others leave behind.
            let largest = (0..groups.len()).max_by_key(|&at| groups[at].1.len());
            let rest = largest.filter(|&at| groups[at].1.len() > MAX_LISTED);
            let listed = groups
                .iter()
                .enumerate()
                .filter(|(at, _)| Some(*at) != rest);
            let clauses = listed.map(|(_, (target, group))| {
                let states = automaton::state_series(&refinement.dfa, group.iter().copied());
                let verb = if group.len() == 1 { "goes" } else { "go" };
                text!("@ @ into @", states, verb, class(refinement, target))
            });

            text!(
                "On @, @@.",
                refinement.dfa.alphabet().symbol(a),
                Text::join(clauses, ", while "),
                rest.map_or_else(Text::default, |at| text!(
                    ", unlike the other @",
                    groups[at].1.len()
                ))
            )
        }));
        parts = each.into_iter().flatten().map(|(_, group)| group).collect();
    }
    sentences
}

/// The states of `part`, grouped by the class that `a` takes them into.
fn by_target<'a>(
    refinement: &Refinement,
    part: &[State],
    a: Letter,
    classes: &'a [Vec<State>],
) -> Vec<(&'a [State], Vec<State>)> {
    let entering = |class: &[State]| -> Vec<State> {
        part.iter()
            .copied()
            .filter(|&q| {
                refinement
                    .dfa
                    .step(q, a)
                    .is_some_and(|next| class.contains(&next))
            })
            .collect()
    };
    let mut groups: Vec<(&[State], Vec<State>)> = classes
        .iter()
        .map(|class| (&class[..], entering(class)))
        .collect();
    groups.retain(|(_, group)| !group.is_empty());
    groups.sort_by_key(|(_, group)| group[0]);
    groups
}
