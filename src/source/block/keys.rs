//! Which keys each fence takes, and a table of keys sorted out against them.

use super::BlockKind;
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span};
use crate::formats::yaml::{Kind, Node};
use crate::source::excerpt::lines;
use crate::source::keys::{folded, one_of};

const COMMON: [&str; 10] = [
    "name",
    "caption",
    "alt",
    "alphabet",
    "run",
    "expect",
    "show",
    "let",
    "layout",
    "worksheet",
];
const YAML_KINDS: [BlockKind; 3] = [BlockKind::Automaton, BlockKind::Regex, BlockKind::Construct];

/// What other tools and textbooks call our keys.
const SYNONYMS: [(&[&str], &str); 5] = [
    (
        &[
            "final",
            "finals",
            "final-states",
            "accepting",
            "accept-states",
            "accepting-states",
        ],
        "accept",
    ),
    (&["initial", "initial-state", "start-state"], "start"),
    (&["delta", "δ", "edges"], "transitions"),
    (&["sigma", "σ", "symbols", "input-symbols"], "alphabet"),
    (&["title"], "caption"),
];

fn own_keys(kind: BlockKind) -> &'static [&'static str] {
    match kind {
        BlockKind::Automaton => &[
            "start",
            "accept",
            "transitions",
            "states",
            "file",
            "literal",
            "random",
        ],
        BlockKind::Regex => &["pattern", "chain", "file", "literal", "random"],
        BlockKind::Construct => &["from"],
        BlockKind::Dot => &[],
    }
}

/// Each line that looks like `key: value`, told without parsing: the key, and the range of the value.
pub fn key_lines(text: &str) -> impl Iterator<Item = (String, std::ops::Range<usize>)> {
    lines(text).filter_map(|(line, range)| {
        let (key, value) = line.split_once(':')?;
        let key = folded(
            key.trim_start()
                .trim_start_matches('{')
                .trim()
                .trim_matches('"'),
        );
        let is_word = key.len() > 1 && key.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        (is_word && (value.starts_with(char::is_whitespace) || is_key(&key)))
            .then(|| (key, range.end - value.len()..range.end))
    })
}

fn is_key(key: &str) -> bool {
    COMMON.contains(&key) || kind_with(key).is_some()
}

fn kind_with(key: &str) -> Option<BlockKind> {
    YAML_KINDS
        .into_iter()
        .find(|&kind| own_keys(kind).contains(&key))
}

pub fn has_input_key(text: &str) -> bool {
    key_lines(text).any(|(key, _)| kind_with(&key).is_some())
}

/// The kind of block that a YAML file would be the body of.
pub fn kind_of(text: &str) -> BlockKind {
    key_lines(text)
        .find_map(|(key, _)| kind_with(&key))
        .unwrap_or(BlockKind::Automaton)
}

/// The entries of a table under their proper names, in the order written.
pub struct Keys<'a>(Vec<(&'static str, Span, &'a Node)>);

impl<'a> Keys<'a> {
    pub fn of_block(kind: BlockKind, entries: &'a [(Excerpt, Node)], sink: &mut Sink) -> Self {
        let known = [own_keys(kind), &COMMON].concat();
        let lacks_rows = entries.iter().any(|(key, value)| {
            folded(key.as_str()) == "transitions" && value.kind == Kind::Missing
        });
        Self::read(entries, sink, |typed| {
            one_of("key", typed, &known).map_err(|error| match better_error(typed, kind, &known) {
                Some(better) => better,
                None if lacks_rows => {
                    error.hint("if it is a state, indent its row under `transitions:`")
                }
                None => error,
            })
        })
    }

    /// The table under `owner`.
    pub fn under(owner: &str, node: &'a Node, known: &[&'static str], sink: &mut Sink) -> Self {
        let entries = sink
            .ok(node.entries(&format!("keys such as `{}:`", known[0])))
            .unwrap_or_default();
        Self::read(entries, sink, |typed| {
            one_of(&format!("`{owner}` key"), typed, known)
        })
    }

    fn read(
        entries: &'a [(Excerpt, Node)],
        sink: &mut Sink,
        name: impl Fn(&str) -> Result<&'static str>,
    ) -> Self {
        let mut keys = Self(Vec::new());
        for (key, value) in entries {
            match name(key.as_str()) {
                Ok(name) if keys.get(name).is_none() => keys.0.push((name, key.span(), value)),
                Ok(name) => sink.push(
                    Diagnostic::error(format!("the key `{name}` is here twice"))
                        .at(key.span())
                        .hint("keep one of them"),
                ),
                Err(error) => sink.push(error.at(key.span())),
            }
        }
        keys
    }

    pub fn get(&self, name: &str) -> Option<&'a Node> {
        self.iter()
            .find(|(key, ..)| *key == name)
            .map(|(.., value)| value)
    }

    /// The value of a key, if it is there and `read` takes it.
    pub fn value<T>(
        &self,
        name: &str,
        sink: &mut Sink,
        read: impl FnOnce(&'a Node) -> Result<T>,
    ) -> Option<T> {
        sink.ok(read(self.get(name)?))
    }

    /// With the span of each key.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Span, &'a Node)> {
        self.0.iter().copied()
    }
}

fn better_error(typed: &str, kind: BlockKind, known: &[&str]) -> Option<Diagnostic> {
    let key = folded(typed);
    let synonym = SYNONYMS
        .iter()
        .find(|(others, ours)| others.contains(&key.as_str()) && known.contains(ours));
    let hint = if let Some((_, ours)) = synonym {
        format!("here it is called `{ours}`")
    } else if let Some(owner) = kind_with(&key) {
        format!("it belongs in a fence marked `{}`", owner.fence())
    } else if super::options::CLAIMS.contains(&key.as_str())
        && !(key == "accepts" && known.contains(&"accept"))
    {
        "it is a claim: indent it under `expect:`".to_owned()
    } else if super::layout::KEYS.contains(&key.as_str()) {
        "indent it under `layout:`".to_owned()
    } else {
        return None;
    };
    Some(
        Diagnostic::error(format!(
            "there is no key `{typed}` in `{}` blocks",
            kind.fence()
        ))
        .hint(hint),
    )
}
