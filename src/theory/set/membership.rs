//! Whether a word is in a set: the pattern is matched from the left, trying each value of a variable
//! where it first appears, and the conditions are tested once all have values.

use rustc_hash::FxHashMap;

use super::Set;
use super::bounds::{Bounds, bounds};
use super::syntax::{Builder, Condition, Leaf, Number, Operator, Piece, Property, leaves_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, Limit};
use crate::theory::recognizer::Recognizer;
use crate::theory::{Alphabet, Letter, Word};
use std::collections::hash_map::Entry;

/// Arithmetic saturates, so a number this large may not be exact.
const HUGE: i128 = 1 << 100;

pub struct Membership<'a> {
    set: &'a Set,
    /// For each part of the set: the variables of each piece of its pattern, then those of its conditions.
    variables: Vec<Vec<Vec<Leaf<'a>>>>,
    /// By part and by the length of the word.
    bounds: FxHashMap<(usize, usize), Bounds>,
}

impl<'a> Membership<'a> {
    pub fn new(set: &'a Set) -> Self {
        let new_variables = |builder: &'a Builder| {
            let mut seen = Vec::new();
            let groups = builder
                .pattern
                .iter()
                .map(Piece::leaves)
                .chain([builder.leaves()]);
            let mut is_new = |leaf: &Leaf<'a>| {
                !matches!(leaf, Leaf::Symbol(_)) && !seen.contains(leaf) && {
                    seen.push(*leaf);
                    true
                }
            };
            groups
                .map(|leaves| leaves.into_iter().filter(&mut is_new).collect())
                .collect()
        };
        Self {
            set,
            variables: set.parts.iter().map(new_variables).collect(),
            bounds: FxHashMap::default(),
        }
    }
}

