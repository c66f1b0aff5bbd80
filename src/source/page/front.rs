//! Reads a page's front matter: YAML between `---` lines, TOML between `+++` lines, or a Pandoc
//! title block.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde_yaml::Value;

use super::draft_lints;
use crate::diagnostic::{Diagnostic, Excerpt, Result, Severity, Sink, Span, lines, nearest};
use crate::limits::check_nesting;
use crate::limits::fixed::{FRONT_MATTER_ALIASES, FRONT_MATTER_BYTES};
use crate::source::config::notation::NotationSettings;
use crate::source::text::keys::{choose, normalise_key};
use crate::source::text::pasted::straighten;
use crate::source::{Detail, FrontMatter};

/// What Docusaurus, Hugo and Jekyll call `order`.
const OTHER_ORDERS: [&str; 3] = ["sidebar_position", "weight", "nav_order"];

#[derive(Default)]
pub struct Front {
    pub matter: FrontMatter,
    pub notation: NotationSettings,
    pub detail: Option<Detail>,
    /// Where the body of the page starts.
    pub end: usize,
}

type Entry = (String, Value);

pub fn read(text: &str, sink: &mut Sink) -> Front {
    let excerpt = |inside: Range<usize>| Excerpt::new(&text[inside.clone()], inside.start);
    let front = if let Some((inside, end)) = extent(text, &["---", "..."], ':') {
        let yaml = excerpt(inside);
        from_entries(
            sink.ok(entries(&yaml)).unwrap_or_default(),
            &yaml,
            end,
            sink,
        )
    } else if let Some((inside, end)) = extent(text, &["+++"], '=')
        && let toml = excerpt(inside)
        && let Some(entries) = sink.ok(toml_entries(&toml))
    {
        from_entries(entries, &toml, end, sink)
    } else {
        title_block(text)
    };
    if !front.matter.draft {
        // A Pandoc title block has no keys, so a flag in it is not read either.
        let body = if text.starts_with('%') { 0 } else { front.end };
        sink.extend(
            draft_lints::lint_body(text, body)
                .or_else(|| draft_lints::lint_opener(text, front.end)),
        );
    }
    front
}

fn from_entries(entries: Vec<Entry>, written: &Excerpt, end: usize, sink: &mut Sink) -> Front {
    let mut front = Front {
        end,
        ..Front::default()
    };
    for (key, value) in entries {
        sink.ok(front
            .set(&key, value)
            .map_err(|diagnostic| diagnostic.at(line_of(&key, written))));
    }
    for (key, value) in front.matter.extra.iter().filter(|_| !front.matter.draft) {
        let warning = draft_lints::lint_key(key, value);
        sink.extend(warning.map(|warning| warning.at(line_of(key, written))));
    }
    let FrontMatter { order, extra, .. } = &mut front.matter;
    *order = order.or_else(|| {
        OTHER_ORDERS
            .iter()
            .find_map(|key| extra.get(*key)?.as_f64())
    });
    front
}

/// Pandoc's `% Title`, `% Author` and `% Date`.
fn title_block(text: &str) -> Front {
    let mut front = Front::default();
    let fields = lines(text).map_while(|(line, range)| {
        Some((
            line.strip_prefix('%')
                .filter(|rest| rest.starts_with(char::is_whitespace))?,
            range,
        ))
    });
    for (key, (value, range)) in ["title", "author", "date"].into_iter().zip(fields) {
        front.end = range.end;
        front.set(key, value.trim().into()).ok();
    }
    front
}

/// The range between the opening line, which is the first of `fences`, and a closing one, and the
/// offset after that. `None` if the text between them does not start with a key and `sign`, since
/// they are then horizontal rules or prose.
fn extent(text: &str, fences: &[&str], sign: char) -> Option<(Range<usize>, usize)> {
    let mut lines = lines(text).map(|(line, range)| (line.trim_end(), range));
    let (_, opener) = lines
        .find(|(line, _)| !line.is_empty())
        .filter(|(line, _)| *line == fences[0])?;
    let (_, closer) = lines.find(|(line, _)| fences.contains(line))?;
    let inside = &text[opener.end..closer.start];
    let is_key = |line: &str| {
        let is_table = sign == '=' && line.starts_with('[') && line.ends_with(']');
        is_table
            || line.split_once(sign).is_some_and(|(key, _)| {
                key.trim().chars().all(|c| {
                    c.is_alphanumeric()
                        || "_-.{\"'".contains(c)
                        || c == ' ' && !inside.starts_with('\n')
                })
            })
    };
    let first = inside
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#'));
    first
        .map_or(inside.trim().is_empty(), is_key)
        .then_some((opener.end..closer.start, closer.end))
}

