//! The table of steps. Each row reads its options, asks for the kind of input it needs, and
//! runs a construction.

mod call;
mod closure;
mod expressions;
mod languages;
mod machines;
mod trail;

pub use call::Call;
pub use trail::{Detail, Operand, Step, Subject, Trail};

use crate::automata::{self, Value};
use crate::diagnostic::{Diagnostic, Excerpt, Result, unknown};

pub type Run = fn(&mut Call<'_>) -> Result<Done>;

/// The steps that take one language.
pub const STEPS: &[(&str, Run)] = &[
    ("thompson", expressions::thompson),
    ("remove-epsilon", machines::remove_epsilon),
    ("subset", machines::subset),
    ("kleene", expressions::kleene),
    ("eliminate", expressions::eliminate),
    ("simplify", expressions::simplify),
    ("glushkov", expressions::glushkov),
    ("derivatives", expressions::derivatives),
    ("partial-derivatives", expressions::partial_derivatives),
    ("arden", expressions::arden),
    ("minimize", machines::minimize),
    ("distinguish", languages::distinguish),
    ("complete", machines::complete),
    ("trim", machines::trim),
    ("rename", machines::rename),
    ("complement", closure::complement),
    ("star", closure::star),
    ("flip", closure::flip),
    ("map", closure::map),
    ("inverse-map", closure::inverse_map),
    ("reverse", closure::reverse),
    ("prefix", closure::prefix),
    ("suffix", closure::suffix),
    ("substring", closure::substring),
    ("cycle", closure::cycle),
    ("half", closure::half),
    ("trace", languages::trace),
    ("words", languages::words),
];

/// The steps that take two languages: the binary operators of a language expression.
pub const OPERATORS: &[(&str, Run)] = &[
    ("union", closure::union),
    ("intersect", closure::intersect),
    ("difference", closure::difference),
    ("xor", closure::xor),
    ("concat", closure::concat),
];

/// The step that an author names, as the table spells it.
pub fn named(name: &Excerpt) -> Result<&'static str> {
    let mut ops = STEPS.iter().chain(OPERATORS).map(|(op, _)| *op);
    let known = ops.clone();
    ops.find(|op| op.eq_ignore_ascii_case(name.as_str()))
        .ok_or_else(|| unknown("step", name.as_str(), known).at(name.span()))
}

pub fn is_binary(op: &str) -> bool {
    OPERATORS.iter().any(|(binary, _)| *binary == op)
}

pub fn needs_two(op: &str) -> Diagnostic {
    Diagnostic::error(format!("`{op}` takes two languages"))
        .hint("use its operator in a `construct` block, as in `from: A ∪ B`; the others are `∩`, `\\`, `Δ` and `·`")
        .hint(format!("or name the second in `run`, as in `{op}: {{with: B}}`"))
}

fn row(op: &str) -> (&'static str, Run) {
    *STEPS
        .iter()
        .chain(OPERATORS)
        .find(|(name, _)| *name == op)
        .expect("a step of the table")
}

/// The record of a step. It holds all that its explanation needs, its input and result too.
#[derive(Debug)]
pub enum Work {
    Thompson(automata::thompson::Record),
    RemoveEpsilon(automata::remove_epsilon::Record),
    Subset(automata::subset::Record),
    Kleene(automata::kleene::Record),
    Eliminate(automata::eliminate::Record),
    Simplify(automata::simplify::Record),
    Glushkov(automata::glushkov::Record),
    Derivatives(automata::derivatives::Record),
    PartialDerivatives(automata::partial_derivatives::Record),
    Arden(automata::arden::Record),
    Minimize(automata::minimize::Record),
    Distinguish(automata::distinguish::Record),
    Complete(automata::complete::Record),
    Trim(automata::trim::Record),
    Rename(automata::rename::Record),
    Complement(automata::complement::Record),
    Star(automata::star::Record),
    Map(automata::map::Record),
    InverseMap(automata::inverse_map::Record),
    Reverse(automata::reverse::Record),
    Affix(automata::affix::Record),
    Cycle(automata::cycle::Record),
    Half(automata::half::Record),
    Trace(automata::trace::Record),
    Words(automata::words::Record),
    Product(automata::product::Record),
    Concat(automata::concat::Record),
}

/// What a step gives back.
pub struct Done {
    pub result: Value,
    pub work: Work,
}

impl Done {
    fn new(result: impl Into<Value>, work: Work) -> Self {
        Self {
            result: result.into(),
            work,
        }
    }
}

impl Work {
    /// The `work` of the JSON.
    pub fn json(&self) -> serde_json::Value {
        match self {
            Self::Kleene(record) => expressions::kleene_json(record),
            Self::Eliminate(record) => expressions::eliminate_json(record),
            Self::Distinguish(record) => languages::distinguish_json(record),
            Self::Trace(record) => languages::trace_json(record),
            _ => serde_json::json!({}),
        }
    }
}
