//! Chooses among the entries of [`STEPS`] that share a name, by the kinds of the operands, and says
//! why where none will do.

use super::step::{Operand, StepSpec};
use crate::diagnostic::{Diagnostic, Result};
use crate::eval::steps::STEPS;
use crate::theory::Value;
use crate::theory::ValueKind::{self, Finite, Grammar, Pda, Regex};

/// The entry that runs `name` on these operands, directly or after implied steps.
pub fn for_operands(name: &str, operands: &[Operand]) -> Result<&'static StepSpec> {
    let values: Vec<&Value> = operands.iter().map(|operand| &operand.value).collect();
    reject_needless(name, values[0].kind())?;
    let kinds = match values[..] {
        [left, right] => common_kinds(name, left, right),
        _ => conversions(values[0]),
    };
    let rows = STEPS.iter().copied().filter(|step| step.name == name);
    let found = kinds
        .iter()
        .find_map(|kind| rows.clone().find(|step| step.takes.contains(kind)));
    found.ok_or_else(|| refusal(name, &values))
}

/// The kinds that implied steps can make of `value`, the nearest first.
fn conversions(value: &Value) -> Vec<ValueKind> {
    match value.kind() {
        Finite => vec![Finite, Regex, Grammar, Pda],
        Regex => vec![Regex, Finite, Grammar, Pda],
        Grammar if value.is_plainly_regular() => vec![Grammar, Finite, Regex, Pda],
        Grammar => vec![Grammar, Pda],
        Pda => vec![Pda, Grammar],
        kind => vec![kind],
    }
}

/// The kinds in which a binary step can be done.
fn common_kinds(name: &str, left: &Value, right: &Value) -> Vec<ValueKind> {
    let both = |test: fn(&Value) -> bool| test(left) && test(right);
    match name {
        _ if both(|value| value.kind().is_regular()) => vec![Finite],
        _ if !both(|value| value.kind().is_context_free()) => Vec::new(),
        "union" | "concat" => vec![Grammar],
        "intersect" if left.kind().is_regular() => vec![right.kind()],
        "intersect" if right.is_plainly_regular() => vec![left.kind()],
        "intersect" if left.is_plainly_regular() => vec![right.kind()],
        _ if both(Value::is_plainly_regular) => vec![Finite],
        _ => Vec::new(),
    }
}

/// Rejects a conversion that implied steps could only do by going away and back.
fn reject_needless(name: &str, kind: ValueKind) -> Result<()> {
    let hint = match (name, kind) {
        ("to-grammar", Grammar) | ("to-pda", Pda) | ("to-nfa", Finite) => {
            return Err(
                Diagnostic::error(format!("this is a {} already", kind.full_noun()))
                    .hint(format!("remove `{name}`")),
            );
        }
        ("to-nfa", Regex) => "write `thompson` or `glushkov`, which make an NFA of a regex",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(format!("`{name}` is for a grammar")).hint(hint))
}

fn refusal(name: &str, values: &[&Value]) -> Diagnostic {
    let is_context_free = values.iter().all(|value| value.kind().is_context_free());
    let not_closed = |what: &str| {
        Diagnostic::error(format!(
            "{what} need not be context-free, so no construction gives it"
        ))
    };
    match name {
        "complement" if is_context_free => return not_closed("the complement of a context-free language").hint("write a grammar for it, and check that against a `language` block with `agrees`"),
        "intersect" if is_context_free => return not_closed("the intersection of two context-free languages").hint("one side of `∩` must be regular: a finite automaton, a regex or a right-linear grammar"),
        "difference" if is_context_free && values.last().is_some_and(|right| right.is_plainly_regular()) => return Diagnostic::error("`-` is for two regular languages").hint("to take a regular language R away from a context-free one, write `G ∩ ¬R`"),
        "difference" | "xor" if is_context_free => return not_closed("the difference of two context-free languages").hint("to take away a regular language R, write `G ∩ ¬R`"),
        _ => {}
    }
    let odd = values
        .iter()
        .find(|value| !value.kind().is_context_free())
        .unwrap_or(&values[0]);
    let rows = || STEPS.iter().filter(|step| step.name == name);
    let takes: Vec<String> = rows()
        .flat_map(|step| step.takes)
        .map(|kind| format!("a {}", kind.full_noun()))
        .collect();
    let error = Diagnostic::error(format!(
        "`{name}` does not work on a {}",
        odd.kind().full_noun()
    ))
    .hint(format!("it takes {}", takes.join(", or ")));
    let own = STEPS
        .iter()
        .filter(|step| step.takes.contains(&odd.kind()))
        .map(|step| format!("`{}`", step.name));
    match odd.kind() {
        Grammar if rows().any(|step| step.takes.contains(&Finite)) => {
            error.hint("a grammar is made into one only if it is right-linear or left-linear")
        }
        kind => error.hint(format!(
            "the steps for a {} are {}",
            kind.full_noun(),
            own.collect::<Vec<_>>().join(", ")
        )),
    }
}

/// The steps to offer for a value of this kind: its own, and then, for a regular one, those of the
/// other regular kind.
pub fn suited_to(kind: ValueKind) -> Vec<&'static StepSpec> {
    let others = [Finite, Regex].into_iter().filter(|_| kind.is_regular());
    let mut suited: Vec<&StepSpec> = Vec::new();
    for taken in std::iter::once(kind).chain(others) {
        for step in STEPS.iter().filter(|step| step.takes.contains(&taken)) {
            if suited.iter().all(|listed| listed.name != step.name) {
                suited.push(step);
            }
        }
    }
    suited
}
