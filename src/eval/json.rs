//! The JSON of `statebook eval`.

use serde_json::{Map, Value as Json, json};

use super::{Case, Evaluated};
use crate::automata::{Automaton, Expression, State, Value};
use crate::source::{Block, Page};

pub fn json(page: &Page, evaluated: &Evaluated) -> Json {
    let blocks = page
        .blocks
        .iter()
        .zip(&evaluated.blocks)
        .map(|(spec, cases)| block(page, spec, cases));
    json!({ "blocks": blocks.collect::<Vec<Json>>() })
}

fn block(page: &Page, block: &Block, cases: &[Case]) -> Json {
    let mut fields = Map::new();
    fields.insert("line".into(), page.file.line(block.span.start).into());
    fields.insert("kind".into(), block.kind.fence().into());
    fields.insert(
        "name".into(),
        block.name.as_ref().map(|name| name.as_str()).into(),
    );
    if super::is_family(block) {
        let each = cases.iter().map(|case| {
            let bindings: Map<String, Json> = case
                .bindings
                .iter()
                .map(|(name, value)| (name.clone(), json!(value)))
                .collect();
            Json::Object(
                std::iter::once(("let".to_owned(), bindings.into()))
                    .chain(run(case))
                    .collect(),
            )
        });
        fields.insert("cases".into(), each.collect());
    } else if let Some(case) = cases.first() {
        fields.extend(run(case));
    }
    fields.into()
}

fn run(case: &Case) -> [(String, Json); 3] {
    let steps = case.steps.iter().map(|step| {
        json!({ "op": step.op, "implied": step.implied, "result": value(&step.result), "work": step.work.json() })
    });
    [
        ("input".into(), value(&case.input)),
        ("steps".into(), steps.collect()),
        ("result".into(), value(&case.result)),
    ]
}

fn value(value: &Value) -> Json {
    match value {
        Value::Machine(automaton) => machine(automaton),
        Value::Expression(Expression { regex, alphabet }) => {
            json!({ "type": "regex", "pattern": regex.to_string(), "alphabet": alphabet.symbols() })
        }
    }
}

fn machine(machine: &Automaton) -> Json {
    let names = machine.distinct_names();
    let name = |q: State| names[q.index()].as_str();
    let transitions = machine.transitions().map(|(p, label, q)| {
        [
            name(p),
            label.map_or("", |a| machine.alphabet().symbol(a)),
            name(q),
        ]
    });
    json!({
        "type": "automaton",
        "states": names,
        "alphabet": machine.alphabet().symbols(),
        "start": machine.start().iter().map(|&q| name(q)).collect::<Json>(),
        "accept": machine.accepting().map(name).collect::<Json>(),
        "transitions": transitions.collect::<Json>(),
    })
}
