//! A machine or a grammar as JSON, for "Run a word": `templates/runner.js` and `templates/runner/`.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use super::Writer;
use crate::doc::{Atom, Formula, Table};
use crate::draw::xml::{Escaped, put};
use crate::explain::Printing;
use crate::limits::shown;
use crate::notation::Notation;
use crate::render::Medium;
use crate::theory::control::Control;
use crate::theory::grammar::{Grammar, Sym};
use crate::theory::pushdown::Pda;
use crate::theory::transducer::Transducer;
use crate::theory::turing::Turing;
use crate::theory::{Automaton, Letter, State, Value};

impl Writer<'_> {
    /// The place of the control under a grammar. It is empty until the script fills it.
    pub(super) fn runner(&mut self, value: &Value) {
        let size = |grammar: &Grammar| -> usize {
            grammar.rules().map(|(_, right)| 1 + right.len()).sum()
        };
        let is_large =
            matches!(value, Value::Grammar(grammar) if size(grammar) > shown::RUNNABLE_GRAMMAR);
        if matches!(self.block.medium, Medium::Screen) && !is_large {
            self.push(r#"<div class="runnable""#);
            self.machine_attribute(value, None);
            self.push("></div>");
        }
    }

    pub(super) fn machine_attribute(&mut self, value: &Value, table: Option<&Table>) {
        let notation = self.block.notation;
        let json = match value {
            Value::Finite(machine) => finite(machine, table, notation),
            Value::Grammar(rules) => with_symbols(grammar(rules), value, notation),
            Value::Pda(machine) => with_symbols(pda(machine, notation), value, notation),
            Value::Turing(machine) => with_symbols(turing(machine, notation), value, notation),
            Value::Transducer(machine) => {
                with_symbols(transducer(machine, notation), value, notation)
            }
            Value::Expression(_) | Value::Set(_) => return,
        };
        // In single quotes, the many double quotes of JSON need no escape.
        let json = Escaped(&json.to_string()).to_string();
        put!(
            self.out,
            " data-machine='{}'",
            json.replace("&quot;", "\"").replace('\'', "&#39;")
        );
    }
}

