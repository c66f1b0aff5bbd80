//! Evaluates the computed values in the prose, such as `` `=R.states` ``.

use super::Outcome;
use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Excerpt, Result, Span, unknown};
use crate::limits::Limits;
use crate::theory::grammar::analysis;
use crate::theory::recognizer::default_length;
use crate::theory::regular::automaton::walks::Path;
use crate::theory::regular::languages::words;
use crate::theory::{Alphabet, Regex, Value, Word, set};

pub const FIELDS: [&str; 4] = ["states", "alphabet", "regex", "words"];

const FIRST_WORDS: u8 = 8;

#[derive(Debug)]
pub enum Computed {
    Number(usize),
    Alphabet(Alphabet),
    Regex(Regex),
    /// The first words, and whether there are more.
    Words(Alphabet, Vec<Word>, bool),
}

pub fn compute(name: &str, field: &str, span: Span, scope: Scope<'_>) -> Outcome<Computed> {
    // The span opens with a backtick and `=`.
    let value = scope.lookup(&Excerpt::new(name, span.start + 2))?;
    let with_span = |error: Diagnostic| error.at(span);
    Ok(match (field, &value) {
        ("states", _) if let Some(states) = value.states() => Computed::Number(states),
        ("states", _) => {
            let error = Diagnostic::error(format!(
                "`{name}` is a {}, and has no states",
                value.kind().noun()
            ));
            return Err(with_span(error)
                .hint("end its `run` with a step that gives a machine, such as `minimize`")
                .into());
        }
        ("alphabet", _) => Computed::Alphabet(value.alphabet().clone()),
        ("regex", _) => Computed::Regex(regex(value, span, scope)?),
        ("words", _) => {
            let (words, more) = first_words(&value, scope.limits).map_err(with_span)?;
            Computed::Words(value.alphabet().clone(), words, more)
        }
        _ => return Err(with_span(unknown("computed value", field, FIELDS)).into()),
    })
}

/// The first words of the language, and whether there may be more.
pub fn first_words(value: &Value, limits: &Limits) -> Result<(Vec<Word>, bool)> {
    if value.is_plainly_regular() {
        return Ok(words::first_words(
            &value.minimal_dfa(limits)?,
            FIRST_WORDS,
            Path::word,
        ));
    }
    value.require_alphabet()?;
    let alphabet = value.alphabet();
    let found = set::words::words(
        &mut *value.recognizer(limits)?,
        alphabet,
        FIRST_WORDS.into(),
        default_length(alphabet),
        limits,
    )?;
    // Only a grammar can show that there is no longer word.
    let may_have_longer = value
        .to_grammar(limits)?
        .is_none_or(|grammar| analysis::has_word_longer_than(&grammar, found.tried));
    Ok((found.first, found.more || may_have_longer))
}

fn regex(value: Value, span: Span, scope: Scope<'_>) -> Outcome<Regex> {
    match value {
        Value::Expression(expression) => Ok(expression.regex),
        _ => regex(scope.log().then("eliminate", value, span)?, span, scope),
    }
}
