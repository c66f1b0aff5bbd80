//! What a page shows of a block's work, and what it leaves to the figure files.

use crate::support::{Book, check, eval, fenced, without_tags};

const NFA: &str = "start: p\naccept: q\ntransitions: [p -a-> p, p -b-> p, p -a-> q]";
const FOUR: &str = "start: 1\naccept: 2\ntransitions:\n  1: {a: 1, b: 3, c: 4}\n  2: {c: 3, b: 4}\n  \
    3: {a: 2, b: 3, c: 3}\n  4: {a: 1, b: 3, c: 4}";
const ROTATIONS: &str = "pattern: 01+0011\nrun: [cycle, words]";
const PRODUCT: &str = "from: /(0+1)*1/ ∩ /(00+1)*/\nrun: [eliminate]";
const SUBSET_METHOD: &str = "TheDFAremembers";

fn automaton(machine: &str, rest: &str) -> String {
    fenced("automaton", &format!("{machine}\n{rest}"))
}

pub fn built(markdown: &str) -> Book {
    let book = Book::page(markdown);
    book.run(&["build", "--strict"]).succeeds();
    book
}

/// The text area of the student's handout.
pub fn printed(book: &Book) -> String {
    book.run(&["handout", "content/page.md", "--output", "page.html"])
        .succeeds();
    let html = book.read("page.html");
    html[html.find("<main").unwrap()..html.find("</main>").unwrap()].to_owned()
}

pub fn text(html: &str) -> String {
    without_tags(html).split_whitespace().collect()
}

pub fn on_paper(markdown: &str) -> String {
    text(&printed(&Book::page(markdown)))
}

pub fn files(book: &Book) -> Vec<String> {
    book.files("output/figures/page/block-1")
        .into_keys()
        .collect()
}

#[track_caller]
pub fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(
            text.contains(&phrase.replace(' ', "")),
            "no {phrase:?} in:\n{text}"
        );
    }
}

#[test]
fn an_implied_step_is_one_sentence_on_paper_and_keeps_its_files() {
    let book = built(&fenced("regex", ROTATIONS));
    let html = printed(&book);
    assert_has(
        &text(&html),
        &[
            "construction gives an ε-NFA with 14 states.",
            "gives a DFA with 35 states.",
        ],
    );
    assert!(!text(&html).contains(SUBSET_METHOD));
    assert_eq!(html.matches("<figure").count(), 2);
    assert!(text(&book.read("output/page.html")).contains(SUBSET_METHOD));
    for stem in ["04-thompson", "08-cycle", "09-subset", "10-words"] {
        assert!(files(&book).contains(&format!("{stem}.svg")), "{stem}");
    }
}

#[test]
#[ignore = "needs Chromium and pdftotext"]
fn a_few_words_take_a_few_pages() {
    for (block, most) in [
        (fenced("regex", ROTATIONS), 3),
        (fenced("construct", PRODUCT), 4),
    ] {
        let book = Book::page(&format!("# Title\n\n{block}"));
        book.run(&["handout", "content/page.md", "--output", "page.pdf"])
            .succeeds();
        let mut reader = std::process::Command::new("pdftotext");
        let output = reader.arg(book.path("page.pdf")).arg("-").output().unwrap();
        let pages = output
            .stdout
            .iter()
            .filter(|&&byte| byte == b'\x0c')
            .count();
        assert!((1..=most).contains(&pages), "{pages} pages");
    }
}

#[test]
fn a_method_is_stated_once_where_every_reader_sees_it() {
    let block = automaton(NFA, "run: [subset]");
    let count = |page: &str| {
        text(&built(page).read("output/page.html"))
            .matches(SUBSET_METHOD)
            .count()
    };
    assert_eq!(count(&format!("{block}\nAgain.\n\n{block}")), 1);
    assert_eq!(count(&format!("::: solution\n{block}:::\n\n{block}")), 2);
    assert_eq!(
        count(&format!(
            "{block}\n{}",
            automaton(NFA, "run: [subset]\ndetail: full")
        )),
        2
    );
    let thompson = |pattern: &str| fenced("regex", &format!("pattern: {pattern}\nrun: [thompson]"));
    let page = on_paper(&(thompson("a+b") + &thompson("(a+c)*")));
    assert_eq!(
        [
            page.matches("Union,").count(),
            page.matches("Star,").count()
        ],
        [1, 1]
    );
}

