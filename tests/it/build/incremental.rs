//! A second build does only what an edit calls for, and gives what a first one would.

use std::fs::{self, File};

use super::{BROKEN, assert_clean, course, ring, ring_yaml};
use crate::support::{Book, fenced};

fn built() -> Book {
    let book = course();
    book.write("content/c.md", fenced("automaton", "file: m.yaml"));
    book.write("content/m.yaml", ring_yaml(4));
    book.run(&["build"])
        .succeeds()
        .says(&["(3 figures laid out)"]);
    book
}

#[track_caller]
fn rebuilds(book: &Book, expected: &str) {
    book.run(&["build"]).succeeds().says(&[expected]);
    assert_clean(book, &[]);
}

#[test]
fn with_nothing_changed_no_file_of_the_site_is_written() {
    let book = built();
    let times = || {
        let names = book
            .files("output")
            .into_keys()
            .filter(|name| name != ".statebook/lock");
        let time = |name| {
            book.path("output")
                .join(name)
                .metadata()
                .unwrap()
                .modified()
                .unwrap()
        };
        names.map(time).collect::<Vec<_>>()
    };
    let before = times();
    rebuilds(&book, "(3 unchanged, 0 figures laid out)");
    assert_eq!(times(), before);
}

#[test]
fn an_edit_to_prose_builds_its_page_and_lays_nothing_out() {
    let book = built();
    book.write(
        "content/1-a.md",
        format!("# First\n\n## New\n\nWords.\n\n{}", ring("A", 2)),
    );
    rebuilds(&book, "(2 unchanged, 0 figures laid out)");
}

#[test]
fn an_edit_to_a_machine_file_builds_the_page_that_imports_it() {
    let book = built();
    book.write("content/m.yaml", ring_yaml(5));
    rebuilds(&book, "(2 unchanged, 1 figure laid out)");
}

#[test]
fn a_title_a_setting_or_a_template_reaches_every_page_and_lays_nothing_out() {
    let book = built();
    for (path, text) in [
        ("content/1-a.md", format!("# Renamed\n\n{}", ring("A", 2))),
        ("book.toml", "[book]\ntitle = 'Course'".into()),
        ("templates/page.html", "{{ page.title }}".into()),
    ] {
        book.write(path, text);
        rebuilds(&book, "(0 figures laid out)");
    }
}

#[test]
fn an_edit_that_keeps_the_size_and_the_time_is_seen() {
    let book = built();
    for (path, from, to) in [
        ("content/1-a.md", "First", "Fir5t"),
        ("content/part/dot.png", "pic", "PIC"),
    ] {
        let time = book.path(path).metadata().unwrap().modified().unwrap();
        book.write(path, book.read(path).replace(from, to));
        let file = File::options().write(true).open(book.path(path)).unwrap();
        file.set_modified(time).unwrap();
        rebuilds(&book, "Built");
    }
}

#[test]
fn a_warning_is_repeated_until_it_is_mended_from_another_page() {
    let book = Book::new(&[("content/a.md", "[](b.md#later)"), ("content/b.md", "# B")]);
    let warning = ["no anchor `#later`", "a.md:1:1"];
    book.run(&["build"]).succeeds().says(&warning);
    book.run(&["build"])
        .succeeds()
        .says(&warning)
        .says(&["2 unchanged"]);
    book.write("content/b.md", "# B\n\n## Later");
    assert!(!book.run(&["build"]).succeeds().stderr.contains("warning"));
    assert_clean(&book, &[]);
}

#[test]
fn an_error_is_repeated() {
    let book = Book::page(&fenced("regex", "pattern: 0\nexpect: {accepts: 1}"));
    for _ in 0..2 {
        book.run(&["build"]).fails(&["page.md:3"]);
    }
}

#[test]
fn a_draft_that_is_finished_with_an_error_says_so() {
    let book = Book::page("---\ndraft: true\n---\nNotes");
    book.run(&["build"]).succeeds();
    book.write("content/page.md", BROKEN);
    book.run(&["build"]).fails(&["page.md:3"]);
}

#[test]
fn output_that_was_changed_or_removed_is_made_again() {
    let book = built();
    fs::remove_dir_all(book.path("output/figures/c")).unwrap();
    for path in [
        "1-a.html",
        "index.html",
        "part/dot.png",
        "statebook/style.css",
    ] {
        book.write(&format!("output/{path}"), "spoiled");
    }
    rebuilds(&book, "(1 unchanged, 0 figures laid out)");
    fs::remove_dir_all(book.path("output")).unwrap();
    rebuilds(&book, "(0 figures laid out)");
}

#[test]
fn a_damaged_or_unwritable_cache_only_costs_time() {
    let book = built();
    let damages: [fn(&mut Vec<u8>); 2] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        // Still JSON, and wrong.
        |bytes| {
            bytes
                .iter_mut()
                .filter(|byte| **byte == b'F')
                .for_each(|byte| *byte = b'G')
        },
    ];
    for damage in damages {
        for (path, mut bytes) in book.files(".statebook") {
            damage(&mut bytes);
            book.write(&format!(".statebook/{path}"), bytes);
        }
        let ran = book.run(&["build"]).succeeds();
        assert!(!ran.stderr.contains("unchanged"), "{}", ran.stderr);
        assert_clean(&book, &[]);
    }
    fs::remove_dir_all(book.path(".statebook")).unwrap();
    book.write(".statebook", "a file in the way");
    rebuilds(&book, "(3 figures laid out)");
}
