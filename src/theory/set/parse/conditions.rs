//! What follows the colon. A comma binds most loosely, then `or`, then `and`, then `not`.

use super::Parser;
use crate::diagnostic::Result;
use crate::theory::set::lex::Kind;
use crate::theory::set::syntax::{Condition, Number, Operator, Piece, Property};

const RELATIONS: &str = "=≠<≤>≥";

const FORMS: &str = "a condition is such as `i < j`, `n even`, `|w| mod 3 = 0`, `#a(w) = #b(w)`, `w = w^R` or `w ∈ /a*b*/`";

fn negated_if(negated: bool, condition: Condition) -> Condition {
    if negated {
        Condition::Not(Box::new(condition))
    } else {
        condition
    }
}

impl Parser<'_> {
    pub(super) fn conditions(&mut self) -> Result<Vec<Condition>> {
        let mut conditions = vec![self.joined("or", 1)?];
        loop {
            let has_comma = self.eat(',');
            if self.eat_keyword("for") {
                self.eat_keyword("some");
                self.skip_bare_variables();
            } else if !(self.eat_keyword("where") || self.eat_keyword("with") || has_comma) {
                return Ok(conditions);
            }
            self.eat_keyword("and");
            if self.peek() != Some('}') {
                conditions.push(self.joined("or", 1)?);
            }
        }
    }

    /// The `k` of a closing "for some k" says nothing new.
    fn skip_bare_variables(&mut self) {
        let mut rest = (self.at..).map_while(|at| Some((at, self.char_at(at)?)));
        if let Some((end, '}')) = rest.find(|&(_, c)| !c.is_alphabetic() && c != ',' || c == 'ℕ')
        {
            self.at = end;
        }
    }

    /// Conditions with `keyword`, which is `or` or `and`, between them.
    fn joined(&mut self, keyword: &'static str, depth: usize) -> Result<Condition> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.eat_keyword(keyword) {
            parts.push(if keyword == "or" {
                self.joined("and", depth)?
            } else {
                self.condition(depth)?
            });
        }
        Ok(match (parts.len(), keyword) {
            (1, _) => parts.remove(0),
            (_, "or") => Condition::Or(parts),
            _ => Condition::And(parts),
        })
    }

    fn condition(&mut self, depth: usize) -> Result<Condition> {
        if self.eat_keyword("not") {
            return Ok(Condition::Not(Box::new(
                self.condition(self.deeper(depth)?)?,
            )));
        }
        if self.opens_a_condition() {
            self.at += 1;
            let mut parts = vec![self.joined("or", self.deeper(depth)?)?];
            while self.eat(',') {
                parts.push(self.joined("or", self.deeper(depth)?)?);
            }
            self.require(')', FORMS)?;
            return Ok(all(parts.into_iter()));
        }
        // `prime(n)`
        if let Some(property) = self.property() {
            return Ok(Condition::Is(vec![self.number(depth)?], property));
        }
        match self.peek().is_some_and(|c| self.words.contains(&c)) {
            true => self.on_words(depth),
            false => self.on_numbers(depth),
        }
    }

    /// Whether a bracket here holds a condition, and not a number.
    fn opens_a_condition(&self) -> bool {
        let is_logical = |at: usize| match self.char_at(at) {
            Some(c) => RELATIONS.contains(c) || "∈∉≡".contains(c),
            None => matches!(self.kind(at), Some(Kind::Keyword(_))),
        };
        self.peek() == Some('(') && (self.at..self.closing(self.at, ['(', ')'])).any(is_logical)
    }

    fn property(&mut self) -> Option<Property> {
        let properties = [
            ("even", Property::Even),
            ("odd", Property::Odd),
            ("prime", Property::Prime),
        ];
        properties
            .into_iter()
            .find(|(word, _)| self.eat_keyword(word))
            .map(|(_, property)| property)
    }

    fn on_words(&mut self, depth: usize) -> Result<Condition> {
        let mut words: Vec<Vec<Piece>> = vec![self.pieces(depth)?];
        while self.eat(',') {
            words.push(self.pieces(depth)?);
        }
        let negated = self.eat_keyword("not");
        let condition = match self.peek() {
            Some(sign @ ('∈' | '∉')) => {
                self.at += 1;
                let domain = self.domain()?;
                match negated != (sign == '∉') {
                    false => Condition::In(words, domain),
                    true => all(words
                        .into_iter()
                        .map(|word| negated_if(true, Condition::In(vec![word], domain.clone())))),
                }
            }
            Some(sign @ ('=' | '≠')) if !negated => {
                self.at += 1;
                let before = self.at;
                let right = self.pieces(depth)?;
                if self.at == before {
                    return Err(self.expected("a word").hint("the empty word is `ε`"));
                }
                all(words
                    .into_iter()
                    .map(|left| negated_if(sign == '≠', Condition::Equal(left, right.clone()))))
            }
            _ => return Err(self.expected("`∈`, `=` or `≠` after a word").hint(FORMS)),
        };
        Ok(condition)
    }

    fn on_numbers(&mut self, depth: usize) -> Result<Condition> {
        let mut first = vec![self.number(depth)?];
        while self.eat(',') {
            first.push(self.number(depth)?);
        }
        let _ = self.eat_keyword("is") || self.eat_keyword("are");
        let negated = self.eat_keyword("not");
        // "is a prime"
        self.at += usize::from(
            self.peek() == Some('a') && self.kind(self.at + 1) == Some(&Kind::Keyword("prime")),
        );
        if let Some(property) = self.property() {
            return Ok(match negated {
                true => all(first
                    .into_iter()
                    .map(|number| negated_if(true, Condition::Is(vec![number], property)))),
                false => Condition::Is(first, property),
            });
        }
        if !negated
            && self.peek() == Some('∈')
            && matches!(self.char_at(self.at + 1), Some('ℕ' | 'N'))
        {
            self.at += 2;
            return Ok(Condition::Is(first, Property::Natural));
        }
        if !negated && first.len() == 1 && self.eat('≡') {
            return self.congruence(first.remove(0), depth);
        }
        let mut rest = Vec::new();
        while let Some(relation) = self.peek().filter(|&c| RELATIONS.contains(c) && !negated) {
            self.at += 1;
            rest.push((relation, self.number(depth)?));
        }
        match rest.pop() {
            None => Err(self.expected("a comparison").hint(FORMS)),
            // `i = j mod 2` and `i = j (mod 2)` mean different things.
            Some(('=', right))
                if rest.is_empty() && first.len() == 1 && self.peek() == Some('(') =>
            {
                self.modulus([first.remove(0), right], depth)
            }
            Some(last) => {
                rest.push(last);
                Ok(Condition::Chain(first, rest))
            }
        }
    }

    fn congruence(&mut self, left: Number, depth: usize) -> Result<Condition> {
        match self.number(depth)? {
            Number::Binary(Operator::Mod, operands) => {
                let [right, modulus] = *operands;
                Ok(Condition::Congruent(Box::new([left, right, modulus])))
            }
            right => self.modulus([left, right], depth),
        }
    }

    fn modulus(&mut self, [left, right]: [Number; 2], depth: usize) -> Result<Condition> {
        const HINT: &str = "write `n ≡ 1 (mod 3)`";
        self.require('(', HINT)?;
        self.require('%', HINT)?;
        let modulus = self.number(depth)?;
        self.require(')', HINT)?;
        Ok(Condition::Congruent(Box::new([left, right, modulus])))
    }
}

fn all(conditions: impl Iterator<Item = Condition>) -> Condition {
    let mut conditions: Vec<Condition> = conditions.collect();
    if conditions.len() == 1 {
        conditions.remove(0)
    } else {
        Condition::And(conditions)
    }
}
