//! The steps between regexes and machines.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Call, Done, Work};
use crate::automata::eliminate::{Frame, Order};
use crate::automata::simplify::Level;
use crate::automata::{self, Automaton, State, eliminate, kleene, thompson};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::formats::yaml::{Kind, Node};
use crate::source::Textbook;

const LEVELS: [(&str, Level); 3] = [
    ("none", Level::None),
    ("basic", Level::Basic),
    ("full", Level::Full),
];

pub fn thompson(call: &mut Call<'_>) -> Result<Done> {
    use thompson::Style::*;
    let styles = [("linked", Linked), ("merged", Merged), ("sipser", Sipser)];
    let style = call
        .choice("style", &styles)?
        .unwrap_or(match call.textbook {
            Textbook::Hopcroft => Linked,
            Textbook::Sipser | Textbook::Lewis => Sipser,
            Textbook::Dragon => Merged,
        });
    let record = thompson::thompson(&call.expression()?, style, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Thompson(record)))
}

pub fn kleene(call: &mut Call<'_>) -> Result<Done> {
    let views = [
        ("expand", kleene::View::Expand),
        ("tables", kleene::View::Tables),
    ];
    let view = call.choice("view", &views)?.unwrap_or_default();
    let level = level(call)?;
    let record = kleene::kleene(&call.machine()?, view, level, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Kleene(record)))
}

pub fn eliminate(call: &mut Call<'_>) -> Result<Done> {
    use eliminate::Style::*;
    let chosen = call.choice("style", &[("matrix", Matrix), ("gnfa", Gnfa)])?;
    let style = chosen.unwrap_or(match call.textbook {
        Textbook::Hopcroft => Matrix,
        Textbook::Sipser | Textbook::Lewis | Textbook::Dragon => Gnfa,
    });
    let (listed, level) = (call.option("order"), level(call)?);
    let machine = call.machine()?;
    let order = order(call, listed, &machine, chosen.is_none())?;
    if let (Some(listed), Order::Given(states)) = (listed, &order) {
        check_removable(listed, states, &Frame::new(&machine, style))?;
    }
    let record = eliminate::eliminate(&machine, style, &order, level, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Eliminate(record)))
}

pub fn arden(call: &mut Call<'_>) -> Result<Done> {
    let (listed, level) = (call.option("order"), level(call)?);
    let machine = call.epsilon_free()?;
    let order = order(call, listed, &machine, false)?;
    let record = automata::arden::arden(&machine, order, level, call.limits)?;
    Ok(Done::new(record.0.result.clone(), Work::Arden(record)))
}

pub fn simplify(call: &mut Call<'_>) -> Result<Done> {
    let level = call
        .main_option("level")
        .map(|node| node.choice("level", &LEVELS));
    let level = level.transpose()?.unwrap_or_default();
    let record = automata::simplify::simplify(&call.expression()?, level);
    Ok(Done::new(record.result.clone(), Work::Simplify(record)))
}

pub fn glushkov(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::glushkov::glushkov(&call.expression()?, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Glushkov(record)))
}

pub fn derivatives(call: &mut Call<'_>) -> Result<Done> {
    let naming = call.naming()?;
    let record = automata::derivatives::derivatives(&call.expression()?, naming, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Derivatives(record)))
}

pub fn partial_derivatives(call: &mut Call<'_>) -> Result<Done> {
    use automata::partial_derivatives::partial_derivatives;
    let naming = call.naming()?;
    let record = partial_derivatives(&call.expression()?, naming, call.limits)?;
    Ok(Done::new(
        record.0.result.clone(),
        Work::PartialDerivatives(record),
    ))
}

fn level(call: &mut Call<'_>) -> Result<Level> {
    Ok(call.choice("simplify", &LEVELS)?.unwrap_or_default())
}

fn order(
    call: &Call<'_>,
    listed: Option<&Node>,
    machine: &Automaton,
    either_style: bool,
) -> Result<Order> {
    let Some(listed) = listed else {
        return Ok(Order::Given(Vec::new()));
    };
    if matches!(&listed.kind, Kind::Scalar(word) if word.as_str().eq_ignore_ascii_case("shortest"))
    {
        return Ok(Order::Shortest { either_style });
    }
    let mut seen = BTreeSet::new();
    let state = |name: &Excerpt| match call.state(name, machine) {
        Ok(q) if seen.insert(q) => Ok(q),
        Ok(_) => Err(
            Diagnostic::error(format!("`{}` is listed twice", name.as_str()))
                .at(name.span())
                .hint("a state is removed only once"),
        ),
        Err(error) => Err(error.hint("`order` is a list of states, or `shortest`")),
    };
    let names = listed.scalars("a state")?.into_iter();
    names.map(state).collect::<Result<_>>().map(Order::Given)
}

fn check_removable(listed: &Node, states: &[State], frame: &Frame) -> Result<()> {
    let Some(at) = states.iter().position(|&q| frame.keeps(frame.place(q))) else {
        return Ok(());
    };
    let q = frame.place(states[at]);
    let role = if q == frame.start {
        "start"
    } else {
        "accepting"
    };
    let name = frame.machine.name(q);
    Err(Diagnostic::error(format!(
        "the matrix style keeps the {role} state `{name}` to the end"
    ))
    .at(listed.items()[at].span)
    .hint("leave it out of `order`, or add `style: gnfa`, which removes every state"))
}

pub fn kleene_json(record: &kleene::Record) -> Value {
    let cells = record.layers.iter().flat_map(|layer| {
        layer.cells.iter().map(|cell| {
            let (i, j) = (cell.i.index() + 1, cell.j.index() + 1);
            json!({"i": i, "j": j, "k": layer.k, "pattern": cell.value.to_string()})
        })
    });
    json!({"cells": cells.collect::<Value>()})
}

pub fn eliminate_json(record: &eliminate::Record) -> Value {
    let names = record.frame.machine.distinct_names();
    let update = |update: &eliminate::Update| {
        let (from, to) = (&names[update.from.index()], &names[update.to.index()]);
        json!({"from": from, "to": to, "pattern": update.chain.result().to_string()})
    };
    let rounds = record.rounds.iter().map(|round| {
        let updates: Value = round.updates.iter().map(update).collect();
        json!({"state": names[round.crossing.state.index()], "updates": updates})
    });
    json!({"rounds": rounds.collect::<Value>()})
}
