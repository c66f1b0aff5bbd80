//! A Mealy or a Moore machine from its moves as text: `0/1`, or `δ(p, 0) = (q, 1)`.

use rustc_hash::FxHashMap;

use super::fields::{self, BEFORE_ACTION, cut, split};
use super::{Typed, input_alphabet, read_moves, without_repeats};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink};
use crate::limits::Limits;
use crate::theory::control::Control;
use crate::theory::transducer::{Action, Output};
use crate::theory::{Alphabet, Spelling, Transducer};

pub struct Draft {
    /// Each move with the symbol that it reads.
    pub control: Control<(Excerpt, Output)>,
    pub alphabet: Option<Alphabet>,
    pub moore: Option<Vec<Output>>,
}

pub fn read_label(
    typed: &Typed,
    is_moore: bool,
    spelling: Spelling<'_>,
) -> Result<Vec<(Excerpt, Output)>> {
    let (reads, output) = match typed {
        Typed::Label(label) => cut(label, BEFORE_ACTION)
            .map_or((split(label, &[","]), Vec::new()), |(reads, output)| {
                (split(&reads, &[","]), vec![output])
            }),
        Typed::Equation { given, gives, .. } if given.len() == 1 => (given.clone(), gives.clone()),
        Typed::Equation { .. } => (Vec::new(), Vec::new()),
    };
    let text = typed.text();
    let is_sound = !reads.is_empty()
        && output.len() == usize::from(!is_moore)
        && reads
            .iter()
            .chain(&output)
            .all(|field| !field.as_str().is_empty() && !fields::has_separator(field));
    if !is_sound {
        let (kind, hint) = match is_moore {
            true => (
                "Moore",
                "with `output`, the states print and a label is only what is read, as in `p -0-> q`",
            ),
            false => (
                "Mealy",
                "write what is read and what is printed, as in `p -0/1-> q`, with one output on each arrow; for a Moore machine, add `output: {p: 0, q: 1}`",
            ),
        };
        return Err(Diagnostic::error(format!(
            "`{}` is not a move of a {kind} machine",
            text.as_str()
        ))
        .at(text.span())
        .hint(hint));
    }
    let output: Output = output
        .first()
        .and_then(|field| fields::symbol(field, spelling))
        .map(|symbol| symbol.as_str().into());
    let each = reads
        .iter()
        .map(|field| match fields::symbol(field, spelling) {
            Some(symbol) => Ok((symbol, output.clone())),
            None => Err(
                Diagnostic::error("each move of a transducer reads a symbol")
                    .at(field.span())
                    .hint("only what is printed may be `ε`"),
            ),
        });
    each.collect()
}

impl Draft {
    pub fn finish(self, limits: &Limits, sink: &mut Sink) -> Option<Transducer> {
        let moves = &self.control.moves;
        let alphabet = sink.ok(input_alphabet(
            self.alphabet.as_ref(),
            moves.iter().map(|each| &each.action.0),
        ))?;
        let mut first = FxHashMap::default();
        for each in moves {
            let (reads, output) = &each.action;
            if *first
                .entry((each.from, reads.as_str()))
                .or_insert((each.to, output))
                != (each.to, output)
            {
                let error = Diagnostic::error(format!(
                    "`{}` has a second move on `{}`",
                    self.control.name(each.from),
                    reads.as_str()
                ));
                return sink.ok(Err(error.at(reads.span()).hint(
                    "a Mealy or a Moore machine is deterministic: keep one of the two",
                )));
            }
        }
        let control = read_moves(&self.control, limits, sink, |(reads, output)| {
            Ok(Vec::from_iter(alphabet.letter(reads.as_str()).map(
                |reads| Action {
                    reads,
                    output: output.clone(),
                },
            )))
        })?;
        Some(Transducer {
            control: without_repeats(control),
            alphabet,
            moore: self.moore,
        })
    }
}
