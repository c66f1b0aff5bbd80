//! A grammar on the page: its symbols, its rules, and what a step has added and struck out.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::doc::{Atom, Element, Equation, Formula, Mark, Text, count, math, text};
use crate::explain::symbols::{self, abridged};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::Value;
use crate::theory::grammar::{Form, Grammar, Rule, Sym, Variable, analysis};

pub fn variable(grammar: &Grammar, variable: Variable) -> Formula {
    symbols::variable(grammar.name(variable))
}

pub fn variables(grammar: &Grammar, each: impl IntoIterator<Item = Variable>) -> Formula {
    Formula::set(each.into_iter().map(|member| variable(grammar, member)))
}

/// "A, B and C". A long list is cut.
pub fn series(grammar: &Grammar, each: impl IntoIterator<Item = Variable>) -> Text {
    Text::short_series(each, |member| variable(grammar, member))
}

pub fn sym(grammar: &Grammar, sym: Sym) -> Formula {
    match sym {
        Sym::Terminal(a) => grammar.alphabet().symbol(a).into(),
        Sym::Variable(member) => variable(grammar, member),
    }
}

pub fn form(grammar: &Grammar, form: &[Sym]) -> Formula {
    abridged(form.iter().map(|&each| sym(grammar, each)))
}

pub fn rule(grammar: &Grammar, rule: Rule) -> Formula {
    math!(
        "@ → @",
        variable(grammar, rule.left),
        form(grammar, grammar.right(rule))
    )
}

/// `A → α | β`
pub fn line(left: Formula, rights: impl IntoIterator<Item = Formula>) -> Equation {
    let listed = Formula::at_most(shown::ALTERNATIVES, rights);
    Equation::of(left).line(
        '→',
        Formula::join(listed, Atom::Relation('|')),
        Text::default(),
    )
}

/// The rules, each with the mark that `mark` gives it.
pub fn marked(grammar: &Grammar, mark: impl Fn(Variable, &Form) -> Mark) -> Vec<Element> {
    if grammar.alternatives(grammar.start()).is_empty() {
        return vec![Element::Paragraph(text!(
            "The start variable @ has no rule, so the language is empty.",
            variable(grammar, grammar.start())
        ))];
    }
    let line = |left: Variable| {
        let rights = grammar.alternatives(left).iter();
        line(
            variable(grammar, left),
            rights.map(|right| form(grammar, right).marked(mark(left, right))),
        )
    };
    let mut elements = vec![Element::Equations(
        grammar.variables().take(SHOWN_ROWS).map(line).collect(),
    )];
    if grammar.variables().next() != Some(grammar.start()) {
        elements.push(Element::Note(text!(
            "The start variable is @.",
            variable(grammar, grammar.start())
        )));
    }
    if grammar.variables().len() > SHOWN_ROWS
        || grammar
            .variables()
            .any(|left| grammar.alternatives(left).len() > shown::ALTERNATIVES)
    {
        elements.push(Element::Note(text!(
            "Only some of the @ are shown.",
            count(grammar.rule_count(), "rule")
        )));
    }
    elements
}

pub fn plain(grammar: &Grammar) -> Element {
    Element::group(marked(grammar, |_, _| Mark::Plain))
}

/// A grammar that a block starts from or a step ends with. A reader can try words on it.
pub fn shown(grammar: &Grammar) -> Element {
    shown_with(grammar, |_, _| Mark::Plain)
}

fn shown_with(grammar: &Grammar, mark: impl Fn(Variable, &Form) -> Mark) -> Element {
    let mut elements = marked(grammar, mark);
    elements.push(runner(grammar));
    Element::group(elements)
}

/// The control that runs words on a grammar. It goes only under a grammar that is shown whole, so it
/// also tells the next step that the grammar is in view.
pub fn runner(grammar: &Grammar) -> Element {
    Element::Runner(Value::Grammar(Arc::new(grammar.clone())))
}

/// The grammar that a step gives, with a sentence if its language is empty.
pub fn result(grammar: &Grammar, mark: impl Fn(Variable, &Form) -> Mark) -> Vec<Element> {
    let mut elements = vec![shown_with(grammar, mark)];
    if analysis::is_empty(grammar) && !grammar.alternatives(grammar.start()).is_empty() {
        elements.push(Element::Paragraph(text!(
            "No derivation ends in a word, so the language is empty."
        )));
    }
    elements
}

/// Marks the rules that `before` does not have.
pub fn added_since(before: &Grammar) -> impl Fn(Variable, &Form) -> Mark {
    |left, right| Mark::New.when(!before.alternatives(left).contains(right))
}

/// The rules of both grammars, with those added marked and those dropped struck out. If `only_changed`,
/// a variable whose rules are the same is left out.
pub fn changes(before: &Grammar, after: &Grammar, only_changed: bool) -> Element {
    let mut order: Vec<Variable> = after.variables().take(SHOWN_ROWS).collect();
    let mut next = 0;
    for old in before.variables().take(SHOWN_ROWS) {
        next = 1 + order
            .iter()
            .position(|&other| other == old)
            .unwrap_or_else(|| {
                order.insert(next, old);
                next
            });
    }
    let lines = order.into_iter().filter_map(|left| {
        let (old, new) = (before.alternatives(left), after.alternatives(left));
        let [is_old, is_new] = [old, new].map(|forms| forms.iter().collect::<FxHashSet<&Form>>());
        if old.is_empty() && new.is_empty() || only_changed && is_old == is_new {
            return None;
        }
        let old = old
            .iter()
            .map(|right| form(after, right).marked(Mark::Removed.when(!is_new.contains(right))));
        let added = new
            .iter()
            .filter(|right| !is_old.contains(right))
            .map(|right| form(after, right).marked(Mark::New));
        let name = variable(after, left).marked(Mark::Removed.when(new.is_empty()));
        Some(line(name, old.chain(added)))
    });
    Element::Equations(lines.collect())
}

/// `G = (V, Σ, R, S)`
pub fn tuple(grammar: &Grammar) -> Element {
    Element::Equations(vec![
        Equation::of(math!("G")).equals(math!("(V,Σ,R,@)", variable(grammar, grammar.start()))),
        Equation::of(math!("V")).equals(variables(grammar, grammar.variables())),
        Equation::of(math!("Σ")).equals(Formula::set(grammar.alphabet().symbols())),
    ])
}