#[test]
fn the_nearest_detail_wins() {
    let shown = |front: &str, keys: &str| {
        let page = format!("---\ntitle: T\n{front}\n---\n{}", automaton(NFA, keys));
        let book = Book::new(&[
            ("book.toml", "[build]\ndetail = \"none\""),
            ("content/page.md", &page),
        ]);
        let page = text(&printed(&book));
        [page.contains(SUBSET_METHOD), page.contains("Startfrom")]
    };
    assert_eq!(shown("", "run: [subset]"), [false, false]);
    assert_eq!(shown("detail: work", "run: [subset]"), [false, true]);
    assert_eq!(
        shown("detail: work", "run: [subset]\ndetail: auto"),
        [true, true]
    );
    assert_eq!(
        shown("", "run: [subset: {detail: work}]\ndetail: full"),
        [false, true]
    );
    check(&automaton(NFA, "detail: wrok")).fails(&["`work`"]);
    check("---\ndetail: lots\n---\nText.")
        .succeeds()
        .says(&["warning", "`lots`"]);
}

#[test]
fn no_figure_is_drawn_twice_running() {
    let minimal = "start: p\naccept: q\ntransitions: {p: {a: q}, q: {a: p}}";
    let book = built(&automaton(minimal, "run: [minimize]"));
    assert_eq!(printed(&book).matches("<figure").count(), 1);
    assert!(files(&book).contains(&"01-minimize.svg".to_owned()));
}

#[test]
fn a_tangled_figure_gives_way_unless_the_author_places_it() {
    let block = |layout: &str| {
        fenced(
            "regex",
            &format!("pattern: (0+1)*1(0+1)^4\nrun: [minimize]\nshow: result\n{layout}"),
        )
    };
    let book = built(&block(""));
    let html = printed(&book);
    assert!(html.contains("too tangled") && html.contains("<table") && !html.contains("<figure"));
    assert_eq!(files(&book), ["00-minimize.dot", "00-minimize.svg"]);
    let placed = built(&block("layout: {engine: dot}"));
    assert!(placed.read("output/page.html").contains("<figure"));

    let keywords = "pattern: if+in+for+else+while\nrun: [minimize]\nshow: result";
    assert_has(
        &on_paper(&fenced("regex", keywords)),
        &["is not drawn: every missing edge leads to it."],
    );

    let ends_in_01 = "start: s1\naccept: s3\ntransitions: {s1: {0: s2, 1: s1}, s2: {0: s2, 1: s3}, s3: {0: s2, 1: s1}}";
    let half = on_paper(&automaton(ends_in_01, "run: [half]"));
    assert_has(&half, &["This run of the new machine."]);
    assert!(!half.contains("Thewholemachine,"));
}

#[test]
fn a_drawing_too_wide_for_paper_is_printed_as_its_table() {
    let book = built(&fenced(
        "regex",
        "pattern: a^{30}\nrun: [glushkov]\nshow: result",
    ));
    assert!(book.read("output/page.html").contains("<figure"));
    let html = printed(&book);
    assert!(html.contains("<table") && !html.contains("<figure"));
}

#[test]
fn a_machine_too_large_to_draw_has_a_dot_file_that_reads_back() {
    let book = built(&fenced(
        "regex",
        "pattern: (0+1)*1(0+1)^8\nrun: [minimize]\nshow: result",
    ));
    assert_eq!(files(&book), ["00-minimize.dot"]);
    let file = "output/figures/page/block-1/00-minimize.dot";
    book.run(&["equiv", file, "/(0+1)*1(0+1)^8/"]).succeeds();
}

#[test]
fn elimination_drops_dead_states_at_once_and_shows_the_indexed_line() {
    let page = on_paper(&fenced("construct", PRODUCT));
    assert_has(
        &page,
        &[
            "from (C,E) and (B,E), so drop them",
            "(A,A) is q1",
            "∅* = ε",
        ],
    );
    assert_eq!(page.matches("Removestate").count(), 2);
    assert!(!page.contains("T(("));
    let page = on_paper(&automaton(FOUR, "run: [eliminate]"));
    assert_has(&page, &["T(1,1) ← T(1,1) + T(1,4)T(4,4)*T(4,1) = a + cc*a"]);
    assert!(!page.contains("multiplyingout"));
}

#[test]
fn arden_and_kleene_spend_nothing_on_a_dead_state() {
    let machine =
        "start: p\naccept: q\ntransitions: {p: {a: q, b: d}, q: {a: p, b: d}, d: {a: d, b: d}}";
    assert!(!on_paper(&automaton(machine, "run: [arden]")).contains("Xd"));
    assert!(!on_paper(&automaton(machine, "run: [kleene]")).contains("k=3:"));
}