impl Recognizer for Membership<'_> {
    fn accepts(&mut self, word: &[Letter], budget: &mut Budget) -> Result<bool> {
        for (part, builder) in self.set.parts.iter().enumerate() {
            if let Entry::Vacant(entry) = self.bounds.entry((part, word.len())) {
                entry.insert(bounds(builder, word.len())?);
            }
            if builder
                .domain
                .as_ref()
                .is_some_and(|domain| !self.set.domains[domain.number].accepts(word))
            {
                continue;
            }
            let mut search = Search {
                set: self.set,
                builder,
                variables: &self.variables[part],
                bounds: &self.bounds[&(part, word.len())],
                word,
                values: Values {
                    alphabet: &self.set.alphabet,
                    numbers: Vec::new(),
                    words: Vec::new(),
                    budget,
                },
            };
            if search.from(0, 0, 0)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The word that `pieces` stand for. A variable outside `numbers` or a symbol outside `alphabet` is an error.
pub fn spell_out(
    pieces: &[Piece],
    numbers: &[(char, i128)],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Word> {
    for leaf in leaves_of(pieces) {
        match leaf {
            Leaf::Number(name) if numbers.iter().all(|(known, _)| *known != name) => {
                let error = Diagnostic::error(format!("`{name}` has no value in this word"));
                return Err(error.hint("write each exponent in terms of `p`, as in `a^p b^{2p}`"));
            }
            Leaf::Symbol(symbol) if alphabet.letter(symbol).is_none() => {
                let error = Diagnostic::error(format!("`{symbol}` is not a symbol of the set"));
                return Err(error.hint("a longer exponent needs braces, as in `b^{2p}`"));
            }
            _ => {}
        }
    }
    Values {
        alphabet,
        numbers: numbers.to_vec(),
        words: Vec::new(),
        budget,
    }
    .word(pieces)
}

struct Search<'a> {
    set: &'a Set,
    builder: &'a Builder,
    variables: &'a [Vec<Leaf<'a>>],
    bounds: &'a Bounds,
    word: &'a [Letter],
    values: Values<'a>,
}

impl Search<'_> {
    /// Whether the rest can match, when `piece` begins at `at` and `known` of its variables have values.
    fn from(&mut self, piece: usize, known: usize, at: usize) -> Result<bool> {
        self.values.budget.spend(2)?;
        let next = self.builder.pattern.get(piece);
        if next.is_none() && at < self.word.len() {
            return Ok(false);
        }
        match (self.variables[piece].get(known), next) {
            (Some(&Leaf::Number(name)), _) => {
                for value in 0..=self.bounds[&name] {
                    self.values.numbers.push((name, value));
                    if self.from(piece, known + 1, at)? {
                        return Ok(true);
                    }
                    self.values.numbers.pop();
                }
                Ok(false)
            }
            (Some(&Leaf::Word(name)), _) => self.each_word(name, piece, known, at),
            (_, Some(next)) => match self.values.matches(next, false, self.word, at)? {
                Some(end) => self.from(piece + 1, 0, end),
                None => Ok(false),
            },
            (_, None) => self.all(&self.builder.conditions),
        }
    }

    fn each_word(&mut self, name: char, piece: usize, known: usize, at: usize) -> Result<bool> {
        // Within a compound piece the variable may stand anywhere further on, either way round.
        let is_bare = matches!(self.builder.pattern[piece], Piece::Word(_));
        let (starts, turns) = if is_bare {
            (at..=at, 1)
        } else {
            (0..=self.word.len(), 2)
        };
        for start in starts {
            for (end, turn) in
                (start..=self.word.len()).flat_map(|end| (0..turns).map(move |turn| (end, turn)))
            {
                let mut value = self.word[start..end].to_vec();
                if turn == 1 {
                    value.reverse();
                }
                self.values.budget.spend(2 + value.len() / 8)?;
                self.values.words.push((name, value));
                if self.from(piece, known + 1, at)? {
                    return Ok(true);
                }
                self.values.words.pop();
            }
        }
        Ok(false)
    }

    fn all(&mut self, conditions: &[Condition]) -> Result<bool> {
        conditions
            .iter()
            .try_fold(true, |holds, condition| Ok(holds && self.holds(condition)?))
    }

    fn holds(&mut self, condition: &Condition) -> Result<bool> {
        let values = &mut self.values;
        values.budget.spend(4)?;
        match condition {
            Condition::Chain(..) => condition.comparisons().into_iter().try_fold(
                true,
                |holds, (left, relation, right)| {
                    Ok(holds && compare(values.number(left)?, relation, values.number(right)?)?)
                },
            ),
            Condition::Is(numbers, property) => numbers.iter().try_fold(true, |holds, number| {
                Ok(holds && values.has(number, *property)?)
            }),
            Condition::Congruent(numbers) => {
                let difference =
                    exact(values.number(&numbers[0])?)? - exact(values.number(&numbers[1])?)?;
                Ok(remainder(difference, values.number(&numbers[2])?)? == 0)
            }
            Condition::In(words, domain) => words.iter().try_fold(true, |holds, word| {
                let word = values.word(word)?;
                values.budget.spend(10 * word.len())?;
                Ok(holds && self.set.domains[domain.number].accepts(&word))
            }),
            Condition::Equal(left, right) => Ok(values.word(left)? == values.word(right)?),
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::And(parts) => self.all(parts),
            Condition::Or(parts) => parts
                .iter()
                .try_fold(false, |holds, part| Ok(holds || self.holds(part)?)),
        }
    }
}

/// The values that the variables have for now.
struct Values<'a> {
    alphabet: &'a Alphabet,
    numbers: Vec<(char, i128)>,
    words: Vec<(char, Word)>,
    budget: &'a mut Budget,
}

