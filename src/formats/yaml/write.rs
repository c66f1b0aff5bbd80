//! A value as YAML that can be pasted into a block.

use crate::formats::grammar::write_rules;
use crate::formats::machines::quoted_if_needed;
use crate::theory::control::Control;
use crate::theory::{Automaton, Pda, State, Symbol, Transducer, Turing, Value};
use crate::yaml::quoted_length;
use crate::yaml::tidy::needs_escape;

pub fn write_yaml(value: &Value) -> String {
    let symbols = value
        .alphabet()
        .symbols()
        .iter()
        .map(|symbol| scalar(symbol));
    let rest = match value {
        Value::Finite(machine) => machine_keys(machine),
        Value::Expression(expression) => {
            format!("pattern: {}\n", scalar(&expression.regex.to_string()))
        }
        Value::Grammar(grammar) => format!(
            "start: {}\nrules:{}",
            scalar(grammar.name(grammar.start())),
            lines(write_rules(grammar))
        ),
        Value::Set(set) => format!("set: {}\n", scalar(&set.text)),
        Value::Pda(pda) => pda_keys(pda),
        Value::Turing(machine) if !machine.is_declared => return turing_keys(machine),
        Value::Turing(machine) => turing_keys(machine),
        Value::Transducer(machine) => transducer_keys(machine),
    };
    format!("alphabet: {}\n{rest}", list(symbols))
}

fn machine_keys(machine: &Automaton) -> String {
    let names: Vec<String> = machine
        .distinct_names()
        .iter()
        .map(|name| scalar(name))
        .collect();
    let name = |q: State| names[q.index()].clone();
    let rows = machine
        .states()
        .map(|q| format!("  {}: {}\n", name(q), row(machine, q, &names)));
    format!(
        "states: {}\nstart: {}\naccept: {}\ntransitions:\n{}",
        list(machine.states().map(name)),
        one_or_list(machine.start(), &names),
        list(machine.accepting().map(name)),
        rows.collect::<String>()
    )
}

/// What follows a key's colon, for a value of several lines. A literal block has no escapes, so lines
/// that need one are written as a list.
fn lines(lines: Vec<String>) -> String {
    if !lines.iter().any(|line| line.chars().any(needs_escape)) {
        return format!(" |\n  {}\n", lines.join("\n  "));
    }
    let items: Vec<String> = lines.iter().map(|line| scalar(line)).collect();
    format!("\n  - {}\n", items.join("\n  - "))
}

/// `others` are the keys of the machine's own kind.
fn control_keys<A>(
    kind: &str,
    control: &Control<A>,
    others: String,
    label: impl Fn(&A) -> String,
) -> String {
    let name = |q: State| scalar(&control.name(q).to_string());
    let accept = if kind == "transducer" {
        String::new()
    } else {
        format!("accept: {}\n", list(control.accepting().map(name)))
    };
    let arrows = control.moves.iter().map(|each| {
        let [from, to] = [each.from, each.to].map(|q| in_arrow(control.name(q).to_string()));
        format!("{from} -{}-> {to}", label(&each.action))
    });
    let transitions = if control.moves.is_empty() {
        " []\n".to_owned()
    } else {
        lines(arrows.collect())
    };
    format!(
        "type: {kind}\nstates: {}\nstart: {}\n{accept}{others}transitions:{transitions}",
        list(control.states().map(name)),
        name(control.start)
    )
}

/// A state's name in an arrow, where quotes have no escapes.
fn in_arrow(name: String) -> String {
    let mut quoted = ['"', '\'']
        .into_iter()
        .map(|quote| format!("{quote}{name}{quote}"));
    let whole = quoted.find(|text| quoted_length(text) == Some(text.len()));
    whole.filter(|_| !is_bare(&name)).unwrap_or(name)
}

/// Symbols with spaces between them, or ε.
fn string<'a>(symbols: impl IntoIterator<Item = &'a Symbol>) -> String {
    let each: Vec<String> = symbols
        .into_iter()
        .map(|symbol| quoted_if_needed(symbol))
        .collect();
    if each.is_empty() {
        "ε".to_owned()
    } else {
        each.join(" ")
    }
}

