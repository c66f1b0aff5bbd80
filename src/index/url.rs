//! Paths in the site, and the relative URLs between them. Paths use `/` on every system.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use unicode_normalization::UnicodeNormalization;

use crate::source::local_file;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');

pub fn encode(path: &str) -> String {
    utf8_percent_encode(path, ESCAPED).to_string()
}

pub fn decode(url: &str) -> String {
    percent_decode_str(url).decode_utf8_lossy().into_owned()
}

/// Unicode NFC, so that names compare equal however their accents are encoded.
pub fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// NFC and lower case, so that names also compare equal in any letter case.
pub fn folded(name: &str) -> String {
    composed(name).to_lowercase()
}

/// The folder of a path, and its last part.
pub fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

pub fn without_extension(path: &str) -> &str {
    match split(path).1.rfind('.') {
        None | Some(0) => path,
        Some(dot) => &path[..path.len() - split(path).1.len() + dot],
    }
}

/// Whether a URL leads out of the site.
pub fn is_external(url: &str) -> bool {
    let is_here = url.trim().is_empty() || url.trim().starts_with(['#', '?']);
    !is_here && local_file(url).is_none()
}

/// Resolves `target` against the file at `from`. `None` if it leads above the root.
pub fn join(from: &str, target: &str) -> Option<String> {
    let folder = if target.starts_with('/') {
        ""
    } else {
        split(from).0
    };
    let mut parts = Vec::new();
    for part in folder.split('/').chain(target.split('/')) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// The relative path from the file at `from` up to the root: empty, `../`, `../../`.
pub fn root(from: &str) -> String {
    "../".repeat(from.matches('/').count())
}

/// The encoded URL of `to` for a link in the file at `from`.
pub fn relative(mut from: &str, mut to: &str) -> String {
    while let Some(((a, from_rest), (b, to_rest))) = from.split_once('/').zip(to.split_once('/'))
        && a == b
    {
        (from, to) = (from_rest, to_rest);
    }
    root(from) + &encode(to)
}

/// The folder in the output for the theme's files and the search index.
pub const ASSETS: &str = "statebook";

pub const DECK_ENDING: &str = ".slides.html";

/// The path of a page's slides. They lie beside it, so that its relative URLs hold for both.
pub fn deck(page: &str) -> String {
    format!("{}{DECK_ENDING}", without_extension(page))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_relative_url_leads_back_to_its_path() {
        let paths = ["a.html", "a/b.html", "a/a/é #?%.html", "ab/c:d.html"];
        for (from, to) in paths.iter().flat_map(|a| paths.map(|b| (a, b))) {
            let url = relative(from, to);
            assert!(
                !is_external(&url) && !url.contains([' ', '#', '?']),
                "{url}"
            );
            assert_eq!(join(from, &decode(&url)).as_deref(), Some(to));
        }
    }

    #[test]
    fn nothing_is_above_the_root() {
        assert_eq!(join("a/b.md", "../../c.md"), None);
        assert_eq!(join("a/b.md", "/c.md").as_deref(), Some("c.md"));
    }
}
