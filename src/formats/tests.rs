//! Tests of reading each file format, and of round trips through the writers.

use super::*;
use crate::theory::regular::automaton::testing::{assert_same_language, machines};
use crate::theory::regular::regex::testing::expression;
use crate::theory::rng::Rng;
use crate::theory::{Automaton, Name, Names};

/// A machine's states, alphabet and edges on one line.
pub fn summarize(machine: &Automaton) -> String {
    let states = machine.states().map(|q| {
        let start = if machine.is_start(q) { ">" } else { "" };
        let accept = if machine.is_accepting(q) { "*" } else { "" };
        format!("{start}{}{accept}", machine.name(q))
    });
    let edges = machine.transitions().map(|(p, label, q)| {
        let symbol = label.map_or("", |a| machine.alphabet().symbol(a));
        format!("{}({symbol}){}", machine.name(p), machine.name(q))
    });
    let parts = [
        states.collect::<Vec<_>>().join(" "),
        machine.alphabet().symbols().join(" "),
        edges.collect::<Vec<_>>().join(" "),
    ];
    parts.join(" | ")
}

fn import(path: &str, text: &str, overrides: &Overrides) -> (Option<Imported>, String) {
    let mut sink = Sink::default();
    let imported = read(
        &SourceFile::new(path, text),
        overrides,
        &Limits::default(),
        &mut sink,
    );
    assert_eq!(imported.is_none(), sink.has_errors(), "{text}");
    assert!(
        sink.as_slice()
            .iter()
            .all(|diagnostic| !diagnostic.hints.is_empty()),
        "{sink:?}"
    );
    (
        imported,
        sink.as_slice().iter().map(ToString::to_string).collect(),
    )
}

/// Checks what is read, and that the diagnostics contain `message`. If that is empty, there must be
/// none.
#[track_caller]
fn assert_reads(path: &str, text: &str, overrides: &Overrides, expected: &str, message: &str) {
    let (imported, messages) = import(path, text, overrides);
    let read = match imported.map(|imported| imported.value) {
        Some(Value::Finite(machine)) => summarize(&machine),
        Some(Value::Expression(expression)) => expression.regex.to_string(),
        Some(other) => write_yaml(&other),
        None => "refused".to_owned(),
    };
    assert_eq!(read, expected, "{text}\n{messages}");
    assert!(
        messages.contains(message) && messages.is_empty() == message.is_empty(),
        "{text}\n{messages}"
    );
}

#[track_caller]
fn assert_all(path: &str, wrap: impl Fn(&str) -> String, cases: &[(&str, &str, &str)]) {
    for (text, expected, message) in cases {
        assert_reads(path, &wrap(text), &Overrides::default(), expected, message);
    }
}

fn jff_with_label(label: &str) -> String {
    format!(
        "<structure><type>fa</type><automaton><state id='0' name='p'><initial/></state><state id='1' name='q'><final/></state>\
         <transition><from>0</from><to>1</to><read>{label}</read></transition></automaton></structure>"
    )
}

#[test]
fn jflap_labels_are_read_as_meant() {
    assert_all(
        "m.jff",
        jff_with_label,
        &[
            ("", ">p q* |  | p()q", ""),
            ("ab", ">p q* p.1 | a b | p(a)p.1 p.1(b)q", ""),
            ("[0-2]", ">p q* | 0 1 2 | p(0)q p(1)q p(2)q", ""),
            (",", ">p q* | , | p(,)q", ""),
            ("&lt;", ">p q* | < | p(<)q", ""),
            ("0, 1", ">p q* | 0 1 | p(0)q p(1)q", "literal: true"),
            (
                "λ,[a-b]",
                ">p q* | a b | p()q p(a)q p(b)q",
                "the empty word",
            ),
            ("a ", ">p q* | a | p(a)q", "spaces"),
            ("a+", ">p q* p.1 | + a | p(a)p.1 p.1(+)q", "as in JFLAP"),
        ],
    );
}

#[test]
fn a_block_can_ask_for_another_reading() {
    let literal = Overrides {
        literal: true,
        ..Overrides::default()
    };
    assert_reads(
        "m.jff",
        &jff_with_label("0,λ"),
        &literal,
        ">p q* p.1 p.2 | , 0 λ | p(0)p.1 p.1(,)p.2 p.2(λ)q",
        "",
    );
    let long = Overrides {
        alphabet: Some(Alphabet::new(["push", "coin"])),
        ..Overrides::default()
    };
    assert_reads(
        "m.jff",
        &jff_with_label("coin,push"),
        &long,
        ">p q* | push coin | p(push)q p(coin)q",
        "a choice",
    );
    assert_reads(
        "m.jff",
        &jff_with_label("x"),
        &long,
        "refused",
        "`x` is not in the alphabet",
    );
}

