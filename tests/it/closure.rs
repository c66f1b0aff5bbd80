//! Closure constructions, lower bounds, traces and word counts, through the binary.

use serde_json::{Value, json};

use crate::support::{Book, check, eval, fenced, without_tags};

const EVEN: &str = "name: Even\nstart: even\naccept: even\ntransitions:\n  even: {0: odd, 1: even}\n  odd: {0: even, 1: odd}";

fn regex(pattern: &str, rest: &str) -> String {
    fenced("regex", &format!("pattern: {pattern}\n{rest}"))
}

/// The last step of the last block.
fn last_step(markdown: &str) -> Value {
    let last = |list: &Value| list.as_array().unwrap().last().unwrap().clone();
    last(&last(&eval(markdown))["steps"])
}

/// The built page, with its tags and all white space taken out.
fn page_text(markdown: &str) -> String {
    let book = Book::page(markdown);
    book.run(&["build", "--strict"]).succeeds();
    let html = book.read("output/page.html");
    without_tags(&html).split_whitespace().collect()
}

#[track_caller]
fn assert_shows(markdown: &str, phrases: &[&str]) {
    let text = page_text(markdown);
    for phrase in phrases {
        assert!(
            text.contains(&phrase.replace(' ', "")),
            "no {phrase:?} in:\n{text}"
        );
    }
}

