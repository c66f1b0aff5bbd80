//! The finite control that pushdown automata, Turing machines and transducers share: states, and
//! moves between them. Only what a move does differs from kind to kind.

use super::{Name, State, primed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Control<A> {
    /// They are distinct.
    pub names: Vec<Name>,
    pub start: State,
    pub accepting: Vec<bool>,
    /// In the order written.
    pub moves: Vec<Move<A>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move<A> {
    pub from: State,
    pub action: A,
    pub to: State,
}

impl<A> Control<A> {
    /// A control with no states, whose first state will be its start.
    pub fn new() -> Self {
        Self {
            names: Vec::new(),
            start: State::new(0),
            accepting: Vec::new(),
            moves: Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.names.len()
    }

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<A> {
        (0..self.size()).map(State::new)
    }

    pub fn name(&self, q: State) -> &Name {
        &self.names[q.index()]
    }

    pub fn is_accepting(&self, q: State) -> bool {
        self.accepting[q.index()]
    }

    pub fn accepting(&self) -> impl Iterator<Item = State> + Clone {
        self.states().filter(|&q| self.is_accepting(q))
    }

    pub fn add_state(&mut self, name: Name, accepting: bool) -> State {
        self.names.push(name);
        self.accepting.push(accepting);
        State::new(self.size() - 1)
    }

    /// Adds a state called `stem`, with primes if that is taken.
    pub fn fresh_state(&mut self, stem: &str, accepting: bool) -> State {
        let name = primed(stem, |name| {
            (self.names.iter()).any(|other| matches!(other, Name::Atom(text) if **text == *name))
        });
        self.add_state(Name::atom(name), accepting)
    }

    pub fn add_move(&mut self, from: State, action: A, to: State) {
        self.moves.push(Move { from, action, to });
    }

    /// For each state, the numbers of its moves.
    pub fn moves_by_state(&self) -> Vec<Vec<usize>> {
        let mut by_state = vec![Vec::new(); self.size()];
        self.moves
            .iter()
            .enumerate()
            .for_each(|(at, each)| by_state[each.from.index()].push(at));
        by_state
    }

    /// The first two moves from one state for which `clash` holds.
    pub fn clash(&self, clash: impl Fn(&A, &A) -> bool) -> Option<[&Move<A>; 2]> {
        self.moves_by_state().iter().find_map(|moves| {
            let pairs = moves
                .iter()
                .enumerate()
                .flat_map(|(at, &later)| moves[..at].iter().map(move |&earlier| [earlier, later]));
            pairs
                .map(|pair| pair.map(|at| &self.moves[at]))
                .find(|[a, b]| clash(&a.action, &b.action))
        })
    }
}