#[test]
fn jflap_files_of_each_version_are_read() {
    let old = "\n<?xml version='1.0'?><structure><type>fa</type><state id='7'><x>1</x><y>2</y><initial/></state>\
        <state id='3' name='q7'><x>30</x><y>4</y><final/></state><transition><from>7</from><to>3</to></transition></structure>";
    let new = "<structure type='editor_panel'><structure type='transition_graph'><structure type='fsa'>\
        <structure type='input_alph'><symbol>go</symbol><symbol>z</symbol></structure>\
        <structure type='state_set'><state><name>p</name><id>0</id></state><state><name>q</name><id>1</id></state></structure>\
        <structure type='start_state'><state><id>1</id></state></structure>\
        <structure type='final_states'><state><id>0</id></state></structure>\
        <structure type='transition_set'><fsa_trans><input>go</input><from><id>1</id></from><to><id>0</id></to></fsa_trans></structure>\
        </structure><state_point_map><state_point><state>0</state><point><x>1</x><y>2</y></point></state_point>\
        <state_point><state>1</state><point><x>30</x><y>4</y></point></state_point></state_point_map></structure></structure>";
    for (text, expected) in [
        (old, ">q7 q7'* |  | q7()q7'"),
        (new, "p* >q | go z | q(go)p"),
    ] {
        assert_reads("m.JFLAP", text, &Overrides::default(), expected, "");
        let positions = import("m.jff", text, &Overrides::default())
            .0
            .unwrap()
            .positions;
        assert_eq!(positions.unwrap(), [(1.0, 2.0), (30.0, 4.0)]);
    }
}

#[test]
fn jflap_expressions_have_their_own_signs() {
    let wrap = |text: &str| {
        format!("<structure><type>re</type><expression>{text}</expression></structure>")
    };
    assert_all(
        "m.jff",
        wrap,
        &[
            ("(a+!)*e", "(a|ε)*e", ""),
            ("a?.", "a\\?\\.", ""),
            ("a|b", "a|b", "JFLAP reads it as a symbol"),
            ("a(b", "refused", "m.jff:1:40"),
        ],
    );
    let new =
        "<structure type='regex'><structure type='exp'><exp>a+b</exp></structure></structure>";
    assert_reads("m.jff", new, &Overrides::default(), "a|b", "");
}

#[test]
fn other_jflap_files_are_rejected_by_name() {
    assert_all(
        "m.jff",
        str::to_owned,
        &[
            (
                "<structure><type>lsystem</type></structure>",
                "refused",
                "L-system",
            ),
            (
                "<structure><type>regular pumping lemma</type></structure>",
                "refused",
                "pumping-lemma game",
            ),
            (
                "<structure type='editor_panel'><structure type='block_tm'/></structure>",
                "refused",
                "building blocks",
            ),
            ("<svg/>", "refused", "not a JFLAP file"),
            ("<structure><type>fa", "refused", "XML syntax"),
            (
                "<!DOCTYPE a [<!ENTITY b SYSTEM 'other.txt'>]><a>&b;</a>",
                "refused",
                "entity",
            ),
            (&"<a>".repeat(100_000), "refused", "nesting limit"),
            (
                &jff_with_label("a").replace("<initial/>", ""),
                "refused",
                "no start state",
            ),
            (
                &jff_with_label("a").replace("<to>1", "<to>q"),
                "refused",
                "no state has the id `q`",
            ),
            (
                &jff_with_label("a").replace("id='1'", "id='0'"),
                "refused",
                "two states",
            ),
            (" ", "refused", "empty"),
        ],
    );
}

