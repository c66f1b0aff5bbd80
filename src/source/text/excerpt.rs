//! Splits and joins text while keeping track of its offsets in the source file.

use std::ops::Range;

use crate::diagnostic::Excerpt;

/// Appends a range of `source`, preserving each byte's offset in its file.
pub fn append(text: &mut Excerpt, source: &Excerpt, range: Range<usize>) {
    let span = source.span_of(range.clone());
    let middle = source
        .as_str()
        .floor_char_boundary(range.start.midpoint(range.end));
    if span.end - span.start == range.len() || middle <= range.start {
        text.push(&source.as_str()[range], span.start);
    } else {
        append(text, source, range.start..middle);
        append(text, source, middle..range.end);
    }
}

/// The range of `part` in `whole`, of which it must be a subslice. An empty `part` gives `0..0`.
pub fn range_in(whole: &str, part: &str) -> Range<usize> {
    let start = (part.as_ptr() as usize).saturating_sub(whole.as_ptr() as usize);
    if part.is_empty() {
        0..0
    } else {
        start..start + part.len()
    }
}
