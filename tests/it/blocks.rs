//! Steps, claims, language expressions, families and random exercises.

use serde_json::{Value, json};

use crate::support::{Book, check, eval, fenced, without_tags};

const NFA: &str = "start: q0\naccept: q2\ntransitions:\n  q0: {0: [q0, q1], 1: q2}\n  q1: {0: q2}\n  q2: {1: [q1, q2]}";
const EPSILON_NFA: &str = "states: [q0, q1, q2, q3]\nstart: q0\naccept: q2
transitions: [q0 -0-> q0, q0 -ε-> q1, q1 -1-> q1, q1 -1-> q2, q1 -ε-> q3, q3 -0-> q2, q2 -0-> q2]";

fn automaton(machine: &str, keys: &str) -> String {
    fenced("automaton", &format!("{machine}\n{keys}"))
}

fn ops(block: &Value) -> Vec<String> {
    let each = block["steps"].as_array().unwrap().iter();
    each.map(|step| {
        format!(
            "{}{}",
            step["op"].as_str().unwrap(),
            if step["implied"] == true { "?" } else { "" }
        )
    })
    .collect()
}

#[test]
fn subsets_are_named_and_ordered_as_found() {
    let blocks = eval(&automaton(NFA, "run: [subset]"));
    let dfa = &blocks[0]["result"];
    assert_eq!(
        dfa["states"],
        json!(["{q0}", "{q0,q1}", "{q2}", "{q0,q1,q2}", "{}", "{q1,q2}"])
    );
    assert_eq!(dfa["accept"], json!(["{q2}", "{q0,q1,q2}", "{q1,q2}"]));
    assert_eq!(dfa["transitions"][4], json!(["{q2}", "0", "{}"]));
    let all = eval(&automaton(
        NFA,
        "run: [subset: {all: true, names: letters}]",
    ));
    assert_eq!(
        all[0]["result"]["states"],
        json!(["A", "B", "C", "D", "E", "F", "G", "H"])
    );
}

#[test]
fn the_textbook_chooses_the_closure_and_an_option_wins() {
    let start = |front: &str, step: &str| {
        eval(&format!("{front}{}", automaton(EPSILON_NFA, step)))[0]["result"]["start"].take()
    };
    let sipser = "---\nnotation: {textbook: sipser}\n---\n";
    assert_eq!(start("", "run: remove-epsilon"), json!(["q0"]));
    assert_eq!(
        start(sipser, "run: remove-epsilon"),
        json!(["q0", "q1", "q3"])
    );
    assert_eq!(
        start(sipser, "run: [remove-epsilon: {closure: before}]"),
        json!(["q0"])
    );
}

#[test]
fn missing_steps_are_implied() {
    let page = fenced("regex", "name: R\npattern: ab*\nrun: minimize")
        + &automaton("name: P\nstart: p\naccept: p\ntransitions: p -a-> q", "")
        + &fenced("construct", "from: R.input ∩ ¬P\nrun: simplify");
    let blocks = eval(&page);
    assert_eq!(ops(&blocks[0]), ["thompson?", "subset?", "minimize"]);
    assert_eq!(
        ops(&blocks[2]),
        [
            "complete?",
            "complement",
            "thompson?",
            "subset?",
            "intersect",
            "eliminate?",
            "simplify"
        ]
    );
}

#[test]
fn an_operator_can_be_a_step_with_options() {
    let even = automaton(
        "name: E\nstart: e\naccept: e\ntransitions: [e -a-> o, o -a-> e]",
        "",
    );
    let with = |step: &str| even.clone() + &fenced("construct", &format!("from: E\nrun: [{step}]"));
    assert_eq!(
        eval(&with("xor: {with: E}"))[1]["result"]["states"],
        json!(["(e,e)", "(o,o)"])
    );
    assert_eq!(
        eval(&with("xor: {with: E, all: true, names: letters}"))[1]["result"]["states"],
        json!(["A", "B", "C", "D"])
    );
    check(&(even + &fenced("construct", "from: union(E)"))).fails(&["takes two languages"]);
}

#[test]
fn a_complement_ranges_over_the_symbols_of_every_operand() {
    check(&fenced(
        "construct",
        "from: ¬/a*/ ∩ /b/\nexpect: {equals: /b/}",
    ))
    .succeeds();
    check(&fenced(
        "construct",
        "from: ¬/a*/\nalphabet: [a, b]\nexpect: {equals: /Σ*bΣ*/}",
    ))
    .succeeds();
    check(&fenced(
        "construct",
        "from: /Σ*/ \\ /a*/\nexpect: {empty: true}",
    ))
    .succeeds();
}