#[test]
fn each_convention_for_marking_states_in_dot_is_read() {
    let marks = [
        "s [shape=point]; s -> p; q [shape=doublecircle]",
        "s [style=invis]; s -> p [label=start]; q [peripheries=2]",
        "\"\" -> p; q -> f; f [shape=point]",
        "__start0 -> p; {node [shape=doublecircle] q}; note [shape=plaintext]",
        "node [shape=doublecircle]; q; node [shape=none]; s; node [shape=circle]; s -> p; q -> p [style=invis]",
        "node [shape=plaintext]; q [peripheries=2]; p -> s [dir=back]",
        "p\u{a0}[initial=“true”]; q [shape=doublecircle]",
    ];
    for marks in marks {
        let text = format!("digraph {{ {marks}; p -> q [label=a] }}");
        assert_reads(
            "m.gv",
            &text,
            &Overrides::default(),
            ">p q* | a | p(a)q",
            "",
        );
    }
}

#[test]
fn dot_labels_are_read_as_drawn() {
    let wrap =
        |rest: &str| format!("digraph {{ \"\" -> p; q [shape=doublecircle]; p -> q {rest} }}");
    assert_all(
        "m.dot",
        wrap,
        &[
            ("[label=\" 0, 1 \"]", ">p q* | 0 1 | p(0)q p(1)q", ""),
            ("[label=\"a,\\nb\\l\"]", ">p q* | a b | p(a)q p(b)q", ""),
            (
                "[label=<<i>&epsilon;</i>,&#97;>]",
                ">p q* | a | p()q p(a)q",
                "",
            ),
            ("[xlabel=\"$\\lambda$\"]", ">p q* |  | p()q", ""),
            (
                "[label=\"\\\\\", dir=both]",
                ">p q* | \\ | p(\\)q q(\\)p",
                "",
            ),
            (
                "[label=a]; p [label=<q<sub>0</sub>>]",
                ">q0 q* | a | q0(a)q",
                "",
            ),
            ("[label=a]; p [label=q]", ">p q* | a | p(a)q", ""),
            ("", ">p q* |  | p()q", "no label"),
            (
                "[label=\"[0-9]\"]",
                ">p q* | [0-9] | p([0-9])q",
                "one symbol",
            ),
            ("[label=\"a/1\"]", "refused", "Mealy"),
            ("[label=\"a, X -> ε\"]", "refused", "pushdown"),
            ("[label=\"a → b, R\"]", "refused", "Turing"),
        ],
    );
}

#[test]
fn invalid_dot_is_rejected() {
    let many_nodes = format!("{{{}}}", "a ".repeat(2000));
    assert_all(
        "m.dot",
        str::to_owned,
        &[
            ("digraph { p -> q [label=a] }", "refused", "`start: p`"),
            ("graph {\n p -> q }", "refused", "m.dot:2:4"),
            ("graph { p -- q }", "refused", "undirected"),
            (
                "digraph { p -> q [label=\"a] }",
                "refused",
                "quote is never closed",
            ),
            ("digraph { p -> q", "refused", "never closed"),
            ("digraph { p } digraph { q }", "refused", "second graph"),
            (
                &format!("digraph {}", "{".repeat(100_000)),
                "refused",
                "nesting limit",
            ),
            (
                &format!("digraph {{ p [label=<{}>] }}", "<b>".repeat(300)),
                "refused",
                "nesting limit",
            ),
            (
                &format!("digraph {{ {many_nodes} -> {many_nodes} }}"),
                "refused",
                "limit of 400,000",
            ),
        ],
    );
}

#[test]
fn a_block_supplies_the_start_and_accepting_states() {
    let names = |name: &str| Some(vec![Excerpt::new(name, 0)]);
    let text = "digraph { a [label=p]; a -> q [label=0] }";
    for (start, expected, message) in [
        ("a", ">p q* | 0 | p(0)q", ""),
        ("q", "p >q* | 0 | p(0)q", ""),
        ("pp", "refused", "`p`"),
    ] {
        let overrides = Overrides {
            start: names(start),
            accept: names("q"),
            ..Overrides::default()
        };
        assert_reads("m.dot", text, &overrides, expected, message);
    }
}

#[test]
fn yaml_files_hold_a_machine_or_a_pattern() {
    assert_all(
        "m.yml",
        str::to_owned,
        &[
            (
                "Start: p\naccept: p\ntransitions: [p -a-> p]",
                ">p* | a | p(a)p",
                "",
            ),
            ("pattern: [ab]*", "(a|b)*", ""),
            ("start: p\nacept: p", "refused", "`accept`"),
            ("pattern: a\nexpect: {states: 1}", "refused", "move it"),
            ("pattern: a\nstart: p", "refused", "both"),
            ("```yaml\npattern: a\n```", "refused", "fence"),
        ],
    );
}

