//! Decks: what they hold, where they go, and how they look in a browser.

use std::process::Command;

use crate::support::{Book, Browser, in_each_browser, repository};

const LECTURE: &str = "# Lecture

## First

Before the rule.

::: notes
SPOKEN.[^n]
:::

::: page-only
READ
:::

::: slides-only
SLIDES[^s]
:::

---

After the rule.

## Machine

```automaton
name: N
start: q0
accept: q2
transitions: {q0: {0: [q0, q1], 1: q0}, q1: {1: q2}}
run: subset
```

## Exercises

::: exercise
QUESTION about [](#N).

::: solution
ANSWER
:::
:::

[^n]: MUTTERED
[^s]: PROJECTED
";

const MARKERS: [&str; 7] = [
    "SPOKEN",
    "MUTTERED",
    "READ",
    "SLIDES",
    "PROJECTED",
    "QUESTION",
    "ANSWER",
];

fn lecture(front: &str) -> Book {
    Book::page(&format!("---\n{front}\n---\n{LECTURE}"))
}

/// The markers that `text` has, joined by spaces.
fn markers(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| !c.is_alphanumeric() && !"+/".contains(c))
        .collect();
    let found = MARKERS.into_iter().filter(|marker| words.contains(marker));
    found.collect::<Vec<_>>().join(" ")
}

fn slides(book: &Book, output: &str, flags: &[&str]) -> crate::support::Ran {
    book.run(&[&["slides", "content/page.md", "--output", output], flags].concat())
}

#[test]
fn each_edition_has_its_own_text() {
    let book = lecture("slides: true");
    for (flags, expected) in [
        (&[][..], "SPOKEN MUTTERED SLIDES PROJECTED QUESTION ANSWER"),
        (&["--no-notes"], "SLIDES PROJECTED QUESTION ANSWER"),
        (&["--solutions", "hide"], "SLIDES PROJECTED QUESTION"),
    ] {
        let ran = slides(&book, "deck.html", flags).succeeds();
        assert_eq!(markers(&book.read("deck.html")), expected, "{flags:?}");
        assert_eq!(
            ran.stderr.contains("with the speaker's notes"),
            flags.is_empty()
        );
    }

    let ran = book.run(&["build", "--strict"]).succeeds();
    ran.says(&["the speaker's `::: notes` of 1 page: page.md"]);
    let mut site = book.files("output");
    let deck = String::from_utf8(site.remove("page.slides.html").unwrap()).unwrap();
    assert_eq!(markers(&deck), "SLIDES PROJECTED QUESTION ANSWER");
    site.retain(|name, _| !name.ends_with(".otf") && !name.ends_with(".txt"));
    let rest: Vec<u8> = site.into_values().flatten().collect();
    assert_eq!(
        markers(&String::from_utf8_lossy(&rest)),
        "READ QUESTION ANSWER"
    );

    for handout in ["a.html", "a.tex"] {
        book.run(&["handout", "content/page.md", "-o", handout])
            .succeeds();
        assert_eq!(markers(&book.read(handout)), "READ QUESTION");
    }
}

#[test]
fn solutions_default_to_the_books_setting() {
    let book = lecture("slides: false");
    book.write("book.toml", "[build]\nsolutions = \"hide\"\n");
    slides(&book, "deck.html", &[]).succeeds();
    assert_eq!(
        markers(&book.read("deck.html")),
        "SLIDES PROJECTED QUESTION"
    );
    slides(&book, "deck.html", &["--solutions", "show"]).succeeds();
    assert!(book.read("deck.html").contains("<div class=\"solution\""));
}

#[test]
fn notes_stay_a_callout_unless_the_front_matter_has_slides() {
    for front in ["date: May", "slides: week1.pdf"] {
        let book = lecture(front);
        book.run(&["build", "--strict"]).succeeds();
        let page = book.read("output/page.html");
        assert!(page.contains("data-kind=\"notes\"") && page.contains("SPOKEN"));
        assert!(!book.path("output/page.slides.html").exists());
        let ran = slides(&book, "deck.html", &[]).succeeds();
        ran.says(&[
            "the page shows them to everyone",
            "page.md:10",
            "slides: false",
        ]);
    }
    for (flag, has_deck) in [("false", false), ("off", false), ("on", true)] {
        let book = lecture(&format!("slides: {flag}"));
        book.run(&["build", "--strict"])
            .succeeds()
            .says(&["`::: notes`"]);
        assert!(!book.read("output/page.html").contains("SPOKEN"));
        assert_eq!(book.path("output/page.slides.html").exists(), has_deck);
    }
}

