//! With `--solutions hide`, nothing of a solution is in any byte or name of the output.

use std::fs;

use super::{BROKEN, assert_clean, listing};
use crate::support::Book;

const HIDE: &[&str] = &["build", "--solutions", "hide"];

const SHEET: &str = r#"# Sheet

Question with ![a picture](open.png) and a note[^open].

```automaton
name: Q
worksheet: true
start: p
accept: q
transitions:
  p: {0: [p, q]}
run:
  - subset
  - rename: {to: [zzstep, other]}
```

::: solution Title zztitle
Prose zzprose, math $\text{zzmath}$, `zzcode`, a note[^hidden], [a link](zzlinked.pdf),
![zzalt](images/zzimage.png), ![[zzwiki.png]] and <img src="zzraw.png"> and ![again](open.png).

## Heading zzheading

```automaton
name: zzname
caption: zzcaption
alt: zzdescription
start: zzstate
accept: zzstate
transitions:
  zzstate: {zzsymbol: zzstate}
show: [input, source, table]
```

```automaton
file: machine.yaml
```

```dot
digraph { zznode }
```

{{#include answer.md}}
:::

> [!solution]
> zzquote

!!! solution
    zzadmonition

[^open]: An open note.
[^hidden]: zzfootnote
"#;

const MARKERS: &str = "title prose math code linked alt image wiki raw heading name caption \
    description state symbol imported node included quote admonition footnote step";

fn sheet() -> Book {
    Book::new(&[
        ("content/sheet.md", SHEET),
        ("content/answer.md", "zzincluded"),
        (
            "content/machine.yaml",
            "start: zzimported\naccept: zzimported\ntransitions: {zzimported: {0: zzimported}}",
        ),
        ("content/open.png", "open"),
        ("content/syllabus.pdf", "open"),
        ("content/zzlinked.pdf", "1"),
        ("content/images/zzimage.png", "2"),
        ("content/images/zzwiki.png", "3"),
        ("content/zzraw.png", "4"),
    ])
}

/// The markers that are anywhere in the output.
fn found(book: &Book) -> Vec<&'static str> {
    let each = listing(book).into_iter();
    let parts: Vec<Vec<u8>> = each
        .flat_map(|(name, bytes)| [name.into(), bytes.unwrap_or_default()])
        .collect();
    let all = parts.concat();
    let markers = MARKERS.split_whitespace();
    markers
        .filter(|marker| memchr::memmem::find(&all, format!("zz{marker}").as_bytes()).is_some())
        .collect()
}

#[track_caller]
fn assert_absent(book: &Book) {
    assert_eq!(found(book), [""; 0]);
}

/// A book whose output is the answer key.
fn keyed() -> Book {
    let book = sheet();
    book.run(&["build", "--solutions", "show"]).succeeds();
    book
}

#[test]
fn the_key_has_every_marker_and_the_student_edition_over_it_has_none() {
    let book = keyed();
    assert_eq!(found(&book), MARKERS.split_whitespace().collect::<Vec<_>>());
    book.run(HIDE).succeeds();
    assert_absent(&book);
    assert_clean(&book, &HIDE[1..]);
    assert!(book.read("output/sheet.html").contains("An open note"));
    assert!(book.path("output/open.png").exists() && book.path("output/syllabus.pdf").exists());
}

#[test]
fn the_key_goes_even_where_its_page_or_the_theme_now_fails() {
    let false_claim = "```regex\npattern: 0\nexpect: {accepts: 1}\n```\n";
    for (path, text) in [
        ("content/sheet.md", format!("{SHEET}\n{BROKEN}")),
        ("content/sheet.md", format!("{SHEET}\n{false_claim}")),
        ("content/sheet.md", SHEET.replace("\n:::\n", "\n")),
        (
            "content/sheet.md",
            SHEET.replace("::: solution", "::: soluton"),
        ),
        ("templates/base.html", "{% if %}".into()),
    ] {
        let book = keyed();
        book.write(path, text);
        book.run(HIDE).fails(&[]);
        assert_absent(&book);
    }
}

#[test]
fn the_key_goes_without_the_cache() {
    let book = keyed();
    fs::remove_dir_all(book.path(".statebook")).unwrap();
    book.run(HIDE).succeeds();
    assert_absent(&book);
}

#[test]
fn a_failing_page_keeps_its_last_student_edition() {
    let book = sheet();
    book.run(HIDE).succeeds();
    let before = book.read("output/sheet.html");
    book.write(
        "content/sheet.md",
        SHEET.replace("::: solution", "::: soluton"),
    );
    book.run(HIDE).fails(&["soluton"]);
    assert_absent(&book);
    assert_eq!(book.read("output/sheet.html"), before);
    assert!(book.path("output/open.png").exists());
}

#[test]
fn the_files_of_a_draft_are_not_published() {
    let book = keyed();
    book.write(
        "content/sheet.md",
        format!("---\ndraft: true\n---\n{SHEET}"),
    );
    book.run(HIDE).succeeds();
    assert_absent(&book);
    assert!(!book.path("output/open.png").exists());
}

#[test]
fn a_claim_in_a_hidden_solution_is_checked() {
    let book = Book::page("::: solution\n```regex\npattern: 0\nexpect: {accepts: 1}\n```\n:::\n");
    book.run(HIDE).fails(&["page.md:4"]);
}