#[test]
fn before_and_after_stand_side_by_side() {
    for step in ["reverse", "prefix", "complement", "remove-epsilon"] {
        let edge = if step == "remove-epsilon" {
            "p -ε-> q"
        } else {
            "p -a-> q"
        };
        let machine = format!("start: p\naccept: q\ntransitions: [{edge}, q -a-> q]");
        let html = printed(&Book::page(&automaton(&machine, &format!("run: [{step}]"))));
        let row = html
            .split_once(r#"class="abreast wide"><figure"#)
            .expect(step)
            .1;
        assert!(
            row.split_once("</figure>\n")
                .unwrap()
                .1
                .starts_with("<figure"),
            "{step}"
        );
        assert_eq!(html.matches("<figure").count(), 2, "{step}");
    }
}

#[test]
fn hidden_work_leaves_no_unexplained_name_and_the_json_keeps_its_own() {
    let block = fenced(
        "regex",
        "alphabet: [A, C, G, T]\npattern: Σ*TATA\nrun: [minimize: {detail: none}]",
    );
    let page = on_paper(&block);
    assert!(page.contains("𝑞4") && !page.contains('{'), "{page}");
    assert!(
        eval(&block)[0]["result"]["states"][0]
            .as_str()
            .unwrap()
            .starts_with("{{q0,")
    );
    // Sets of the author's own states need no explanation.
    assert_has(
        &on_paper(&automaton(NFA, "run: [subset]\nshow: result")),
        &["{𝑝,𝑞}"],
    );
    // An option still finds a state by the name that an implied step gave it.
    check(&automaton(
        NFA,
        "run: [minimize, rename: {to: {\"{p,q}\": seen}}]",
    ))
    .succeeds();
}

#[test]
fn the_input_and_the_result_are_captioned_and_cited_apart() {
    let keys = "name: D\ncaption: Guessing.\nresult-caption: SecretAnswer.\nrun: [subset]";
    let page = format!(
        "{}\nFrom [](#D.input) to [](#D.result).\n",
        automaton(NFA, keys)
    );
    let html = built(&page).read("output/page.html");
    let at = |part: &str| html.find(part).unwrap_or_else(|| panic!("no {part}"));
    assert!(
        at("Guessing.") < at("Subset construction") && at("Start from") < at(r#"id="D.result""#)
    );
    assert_has(
        &text(&html),
        &[
            "Figure 1.2. SecretAnswer.",
            "From Figure 1.1 to Figure 1.2.",
        ],
    );

    let book = Book::page(&page.replace("run:", "worksheet: true\nrun:"));
    book.run(&["build", "--strict", "--solutions", "hide"])
        .succeeds();
    for (path, bytes) in book.files("output") {
        assert!(
            !String::from_utf8_lossy(&bytes)
                .to_lowercase()
                .contains("secretanswer"),
            "{path}"
        );
    }
}

#[test]
fn a_blank_table_has_the_same_shape_whatever_the_answer() {
    let sheet = |edges: &str, step: &str| {
        let machine = format!("states: [p, q, u]\nstart: p\naccept: q\ntransitions: [{edges}]");
        let html = printed(&Book::page(&automaton(
            &machine,
            &format!("run: [{step}]\nworksheet: true"),
        )));
        html[html.find("<table").unwrap()..html.rfind("</table>").unwrap()].to_owned()
    };
    for step in [
        "subset",
        "minimize",
        "minimize: {method: partition}",
        "distinguish",
        "eliminate",
    ] {
        let [few, many] = [
            "p -a-> q, q -a-> p, u -a-> p",
            "p -a-> q, q -a-> u, u -a-> p",
        ];
        assert_eq!(sheet(few, step), sheet(many, step), "{step}");
    }
}

#[test]
fn a_chain_has_reasons_and_named_parts() {
    let chain = |last: &str, definition: &str| {
        let lines = format!(
            "chain:\n  - r_1^0 + s s* r_1^0  # the recurrence\n  - {last}  by: since $ε + ss^* = s^*$"
        );
        fenced(
            "regex",
            &format!("{lines}\nwhere:\n  - s = a+b\n  - r_1^0 = {definition}"),
        )
    };
    let page = on_paper(&chain("s* r_1^0", "cs"));
    assert_has(
        &page,
        &["Let s = a+b and r10 = cs.", "= s* r10 since ε + ss* = s*"],
    );
    assert_has(&page, &["r10 the recurrence"]);
    let hashes = fenced("regex", "chain:\n  - a  # b\n  - a#b");
    assert_eq!(eval(&hashes)[0]["result"]["pattern"], "a#b");
    assert_eq!(
        eval(&chain("s* r_1^0", "cs"))[0]["result"]["pattern"],
        "(a|b)*c(a|b)"
    );
    check(&chain("s r_1^0", "c")).fails(&["page.md:4:", "not equal to the line above"]);
    check(&chain("s* r_1^0", "c r_1^0")).fails(&["page.md:7:", "is not defined yet"]);
    check(&chain("s* r_1^0", "(s")).fails(&["page.md:7:"]);
}

#[test]
fn sentences_are_true_of_odd_machines() {
    let regex = |pattern: &str, step: &str| {
        on_paper(&fenced(
            "regex",
            &format!("pattern: {pattern}\nrun: [{step}]"),
        ))
    };
    assert_has(&regex("a", "thompson"), &["The NFA for a,"]);
    assert_has(&regex("a∅+b", "glushkov"), &["no word uses a1"]);
    assert_has(
        &regex("a∅", "minimize: {method: brzozowski}"),
        &["With no start state"],
    );
    let starts = "start: [p, q]\naccept: r\ntransitions: [p -a-> r, q -b-> r, r -a-> q]";
    assert_has(
        &on_paper(&automaton(starts, "run: [arden]")),
        &["rolling up"],
    );

    let old_edge = "start: p\naccept: r\ntransitions: [p -1-> r, p -ε-> q, q -0-> r]";
    let html = printed(&Book::page(&automaton(old_edge, "run: [remove-epsilon]")));
    let marked = html
        .split(r#"<tspan class="new""#)
        .skip(1)
        .map(|rest| &rest[rest.find('>').unwrap() + 1..][..1]);
    assert_eq!(marked.collect::<Vec<_>>(), ["0"]);
}

#[test]
fn two_tuples_share_no_letter_and_the_author_can_choose_them() {
    let page = |keys: &str| {
        on_paper(&automaton(
            NFA,
            &format!("run: [subset]\nshow: [input, tuple, result]\n{keys}"),
        ))
    };
    assert_has(&page(""), &["M = (Q,Σ,δ,p,F)", "M′ = (Q′,Σ,δ′,{p},F′)"]);
    assert_has(&page("name: M2"), &["M2 = (Q′,"]);
    let chosen = page("tuple: N = (K, Σ, Δ, s, F)\nresult-tuple: D");
    assert_has(
        &chosen,
        &[
            "N = (K,Σ,Δ,s,F) K = {p,q}",
            "s = p Δ a b",
            "D = (Q,Σ,δ,{p},F′)",
        ],
    );
    check(&automaton(NFA, "tuple: (K, Σ, Δ)")).fails(&["has 5 parts", "(Q, Σ, δ, s, F)"]);
    check(&automaton(NFA, "tuple: N = K, Σ")).fails(&["not the letters"]);
}

#[test]
fn grammars_follow_the_same_rules() {
    let block = fenced("grammar", "rules:\n  - S -> aSb | ε\nrun: [cyk: aabb]");
    let page = on_paper(&format!("{block}\nAgain.\n\n{block}"));
    assert_eq!(page.matches("givesagrammarwith").count(), 2, "{page}");
    let [once, twice] = [on_paper(&block).len(), page.len()];
    assert!(twice < 2 * once - 50, "the method is stated twice");
}

#[test]
fn elimination_reads_off_a_lone_edge_without_the_formula_for_two_states() {
    let page = |accept: &str, more: &str| {
        let machine =
            format!("start: p\naccept: {accept}\ntransitions: [p -a-> q, q -b-> r{more}]");
        on_paper(&automaton(&machine, "run: [eliminate]"))
    };
    assert_has(
        &page("r", ""),
        &["Only T(p,r) is left, so it is the language. L = ab"],
    );
    assert_has(&page("r", ", r -c-> r"), &["L = T(p,r)T(r,r)* L = abc*"]);
    assert_has(&page("[p, r]", ""), &["adds ε. L = ε + T(p,r) L = ε + ab"]);
    for more in [", p -c-> p", ", r -c-> p"] {
        assert_has(&page("r", more), &["Two states are left."]);
    }
}

#[test]
fn every_round_of_a_long_elimination_has_its_heading() {
    let page = on_paper(&fenced(
        "regex",
        "pattern: abcabca\nrun: [glushkov, eliminate]",
    ));
    assert_eq!(page.matches("Removestate").count(), 6);
}

#[test]
fn work_on_an_implied_machine_that_cannot_be_drawn_comes_with_its_table() {
    let page = on_paper(&fenced(
        "regex",
        "pattern: (0+1)*1(0+1)^4+0^9\nrun: [minimize]",
    ));
    assert_has(&page, &["The DFA that this step starts from. State 0 1"]);
}

#[test]
fn both_operands_of_a_product_are_drawn_though_one_was_just_seen() {
    let first = automaton(
        "name: A\nstart: p\naccept: p\ntransitions: [p -a-> q, q -a-> p]",
        "",
    );
    let traced = fenced("construct", "from: A\nrun: [trace: [aa]]");
    let product = fenced("construct", "from: A ∩ /aaa/");
    let html = printed(&Book::page(&(first + &traced + &product)));
    let rest = html.split_once("product construction").unwrap().1;
    assert_eq!(rest.matches("<figure").count(), 3);
}

#[test]
fn cyk_does_not_repeat_the_grammar_or_borrow_a_letter_of_it() {
    let page = |rules: &str| {
        on_paper(&fenced(
            "grammar",
            &format!("rules: [{rules}]\nrun: [cnf, cyk: ab]"),
        ))
    };
    let long = page("S -> aSb | ab");
    assert!(!long.contains("thisstepstartsfrom"), "{long}");
    assert_has(&long, &["X1 → ", "S is in V1,2"]);
    assert_has(&page("S -> ab"), &["S is in X1,2"]);
}

#[test]
fn a_chain_with_an_undefined_name_is_told_of_where() {
    for line in ["r_{12}^0", "r_1"] {
        check(&fenced("regex", &format!("chain:\n  - a\n  - {line}"))).fails(&["under `where`"]);
    }
}

#[test]
fn two_methods_in_a_row_are_warned_of_and_their_huge_rounds_stay_off_paper() {
    let machine = "start: 1\naccept: 2\ntransitions: [1 -a-> 1 -b-> 2 -a-> 2 -b-> 1]";
    check(&fenced(
        "automaton",
        &format!("{machine}\nrun: [kleene, arden]"),
    ))
    .succeeds()
    .says(&["`arden` starts from the expression that `kleene` gives"]);
    let page = on_paper(&fenced(
        "automaton",
        &format!("{machine}\nrun: [kleene, thompson, arden]\ndetail: full"),
    ));
    assert_eq!(page.matches("Solvefor").count(), 1);
}

#[test]
fn the_expression_of_a_large_machine_is_printed_without_its_work() {
    for (step, work) in [
        ("kleene", "fromthebottomup"),
        ("eliminate", "Removestate"),
        ("arden", "Solvefor"),
    ] {
        let block = format!("pattern: (a+b)*abb\nrun: [{step}]");
        let (short, full) = (
            built(&fenced("regex", &block)),
            built(&fenced("regex", &format!("{block}\ndetail: full"))),
        );
        let paper = text(&printed(&short));
        assert_has(
            &paper,
            &["With 14 states, the work is too long", "It gives: L="],
        );
        assert!(!paper.contains(work), "{step}");
        assert!(
            text(&short.read("output/page.html")).contains(work),
            "{step}"
        );
        assert!(text(&printed(&full)).contains(work), "{step}");
        assert_eq!(files(&short), files(&full));
    }
    let dense = on_paper(&fenced("regex", "pattern: (a+b)*a\nrun: [arden]"));
    assert_has(&dense, &["arrows, the work is too long"]);
}

#[test]
fn an_answer_of_pages_is_cut_short_and_says_so() {
    let block = "pattern: (0+1)*1(0+1)^3\nrun: [minimize, eliminate]";
    let paper = on_paper(&fenced("regex", block));
    let (_, answer) = paper.split_once("Itgives:").unwrap();
    assert_has(answer, &["Only its beginning is shown: it has"]);
    assert!(answer.chars().count() < 600, "{answer}");
}

#[test]
fn a_step_can_go_back_to_the_default_detail() {
    let block = "pattern: ab*\ndetail: none\nrun: [thompson, subset";
    let has_table = |rest: &str| {
        on_paper(&fenced("regex", &format!("{block}{rest}]"))).contains("Nonewsetisleft")
    };
    assert!(has_table(": {detail: auto}") && !has_table(""));
}
