//! The other commands, and what all of them share.

use std::process::Stdio;

use super::{BROKEN, course, ring, ring_yaml};
use crate::support::{Book, fenced};

#[test]
fn a_new_book_builds_without_a_warning() {
    let book = Book::new(&[]);
    book.run(&["new", "course"])
        .succeeds()
        .says(&["statebook serve course"]);
    book.run(&["build", "course", "--strict"]).succeeds();
    assert!(book.read("course/output/index.html").contains("<svg"));
    book.run(&["build", "course", "--strict", "--solutions", "hide"])
        .succeeds();
}

#[test]
fn new_overwrites_nothing() {
    let book = Book::new(&[("content/index.md", "mine")]);
    book.run(&["new", "."])
        .fails(&["index.md", "already there"]);
    assert_eq!(book.files("").into_values().collect::<Vec<_>>(), [b"mine"]);
}

#[test]
fn check_finds_every_fault_and_writes_nothing() {
    let book = course();
    let before = book.files("");
    book.run(&["check"]).succeeds().says(&["Checked 2 pages"]);
    assert_eq!(book.files(""), before);
    book.write("content/c.md", "$\\frac{1}$\n\n[gone](gone.md)");
    book.run(&["check"])
        .succeeds()
        .says(&["c.md:1", "c.md:3", "2 warnings"]);
    book.run(&["check", "--strict"]).fails(&["2 errors"]);
    book.write("content/d.md", BROKEN);
    book.run(&["check"])
        .fails(&["d.md:3", "1 error and 2 warnings"]);
}

#[test]
fn wrong_usage_exits_with_2_and_a_missing_input_with_1() {
    let book = course();
    for args in [
        &[][..],
        &["bild"],
        &["build", "--solutions", "maybe"],
        &["serve", "--port", "70000"],
        &["convert", "m.jff"],
        &["handout", "a.md", "--output", "a.html", "--variants", "0"],
    ] {
        assert_eq!(book.run(args).code, Some(2), "{args:?}");
    }
    for command in ["build", "check", "watch", "serve", "eval"] {
        book.run(&[command, "nowhere"]).fails(&["nowhere"]);
    }
    book.run(&["eval", "content"]).fails(&["is a folder"]);
}

#[test]
fn version_and_completions_go_to_standard_output() {
    let book = Book::new(&[]);
    let version = book.run(&["--version"]).succeeds().stdout;
    assert_eq!(
        version.trim(),
        concat!("statebook ", env!("CARGO_PKG_VERSION"))
    );
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = book.run(&["completions", shell]).succeeds().stdout;
        assert!(
            script.contains("solutions") && !script.contains("worker"),
            "{shell}"
        );
    }
}

#[test]
fn colour_is_for_terminals_and_gives_way_to_no_color() {
    let book = Book::page(BROKEN);
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = book.command(&["check"]);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        let output = command.envs(variables.iter().copied()).output().unwrap();
        output.stderr.contains(&0x1b)
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn a_reader_that_has_gone_is_no_error() {
    let book = Book::page(&ring("A", 3));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = book.command(&["eval", "content/page.md"]);
    let output = command
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn equiv_gives_the_shortest_word_and_its_side() {
    let book = Book::new(&[("three.yaml", &ring_yaml(3)), ("two.md", &ring("A", 2))]);
    assert_eq!(
        book.run(&["equiv", "three.yaml", "/(000)*/"])
            .succeeds()
            .stdout,
        "equivalent\n"
    );
    let said = book
        .run(&["equiv", "three.yaml", "two.md"])
        .fails(&[])
        .stdout;
    assert!(
        said.contains("00 is in two.md and not in three.yaml"),
        "{said}"
    );
    let said = book.run(&["equiv", "/1*/", "/11*/"]).fails(&[]).stdout;
    assert!(said.contains("ε is in /1*/"), "{said}");
    book.run(&["equiv", "/(0/", "0*"])
        .fails(&["never closed", "between slashes"]);
}

#[test]
fn what_convert_writes_reads_back_as_the_same_language() {
    let book = Book::new(&[("m.yaml", &ring_yaml(3))]);
    for input in ["m.yaml", "/(000)*/"] {
        for format in ["dot", "jff", "yaml"] {
            let name = format!("out.{format}");
            book.write(
                &name,
                book.run(&["convert", input, "--to", format])
                    .succeeds()
                    .stdout,
            );
            book.run(&["equiv", &name, "/(000)*/"]).succeeds();
        }
        for (format, end) in [("svg", "</svg>\n"), ("tikz", "\\end{tikzpicture}\n")] {
            assert!(
                book.run(&["convert", input, "--to", format])
                    .succeeds()
                    .stdout
                    .ends_with(end)
            );
        }
    }
    book.write("two.md", ring("A", 2) + &fenced("regex", "0*"));
    book.run(&["convert", "two.md", "--to", "dot"])
        .fails(&["2 machines"]);
}

#[test]
fn flags_say_what_a_drawing_leaves_out() {
    let book = Book::new(&[
        ("m.dot", "digraph { a -> b [label=0]; b -> a [label=1] }"),
        ("m.yaml", &ring_yaml(2)),
    ]);
    book.run(&["eval", "m.dot"]).fails(&["no start state"]);
    book.run(&[
        "equiv",
        "m.dot",
        "/(10)*(1+ε)/",
        "--start",
        "b",
        "--accept",
        "a,b",
    ])
    .succeeds();
    book.run(&["convert", "m.dot", "--to", "yaml", "--start", "c"])
        .fails(&["argument:1:9", "--start c"]);
    book.run(&["eval", "m.yaml", "--start", "q1"])
        .fails(&["do not apply"]);
}
