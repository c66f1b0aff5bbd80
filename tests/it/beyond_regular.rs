//! Sets, grammars and the machines beyond finite automata, through the binary: their JSON, what
//! their claims can know, and what is refused.

use serde_json::{Value, json};

use crate::support::{Book, check, eval, fenced};

const MATCHED: &str = "rules: [S -> aSb | ε]";
const PUSHES_FOR_EVER: &str =
    "start: p\naccept: f\ntransitions:\n- p -ε, ε/A-> p\n- p -a, AAA/ε-> f";
const RUNS_LEFT: &str = "alphabet: [a]\nstart: p\naccept: f\ntransitions:\n- p -a/a,R-> p\n- p -_/_,L-> q\n- q -a/a,L-> q\n- q -_/_,R-> f";
const RUNS_AWAY: &str =
    "alphabet: [a]\nstart: p\naccept: f\ntransitions: [p -_/a,R-> p, p -a/a,R-> f]";

fn block(fence: &str, body: &str, rest: &str) -> String {
    fenced(fence, &format!("{body}\n{rest}"))
}

fn work(fence: &str, body: &str, step: &str) -> Value {
    let blocks = eval(&block(fence, body, &format!("run: [{step}]")));
    blocks[0]["steps"].as_array().unwrap().last().unwrap()["work"].clone()
}

#[test]
fn each_kind_of_value_has_its_json() {
    let input = |fence, body| eval(&fenced(fence, body))[0]["input"].clone();
    assert_eq!(
        input("grammar", "S -> aSb | ε"),
        json!({"type": "grammar", "variables": ["S"], "alphabet": ["a", "b"], "start": "S", "rules": [["S", ["a", "S", "b"]], ["S", []]]})
    );
    assert_eq!(
        input(
            "pda",
            "start: p\nstack: Z\nby: empty\nδ(p, a, Z) = (p, AZ)\nδ(p, ε, A) = (p, ε)"
        ),
        json!({"type": "pda", "states": ["p"], "alphabet": ["a"], "start": "p", "accept": [], "stack": ["Z"], "by": "empty", "transitions": [["p", "a", ["Z"], ["A", "Z"], "p"], ["p", "", ["A"], [], "p"]]})
    );
    assert_eq!(
        input("turing", "start: p\ntransitions: [p -a/␣,R-> p]"),
        json!({"type": "turing", "states": ["p"], "alphabet": ["a"], "start": "p", "accept": [], "reject": [], "blank": "_", "tapes": 1, "tape": "two-way", "halting": "enter", "transitions": [["p", ["a"], ["_"], ["R"], "p"]]})
    );
    assert_eq!(input("language", "{a^n : n ≥ 0}")["type"], "language");
}

#[test]
fn each_step_has_its_work() {
    assert_eq!(
        work("grammar", MATCHED, "derive: ab")["forms"],
        json!([["S"], ["a", "S", "b"], ["a", "b"]])
    );
    assert_eq!(
        work("grammar", "rules: [E -> E+E | a]", "ambiguity")["word"],
        json!(["a", "+", "a", "+", "a"])
    );
    assert_eq!(work("grammar", MATCHED, "ambiguity")["word"], Value::Null);
    let cyk = work("grammar", "rules: [S -> AB, A -> a, B -> b]", "cyk: ab");
    assert_eq!(
        (&cyk["cells"][2], &cyk["accepted"]),
        (&json!({"i": 1, "j": 2, "variables": ["S"]}), &json!(true))
    );
    assert_eq!(
        work("grammar", MATCHED, "first-follow"),
        json!({"first": {"S": ["a", ""]}, "follow": {"S": ["b", "$"]}})
    );
    assert_eq!(
        work("pda", PUSHES_FOR_EVER, "trace: [a, aa]")["runs"],
        json!([{"word": ["a"], "accepted": true}, {"word": ["a", "a"], "accepted": false}])
    );
    assert_eq!(
        work("turing", RUNS_LEFT, "trace: a")["runs"],
        json!([{"word": ["a"], "verdict": "accepts", "steps": 4, "output": ["a"]}])
    );
    assert_eq!(
        work("turing", RUNS_AWAY, "trace: ε")["runs"][0]["verdict"],
        "unknown"
    );
    for (fence, body) in [
        ("regex", "pattern: ε+ab+aabb"),
        ("grammar", MATCHED),
        ("language", "set: {a^n b^n : n ≥ 0}"),
    ] {
        assert_eq!(
            work(fence, body, "words: {length: 4}")["counts"],
            json!(["1", "0", "1", "0", "1"])
        );
    }
}

