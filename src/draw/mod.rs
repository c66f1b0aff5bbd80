//! Figures as DOT, SVG and TikZ.
//!
//! Graphviz places the states and finds the routes. The geometry is then taken back and drawn
//! here, since Graphviz measures text by ASCII tables and knows nothing of subscripts.

pub mod tex;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;

use crate::diagnostic::{Diagnostic, Result, Sink, Span};
use crate::explain::{Figure, Item};
use crate::limits::Limits;
use crate::source::Notation;

/// The typeface of all mathematics, in the text and in figures.
pub static MATH_FONT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/NewCMMath-Book.otf"));

/// The hidden subcommand that must run [`worker_main`].
pub const WORKER_COMMAND: &str = "layout-worker";

/// Lays out graphs from standard input until it closes.
pub fn worker_main() -> ExitCode {
    todo!()
}

/// The layouts of one page, to keep between runs.
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Layouts {}

impl Layouts {
    pub fn computed(&self) -> usize {
        todo!()
    }
    pub fn into_used(self) -> Self {
        todo!()
    }
}

/// The layout workers and the layouts made so far. One serves all threads and all rebuilds.
#[derive(Default)]
pub struct Studio;

/// What one page's figures are drawn under.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub notation: &'a Notation,
    pub limits: &'a Limits,
    /// Once it is set, a layout under way fails at once.
    pub cancel: &'a AtomicBool,
    pub layouts: &'a Layouts,
}

/// The figures of a block, by [`Figure::file`].
pub type Drawings = BTreeMap<String, Drawn>;

pub struct Drawn {
    pub warnings: Vec<Diagnostic>,
}

impl Studio {
    pub fn draw(&self, _figure: &Figure, _job: Job<'_>) -> Result<Drawn> {
        todo!()
    }

    /// Draws every figure of the block at `span`. One that fails is left out, with its error in `sink`.
    pub fn draw_all(
        &self,
        _items: &[Item],
        _span: Span,
        _job: Job<'_>,
        _sink: &mut Sink,
    ) -> Drawings {
        todo!()
    }
}

impl Drawn {
    /// The text of its `.dot` file.
    pub fn dot(&self) -> String {
        todo!()
    }

    /// The text of its `.svg` file.
    pub fn svg(&self) -> String {
        todo!()
    }
}

/// What a LaTeX preamble needs for [`tikz`].
pub const TIKZ_PREAMBLE: &str = "\\usepackage{tikz}\n\\usetikzlibrary{automata,arrows.meta}\n";

/// A `tikzpicture` environment, at its natural size.
pub fn tikz(_drawn: &Drawn) -> String {
    todo!()
}
