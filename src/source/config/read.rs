//! Reads `book.toml` key by key, so that one build reports every error, each with its position.

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::notation::NotationSettings;
use super::{Config, Paper};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, SourceFile, Span};
use crate::limits::Limit;
use crate::schema::ENGINES;
use crate::source::text::keys::{choose, normalise_key, one_of};
use crate::source::text::pasted::straighten;
use crate::source::{Detail, Solutions};

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;

const TABLES: [&str; 8] = [
    "book", "build", "notation", "math", "layout", "limits", "handout", "extra",
];

/// mdBook's own tables and keys. They are ignored, with one warning.
const MDBOOK_TABLES: [&str; 3] = ["output", "preprocessor", "rust"];
const MDBOOK_KEYS: [(&str, &str); 5] = [
    ("book", "multilingual"),
    ("book", "text-direction"),
    ("build", "create-missing"),
    ("build", "use-default-preprocessors"),
    ("build", "extra-watch-dirs"),
];

fn keys_of(table: &str) -> Vec<&'static str> {
    match table {
        "book" => vec![
            "title",
            "authors",
            "author",
            "description",
            "language",
            "src",
        ],
        "build" => vec!["build-dir", "solutions", "detail", "allow-outside"],
        "notation" => vec!["textbook", "union", "epsilon"],
        "math" => vec!["macros"],
        "layout" => vec!["engine"],
        "limits" => Limit::ALL.map(Limit::key).to_vec(),
        "handout" => vec!["paper", "browser"],
        _ => Vec::new(),
    }
}

impl Config {
    /// `None` if the file has an error. Diagnostics in `sink` already have their file and line.
    pub(in crate::source) fn read(file: &SourceFile, sink: &mut Sink) -> Option<Self> {
        let mut text = Excerpt::new(file.text(), 0);
        if DeTable::parse(file.text()).is_err() {
            text = straighten(&text);
        }
        let mut reader = Reader {
            text: &text,
            config: Self::default(),
            notation: NotationSettings::default(),
            ignored: Vec::new(),
            sink: Sink::default(),
        };
        reader.document();
        reader.config.notation = reader.notation.apply_to(&reader.config.notation);
        let is_valid = !reader.sink.has_errors();
        sink.extend(reader.sink.locate(file));
        is_valid.then_some(reader.config)
    }
}

struct Reader<'a> {
    text: &'a Excerpt,
    config: Config,
    notation: NotationSettings,
    ignored: Vec<(Span, String)>,
    sink: Sink,
}

