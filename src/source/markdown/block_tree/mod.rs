//! The block parser: finds how quotes, lists, footnotes and containers nest.
//!
//! It reads line by line, as CommonMark specifies, with a stack of open blocks (`frame`) and at
//! most one open leaf (`leaf`). Inline text is left unparsed. `solution_leaks` reports the mistakes
//! that would leave part of a solution outside its container.

mod frame;
mod leaf;
mod solution_leaks;

use std::ops::Range;

use super::html::OpenElements;
use super::line::{
    Bullet, CODE_INDENT, Fence, Line, footnote_label, heading_level, is_rule, is_space,
    is_underline,
};
use super::marker::{Ending, Marker};
use crate::diagnostic::{Excerpt, Result, Sink, Span, lines};
use crate::limits::{check_nesting, fixed, too_large};
use crate::source::text::excerpt::range_in;
use crate::source::tree::ContainerKind;
use frame::{Frame, FrameKind};
use leaf::Leaf;
use solution_leaks::LeakState;

/// A Markdown block whose inline text is not yet parsed.
#[derive(Debug)]
pub enum Part {
    /// Paragraphs, tables and link definitions with no blank line between them.
    Prose(Excerpt),
    Heading {
        level: u8,
        text: Excerpt,
    },
    Rule,
    /// `verbatim` is for `<pre>`, `<script>` and their like, in which nothing is a formula.
    Html {
        text: Excerpt,
        verbatim: bool,
        /// The ranges of `text` that are inline Markdown.
        markdown: Vec<Range<usize>>,
    },
    /// A comment, with its first line.
    Comment(Excerpt),
    /// `info` is what follows the fence.
    Code {
        info: Excerpt,
        fence: Span,
        text: Excerpt,
    },
    Quote(Vec<Part>),
    List {
        bullet: u8,
        first_number: Option<u64>,
        loose: bool,
        items: Vec<Vec<Part>>,
    },
    Footnote {
        label: Excerpt,
        body: Vec<Part>,
    },
    Container(Box<Opener>, Vec<Part>),
}

/// The opening line of a container.
#[derive(Debug)]
pub struct Opener {
    /// `None` for a layout wrapper, such as `columns`.
    pub kind: Option<ContainerKind>,
    /// The name and any further classes, in lower case.
    pub names: Vec<String>,
    pub title: Excerpt,
    pub id: Option<String>,
    pub folded: bool,
    pub span: Span,
    ending: Ending,
}

#[derive(Default)]
pub struct BlockTree {
    pub parts: Vec<Part>,
    /// The byte ranges of the solutions and footnotes, sorted and disjoint.
    pub hideable: Vec<Range<usize>>,
}

/// Parses the block structure. If a limit is exceeded, reports it and returns an empty tree.
pub fn parse_block_tree(source: &Excerpt, sink: &mut Sink) -> BlockTree {
    let mut reader = Reader {
        source,
        stack: vec![Frame::new(FrameKind::Page, 0)],
        leaf: None,
        line_start: 0,
        after_blank: false,
        formula_end: 0,
        searched: 0,
        elements: OpenElements::default(),
        leaks: LeakState::default(),
        hideable: Vec::new(),
        sink,
    };
    let read = reader.read();
    reader.sink.ok(read).unwrap_or_default()
}

struct Reader<'a> {
    source: &'a Excerpt,
    /// The open blocks, outermost first. Never empty: the first is the page.
    stack: Vec<Frame>,
    /// The open leaf of the innermost frame.
    leaf: Option<Leaf>,
    line_start: usize,
    after_blank: bool,
    /// Lines that start before this offset are inside a displayed formula.
    formula_end: usize,
    /// The offset up to which closing delimiters have been searched for, so that no line is scanned
    /// twice.
    searched: usize,
    elements: OpenElements,
    leaks: LeakState,
    hideable: Vec<Range<usize>>,
    sink: &'a mut Sink,
}

