//! Reads the body of a fence, or a whole machine file, into a [`Block`].

use std::path::Path;

use super::keys::{Keys, key_lines, kind_of};
use super::{
    Block, BlockKind, Context, Input, Layout, Show, input, is_name, layout, lints, options,
};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, SourceFile, Span};
use crate::formats::{self, Overrides, yaml};
use crate::schema;
use crate::source::Detail;
use crate::theory::regular::regex::{self, Syntax};
use crate::theory::{Spelling, ValueKind, set};
use crate::yaml::Node;
use crate::yaml::tidy::tidy;

type Captions = [Option<Excerpt>; 2];

/// The block, and the captions of its input and its result as Markdown. `None` if the body is to be shown as code.
pub fn read(
    kind: BlockKind,
    fence: Span,
    body: &Excerpt,
    context: &mut Context,
    sink: &mut Sink,
) -> Option<(Block, Captions)> {
    let mut block = Block::broken(kind, fence, body.clone());
    let mut caption = Captions::default();
    let is_bare = !body.as_str().trim().is_empty() && key_lines(body.as_str()).next().is_none();
    match kind {
        BlockKind::Dot => {
            let graph = tidy(body);
            if sink.ok(formats::dot::parse(&graph)).is_some() {
                block.input = Input::Dot(graph);
            }
        }
        BlockKind::Regex if is_bare => {
            block.input = Input::Pattern(sink.ok(bare_pattern(body, context))?)
        }
        BlockKind::Language
        | BlockKind::Grammar
        | BlockKind::Pda
        | BlockKind::Turing
        | BlockKind::Transducer
        | BlockKind::Sketch
            if !has_own_key(body, kind) =>
        {
            block.input = read_bare(block.clone(), body, context, sink)?;
        }
        _ => {
            let mut block_sink = Sink::default();
            match block_sink.ok(yaml::parse_body(body, kind)) {
                Some(root) => {
                    caption = block
                        .fill(&root, context, &mut block_sink)
                        .unwrap_or_default()
                }
                None => block.name = guessed_name(body),
            }
            sink.extend(block_sink.as_slice().iter().cloned());
        }
    }
    lints::lint_epsilon_sign(&block, context.notation, sink);
    lints::lint_second_method(&block, sink);
    Some((block, caption))
}

fn has_own_key(body: &Excerpt, kind: BlockKind) -> bool {
    let own = schema::names(schema::BLOCK_KEYS, kind);
    key_lines(body.as_str()).any(|(key, _)| own.contains(&key.as_str()))
}

/// Reads a body that is only a set, rules or moves. Failure is only a warning, because lecture notes
/// also use these fences for other notations.
fn read_bare(
    mut block: Block,
    body: &Excerpt,
    context: &mut Context,
    sink: &mut Sink,
) -> Option<Input> {
    let (text, mut own) = (tidy(body).trim(), Sink::default());
    let syntax = Syntax {
        textbook: context.notation.textbook,
        ..Syntax::plain(context.limits)
    };
    let input = match block.kind {
        BlockKind::Language => own
            .ok(set::parse(&text, syntax))
            .map(|_| Input::Set(text.clone())),
        BlockKind::Grammar => formats::read_rules(
            &[&text],
            None,
            Spelling::new(None, syntax.textbook),
            context.limits,
            &mut own,
        )
        .map(|grammar| Input::Value(grammar.into())),
        kind => own.ok(yaml::parse_body(body, kind)).map(|root| {
            block.fill(&root, context, &mut own);
            block.input
        }),
    };
    if let Some(error) = own.as_slice().iter().find(|said| said.is_error()) {
        return sink.ok(Err(
            shown_as_code(error, &text).hint("if it is meant as code, mark the fence `text`")
        ));
    }
    sink.extend(own.as_slice().iter().cloned());
    input
}

fn shown_as_code(error: &Diagnostic, body: &Excerpt) -> Diagnostic {
    let warning = Diagnostic::warning(format!("this is shown as code, since {}", error.message));
    error
        .hints
        .iter()
        .fold(warning, Diagnostic::hint)
        .at(error.span.unwrap_or(body.span()))
}

/// Reads a JFLAP, DOT or YAML file as a block. A YAML file may use any block key.
pub fn read_file(
    file: &SourceFile,
    overrides: &Overrides,
    context: &mut Context,
    sink: &mut Sink,
) -> Block {
    let extension = Path::new(file.path())
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase();
    let text = file.text();
    let is_overridden = overrides.start.is_some()
        || overrides.accept.is_some()
        || overrides.alphabet.is_some()
        || overrides.by.is_some();
    if (extension == "yaml" || extension == "yml")
        && !is_overridden
        && key_lines(text).next().is_some()
        && let Some((block, _)) = read(
            kind_of(text),
            Span::default(),
            &Excerpt::new(text, 0),
            context,
            sink,
        )
    {
        return block;
    }
    let mut block = Block::broken(BlockKind::Automaton, Span::default(), Excerpt::new(text, 0));
    if let Some(imported) = formats::read(file, overrides, context.limits, sink) {
        block.kind = match imported.value.kind() {
            ValueKind::Finite => BlockKind::Automaton,
            ValueKind::Regex => BlockKind::Regex,
            ValueKind::Grammar => BlockKind::Grammar,
            ValueKind::Pda => BlockKind::Pda,
            ValueKind::Turing => BlockKind::Turing,
            ValueKind::Transducer => BlockKind::Transducer,
            ValueKind::Set => BlockKind::Language,
        };
        block.input = input::imported(imported, &mut block.layout);
    }
    block
}

