//! Writes a picture as SVG.
//!
//! Inline SVG is kept as short as possible and is styled by `derivation.css`. A standalone file has
//! the same styles as attributes, which every editor and converter understands.

use crate::doc::diagram::{Cluster, Edge};
use crate::doc::{Key, Mark};
use crate::draw::geometry::{Point, Rect, cut_end, point};
use crate::draw::label::{
    FONT_SIZE, Face, LINE_HEIGHT, LITERAL_SCALE, Label, Level, Piece, SCRIPT_SCALE, italic,
};
use crate::draw::layout::input::{RING, Shape};
use crate::draw::layout::{PlacedBox, Route};
use crate::draw::picture::{Picture, PlacedNode};
use crate::draw::xml::{Escaped, OneDecimal, put};

const FONTS: &str =
    "'New Computer Modern','Latin Modern Roman','Times New Roman',Times,'Liberation Serif',serif";

/// From the middle of a line of text to its baseline.
const BASELINE: f64 = 4.6;

const USUAL_BYTES: usize = 6000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Page,
    File,
}

/// The start tag. A file gets a white background, so that it is legible wherever it is shown.
pub fn open(class: &str, frame: Rect, description: &str, target: Target) -> String {
    let (width, height) = (OneDecimal(frame.width()), OneDecimal(frame.height()));
    let size = format!(
        r#"viewBox="{} {width} {height}" width="{width}" height="{height}""#,
        frame.min
    );
    let description = Escaped(description);
    match target {
        Target::Page => {
            format!(r#"<svg class="{class}" {size} role="img" aria-label="{description}">"#)
        }
        Target::File => format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} role=\"img\" font-family=\"{FONTS}\" \
             font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke-linejoin=\"round\">\n\
             <title>{description}</title>\n<rect {} fill=\"#fff\"/>\n",
            bounds(frame)
        ),
    }
}

pub fn close(target: Target) -> &'static str {
    match target {
        Target::Page => "</svg>",
        Target::File => "</svg>\n",
    }
}

pub(super) fn bounds(rect: Rect) -> String {
    let [x, y, width, height] =
        [rect.min.x, rect.min.y, rect.width(), rect.height()].map(OneDecimal);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

pub fn diagram(picture: &Picture, description: &str, target: Target) -> String {
    let mut svg = Svg {
        out: open("diagram", picture.scene.frame, description, target),
        target,
    };
    svg.out.reserve(USUAL_BYTES);
    for (cluster, label, PlacedBox { border, title }) in picture.boxes() {
        svg.cluster(cluster, label, border, title);
    }
    // Crossed labels are drawn last, so that their halos cover the lines that cross them.
    for crossed in [false, true] {
        for (edge, label, route) in picture
            .edges()
            .filter(|(.., route)| route.crossed == crossed)
        {
            svg.edge(picture, edge, label, route);
        }
    }
    picture.nodes().for_each(|node| svg.node(&node));
    svg.out + close(target)
}

/// The CSS class of a mark, in figures and in text.
pub fn mark_class(mark: Mark) -> Option<&'static str> {
    match mark {
        Mark::Plain => None,
        Mark::New => Some("new"),
        Mark::Focus => Some("focus"),
        Mark::Faint => Some("faint"),
        Mark::Removed => Some("removed"),
    }
}

