//! Works on math-core's own output: its text, its blemishes, and the places where a line may break.

use unicode_normalization::UnicodeNormalization;

use super::dialect::FRAME_MARK;

/// An inline formula of up to this many characters fits a phone's line, and is never broken.
const UNBROKEN: usize = 22;
/// No line ends with fewer characters of a formula than this.
const SHORTEST: usize = 4;
const BREAK_AFTER: &str = "=≠<>≤≥∈∉⊆⊂⊇⊃≡≈∼→←↔⇒⇐⇔⟹⟸⟺⟶↦⊢∣:≔,;+−∪∩∖×⋅·∘∧∨";

/// A part of an inline formula that stays on one line.
#[derive(Debug, PartialEq, Eq)]
pub struct Piece {
    /// One `<math>` element.
    pub mathml: String,
    /// It may not fit a narrow screen even on a line of its own.
    pub wide: bool,
}

/// Gives a class to each sign that browsers place badly, so that the stylesheet can set it right.
pub fn mend(mathml: String) -> String {
    let frame = format!("<mrow><mspace width=\"{FRAME_MARK}\"/>");
    let mends = [
        ("<mo>′<", "<mo class=\"prime\">′<"),
        ("<mo>″<", "<mo class=\"prime\">″<"),
        ("<mo>‴<", "<mo class=\"prime\">‴<"),
        ("<mo stretchy=\"true\">\u{332}<", "<mo class=\"bar\">‾<"),
        (
            "<mo stretchy=\"false\">\u{20d7}<",
            "<mo class=\"vector\" stretchy=\"false\">→<",
        ),
        (&frame, "<mrow class=\"boxed\">"),
    ];
    mends
        .into_iter()
        .fold(mathml, |mathml, (from, to)| match mathml.contains(from) {
            true => mathml.replace(from, to),
            false => mathml,
        })
}

pub fn plain(mathml: &str) -> String {
    let between_tags = mathml
        .split('<')
        .filter_map(|tag| Some(tag.split_once('>')?.1));
    let text: String = between_tags
        .flat_map(|text| text.nfkc())
        .filter(|c| !is_invisible(*c))
        .collect();
    let entities = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ];
    entities
        .iter()
        .fold(text, |text, (entity, sign)| text.replace(entity, sign))
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{2061}'..='\u{2064}' | '\u{fe00}'..='\u{fe0f}')
}

fn width(mathml: &str) -> usize {
    plain(mathml).chars().count()
}

/// Cuts a long inline formula after its operators and relations, since browsers break no `<math>`.
pub fn pieces(mathml: &str) -> Vec<Piece> {
    let inner = mathml
        .strip_prefix("<math>")
        .and_then(|rest| rest.strip_suffix("</math>"));
    let Some(inner) = inner.filter(|inner| width(inner) > UNBROKEN) else {
        return vec![Piece {
            mathml: mathml.to_owned(),
            wide: false,
        }];
    };
    let mut pieces = Vec::new();
    let (mut piece, mut length) = (String::new(), 0);
    let mut elements = children(inner).into_iter().peekable();
    while let Some(element) = elements.next() {
        length += width(element);
        let next = elements.peek();
        // A comma is a poorer place, since it is often inside a short list of arguments.
        let least = if element.contains(">,<") {
            UNBROKEN / 2
        } else {
            SHORTEST
        };
        let at_operator = length >= least && is_infix(element);
        // A line must not start with an operator, which would be spaced as a prefix.
        let may_break = next.is_some_and(|next| !is_infix(next));
        match element.strip_prefix("<mo") {
            Some(rest) if is_infix(element) && !rest.contains("form=") => {
                piece.push_str("<mo form=\"infix\"");
                piece.push_str(rest);
            }
            _ => piece.push_str(element),
        }
        if next.is_none() || may_break && (at_operator || length >= UNBROKEN) {
            pieces.push(Piece {
                mathml: format!("<math>{}</math>", std::mem::take(&mut piece)),
                wide: std::mem::take(&mut length) > UNBROKEN + SHORTEST,
            });
        }
    }
    pieces
}

fn is_infix(element: &str) -> bool {
    let is_operator = element.starts_with("<mo>") || element.starts_with("<mo ");
    is_operator && plain(element).starts_with(|c| BREAK_AFTER.contains(c))
}

/// The outermost elements of some well-formed markup.
fn children(markup: &str) -> Vec<&str> {
    let mut children = Vec::new();
    let (mut start, mut depth) = (0, 0);
    for (open, _) in markup.match_indices('<') {
        let end = markup[open..]
            .find('>')
            .map_or(markup.len(), |at| open + at + 1);
        match &markup[open..end] {
            tag if tag.starts_with("</") => depth -= 1,
            tag if tag.ends_with("/>") => {}
            _ => depth += 1,
        }
        if depth == 0 {
            children.push(&markup[start..end]);
            start = end;
        }
    }
    children
}