/// TOML that cannot be read stays text, with a warning. It is an error if it may mark a draft.
fn toml_entries(toml: &Excerpt) -> Result<Vec<Entry>> {
    let severity = match toml.as_str().to_lowercase().contains("draft") {
        true => Severity::Error,
        false => Severity::Warning,
    };
    let parse = |toml: &Excerpt| {
        toml.as_str().parse::<toml::Table>().map_err(|error| {
            let message = format!("this front matter cannot be read: {}", error.message());
            let at = error
                .span()
                .map_or(0, |span| span.start)
                .min(toml.as_str().len() - 1);
            Diagnostic::error(message)
                .at(toml.span_of(at..at + 1))
                .hint("between `+++` lines, write `key = value`, with text in quotes")
        })
    };
    let table = check_size(toml.as_str())
        .and_then(|()| parse(toml).or_else(|error| parse(&straighten(toml)).or(Err(error))))
        .map_err(|error| error.at(toml.span()).with_severity(severity))?;
    let entry = |(key, value): (String, toml::Value)| match value {
        toml::Value::String(_) => (key, from_toml(value)),
        toml::Value::Datetime(date) => (key, date.to_string().into()),
        _ if is_read_as_text(&key) => (key, value.to_string().into()),
        _ => (key, from_toml(value)),
    };
    Ok(table.into_iter().map(entry).collect())
}

fn from_toml(value: toml::Value) -> Value {
    serde_yaml::to_value(value).unwrap_or_default()
}

fn is_read_as_text(key: &str) -> bool {
    ["title", "date", "order", "draft"].contains(&normalise_key(key).as_str())
}

fn entries(yaml: &Excerpt) -> Result<Vec<Entry>> {
    check_size(yaml.as_str()).map_err(|error| error.at(yaml.span()))?;
    let parse = |yaml: &Excerpt| {
        serde_yaml::Deserializer::from_str(yaml.as_str()).deserialize_map(Entries).map_err(|error| {
            let at = error.location().map_or(0, |place| place.index()).min(yaml.as_str().len().saturating_sub(1));
            let message = error.to_string();
            Diagnostic::error(format!("this front matter cannot be read: {}", message.split(" at line ").next().unwrap_or_default()))
                .at(yaml.span_of(at..at + 1))
                .hint("write `key: value`, and put a value in single quotes if it holds `: ` or `\\`, or starts with a sign")
        })
    };
    // Straightening breaks a value that only starts with a curly quote, so fall back to the
    // original.
    parse(&straighten(yaml)).or_else(|_| parse(yaml))
}

fn check_size(yaml: &str) -> Result<()> {
    let words = || yaml.split(|c: char| c.is_whitespace() || ",[]{}:".contains(c));
    let aliases = if words().any(|word| word.len() > 1 && word.starts_with('&')) {
        yaml.matches('*').count()
    } else {
        0
    };
    if yaml.len() > FRONT_MATTER_BYTES || aliases > FRONT_MATTER_ALIASES {
        let message = format!(
            "this front matter goes past the limit of {} KiB, or of {FRONT_MATTER_ALIASES} aliases",
            FRONT_MATTER_BYTES >> 10
        );
        return Err(Diagnostic::error(message).hint("keep only the settings of the page in it"));
    }
    let depths = yaml.chars().scan(0usize, |depth, c| {
        *depth =
            (*depth + usize::from("[{".contains(c))).saturating_sub(usize::from("]}".contains(c)));
        Some(*depth)
    });
    check_nesting("brackets", depths.max().unwrap_or_default())
}

/// A visitor that reads the built-in scalar keys as strings, so that the title `1.10` does not
/// become the number 1.1.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<Entry>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("lines of the form `key: value`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        let mut seen = BTreeSet::new();
        while let Some(key) = map.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(A::Error::custom(format!("the key `{key}` is here twice")));
            }
            let value = match is_read_as_text(&key) {
                true => map
                    .next_value::<Option<String>>()?
                    .map_or(Value::Null, Value::String),
                false => map.next_value()?,
            };
            entries.push((key, value));
        }
        Ok(entries)
    }
}

