//! The lesson on CYK: the triangle cell by cell, one cell worked in full, and the tree read back.

use std::ops::Range;

use crate::doc::{Cell, Element, Formula, Frame, Key, Mark, Row, Table, Text, count, math, text};
use crate::explain::Lesson;
use crate::explain::examples::word;
use crate::explain::grammar::rules;
use crate::explain::grammar::tree::TreeFigure;
use crate::limits::shown;
use crate::theory::grammar::parsing::cyk::{Reason, Record};

fn key(part: &Range<usize>) -> Key {
    Key::new("x", &[part.start, part.end])
}

/// The letter of the cells. It is X unless a variable has that, as those that `cnf` adds do.
fn letter(record: &Record) -> Formula {
    let grammar = &record.grammar;
    let is_free = |letter: &&str| {
        grammar
            .variables()
            .all(|each| !grammar.name(each).starts_with(letter))
    };
    math!(["X", "V", "N"].into_iter().find(is_free).unwrap_or("X"))
}

pub fn explain(record: &Record) -> Lesson {
    let cells = Cells {
        record,
        letter: letter(record),
    };
    let cell = |indices: &'static str| cells.letter.clone().then(math!(indices));
    let method = vec![
        Element::Paragraph(text!(
            "Let @ hold the variables that derive symbols $i$ to $j$ of the word. A single symbol $a$ gets each $A$ with a rule $A → a$. A longer part is cut in two in every way, and shorter parts come first:",
            cell("_{i,j}")
        )),
        Element::Display(math!(
            "@ = {A : A → BC,~B ∈ @,~C ∈ @~`for some`~k}",
            cell("_{i,j}"),
            cell("_{i,k}"),
            cell("_{k+1,j}")
        )),
    ];
    let (grammar, n) = (&record.grammar, record.word.len());
    let (start, spelled) = (
        rules::variable(grammar, grammar.start()),
        word(grammar.alphabet(), &record.word),
    );
    let verdict = Element::Paragraph(match (n, record.accepted()) {
        (0, true) => text!(
            "The empty word needs no table. The grammar has the rule $@ → ε$, so it is *accepted*.",
            start
        ),
        (0, false) => text!(
            "The empty word needs no table. The grammar has no rule $@ → ε$, so it is *rejected*.",
            start
        ),
        (_, true) => text!(
            "The start variable @ is in @, so the word is *accepted*.",
            start,
            cells.name(&(0..n))
        ),
        (_, false) => text!(
            "The start variable @ is not in @, so the word is *rejected*.",
            start,
            cells.name(&(0..n))
        ),
    });
    let mut elements = match n {
        0 => vec![verdict],
        _ if n > shown::CYK_SYMBOLS => vec![
            Element::Note(text!(
                "With @, the table is too large to show.",
                count(n, "symbol")
            )),
            verdict,
        ],
        _ => vec![cells.stepper(verdict)],
    };
    if let Some((tree, _)) = record.tree() {
        elements.push(
            TreeFigure::new(grammar, &tree, "t")
                .element(text!("A parse tree, read back from the cells.")),
        );
    }
    Lesson {
        title: text!("CYK on @", spelled),
        method,
        elements,
    }
}

/// The cells that the variables of `part` came from.
fn sources(record: &Record, part: &Range<usize>) -> Vec<Key> {
    let cuts = record.reasons(part.clone()).filter_map(|(_, cut)| cut);
    cuts.flat_map(|cut| [key(&(part.start..cut)), key(&(cut..part.end))])
        .collect()
}

fn members(record: &Record, part: &Range<usize>) -> Formula {
    let cell = record.cell(part.clone());
    rules::variables(
        &record.grammar,
        record
            .grammar
            .variables()
            .filter(|variable| cell.contains(variable)),
    )
}

struct Cells<'a> {
    record: &'a Record,
    letter: Formula,
}

