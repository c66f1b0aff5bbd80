//! Puts excerpts together from pieces of others.

use std::ops::Range;

use crate::diagnostic::Excerpt;

/// Appends a range of `source`, with each byte keeping its place in its file.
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
