//! The image of a language under a homomorphism. `flip` is the one that swaps 0 and 1.

use super::induction::{Induction, induct, rebuilt};
use crate::diagnostic::Result;
use crate::limits::Limits;
use crate::theory::regular::automaton::assembly::{Assembly, Part};
use crate::theory::regular::regex::Kind;
use crate::theory::{
    Alphabet, Automaton, Expression, Label, Letter, Name, Names, Regex, State, Symbol, Word,
};

/// A word over `target` for each symbol of `source`.
#[derive(Clone, Debug)]
pub struct Homomorphism {
    pub source: Alphabet,
    pub target: Alphabet,
    pub images: Vec<Word>,
}

impl Homomorphism {
    /// The homomorphism with these images. Its target alphabet is the symbols that they use: in the
    /// source's order if the source has them all, and otherwise sorted.
    pub fn onto(source: &Alphabet, images: &[Vec<Symbol>]) -> Self {
        let used = Alphabet::sorted(images.iter().flatten().cloned());
        let target = if source.includes(&used) {
            let kept = source
                .symbols()
                .iter()
                .filter(|symbol| used.letter(symbol).is_some());
            Alphabet::new(kept.cloned())
        } else {
            used
        };
        let word = |image: &Vec<Symbol>| {
            image
                .iter()
                .filter_map(|symbol| target.letter(symbol))
                .collect()
        };
        Self {
            source: source.clone(),
            images: images.iter().map(word).collect(),
            target,
        }
    }

    pub fn image(&self, a: Letter) -> &[Letter] {
        &self.images[a.index()]
    }

    /// Whether it only permutes the symbols of its alphabet.
    fn is_permutation(&self) -> bool {
        self.source == self.target && self.images.iter().all(|image| image.len() == 1)
    }

    pub fn image_of_label(&self, label: Label) -> &[Letter] {
        label.map_or(&[], |a| self.image(a))
    }

    fn image_as_regex(&self, symbol: &str) -> Regex {
        let a = self
            .source
            .letter(symbol)
            .expect("a symbol of the expression's alphabet");
        let symbols = self.target.symbols_of(self.image(a)).into_iter();
        Regex::concat(symbols.map(Regex::symbol))
    }
}

#[derive(Debug)]
pub struct Record {
    pub h: Homomorphism,
    /// Whether the author wrote the step as `flip`.
    pub flip: bool,
    pub image: Image,
}

#[derive(Debug)]
pub enum Image {
    Machine(Relabelled),
    Expression(Induction),
}

/// The image of a machine. The input's states keep their indices. After them come the `inner`
/// states, which split each edge whose image has several symbols.
#[derive(Debug)]
pub struct Relabelled {
    pub input: Automaton,
    pub result: Automaton,
    pub inner: Part,
}

/// The input's alphabet must be the source of `h`.
pub fn map_machine(input: &Automaton, h: &Homomorphism, limits: &Limits) -> Result<Relabelled> {
    let inside = |(_, label, _)| h.image_of_label(label).len().saturating_sub(1);
    let needed = input.transitions().map(inside).sum();
    let mut assembly = Assembly::new(limits);
    assembly.states(input.names(), input.size())?;
    let inner = assembly.states(&inner_names(input, needed), needed)?;
    let mut unused = inner.indices().map(State::new);
    for (mut from, label, to) in input.transitions() {
        let (last, earlier) = h.image_of_label(label).split_last().unzip();
        for (&a, next) in earlier.unwrap_or_default().iter().zip(&mut unused) {
            assembly.edge(from, Some(a), next)?;
            from = next;
        }
        assembly.edge(from, last.copied(), to)?;
    }
    assembly.accept(input.accepting());
    Ok(Relabelled {
        input: input.clone(),
        result: assembly.finish(&h.target, input.start().iter().copied()),
        inner,
    })
}

