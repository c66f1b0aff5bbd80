//! Byte ranges in source text, and their resolution to a file, a line and a column.

use std::ops::Range;

use memchr::memchr_iter;
use serde::{Deserialize, Serialize};

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start,
            end: range.end,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

/// A decoded file, with the path that messages show for it.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: String,
    text: String,
    line_starts: Vec<usize>,
    /// Included files, each with the base offset that [`Self::attach`] gave it.
    attached: Vec<(usize, SourceFile)>,
}

/// A span resolved to a line and a column, with the source text needed to print it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
    /// The source line, truncated around the span if it is very long.
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
}

/// Each line, including its newline, with its byte range.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> + Clone {
    let ends = memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
    ends.chain([text.len()]).scan(0, |start, end| {
        let range = std::mem::replace(start, end)..end;
        (!range.is_empty()).then(|| (&text[range.clone()], range))
    })
}

impl SourceFile {
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        let text: String = text.into();
        let breaks = memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self {
            path: path.into(),
            text,
            line_starts,
            attached: Vec::new(),
        }
    }

    /// Adds an included file and returns its base offset. Its offsets follow all those in use, so a
    /// [`Span`] alone identifies the file.
    pub fn attach(&mut self, other: Self) -> usize {
        let base = self.end() + 1;
        self.attached.push((base, other));
        base
    }

    fn end(&self) -> usize {
        self.attached
            .last()
            .map_or(self.text.len(), |(base, file)| base + file.end())
    }

    /// The file that contains `span`, and the span relative to that file.
    fn resolve(&self, span: Span) -> (&Self, Span) {
        match self.attached[..self
            .attached
            .partition_point(|(base, _)| *base <= span.start)]
            .last()
        {
            Some((base, file)) => {
                file.resolve((span.start - base..span.end.saturating_sub(*base)).into())
            }
            None => (self, span),
        }
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// The path of this file, or of the included one that holds `span`.
    pub fn path_at(&self, span: Span) -> &str {
        self.resolve(span).0.path()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number, from 1, of the line that holds `offset`.
    pub fn line(&self, offset: usize) -> usize {
        let (file, span) = self.resolve((offset..offset).into());
        file.line_starts
            .partition_point(|&start| start <= span.start)
    }

    pub fn place(&self, span: Span) -> Place {
        let (file, span) = self.resolve(span);
        file.own_place(span)
    }

    fn own_place(&self, span: Span) -> Place {
        const CONTEXT: usize = 400;
        let start = self.text.floor_char_boundary(span.start);
        let line = self.line(start);
        let line_start = self.line_starts[line - 1];
        let line_end = self
            .line_starts
            .get(line)
            .map_or(self.text.len(), |next| next - 1);
        let from = self
            .text
            .floor_char_boundary(line_start.max(start.saturating_sub(CONTEXT)));
        let to = self.text.ceil_char_boundary(line_end.min(start + CONTEXT));
        let end = self.text.ceil_char_boundary(span.end.clamp(start, to));
        Place {
            line,
            column: self.text[line_start..start].chars().count() + 1,
            text: self.text[from..to].to_owned(),
            marked: start - from..end - from,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_past_the_end_is_clamped() {
        let place = SourceFile::new("a.md", "é").place((1..90).into());
        assert_eq!((place.line, place.column, place.marked), (1, 1, 0..2));
    }
}