#[test]
fn the_page_and_its_deck_agree_on_numbers() {
    let example =
        |only: &str, text: &str| format!(":::: {only}\n::: example\n{text}\n:::\n::::\n\n");
    let parts = [
        ("page-only", "One"),
        ("slides-only", "Aside"),
        ("notes", "Spoken"),
        ("tip", "Two"),
    ];
    let text = parts.map(|(only, text)| example(only, text)).concat();
    let book = Book::page(&format!("---\nslides: true\nnumber: 4\n---\n{text}"));
    book.run(&["build", "--strict"]).succeeds();
    for path in ["output/page.html", "output/page.slides.html"] {
        assert!(
            book.read(path).contains("Example 4.2</span></span> Two"),
            "{path}"
        );
    }
}

#[test]
fn a_sites_deck_is_linked_follows_its_page_and_goes_with_the_key() {
    let book = Book::new(&[
        (
            "content/week 1/a.md",
            "---\nslides: yes\n---\n# A\n\n![](p.svg)",
        ),
        ("content/week 1/p.svg", "<svg/>"),
        ("content/b.md", "[deck](<week 1/a.slides.html>)"),
    ]);
    book.run(&["build", "--strict"]).succeeds();
    assert!(
        book.read("output/b.html")
            .contains("href=\"week%201/a.slides.html\"")
    );
    assert!(
        book.read("output/week 1/a.html")
            .contains("<a href=\"a.slides.html\">Slides</a>")
    );
    let deck = book.read("output/week 1/a.slides.html");
    assert!(deck.contains("src=\"p.svg\"") && deck.contains("url(\"../statebook/fonts/"));
    assert!(deck.len() < 200_000, "{} bytes", deck.len());
    book.write("content/week 1/a.md", "# A");
    book.run(&["build"])
        .succeeds()
        .says(&["b.md:1", "there is no page or file"]);
    assert!(!book.path("output/week 1/a.slides.html").exists());
}

#[test]
fn a_student_build_removes_a_deck_that_no_manifest_lists() {
    let book = lecture("slides: true");
    book.run(&["build"]).succeeds();
    std::fs::remove_dir_all(book.path("output/.statebook")).unwrap();
    book.write("content/page.md", "# No deck now");
    book.run(&["build", "--solutions", "hide"]).succeeds();
    assert!(!book.path("output/page.slides.html").exists());
}

#[test]
fn a_deck_replaces_only_our_own_files() {
    let book = lecture("slides: true");
    book.write("mine.html", "Mine");
    slides(&book, "mine.html", &[]).fails(&["the deck would take the place of", "--force"]);
    assert_eq!(book.read("mine.html"), "Mine");
    slides(&book, "mine.html", &["--force"]).succeeds();
    let first = book.read("mine.html");
    slides(&book, "mine.html", &[]).succeeds();
    assert!(book.read("mine.html") == first);
    book.write("mine.html", first.replace("QUESTION", "Edited"));
    slides(&book, "mine.html", &[]).fails(&["edited"]);

    book.write("output/page.slides.html", "Mine");
    book.run(&["build"]).fails(&["page.slides.html"]);
    assert_eq!(book.read("output/page.slides.html"), "Mine");

    book.write("content/page.slides.md", "# Another page");
    book.run(&["build", "-o", "site"])
        .fails(&["would both be `page.slides.html`"]);
    assert!(book.read("site/page.slides.html").contains("Another page"));
}

#[test]
fn a_deck_with_solutions_or_notes_is_withheld_as_a_key() {
    let notes = Book::page("---\nslides: false\n---\n# A\n\n::: notes\nSPOKEN\n:::\n");
    for (book, flags) in [(lecture("slides: true"), &["--no-notes"][..]), (notes, &[])] {
        slides(&book, "content/key.html", flags)
            .succeeds()
            .says(&["answer key"]);
        slides(&book, "content/open.html", &["--solutions", "hide"]).succeeds();
        book.run(&["build", "--solutions", "hide"])
            .succeeds()
            .says(&["withheld"]);
        assert!(!book.path("output/key.html").exists());
        assert!(book.path("output/open.html").exists());
    }
}

