//! Books, settings and pages as they lie on disk.

use unicode_normalization::UnicodeNormalization;

use crate::support::{Book, fenced};

const MACHINE: &str = "start: été\naccept: fin\ntransitions:\n  été: {\"0,1\": fin}\n";

fn site(book: &Book, args: &[&str]) -> Vec<String> {
    book.run(&[&["build"], args].concat()).succeeds();
    let names = book.files("output").into_keys();
    let ours = |name: &String| {
        name.ends_with(".html") || name.ends_with(".txt") || name.ends_with(".toml")
    };
    names
        .filter(|name| ours(name) && !name.starts_with('.') && !name.starts_with("statebook/"))
        .collect()
}

fn evaluated(book: &Book, path: &str) -> serde_json::Value {
    let ran = book.run(&["eval", path]).succeeds();
    serde_json::from_str::<serde_json::Value>(&ran.stdout).unwrap()["blocks"][0]["result"].take()
}

#[test]
fn a_file_as_any_editor_saves_it_gives_the_same_machine() {
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
        |text| text.nfd().collect::<String>().into(),
        |text| {
            text.replace(' ', "\u{A0}")
                .replace("\"0,1\"", "“0,1”")
                .into()
        },
        |text| {
            text.replace("  ", "\t")
                .replace("start", "Start")
                .replace("automaton", "Automaton")
                .into()
        },
    ];
    let book = Book::new(&[("m.yaml", MACHINE)]);
    let expected = evaluated(&book, "m.yaml");
    assert_eq!(expected["states"], serde_json::json!(["été", "fin"]));
    for form in forms {
        book.write("book.toml", form("[book]\n  title = \"0,1\"\n"));
        book.write("a.md", form(&fenced("automaton", MACHINE)));
        book.write("m.yaml", form(MACHINE));
        assert_eq!(
            (evaluated(&book, "a.md"), evaluated(&book, "m.yaml")),
            (expected.clone(), expected.clone())
        );
    }
}

#[test]
fn a_file_is_found_however_the_accents_of_its_name_are_stored() {
    let book = Book::page(&fenced("automaton", "file: mes machines\\été.yaml"));
    book.write(
        &"content/mes machines/été.yaml".nfd().collect::<String>(),
        MACHINE,
    );
    assert_eq!(evaluated(&book, "content/page.md")["accept"][0], "fin");
}

#[test]
fn a_missing_file_is_named_where_it_is_asked_for() {
    let book = Book::page(&fenced("automaton", "file: od.yaml"));
    book.write("content/odd.yaml", MACHINE);
    book.run(&["check"]).fails(&[
        "od.yaml` does not exist",
        "page.md:2:7",
        "did you mean `odd.yaml`?",
    ]);
}

#[test]
fn a_page_reads_outside_its_book_only_when_that_is_allowed() {
    let page = fenced("automaton", "file: ../m.yaml") + "{{#include ../m.yaml}}";
    let book = Book::new(&[("m.yaml", MACHINE), ("book/a.md", &page)]);
    book.run(&["check", "book"]).fails(&[
        "leads outside the book",
        "a.md:2:7",
        "a.md:4:1",
        "allow-outside = true",
    ]);
    book.write("book/book.toml", "[build]\nallow-outside = true");
    book.run(&["check", "book"]).succeeds();
}

#[cfg(unix)]
#[test]
fn links_keep_inside_the_book() {
    let book = Book::new(&[
        ("outside.txt", "far"),
        ("book/near.txt", "near"),
        ("book/content/a.md", "A"),
    ]);
    for (target, link) in [
        ("outside.txt", "far.txt"),
        ("book/near.txt", "near.txt"),
        ("book/content", "ring"),
    ] {
        std::os::unix::fs::symlink(book.path(target), book.path("book/content").join(link))
            .unwrap();
    }
    book.run(&["build", "book"]).succeeds().says(&[
        "far.txt` leads outside the book",
        "links to a folder that holds it",
    ]);
    assert_eq!(book.read("book/output/near.txt"), "near");
    assert!(!book.path("book/output/far.txt").exists());
}

#[cfg(unix)]
#[test]
fn a_pipe_is_refused_rather_than_waited_for() {
    let book = Book::page(&fenced("automaton", "file: m.jff"));
    let made = std::process::Command::new("mkfifo")
        .arg(book.path("content/m.jff"))
        .status();
    assert!(made.unwrap().success());
    book.run(&["check"])
        .fails(&["a pipe or a device", "page.md:2:7"]);
}

#[test]
fn the_size_limit_holds_for_a_page_and_for_all_that_it_includes() {
    let book = Book::page(&"a".repeat(5001));
    book.write("book.toml", "[limits]\nfile-size = 5_000");
    book.run(&["check"])
        .fails(&["limit of 5,000 bytes", "page.md"]);
    book.write("content/page.md", "{{#include a.txt}}\n".repeat(3));
    book.write("content/a.txt", "a".repeat(2000));
    book.run(&["check"])
        .fails(&["limit of 5,000 bytes", "all that it includes"]);
}