#[test]
fn true_claims_hold() {
    for (fence, body, rest) in [
        (
            "grammar",
            "rules: [S -> AA | B, A -> a | ε, B -> b]",
            "run: [cnf]\nexpect: {equals: /ε+a+b+aa/, cnf: true, finite: true}",
        ),
        (
            "grammar",
            "rules: [S -> 0S1B | ABA, A -> 1S00 | ε, B -> ε]",
            "run: [cyk: ε]\nexpect: {accepts: [ε, 0011], rejects: 1100, cnf: false}",
        ),
        (
            "grammar",
            "rules: [S -> aSbS]",
            "run: [cnf]\nexpect: {empty: true}",
        ),
        (
            "grammar",
            "rules: [S -> aSbS | bSaS | ε]",
            "expect:\n  ambiguous: true\n  agrees: {w ∈ {a,b}* : #a(w) = #b(w)}  # a comment",
        ),
        (
            "grammar",
            MATCHED,
            "expect:\n  ll1: true\n  agrees:\n    with: /ε+ab+aabb/\n    up-to: 5",
        ),
        (
            "grammar",
            "random: {variables: 3, seed: 1}",
            "expect: {finite: false, ambiguous: false}",
        ),
        (
            "language",
            "set: {a^n b^{2n} : n ≥ 0}",
            "run: [pump: {word: a^p b^{2p}, p: 3}]",
        ),
        (
            "pda",
            PUSHES_FOR_EVER,
            "expect: {equals: /a/, finite: true, deterministic: false}",
        ),
        (
            "pda",
            "start: q\nby: empty\nstack: [ε]\ntransitions:\n- q -a, ε/ε-> q",
            "expect: {accepts: a}",
        ),
        (
            "turing",
            RUNS_LEFT,
            "expect: {accepts: aa, outputs: {aa: aa, ε: ε}}",
        ),
        (
            "turing",
            RUNS_LEFT,
            "tape: one-way\nexpect: {loops: aa, agrees: /ε/}",
        ),
        (
            "turing",
            "start: p\naccept: f\nblank: B\ntransitions:\n- p -a/X_1,R-> p\n- p -B/B,L-> f",
            "expect: {outputs: {a: X_1}}",
        ),
    ] {
        check(&block(fence, body, rest)).succeeds();
    }
    let named = block("grammar", MATCHED, "name: G");
    check(&(named + &fenced("regex", "pattern: a*b*\nexpect: {contains: G}"))).succeeds();
}

#[test]
fn what_is_false_or_cannot_be_known_is_refused() {
    let equal = "set: {w ∈ {a,b}* : #a(w) = #b(w)}";
    let above = block("grammar", MATCHED, "name: G") + &block("language", equal, "name: Equal");
    for (fence, body, rest, said) in [
        (
            "grammar",
            "rules: [S -> aSb | ab | ε]",
            "expect: {equals: G}",
            "write `agrees: G`",
        ),
        (
            "grammar",
            "rules: [S -> aSb | bSa | ε]",
            "expect: {agrees: Equal}",
            "`Equal` has `abba`, and the grammar does not",
        ),
        (
            "grammar",
            MATCHED,
            "expect: {agrees: {with: /ε+ab+aabb/, up-to: 6}}",
            "the grammar derives `aaabbb`",
        ),
        (
            "grammar",
            MATCHED,
            "expect: {ambiguous: true}",
            "has no witness",
        ),
        (
            "grammar",
            "rules: [S -> aS | a]",
            "expect: {ll1: true}",
            "both `S → a S` and `S → a`",
        ),
        (
            "grammar",
            MATCHED,
            "run: [derive: aaba]",
            "does not derive `aaba`",
        ),
        ("grammar", MATCHED, "run: [minimize]", "right-linear"),
        (
            "regex",
            "pattern: a*b*b",
            "expect: {contains: G}",
            "`G` derives `ε`",
        ),
        ("construct", "from: ¬G", "", "need not be context-free"),
        ("construct", "from: G ∩ G", "", "need not be context-free"),
        (
            "construct",
            "from: /ab/ - G",
            "",
            "need not be context-free",
        ),
        (
            "construct",
            "from: G - /ab/",
            "",
            "is for two regular languages",
        ),
        (
            "language",
            equal,
            "run: [pump: {word: (ab)^p, p: 4}]",
            "y = `ab`",
        ),
        (
            "language",
            equal,
            "run: [pump: a^p b^p b^k]",
            "`k` has no value",
        ),
        (
            "language",
            equal,
            "run: [pump: a^p b^2p]",
            "`p` is not a symbol",
        ),
        (
            "language",
            equal,
            "expect: {finite: false}",
            "cannot be decided for a set",
        ),
        (
            "pda",
            PUSHES_FOR_EVER,
            "expect: {deterministic: true}",
            "`p -ε, ε/A-> p` and `p -a, AAA/ε-> f`",
        ),
        (
            "turing",
            RUNS_AWAY,
            "expect: {rejects: ε}",
            "undecided after 1,000,000 steps",
        ),
        (
            "turing",
            RUNS_AWAY,
            "expect: {agrees: /aa*/}",
            "undecided after",
        ),
        (
            "turing",
            RUNS_LEFT,
            "tape: one-way\nexpect: {rejects: a}",
            "never halts",
        ),
        (
            "turing",
            "start: p\naccept: f\ntransitions: [p -a/b,R-> f]",
            "run: [words]",
            "input alphabet",
        ),
        (
            "transducer",
            "start: p\ntransitions: [p -0/1-> p]",
            "expect: {outputs: {00: 10}}",
            "the output is `11`",
        ),
    ] {
        check(&(above.clone() + &block(fence, body, rest))).fails(&[said]);
    }
}

