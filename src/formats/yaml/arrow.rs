//! Transitions written as arrows: `q0 -0,1-> q1`.

use std::ops::Range;

use super::rewrite;
use crate::diagnostic::{self, Diagnostic, Excerpt, Result};
use crate::formats::label;
use crate::schema::BLOCK_KEYS;
use crate::yaml::{before_arrow_comment, quoted_length};

/// A PDF or a word processor turns `-` into any of these.
const DASHES: [char; 4] = ['-', '–', '—', '−'];

/// How many `->` are tried as an arrow's head, since a name or a label may hold some too. The cap
/// keeps the time linear in the line's length.
const MAX_HEADS: usize = 24;

pub struct Arrow {
    pub from: Excerpt,
    pub label: Excerpt,
    pub to: Excerpt,
}

/// The lines of `text` that are not blank or comments, without any leading `- ` or trailing
/// comment.
pub fn lines(text: &Excerpt) -> impl Iterator<Item = Excerpt> {
    diagnostic::lines(text.as_str()).filter_map(|(line, _)| {
        let mut content = line.trim_start();
        while let [b'-', b' ', ..] = content.as_bytes() {
            content = &content[2..];
        }
        let arrow = content[..before_arrow_comment(content)].trim();
        (!arrow.is_empty() && !content.starts_with('#')).then(|| text.part(arrow))
    })
}

/// A line such as `q0 -a-> q1`, with only letters and digits in its parts. A program that writes a
/// large machine writes these, and [`arrows`] takes several times as long to read the same.
pub fn plain(line: &Excerpt) -> Option<Arrow> {
    fn word(text: &str) -> Option<(&str, &str)> {
        let length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
        (length > 0).then(|| text.split_at(length))
    }
    let (from, rest) = word(line.as_str())?;
    let (label, rest) = word(rest.strip_prefix(" -")?)?;
    let (to, rest) = word(rest.strip_prefix("-> ")?)?;
    rest.is_empty().then(|| Arrow {
        from: line.part(from),
        label: line.part(label),
        to: line.part(to),
    })
}

/// The arrows of one line. They may be chained: `p -a-> q -b-> r`.
pub fn arrows(line: &Excerpt, has_actions: bool) -> Result<Vec<Arrow>> {
    let text = line.as_str();
    let mut arrows: Vec<Arrow> = Vec::new();
    // The last state and label, which wait for their target.
    let mut open: Option<(Excerpt, Excerpt)> = None;
    let mut at = 0;
    while let Some((shaft, label)) = next_shaft(&text[at..], has_actions) {
        let to = state(line, at..at + shaft.start)?;
        let label = line.part(text[at..][label].trim());
        if let Some((from, label)) = open.replace((to.clone(), label)) {
            arrows.push(Arrow { from, label, to });
        }
        at = text.len() - text[at + shaft.end..].trim_start().len();
    }
    let (from, label) = open.ok_or_else(|| malformed(line))?;
    let to = state(line, at..text.len())?;
    arrows.push(Arrow { from, label, to });
    Ok(arrows)
}

/// The range of the first `-label->` after a state's name, and the range of its label.
fn next_shaft(text: &str, has_actions: bool) -> Option<(Range<usize>, Range<usize>)> {
    let name = quoted_length(text).unwrap_or(0);
    let (head, end) = heads(text)
        .take(MAX_HEADS)
        .filter(|&(_, end)| !has_actions || starts_with_target(&text[end..]))
        .find(|&(head, _)| head > name && tail(&text[name..head]).is_some())?;
    let start = name + tail(&text[name..head])?;
    let mut label = text.ceil_char_boundary(start + 1)..head;
    let typed = &text[label.clone()];
    if typed.starts_with("> ") {
        return None;
    }
    // Drop the extra dashes of `--a-->`.
    if typed.len() > 2 && typed.starts_with('-') && typed.ends_with('-') && !typed.starts_with("-,")
    {
        label = label.start + 1..label.end - 1;
    }
    Some((start..end, label))
}

