//! Makes a grammar, a PDA, a Turing machine or a transducer of the keys of its block.

use rustc_hash::FxHashMap;

use super::lists::names;
use super::machine::number_states;
use super::raw::{MachineKeys, RawMachine};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span};
use crate::formats::draft::{Draft, no_such_state};
use crate::formats::grammar::{no_rules, read_rules};
use crate::formats::machines::{Typed, pushdown, quoted_if_needed, read_moves, transducer, turing};
use crate::limits::{Limit, Limits, fixed};
use crate::notation::Textbook;
use crate::schema::BlockKind;
use crate::theory::control::Control;
use crate::theory::pushdown::Acceptance;
use crate::theory::transducer::Output;
use crate::theory::turing::Halting;
use crate::theory::{Grammar, Name, Pda, Spelling, State, Transducer, Turing, Value};
use crate::yaml::{Kind, Node};

pub struct Description<'a> {
    /// Where a missing key is reported.
    pub span: Span,
    /// Gives the value of a key.
    pub key: &'a dyn Fn(&str) -> Option<&'a Node>,
    pub spelling: Spelling<'a>,
    pub limits: &'a Limits,
}

impl Description<'_> {
    pub fn value(&self, kind: BlockKind, sink: &mut Sink) -> Option<Value> {
        match kind {
            BlockKind::Grammar => self.grammar(sink).map(Value::from),
            BlockKind::Pda => self.pda(sink).map(Value::from),
            BlockKind::Turing => self.turing(sink).map(Value::from),
            _ => self.transducer(sink).map(Value::from),
        }
    }

    /// `None` is an error, and `Some(None)` a key that is absent.
    fn read<'n, T>(
        &'n self,
        key: &str,
        sink: &mut Sink,
        read: impl FnOnce(&'n Node) -> Result<T>,
    ) -> Option<Option<T>> {
        sink.ok((self.key)(key).map(read).transpose())
    }

    fn grammar(&self, sink: &mut Sink) -> Option<Grammar> {
        let texts = self
            .read("rules", sink, |node| {
                node.scalars("a rule such as `S -> aSb`")
            })?
            .filter(|texts| !texts.is_empty());
        let texts = sink.ok(texts.ok_or_else(|| no_rules().at(self.span)))?;
        let start = self.read("start", sink, |node| node.scalar("a variable"))?;
        read_rules(&texts, start, self.spelling, self.limits, sink)
    }

    /// The control, and which of its states reject.
    fn control(&self, sink: &mut Sink) -> Option<(Control<Typed>, Vec<bool>)> {
        let [alphabet, states, start, accept, transitions] =
            ["alphabet", "states", "start", "accept", "transitions"].map(self.key);
        let errors = sink.errors();
        let mut raw = RawMachine::read(
            MachineKeys {
                span: self.span,
                alphabet,
                states,
                start,
                accept,
                transitions,
            },
            true,
            sink,
        );
        let accepting = raw.accept.len();
        raw.accept.extend(
            self.read("reject", sink, |node| names(node, "state"))?
                .into_iter()
                .flatten()
                .cloned(),
        );
        (sink.errors() == errors).then_some(())?;
        let mut draft = Draft::new(self.span, self.spelling.textbook);
        let states = number_states(&raw, &mut draft, sink);
        (sink.errors() == errors).then_some(())?;
        sink.ok(self
            .limits
            .check(Limit::States, states.count())
            .map_err(|error| error.at(self.span)))?;
        let state = |name: &Excerpt| {
            states
                .get(name.as_str())
                .expect("every mention has a number")
        };
        let start = sink.ok(match &raw.start[..] {
            [] => Err(draft.no_start()),
            [only] => Ok(state(only)),
            [_, second, ..] => Err(
                Diagnostic::error("this kind of machine has one start state")
                    .at(second.span())
                    .hint("keep one of them"),
            ),
        })?;
        let [accepting, rejecting] =
            [&raw.accept[..accepting], &raw.accept[accepting..]].map(|listed| {
                let mut flags = vec![false; states.count()];
                listed
                    .iter()
                    .for_each(|name| flags[state(name).index()] = true);
                flags
            });
        let mut control = Control {
            names: draft
                .names
                .iter()
                .map(|name| Name::atom(name.as_str()))
                .collect(),
            start,
            accepting,
            moves: Vec::new(),
        };
        for cell in &raw.cells {
            let typed = cell
                .equation
                .as_deref()
                .cloned()
                .unwrap_or_else(|| Typed::Label(cell.label.clone()));
            cell.targets().iter().for_each(|to| {
                control.add_move(state(&raw.rows[cell.row]), typed.clone(), state(to))
            });
        }
        Some((control, rejecting))
    }

    fn pda(&self, sink: &mut Sink) -> Option<Pda> {
        let (control, _) = self.control(sink)?;
        let by = self.read("by", sink, acceptance)?.unwrap_or_default();
        let mut draft = pushdown::Draft::read(
            &control,
            self.read("stack", sink, |node| stack(node, self.spelling))?
                .as_ref(),
            self.spelling,
            self.limits,
            sink,
        )?;
        draft.by = by;
        if by != Acceptance::Empty
            && (self.key)("accept").is_none()
            && control.accepting().next().is_none()
        {
            sink.push(
                Diagnostic::warning("this PDA has no accepting state, so it accepts nothing")
                    .at(self.span)
                    .hint("name one with `accept`, or write `by: empty` to accept by empty stack"),
            );
        }
        draft.finish(self.limits, sink)
    }

    fn turing(&self, sink: &mut Sink) -> Option<Turing> {
        let (control, rejecting) = self.control(sink)?;
        let tapes = self
            .read("tapes", sink, |node| match node.number()? {
                tapes @ 1..=fixed::TAPES => Ok(tapes),
                _ => Err(Diagnostic::error(format!(
                    "a Turing machine has from 1 to {} tapes",
                    fixed::TAPES
                ))
                .at(node.span)
                .hint("write `tapes: 2`")),
            })?
            .unwrap_or(1);
        let is_one_way = self.read("tape", sink, |node| {
            node.choice("kind of tape", &[("two-way", false), ("one-way", true)])
        })?;
        let blank = self.read("blank", sink, |node| node.scalar("a symbol"))?;
        let draft = turing::Draft {
            span: self.span,
            control: read_moves(&control, self.limits, sink, |typed| {
                turing::read_label(typed, tapes, self.spelling)
            })?,
            rejecting,
            alphabet: self.spelling.alphabet.cloned(),
            blank: blank
                .map(|blank| blank.as_str().to_owned())
                .filter(|blank| !blank.is_empty()),
            tapes,
            is_one_way: is_one_way.unwrap_or(self.spelling.textbook == Textbook::Sipser),
            halting: self
                .read("halting", sink, |node| {
                    node.choice("way to halt", &Halting::NAMED)
                })?
                .unwrap_or_default(),
        };
        draft.finish(self.limits, sink)
    }

    fn transducer(&self, sink: &mut Sink) -> Option<Transducer> {
        let (control, _) = self.control(sink)?;
        let moore = self.read("output", sink, |node| self.outputs(node, &control.names))?;
        let control = read_moves(&control, self.limits, sink, |typed| {
            transducer::read_label(typed, moore.is_some(), self.spelling)
        })?;
        transducer::Draft {
            control,
            alphabet: self.spelling.alphabet.cloned(),
            moore,
        }
        .finish(self.limits, sink)
    }

    fn outputs(&self, node: &Node, states: &[Name]) -> Result<Vec<Output>> {
        let names: Vec<String> = states.iter().map(Name::to_string).collect();
        let numbers: FxHashMap<&str, State> = names
            .iter()
            .enumerate()
            .map(|(at, name)| (name.as_str(), State::new(at)))
            .collect();
        let mut outputs: Vec<Option<Output>> = vec![None; names.len()];
        for (name, output) in node.entries("each state with its output, as in `{p: 0, q: 1}`")? {
            let state = numbers.get(name.as_str()).ok_or_else(|| {
                no_such_state(name.as_str(), &names, &Sink::default()).at(name.span())
            })?;
            let text = output.scalar("an output")?.as_str();
            let is_nothing =
                text.is_empty() || !output.is_quoted() && self.spelling.is_epsilon(text);
            outputs[state.index()] = Some((!is_nothing).then(|| text.into()));
        }
        let missing = |name: &String| {
            Diagnostic::error(format!("`{name}` has no output"))
                .at(node.span)
                .hint(format!(
                    "add `{name}: 0`, or `{name}: ε` to print nothing there"
                ))
        };
        outputs
            .into_iter()
            .zip(&names)
            .map(|(output, name)| output.ok_or_else(|| missing(name)))
            .collect()
    }
}

/// Reads the value of `by`.
pub fn acceptance(node: &Node) -> Result<Acceptance> {
    node.choice("way to accept", &Acceptance::NAMED)
}

/// The value of `stack` as a string of symbols. Each item of a list is one symbol, or the empty word.
fn stack(node: &Node, spelling: Spelling<'_>) -> Result<Excerpt> {
    let items = names(node, "symbol")?;
    if let Kind::Scalar(text) = &node.kind {
        return Ok(text.clone());
    }
    let mut text = Excerpt::new("", node.span.start);
    let symbols = (items.iter().zip(node.items()))
        .filter(|(item, node)| node.is_quoted() || !spelling.is_epsilon(item.as_str()));
    for (at, (item, _)) in symbols.enumerate() {
        text.push(
            &format!(
                "{}{}",
                if at > 0 { " " } else { "" },
                quoted_if_needed(item.as_str())
            ),
            item.span().start,
        );
    }
    Ok(text)
}