impl Cells<'_> {
    fn name(&self, part: &Range<usize>) -> Formula {
        math!("@_{@,@}", self.letter, part.start + 1, part.end)
    }

    fn stepper(&self, verdict: Element) -> Element {
        let record = self.record;
        let (end, n) = (Key::new("end", &[]), record.word.len());
        let mut frames: Vec<Frame> = record.parts().map(|part| self.frame(&part)).collect();
        frames
            .last_mut()
            .into_iter()
            .for_each(|last| last.reveal.push(end.clone()));
        let mut closing = Vec::new();
        if n > 1 {
            closing.push(Element::Paragraph(text!(
                "The last cell, for one, comes from these cuts:"
            )));
            closing.push(Element::Table(self.worked(0..n)));
        }
        closing.push(verdict);
        Element::stepper(
            vec![
                Element::Table(self.triangle()),
                Element::Group {
                    key: Some(end),
                    elements: closing,
                },
            ],
            frames,
        )
    }

    fn triangle(&self) -> Table {
        let record = self.record;
        let n = record.word.len();
        let cell = |part: Range<usize>| Cell {
            key: Some(key(&part)),
            work: self.name(&part).into(),
            mark: Mark::Faint.when(record.cell(part.clone()).is_empty()),
            value: members(record, &part)
                .pointing_at(sources(record, &part))
                .into(),
        };
        let row = |length: usize| {
            Row::of(
                std::iter::once(Cell::from(length.to_string()))
                    .chain((0..=n - length).map(|start| cell(start..start + length))),
            )
        };
        let symbols = record
            .word
            .iter()
            .map(|&a| Formula::from(record.grammar.alphabet().symbol(a)).into());
        Table {
            head: std::iter::once(text!("Length")).chain(symbols).collect(),
            rows: (1..=n).map(row).collect(),
            header_columns: 1,
            grid: true,
            given: Some(1),
            ..Table::default()
        }
    }

    fn frame(&self, part: &Range<usize>) -> Frame {
        const LISTED: usize = 6;
        let record = self.record;
        let reason = |(rule, cut): Reason| match cut {
            None => Text::from(rules::rule(&record.grammar, rule)),
            Some(cut) => text!(
                "@ on $@ @$",
                rules::rule(&record.grammar, rule),
                self.name(&(part.start..cut)),
                self.name(&(cut..part.end))
            ),
        };
        let mut reasons = record.reasons(part.clone()).map(reason);
        let mut listed: Vec<Text> = reasons.by_ref().take(LISTED).collect();
        listed.extend(reasons.next().map(|_| text!("more")));
        let why = if listed.is_empty() {
            text!("since no rule fits")
        } else {
            text!("by @", Text::series(listed))
        };
        Frame {
            caption: text!("$@ = @$, @.", self.name(part), members(record, part), why),
            light: [sources(record, part), vec![key(part)]].concat(),
            reveal: vec![key(part)],
            ..Frame::default()
        }
    }

    /// One cell, with a row for each way to cut its part.
    fn worked(&self, part: Range<usize>) -> Table {
        let record = self.record;
        let (grammar, reasons): (_, Vec<Reason>) =
            (&record.grammar, record.reasons(part.clone()).collect());
        let row = |cut: usize| {
            let half = |half: Range<usize>| {
                Text::from(
                    math!("@ = @", self.name(&half), members(record, &half))
                        .pointing_at([key(&half)]),
                )
            };
            let fitting = reasons
                .iter()
                .filter(|(_, at)| *at == Some(cut))
                .map(|(rule, _)| rules::rule(grammar, *rule));
            let halves = [part.start..cut, cut..part.end]
                .map(|half| word(grammar.alphabet(), &record.word[half]));
            Row::of([
                math!("@ · @", halves[0], halves[1]).into(),
                half(part.start..cut),
                half(cut..part.end),
                crate::explain::control::entries(fitting),
            ])
        };
        Table {
            head: vec![
                text!("Cut"),
                text!("Left"),
                text!("Right"),
                text!("Rules that fit"),
            ],
            rows: (part.start + 1..part.end).map(row).collect(),
            header_columns: 1,
            ..Table::default()
        }
    }
}
