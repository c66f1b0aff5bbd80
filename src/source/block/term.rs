//! Language expressions, such as `(A \ B) ∩ reverse(/01/)*`.
//!
//! This is their only parser. `eval` runs the tree, and the check for uses of hidden blocks reads
//! its names, so the two cannot disagree on what an expression mentions.

use crate::diagnostic::{Diagnostic, Excerpt, Result, Span};
use crate::limits::{check_nesting, fixed, too_large};
use crate::theory::regular::regex::{self, Syntax, closing_slash};

/// Whether a character is allowed in a block's name. `Δ` is not, because it is an operator.
pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() && c != 'Δ' || matches!(c, '_' | '\'')
}

#[derive(Clone, Debug)]
pub struct LanguageExpression {
    pub text: Excerpt,
    pub root: Term,
}

impl LanguageExpression {
    pub fn parse(text: &Excerpt) -> Result<Self> {
        let mut parser = Parser { text, at: 0 };
        let root = parser.binary(0, 0).and_then(|root| match parser.peek() {
            None => Ok(root),
            Some(_) => Err(parser.no_operator()),
        });
        let root = root.map_err(|error| match with_signs(text.as_str()) {
            Some(meant) => Diagnostic::error(&error.message)
                .at(error.span.unwrap_or(text.span()))
                .write_instead(text.as_str(), &meant),
            None => error,
        })?;
        Ok(Self {
            text: text.clone(),
            root,
        })
    }

    /// The warnings for its patterns.
    pub fn lint(&self, syntax: Syntax<'_>) -> Vec<Diagnostic> {
        let each = self
            .root
            .parts()
            .into_iter()
            .flat_map(|term| match &term.kind {
                TermKind::Regex(pattern) => regex::lint(pattern, syntax),
                _ => Vec::new(),
            });
        each.collect()
    }

