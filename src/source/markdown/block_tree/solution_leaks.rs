//! Reports mistakes in block structure that would leave part of a solution outside its container,
//! where it would be published to students.

use super::frame::{Frame, FrameKind};
use super::leaf::{Fenced, Leaf};
use super::{Opener, Part, Reader, Start};
use crate::diagnostic::{Diagnostic, Span, lines};
use crate::source::markdown::line::{Fence, Line};
use crate::source::markdown::marker::{Ending, Marker, is_solution_name, opens_solution};

/// What the leak checks remember from earlier lines.
#[derive(Default)]
pub struct LeakState {
    /// Whether the last blank line was inside a quote.
    pub in_quote: bool,
    seen_solution: bool,
    /// The previous line closed a solution with a code fence, which may have been meant to open
    /// code.
    fence_closed_solution: bool,
    /// An indented solution has ended, and no heading, item, footnote or container has begun since.
    outdented: bool,
}

impl LeakState {
    pub fn blank_line(&mut self, in_quote: bool) {
        self.in_quote = in_quote;
        self.fence_closed_solution = false;
    }

    pub fn new_section(&mut self) {
        self.outdented = false;
    }
}

fn outside(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!(
        "this {what} is outside the solution above it, and would not be hidden"
    ))
    .at(span)
}

/// The hint on how to keep a line inside a container with this ending.
fn keep_inside(ending: &Ending) -> String {
    match ending {
        Ending::Quote => "start each line of the solution with `>`".to_owned(),
        Ending::Outdent => "indent each line of the solution by four spaces".to_owned(),
        Ending::Fence(fence) => format!(
            "end it with a line `{}`, indented like this one",
            fence.to_text()
        ),
        Ending::Tag(tag) => format!("end it with a line `{tag}`"),
    }
}

