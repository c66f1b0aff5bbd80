//! Context-free grammars, and the constructions on them.
//!
//! A [`Variable`] keeps its number through every rewrite, also once it is dropped, so the grammars
//! before and after a step can be compared rule by rule. In a finished grammar every variable but
//! the start has a rule: one that has none would read back as a terminal.

pub mod analysis;
pub mod earley;
pub mod languages;
pub mod parsing;
pub mod random;
pub mod rewriting;
#[cfg(test)]
pub mod testing;
pub mod tree;
pub mod triples;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Alphabet, Letter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A symbol of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sym {
    Terminal(Letter),
    Variable(Variable),
}

impl Sym {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<Letter> {
        match self {
            Self::Terminal(letter) => Some(letter),
            Self::Variable(_) => None,
        }
    }
}

/// A sentential form, or the right side of a rule.
pub type Form = Vec<Sym>;

pub fn variables_in(form: &[Sym]) -> impl Iterator<Item = Variable> + Clone {
    form.iter().filter_map(|sym| sym.variable())
}

/// A rule, as its left side and its place among that variable's alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub left: Variable,
    pub alternative: usize,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    alphabet: Alphabet,
    start: Variable,
    /// The variables that have not been dropped, as they are printed.
    order: Vec<Variable>,
    names: Vec<Arc<str>>,
    taken: FxHashSet<Arc<str>>,
    /// For each variable, its distinct right sides.
    alternatives: Vec<Vec<Form>>,
}

impl Grammar {
    /// A grammar with no rules, whose first variable will be its start.
    pub fn new(alphabet: Alphabet) -> Self {
        Self {
            alphabet,
            start: Variable(0),
            order: Vec::new(),
            names: Vec::new(),
            taken: FxHashSet::default(),
            alternatives: Vec::new(),
        }
    }

    /// Adds a variable with exactly this name, which must be new.
    pub fn declare(&mut self, name: &str) -> Variable {
        let (variable, name) = (Variable(self.names.len() as u32), Arc::<str>::from(name));
        self.taken.insert(name.clone());
        self.names.push(name);
        self.alternatives.push(Vec::new());
        self.order.push(variable);
        variable
    }

    fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name) && self.alphabet.letter(name).is_none()
    }

    /// Adds a variable called `name`, or that with primes or a number if the name is taken.
    pub fn fresh(&mut self, name: &str) -> Variable {
        let primed = (0..3).map(|primes| format!("{name}{}", "'".repeat(primes)));
        match primed
            .into_iter()
            .find(|name| self.is_free(name) && !name.ends_with("'''"))
        {
            Some(name) => self.declare(&name),
            None => self
                .fresh_numbered(name.trim_end_matches(|c: char| c == '\'' || c.is_ascii_digit())),
        }
    }

    /// Adds a variable called `stem` with a number that is free.
    pub fn fresh_numbered(&mut self, stem: &str) -> Variable {
        // `<e>1` would read as two symbols.
        let (stem, bracket) =
            stem.split_at(stem.strip_suffix(['>', '⟩', ']']).unwrap_or(stem).len());
        let name = |number: usize| format!("{stem}{number}{bracket}");
        // Numbers are taken in order, so bisection finds a free one without trying them all.
        let (mut taken, mut free) = (0, 1);
        while !self.is_free(&name(free)) {
            (taken, free) = (free, free * 2);
        }
        while free - taken > 1 {
            let middle = taken.midpoint(free);
            match self.is_free(&name(middle)) {
                true => free = middle,
                false => taken = middle,
            }
        }
        self.declare(&name(free))
    }

    /// Adds a variable named after `parent`, and printed after it and those named after it earlier.
    pub fn fresh_after(&mut self, parent: Variable) -> Variable {
        let parent_name = self.name(parent).to_owned();
        let variable = self.fresh(&parent_name);
        self.order.pop();
        let after = self
            .order
            .iter()
            .position(|&other| other == parent)
            .map_or(0, |at| at + 1);
        let primed = self.order[after..]
            .iter()
            .take_while(|&&other| self.name(other).trim_end_matches('\'') == parent_name);
        self.order.insert(after + primed.count(), variable);
        variable
    }

    /// Adds a new start variable with no rules, and prints it first.
    pub fn fresh_start(&mut self) -> Variable {
        let variable = self.fresh(if self.is_free("S") { "S" } else { "S0" });
        self.order.rotate_right(1);
        self.start = variable;
        variable
    }

    pub fn set_start(&mut self, start: Variable) {
        self.start = start;
    }

    /// Replaces the rules of `variable`. Repeats are dropped.
    pub fn define(&mut self, variable: Variable, forms: impl IntoIterator<Item = Form>) {
        let mut seen = FxHashSet::default();
        let distinct = forms.into_iter().filter(|form| seen.insert(form.clone()));
        self.alternatives[variable.index()] = distinct.collect();
    }

    /// Replaces the rules of each variable by what `change` makes of them.
    pub fn redefine(
        &mut self,
        mut change: impl FnMut(&mut Self, Variable, Vec<Form>) -> Vec<Form>,
    ) {
        for variable in self.order.clone() {
            let old = self.alternatives(variable).to_vec();
            let new = change(self, variable, old);
            self.define(variable, new);
        }
    }

    /// Drops the other variables, and each rule that mentions one. The start only loses its rules.
    pub fn retain_variables(&mut self, keep: impl Fn(Variable) -> bool) {
        for &variable in &self.order {
            self.alternatives[variable.index()]
                .retain(|form| keep(variable) && variables_in(form).all(&keep));
        }
        self.order
            .retain(|&variable| keep(variable) || variable == self.start);
    }

    /// The same rules with each terminal replaced by a word over `alphabet`.
    pub fn with_terminals(
        &self,
        alphabet: &Alphabet,
        image: impl Fn(Letter) -> Vec<Letter>,
    ) -> Self {
        let mut grammar = Self {
            alphabet: alphabet.clone(),
            ..self.clone()
        };
        let replaced = |sym: &Sym| match *sym {
            Sym::Terminal(a) => image(a).into_iter().map(Sym::Terminal).collect(),
            Sym::Variable(_) => vec![*sym],
        };
        grammar.redefine(|_, _, forms| {
            forms
                .iter()
                .map(|form| form.iter().flat_map(replaced).collect())
                .collect()
        });
        grammar
    }

    /// The same grammar over an alphabet that includes its own.
    pub fn over(&self, alphabet: &Alphabet) -> Self {
        self.with_terminals(alphabet, |a| {
            Vec::from_iter(alphabet.letter(self.alphabet.symbol(a)))
        })
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn start(&self) -> Variable {
        self.start
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + Clone {
        self.order.iter().copied()
    }

    /// The length of a vector that can be indexed by any [`Variable::index`].
    pub fn slots(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names[variable.index()]
    }

    pub fn spell(&self, sym: Sym) -> &str {
        match sym {
            Sym::Terminal(a) => self.alphabet.symbol(a),
            Sym::Variable(variable) => self.name(variable),
        }
    }

    /// Empty for a variable that this grammar has dropped, or does not have yet.
    pub fn alternatives(&self, variable: Variable) -> &[Form] {
        self.alternatives
            .get(variable.index())
            .map_or(&[], Vec::as_slice)
    }

    pub fn right(&self, rule: Rule) -> &[Sym] {
        &self.alternatives(rule.left)[rule.alternative]
    }

    pub fn rules(&self) -> impl Iterator<Item = (Rule, &Form)> + Clone {
        self.variables().flat_map(move |left| {
            let forms = self.alternatives(left).iter().enumerate();
            forms.map(move |(alternative, form)| (Rule { left, alternative }, form))
        })
    }

    pub fn rule_count(&self) -> usize {
        self.alternatives.iter().map(Vec::len).sum()
    }

    /// Whether both have the same start and the same rules in the same order.
    pub fn has_same_rules(&self, other: &Self) -> bool {
        self.start == other.start && self.rules().eq(other.rules())
    }

    /// A rule as an author would type it, for messages.
    pub fn spell_rule(&self, rule: Rule) -> String {
        let right: Vec<&str> = self
            .right(rule)
            .iter()
            .map(|&sym| self.spell(sym))
            .collect();
        let right = if right.is_empty() {
            "ε".to_owned()
        } else {
            right.join(" ")
        };
        format!("{} → {right}", self.name(rule.left))
    }
}