/// A mark's style in a standalone file: its colour, the fill of a state, and further stroke
/// attributes.
pub(super) fn pen(mark: Mark) -> (&'static str, &'static str, &'static str) {
    match mark {
        Mark::Plain => ("#000", "#fff", r#"stroke-width="1.1""#),
        Mark::New => ("#1a55a6", "#fff", r#"stroke-width="2.1""#),
        Mark::Focus => ("#a8480a", "#fbe6cf", r#"stroke-width="2.8""#),
        Mark::Faint | Mark::Removed => ("#757575", "#fff", r#"stroke-dasharray="4 3""#),
    }
}

pub(super) struct Svg {
    pub out: String,
    pub target: Target,
}

impl Svg {
    /// Starts a `<g>` element. The caller may add attributes, and must write the `>`.
    pub fn group(&mut self, class: &str, mark: Mark, key: Option<&Key>) {
        put!(self.out, r#"<g class="{class}"#);
        if let Some(mark) = mark_class(mark) {
            put!(self.out, " {mark}");
        }
        self.out.push('"');
        match (self.target, key) {
            (Target::Page, Some(key)) => put!(self.out, r#" data-key="{}""#, key.as_str()),
            (Target::Page, None) => {}
            (Target::File, _) => {
                let (colour, _, stroke) = pen(mark);
                put!(self.out, r#" fill="{colour}" stroke="{colour}" {stroke}"#);
            }
        }
    }

    pub fn end_group(&mut self) {
        self.out.push_str(if self.target == Target::File {
            "</g>\n"
        } else {
            "</g>"
        });
    }

    pub fn in_file<'a>(&self, attributes: &'a str) -> &'a str {
        if self.target == Target::File {
            attributes
        } else {
            ""
        }
    }

    fn cluster(&mut self, cluster: &Cluster, label: &Label, border: Rect, title: Point) {
        self.group("box", Mark::Plain, cluster.key.as_ref());
        let attributes = self.in_file(r##" fill="#f5f5f3" stroke="#b5b5b0""##);
        if cluster.is_blob {
            let curves = crate::draw::wave::blob(border);
            put!(self.out, r#"><path d="M{}"#, curves[0].0[0]);
            for [_, b, c, to] in curves.map(|curve| curve.0) {
                put!(self.out, "C{b} {c} {to}");
            }
            put!(self.out, r#"z"{attributes}/>"#);
        } else {
            put!(
                self.out,
                r#"><rect {} rx="10"{attributes}/>"#,
                bounds(border)
            );
        }
        self.label(label, title, false);
        self.end_group();
    }

    fn edge(&mut self, picture: &Picture, edge: &Edge, label: &Label, route: &Route) {
        self.group("edge", edge.mark, edge.key.as_ref());
        let state = |node: usize| picture.diagram.nodes[node].state;
        if let (Target::Page, Some(p), Some(q)) = (self.target, state(edge.from), state(edge.to)) {
            put!(self.out, r#" data-q="{}-{}""#, p.index(), q.index());
        }
        self.out.push('>');
        self.arrow(route);
        self.label(label, route.label, route.crossed);
        self.end_group();
    }

    /// Draws an arrow. The line stops in the notch of the head, so that a thick one does not blunt
    /// the point.
    fn arrow(&mut self, route: &Route) {
        let end = route.end();
        let line = cut_end(&route.path, |p| p.distance(end) < 7.0);
        put!(self.out, r#"<path d="M{}"#, line[0].0[0]);
        for curve in &line {
            match (route.shape.is_straight(), curve.0) {
                (true, [.., to]) => put!(self.out, "L{to}"),
                (_, [_, b, c, to]) => put!(self.out, "C{} {} {to}", b.rounded(), c.rounded()),
            }
        }
        let back = (line[line.len() - 1].0[3] - end).unit();
        let (tip, wing) = (end + back * 1.2, back.left() * 3.1);
        let [left, notch, right] = [back * 8.4 + wing, back * 6.4, back * 8.4 - wing];
        let (unfilled, solid) = (
            self.in_file(r#" fill="none""#),
            self.in_file(r#" stroke-width="1" stroke-dasharray="none""#),
        );
        put!(
            self.out,
            r#""{unfilled}/><path d="M{tip}l{left} {} {}z"{solid}/>"#,
            notch - left,
            right - notch
        );
    }

    fn node(&mut self, placed: &PlacedNode<'_>) {
        let PlacedNode {
            node,
            shape,
            centre,
            ..
        } = *placed;
        self.group("state", node.mark, node.key.as_ref());
        if let (Target::Page, Some(q)) = (self.target, node.state) {
            put!(self.out, r#" data-q="{}""#, q.index());
        }
        self.out.push('>');
        if !node.is_gap {
            self.outline(
                shape,
                centre,
                0.0,
                &format!(r#" fill="{}""#, pen(node.mark).1),
            );
        }
        if node.accepting {
            self.outline(shape, centre, RING, r#" fill="none" stroke-width="1.1""#);
        }
        if let Some(start_arrow) = &placed.start_arrow {
            self.arrow(start_arrow);
        }
        self.label(placed.label, centre, false);
        self.end_group();
    }

    fn outline(&mut self, shape: Shape, centre: Point, inset: f64, attributes: &str) {
        let (attributes, radius) = (self.in_file(attributes), OneDecimal(shape.corner() - inset));
        if shape.is_circle() {
            put!(
                self.out,
                r#"<circle cx="{}" cy="{}" r="{radius}"{attributes}/>"#,
                OneDecimal(centre.x),
                OneDecimal(centre.y)
            );
        } else {
            let border = Rect::centred(centre, shape.size).grown(-inset);
            put!(
                self.out,
                r#"<rect {} rx="{radius}"{attributes}/>"#,
                bounds(border)
            );
        }
    }

    pub fn label(&mut self, label: &Label, centre: Point, halo: bool) {
        let attributes = match (self.target, halo) {
            (Target::Page, true) => r#" class="halo""#,
            (Target::Page, false) => "",
            (Target::File, _) => r#" stroke="none""#,
        };
        if halo && self.target == Target::File {
            let background = Rect::centred(centre, label.size() - point(0.0, 4.0));
            put!(
                self.out,
                r##"<rect {} fill="#fff" stroke="none"/>"##,
                bounds(background)
            );
        }
        let top = centre.y + BASELINE - (label.size().y - LINE_HEIGHT) / 2.0;
        for (at, line) in label.lines.iter().enumerate() {
            // A line with a subscript is raised a little, so that it looks centred.
            let has_subscript = line.pieces.iter().any(|piece| piece.level == Level::Below);
            let y = top + at as f64 * LINE_HEIGHT - if has_subscript { 1.0 } else { 0.0 };
            put!(
                self.out,
                r#"<text x="{}" y="{}"{attributes}>"#,
                OneDecimal(centre.x),
                OneDecimal(y.round())
            );
            self.pieces(&line.pieces);
            self.out.push_str("</text>");
        }
    }

    /// The content of a `<text>` element.
    pub fn pieces(&mut self, pieces: &[Piece]) {
        pieces
            .iter()
            .fold(0.0, |offset, piece| self.piece(piece, offset));
    }

    /// Writes one piece and returns its offset below the baseline; `before` is that of the previous
    /// piece. Scripts use `dy`, because not every browser has `baseline-shift`.
    fn piece(&mut self, piece: &Piece, before: f64) -> f64 {
        let offset = match piece.level {
            Level::Base => 0.0,
            Level::Below => 3.0,
            Level::Above => -6.0,
        };
        let mut attributes = self.style(piece);
        if offset != before {
            put!(attributes, r#" dy="{}""#, OneDecimal(offset - before));
        }
        if piece.overlap > 0.0 {
            put!(attributes, r#" dx="{}""#, OneDecimal(-piece.overlap));
        }
        let text = match (self.target, piece.face) {
            (Target::Page, Face::Italic) => piece.text.chars().map(italic).collect(),
            (Target::File, Face::Upright) => piece.text.replace(' ', "\u{2009}"),
            _ => piece.text.clone(),
        };
        if attributes.is_empty() {
            put!(self.out, "{}", Escaped(&text));
        } else {
            put!(self.out, "<tspan{attributes}>{}</tspan>", Escaped(&text));
        }
        offset
    }

    fn style(&self, piece: &Piece) -> String {
        let (small, literal) = (piece.level != Level::Base, piece.face == Face::Literal);
        let mut style = String::new();
        if self.target == Target::Page {
            let classes = [
                small.then_some("s"),
                literal.then_some("literal"),
                mark_class(piece.mark),
            ];
            let classes: Vec<&str> = classes.into_iter().flatten().collect();
            if !classes.is_empty() {
                put!(style, r#" class="{}""#, classes.join(" "));
            }
            return style;
        }
        if small || literal {
            put!(
                style,
                r#" font-size="{}""#,
                OneDecimal(FONT_SIZE * if small { SCRIPT_SCALE } else { LITERAL_SCALE })
            );
        }
        match piece.face {
            Face::Italic => style.push_str(r#" font-style="italic""#),
            Face::Literal => style.push_str(r#" font-family="monospace""#),
            Face::Upright | Face::Word => {}
        }
        match piece.mark {
            Mark::Plain => {}
            Mark::Faint | Mark::Removed => put!(style, r#" fill="{}""#, pen(piece.mark).0),
            mark => put!(style, r#" fill="{}" font-weight="bold""#, pen(mark).0),
        }
        style
    }
}
