//! `statebook build`: what it writes, what it leaves alone, and what it does again.

mod commands;
mod hidden;
mod incremental;

use std::fs;
use std::process::Stdio;

use crate::support::{Book, fenced};

/// A block for the words of 0s whose length is a multiple of `states`.
pub fn ring(name: &str, states: usize) -> String {
    fenced("automaton", &format!("name: {name}\n{}", ring_yaml(states)))
}

pub fn ring_yaml(states: usize) -> String {
    let row = |q| format!("\n  q{q}: {{0: q{}}}", (q + 1) % states);
    let rows: String = (0..states).map(row).collect();
    format!("start: q0\naccept: q0\ntransitions:{rows}\n")
}

pub const BROKEN: &str = "```automaton\nstart: q0\ntransitions: {q0: [\n```\n";

/// The output of a first build of the same sources elsewhere.
pub fn clean_listing(book: &Book, args: &[&str]) -> Listing {
    let twin = Book::new(&[]);
    for entry in fs::read_dir(book.root()).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_file() {
            twin.write(&name, fs::read(entry.path()).unwrap());
        } else if !["output", ".statebook"].contains(&name.as_str()) {
            for (path, bytes) in book.files(&name) {
                twin.write(&format!("{name}/{path}"), bytes);
            }
        }
    }
    twin.run(&[&["build"], args].concat()).succeeds();
    listing(&twin)
}

pub type Listing = std::collections::BTreeMap<String, Option<Vec<u8>>>;

/// Each file and folder of the output, which a watcher may be writing meanwhile.
pub fn listing(book: &Book) -> Listing {
    let root = book.path("output");
    let entry = |entry: walkdir::DirEntry| {
        let name = entry.path().strip_prefix(&root).unwrap().to_string_lossy();
        (name.replace('\\', "/"), fs::read(entry.path()).ok())
    };
    let entries = walkdir::WalkDir::new(&root).into_iter();
    entries.flatten().map(entry).collect()
}

pub fn differences_from_clean(book: &Book, args: &[&str]) -> Vec<String> {
    let (left, right) = (listing(book), clean_listing(book, args));
    let names = left.keys().chain(right.keys());
    let differing = names.filter(|name| left.get(*name) != right.get(*name));
    differing.cloned().collect()
}

#[track_caller]
fn assert_clean(book: &Book, args: &[&str]) {
    assert_eq!(differences_from_clean(book, args), [""; 0]);
}

fn course() -> Book {
    Book::new(&[
        ("content/1-a.md", &format!("# First\n\n{}", ring("A", 2))),
        (
            "content/part/b.md",
            &format!("# Second\n\n![dot](dot.png)\n\n{}", ring("B", 3)),
        ),
        ("content/part/dot.png", "picture"),
    ])
}

#[test]
fn pages_figures_and_other_files_go_where_the_manual_says() {
    let book = course();
    book.write(
        "content/c.md",
        fenced("regex", "pattern: 01\nrun: thompson"),
    );
    book.write("content/.secret", "x");
    book.write("content/draft.md", "---\ndraft: true\n---\nUnfinished");
    book.run(&["build"])
        .succeeds()
        .says(&["Built 3 pages into output"]);
    let files = book.files("output");
    for path in ["index.html", "1-a.html", "part/b.html", "part/dot.png"] {
        assert!(files.contains_key(path), "{path}");
    }
    for folder in ["figures/1-a/A/", "figures/part/b/B/", "figures/c/block-1/"] {
        for ending in [".dot", ".svg"] {
            let found = |path: &&String| path.starts_with(folder) && path.ends_with(ending);
            let path = files.keys().find(found).expect(folder);
            let linked = |html: &Vec<u8>| {
                String::from_utf8_lossy(html).contains(&format!("{path}\" "))
                    || String::from_utf8_lossy(html).contains(&format!("{path}\">"))
            };
            assert!(
                files
                    .iter()
                    .any(|(name, html)| name.ends_with(".html") && linked(html)),
                "{path}"
            );
        }
    }
    let unwanted =
        |path: &&String| path.contains("secret") || path.contains("draft") || path.ends_with(".md");
    assert_eq!(files.keys().find(unwanted), None);
}

#[test]
fn two_builds_in_different_places_give_the_same_bytes() {
    let book = course();
    book.run(&["build"]).succeeds();
    assert_clean(&book, &[]);
}

