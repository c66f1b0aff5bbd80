//! The lesson on ambiguity: the first word with two trees, or how far none was found.

use super::derive::marked_line;
use crate::doc::{Atom, Element, Formula, Mark, count, text};
use crate::explain::Lesson;
use crate::explain::examples::word;
use crate::explain::grammar::rules;
use crate::explain::grammar::tree::TreeFigure;
use crate::limits::SHOWN_ROWS;
use crate::theory::grammar::analysis;
use crate::theory::grammar::parsing::ambiguity::Record;
use crate::theory::grammar::parsing::derive::{Order, lines};

pub fn explain(record: &Record) -> Lesson {
    let method = vec![Element::Paragraph(text!(
        "A grammar is *ambiguous* if some word has two parse trees or, which is the same, two leftmost derivations. No method decides this for every grammar, so try the words in order, shortest first."
    ))];
    Lesson {
        title: text!("Ambiguity"),
        method,
        elements: findings(record),
    }
}

fn findings(record: &Record) -> Vec<Element> {
    let grammar = &record.grammar;
    let Some((witness, trees)) = &record.witness else {
        return vec![Element::Paragraph(match record.words {
            0 if analysis::is_empty(grammar) => {
                text!("The grammar derives no word, so none has two trees.")
            }
            0 => text!(
                "The grammar derives no word of up to @, so nothing was tried.",
                count(record.length, "symbol")
            ),
            words => text!(
                "The language has @ of up to @, and none of them has two trees. That is no proof: a longer word might.",
                count(words, "word"),
                count(record.length, "symbol")
            ),
        })];
    };
    let fork = trees[0]
        .0
        .iter()
        .zip(&trees[1].0)
        .position(|(a, b)| a != b)
        .unwrap_or(0);
    let figure = |side: usize, tag, caption| {
        let children = trees[side].children();
        let mark = |node| Mark::Focus.when(children[fork].contains(&node));
        TreeFigure {
            mark: &mark,
            ..TreeFigure::new(grammar, &trees[side], tag)
        }
        .element(caption)
    };
    let chosen = |side: usize| {
        trees[side].0[fork]
            .rule()
            .map(|rule| rules::rule(grammar, rule))
            .unwrap_or_default()
    };
    let derivation = |side: usize| {
        let lines = lines(&trees[side], Order::Leftmost)
            .map(|line| marked_line(grammar, &trees[side], &line));
        let shown = Formula::at_most(SHOWN_ROWS / 2, lines);
        Element::Display(Formula::join(shown, Atom::Relation('⇒')))
    };
    vec![
        Element::Paragraph(text!(
            "The first word with two trees is @.",
            word(grammar.alphabet(), witness)
        )),
        Element::Row(vec![
            figure(0, "l", text!("With @.", chosen(0))),
            figure(1, "r", text!("With @.", chosen(1))),
        ]),
        Element::Paragraph(text!(
            "Their leftmost derivations part where the trees are marked:"
        )),
        derivation(0),
        derivation(1),
        Element::Paragraph(text!("So the grammar is *ambiguous*.")),
    ]
}
