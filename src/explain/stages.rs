//! Steppers whose frames are whole stages of a derivation, each a caption and its items.

use super::{Frame, Item, Key, Text};

pub type Stage = (Text, Vec<Item>);

/// Each stage takes the place of the one before.
pub fn one_after_another(stages: Vec<Stage>) -> Item {
    let key = |at: usize| Key::new("stage", &[at]);
    let each = stages
        .into_iter()
        .enumerate()
        .map(|(at, (caption, items))| {
            let frame = Frame {
                caption,
                light: Vec::new(),
                reveal: vec![key(at)],
                remove: at.checked_sub(1).map(key).into_iter().collect(),
            };
            (
                Item::Group {
                    key: Some(key(at)),
                    items,
                },
                frame,
            )
        });
    let (items, frames): (Vec<Item>, Vec<Frame>) = each.unzip();
    match frames.len() {
        1 => Item::group(items),
        _ => Item::stepper(items, frames),
    }
}
