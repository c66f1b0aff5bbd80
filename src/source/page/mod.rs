//! Reads a file into a [`Page`].
//!
//! `front` reads the front matter, with `draft_lints`, and `include` expands includes. Then the
//! Markdown is parsed. `hide` and `references` work on the finished page, and `raw_html` finds the
//! attributes in its HTML.

mod draft_lints;
mod front;
mod hide;
mod include;
pub mod raw_html;
pub mod references;

use std::path::Path;

use super::block::{self, Context};
use super::files::decode::normalise;
use super::tree::{Include, Node};
use super::{Config, Files, FrontMatter, Page, markdown};
use crate::diagnostic::{Diagnostic, Sink, SourceFile};
use crate::formats::Overrides;
use crate::limits::fixed;

/// Reads a Markdown file. `None` if it could not be read at all. Otherwise the caller must resolve
/// the spans in `sink` against [`Page::file`], with [`Sink::locate`].
pub fn read_page(path: &Path, config: &Config, files: &mut Files, sink: &mut Sink) -> Option<Page> {
    let file = files.text(path, sink);
    Some(parse(path, sink.ok(file)?, config, files, sink))
}

/// Parses Markdown from a string. It cannot include or import any file.
pub fn page_from_text(text: &str, config: &Config, sink: &mut Sink) -> Page {
    let mut files = Files::within(Vec::new(), config.limits);
    parse(
        Path::new("page.md"),
        SourceFile::new("page.md", normalise(text)),
        config,
        &mut files,
        sink,
    )
}

fn parse(
    path: &Path,
    file: SourceFile,
    config: &Config,
    files: &mut Files,
    sink: &mut Sink,
) -> Page {
    let mut page_sink = Sink::default();
    let page = assemble(path, file, config, files, &mut page_sink);
    let (errors, warnings): (Vec<_>, Vec<_>) = page_sink
        .as_slice()
        .iter()
        .partition(|diagnostic| diagnostic.is_error());
    sink.extend(
        errors
            .into_iter()
            .chain(warnings)
            .take(fixed::PAGE_DIAGNOSTICS)
            .cloned(),
    );
    if let Some(more @ 1..) = page_sink
        .as_slice()
        .len()
        .checked_sub(fixed::PAGE_DIAGNOSTICS)
    {
        sink.push(
            Diagnostic::warning(format!(
                "{more} more errors and warnings in this page are not listed"
            ))
            .hint("fix those that are, and run again"),
        );
    }
    page
}

fn assemble(
    path: &Path,
    mut file: SourceFile,
    config: &Config,
    files: &mut Files,
    sink: &mut Sink,
) -> Page {
    let front = front::read(file.text(), sink);
    let notation = front.notation.apply_to(&config.notation);
    let expanded = include::expand(path, &mut file, front.end, files, &config.limits, sink);
    let context = Context {
        folder: path.parent().unwrap_or(path),
        files,
        limits: &config.limits,
        notation: &notation,
    };
    let mut document = markdown::read(&expanded.text, context, sink);
    for block in &mut document.blocks {
        block.layout.inherit(config.engine);
        block.detail = block.detail.or(front.detail).or(Some(config.detail));
    }
    block::lint_duplicate_names(&document.blocks, sink);
    let placed = |(at, include)| Include {
        hideable: document.is_hideable(at),
        ..include
    };
    let includes = expanded.includes.into_iter().map(placed).collect();
    Page {
        file,
        front: front.matter,
        notation,
        body: document.body,
        blocks: document.blocks,
        look_alikes: document.look_alikes,
        includes,
    }
}

/// A JFLAP, DOT or YAML file as a page of one block.
pub fn machine_page(
    path: &Path,
    overrides: &Overrides,
    config: &Config,
    files: &mut Files,
    sink: &mut Sink,
) -> Option<Page> {
    let file = files.text(path, sink);
    let file = sink.ok(file)?;
    let mut context = Context {
        folder: path.parent().unwrap_or(path),
        files,
        limits: &config.limits,
        notation: &config.notation,
    };
    let mut block = block::read_file(&file, overrides, &mut context, sink);
    block.layout.inherit(config.engine);
    Some(Page {
        blocks: vec![block],
        body: vec![Node::Block(0)],
        front: FrontMatter::default(),
        notation: config.notation.clone(),
        includes: Vec::new(),
        look_alikes: Vec::new(),
        file,
    })
}