#[test]
fn each_step_gives_its_language() {
    let cases = [
        ("01+001", "flip", "10+110"),
        ("0*", "flip", "1*"),
        ("01+001", "minimize, flip", "10+110"),
        ("0*1(10+0)", "reverse", "(01+0)10*"),
        ("0*1(10+0)", "thompson, reverse", "(01+0)10*"),
        ("10111", "minimize, prefix", "ε+1+10+101+1011+10111"),
        (
            "ab+abc",
            "minimize, {prefix: {method: guess}}",
            "ε+a+ab+abc",
        ),
        ("abc", "suffix", "ε+c+bc+abc"),
        ("abc", "minimize, substring", "ε+a+b+c+ab+bc+abc"),
        ("01+0011", "minimize, cycle", "01+10+0011+0110+1100+1001"),
        ("01+0011+101", "minimize, half", "0+00"),
        ("01+0011+101", "half", "0+00"),
        ("a*b", "complement", "a*+a*b(a+b)(a+b)*"),
        ("a*b", "minimize, star", "ε+(a+b)*b"),
        ("(ab)*c", "{map: {a: 01, b: ε}}", "(01)*c"),
        ("(ab)*c", "minimize, {map: {a: 01, b: ε}}", "(01)*c"),
        ("ab", "{map: {a: [coin], b: go on}}", r#""coin""go""on""#),
        ("(00+1)*", "{inverse-map: {a: 01, b: 10}}", "(ba)*"),
        ("(00+1)*", "{inverse-map: {0: 00}}", "(0+1)*"),
    ];
    let block = |(pattern, run, language)| {
        regex(
            pattern,
            &format!("run: [{run}]\nexpect:\n  equals: /{language}/"),
        )
    };
    check(&cases.map(block).concat()).succeeds();
}

#[test]
fn every_lesson_copes_with_no_words_and_no_symbols() {
    let steps = [
        "complement",
        "star",
        "flip",
        "reverse",
        "prefix",
        "suffix",
        "substring",
        "cycle",
        "half",
        "distinguish",
        "words",
        "{trace: ε}",
    ];
    let mut page = String::new();
    for pattern in ["∅", "ε"] {
        page.extend(steps.map(|step| regex(pattern, &format!("run: [minimize, {step}]"))));
        page += &fenced(
            "construct",
            &format!("from: (/{pattern}/ Δ /ε/) · /{pattern}/"),
        );
    }
    assert_shows(
        &page,
        &["No word is accepted", "The language has just 1 word"],
    );
}

#[test]
fn a_transformed_regex_keeps_its_shape() {
    let pattern = |step: &str| {
        last_step(&regex("0*1(10+0)", &format!("run: [{step}]")))["result"]["pattern"].clone()
    };
    assert_eq!(pattern("flip"), "1*0(01|1)");
    assert_eq!(pattern("reverse"), "(01|0)10*");
}

#[test]
fn operators_combine_languages_over_the_union_of_their_alphabets() {
    let page = [
        regex("(0+1)*1", "name: Ends"),
        regex("0(0+1)*", "name: Begins"),
        fenced(
            "construct",
            "from: Ends ∩ Begins\nrun: [minimize, eliminate]\nexpect: {equals: /0(0+1)*1/}",
        ),
        fenced(
            "construct",
            "from: Ends Δ Begins\nexpect: {accepts: [0, 1, 00, 11], rejects: [ε, 01, 10]}",
        ),
        fenced(
            "construct",
            "from: (Ends \\ Begins) ∩ (/10+110/ ∪ /1/)*\nexpect: {accepts: [1, 101, 1101], rejects: [ε, 10, 1001]}",
        ),
        fenced(
            "construct",
            "from: (/a*/ ∪ /b/) · Ends\nexpect: {accepts: [aa1, b01], rejects: [ab1, a]}",
        ),
    ];
    check(&page.concat()).succeeds();
}

#[test]
fn the_product_is_built_breadth_first_and_says_why_each_pair_accepts() {
    let ends = "name: One\nstart: n\naccept: y\ntransitions: {n: {0: n, 1: y}, y: {0: n, 1: y}}";
    let page = fenced("automaton", EVEN)
        + &fenced("automaton", ends)
        + &fenced("construct", "from: Even \\ One");
    let step = last_step(&page);
    assert_eq!(step["op"], "difference");
    assert_eq!(
        step["result"]["states"],
        json!(["(even,n)", "(odd,n)", "(even,y)", "(odd,y)"])
    );
    assert_eq!(step["result"]["accept"], json!(["(even,n)"]));
    assert_shows(&page, &["yes no yes", "yes yes no", "no yes no"]);
}

#[test]
fn all_builds_every_state_of_cycle_and_half() {
    for (step, accepting) in [("cycle", "(odd,odd,after)"), ("half", "(odd,odd,even)")] {
        let block = format!("{EVEN}\nrun:\n  - {step}: {{all: true}}\nexpect: {{states: 9}}");
        let result = &last_step(&fenced("automaton", &block))["result"];
        assert_eq!(result["start"], json!(["s'"]));
        assert!(
            result["accept"]
                .as_array()
                .unwrap()
                .contains(&json!(accepting))
        );
    }
}

#[test]
fn cycle_and_half_follow_the_word_that_is_asked_for() {
    let run = |step: &str| regex("abcd", &format!("run: [minimize, trim, rename, {step}]"));
    assert_shows(
        &run("{cycle: {follow: dabc}}"),
        &["Following dabc", "It is a rotation of abcd"],
    );
    assert_shows(
        &run("half"),
        &["Following ab", "It is the first half of abcd"],
    );
    check(&run("{half: {follow: a}}")).fails(&["not accepted", "leave `follow` out"]);
}

#[test]
fn a_page_shortens_the_parts_of_a_tuple_and_the_json_keeps_them() {
    let machine = "start: the_first_state\naccept: the_first_state\ntransitions: [the_first_state -a-> the_first_state]";
    let block = fenced("automaton", &format!("{machine}\nrun: [half]"));
    assert_eq!(
        last_step(&block)["result"]["accept"],
        json!(["(the_first_state,the_first_state,the_first_state)"])
    );
    assert_shows(&block, &["with shorter names"]);
}

#[test]
fn the_lessons_on_machines_tell_what_they_add() {
    let block = |step: &str| {
        fenced(
            "automaton",
            &format!(
                "start: 1\naccept: 3\ntransitions: [1 -0-> 2, 2 -1-> 3, 2 -0-> 4]\nrun: [{step}]"
            ),
        )
    };
    let steps = [
        "star",
        "reverse",
        "{substring: {method: guess}}",
        "{map: {0: 77}}",
        "{inverse-map: {5: 01}}",
    ];
    let phrases = [
        "-edge from 3 to 1",
        "nothing accepts but 1",
        "4 00 yes none no",
        "2 4 0 77",
        "1→2→3",
    ];
    assert_shows(&steps.map(block).concat(), &phrases);
}

#[test]
fn distinguish_gives_the_first_shortest_suffix_or_null() {
    let third = regex(
        "(0+1)*1(0+1)^2",
        "run: [minimize, {distinguish: {words: [110, 111, 0111]}}]",
    );
    let pairs = last_step(&third)["work"]["pairs"].clone();
    let suffixes: Vec<&Value> = pairs
        .as_array()
        .unwrap()
        .iter()
        .map(|pair| &pair["suffix"])
        .collect();
    assert_eq!(
        suffixes,
        [&json!(["0", "0"]), &json!(["0", "0"]), &Value::Null]
    );
    assert_shows(
        &third,
        &["11000∉L", "11100∈L", "No suffix tells 111 from 0111"],
    );
    assert_eq!(
        last_step(&fenced("automaton", &format!("{EVEN}\nrun: [distinguish]")))["work"],
        json!({"pairs": [{"states": ["even", "odd"], "suffix": []}]})
    );
}

#[test]
fn trace_gives_each_set_and_passes_its_input_on() {
    let nfa = "start: p\naccept: r\ntransitions: [p -0-> p, p -0-> q, q -ε-> r, r -1-> r]\nrun: [{trace: [0, 10]}]";
    let runs = json!([
        {"word": ["0"], "sets": [["p"], ["p", "q", "r"]], "accepted": true},
        {"word": ["1", "0"], "sets": [["p"], [], []], "accepted": false},
    ]);
    assert_eq!(last_step(&fenced("automaton", nfa))["work"]["runs"], runs);
    assert_eq!(
        last_step(&regex("a*", "run: [{trace: aa}]"))["result"]["pattern"],
        "a*"
    );
}

#[test]
fn trace_finds_each_site_even_past_what_its_tables_show() {
    let search = |word: &str| {
        regex(
            "Σ*GAATTC",
            &format!("alphabet: [A, C, G, T]\nrun: [minimize, {{trace: {word}}}]"),
        )
    };
    assert_shows(
        &search("TGGAATTCAGAATTC"),
        &["accepts at positions 8 and 15"],
    );
    assert_shows(
        &search(&("A".repeat(2000) + "GAATTCA")),
        &["of 2,007 symbols are shown", "at position 2006"],
    );
}

#[test]
fn words_are_listed_in_order_and_counted_exactly() {
    assert_shows(
        &regex("(0+10)*", "run: [{words: 4}]"),
        &["{ε,0,00,10,…}", "1 1 2 3 5 8 13 21 34"],
    );
    assert_shows(
        &regex("[0-9]*", "run: [derivatives, {words: {length: 40}}]"),
        &[&format!("10{}", ",000".repeat(13))],
    );
}

#[test]
fn bad_options_say_what_to_write() {
    let cases: [(&str, &[&str]); 8] = [
        (
            "flip",
            &["`flip` needs the alphabet {0,1}", "map: {a: b, b: a}"],
        ),
        (
            "map",
            &["needs a word for each symbol", "map: {a: 01, b: ε}"],
        ),
        ("{map: {a: }}", &["`a` has no word", "a: ε"]),
        ("{inverse-map: {ε: a}}", &["the empty word is not a symbol"]),
        ("trace", &["needs a word to run"]),
        ("{distinguish: {words: a}}", &["from 2 to 256 words"]),
        ("{words: {length: 1000}}", &["from 0 to 64"]),
        ("{prefix: {method: gues}}", &["did you mean `guess`"]),
    ];
    for (step, expected) in cases {
        check(&regex("ab", &format!("run: [{step}]")))
            .fails(expected)
            .says(&["page.md:3:"]);
    }
}

#[test]
fn a_construction_that_outgrows_the_limit_names_it() {
    let blocks = [
        regex("(a+b)^9", "run: [minimize, {half: {all: true}}]"),
        regex("(a+b)^9", "run: [minimize, {cycle: {all: true}}]"),
        regex("a^{20}", "run: [minimize, {map: {a: 0101010}}]"),
        fenced("construct", "from: /(a^{11})*/ ∩ /(a^{13})*/"),
    ];
    for block in blocks {
        let book = Book::new(&[
            ("book.toml", "[limits]\nstates = 100"),
            ("content/page.md", &block),
        ]);
        book.run(&["check"]).fails(&["limit of 100 states"]);
    }
}

#[test]
fn a_rule_for_a_symbol_outside_the_alphabet_is_a_warning() {
    let page = fenced(
        "regex",
        "pattern: a*\nrun: [map: {a: b, b: a}]\nexpect: {equals: /b*/}",
    );
    check(&page)
        .succeeds()
        .says(&["`b` is not in the alphabet"]);
}
