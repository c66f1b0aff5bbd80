//! The ids of headings.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::source::tree::{ContainerKind, Inline, Node, walk_inlines};

/// GitHub's id for a heading, so that links written for it keep working.
pub fn slug(text: &str) -> String {
    let kept = |c: char| match c {
        _ if c.is_whitespace() => Some('-'),
        _ => (c.is_alphanumeric()
            || c == '-'
            || c == '_'
            || unicode_normalization::char::is_combining_mark(c))
        .then_some(c),
    };
    text.trim()
        .to_lowercase()
        .chars()
        .filter_map(kept)
        .collect()
}

/// Makes every id unique. Those that hiding keeps are settled first, so that they are the same in
/// every edition and tell nothing of a solution.
pub fn assign(body: &mut [Node]) {
    let mut places = Vec::new();
    collect(body, false, &mut places);
    places.sort_by_key(|place| (place.private, place.id.is_empty()));
    let mut taken = FxHashSet::default();
    let mut repeats: FxHashMap<String, usize> = FxHashMap::default();
    for Place { id, content, .. } in places {
        let wanted = if id.is_empty() {
            generated(content)
        } else {
            id.clone()
        };
        id.clone_from(&wanted);
        while !taken.insert(id.clone()) {
            let count = repeats.entry(wanted.clone()).or_default();
            *count += 1;
            *id = format!("{wanted}-{count}");
        }
    }
}

struct Place<'a> {
    id: &'a mut String,
    content: &'a [Inline],
    private: bool,
}

fn collect<'a>(nodes: &'a mut [Node], private: bool, places: &mut Vec<Place<'a>>) {
    for node in nodes {
        match node {
            Node::Heading { id, content, .. } => places.push(Place {
                id,
                content,
                private,
            }),
            Node::Container(container) => {
                let private = private || container.kind == ContainerKind::Solution;
                places.extend(container.id.as_mut().map(|id| Place {
                    id,
                    content: &[],
                    private,
                }));
                collect(&mut container.body, private, places);
            }
            Node::Footnote { body, .. } => collect(body, true, places),
            Node::Quote(body) => collect(body, private, places),
            Node::List { items, .. } => items
                .iter_mut()
                .for_each(|item| collect(item, private, places)),
            _ => {}
        }
    }
}

fn generated(content: &[Inline]) -> String {
    let mut text = String::new();
    walk_inlines(content, &mut |inline| match inline {
        Inline::Text(part) | Inline::Code(part) | Inline::Math { tex: part, .. } => {
            text.push_str(part)
        }
        Inline::SoftBreak | Inline::HardBreak => text.push(' '),
        _ => {}
    });
    Some(slug(&text))
        .filter(|slug| !slug.is_empty())
        .unwrap_or_else(|| "section".to_owned())
}
