//! Tries the laws that do not shorten, in case they lead to one that does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::factor::{Side, factorings};
use super::rules::{spliced, without};
use super::{Chain, Law, Level, Simplifier, Step};
use crate::automata::Regex;
use crate::automata::regex::Kind;

/// The largest expression that is searched from.
const LARGEST: usize = 400;

/// The most detours in a row.
const DETOURS: usize = 3;

struct Candidate {
    chain: Chain,
    /// Since the shortening laws were last applied.
    detours: usize,
}

impl Simplifier {
    /// Extends `chain` if that saves a symbol. It looks beyond the `effort` most promising expressions.
    pub fn search(&mut self, chain: &mut Chain, effort: usize) {
        if self.level != Level::Full || chain.result().size() > LARGEST {
            return;
        }
        let mut frontier = Frontier::default();
        let mut best = Chain::of(chain.result().clone());
        frontier.offer(best.clone(), 0, best.start.length());
        for _ in 0..effort {
            let Some(from) = frontier.take().filter(|_| !self.tired) else {
                break;
            };
            for Step { law, result } in detours(from.chain.result()) {
                let mut detour = from.chain.clone();
                detour.push(law, result);
                let settled = self.extend(detour.clone());
                let length = settled.result().length();
                if length < best.result().length() {
                    best = settled.clone();
                }
                frontier.offer(settled, 0, length);
                frontier.offer(detour, from.detours + 1, length);
            }
        }
        chain.steps.extend(best.steps);
    }
}

#[derive(Default)]
struct Frontier {
    candidates: Vec<Option<Candidate>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    seen: FxHashSet<u128>,
}

impl Frontier {
    /// `length` is what the shortening laws make of it.
    fn offer(&mut self, chain: Chain, detours: usize, length: usize) {
        if detours < DETOURS && self.seen.insert(chain.result().shape()) {
            self.queue
                .push(Reverse((length + detours, self.candidates.len())));
            self.candidates.push(Some(Candidate { chain, detours }));
        }
    }

    fn take(&mut self) -> Option<Candidate> {
        let Reverse((_, at)) = self.queue.pop()?;
        self.candidates[at].take()
    }
}

/// Every way to apply one such law at one place.
pub fn detours(regex: &Regex) -> Vec<Step> {
    let mut all = match regex.kind() {
        Kind::Union(terms) => regroupings(terms),
        Kind::Concat(factors) => (0..factors.len())
            .flat_map(|at| slides(factors, at))
            .collect(),
        _ => Vec::new(),
    };
    all.extend(unfoldings(regex));
    for (at, operand) in regex.kind().operands().iter().enumerate() {
        all.extend(
            detours(operand)
                .into_iter()
                .map(|Step { law, result }| Step {
                    law,
                    result: with_operand(regex, at, result),
                }),
        );
    }
    all
}

fn with_operand(regex: &Regex, at: usize, new: Regex) -> Regex {
    let mut place = 0..;
    (regex.kind()).map(|old| if place.next() == Some(at) { &new } else { old }.clone())
}

/// Each factoring of a union, and each term multiplied out.
fn regroupings(terms: &[Regex]) -> Vec<Step> {
    let factored = factorings(terms).into_iter().map(|factoring| Step {
        law: match factoring.side {
            Side::Left => Law::FactorLeft,
            Side::Right => Law::FactorRight,
        },
        result: factoring.apply(terms),
    });
    let multiplied = (0..terms.len()).flat_map(|at| {
        multiplied_out(terms[at].factors()).map(move |sum| Step {
            law: Law::Distribute,
            result: Regex::union(spliced(terms, at..at + 1, [sum])),
        })
    });
    factored.chain(multiplied).collect()
}

fn multiplied_out(factors: &[Regex]) -> impl Iterator<Item = Regex> {
    let unions = (0..factors.len()).filter(|&at| factors[at].terms().len() > 1);
    unions.map(|at| {
        Regex::union(factors[at].terms().iter().map(|term| {
            let term = (!term.is_epsilon()).then(|| term.clone());
            Regex::concat(spliced(factors, at..at + 1, term))
        }))
    })
}

/// Moves the factors on one side of the star at `at` through it.
fn slides(factors: &[Regex], at: usize) -> Vec<Step> {
    let Some(body) = factors[at].starred().map(Regex::factors) else {
        return Vec::new();
    };
    let (before, after) = (&factors[..at], &factors[at + 1..]);
    let rightwards = (1..=Side::Right.shared(before, body)).map(|count| {
        let (r, s) = Side::Right.split(body, count);
        let moved = [Side::Left.join(r, s).star(), Regex::concat(r.to_vec())];
        spliced(factors, at - count..at + 1, moved)
    });
    let leftwards = (1..=Side::Left.shared(after, body)).map(|count| {
        let (r, s) = Side::Left.split(body, count);
        let moved = [Regex::concat(r.to_vec()), Side::Right.join(r, s).star()];
        spliced(factors, at..at + 1 + count, moved)
    });
    let all = rightwards.chain(leftwards).map(Regex::concat);
    all.map(|result| Step {
        law: Law::Slide,
        result,
    })
    .collect()
}

/// A star with one round taken out, and with one of its terms given a star of its own.
fn unfoldings(regex: &Regex) -> Vec<Step> {
    let Some(body) = regex.starred() else {
        return Vec::new();
    };
    let (terms, mut all) = (body.terms(), Vec::new());
    for side in [Side::Left, Side::Right] {
        let round = side.join(std::slice::from_ref(body), std::slice::from_ref(regex));
        let result = Regex::union([Regex::epsilon(), round]);
        all.push(Step {
            law: Law::Unfold,
            result,
        });
        for at in (0..terms.len()).filter(|_| (2..=4).contains(&terms.len())) {
            let (inner, others) = ([terms[at].star()], [Regex::union(without(terms, at))]);
            let result = side.join(&inner, &[side.join(&others, &inner).star()]);
            all.push(Step {
                law: Law::Nest,
                result,
            });
        }
    }
    all
}
