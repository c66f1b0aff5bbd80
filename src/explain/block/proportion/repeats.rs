//! Keeps a figure from being drawn twice running.

use crate::doc::element::{Outlet, Section, figures};
use crate::doc::{Atom, Diagram, Drawing, Element, Figure, Formula, Mark};
use crate::notation::Notation;

/// What a diagram shows, whatever the order of its nodes: each state, and each arrow with its ends.
type Content = Vec<String>;

/// The last figure that a reader of each medium has seen.
#[derive(Clone, Default)]
pub struct LastSeen {
    screen: Option<Content>,
    paper: Option<Content>,
}

impl LastSeen {
    pub fn drop_repeats(&mut self, elements: &mut [Element]) {
        for element in elements {
            match element {
                Element::Figure(figure) if figure.repeats => {}
                Element::Figure(figure) => match self.see(figure) {
                    [true, true] => figure.repeats = true,
                    [false, true] => {
                        *element = Element::Only(Outlet::Screen, vec![element.clone()])
                    }
                    _ => {}
                },
                _ if must_stay(element) => {
                    for figure in figures(element.children()) {
                        self.see(figure);
                    }
                }
                Element::Only(Outlet::Neither, _) => {}
                Element::Only(_, inner) => {
                    let mut aside = Self {
                        paper: self.screen.clone(),
                        ..self.clone()
                    };
                    aside.drop_repeats(inner);
                }
                Element::Step(Section {
                    folded: true,
                    elements,
                    ..
                }) => {
                    let screen = self.screen.clone();
                    self.drop_repeats(elements);
                    self.screen = screen;
                }
                _ => self.drop_repeats(element.children_mut()),
            }
        }
    }

    /// Notes that `figure` is seen. Returns whether it adds nothing on screen, and on paper.
    fn see(&mut self, figure: &Figure) -> [bool; 2] {
        let Drawing::Diagram(diagram) = &figure.drawing else {
            *self = Self::default();
            return [false; 2];
        };
        let (now, is_plain) = (Some(content(diagram)), !says_more(diagram));
        [&mut self.screen, &mut self.paper]
            .map(|last| std::mem::replace(last, now.clone()) == now && is_plain)
    }
}

/// A figure with a number stays, whatever it shows. So does each of two operands, whose captions give
/// them their names.
fn must_stay(element: &Element) -> bool {
    match element {
        Element::Captioned(..) => true,
        Element::Row(row) => matches!(row[..], [Element::Figure(_), Element::Figure(_)]),
        _ => false,
    }
}

/// Whether boxes or marks tell the reader something that the bare diagram would not.
fn says_more(diagram: &Diagram) -> bool {
    let is_marked = |label: &Formula| label.0.iter().any(|atom| matches!(atom, Atom::Marked(..)));
    // One state in focus is the one that the text goes on to name.
    let marked_states = diagram.nodes.iter().filter(|node| node.mark != Mark::Plain);
    !diagram.boxes.is_empty()
        || marked_states
            .enumerate()
            .any(|(at, node)| at > 0 || node.mark != Mark::Focus)
        || (diagram.edges.iter()).any(|edge| edge.mark != Mark::Plain || is_marked(&edge.label))
}

fn content(diagram: &Diagram) -> Content {
    // The a + b of a GNFA is the a, b of the machine that it was made from.
    let notation = Notation {
        union: ",".to_owned(),
        ..Notation::default()
    };
    let name = |node: usize| diagram.nodes[node].label.plain(&notation);
    let states = (diagram.nodes.iter().enumerate())
        .map(|(at, node)| format!("{} {} {}", name(at), node.start, node.accepting));
    let arrows = (diagram.edges.iter()).map(|edge| {
        format!(
            "{}\n{}\n{}",
            name(edge.from),
            edge.label.plain(&notation),
            name(edge.to)
        )
    });
    let mut content: Content = states.chain(arrows).collect();
    content.sort();
    content
}
