//! Terminal output: results go to standard output, and everything else to standard error.

use std::io::{BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use crate::diagnostic::Diagnostic;
use crate::site::Progress;

/// A build shorter than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(400);

/// Prints a result, ending in a line break.
pub fn print(text: &str) -> Outcome {
    print_with(|out| out.write_all(text.strip_suffix('\n').unwrap_or(text).as_bytes()))
}

/// Streams a result to standard output. A closed pipe, as with `| head`, is not an error.
pub fn print_with(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> std::io::Result<()>,
) -> Outcome {
    let mut out = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let written = write(&mut out).and_then(|()| writeln!(out));
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => fail(Diagnostic::error(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Outcome::Done,
    }
}

/// Prints a line to standard error, without colour if that is not a terminal or `NO_COLOR` is set.
pub fn print_stderr(text: &str) {
    let _ = anstream::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Prints a line that starts with a coloured word: "Built 3 pages".
pub fn status(outcome: Outcome, word: &str, rest: &str) {
    let colour = match outcome {
        Outcome::Done => AnsiColor::Green,
        Outcome::Failed => AnsiColor::Red,
    };
    let style = Style::new().bold().fg_color(Some(colour.into()));
    print_stderr(&format!("{style}{word}{style:#} {rest}"));
}

pub fn print_diagnostic(diagnostic: &Diagnostic) {
    print_stderr(&format!("{}\n", diagnostic.render(true)));
}

pub fn fail(error: Diagnostic) -> Outcome {
    print_diagnostic(&error);
    Outcome::Failed
}

pub fn duration(time: Duration) -> String {
    match time.as_millis() {
        milliseconds @ ..1000 => format!("{milliseconds} ms"),
        _ => format!("{:.1} s", time.as_secs_f64()),
    }
}

/// A progress bar that appears once a build has run for [`BAR_DELAY`].
#[derive(Default)]
pub struct Terminal(Mutex<Bar>);

#[derive(Default)]
enum Bar {
    #[default]
    Idle,
    Since(Instant),
    Shown(ProgressBar),
}

impl Progress for Terminal {
    fn waiting(&self) {
        status(
            Outcome::Done,
            "Waiting",
            "for another build into the same folder",
        );
    }

    fn advance(&self, done: usize, total: usize) {
        let mut bar = self.0.lock().expect("no holder panics");
        match &*bar {
            _ if done == total => *bar = Bar::Idle,
            Bar::Idle => *bar = Bar::Since(Instant::now()),
            Bar::Since(start) if start.elapsed() > BAR_DELAY && std::io::stderr().is_terminal() => {
                *bar = Bar::Shown(progress_bar(done, total));
            }
            Bar::Since(_) => {}
            Bar::Shown(shown) => shown.set_position(done as u64),
        }
    }
}

/// The bar clears its line when it is dropped.
fn progress_bar(done: usize, total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} pages")
        .expect("the template is valid")
        .progress_chars("=> ");
    ProgressBar::new(total as u64)
        .with_style(style)
        .with_position(done as u64)
}