#[test]
fn scratch_files_settings_and_drafts_are_not_published() {
    let names = [
        "README.md",
        "a/b.md",
        "a/data.txt",
        ".git/c.md",
        "a/.d.md",
        "a/#b.md#",
        "a/b.md~",
        "node_modules/e.md",
        "templates/f.txt",
    ];
    let book = Book::new(&names.map(|name| (name, "Text")));
    book.write("book.toml", "");
    book.write("g.md", "---\ndraft: true\n---\nText");
    for _ in 0..2 {
        assert_eq!(site(&book, &[]), ["a/b.html", "a/data.txt", "index.html"]);
    }
    assert!(
        book.files("output")
            .keys()
            .all(|name| !name.contains("b.md"))
    );
}

#[test]
fn one_page_builds_with_its_books_settings_and_just_the_files_that_it_uses() {
    let book = Book::new(&[
        ("book.toml", "[build]\nsolutions = 'hide'"),
        (
            "content/a.md",
            "[used](used.txt)\n\n::: solution\nSECRET\n:::",
        ),
        ("content/b.md", "B"),
        ("content/used.txt", ""),
        ("content/unused.txt", ""),
    ]);
    assert_eq!(
        site(&book, &["content/a.md"]),
        ["a.html", "index.html", "used.txt"]
    );
    assert!(!book.read("output/a.html").contains("SECRET"));
    assert!(site(&book, &["content"]).contains(&"b.html".to_owned()));
    assert!(!book.read("output/a.html").contains("SECRET"));
}

#[test]
fn an_mdbook_builds_in_place_with_one_warning() {
    let book = Book::new(&[
        (
            "book.toml",
            "[book]\ntitle = 'T'\n[output.html]\nmathjax-support = true",
        ),
        (
            "src/SUMMARY.md",
            "# Summary\n\n- [Zed](z.md)\n  - [Ay](d/README.md)\n- [Soon]()",
        ),
        (
            "src/z.md",
            "\\\\(x\\\\)\n\n```text\n{{#include ../code.rs:body}}\n```\n{{#include ../code.rs:1}} \\{{#include x}}",
        ),
        ("src/d/README.md", "A"),
        (
            "code.rs",
            "first\n// ANCHOR: body\nwanted\n// ANCHOR_END: body\nunwanted\n",
        ),
    ]);
    let ran = book.run(&["build"]).succeeds().says(&["`[output.html]`"]);
    assert_eq!(ran.stderr.matches("warning:").count(), 1, "{}", ran.stderr);
    let page = book.read("output/z.html");
    for text in ["<math", "wanted", "first {{#include x}}", "d/index.html"] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("unwanted") && !page.contains("ANCHOR"));
}

#[test]
fn a_fault_in_an_included_file_is_reported_there() {
    let book = Book::page("> {{#include parts/a.txt}}");
    book.write(
        "content/parts/a.txt",
        "Text\n\n{{#include b.txt}}\n{{#include a.txt}}",
    );
    book.write(
        "content/parts/b.txt",
        fenced("regex", "pattern: a\nexpect: {accepts: aa}"),
    );
    book.run(&["check"])
        .fails(&["b.txt:3:19", "includes itself", "a.txt:4:1"]);
}

#[test]
fn an_include_stays_inside_its_solution() {
    let book = Book::page("!!! solution\n    {{#include key.md}}\n");
    book.write("content/key.md", "SECRET\n\n- SECRET\n");
    book.run(&["build", "--solutions", "hide"]).succeeds();
    for (name, bytes) in book.files("output") {
        assert!(
            !String::from_utf8_lossy(&bytes).contains("SECRET"),
            "{name}"
        );
    }
}

#[test]
fn two_pages_cannot_share_an_address() {
    Book::new(&[("a.md", "A"), ("a.markdown", "B")])
        .run(&["check"])
        .fails(&["would both become `a.html`"]);
}

#[test]
fn a_fault_in_the_settings_has_its_place_and_the_nearest_key() {
    let book = Book::page("A");
    book.write("book.toml", "[build]\nsolution = 'hide'");
    book.run(&["build"])
        .fails(&["book.toml:2:1", "did you mean `solutions`?"]);
    book.write("book.toml", "[book]\nsrc = 'notes'");
    book.run(&["build"]).fails(&["`notes` does not exist"]);
}

#[test]
fn a_folder_within_a_book_is_not_built_without_the_books_settings() {
    let book = Book::new(&[
        ("book.toml", "[build]\nsolutions = \"hide\"\n"),
        ("content/week/a.md", "# A\n"),
    ]);
    book.run(&["build", "content/week"])
        .fails(&["only a part of a book", "`book.toml`"]);
}
