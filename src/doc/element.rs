//! The tree of elements that makes up a lesson. Renderers see only these, never a construction.

use super::{Diagram, Filing};
use super::{Figure, Formula, Key, Table, Text};
use crate::limits::SHOWN_ROWS;
use crate::theory::Value;

#[derive(Clone, Debug)]
pub enum Element {
    Paragraph(Text),
    /// A small heading within a step, such as "Remove state 4".
    Heading(Text),
    /// A remark in small type: a legend, or that a table was cut.
    Note(Text),
    /// A formula on a line of its own.
    Display(Formula),
    /// The final result, set apart so that it is found at a glance.
    Answer(Formula),
    Equations(Vec<Equation>),
    Table(Table),
    Figure(Box<Figure>),
    Plot(Plot),
    /// Lets a reader run words on a value that has no figure. It shows nothing on paper.
    Runner(Value),
    /// Verbatim source text, with the language name of its code fence.
    Source {
        language: &'static str,
        text: String,
    },
    /// Side by side where there is room, else one below the other.
    Row(Vec<Element>),
    /// Elements that a stepper's frame can show and hide together.
    Group {
        key: Option<Key>,
        elements: Vec<Element>,
    },
    /// Folded on screen, and open on paper.
    Fold {
        summary: Text,
        elements: Vec<Element>,
    },
    /// The statement of a method or of one rule. A page has each only once.
    Method(Vec<Element>),
    /// Elements that one medium has and another lacks.
    Only(Outlet, Vec<Element>),
    /// The block's input or result, with the author's caption and its number under it.
    Captioned(Part, Vec<Element>),
    /// A diagram too large to lay out, which is only written as DOT. `file` is as [`Figure::file`].
    DotFile {
        file: String,
        diagram: Box<Diagram>,
    },
    Stepper(Stepper),
    Step(Section),
    /// The steps of a `worksheet` block, in an edition that has solutions.
    Solution(Vec<Element>),
    /// Blank space for a student's answer.
    WritingSpace {
        lines: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlet {
    Screen,
    Paper,
    /// On neither. Its figures are still written as files, and a worksheet may use its tables.
    Neither,
}

/// The two things in a block that an author can caption and cite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Input,
    Result,
}

/// One step of `run`. Keys are unique within it.
#[derive(Clone, Debug)]
pub struct Section {
    pub title: Text,
    /// An implied step is only on screen. Paper has a sentence in its place.
    pub implied: bool,
    pub folded: bool,
    pub elements: Vec<Element>,
}

/// `left = line`, with any further lines aligned under the first.
#[derive(Clone, Debug)]
pub struct Equation {
    pub key: Option<Key>,
    pub left: Formula,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub relation: char,
    pub right: Formula,
    /// The justification shown in the margin, such as the name of a law. It may be empty.
    pub reason: Text,
}

impl Equation {
    pub fn of(left: Formula) -> Self {
        Self {
            key: None,
            left,
            lines: Vec::new(),
        }
    }

    pub fn keyed(self, key: Key) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }

    pub fn line(mut self, relation: char, right: Formula, reason: Text) -> Self {
        self.lines.push(Line {
            relation,
            right,
            reason,
        });
        self
    }

    pub fn equals(self, right: Formula) -> Self {
        self.line('=', right, Text::default())
    }
}

/// Elements that a reader can step through, frame by frame. Without JavaScript, and on paper, all
/// of them are shown at once.
#[derive(Clone, Debug)]
pub struct Stepper {
    pub elements: Vec<Element>,
    pub frames: Vec<Frame>,
    /// For `show: frames`: each frame as a figure of its own.
    pub strip: Vec<Figure>,
}

/// One position of a stepper. A part that no frame reveals is visible from the start.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub caption: Text,
    /// Highlighted during this frame.
    pub light: Vec<Key>,
    /// Hidden before this frame.
    pub reveal: Vec<Key>,
    /// Hidden from this frame on.
    pub remove: Vec<Key>,
}

