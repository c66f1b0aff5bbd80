//! What a page shows of its prose: math, numbers, links, navigation and templates.

use crate::support::{Book, check, fenced, without_tags};

const MACHINE: &str = "start: a\naccept: b\ntransitions: {a: {0: b}}";

fn machine(name: &str) -> String {
    fenced("automaton", &format!("name: {name}\n{MACHINE}"))
}

/// Builds a book that must have no warning.
#[track_caller]
fn built(files: &[(&str, &str)]) -> Book {
    let book = Book::new(files);
    book.run(&["build", "--strict"]).succeeds();
    book
}

#[track_caller]
fn article(book: &Book, page: &str) -> String {
    between(
        &book.read(&format!("output/{page}.html")),
        "<article",
        "</article>",
    )
    .to_owned()
}

#[track_caller]
fn shown(markdown: &str) -> String {
    article(&built(&[("content/page.md", markdown)]), "page")
}

#[track_caller]
fn between<'a>(html: &'a str, open: &str, close: &str) -> &'a str {
    let after = html
        .split_once(open)
        .unwrap_or_else(|| panic!("no {open} in {html}"))
        .1;
    after.split_once(close).unwrap().0
}

/// The text of some HTML, with its white space collapsed.
fn text(html: &str) -> String {
    let runs = without_tags(html);
    runs.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn holds(html: &str, expected: &[&str]) {
    for part in expected {
        assert!(html.contains(part), "no {part:?} in:\n{html}");
    }
}

#[test]
fn each_spelling_of_math_is_typeset_and_nothing_else_is() {
    for (markdown, formulas) in [
        (r"$R_{ij}^{k}$ and $a^*b^* + R_{kk}^{k-1}$", 2),
        (
            r"\(\delta(q,a)\), \\(L^*\\), $ x \in L $, and $\(2^{|Q|}\)$",
            4,
        ),
        (r"it costs $5 or $10, and `$$DD` and `\(a\)` are code", 0),
        (r"$\text{if $i=j$}$", 1),
        (r"\[ L(M) = \bigcup_{f \in F} R_{1f}^{n} \]", 1),
        (
            "| Two | Only |\n| --- | --- |\n| $|w|$ | $\\{x \\mid |x| = 2\\}$ |",
            2,
        ),
    ] {
        let html = shown(markdown);
        assert_eq!(html.matches("<math").count(), formulas, "{html}");
        assert!(!html.contains("<em>"), "{html}");
    }
}

#[test]
fn a_pages_macro_holds_for_that_page_and_a_books_for_all() {
    let book = Book::new(&[
        ("book.toml", "[math.macros]\nLang = '\\mathrm{Lang}(#1)'"),
        (
            "content/a.md",
            r"$\newcommand{\twice}[1]{#1#1}$ $\Lang{\twice{w}}$",
        ),
        ("content/b.md", "Text.\n\nSee $\\twice{w}$."),
    ]);
    book.run(&["build"])
        .succeeds()
        .says(&["b.md:3:6", "unknown command `\\twice`"]);
    holds(&text(&article(&book, "a")), &["Lang", "(ww)"]);
    holds(
        &article(&book, "b"),
        &[r#"<code class="unparsed">\twice{w}</code>"#],
    );
}

#[test]
fn check_warns_of_math_links_anchors_and_images_at_their_lines() {
    let page = "## Products\n\n$\\frac$\n\n[a](pag.md)\n\n[b](#product)\n\n![c](c.png)\n\n[d](../../d.md)\n\n[[e]]";
    check(page).succeeds().says(&[
        "page.md:3:2",
        "page.md:5:1",
        "did you mean `page.md`?",
        "page.md:7:1",
        "did you mean `#products`?",
        "page.md:9:1",
        "the image `c.png` is missing",
        "page.md:11:1",
        "outside the source folder",
        "page.md:13:1",
    ]);
}

#[test]
fn each_spelling_of_a_link_leads_to_its_place() {
    let links = [
        (
            "[x](../2-closure.md#products)",
            "../2-closure.html#products",
        ),
        ("[x](/2-closure.html)", "../2-closure.html"),
        ("[x](../2-closure)", "../2-closure.html"),
        ("[[2-closure]]", "../2-closure.html"),
        ("[[2-Closure#Products|x]]", "../2-closure.html#products"),
        ("[[Closure properties]]", "../2-closure.html"),
        ("[x](README.md)", "index.html"),
        ("[x](./)", "index.html"),
        ("[x](../index.html)", "../index.html"),
        (
            "[x](<Übung 1.md#größe>)",
            "%C3%9Cbung%201.html#gr%C3%B6%C3%9Fe",
        ),
        ("[x](U%CC%88bung%201.md)", "%C3%9Cbung%201.html"),
        ("[x](#here)", "#here"),
        ("[x](../notes.pdf#page=2)", "../notes.pdf#page=2"),
        ("[x](mailto:a@example.org)", "mailto:a@example.org"),
        ("<a href=\"../2-closure.md\">x</a>", "../2-closure.html"),
    ];
    let page: String = links
        .iter()
        .map(|(link, _)| format!("{link}\n\n"))
        .collect();
    let book = built(&[
        (
            "content/2-closure.md",
            "# Closure properties\n\n## Products",
        ),
        ("content/notes.pdf", ""),
        ("content/part/README.md", "# Part"),
        ("content/part/Übung 1.md", "# Übung\n\n## Größe"),
        (
            "content/part/page.md",
            &format!("{page}<a id=\"here\"></a>"),
        ),
    ]);
    let html = article(&book, "part/page");
    let hrefs = html
        .split("href=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap());
    assert_eq!(hrefs.collect::<Vec<_>>(), links.map(|(_, href)| href));
}

#[test]
fn an_embedded_image_is_found_in_any_folder() {
    let book = built(&[
        ("content/a/page.md", "![[a b.png|300]]"),
        ("content/pictures/a b.png", ""),
    ]);
    holds(
        &article(&book, "a/page"),
        &["src=\"../pictures/a%20b.png\""],
    );
}

#[test]
fn an_empty_link_says_the_number_or_title_of_its_place() {
    let second = format!(
        "# Two\n\n[](#R), [](#lemma-1)\n\n{}{}::: lemma\nA.\n:::\n\n::: theorem Kleene {{#thm}}\nB.\n:::\n\n## The end",
        machine("Q"),
        machine("R")
    );
    let first = "# One\n\n[](2.md#R), [](2.md#thm), [](2.md#the-end), [](2.md)";
    let book = built(&[("content/1.md", first), ("content/2.md", &second)]);
    holds(
        &text(&article(&book, "1")),
        &["Figure 2.2, Theorem 2.1, The end, Two"],
    );
    let html = article(&book, "2");
    holds(
        &text(&html),
        &["Figure 2.2, Lemma 2.1", "Theorem 2.1 (Kleene) B."],
    );
    holds(&html, &["id=\"R\"", "id=\"thm\"", "id=\"lemma-1\""]);
}

#[test]
fn both_editions_agree_on_numbers() {
    let page = format!(
        "::: solution\n{}:::\n\n{}\nSee [](#B).",
        machine("A"),
        machine("B")
    );
    let book = Book::page(&page);
    for (edition, solution) in [
        ("show", "<div class=\"solution\""),
        ("fold", "<details class=\"solution\""),
        ("hide", "class=\"room\""),
    ] {
        book.run(&["build", "--strict", "--solutions", edition])
            .succeeds();
        let html = article(&book, "page");
        holds(&html, &[solution, ">Figure 1.1</a>"]);
        assert_eq!(html.contains("Figure 1.S1"), edition != "hide");
    }
}

#[test]
fn containers_and_lists_hold_prose_and_blocks() {
    let theorem = shown("> [!theorem] Kleene\n> Holding:\n>\n> ```regex\n> (a+b)*\n> ```");
    holds(&text(&theorem), &["Theorem 1.1 (Kleene) Holding:"]);
    holds(&theorem, &["id=\"block-1\""]);
    holds(
        &text(&shown("!!! note \"Indented callout\"\n    With a body.")),
        &["Indented callout", "With a body."],
    );
    holds(
        &text(&shown("::: sidenote\nKept.\n:::")),
        &["Sidenote", "Kept."],
    );
    let item = format!("1. A block:\n\n   {}", machine("M").replace('\n', "\n   "));
    holds(between(&shown(&item), "<li>", "</ol>"), &["<svg"]);
}

#[test]
fn code_is_highlighted_and_never_run() {
    let python = shown("```python\nif a < b: # why\n```");
    holds(
        &python,
        &["\"hl-keyword\">if</span> a &lt; b", "\"hl-comment\"># why"],
    );
    holds(
        &text(&shown("````markdown\n```regex\npattern: (\n```\n````")),
        &["```regex pattern: ( ```"],
    );
    holds(&shown("```nosuch\n</pre>\n```"), &["&lt;/pre&gt;"]);
}

#[test]
fn footnotes_are_numbered_as_they_are_marked_and_none_is_lost() {
    let html = shown("A[^z] B[^y] C[^z]\n\n[^x]: Unused.\n\n[^y]: Why.\n\n[^z]: Zed.");
    holds(&text(&html), &["A1 B2 C1", "Zed. ↑Why. ↑Unused."]);
    assert_eq!(html.matches("id=\"mark.1\"").count(), 1);
}

#[test]
fn a_computed_value_is_printed() {
    holds(
        &text(&shown(&format!(
            "{}\nIt has `=M.states` states.",
            machine("M")
        ))),
        &["It has 2 states."],
    );
}

#[test]
fn a_title_stays_text_everywhere() {
    let book = built(&[
        ("content/a.md", "---\ntitle: '</title><b>{{ x }}'\n---\n"),
        ("content/b.md", "[](a.md)"),
    ]);
    for page in ["a", "b", "index"] {
        let html = book.read(&format!("output/{page}.html"));
        holds(&html, &["&lt;b&gt;{{ x }}"]);
        assert!(!html.contains("<b>"), "{html}");
    }
}

#[test]
fn a_long_course_has_a_short_sidebar_and_a_full_contents_page() {
    let book = Book::new(&[("content/index.md", "# Home")]);
    for number in 1..=100 {
        book.write(
            &format!("content/{number}.md"),
            format!("# Lecture {number}"),
        );
    }
    book.run(&["build", "--strict"]).succeeds();
    let html = book.read("output/50.html");
    holds(
        &html,
        &[
            "rel=\"prev\" href=\"49.html\"",
            "rel=\"next\" href=\"51.html\"",
        ],
    );
    holds(&html, &["href=\"statebook/contents.html\""]);
    assert_eq!(
        between(&html, "<nav", "</nav>").matches("Lecture").count(),
        21
    );
    assert_eq!(
        article(&book, "statebook/contents")
            .matches("Lecture")
            .count(),
        100
    );
}

#[test]
fn an_edit_changes_one_shard_of_the_search_index() {
    let book = Book::new(&[]);
    for number in 1..=40 {
        book.write(&format!("content/{number}.md"), "Old.");
    }
    let index = || {
        book.run(&["build"]).succeeds();
        book.files("output/statebook/search")
    };
    let before = index();
    book.write("content/20.md", "New.");
    let changed = index()
        .into_iter()
        .filter(|(name, bytes)| before[name] != *bytes);
    assert_eq!(changed.map(|(name, _)| name).collect::<Vec<_>>(), ["1.js"]);
}

#[test]
fn a_book_replaces_templates_styles_and_scripts() {
    let template = "{% extends \"base.html\" %}{% block main %}{% include \"parts/tag.html\" %}{{ page.content | safe }}{% endblock %}";
    let book = built(&[
        ("content/a/b.md", "---\ntags: [<automata>]\n---\nText."),
        ("templates/page.html", template),
        (
            "templates/parts/tag.html",
            "<i>{{ root }} {{ page.extra.tags[0] }}</i>",
        ),
        ("templates/custom.css", ":root { --accent: teal }"),
        ("templates/search.js", "noSearch();"),
        ("templates/logo.svg", "<svg/>"),
    ]);
    holds(
        &book.read("output/a/b.html"),
        &["<i>../ &lt;automata&gt;</i><p>Text.</p>"],
    );
    assert!(
        book.read("output/statebook/style.css")
            .ends_with("teal }\n")
    );
    let script = book.read("output/statebook/script.js");
    assert!(script.contains("noSearch();") && !script.contains("statebookIndex"));
    assert_eq!(book.read("output/statebook/logo.svg"), "<svg/>");
}

#[test]
fn a_fault_in_a_template_names_its_line() {
    for (fault, cause) in [
        ("{% if %}", "this template fails"),
        ("{{ page.nosuch }}", "nosuch"),
        ("{{ root | nosuch }}", "nosuch"),
        ("{% include \"nosuch.html\" %}", "nosuch.html"),
        ("{% include \"page.html\" %}", "page.html"),
        ("{% extends \"nosuch.html\" %}", "nosuch.html"),
    ] {
        let book = Book::new(&[
            ("content/a.md", "A"),
            ("templates/page.html", &format!("\n{fault}")),
        ]);
        book.run(&["build"]).fails(&["page.html:2:", cause]);
    }
}