#[test]
fn bad_requests_write_nothing() {
    let book = lecture("slides: true");
    let ran = slides(&book, "deck.tex", &[]).says(&["`.html` or `.pdf`"]);
    assert_eq!(ran.code, Some(2));
    book.run(&["slides", ".", "-o", "deck.html"])
        .fails(&["one page"]);
    slides(&book, "deck.pdf", &["--browser", "none-such"]).fails(&["no browser"]);
    let false_claim = "::: notes\n```regex\npattern: a*\nexpect: {accepts: [b]}\n```\n:::\n";
    book.write("content/page.md", false_claim);
    slides(&book, "deck.html", &["--no-notes"]).fails(&["page.md:4"]);
    assert_eq!(
        book.files("").into_keys().collect::<Vec<_>>(),
        ["content/page.md"]
    );
}

fn step_through(browser: Browser, book: &Book) {
    book.run(&["build", "--strict"]).succeeds();
    browser.run("slides.js", &[book.path("output").to_str().unwrap()]);
}

in_each_browser!(every_slide_of_the_example_course_can_be_read_from_the_back);
fn every_slide_of_the_example_course_can_be_read_from_the_back(browser: Browser) {
    let book = Book::example_course();
    for (name, bytes) in book.files("content") {
        let text = String::from_utf8_lossy(&bytes);
        if name.ends_with(".md") && name != "SUMMARY.md" && !text.contains("\nslides: true\n") {
            let text = match text.strip_prefix("---\n") {
                Some(rest) => format!("---\nslides: true\n{rest}"),
                None => format!("---\nslides: true\n---\n{text}"),
            };
            book.write(&format!("content/{name}"), text);
        }
    }
    step_through(browser, &book);
}

in_each_browser!(what_is_too_large_for_a_slide_is_parted);
fn what_is_too_large_for_a_slide_is_parted(browser: Browser) {
    let each = |count: usize, pattern: &str, between: &str| {
        let one = |n: usize| {
            pattern
                .replace('#', &n.to_string())
                .replace('%', &((n + 1) % count).to_string())
        };
        (0..count).map(one).collect::<Vec<_>>().join(between)
    };
    let wide = ["head#", "---", "cell#"].map(|cell| format!("|{}|", each(24, cell, "|")));
    let mut page = std::fs::read_to_string(repository("tests/it/slides/crowded.md")).unwrap();
    for (name, text) in [
        (
            "@SENTENCES",
            each(60, "This is sentence# of a paragraph that never ends.", " "),
        ),
        (
            "@ITEMS",
            each(20, "   - inner#\n", "") + &each(15, "4. outer#", "\n"),
        ),
        ("@LINES", each(50, "line# = #", "\n")),
        ("@ROWS", each(30, "| row# | % |", "\n")),
        ("@WIDE", wide.join("\n")),
        ("@TERMS", each(40, "(a+b)^{#}", " + ")),
        ("@WORD", "w".repeat(150)),
        ("@ALIGNED", each(30, "x_{#} &= y + #", " \\\\ ")),
        ("@RING", each(20, "  q#: {a: q%}", "\n")),
    ] {
        page = page.replace(name, &text);
    }
    step_through(browser, &Book::page(&page));
}

#[test]
#[ignore = "needs Firefox and Node.js"]
fn a_deck_is_taught_from_in_firefox() {
    let book = lecture("slides: true");
    slides(&book, "deck.html", &[]).succeeds();
    Browser("firefox").run("deck.js", &[book.root().to_str().unwrap()]);
}

#[test]
#[ignore = "needs Chromium, Node.js and poppler"]
fn a_deck_is_taught_from_and_printed_with_a_page_for_each_step() {
    let book = lecture("slides: true");
    slides(&book, "deck.html", &[]).succeeds();
    let steps = Browser("chromium").run("deck.js", &[book.root().to_str().unwrap()]);
    slides(&book, "deck.pdf", &[]).succeeds();
    let poppler = |program: &str, rest: &[&str]| {
        let output = Command::new(program)
            .arg(book.path("deck.pdf"))
            .args(rest)
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert!(poppler("pdfinfo", &[]).contains("960 x 540 pts"));
    let text = poppler("pdftotext", &["-"]);
    let pages: Vec<String> = text.split_terminator('\u{c}').map(markers).collect();
    assert_eq!(pages.len().to_string(), steps.trim());
    assert_eq!(pages[pages.len() - 2..], ["QUESTION", "QUESTION ANSWER"]);
    assert!(!text.contains("SPOKEN"));
}
