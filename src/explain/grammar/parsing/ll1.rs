//! The lesson on LL(1): when each rule is chosen, the table with its conflicts, and a parse.

use super::first_follow::{Kind, member, summary};
use crate::doc::{Cell, Element, Formula, Frame, Key, Mark, Row, Table, Text, count, math, text};
use crate::explain::examples::word;
use crate::explain::grammar::rules;
use crate::explain::symbols::abridged;
use crate::explain::{Lesson, notes};
use crate::limits::SHOWN_ROWS;
use crate::theory::grammar::parsing::first_follow::Lookahead;
use crate::theory::grammar::parsing::ll1::{Action, Move, Parse, Record};
use crate::theory::grammar::{Rule, Sym, Variable};

fn key(variable: Variable, next: Lookahead) -> Key {
    let column = match next {
        Lookahead::Terminal(a) => a.index() + 1,
        Lookahead::End => 0,
    };
    Key::new("m", &[variable.index(), column])
}

fn symbol(record: &Record, next: Lookahead) -> Formula {
    member(&record.sets, Kind::Follow, next)
}

pub fn explain(record: &Record) -> Lesson {
    let method = vec![
        Element::Paragraph(text!(
            "A top-down parser chooses a rule for $A$ from the next symbol $a$ alone. It may choose $A → α$ if $α$ can begin with $a$, or if $α$ can vanish and $a$ can follow $A$:"
        )),
        Element::Display(math!(
            "a ∈ `FIRST`(α),~~`or`~~ε ∈ `FIRST`(α)~~`and`~~a ∈ `FOLLOW`(A)"
        )),
    ];
    let mut elements = vec![Element::Row(vec![
        Element::Table(summary(&record.sets)),
        Element::Table(choices(record)),
    ])];
    elements.extend(notes::cut_note(record.sets.grammar.rule_count(), "rule"));
    let table = vec![
        Element::Table(table(record)),
        Element::Paragraph(verdict(record)),
    ];
    match &record.parse {
        Some(parse) => elements.push(stepper(record, parse, table)),
        None => elements.extend(table),
    }
    Lesson {
        title: text!("The LL(1) table"),
        method,
        elements,
    }
}

fn choices(record: &Record) -> Table {
    let (grammar, sets) = (&record.sets.grammar, &record.sets);
    let row = |rule: Rule| {
        let mut first = sets.first.first_of(grammar.right(rule));
        first.sort_unstable();
        first.dedup();
        let chosen = record.lookaheads(rule);
        let keys: Vec<Key> = chosen.iter().map(|&next| key(rule.left, next)).collect();
        let chosen =
            Formula::set(chosen.into_iter().map(|next| symbol(record, next))).pointing_at(keys);
        Row::of([
            rules::rule(grammar, rule),
            Formula::set(
                first
                    .into_iter()
                    .map(|each| member(sets, Kind::First, each)),
            ),
            chosen,
        ])
    };
    Table {
        head: vec![text!("$A → α$"), text!("$`FIRST`(α)$"), text!("Chosen on")],
        rows: grammar
            .rules()
            .take(SHOWN_ROWS)
            .map(|(rule, _)| row(rule))
            .collect(),
        header_columns: 1,
        ..Table::default()
    }
}

fn table(record: &Record) -> Table {
    let grammar = &record.sets.grammar;
    let columns: Vec<Lookahead> = grammar
        .alphabet()
        .letters()
        .map(Lookahead::Terminal)
        .chain([Lookahead::End])
        .collect();
    let cell = |variable: Variable, next: Lookahead| {
        let chosen = record.cell(variable, next);
        let mark = Mark::Focus.when(chosen.len() > 1);
        let rights = chosen
            .iter()
            .map(|&rule| rules::form(grammar, grammar.right(rule)).marked(mark));
        let cell = Cell::from(crate::explain::control::entries(rights));
        Cell {
            key: Some(key(variable, next)),
            mark: Mark::Faint.when(chosen.is_empty()),
            ..cell
        }
    };
    let row = |variable| {
        Row::of(
            std::iter::once(rules::variable(grammar, variable).into())
                .chain(columns.iter().map(|&next| cell(variable, next))),
        )
    };
    Table {
        caption: text!("The right side to choose, by variable and next symbol."),
        head: std::iter::once(Text::default())
            .chain(columns.iter().map(|&next| symbol(record, next).into()))
            .collect(),
        rows: grammar.variables().take(SHOWN_ROWS).map(row).collect(),
        header_columns: 1,
        grid: true,
        given: Some(1),
    }
}

