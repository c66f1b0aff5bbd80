//! The lesson on Arden's lemma: a machine's equations, solved one unknown at a time.

use super::eliminate::{Rounds, search_note};
use super::simplify;
use crate::doc::element::Outlet;
use crate::doc::{Atom, Element, Equation, Formula, Frame, Key, Mark, Text, count, math, text};
use crate::explain::regular::regex::{Place, brief};
use crate::explain::{FigureBuilder, Lesson, stages};
use crate::theory::regular::expressions::arden::Record;
use crate::theory::regular::expressions::eliminate::{Gnfa, Round};
use crate::theory::regular::expressions::simplify::Law;
use crate::theory::{Regex, State};

const TAG: &str = "m";

pub fn explain(Record(record): &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![
        Element::Paragraph(text!(
            "Let $X_q$ be the words accepted from state $q$. Each edge out of $q$ gives it a term, and it holds ε if $q$ accepts. These equations are solved by substitution, with *Arden’s lemma* for an unknown that stands on both sides:"
        )),
        Element::Display(math!("X = AX ⊕ B ~`and`~ ε ∉ A ⇒ X = A*B")),
    ];
    let mut elements = match &record.first {
        Some(first) => System(Rounds::of(record)).solved(first, builder),
        None => vec![Element::Note(text!(
            "With @, the system is too large to show.",
            count(record.input.size(), "unknown")
        ))],
    };
    let left = Equation::of(math!("L"));
    elements.extend(simplify::conclusion(
        left,
        &record.ending.answer,
        record.budget_exhausted,
    ));
    Lesson {
        title: text!("Solving the equations"),
        method,
        elements,
    }
}

/// Presents a state elimination as a system of equations: removing a state solves for its unknown.
struct System<'a>(Rounds<'a>);

