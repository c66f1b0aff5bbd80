//! Runs one block once: its input, its steps and its claims.

use super::chain::{self, Chain};
use super::claims::{Checker, Verdict};
use super::scope::{Named, Scope};
use super::steps::{self, Operand, Step, StepLog, Subject};
use super::{Failure, Outcome, word};
use crate::diagnostic::{Diagnostic, Result, Sink};
use crate::source::Block;
use crate::source::block::{Claim, Compared, Input};
use crate::theory::arithmetic::Bindings;
use crate::theory::regular::regex;
use crate::theory::{Alphabet, Value, set};

/// One run of a block. A `let` range gives several.
#[derive(Debug)]
pub struct Case {
    pub bindings: Bindings,
    pub origin: Origin,
    /// What the steps of `run` started from.
    pub input: Value,
    /// The steps that evaluate `from`, then those of `run`.
    pub steps: Vec<Step>,
    pub result: Value,
    /// The run that the page shows instead, in which no class is spelt out.
    pub abridged: Option<Box<Case>>,
}

/// Where the input came from.
#[derive(Debug)]
pub enum Origin {
    /// Written in the block, read from a file or generated at random.
    Given,
    /// The lines of a `chain`, whose last line is the input.
    Chain(Chain),
    /// The language expression in `from`.
    From(Subject),
}

impl Case {
    pub fn named(&self) -> Named {
        // Later blocks print the names that this one has shown.
        let result = match (&self.result, &self.shown().result) {
            (Value::Finite(own), Value::Finite(shown))
                if self.abridged.is_some() && own.has_same_graph(shown) =>
            {
                own.with_names(own.names().clone().printed_as(shown.names().clone()))
                    .into()
            }
            _ => self.result.clone(),
        };
        Named::Language {
            input: self.input.clone(),
            result,
        }
    }

    /// The run that the page shows.
    pub fn shown(&self) -> &Self {
        self.abridged.as_deref().unwrap_or(self)
    }

    /// The number of states in all of its machines.
    pub fn state_count(&self) -> usize {
        let values = std::iter::once(&self.input).chain(self.steps.iter().map(|step| &step.result));
        values.filter_map(Value::states).sum()
    }
}

/// Runs a block whose input is not random.
pub fn run(block: &Block, scope: Scope<'_>, sink: &mut Sink) -> Outcome<Case> {
    let mut log = scope.log().shown_as(block);
    let declared = block.alphabet.as_ref();
    sink.extend(lint_input(block, scope));
    let (input, origin): (Value, Origin) = match &block.input {
        Input::Value(value) => (value.clone(), Origin::Given),
        Input::Pattern(pattern) => (scope.regex(pattern, declared, None)?.into(), Origin::Given),
        Input::Set(text) => (
            set::parse(text, scope.syntax(declared, None))?.into(),
            Origin::Given,
        ),
        Input::Chain(links) => {
            let (last, chain) =
                chain::check(links, &block.chain.definitions, declared, scope, sink)?;
            (last.into(), Origin::Chain(chain))
        }
        Input::From(from) => {
            let (operand, subject) = scope.language(from, declared, &mut log)?;
            (
                with_declared_alphabet(operand.value, declared)
                    .map_err(|error| error.at(from.text.span()))?,
                Origin::From(subject),
            )
        }
        Input::Random(_) | Input::Dot(_) | Input::Sketch(_) | Input::Broken => {
            return Err(Failure::Reported);
        }
    };
    finish(block, scope, input, origin, log, sink)
}

/// The warnings for the patterns that a block starts from.
fn lint_input(block: &Block, scope: Scope<'_>) -> Vec<Diagnostic> {
    let declared = block.alphabet.as_ref();
    let lint = |pattern| regex::lint(pattern, scope.syntax(declared, None));
    match &block.input {
        Input::Pattern(pattern) => lint(pattern),
        Input::Chain(_) if !block.chain.definitions.is_empty() => Vec::new(),
        Input::Chain(links) => links.iter().flat_map(lint).collect(),
        Input::From(from) => scope.lint(from, declared),
        Input::Value(_)
        | Input::Set(_)
        | Input::Random(_)
        | Input::Dot(_)
        | Input::Sketch(_)
        | Input::Broken => Vec::new(),
    }
}

/// Applies the steps of `run` to `input`, and assembles the case.
pub fn finish(
    block: &Block,
    scope: Scope<'_>,
    input: Value,
    origin: Origin,
    mut log: StepLog<'_>,
    sink: &mut Sink,
) -> Outcome<Case> {
    let mut result = input.clone();
    for (at, call) in block.run.iter().enumerate() {
        log.has_more = at + 1 < block.run.len();
        // An unknown step is reported before the block runs.
        let op = steps::named(&call.name).map_err(|_| Failure::Reported)?;
        let mut operands = vec![Operand {
            value: result,
            subject: None,
        }];
        if op.is_binary() {
            let second = call
                .with
                .as_ref()
                .ok_or_else(|| steps::needs_two(op.name).at(call.name.span()))?;
            sink.extend(scope.lint(second, Some(operands[0].value.alphabet())));
            operands.push(
                scope
                    .language(second, Some(operands[0].value.alphabet()), &mut log)?
                    .0,
            );
        }
        result = log.apply(op.name, call.options.as_ref(), operands, call.name.span())?;
    }
    sink.extend(log.warnings);
    Ok(Case {
        bindings: scope.bindings.clone(),
        origin,
        input,
        steps: log.steps,
        result,
        abridged: None,
    })
}

/// Passes `consume` a lazy iterator over the claims' verdicts, so that it can stop early.
pub fn with_verdicts<T>(
    block: &Block,
    case: &Case,
    scope: Scope<'_>,
    consume: impl FnOnce(&mut dyn Iterator<Item = Outcome<Verdict>>) -> T,
) -> T {
    let named = case.named();
    let own = block.name.as_ref().map(|name| (name.as_str(), &named));
    let checker = Checker::new(Scope { own, ..scope }, &case.result, &case.steps);
    consume(&mut block.expect.iter().map(|claim| checker.check(claim)))
}

pub fn check_claims(block: &Block, case: &Case, scope: Scope<'_>, sink: &mut Sink) {
    let alphabet = case.result.alphabet();
    for claim in &block.expect {
        match &claim.value {
            Claim::Equals(other)
            | Claim::Contains(other)
            | Claim::Agrees(Compared::Language(other), _) => {
                sink.extend(scope.lint(other, Some(alphabet)))
            }
            Claim::Accepts(text) | Claim::Rejects(text) => {
                sink.extend(
                    word::read(text, alphabet, scope.textbook)
                        .ok()
                        .and_then(|(_, warning)| warning),
                );
            }
            _ => {}
        }
    }
    with_verdicts(block, case, scope, |verdicts| {
        sink.extend(verdicts.filter_map(|verdict| match verdict {
            Ok(Verdict::Suspicious(diagnostic) | Verdict::False(diagnostic))
            | Err(Failure::New(diagnostic)) => Some(diagnostic),
            Ok(Verdict::True) | Err(Failure::Reported) => None,
        }));
    });
}

/// Extends `value` to the declared alphabet, which must include all of its symbols.
fn with_declared_alphabet(value: Value, declared: Option<&Alphabet>) -> Result<Value> {
    let Some(declared) = declared else {
        return Ok(value);
    };
    match declared.first_missing(value.alphabet()) {
        Some(symbol) => Err(Diagnostic::error(format!(
            "this uses the symbol `{symbol}`, which `alphabet` does not list"
        ))
        .hint("add it to `alphabet`, or remove that key")),
        None => Ok(value.over(declared)),
    }
}
