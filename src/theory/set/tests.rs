//! Each set is compared with the same definition written in Rust, on every short word.

use super::pump::{self, Lemma};
use super::{Membership, Set, distinguish, parse};
use crate::diagnostic::{Excerpt, Result};
use crate::limits::{Budget, Limits};
use crate::theory::Word;
use crate::theory::recognizer::Recognizer;
use crate::theory::regular::automaton::testing::words;
use crate::theory::regular::regex::Syntax;

fn read(text: &str) -> Result<Set> {
    let limits = &Limits::default();
    parse(&Excerpt::new(text, 0), Syntax::plain(limits))
}

fn budget() -> Budget {
    Budget::new(&Limits::default())
}

fn word(set: &Set, text: &str) -> Word {
    text.chars()
        .map(|c| set.alphabet.letter(&c.to_string()).unwrap())
        .collect()
}

#[track_caller]
fn assert_set(spellings: &[&str], definition: impl Fn(&str) -> bool) {
    for text in spellings {
        let set = read(text).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        let mut membership = Membership::new(&set);
        for word in words(&set.alphabet, [0, 26, 7, 6, 4][set.alphabet.len()]) {
            let spelled = set.alphabet.symbols_of(&word).concat();
            assert_eq!(
                membership.accepts(&word, &mut budget()).unwrap(),
                definition(&spelled),
                "{spelled:?} in {text}"
            );
        }
    }
}

/// The numbers of a's, b's and c's, if they come in that order.
fn abc(word: &str) -> Option<[usize; 3]> {
    word.as_bytes()
        .is_sorted()
        .then(|| ['a', 'b', 'c'].map(|c| word.matches(c).count()))
}

fn reversed(word: &str) -> String {
    word.chars().rev().collect()
}

#[test]
fn every_spelling_reads_alike() {
    let spellings = [
        "{a^n b^n : n ≥ 0}",
        "{a^nb^n | n >= 0}",
        "L = {aⁿbⁿ : n ∈ ℕ}",
        r"$\{ a^{n} b^{n} \mid n \ge 0 \}$",
        "{a^n b^n}",
        r"\{a^i b^j : i = j \text{ and } j \geq 0\}",
        "{a^i b^j : i, j ≥ 0, not i != j}",
        "{a^n b^n : n > 0} ∪ {ε}",
    ];
    assert_set(&spellings, |w| abc(w).is_some_and(|[a, b, _]| a == b));
}

#[test]
fn numbers_meet_their_conditions() {
    assert_set(&["{a^i b^j c^k : i = j or j = k}"], |w| {
        abc(w).is_some_and(|[a, b, c]| a == b || b == c)
    });
    assert_set(&["{a^i b^j : 0 < i < j ≤ 2i}"], |w| {
        abc(w).is_some_and(|[a, b, _]| 0 < a && a < b && b <= 2 * a)
    });
    assert_set(&["{a^i b^j : i, j ≥ 1}"], |w| {
        abc(w).is_some_and(|[a, b, _]| a > 0 && b > 0)
    });
    assert_set(&["{a^{n-m} b^m}", "{a^i b^j}"], |w| abc(w).is_some());
    assert_set(&["{a^i b^j : |i - j| ≤ 1}"], |w| {
        abc(w).is_some_and(|[a, b, _]| a.abs_diff(b) <= 1)
    });
    assert_set(
        &[
            "{a^i b^j : i + j mod 3 = 1}",
            "{a^i b^j : i + j ≡ 1 (mod 3)}",
        ],
        |w| abc(w).is_some() && w.len() % 3 == 1,
    );
    assert_set(&["{(ab)^{2n+1}}"], |w| {
        w.len() % 4 == 2 && *w == "ab".repeat(w.len() / 2)
    });
    assert_set(&["{a^{n^2}}", "{a^n : n = k^2 for some k}"], |w| {
        w.len().isqrt().pow(2) == w.len()
    });
    assert_set(&["{a^{2^n} : n ≥ 0}", "{a^n : n = 2^k}"], |w| {
        w.len().is_power_of_two()
    });
    assert_set(&["{a^{n!}}"], |w| [1, 2, 6, 24].contains(&w.len()));
    let has_factor = |n: usize| (2..n).any(|d| n.is_multiple_of(d));
    assert_set(
        &[
            "{a^p : p prime}",
            "{a^p : p is a prime}",
            "{a^p : prime(p)}",
        ],
        |w| w.len() > 1 && !has_factor(w.len()),
    );
    assert_set(
        &["{a^{nm} : n, m ≥ 2}", "{a^n : n is not prime, n > 1}"],
        |w| has_factor(w.len()),
    );
}

#[test]
fn a_variable_that_the_word_does_not_fix_is_still_found() {
    assert_set(&["{(a^n b)^m : n > 9}"], str::is_empty);
    assert_set(&["{a^n : n < k, k prime}", "{a^{nm}}"], |_| true);
}

