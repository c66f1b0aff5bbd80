//! A Mealy or a Moore machine as a figure, as a table and as a tuple.

use std::sync::Arc;

use crate::doc::{Element, Equation, Formula, Text, math, text};
use crate::explain::control::{self, Depiction};
use crate::limits::shown;
use crate::theory::Value;
use crate::theory::control::Move;
use crate::theory::transducer::{Action, Output, Transducer};

pub fn output(output: &Output) -> Formula {
    output.as_ref().map_or(math!("ε"), Formula::from)
}

/// `formula`, and then what a move prints if this is a Mealy machine.
fn with_output(machine: &Transducer, formula: Formula, action: &Action) -> Formula {
    match machine.moore {
        Some(_) => formula,
        None => math!("@/@", formula, output(&action.output)),
    }
}

pub fn label(machine: &Transducer, action: &Action) -> Formula {
    with_output(
        machine,
        machine.alphabet.symbol(action.reads).into(),
        action,
    )
}

pub fn depiction(machine: &Transducer) -> Depiction {
    let (control, alphabet) = (&machine.control, &machine.alphabet);
    let mut diagram = control::diagram(control, |action| label(machine, action));
    for (node, printed) in diagram.nodes.iter_mut().zip(machine.moore.iter().flatten()) {
        node.label = math!("@/@", node.label, output(printed));
    }
    let symbols = || alphabet.letters().take(shown::SYMBOLS);
    let heads = symbols()
        .map(|a| Formula::from(alphabet.symbol(a)).into())
        .chain(machine.moore.as_ref().map(|_| text!("Output")));
    let table = control::table(control, heads.collect(), |q, moves| {
        let result = |each: &&Move<Action>| {
            with_output(machine, control::state(control, each.to), &each.action)
        };
        let cells = symbols().map(|a| {
            control::entries(
                moves
                    .iter()
                    .filter(|each| each.action.reads == a)
                    .map(result),
            )
        });
        cells
            .chain(
                machine
                    .moore
                    .as_ref()
                    .map(|outputs| output(&outputs[q.index()]).into()),
            )
            .collect()
    });
    Depiction {
        value: Value::Transducer(Arc::new(machine.clone())),
        diagram,
        table,
        rows: control.size(),
        remark: Text::default(),
        description: control::describe(
            control,
            if machine.moore.is_some() {
                "a Moore machine"
            } else {
                "a Mealy machine"
            },
        ),
    }
}

pub fn tuple(machine: &Transducer) -> Element {
    let control = &machine.control;
    let outputs = control
        .moves
        .iter()
        .map(|each| &each.action.output)
        .chain(machine.moore.iter().flatten());
    let outputs: std::collections::BTreeSet<_> = outputs.flatten().collect();
    Element::Equations(vec![
        Equation::of(math!("M")).equals(math!(
            "(Q,Σ,Δ,δ,λ,@)",
            control::state(control, control.start)
        )),
        Equation::of(math!("Q")).equals(Formula::set(&control.names)),
        Equation::of(math!("Σ")).equals(Formula::set(machine.alphabet.symbols())),
        Equation::of(math!("Δ")).equals(Formula::set(outputs)),
    ])
}