const HOSTILE: [&str; 36] = [
    "</script>",
    "\"",
    "'",
    "\\",
    "$",
    "{{ x }}",
    "node",
    "#",
    "*",
    ",",
    "0,1",
    "ε",
    "λ",
    "Σ",
    "eps",
    "null",
    "00",
    "~",
    " ",
    " a ",
    "a: b",
    "- x",
    "[0-9]",
    "&amp;",
    "]]>",
    "“x”",
    "\u{a0}",
    "e\u{301}",
    "\t",
    "a\nb",
    "->",
    "coin",
    "a",
    "ab",
    "𝛿",
    "caption",
];

#[test]
fn written_files_read_back_as_the_same_machine() {
    let mut rng = Rng::new(1);
    for machine in machines(400, 5) {
        let mut pool = HOSTILE.to_vec();
        let mut pick = || pool.swap_remove(rng.below(pool.len()));
        let alphabet = Alphabet::new([pick(), pick(), pick()]);
        let names = Names::list(machine.states().map(|_| Name::atom(pick())).collect());
        let accepting = machine.states().map(|q| machine.is_accepting(q)).collect();
        let machine = Automaton::new(
            alphabet,
            names,
            machine.start().to_vec(),
            accepting,
            machine.transitions().collect(),
        );
        let value = Value::from(machine.clone());
        let jff = write_jff(&value, None, &Limits::default()).unwrap();
        for (path, text) in [("m.yaml", write_yaml(&value)), ("m.jff", jff)] {
            assert_reads(path, &text, &Overrides::default(), &summarize(&machine), "");
        }
    }
}

#[test]
fn written_expressions_read_back_as_the_same_language() {
    let limits = Limits::default();
    for text in [
        "(a|b)*abb",
        "(ab)^+ b?",
        "(a*)* Σ^2 b^0",
        "∅",
        "\\+\\!\\(",
        "\"coin\"",
        "\"go\" \"on\"*",
        "a\\ε\\#'",
    ] {
        let expression = expression(text);
        let value = Value::from(expression.clone());
        for (path, text) in [
            ("m.yaml", write_yaml(&value)),
            ("m.jff", write_jff(&value, None, &limits).unwrap()),
        ] {
            let (imported, messages) = import(path, &text, &Overrides::default());
            assert_eq!(messages, "", "{text}");
            let read = imported.unwrap().value.to_finite(&limits).unwrap();
            assert_same_language(&read, &expression.to_machine(&limits).unwrap());
        }
    }
}

#[test]
fn damaged_files_are_read_or_rejected() {
    let dot = "digraph { s [shape=point]; s -> p; subgraph x { edge [label=<a,<b>b</b>>] p -> {q r} }; q -> p [label=\"\\n&#949;\"] }";
    let yaml = "start: p\naccept: [q]\ntransitions:\n  - p -a,b-> q\n  - q: {a: [p, q]}\n";
    let expression = "<structure><type>re</type><expression>(a+!)*b</expression></structure>";
    let mut rng = Rng::new(2);
    for (path, valid) in [
        ("m.dot", dot),
        ("m.jff", &jff_with_label("a,bc")),
        ("m.jff", expression),
        ("m.yaml", yaml),
    ] {
        for _ in 0..1500 {
            let mut text = valid.to_owned();
            for _ in 0..=rng.below(3) {
                let from = text.floor_char_boundary(rng.below(text.len()));
                let to = text.ceil_char_boundary(from + rng.below(4));
                text.replace_range(
                    from..to,
                    ["", HOSTILE[rng.below(HOSTILE.len())]][rng.below(2)],
                );
            }
            import(path, &text, &Overrides::default());
        }
    }
}

#[test]
fn odd_names_and_symbols_are_written_so_that_they_read_back() {
    let written = |text: &str| {
        let (read, said) = import("m.yaml", text, &Overrides::default());
        write_yaml(&read.unwrap_or_else(|| panic!("{text}\n{said}")).value)
    };
    let pda = |name: &str| {
        format!("start: p\nby: empty\nstack: Z\ntransitions: |\n  p -a, Z/ε-> {name}\n")
    };
    for text in [
        pda("q_\\alpha"),
        pda("q\\"),
        pda("'say \"a\"'"),
        pda("q\u{7}"),
        "rules: |\n  E -> T E x | a b\n  T -> 'T E' | 'a b'\n".to_owned(),
    ] {
        let once = written(&text);
        assert_eq!(written(&once), once);
    }
}
