//! The lesson on FIRST and FOLLOW: each as a table with a column for each round.

use crate::doc::{
    Atom, Cell, Element, Equation, Formula, Frame, Key, Mark, Row, Table, Text, math, text,
};
use crate::explain::grammar::rules;
use crate::explain::{Lesson, notes};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::grammar::parsing::first_follow::{Lookahead, Record, Sets};
use crate::theory::grammar::{Rule, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    First,
    Follow,
}

pub(super) fn member(record: &Record, kind: Kind, member: Lookahead) -> Formula {
    match (member, kind) {
        (Lookahead::Terminal(a), _) => record.grammar.alphabet().symbol(a).into(),
        (Lookahead::End, Kind::First) => Atom::Epsilon.into(),
        (Lookahead::End, Kind::Follow) => Atom::Sign(record.end_marker()).into(),
    }
}

fn sets(record: &Record, kind: Kind) -> &Sets {
    if kind == Kind::First {
        &record.first
    } else {
        &record.follow
    }
}

pub fn explain(record: &Record) -> Lesson {
    let end = member(record, Kind::Follow, Lookahead::End);
    let line = |left, right, reason| Equation::of(left).line('⊇', right, reason);
    let method = vec![
        Element::Paragraph(text!(
            "FIRST of a string holds the terminals with which it can begin, and ε if it can vanish. FOLLOW of a variable holds those that can come straight after it, and @ for the end of the input. Each round applies these to the sets of the round before:",
            end
        )),
        Element::Equations(vec![
            line(
                math!("`FIRST`(A)"),
                math!("`FIRST`(α)"),
                text!("for $A → α$"),
            ),
            line(
                math!("`FOLLOW`(B)"),
                math!("`FIRST`(β) \\ {ε}"),
                text!("for $A → αBβ$"),
            ),
            line(
                math!("`FOLLOW`(B)"),
                math!("`FOLLOW`(A)"),
                text!("if also $ε ∈ `FIRST`(β)$"),
            ),
        ]),
    ];
    let (mut work, mut frames) = (Vec::new(), Vec::new());
    for (kind, title, tag) in [
        (Kind::First, "FIRST", "first"),
        (Kind::Follow, "FOLLOW", "follow"),
    ] {
        let rounds = shown_rounds(sets(record, kind), kind);
        work.push(Element::Heading(title.into()));
        work.push(Element::Table(rounds_table(record, kind, &rounds, tag)));
        frames.extend(rounds.iter().map(|&round| {
            let caption = match round {
                0 => text!("The start variable is followed by @.", end),
                _ => text!("Round @ of @.", round, title),
            };
            let keys = vec![Key::new(tag, &[round])];
            Frame {
                caption,
                light: keys.clone(),
                reveal: keys,
                ..Frame::default()
            }
        }));
    }
    let mut elements = vec![Element::stepper(work, frames)];
    elements.extend(notes::cut_note(
        record.grammar.variables().len(),
        "variable",
    ));
    elements.extend([
        Element::Paragraph(text!(
            "A further round adds nothing to either, so the sets are:"
        )),
        Element::Table(summary(record)),
    ]);
    Lesson {
        title: text!("FIRST and FOLLOW"),
        method,
        elements,
    }
}

/// The first rounds, and the last.
fn shown_rounds(sets: &Sets, kind: Kind) -> Vec<usize> {
    let all = usize::from(kind == Kind::First)..=sets.rounds.max(usize::from(kind == Kind::First));
    all.clone()
        .filter(|round| *round < shown::ROUNDS || round == all.end())
        .collect()
}

fn rounds_table(record: &Record, kind: Kind, rounds: &[usize], tag: &'static str) -> Table {
    let grammar = &record.grammar;
    let cell = |variable: Variable, round: usize| {
        let known = sets(record, kind)
            .of(variable)
            .iter()
            .filter(|(_, found)| found.round <= round);
        let mut reasons: Vec<Rule> = known
            .clone()
            .filter(|(_, found)| found.round == round)
            .filter_map(|(_, found)| found.rule)
            .collect();
        reasons.sort_unstable();
        reasons.dedup();
        let has_grown = known.clone().any(|(_, found)| found.round == round);
        let members = known.map(|(each, found)| {
            member(record, kind, *each).marked(Mark::New.when(found.round == round))
        });
        Cell {
            key: Some(Key::new(tag, &[round])),
            mark: Mark::Faint.when(!has_grown),
            work: if reasons.is_empty() {
                Text::default()
            } else {
                Formula::list(
                    reasons
                        .iter()
                        .take(shown::ALTERNATIVES)
                        .map(|&rule| rules::rule(grammar, rule)),
                )
                .into()
            },
            value: Formula::set(members).into(),
        }
    };
    let row = |variable| {
        Row::of(
            std::iter::once(rules::variable(grammar, variable).into())
                .chain(rounds.iter().map(|&round| cell(variable, round))),
        )
    };
    let heads = rounds.iter().map(|&round| {
        if round == 0 {
            text!("At first")
        } else {
            text!("Round @", round)
        }
    });
    Table {
        head: std::iter::once(Text::default()).chain(heads).collect(),
        rows: grammar.variables().take(SHOWN_ROWS).map(row).collect(),
        header_columns: 1,
        ..Table::default()
    }
}

/// Both sets of each variable.
pub(super) fn summary(record: &Record) -> Table {
    let set = |kind, variable| {
        Formula::set(
            sets(record, kind)
                .of(variable)
                .keys()
                .map(|&each| member(record, kind, each)),
        )
    };
    let row = |variable| {
        Row::of([
            rules::variable(&record.grammar, variable),
            set(Kind::First, variable),
            set(Kind::Follow, variable),
        ])
    };
    Table {
        head: vec![Text::default(), text!("FIRST"), text!("FOLLOW")],
        rows: record
            .grammar
            .variables()
            .take(SHOWN_ROWS)
            .map(row)
            .collect(),
        header_columns: 1,
        given: Some(1),
        ..Table::default()
    }
}