/// Whether `text` is a state, and then nothing or a further arrow. If not, the `→` before it is part
/// of a label such as `a → b, R`.
fn starts_with_target(text: &str) -> bool {
    let text = text.trim_start();
    let is_bracketed = text.starts_with(['(', '[']) && !text.contains(['>', '→']);
    let (name, after) = text.split_at(
        quoted_length(text)
            .or(text.find(' ').filter(|_| !is_bracketed))
            .unwrap_or(text.len()),
    );
    let goes_on = after
        .trim_start()
        .strip_prefix(DASHES)
        .is_some_and(|label| !label.starts_with('>') && !label.starts_with("->"));
    heads(name).next().is_none() && !name.ends_with(',') && (after.is_empty() || goes_on)
}

/// The start and end of each `->` or `→`.
fn heads(text: &str) -> impl Iterator<Item = (usize, usize)> {
    text.match_indices(['>', '→']).filter_map(|(at, sign)| {
        let start = match sign {
            ">" => text[..at].strip_suffix(DASHES)?.len(),
            _ => at,
        };
        Some((start, at + sign.len()))
    })
}

/// The offset of the dash that opens a label. Names may hold dashes too, so a dash after a space is
/// preferred.
fn tail(text: &str) -> Option<usize> {
    let mut dashes = text.match_indices(DASHES).map(|(at, _)| at);
    let spaced = dashes.clone().find(|&at| text[..at].ends_with(' '));
    spaced.or_else(|| dashes.next().filter(|_| !text.ends_with(' ')))
}

fn state(line: &Excerpt, range: Range<usize>) -> Result<Excerpt> {
    let name = line.slice(range).trim();
    let text = name.as_str();
    if quoted_length(text) == Some(text.len()) {
        return Ok(name.slice(1..text.len() - 1));
    }
    if text.is_empty() || heads(text).next().is_some() {
        return Err(malformed(line));
    }
    if text.contains([' ', ';']) && !text.starts_with(['(', '{', '[']) {
        let error = Diagnostic::error(format!("expected one state, but found `{text}`"));
        return Err(rewrite::with_arrow(&error, line.as_str()).unwrap_or(error)
            .at(name.span())
            .hint("write one arrow a line, each with one target; put a name that holds spaces in quotes"));
    }
    Ok(name)
}

fn malformed(line: &Excerpt) -> Diagnostic {
    let text = line.as_str();
    let error = Diagnostic::error(format!("`{text}` is not an arrow")).at(line.span());
    if let Some(meant) = rewrite::key_line(BLOCK_KEYS, text) {
        error.write_instead(text, &meant)
    } else if label::is_cut_from_brackets(text) {
        error.hint("a list in `[ ]` is cut at its commas: give each transition a line, as in `δ(q0, a) = q1`")
    } else if text.starts_with("->") || text.starts_with(['→', '*']) {
        error.hint("name the states with `start: q0` and `accept: q1`; a table needs a first line of symbols, as in `δ  a  b`")
    } else {
        let general =
            "write the state, the label and the target, as in `q0 -a-> q1` or `δ(q0, a) = q1`";
        rewrite::with_arrow(&error, text).unwrap_or_else(|| error.hint(general))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_plain_line_is_read_as_any_other(text in "[q0-]{0,3} -[a1,]{0,2}-> [q1 ]{0,3}", has_actions: bool) {
            let line = Excerpt::new(text, 7);
            let parts = |arrow: &Arrow| [arrow.from.clone(), arrow.label.clone(), arrow.to.clone()];
            if let Some(arrow) = plain(&line) {
                let general: Vec<_> = arrows(&line, has_actions).unwrap().iter().map(parts).collect();
                prop_assert_eq!(general, [parts(&arrow)]);
            }
        }
    }
}