fn pda_keys(pda: &Pda) -> String {
    let stack = list(
        pda.stack
            .iter()
            .map(|&symbol| scalar(pda.symbols.symbol(symbol))),
    );
    control_keys(
        "pda",
        &pda.control,
        format!("stack: {stack}\nby: {}\n", pda.by.name()),
        |action| {
            let [pops, pushes] =
                [&action.pops, &action.pushes].map(|word| string(&pda.symbols.symbols_of(word)));
            format!(
                "{}, {pops}/{pushes}",
                string(action.reads.map(|a| pda.alphabet.symbol(a)))
            )
        },
    )
}

fn turing_keys(machine: &Turing) -> String {
    let control = &machine.control;
    let rejecting = control
        .states()
        .filter(|q| machine.rejecting[q.index()])
        .map(|q| scalar(&control.name(q).to_string()));
    let others = format!(
        "reject: {}\nblank: {}\ntapes: {}\ntape: {}\nhalting: {}\n",
        list(rejecting),
        scalar(machine.blank()),
        machine.tapes,
        machine.tape_name(),
        machine.halting.name()
    );
    let symbol = |letter| quoted_if_needed(machine.symbols.symbol(letter));
    control_keys("turing", control, others, |tapes| {
        tapes
            .iter()
            .map(|tape| {
                format!(
                    "{}/{},{}",
                    symbol(tape.reads),
                    symbol(tape.writes),
                    tape.shift.name()
                )
            })
            .collect::<Vec<_>>()
            .join(" | ")
    })
}

fn transducer_keys(machine: &Transducer) -> String {
    let outputs = machine.moore.as_ref().map(|outputs| {
        let each = machine
            .control
            .names
            .iter()
            .zip(outputs)
            .map(|(name, output)| {
                format!(
                    "{}: {}",
                    scalar(&name.to_string()),
                    output
                        .as_ref()
                        .map_or("ε".to_owned(), |output| format!("{output:?}"))
                )
            });
        format!("output: {{{}}}\n", each.collect::<Vec<_>>().join(", "))
    });
    control_keys(
        "transducer",
        &machine.control,
        outputs.unwrap_or_default(),
        |action| {
            let reads = quoted_if_needed(machine.alphabet.symbol(action.reads));
            if machine.moore.is_some() {
                reads
            } else {
                format!("{reads}/{}", string(&action.output))
            }
        },
    )
}

fn row(machine: &Automaton, q: State, names: &[String]) -> String {
    let alphabet = machine.alphabet();
    let epsilon = if alphabet.letter("ε").is_some() {
        "\"\""
    } else {
        "ε"
    };
    let mut labels: Vec<_> = machine.edges(q).map(|(label, _)| label).collect();
    labels.dedup();
    let cells = labels.into_iter().map(|label| {
        let symbol = label.map_or(epsilon.to_owned(), |a| scalar(alphabet.symbol(a)));
        format!(
            "{}: {}",
            symbol,
            one_or_list(machine.targets(q, label), names)
        )
    });
    format!("{{{}}}", cells.collect::<Vec<_>>().join(", "))
}

fn one_or_list(states: &[State], names: &[String]) -> String {
    match states {
        [only] => names[only.index()].clone(),
        _ => list(states.iter().map(|q| names[q.index()].clone())),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn scalar(text: &str) -> String {
    if is_bare(text) {
        return text.to_owned();
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\u{10000}'.. if needs_escape(c) => format!("\\U{:08x}", c as u32),
        _ if needs_escape(c) => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// Whether `text` needs no quotes, in other YAML readers too. `null` and `1e3` need them.
fn is_bare(text: &str) -> bool {
    let is_word = text
        .chars()
        .all(|c| (c.is_alphanumeric() || "_'".contains(c)) && !needs_escape(c));
    let is_count = text
        .parse::<u32>()
        .is_ok_and(|count| count.to_string() == text);
    // `ε` in an alphabet draws a warning unless it is in quotes.
    is_count
        || (is_word
            && !matches!(text, "ε" | "ϵ")
            && serde_yaml::to_string(text)
                .is_ok_and(|written| written.trim_end() == text && !text.is_empty()))
}
