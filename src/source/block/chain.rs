//! Reads a `chain`: its lines, the reason beside each, and the names that `where` defines.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Excerpt, Result, lines};
use crate::yaml::{Kind, Node};

/// What a chain has besides its expressions.
#[derive(Clone, Debug, Default)]
pub struct ChainNotes {
    /// One for each line. It may be empty.
    pub reasons: Vec<String>,
    pub definitions: Vec<Definition>,
}

/// `r_1 = a + b`
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Excerpt,
    pub pattern: Excerpt,
}

/// The expression and the reason of each line. `has_hash` says that `#` is in the alphabet.
pub fn links(node: &Node, has_hash: bool) -> Result<(Vec<Excerpt>, Vec<String>)> {
    let items = items(node)?;
    if items.is_empty() {
        return Err(Diagnostic::error("this chain is empty")
            .at(node.span)
            .hint("list patterns under it, each after `- `"));
    }
    let split = |item: &Excerpt| match reason_mark(item.as_str(), has_hash) {
        Some(mark) => (
            item.slice(0..mark.start).trim(),
            item.as_str()[mark.end..].trim().to_owned(),
        ),
        None => (item.clone(), String::new()),
    };
    Ok(items.iter().map(split).unzip())
}

/// The `by:` or `#` before a line's reason. `#` may be a symbol, so it counts only after two spaces
/// and before words.
fn reason_mark(line: &str, has_hash: bool) -> Option<Range<usize>> {
    let is_words = |text: &str| {
        text.contains('$')
            || text
                .split_whitespace()
                .any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic))
    };
    let by = line
        .match_indices("by:")
        .filter(|&(at, _)| line[..at].ends_with(char::is_whitespace));
    let hash = line
        .match_indices("  # ")
        .filter(|&(at, _)| !has_hash && is_words(&line[at..]));
    let marks = by
        .chain(hash)
        .filter(|&(at, _)| line[..at].matches('"').count().is_multiple_of(2));
    marks.min().map(|(at, mark)| at..at + mark.len())
}

pub fn definitions(node: &Node) -> Result<Vec<Definition>> {
    let mut all: Vec<Definition> = Vec::new();
    for item in items(node)? {
        let Some((name, pattern)) = item.as_str().split_once('=').filter(|(name, pattern)| {
            name.starts_with(char::is_alphabetic)
                && !name.trim().contains(['(', ')', '*', '|', '"'])
                && !pattern.trim().is_empty()
        }) else {
            return Err(Diagnostic::error("this does not name an expression")
                .at(item.span())
                .hint("write a name that starts with a letter, then `=` and a pattern, as in `r_1 = a+b`"));
        };
        let (name, pattern) = (item.part(name).trim(), item.part(pattern).trim());
        if all
            .iter()
            .any(|earlier| earlier.name.as_str() == name.as_str())
        {
            let error = Diagnostic::error(format!("`{}` is defined twice", name.as_str()));
            return Err(error.at(name.span()).hint("give one of them another name"));
        }
        all.push(Definition { name, pattern });
    }
    Ok(all)
}

/// The items of a list, or the lines of a text.
fn items(node: &Node) -> Result<Vec<Excerpt>> {
    Ok(match &node.kind {
        Kind::Scalar(text) => lines(text.as_str())
            .filter(|(line, _)| !line.trim().is_empty())
            .map(|(_, range)| text.slice(range).trim())
            .collect(),
        _ => node.scalars("a pattern")?.into_iter().cloned().collect(),
    })
}
