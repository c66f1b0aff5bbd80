//! Builds lecture notes on automata theory from Markdown.

// In import order: a module uses only those above it.
mod diagnostic;

mod limits;

mod automata;

mod formats;

mod source;

mod eval;

mod explain;

mod draw;

mod render;

mod site;

mod live;

mod cli;

#[cfg(fuzzing)]
pub mod fuzz;

pub use cli::run;
