//! Drawing for unit tests, with the default notation and limits.

use std::sync::atomic::AtomicBool;

use super::picture::Picture;
use super::{Art, Drawn, Job, Layouts, Studio};
use crate::diagnostic::Result;
use crate::explain::diagram::Drawing;
use crate::explain::{Diagram, Figure, Text};
use crate::limits::Limits;
use crate::source::Notation;

pub fn draw(drawing: Drawing, layouts: &Layouts) -> Result<Drawn> {
    let job = Job {
        notation: &Notation::default(),
        limits: &Limits::default(),
        cancel: &AtomicBool::new(false),
        layouts,
    };
    Studio::default().draw(
        &Figure::new(drawing, Text::default(), "A figure.".into()),
        job,
    )
}

pub fn drawn(diagram: &Diagram) -> Drawn {
    draw(Drawing::Diagram(diagram.clone()), &Layouts::default()).unwrap()
}

pub fn picture(diagram: &Diagram) -> Picture {
    match drawn(diagram).art {
        Art::Diagram(picture) => *picture,
        Art::Graph { .. } => unreachable!(),
    }
}
