//! The lesson on a derivation: one line for each step, with the parse tree growing beside it.

use crate::doc::{Element, Equation, Formula, Frame, Key, Mark, Text, count, math, text};
use crate::explain::examples::word;
use crate::explain::grammar::rules;
use crate::explain::grammar::tree::{TreeFigure, epsilon_key, node_key};
use crate::explain::symbols::abridged;
use crate::explain::{Lesson, notes};
use crate::limits::SHOWN_ROWS;
use crate::theory::grammar::Grammar;
use crate::theory::grammar::parsing::derive::{Line, Order, Record, lines};
use crate::theory::grammar::tree::Tree;

const TAG: &str = "t";

pub fn explain(
    Record {
        grammar,
        word: derived,
        order,
        tree,
    }: &Record,
) -> Lesson {
    let side = if *order == Order::Leftmost {
        "leftmost"
    } else {
        "rightmost"
    };
    let method = vec![
        Element::Paragraph(text!(
            "Begin with the start variable. Each step replaces the @ variable by the right side of one of its rules, and hangs that right side under it in the tree:",
            side
        )),
        Element::Display(match order {
            Order::Leftmost => math!("xAγ ⇒ xαγ~~`for a rule`~~A → α"),
            Order::Rightmost => math!("γAx ⇒ γαx~~`for a rule`~~A → α"),
        }),
    ];
    let lines: Vec<Line> = lines(tree, *order).take(SHOWN_ROWS + 1).collect();
    let children = tree.children();
    let start = rules::variable(grammar, grammar.start());
    let mut frames = vec![Frame {
        caption: text!("Begin with @.", start),
        light: vec![node_key(TAG, 0)],
        ..Frame::default()
    }];
    let mut equations = Vec::new();
    for (step, pair) in lines.windows(2).enumerate() {
        let node = pair[0].next.map_or(0, |at| pair[0].nodes[at]);
        let rule = tree.0[node]
            .rule()
            .map(|rule| rules::rule(grammar, rule))
            .unwrap_or_default();
        let (key, left) = (
            Key::new("line", &[step]),
            if step == 0 {
                start.clone()
            } else {
                Formula::default()
            },
        );
        equations.push(Equation::of(left).keyed(key.clone()).line(
            '⇒',
            marked_line(grammar, tree, &pair[1]),
            rule.clone().into(),
        ));
        let grown: Vec<Key> = children[node]
            .iter()
            .map(|&child| node_key(TAG, child))
            .chain([epsilon_key(TAG, node), key])
            .collect();
        frames.push(Frame {
            caption: text!("Apply @.", rule),
            light: grown.clone(),
            reveal: grown,
            ..Frame::default()
        });
    }
    let (spelled, steps) = (
        word(grammar.alphabet(), derived),
        tree.0.len() - derived.len(),
    );
    let figure =
        TreeFigure::new(grammar, tree, TAG).element(text!("The parse tree of @.", spelled));
    let mut elements = vec![Element::stepper(
        vec![Element::Row(vec![Element::Equations(equations), figure])],
        frames,
    )];
    elements.extend(notes::cut_note(steps, "step"));
    elements.push(Element::Paragraph(text!(
        "So @, in @. No derivation of it is shorter.",
        math!("@ ⇒* @", start, spelled),
        count(steps, "step")
    )));
    Lesson {
        title: Text::from(format!("A {side} derivation of ")).then(spelled),
        method,
        elements,
    }
}

/// A sentential form, with the variable that is replaced next marked.
pub(super) fn marked_line(grammar: &Grammar, tree: &Tree, line: &Line) -> Formula {
    let each = line.form(tree).into_iter().enumerate();
    abridged(
        each.map(|(at, sym)| {
            rules::sym(grammar, sym).marked(Mark::Focus.when(Some(at) == line.next))
        }),
    )
}