    /// The blocks that it names, as `A` or `A.input`, from left to right.
    pub fn names(&self) -> impl Iterator<Item = &Excerpt> {
        self.root
            .parts()
            .into_iter()
            .filter_map(|term| match &term.kind {
                TermKind::Name(name) => Some(name),
                _ => None,
            })
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    /// The name, the regex, or the operator's sign.
    pub span: Span,
    operators: usize,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// `A`, or `A.input`.
    Name(Excerpt),
    Regex(Excerpt),
    /// `reverse(A)`. `eval` checks that the step exists.
    Call(Excerpt, Box<Term>),
    /// `¬A` and `A*`. Like `Binary`, it holds the name of the step that the operator runs.
    Unary(&'static str, Box<Term>),
    Binary(&'static str, Box<[Term; 2]>),
}

impl Term {
    fn new(kind: TermKind, span: Span) -> Result<Self> {
        let operators = match &kind {
            TermKind::Name(_) | TermKind::Regex(_) => 0,
            TermKind::Call(_, operand) | TermKind::Unary(_, operand) => operand.operators + 1,
            TermKind::Binary(_, operands) => operands[0].operators + operands[1].operators + 1,
        };
        if operators > fixed::OPERATORS {
            return Err(
                too_large(fixed::OPERATORS, "operators in one language expression").at(span),
            );
        }
        Ok(Self {
            kind,
            span,
            operators,
        })
    }

    /// This term and all its subterms, in pre-order.
    pub fn parts(&self) -> Vec<&Self> {
        let operands: &[Self] = match &self.kind {
            TermKind::Name(_) | TermKind::Regex(_) => &[],
            TermKind::Call(_, operand) | TermKind::Unary(_, operand) => {
                std::slice::from_ref(operand)
            }
            TermKind::Binary(_, operands) => &operands[..],
        };
        std::iter::once(self)
            .chain(operands.iter().flat_map(Self::parts))
            .collect()
    }
}

/// The signs and step name of each binary operator, by precedence level, loosest first.
const LEVELS: [&[(&str, &str)]; 3] = [
    &[("∪|+", "union"), ("\\∖-−", "difference"), ("Δ∆△^", "xor")],
    &[("∩&", "intersect")],
    &[("·⋅∘.", "concat")],
];

/// Whether `step` names one of the binary operators.
pub fn is_operator(step: &str) -> bool {
    let mut operators = LEVELS.into_iter().flatten();
    operators.any(|(_, name)| name.eq_ignore_ascii_case(step))
}

pub const REGEX_SLASHES_HINT: &str = "a regex goes between slashes, as in `/(0+1)*1/`";

/// What a short expression such as `A and B`, `not A` or `union(A, B)` is with our signs.
fn with_signs(text: &str) -> Option<String> {
    let sign = |word: &str| match word.to_lowercase().as_str() {
        "or" | "union" | "u" | "||" | "\\cup" => Some('∪'),
        "and" | "intersect" | "intersection" | "product" | "x" | "×" | "&&" | "\\cap" => Some('∩'),
        "minus" | "difference" | "\\setminus" => Some('\\'),
        "xor" => Some('Δ'),
        "concat" | "then" | "\\cdot" => Some('·'),
        _ => None,
    };
    let words = text
        .split([' ', '(', ',', ')'])
        .filter(|word| !["", "of"].contains(word));
    let is_name = |word: &str| word.chars().all(is_name_char);
    match words.take(4).collect::<Vec<_>>()[..] {
        [a, word, b] | [word, a, b]
            if let Some(sign) = sign(word)
                && is_name(a)
                && is_name(b) =>
        {
            Some(format!("{a} {sign} {b}"))
        }
        ["not" | "complement", a] if is_name(a) => Some(format!("¬{a}")),
        [word] => word
            .strip_prefix('!')
            .filter(|a| is_name(a))
            .map(|a| format!("¬{a}")),
        _ => None,
    }
}

struct Parser<'a> {
    text: &'a Excerpt,
    at: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text.as_str()[self.at..]
    }

    fn peek(&mut self) -> Option<char> {
        self.at += self.rest().len() - self.rest().trim_start().len();
        self.rest().chars().next()
    }

    fn here(&self) -> Span {
        self.text
            .span_of(self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn eat(&mut self, signs: &str) -> Option<Span> {
        let sign = self.peek().filter(|&c| signs.contains(c))?;
        let span = self.here();
        self.at += sign.len_utf8();
        Some(span)
    }

    fn deeper(&self, depth: usize) -> Result<usize> {
        check_nesting("operators and brackets", depth + 1)
            .map_err(|error| error.at(self.here()))?;
        Ok(depth + 1)
    }

    fn binary(&mut self, level: usize, depth: usize) -> Result<Term> {
        let Some(operators) = LEVELS.get(level) else {
            return self.unary(depth);
        };
        let mut left = self.binary(level + 1, depth)?;
        while let Some((span, op)) = operators
            .iter()
            .find_map(|(signs, op)| Some((self.eat(signs)?, *op)))
        {
            self.check_spaces(span)?;
            let operands = Box::new([left, self.binary(level + 1, depth)?]);
            left = Term::new(TermKind::Binary(op, operands), span)?;
        }
        Ok(left)
    }

    /// As operators, `.` and `-` need spaces round them, since they also occur in `A.input` and
    /// `remove-epsilon`.
    fn check_spaces(&self, span: Span) -> Result<()> {
        let before = &self.text.as_str()[..self.at];
        let Some(earlier) = before.strip_suffix(['.', '-']) else {
            return Ok(());
        };
        if earlier.ends_with(char::is_whitespace) && self.rest().starts_with(char::is_whitespace) {
            return Ok(());
        }
        let sign = &before[earlier.len()..];
        let error = Diagnostic::error(format!(
            "as an operator, `{sign}` needs a space on each side"
        ))
        .at(span);
        let other = if sign == "." {
            "; what a block started from is `A.input`"
        } else {
            ", or `A \\ B`"
        };
        Err(error.hint(format!("write `A {sign} B`{other}")))
    }

    fn unary(&mut self, depth: usize) -> Result<Term> {
        if let Some(span) = self.eat("¬~") {
            let operand = Box::new(self.unary(self.deeper(depth)?)?);
            return Term::new(TermKind::Unary("complement", operand), span);
        }
        let mut term = self.atom(depth)?;
        loop {
            self.at += usize::from(self.rest().starts_with("^*"));
            let Some(span) = self.eat("*∗") else {
                return Ok(term);
            };
            term = Term::new(TermKind::Unary("star", Box::new(term)), span)?;
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Term> {
        match self.peek() {
            Some('(') => self.bracketed(depth),
            Some('/') => self.regex(),
            Some(c) if is_name_char(c) => self.name_or_step(depth),
            found => {
                let found = found.map_or("the end".to_owned(), |c| format!("`{c}`"));
                let error = Diagnostic::error(format!(
                    "expected a block's name or a regex, but found {found}"
                ));
                Err(error.at(self.here()).hint(REGEX_SLASHES_HINT))
            }
        }
    }

    fn bracketed(&mut self, depth: usize) -> Result<Term> {
        let open = self.here();
        self.at += 1;
        let term = self.binary(0, self.deeper(depth)?)?;
        match (self.eat(")"), self.peek()) {
            (Some(_), _) => Ok(term),
            (None, Some(_)) => Err(self.no_operator()),
            (None, None) => Err(Diagnostic::error("this bracket is never closed")
                .at(open)
                .hint("add a `)`")),
        }
    }

    fn regex(&mut self) -> Result<Term> {
        let (open, start) = (self.here(), self.at + 1);
        let length = closing_slash(&self.rest()[1..]).ok_or_else(|| {
            Diagnostic::error("this regex has no closing `/`")
                .at(open)
                .hint(REGEX_SLASHES_HINT)
        })?;
        self.at = start + length + 1;
        let pattern = self.text.slice(start..start + length);
        Term::new(
            TermKind::Regex(pattern),
            self.text.span_of(start - 1..self.at),
        )
    }

    fn name_or_step(&mut self, depth: usize) -> Result<Term> {
        let length = |text: &str, hyphens: bool| {
            text.find(|c: char| !(is_name_char(c) || hyphens && c == '-'))
                .unwrap_or(text.len())
        };
        let start = self.at;
        let call = length(self.rest(), true);
        if self.rest()[call..].trim_start().starts_with('(') && !self.rest()[..call].ends_with('-')
        {
            let name = self.text.slice(start..start + call);
            self.at += call;
            self.peek();
            let operand = self.bracketed(depth)?;
            if name.as_str() == "L" {
                return Ok(operand);
            }
            let span = name.span();
            return Term::new(TermKind::Call(name, Box::new(operand)), span);
        }
        self.at += length(self.rest(), false);
        if self
            .rest()
            .strip_prefix(".input")
            .is_some_and(|after| !after.starts_with(is_name_char))
        {
            self.at += ".input".len();
        }
        let name = self.text.slice(start..self.at);
        let span = name.span();
        Term::new(TermKind::Name(name), span)
    }

    fn no_operator(&mut self) -> Diagnostic {
        if self.peek() == Some(')') {
            return Diagnostic::error("this bracket closes nothing")
                .at(self.here())
                .hint("remove it, or add a `(` before it");
        }
        Diagnostic::error("expected an operator here")
            .at(self.here())
            .hint("the operators are `∪`, `∩`, `\\`, `Δ`, `·`, `*` and `¬`; concatenation needs its `·`")
            .hint(REGEX_SLASHES_HINT)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn shape(text: &str) -> String {
        fn show(term: &Term) -> String {
            match &term.kind {
                TermKind::Name(name) => name.as_str().to_owned(),
                TermKind::Regex(pattern) => format!("/{}/", pattern.as_str()),
                TermKind::Call(op, operand) => format!("{}({})", op.as_str(), show(operand)),
                TermKind::Unary(op, operand) => format!("{op}({})", show(operand)),
                TermKind::Binary(op, operands) => {
                    format!("{op}({},{})", show(&operands[0]), show(&operands[1]))
                }
            }
        }
        LanguageExpression::parse(&Excerpt::new(text, 0))
            .map_or_else(|error| error.message.clone(), |read| show(&read.root))
    }

    #[test]
    fn operators_bind_in_the_documented_order() {
        assert_eq!(
            shape("¬A*·B∩C∪D"),
            "union(intersect(concat(complement(star(A)),B),C),D)"
        );
        assert_eq!(
            shape("A - B | C ^ D\\E"),
            "difference(xor(union(difference(A,B),C),D),E)"
        );
        assert_eq!(shape("AΔB"), "xor(A,B)");
        assert_eq!(shape("L(A) ∩ L (L)*"), "intersect(A,star(L))");
        assert_eq!(
            shape("A' . remove-epsilon (B.input)^*"),
            "concat(A',star(remove-epsilon(B.input)))"
        );
        assert_eq!(
            shape(r#"/a\/"/"/ & ~/b/"#),
            r#"intersect(/a\/"/"/,complement(/b/))"#
        );
    }

    #[test]
    fn mistakes_have_specific_errors() {
        assert_eq!(
            shape("A-B"),
            "as an operator, `-` needs a space on each side"
        );
        assert_eq!(
            shape("A.inputs"),
            "as an operator, `.` needs a space on each side"
        );
        assert_eq!(shape("A B"), "expected an operator here");
        assert_eq!(shape("(A"), "this bracket is never closed");
        assert!(shape(&"(".repeat(5000)).contains("nesting limit"));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_text_gives_a_term_or_an_error_with_a_span(text in r#"([AΔ¬∩·*^()/\\" .é-]|trim|\.input){0,14}"#) {
            match LanguageExpression::parse(&Excerpt::new(&text, 0)) {
                Ok(term) => prop_assert!(!term.root.parts().is_empty()),
                Err(error) => prop_assert!(error.span.is_some_and(|span| span.end <= text.len())),
            }
        }
    }
}
