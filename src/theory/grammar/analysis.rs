//! What can be decided of a grammar's variables and of its language.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::{Form, Grammar, Rule, Sym, Variable, variables_in};
use crate::diagnostic::Result;
use crate::limits::{fixed, too_large};
use crate::theory::regular::decision;
use crate::theory::{Alphabet, Automaton, Letter, Names, State, Word};

/// A set of variables that was found in rounds, each from the members of the rounds before.
#[derive(Clone, Debug)]
pub struct Rounds {
    /// The members in the order found, each with its round, from 1, and the rule that shows it.
    pub found: Vec<(Variable, usize, Rule)>,
    is_member: Vec<bool>,
}

impl Rounds {
    pub fn contains(&self, variable: Variable) -> bool {
        self.is_member[variable.index()]
    }

    /// Whether `sym` is a variable of the set.
    pub fn has(&self, sym: Sym) -> bool {
        sym.variable()
            .is_some_and(|variable| self.contains(variable))
    }
}

/// The rules in which each variable stands on the right, once for each time that it does.
struct Uses {
    rules: Vec<Rule>,
    by_variable: Vec<Vec<usize>>,
    /// For each rule, how many of its variables are still to be found.
    missing: Vec<usize>,
}

impl Uses {
    fn of(grammar: &Grammar, counts: impl Fn(&Form) -> bool) -> Self {
        let mut uses = Self {
            rules: Vec::new(),
            by_variable: vec![Vec::new(); grammar.slots()],
            missing: Vec::new(),
        };
        for (rule, form) in grammar.rules().filter(|(_, form)| counts(form)) {
            variables_in(form)
                .for_each(|used| uses.by_variable[used.index()].push(uses.rules.len()));
            uses.rules.push(rule);
            uses.missing.push(variables_in(form).count());
        }
        uses
    }

    fn ready_at_first(&self) -> Vec<Rule> {
        let rules = self.rules.iter().zip(&self.missing);
        rules
            .filter(|(_, missing)| **missing == 0)
            .map(|(rule, _)| *rule)
            .collect()
    }

    /// The rules whose last missing variable is this one.
    fn ready_after(&mut self, found: Variable) -> Vec<Rule> {
        let ready = self.by_variable[found.index()].iter().filter(|&&at| {
            self.missing[at] -= 1;
            self.missing[at] == 0
        });
        ready.map(|&at| self.rules[at]).collect()
    }
}

fn closed_under(grammar: &Grammar, counts: impl Fn(&Form) -> bool) -> Rounds {
    let mut uses = Uses::of(grammar, counts);
    let mut rounds = Rounds {
        found: Vec::new(),
        is_member: vec![false; grammar.slots()],
    };
    let mut queue: VecDeque<(Rule, usize)> = uses
        .ready_at_first()
        .into_iter()
        .map(|rule| (rule, 1))
        .collect();
    while let Some((rule, round)) = queue.pop_front() {
        if !std::mem::replace(&mut rounds.is_member[rule.left.index()], true) {
            rounds.found.push((rule.left, round, rule));
            queue.extend(
                uses.ready_after(rule.left)
                    .into_iter()
                    .map(|next| (next, round + 1)),
            );
        }
    }
    rounds
}

/// The variables that derive ε.
pub fn nullable(grammar: &Grammar) -> Rounds {
    closed_under(grammar, |form| {
        form.iter().all(|sym| sym.variable().is_some())
    })
}

/// The variables that derive some word.
pub fn generating(grammar: &Grammar) -> Rounds {
    closed_under(grammar, |_| true)
}

/// The variables that occur in some sentential form. The start is a member, but is not in `found`.
pub fn reachable(grammar: &Grammar) -> Rounds {
    let mut rounds = Rounds {
        found: Vec::new(),
        is_member: vec![false; grammar.slots()],
    };
    rounds.is_member[grammar.start().index()] = true;
    let mut queue = VecDeque::from([(grammar.start(), 1)]);
    while let Some((left, round)) = queue.pop_front() {
        for (alternative, form) in grammar.alternatives(left).iter().enumerate() {
            for variable in variables_in(form) {
                if !std::mem::replace(&mut rounds.is_member[variable.index()], true) {
                    rounds
                        .found
                        .push((variable, round, Rule { left, alternative }));
                    queue.push_back((variable, round + 1));
                }
            }
        }
    }
    rounds
}

/// The grammar without the variables that take part in no derivation of a word.
pub fn trimmed(grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    for useful in [generating, reachable] {
        let kept = useful(&grammar);
        grammar.retain_variables(|variable| kept.contains(variable));
    }
    grammar
}