#[test]
fn searches_stop_at_a_named_limit() {
    let nullable: String = ('A'..='R')
        .map(|name| format!(", {name} -> {} | ε", name.to_ascii_lowercase()))
        .collect();
    for (fence, body, limit) in [
        (
            "grammar",
            format!(
                "rules: [S -> {}{nullable}]\nrun: [cnf]",
                String::from_iter('A'..='R')
            ),
            "rules",
        ),
        (
            "grammar",
            "rules: [S -> aS | bS | ε]\nrun: [ambiguity: 40]".to_owned(),
            "search",
        ),
        (
            "grammar",
            "rules: [S -> aS | bS | ε]\nexpect: {agrees: {with: /(a+b)*/, up-to: 40}}".to_owned(),
            "search",
        ),
        (
            "language",
            "set: {a^n b^n : n ≥ 0}\nrun: [pump: {word: a^p b^p, p: 100000}]".to_owned(),
            "search",
        ),
    ] {
        let book = Book::page(&fenced(fence, &body));
        book.write("book.toml", "[limits]\nsearch = 1_000_000\nrules = 5_000\n");
        book.run(&["check"]).fails(&[&format!("write `{limit} = ")]);
    }
}

#[test]
fn a_body_with_no_key_that_cannot_be_read_stays_code() {
    for fence in ["grammar", "language", "pda", "turing", "transducer"] {
        let book = Book::page(&fenced(fence, "expr: term ('+' term)* ;"));
        book.run(&["build"]).succeeds();
        assert!(book.read("output/page.html").contains("term)*"), "{fence}");
        book.run(&["check", "--strict"]).fails(&["shown as code"]);
    }
}

#[test]
fn files_are_compared_only_as_far_as_can_be_known() {
    let book = Book::page("");
    book.write("g.yaml", MATCHED);
    book.write("h.yaml", "rules: [S -> aSb | ab | ε]");
    book.write("l.yaml", "set: {a^n b^n : n ≤ 3}");
    book.run(&["equiv", "g.yaml", "h.yaml"]).fails(&["--up-to"]);
    for other in ["h.yaml", "l.yaml"] {
        book.run(&["equiv", "g.yaml", other, "--up-to", "7"])
            .succeeds();
    }
    let ran = book.run(&["equiv", "g.yaml", "l.yaml", "--up-to", "8"]);
    assert!(
        ran.stdout.contains("aaaabbbb is in g.yaml"),
        "{}",
        ran.stdout
    );
}

/// A seed is stored with a book, so it must give this grammar for good.
#[test]
fn a_seed_gives_the_same_grammar() {
    let drawn = eval(&fenced("grammar", "random: {variables: 3, seed: 1}"));
    assert_eq!(
        drawn[0]["input"]["rules"].to_string(),
        r#"[["S",["a","B","a"]],["S",["S","B","a"]],["S",["A","a"]],["A",["b","A"]],["A",["b"]],["B",["B","B"]],["B",["a","a"]]]"#
    );
}

#[test]
fn a_list_of_words_is_closed_only_when_it_is_whole() {
    let listed = |rules: &str| {
        let block = fenced("grammar", &format!("name: G\nrules: [{rules}]"));
        let book = Book::page(&format!("{block}\nBEGIN `=G.words` END"));
        book.run(&["build"]).succeeds();
        let page = book.read("output/page.html");
        let (_, after) = page.rsplit_once("BEGIN").unwrap();
        after.split_once("END").unwrap().0.contains('…')
    };
    assert!(listed("S -> a | AAAA, A -> BBBB, B -> CCCC, C -> aaaa"));
    assert!(!listed("S -> a | AAAA, A -> aaaa"));
}

#[test]
fn the_start_of_a_moore_machine_is_not_named_as_a_pair_is() {
    let mealy = "start: \"(q,0)\"\ntransitions: |\n  (q,0) -a/0-> q\nrun: [to-moore]";
    let printed = eval(&fenced("transducer", mealy)).to_string();
    assert!(printed.contains(r#""start":"(q,0)'""#), "{printed}");
}
