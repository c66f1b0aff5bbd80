//! The two pumping lemmas, in the letters of the book's textbook.

use crate::doc::{Atom, Element, Formula, Mark, math, text};
use crate::notation::Textbook;
use crate::theory::{Alphabet, Letter};

pub struct Letters {
    /// The pumping length.
    pub p: Formula,
    pub word: Formula,
    /// Three for the regular lemma, and five for the context-free one. Those at odd indices
    /// are pumped.
    pub pieces: Vec<Formula>,
}

impl Letters {
    pub fn new(textbook: Textbook, is_context_free: bool) -> Self {
        let is_hopcroft = matches!(textbook, Textbook::Hopcroft | Textbook::Dragon);
        let (word, pieces) = match (is_context_free, is_hopcroft) {
            (false, _) => ('w', "xyz"),
            (true, true) => ('z', "uvwxy"),
            (true, false) => ('w', "uvxyz"),
        };
        let letter = |c: char| Formula::from(Atom::Variable(c));
        let is_sipser = textbook == Textbook::Sipser;
        Self {
            p: letter(if is_sipser { 'p' } else { 'n' }),
            word: letter(if is_sipser { 's' } else { word }),
            pieces: pieces.chars().map(letter).collect(),
        }
    }

    fn product(&self, places: impl IntoIterator<Item = usize>) -> Formula {
        places.into_iter().fold(Formula::default(), |all, at| {
            all.then(self.pieces[at].clone())
        })
    }

    /// `y`, or `vy`.
    pub fn pumped_pieces(&self) -> Formula {
        self.product((1..self.pieces.len()).step_by(2))
    }

    /// `x yⁱ z`
    pub fn pumped(&self, i: &Formula) -> Formula {
        let each = self.pieces.iter().enumerate().map(|(at, piece)| {
            if at % 2 == 1 {
                math!("@^@", piece, i)
            } else {
                piece.clone()
            }
        });
        each.fold(Formula::default(), Formula::then)
    }

    /// The conditions on a split.
    pub fn conditions(&self) -> Formula {
        let short = self.product(if self.pieces.len() == 3 { 0..2 } else { 1..4 });
        math!(
            "@ = @,~~|@| ≤ @,~~@ ≠ ε",
            self.word,
            self.product(0..self.pieces.len()),
            short,
            self.p,
            self.pumped_pieces()
        )
    }

    /// Each piece with its value.
    pub fn split(&self, alphabet: &Alphabet, pieces: &[&[Letter]]) -> Element {
        let each = self
            .pieces
            .iter()
            .zip(pieces)
            .map(|(name, piece)| math!("@ = @", name, super::examples::word(alphabet, piece)));
        Element::Paragraph(text!(
            "So the pieces are @.",
            crate::doc::Text::series(each)
        ))
    }
}

/// The pieces side by side, with those that are pumped taken `i` times and marked.
pub fn marked(pieces: &[&[Letter]], i: usize, spell: impl Fn(&[Letter]) -> Formula) -> Formula {
    let each = pieces
        .iter()
        .enumerate()
        .filter(|(_, piece)| !piece.is_empty())
        .flat_map(|(at, piece)| match at % 2 {
            0 => vec![spell(piece)],
            _ => vec![spell(piece).marked(Mark::Focus); i],
        });
    super::symbols::juxtaposed(each)
}
