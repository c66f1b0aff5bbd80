//! The lessons on union, concatenation, star, reversal and homomorphism of grammars.

use crate::doc::{Element, Formula, Mark, Text, math, text};
use crate::explain::Lesson;
use crate::explain::grammar::rules;
use crate::limits::SHOWN_ROWS;
use crate::theory::grammar::languages::closure::{Operation, Record};

pub fn explain(
    Record {
        operation,
        inputs,
        renamed,
        result,
    }: &Record,
) -> Lesson {
    let (title, idea, rule) = match operation {
        Operation::Union => (
            "Union",
            text!(
                "Keep the variables of the two grammars apart. A new start chooses one of the old ones:"
            ),
            math!("S → S_1 ∣ S_2"),
        ),
        Operation::Concat => (
            "Concatenation",
            text!(
                "Keep the variables of the two grammars apart. A new start derives a word of each:"
            ),
            math!("S → S_1 S_2"),
        ),
        Operation::Star => (
            "Star",
            text!("A new start derives the old one any number of times:"),
            math!("S → S_1 S ∣ ε"),
        ),
        Operation::Reverse => (
            "Reversal",
            text!(
                "Write each right side backwards. Every parse tree then becomes its mirror image:"
            ),
            math!("A → α~~`becomes`~~A → α^R"),
        ),
        Operation::Map(_) => (
            "Homomorphism",
            text!("Replace each terminal by its image. The variables stay:"),
            math!("A → α~~`becomes`~~A → h(α)"),
        ),
    };
    let mut elements = Vec::new();
    if let [left, right] = &inputs[..] {
        elements.push(Element::Row(vec![rules::plain(left), rules::plain(right)]));
        let changed = renamed
            .iter()
            .filter(|(old, new)| right.name(*old) != result.name(*new))
            .take(SHOWN_ROWS);
        let changed: Vec<Text> = changed
            .map(|(old, new)| {
                text!(
                    "@ becomes @",
                    rules::variable(right, *old),
                    rules::variable(result, *new)
                )
            })
            .collect();
        elements.push(Element::Paragraph(match changed.len() {
            0 => text!("The two share no variable, so their rules can stand together."),
            _ => text!(
                "In the second grammar, @. Then the rules can stand together.",
                Text::series(changed)
            ),
        }));
    }
    if let Operation::Map(h) = operation {
        let image = |a| {
            math!(
                "h(@) = @",
                h.source.symbol(a),
                Formula::word(&h.target, h.image(a))
            )
        };
        elements.push(Element::Paragraph(text!(
            "Here @.",
            Text::series(h.source.letters().take(SHOWN_ROWS).map(image))
        )));
    }
    let has_new_start = !matches!(operation, Operation::Reverse | Operation::Map(_));
    if has_new_start {
        let old = inputs[0].start();
        let second = renamed
            .iter()
            .find(|(old, _)| *old == inputs[1].start())
            .map(|(_, new)| *new);
        let name = |variable| rules::variable(result, variable);
        let olds = Text::series(std::iter::once(old).chain(second).map(name));
        elements.push(Element::Paragraph(text!(
            "The new start is @, which leads to @:",
            name(result.start()),
            olds
        )));
    }
    elements.extend(rules::result(result, |left, _| {
        Mark::New.when(has_new_start && left == result.start())
    }));
    Lesson {
        title: title.into(),
        method: vec![Element::Paragraph(idea), Element::Display(rule)],
        elements,
    }
}
