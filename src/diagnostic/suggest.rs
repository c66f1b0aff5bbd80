//! "Did you mean" hints.

use super::Diagnostic;

/// The candidate that `typed` is most likely a misspelling of, if any is close enough.
pub fn nearest<S: AsRef<str>>(typed: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let typed = typed.to_lowercase();
    let length = typed.chars().count();
    if length > 100 {
        return None;
    }
    let distance = |candidate: &S| {
        let candidate = candidate.as_ref().to_lowercase();
        if candidate.len() > 500 {
            return (usize::MAX, 0);
        }
        // Break ties in edit distance by the longer common prefix.
        let shared = typed
            .chars()
            .zip(candidate.chars())
            .take_while(|(a, b)| a == b)
            .count();
        (
            strsim::damerau_levenshtein(&typed, &candidate),
            length - shared,
        )
    };
    let scored = candidates
        .into_iter()
        .map(|candidate| (distance(&candidate), candidate));
    let ((edits, _), best) = scored.min_by_key(|(score, _)| *score)?;
    (edits <= (length / 3).max(1)).then_some(best)
}

/// Whether two names differ only in letter case and punctuation, as `toDFA` and `to-dfa` do.
pub fn is_same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        let kept = name.chars().filter(|c| c.is_alphanumeric());
        kept.flat_map(char::to_lowercase)
    }
    // Most names differ in their first letter.
    match (a.as_bytes(), b.as_bytes()) {
        ([x @ b'a'..=b'z', ..], [y @ b'a'..=b'z', ..]) if x != y => false,
        _ => letters(a).eq(letters(b)),
    }
}

/// The error for a name that is not in `known`. Its hint suggests the nearest name, or lists them.
pub fn unknown<S: AsRef<str>>(
    what: &str,
    typed: &str,
    known: impl IntoIterator<Item = S>,
) -> Diagnostic {
    const LISTED: usize = 64;
    let known: Vec<S> = known.into_iter().collect();
    let error = Diagnostic::error(format!("there is no {what} `{typed}`"));
    if let Some(near) = nearest(typed, known.iter().map(AsRef::as_ref)) {
        return error.did_you_mean(typed, near);
    }
    let listed: Vec<String> = known
        .iter()
        .take(LISTED)
        .map(|name| format!("`{}`", name.as_ref()))
        .collect();
    let more = if known.len() > LISTED { ", …" } else { "" };
    match listed.len() {
        0 => error,
        1 => error.hint(format!("the only one is {}", listed[0])),
        _ => error.hint(format!("write one of {}{more}", listed.join(", "))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offers_a_near_name_and_lists_the_rest_otherwise() {
        assert_eq!(nearest("q22", ["q1", "q2"]), Some("q2"));
        assert_eq!(
            unknown("step", "zzz", ["trim", "flip"]).hints,
            ["write one of `trim`, `flip`"]
        );
    }
}
