//! Expands mdBook's `{{#include file}}` as plain text, before the Markdown is parsed.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, SourceFile, Span, lines, unknown};
use crate::limits::{Limit, Limits, check_nesting};
use crate::source::Files;
use crate::source::files::paths::{display_path, join_relative, name_of};
use crate::source::text::margin::in_margin;
use crate::source::tree::Include;

const DIRECTIVES: [&str; 2] = ["include", "rustdoc_include"];

/// Bytes that each include adds to a page's size on top of its text, so that the size limit also
/// bounds the number of includes.
const INCLUDE_OVERHEAD: usize = 1024;

pub struct Expanded {
    pub text: Excerpt,
    /// Each include, with the offset in `text` where it begins.
    pub includes: Vec<(usize, Include)>,
}

/// Expands the page at `path` from offset `start`. Each included file is attached to `page`, so
/// that diagnostics in it point to that file.
pub fn expand(
    path: &Path,
    page: &mut SourceFile,
    start: usize,
    files: &mut Files,
    limits: &Limits,
    sink: &mut Sink,
) -> Expanded {
    let text = page.text()[start..].to_owned();
    let mut expander = Expander {
        out: Expanded {
            text: Excerpt::new("", start),
            includes: Vec::new(),
        },
        open: vec![(path.to_owned(), String::new())],
        margin: String::new(),
        size: text.len(),
        page,
        files,
        limits,
        sink,
    };
    expander.text(&text, start, Path::new(""));
    expander.out
}

struct Expander<'a> {
    out: Expanded,
    /// The include stack: the page, then each open file with the lines or anchor requested.
    open: Vec<(PathBuf, String)>,
    /// What goes before each included line but the first, to keep it in its quote, list or container.
    margin: String,
    size: usize,
    page: &'a mut SourceFile,
    files: &'a mut Files,
    limits: &'a Limits,
    sink: &'a mut Sink,
}

impl Expander<'_> {
    /// `folder` is the folder of the file that `text` came from, relative to the page's.
    fn text(&mut self, text: &str, origin: usize, folder: &Path) {
        if self.margin.is_empty() && !text.contains("{{") {
            return self.out.text.push(text, origin);
        }
        for (line, range) in lines(text) {
            self.line(line, origin + range.start, folder);
        }
    }

    fn line(&mut self, line: &str, origin: usize, folder: &Path) {
        let (mut copied, mut seen, mut backticks) = (0, 0, 0);
        for (range, argument) in directives(line) {
            backticks += line[seen..range.start].matches('`').count();
            seen = range.start;
            if let Some(before) = line[copied..range.start].strip_suffix('\\') {
                self.copy(before, origin + copied);
                copied = range.start;
            } else if backticks % 2 == 0 {
                self.copy(&line[copied..range.start], origin + copied);
                let span = (origin + range.start..origin + range.end).into();
                let included = self.include(
                    argument,
                    span,
                    if copied == 0 {
                        &line[..range.start]
                    } else {
                        ""
                    },
                    folder,
                );
                self.sink.ok(included.map_err(|error| error.at(span)));
                copied = range.end;
            }
        }
        self.copy(&line[copied..], origin + copied);
    }

    fn copy(&mut self, text: &str, origin: usize) {
        self.out.text.push(text, origin);
        if text.ends_with('\n') && !self.margin.is_empty() {
            self.out.text.push(
                &self.margin,
                (origin + text.len()).saturating_sub(self.margin.len()),
            );
        }
    }

    /// `before` is the text ahead of the directive on its line.
    fn include(&mut self, argument: &str, span: Span, before: &str, folder: &Path) -> Result<()> {
        if self.size > self.limits.get(Limit::FileSize) {
            return Ok(());
        }
        let (written, part) = argument.split_once(':').unwrap_or((argument, ""));
        let relative = join_relative(folder, written.trim());
        let path = join_relative(
            self.open[0].0.parent().unwrap_or(folder),
            &relative.to_string_lossy(),
        );
        let opened = (path, part.trim().to_owned());
        self.check_depth(&opened)?;
        let target = name_of(&relative).unwrap_or_default();
        self.out.includes.push((
            self.out.text.as_str().len(),
            Include {
                target,
                span,
                hideable: false,
                is_whole: opened.1.is_empty(),
            },
        ));
        let file = self.files.text(&opened.0, self.sink)?;
        let (text, margin) = (
            file.text().to_owned(),
            [self.margin.clone(), margin_of(before)].concat(),
        );
        self.size += text.len() + text.lines().count() * margin.len() + INCLUDE_OVERHEAD;
        self.limits
            .check(Limit::FileSize, self.size)
            .map_err(|error| error.hint("a page counts with all that it includes"))?;
        let lines = select(&text, &opened.1)?;
        let base = self.page.attach(file);
        let outer = std::mem::replace(&mut self.margin, margin);
        self.open.push(opened);
        for range in lines {
            self.text(
                &text[range.clone()],
                base + range.start,
                relative.parent().unwrap_or(folder),
            );
        }
        self.open.pop();
        self.margin = outer;
        Ok(())
    }

    fn check_depth(&self, opened: &(PathBuf, String)) -> Result<()> {
        if self.open.contains(opened) {
            return Err(Diagnostic::error(format!(
                "`{}` includes itself",
                display_path(&opened.0)
            ))
            .hint("include only a part of it, or remove this"));
        }
        check_nesting("includes", self.open.len())
    }
}