/// Whether some HTML has a machine that needs the scripts of `templates/runner/`.
pub fn needs_engines(html: &str) -> bool {
    html.contains(r#""printed":{"#)
}

/// Each edge is its source, its target, then its labels: indices into `symbols`, or -1 for ε. Names
/// are HTML, and are left out where the script can read them from the rows of `table`.
fn finite(machine: &Automaton, table: Option<&Table>, notation: &Notation) -> Json {
    let mut edges: BTreeMap<[usize; 2], Vec<i64>> = BTreeMap::new();
    for (p, label, q) in machine.transitions() {
        let ends = [p.index(), q.index()];
        let edge = edges
            .entry(ends)
            .or_insert_with(|| ends.map(|end| end as i64).to_vec());
        edge.push(label.map_or(-1, |a| a.index() as i64));
    }
    let is_tabled = table.is_some_and(|table| table.rows.len() == machine.size());
    let names = machine
        .states()
        .filter(|_| !is_tabled)
        .map(|q| html(Formula::state(machine, q), notation));
    json!({
        "symbols": machine.alphabet().symbols(),
        "epsilon": notation.epsilon,
        "names": names.collect::<Vec<_>>(),
        "start": machine.start().iter().map(|q| q.index()).collect::<Vec<_>>(),
        "accept": machine.accepting().map(State::index).collect::<Vec<_>>(),
        "edges": edges.into_values().collect::<Vec<_>>(),
        "deterministic": machine.is_deterministic(),
    })
}

fn html(formula: Formula, notation: &Notation) -> String {
    super::text(&formula.into(), notation)
}

fn indices(word: &[Letter]) -> Vec<usize> {
    word.iter().map(|a| a.index()).collect()
}

/// Adds the input alphabet as it is typed, and the symbols and labels as they are printed.
fn with_symbols(mut json: Json, value: &Value, notation: &Notation) -> Json {
    let printing = Printing::of(value, notation.textbook);
    let each = |formulas: &[Formula]| -> Vec<String> {
        let formulas = formulas.iter().cloned();
        formulas.map(|formula| html(formula, notation)).collect()
    };
    json["symbols"] = json!(value.alphabet().symbols());
    json["epsilon"] = json!(notation.epsilon);
    json["printed"] = json!({
        "input": each(&printing.input),
        "stored": each(&printing.stored),
        "labels": each(&printing.labels),
        "epsilon": html(Atom::Epsilon.into(), notation),
        "spaced": printing.is_spaced(),
    });
    json
}

/// Adds the states and the moves. `action` gives the other fields of a move.
fn with_control<A>(
    mut json: Json,
    control: &Control<A>,
    notation: &Notation,
    action: impl Fn(&A) -> Json,
) -> Json {
    let moves = control.moves.iter().map(|each| {
        let mut json = action(&each.action);
        json["from"] = each.from.index().into();
        json["to"] = each.to.index().into();
        json
    });
    json["moves"] = moves.collect();
    json["names"] = (control.names.iter())
        .map(|name| html(name.into(), notation))
        .collect();
    json["start"] = control.start.index().into();
    json["accept"] = control.accepting().map(State::index).collect();
    json
}

/// A rule is its left side and then its right. The variables are numbered after the terminals.
fn grammar(grammar: &Grammar) -> Json {
    let number = |sym: Sym| match sym {
        Sym::Terminal(a) => a.index(),
        Sym::Variable(variable) => grammar.alphabet().len() + variable.index(),
    };
    let rules = grammar.rules().map(|(rule, right)| {
        let symbols = std::iter::once(Sym::Variable(rule.left)).chain(right.iter().copied());
        symbols.map(number).collect::<Json>()
    });
    json!({
        "type": "grammar",
        "start": number(Sym::Variable(grammar.start())),
        "rules": rules.collect::<Json>(),
    })
}

fn pda(pda: &Pda, notation: &Notation) -> Json {
    let json = json!({ "type": "pda", "stack": indices(&pda.stack), "by": pda.by.name() });
    with_control(json, &pda.control, notation, |action| {
        json!({
            "reads": action.reads.map_or(-1, |a| a.index() as i64),
            "pops": indices(&action.pops),
            "pushes": indices(&action.pushes),
        })
    })
}

/// `input` has the place of each input symbol in the tape alphabet.
fn turing(machine: &Turing, notation: &Notation) -> Json {
    let on_tape = (machine.alphabet.symbols().iter())
        .map(|symbol| machine.symbols.letter(symbol).map_or(0, Letter::index));
    let rejecting = (0..machine.control.size()).filter(|&q| machine.rejecting[q]);
    let json = json!({
        "type": "turing",
        "input": on_tape.collect::<Json>(),
        "reject": rejecting.collect::<Json>(),
        "tapes": machine.tapes,
        "oneWay": machine.is_one_way,
        "halting": machine.halting.name(),
    });
    with_control(json, &machine.control, notation, |action| {
        let each = action.iter().map(|tape| {
            json!({
                "reads": tape.reads.index(),
                "writes": tape.writes.index(),
                "shift": tape.shift as i8,
            })
        });
        json!({ "actions": each.collect::<Json>() })
    })
}

fn transducer(machine: &Transducer, notation: &Notation) -> Json {
    let moves = machine.control.moves.iter();
    let outputs: Vec<_> = match &machine.moore {
        Some(outputs) => outputs.iter().collect(),
        None => moves.map(|each| &each.action.output).collect(),
    };
    let json =
        json!({ "type": "transducer", "moore": machine.moore.is_some(), "outputs": outputs });
    with_control(
        json,
        &machine.control,
        notation,
        |action| json!({ "reads": action.reads.index() }),
    )
}
