//! A file as a [`Page`].

use std::path::Path;

use super::{Config, Files, Page};
use crate::diagnostic::Sink;

/// Reads a Markdown file. `None` means that it could not be read at all; otherwise the caller
/// locates what is in `sink` in [`Page::file`].
pub fn read_page(
    _path: &Path,
    _config: &Config,
    _files: &mut Files,
    _sink: &mut Sink,
) -> Option<Page> {
    todo!()
}

/// Reads Markdown that has no file, and so can use none.
pub fn page_from_text(_text: &str, _config: &Config, _sink: &mut Sink) -> Page {
    todo!()
}

/// A JFLAP, DOT or YAML file as a page of one block.
pub fn machine_page(
    _path: &Path,
    _config: &Config,
    _files: &mut Files,
    _sink: &mut Sink,
) -> Option<Page> {
    todo!()
}