impl Front {
    fn set(&mut self, key: &str, value: Value) -> Result<()> {
        let matter = &mut self.matter;
        match (normalise_key(key).as_str(), value) {
            ("title" | "date" | "order" | "notation", Value::Null) => {}
            ("draft", Value::Null) => {
                let warning =
                    Diagnostic::warning("`draft` has no value, so this page is published");
                return Err(warning.hint("write `true` or `false`"));
            }
            ("title", Value::String(text)) => {
                matter.title = Some(text.trim().to_owned()).filter(|title| !title.is_empty())
            }
            ("date", Value::String(text)) => {
                matter.date = Some(text).filter(|date| !date.is_empty())
            }
            ("order", Value::String(text)) => matter.order = Some(order(&text)?),
            ("draft", Value::String(text)) => matter.draft |= draft(&text)?,
            ("notation", value) => self.set_notation(&value)?,
            ("detail", Value::String(text)) => {
                // A template may read this key too, and give it values of its own.
                matter.extra.insert(key.to_owned(), text.as_str().into());
                let detail = choose("`detail` called", &text, Detail::NAMED);
                self.detail = Some(detail.map_err(|error| error.with_severity(Severity::Warning))?);
            }
            (name, value) => {
                // It still goes to the templates, where a book may use it for a file's name.
                if name == "slides" {
                    let text = || flag(value.as_str()?);
                    matter.slides = value.as_bool().or_else(text);
                }
                matter.extra.insert(
                    key.to_owned(),
                    serde_json::to_value(value).unwrap_or_default(),
                );
                return lint_unknown_key(key);
            }
        }
        Ok(())
    }

    fn set_notation(&mut self, value: &Value) -> Result<()> {
        let malformed = || {
            Diagnostic::error("this is not a notation")
                .hint("write `notation: sipser`, or `notation: {union: \"|\", epsilon: λ}`")
        };
        if let Some(textbook) = value.as_str() {
            return self.notation.set("textbook", textbook);
        }
        value
            .as_mapping()
            .ok_or_else(malformed)?
            .iter()
            .try_for_each(|(key, value)| {
                let (key, value) = key.as_str().zip(value.as_str()).ok_or_else(malformed)?;
                self.notation.set(key, value)
            })
    }
}

fn order(text: &str) -> Result<f64> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| {
        Diagnostic::error(format!("the order `{text}` is not a number"))
            .hint("write one such as `3` or `3.5`")
    })
}