impl System<'_> {
    fn solved(&self, first: &Gnfa, builder: &FigureBuilder<'_>) -> Vec<Element> {
        let (rounds, record) = (&self.0, self.0.record);
        let figure = builder.try_machine(&record.input, TAG, Text::default(), |_| {});
        let mut elements = Vec::from_iter(figure.clone());
        let emptiness = rounds.emptiness();
        let is_empty = emptiness.is_some();
        let opening = emptiness.unwrap_or_else(|| Text::join(rounds.opening(), " "));
        elements.extend((!opening.is_empty()).then_some(Element::Paragraph(opening)));
        if !is_empty {
            let states = record.input.states().map(|q| record.frame.place(q));
            let rows = states
                .filter(|&p| rounds.has(p))
                .chain([record.frame.start]);
            let equations =
                rows.map(|p| Equation::of(self.unknown(p)).equals(self.row(first, p, None)));
            elements.push(Element::Equations(equations.collect()));
            elements.extend((record.searched && rounds.order().count() > 1).then(|| {
                Element::Paragraph(
                    text!("The order of solving may matter.").then(search_note(record)),
                )
            }));
        }
        let mut frames = vec![Frame {
            caption: text!("One equation for each state."),
            ..Frame::default()
        }];
        let (mut before, mut skipped, printed) = (first, Vec::new(), rounds.printed());
        for round in &record.rounds {
            let (k, after) = (round.incident.state, round.after.as_ref().unwrap_or(before));
            let key = Key::state("round", k);
            let frame = Frame {
                caption: text!(
                    "Solve for @, and put it in wherever it stands.",
                    self.unknown(k)
                ),
                light: vec![key.clone(), self.state_key(k)],
                reveal: vec![key.clone()],
                ..Frame::default()
            };
            if rounds.has(k) {
                let group = Element::Group {
                    key: Some(key),
                    elements: self.round(round, before, after),
                };
                elements.push(match frames.len() <= printed {
                    true => group,
                    false => Element::Only(Outlet::Screen, vec![group]),
                });
                frames.push(frame);
            } else {
                skipped.push(frame);
            }
            before = after;
        }
        elements.extend(rounds.cut_notes());
        let skipped = stages::skipped(figure.as_ref(), skipped);
        std::iter::once(Element::stepper(elements, frames))
            .chain(skipped)
            .collect()
    }

    fn round(&self, round: &Round, before: &Gnfa, after: &Gnfa) -> Vec<Element> {
        let (incident, k) = (&round.incident, round.incident.state);
        let mut own = Equation::of(self.unknown(k)).equals(self.row(before, k, None));
        let onward = || incident.onward.iter().filter(|(q, _)| self.0.has(*q));
        let rest = self.sum(onward().map(|(q, label)| (*q, label)), None);
        let several = onward().count() > 1
            || onward().any(|(q, label)| self.is_constant(*q) && label.terms().len() > 1);
        let mut solution = if several {
            rest.between('(', ')')
        } else {
            rest
        };
        if !incident.round.is_empty() {
            solution = math!("@*@", brief(&incident.round, Place::Base), solution);
            let why = text!(
                "Arden’s lemma, with $A = @$",
                crate::explain::regular::regex::label(&incident.round)
            );
            own = own.line('=', solution.clone(), why);
        }
        let solution = solution.marked(Mark::New);
        let others = incident
            .into
            .iter()
            .filter(|(p, _)| self.0.has(*p))
            .map(|&(p, _)| {
                Equation::of(self.unknown(p))
                    .line(
                        '=',
                        self.row(before, p, Some((k, &solution))),
                        text!("putting in @", self.unknown(k)),
                    )
                    .line('=', self.row(after, p, None), tidying(&self.0, round, p))
            });
        let equations = [own].into_iter().chain(others).map(without_repeats);
        vec![
            Element::Heading(text!("Solve for @", self.unknown(k))),
            Element::Equations(equations.collect()),
        ]
    }

    /// The right side of the equation of `p`, with one unknown replaced if `known` is given.
    fn row(&self, gnfa: &Gnfa, p: State, known: Option<(State, &Formula)>) -> Formula {
        let edges = gnfa
            .edges()
            .filter(|edge| edge.0 == p && self.0.has(edge.1));
        self.sum(edges.map(|(_, q, label)| (q, label)), known)
    }

    fn sum<'r>(
        &self,
        terms: impl Iterator<Item = (State, &'r Regex)>,
        known: Option<(State, &Formula)>,
    ) -> Formula {
        let term = |(q, label): (State, &Regex)| {
            let value = known
                .filter(|known| known.0 == q)
                .map(|known| known.1.clone());
            match label.is_epsilon() {
                _ if self.is_constant(q) => brief(label, Place::Term),
                true => value.unwrap_or_else(|| self.unknown(q)),
                false => brief(label, Place::Factor).then(value.unwrap_or_else(|| self.unknown(q))),
            }
        };
        let sum = Formula::join(terms.map(term), Atom::Union);
        if sum.is_empty() { math!("∅") } else { sum }
    }

    /// Whether `q` is the fresh accepting state, whose edges are the equations' constant terms.
    fn is_constant(&self, q: State) -> bool {
        Some(q) == self.0.record.frame.accept
    }

    /// The key of `q` in the figure. The figure has no fresh start state, so its indices are one
    /// less.
    fn state_key(&self, q: State) -> Key {
        Key::state(TAG, State::new(q.index() - 1))
    }

    /// The unknown for `q`: X₀ for a state q0 if all states are named that way, and otherwise X
    /// with the whole name as its subscript. The fresh start's unknown is L, the language.
    fn unknown(&self, q: State) -> Formula {
        let (input, frame) = (&self.0.record.input, &self.0.record.frame);
        if q == frame.start {
            return math!("L");
        }
        let name = self.0.named.name(q).printed().to_string();
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_indexed = |p: State| {
            let name = self.0.named.name(frame.place(p)).printed().to_string();
            name.strip_prefix(stem)
                .is_some_and(|index| index.parse::<u32>().is_ok())
        };
        match stem.len() == 1
            && self.0.has(q)
            && input
                .states()
                .filter(|&p| self.0.has(frame.place(p)))
                .all(is_indexed)
        {
            true => math!("X_@", &name[1..]),
            false => math!("X_@", self.0.state(q)),
        }
        .pointing_at([self.state_key(q)])
    }
}

/// What turns the equation of `p`, with the solution put in, into its new row.
fn tidying(rounds: &Rounds<'_>, round: &Round, p: State) -> Text {
    let updates = || rounds.updates(round).filter(|update| update.from == p);
    let constant = rounds.record.frame.accept;
    let multiplies = updates().count() > 1
        && updates().any(|update| !update.parts[1].is_epsilon() || !update.parts[2].is_empty());
    let collects =
        updates().any(|update| !update.parts[0].is_empty() && Some(update.to) != constant);
    let drops_epsilon = updates().any(|update| update.parts[3].is_epsilon());
    let moves = [
        (multiplies, text!("multiplying out")),
        (collects, text!("collecting terms")),
        (drops_epsilon, simplify::short_form(Law::EpsilonFactor)),
    ];
    let moves = moves
        .into_iter()
        .filter_map(|(made, name)| made.then_some(name));
    let laws = updates()
        .flat_map(|update| &update.chain.steps)
        .map(|step| step.law);
    let laws = laws.filter(|law| !law.is_basic()).map(simplify::short_form);
    Some(simplify::listed(moves.chain(laws)))
        .filter(|reason| !reason.is_empty())
        .unwrap_or_else(|| text!("rearranging"))
}

/// Drops a line that reads the same as the one before.
fn without_repeats(mut equation: Equation) -> Equation {
    let notation = crate::notation::Notation::default();
    equation
        .lines
        .dedup_by_key(|line| line.right.plain(&notation));
    equation
}
