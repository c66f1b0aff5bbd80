//! How the symbols and moves of a grammar or a machine are printed, so that a reader's own run can
//! print them as the figure does.

use super::symbols::{juxtaposed, stored};
use super::{grammar, pushdown, transducer, turing};
use crate::doc::{Atom, Formula};
use crate::notation::Textbook;
use crate::theory::{Alphabet, Value};

#[derive(Default)]
pub struct Printing {
    /// The input alphabet.
    pub input: Vec<Formula>,
    /// The stack or tape alphabet. For a grammar, the terminals and then the variables. For a
    /// transducer, the output of each state (Moore) or of each move (Mealy).
    pub stored: Vec<Formula>,
    /// The label of each move.
    pub labels: Vec<Formula>,
}

impl Printing {
    pub fn of(value: &Value, textbook: Textbook) -> Self {
        let plain = |alphabet: &Alphabet| -> Vec<Formula> {
            alphabet.symbols().iter().map(Formula::from).collect()
        };
        let each_stored =
            |alphabet: &Alphabet| alphabet.letters().map(|a| stored(alphabet, a)).collect();
        match value {
            Value::Grammar(grammar) => {
                let input = plain(grammar.alphabet());
                let mut variables = vec![Formula::default(); grammar.slots()];
                for each in grammar.variables() {
                    variables[each.index()] = grammar::rules::variable(grammar, each);
                }
                Self {
                    stored: [input.clone(), variables].concat(),
                    input,
                    labels: Vec::new(),
                }
            }
            Value::Pda(pda) => Self {
                input: each_stored(&pda.alphabet),
                stored: each_stored(&pda.symbols),
                labels: (pda.control.moves.iter())
                    .map(|each| pushdown::machine::label(pda, &each.action, textbook))
                    .collect(),
            },
            Value::Turing(machine) => {
                let printer = turing::machine::Printer { machine, textbook };
                Self {
                    input: each_stored(&machine.alphabet),
                    stored: machine
                        .symbols
                        .letters()
                        .map(|a| printer.symbol(a))
                        .collect(),
                    labels: (machine.control.moves.iter())
                        .map(|each| printer.label(&each.action))
                        .collect(),
                }
            }
            Value::Transducer(machine) => {
                let actions = machine.control.moves.iter().map(|each| &each.action);
                let output = transducer::machine::output;
                let labels = actions
                    .clone()
                    .map(|action| transducer::machine::label(machine, action));
                Self {
                    labels: labels.collect(),
                    stored: match &machine.moore {
                        Some(outputs) => outputs.iter().map(output).collect(),
                        None => actions.map(|action| output(&action.output)).collect(),
                    },
                    input: plain(&machine.alphabet),
                }
            }
            Value::Finite(_) | Value::Expression(_) | Value::Set(_) => Self::default(),
        }
    }

    /// Whether symbols that stand side by side need a space between them.
    pub fn is_spaced(&self) -> bool {
        let all = self.input.iter().chain(&self.stored).cloned();
        juxtaposed(all).0.contains(&Atom::Space)
    }
}
