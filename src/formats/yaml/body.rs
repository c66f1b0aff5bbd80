//! Parses the body of a block, or a machine file: YAML, except for pasted transitions.
//!
//! A table or a run of equations is no YAML, since its tabs matter and its lines need not be
//! indented. Such lines are set aside, the rest is parsed, and they are put back as one string.

use std::ops::Range;

use super::{rewrite, table};
use crate::diagnostic::{self, Diagnostic, Excerpt, Result};
use crate::schema::{self, BLOCK_KEYS, BlockKind, Key};
use crate::yaml::tidy::tidy;
use crate::yaml::{self, Kind, Node, Syntax};

/// Keys that give a block its input, so that a line with no key cannot be that.
const INPUT_KEYS: [&str; 8] = [
    "rules",
    "set",
    "transitions",
    "file",
    "random",
    "pattern",
    "chain",
    "from",
];

pub fn parse_body(text: &Excerpt, kind: BlockKind) -> Result<Node> {
    reject_fence(text)?;
    let parse = || yaml::parse(text, schema::syntax_of);
    let is_json = text
        .as_str()
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|inside| {
            inside.split_once(':').is_some_and(|(key, _)| {
                kind != BlockKind::Language
                    || schema::find(BLOCK_KEYS, key.trim().trim_matches('"')).is_some()
            })
        });
    let Some(main) = kind.main_key().filter(|_| !is_json) else {
        return parse();
    };
    let lines = Lines::of(text);
    if let Some((key, pasted)) = lines
        .under_transitions()
        .filter(|_| main.syntax == Syntax::Arrows)
    {
        return parse_around(text, pasted, key);
    }
    let parsed = parse();
    let is_input = |key: &str| {
        INPUT_KEYS
            .iter()
            .any(|input| input.eq_ignore_ascii_case(key))
    };
    let entries = parsed
        .as_ref()
        .ok()
        .and_then(|root| root.entries("keys").ok());
    let has_input = match entries {
        Some(entries) => entries.iter().any(|(key, _)| is_input(key.as_str())),
        None => lines.keys().any(|(_, key, _)| is_input(key)),
    };
    let is_complete = entries.is_some() && has_input;
    let Some(stray) = (!is_complete).then(|| lines.stray()).flatten() else {
        return parsed;
    };
    let first = text
        .part(
            text.as_str()[stray.clone()]
                .lines()
                .next()
                .unwrap_or(text.as_str()),
        )
        .trim();
    if first.as_str().starts_with("digraph") {
        return Err(Diagnostic::error("this is a Graphviz graph")
            .at(first.span())
            .hint("to draw it, mark the fence `dot`; to compute with it, save it and write `file: machine.dot`"));
    }
    let is_main = match kind {
        BlockKind::Grammar => {
            first.as_str().contains(['>', '→', '=', '\\'])
                && rewrite::key_line(BLOCK_KEYS, first.as_str()).is_none()
        }
        BlockKind::Language => first.as_str().contains('{'),
        _ => main.syntax == Syntax::Arrows && lines.are_transitions(stray.clone()),
    };
    if is_main && !has_input {
        return parse_around(text, stray, main.name);
    }
    let is_parsed = entries.is_some();
    match no_key(&first, Some(main).filter(|_| !has_input)) {
        Some(error) if !is_parsed => Err(error),
        _ => parsed,
    }
}

fn reject_fence(text: &Excerpt) -> Result<()> {
    let text = text.trim();
    if !text.as_str().starts_with("```") {
        return Ok(());
    }
    Err(Diagnostic::error("this starts with a Markdown fence")
        .at(text.span_of(0..3))
        .hint("remove its first and last lines, or name the file `.md`"))
}

/// The error for a line that has no key, if we can tell which one it needs.
fn no_key(line: &Excerpt, main: Option<&Key>) -> Option<Diagnostic> {
    let under_main = || {
        let main = main.filter(|main| main.syntax != Syntax::Arrows)?;
        Some(format!("{}: {}", main.name, line.as_str()))
    };
    let meant = rewrite::key_line(BLOCK_KEYS, line.as_str()).or_else(under_main)?;
    let error = Diagnostic::error("expected `key: value` on this line").at(line.span());
    Some(error.write_instead(line.as_str(), &meant))
}

/// Parses `text` without the bytes in `pasted`, and makes those the value of `key`.
fn parse_around(text: &Excerpt, pasted: Range<usize>, key: &str) -> Result<Node> {
    let mut rest = text.slice(0..pasted.start);
    rest.append(&text.slice(pasted.end..text.as_str().len()));
    let others = Lines::of(&rest);
    if let Some(more) = others
        .stray()
        .filter(|more| rest.as_str()[more.clone()].contains(['>', '→', 'δ']))
    {
        return Err(
            Diagnostic::error(format!("a key stands between these {key} and the others"))
                .at(rest.slice(more).trim().span())
                .hint(format!("keep all the {key} together, under `{key}:`")),
        );
    }
    let mut entries = yaml::parse(&rest, schema::syntax_of)?
        .entries("keys")?
        .to_vec();
    let lines = text.slice(pasted);
    let lines = if key != "rules" && key != "set" && table::is_table(&lines) {
        lines
    } else {
        tidy(&lines)
    };
    let value = Node {
        span: lines.span(),
        kind: Kind::Scalar(lines),
    };
    match entries.iter_mut().find(|(typed, _)| typed.as_str() == key) {
        Some(entry) => entry.1 = value,
        None => entries.push((Excerpt::new(key, value.span.start), value)),
    }
    Ok(Node {
        kind: Kind::Map(entries),
        span: text.span(),
    })
}

/// The keys of a body with their values, found without parsing it.
pub fn entries(text: &Excerpt) -> Vec<(&str, &str)> {
    Lines::of(text)
        .keys()
        .map(|(_, key, value)| (key, value))
        .collect()
}

