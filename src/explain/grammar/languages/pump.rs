//! The lesson on pumping one word of a grammar: its tree, and the trees for i = 0 and 2.

use crate::doc::{Element, Equation, Mark, Text, math, text};
use crate::explain::examples::word;
use crate::explain::grammar::rules;
use crate::explain::grammar::tree::TreeFigure;
use crate::explain::pumping::{Letters, marked};
use crate::explain::{FigureBuilder, Lesson};
use crate::theory::grammar::languages::pump::Record;

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let (grammar, letters) = (&record.grammar, Letters::new(builder.textbook, true));
    let [u, v, x, y, z] = std::array::from_fn(|at| &letters.pieces[at]);
    let method = vec![
        Element::Paragraph(text!(
            "In a tall enough parse tree, some variable $A$ lies under itself. The part of the tree between the two can be cut out, or repeated:"
        )),
        Element::Display(math!(
            "S ⇒* @A@,~~A ⇒* @A@,~~A ⇒* @~~~`give`~~~@ ∈ L",
            u,
            z,
            v,
            y,
            x,
            letters.pumped(&math!("i"))
        )),
    ];
    let (pieces, alphabet) = (record.pieces(), grammar.alphabet());
    let pieces = pieces.each_ref().map(Vec::as_slice);
    let repeated = rules::sym(grammar, record.tree.0[record.cuts[1]].sym());
    let figure = |i: usize, tag, caption: Text| {
        // Each copy of a pumped piece is a stretch of its own.
        let copies = (0..5).flat_map(|at| vec![at; if at % 2 == 1 { i } else { 1 }]);
        let (mut names, mut cuts, mut pumped) = (Vec::new(), vec![0], Vec::new());
        for at in copies {
            let (from, length) = (cuts[cuts.len() - 1], record.cuts[at + 1] - record.cuts[at]);
            pumped.extend(match at {
                1 => from + 1..from + length + 1,
                3 => from..from + length,
                _ => 0..0,
            });
            names.push(letters.pieces[at].clone());
            cuts.push(from + length);
        }
        let mark = |node| Mark::Focus.when(pumped.contains(&node));
        TreeFigure {
            mark: &mark,
            spans: (&names, &cuts),
            ..TreeFigure::new(grammar, &record.pumped(i), tag)
        }
        .element(caption)
    };
    let line = |i: usize| {
        Equation::of(letters.pumped(&math!("@", i)))
            .equals(marked(&pieces, i, |piece| word(alphabet, piece)))
    };
    let elements = vec![
        Element::Paragraph(text!(
            "In the tree of @, the lowest variable that lies under itself is @. The part between the two is marked.",
            word(alphabet, &pieces.concat()),
            repeated
        )),
        Element::Row(vec![
            figure(1, "a", text!("The tree of the word.")),
            figure(0, "b", text!("Cut out: $i = 0$.")),
            figure(2, "c", text!("Repeated: $i = 2$.")),
        ]),
        letters.split(alphabet, &pieces),
        Element::Equations((0..3).map(line).collect()),
    ];
    Lesson {
        title: text!("Pumping a word"),
        method,
        elements,
    }
}
