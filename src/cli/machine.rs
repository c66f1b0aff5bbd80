//! The commands that take single files or expressions: `eval`, `convert` and `equiv`.

use std::ffi::OsStr;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use super::args::{Format, Import};
use super::{Outcome, terminal};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, SourceFile};
use crate::draw::{self, DrawContext, Drawn, LayoutCache, LayoutService};
use crate::eval::{self, Evaluated};
use crate::explain;
use crate::formats::{self, Overrides};
use crate::source::block::LanguageExpression;
use crate::source::{Book, Config, Page, display_path, machine_page, read_page};
use crate::theory::regular::regex::Syntax;
use crate::theory::{Alphabet, Value};

pub fn eval(path: &Path, import: &Import, sink: &mut Sink) -> Option<Outcome> {
    let (page, evaluated, _) = evaluate(path, import, sink)?;
    let json = eval::json(&page, &evaluated);
    Some(terminal::print_with(|out| {
        Ok(serde_json::to_writer(out, &json)?)
    }))
}

pub fn equiv(
    a: &Path,
    b: &Path,
    up_to: Option<usize>,
    import: &Import,
    sink: &mut Sink,
) -> Option<Outcome> {
    let paths = [a, b];
    let imports = import.for_each_of(paths);
    let [left, right] = [0, 1].map(|at| Operand::read(paths[at], &imports[at], sink));
    let mut operands = [left?, right?];
    if up_to.is_some() {
        share_alphabet(&mut operands, paths, &imports, sink)?;
    }
    let [left, right] = operands;
    let (limits, bounded) = (
        &left.config.limits,
        "add `--up-to 8` to compare every word up to that length; that is a test, not a proof",
    );
    let difference = match up_to {
        Some(_) => eval::up_to(&left.value, &right.value, up_to, limits),
        None => eval::difference(&left.value, &right.value, bounded, limits),
    };
    let Some(difference) = sink.ok(difference)? else {
        return Some(terminal::print(&up_to.map_or("equivalent".to_owned(), |length| format!("they agree on every word of up to {length} symbols; longer words were not compared"))));
    };
    let (has, lacks) = if difference.in_left { (a, b) } else { (b, a) };
    let (word, has, lacks) = (difference.word, has.display(), lacks.display());
    terminal::print(&format!(
        "not equivalent: the word {word} is in {has} and not in {lacks}"
    ));
    Some(Outcome::Failed)
}

/// Gives a JFLAP Turing machine, whose file has no input alphabet, that of the other side.
fn share_alphabet(
    operands: &mut [Operand; 2],
    paths: [&Path; 2],
    imports: &[Import; 2],
    sink: &mut Sink,
) -> Option<()> {
    for (at, other) in [(0, 1), (1, 0)] {
        if operands[at].value.require_alphabet().is_ok() || !is_jflap(paths[at]) {
            continue;
        }
        let (own, other) = (operands[at].value.alphabet(), &operands[other].value);
        let alphabet = match other.require_alphabet() {
            Ok(()) => other.alphabet().clone(),
            Err(_) => own.union(other.alphabet()),
        };
        let symbols: Vec<String> = alphabet.symbols().iter().map(ToString::to_string).collect();
        let message = format!(
            "this Turing machine has no input alphabet, so it is run on words over {{{}}}",
            symbols.join(", ")
        );
        let warning = Diagnostic::warning(message).in_path(paths[at].display().to_string());
        sink.push(warning.hint("name the input symbols, as in `--alphabet a,b`"));
        // It is read again, since `~` stands for these symbols too. Its warnings were given already.
        let (import, mut again) = (
            Import {
                alphabet: Some(symbols),
                ..imports[at].clone()
            },
            Sink::default(),
        );
        let read = Operand::read(paths[at], &import, &mut again);
        sink.extend(
            again
                .as_slice()
                .iter()
                .filter(|each| each.is_error())
                .cloned(),
        );
        operands[at] = read?;
    }
    Some(())
}

fn is_jflap(path: &Path) -> bool {
    formats::is_jflap_file(&path.to_string_lossy())
}

