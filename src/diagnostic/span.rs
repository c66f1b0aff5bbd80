//! Places in source text.

use std::ops::Range;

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

/// Text lifted out of a file, which still knows where each byte came from.
///
/// A block inside a quote or a list loses its indentation, so one offset is not enough.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    text: String,
    /// Where it begins in the file.
    start: usize,
    /// Where each later run of the text begins: (offset here, offset in the file). Most have none.
    runs: Vec<(usize, usize)>,
}

impl Excerpt {
    /// Text that stands in the file at `start`.
    pub fn new(text: impl Into<String>, start: usize) -> Self {
        Self {
            text: text.into(),
            start,
            runs: Vec::new(),
        }
    }

    /// Appends text that stands in the file at `start`.
    pub fn push(&mut self, text: &str, start: usize) {
        let (here, there) = self.runs.last().copied().unwrap_or((0, self.start));
        if there + self.text.len() - here != start {
            self.runs.push((self.text.len(), start));
        }
        self.text.push_str(text);
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn span(&self) -> Span {
        self.span_of(0..self.text.len())
    }

    /// Where a range of this text stands in the file.
    pub fn span_of(&self, range: Range<usize>) -> Span {
        let start = self.origin(range.start);
        let end = if range.is_empty() {
            start
        } else {
            self.origin(range.end - 1) + 1
        };
        Span {
            start,
            end: end.max(start),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        let mut part = Self::new(&self.text[range.clone()], self.origin(range.start));
        let later = &self.runs[self.runs.partition_point(|run| run.0 <= range.start)..];
        let inside = later.iter().take_while(|run| run.0 < range.end);
        part.runs
            .extend(inside.map(|&(here, there)| (here - range.start, there)));
        part
    }

    pub fn trim(&self) -> Self {
        let start = self.text.len() - self.text.trim_start().len();
        self.slice(start..start + self.text.trim().len())
    }

    fn origin(&self, offset: usize) -> usize {
        let run = self
            .runs
            .partition_point(|run| run.0 <= offset)
            .checked_sub(1);
        let (here, there) = run.map_or((0, self.start), |run| self.runs[run]);
        there + offset - here
    }
}

/// A decoded file, with the path that messages show for it.
#[derive(Clone, Debug)]
pub struct SourceFile {
    path: String,
    text: String,
    line_starts: Vec<usize>,
    /// Included files, each with the first of the offsets that it was given.
    attached: Vec<(usize, SourceFile)>,
}

/// A resolved span: all that is needed to print it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    pub line: usize,
    /// Counted in characters, from 1.
    pub column: usize,
    /// The line, cut if it is very long.
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
}

impl SourceFile {
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        let text: String = text.into();
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self {
            path: path.into(),
            text,
            line_starts,
            attached: Vec::new(),
        }
    }

    /// Gives another file the offsets after this one's, and returns the first of them.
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

    /// The file that `span` is in, and where it stands there.
    pub(super) fn resolve(&self, span: Span) -> (&Self, Span) {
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
    fn an_excerpt_maps_back_across_stripped_indentation() {
        let file = SourceFile::new("a.md", "> δ: x\n> ε: y\n");
        let mut body = Excerpt::new("δ: x\n", 2);
        body.push("ε: y\n", 10);
        let y = body.slice(6..12).trim().span_of(4..5);
        let place = file.place(y);
        assert_eq!((place.line, place.column), (2, 6));
        assert_eq!(&place.text[place.marked], "y");
    }

    #[test]
    fn a_span_past_the_end_is_clamped() {
        let place = SourceFile::new("a.md", "é").place((1..90).into());
        assert_eq!((place.line, place.column, place.marked), (1, 1, 0..2));
    }
}