fn flag(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

fn draft(text: &str) -> Result<bool> {
    flag(text).ok_or_else(|| {
        Diagnostic::error(format!("`draft` cannot be `{text}`")).hint("write `true` or `false`")
    })
}

/// Warns of an unknown key that looks like a mistake. Any key may be meant for templates, but
/// `drfat: true` would publish a draft.
fn lint_unknown_key(key: &str) -> Result<()> {
    if normalise_key(key) == "solutions" {
        return Err(Diagnostic::warning("`solutions` in front matter does not hide or show anything")
            .hint("set it for the whole book: in book.toml, under `[build]`, write `solutions = \"hide\"`"));
    }
    let near = nearest(key, ["title", "order", "draft", "notation", "slides"]);
    let typed = normalise_key(key);
    match near.filter(|&near| typed != near && typed.starts_with(&near[..1])) {
        Some(near) => Err(
            Diagnostic::warning(format!("`{key}` only goes to the templates"))
                .did_you_mean(key, near),
        ),
        None => Ok(()),
    }
}

/// Finds the line of `key` by searching the text, since serde_yaml gives no spans.
fn line_of(key: &str, yaml: &Excerpt) -> Span {
    let text = yaml.as_str();
    let mut found = text.match_indices(key).map(|(at, _)| at);
    let start = found
        .find(|&at| at == 0 || text[..at].ends_with('\n'))
        .unwrap_or_default();
    yaml.span_of(start..start + text[start..].find('\n').unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::{Notation, Textbook};

    fn front(text: &str) -> (Front, Vec<Diagnostic>) {
        let mut sink = Sink::default();
        let front = read(text, &mut sink);
        (
            front,
            sink.locate(&crate::diagnostic::SourceFile::new("a.md", text)),
        )
    }

    #[test]
    fn our_keys_are_kept_as_typed_and_others_go_to_the_templates() {
        let text = "---\nTitle: 1.10\ndate: 2026-09-17\ndraft: yes\nweight: 2\nnotation:\n\ttextbook: sipser\n\tepsilon:\u{A0}“λ”\n---\nText";
        let (front, diagnostics) = front(text);
        assert_eq!((diagnostics, &text[front.end..]), (vec![], "Text"));
        let extra = serde_json::Map::from_iter([("weight".to_owned(), 2.into())]);
        assert_eq!(
            front.matter,
            FrontMatter {
                title: Some("1.10".into()),
                date: Some("2026-09-17".into()),
                order: Some(2.0),
                draft: true,
                slides: None,
                extra
            }
        );
        assert_eq!(
            front.notation.apply_to(&Notation::default()),
            Notation {
                epsilon: "λ".into(),
                ..Textbook::Sipser.into()
            }
        );
    }

    #[test]
    fn toml_is_read_as_yaml_is() {
        let (toml, diagnostics) = front(
            "+++\ntitle = 'A'\ndate = 2026-09-17\nDraft = true\nweight = 2\n[notation]\nepsilon = 'λ'\n+++\n",
        );
        let (yaml, _) = front("---\ntitle: A\ndate: 2026-09-17\ndraft: true\nweight: 2\n---\n");
        assert_eq!((toml.matter, diagnostics), (yaml.matter, vec![]));
        assert_eq!(toml.notation.apply_to(&Notation::default()).epsilon, "λ");
        assert!(front("+++\ntitle = A\ndraft = true\n+++\n").1[0].is_error());
        assert!(!front("+++\ntitle = A\n+++\n").1[0].is_error());
        assert_eq!(front("+++\nA cell.\n+++\n").0.end, 0);
    }

    #[test]
    fn what_only_looks_like_a_draft_is_warned_of() {
        for text in [
            "---\npublished: false\n---\n",
            "---\nHidden: yes\n---\n",
            "---\nis_draft: true\n---\n",
            "---\nstatus: Draft\n---\n",
            "---\ntags: [week1, draft]\n---\n",
            "---\nparams:\n  draft: true\n---\n",
            "---\ndraft:\n---\n",
            "+++\n[extra]\ndraft = true\n+++\n",
            "---\ndraft: true\n\n# Never closed\n",
            "---\ndraft = true\n---\n",
            "# Title\n---\ndraft: true\n---\n",
            "<!-- draft: true -->\n",
            "% Title\n% draft: yes\n",
            "{\"title\": \"A\", \"draft\": true}\n",
        ] {
            let (front, diagnostics) = front(text);
            assert!(!front.matter.draft && diagnostics.len() == 1, "{text}");
            assert!(diagnostics[0].message.contains("is published"), "{text}");
        }
        for text in [
            "---\npublished: true\nhidden: false\nhide: [toc]\n---\n",
            "---\npublished: false\ndraft: true\n---\n",
            "Write\n`draft: true`\n\n```yaml\ndraft: true\n```\n",
        ] {
            assert_eq!(front(text).1, [], "{text}");
        }
    }

    #[test]
    fn a_pandoc_title_block_is_front_matter() {
        let (front, _) = front("% Sets\n%\n% May\nText");
        assert_eq!(
            (
                front.matter.title.unwrap(),
                front.matter.date.unwrap(),
                front.end
            ),
            ("Sets".into(), "May".into(), 15)
        );
    }

    #[test]
    fn rules_round_text_are_not_front_matter() {
        for text in [
            "---\nText\n---\n",
            "---\n\nA word on this: none.\n\n---\n",
            "---\n# Slide\n---\n",
            "---\ntitle: never closed\n",
        ] {
            assert_eq!(front(text).0.end, 0, "{text}");
        }
    }

    #[test]
    fn diagnostics_have_their_lines() {
        let lines = |text| {
            front(text)
                .1
                .iter()
                .map(|diagnostic| {
                    (
                        diagnostic.place.clone().unwrap().line,
                        diagnostic.is_error(),
                    )
                })
                .collect::<Vec<_>>()
        };
        assert_eq!(
            lines("---\na: ε\ntitle: Lecture 1: DFAs\n---\n"),
            [(3, true)]
        );
        assert_eq!(
            lines("---\norder: first\ndrfat: true\nnotation: siper\n---\n"),
            [(2, true), (3, false), (4, true)]
        );
    }

    #[test]
    fn aliases_cannot_multiply() {
        let text = format!("---\na: &a [x]\nb: [{}]\n---\n", "*a, ".repeat(11));
        assert!(front(&text).1[0].message.contains("limit"));
    }
}
