//! Reports solution markers that ended up inside prose, where they hide nothing.

use std::ops::Range;

use super::Extractor;
use crate::diagnostic::lines;
use crate::source::markdown::marker::{is_solution_name, not_a_solution, opens_solution};

impl Extractor<'_> {
    /// Reports a solution marker inside a multi-line formula or code span, as a stray `$` or
    /// backtick can cause.
    pub(super) fn check_lines(&mut self, range: Range<usize>) {
        let mut later = lines(&self.source.as_str()[range.clone()]).skip(1);
        if let Some((_, line)) = later.find(|(line, _)| opens_solution(line)) {
            self.sink.push(
                not_a_solution().at(self
                    .source
                    .span_of(range.start + line.start..range.start + line.end)),
            );
        }
    }

    /// Reports a solution marker left in prose. The block parser took the valid ones, so this one
    /// is malformed and its text would reach students.
    pub(super) fn check_for_solution(&mut self, at: usize) {
        let rest = &self.masked[at..];
        if !matches!(
            rest.as_bytes()[0],
            b':' | b';' | b'!' | b'?' | b'[' | b'\\' | 0xEF
        ) {
            return;
        }
        let is_mark = |c: char| ":;!?：！？".contains(c);
        let before = self.masked[..at].chars().next_back();
        let Some(after) = ["[!", "[ !", "[！", "\\begin{"]
            .iter()
            .find_map(|opener| rest.strip_prefix(opener))
            .or_else(|| {
                let after = Some(rest)
                    .filter(|_| !before.is_some_and(is_mark))?
                    .trim_start_matches(is_mark);
                let marks = rest[..rest.len() - after.len()].chars().count();
                (marks >= 2 && before.is_none_or(char::is_whitespace) || rest.starts_with(":::"))
                    .then_some(after)
            })
        else {
            return;
        };
        let name =
            after.trim_start_matches(|c: char| c != '\n' && c.is_whitespace() || "{.+".contains(c));
        let name = &name[..name
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(name.len())];
        if is_solution_name(&name.to_lowercase()) {
            self.sink
                .push(not_a_solution().at(self.source.span_of(at..at + rest.len() - after.len())));
        }
    }
}
