//! Every bound that the manual names, and the errors that report them.
//!
//! A [`Limit`] rejects input and can be changed in `book.toml`. The constants in [`fixed`] reject
//! input too, but cannot be changed. Those in [`shown`] only truncate what a page shows. A constant
//! that tunes a search or a line break is not a limit, and lives beside the code that uses it.

mod budget;
pub mod fixed;
pub mod shown;

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub use budget::Budget;

use crate::diagnostic::{Diagnostic, Result};

/// How deep brackets, YAML, TeX, XML, DOT subgraphs and containers may nest. It guards the
/// stack, so a book cannot raise it.
pub const NESTING: usize = 200;

/// The stack size of every thread that recurses over an expression or a page. Unused stack takes no
/// physical memory, but it counts against an address-space limit, once for each thread.
pub const STACK_BYTES: usize = 64 << 20;

/// The most rows of a table that a page shows. Records stop growing here.
pub const SHOWN_ROWS: usize = 64;

/// A limit that can be changed under `[limits]` in `book.toml`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States,
    Transitions,
    RegexSize,
    Exponent,
    Cases,
    FileSize,
    LayoutSeconds,
    PageMemory,
    Rules,
    Steps,
    Search,
}

impl Limit {
    pub const ALL: [Self; 11] = [
        Self::States,
        Self::Transitions,
        Self::RegexSize,
        Self::Exponent,
        Self::Cases,
        Self::FileSize,
        Self::LayoutSeconds,
        Self::PageMemory,
        Self::Rules,
        Self::Steps,
        Self::Search,
    ];

    /// Its key in `book.toml`, its default, and what it counts.
    const fn row(self) -> (&'static str, usize, &'static str) {
        match self {
            Self::States => ("states", 2_100_000, "states in one machine"),
            Self::Transitions => ("transitions", 30_000_000, "transitions in one machine"),
            Self::RegexSize => (
                "regex-size",
                100_000,
                "symbols and operators in one printed expression",
            ),
            Self::Exponent => ("exponent", 1_000_000, "as an exponent"),
            Self::Rules => ("rules", 200_000, "rules in one grammar"),
            Self::Steps => ("steps", 1_000_000, "steps in one run of a Turing machine"),
            Self::Search => ("search", 200_000_000, "units of work in one search"),
            Self::Cases => ("cases", 100, "cases in one `let`"),
            Self::FileSize => ("file-size", 16 << 20, "bytes in one source file"),
            Self::LayoutSeconds => ("layout-seconds", 10, "seconds to lay out one figure"),
            Self::PageMemory => (
                "page-memory",
                1_000,
                "megabytes for the results of one page",
            ),
        }
    }

    pub const fn key(self) -> &'static str {
        self.row().0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([usize; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(Limit::ALL.map(|limit| limit.row().1))
    }
}

impl Limits {
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    /// Clamps `value` to fit in 32 bits, the width of state ids and row offsets.
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = value.min(u32::MAX as usize - 2);
    }

    /// Fails if `amount` is over the limit. Long computations call this regularly, so it is also
    /// where they [`check_cancelled`].
    #[inline]
    pub fn check(&self, limit: Limit, amount: usize) -> Result<()> {
        if amount > self.get(limit) {
            return Err(self.exceeded(limit));
        }
        check_cancelled()
    }

    #[cold]
    pub fn exceeded(&self, limit: Limit) -> Diagnostic {
        let (key, _, counted) = limit.row();
        let value = self.get(limit);
        let smaller = if limit == Limit::Steps {
            "to run it for longer,"
        } else {
            "make it smaller, or"
        };
        Diagnostic::error(format!(
            "this goes past the limit of {} {counted}",
            grouped(value, ',')
        ))
        .hint(format!(
            "{smaller} raise the limit in book.toml: under `[limits]`, write `{key} = {}`",
            grouped(value.saturating_mul(2), '_')
        ))
    }
}

thread_local! {
    static CANCELLED: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// Fails if the work of this thread has been cancelled.
#[inline]
pub fn check_cancelled() -> Result<()> {
    let is_set = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
    if CANCELLED.with_borrow(|flag| flag.as_ref().is_some_and(is_set)) {
        return Err(Diagnostic::error("this was stopped for a newer edit"));
    }
    Ok(())
}

/// Runs `work` so that [`check_cancelled`] fails on this thread once `flag` is set.
pub fn cancellable<T>(flag: &Arc<AtomicBool>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Arc<AtomicBool>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            CANCELLED.set(self.0.take());
        }
    }
    let _restore = Restore(CANCELLED.replace(Some(flag.clone())));
    work()
}

/// The error for a limit that `book.toml` cannot change.
pub fn too_large(limit: usize, counted: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "this goes past the limit of {} {counted}",
        grouped(limit, ',')
    ))
    .hint("make it smaller; this limit is fixed")
}

/// Fails if `depth` is over [`NESTING`]. `what` is a plural for the message, such as "brackets".
pub fn check_nesting(what: &str, depth: usize) -> Result<()> {
    if depth <= NESTING {
        return Ok(());
    }
    Err(Diagnostic::error(format!(
        "{what} go past the nesting limit of {NESTING} levels"
    ))
    .hint("look for one that is never closed, or split this into smaller parts"))
}

/// "1 page", "1,024 pages".
pub fn counted(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(number, ','))
}

/// Formats a number with a thousands separator.
pub fn grouped(number: impl ToString, separator: char) -> String {
    let digits = number.to_string();
    let mut out = String::new();
    for (at, digit) in digits.char_indices() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            out.push(separator);
        }
        out.push(digit);
    }
    out
}
