//! A derivation as a list of items. Renderers know these and no construction.

use super::{Figure, Formula, Mark, Text};
use crate::automata::State;

#[derive(Clone, Debug)]
pub enum Item {
    Paragraph(Text),
    /// A small heading within a step, such as "Remove state 4".
    Heading(Text),
    /// A remark in small type: a legend, or that a table was cut.
    Note(Text),
    /// A formula on a line of its own.
    Display(Formula),
    /// What a derivation arrives at, set off so that it is found at a glance.
    Answer(Formula),
    Equations(Vec<Equation>),
    Table(Table),
    Figure(Box<Figure>),
    Plot(Plot),
    /// Text as typed, with the name of its fence.
    Source {
        language: &'static str,
        text: String,
    },
    /// Side by side where there is room, else one below the other.
    Row(Vec<Item>),
    /// Items that a frame can show and hide together.
    Group {
        key: Option<Key>,
        items: Vec<Item>,
    },
    /// Folded on screen, and open on paper.
    Fold {
        summary: Text,
        items: Vec<Item>,
    },
    Stepper(Stepper),
    Step(Section),
    /// The steps of a `worksheet` block, in an edition that has solutions.
    Solution(Vec<Item>),
    /// Room to write an answer.
    Room {
        lines: usize,
    },
}

/// One step of `run`. Keys are unique within it.
#[derive(Clone, Debug)]
pub struct Section {
    pub title: Text,
    pub implied: bool,
    pub folded: bool,
    pub items: Vec<Item>,
}

/// Ties together the rows, cells, states and edges that light up as one. Several may share a key.
/// It holds only ASCII letters, digits and `-`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(String);

impl Key {
    /// `Key::new("R", &[1, 2, 0])`
    pub fn new(tag: &'static str, numbers: &[usize]) -> Self {
        let numbers: Vec<String> = numbers.iter().map(usize::to_string).collect();
        Self(format!("{tag}{}", numbers.join("-")))
    }

    /// A state of the diagram that was made with `tag`.
    pub fn state(tag: &'static str, q: State) -> Self {
        Self::new(tag, &[q.index()])
    }

    /// The one arrow from `p` to `q` in the diagram that was made with `tag`.
    pub fn edge(tag: &'static str, p: State, q: State) -> Self {
        Self::new(tag, &[p.index(), q.index()])
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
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
    /// Why, in the margin: the name of a law. It may be empty.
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

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// It may be empty.
    pub caption: Text,
    pub head: Vec<Text>,
    pub rows: Vec<Row>,
    /// How many columns at the left are the headers of their rows.
    pub stubs: usize,
    /// Rules round every cell, as in the triangle of pairs, whose rows are of unequal length.
    pub grid: bool,
    /// For the table that a worksheet asks for: how many columns at the left the student is given.
    pub given: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub key: Option<Key>,
    pub mark: Mark,
    /// The row of a start state gets an arrow before its first cell, and that of an accepting state a star.
    pub start: bool,
    pub accepting: bool,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub key: Option<Key>,
    pub mark: Mark,
    /// How the value was found, in small type above it. It may be empty.
    pub work: Text,
    /// Empty in a cell that a student is to fill.
    pub value: Text,
}

impl Row {
    pub fn of(cells: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        Self {
            cells: cells.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    pub fn keyed(self, key: Key) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }
}

impl<T: Into<Text>> From<T> for Cell {
    fn from(value: T) -> Self {
        Self {
            value: value.into(),
            ..Self::default()
        }
    }
}

/// Items that a reader can step through. Without script, and on paper, all of them are shown as they are.
#[derive(Clone, Debug)]
pub struct Stepper {
    pub items: Vec<Item>,
    pub frames: Vec<Frame>,
    /// For `show: frames`: each frame as a figure of its own.
    pub strip: Vec<Figure>,
}

/// One moment of a stepper. What no frame reveals is there from the first.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub caption: Text,
    pub light: Vec<Key>,
    /// Hidden before this frame.
    pub reveal: Vec<Key>,
    /// Hidden from this frame on.
    pub remove: Vec<Key>,
}

/// Sizes against a parameter.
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

impl Item {
    pub fn stepper(items: Vec<Self>, frames: Vec<Frame>) -> Self {
        Self::Stepper(Stepper {
            items,
            frames,
            strip: Vec::new(),
        })
    }

    pub fn group(items: Vec<Self>) -> Self {
        Self::Group { key: None, items }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Row(items)
            | Self::Solution(items)
            | Self::Group { items, .. }
            | Self::Fold { items, .. }
            | Self::Stepper(Stepper { items, .. })
            | Self::Step(Section { items, .. }) => items,
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Row(items)
            | Self::Solution(items)
            | Self::Group { items, .. }
            | Self::Fold { items, .. }
            | Self::Stepper(Stepper { items, .. })
            | Self::Step(Section { items, .. }) => items,
            _ => &mut [],
        }
    }
}

/// Every item among these and inside them, parents first.
pub fn flatten(items: &[Item]) -> Vec<&Item> {
    items
        .iter()
        .flat_map(|item| std::iter::once(item).chain(flatten(item.children())))
        .collect()
}

/// Every figure among these items and inside them.
pub fn figures(items: &[Item]) -> impl Iterator<Item = &Figure> {
    flatten(items).into_iter().flat_map(|item| match item {
        Item::Figure(figure) => std::slice::from_ref(&**figure),
        Item::Stepper(stepper) => &stepper.strip[..],
        _ => &[],
    })
}

/// Calls `visit` on every figure, in the order of the page.
pub fn each_figure(items: &mut [Item], visit: &mut impl FnMut(&mut Figure)) {
    for item in items {
        each_figure(item.children_mut(), visit);
        match item {
            Item::Figure(figure) => visit(figure),
            Item::Stepper(stepper) => stepper.strip.iter_mut().for_each(&mut *visit),
            _ => {}
        }
    }
}
