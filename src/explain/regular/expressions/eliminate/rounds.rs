//! The rounds of an elimination that matter, and the names that a lesson uses in them.
//!
//! Removing a state that no accepted word passes through changes no label between the others. So
//! such states are dropped in one sentence, and what is left of the record is still the whole work.

use crate::doc::element::Outlet;
use crate::doc::{Element, Formula, Text, count, text};
use crate::explain::regular::automaton::state_series;
use crate::limits::shown;
use crate::theory::regular::expressions::eliminate::{Record, Round, Update};
use crate::theory::{Automaton, Name, Names, State};

/// The widest name that can be read in T(i,j) or X_i.
const MAX_NAME_WIDTH: usize = 6;

pub struct Rounds<'a> {
    pub record: &'a Record,
    /// The input with its fresh start and accepting states, under the names that the lesson uses.
    pub named: Automaton,
    is_renamed: bool,
    reachable: Vec<bool>,
    live: Vec<bool>,
}

impl<'a> Rounds<'a> {
    pub fn of(record: &'a Record) -> Self {
        let frame = &record.frame;
        let (mut reachable, live) = (frame.machine.reachable(), frame.machine.live());
        // The edges out of a kept state are shown, so the states behind them must be too.
        if frame.accept.is_some_and(|f| !reachable[f.index()]) {
            reachable.fill(true);
        }
        let mut rounds = Self {
            record,
            named: frame.machine.clone(),
            is_renamed: false,
            reachable,
            live,
        };
        let own: Vec<State> = rounds.own_states().collect();
        let is_long = |name: Name| !matches!(name, Name::Atom(_)) || name.width() > MAX_NAME_WIDTH;
        if own
            .iter()
            .take(shown::GNFA_STATES)
            .any(|&q| is_long(frame.machine.name(q).printed()))
        {
            let old = frame.machine.names().clone();
            // Bare numbers could be taken for symbols.
            let symbols = frame.machine.alphabet().symbols();
            let has_digits = symbols
                .iter()
                .any(|symbol| symbol.starts_with(|c: char| c.is_ascii_digit()));
            let prefix = if has_digits { "q" } else { "" };
            rounds.is_renamed = true;
            rounds.named =
                frame
                    .machine
                    .with_names(Names::lazy(move |q| match own.binary_search(&q) {
                        Ok(at) => Name::atom(format!("{prefix}{}", at + 1)),
                        Err(_) => old.get(q),
                    }));
        }
        rounds
    }

    /// Whether `q` stays when the useless states are dropped.
    pub fn has(&self, q: State) -> bool {
        self.record.frame.keeps(q) || self.reachable[q.index()] && self.live[q.index()]
    }

    /// The states of the input that stay, as states of the frame.
    fn own_states(&self) -> impl Iterator<Item = State> {
        let states = self.record.input.outline().states();
        states
            .map(|q| self.record.frame.place(q))
            .filter(|&q| self.has(q))
    }

    pub fn state(&self, q: State) -> Formula {
        Formula::state(&self.named, q)
    }

    /// The sentence that settles an empty language at once.
    pub fn emptiness(&self) -> Option<Text> {
        let record = self.record;
        (!self.live[record.frame.start.index()]).then(|| match record.input.accepting().next() {
            None => text!("No state accepts, so the language is empty."),
            Some(_) => text!("No word leads to an accepting state, so the language is empty."),
        })
    }

    /// The sentences that prepare the machine, if it needs any.
    pub fn opening(&self) -> impl Iterator<Item = Text> {
        self.dropping().into_iter().chain(self.numbering())
    }

    /// The sentence that drops the useless states.
    fn dropping(&self) -> Option<Text> {
        let machine = &self.record.frame.machine;
        let dropped = machine.states().filter(|&q| !self.has(q));
        let (unreachable, dead): (Vec<State>, Vec<State>) =
            dropped.partition(|q| !self.reachable[q.index()]);
        let series = |states: &[State]| state_series(machine, states.iter().copied());
        let why = match (&unreachable[..], &dead[..]) {
            ([], []) => return None,
            (_, []) => text!("No word reaches @", series(&unreachable)),
            ([], _) => text!("No accepting state can be reached from @", series(&dead)),
            _ => text!(
                "No word reaches @, and no accepting state can be reached from @",
                series(&unreachable),
                series(&dead)
            ),
        };
        Some(match unreachable.len() + dead.len() {
            1 => text!("@, so drop it, with its edges.", why),
            _ => text!("@, so drop them, with their edges.", why),
        })
    }

    /// The sentence that gives the states their numbers, if their names are too long.
    fn numbering(&self) -> Option<Text> {
        const LISTED: usize = 12;
        let old = &self.record.frame.machine;
        let mut states = self.own_states();
        let each = states.by_ref().take(LISTED);
        let mut parts: Vec<Text> = each
            .map(|q| text!("@ is @", old.name(q), self.state(q)))
            .collect();
        parts.extend(states.next().map(|_| text!("so on")));
        self.is_renamed
            .then(|| text!("Number the states: @.", Text::series(parts)))
    }

    /// The states that are removed, in order.
    pub fn order(&self) -> impl Iterator<Item = State> {
        self.record.order.iter().copied().filter(|&q| self.has(q))
    }

    /// The recorded rounds that remove them.
    pub fn shown(&self) -> impl Iterator<Item = &'a Round> {
        self.record
            .rounds
            .iter()
            .filter(|round| self.has(round.incident.state))
    }

    pub fn updates<'r>(&self, round: &'r Round) -> impl Iterator<Item = &'r Update> {
        round
            .updates
            .iter()
            .filter(|update| self.has(update.from) && self.has(update.to))
    }

    /// The number of rounds that are printed. The reader of a screen can have more.
    pub fn printed(&self) -> usize {
        let mut updates = 0;
        let fitting = self.shown().take_while(|round| {
            let own = self.updates(round).count();
            let is_short = updates == 0 || own <= shown::PRINTED_UPDATES;
            let fits = updates < shown::PRINTED_UPDATES && is_short;
            updates += own;
            fits
        });
        fitting.count()
    }

    /// For each medium, the note that says how many rounds it leaves out.
    pub fn cut_notes(&self) -> Vec<Element> {
        let note = |(outlet, done): (Outlet, usize)| {
            let left = self.order().count() - done;
            let text = text!(
                "The work is cut here: it goes on in the same way for @.",
                count(left, "more state")
            );
            (left > 0).then(|| Element::Only(outlet, vec![Element::Note(text)]))
        };
        let done = [
            (Outlet::Screen, self.shown().count()),
            (Outlet::Paper, self.printed()),
        ];
        done.into_iter().filter_map(note).collect()
    }
}
