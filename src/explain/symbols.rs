//! The names of variables, and the symbols of stacks and tapes, as formulas.

use crate::doc::{Atom, Formula};
use crate::theory::{Alphabet, Letter};

/// `S0` as S₀, `<expr>` as ⟨expr⟩, and `[p,A,q]` with each of its parts set in the same way.
pub fn variable(name: &str) -> Formula {
    let stem = name.trim_end_matches('\'');
    let primes = Formula(vec![Atom::Sign('′'); name.len() - stem.len()]);
    let inside = |open: char, close: char| {
        stem.strip_prefix(open)?
            .strip_suffix(close)
            .filter(|inside| !inside.is_empty())
    };
    if let Some(inside) = inside('<', '>').or(inside('⟨', '⟩')) {
        return Formula::from(Atom::Upright(inside.to_owned()))
            .between('⟨', '⟩')
            .then(primes);
    }
    for (open, close) in [('[', ']'), ('(', ')'), ('{', '}')] {
        if let Some(inside) = inside(open, close) {
            let mut depth = 0;
            let parts = inside.split(|c: char| {
                depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
                c == ',' && depth == 0
            });
            return Formula::list(parts.map(variable))
                .between(open, close)
                .then(primes);
        }
    }
    Formula::name(name)
}

/// A symbol of a stack or a tape. Markers such as `$` and the blank are signs, and need no quotes.
pub fn stored(symbols: &Alphabet, letter: Letter) -> Formula {
    let symbol = symbols.symbol(letter);
    match symbol.parse::<char>() {
        Ok(marker @ ('$' | '#' | '⊥' | '␣' | '⊔' | '□' | '⊢' | '⊣')) => {
            Atom::Sign(marker).into()
        }
        Err(_) if symbol.starts_with(|c: char| c.is_ascii_uppercase() || "<[⟨".contains(c)) => {
            variable(symbol)
        }
        _ => symbol.into(),
    }
}

/// Parts side by side, or ε for none. They are spaced if one of them is a word.
pub fn juxtaposed(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let parts: Vec<Formula> = parts.into_iter().collect();
    match parts.len() {
        0 => Atom::Epsilon.into(),
        _ if parts.iter().any(is_wordy) => Formula::join(parts, Atom::Space),
        _ => parts.into_iter().fold(Formula::default(), Formula::then),
    }
}

fn is_wordy(formula: &Formula) -> bool {
    match formula.0.first() {
        Some(Atom::Upright(text)) => text.chars().nth(1).is_some(),
        Some(Atom::Symbol(text)) => text.chars().nth(1).is_some(),
        Some(Atom::Marked(_, body) | Atom::Pointer { body, .. }) => is_wordy(body),
        _ => false,
    }
}

/// Like [`juxtaposed`], but cut with `…` if there are many.
pub fn abridged(parts: impl IntoIterator<Item = Formula>) -> Formula {
    juxtaposed(Formula::at_most(crate::limits::shown::WORD_SYMBOLS, parts))
}
