//! The lesson on state elimination, with one stage for each removed state. `rounds` picks those that
//! matter, and `gnfa` draws the machine between them.

mod gnfa;
mod rounds;

use super::simplify::{self, ChainDetail};
use crate::doc::element::Outlet;
use crate::doc::{Element, Equation, Formula, Key, Text, math, text};
use crate::explain::notes::only_the_first;
use crate::explain::regular::automaton::state_series;
use crate::explain::regular::closure::assembly::links;
use crate::explain::regular::regex::{self, Place, brief};
use crate::explain::stages::{self, Stage};
use crate::explain::{FigureBuilder, Lesson};
use crate::limits::shown;
use crate::theory::regular::expressions::eliminate::{EXHAUSTIVE, Record, Round, Style, Update};
use crate::theory::regular::expressions::simplify::Chain;
use crate::theory::{Regex, State};
use gnfa::GnfaViews;
pub(super) use rounds::Rounds;

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let title = text!("State elimination");
    let rounds = Rounds::of(record);
    let views = GnfaViews::new(&rounds, builder);
    if let Some(sentence) = rounds.emptiness() {
        let stages = (0..record.rounds.len()).chain([record.order.len()]);
        let mut elements: Vec<Element> = stages.map(|done| views.skipped(done)).collect();
        elements.push(Element::Paragraph(sentence));
        elements.extend(simplify::conclusion(
            Equation::of(math!("L")),
            &record.ending.answer,
            false,
        ));
        return Lesson {
            title,
            method: Vec::new(),
            elements,
        };
    }
    let method = vec![
        Element::Paragraph(text!(
            "Let edges carry expressions: $T(i,j)$ is the label from $i$ to $j$, or $∅$ where there is no edge. A state $k$ can then be removed, if every path through it is added to the edge that bypasses it. Where $k$ has no loop, $T(k,k)* = ∅* = ε$."
        )),
        Element::Display(math!("T(i,j) ← T(i,j) ⊕ T(i,k)~T(k,k)*~T(k,j)")),
    ];
    let updates = rounds.shown().flat_map(|round| rounds.updates(round));
    let chains = updates
        .map(|update| &update.chain)
        .chain(&record.ending.parts);
    let writer = LessonWriter {
        record,
        rounds: &rounds,
        chain_detail: ChainDetail::of(chains),
    };
    let opening = rounds.opening().chain([setup(&rounds), order(&rounds)]);
    let elements = vec![
        Element::Paragraph(Text::join(opening, " ")),
        stages::one_after_another(writer.stages(&views)),
    ];
    Lesson {
        title,
        method,
        elements,
    }
}

/// The key of the edge from `p` to `q`, and of its cell in the matrix.
fn key(p: State, q: State) -> Key {
    Key::edge("g", p, q)
}

fn setup(rounds: &Rounds<'_>) -> Text {
    let (frame, named) = (&rounds.record.frame, &rounds.named);
    let placed = |states: &mut dyn Iterator<Item = State>| -> Vec<State> {
        states
            .map(|q| frame.place(q))
            .filter(|&q| rounds.has(q))
            .collect()
    };
    let input = &rounds.record.input;
    let s = rounds.state(frame.start);
    let start = match links(
        named,
        [frame.start],
        placed(&mut input.start().iter().copied()),
    ) {
        Some(edges) if frame.fresh_start => text!("Add a fresh start state @, and @", s, edges),
        _ => text!("Keep the start state @", s),
    };
    let Some(f) = frame.accept else {
        return start.then(".");
    };
    match links(named, placed(&mut input.accepting()), [f]) {
        Some(edges) if frame.fresh_accept => {
            text!(
                "@. Make a fresh state @ the only accepting one, and add @.",
                start,
                rounds.state(f),
                edges
            )
        }
        _ if frame.fresh_start => text!("@. Keep the accepting state @.", start, rounds.state(f)),
        _ => text!("@ and the accepting state @.", start, rounds.state(f)),
    }
}

fn order(rounds: &Rounds<'_>) -> Text {
    let states = state_series(&rounds.named, rounds.order());
    match rounds.order().count() {
        0 => text!("There is no other state to remove."),
        1 => text!("That leaves @ to remove.", states),
        _ => text!("Remove @, in that order.", states).then(search_note(rounds.record)),
    }
}

pub(super) fn search_note(record: &Record) -> Text {
    match record.order.len() {
        _ if !record.searched => Text::default(),
        ..=EXHAUSTIVE => {
            text!(" All orders were compared, and this one led to the shortest answer found.")
        }
        _ => text!(" Of the orders that were tried, this one led to the shortest answer."),
    }
}

struct LessonWriter<'a> {
    record: &'a Record,
    rounds: &'a Rounds<'a>,
    chain_detail: ChainDetail,
}

