//! The commands that take a book: `build`, `check`, `watch`, `serve`, `handout` and `slides`.

use std::collections::HashSet;
use std::net::SocketAddr;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::terminal::{self, Terminal, duration};
use super::{Outcome, args};
use crate::diagnostic::{Diagnostic, Result, Sink};
use crate::limits::counted;
use crate::live::{self, Rebuild, Reporter, Server};
use crate::site::{self, Changes, Options, Progress, Report, Site};
use crate::source::display_path;

impl From<args::Build> for Options {
    fn from(args: args::Build) -> Self {
        Self {
            path: args.book.path,
            output: args.output,
            solutions: args.solutions,
            strict: args.book.strict,
            force: args.force,
        }
    }
}

pub fn build(args: args::Build) -> Outcome {
    let started = Instant::now();
    let mut site = Site::new(args.into());
    let report = site.build(&Changes::Unknown, &Arc::default(), &Terminal::default());
    let report = report.expect("nothing cancels it");
    report
        .diagnostics
        .iter()
        .for_each(terminal::print_diagnostic);
    print_withheld(&report);
    summarize(&report, "Built", &built(&report, started.elapsed()))
}

pub fn check(args: args::Check) -> Outcome {
    let started = Instant::now();
    let options = Options {
        path: args.path,
        strict: args.strict,
        ..Options::default()
    };
    let report = site::check(&options, &Terminal::default());
    report
        .diagnostics
        .iter()
        .for_each(terminal::print_diagnostic);
    let (pages, took) = (counted(report.pages, "page"), duration(started.elapsed()));
    summarize(&report, "Checked", &format!("{pages} in {took}"))
}

pub fn watch(args: args::Watch) -> Result<Outcome> {
    let options = Options::from(args.build);
    options.check()?;
    live::watch(Site::new(options), args.poll, None, &Session::default());
    Ok(Outcome::Failed)
}

pub fn serve(args: args::Serve) -> Result<Outcome> {
    let options = Options::from(args.watch.build);
    options.check()?;
    let server = Server::start(SocketAddr::new(args.host, args.port))?;
    terminal::print(&format!("Serving at {}", server.url()));
    let session = Session {
        to_open: Mutex::new(args.open.then(|| server.url())),
        ..Session::default()
    };
    live::watch(Site::new(options), args.watch.poll, Some(&server), &session);
    Ok(Outcome::Failed)
}

pub fn handout(args: args::Handout, sink: &mut Sink) -> Option<Outcome> {
    let request = site::handout::Request {
        source: args.file,
        output: args.output,
        solutions: args.solutions,
        variants: args.variants.map(|count| count as usize),
        paper: args.paper,
        browser: args.browser,
        force: args.force,
    };
    for path in site::handout::run(&request, sink)? {
        terminal::status(Outcome::Done, "Wrote", &path.display().to_string());
    }
    Some(Outcome::Done)
}

pub fn slides(args: args::Slides, sink: &mut Sink) -> Option<Outcome> {
    let request = site::handout::slides::Request {
        page: args.file,
        output: args.output,
        solutions: args.solutions,
        browser: args.browser,
        notes: !args.no_notes,
        force: args.force,
    };
    let deck = site::handout::slides::run(&request, sink)?;
    let notes = if deck.has_notes {
        ", with the speaker's notes"
    } else {
        ""
    };
    terminal::status(
        Outcome::Done,
        "Wrote",
        &format!("{}{notes}", deck.path.display()),
    );
    Some(Outcome::Done)
}

/// "3 pages into output in 80 ms (2 unchanged, 5 figures laid out)"
fn built(report: &Report, took: Duration) -> String {
    let folder = report
        .output
        .as_deref()
        .map(display_path)
        .unwrap_or_default();
    let (pages, took) = (counted(report.pages, "page"), duration(took));
    let unchanged = match report.pages.saturating_sub(report.rebuilt) {
        0 => String::new(),
        unchanged => format!("{unchanged} unchanged, "),
    };
    let figures = counted(report.laid_out, "figure");
    format!("{pages} into {folder} in {took} ({unchanged}{figures} laid out)")
}

/// Names what the site leaves out. A solution that quotes a lecture takes it out of the site, and
/// `::: notes` may have been meant as a callout.
fn print_withheld(report: &Report) {
    const NAMED: usize = 5;
    for (names, before, after) in [
        (&report.withheld, "", " that solutions or drafts use"),
        (&report.with_notes, "the speaker's `::: notes` of ", ""),
    ] {
        if !names.is_empty() {
            let more = if names.len() > NAMED { ", …" } else { "" };
            let listed = names[..names.len().min(NAMED)].join(", ");
            let pages = counted(names.len(), "page");
            let rest = format!("{before}{pages}{after}: {listed}{more}");
            terminal::status(Outcome::Done, "Withheld", &rest);
        }
    }
}