#[test]
fn a_bare_folder_does_not_read_its_own_output_or_an_older_one() {
    let book = Book::new(&[("a.md", "# A"), ("data.txt", "1")]);
    book.run(&["build", "--output", "older"]).succeeds();
    book.run(&["build"]).succeeds();
    book.run(&["build"]).succeeds();
    let files = book.files("output");
    assert!(files.contains_key("a.html") && files.contains_key("data.txt"));
    assert!(
        !files
            .keys()
            .any(|path| path.starts_with("output") || path.starts_with("older"))
    );
}

#[test]
fn one_file_brings_just_the_files_that_it_uses() {
    let book = Book::new(&[
        ("a.md", "![x](used.png)"),
        ("used.png", "1"),
        ("b.md", "B"),
        ("tax.pdf", "2"),
    ]);
    book.run(&["build", "a.md", "--output", "site"]).succeeds();
    let has = |path: &str| book.path("site").join(path).exists();
    assert!(has("a.html") && has("index.html") && has("used.png"));
    assert!(!has("b.html") && !has("tax.pdf"));
}

#[test]
fn every_error_is_reported_and_a_failing_page_keeps_its_last_good_version() {
    let book = course();
    book.run(&["build"]).succeeds();
    let before = book.files("output");
    book.write("content/1-a.md", BROKEN);
    book.write(
        "content/part/b.md",
        "# Second\n\n```regex\npattern: 0*\nexpect: {rejects: 00}\n```\n",
    );
    book.write("content/z.md", "# Sound");
    fs::remove_dir_all(book.path(".statebook")).unwrap();
    book.run(&["build"])
        .fails(&["1-a.md:3", "b.md:5", "in 2 of 3 pages"]);
    let after = book.files("output");
    for (path, bytes) in &before {
        if path.starts_with("figures/") || path == "1-a.html" || path == "part/b.html" {
            assert!(after.get(path) == Some(bytes), "{path}");
        }
    }
    assert!(after.contains_key("z.html"));
}

#[test]
fn a_warning_writes_the_page_unless_the_build_is_strict() {
    let book = Book::page("[gone](gone.md)");
    book.run(&["build", "--strict"])
        .fails(&["error: broken link"]);
    assert!(!book.path("output/page.html").exists());
    book.run(&["build"])
        .succeeds()
        .says(&["warning: broken link", "with 1 warning"]);
    assert!(book.path("output/page.html").exists());
}

#[test]
fn a_broken_template_is_reported_once_with_the_faults_of_the_pages() {
    let book = course();
    book.write("templates/page.html", "{% if %}");
    book.write("content/c.md", BROKEN);
    let ran = book.run(&["build"]).fails(&["c.md:3", "with 2 errors"]);
    assert_eq!(
        ran.stderr.matches("page.html:1").count(),
        1,
        "{}",
        ran.stderr
    );
}

#[test]
fn only_files_that_a_build_wrote_are_removed_even_without_the_cache() {
    let book = course();
    book.write("output/CNAME", "mine");
    book.write("output/figures/part/mine.txt", "mine");
    book.run(&["build"]).succeeds();
    fs::remove_dir_all(book.path("content/part")).unwrap();
    fs::remove_dir_all(book.path(".statebook")).unwrap();
    book.run(&["build"]).succeeds();
    let extra = ["CNAME", "figures/part", "figures/part/mine.txt"];
    assert_eq!(differences_from_clean(&book, &[]), extra);
}

#[test]
fn a_forged_record_deletes_nothing_outside_the_site() {
    let book = course();
    book.run(&["build"]).succeeds();
    book.write("kept/victim", "1");
    book.write("output/.git/HEAD", "1");
    #[cfg(unix)]
    std::os::unix::fs::symlink(book.path("kept"), book.path("output/link")).unwrap();
    book.write("output/ours", "1");
    let absolute = book.path("kept/victim");
    let files = serde_json::json!([
        "../kept/victim",
        absolute,
        "link/victim",
        ".git/HEAD",
        "ours"
    ]);
    let record = serde_json::json!({"public": true, "files": files});
    book.write(&format!("output/.statebook/{:032x}", 7), record.to_string());
    book.run(&["build"]).succeeds();
    assert!(
        !book.path("output/ours").exists(),
        "the record was not even read"
    );
    assert!(absolute.exists() && book.path("output/.git/HEAD").exists());
}

#[test]
fn an_output_folder_that_is_or_contains_the_source_is_refused() {
    let book = course();
    let mut outputs = vec![
        "content",
        ".",
        "content/part",
        "content/part/..",
        "missing/../content",
        "templates",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("content", book.path("link")).unwrap();
        outputs.push("link");
    }
    let before = book.files("");
    for output in outputs {
        book.run(&["build", "--output", output])
            .fails(&["the output folder", "hint"]);
    }
    book.run(&["watch", "--output", "content"])
        .fails(&["is the source folder"]);
    assert_eq!(book.files(""), before);
}