/// Each directive in a line, with its argument.
fn directives(line: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    line.match_indices('{').filter_map(|(start, _)| {
        let rest = line[start..].strip_prefix("{{")?;
        let end = rest
            .find(['{', '}'])
            .filter(|&end| rest[end..].starts_with("}}"))?;
        let (name, argument) = rest[..end]
            .trim()
            .strip_prefix('#')?
            .split_once(char::is_whitespace)?;
        DIRECTIVES
            .contains(&name)
            .then(|| (start..start + end + 4, argument.trim()))
    })
}

/// The prefix that keeps later lines inside the quotes and list items that `before` opens.
fn margin_of(before: &str) -> String {
    let kept = if before.chars().all(in_margin) {
        before.len()
    } else {
        before
            .find(|c: char| c != '>' && !c.is_whitespace())
            .unwrap_or_default()
    };
    before[..kept]
        .chars()
        .map(|c| if c == '>' || c == '\t' { c } else { ' ' })
        .collect()
}

/// The lines selected by `2`, `2:10`, `:10`, `2:` or an anchor's name, without the final newline.
fn select(text: &str, part: &str) -> Result<Vec<Range<usize>>> {
    let lines = lines(text).map(|(_, range)| range);
    let mut chosen: Vec<Range<usize>> = match line_numbers(part) {
        Some(numbers) => lines.take(numbers.end).skip(numbers.start).collect(),
        None => {
            let names = || {
                lines
                    .clone()
                    .filter_map(|line| anchor(&text[line], "ANCHOR:"))
            };
            names()
                .find(|name| *name == part)
                .ok_or_else(|| unknown("anchor", part, names()))?;
            let inside =
                lines.skip_while(|line| anchor(&text[line.clone()], "ANCHOR:") != Some(part));
            let inside =
                inside.take_while(|line| anchor(&text[line.clone()], "ANCHOR_END:") != Some(part));
            inside
                .filter(|line| {
                    ["ANCHOR:", "ANCHOR_END:"]
                        .iter()
                        .all(|mark| anchor(&text[line.clone()], mark).is_none())
                })
                .collect()
        }
    };
    match chosen.last_mut() {
        Some(last) => last.end -= usize::from(text[last.clone()].ends_with('\n')),
        None if !part.is_empty() => {
            return Err(
                Diagnostic::warning(format!("there are no lines in the part `{part}`"))
                    .hint(format!("the file has {} lines", text.lines().count())),
            );
        }
        None => {}
    }
    Ok(chosen)
}

/// Parses a selection of lines into a zero-based range. `None` if it is not numeric.
fn line_numbers(part: &str) -> Option<Range<usize>> {
    let (first, last) = part.split_once(':').unwrap_or((part, part));
    let number = |text: &str, default: usize| {
        if text.is_empty() {
            Some(default)
        } else {
            text.parse().ok()
        }
    };
    Some(number(first, 1)?.saturating_sub(1)..number(last, usize::MAX)?)
}

fn anchor<'a>(line: &'a str, mark: &str) -> Option<&'a str> {
    line.split_once(mark)?
        .1
        .trim_start()
        .split(|c: char| !c.is_alphanumeric() && !"_-".contains(c))
        .next()
}