/// Drops each variable that has no rule, with the rules that mention it, until none is left.
pub fn drop_ruleless(grammar: &mut Grammar) {
    let uses = Uses::of(grammar, |_| true);
    let mut left: Vec<usize> = vec![0; grammar.slots()];
    uses.rules
        .iter()
        .for_each(|rule| left[rule.left.index()] += 1);
    let mut is_dropped = vec![false; uses.rules.len()];
    let mut ruleless: Vec<Variable> = grammar
        .variables()
        .filter(|variable| left[variable.index()] == 0)
        .collect();
    while let Some(variable) = ruleless.pop() {
        for &at in &uses.by_variable[variable.index()] {
            if !std::mem::replace(&mut is_dropped[at], true) {
                let owner = uses.rules[at].left;
                left[owner.index()] -= 1;
                ruleless.extend((left[owner.index()] == 0).then_some(owner));
            }
        }
    }
    grammar.retain_variables(|variable| left[variable.index()] > 0);
}

pub fn is_empty(grammar: &Grammar) -> bool {
    !generating(grammar).contains(grammar.start())
}

/// A graph on the variables, as an automaton so that its searches can be used. An edge that is
/// flagged reads a symbol, and the others are ε-edges.
pub fn graph(
    grammar: &Grammar,
    edges: impl Iterator<Item = (Variable, bool, Variable)>,
    accepting: Vec<bool>,
) -> Automaton {
    let state = |variable: Variable| State::new(variable.index());
    let edges =
        edges.map(|(from, flag, to)| (state(from), flag.then(|| Letter::new(0)), state(to)));
    let start = vec![state(grammar.start())];
    Automaton::new(
        Alphabet::new(["1"]),
        Names::numbered("", 0),
        start,
        accepting,
        edges.collect(),
    )
}

/// The language is infinite if a useful variable derives itself with some symbol beside it.
pub fn is_finite(grammar: &Grammar) -> bool {
    let grammar = &trimmed(grammar);
    let mut has_terminal = vec![false; grammar.slots()];
    for (rule, form) in grammar.rules() {
        has_terminal[rule.left.index()] |= form.iter().any(|sym| sym.terminal().is_some());
    }
    let uses = grammar
        .rules()
        .flat_map(|(rule, form)| variables_in(form).map(move |used| (rule.left, false, used)));
    let derives_symbols = graph(grammar, uses, has_terminal).live();
    let is_solid = |sym: Sym| {
        sym.variable()
            .is_none_or(|variable| derives_symbols[variable.index()])
    };
    let edges = grammar.rules().flat_map(|(rule, form)| {
        let solid = form.iter().filter(|&&sym| is_solid(sym)).count();
        variables_in(form).map(move |used| {
            (
                rule.left,
                solid > usize::from(is_solid(Sym::Variable(used))),
                used,
            )
        })
    });
    decision::is_finite(&graph(grammar, edges, vec![true; grammar.slots()]))
}

pub fn has_word_longer_than(grammar: &Grammar, length: usize) -> bool {
    let uses = Uses::of(grammar, |_| true);
    // The longest word found for each variable. The cap ends the search in an infinite language.
    let mut longest: Vec<Option<usize>> = vec![None; grammar.slots()];
    let mut pending: Vec<usize> = (0..uses.rules.len()).collect();
    while !pending.is_empty() {
        for at in std::mem::take(&mut pending) {
            let rule = uses.rules[at];
            let of = |sym: &Sym| sym.variable().map_or(Some(1), |used| longest[used.index()]);
            let sum: Option<usize> = grammar.right(rule).iter().map(of).sum();
            let capped = sum.map(|sum| sum.min(length + 1));
            if capped > longest[rule.left.index()] {
                longest[rule.left.index()] = capped;
                pending.extend(&uses.by_variable[rule.left.index()]);
            }
        }
        pending.sort_unstable();
        pending.dedup();
    }
    longest[grammar.start().index()] > Some(length)
}

