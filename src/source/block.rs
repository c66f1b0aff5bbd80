//! What a fenced block asks for. Nothing here has been run.

mod doubts;
mod input;
mod keys;
mod layout;
mod options;
mod positions;
mod read;
#[cfg(test)]
mod tests;

pub(super) use doubts::question_names;
pub(super) use keys::has_input_key;
pub(super) use read::{Context, read, read_file};

use super::tree::Inline;
use crate::automata::{Alphabet, Value};
use crate::diagnostic::{Excerpt, Span, Spanned};
use crate::formats::yaml;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Automaton,
    Regex,
    Construct,
    Dot,
}

impl BlockKind {
    /// `language` is in lower case.
    pub(super) fn of_fence(language: &str) -> Option<Self> {
        let language = if language == "graphviz" {
            "dot"
        } else {
            language
        };
        [Self::Automaton, Self::Regex, Self::Construct, Self::Dot]
            .into_iter()
            .find(|kind| kind.fence() == language)
    }

    pub fn fence(self) -> &'static str {
        match self {
            Self::Automaton => "automaton",
            Self::Regex => "regex",
            Self::Construct => "construct",
            Self::Dot => "dot",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// The opening fence.
    pub span: Span,
    /// The body as typed, for `show: source`.
    pub source: String,
    pub input: Input,
    /// The `file` that the input was read from.
    pub file: Option<Excerpt>,
    pub name: Option<Excerpt>,
    pub caption: Option<Vec<Inline>>,
    pub alt: Option<String>,
    pub alphabet: Option<Alphabet>,
    pub run: Vec<StepCall>,
    pub expect: Vec<Spanned<Claim>>,
    pub show: Show,
    pub lets: Vec<Let>,
    pub layout: Layout,
    pub worksheet: bool,
}

/// Whether a character may stand in the name of a block. `Δ` is an operator.
pub fn in_name(c: char) -> bool {
    c.is_alphanumeric() && c != 'Δ' || matches!(c, '_' | '\'')
}

pub(super) fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(in_name)
}

#[derive(Clone, Debug)]
pub enum Input {
    /// A machine written out, or anything read from a file.
    Value(Value),
    Pattern(Excerpt),
    Chain(Vec<Excerpt>),
    /// A language expression.
    From(Excerpt),
    Random(Spanned<Random>),
    Dot(Excerpt),
    /// Its faults are already reported. It keeps its name, so that later blocks fail quietly.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random {
    pub kind: RandomKind,
    /// States, or symbols of a regex.
    pub size: usize,
    pub seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RandomKind {
    Dfa,
    Nfa,
    EpsilonNfa,
    Regex,
}

/// One entry of `run`. The step checks its own name and options.
#[derive(Clone, Debug)]
pub struct StepCall {
    pub name: Excerpt,
    pub options: Option<yaml::Node>,
}

impl StepCall {
    /// The `B` of `intersect: {with: B}`.
    pub fn second_operand(&self) -> Option<&yaml::Node> {
        let entries = self.options.as_ref()?.entries("options").ok()?;
        let with = entries
            .iter()
            .find(|(key, _)| key.as_str().eq_ignore_ascii_case("with"));
        with.map(|(_, value)| value)
    }
}

#[derive(Clone, Debug)]
pub enum Claim {
    Accepts(Excerpt),
    Rejects(Excerpt),
    Equals(Excerpt),
    Contains(Excerpt),
    /// `8`, `5..7` or `2^k`.
    States(Excerpt),
    Deterministic(bool),
    Minimal(bool),
    Empty(bool),
    Finite(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Show {
    pub input: bool,
    pub steps: bool,
    pub result: bool,
    pub table: bool,
    pub tuple: bool,
    pub source: bool,
    pub frames: bool,
}

impl Show {
    pub const NONE: Self = Self {
        input: false,
        steps: false,
        result: false,
        table: false,
        tuple: false,
        source: false,
        frames: false,
    };
}

impl Default for Show {
    fn default() -> Self {
        Self {
            input: true,
            steps: true,
            result: true,
            ..Self::NONE
        }
    }
}

/// `k: 3` or `k: 1..10`.
#[derive(Clone, Debug)]
pub struct Let {
    pub name: Excerpt,
    pub first: i64,
    /// The end of a range, which includes it.
    pub last: Option<i64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    LeftToRight,
    TopToBottom,
}

/// The author's wishes. `rows` and `positions` apply to each machine of the block whose states they name.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub direction: Direction,
    pub rows: Vec<Vec<Excerpt>>,
    /// In grid units of one state and its gap, with y growing downwards.
    pub positions: Vec<(Excerpt, (f64, f64))>,
    /// The name of a Graphviz engine.
    pub engine: Option<&'static str>,
    pub hide_dead: bool,
}
