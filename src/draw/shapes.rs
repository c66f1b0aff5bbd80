//! A drawing made of plain lines, cells and labels, for figures that need no search to lay out.

use super::geometry::{Point, Rect};
use super::label::Label;
use crate::doc::{Key, Mark};

#[derive(Default)]
pub struct Shapes(pub Vec<Shape>);

/// Parts that are marked, hidden and lit together. Any of them may be absent.
#[derive(Default)]
pub struct Shape {
    pub cell: Option<Rect>,
    pub lines: Vec<Vec<Point>>,
    pub is_dotted: bool,
    /// The label and its centre.
    pub label: Option<(Label, Point)>,
    pub mark: Mark,
    pub key: Option<Key>,
    /// It takes up room, and is not drawn.
    pub is_hidden: bool,
}

impl Shapes {
    pub fn frame(&self) -> Rect {
        const MARGIN: f64 = 5.0;
        let each = self.0.iter().flat_map(|shape| {
            let label = shape
                .label
                .as_ref()
                .map(|(label, centre)| Rect::centred(*centre, label.size()));
            shape
                .lines
                .iter()
                .map(|line| Rect::around(line))
                .chain(shape.cell)
                .chain(label)
        });
        Rect::enclosing(each).grown(MARGIN)
    }

    pub fn visible(&self) -> impl Iterator<Item = &Shape> {
        self.0.iter().filter(|shape| !shape.is_hidden)
    }
}