/// The shortest word of the language, and the first of those in alphabet order.
pub fn shortest_word(grammar: &Grammar) -> Result<Option<Word>> {
    let mut uses = Uses::of(grammar, |_| true);
    let mut words: Vec<Option<Word>> = vec![None; grammar.slots()];
    let mut heap: BinaryHeap<Reverse<(usize, Word, Variable)>> = BinaryHeap::new();
    let mut ready = uses.ready_at_first();
    loop {
        for rule in ready {
            let parts = grammar.right(rule).iter().flat_map(|sym| match sym {
                Sym::Terminal(a) => std::slice::from_ref(a),
                Sym::Variable(variable) => words[variable.index()].as_deref().unwrap_or_default(),
            });
            let word: Word = parts.copied().take(fixed::TREE_NODES + 1).collect();
            if words[rule.left.index()].is_none() && word.len() <= fixed::TREE_NODES {
                heap.push(Reverse((word.len(), word, rule.left)));
            }
        }
        let next = std::iter::from_fn(|| heap.pop())
            .find(|Reverse((.., variable))| words[variable.index()].is_none());
        match next {
            None if is_empty(grammar) => return Ok(None),
            None => return Err(too_large(fixed::TREE_NODES, "symbols in the shortest word")),
            Some(Reverse((_, word, variable))) if variable == grammar.start() => {
                return Ok(Some(word));
            }
            Some(Reverse((_, word, variable))) => {
                words[variable.index()] = Some(word);
                ready = uses.ready_after(variable);
            }
        }
    }
}

pub fn is_start_on_a_right_side(grammar: &Grammar) -> bool {
    grammar
        .rules()
        .any(|(_, form)| form.contains(&Sym::Variable(grammar.start())))
}

/// The first rule that keeps the grammar from being in Chomsky normal form.
pub fn rule_outside_cnf(grammar: &Grammar) -> Option<Rule> {
    let may_be_empty = (!is_start_on_a_right_side(grammar)).then_some(grammar.start());
    let fits = |rule: Rule, form: &Form| match form[..] {
        [] => Some(rule.left) == may_be_empty,
        [Sym::Terminal(_)] | [Sym::Variable(_), Sym::Variable(_)] => true,
        _ => false,
    };
    grammar
        .rules()
        .find(|(rule, form)| !fits(*rule, form))
        .map(|(rule, _)| rule)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::grammar::testing::{grammar, grammars, languages, short_words};

    #[test]
    fn each_round_follows_from_those_before() {
        for grammar in grammars(300) {
            let languages = languages(&grammar, 0);
            for (rounds, may_have_terminals) in
                [(nullable(&grammar), false), (generating(&grammar), true)]
            {
                for &(variable, round, rule) in &rounds.found {
                    let earlier = |used| {
                        rounds
                            .found
                            .iter()
                            .any(|&(other, at, _)| other == used && at < round)
                    };
                    assert_eq!(rule.left, variable);
                    assert!(
                        grammar
                            .right(rule)
                            .iter()
                            .all(|sym| sym.variable().map_or(may_have_terminals, earlier))
                    );
                }
            }
            for variable in grammar.variables() {
                assert_eq!(
                    nullable(&grammar).contains(variable),
                    !languages[variable.index()].is_empty()
                );
            }
        }
    }

    #[test]
    fn the_shortest_word_is_the_first_of_the_language() {
        for grammar in grammars(300) {
            let found = shortest_word(&grammar).unwrap();
            assert_eq!(found.is_none(), is_empty(&grammar));
            assert_eq!(
                found.filter(|word| word.len() <= 5),
                short_words(&grammar, 5).into_iter().next()
            );
        }
    }

    #[test]
    fn a_longer_word_is_known_of_without_being_listed() {
        for grammar in grammars(300) {
            let longest = short_words(&grammar, 6).iter().map(Vec::len).max();
            for length in 0..6 {
                let is_seen = longest > Some(length) || !is_finite(&grammar);
                let is_known = has_word_longer_than(&grammar, length);
                assert_eq!(is_known, is_seen || has_word_longer_than(&grammar, 6));
            }
        }
        let sparse = grammar("S:a|AAAA A:BBBB B:CCCC C:aaaa|D D:aD");
        assert!(has_word_longer_than(&sparse, 255) && !has_word_longer_than(&sparse, 256));
    }

    #[test]
    fn cycles_that_add_no_symbol_leave_a_language_finite() {
        for finite in [
            "S:S|a",
            "S:SA|a A:",
            "S:aSb",
            "S:a A:aA|a",
            "S:AA A:a|b",
            "S:SS|",
        ] {
            assert!(is_finite(&grammar(finite)), "{finite}");
        }
        for infinite in ["S:SS|a", "S:SA|a A:|b", "S:A A:aS|", "S:AB A:a B:BA|"] {
            assert!(!is_finite(&grammar(infinite)), "{infinite}");
        }
    }
}
