//! An NFA from a right-linear or a left-linear grammar: a state for each variable, and a path for each rule.

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Limit, Limits};
use crate::theory::grammar::{Grammar, Rule, Sym, Variable};
use crate::theory::{Automaton, Label, Name, Names, State};

/// The end of a right side at which its one variable may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Right,
    Left,
}

type Path = Vec<(State, Label, State)>;

#[derive(Debug)]
pub struct Record {
    pub input: Grammar,
    pub side: Side,
    /// For each rule, its edges. An ε-rule has none: it makes its state accept, or start.
    pub paths: Vec<(Rule, Path)>,
    /// The state for rules that have no variable, if there are any but ε-rules.
    pub fresh: Option<State>,
    pub result: Automaton,
}

fn misfit(grammar: &Grammar, side: Side) -> Option<Rule> {
    let is_misplaced = |form: &[Sym], at: usize| {
        form[at].variable().is_some()
            && at
                != if side == Side::Right {
                    form.len() - 1
                } else {
                    0
                }
    };
    let mut rules = grammar.rules();
    rules
        .find(|(_, form)| (0..form.len()).any(|at| is_misplaced(form, at)))
        .map(|(rule, _)| rule)
}

pub fn linear_side(grammar: &Grammar) -> Result<Side> {
    let Some(not_right) = misfit(grammar, Side::Right) else {
        return Ok(Side::Right);
    };
    let Some(not_left) = misfit(grammar, Side::Left) else {
        return Ok(Side::Left);
    };
    let (first, second) = (grammar.spell_rule(not_right), grammar.spell_rule(not_left));
    let why = match not_right == not_left {
        true => format!("`{first}` is neither"),
        false => format!("`{first}` is not right-linear, and `{second}` is not left-linear"),
    };
    Err(Diagnostic::error(format!("this needs a right-linear or a left-linear grammar, but {why}"))
        .hint("each rule may have one variable, at the same end in all of them; `to-pda` takes any grammar"))
}

pub fn to_nfa(input: &Grammar, limits: &Limits) -> Result<Record> {
    let side = linear_side(input)?;
    limits.check(
        Limit::States,
        input.rules().map(|(_, form)| form.len()).sum(),
    )?;
    // The copy hands out names that no variable has.
    let mut namer = input.clone();
    let mut states: Vec<Variable> = input.variables().collect();
    let mut state_of = vec![State::default(); input.slots()];
    states
        .iter()
        .enumerate()
        .for_each(|(at, variable)| state_of[variable.index()] = State::new(at));
    let mut add = |variable: Variable| {
        states.push(variable);
        State::new(states.len() - 1)
    };
    let needs_fresh = input
        .rules()
        .any(|(_, form)| !form.is_empty() && form.iter().all(|sym| sym.terminal().is_some()));
    let has_no_start = side == Side::Left && input.rules().all(|(_, form)| !form.is_empty());
    let fresh = (needs_fresh || has_no_start)
        .then(|| add(namer.fresh(if side == Side::Right { "f" } else { "s" })));
    let (mut ends, mut paths) = (Vec::from_iter(fresh), Vec::new());
    for (rule, form) in input.rules() {
        let own = state_of[rule.left.index()];
        let variable = form.iter().find_map(|sym| sym.variable());
        let mut edges = Vec::new();
        match variable
            .map(|variable| state_of[variable.index()])
            .or(fresh)
        {
            Some(other) if !form.is_empty() => {
                let (mut from, to) = if side == Side::Right {
                    (own, other)
                } else {
                    (other, own)
                };
                let mut labels: Vec<Label> = form
                    .iter()
                    .filter_map(|sym| sym.terminal())
                    .map(Some)
                    .collect();
                let last = labels.pop().flatten();
                for label in labels {
                    let middle = add(namer.fresh_numbered("m"));
                    edges.push((std::mem::replace(&mut from, middle), label, middle));
                }
                edges.push((from, last, to));
            }
            _ => ends.push(own),
        }
        paths.push((rule, edges));
    }
    let root = vec![state_of[input.start().index()]];
    let (start, accept) = if side == Side::Right {
        (root, ends)
    } else {
        (ends, root)
    };
    let mut accepting = vec![false; states.len()];
    accept.iter().for_each(|q| accepting[q.index()] = true);
    let names = Names::list(
        states
            .iter()
            .map(|&variable| Name::atom(namer.name(variable)))
            .collect(),
    );
    let edges = paths.iter().flat_map(|(_, edges)| edges.clone()).collect();
    let result = Automaton::new(input.alphabet().clone(), names, start, accepting, edges);
    Ok(Record {
        input: input.clone(),
        side,
        paths,
        fresh,
        result,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::grammar::testing::{grammar, grammars, short_words};
    use crate::theory::regular::automaton::testing::assert_language;

    #[test]
    fn the_machine_accepts_what_a_linear_grammar_derives() {
        let mut left_linear = 0;
        for grammar in grammars(1500).filter(|grammar| linear_side(grammar).is_ok()) {
            let record = to_nfa(&grammar, &Limits::default()).unwrap();
            let words = short_words(&grammar, 5);
            assert_language(&record.result, |word| {
                words.iter().any(|other| other == word)
            });
            left_linear += usize::from(record.side == Side::Left);
        }
        assert!(left_linear > 20);
    }

    #[test]
    fn a_grammar_that_mixes_the_sides_is_refused() {
        let error = linear_side(&grammar("S:aA| A:Sb")).unwrap_err();
        assert!(
            error
                .message
                .ends_with("`A → S b` is not right-linear, and `S → a A` is not left-linear")
        );
    }
}