#[test]
fn words_meet_their_conditions() {
    assert_set(
        &[
            "{w ∈ {a,b}* : w = w^R}",
            r"{w : w \in \{a,b\}^*, w = w^{R}}",
        ],
        |w| *w == reversed(w),
    );
    assert_set(&["{w w^R : w in {a,b}*}"], |w| {
        *w == reversed(w) && w.len() % 2 == 0
    });
    assert_set(&["{w#w : w ∈ {0,1}^+}"], |w| {
        w.split_once('#')
            .is_some_and(|(x, y)| x == y && !x.is_empty() && !y.contains('#'))
    });
    let counts = [
        "{w ∈ {a,b}* : #a(w) = 2#b(w)}",
        "{w ∈ {a,b}* : n_a(w) = 2 n_b(w)}",
        "{w ∈ {a,b}* | |w|_a = 2|w|_b}",
    ];
    assert_set(&counts, |w| {
        w.matches('a').count() == 2 * w.matches('b').count()
    });
    assert_set(&["{xy : x, y ∈ {a,b}*, |x| = |y|, x ≠ y}"], |w| {
        w.len() % 2 == 0 && w[..w.len() / 2] != w[w.len() / 2..]
    });
    assert_set(&["{w ∈ {a,b}* : w ∉ /a*b*/ and |w| is odd}"], |w| {
        abc(w).is_none() && w.len() % 2 == 1
    });
    assert_set(&["{(wa)^R w : w ∈ {a,b}*}"], |w| {
        w.strip_prefix('a')
            .is_some_and(|x| *x == reversed(x) && x.len() % 2 == 0)
    });
    assert_set(&["{w^n : w ∈ {a,b}*, n ≥ 2}"], |w| {
        w.is_empty() || (1..w.len()).any(|n| *w == w[..n].repeat(w.len() / n))
    });
}

#[test]
fn mistakes_are_placed_and_explained() {
    let refused = [
        ("a^n b^n", "expected `{`"),
        ("{a^2n : n ≥ 0}", "`n` is a symbol here"),
        ("{a^n+1}", "belongs to the exponent"),
        ("{a^2^n}", "belongs to the exponent"),
        ("{a^n^2}", "belongs to the exponent"),
        ("{a^n!}", "belongs to the exponent"),
        ("{a^n b^n : m ≥ 1}", "used nowhere else"),
        ("{w : |w| even}", "not a word variable"),
        ("{w ∈ {a,b}* : w contains ab}", "after a word"),
        ("{a^{n-m}}", "how large"),
        ("{w^n : w ∈ {a,b}*}", "exponent is 0"),
        ("{w ∈ Σ*}", "what `Σ` is"),
        ("{a* b^n}", "a symbol or a variable"),
        ("{ab, ba}", "expected `:` or `}`"),
        ("{a^n : n ≥ 0", "expected `}`"),
    ];
    for (text, words) in refused {
        let error = read(text).unwrap_err();
        assert!(
            error.message.contains(words) && error.span.is_some() && !error.hints.is_empty(),
            "{text}: {error:?}"
        );
    }
}

#[test]
fn any_prefix_of_a_set_is_read_or_refused() {
    let text = r#"L = \{ (x"if")^{2n+1} y^R aⁿ \mid x, y \in /a*/, (|x|_a ≡ n! (mod 2) or not #_{ab}(y) < 3) for some k \}"#;
    for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
        assert_eq!(
            read(&text[..end]).is_ok(),
            end == text.len(),
            "{:?}",
            read(&text[..end])
        );
    }
}

fn pumped(text: &str, spelled: &str, p: usize, lemma: Lemma) -> Result<(Set, pump::Record)> {
    let set = read(text)?;
    let record = pump::Record {
        alphabet: set.alphabet.clone(),
        lemma,
        p,
        written: Vec::new(),
        word: word(&set, spelled),
        cases: Vec::new(),
    };
    let record = pump::pump(&mut Membership::new(&set), record, &mut budget())?;
    Ok((set, record))
}

#[test]
fn every_legal_split_is_broken_once() {
    let (set, record) = pumped("{a^n b^n c^n}", "aaabbbccc", 3, Lemma::ContextFree).unwrap();
    let mut found = Vec::new();
    for case in &record.cases {
        for split @ [v, y] in &case.splits {
            let result = set
                .alphabet
                .symbols_of(&pump::pumped(&record.word, split, case.i))
                .concat();
            assert!(!abc(&result).is_some_and(|[a, b, c]| a == b && b == c));
            found.push([v.start, v.end, y.start, y.end]);
        }
    }
    found.sort_unstable();
    let cuts = (0..10_000).map(|n| [n / 1000, n / 100 % 10, n / 10 % 10, n % 10]);
    let legal: Vec<[usize; 4]> = cuts
        .filter(|cuts @ [a, b, c, d]| cuts.is_sorted() && d - a <= 3 && (a < b || c < d))
        .collect();
    assert_eq!((found, record.cases.len()), (legal, 5));
    let (_, record) = pumped("{a^i b^j : i > j}", "aaaaabbbb", 4, Lemma::Regular).unwrap();
    assert_eq!(
        record
            .cases
            .iter()
            .map(|case| (case.i, case.splits.len()))
            .collect::<Vec<_>>(),
        [(0, 10)]
    );
}

#[test]
fn a_badly_chosen_word_is_refused() {
    let why = |spelled, p| {
        pumped("{w ∈ {a,b}* : #a(w) = #b(w)}", spelled, p, Lemma::Regular)
            .unwrap_err()
            .message
            .clone()
    };
    assert!(why("abababab", 4).contains("x = `ε`, y = `ab`, z = `ababab`"));
    assert!(why("ab", 4).contains("shorter than p"));
    assert!(why("aaab", 4).contains("not in the language"));
}

#[test]
fn each_suffix_tells_its_two_words_apart() {
    let set = read("{a^n b^n}").unwrap();
    let words = ["a", "aa", "b", "ba"].map(|text| word(&set, text)).to_vec();
    let record = distinguish::distinguish(
        &mut Membership::new(&set),
        &set.alphabet,
        words,
        4,
        &mut budget(),
    )
    .unwrap();
    let suffixes = record.pairs.iter().map(|pair| {
        pair.suffix
            .as_ref()
            .map(|(z, first)| (set.alphabet.spell(z), *first))
    });
    let expected = ["b", "b", "b", "bb", "bb"].map(|z| Some((z.to_owned(), true)));
    assert!(suffixes.eq(expected.into_iter().chain([None])));
    assert_eq!(record.distinct(), [0, 1, 2]);
}