/// The lines of a body that are not blank or comments. Of a run of indented ones, which in a large
/// machine is long, only the first and the last are kept.
struct Lines<'a> {
    text: &'a Excerpt,
    lines: Vec<Line<'a>>,
}

struct Line<'a> {
    start: usize,
    /// Without its indentation.
    text: &'a str,
    /// Whether it is indented no further than the first key.
    is_outermost: bool,
    /// The key and the value, if it is one of the block's own entries.
    entry: Option<(&'a str, &'a str)>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a Excerpt) -> Self {
        let (mut lines, mut key_indent) = (Vec::<Line<'a>>::new(), None);
        for (line, Range { start, .. }) in diagnostic::lines(text.as_str()) {
            let indent = line.chars().take_while(|c| c.is_whitespace()).count();
            let text = line.trim();
            if text.is_empty() || text.starts_with(['#', '%']) || text == "---" {
                continue;
            }
            let is_outermost = key_indent.is_none_or(|outermost| indent <= outermost);
            let entry = is_outermost.then(|| entry(text)).flatten();
            key_indent = key_indent.or(entry.map(|_| indent));
            let is_inner = |line: &Line<'_>| !line.is_outermost && line.text != "...";
            if !is_outermost
                && lines
                    .last_chunk::<2>()
                    .is_some_and(|two| two.iter().all(is_inner))
            {
                lines.pop();
            }
            lines.push(Line {
                start,
                text,
                is_outermost,
                entry,
            });
        }
        Self { text, lines }
    }

    /// Each key with its line's index and its value.
    fn keys(&self) -> impl Iterator<Item = (usize, &'a str, &'a str)> {
        let each = self.lines.iter().enumerate();
        each.filter_map(|(at, line)| line.entry.map(|(key, value)| (at, key, value)))
    }

    /// The bytes from the line `first` up to the next key.
    fn section(&self, first: usize) -> Range<usize> {
        let ends =
            |line: &&Line<'_>| line.entry.is_some() || line.is_outermost && line.text == "...";
        let end = self.lines[first..].iter().find(ends);
        self.lines[first].start..end.map_or(self.text.as_str().len(), |line| line.start)
    }

    /// The key for transitions as typed, and the lines under it, unless they are YAML.
    fn under_transitions(&self) -> Option<(&'a str, Range<usize>)> {
        let takes_arrows =
            |key| schema::meant(BLOCK_KEYS, key).is_some_and(|key| key.syntax == Syntax::Arrows);
        let (at, key, value) = self.keys().find(|&(_, key, _)| takes_arrows(key))?;
        let value = value.split('#').next().unwrap_or(value).trim();
        let first = self.lines.get(at + 1)?.text;
        let is_yaml = starts_collection(first)
            || first.starts_with(['[', '{', '"', '\''])
            || ["|", ">", "..."].contains(&first)
            || first
                .split(':')
                .skip(1)
                .any(|after| after.is_empty() || after.starts_with(char::is_whitespace));
        (["", "|", "|-", "|+"].contains(&value) && !is_yaml).then(|| (key, self.section(at + 1)))
    }

    /// The first run of lines that belong to no key.
    fn stray(&self) -> Option<Range<usize>> {
        let mut is_open = false;
        let first = self.lines.iter().position(|line| {
            is_open = line.entry.map_or(is_open, may_continue);
            let is_inside = !line.is_outermost
                || starts_collection(line.text)
                || line.text.starts_with([']', '}']);
            line.entry.is_none() && line.text != "..." && !(is_inside && is_open)
        })?;
        // The symbols of a table are indented, so they may seem to continue a caption.
        let above = first
            .checked_sub(1)
            .filter(|&above| self.lines[above].entry.is_none());
        let with_header = above.map(|above| self.section(above)).filter(|range| {
            let lines = self.text.slice(range.clone());
            table::is_table(&lines) && table::read(&lines).is_ok()
        });
        Some(with_header.unwrap_or_else(|| self.section(first)))
    }

    fn are_transitions(&self, range: Range<usize>) -> bool {
        let text = self.text.as_str()[range].trim();
        let has_start = self
            .keys()
            .any(|(_, key, _)| key.eq_ignore_ascii_case("start"));
        text.contains(['>', '→', '⟶', '*', '|', '\t', 'δ'])
            || text.contains('(') && text.contains('=')
            || text.contains('\n') && (has_start || table::read(&Excerpt::new(text, 0)).is_ok())
    }
}

/// The key and the value of a line such as `start: q0`.
fn entry(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let key = key.trim_end().trim_matches(['"', '\'']);
    let is_word = key.starts_with(char::is_alphabetic)
        && key
            .chars()
            .all(|c| c.is_alphanumeric() || " _-".contains(c));
    (is_word && (value.is_empty() || value.starts_with(char::is_whitespace)))
        .then(|| (key, value.trim()))
}

/// Whether the line is an item of a list, or part of an entry written with `?` and `:`.
fn starts_collection(line: &str) -> bool {
    matches!(line.split_whitespace().next(), Some("-" | "?" | ":"))
}

/// Whether the value of an entry may go on below its line.
fn may_continue((key, value): (&str, &str)) -> bool {
    let count = |signs: [char; 2]| value.matches(signs).count();
    let is_raw = !matches!(
        schema::syntax_of(None, &key.to_lowercase()),
        Syntax::Plain | Syntax::List | Syntax::Words
    );
    is_raw
        || value.is_empty()
        || value.starts_with(['|', '>', '#', '&', '!'])
        || value.starts_with(['"', '\'']) && yaml::quoted_length(value).is_none()
        || count(['[', '{']) > count([']', '}'])
}
