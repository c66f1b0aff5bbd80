//! What stays on a student's page may ask, by name, for something that has gone.

use rustc_hash::FxHashSet;

use crate::automata::regex::closing_slash;
use crate::diagnostic::{Diagnostic, Excerpt, Sink, Span};
use crate::source::block::{Input, Show, in_name};
use crate::source::excerpt::range_in;
use crate::source::tree::{Inline, Node};
use crate::source::{Block, Page};

/// Each hidden value, as `A` or `A.input`.
type Secrets = FxHashSet<String>;

pub fn check(page: &mut Page, sink: &mut Sink) {
    let mut stays = vec![false; page.blocks.len()];
    page.walk(&mut |node| {
        if let Node::Block(index) = node {
            stays[*index] = true;
        }
    });
    let mut secrets = Secrets::default();
    for (block, stays) in page.blocks.iter_mut().zip(stays) {
        let secret = |text: &Excerpt| {
            names(text)
                .into_iter()
                .find(|(name, _)| secrets.contains(name))
        };
        let (in_input, in_steps) = (
            from(block).and_then(secret),
            second_operands(block).find_map(secret),
        );
        let used = in_input.as_ref().or(in_steps.as_ref());
        match used.filter(|_| stays && block.show != Show::NONE) {
            // "Now minimise your DFA": the student has the question, and needs only room.
            Some(_) if block.worksheet && in_input.is_some() => {
                block.show = Show {
                    result: !block.run.is_empty(),
                    ..Show::NONE
                };
            }
            Some((name, span)) if !block.worksheet => sink.push(would_show(name).at(*span)),
            _ => {}
        }
        if let Some(name) = block.name.as_ref().map(Excerpt::as_str) {
            let computes_input = from(block)
                .is_some_and(|from| names(from).iter().all(|(name, _)| name != from.as_str()));
            let input = !stays || in_input.is_some() || block.worksheet && computes_input;
            secrets.extend(input.then(|| format!("{name}.input")));
            let result = input || used.is_some() || block.worksheet && !block.run.is_empty();
            secrets.extend(result.then(|| name.to_owned()));
        }
    }
    page.walk_inlines(&mut |inline| {
        if let Inline::Computed { name, span, .. } = inline
            && secrets.contains(name)
        {
            let warning = Diagnostic::warning(format!(
                "this prints a value of `{name}`, which comes from a hidden solution"
            ));
            sink.push(
                warning
                    .at(*span)
                    .hint("if it is not meant as a clue, move it into a solution"),
            );
        }
    });
}

fn would_show(name: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "this block would show `{name}`, which comes from a hidden solution"
    ))
    .hint(format!(
        "move this block into a solution, or `{name}` out of its own"
    ))
    .hint("or give this block `worksheet: true`, to leave room for it")
}

fn from(block: &Block) -> Option<&Excerpt> {
    match &block.input {
        Input::From(from) => Some(from),
        _ => None,
    }
}

fn second_operands(block: &Block) -> impl Iterator<Item = &Excerpt> {
    block
        .run
        .iter()
        .filter_map(|call| call.second_operand()?.scalar("a name").ok())
}

/// The names in a language expression, outside its `/patterns/`.
fn names(expression: &Excerpt) -> Vec<(String, Span)> {
    let text = expression.as_str();
    let after_pattern = |rest: &&str| -> Option<usize> {
        let open = rest.find('/')? + 1;
        Some(open + closing_slash(&rest[open..])? + 1)
    };
    let rests = std::iter::successors(Some(text), |rest| Some(&rest[after_pattern(rest)?..]));
    let outside = rests.filter_map(|rest| rest.split('/').next());
    let words = outside.flat_map(|part| part.split(|c| !in_name(c) && c != '.'));
    words
        .map(|name| (name.to_owned(), expression.span_of(range_in(text, name))))
        .collect()
}