fn verdict(record: &Record) -> Text {
    let grammar = &record.sets.grammar;
    let Some((next, clashing)) = record.conflicts().next() else {
        return text!("No cell holds two rules, so the grammar is *LL(1)*.");
    };
    let others = match record.conflicts().count() - 1 {
        0 => Text::default(),
        more => text!(" The same happens in @.", count(more, "other cell")),
    };
    text!(
        "On @ the parser cannot choose between @, so the grammar is *not LL(1)*.@",
        symbol(record, next),
        Text::series(
            clashing
                .iter()
                .take(SHOWN_ROWS)
                .map(|&rule| rules::rule(grammar, rule))
        ),
        others
    )
}

fn stepper(record: &Record, parse: &Parse, mut elements: Vec<Element>) -> Element {
    let grammar = &record.sets.grammar;
    let (mut rows, mut frames) = (Vec::new(), Vec::new());
    for (at, each) in parse.moves.iter().enumerate() {
        let (row, end) = (Key::new("row", &[at]), symbol(record, Lookahead::End));
        let next = parse
            .word
            .get(each.read)
            .map_or(Lookahead::End, |&a| Lookahead::Terminal(a));
        let stack = abridged(
            each.stack
                .iter()
                .rev()
                .map(|&sym| rules::sym(grammar, sym))
                .chain([end.clone()]),
        );
        let input = abridged(
            parse.word[each.read..]
                .iter()
                .map(|&a| rules::sym(grammar, Sym::Terminal(a)))
                .chain([end]),
        );
        let (action, caption) = action(record, each, next);
        if at + 1 == parse.moves.len() && parse.total > parse.moves.len() {
            rows.push(Row::of(["⋯"; 3]).keyed(row.clone()));
        }
        rows.push(Row::of([stack.into(), input.into(), action]).keyed(row.clone()));
        let cell = each
            .stack
            .last()
            .and_then(|top| top.variable())
            .map(|variable| key(variable, next));
        frames.push(Frame {
            caption,
            light: cell.into_iter().chain([row.clone()]).collect(),
            reveal: vec![row],
            ..Frame::default()
        });
    }
    elements.extend([
        Element::Heading(text!("Parsing @", word(grammar.alphabet(), &parse.word))),
        Element::Table(Table {
            head: vec![text!("Stack, top first"), text!("Input"), text!("Action")],
            rows,
            ..Table::default()
        }),
    ]);
    elements.extend(frames.last().map(|last| Element::Group {
        key: last.reveal.first().cloned(),
        elements: vec![Element::Paragraph(last.caption.clone())],
    }));
    Element::stepper(elements, frames)
}

/// What a move does, for its row and in a sentence.
fn action(record: &Record, each: &Move, next: Lookahead) -> (Text, Text) {
    let (grammar, next) = (&record.sets.grammar, symbol(record, next));
    let top = each.stack.last().map(|&sym| rules::sym(grammar, sym));
    match (each.action, top) {
        (Action::Expand(rule), Some(top)) => (
            rules::rule(grammar, rule).into(),
            text!(
                "For @ on @, the table gives @.",
                top,
                next,
                rules::rule(grammar, rule)
            ),
        ),
        (Action::Match, _) => (
            text!("match @", next),
            text!(
                "The top of the stack is the next symbol, @, so both go.",
                next
            ),
        ),
        (Action::Accept, _) => (
            text!("accept"),
            text!("The stack and the input end together, so the word is *accepted*."),
        ),
        (Action::Conflict, Some(top)) => (
            text!("conflict"),
            text!(
                "For @ on @ the table has several rules, so the parser *cannot go on*.",
                top,
                next
            ),
        ),
        (_, Some(top))
            if each
                .stack
                .last()
                .is_some_and(|sym| sym.variable().is_some()) =>
        {
            (
                text!("reject"),
                text!(
                    "For @ on @ the table has no rule, so the word is *rejected*.",
                    top,
                    next
                ),
            )
        }
        (_, Some(top)) => (
            text!("reject"),
            text!(
                "The parser expects @ and finds @, so the word is *rejected*.",
                top,
                next
            ),
        ),
        (_, None) => (
            text!("reject"),
            text!(
                "The stack is empty with @ still to read, so the word is *rejected*.",
                next
            ),
        ),
    }
}