#[cfg(unix)]
#[test]
fn nothing_is_written_through_a_link_in_the_output() {
    let book = course();
    book.write("kept/victim", "mine");
    fs::create_dir(book.path("output")).unwrap();
    std::os::unix::fs::symlink(book.path("kept"), book.path("output/figures")).unwrap();
    std::os::unix::fs::symlink(book.path("kept/victim"), book.path("output/index.html")).unwrap();
    book.run(&["build"]).fails(&["symbolic link", "figures"]);
    assert_eq!(
        book.files("kept").into_values().collect::<Vec<_>>(),
        [b"mine"]
    );
}

#[test]
fn a_name_cannot_steer_where_files_go() {
    for name in [
        "../../../escaped",
        "a/../../../../escaped",
        "..",
        "NUL",
        &"x".repeat(400),
    ] {
        let book = Book::page(&ring(&format!("'{name}'"), 2));
        let ran = book.run(&["build"]);
        assert!(
            ran.code == Some(0) || ran.stderr.contains("page.md:2"),
            "{}",
            ran.stderr
        );
        for path in book.files("").keys().filter(|path| path.ends_with(".svg")) {
            assert!(path.starts_with("output/figures/page/block-1/"), "{path}");
        }
    }
}

#[test]
fn names_that_differ_only_in_case_get_folders_of_their_own() {
    let book = Book::page(&(ring("M", 2) + &ring("m", 3)));
    book.run(&["build"]).succeeds();
    assert!(book.path("output/figures/page/M").is_dir());
    assert!(book.path("output/figures/page/block-2").is_dir());
}

#[test]
fn two_sources_for_one_file_are_an_error() {
    for rival in [
        "page.html",
        "page.markdown",
        "statebook/style.css",
        "statebook",
    ] {
        let book = Book::page("# Mine");
        book.write(&format!("content/{rival}"), "rival");
        for _ in 0..2 {
            book.run(&["build"]).fails(&[rival, "would both become"]);
        }
        fs::remove_file(book.path(&format!("content/{rival}"))).unwrap();
        book.run(&["build"]).succeeds();
        assert_clean(&book, &[]);
    }
}

#[test]
fn an_authors_own_index_and_theme_files_replace_the_generated_ones() {
    let book = course();
    book.run(&["build"]).succeeds();
    book.write("content/index.html", "my index");
    book.write("templates/style.css", "my style");
    book.run(&["build"]).succeeds();
    assert_eq!(book.read("output/index.html"), "my index");
    assert_eq!(book.read("output/statebook/style.css"), "my style");
    fs::remove_file(book.path("content/index.html")).unwrap();
    fs::remove_dir_all(book.path("templates")).unwrap();
    book.run(&["build"]).succeeds();
    assert_clean(&book, &[]);
}

#[test]
fn builds_at_the_same_time_leave_one_whole_edition() {
    let book = course();
    book.write(
        "content/c.md",
        format!("::: solution\n{}:::\n", ring("S", 4)),
    );
    let editions = ["show", "hide", "show", "hide"].map(|how| ["--solutions", how]);
    let start = |flags: &[&str; 2]| {
        let mut command = book.command(&["build"]);
        command.args(flags).stderr(Stdio::null()).spawn().unwrap()
    };
    for mut build in editions.iter().map(start).collect::<Vec<_>>() {
        assert!(build.wait().unwrap().success());
    }
    let is_whole = |flags: &[&str; 2]| differences_from_clean(&book, flags).is_empty();
    assert!(editions[..2].iter().any(is_whole));
}

#[test]
fn a_build_that_is_killed_leaves_whole_files_that_the_next_one_accounts_for() {
    let book = Book::new(&[]);
    for page in 0..40 {
        book.write(&format!("content/{page}.md"), ring("A", 2 + page % 5));
    }
    let mut build = book
        .command(&["build"])
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    crate::watch::until("the first figure", || book.path("output/figures").exists());
    build.kill().unwrap();
    build.wait().unwrap();
    for (path, bytes) in book.files("output") {
        let text = String::from_utf8_lossy(&bytes);
        for kind in ["html", "svg"]
            .into_iter()
            .filter(|kind| path.ends_with(kind))
        {
            assert!(text.trim_end().ends_with(&format!("</{kind}>")), "{path}");
        }
    }
    fs::remove_dir_all(book.path("content")).unwrap();
    book.write("content/only.md", "# Only");
    book.run(&["build"]).succeeds();
    assert_clean(&book, &[]);
}
