//! The steps that turn a machine into another for the same language.

use super::{Call, Done, Work};
use crate::automata::remove_epsilon::Closure;
use crate::automata::{self, Automaton, Name, Names, minimize};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::formats::yaml::Node;
use crate::source::Textbook;

pub fn remove_epsilon(call: &mut Call<'_>) -> Result<Done> {
    let choices = [
        ("both", Closure::Both),
        ("before", Closure::Before),
        ("after", Closure::After),
    ];
    let closure = call
        .choice("closure", &choices)?
        .unwrap_or(match call.textbook {
            Textbook::Hopcroft | Textbook::Lewis => Closure::Both,
            Textbook::Sipser | Textbook::Dragon => Closure::After,
        });
    let record = automata::remove_epsilon::remove_epsilon(&call.machine()?, closure, call.limits)?;
    Ok(Done::new(
        record.result.clone(),
        Work::RemoveEpsilon(record),
    ))
}

pub fn subset(call: &mut Call<'_>) -> Result<Done> {
    let (naming, all) = (call.naming()?, call.flag("all")?);
    let record = automata::subset::subset(&call.machine()?, all, naming, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Subset(record)))
}

#[derive(Clone, Copy)]
enum Method {
    Table,
    Partition,
    Brzozowski,
}

pub fn minimize(call: &mut Call<'_>) -> Result<Done> {
    let choices = [
        ("table", Method::Table),
        ("partition", Method::Partition),
        ("brzozowski", Method::Brzozowski),
    ];
    let method = call
        .choice("method", &choices)?
        .unwrap_or(match call.textbook {
            Textbook::Hopcroft | Textbook::Sipser => Method::Table,
            Textbook::Lewis | Textbook::Dragon => Method::Partition,
        });
    let (naming, all) = (call.naming()?, call.flag("all")?);
    let record = match method {
        Method::Table => {
            minimize::Record::Table(minimize::refine(&call.complete_dfa()?, all, naming))
        }
        Method::Partition => {
            minimize::Record::Partition(minimize::refine(&call.complete_dfa()?, all, naming))
        }
        Method::Brzozowski if all => {
            let error = Diagnostic::error(
                "Brzozowski's method works only when unreachable sets are left out",
            );
            return Err(error.hint("remove `all: true`, or use `method: table`"));
        }
        Method::Brzozowski => minimize::Record::Brzozowski(Box::new(minimize::brzozowski(
            &call.machine()?,
            naming,
            call.limits,
        )?)),
    };
    Ok(Done::new(record.result().clone(), Work::Minimize(record)))
}

pub fn complete(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::complete::complete(&call.dfa()?, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Complete(record)))
}

pub fn trim(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::trim::trim(&call.machine()?);
    Ok(Done::new(record.result.clone(), Work::Trim(record)))
}

pub fn rename(call: &mut Call<'_>) -> Result<Done> {
    let (series, to) = (call.main_option("names"), call.option("to"));
    let machine = call.machine()?;
    let names = match (series, to) {
        (Some(_), Some(to)) => {
            return Err(
                Diagnostic::error("`names` and `to` both give the new names")
                    .at(to.span)
                    .hint("keep one of them"),
            );
        }
        (Some(series), None) => {
            let lettered = series.choice(
                "kind of name called",
                &[("letters", true), ("numbers", false)],
            )?;
            if lettered {
                Names::letters()
            } else {
                Names::numbered("", 1)
            }
        }
        (None, Some(to)) => chosen_names(call, to, &machine)?,
        (None, None) => Names::numbered("q", 0),
    };
    let record = automata::rename::rename(&machine, names);
    Ok(Done::new(record.result.clone(), Work::Rename(record)))
}

/// `to: [a, b, c]` names every state, and `to: {q0: a}` some.
fn chosen_names(call: &Call<'_>, to: &Node, machine: &Automaton) -> Result<Names> {
    let mut names: Vec<Name> = machine.states().map(|q| machine.name(q)).collect();
    let changes: Vec<(usize, &Excerpt)> = match to.entries("names") {
        Ok(entries) => {
            let each = entries
                .iter()
                .map(|(old, new)| Ok((call.state(old, machine)?.index(), new.scalar("a name")?)));
            each.collect::<Result<_>>()?
        }
        Err(_) if to.items().len() == names.len() => {
            to.scalars("a name")?.into_iter().enumerate().collect()
        }
        Err(_) => {
            let error = Diagnostic::error(format!(
                "the machine has {} states, but this names {}",
                names.len(),
                to.items().len()
            ));
            return Err(error
                .at(to.span)
                .hint("name every state in order, or only some, as in `to: {q0: start}`"));
        }
    };
    for (q, name) in &changes {
        names[*q] = Name::atom(name.as_str());
    }
    let mut sorted: Vec<String> = names.iter().map(Name::to_string).collect();
    sorted.sort();
    match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(
            Diagnostic::error(format!("two states would be called `{}`", pair[0]))
                .at(to.span)
                .hint(
                    "give each state a name of its own; `minimize` is the step that merges states",
                ),
        ),
        None => Ok(Names::list(names)),
    }
}
