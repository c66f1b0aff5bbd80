//! Keys, which link the parts of a lesson that are highlighted, shown or hidden together.

use std::fmt::Write;

use crate::theory::State;

/// Identifies a row, cell, state, edge or group. Parts that share a key are highlighted together.
/// It holds only ASCII letters, digits and `-`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(String);

impl Key {
    /// The tag followed by the numbers: `Key::new("R", &[1, 2, 0])` is `R1-2-0`.
    pub fn new(tag: &'static str, numbers: &[usize]) -> Self {
        let mut key = String::with_capacity(tag.len() + 3 * numbers.len());
        key.push_str(tag);
        for (at, number) in numbers.iter().enumerate() {
            key.extend((at > 0).then_some('-'));
            let _ = write!(key, "{number}");
        }
        Self(key)
    }

    /// A state of the diagram that was made with `tag`.
    pub fn state(tag: &'static str, q: State) -> Self {
        Self::new(tag, &[q.index()])
    }

    /// The one arrow from `p` to `q` in the diagram that was made with `tag`.
    pub fn edge(tag: &'static str, p: State, q: State) -> Self {
        Self::new(tag, &[p.index(), q.index()])
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}