impl Values<'_> {
    fn value_of(&self, name: char) -> &[Letter] {
        self.words
            .iter()
            .find(|(other, _)| *other == name)
            .map_or(&[], |(_, word)| word)
    }

    /// Where `piece`, backwards if `reversed`, ends if it stands in `word` at `at`.
    fn matches(
        &mut self,
        piece: &Piece,
        reversed: bool,
        word: &[Letter],
        mut at: usize,
    ) -> Result<Option<usize>> {
        self.budget.spend(1)?;
        Ok(match piece {
            Piece::Symbol(symbol) => word
                .get(at)
                .filter(|&&a| self.alphabet.symbol(a) == symbol)
                .map(|_| at + 1),
            Piece::Word(name) => {
                let value = self.value_of(*name);
                let is_same = |part: &&[Letter]| {
                    if reversed {
                        part.iter().eq(value.iter().rev())
                    } else {
                        *part == value
                    }
                };
                word.get(at..at + value.len())
                    .filter(is_same)
                    .map(|_| at + value.len())
            }
            Piece::Reversed(inner) => self.matches(inner, !reversed, word, at)?,
            Piece::Group(pieces) => {
                for step in 0..pieces.len() {
                    let inner = &pieces[if reversed {
                        pieces.len() - 1 - step
                    } else {
                        step
                    }];
                    let Some(end) = self.matches(inner, reversed, word, at)? else {
                        return Ok(None);
                    };
                    at = end;
                }
                Some(at)
            }
            Piece::Power(base, exponent) => {
                let times = self.number(exponent)?;
                for _ in 0..times {
                    match self.matches(base, reversed, word, at)? {
                        None => return Ok(None),
                        Some(end) if end == at => break,
                        Some(end) => at = end,
                    }
                }
                (times >= 0).then_some(at)
            }
        })
    }

    fn word(&mut self, pieces: &[Piece]) -> Result<Word> {
        let mut word = Word::new();
        for piece in pieces {
            match piece {
                Piece::Symbol(symbol) => word.extend(self.alphabet.letter(symbol)),
                Piece::Word(name) => word.extend(self.value_of(*name)),
                Piece::Group(inner) => word.extend(self.word(inner)?),
                Piece::Reversed(inner) => {
                    word.extend(self.word(std::slice::from_ref(inner))?.into_iter().rev())
                }
                Piece::Power(base, exponent) => {
                    let (base, times) = (
                        self.word(std::slice::from_ref(base))?,
                        self.number(exponent)?,
                    );
                    let times = usize::try_from(times.min(u32::MAX.into())).map_err(|_| {
                        Diagnostic::error("an exponent is below zero here")
                            .hint("add a condition that keeps it from 0 up")
                    })?;
                    self.budget
                        .limits()
                        .check(Limit::Exponent, times.saturating_mul(base.len().max(1)))?;
                    word.extend(base.repeat(times));
                }
            }
            self.budget.spend(2 + word.len() / 4)?;
        }
        Ok(word)
    }

    fn number(&mut self, number: &Number) -> Result<i128> {
        let value = match number {
            Number::Constant(value) => *value,
            Number::Variable(name) => self
                .numbers
                .iter()
                .find(|(other, _)| other == name)
                .map_or(0, |(_, value)| *value),
            Number::Length(word) => self.word(word)?.len() as i128,
            Number::Count(symbols, word) => {
                let word = self.word(word)?;
                let is_sought =
                    |part: &&[Letter]| part.iter().map(|&a| self.alphabet.symbol(a)).eq(symbols);
                word.windows(symbols.len()).filter(is_sought).count() as i128
            }
            Number::Absolute(inner) => self.number(inner)?.abs(),
            Number::Factorial(inner) => {
                (1..=self.number(inner)?.min(40)).fold(1, i128::saturating_mul)
            }
            Number::Binary(operator, operands) => {
                let (left, right) = (self.number(&operands[0])?, self.number(&operands[1])?);
                if left.abs() > HUGE / 2
                    && right.abs() > HUGE / 2
                    && (left < 0 || right < 0 || *operator == Operator::Minus)
                {
                    exact(left)?;
                }
                match operator {
                    Operator::Plus => left + right,
                    Operator::Minus => left - right,
                    Operator::Times => left.saturating_mul(right),
                    Operator::Mod => remainder(left, right)?,
                    // A fraction is no exponent, and equals no count.
                    Operator::Power if right < 0 => -HUGE,
                    Operator::Power => left.saturating_pow(if right > 200 {
                        200 + right % 2
                    } else {
                        right
                    } as u32),
                }
            }
        };
        Ok(value.clamp(-HUGE, HUGE))
    }

    fn has(&mut self, number: &Number, property: Property) -> Result<bool> {
        let value = exact(self.number(number)?)?;
        Ok(match property {
            Property::Even => value % 2 == 0,
            Property::Odd => value % 2 != 0,
            Property::Natural => value >= 0,
            Property::Prime => {
                let root = value.max(0).isqrt();
                self.budget.spend(root.try_into().unwrap_or(usize::MAX))?;
                value > 1 && (2..=root).all(|divisor| value % divisor != 0)
            }
        })
    }
}

fn exact(value: i128) -> Result<i128> {
    if value.abs() <= HUGE / 2 {
        return Ok(value);
    }
    Err(
        Diagnostic::error("a number in this set's conditions grows too large to compute exactly")
            .hint("test shorter words"),
    )
}

/// As in number theory, a number modulo 0 is itself.
fn remainder(number: i128, modulus: i128) -> Result<i128> {
    Ok(exact(number)?.checked_rem_euclid(modulus).unwrap_or(number))
}

fn compare(left: i128, relation: char, right: i128) -> Result<bool> {
    exact(left).or_else(|_| exact(right))?;
    Ok(match relation {
        '=' => left == right,
        '≠' => left != right,
        '<' => left < right,
        '≤' => left <= right,
        '>' => left > right,
        _ => left >= right,
    })
}
