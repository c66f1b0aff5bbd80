//! Shows the run in which a range such as `[a-z]` is one edge, in place of the run that spells it out.

use super::Parts;
use super::writer::Writer;
use crate::doc::{Element, count, element, text};
use crate::eval::Case;
use crate::notation::Textbook;
use crate::source::Block;

pub fn parts(block: &Block, full: &Case, short: &Case, textbook: Textbook) -> Parts {
    let [spelt_out, mut parts] =
        [full, short].map(|case| Writer::new(block, case, textbook).write());
    if parts.work.is_empty() {
        return parts;
    }
    // The files of the full run come first, so that their numbers do not depend on what the page shows.
    parts
        .work
        .insert(0, Element::omitted(files(&spelt_out.work)));
    if let Some(states) = full.result.states()
        && Some(states) != short.result.states()
    {
        let note = Element::Note(text!(
            "Each range is kept whole here. Written out as a union of its symbols, it would lead to a machine with @.",
            count(states, "state")
        ));
        parts.work.insert(1, note);
    }
    parts
}

/// The parts of `work` that are written as files.
fn files(work: &[Element]) -> Vec<Element> {
    let (mut work, mut files) = (work.to_vec(), Vec::new());
    element::each_figure(&mut work, &mut |figure| {
        files.push(Element::Figure(Box::new(figure.clone())))
    });
    let is_dot_file = |element: &&Element| matches!(element, Element::DotFile { .. });
    files.extend(
        element::flatten(&work)
            .into_iter()
            .filter(is_dot_file)
            .cloned(),
    );
    files
}
