//! The ids and numbers of a page's blocks and containers.
//!
//! Those inside solutions are numbered separately, so that the student edition and the answer key
//! agree on every other number. Those that only the slides have share that separate count.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::diagnostic::Span;
use crate::doc::element::Part;
use crate::source::block::Show;
use crate::source::tree::{Container, ContainerKind, Node, walk};
use crate::source::{Block, Page};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Number {
    noun: String,
    /// Its count among those with the same noun on the page: `3`, or `S1` in a solution.
    ordinal: String,
}

impl Number {
    /// "Figure 2.1", given the number of the page.
    pub fn label(&self, page: Option<&str>) -> String {
        match page {
            Some(page) => format!("{} {page}.{}", self.noun, self.ordinal),
            None => format!("{} {}", self.noun, self.ordinal),
        }
    }
}

/// Something that a link can lead to.
#[derive(Clone, Debug)]
pub struct Target {
    /// Unique on the page.
    pub id: String,
    pub number: Option<Number>,
}

#[derive(Debug, Default)]
pub struct Numbering {
    blocks: BTreeMap<usize, Target>,
    parts: BTreeMap<usize, Vec<(Part, Target)>>,
    containers: BTreeMap<Span, Target>,
}

impl Numbering {
    pub fn of(page: &Page) -> Self {
        let mut counter = Counter::new(page);
        let mut numbering = Self::default();
        page.walk(&mut |node| match node {
            Node::Block(index) => {
                let target = counter.block(page, *index);
                numbering
                    .parts
                    .insert(*index, counter.parts(&page.blocks[*index], &target));
                numbering.blocks.insert(*index, target);
            }
            Node::Container(container) => {
                let target = counter.container(container);
                numbering
                    .containers
                    .extend(target.map(|target| (container.span, target)));
            }
            _ => {}
        });
        numbering
    }

    /// The target of a block in the page's body. It has a number if the block is shown and has a
    /// name or a caption.
    pub fn block(&self, index: usize) -> &Target {
        &self.blocks[&index]
    }

    /// The targets `NAME.input` and `NAME.result` of a block that has a `result-caption`.
    pub fn parts(&self, index: usize) -> &[(Part, Target)] {
        &self.parts[&index]
    }

    /// `None` for a container with neither a number nor an id.
    pub fn container(&self, container: &Container) -> Option<&Target> {
        self.containers.get(&container.span)
    }
}

/// Whether the result has the block's only caption and figure, and so takes the block's number.
pub fn is_result_alone(block: &Block) -> bool {
    block.result_caption.is_some()
        && block.caption.is_none()
        && !block.show.input
        && !block.worksheet
}

/// The default name of an unnamed block, used for its anchor and its folder of figures.
pub fn unnamed_block(index: usize) -> String {
    format!("block-{}", index + 1)
}

/// What a container is called: "Theorem", "Proof", "Note".
pub fn noun(kind: &ContainerKind) -> String {
    let name = match kind {
        ContainerKind::Numbered(name) => name,
        ContainerKind::Proof => "proof",
        ContainerKind::Solution => "solution",
        ContainerKind::Callout(name) => name.as_str(),
    };
    let mut letters = name.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

#[derive(Default)]
struct Counter {
    /// The spans of the blocks and containers inside solutions, or left out of the page.
    counted_apart: BTreeSet<Span>,
    counts: BTreeMap<(String, bool), usize>,
    /// How often each id has been requested. A repeat gets a numeric suffix.
    ids: BTreeMap<String, usize>,
}

impl Counter {
    fn new(page: &Page) -> Self {
        let mut counter = Self::default();
        page.walk(&mut |node| match node {
            Node::Heading { id, .. } => drop(counter.ids.insert(id.clone(), 1)),
            Node::Container(container) => {
                counter.ids.extend(container.id.clone().map(|id| (id, 1)));
                if container.kind == ContainerKind::Solution || page.is_off_page(container) {
                    counter.count_apart(page, container);
                }
            }
            _ => {}
        });
        counter
    }

    fn count_apart(&mut self, page: &Page, outer: &Container) {
        walk(&outer.body, &mut |node| {
            self.counted_apart.extend(match node {
                Node::Block(index) => Some(page.blocks[*index].span),
                Node::Container(container) => Some(container.span),
                _ => None,
            });
        });
    }

    fn block(&mut self, page: &Page, index: usize) -> Target {
        let block = &page.blocks[index];
        let is_figure = block.show != Show::NONE
            && (block.name.is_some() || block.caption.is_some() || is_result_alone(block));
        let id = match &block.name {
            Some(name) => name.as_str().to_owned(),
            None => unnamed_block(index),
        };
        Target {
            id: self.unique(id),
            number: is_figure.then(|| self.next("Figure".to_owned(), block.span)),
        }
    }

    fn parts(&mut self, block: &Block, whole: &Target) -> Vec<(Part, Target)> {
        if block.result_caption.is_none() || block.show == Show::NONE {
            return Vec::new();
        }
        let number = match is_result_alone(block) {
            true => whole.number.clone(),
            false => Some(self.next("Figure".to_owned(), block.span)),
        };
        let parts = [
            (Part::Input, "input", whole.number.clone()),
            (Part::Result, "result", number),
        ];
        let target = |(part, name, number)| {
            (
                part,
                Target {
                    id: self.unique(format!("{}.{name}", whole.id)),
                    number,
                },
            )
        };
        parts.map(target).into()
    }

    fn container(&mut self, container: &Container) -> Option<Target> {
        let ContainerKind::Numbered(name) = container.kind else {
            return container.id.clone().map(|id| Target { id, number: None });
        };
        let number = self.next(noun(&container.kind), container.span);
        let id = container.id.clone();
        Some(Target {
            id: id.unwrap_or_else(|| self.unique(format!("{name}-{}", number.ordinal))),
            number: Some(number),
        })
    }

    fn next(&mut self, noun: String, span: Span) -> Number {
        let is_apart = self.counted_apart.contains(&span);
        let count = self.counts.entry((noun.clone(), is_apart)).or_default();
        *count += 1;
        let ordinal = format!("{}{count}", if is_apart { "S" } else { "" });
        Number { noun, ordinal }
    }

    fn unique(&mut self, id: String) -> String {
        let asked = self.ids.entry(id.clone()).or_default();
        *asked += 1;
        match *asked {
            1 => id,
            repeat => self.unique(format!("{id}-{repeat}")),
        }
    }
}
