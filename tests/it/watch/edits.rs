//! After any sequence of edits, the output is that of a first build.

use std::fs;

use super::{Running, until};
use crate::build::{BROKEN, clean_listing, differences_from_clean, listing, ring, ring_yaml};
use crate::support::{Book, fenced};

const PAGES: [&str; 7] = ["index", "README", "a", "2-b", "10-c", "part/d", "part/e"];

struct Editor<'a> {
    book: &'a Book,
    state: u64,
}

impl Editor<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.state >> 33) as usize % bound
    }

    fn page_name(&mut self) -> &'static str {
        PAGES[self.below(PAGES.len())]
    }

    fn page(&mut self) -> String {
        format!("content/{}.md", self.page_name())
    }

    fn text(&mut self, path: &str) -> String {
        let front = [
            "",
            "",
            "",
            "---\norder: 1\n---\n",
            "---\ndraft: true\n---\n",
        ][self.below(5)];
        let up = "../".repeat(path.matches('/').count() - 1);
        let mut text = format!("{front}# Title {}\n\n", self.below(2));
        for part in 0..self.below(5) {
            text += &self.part(part, &up);
        }
        text
    }

    fn part(&mut self, part: usize, up: &str) -> String {
        match self.below(7) {
            0 => format!("Words {}.\n\n", self.below(1000)),
            1 => format!("## Section {}\n\n", self.below(2)),
            2 => format!(
                "[]({up}{}.md#section-{})\n\n",
                self.page_name(),
                self.below(2)
            ),
            3 => format!("![]({up}{}.png)\n\n", self.below(2)),
            4 => ring(&format!("M{part}"), 1 + self.below(4)),
            5 => fenced("automaton", &format!("file: {up}m.yaml")),
            _ => format!(
                "::: solution\n![]({up}1.png)\n\n{}:::\n\n",
                ring(&format!("S{part}"), 2)
            ),
        }
    }

    fn write_or_remove(&mut self, path: &str, text: &str) {
        match self.below(3) {
            0 => drop(fs::remove_file(self.book.path(path))),
            _ => self.book.write(path, text),
        }
    }

    /// Any edit that leaves the book without an error.
    fn edit(&mut self) {
        let (book, page, number) = (self.book, self.page(), self.below(1000));
        match self.below(14) {
            0 => drop(fs::remove_file(book.path(&page))),
            1 => drop(fs::rename(
                book.path("content/a.md"),
                book.path("content/2-b.md"),
            )),
            2 => drop(fs::rename(
                book.path("content/part"),
                book.path(&format!("content/p{number}")),
            )),
            3 => book.write("content/m.yaml", ring_yaml(1 + number % 5)),
            4 => self.write_or_remove(&format!("content/{}.png", number % 2), &number.to_string()),
            5 => self.write_or_remove("content/SUMMARY.md", "- [Ten](10-c.md)\n  - [A](a.md)\n"),
            6 => self.write_or_remove("templates/custom.css", &format!("/* {number} */")),
            7 => {
                let how = ["hide", "fold"][number % 2];
                self.write_or_remove("book.toml", &format!("[build]\nsolutions = '{how}'"));
            }
            _ => book.write(&page, self.text(&page)),
        }
    }

    /// Some edits, with a page broken while they are made and a pause that lets a build begin.
    fn session(&mut self, mut between: impl FnMut(usize)) {
        self.book.write("content/typing.md", BROKEN);
        for _ in 0..1 + self.below(5) {
            self.edit();
            between(self.below(40));
        }
        let mended = self.text("content/typing.md");
        self.book.write("content/typing.md", mended);
    }
}

fn start() -> Book {
    Book::new(&[("content/a.md", "# A"), ("content/m.yaml", &ring_yaml(2))])
}

#[test]
fn a_watcher_ends_where_a_first_build_would() {
    for (seed, args) in [
        (1, &["watch"][..]),
        (2, &["watch"]),
        (3, &["watch", "--poll"]),
    ] {
        let book = start();
        let _running = Running::start(&book, args);
        let mut editor = Editor {
            book: &book,
            state: seed,
        };
        for round in 0..10 {
            editor.session(|pause| {
                std::thread::sleep(std::time::Duration::from_millis(pause as u64))
            });
            let clean = clean_listing(&book, &[]);
            until(&format!("seed {seed}, round {round}"), || {
                listing(&book) == clean
            });
        }
    }
}

#[test]
fn a_later_build_ends_where_a_first_build_would() {
    for seed in [4, 5] {
        let book = start();
        let mut editor = Editor {
            book: &book,
            state: seed,
        };
        for round in 0..10 {
            editor.session(|pause| drop((pause < 10).then(|| book.run(&["build"]))));
            book.run(&["build"]).succeeds();
            assert_eq!(
                differences_from_clean(&book, &[]),
                [""; 0],
                "seed {seed}, round {round}"
            );
        }
    }
}
