//! Removes the ε-rules: each rule is copied with every choice of its nullable variables left out.

use rustc_hash::FxHashSet;

use super::{Change, Record};
use crate::diagnostic::Result;
use crate::limits::{Budget, Limit, Limits};
use crate::theory::grammar::analysis::{self, Rounds};
use crate::theory::grammar::{Form, Grammar, Sym};

/// What becomes of the empty word, if the language has it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Epsilon {
    /// The start keeps the only ε-rule, and stands on no right side.
    #[default]
    Keep,
    Drop,
}

pub fn remove_epsilon(input: &Grammar, epsilon: Epsilon, limits: &Limits) -> Result<Record> {
    let mut record = Record::new(input);
    let has_epsilon = analysis::nullable(input).contains(input.start());
    let keeps = has_epsilon && epsilon == Epsilon::Keep;
    if keeps && analysis::is_start_on_a_right_side(input) {
        record.apply(new_start);
    }
    let grammar = &record.result;
    let nullable = analysis::nullable(grammar);
    let (mut result, mut rules, budget) = (grammar.clone(), 0, &mut Budget::new(limits));
    for variable in grammar.variables() {
        let mut forms: Vec<Form> = Vec::new();
        for form in grammar.alternatives(variable) {
            forms.extend(with_omissions(form, &nullable, budget)?);
            limits.check(Limit::Rules, rules + forms.len())?;
        }
        forms.retain(|form| !form.is_empty() && form[..] != [Sym::Variable(variable)]);
        forms.extend((keeps && variable == grammar.start()).then(Form::new));
        rules += forms.len();
        result.define(variable, forms);
    }
    analysis::drop_ruleless(&mut result);
    record.apply(|grammar| {
        *grammar = result;
        Change::EpsilonRules {
            nullable,
            loses_epsilon: has_epsilon && !keeps,
        }
    });
    Ok(record)
}

pub(super) fn new_start(grammar: &mut Grammar) -> Change {
    let old = grammar.start();
    let new = grammar.fresh_start();
    grammar.define(new, [vec![Sym::Variable(old)]]);
    analysis::drop_ruleless(grammar);
    Change::NewStart
}

/// `form` with each choice of its nullable variables left out, beginning with none.
fn with_omissions(form: &[Sym], nullable: &Rounds, budget: &mut Budget) -> Result<Vec<Form>> {
    let mut forms = vec![Form::new()];
    for &sym in form {
        budget.spend(forms.len())?;
        let without = if nullable.has(sym) {
            forms.clone()
        } else {
            Vec::new()
        };
        forms.iter_mut().for_each(|form| form.push(sym));
        if !without.is_empty() {
            budget.spend(forms.len() * (4 + forms[0].len()))?;
            let known: FxHashSet<&Form> = forms.iter().collect();
            let new: Vec<Form> = without
                .into_iter()
                .filter(|form| !known.contains(form))
                .collect();
            forms.extend(new);
        }
        budget.limits().check(Limit::Rules, forms.len()).map_err(|error| {
            error.hint("a rule with n nullable variables gives up to 2ⁿ rules; split the long rule first")
        })?;
    }
    forms.sort_by_key(|form| std::cmp::Reverse(form.len()));
    Ok(forms)
}
