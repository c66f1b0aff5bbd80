//! The steps that make one language from another, or from two.

use super::{Call, Done, Work};
use crate::automata::affix::{Affix, Method};
use crate::automata::guess::{self, Guessing};
use crate::automata::map::Homomorphism;
use crate::automata::product::Operation;
use crate::automata::tuples::Options;
use crate::automata::{self, Alphabet, Automaton, Symbol, Value, Word, spells_epsilon};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::formats::yaml::{Kind, Node};

pub fn union(call: &mut Call<'_>) -> Result<Done> {
    product(call, Operation::Union)
}

pub fn intersect(call: &mut Call<'_>) -> Result<Done> {
    product(call, Operation::Intersection)
}

pub fn difference(call: &mut Call<'_>) -> Result<Done> {
    product(call, Operation::Difference)
}

pub fn xor(call: &mut Call<'_>) -> Result<Done> {
    product(call, Operation::SymmetricDifference)
}

fn options(call: &mut Call<'_>) -> Result<Options> {
    Ok(Options {
        all: call.flag("all")?,
        naming: call.naming()?,
    })
}

fn product(call: &mut Call<'_>, operation: Operation) -> Result<Done> {
    let options = options(call)?;
    let operands = call.operands(Call::complete_dfa)?;
    let record = automata::product::product(operation, operands, options, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Product(record)))
}

pub fn concat(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::concat::concat(call.operands(Call::machine)?, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Concat(record)))
}

pub fn complement(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::complement::complement(&call.complete_dfa()?);
    Ok(Done::new(record.result.clone(), Work::Complement(record)))
}

pub fn star(call: &mut Call<'_>) -> Result<Done> {
    let record = automata::star::star(&call.machine()?, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Star(record)))
}

pub fn reverse(call: &mut Call<'_>) -> Result<Done> {
    use automata::reverse::{Record, reverse_expression, reverse_machine};
    Ok(match call.value() {
        Value::Machine(machine) => {
            let turned = reverse_machine(machine, call.limits)?;
            Done::new(
                turned.result.clone(),
                Work::Reverse(Record::Machine(turned)),
            )
        }
        Value::Expression(expression) => {
            let induction = reverse_expression(expression, call.limits)?;
            Done::new(
                induction.result.clone(),
                Work::Reverse(Record::Expression(induction)),
            )
        }
    })
}

pub fn flip(call: &mut Call<'_>) -> Result<Done> {
    let (bits, alphabet) = (Alphabet::new(["0", "1"]), call.value().alphabet());
    if !bits.includes(alphabet) {
        return Err(not_bits(alphabet));
    }
    let bits = alphabet.union(&bits);
    let others: Vec<Vec<Symbol>> = bits
        .symbols()
        .iter()
        .rev()
        .map(|bit| vec![bit.clone()])
        .collect();
    image(call, Homomorphism::onto(&bits, &others), true)
}

fn not_bits(alphabet: &Alphabet) -> Diagnostic {
    let symbols = alphabet.symbols();
    let stray = symbols
        .iter()
        .find(|symbol| !matches!(&***symbol, "0" | "1"));
    let (a, b) = (&symbols[0], symbols.get(1).map_or("0", |symbol| symbol));
    let swap = match symbols.len() {
        1 => format!("to replace a symbol, write `map: {{{a}: {b}}}`"),
        _ => format!("to swap two symbols, write `map: {{{a}: {b}, {b}: {a}}}`"),
    };
    let stray = stray.unwrap_or(a);
    Diagnostic::error(format!(
        "`flip` needs the alphabet {{0,1}}, but this one has `{stray}`"
    ))
    .hint(swap)
}

pub fn map(call: &mut Call<'_>) -> Result<Done> {
    let entries = rules(call, "map")?;
    let source = &call.value().alphabet().clone();
    let mut images: Vec<Vec<Symbol>> = source
        .symbols()
        .iter()
        .map(|symbol| vec![symbol.clone()])
        .collect();
    for (key, node) in entries {
        let word = new_word(node, source)?;
        match source.letter(key.as_str()) {
            Some(letter) => images[letter.index()] = word,
            None => call.warn(
                Diagnostic::warning(format!(
                    "`{}` is not in the alphabet, so this rule does nothing",
                    key.as_str()
                ))
                .at(key.span())
                .hint("if it belongs there, list it under `alphabet`"),
            ),
        }
    }
    image(call, Homomorphism::onto(source, &images), false)
}

fn image(call: &Call<'_>, h: Homomorphism, flip: bool) -> Result<Done> {
    let image = automata::map::map(&call.value().over(&h.source), &h, call.limits)?;
    Ok(Done::new(
        image.value(),
        Work::Map(automata::map::Record { h, flip, image }),
    ))
}