pub fn convert(input: &Path, format: Format, import: &Import, sink: &mut Sink) -> Option<Outcome> {
    let operand = Operand::read(input, import, sink)?;
    let text = match format {
        Format::Yaml => Ok(formats::write_yaml(&operand.value)),
        Format::Jff => {
            sink.extend(formats::lint_jff(&operand.value));
            formats::write_jff(
                &operand.value,
                operand.positions.as_deref(),
                &operand.config.limits,
            )
        }
        Format::Dot => operand.draw(sink).map(|drawn| drawn.dot()),
        Format::Svg => operand.draw(sink).map(|drawn| drawn.svg()),
        Format::Tikz => operand.draw(sink).map(|drawn| draw::tikz(&drawn)),
    };
    let text = sink.ok(text.map_err(|error| error.in_path(input.display().to_string())))?;
    Some(terminal::print(&text))
}

/// Evaluates a file with the settings of the book that contains it.
fn evaluate(path: &Path, import: &Import, sink: &mut Sink) -> Option<(Page, Evaluated, Config)> {
    let book = Book::open(path, sink)?;
    let Some(source) = &book.only else {
        let error = Diagnostic::error(format!("`{}` is a folder", path.display()));
        return sink.ok(Err(error.hint("name a Markdown, JFLAP, DOT or YAML file")));
    };
    let mut diagnostics = Sink::default();
    let page = if source.is_page() {
        sink.ok(import.check_unused(path))?;
        read_page(
            &source.path,
            &book.config,
            &mut book.files(),
            &mut diagnostics,
        )
    } else {
        import.read(&source.path, &book, &mut diagnostics)
    };
    let Some(page) = page else {
        let in_file =
            |diagnostic: &Diagnostic| diagnostic.clone().in_path(display_path(&source.path));
        sink.extend(diagnostics.as_slice().iter().map(in_file));
        return None;
    };
    let evaluated = eval::page(&page, &book.config.limits, 0, &mut diagnostics);
    let is_valid = !diagnostics.has_errors();
    sink.extend(diagnostics.locate(&page.file));
    is_valid.then_some((page, evaluated, book.config))
}

impl Import {
    /// The flags for each side of `equiv`. States are those of the first, and what JFLAP leaves
    /// unsaid goes to each JFLAP file.
    fn for_each_of(&self, paths: [&Path; 2]) -> [Self; 2] {
        let [mut first, mut second] = [self.clone(), self.clone()];
        (second.start, second.accept) = (None, None);
        match paths.map(is_jflap) {
            [true, true] => {}
            [false, true] => (first.by, first.alphabet) = (None, None),
            [_, false] => (second.by, second.alphabet) = (None, None),
        }
        [first, second]
    }

    fn read(&self, path: &Path, book: &Book, sink: &mut Sink) -> Option<Page> {
        let is_yaml = |ending: &OsStr| {
            ["yaml", "yml"]
                .iter()
                .any(|yaml| ending.eq_ignore_ascii_case(yaml))
        };
        if path.extension().is_some_and(is_yaml) {
            sink.ok(self.check_unused(path))?;
        }
        let mut typed = String::new();
        let overrides = Overrides {
            start: as_typed("--start", self.start.as_deref(), &mut typed),
            accept: as_typed("--accept", self.accept.as_deref(), &mut typed),
            literal: self.literal,
            alphabet: self
                .alphabet
                .as_ref()
                .map(|symbols| Alphabet::new(symbols.iter().map(String::as_str))),
            fence: None,
            by: self.by,
            textbook: book.config.notation.textbook,
        };
        let page = machine_page(path, &overrides, &book.config, &mut book.files(), sink);
        if page.is_some() && !typed.is_empty() {
            // Diagnostics in the file are already located, so the rest point into the flags.
            let diagnostics = std::mem::take(sink).locate(&SourceFile::new("argument", typed));
            sink.extend(diagnostics);
        }
        page
    }

