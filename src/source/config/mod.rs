//! The settings of `book.toml`. `read` parses the file, and `notation` holds the part that front
//! matter can override.

pub mod notation;
mod read;

use std::path::PathBuf;

use super::{Detail, Solutions};
use crate::limits::Limits;
use crate::notation::Notation;
use crate::schema::AUTO_ENGINE;

#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    pub title: Option<String>,
    pub authors: Vec<String>,
    pub description: Option<String>,
    pub language: String,
    /// As written. [`super::Book::src`] is the folder in use.
    pub src: Option<PathBuf>,
    pub build_dir: PathBuf,
    pub solutions: Solutions,
    pub detail: Detail,
    pub allow_outside: bool,
    pub notation: Notation,
    /// TeX macros: each name, without its backslash, and its body.
    pub macros: Vec<(String, String)>,
    pub limits: Limits,
    /// The engine of blocks that name none: one of [`crate::schema::ENGINES`].
    pub engine: &'static str,
    pub paper: Paper,
    pub browser: Option<PathBuf>,
    /// For templates.
    pub extra: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

impl Paper {
    pub const NAMED: [(&str, Self); 2] = [("a4", Self::A4), ("letter", Self::Letter)];
}

impl Default for Config {
    fn default() -> Self {
        Self {
            title: None,
            authors: Vec::new(),
            description: None,
            language: "en".to_owned(),
            src: None,
            build_dir: "output".into(),
            solutions: Solutions::default(),
            detail: Detail::default(),
            allow_outside: false,
            notation: Notation::default(),
            macros: Vec::new(),
            limits: Limits::default(),
            engine: AUTO_ENGINE,
            paper: Paper::default(),
            browser: None,
            extra: serde_json::Map::new(),
        }
    }
}