/// The entries of a homomorphism.
fn rules<'a>(call: &mut Call<'a>, step: &str) -> Result<Vec<&'a (Excerpt, Node)>> {
    let entries = call.entries()?;
    if entries.is_empty() {
        let example = format!("write `{step}: {{a: 01, b: ε}}`");
        return Err(Diagnostic::error(format!(
            "`{step}` needs a word for each symbol that it changes"
        ))
        .hint(example));
    }
    if let Some((key, _)) = entries.iter().find(|(_, node)| node.kind == Kind::Missing) {
        let symbol = key.as_str();
        return Err(Diagnostic::error(format!("`{symbol}` has no word"))
            .at(key.span())
            .hint(format!("to erase it, write `{symbol}: ε`")));
    }
    Ok(entries)
}

/// A word whose symbols may be new: a list of them, or text that is cut at its spaces, or else
/// into characters, unless it is one of the `known` symbols.
fn new_word(node: &Node, known: &Alphabet) -> Result<Vec<Symbol>> {
    let is_known = |text: &str| known.letter(text).is_some();
    let mut symbols: Vec<String> = Vec::new();
    for item in node.scalars("a word")? {
        let text = item.as_str();
        if is_known(text) {
            symbols.push(text.to_owned());
        } else if matches!(node.kind, Kind::List(_))
            || spells_epsilon(text)
            || text.contains(char::is_whitespace)
        {
            symbols.extend(text.split_whitespace().map(str::to_owned));
        } else {
            symbols.extend(text.chars().map(String::from));
        }
    }
    symbols.retain(|symbol| is_known(symbol) || !spells_epsilon(symbol));
    Ok(symbols.into_iter().map(Symbol::from).collect())
}

pub fn inverse_map(call: &mut Call<'_>) -> Result<Done> {
    let entries = rules(call, "inverse-map")?;
    let input = call.epsilon_free()?;
    let target = input.alphabet().clone();
    let listed = Alphabet::new(entries.iter().map(|(key, _)| key.as_str()));
    // With a new symbol among them, the listed ones are the whole alphabet.
    let source = if target.includes(&listed) {
        target.clone()
    } else {
        listed
    };
    let unchanged = |symbol: &Symbol| Word::from_iter(target.letter(symbol));
    let mut images: Vec<Word> = source.symbols().iter().map(unchanged).collect();
    for (key, node) in entries {
        if spells_epsilon(key.as_str()) && target.letter(key.as_str()).is_none() {
            let error =
                Diagnostic::error("the empty word is not a symbol, so it has no image to choose");
            return Err(error
                .at(key.span())
                .hint("put the new symbol first, as in `a: ε`"));
        }
        let parts = node
            .scalars("a word")?
            .into_iter()
            .map(|text| call.word(text, &target));
        let a = source.letter(key.as_str()).expect("a listed symbol");
        images[a.index()] = parts.collect::<Result<Vec<Word>>>()?.concat();
    }
    let h = Homomorphism {
        source,
        target,
        images,
    };
    let record = automata::inverse_map::inverse_map(&input, h, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::InverseMap(record)))
}

pub fn prefix(call: &mut Call<'_>) -> Result<Done> {
    let method = method(call)?;
    affix(call, Affix::Prefix(method))
}

pub fn suffix(call: &mut Call<'_>) -> Result<Done> {
    affix(call, Affix::Suffix)
}

pub fn substring(call: &mut Call<'_>) -> Result<Done> {
    let method = method(call)?;
    affix(call, Affix::Substring(method))
}

fn method(call: &mut Call<'_>) -> Result<Method> {
    let methods = [("accept", Method::Accept), ("guess", Method::Guess)];
    Ok(call.choice("method", &methods)?.unwrap_or_default())
}

fn affix(call: &mut Call<'_>, affix: Affix) -> Result<Done> {
    let record = automata::affix::affix(&call.machine()?, affix, call.limits)?;
    Ok(Done::new(record.result.clone(), Work::Affix(record)))
}

pub fn cycle(call: &mut Call<'_>) -> Result<Done> {
    guessing(call, Call::machine, Work::Cycle)
}

pub fn half(call: &mut Call<'_>) -> Result<Done> {
    guessing(call, Call::epsilon_free, Work::Half)
}

fn guessing<'a, G: Guessing>(
    call: &mut Call<'a>,
    prepare: fn(&mut Call<'a>) -> Result<Automaton>,
    work: fn(guess::Record<G>) -> Work,
) -> Result<Done> {
    let options = options(call)?;
    let follow = call
        .option("follow")
        .map(|node| node.scalar("one word"))
        .transpose()?;
    let input = prepare(call)?;
    let word = follow
        .map(|text| call.word(text, input.alphabet()))
        .transpose()?;
    let record = guess::build(&input, options, word.as_deref(), call.limits)?;
    if let Some((text, word)) = follow.zip(word).filter(|_| record.followed.is_empty()) {
        let fault = if record.result.accepts(&word) {
            "is too long to follow"
        } else {
            "is not accepted by the result"
        };
        return Err(Diagnostic::error(format!("this word {fault}"))
            .at(text.span())
            .hint(
                "choose a short word that is accepted, or leave `follow` out to have one chosen",
            ));
    }
    Ok(Done::new(record.result.clone(), work(record)))
}
