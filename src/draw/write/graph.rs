//! Writes the graph of a `dot` block as SVG and as TikZ.

use super::svg::{self, Svg, Target};
use super::tex;
use super::tikz::{centimetres, coordinate, scale_to_fit};
use crate::draw::geometry::{Point, point};
use crate::draw::graphviz::Math;
use crate::draw::graphviz::graph::{
    Align, BLACK, CLEAR, Colour, Dash, DrawOp, Family, Font, Graph, Outline, Part, Pen, WHITE,
};
use crate::draw::label::{FONT_SIZE, Label, SCRIPT_SCALE};
use crate::draw::xml::{Escaped, OneDecimal, put};

/// The lines that text may have: the font's flag, the name in CSS, and the height above the
/// baseline in ems.
const DECORATIONS: [(u64, &str, f64); 3] = [
    (Font::UNDERLINED, "underline", -0.15),
    (Font::STRUCK, "line-through", 0.25),
    (Font::OVERLINED, "overline", 0.8),
];

fn decorations(font: Font) -> impl Iterator<Item = (u64, &'static str, f64)> {
    DECORATIONS
        .into_iter()
        .filter(move |&(flag, ..)| font.has(flag))
}

/// In a page, a black-and-white graph takes the theme's colours. A graph with colours of its own
/// keeps a white background.
pub fn svg(graph: &Graph, math: &Math, description: &str, target: Target) -> String {
    let themed = target == Target::Page && graph.is_plain();
    let mut out = svg::open(
        if themed { "graph" } else { "graph paper" },
        graph.frame,
        description,
        target,
    );
    if graph.parts.iter().any(|part| part.link.is_some()) {
        // ARIA does not allow links inside `role="img"`.
        out = out.replacen(r#"role="img""#, r#"role="group""#, 1);
    }
    for part in &graph.parts {
        svg_part(part, math, target, themed, &mut out);
    }
    out + svg::close(target)
}

fn svg_part(part: &Part, math: &Math, target: Target, themed: bool, out: &mut String) {
    match &part.link {
        Some(url) => put!(out, r#"<a href="{0}" aria-label="{0}">"#, Escaped(url)),
        None => out.push_str("<g>"),
    }
    if let Some(tooltip) = &part.tooltip {
        put!(out, "<title>{}</title>", Escaped(tooltip));
    }
    for op in &part.ops {
        match op {
            DrawOp::Shape { outline, pen, fill } => put!(
                out,
                r#"<{} fill="{}"{}/>"#,
                svg_outline(outline),
                paint(*fill, themed),
                svg_pen(pen, themed)
            ),
            DrawOp::Text {
                text,
                at,
                align,
                font,
                colour,
            } => {
                let (at, size) = script_adjusted(*at, *font);
                if let Some(formula) = math.restore(text) {
                    // The sizes of scripts are absolute, so the whole line is scaled.
                    let mut svg = Svg {
                        out: String::new(),
                        target,
                    };
                    for line in Label::new(&formula, &math.notation).lines {
                        svg.pieces(&line.pieces);
                    }
                    put!(
                        out,
                        r#"<text transform="translate({at}) scale({:.2})" fill="{}"{}>{}</text>"#,
                        size / FONT_SIZE,
                        paint(*colour, themed),
                        svg_font(
                            Font {
                                family: Family::Serif,
                                ..*font
                            },
                            FONT_SIZE,
                            *align,
                            Target::File
                        ),
                        svg.out
                    );
                    continue;
                }
                put!(
                    out,
                    r#"<text x="{}" y="{}" fill="{}""#,
                    OneDecimal(at.x),
                    OneDecimal(at.y),
                    paint(*colour, themed)
                );
                put!(
                    out,
                    "{}>{}</text>",
                    svg_font(*font, size, *align, target),
                    Escaped(&text.replace("  ", "\u{a0} "))
                );
            }
        }
    }
    out.push_str(if part.link.is_some() { "</a>" } else { "</g>" });
}

fn paint(colour: Colour, themed: bool) -> String {
    match colour {
        CLEAR => "none".to_owned(),
        BLACK if themed => "currentColor".to_owned(),
        WHITE if themed => "var(--background)".to_owned(),
        [red, green, blue, 255] => format!("#{red:02x}{green:02x}{blue:02x}"),
        _ => format!("#{:08x}", u32::from_be_bytes(colour)),
    }
}

fn svg_outline(outline: &Outline) -> String {
    let path = |points: &[Point], command: char, end: &str| {
        let rest: Vec<String> = points[1..].iter().map(Point::to_string).collect();
        format!(r#"path d="M{}{command}{}{end}""#, points[0], rest.join(" "))
    };
    match outline {
        Outline::Ellipse(rect) => {
            let [x, y, rx, ry] = [
                rect.centre().x,
                rect.centre().y,
                rect.width() / 2.0,
                rect.height() / 2.0,
            ]
            .map(OneDecimal);
            format!(r#"ellipse cx="{x}" cy="{y}" rx="{rx}" ry="{ry}""#)
        }
        Outline::Polygon(points) => path(points, 'L', "z"),
        Outline::Lines(points) => path(points, 'L', ""),
        Outline::Curves(points) => path(points, 'C', ""),
    }
}

fn svg_pen(pen: &Pen, themed: bool) -> String {
    let dash = match pen.dash {
        None => "",
        Some(Dash::Dashed) => r#" stroke-dasharray="6 3""#,
        Some(Dash::Dotted) => r#" stroke-dasharray="1.5 4""#,
    };
    format!(
        r#" stroke="{}" stroke-width="{}"{dash}"#,
        paint(pen.colour, themed),
        OneDecimal(pen.width)
    )
}

/// The position and size of text, adjusted if it is a subscript or a superscript.
fn script_adjusted(at: Point, font: Font) -> (Point, f64) {
    match (font.has(Font::RAISED), font.has(Font::LOWERED)) {
        (false, false) => (at, font.size),
        (raised, _) => (
            at + point(0.0, if raised { -0.35 } else { 0.2 }) * font.size,
            font.size * SCRIPT_SCALE,
        ),
    }
}

fn svg_font(font: Font, size: f64, align: Align, target: Target) -> String {
    // Graphviz made room for Times, which is narrower than the page's math font.
    let narrowing = if (font.family, target) == (Family::Serif, Target::Page) {
        0.92
    } else {
        1.0
    };
    let mut out = format!(r#" font-size="{}""#, OneDecimal(size * narrowing));
    let attributes = [
        (matches!(align, Align::Left), r#" text-anchor="start""#),
        (matches!(align, Align::Right), r#" text-anchor="end""#),
        (
            font.family == Family::Sans,
            r#" font-family="Helvetica,Arial,sans-serif""#,
        ),
        (
            font.family == Family::Mono,
            r#" font-family="Courier,monospace""#,
        ),
        (font.has(Font::BOLD), r#" font-weight="bold""#),
        (font.has(Font::ITALIC), r#" font-style="italic""#),
    ];
    out.extend(
        attributes
            .into_iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, attribute)| attribute),
    );
    let lines: Vec<&str> = decorations(font).map(|(_, name, _)| name).collect();
    if !lines.is_empty() {
        put!(out, r#" text-decoration="{}""#, lines.join(" "));
    }
    out
}

pub fn tikz(graph: &Graph, math: &Math) -> String {
    let scale = scale_to_fit(graph.frame.max - graph.frame.min);
    let mut out = "\\begin{tikzpicture}[inner sep=0pt, line join=round]\n".to_owned();
    for op in graph.parts.iter().flat_map(|part| &part.ops) {
        match op {
            DrawOp::Shape { outline, pen, fill } => put!(
                out,
                "  \\path[{}] {};\n",
                tikz_pen(pen, *fill),
                tikz_outline(outline, scale)
            ),
            DrawOp::Text {
                text,
                at,
                align,
                font,
                colour,
            } => {
                let (at, size) = script_adjusted(*at, *font);
                let options = tikz_font(*font, size * scale, *align);
                let colour = tikz_colour(*colour);
                let name = decorations(*font).next().map_or("", |_| " (text)");
                put!(
                    out,
                    "  \\node[{options}, text={colour}]{name} at {} {{{}}};\n",
                    coordinate(at * scale),
                    math.restore(text).map_or_else(
                        || tex::text(text),
                        |formula| format!("${}$", tex::formula(&formula, &math.notation))
                    )
                );
                for (.., height) in decorations(*font) {
                    let shift = OneDecimal(height * tikz_points(size * scale));
                    put!(
                        out,
                        "  \\draw[draw={colour}] ([yshift={shift}pt]text.base west) -- ([yshift={shift}pt]text.base east);\n"
                    );
                }
            }
        }
    }
    out + "\\end{tikzpicture}\n"
}

fn tikz_colour(colour: Colour) -> String {
    let over_white = |channel: u8| 255 - (255 - u32::from(channel)) * u32::from(colour[3]) / 255;
    match colour {
        BLACK => "black".to_owned(),
        CLEAR => "none".to_owned(),
        [red, green, blue, _] => format!(
            "{{rgb,255:red,{};green,{};blue,{}}}",
            over_white(red),
            over_white(green),
            over_white(blue)
        ),
    }
}

fn tikz_pen(pen: &Pen, fill: Colour) -> String {
    let dash = match pen.dash {
        None => "",
        Some(Dash::Dashed) => ", dashed",
        Some(Dash::Dotted) => ", dotted",
    };
    format!(
        "draw={}, fill={}, line width={}pt{dash}",
        tikz_colour(pen.colour),
        tikz_colour(fill),
        OneDecimal(pen.width / 2.0)
    )
}

fn tikz_outline(outline: &Outline, scale: f64) -> String {
    let each = |points: &[Point]| -> Vec<String> {
        points.iter().map(|&p| coordinate(p * scale)).collect()
    };
    match outline {
        Outline::Ellipse(rect) => {
            let [x, y] =
                [rect.width(), rect.height()].map(|length| centimetres(length * scale / 2.0));
            format!(
                "{} ellipse ({x} and {y})",
                coordinate(rect.centre() * scale)
            )
        }
        Outline::Polygon(points) => each(points).join(" -- ") + " -- cycle",
        Outline::Lines(points) => each(points).join(" -- "),
        Outline::Curves(points) => {
            let points = each(points);
            let curves = points[1..]
                .chunks_exact(3)
                .map(|p| format!(" .. controls {} and {} .. {}", p[0], p[1], p[2]));
            points[0].clone() + &curves.collect::<String>()
        }
    }
}

fn tikz_font(font: Font, size: f64, align: Align) -> String {
    let anchor = match align {
        Align::Left => "base west",
        Align::Centre => "base",
        Align::Right => "base east",
    };
    let switches = [
        (font.family == Family::Sans, "\\sffamily"),
        (font.family == Family::Mono, "\\ttfamily"),
        (font.has(Font::BOLD), "\\bfseries"),
        (font.has(Font::ITALIC), "\\itshape"),
    ];
    let switches: String = switches
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, switch)| switch)
        .collect();
    let points = tikz_points(size);
    format!("anchor={anchor}, font=\\fontsize{{{points}}}{{{points}}}\\selectfont{switches}")
}

fn tikz_points(size: f64) -> f64 {
    (size * 9.2 / FONT_SIZE).round().max(1.0)
}
