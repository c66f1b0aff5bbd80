//! Reads a Turing machine.

use super::labels::LabelReader;
use super::states::States;
use super::xml::Element;
use super::{ANY, BLANK, with_hint};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span};
use crate::formats::Content;
use crate::formats::draft::ok_capped;
use crate::formats::machines::turing::{BLANKS, Draft, Symbols, combinations, shift};
use crate::formats::machines::{check_moves, read_moves};
use crate::limits::{Limits, fixed};
use crate::theory::control::Move;
use crate::theory::turing::{Halting, Shift};
use crate::theory::{Alphabet, Value};

#[derive(Clone)]
enum Cell {
    Blank,
    /// `~`, which reads any symbol, or writes back the one that was read.
    Any,
    Symbol(String),
}

/// What a transition says of one tape.
struct Part {
    reads: Cell,
    writes: Cell,
    shift: Shift,
    /// Where `reads` and `writes` are in the file.
    spans: [Span; 2],
}

pub fn read(
    body: Element<'_>,
    reader: &LabelReader,
    limits: &Limits,
    sink: &mut Sink,
) -> Result<Content> {
    let (states, transitions) = States::read(body, reader.textbook, sink)?;
    check_blocks(body, &states)?;
    let file = File {
        reader,
        tapes: tapes(body)?,
        is_version_8: body.part("state_set").is_some(),
        blank: body
            .setting("blank_symbol")
            .map_or(BLANK.to_owned(), |(blank, _)| blank),
    };
    let (span, tapes) = (states.draft.span, file.tapes);
    check_moves(transitions.len() * tapes, limits).map_err(|error| error.at(span))?;
    let moves = transitions
        .into_iter()
        .filter_map(|Move { from, action, to }| {
            let action = ok_capped(sink, file.parts(action))?;
            Some(Move { from, action, to })
        });
    let moves: Vec<Move<Vec<Part>>> = moves.collect();
    let alphabet = file.input_alphabet();
    let symbols = tape_symbols(&moves, alphabet.as_ref());
    let halting = if file.is_version_8 {
        Halting::Stop
    } else {
        Halting::Enter
    };
    Ok(states.with_moves(moves, move |control, limits, sink| {
        let draft = Draft {
            span,
            control: read_moves(&control, limits, sink, |parts| spelt_out(parts, &symbols))?,
            rejecting: vec![false; control.size()],
            alphabet,
            blank: Some(symbols.symbols()[0].to_string()),
            tapes,
            is_one_way: false,
            halting,
        };
        let hinted = [
            (
                draft.lint_blank(),
                "in JFLAP the blank is an empty cell; leave the cell empty wherever the blank is meant",
            ),
            (
                draft.lint_halting_states(),
                "JFLAP 7 halts there too, so the move can be removed",
            ),
        ];
        sink.extend(
            hinted
                .into_iter()
                .filter_map(|(warning, hint)| Some(with_hint(warning?, hint))),
        );
        draft.build(limits, sink).map(Value::from)
    }))
}

/// Version 6.4 writes every state as a block, with an empty machine. Only one with states of its own
/// is refused.
fn check_blocks(body: Element<'_>, states: &States<'_>) -> Result<()> {
    let machine = body.child("automaton").unwrap_or(body);
    let has_states = |inner: &Element<'_>| {
        let is_state = |child: Element<'_>| {
            (child.is("state") || child.is("block")) && child.attribute("id").is_some()
        };
        !inner.is("automaton") && inner.elements().any(is_state)
    };
    let Some(inner) = machine.elements().chain(body.elements()).find(has_states) else {
        return Ok(());
    };
    let holds_it = |block: &Element<'_>| inner.is(block.field(&["tag"]).0.trim());
    let (name, span) = match states.elements.iter().position(holds_it) {
        Some(at) => (
            format!("`{}`", states.draft.names[at]),
            states.elements[at].field(&["tag"]).1,
        ),
        None => ("a state".to_owned(), states.draft.span),
    };
    let message = format!("{name} is a building block with an inner machine, which cannot be read");
    Err(Diagnostic::error(message)
        .at(span)
        .hint("draw the states of the block in the Turing machine itself"))
}

fn tapes(body: Element<'_>) -> Result<usize> {
    let Some(element) = body.child("tapes") else {
        return Ok(1);
    };
    match element.text().trim().parse() {
        Ok(tapes @ 1..=fixed::TAPES) => Ok(tapes),
        _ => Err(Diagnostic::error(format!(
            "a Turing machine has from 1 to {} tapes",
            fixed::TAPES
        ))
        .at(element.span())
        .hint("write their number here")),
    }
}

struct File<'a> {
    reader: &'a LabelReader,
    tapes: usize,
    is_version_8: bool,
    blank: String,
}

