//! Finds the figure or the answer that each of a block's captions belongs to.

use crate::doc::element::{Outlet, Part, Section};
use crate::doc::{Element, Filing};
use crate::eval::Case;
use crate::source::Block;
use crate::theory::Value;

/// Marks the figure that a numbered block starts with, and the result if it has a caption.
pub fn mark(elements: &mut Vec<Element>, block: &Block, cases: &[Case]) {
    if block.result_caption.is_some() {
        mark_result(elements, cases);
    }
    let has_number = block.name.is_some() || block.caption.is_some();
    if let Some(first @ Element::Figure(_)) = elements.first_mut().filter(|_| has_number) {
        *first = Element::Captioned(Part::Input, vec![first.clone()]);
    }
}

/// Marks the last figure of the result, or the last answer. With neither, the caption ends the block.
fn mark_result(elements: &mut Vec<Element>, cases: &[Case]) {
    if let Some(Element::Solution(work)) = elements.last_mut() {
        return mark_result(work, cases);
    }
    let result = cases.first().map(|case| &case.shown().result);
    let last_step = elements
        .iter()
        .rposition(|element| matches!(element, Element::Step(_)));
    let from = last_step.unwrap_or(elements.len().saturating_sub(1));
    match result.and_then(|result| last_showing(&mut elements[from..], result)) {
        Some(found) => *found = Element::Captioned(Part::Result, vec![found.clone()]),
        None => elements.push(Element::Captioned(Part::Result, Vec::new())),
    }
}

fn last_showing<'a>(elements: &'a mut [Element], result: &Value) -> Option<&'a mut Element> {
    elements.iter_mut().rev().find_map(|element| match element {
        Element::Figure(figure) => {
            let is_result = figure
                .value
                .as_ref()
                .is_some_and(|value| match (value, result) {
                    (Value::Finite(drawn), Value::Finite(result)) => drawn.is_renaming_of(result),
                    _ => value.kind() == result.kind(),
                });
            (is_result && !figure.repeats && figure.filing == Filing::InOrder).then_some(element)
        }
        Element::Answer(_) if result.as_finite().is_none() => Some(element),
        Element::Only(Outlet::Screen | Outlet::Neither, _)
        | Element::Step(Section { folded: true, .. }) => None,
        _ => last_showing(element.children_mut(), result),
    })
}
