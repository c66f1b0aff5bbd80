//! The arithmetic of exponents and conditions. Every variable is one letter, so `2nk` is a product.

use super::Parser;
use crate::diagnostic::Result;
use crate::theory::Symbol;
use crate::theory::set::lex::{Kind, leading_letters};
use crate::theory::set::syntax::{Leaf, Number, Operator, Piece, leaves_of};

fn binary(operator: Operator, left: Number, right: Number) -> Number {
    Number::Binary(operator, Box::new([left, right]))
}

impl Parser<'_> {
    /// `mod` binds most loosely, so that `i + j mod 2` is the remainder of the sum.
    pub(super) fn number(&mut self, depth: usize) -> Result<Number> {
        let mut number = self.sum(depth)?;
        while self.eat('%') {
            number = binary(Operator::Mod, number, self.product(depth)?);
        }
        Ok(number)
    }

    fn sum(&mut self, depth: usize) -> Result<Number> {
        let mut sum = self.product(depth)?;
        while let Some(sign @ ('+' | '-')) = self.peek() {
            self.at += 1;
            sum = binary(
                if sign == '+' {
                    Operator::Plus
                } else {
                    Operator::Minus
                },
                sum,
                self.product(depth)?,
            );
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Number> {
        let mut product = self.power(depth)?;
        loop {
            let touches = self
                .tokens
                .get(self.at)
                .is_some_and(|next| next.range.start <= self.tokens[self.at - 1].range.end);
            let is_factor = match self.peek() {
                Some('(') => self.char_at(self.at + 1) != Some('%'),
                Some('|') => !self.in_bars,
                Some('#') => true,
                Some('/') => {
                    return Err(self
                        .error_at(self.at, "a set has no division")
                        .hint("multiply the other side, as in `2i = j`"));
                }
                next => next.is_some_and(|c| {
                    c.is_alphabetic() && (touches || matches!(product, Number::Constant(_)))
                }),
            };
            if !(self.eat('*') || self.eat('·') || is_factor) {
                return Ok(product);
            }
            product = binary(Operator::Times, product, self.power(depth)?);
        }
    }

    fn power(&mut self, depth: usize) -> Result<Number> {
        let mut base = self.factor(depth)?;
        if self.eat('!') {
            base = Number::Factorial(Box::new(base));
        }
        if !self.eat('^') {
            return Ok(base);
        }
        let depth = self.deeper(depth)?;
        let exponent = if self.peek() == Some('{') {
            self.exponent(depth)?
        } else {
            self.power(depth)?
        };
        Ok(binary(Operator::Power, base, exponent))
    }

    /// After `^`: one letter, one digit, or anything in brackets.
    pub(super) fn exponent(&mut self, depth: usize) -> Result<Number> {
        match self.peek() {
            Some('{') => self.bracketed('}', depth),
            Some('(') => self.bracketed(')', depth),
            Some(digit @ '0'..='9') => {
                self.at += 1;
                Ok(Number::Constant(i128::from(digit as u8 - b'0')))
            }
            Some(c) if c.is_alphabetic() => self.variable(c),
            _ => Err(self
                .expected("an exponent")
                .hint("write `a^n`, `a^{2n+1}` or `w^R`; for any number of a's, `a^k`")),
        }
    }

    fn bracketed(&mut self, close: char, depth: usize) -> Result<Number> {
        self.at += 1;
        let outer = std::mem::take(&mut self.in_bars);
        let number = self.number(self.deeper(depth)?)?;
        self.in_bars = outer;
        self.require(
            close,
            "a number is made of letters and digits with `+`, `-`, `*`, `^` and `mod`",
        )?;
        Ok(number)
    }

    fn factor(&mut self, depth: usize) -> Result<Number> {
        match self.peek() {
            Some('(') => self.bracketed(')', depth),
            Some('|') => self.bars(depth),
            Some('#') => self.count(depth),
            Some('n' | 'N') if self.char_at(self.at + 1) == Some('_') => self.count(depth),
            Some('0'..='9') => self.constant(),
            Some(c) if c.is_alphabetic() => {
                self.refuse_prose()?;
                self.variable(c)
            }
            _ => Err(self
                .expected("a number")
                .hint("write a condition such as `n ≥ 0` or `|w| = 2k`")),
        }
    }

    /// Four letters in a row are a word of English, and no product.
    fn refuse_prose(&self) -> Result<()> {
        let rest = &self.text.as_str()[self.tokens[self.at].range.start..];
        let word = leading_letters(rest);
        if word.len() < 4 {
            return Ok(());
        }
        Err(self
            .error_at(self.at, format!("`{word}` is not read in a set"))
            .hint("say it with signs, as in `w ∈ /Σ*abΣ*/`, `#a(w) = 2` or `w = w^R`"))
    }

    fn constant(&mut self) -> Result<Number> {
        let (first, mut digits) = (self.at, String::new());
        while let Some(digit @ '0'..='9') = self.peek() {
            digits.push(digit);
            self.at += 1;
        }
        let value: Result<i64> = digits.parse().map_err(|_| {
            self.error_at(first, "this number is too large")
                .hint("numbers are below 2⁶³")
        });
        Ok(Number::Constant(value?.into()))
    }

    fn variable(&mut self, name: char) -> Result<Number> {
        if self.words.contains(&name) {
            return Err(self
                .error_at(self.at, format!("`{name}` is a word, not a number"))
                .hint(format!("its length is `|{name}|`")));
        }
        self.at += 1;
        let bound = self
            .syntax
            .bindings
            .iter()
            .find(|(bound, _)| *bound == name.to_string());
        Ok(bound.map_or(Number::Variable(name), |(_, value)| {
            Number::Constant((*value).into())
        }))
    }

    /// `|w|`, `|w|_a` or `|i - j|`.
    fn bars(&mut self, depth: usize) -> Result<Number> {
        const HINT: &str = "the length of w is `|w|`";
        self.at += 1;
        let inside = (self.at..)
            .map_while(|at| self.char_at(at))
            .take_while(|&c| c != '|');
        if inside.clone().any(|c| c == '-') {
            let outer = std::mem::replace(&mut self.in_bars, true);
            let number = self.number(self.deeper(depth)?)?;
            self.in_bars = outer;
            self.require('|', HINT)?;
            return Ok(Number::Absolute(Box::new(number)));
        }
        let word = self.variable_word(depth)?;
        self.require('|', HINT)?;
        Ok(match self.eat('_') {
            true => Number::Count(self.counted(true)?, word),
            false => Number::Length(word),
        })
    }

    /// `#a(w)`, `#_a(w)` or `n_a(w)`.
    fn count(&mut self, depth: usize) -> Result<Number> {
        const HINT: &str = "the number of a's in w is `#a(w)`";
        self.at += 1;
        self.eat('_');
        let symbols = self.counted(false)?;
        self.require('(', HINT)?;
        let word = self.variable_word(depth)?;
        self.require(')', HINT)?;
        Ok(Number::Count(symbols, word))
    }

    /// The symbols that are counted: those in braces, or else one or all up to a bracket.
    fn counted(&mut self, only_one: bool) -> Result<Vec<Symbol>> {
        let (braced, mut symbols) = (self.eat('{'), Vec::<Symbol>::new());
        while braced || !only_one || symbols.is_empty() {
            match self.kind(self.at) {
                Some(Kind::Quoted(symbol)) => symbols.push(symbol.as_str().into()),
                Some(Kind::Char(c)) if !"(){}".contains(*c) => symbols.push(c.to_string().into()),
                _ => break,
            }
            self.at += 1;
        }
        match symbols.is_empty() || braced && !self.eat('}') {
            true => Err(self
                .expected("the symbol to count")
                .hint("the number of a's in w is `#a(w)`")),
            false => Ok(symbols),
        }
    }

    /// A word that holds a variable. Without one, the author has not said what the letter ranges over.
    fn variable_word(&mut self, depth: usize) -> Result<Vec<Piece>> {
        let (first, word) = (self.at, self.pieces(self.deeper(depth)?)?);
        if leaves_of(&word)
            .iter()
            .any(|leaf| !matches!(leaf, Leaf::Symbol(_)))
        {
            return Ok(word);
        }
        let name = self.char_at(first).unwrap_or('w');
        Err(self
            .error_at(first, format!("`{name}` is not a word variable"))
            .hint(format!(
                "say what it ranges over, as in `{name} ∈ {{a,b}}*`"
            )))
    }
}