impl File<'_> {
    /// Only version 8 stores it.
    fn input_alphabet(&self) -> Option<Alphabet> {
        let listed = self.reader.listed.iter().map(String::as_str);
        let listed =
            Alphabet::sorted(listed.filter(|symbol| ![self.blank.as_str(), ANY].contains(symbol)));
        self.reader
            .declared
            .clone()
            .or((!listed.is_empty()).then_some(listed))
    }

    fn parts(&self, transition: Element<'_>) -> Result<Vec<Part>> {
        let [reads, writes, moves] =
            ["read", "write", "move"].map(|name| self.by_tape(transition, name));
        // A transition between blocks only tests the tape.
        let only_tests = transition.attribute("block") == Some("true");
        let each = reads?.into_iter().zip(writes?).zip(moves?);
        each.map(|((reads, writes), moves)| {
            let spans = [reads, writes].map(|cell| cell.unwrap_or(transition).span());
            let (writes, shift) = match only_tests {
                true => (Cell::Any, Shift::Stay),
                false => (self.cell(writes)?, direction(moves)?),
            };
            Ok(Part {
                reads: self.cell(reads)?,
                writes,
                shift,
                spans,
            })
        })
        .collect()
    }

    /// For each tape, the child called `name`. Version 8 has `<read0>` for `<read tape="1">`.
    fn by_tape<'e>(
        &self,
        transition: Element<'e>,
        name: &'static str,
    ) -> Result<Vec<Option<Element<'e>>>> {
        let numbered = |tape| transition.child(&format!("{name}{tape}"));
        let mut found: Vec<_> = (0..self.tapes).map(numbered).collect();
        for element in transition.children(name) {
            let tape = element.attribute("tape").unwrap_or("1");
            let slot = tape
                .trim()
                .parse::<usize>()
                .ok()
                .and_then(|tape| found.get_mut(tape.checked_sub(1)?));
            let error = || {
                Diagnostic::error(format!("there is no tape `{tape}`"))
                    .at(element.span())
                    .hint(format!(
                        "tapes count from 1, and `<tapes>` says that there are {}",
                        self.tapes
                    ))
            };
            *slot.ok_or_else(error)? = Some(element);
        }
        Ok(found)
    }

    fn cell(&self, element: Option<Element<'_>>) -> Result<Cell> {
        let Some(element) = element else {
            return Ok(Cell::Blank);
        };
        let typed = element.text();
        let is_listed = |text: &str| self.reader.spelling().is_listed(text);
        let text = if typed.trim().is_empty() || is_listed(&typed) {
            &typed
        } else {
            typed.trim()
        };
        let (message, hint) = match text {
            _ if text.is_empty() || text == self.blank => return Ok(Cell::Blank),
            ANY if !is_listed(text) => return Ok(Cell::Any),
            _ if self.is_version_8 || is_listed(text) => return Ok(Cell::Symbol(text.to_owned())),
            _ if text.starts_with('!') => (
                "uses JFLAP's wildcard `!`, which cannot be read",
                "give each of the other symbols a transition of its own",
            ),
            _ if text.contains('}') => (
                "uses JFLAP's wildcard `}` to fill a variable, which cannot be read",
                "remember the symbol in the states, with a transition for each",
            ),
            _ if text.chars().nth(1).is_some() => (
                "is not one symbol, as a cell of a Turing machine's tape must be",
                "give each symbol a transition of its own",
            ),
            _ => return Ok(Cell::Symbol(text.to_owned())),
        };
        Err(Diagnostic::error(format!("`{text}` {message}"))
            .at(element.span())
            .hint(hint))
    }
}

/// As in JFLAP, a head that is not told where to go moves right.
fn direction(element: Option<Element<'_>>) -> Result<Shift> {
    element.map_or(Ok(Shift::Right), |element| {
        let text = element.text();
        shift(text.trim()).ok_or_else(|| {
            Diagnostic::error(format!("`{text}` is not a way for the head to move"))
                .at(element.span())
                .hint("write `L`, `R` or `S`")
        })
    })
}

/// The tape alphabet, which begins with the blank. To JFLAP our signs for a blank are symbols, so
/// where a machine has one its blank gets another name.
fn tape_symbols(moves: &[Move<Vec<Part>>], input: Option<&Alphabet>) -> Alphabet {
    let cells = moves
        .iter()
        .flat_map(|each| &each.action)
        .flat_map(|part| [&part.reads, &part.writes]);
    let written = cells.filter_map(|cell| match cell {
        Cell::Symbol(symbol) => Some(symbol.as_str()),
        Cell::Blank | Cell::Any => None,
    });
    let input = input
        .into_iter()
        .flat_map(Alphabet::symbols)
        .map(|symbol| &**symbol);
    let used = Alphabet::sorted(written.chain(input));
    let is_taken = |name: &str| used.letter(name).is_some();
    let stem = if BLANKS.into_iter().any(is_taken) {
        "Δ"
    } else {
        BLANKS[0]
    };
    Alphabet::new(std::iter::once(used.fresh_symbol(stem)).chain(used.symbols().iter().cloned()))
}

/// The moves that a transition stands for: several, if it reads `~`.
fn spelt_out(parts: &[Part], symbols: &Alphabet) -> Result<Vec<Vec<Symbols>>> {
    let choices = parts.iter().map(|part| {
        let named = |cell: &Cell| match cell {
            Cell::Blank => Some(symbols.symbols()[0].to_string()),
            Cell::Symbol(symbol) => Some(symbol.clone()),
            Cell::Any => None,
        };
        let all = || symbols.symbols().iter().map(ToString::to_string).collect();
        let reads: Vec<String> = named(&part.reads).map_or_else(all, |only| vec![only]);
        let each = reads.into_iter().map(|reads| Symbols {
            writes: Excerpt::new(
                named(&part.writes).unwrap_or_else(|| reads.clone()),
                part.spans[1].start,
            ),
            reads: Excerpt::new(reads, part.spans[0].start),
            shift: part.shift,
        });
        each.collect()
    });
    combinations(choices).map_err(|error| error.at(parts[0].spans[0]))
}
