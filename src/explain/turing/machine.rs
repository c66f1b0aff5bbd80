//! A Turing machine as a figure, as a table and as a tuple, in the notation of the book's textbook.

use std::sync::Arc;

use crate::doc::{Atom, Element, Equation, Formula, Text, math, text};
use crate::explain::control::{self, Depiction};
use crate::explain::symbols::stored;
use crate::limits::shown;
use crate::notation::Textbook;
use crate::theory::control::Move;
use crate::theory::turing::{Action, Halting, TapeAction, Turing};
use crate::theory::{Letter, Value};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub machine: &'a Turing,
    pub textbook: Textbook,
}

impl Printer<'_> {
    pub fn symbol(&self, symbol: Letter) -> Formula {
        let machine = self.machine;
        if symbol.index() > 0 || machine.blank() != "_" {
            return stored(&machine.symbols, symbol);
        }
        // Hopcroft's B must not pass for a symbol or a state of that name.
        let is_taken = machine.symbols.letter("B").is_some()
            || machine
                .control
                .names
                .iter()
                .any(|name| name.to_string() == "B");
        match self.textbook {
            Textbook::Hopcroft | Textbook::Dragon if !is_taken => Atom::Variable('B').into(),
            Textbook::Lewis => Atom::Sign('⊔').into(),
            _ => Atom::Sign('␣').into(),
        }
    }

    pub fn label(&self, action: &Action) -> Formula {
        let tape = |tape: &TapeAction| {
            let (read, write, shift) = (
                self.symbol(tape.reads),
                self.symbol(tape.writes),
                tape.shift.name(),
            );
            match self.textbook {
                Textbook::Sipser if tape.reads == tape.writes => math!("@ → @", read, shift),
                Textbook::Sipser => math!("@ → @,@", read, write, shift),
                Textbook::Hopcroft | Textbook::Dragon | Textbook::Lewis => {
                    math!("@/@,@", read, write, shift)
                }
            }
        };
        Formula::join(action.iter().map(tape), Atom::Relation('|'))
    }

    /// What the diagram leaves unsaid.
    fn remark(&self) -> Text {
        let machine = self.machine;
        let tapes = match (machine.tapes, machine.is_one_way) {
            (1, false) => "The tape has no ends",
            (1, true) => "The tape has a left end",
            (_, false) => "The tapes have no ends",
            (_, true) => "Each tape has a left end",
        };
        let mut remark = text!("@, and @ is the blank.", tapes, self.symbol(Letter::new(0)));
        let rejecting: Vec<Formula> = machine
            .control
            .states()
            .filter(|q| machine.rejecting[q.index()])
            .map(|q| control::state(&machine.control, q))
            .collect();
        if !rejecting.is_empty() {
            remark = remark.then(text!(" It rejects in @.", Text::series(rejecting)));
        }
        if machine.halting == Halting::Stop {
            remark = remark.then(" It accepts only where it has no move.");
        }
        remark
    }

    pub fn depiction(&self) -> Depiction {
        let (machine, control) = (self.machine, &self.machine.control);
        let scanned = |each: &Move<Action>| {
            each.action
                .iter()
                .map(|tape| tape.reads)
                .collect::<Vec<Letter>>()
        };
        let mut columns: Vec<Vec<Letter>> = control.moves.iter().map(scanned).collect();
        // The blank goes last.
        columns.sort_by_key(|column| {
            column
                .iter()
                .map(|symbol| symbol.index().wrapping_sub(1))
                .collect::<Vec<_>>()
        });
        columns.dedup();
        columns.truncate(shown::SYMBOLS);
        let heads = columns
            .iter()
            .map(|column| Formula::list(column.iter().map(|&symbol| self.symbol(symbol))).into());
        let result = |each: &&Move<Action>| {
            let writes = each.action.iter().map(|tape| self.symbol(tape.writes));
            let shifts = each.action.iter().map(|tape| math!("@", tape.shift.name()));
            Formula::list(
                [control::state(control, each.to)]
                    .into_iter()
                    .chain(writes)
                    .chain(shifts),
            )
            .between('(', ')')
        };
        let table = control::table(control, heads.collect(), |_, moves| {
            let cell = |column: &Vec<Letter>| {
                control::entries(
                    moves
                        .iter()
                        .filter(|each| scanned(each) == *column)
                        .map(result),
                )
            };
            columns.iter().map(cell).collect()
        });
        Depiction {
            value: Value::Turing(Arc::new(machine.clone())),
            diagram: control::diagram(control, |action| self.label(action)),
            table,
            rows: control.size(),
            remark: self.remark(),
            description: control::describe(control, "a Turing machine")
                .then(" ")
                .then(self.remark()),
        }
    }

    pub fn tuple(&self) -> Element {
        let (machine, control) = (self.machine, &self.machine.control);
        let mut symbols: Vec<Formula> = machine
            .symbols
            .letters()
            .map(|symbol| self.symbol(symbol))
            .collect();
        symbols.rotate_left(1);
        Element::Equations(vec![
            Equation::of(math!("M")).equals(math!(
                "(Q,Σ,Γ,δ,@,@,F)",
                control::state(control, control.start),
                self.symbol(Letter::new(0))
            )),
            Equation::of(math!("Q")).equals(Formula::set(&control.names)),
            Equation::of(math!("Σ")).equals(Formula::set(machine.alphabet.symbols())),
            Equation::of(math!("Γ")).equals(Formula::set(symbols)),
            Equation::of(math!("F"))
                .equals(Formula::set(control.accepting().map(|q| control.name(q)))),
        ])
    }
}