/// The construct that a line starts.
enum Start<'a> {
    /// The closing line of the container at this index in the stack.
    Closer(usize),
    StrayCloser,
    Container(Marker<'a>),
    Quote,
    Item(Bullet),
    Footnote(&'a str),
    /// Pandoc's `: meaning`, under a term.
    Definition,
    Heading(usize),
    Rule,
    Leaf(Leaf),
}

impl<'a> Reader<'a> {
    fn is_fenced(&self) -> bool {
        matches!(self.leaf, Some(Leaf::Fenced(_)))
    }

    fn read(&mut self) -> Result<BlockTree> {
        let text = self.source.as_str();
        let mut marks = 0;
        for (line, _) in lines(text) {
            let was_fenced = self.is_fenced();
            let end = self.line_start + line.trim_end_matches('\n').len();
            self.line(Line::new(text, self.line_start..end))?;
            if !(was_fenced && self.is_fenced()) {
                marks += 1 + line.bytes().filter(u8::is_ascii_punctuation).count();
            }
            if marks > fixed::PAGE_MARKS {
                let error = too_large(fixed::PAGE_MARKS, "lines and punctuation marks in one page");
                return Err(error.at(self.source.span_of(self.line_start..end)));
            }
            self.line_start += line.len();
        }
        self.close_to(1);
        let parts = std::mem::take(&mut self.top().parts);
        Ok(BlockTree {
            parts,
            hideable: std::mem::take(&mut self.hideable),
        })
    }

    fn line(&mut self, mut line: Line<'a>) -> Result<()> {
        if line.is_blank() && self.after_blank && self.leaf.is_none() && !self.leaks.in_quote {
            return Ok(());
        }
        let after_blank = self.after_blank;
        let matched = self
            .stack
            .iter_mut()
            .map(|frame| frame.continues(&mut line, after_blank))
            .take_while(|&matched| matched)
            .count();
        if matched == self.stack.len() && self.continue_leaf(line) {
            return Ok(());
        }
        if line.is_blank() {
            // An item may begin with one blank line, but not with two.
            let empty_item = self.leaf.is_none() && self.top().is_empty_item();
            self.close_to(matched.min(self.stack.len() - usize::from(empty_item)));
            self.leaks
                .blank_line(self.stack.iter().any(Frame::is_quote));
            self.after_blank = true;
            return Ok(());
        }
        let start = self.start(line, matched);
        if start.is_none() && self.continue_lazily(line) {
            return Ok(());
        }
        self.check_end_of_solution(matched, start.as_ref(), line);
        self.close_to(matched);
        self.begin(start, line)?;
        self.after_blank = false;
        Ok(())
    }

    /// `matched` is how many open frames the line continues.
    fn start(&self, line: Line<'a>, matched: usize) -> Option<Start<'a>> {
        let text = line.content();
        if let Some(start) = self.container_start(text, matched) {
            return Some(start);
        }
        let in_prose = matches!(self.leaf, Some(Leaf::Prose { .. }));
        if line.indent() >= CODE_INDENT {
            return (line.is_code() && !in_prose).then(|| Start::Leaf(Leaf::indented()));
        }
        let interrupts =
            matched == self.stack.len() && self.leaf.as_ref().is_some_and(Leaf::is_paragraph);
        let may_list = |bullet: &Bullet| {
            !interrupts
                || bullet.number.is_none_or(|n| n == 1) && !text[bullet.length..].trim().is_empty()
        };
        match text.bytes().next()? {
            b'>' => Some(Start::Quote),
            b'#' => heading_level(text).map(Start::Heading),
            b'[' => footnote_label(text)
                .filter(|label| text[label.len() + 3..].starts_with(':'))
                .map(Start::Footnote),
            b':' if text[1..].starts_with(is_space)
                && (interrupts || self.stack[matched - 1].awaits_definition()) =>
            {
                Some(Start::Definition)
            }
            _ if is_rule(text) => Some(Start::Rule),
            _ => Bullet::starting(text)
                .filter(may_list)
                .map(Start::Item)
                .or_else(|| self.leaf_start(line, in_prose).map(Start::Leaf)),
        }
    }

    /// Recognises a container's opening or closing line at any indentation. Treating an indented
    /// solution as code would publish it.
    fn container_start(&self, text: &'a str, matched: usize) -> Option<Start<'a>> {
        if let Some(index) = self.closed_by(text, matched) {
            return Some(Start::Closer(index));
        }
        if Fence::starting(text).is_some_and(|(fence, rest)| fence.mark == b':' && rest.is_empty())
        {
            return Some(Start::StrayCloser);
        }
        let in_quote = || self.stack[..matched].iter().any(Frame::is_quote);
        Marker::parse(text)
            .filter(|marker| marker.ending != Ending::Quote || in_quote())
            .map(Start::Container)
    }

    /// Opens each block that the line starts, and passes the remaining text to a leaf.
    fn begin(&mut self, mut start: Option<Start<'a>>, mut line: Line<'a>) -> Result<()> {
        loop {
            let kind = match start {
                Some(Start::Quote) => {
                    line.consume_quote();
                    FrameKind::Quote
                }
                Some(Start::Item(bullet)) => FrameKind::item(bullet, &mut line),
                Some(Start::Footnote(label)) => {
                    line.consume(label.len() + 4);
                    line.unindent(line.indent());
                    FrameKind::Footnote(self.excerpt(label))
                }
                Some(Start::Definition) => {
                    FrameKind::Definition(frame::consume_marker(1, &mut line))
                }
                Some(Start::Container(marker)) => return self.open_container(&marker, line),
                other => {
                    self.begin_text(other, line);
                    return Ok(());
                }
            };
            self.open(kind, line)?;
            if line.is_blank() {
                return Ok(());
            }
            start = self.start(line, self.stack.len());
        }
    }

    fn begin_text(&mut self, start: Option<Start<'a>>, line: Line<'a>) {
        match start {
            Some(Start::Closer(index)) => return self.close_container(index),
            Some(Start::StrayCloser) => return self.stray_closer(line),
            _ => self.update_looseness(),
        }
        match start {
            Some(Start::Heading(level)) => {
                let text = self.excerpt(heading_text(&line.content()[level..]));
                self.leaks.new_section();
                self.top().parts.push(Part::Heading {
                    level: level as u8,
                    text,
                });
            }
            Some(Start::Rule) => self.top().parts.push(Part::Rule),
            Some(Start::Leaf(leaf)) => self.open_leaf(leaf, line),
            _ => self.open_leaf(Leaf::prose(), line),
        }
    }

    fn open_container(&mut self, marker: &Marker<'a>, line: Line<'a>) -> Result<()> {
        let span = self.span(line);
        self.check_name(marker, span);
        let opener = Opener {
            kind: marker.kind(),
            names: marker.names.clone(),
            title: self.excerpt(if marker.is_titled_solution() {
                ""
            } else {
                marker.title
            }),
            id: marker.id.map(str::to_owned),
            folded: marker.folded,
            span,
            ending: marker.ending.clone(),
        };
        self.open(
            FrameKind::Container {
                opener: Box::new(opener),
                indent: line.indent(),
                body_indent: None,
                may_start_with_code: frame::may_be_code(
                    &self.source.as_str()[line.content_range().end..],
                ),
            },
            line,
        )
    }

    fn open(&mut self, mut kind: FrameKind, line: Line) -> Result<()> {
        check_nesting("quotes, lists and containers", self.stack.len())
            .map_err(|error| error.at(self.span(line)))?;
        match &mut kind {
            FrameKind::Item { bullet, loose, .. } if self.top().ends_in_list(bullet.mark) => {
                *loose = self.after_blank
            }
            _ => self.update_looseness(),
        }
        if !matches!(kind, FrameKind::Quote) {
            self.leaks.new_section();
        }
        self.after_blank = false;
        self.stack.push(Frame::new(kind, self.line_start));
        Ok(())
    }

    /// A blank line between two parts of an item makes its list loose.
    fn update_looseness(&mut self) {
        let after_blank = self.after_blank;
        if let Frame {
            kind: FrameKind::Item { loose, .. },
            parts,
            ..
        } = self.top()
        {
            *loose |= after_blank && !parts.is_empty();
        }
    }

    fn top(&mut self) -> &mut Frame {
        self.stack.last_mut().expect("the page is never closed")
    }

    fn span(&self, line: Line) -> Span {
        self.source.span_of(line.content_range())
    }

    /// `part` must be a subslice of the source.
    fn excerpt(&self, part: &str) -> Excerpt {
        self.source.slice(range_in(self.source.as_str(), part))
    }

    /// Whether a line under a paragraph makes it a heading.
    fn underlines(line: Line) -> bool {
        line.indent() < CODE_INDENT && is_underline(line.content())
    }
}

/// Without the `#`s that may close a heading.
fn heading_text(text: &str) -> &str {
    let open = text.trim_end().trim_end_matches('#');
    if open.ends_with(is_space) {
        open.trim()
    } else {
        text.trim()
    }
}