/// A chart of result sizes against a `let` variable.
#[derive(Clone, Debug)]
pub struct Plot {
    pub description: String,
    pub x_label: Text,
    pub y_label: Text,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub label: Text,
    pub points: Vec<(i64, usize)>,
}

impl Element {
    pub fn stepper(elements: Vec<Self>, frames: Vec<Frame>) -> Self {
        Self::Stepper(Stepper {
            elements,
            frames,
            strip: Vec::new(),
        })
    }

    pub fn group(elements: Vec<Self>) -> Self {
        Self::Group {
            key: None,
            elements,
        }
    }

    /// Elements that no page shows: see [`Outlet::Neither`].
    pub fn omitted(elements: Vec<Self>) -> Self {
        Self::Only(Outlet::Neither, elements)
    }

    /// A fold that only the screen has, since it is too long to print.
    pub fn aside(summary: Text, elements: Vec<Self>) -> Self {
        Self::Only(Outlet::Screen, vec![Self::Fold { summary, elements }])
    }

    /// Makes a figure [`Filing::Last`].
    pub fn filed_last(mut self) -> Self {
        if let Self::Figure(figure) = &mut self {
            figure.filing = Filing::Last;
        }
        self
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Row(elements)
            | Self::Solution(elements)
            | Self::Method(elements)
            | Self::Only(_, elements)
            | Self::Captioned(_, elements)
            | Self::Group { elements, .. }
            | Self::Fold { elements, .. }
            | Self::Stepper(Stepper { elements, .. })
            | Self::Step(Section { elements, .. }) => elements,
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Row(elements)
            | Self::Solution(elements)
            | Self::Method(elements)
            | Self::Only(_, elements)
            | Self::Captioned(_, elements)
            | Self::Group { elements, .. }
            | Self::Fold { elements, .. }
            | Self::Stepper(Stepper { elements, .. })
            | Self::Step(Section { elements, .. }) => elements,
            _ => &mut [],
        }
    }
}

/// These elements and all their descendants, parents first.
pub fn flatten(elements: &[Element]) -> Vec<&Element> {
    elements
        .iter()
        .flat_map(|element| std::iter::once(element).chain(flatten(element.children())))
        .collect()
}

/// Every figure in these elements and their descendants, including the steppers' strips.
pub fn figures(elements: &[Element]) -> impl Iterator<Item = &Figure> {
    flatten(elements)
        .into_iter()
        .flat_map(|element| match element {
            Element::Figure(figure) => std::slice::from_ref(&**figure),
            Element::Stepper(stepper) => &stepper.strip[..],
            _ => &[],
        })
}

/// Calls `visit` on every figure, in the order of the page.
pub fn each_figure(elements: &mut [Element], visit: &mut impl FnMut(&mut Figure)) {
    for element in elements {
        each_figure(element.children_mut(), visit);
        match element {
            Element::Figure(figure) => visit(figure),
            Element::Stepper(stepper) => stepper.strip.iter_mut().for_each(&mut *visit),
            _ => {}
        }
    }
}

/// Calls `visit` on these elements and all their descendants, children first.
pub fn each_mut(elements: &mut [Element], visit: &mut impl FnMut(&mut Element)) {
    for element in elements {
        each_mut(element.children_mut(), visit);
        visit(element);
    }
}

impl Figure {
    /// What is printed if the drawing is too large for the page. `None` if nothing can stand in.
    pub fn printed_instead(&self) -> Option<Vec<Element>> {
        let note = |words: &str| Element::Note(words.into());
        if self.is_tabled {
            return Some(vec![note(
                "The drawing is too large to print; the table gives the machine.",
            )]);
        }
        let table = self
            .table_instead()
            .filter(|table| table.rows.len() < SHOWN_ROWS);
        Some(match table {
            Some(table) => vec![
                note("The drawing is too large to print, so here is its table."),
                Element::Table(table),
            ],
            None if self.table.is_some() => vec![note("This machine is too large to print.")],
            None => return None,
        })
    }
}
