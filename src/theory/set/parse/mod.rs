//! Reads a set by recursive descent. This file has the braces and the pattern; its children have the
//! conditions and the numbers.

mod conditions;
mod numbers;

use super::lex::{Kind, Token, lex};
use super::syntax::{Builder, Domain, Leaf, Piece};
use super::{Set, bounds};
use crate::diagnostic::{Diagnostic, Excerpt, Result};
use crate::limits::{check_nesting, fixed, too_large};
use crate::theory::regular::regex::{self, Syntax};
use crate::theory::{Alphabet, Expression, Regex, Symbol};

const EXAMPLE: &str = "a set is written as `{a^n b^n : n ≥ 0}` or `{w ∈ {a,b}* : w = w^R}`";

struct Parser<'a> {
    text: &'a Excerpt,
    syntax: Syntax<'a>,
    tokens: Vec<Token>,
    at: usize,
    /// The letters that an `∈` makes word variables, in the braces being read.
    words: Vec<char>,
    /// Whether a `|` would close a length.
    in_bars: bool,
    domains: Vec<Expression>,
    /// Each unquoted symbol, with the number of its token.
    symbols: Vec<(char, usize)>,
}

pub fn parse(text: &Excerpt, syntax: Syntax<'_>) -> Result<Set> {
    let mut parser = Parser::new(text, syntax)?;
    // `L = {…}`
    let name = parser
        .tokens
        .iter()
        .take(6)
        .position(|token| token.kind == Kind::Char('='));
    if parser.peek() != Some('{') {
        parser.at = name.map_or(0, |at| at + 1);
    }
    let mut parts = vec![parser.builder()?];
    while parser.eat('∪') {
        parts.push(parser.builder()?);
    }
    if parser.at < parser.tokens.len() {
        return Err(parser
            .expected("the end of the set")
            .hint("join two sets with `∪`, and put all else inside the braces"));
    }
    let alphabet = parser.alphabet(&parts)?;
    let machine = |domain: &Expression| {
        Expression {
            regex: domain.regex.clone(),
            alphabet: alphabet.clone(),
        }
        .to_machine(syntax.limits)
    };
    let domains = parser.domains.iter().map(machine).collect::<Result<_>>()?;
    Ok(Set {
        alphabet,
        parts,
        domains,
        text: text.as_str().to_owned(),
    })
}

/// A word with powers, such as `a^p b^p`.
pub fn parse_word(text: &Excerpt, syntax: Syntax<'_>) -> Result<Vec<Piece>> {
    let mut parser = Parser::new(text, syntax)?;
    let pieces = parser.pieces(0)?;
    match parser.at < parser.tokens.len() {
        true => Err(parser
            .expected("the end of the word")
            .hint("write a word as `a^p b^{2p}`")),
        false => Ok(pieces),
    }
}

impl<'a> Parser<'a> {
    fn new(text: &'a Excerpt, syntax: Syntax<'a>) -> Result<Self> {
        let tokens = lex(text)?;
        if tokens.len() > fixed::SET_SIGNS {
            return Err(too_large(fixed::SET_SIGNS, "signs in one set").at(text.span()));
        }
        Ok(Self {
            text,
            syntax,
            tokens,
            at: 0,
            words: Vec::new(),
            in_bars: false,
            domains: Vec::new(),
            symbols: Vec::new(),
        })
    }

    fn kind(&self, at: usize) -> Option<&Kind> {
        self.tokens.get(at).map(|token| &token.kind)
    }

    fn char_at(&self, at: usize) -> Option<char> {
        match self.kind(at)? {
            Kind::Char(c) => Some(*c),
            Kind::Keyword("in") => Some('∈'),
            Kind::Keyword("mod") => Some('%'),
            _ => None,
        }
    }

    fn peek(&self) -> Option<char> {
        self.char_at(self.at)
    }

    fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        self.at += usize::from(found);
        found
    }

    fn eat_keyword(&mut self, keyword: &'static str) -> bool {
        let found = self.kind(self.at) == Some(&Kind::Keyword(keyword));
        self.at += usize::from(found);
        found
    }

    fn require(&mut self, c: char, hint: &str) -> Result<()> {
        if self.eat(c) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{c}`")).hint(hint))
        }
    }

    fn error_at(&self, at: usize, message: impl Into<String>) -> Diagnostic {
        let end = self.text.as_str().len();
        let range = self
            .tokens
            .get(at)
            .map_or(end..end, |token| token.range.clone());
        Diagnostic::error(message).at(self.text.span_of(range))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = self
            .tokens
            .get(self.at)
            .map(|token| format!("`{}`", &self.text.as_str()[token.range.clone()]));
        self.error_at(
            self.at,
            format!(
                "expected {what}, but found {}",
                found.as_deref().unwrap_or("the end")
            ),
        )
    }

    fn deeper(&self, depth: usize) -> Result<usize> {
        check_nesting("brackets", depth + 1).map_err(|error| error.at(self.text.span()))?;
        Ok(depth + 1)
    }

    /// The number of the token that closes the bracket at `open`, or of the end.
    fn closing(&self, open: usize, pair: [char; 2]) -> usize {
        let mut depth = 0;
        let closes = |at: &usize| {
            depth += i32::from(self.char_at(*at) == Some(pair[0]))
                - i32::from(self.char_at(*at) == Some(pair[1]));
            depth == 0
        };
        (open..self.tokens.len())
            .find(closes)
            .unwrap_or(self.tokens.len())
    }

    /// The letters that stand alone, or in a list, before an `∈` in the braces that open here.
    fn word_variables(&self) -> Vec<char> {
        let stands_alone =
            |at: usize| matches!(self.char_at(at), None | Some('{' | ':' | '|' | ',' | '('));
        let mut names = Vec::new();
        for sign in self.at..self.closing(self.at, ['{', '}']) {
            if !matches!(self.char_at(sign), Some('∈' | '∉'))
                || matches!(self.char_at(sign + 1), Some('ℕ' | 'N'))
            {
                continue;
            }
            let mut after = sign - usize::from(self.kind(sign - 1) == Some(&Kind::Keyword("not")));
            while let Some(name) = self
                .char_at(after - 1)
                .filter(|c| c.is_alphabetic() && stands_alone(after - 2))
            {
                names.push(name);
                if self.char_at(after - 2) != Some(',') {
                    break;
                }
                after -= 2;
            }
        }
        names
    }

    fn builder(&mut self) -> Result<Builder> {
        let open = self.at;
        if self.peek() != Some('{') {
            return Err(self.expected("`{`").hint(EXAMPLE));
        }
        (self.words, self.symbols) = (self.word_variables(), Vec::new());
        self.at += 1;
        if matches!(self.peek(), Some('}' | ':' | '|')) {
            return Err(self.expected("the form of the words").hint(EXAMPLE));
        }
        let pattern = self.pieces(0)?;
        let domain = self.eat('∈').then(|| self.domain()).transpose()?;
        let conditions = if self.eat(':') || self.eat('|') {
            self.conditions()?
        } else {
            Vec::new()
        };
        match (self.peek(), conditions.is_empty()) {
            (Some(','), true) => {
                return Err(self.expected("`:` or `}`").hint(
                    "for several forms write `{a^n} ∪ {b^n}`; as a symbol, a comma is `\",\"`",
                ));
            }
            (_, true) => self.require('}', EXAMPLE)?,
            (_, false) => self.require('}', "join conditions with `,`, `and` or `or`")?,
        }
        let builder = Builder {
            pattern,
            domain,
            conditions,
        };
        self.check_letters(&builder)?;
        let span = self
            .text
            .span_of(self.tokens[open].range.start..self.tokens[self.at - 1].range.end);
        bounds::check(&builder).map_err(|error| error.at(span))?;
        Ok(builder)
    }

    /// A letter that is a number in one place and a symbol in another is a typing mistake.
    fn check_letters(&self, builder: &Builder) -> Result<()> {
        let leaves = builder.leaves();
        let Some(&(c, at)) = self
            .symbols
            .iter()
            .find(|(c, _)| leaves.contains(&Leaf::Number(*c)))
        else {
            return Ok(());
        };
        Err(self.error_at(at, format!("`{c}` is a symbol here, and a number elsewhere in the set"))
            .hint(format!("a longer exponent needs braces, as in `a^{{2{c}}}`; for a word, add `{c} ∈ {{a,b}}*`")))
    }

    fn pieces(&mut self, depth: usize) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        while let Some(mut piece) = self.base(depth)? {
            let mut depth = depth;
            while self.eat('^') {
                depth = self.deeper(depth)?;
                piece = self.raised(piece, depth)?;
            }
            pieces.push(piece);
        }
        Ok(pieces)
    }

    fn base(&mut self, depth: usize) -> Result<Option<Piece>> {
        let is_declared = |c: char| {
            self.syntax
                .declared
                .is_some_and(|alphabet| alphabet.letter(&c.to_string()).is_some())
        };
        let piece = match (self.kind(self.at), self.peek()) {
            (Some(Kind::Quoted(symbol)), _) => Piece::Symbol(symbol.as_str().into()),
            (_, None | Some(':' | '|' | '}' | ')' | ',' | '∈' | '∉' | '≠' | '≤' | '≥' | '%')) =>
            {
                return Ok(None);
            }
            // Before the colon these are symbols, as in 1ⁿ+1ᵐ=1ⁿ⁺ᵐ.
            (_, Some('=' | '<' | '>')) if depth > 0 && !is_declared('=') => return Ok(None),
            (_, Some(c)) if self.words.contains(&c) => Piece::Word(c),
            (_, Some('(')) => {
                self.at += 1;
                let pieces = self.pieces(self.deeper(depth)?)?;
                self.require(')', "as a symbol, a bracket is written `\\(` or `\"(\"`")?;
                return Ok(Some(Piece::Group(pieces)));
            }
            (_, Some('·')) => {
                self.at += 1;
                return self.base(self.deeper(depth)?);
            }
            (_, Some(c @ ('*' | '^' | '{' | '_'))) if !is_declared(c) => {
                return Err(self.expected("a symbol or a variable").hint(
                    "for any number of a's write `a^k`, and for any word `w` with `w ∈ {a,b}*`",
                ));
            }
            (_, Some(c)) if !is_declared(c) && self.syntax.is_epsilon(&c.to_string()) => {
                Piece::Group(Vec::new())
            }
            (_, Some(c)) => {
                self.symbols.push((c, self.at));
                Piece::Symbol(c.to_string().into())
            }
        };
        self.at += 1;
        Ok(Some(piece))
    }

    /// Whether `R` or `{R}` begins at this token.
    fn is_reversal(&self, at: usize) -> bool {
        let next = [0, 1, 2].map(|ahead| self.char_at(at + ahead));
        matches!(next, [Some('R'), ..] | [Some('{'), Some('R'), Some('}')])
    }

    /// What follows a `^`.
    fn raised(&mut self, base: Piece, depth: usize) -> Result<Piece> {
        if self.is_reversal(self.at) {
            self.at += if self.peek() == Some('R') { 1 } else { 3 };
            return Ok(Piece::Reversed(Box::new(base)));
        }
        let (first, exponent) = (self.at, self.exponent(depth)?);
        let touches = self.at == first + 1
            && self
                .tokens
                .get(self.at)
                .is_some_and(|next| next.range.start == self.tokens[first].range.end);
        let is_digit = |at: usize| {
            self.char_at(at).is_some_and(|c| c.is_ascii_digit())
                && self.char_at(at + 1) != Some('^')
        };
        if touches
            && (is_digit(first) && is_digit(self.at)
                || matches!(self.peek(), Some('+' | '-')) && is_digit(self.at + 1)
                || self.peek() == Some('!')
                || self.peek() == Some('^') && !self.is_reversal(self.at + 1))
        {
            return Err(self
                .error_at(
                    self.at,
                    "it is not clear whether this belongs to the exponent",
                )
                .hint(
                    "put the exponent in braces, as in `a^{n+1}`, `a^{12}` or `a^{2^n}`, or a space after it",
                ));
        }
        Ok(Piece::Power(Box::new(base), exponent))
    }

    /// The language after an `∈`.
    fn domain(&mut self) -> Result<Domain> {
        let (regex, listed) = match self.kind(self.at).cloned() {
            Some(Kind::Regex(range)) => {
                self.at += 1;
                let expression = regex::parse(&self.text.slice(range), self.syntax)?;
                self.domains.push(expression.clone());
                (expression.regex, None)
            }
            _ => {
                let (words, sign) = (self.listed_words()?, self.repetition());
                let word =
                    |word: &Vec<Symbol>| Regex::concat(word.iter().cloned().map(Regex::symbol));
                let one = Regex::union(words.iter().map(word));
                let regex = match sign {
                    None => one,
                    Some('*') => one.star(),
                    Some(_) => Regex::concat([one.clone(), one.star()]),
                };
                let alphabet = Alphabet::sorted(words.iter().flatten().cloned());
                self.domains.push(Expression {
                    regex: regex.clone(),
                    alphabet,
                });
                (regex, Some((words, sign)))
            }
        };
        Ok(Domain {
            number: self.domains.len() - 1,
            regex,
            listed,
        })
    }

    /// The members of `{a,b}` or of `Σ`.
    fn listed_words(&mut self) -> Result<Vec<Vec<Symbol>>> {
        const HINT: &str = "write `{a,b}*`, or a regex between slashes, as in `/a*b*/`";
        if self.peek() == Some('Σ') {
            let alphabet = self.syntax.declared.ok_or_else(|| {
                self.error_at(self.at, "nothing says what `Σ` is")
                    .hint("write `{a,b}*`, or give the block an `alphabet`")
            })?;
            self.at += 1;
            return Ok(alphabet
                .symbols()
                .iter()
                .map(|symbol| vec![symbol.clone()])
                .collect());
        }
        self.require('{', HINT)?;
        let mut words = vec![Vec::new()];
        while !self.eat('}') {
            let last = words.len() - 1;
            match self.kind(self.at) {
                Some(Kind::Char(',')) => words.push(Vec::new()),
                Some(Kind::Char('.' | '…')) => {
                    return Err(self
                        .expected("a symbol")
                        .hint("for a range, write a regex such as `/[0-9]*/`"));
                }
                Some(Kind::Char(c)) if self.syntax.is_epsilon(&c.to_string()) => {}
                Some(Kind::Char(c)) if !"{^:".contains(*c) => {
                    words[last].push(c.to_string().into())
                }
                Some(Kind::Quoted(symbol)) => words[last].push(symbol.as_str().into()),
                _ => return Err(self.expected("a symbol or `}`").hint(HINT)),
            }
            self.at += 1;
        }
        Ok(words)
    }

    /// A `*` or a `+`, raised or not.
    fn repetition(&mut self) -> Option<char> {
        let forms = ["^{*}", "^{+}", "^*", "^+", "*", "+"];
        let form = forms.into_iter().find(|form| {
            form.chars()
                .zip(self.at..)
                .all(|(c, at)| self.char_at(at) == Some(c))
        })?;
        self.at += form.len();
        Some(if form.contains('*') { '*' } else { '+' })
    }

    fn alphabet(&self, parts: &[Builder]) -> Result<Alphabet> {
        let written = parts
            .iter()
            .flat_map(Builder::leaves)
            .filter_map(|leaf| match leaf {
                Leaf::Symbol(symbol) => Some(symbol),
                _ => None,
            });
        let used = Alphabet::sorted(
            written
                .chain(
                    self.domains
                        .iter()
                        .flat_map(|domain| domain.alphabet.symbols()),
                )
                .cloned(),
        );
        let Some(declared) = self.syntax.declared else {
            return Ok(used);
        };
        match declared.first_missing(&used) {
            Some(symbol) => Err(Diagnostic::error(format!(
                "the symbol `{symbol}` is not in the alphabet"
            ))
            .at(self.text.span())
            .hint(format!(
                "add it to `alphabet`; if it stands for a word, add `{symbol} ∈ Σ*`"
            ))),
            None => Ok(declared.clone()),
        }
    }
}
