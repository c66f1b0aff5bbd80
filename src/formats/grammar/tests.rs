use super::*;
use crate::theory::grammar::rewriting::cnf::{Order, cnf};
use crate::theory::grammar::rewriting::remove_epsilon::Epsilon;
use crate::theory::grammar::rewriting::remove_left_recursion::remove_left_recursion;
use crate::theory::grammar::testing::grammars;

/// The rules as they print, with `; ` between them, and then each diagnostic.
fn read(text: &str) -> String {
    let mut sink = Sink::default();
    let grammar = read_rules(
        &[&Excerpt::new(text, 0)],
        None,
        Spelling::default(),
        &Limits::default(),
        &mut sink,
    );
    let said = sink
        .as_slice()
        .iter()
        .map(|said| format!("[{}]", said.message));
    grammar
        .iter()
        .flat_map(write_rules)
        .chain(said)
        .collect::<Vec<_>>()
        .join("; ")
}

#[test]
fn rules_are_read_as_people_type_them() {
    for (text, expected) in [
        ("S -> aSb | ε", "S -> a S b | ε"),
        ("S → aSa|bSb\n  | a | λ", "S -> a S a | b S b | a | ε"),
        ("S -> a |\n b\nS -> eps", "S -> a | b | ε"),
        (r"$S \to aS \mid \varepsilon$", "S -> a S | ε"),
        (r"S &\rightarrow 0S\#\mid\epsilon \\", "S -> 0 S \"#\" | ε"),
        (
            "<if stmt> ::= 'if' <e> \"|\"\n<e> ::= x",
            "<if stmt> -> \"if\" <e> \"|\"; <e> -> x",
        ),
        (
            "E -> TE'\nE' -> +TE' | ε\nT -> a",
            "E -> T E'; E' -> + T E' | ε; T -> a",
        ),
        (
            "S0 -> S\nS -> 0S0 | S 0 | #",
            "S0 -> S; S -> 0 S0 | S 0 | \"#\"",
        ),
        (
            "S -> NP VP\nNP -> N | N PP\nPP -> P NP\nN -> n\nP -> p\nVP -> v",
            "S -> NP VP; NP -> N | N PP; PP -> P NP; N -> n; P -> p; VP -> v",
        ),
        ("# A comment\nS -> a#b  # another", "S -> a \"#\" b"),
        ("S -> aA | b\nA -> ∅", "S -> b"),
        ("S -> ∅", "S -> ∅"),
        ("<e> -> a <e>'\n<e>' -> b", "<e> -> a <e>'; <e>' -> b"),
        ("S -> [q,[,q]\n[q,[,q] -> b", "S -> [q,[,q]; [q,[,q] -> b"),
    ] {
        assert_eq!(read(text), expected);
    }
}

#[test]
fn what_may_be_misread_is_reported() {
    for (text, expected) in [
        ("S -> aB", "`B` has no rule, so it is read as a terminal"),
        ("<s> ::= <trem> | a\n<term> ::= a", "`<trem>` has no rule"),
        ("E -> E + Term | T\nT -> a", "`Term` has no rule"),
        ("E -> aE'", "`E'` has no rule"),
        ("E -> E + E | id", "`id` is read as 2 symbols"),
        ("S -> aS | e", "`e` is not read as the empty word"),
        ("S -> aS |", "an empty alternative"),
        ("S -> aSBC | aBC\nCB -> BC", "`CB` is not one variable"),
        ("S -> aB\naB -> ab\nB -> b", "`aB` is not one variable"),
        ("S -> A B\nA B -> B A", "`A B` is not one variable"),
        ("S -> aA, A -> b", "a second arrow"),
        ("S = aSb", "is not a rule"),
        ("1. S -> a", "rules are not numbered"),
        (r"S -> \alpha", "is not read in a rule"),
        ("", "has no rules"),
    ] {
        assert!(read(text).contains(expected), "{text}: {}", read(text));
    }
}

#[test]
fn a_printed_grammar_reads_back_as_the_same() {
    let limits = &Limits::default();
    for grammar in grammars(150) {
        let rewritten = [
            cnf(&grammar, Order::Sipser, Epsilon::Keep, limits),
            remove_left_recursion(&grammar, limits),
        ];
        for grammar in rewritten.map(|record| record.unwrap().result) {
            let printed = write_rules(&grammar);
            assert_eq!(read(&printed.join("\n")), printed.join("; "));
        }
    }
}

#[test]
fn every_fresh_variable_reads_back() {
    for name in ["<e>", "⟨e⟩", "[p,Z,q]", "E"] {
        let mut grammar = Grammar::new(Alphabet::sorted(["a"]));
        for _ in 0..5 {
            let fresh = grammar.fresh(name);
            let rules = format!("{0} -> a {0} | a", grammar.name(fresh));
            assert_eq!(read(&rules), rules);
        }
    }
}
