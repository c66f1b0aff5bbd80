//! Plays out a pumping argument for one word and one p: every legal split, each with an i that takes
//! the word out of the language.

use std::ops::Range;

use super::syntax::Piece;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::theory::recognizer::Recognizer;
use crate::theory::{Alphabet, Letter, Word};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lemma {
    #[default]
    Regular,
    ContextFree,
}

/// The two pieces that are pumped. For the regular lemma the second is empty.
pub type Split = [Range<usize>; 2];

#[derive(Debug)]
pub struct Record {
    pub alphabet: Alphabet,
    pub lemma: Lemma,
    pub p: usize,
    /// The word as the author wrote it, in terms of p.
    pub written: Vec<Piece>,
    pub word: Word,
    pub cases: Vec<Case>,
}

/// The splits whose pumped pieces lie in the same parts of the word, and which one i breaks.
#[derive(Debug)]
pub struct Case {
    pub place: Place,
    pub i: usize,
    pub splits: Vec<Split>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The [`blocks`] that the pumped pieces take symbols from.
    Blocks(Vec<usize>),
    /// The symbols that they hold, in a word with too many blocks to name.
    Symbols(Vec<Letter>),
}

/// The longest stretches of one symbol.
pub fn blocks(word: &[Letter]) -> Vec<&[Letter]> {
    word.chunk_by(|a, b| a == b).collect()
}

/// The five pieces of `word`, of which the second and the fourth are pumped.
pub fn pieces<'a>(word: &'a [Letter], [v, y]: &Split) -> [&'a [Letter]; 5] {
    [
        0..v.start,
        v.clone(),
        v.end..y.start,
        y.clone(),
        y.end..word.len(),
    ]
    .map(|range| &word[range])
}

pub fn pumped(word: &[Letter], split: &Split, i: usize) -> Word {
    let [u, v, x, y, z] = pieces(word, split);
    [u, &v.repeat(i), x, &y.repeat(i), z].concat()
}

/// The greatest i that is tried. For a word of prime length n, the proof needs n + 1.
fn greatest_i(word: &[Letter]) -> usize {
    (word.len() + 2).max(10)
}

fn splits(lemma: Lemma, length: usize, p: usize) -> impl Iterator<Item = Split> {
    let starts = if lemma == Lemma::Regular {
        0..p
    } else {
        0..length
    };
    starts.flat_map(move |a| {
        let last = if lemma == Lemma::Regular {
            p
        } else {
            length.min(a + p)
        };
        let ends = (a + 1..=last).flat_map(move |d| {
            let first_ends = if lemma == Lemma::Regular {
                d..=d
            } else {
                a..=d
            };
            first_ends
                .rev()
                .flat_map(move |b| (b..=d).map(move |c| [a..b, c..d]))
        });
        ends.filter(|[v, y]| !v.is_empty() || !y.is_empty())
    })
}

pub fn pump(
    language: &mut dyn Recognizer,
    mut record: Record,
    budget: &mut Budget,
) -> Result<Record> {
    let (word, p) = (&record.word, record.p);
    let spelled = record.alphabet.spell(word);
    if !language.accepts(word, budget)? {
        return Err(
            Diagnostic::error(format!("`{spelled}` is not in the language"))
                .hint("the lemma speaks only of words of the language"),
        );
    }
    if word.len() < p {
        let error = Diagnostic::error(format!("`{spelled}` is shorter than p = {p}"));
        return Err(error.hint("the lemma speaks only of words of at least p symbols; write the word in terms of p, as in `a^p b^p`"));
    }
    let block_of: Vec<usize> = blocks(word)
        .iter()
        .enumerate()
        .flat_map(|(at, block)| vec![at; block.len()])
        .collect();
    let mut groups: std::collections::BTreeMap<Place, Vec<Split>> = Default::default();
    for split in splits(record.lemma, word.len(), p) {
        budget.spend(100 + word.len())?;
        groups
            .entry(place(word, &block_of, &split))
            .or_default()
            .push(split);
    }
    let mut leaves = |split: &Split, i: usize| -> Result<bool> {
        Ok(!language.accepts(&pumped(word, split, i), budget)?)
    };
    for (place, splits) in groups {
        // A proof uses one i for a whole case where it can.
        let mut common = None;
        for i in [2, 0] {
            if common.is_none()
                && splits.iter().try_fold(true, |all, split| {
                    leaves(split, i).map(|leaves| all && leaves)
                })?
            {
                common = Some(i);
            }
        }
        let mut cases: std::collections::BTreeMap<usize, Vec<Split>> = Default::default();
        for split in splits {
            let mut candidates = [2, 0].into_iter().chain(3..=greatest_i(word));
            let found = common.map(Ok).or_else(|| {
                candidates.find_map(|i| {
                    leaves(&split, i)
                        .map(|leaves| leaves.then_some(i))
                        .transpose()
                })
            });
            let i = found.unwrap_or_else(|| Err(unbroken(&record, &split)))?;
            cases.entry(i).or_default().push(split);
        }
        record
            .cases
            .extend(cases.into_iter().map(|(i, splits)| Case {
                place: place.clone(),
                i,
                splits,
            }));
    }
    Ok(record)
}

fn place(word: &[Letter], block_of: &[usize], split: &Split) -> Place {
    const NAMED_BLOCKS: usize = 6;
    fn distinct<T: Ord>(each: impl Iterator<Item = T>) -> Vec<T> {
        each.collect::<std::collections::BTreeSet<T>>()
            .into_iter()
            .collect()
    }
    let positions = split.clone().into_iter().flatten();
    match block_of.last() {
        Some(&last) if last < NAMED_BLOCKS => {
            Place::Blocks(distinct(positions.map(|at| block_of[at])))
        }
        _ => Place::Symbols(distinct(positions.map(|at| word[at]))),
    }
}

fn unbroken(record: &Record, split: &Split) -> Diagnostic {
    let [u, v, x, y, z] = pieces(&record.word, split).map(|piece| record.alphabet.spell(piece));
    let (named, pumped) = match record.lemma {
        Lemma::Regular => (format!("x = `{u}`, y = `{v}`, z = `{z}`"), "xyⁱz"),
        Lemma::ContextFree => (
            format!("u = `{u}`, v = `{v}`, x = `{x}`, y = `{y}`, z = `{z}`"),
            "uvⁱxyⁱz",
        ),
    };
    Diagnostic::error(format!("this word does not work: for the split {named}, {pumped} stays in the language for every i up to {}", greatest_i(&record.word)))
        .hint("the proof must break every legal split, so choose a word in which no short part can be repeated")
}
