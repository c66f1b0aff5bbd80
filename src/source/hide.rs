//! The student edition of a page.

use super::Page;
use crate::diagnostic::Sink;

impl Page {
    /// Takes each solution out of the body, with the footnotes and imports that only solutions
    /// use. [`Page::blocks`] stays whole, so that claims are still checked. Whatever looks like
    /// a solution and stays is a warning.
    pub fn hide_solutions(&mut self, _sink: &mut Sink) {
        todo!()
    }
}
