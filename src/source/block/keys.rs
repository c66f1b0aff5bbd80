//! Checks the keys of a block against the schema, with hints for unknown or misplaced ones.

use super::BlockKind;
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span, lines};
use crate::formats::yaml;
use crate::schema::{self, BLOCK_KEYS, CLAIMS, Key, LAYOUT_KEYS};
use crate::source::text::keys::{normalise_key, one_of};
use crate::yaml::{Kind, Node, Syntax};

/// Finds lines that look like `key: value`, without parsing YAML. Yields each normalised key and
/// the range of its value.
pub fn key_lines(text: &str) -> impl Iterator<Item = (String, std::ops::Range<usize>)> {
    lines(text).filter_map(|(line, range)| {
        let (key, value) = line.split_once(':')?;
        let key = normalise_key(
            key.trim_start()
                .trim_start_matches('{')
                .trim()
                .trim_matches('"'),
        );
        let is_word = key.len() > 1 && key.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        (is_word
            && (value.starts_with(char::is_whitespace) || schema::find(BLOCK_KEYS, &key).is_some()))
        .then(|| (key, range.end - value.len()..range.end))
    })
}

/// The first kind of block that accepts `key`. `None` if the key is unknown or common to all.
fn kind_for_key(key: &str) -> Option<BlockKind> {
    schema::find(BLOCK_KEYS, key)?.fences.first().copied()
}

/// Whether `text` looks like the body of a block: it has a key for an input, or transitions.
pub fn has_input_key(text: &str) -> bool {
    key_lines(text).any(|(key, _)| kind_for_key(&key).is_some())
        || ["->", "→", "δ("].iter().any(|sign| text.contains(sign))
}

/// The kind of block that a YAML file would be the body of.
pub fn kind_of(text: &str) -> BlockKind {
    yaml::kind_of_file(&Excerpt::new(text, 0))
        .or_else(|| {
            key_lines(text)
                .find_map(|(key, _)| kind_for_key(&key).filter(|&kind| kind != BlockKind::Sketch))
        })
        .unwrap_or(BlockKind::Automaton)
}

/// The valid entries of a YAML map, under their schema names and in source order.
pub struct Keys<'a>(Vec<(&'static str, Span, &'a Node)>);

impl<'a> Keys<'a> {
    pub fn of_block(kind: BlockKind, entries: &'a [(Excerpt, Node)], sink: &mut Sink) -> Self {
        let known = schema::names(BLOCK_KEYS, kind);
        Self::read(entries, sink, |typed, value| {
            one_of("key", typed, &known).map_err(|error| {
                let misplaced = Diagnostic::error(format!(
                    "there is no key `{typed}` in `{}` blocks",
                    kind.fence()
                ));
                // `q` and `f` are also the names of states.
                let is_row = typed.len() == 1 && matches!(value.kind, Kind::Map(_));
                let hinted = as_synonym(&misplaced, BLOCK_KEYS, typed, value, kind)
                    .or_else(|| Some(misplaced.hint(misplaced_key_hint(typed, value, kind)?)));
                match hinted.filter(|_| !is_row) {
                    Some(hinted) => hinted,
                    None => match &value.kind {
                        Kind::Map(_) if kind == BlockKind::Automaton => error.hint(INDENT_ROW),
                        Kind::Missing => error.hint(step_hint(typed)),
                        _ if value.flag() == Ok(true) => error.hint(step_hint(typed)),
                        _ => error,
                    },
                }
            })
        })
    }

    /// Reads the map that is the value of the key `owner`.
    pub fn under(
        owner: &str,
        node: &'a Node,
        keys: &[Key],
        kind: BlockKind,
        sink: &mut Sink,
    ) -> Self {
        let known = &schema::names(keys, kind);
        let entries = node
            .entries(&format!("keys such as `{}:`", known[0]))
            .map_err(|error| {
                let line = yaml::key_line(keys, &node.brief())
                    .unwrap_or_else(|| format!("{}: …", known[0]));
                Diagnostic::error(&error.message)
                    .at(node.span)
                    .hint(format!("write `{owner}: {{{line}}}`"))
            });
        let entries = sink.ok(entries).unwrap_or_default();
        Self::read(entries, sink, |typed, value| {
            one_of(&format!("`{owner}` key"), typed, known)
                .map_err(|error| as_synonym(&error, keys, typed, value, kind).unwrap_or(error))
        })
    }

