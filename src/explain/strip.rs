//! `show: frames`: each moment of a stepper as a figure of its own, for paper and slides.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::diagram::{Diagram, Drawing, Figure, Placement};
use super::item::Stepper;
use super::{Frame, Item, Key, Mark};

pub fn add_to(items: &mut [Item]) {
    for item in items {
        match item {
            Item::Stepper(stepper) => stepper.strip = strip(stepper),
            _ => add_to(item.children_mut()),
        }
    }
}

/// The frames of the stepper's last drawing. A series of drawings, as in state elimination, is a strip already.
fn strip(stepper: &Stepper) -> Vec<Figure> {
    let mut steady = stepper.items.iter().flat_map(|item| match item {
        Item::Row(items) | Item::Group { key: None, items } => &items[..],
        _ => std::slice::from_ref(item),
    });
    let Some(Item::Figure(figure)) = steady.rfind(|item| matches!(item, Item::Figure(_))) else {
        return Vec::new();
    };
    let Drawing::Diagram(whole) = &figure.drawing else {
        return Vec::new();
    };
    let whole = Arc::new(whole.clone());
    let mut hidden: BTreeSet<&Key> = stepper
        .frames
        .iter()
        .flat_map(|frame| &frame.reveal)
        .collect();
    let each = stepper.frames.iter().map(|frame| {
        frame.reveal.iter().for_each(|key| _ = hidden.remove(key));
        hidden.extend(&frame.remove);
        Figure::new(
            Drawing::Diagram(moment(&whole, frame, &hidden)),
            frame.caption.clone(),
            frame.caption.clone(),
        )
    });
    each.collect()
}

fn moment(whole: &Arc<Diagram>, frame: &Frame, hidden: &BTreeSet<&Key>) -> Diagram {
    let mut diagram = Diagram::clone(whole);
    let shown = |key: &Option<Key>| !key.as_ref().is_some_and(|key| hidden.contains(key));
    diagram.retain(|node| shown(&node.key), |edge| shown(&edge.key));
    let parts = diagram
        .nodes
        .iter_mut()
        .map(|node| (&mut node.key, &mut node.mark));
    for (key, mark) in parts.chain(
        diagram
            .edges
            .iter_mut()
            .map(|edge| (&mut edge.key, &mut edge.mark)),
    ) {
        if key.take().is_some_and(|key| frame.light.contains(&key)) {
            *mark = Mark::Focus;
        }
    }
    if !matches!(diagram.placement, Placement::Like(_)) {
        diagram.placement = Placement::Like(whole.clone());
    }
    diagram
}
