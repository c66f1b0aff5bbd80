//! Cuts the text of a grammar into rules, each with its left side and the text of its right side.

use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink};
use crate::formats::draft::ok_capped;

/// A longer arrow comes before one that it contains.
const ARROWS: [&str; 9] = [
    "-->",
    "->",
    "→",
    "⟶",
    "::=",
    "\\to",
    "\\rightarrow",
    "\\longrightarrow",
    "–>",
];

pub const BARS: [&str; 3] = ["|", "∣", "\\mid"];

pub struct Line {
    pub left: Excerpt,
    /// With the lines that continue it.
    pub right: Excerpt,
}

/// The offset and the length of the first arrow in `text`.
fn find_arrow(text: &str) -> Option<(usize, usize)> {
    text.char_indices()
        .find_map(|(at, _)| Some((at, arrow_length(&text[at..])?)))
}

pub fn arrow_length(text: &str) -> Option<usize> {
    let is_whole = |arrow: &&&str| {
        !arrow.starts_with('\\')
            || !text[arrow.len()..].starts_with(|c: char| c.is_ascii_lowercase())
    };
    ARROWS
        .iter()
        .filter(|arrow| text.starts_with(**arrow))
        .find(is_whole)
        .map(|arrow| arrow.len())
}

pub fn read(texts: &[&Excerpt], sink: &mut Sink) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for text in texts {
        for line in text
            .as_str()
            .lines()
            .map(content)
            .filter(|line| !line.is_empty())
        {
            ok_capped(sink, add(&mut lines, &text.part(line)));
        }
    }
    if lines.is_empty() && !sink.has_errors() {
        sink.push(super::no_rules().at(texts.first().map(|text| text.span()).unwrap_or_default()));
    }
    lines
}

/// A line without its comment, or the TeX around it. `#` is a common terminal, so after a rule it
/// opens a comment only with two spaces before it and one after.
fn content(line: &str) -> &str {
    let line = line.trim();
    if line.starts_with(['#', '%']) || line.starts_with("//") {
        return &line[..0];
    }
    let is_comment = |at: &usize| {
        !line[..*at].trim_end().ends_with(['|', '>', '→', '='])
            && !line[at + 4..].trim_start().starts_with('|')
    };
    let line = line[..line.find("  # ").filter(is_comment).unwrap_or(line.len())].trim_end();
    let line = line.strip_prefix("- ").unwrap_or(line);
    let line = line
        .strip_prefix('$')
        .and_then(|line| line.strip_suffix('$'))
        .unwrap_or(line);
    line.strip_suffix("\\\\")
        .unwrap_or(line)
        .trim_start_matches('&')
        .trim()
}

fn add(lines: &mut Vec<Line>, line: &Excerpt) -> Result<()> {
    let text = line.as_str();
    let arrow = find_arrow(text);
    let continues = |above: &&mut Line| {
        BARS.iter().any(|bar| {
            text.starts_with(bar) || arrow.is_none() && above.right.as_str().ends_with(bar)
        }) || arrow.is_none() && above.right.as_str().is_empty()
    };
    if let Some(above) = lines.last_mut().filter(continues) {
        above.right.push(" ", line.span().start);
        above.right.append(line);
        return Ok(());
    }
    let Some((at, length)) = arrow else {
        return Err(no_arrow(line, lines.last()));
    };
    let (left, right) = (text[..at].trim_end(), text[at + length..].trim_start());
    // In TeX's `align`, `&` stands on one side of the arrow or on both.
    let right = if left.ends_with('&') {
        right.strip_prefix("& ").unwrap_or(right)
    } else {
        right
    };
    let (left, right) = (
        line.part(left.trim_end_matches(['&', ' '])),
        line.part(right).trim(),
    );
    let left = match lines.last() {
        Some(above) if left.as_str().is_empty() => above.left.clone(),
        _ => check_left(left, line)?,
    };
    lines.push(Line { left, right });
    Ok(())
}

fn no_arrow(line: &Excerpt, above: Option<&Line>) -> Diagnostic {
    let text = line.as_str();
    let error = Diagnostic::error(format!("`{text}` is not a rule")).at(line.span());
    let other = ["=>", "⇒", ":=", "=", ":", ">"]
        .iter()
        .find_map(|sign| text.split_once(sign));
    match (other, above) {
        (Some((left, right)), _) if !left.trim().is_empty() => error.write_instead(text, &format!("{} -> {}", left.trim(), right.trim())),
        (_, Some(above)) => error
            .hint(format!("if it is one more alternative of `{}`, write `| {text}`", above.left.as_str()))
            .hint("a list in `[ ]` is cut at its commas; to use a comma or a bracket, put the rules on lines under `rules: |`"),
        _ => error.hint("write a variable, an arrow and its alternatives, as in `S -> aSb | ε`"),
    }
}

fn check_left(left: Excerpt, line: &Excerpt) -> Result<Excerpt> {
    let text = left.as_str();
    // A step names a new variable by priming an old one, also one in brackets.
    let stem = text.trim_end_matches('\'');
    // The middle of a triple may itself be a bracket, as in `[p,[,q]`.
    let is_triple = stem.starts_with('[') && stem.matches(',').count() >= 2;
    let is_bracketed = [('<', '>'), ('⟨', '⟩'), ('[', ']')]
        .iter()
        .any(|&(open, close)| {
            stem.starts_with(open)
                && stem.ends_with(close)
                && (is_triple || stem.matches(open).count() == stem.matches(close).count())
                && !stem.contains(&format!("{close}{open}"))
                && !stem.contains(&format!("{close} "))
        });
    if text.is_empty() {
        return Err(Diagnostic::error("this rule has no left side")
            .at(line.span())
            .hint("begin it with a variable, as in `S -> aSb`"));
    }
    if let Some((number, name)) = text.split_once(' ').filter(|(first, _)| {
        first.contains(|c: char| c.is_ascii_digit())
            && first
                .chars()
                .all(|c| c.is_ascii_digit() || "().".contains(c))
            && first.ends_with(['.', ')'])
    }) {
        return Err(Diagnostic::error("rules are not numbered")
            .at(left.part(number).span())
            .hint(format!("begin the line with `{}`", name.trim())));
    }
    if !is_bracketed
        && (text.contains([' ', ','])
            || text.starts_with(['"', '\''])
            || text.contains("><")
            || !text.starts_with(|c: char| c.is_alphabetic() || "_\\".contains(c)))
    {
        return Err(not_context_free(&left));
    }
    Ok(left)
}

pub fn not_context_free(left: &Excerpt) -> Diagnostic {
    Diagnostic::error(format!(
        "the left side `{}` is not one variable, so this grammar is not context-free",
        left.as_str()
    ))
    .at(left.span())
    .hint(format!(
        "if it is one variable, write `<{}>` wherever it stands",
        left.as_str()
    ))
}
