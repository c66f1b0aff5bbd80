//! `math!` and `text!`: a short notation for the formulas and sentences that we write.
//!
//! `@` inserts the next argument unparsed, so an author's text is never read as notation.
//!
//! In `math!`: `_x`, `_{…}`, `^x` and `^{…}` are scripts, and other braces are themselves;
//! `` `word` `` is upright; `~` is a space, and plain spaces are ignored; `'` is a prime; `*` is a
//! raised star; `ε` is the book's empty word and `⊕` its union of regexes; `|` is a plain bar,
//! and `∣` one with space around it.
//!
//! In `text!`: `$…$` is math and `*…*` is emphasis.

use std::str::Chars;

use super::formula::{Atom, Formula, Text, TextPart};
use crate::theory::Symbol;

macro_rules! math {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::doc::template::formula($template, &[$(&$argument),*])
    };
}

macro_rules! text {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        $crate::doc::template::sentence($template, &[$(&$argument),*])
    };
}

pub(crate) use {math, text};

/// A value that can replace an `@` in a template.
pub trait Argument {
    fn in_math(&self) -> Formula;

    fn in_text(&self) -> Text {
        self.in_math().into()
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn in_math(&self) -> Formula {
        (**self).in_math()
    }

    fn in_text(&self) -> Text {
        (**self).in_text()
    }
}

impl Argument for Formula {
    fn in_math(&self) -> Formula {
        self.clone()
    }
}

/// Implements [`Argument`] for types that convert to a [`Formula`].
macro_rules! impl_math_argument {
    ($($kind:ty),*) => {$(
        impl $crate::doc::template::Argument for $kind {
            fn in_math(&self) -> $crate::doc::Formula {
                self.into()
            }
        }
    )*};
}

pub(crate) use impl_math_argument;

/// Implements [`Argument`] for types that print as plain text, upright in a formula.
macro_rules! impl_text_argument {
    ($($kind:ty),*) => {$(
        impl Argument for $kind {
            fn in_math(&self) -> Formula {
                Atom::Upright(self.to_string()).into()
            }

            fn in_text(&self) -> Text {
                self.to_string().into()
            }
        }
    )*};
}

impl_math_argument!(Symbol);
impl_text_argument!(str, String, usize, i64);

impl Argument for Text {
    fn in_math(&self) -> Formula {
        self.0
            .iter()
            .fold(Formula::default(), |formula, part| match part {
                TextPart::Words(words) | TextPart::Emphasis(words) => {
                    formula.then(Atom::Upright(words.clone()))
                }
                TextPart::Math(math) => formula.then(math.clone()),
            })
    }

    fn in_text(&self) -> Text {
        self.clone()
    }
}

struct Parser<'a> {
    chars: Chars<'static>,
    arguments: std::slice::Iter<'a, &'a dyn Argument>,
}

pub fn formula(template: &'static str, arguments: &[&dyn Argument]) -> Formula {
    Parser::new(template, arguments).math_until('$')
}

pub fn sentence(template: &'static str, arguments: &[&dyn Argument]) -> Text {
    let mut parser = Parser::new(template, arguments);
    let mut parts: Vec<TextPart> = Vec::with_capacity(2 * arguments.len() + 1);
    loop {
        let rest = parser.chars.as_str();
        let (words, rest) = rest.split_at(rest.find(['$', '*', '@', 'ε']).unwrap_or(rest.len()));
        match parts.last_mut() {
            _ if words.is_empty() => {}
            Some(TextPart::Words(earlier)) => earlier.push_str(words),
            _ => parts.push(TextPart::Words(words.to_owned())),
        }
        parser.chars = rest.chars();
        match parser.chars.next() {
            Some('$') => parts.push(TextPart::Math(parser.math_until('$'))),
            Some('*') => parts.push(TextPart::Emphasis(parser.text_until('*'))),
            Some('@') => parts.extend(parser.argument().in_text().0),
            Some(_) => parts.push(TextPart::Math(Atom::Epsilon.into())),
            None => return Text(parts),
        }
    }
}

impl<'a> Parser<'a> {
    fn new(template: &'static str, arguments: &'a [&'a dyn Argument]) -> Self {
        debug_assert_eq!(template.matches('@').count(), arguments.len(), "{template}");
        Self {
            chars: template.chars(),
            arguments: arguments.iter(),
        }
    }

    fn argument(&mut self) -> &'a dyn Argument {
        *self.arguments.next().expect("an argument for each @")
    }

    fn text_until(&mut self, end: char) -> String {
        self.chars.by_ref().take_while(|&c| c != end).collect()
    }

    fn math_until(&mut self, end: char) -> Formula {
        let mut atoms: Vec<Atom> = Vec::new();
        while let Some(c) = self.chars.next().filter(|&c| c != end) {
            match c {
                '_' | '^' => {
                    let script = self.script();
                    attach(&mut atoms, c == '^', script);
                }
                '*' => attach(&mut atoms, true, Atom::Sign('*').into()),
                '@' if atoms.is_empty() => atoms = self.argument().in_math().0,
                '@' => atoms.extend(self.argument().in_math().0),
                ' ' => {}
                _ => atoms.push(self.atom(c)),
            }
        }
        Formula(atoms)
    }

    fn script(&mut self) -> Formula {
        match self.chars.next() {
            Some('{') => self.math_until('}'),
            Some(c @ ('+' | '*')) => Atom::Sign(c).into(),
            Some('@') => self.argument().in_math(),
            Some(c) => self.atom(c).into(),
            None => Formula::default(),
        }
    }

    fn atom(&mut self, c: char) -> Atom {
        match c {
            '`' => Atom::Upright(self.text_until('`')),
            '~' => Atom::Space,
            ',' => Atom::Comma,
            'ε' => Atom::Epsilon,
            '⊕' => Atom::Union,
            '\'' => Atom::Sign('′'),
            '-' => Atom::Operator('−'),
            '\\' => Atom::Operator('∖'),
            '+' | '∪' | '∩' | '×' | '·' | '△' => Atom::Operator(c),
            '=' | '≠' | '<' | '>' | '≤' | '≥' | '∈' | '∉' | '⊆' | '←' | '→' | '↦' | '⇒' | '⇔'
            | '≡' | ':' | '⊢' | '⊇' => Atom::Relation(c),
            '∣' => Atom::Relation('|'),
            _ if c.is_ascii_digit() => Atom::Upright(c.to_string()),
            _ if c.is_alphabetic() => Atom::Variable(c),
            _ => Atom::Sign(c),
        }
    }
}

/// Appends a script. A superscript merges with a subscript just before it, so that the two are
/// stacked.
fn attach(atoms: &mut Vec<Atom>, raised: bool, script: Formula) {
    match atoms.last_mut() {
        Some(Atom::Scripts { above, .. }) if raised && above.is_empty() => *above = script,
        _ if raised => atoms.push(Atom::Scripts {
            below: Formula::default(),
            above: script,
        }),
        _ => atoms.push(Atom::Scripts {
            below: script,
            above: Formula::default(),
        }),
    }
}

#[cfg(test)]
mod tests {
    //! Tests of template parsing.

    use crate::notation::{Notation, Textbook};

    #[test]
    fn arguments_are_never_read_as_notation() {
        let line = text!("So $R_{@@}^{k-1} = ε ⊕ (a)*$ in @.", 1usize, 2usize, "$*@");
        assert_eq!(
            line.plain(&Notation::from(Textbook::Lewis)),
            "So R_12^k − 1 = e∪(a)* in $*@."
        );
    }
}
