//! Pages and derivations as HTML or LaTeX.
//!
//! A page is rendered in three pure phases, so that a build can redo just the ones that an edit
//! touches. Its [`Outline`] needs nothing but its source. The [`Cover`]s of all outlines make the
//! [`Course`]. The course then gives each page a [`View`], which is all that the page's HTML takes
//! from other pages.

pub mod course;
mod head;
pub mod html;
pub mod latex;
mod masthead;
pub mod math;
pub mod numbering;
mod outline;
pub mod search;
pub mod theme;
mod ticks;
pub mod url;

pub use course::{Course, Destination, View};
pub use masthead::Masthead;
pub use outline::{Cover, Outline, Title, title_heading};
pub use theme::Theme;
