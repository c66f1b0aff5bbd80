//! What a block starts from and what a step gives: a machine or an expression.

use super::{Alphabet, Automaton, Regex};

/// A regex with its alphabet, which includes every symbol that it uses.
#[derive(Clone, Debug)]
pub struct Expression {
    pub regex: Regex,
    pub alphabet: Alphabet,
}

#[derive(Clone, Debug)]
pub enum Value {
    Machine(Automaton),
    Expression(Expression),
}

impl Value {
    pub fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Machine(machine) => machine.alphabet(),
            Self::Expression(expression) => &expression.alphabet,
        }
    }

    /// The same language over an alphabet that includes this one.
    pub fn over(&self, alphabet: &Alphabet) -> Self {
        match self {
            Self::Machine(machine) => machine.over(alphabet).into(),
            Self::Expression(Expression { regex, .. }) => Expression {
                regex: regex.clone(),
                alphabet: alphabet.clone(),
            }
            .into(),
        }
    }

    pub fn machine(&self) -> Option<&Automaton> {
        match self {
            Self::Machine(machine) => Some(machine),
            Self::Expression(_) => None,
        }
    }
}

impl From<Automaton> for Value {
    fn from(machine: Automaton) -> Self {
        Self::Machine(machine)
    }
}

impl From<Expression> for Value {
    fn from(expression: Expression) -> Self {
        Self::Expression(expression)
    }
}
