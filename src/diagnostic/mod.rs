//! Errors and warnings as data.
//!
//! Code that finds an error knows a [`Span`] but not the file. The caller that opened the file
//! calls [`Diagnostic::locate`], after which the diagnostic is self-contained and can be cached or
//! serialised.
//!
//! `span` maps byte offsets to lines and columns, `excerpt` keeps those offsets for extracted text,
//! `display` renders a diagnostic for a terminal, and `suggest` makes "did you mean" hints.

mod display;
mod excerpt;
mod span;
mod suggest;

use serde::{Deserialize, Serialize};

pub use excerpt::Excerpt;
pub use span::{Place, SourceFile, Span, Spanned, lines};
pub use suggest::{is_same_name, nearest, unknown};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Warning,
    Error,
}

/// An error or a warning, with its location and hints. Boxed, so that a `Result` stays small.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Details {
    pub severity: Severity,
    /// Lower case, with no full stop.
    pub message: String,
    pub hints: Vec<String>,
    pub fix: Option<Fix>,
    pub span: Option<Span>,
    pub path: Option<String>,
    pub place: Option<Place>,
}

/// The replacement that a hint names, for an editor to make. `typed` is looked for at the span.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fix {
    pub typed: String,
    pub meant: String,
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            severity: Severity::Error,
            message: message.into(),
            hints: Vec::new(),
            fix: None,
            span: None,
            path: None,
            place: None,
        }))
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::error(message).with_severity(Severity::Warning)
    }

    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Sets the span, unless the diagnostic already has a span or a file. The innermost caller
    /// knows the most precise location, so the first one wins.
    pub fn at(mut self, span: Span) -> Self {
        if self.path.is_none() {
            self.0.span.get_or_insert(span);
        }
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hints.push(hint.into());
        self
    }

    pub fn replacing(mut self, typed: impl Into<String>, meant: impl Into<String>) -> Self {
        let (typed, meant) = (typed.into(), meant.into());
        self.0.fix = Some(Fix { typed, meant });
        self
    }

    pub fn did_you_mean(self, typed: &str, near: &str) -> Self {
        self.hint(format!("did you mean `{near}`?"))
            .replacing(typed, near)
    }

    /// Hints at `meant` in place of `typed`. It is no fix if it leaves something out, as `…`.
    pub fn write_instead(self, typed: &str, meant: &str) -> Self {
        let hinted = self.hint(format!("write `{meant}`"));
        if meant.contains('…') {
            hinted
        } else {
            hinted.replacing(typed, meant)
        }
    }

    /// Sets the path if there is none, for an error that concerns a whole file.
    pub fn in_path(mut self, path: impl Into<String>) -> Self {
        self.0.path.get_or_insert(path.into());
        self
    }

    /// Resolves the span in `file`, unless the diagnostic already belongs to a file.
    pub fn locate(mut self, file: &SourceFile) -> Self {
        if self.path.is_none() {
            self.0.path = Some(file.path_at(self.span.unwrap_or_default()).to_owned());
            self.0.place = self.span.map(|span| file.place(span));
        }
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Collects the diagnostics of a phase, so that it can report them all and not just the first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sink(Vec<Diagnostic>);

impl Sink {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// The value, or `None` with the error recorded.
    pub fn ok<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn errors(&self) -> usize {
        self.0.iter().filter(|d| d.is_error()).count()
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(Diagnostic::is_error)
    }

    pub fn as_slice(&self) -> &[Diagnostic] {
        &self.0
    }

    /// All the diagnostics, located in `file`, sorted by path and position, and deduplicated.
    pub fn locate(self, file: &SourceFile) -> Vec<Diagnostic> {
        let mut all: Vec<Diagnostic> = self.0.into_iter().map(|d| d.locate(file)).collect();
        all.sort_by_cached_key(|d| (d.path.clone(), d.span.map(|span| span.start)));
        all.dedup();
        all
    }
}

impl Extend<Diagnostic> for Sink {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        self.0.extend(diagnostics);
    }
}