#[test]
fn each_false_claim_says_why_and_all_come_in_one_run() {
    let claims =
        "name: N\nexpect:\n  accepts: 10\n  rejects: 00\n  equals: /1+00/\n  contains: /0*/
  states: 4..6\n  deterministic: true\n  minimal: true\n  empty: true\n  finite: true";
    check(&automaton(NFA, claims)).fails(&[
        "the machine rejects `10`",
        "the machine accepts `00`",
        "the machine accepts `01`, and `/1+00/` does not",
        "`/0*/` accepts `ε`, and the machine does not",
        "has 3 states, not 4..6",
        "on `0`, `q0` goes to `q0` and `q1`",
        "is not a DFA",
        "the language holds `1`",
        "the language is infinite",
    ]);
}

#[test]
fn minimal_names_the_states_that_could_be_merged() {
    let machine = "start: a\naccept: [b, c]\ntransitions: [a -0-> b, a -1-> c]";
    check(&automaton(machine, "expect: {minimal: true}"))
        .fails(&["no word tells `b` and `c` apart"]);
    check(&automaton(
        machine,
        "run: [minimize, trim]\nexpect: {minimal: true, states: 2, finite: true}",
    ))
    .succeeds();
}

#[test]
fn a_rejected_word_outside_the_alphabet_is_a_warning() {
    check(&automaton(NFA, "expect: {rejects: 0o}"))
        .succeeds()
        .says(&["warning", "`o` is not in the alphabet"]);
    check(&automaton(NFA, "expect: {accepts: 0o}")).fails(&["`o` is not in the alphabet"]);
}

#[test]
fn a_wrong_line_of_a_chain_is_pointed_at() {
    check(&fenced(
        "regex",
        "chain:\n  - a(ba)*\n  - (ab)*a\n  - (ab)*",
    ))
    .fails(&["page.md:5:5", "this line accepts `ε`"]);
}

#[test]
fn slips_in_steps_and_names_get_hints() {
    let regex = |keys: &str| check(&fenced("regex", &format!("pattern: ab*\n{keys}")));
    regex("run: [thompson, subsets]").fails(&["page.md:3:17", "did you mean `subset`?"]);
    regex("run: [subset: {name: letters}]").fails(&["did you mean `names`?"]);
    regex("run: [subset: letters]").fails(&[
        "expected options such as `{names: …}`",
        "write `subset: {names: letters}`\n",
    ]);
    check(&fenced(
        "transducer",
        "start: p\naccept: p\ntransitions: [p -0/1-> p]",
    ))
    .fails(&["a transducer does not accept"]);
    regex("run: [union]").fails(&["`from: A ∪ B`"]);
    regex("expect: {states: 2}").fails(&["result is a regex"]);
    regex("expect: {equals: ab*}").fails(&["between slashes"]);
    regex("run: [rename: {to: [a, a, b, c, d, e]}]").fails(&["two states would be called `a`"]);
    check(&(fenced("construct", "from: B") + &fenced("regex", "name: B\npattern: b")))
        .fails(&["`B` is not defined yet"]);
    check(&automaton(NFA, "layout: {rows: [[q0, q11]]}"))
        .fails(&["no state `q11`", "did you mean `q1`?"]);
}

#[test]
fn a_fault_is_not_reported_again_by_the_blocks_that_use_it() {
    let ran = check(
        &(fenced("regex", "name: A\npattern: (a")
            + &fenced("construct", "from: A*")
            + "`=A.states`\n"),
    );
    assert_eq!(
        ran.fails(&["never closed"]).stderr.matches("-->").count(),
        1
    );
}

#[test]
fn a_family_is_checked_for_each_value() {
    let family = |claim: &str| {
        fenced(
            "regex",
            &format!(
                "pattern: (0+1)*1(0+1)^{{k-1}}\nlet: {{k: 1..5}}\nrun: minimize\nexpect: {{states: {claim}}}"
            ),
        )
    };
    let blocks = eval(&family("2^k"));
    assert_eq!(blocks[0]["cases"][4]["let"], json!({"k": 5}));
    assert_eq!(
        blocks[0]["cases"][4]["result"]["states"]
            .as_array()
            .unwrap()
            .len(),
        32
    );
    check(&family("2k")).fails(&["has 8 states, not 6", "k = 3"]);
    let book = Book::page(&family("2^k"));
    book.write("book.toml", "[limits]\nstates = 26");
    book.run(&["check"])
        .fails(&["limit of 26 states", "[limits]", "`k: 1.."]);
}

#[test]
fn a_machine_past_the_limit_is_refused_by_name() {
    let book = Book::page(&fenced(
        "regex",
        "pattern: (0+1)*1(0+1)^{40}\nrun: [minimize]",
    ));
    book.write("book.toml", "[limits]\nstates = 5_000");
    book.run(&["check"])
        .fails(&["page.md:3:7", "limit of 5,000 states", "`states = 10_000`"]);
}