impl Reader<'_> {
    fn document(&mut self) {
        match DeTable::parse(self.text.as_str()) {
            Ok(document) => document.get_ref().iter().for_each(|(name, table)| self.table(name, table)),
            Err(error) => self.sink.push(
                Diagnostic::error(format!("this is not valid TOML: {}", error.message()))
                    .at(self.text.span_of(error.span().unwrap_or_default()))
                    .hint("write each setting once, as `key = \"text\"`; text with a backslash goes in single quotes"),
            ),
        }
        self.warn_of_ignored();
    }

    fn table(&mut self, name: &Key, table: &Value) {
        if MDBOOK_TABLES.contains(&normalise_key(name.get_ref()).as_str())
            && table.get_ref().is_table()
        {
            return self.ignore_table(name, table);
        }
        let known =
            one_of("table", name.get_ref(), &TABLES).map_err(|error| misplaced(error, name));
        let Some(known) = self.ok(name, known) else {
            return;
        };
        for (key, value) in self.ok(table, entries(table)).into_iter().flatten() {
            self.entry(known, key, value);
        }
    }

    fn entry(&mut self, table: &str, key: &Key, value: &Value) {
        let typed = key.get_ref();
        if table == "extra" {
            self.config.extra.insert(typed.to_string(), json(value));
        } else if MDBOOK_KEYS.contains(&(table, &normalise_key(typed))) {
            self.ignored
                .push((self.span(key), format!("`{table}.{typed}`")));
        } else {
            let known = one_of(&format!("`[{table}]` key"), typed, &keys_of(table));
            if let Some(known) = self.ok(key, known.map_err(|error| misplaced(error, key))) {
                let set = self.set(known, value);
                self.ok(value, set);
            }
        }
    }

    fn set(&mut self, key: &str, value: &Value) -> Result<()> {
        let config = &mut self.config;
        match key {
            "title" => config.title = Some(text(value)?.to_owned()),
            "authors" | "author" => config.authors.extend(texts(value)?),
            "description" => config.description = Some(text(value)?.to_owned()),
            "language" => config.language = text(value)?.to_owned(),
            "src" => config.src = Some(text(value)?.replace('\\', "/").into()),
            "build-dir" => config.build_dir = text(value)?.replace('\\', "/").into(),
            "solutions" => {
                config.solutions = choose(
                    "way to treat solutions called",
                    text(value)?,
                    Solutions::NAMED,
                )?;
            }
            "detail" => config.detail = choose("`detail` called", text(value)?, Detail::NAMED)?,
            "allow-outside" => config.allow_outside = flag(value)?,
            "textbook" | "union" | "epsilon" => self.notation.set(key, text(value)?)?,
            "macros" => entries(value)?
                .iter()
                .for_each(|(name, body)| self.define(name, body)),
            "engine" => {
                config.engine = choose("engine", text(value)?, ENGINES.map(|name| (name, name)))?
            }
            "paper" => config.paper = choose("paper", text(value)?, Paper::NAMED)?,
            "browser" => config.browser = Some(text(value)?.into()),
            _ => config.limits.set(
                choose("limit", key, Limit::ALL.map(|limit| (limit.key(), limit)))?,
                count(value)?,
            ),
        }
        Ok(())
    }

    fn define(&mut self, name: &Key, body: &Value) {
        if let (Some(name), Some(body)) = (
            self.ok(name, macro_name(name)),
            self.ok(body, macro_body(body)),
        ) {
            self.config.macros.push((name, body));
        }
    }

    fn ignore_table(&mut self, name: &Key, table: &Value) {
        let inner = entries(table)
            .into_iter()
            .flatten()
            .filter(|(_, value)| value.get_ref().is_table());
        let mut names: Vec<String> = inner
            .map(|(key, _)| format!("{}.{}", name.get_ref(), key.get_ref()))
            .collect();
        if names.is_empty() {
            names.push(name.get_ref().to_string());
        }
        let span = self.span(name);
        self.ignored
            .extend(names.iter().map(|name| (span, format!("`[{name}]`"))));
    }

    fn warn_of_ignored(&mut self) {
        self.ignored.sort();
        let Some(&(span, _)) = self.ignored.first() else {
            return;
        };
        let names: Vec<&str> = self.ignored.iter().map(|(_, name)| name.as_str()).collect();
        self.sink.push(
            Diagnostic::warning(format!(
                "these mdBook settings are ignored: {}",
                names.join(", ")
            ))
            .at(span)
            .hint("remove them once the book no longer needs mdBook"),
        );
    }

    fn span<T>(&self, place: &Spanned<T>) -> Span {
        self.text.span_of(place.span())
    }

    fn ok<T, P>(&mut self, place: &Spanned<P>, result: Result<T>) -> Option<T> {
        let span = self.span(place);
        self.sink.ok(result.map_err(|error| error.at(span)))
    }
}

/// Replaces `error` with a more helpful one if the key is valid in another table.
fn misplaced(error: Diagnostic, key: &Key) -> Diagnostic {
    let typed = key.get_ref();
    match TABLES
        .iter()
        .find(|table| keys_of(table).contains(&normalise_key(typed).as_str()))
    {
        Some(table) => Diagnostic::error(format!("`{typed}` is not in its table"))
            .hint(format!("move it under a line `[{table}]`")),
        None => error,
    }
}

fn macro_name(name: &Key) -> Result<String> {
    let name = name.get_ref().trim_start_matches('\\');
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphabetic()) {
        return Err(Diagnostic::error(format!("`{name}` cannot name a macro"))
            .hint("use only the letters a to z and A to Z"));
    }
    Ok(name.to_owned())
}

fn macro_body(body: &Value) -> Result<String> {
    let body = text(body)?;
    if body.contains(['\u{8}', '\u{C}', '\u{1B}', '\t', '\r']) {
        return Err(Diagnostic::error(
            "TOML read a backslash in this macro as the start of an escape",
        )
        .hint("put the macro in single quotes"));
    }
    Ok(body.to_owned())
}

fn entries<'v, 'a>(value: &'v Value<'a>) -> Result<&'v DeTable<'a>> {
    value
        .get_ref()
        .as_table()
        .ok_or_else(|| expected("a table", "[book]", value))
}

fn text<'v>(value: &'v Value) -> Result<&'v str> {
    value
        .get_ref()
        .as_str()
        .ok_or_else(|| expected("text", "\"text in quotes\"", value))
}

