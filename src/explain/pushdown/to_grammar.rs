//! The lesson on the grammar of a PDA: only the rules that take part in some derivation, each
//! beside the move that gives it.

use super::machine::{as_function, depiction_with_new, stack};
use crate::doc::{Element, Equation, Formula, Text, count, math, text};
use crate::explain::control::state;
use crate::explain::grammar::rules;
use crate::explain::{FigureBuilder, Lesson, notes};
use crate::limits::{SHOWN_ROWS, grouped};
use crate::theory::pushdown::to_grammar::{Record, is_in_form};
use crate::theory::pushdown::{Acceptance, Pda};

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![
        Element::Paragraph(text!(
            "Let the variable $[p,X,q]$ derive the words that take the machine from $p$ to $q$ and pop $X$. After a move that replaces $X$, the new symbols are popped one by one, in states that the rule guesses:"
        )),
        Element::Display(math!(
            "(r,YZ) ∈ δ(p,a,X)~~`gives`~~[p,X,q] → a[r,Y,s][s,Z,q]"
        )),
    ];
    let (input, prepared, grammar) = (&record.input, &record.prepared, record.grammar());
    let mut elements = Vec::new();
    if !is_in_form(input) {
        elements.push(Element::Paragraph(preparation(input, prepared)));
        elements.push(builder.depict(
            depiction_with_new(prepared, builder.textbook, input.control.size(), usize::MAX),
            Text::default(),
        ));
    }
    let root = math!(
        "[@,@,q]",
        state(&prepared.control, prepared.control.start),
        stack(prepared, &prepared.stack)
    );
    if grammar.rule_count() == 0 {
        elements.push(Element::Paragraph(text!("No variable @ derives a word, so the grammar has no useful rule, and the language is empty.", root)));
        return Lesson {
            title: text!("From a PDA to a grammar"),
            method,
            elements,
        };
    }
    elements.push(Element::Paragraph(text!(
        "The start derives @ for each state $q$. All the choices of states give @ rules. Dropping each that has a variable which derives no word, or cannot be reached, leaves @:",
        root, all_rules(prepared), count(grammar.rule_count(), "rule")
    )));
    let lines = grammar.rules().take(SHOWN_ROWS).map(|(rule, form)| {
        let left = if rule.alternative == 0 {
            rules::variable(grammar, rule.left)
        } else {
            Formula::default()
        };
        let reason = record
            .prepared_move(rule)
            .map(|at| as_function(prepared, &prepared.control.moves[at]).into());
        Equation::of(left).line(
            if rule.alternative == 0 { '→' } else { '|' },
            rules::form(grammar, form),
            reason.unwrap_or_default(),
        )
    });
    elements.push(Element::Equations(lines.collect()));
    elements.extend(notes::cut_note(grammar.rule_count(), "rule"));
    Lesson {
        title: text!("From a PDA to a grammar"),
        method,
        elements,
    }
}

fn preparation(input: &Pda, prepared: &Pda) -> Text {
    let pops = |test: fn(usize) -> bool| {
        input
            .control
            .moves
            .iter()
            .any(|each| test(each.action.pops.len()))
    };
    let changes = [
        (
            prepared.symbols.len() > input.symbols.len(),
            text!(
                "put the mark @ under the stack",
                stack(prepared, &prepared.stack)
            ),
        ),
        (
            input.by == Acceptance::Final,
            text!("let each accepting state empty the stack"),
        ),
        (
            input.by != Acceptance::Final,
            text!("pop the mark where the machine accepted"),
        ),
        (
            pops(|count| count == 0),
            text!("let a move that popped nothing pop any symbol and push it back"),
        ),
        (
            pops(|count| count > 1),
            text!("split a move that popped several"),
        ),
    ];
    let made = changes
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, change)| change);
    text!(
        "This needs a machine that starts with one symbol, pops exactly one with each move, and accepts by empty stack. So first @.",
        Text::series(made)
    )
}

/// How many rules the construction gives if none is left out.
fn all_rules(pda: &Pda) -> String {
    let states = pda.control.size() as u64;
    let each = pda
        .control
        .moves
        .iter()
        .map(|each| states.saturating_pow(each.action.pushes.len() as u32));
    match each.fold(states, u64::saturating_add) {
        u64::MAX => "billions of".to_owned(),
        total => grouped(total, ','),
    }
}
