//! A machine or an expression on its own: what a block starts from, or ends with.

use super::board::{self, Board};
use super::{Equation, Formula, Item, Text, math, subject};
use crate::automata::{Automaton, Regex, Value};
use crate::eval::{Case, Origin, Subject};
use crate::source::block::Show;

pub fn shown(value: &Value, name: Option<Formula>, board: &Board<'_>) -> Item {
    match (value, name) {
        (Value::Machine(machine), _) => board.machine(machine, "m", Text::default(), |_| {}),
        (Value::Expression(expression), None) => Item::Display((&expression.regex).into()),
        (Value::Expression(expression), Some(name)) => {
            Item::Display(math!("@ = @", name, expression.regex))
        }
    }
}

pub fn chain(lines: &[Regex]) -> Item {
    match lines {
        [only] => Item::Display(only.into()),
        _ => Item::Equations(vec![
            lines[1..]
                .iter()
                .fold(Equation::of((&lines[0]).into()), |all, line| {
                    all.equals(line.into())
                }),
        ]),
    }
}

/// A language expression with operators, and the regexes that its names stand for. With a
/// `board`, its machines are drawn too: a student's sheet has no steps to show them.
pub fn compound(case: &Case, board: Option<&Board<'_>>) -> Option<Vec<Item>> {
    let Origin::From(whole @ Subject::Step(..)) = &case.origin else {
        return None;
    };
    let mut seen: Vec<&str> = Vec::new();
    let (mut meanings, mut figures): (Vec<Formula>, Vec<Item>) = Default::default();
    for operand in case.steps.iter().flat_map(|step| &step.inputs) {
        let Some(Subject::Name(name)) = &operand.subject else {
            continue;
        };
        if seen.contains(&name.as_str()) {
            continue;
        }
        seen.push(name);
        let name = subject::name(name);
        match &operand.value {
            Value::Expression(expression) => meanings.push(math!("@ = @", name, expression.regex)),
            Value::Machine(machine) => {
                figures.extend(board.map(|board| board.machine(machine, "m", name.into(), |_| {})))
            }
        }
    }
    let mut items = vec![Item::Display(whole.into())];
    items.extend(
        (!meanings.is_empty())
            .then(|| Item::Paragraph(super::text!("Here @.", Text::series(meanings)))),
    );
    items.extend((!figures.is_empty()).then_some(Item::Row(figures)));
    Some(items)
}

/// The forms that `show` asks for beside the drawing. A tuple needs its table, for δ.
pub fn forms(value: &Value, show: Show) -> Vec<Item> {
    let Some(machine) = value.machine().filter(|_| show.table || show.tuple) else {
        return Vec::new();
    };
    if let Some(note) = board::too_wide(machine.alphabet()) {
        return vec![note];
    }
    let mut items: Vec<Item> = show.tuple.then(|| tuple(machine)).into_iter().collect();
    let mut table = board::transition_table(machine, "t");
    if show.tuple {
        table.head[0] = math!("δ").into();
    }
    items.push(Item::Table(table));
    items.extend(board::cut_note(machine.size(), "state"));
    items
}

fn tuple(machine: &Automaton) -> Item {
    let start = match machine.start() {
        [only] => Formula::state(machine, *only),
        several => Formula::states(machine, several.iter().copied()),
    };
    Item::Equations(vec![
        Equation::of(math!("M")).equals(math!("(Q,Σ,δ,@,F)", start)),
        Equation::of(math!("Q")).equals(Formula::states(machine, machine.states())),
        Equation::of(math!("Σ")).equals(Formula::set(machine.alphabet().symbols())),
        Equation::of(math!("F")).equals(Formula::states(machine, machine.accepting())),
    ])
}