    /// Rejects the flags that describe a file, for an input that describes itself.
    fn check_unused(&self, input: &Path) -> Result<()> {
        let flags = match self {
            _ if self.start.is_some() || self.accept.is_some() => "`--start` and `--accept`",
            _ if self.by.is_some() || self.alphabet.is_some() => "`--by` and `--alphabet`",
            _ => return Ok(()),
        };
        let message = format!("{flags} do not apply to `{}`", input.display());
        Err(Diagnostic::error(message)
            .hint("they are for a JFLAP or DOT file; in `equiv`, name that first"))
    }
}

/// Appends a flag to `typed`, and returns its states with their spans in that text, so that a
/// diagnostic can quote the command line.
fn as_typed(flag: &str, states: Option<&[String]>, typed: &mut String) -> Option<Vec<Excerpt>> {
    let place = |state: &String| {
        let start = typed.len() + flag.len() + 1;
        typed.extend([flag, " ", state, " "]);
        Excerpt::new(state, start)
    };
    Some(states?.iter().map(place).collect())
}

/// One machine or expression, from a file or from a `/regex/` argument.
struct Operand {
    value: Value,
    /// Where its author put each state, in grid units.
    positions: Option<Vec<(f64, f64)>>,
    config: Config,
}

impl Operand {
    fn read(argument: &Path, import: &Import, sink: &mut Sink) -> Option<Self> {
        let is_regex = |text: &&str| text.starts_with('/') && text.ends_with('/');
        let Some(regex) = argument.to_str().filter(is_regex) else {
            return Self::from_file(argument, import, sink);
        };
        sink.ok(import.check_unused(argument))?;
        let config = Config::default();
        let value = sink.ok(eval::operand(regex, &config.limits))?;
        let argument = SourceFile::new("argument", regex);
        let warnings = LanguageExpression::parse(&Excerpt::new(regex, 0))
            .map(|read| read.lint(Syntax::plain(&config.limits)));
        sink.extend(
            warnings
                .into_iter()
                .flatten()
                .map(|warning| warning.locate(&argument)),
        );
        Some(Self {
            value,
            positions: None,
            config,
        })
    }

    fn from_file(path: &Path, import: &Import, sink: &mut Sink) -> Option<Self> {
        if path.symlink_metadata().is_err() {
            let error = Diagnostic::error(format!("there is no file `{}`", path.display()));
            return sink.ok(Err(
                error.hint("an expression goes between slashes, as in '/(0+1)*/'")
            ));
        }
        let (page, evaluated, config) = evaluate(path, import, sink)?;
        let blocks = page.blocks.iter().zip(evaluated.blocks);
        let cases =
            blocks.flat_map(|(block, cases)| cases.into_iter().map(move |case| (block, case)));
        let (block, case) = match <[_; 1]>::try_from(cases.collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(all) => return sink.ok(Err(not_one(path, all.len()))),
        };
        let place = |name: String| {
            let mut placed = block.layout.positions.iter();
            placed
                .find(|(state, _)| state.as_str() == name)
                .map(|&(_, at)| at)
        };

        Some(Self {
            positions: case
                .result
                .state_names()
                .and_then(|names| names.into_iter().map(place).collect()),
            value: case.result,
            config: Config {
                notation: page.notation,
                ..config
            },
        })
    }

    fn draw(&self, sink: &mut Sink) -> Result<Drawn> {
        let context = DrawContext {
            notation: &self.config.notation,
            limits: &self.config.limits,
            cancel: &AtomicBool::new(false),
            layouts: &LayoutCache::default(),
        };
        let figure = explain::machine_figure(
            &self.value,
            self.positions.as_deref(),
            self.config.notation.textbook,
            &self.config.limits,
        )?;
        let drawn = LayoutService::default().draw(&figure, context)?;
        sink.extend(drawn.warnings.iter().cloned());
        Ok(drawn)
    }
}

fn not_one(path: &Path, found: usize) -> Diagnostic {
    Diagnostic::error(format!(
        "this has {found} machines or expressions, where one is needed"
    ))
    .in_path(path.display().to_string())
    .hint("a build writes each machine of a page as a DOT file, under `figures/` in the site")
}