impl Reader<'_> {
    pub(super) fn check_name(&mut self, marker: &Marker, span: Span) {
        self.leaks.seen_solution |= marker.is_solution();
        if let Some(misspelling) = marker.misspelled_solution() {
            let error = Diagnostic::error(format!(
                "there is no container `{misspelling}`, and it would not be hidden as a solution"
            ));
            self.sink
                .push(error.at(span).did_you_mean(misspelling, "solution"));
        } else if let Some((name, near)) = marker.near_miss() {
            let warning = Diagnostic::warning(format!(
                "there is no container `{name}`, so this is a callout"
            ));
            self.sink.push(warning.at(span).did_you_mean(name, near));
        }
    }

    /// Reports a line that ends a solution with no blank line between them, and so was probably
    /// meant to be inside it. Call this before closing the frames past `matched`.
    pub(super) fn check_end_of_solution(
        &mut self,
        matched: usize,
        start: Option<&Start>,
        line: Line,
    ) {
        let after_fence = std::mem::take(&mut self.leaks.fence_closed_solution);
        let is_apart = match start {
            Some(Start::Item(_)) => matches!(
                self.stack.get(matched),
                Some(Frame {
                    kind: FrameKind::Item { .. },
                    ..
                })
            ),
            Some(Start::Quote) => {
                Marker::parse(line.content().trim_start_matches(['>', ' '])).is_some()
            }
            Some(Start::Leaf(leaf)) => {
                matches!(leaf, Leaf::Comment { .. }) || line.content().starts_with("</")
            }
            Some(Start::Definition) | None => false,
            Some(_) => true,
        };
        if self.after_blank || is_apart || self.stack[..matched].iter().any(is_solution) {
            return;
        }
        let has_body = |frame: &&Frame| !frame.parts.is_empty() || self.leaf.is_some();
        let ended = self.stack[matched..]
            .iter()
            .find(|frame| is_solution(frame))
            .filter(has_body)
            .and_then(Frame::opener);
        let advice = match ended.map(|opener| &opener.ending) {
            Some(ending @ (Ending::Quote | Ending::Outdent)) => keep_inside(ending),
            _ if after_fence => "give the solution a longer fence than the code in it".to_owned(),
            _ => return,
        };
        let error = outside("line", self.span(line)).hint(advice);
        self.sink
            .push(error.hint("if it is not part of the solution, put a blank line before it"));
    }

    /// Checks the innermost frame, which is ending with no closing line. Reports a container that
    /// needed one, or an empty solution.
    pub(super) fn check_closed(&mut self) {
        let Some((frame, opener)) = self
            .stack
            .last()
            .and_then(|frame| Some((frame, frame.opener()?)))
        else {
            return;
        };
        let diagnostic = match (&opener.ending, opener.is_solution()) {
            (Ending::Fence(_) | Ending::Tag(_), true) => {
                Diagnostic::error("this solution is never closed")
            }
            (Ending::Fence(_) | Ending::Tag(_), false) => {
                Diagnostic::warning("this container is never closed")
            }
            (_, true) if frame.parts.is_empty() => {
                Diagnostic::error("this solution is empty, so what follows it would not be hidden")
            }
            (ending, solution) => {
                self.leaks.outdented = solution && *ending == Ending::Outdent;
                return;
            }
        };
        self.sink
            .push(diagnostic.at(opener.span).hint(keep_inside(&opener.ending)));
    }

    /// Records whether the innermost frame is a solution that a code fence is closing.
    pub(super) fn record_closer(&mut self) {
        let by_code_fence = |opener: &Opener| {
            opener.is_solution()
                && matches!(opener.ending, Ending::Fence(fence) if fence.is_for_code())
        };
        self.leaks.fence_closed_solution = self.top().opener().is_some_and(by_code_fence);
    }

    /// Reports a `:::` that closes nothing. After a solution it is an error, since an earlier `:::`
    /// may have ended the solution too soon.
    pub(super) fn stray_closer(&mut self, line: Line) {
        let diagnostic = if self.leaks.seen_solution {
            Diagnostic::error("this closes nothing, so a solution above may have ended too soon")
        } else {
            Diagnostic::warning("this closes nothing")
        };
        self.sink.push(diagnostic.at(self.span(line)).hint(
            "give the container that it should close a name, as in `::: note`, or remove this line",
        ));
    }

    /// Checks a quote that was just popped. Reports a mistyped `[!solution]`, or a quote that a
    /// blank line has split from the solution before it.
    pub(super) fn check_quote(&mut self, frame: &Frame) {
        let Some(first) = frame.parts.first().filter(|_| frame.is_quote()) else {
            return;
        };
        if let Part::Prose(text) = first
            && is_mistyped_callout(text.as_str())
        {
            let error = Diagnostic::error(
                "this does not open a solution, so the quote would not be hidden",
            );
            self.sink
                .push(error.at(text.span()).hint("write `> [!solution]`"));
        }
        let before = self.top().parts.last().and_then(quoted_solution);
        if let Some(span) =
            before.filter(|_| !starts_with_container(first) && !self.stack.iter().any(is_solution))
        {
            self.sink.push(
                Diagnostic::error(
                    "a blank line ends this solution, so the quote after it would not be hidden",
                )
                .at(span)
                .hint("start the blank line with `>` too")
                .hint(
                    "if the quote is not part of the solution, put a line `<!-- -->` between them",
                ),
            );
        }
    }

    /// Reports indented code that is probably the rest of an indented solution.
    pub(super) fn check_leaf(&mut self, leaf: &Leaf, line: Line) {
        if matches!(leaf, Leaf::Indented(_))
            && std::mem::take(&mut self.leaks.outdented)
            && !self.stack.iter().any(is_solution)
        {
            let error = outside("indented text", self.span(line))
                .hint("a line above it is not indented, and that ends the solution");
            self.sink.push(
                error.hint("if this is code and not part of the solution, put it in a fence"),
            );
        }
    }

    pub(super) fn check_verbatim(&mut self, line: Line, place: &str, hint: &str) {
        if opens_solution(line.content()) {
            let error = Diagnostic::error(format!(
                "this solution is inside {place}, and would not be hidden"
            ));
            self.sink.push(error.at(self.span(line)).hint(hint));
        }
    }

    /// Reports an unclosed code fence, which can swallow a later solution or leak part of the one
    /// that it is in.
    pub(super) fn check_code(&mut self, code: &Fenced) {
        let lines = || lines(code.text.as_str()).map(|(line, _)| line.trim());
        let reopens = |line: &str| {
            Fence::starting(line)
                .is_some_and(|(fence, info)| fence.can_close(code.fence) && !info.is_empty())
        };
        let diagnostic = if (!code.closed || lines().any(reopens)) && lines().any(opens_solution) {
            Diagnostic::error(
                "this fence is not closed before the solution below it, which would be shown as code",
            )
        } else if code.closed {
            return;
        } else if self.stack.iter().any(is_solution) {
            Diagnostic::error("this fence is not closed inside its solution")
        } else {
            Diagnostic::warning("this fence is never closed")
        };
        self.sink.push(diagnostic.at(code.span).hint(format!(
            "end it with a line {}, and give each line the indentation or `>` of this one",
            code.fence.to_text()
        )));
    }
}

fn is_solution(frame: &Frame) -> bool {
    frame.opener().is_some_and(Opener::is_solution)
}

fn starts_with_container(part: &Part) -> bool {
    match part {
        Part::Quote(parts) => parts.first().is_some_and(starts_with_container),
        _ => matches!(part, Part::Container(..)),
    }
}

/// The opener of a `[!solution]` callout that extends to the very end of `part`.
fn quoted_solution(part: &Part) -> Option<Span> {
    match part {
        Part::Container(opener, _) if opener.ending != Ending::Quote => None,
        Part::Container(opener, _) if opener.is_solution() => Some(opener.span),
        Part::Container(_, parts) | Part::Quote(parts) => quoted_solution(parts.last()?),
        _ => None,
    }
}

/// `[solution]`, `![solution]`, `!solution` and the like, alone on the first line.
fn is_mistyped_callout(text: &str) -> bool {
    let line = text.lines().next().unwrap_or_default();
    let name = line.trim_matches(|c: char| "[]!(){}+- ".contains(c));
    line.starts_with(['[', '!', '(', '{'])
        && !line.starts_with("[!")
        && name.chars().all(char::is_alphabetic)
        && is_solution_name(&name.to_lowercase())
}
