//! An author's own graph, drawn as Graphviz lays it out.
//!
//! Graphviz gives its drawing as a list of shapes, and we write those. Its SVG would need
//! cleaning, since it passes on ids, classes and URLs as they were typed.

mod read;
mod write;

use serde::{Deserialize, Serialize};

pub use read::lay_out;
pub use write::{svg, tikz};

use super::geometry::{Point, Rect};
use crate::diagnostic::Diagnostic;

#[derive(Debug, Serialize, Deserialize)]
pub struct Graph {
    frame: Rect,
    parts: Vec<Part>,
    warnings: Vec<String>,
}

/// A node, an edge, a cluster or the graph's own ground and label.
#[derive(Debug, Serialize, Deserialize)]
struct Part {
    link: Option<String>,
    tooltip: Option<String>,
    strokes: Vec<Stroke>,
}

/// Red, green, blue and opacity.
type Colour = [u8; 4];

const BLACK: Colour = [0, 0, 0, 255];
const WHITE: Colour = [255; 4];
const CLEAR: Colour = [0; 4];

#[derive(Debug, Serialize, Deserialize)]
enum Stroke {
    Shape {
        outline: Outline,
        pen: Pen,
        fill: Colour,
    },
    Text {
        text: String,
        at: Point,
        align: Align,
        font: Font,
        colour: Colour,
    },
}

#[derive(Debug, Serialize, Deserialize)]
enum Outline {
    Ellipse(Rect),
    Polygon(Vec<Point>),
    Lines(Vec<Point>),
    /// A first point, then three for each curve.
    Curves(Vec<Point>),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Pen {
    colour: Colour,
    width: f64,
    dash: Option<Dash>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Dash {
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Font {
    family: Family,
    size: f64,
    /// As in xdot: 1 bold, 2 italic, 4 underlined, 8 raised, 16 lowered.
    flags: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Family {
    Serif,
    Sans,
    Mono,
}

impl Font {
    const BOLD: u64 = 1;
    const ITALIC: u64 = 2;
    const UNDERLINED: u64 = 4;
    const RAISED: u64 = 8;
    const LOWERED: u64 = 16;

    fn has(self, flag: u64) -> bool {
        self.flags & flag != 0
    }
}

impl Graph {
    pub fn frame(&self) -> Rect {
        self.frame
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.iter().map(Diagnostic::warning)
    }

    /// Whether it is all black and white, and so can take the colours of the page's theme.
    fn is_plain(&self) -> bool {
        let colours = self
            .parts
            .iter()
            .flat_map(|part| &part.strokes)
            .flat_map(|stroke| match stroke {
                Stroke::Shape { pen, fill, .. } => [pen.colour, *fill],
                Stroke::Text { colour, .. } => [*colour; 2],
            });
        colours
            .into_iter()
            .all(|colour| [BLACK, WHITE, CLEAR].contains(&colour))
    }
}