#[test]
fn random_exercises_are_worth_setting() {
    let mut page = String::new();
    for seed in 0..15 {
        for (kind, claims) in [
            ("dfa", "deterministic: true"),
            ("nfa", "deterministic: false"),
            ("enfa", "deterministic: false"),
        ] {
            let name = format!("{kind}{seed}");
            page += &fenced(
                "automaton",
                &format!(
                    "name: {name}\nrandom: {{kind: {kind}, states: 4, seed: {seed}}}\nexpect: {{{claims}, states: 4, empty: false}}"
                ),
            );
            page += &fenced(
                "construct",
                &format!("from: ¬{name}\nexpect: {{empty: false}}"),
            );
            page += &fenced(
                "construct",
                &format!(
                    "from: {name}\nrun: trim\nexpect: {{states: {}}}",
                    if kind == "dfa" { "1..4" } else { "4" }
                ),
            );
        }
        page += &fenced(
            "regex",
            &format!("random: {{size: 5, seed: {seed}}}\nrun: minimize\nexpect: {{states: 4..6}}"),
        );
    }
    check(&page).succeeds();
    check(&fenced(
        "automaton",
        "random: {kind: dfa, states: 1, seed: 1}",
    ))
    .fails(&["worth setting"]);
    check(&fenced(
        "automaton",
        "random: {kind: dfa, states: 2, seed: 1}\nrun: minimize\nexpect: {states: 3}",
    ))
    .fails(&["met this block's `expect`", "has 2 states, not 3"]);
}

/// Books store seeds. These values may never change.
#[test]
fn a_seed_gives_the_same_exercise_in_every_release() {
    let drawn = |fence: &str, body: &str| {
        let input = eval(&fenced(fence, body))[0]["input"].take();
        let text = |value: &Value| {
            value
                .as_array()
                .unwrap()
                .iter()
                .map(|part| part.as_str().unwrap())
                .collect::<Vec<_>>()
                .join(",")
        };
        match input["transitions"].as_array() {
            Some(edges) => format!(
                "{} / {}",
                edges.iter().map(text).collect::<Vec<_>>().join(" "),
                text(&input["accept"])
            ),
            None => input["pattern"].as_str().unwrap().to_owned(),
        }
    };
    let all = [
        drawn("automaton", "random: {kind: dfa, states: 4, seed: 1}"),
        drawn("automaton", "random: {kind: nfa, states: 4, seed: 1}"),
        drawn(
            "automaton",
            "random: {kind: enfa, states: 4, seed: 7}\nalphabet: [a, b, c]",
        ),
        drawn(
            "automaton",
            "random: {kind: nfa, states: 3, seed: 2}\nrun: subset\nexpect: {states: 5..7}",
        ),
        drawn("regex", "random: {size: 8, seed: 1}"),
        drawn("regex", "random: {size: 5, seed: 2026}\nalphabet: [a, b]"),
    ];
    assert_eq!(
        all,
        [
            "q0,0,q1 q0,1,q2 q1,0,q3 q1,1,q2 q2,0,q1 q2,1,q3 q3,0,q3 q3,1,q2 / q2,q3",
            "q0,0,q1 q0,1,q2 q1,0,q3 q1,1,q2 q1,1,q3 q2,0,q1 q3,1,q2 / q2",
            "q0,a,q1 q0,b,q0 q1,c,q1 q1,c,q2 q2,,q0 q2,a,q3 q3,a,q2 q3,a,q3 q3,b,q3 / q0,q1",
            "q0,0,q2 q0,1,q1 q1,0,q2 q1,1,q2 q2,0,q0 q2,0,q1 / q1",
            "((0|1)*|1)(1|0)0(0*|1*)",
            "(ab|(aa)*)b"
        ]
    );
}

#[test]
fn the_answer_to_a_worksheet_block_does_not_get_out_by_its_name() {
    let question = automaton(NFA, "name: W\nrun: [subset]\nworksheet: true");
    let hidden = |rest: &str| {
        let book = Book::page(&format!("{question}\n{rest}"));
        (book.run(&["build", "--solutions", "hide"]), book)
    };
    let (ran, book) = hidden(&fenced(
        "construct",
        "from: W\nrun: [minimize]\nworksheet: true",
    ));
    ran.succeeds();
    assert_eq!(
        book.files("output/figures").into_keys().collect::<Vec<_>>(),
        ["page/W/00-input.dot", "page/W/00-input.svg"]
    );
    assert!(!book.read("output/page.html").contains("{q0,q1,q2}"));
    hidden(&fenced("construct", "from: W"))
        .0
        .fails(&["would show `W`"]);
    hidden(&fenced("regex", "pattern: 0\nrun: [union: {with: W}]"))
        .0
        .fails(&["would show `W`"]);
    hidden("`=W.states`")
        .0
        .succeeds()
        .says(&["prints a value of `W`"]);
    hidden("::: note Solution to 1\nx\n:::")
        .0
        .succeeds()
        .says(&["looks like a solution"]);
    let (ran, _) = hidden(&(fenced("construct", "from: W.input") + "`=W.input.states`"));
    assert!(!ran.succeeds().stderr.contains("warning"));
}