fn texts(value: &Value) -> Result<Vec<String>> {
    let items = value
        .get_ref()
        .as_array()
        .map_or(std::slice::from_ref(value), |items| &items[..]);
    items
        .iter()
        .map(|item| text(item).map(str::to_owned))
        .collect()
}

fn flag(value: &Value) -> Result<bool> {
    value
        .get_ref()
        .as_bool()
        .ok_or_else(|| expected("`true` or `false`", "true", value))
}

fn count(value: &Value) -> Result<usize> {
    let count = json(value).as_u64().filter(|&count| count > 0);
    let count = count.ok_or_else(|| {
        Diagnostic::error("a limit is a whole number, 1 or more")
            .hint("write it with no quotes, as in `1_000_000`")
    })?;
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}

fn expected(what: &str, example: &str, found: &Value) -> Diagnostic {
    let found = found.get_ref().type_str();
    Diagnostic::error(format!("expected {what}, but this is a TOML {found}"))
        .hint(format!("write it as in `{example}`"))
}

fn json(value: &Value) -> serde_json::Value {
    match value.get_ref() {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .ok()
            .into(),
        DeValue::Float(number) => number.as_str().parse::<f64>().ok().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(json).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), json(value)))
            .collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Textbook;

    fn read(text: &str) -> (Option<Config>, Vec<String>) {
        let mut sink = Sink::default();
        let config = Config::read(&SourceFile::new("book.toml", text), &mut sink);
        (
            config,
            sink.as_slice().iter().map(Diagnostic::to_string).collect(),
        )
    }

    #[test]
    fn every_key_is_read() {
        let (config, diagnostics) = read(
            "[book]\ntitle = 'T'\nauthors = ['A']\nlanguage = 'fr'\nsrc = 'notes'\ndescription = 'D'\n\
             [build]\nbuild-dir = 'site'\nsolutions = 'hide'\nallow-outside = true\n\
             [notation]\nunion = '|'\ntextbook = 'lewis'\n[math.macros]\nLang = '\\mathcal{L}(#1)'\n\
             [layout]\nengine = 'dot'\n[limits]\nstates = 3_000\n[handout]\npaper = 'Letter'\nbrowser = 'edge'\n[extra]\nterm = {year = 2_026}",
        );
        assert_eq!(diagnostics, [""; 0]);
        let mut expected = Config {
            title: Some("T".into()),
            authors: vec!["A".into()],
            description: Some("D".into()),
            language: "fr".into(),
            src: Some("notes".into()),
            build_dir: "site".into(),
            solutions: Solutions::Hide,
            allow_outside: true,
            notation: Textbook::Lewis.into(),
            macros: vec![("Lang".into(), r"\mathcal{L}(#1)".into())],
            engine: "dot",
            paper: Paper::Letter,
            browser: Some("edge".into()),
            ..Config::default()
        };
        expected.notation.union = "|".into();
        expected.limits.set(Limit::States, 3000);
        expected
            .extra
            .insert("term".into(), serde_json::json!({"year": 2026}));
        assert_eq!(config, Some(expected));
    }

    #[test]
    fn every_error_is_reported_at_its_position() {
        let (config, diagnostics) = read(
            "src = 'a'\n[book]\ntitel = 'T'\n[limits]\nstates = -1\n[math.macros]\nb = \"\\bf\"\n[biuld]",
        );
        assert_eq!((config, diagnostics.len()), (None, 5));
        let expected = [
            (":1:1", "`[book]`"),
            (":3:1", "`title`?"),
            (":5:10", "1 or more"),
            (":7:5", "single quotes"),
            (":8:2", "`build`?"),
        ];
        for (diagnostic, (place, hint)) in diagnostics.iter().zip(expected) {
            assert!(
                diagnostic.contains(place) && diagnostic.contains(hint),
                "{diagnostic}"
            );
        }
    }

    #[test]
    fn an_mdbook_file_works_with_one_warning() {
        let (config, diagnostics) =
            read("[book]\nmultilingual = false\n[output.html]\nx = 1\n[preprocessor.katex]");
        assert_eq!((config, diagnostics.len()), (Some(Config::default()), 1));
        assert!(
            diagnostics[0].contains("`book.multilingual`, `[output.html]`, `[preprocessor.katex]`")
        );
    }

    #[test]
    fn pasted_settings_read_as_clean_ones() {
        assert_eq!(
            read("[Book]\n\tTitle\u{A0}=\u{A0}“A b”\n[build]\nbuild_dir = ‘x’"),
            read("[book]\ntitle = 'A b'\n[build]\nbuild-dir = 'x'")
        );
    }
}
