//! Claims about what a Turing machine or a transducer does on one word.

use super::structure::wrong_kind;
use super::verdict::{Verdict, false_claim, false_unless};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::eval::scope::Scope;
use crate::eval::word;
use crate::formats::BLANKS;
use crate::limits::grouped;
use crate::theory::transducer::trace;
use crate::theory::turing::run::{self, Outcome, Runner};
use crate::theory::{Letter, Spelling, Symbol, Turing, Value};

/// A run that has come to a verdict.
fn decided(machine: &Turing, word: &[Letter], scope: Scope<'_>) -> Result<Outcome> {
    let runner = Runner::new(machine);
    let outcome = runner.run(word, scope.limits)?;
    match outcome.verdict {
        run::Verdict::Unknown => Err(runner.undecided(word, &outcome, scope.limits)),
        _ => Ok(outcome),
    }
}

pub fn ends(
    machine: &Turing,
    word: &[Letter],
    claimed: run::Verdict,
    scope: Scope<'_>,
) -> Result<Verdict> {
    let outcome = decided(machine, word, scope)?;
    Ok(false_unless(outcome.verdict == claimed, || {
        unexpected(machine, word, &outcome)
    }))
}

fn unexpected(machine: &Turing, word: &[Letter], outcome: &Outcome) -> Diagnostic {
    let word = machine.alphabet.spell(word);
    if !outcome.verdict.halts() {
        return false_claim(format!(
            "the machine never halts on `{word}`, since a configuration repeats"
        ))
        .hint("the claim for that is `loops`; the step `trace` shows the run");
    }
    let (state, plural) = (
        machine.control.name(outcome.last.state),
        if outcome.steps == 1 { "" } else { "s" },
    );
    false_claim(format!("the machine {} `{word}`", outcome.verdict.name())).hint(format!(
        "it halts in `{state}` after {} step{plural}; the step `trace` shows how",
        grouped(outcome.steps, ',')
    ))
}

pub fn loops(result: &Value, text: &Excerpt, scope: Scope<'_>) -> Result<Verdict> {
    let Value::Turing(machine) = result else {
        return Err(wrong_kind("loops", "Turing machine", result));
    };
    ends(
        machine,
        &word::read(text, &machine.alphabet, scope.textbook)?.0,
        run::Verdict::Loops,
        scope,
    )
}

pub fn outputs(
    result: &Value,
    text: &Excerpt,
    claimed: &Excerpt,
    scope: Scope<'_>,
) -> Result<Verdict> {
    let read = || word::read(text, result.alphabet(), scope.textbook).map(|(word, _)| word);
    let mut expected = claimed.as_str().to_owned();
    let output: Vec<Symbol> = match result {
        Value::Turing(machine) if machine.clash().is_some() => {
            return Err(
                Diagnostic::error("a nondeterministic machine has no one output")
                    .hint("`deterministic: true` names two moves that clash"),
            );
        }
        Value::Turing(machine) => {
            let (word, outcome) = read()
                .and_then(|word| decided(machine, &word, scope).map(|outcome| (word, outcome)))?;
            if !outcome.verdict.halts() {
                return Ok(Verdict::False(unexpected(machine, &word, &outcome)));
            }
            let blanks = BLANKS
                .iter()
                .filter(|blank| machine.symbols.letter(blank).is_none());
            expected = blanks.fold(expected, |text, blank| text.replace(blank, machine.blank()));
            machine
                .symbols
                .symbols_of(&outcome.last.tapes[0].contents())
        }
        Value::Transducer(machine) => {
            let run = trace::run(machine, read()?);
            if run.is_stuck() {
                return Ok(Verdict::False(
                    false_claim(format!(
                        "the machine cannot read all of `{}`",
                        text.as_str()
                    ))
                    .hint("the step `trace` shows where it has no move"),
                ));
            }
            run.output()
        }
        _ => {
            return Err(wrong_kind(
                "outputs",
                "Turing machine or a transducer",
                result,
            ));
        }
    };
    let unspaced = |text: &str| text.replace(' ', "");
    // As typed, too: the `_` of a symbol such as `X_1` is no blank.
    let readings = [unspaced(&expected), unspaced(claimed.as_str())];
    let holds = readings.contains(&unspaced(&output.concat()))
        || output.is_empty() && Spelling::new(None, scope.textbook).is_epsilon(&expected);
    Ok(false_unless(holds, || {
        const LISTED: usize = 200;
        let between = if output.iter().any(|symbol| symbol.chars().nth(1).is_some()) {
            " "
        } else {
            ""
        };
        let spelled = match output.get(..LISTED) {
            _ if output.is_empty() => "ε".to_owned(),
            Some(first) => first.join(between) + "…",
            None => output.join(between),
        };
        false_claim(format!(
            "on `{}` the output is `{spelled}`, not `{}`",
            text.as_str(),
            claimed.as_str()
        ))
        .hint("the step `trace` shows the run")
    }))
}