/// The rows of each table of work on the page, with `|` between cells and the working of a cell in brackets.
fn tables_shown(markdown: &str) -> Vec<Vec<String>> {
    let book = Book::page(markdown);
    book.run(&["build"]).succeeds();
    let html = book
        .read("output/page.html")
        .replace("<small>", "[")
        .replace("</small>", "]")
        .replace("<td", "|<td");
    let steps = html.split("<figure").map(|part| {
        part.split_once("</figure>")
            .map_or(part, |(_, after)| after)
    });
    let text = |row: &str| -> String { without_tags(row).split_whitespace().collect() };
    let bodies = steps
        .flat_map(|part| part.split("<tbody").skip(1))
        .map(|rest| rest.split("</tbody>").next().unwrap());
    bodies
        .map(|body| body.split("<tr").skip(1).map(text).collect())
        .collect()
}

#[test]
fn the_page_shows_the_subset_table_cell_for_cell() {
    assert_eq!(
        tables_shown(&automaton(NFA, "run: [subset]")),
        [[
            "→{q0}|{q0,q1}|{q2}",
            "{q0,q1}|[{q0,q1}∪{q2}]{q0,q1,q2}|[{q2}∪∅]{q2}",
            "∗{q2}|∅|{q1,q2}",
            "∗{q0,q1,q2}|[{q0,q1}∪{q2}∪∅]{q0,q1,q2}|[{q2}∪∅∪{q1,q2}]{q1,q2}",
            "∅|∅|∅",
            "∗{q1,q2}|[{q2}∪∅]{q2}|[∅∪{q1,q2}]{q1,q2}",
        ]]
    );
}

#[test]
fn the_page_shows_the_closures_and_the_new_table_cell_for_cell() {
    assert_eq!(
        tables_shown(&automaton(EPSILON_NFA, "run: [remove-epsilon]")),
        [
            ["q0|{q0,q1,q3}", "q1|{q1,q3}", "q2|{q2}", "q3|{q3}"],
            [
                "→q0|[E({q0,q2})]{q0,q1,q2,q3}|[E({q1,q2})]{q1,q2,q3}",
                "q1|[E({q2})]{q2}|[E({q1,q2})]{q1,q2,q3}",
                "∗q2|[E({q2})]{q2}|∅",
                "q3|[E({q2})]{q2}|∅",
            ],
        ]
    );
}

#[test]
fn the_page_shows_the_rounds_of_minimisation_cell_for_cell() {
    let dfa = "start: p\naccept: s\ntransitions: [p -a-> q, p -b-> r, q -a-> s, r -a-> s, q -b-> p, r -b-> p, \"s -a,b-> s\"]";
    let tables = tables_shown(&automaton(dfa, "run: [minimize]"));
    assert_eq!(
        tables[0],
        [
            "q|[round1]a",
            "r|[round1]a|≡",
            "s|[round0]ε|[round0]ε|[round0]ε"
        ]
    );
    assert_eq!(
        tables_shown(&automaton(dfa, "run: [minimize: {method: partition}]")),
        [[
            "0|{p,q,r}{s}|Acceptingandrejectingstates.",
            "1|{p}{q,r}{s}|Ona,pgoesinto{p,q,r},whileqandrgointo{s}.",
            "2|{p}{q,r}{s}|Noclasssplits.",
        ]]
    );
}

#[test]
fn a_huge_alphabet_is_computed_with_but_not_tabled() {
    let symbols: Vec<String> = (0..3000).map(|n| format!("s{n}")).collect();
    let machine = format!(
        "alphabet: [{}]\nstart: p\naccept: q\ntransitions: p -Σ-> q",
        symbols.join(", ")
    );
    let book = Book::page(&automaton(
        &machine,
        "run: [minimize]\nshow: [input, steps, table]\nexpect: {states: 3}",
    ));
    book.run(&["build"]).succeeds();
    let page = book.read("output/page.html");
    assert!(page.contains("With 3,000 symbols, this is too wide to show.") && page.len() < 20_000);
}
