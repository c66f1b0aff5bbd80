//! Leaves out of a block what the page has shown already, or what cannot be read.
//!
//! `methods` states each method once on a page, `repeats` draws no figure twice running, `tangles`
//! replaces the figures that cannot be read, and `pairs` sets before and after side by side. They
//! work on elements, so they hold for every kind of block. None removes a figure: one that the page
//! leaves out is still written as files.

mod methods;
mod pairs;
mod repeats;
mod tangles;

pub use methods::Exposure;

use crate::doc::Element;

/// What the page has shown before a block.
#[derive(Default)]
pub struct Shown {
    methods: methods::Methods,
    figure: repeats::LastSeen,
}

impl Shown {
    /// Notes that something other than a block comes next, after which a figure is no repeat.
    pub fn interrupt(&mut self) {
        self.figure = repeats::LastSeen::default();
    }

    /// `elements` are a whole block's, with their files numbered.
    pub fn apply(&mut self, elements: &mut Vec<Element>, exposure: Exposure) {
        self.methods.drop_repeats(elements, exposure);
        // A block with no steps has nothing else to show.
        if !elements
            .iter()
            .any(|element| matches!(element, Element::Step(_)))
        {
            self.interrupt();
        }
        self.figure.drop_repeats(elements);
        tangles::replace(elements);
        pairs::arrange(elements);
        if exposure != Exposure::Open || matches!(elements.last(), Some(Element::Solution(_))) {
            self.interrupt();
        }
    }
}