/// `m1`, `m2`, …, counted on from the highest such name in the input.
fn inner_names(input: &Automaton, needed: usize) -> Names {
    let number = |q| match input.name(q) {
        Name::Atom(text) => text.strip_prefix('m')?.parse::<u32>().ok(),
        _ => None,
    };
    let highest = (needed > 0).then(|| input.states().filter_map(number).max());
    Names::numbered("m", highest.flatten().unwrap_or(0) as usize + 1)
}

pub fn map_expression(input: &Expression, h: &Homomorphism, limits: &Limits) -> Result<Induction> {
    let rule = |regex: &Regex, operands: Vec<Regex>| match regex.kind() {
        Kind::Symbol(symbol) => h.image_as_regex(symbol),
        Kind::Any(any) if *any == h.source && h.is_permutation() => regex.clone(),
        Kind::Any(any) => Regex::union(any.symbols().iter().map(|symbol| h.image_as_regex(symbol))),
        _ => rebuilt(regex, operands),
    };
    induct(input, h.target.clone(), rule, limits)
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::theory::regular::automaton::testing::{
        assert_language, machine, machines, path_ends, words,
    };
    use crate::theory::regular::regex::testing::{expressions, matches};

    pub fn homomorphisms() -> impl Iterator<Item = Homomorphism> + Clone {
        let images = [
            ["1", "0"],
            ["01", ""],
            ["", ""],
            ["0", "0"],
            ["110", "1"],
            ["ab", "a"],
        ];
        let symbols = |image: &str| image.chars().map(|c| c.to_string().into()).collect();
        let source = Alphabet::new(["0", "1"]);
        images
            .into_iter()
            .map(move |pair| Homomorphism::onto(&source, &pair.map(symbols)))
    }

    /// Whether `m` accepts some x with h(x) = `word`.
    fn has_preimage(m: &Automaton, h: &Homomorphism, word: &[Letter]) -> bool {
        let mut found = vec![(0, path_ends(m, m.start(), &[]))];
        let mut next = 0;
        while let Some((read, states)) = found.get(next).cloned() {
            for a in h
                .source
                .letters()
                .filter(|&a| word[read..].starts_with(h.image(a)))
            {
                let longer = (read + h.image(a).len(), path_ends(m, &states, &[a]));
                if !found.contains(&longer) {
                    found.push(longer);
                }
            }
            next += 1;
        }
        found
            .iter()
            .any(|(read, states)| *read == word.len() && m.any_accepting(states))
    }

    #[test]
    fn a_machine_accepts_just_the_images_of_its_words() {
        for m in machines(32, 4) {
            for h in homomorphisms() {
                let result = map_machine(&m, &h, &Limits::default()).unwrap().result;
                assert_language(&result, |word| has_preimage(&m, &h, word));
            }
        }
    }

    #[test]
    fn each_row_for_a_regex_is_the_image_of_its_sub_expression() {
        let limits = Limits::default();
        for (input, h) in expressions(60, 5).zip(homomorphisms().cycle()) {
            let induction = map_expression(&input, &h, &limits).unwrap();
            assert_eq!(
                induction.rows.last().unwrap(),
                &(input.regex.clone(), induction.result.regex)
            );
            for (regex, image) in induction.rows {
                let part = Expression {
                    regex,
                    ..input.clone()
                }
                .to_machine(&limits)
                .unwrap();
                for word in words(&h.target, 4) {
                    assert_eq!(
                        matches(&image, &h.target.symbols_of(&word)),
                        has_preimage(&part, &h, &word)
                    );
                }
            }
        }
    }

    #[test]
    fn inner_states_take_unused_names() {
        let h = homomorphisms().nth(1).unwrap();
        let again = |m: &Automaton| map_machine(m, &h, &Limits::default()).unwrap().result;
        let twice = again(&again(&machine("01", 1, &[0], &[0], "000")));
        let names: Vec<String> = twice.states().map(|q| twice.name(q).to_string()).collect();
        assert_eq!(names, ["q0", "m1", "m2"]);
    }
}