    fn read(
        entries: &'a [(Excerpt, Node)],
        sink: &mut Sink,
        name: impl Fn(&str, &Node) -> Result<&'static str>,
    ) -> Self {
        let mut keys = Self(Vec::new());
        for (key, value) in entries {
            match name(key.as_str(), value) {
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

    /// The value of a key, converted by `read`. `None` if it is absent, or if `read` fails, in
    /// which case the error goes to `sink`.
    pub fn value<T>(
        &self,
        name: &str,
        sink: &mut Sink,
        read: impl FnOnce(&'a Node) -> Result<T>,
    ) -> Option<T> {
        sink.ok(read(self.get(name)?))
    }

    /// Each entry's name, the span of its key, and its value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, Span, &'a Node)> {
        self.0.iter().copied()
    }
}

const INDENT_ROW: &str = "if it is a state, indent its row under `transitions:`";

fn step_hint(typed: &str) -> String {
    format!("if it is a step, write `run: [{typed}]`")
}

/// The message of `error`, with our name for the key that `typed` is a synonym of.
fn as_synonym(
    error: &Diagnostic,
    keys: &[Key],
    typed: &str,
    value: &Node,
    kind: BlockKind,
) -> Option<Diagnostic> {
    let name = schema::meant(keys.iter().filter(|key| key.is_taken_by(kind)), typed)?.name;
    let hint = format!(
        "here it is called `{name}`: write `{name}: {}`",
        value.brief()
    );
    Some(
        Diagnostic::error(&error.message)
            .hint(hint)
            .replacing(typed, name),
    )
}

/// What to write for a key that belongs elsewhere.
fn misplaced_key_hint(typed: &str, value: &Node, kind: BlockKind) -> Option<String> {
    let key = normalise_key(typed);
    let line = |key: &Key| format!("{}: {}", key.name, value.brief());
    let claim = schema::meant(CLAIMS, &key);
    if let Some(owner) = schema::meant(BLOCK_KEYS, &key).filter(|owner| {
        key != "accept"
            && owner.name != "type"
            && (claim.is_none() || !owner.fences.iter().all(|fence| fence.is_described()))
    }) {
        let fence = owner.fences.first()?.fence();
        Some(format!(
            "it belongs in a fence marked `{fence}`, as `{}`",
            line(owner)
        ))
    } else if key == "accepts" && kind == BlockKind::Automaton {
        Some(format!(
            "write `accept: {0}` for states, or `expect: {{accepts: {0}}}` for words",
            value.brief()
        ))
    } else if kind == BlockKind::Transducer && claim.is_some_and(|claim| claim.name == "accepts") {
        Some("a transducer does not accept, but gives an output: claim one with `expect: {outputs: {01: 10}}`".to_owned())
    } else if let Some(claim) = claim {
        Some(format!(
            "it is a claim, so it goes under `expect:`, as in `expect: {{{}}}`",
            line(claim)
        ))
    } else if let Some(layout) = schema::meant(LAYOUT_KEYS, &key) {
        Some(format!("write `layout: {{{}}}`", line(layout)))
    } else if schema::syntax_of(Some("run"), &key) == Syntax::Words
        && !["word", "parse"].contains(&key.as_str())
    {
        Some(format!(
            "it is a step: write `run: [{key}: {}]`",
            value.brief()
        ))
    } else if ["input", "word", "simulate"].contains(&key.as_str()) {
        Some(format!(
            "to run words, write `run: [trace: {}]`",
            value.brief()
        ))
    } else {
        let is_kind = ["type", "kind"].contains(&key.as_str());
        is_kind.then(|| {
            "remove it; to check for a DFA, write `expect: {deterministic: true}`".to_owned()
        })
    }
}
