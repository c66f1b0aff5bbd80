//! A regex as a formula: as it was understood, with the fewest brackets that keep it clear.

use super::{Formula, Token, math};
use crate::automata::Regex;
use crate::automata::regex::Kind;

/// The most signs of an expression that stands on its own, as an input or an answer does.
const WHOLE: usize = 4000;

/// The most signs of an expression in a line of working.
const BRIEF: usize = 240;

/// Where an expression stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Term,
    Factor,
    /// Under a star or another raised sign.
    Base,
}

impl From<&Regex> for Formula {
    fn from(regex: &Regex) -> Self {
        Writer::formula(regex, Place::Term, WHOLE)
    }
}

/// For a line of working: cut sooner, and bracketed as its place requires.
pub fn brief(regex: &Regex, place: Place) -> Formula {
    Writer::formula(regex, place, BRIEF)
}

fn needs_brackets(regex: &Regex, place: Place) -> bool {
    match regex.kind() {
        Kind::Union(_) => place > Place::Term,
        kind => place == Place::Base && !kind.operands().is_empty(),
    }
}

/// Whether a factor next to it could be taken for more of the same symbol.
fn is_wordy(regex: &Regex) -> bool {
    match regex.kind() {
        Kind::Symbol(symbol) => symbol.chars().nth(1).is_some(),
        Kind::Union(_) => false,
        kind => matches!(kind.operands(), [base] if is_wordy(base)),
    }
}

struct Writer {
    tokens: Vec<Token>,
    room: usize,
}

impl Writer {
    fn formula(regex: &Regex, place: Place, room: usize) -> Formula {
        let tokens = Vec::new();
        let mut writer = Self { tokens, room };
        if writer.write(regex, place).is_none() {
            writer.tokens.push(Token::Sign('…'));
        }
        Formula(writer.tokens)
    }

    /// `None` once there is no room left.
    fn push(&mut self, formula: impl Into<Formula>) -> Option<()> {
        (self.tokens.len() < self.room).then(|| self.tokens.extend(formula.into().0))
    }

    fn write(&mut self, regex: &Regex, place: Place) -> Option<()> {
        if needs_brackets(regex, place) {
            self.push(Token::Sign('('))?;
            self.write(regex, Place::Term)?;
            return self.push(Token::Sign(')'));
        }
        match regex.kind() {
            Kind::Empty => self.push(Token::Sign('∅')),
            Kind::Epsilon => self.push(Token::Epsilon),
            Kind::Symbol(symbol) => self.push(symbol),
            Kind::Any(_) => self.push(math!("Σ")),
            Kind::Union(terms) => self.series(terms, Place::Term, |_| Some(Token::Union)),
            Kind::Concat(factors) => self.series(factors, Place::Factor, |pair| {
                pair.iter().any(is_wordy).then_some(Token::Space)
            }),
            Kind::Star(base) => self.raised(base, math!("*")),
            Kind::Plus(base) => self.raised(base, math!("^+")),
            Kind::Optional(base) => self.raised(base, math!("?")),
            Kind::Power(base, count) => self.raised(base, math!("^@", count)),
        }
    }

    fn series(
        &mut self,
        parts: &[Regex],
        place: Place,
        between: fn(&[Regex]) -> Option<Token>,
    ) -> Option<()> {
        self.write(&parts[0], place)?;
        parts.windows(2).try_for_each(|pair| {
            self.push(Formula(between(pair).into_iter().collect()))?;
            self.write(&pair[1], place)
        })
    }

    fn raised(&mut self, base: &Regex, sign: Formula) -> Option<()> {
        self.write(base, Place::Base)?;
        self.push(sign)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::regex::testing::{assert_equivalent, expression, expressions, read};
    use crate::source::{Notation, Textbook};

    fn printed(pattern: &str) -> String {
        Formula::from(&expression(pattern).regex).plain(&Notation::default())
    }

    #[test]
    fn prints_what_was_understood_without_simplifying() {
        assert_eq!(printed("((a))(b|(c|ε))∅"), "a(b+c+ε)∅");
        assert_eq!(printed("a**(Σ^2)?"), "(a*)*(Σ^2)?");
        assert_eq!(printed(r#""coin"*"go"a"#), "coin* go a");
    }

    #[test]
    fn a_very_long_expression_is_cut() {
        let text = printed(&"a".repeat(50_000));
        assert_eq!(text, format!("{}…", "a".repeat(WHOLE)));
    }

    #[test]
    fn the_page_form_reads_back_in_each_textbook() {
        use Textbook::*;
        for original in expressions(200, 8) {
            // Raised type sets an exponent apart from a digit after it. Plain text needs a space.
            let tokens = Formula::from(&original.regex).0;
            let spaced = tokens.into_iter().flat_map(|token| [token, Token::Space]);
            let formula = Formula(spaced.collect());
            for textbook in [Hopcroft, Sipser, Lewis, Dragon] {
                let text = formula.plain(&textbook.into());
                let again = read(&text, Some(&original.alphabet), textbook == Lewis).unwrap();
                assert_equivalent(&original.regex, &again.regex, &original.alphabet);
            }
        }
    }
}