impl Block {
    fn broken(kind: BlockKind, span: Span, source: Excerpt) -> Self {
        Self {
            kind,
            span,
            source,
            input: Input::Broken,
            file: None,
            name: None,
            caption: None,
            result_caption: None,
            alt: None,
            alphabet: None,
            run: Vec::new(),
            expect: Vec::new(),
            show: Show::default(),
            detail: None,
            tuples: [None, None],
            chain: Default::default(),
            lets: Vec::new(),
            layout: Layout::default(),
            worksheet: false,
        }
    }

    /// Sets the fields from the parsed body, and returns the captions. `sink` must hold only this
    /// block's diagnostics, because any error in it leaves the input [`Input::Broken`].
    fn fill(&mut self, root: &Node, context: &mut Context, sink: &mut Sink) -> Option<Captions> {
        let entries = sink.ok(root.entries("keys").map_err(|_| no_keys(root)))?;
        let keys = Keys::of_block(self.kind, entries, sink);
        let all_known = !sink.has_errors();
        self.name = keys.value("name", sink, name);
        self.alt = keys
            .value("alt", sink, |node| node.scalar("a description"))
            .map(|alt| alt.as_str().trim().to_owned());
        self.alphabet = keys.value("alphabet", sink, yaml::alphabet);
        sink.extend(keys.get("alphabet").and_then(yaml::lint_alphabet));
        self.worksheet = keys
            .value("worksheet", sink, Node::flag)
            .unwrap_or_default();
        self.show = keys
            .get("show")
            .map_or(self.show, |node| options::show(node, sink));
        self.tuples =
            ["tuple", "result-tuple"].map(|key| keys.value(key, sink, super::tuple::read));
        self.show.tuple |= self.show != Show::NONE && self.tuples.iter().any(Option::is_some);
        self.run = keys
            .get("run")
            .map(|node| options::run(node, sink))
            .unwrap_or_default();
        self.expect = keys
            .get("expect")
            .map(|node| options::expect(node, self.kind, sink))
            .unwrap_or_default();
        self.lets = keys
            .get("let")
            .map(|node| options::lets(node, sink))
            .unwrap_or_default();
        self.layout = keys
            .get("layout")
            .map(|node| layout::read(node, self.kind, sink))
            .unwrap_or_default();
        self.detail = keys.value("detail", sink, |node| {
            node.choice("`detail` called", &Detail::NAMED)
        });
        let captions = ["caption", "result-caption"]
            .map(|key| keys.value(key, sink, |node| node.scalar("a caption").cloned()));
        let input = input::read(self, &keys, all_known, context, sink);
        self.input = input
            .filter(|_| !sink.has_errors())
            .unwrap_or(Input::Broken);
        Some(captions)
    }
}

fn no_keys(root: &Node) -> Diagnostic {
    Diagnostic::error("this block has no keys")
        .at(root.span)
        .hint("write each line as `key: value`, with a space after the colon")
}

fn name(node: &Node) -> Result<Excerpt> {
    let name = node.scalar("a name")?;
    if is_name(name.as_str()) {
        return Ok(name.clone());
    }
    let error = Diagnostic::error(format!("`{}` cannot be the name of a block", name.as_str()))
        .at(node.span);
    Err(error.hint("a name holds only letters, digits, `_` and `'`; for a title, use `caption`"))
}

/// Recovers `name` from a body that does not parse, so that later blocks do not also report it as
/// unknown.
fn guessed_name(body: &Excerpt) -> Option<Excerpt> {
    let (_, value) = key_lines(body.as_str()).find(|(key, _)| key == "name")?;
    Some(body.slice(value).trim()).filter(|name| is_name(name.as_str()))
}

/// Reads a `regex` body that is just a pattern. Failure is only a warning, because lecture notes
/// also use this fence for programmers' regexes.
fn bare_pattern(body: &Excerpt, context: &Context) -> Result<Excerpt> {
    let pattern = tidy(body).trim();
    let syntax = Syntax {
        textbook: context.notation.textbook,
        ..Syntax::plain(context.limits)
    };
    let parsed = check_one_pattern(&pattern).and_then(|()| regex::parse(&pattern, syntax));
    parsed.map(|_| pattern.clone()).map_err(|error| {
        shown_as_code(&error, &pattern)
            .hint("if it is meant as code, mark the fence `regexp` or `text`")
    })
}

/// Rejects several patterns on separate lines, which would be read as their concatenation.
fn check_one_pattern(pattern: &Excerpt) -> Result<()> {
    let lines = pattern.as_str().lines().map(str::trim);
    let joined = |(above, below): (&str, &str)| {
        above.ends_with(['+', '|', '∪', '(']) || below.starts_with(['+', '|', '∪', ')'])
    };
    if lines.clone().zip(lines.skip(1)).all(joined) {
        return Ok(());
    }
    Err(Diagnostic::error("it has several lines")
        .hint("give each pattern a block of its own, or list equal ones under `chain:`"))
}