/// Prints the final status line of a command.
fn summarize(report: &Report, word: &str, success: &str) -> Outcome {
    if !report.has_errors() {
        let warnings = diagnostic_counts(report).map(|counts| format!(", with {counts}"));
        let rest = format!("{success}{}", warnings.unwrap_or_default());
        terminal::status(Outcome::Done, word, &rest);
        return Outcome::Done;
    }
    let pages = match report.failed {
        0 => String::new(),
        failed => format!(" in {failed} of {}", counted(report.pages, "page")),
    };
    let rest = format!(
        "with {}{pages}",
        diagnostic_counts(report).unwrap_or_default()
    );
    terminal::status(Outcome::Failed, "Failed", &rest);
    Outcome::Failed
}

/// "2 errors and 1 warning"
fn diagnostic_counts(report: &Report) -> Option<String> {
    let errors = report.diagnostics.iter().filter(|d| d.is_error()).count();
    let kinds = [
        (errors, "error"),
        (report.diagnostics.len() - errors, "warning"),
    ];
    let found = kinds.into_iter().filter(|&(number, _)| number > 0);
    found
        .map(|(number, noun)| counted(number, noun))
        .reduce(|errors, warnings| format!("{errors} and {warnings}"))
}

/// Reports the builds of `watch` and `serve` on the terminal.
#[derive(Default)]
struct Session {
    terminal: Terminal,
    /// The URL for `--open`. It is opened once, after the first build.
    to_open: Mutex<Option<String>>,
}

impl Progress for Session {
    fn waiting(&self) {
        self.terminal.waiting();
    }

    fn advance(&self, done: usize, total: usize) {
        self.terminal.advance(done, total);
    }
}

impl Reporter for Session {
    fn warn(&self, warning: &Diagnostic) {
        terminal::print_diagnostic(warning);
    }

    fn rebuilt(&self, rebuild: &Rebuild<'_>) {
        let report = rebuild.report;
        // Errors are printed on every rebuild until they are fixed. Warnings are printed once.
        let reported = rebuild.previous.map_or(&[][..], |old| &old.diagnostics);
        let reported: HashSet<_> = reported.iter().map(diagnostic_key).collect();
        let to_print = (report.diagnostics.iter())
            .filter(|d| d.is_error() || !reported.contains(&diagnostic_key(d)));
        to_print.for_each(terminal::print_diagnostic);
        if rebuild.previous.is_none_or(|old| {
            old.withheld != report.withheld || old.with_notes != report.with_notes
        }) {
            print_withheld(report);
        }
        if rebuild.previous.is_some() {
            return summarize_rebuild(rebuild);
        }
        summarize(report, "Built", &built(report, rebuild.took));
        if report.is_refused {
            return;
        }
        terminal::status(Outcome::Done, "Watching", "for changes; Ctrl-C stops");
        if let Some(url) = self.to_open.lock().expect("no holder panics").take() {
            std::thread::spawn(move || open(&url));
        }
    }
}

/// Identifies a diagnostic across rebuilds. It has the line's text instead of its number, which
/// changes when lines are added above.
fn diagnostic_key(diagnostic: &Diagnostic) -> (&Option<String>, &str, Option<&str>) {
    let line = diagnostic.place.as_ref().map(|place| place.text.as_str());
    (&diagnostic.path, &diagnostic.message, line)
}

/// "Rebuilt 1 page in 12 ms: content/a.md"
fn summarize_rebuild(rebuild: &Rebuild<'_>) {
    let report = rebuild.report;
    let took = duration(rebuild.took);
    let counts = diagnostic_counts(report).map(|counts| format!(", with {counts}"));
    let rest = format!("in {took}{}{}", counts.unwrap_or_default(), cause(rebuild));
    if report.has_errors() {
        return terminal::status(Outcome::Failed, "Failed", &rest);
    }
    let what = match report.rebuilt {
        0 => "the site".to_owned(),
        pages => counted(pages, "page"),
    };
    terminal::status(Outcome::Done, "Rebuilt", &format!("{what} {rest}"));
}

fn cause(rebuild: &Rebuild<'_>) -> String {
    // If any saved path exists, the missing ones are an editor's temporary files or the old names
    // of renamed files, so they are left out.
    let present: Vec<_> = rebuild.saved.iter().filter(|path| path.exists()).collect();
    let (paths, suffix) = match present[..] {
        [] => (rebuild.saved.iter().collect(), " removed"),
        _ => (present, ""),
    };
    match paths[..] {
        [] => String::new(),
        [only] => format!(": {}{suffix}", display_path(only)),
        [first, ..] => format!(
            ": {} and {} more{suffix}",
            display_path(first),
            paths.len() - 1
        ),
    }
}

fn open(url: &str) {
    let (program, args): (&str, &[&str]) = match std::env::consts::OS {
        "windows" => ("cmd", &["/c", "start", ""]),
        "macos" => ("open", &[]),
        _ => ("xdg-open", &[]),
    };
    let mut command = Command::new(program);
    command.args(args).arg(url).stdin(Stdio::null());
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
    if !status.is_ok_and(|status| status.success()) {
        let warning = Diagnostic::warning(format!("`{program}` could not open a browser"));
        terminal::print_diagnostic(&warning.hint(format!("go to {url} yourself")));
    }
}