impl LessonWriter<'_> {
    fn state(&self, q: State) -> Formula {
        self.rounds.state(q)
    }

    fn name(&self, p: State, q: State) -> Formula {
        math!("T(@,@)", self.state(p), self.state(q))
    }

    fn stages(&self, views: &GnfaViews<'_>) -> Vec<Stage> {
        let (record, rounds) = (self.record, self.rounds);
        let (total, printed) = (rounds.order().count(), rounds.printed());
        let (mut stages, mut elements): (Vec<Stage>, Vec<Element>) = Default::default();
        for (done, round) in record.rounds.iter().enumerate() {
            let (k, at) = (round.incident.state, stages.len());
            if !rounds.has(k) {
                elements.push(views.skipped(done));
                continue;
            }
            let passing = total > shown::DRAWN_ROUNDS && (1..total - 2).contains(&at);
            let round = if passing && at > 1 {
                self.brief_round(round)
            } else {
                self.round(round)
            };
            let work = [views.after(done, passing), round].concat();
            match at < printed {
                true => elements.extend(work),
                false => elements.push(Element::Only(Outlet::Screen, work)),
            }
            stages.push((
                text!("Remove state @.", self.state(k)),
                std::mem::take(&mut elements),
            ));
        }
        let last = [
            elements,
            rounds.cut_notes(),
            views.after(record.order.len(), false),
            self.ending(),
        ];
        stages.push((text!("Read off the answer."), last.concat()));
        stages
    }

    fn round(&self, round: &Round) -> Vec<Element> {
        let (incident, rounds) = (&round.incident, self.rounds);
        let ends = |edges: &[(State, Regex)]| -> Vec<State> {
            edges
                .iter()
                .map(|edge| edge.0)
                .filter(|&q| rounds.has(q))
                .collect()
        };
        let (into, onward) = (ends(&incident.into), ends(&incident.onward));
        let equations: Vec<Equation> = rounds
            .updates(round)
            .map(|update| self.update(round, update))
            .collect();
        let (shown, pairs) = (equations.len(), into.len() * onward.len());
        let series = |states| state_series(&rounds.named, states);
        let k = self.state(incident.state);
        let mut elements = vec![Element::Heading(match pairs {
            0 => text!("Remove state @, which no path passes through", k),
            _ => text!(
                "Remove state @, which leads from @ to @",
                k,
                series(into),
                series(onward)
            ),
        })];
        elements.push(Element::Equations(equations));
        elements.extend((shown < pairs).then(|| only_the_first(shown, pairs, "pair")));
        elements
    }

    /// One line for each label, in the middle of a long elimination.
    fn brief_round(&self, round: &Round) -> Vec<Element> {
        let k = round.incident.state;
        let equations = self.rounds.updates(round).map(|update| {
            let (i, j) = (update.from, update.to);
            let line = math!(
                "@ = @",
                self.indexed(i, j, k),
                brief(update.chain.result(), Place::Term)
            );
            Equation::of(self.name(i, j)).line('←', line, Text::default())
        });
        let cut = (round.updates.len() < round.incident.pairs())
            .then(|| Element::Note(text!("Further labels change in the same way.")));
        let heading = Element::Heading(text!("Remove state @", self.state(k)));
        [heading, Element::Equations(equations.collect())]
            .into_iter()
            .chain(cut)
            .collect()
    }

    fn indexed(&self, i: State, j: State, k: State) -> Formula {
        let [direct, into, self_loop, onward] =
            [(i, j), (i, k), (k, k), (k, j)].map(|(p, q)| self.name(p, q).pointing_at([key(p, q)]));
        math!("@ ⊕ @~@*~@", direct, into, self_loop, onward)
    }

    fn update(&self, round: &Round, update: &Update) -> Equation {
        let (i, j, k) = (update.from, update.to, round.incident.state);
        let sources = [key(i, j), key(i, k), key(k, k), key(k, j)];
        let values = regex::through(update.parts.each_ref(), sources.clone());
        let indexed = self.indexed(i, j, k);
        let equation =
            Equation::of(self.name(i, j).pointing_at(sources)).line('←', indexed, Text::default());
        self.chain_detail
            .lines(equation.equals(values), &update.chain)
    }

    fn ending(&self) -> Vec<Element> {
        let (frame, ending) = (&self.record.frame, &self.record.ending);
        let (s, mut left) = (frame.start, Equation::of(math!("L")));
        let mut elements = vec![Element::Heading(text!("Read off the answer"))];
        match (frame.style, frame.accept, &ending.parts[..]) {
            (Style::Gnfa, Some(f), ..) => elements.push(Element::Paragraph(text!(
                "Only @ is left, so it is the language.",
                self.name(s, f)
            ))),
            (_, Some(f), [_, across]) if self.is_one_way(f, across) => {
                let (sentence, words) = self.one_way(f);
                elements.push(Element::Paragraph(sentence));
                left = words.into_iter().fold(left, Equation::equals);
            }
            (_, Some(f), [returning, incident]) => {
                elements.extend(self.two_states(f, returning, incident));
                if frame.machine.is_accepting(s) {
                    left = left.equals(math!("@ ⊕ @", self.language(s), self.language(f)));
                }
            }
            (_, _, [returning]) => elements.extend(self.one_state(returning)),
            _ => {}
        }
        elements.extend(simplify::conclusion(
            left,
            &ending.answer,
            self.record.budget_exhausted,
        ));
        elements
    }

    /// The words from the start to `q`.
    fn language(&self, q: State) -> Formula {
        math!("L(@,@)", self.state(self.record.frame.start), self.state(q))
    }

    /// Whether no edge enters the start, and the words that lead `across` to `f` are just what its
    /// edge and its loop spell. The formula for two states would then add nothing but ∅ and ε.
    fn is_one_way(&self, f: State, across: &Chain) -> bool {
        let s = self.record.frame.start;
        let label = |p, q| self.record.last.label(p, q);
        let repeated = Some(label(f, f)).filter(|label| !label.is_empty());
        let spelt = [label(s, f)]
            .into_iter()
            .chain(repeated.map(|label| label.star()));
        label(s, s).is_empty() && label(f, s).is_empty() && *across.result() == Regex::concat(spelt)
    }

    /// The sentence for that case, and the language in terms of T if the sentence does not give it.
    fn one_way(&self, f: State) -> (Text, Option<Formula>) {
        let (frame, s) = (&self.record.frame, self.record.frame.start);
        let (edge, has_loop) = (self.name(s, f), !self.record.last.label(f, f).is_empty());
        let (sentence, words) = match has_loop {
            true => (
                text!(
                    "No edge leads into @. So a word crosses to @, and then goes round its loop any number of times.",
                    self.state(s),
                    self.state(f)
                ),
                math!("@~@*", edge, self.name(f, f)),
            ),
            false if frame.machine.is_accepting(s) => {
                (text!("Only @ is left.", edge.clone()), edge)
            }
            false => return (text!("Only @ is left, so it is the language.", edge), None),
        };
        match frame.machine.is_accepting(s) {
            true => (
                sentence.then(text!(" The start accepts too, which adds ε.")),
                Some(math!("ε ⊕ @", words)),
            ),
            false => (sentence, Some(words)),
        }
    }

    fn one_state(&self, returning: &Chain) -> [Element; 2] {
        let s = self.record.frame.start;
        let equation = Equation::of(math!("L"))
            .equals(math!("@*", self.name(s, s)))
            .equals(brief(&returning.start, Place::Term));
        [
            Element::Paragraph(text!(
                "One state is left, and it accepts. A word goes round its loop any number of times."
            )),
            Element::Equations(vec![self.chain_detail.lines(equation, returning)]),
        ]
    }

    fn two_states(&self, f: State, returning: &Chain, incident: &Chain) -> [Element; 2] {
        let (frame, s) = (&self.record.frame, self.record.frame.start);
        let pairs = [(s, s), (s, f), (f, f), (f, s)];
        let [t11, t12, t22, t21] = pairs.map(|(p, q)| self.name(p, q).pointing_at([key(p, q)]));
        let labels = pairs.map(|(p, q)| self.record.last.label(p, q));
        let values = regex::through(labels.each_ref(), pairs.map(|(p, q)| key(p, q)));
        let back = Equation::of(self.language(s))
            .equals(math!("(@ ⊕ @~@*~@)*", t11, t12, t22, t21))
            .equals(math!("(@)*", values));
        let mut across =
            Equation::of(self.language(f)).equals(math!("@~@~@*", self.language(s), t12, t22));
        // Otherwise the next line, which begins `L =`, has the same values.
        if !incident.steps.is_empty() || frame.machine.is_accepting(s) {
            across = across.equals(brief(&incident.start, Place::Term));
        }
        let accepted = match frame.machine.is_accepting(s) {
            true => text!("Both states accept, so the language is the union of the two."),
            false => text!(
                "Only @ accepts, so the second is the language.",
                self.state(f)
            ),
        };
        [
            Element::Paragraph(text!(
                "Two states are left. Let @ be the words that lead from @ back to itself, and @ those that lead from it to @. @",
                self.language(s),
                self.state(s),
                self.language(f),
                self.state(f),
                accepted
            )),
            Element::Equations(vec![
                self.chain_detail.lines(back, returning),
                self.chain_detail.lines(across, incident),
            ]),
        ]
    }
}
