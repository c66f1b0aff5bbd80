//! A figure with its caption, its folded table and its file links.

use super::Writer;
use crate::doc::element::{Outlet, figures};
use crate::doc::{Element, Figure, Filing, Table};
use crate::draw::xml::{Escaped, OneDecimal, put};
use crate::index::url;
use crate::render::Medium;

impl Writer<'_> {
    /// `legend` is HTML that goes over the figure's own caption.
    pub(super) fn figure(&mut self, figure: &Figure, legend: &str) {
        let interactive = self.block.medium.is_interactive();
        let Some(drawn) = self
            .block
            .drawings
            .get(&figure.file)
            .filter(|_| interactive || !figure.repeats)
        else {
            return;
        };
        if !interactive
            && drawn.is_too_large_to_print()
            && let Some(instead) = figure.printed_instead()
        {
            self.elements(&instead);
            return self.push(legend);
        }
        put!(
            self.out,
            r#"<figure class="drawing wide{}" style="--width:{}"#,
            if figure.repeats { " repeats" } else { "" },
            OneDecimal(drawn.width())
        );
        if drawn.headroom() > 0.0 {
            put!(self.out, ";--headroom:{}", OneDecimal(drawn.headroom()));
        }
        self.push("\"");
        let has_tools = interactive && !figure.repeats;
        if let Some(value) = figure.value.as_ref().filter(|_| has_tools) {
            self.machine_attribute(value, figure.table.as_ref());
        }
        put!(
            self.out,
            r#"><div class="scroll">{}</div>"#,
            drawn.inline_svg()
        );
        if has_tools || !figure.caption.is_empty() || !legend.is_empty() {
            self.figcaption(figure, legend, has_tools);
        }
        self.push("</figure>");
    }

    fn figcaption(&mut self, figure: &Figure, legend: &str, has_tools: bool) {
        put!(self.out, "<figcaption>{legend}");
        if !figure.caption.is_empty() {
            self.text("<p>", &figure.caption, "</p>");
        }
        if has_tools {
            self.push(r#"<div class="aids">"#);
            figure
                .table
                .iter()
                .for_each(|table| self.folded_table(figure, table));
            self.file_links(figure);
            self.push("</div>");
        }
        self.push("</figcaption>");
    }

    /// The rows lose their keys, because a frame's keys refer to the step's own table.
    fn folded_table(&mut self, figure: &Figure, table: &Table) {
        self.text(
            "<details><summary>Table</summary><p>",
            &figure.description,
            "</p>",
        );
        self.table(table, false);
        self.push("</details>");
    }

    /// The link to the file of a machine that is not drawn.
    pub(super) fn dot_link(&mut self, file: &str) {
        if let Some(folder) = self.block.files {
            let path = format!("{folder}/{}.dot", url::encode(file));
            put!(
                self.out,
                r#"<div class="aids"><a href="{}">DOT</a></div>"#,
                Escaped(&path)
            );
        }
    }

    /// A fold with the files of the figures that the block does not show.
    pub(super) fn links_to_left_out(&mut self) {
        let left_out = left_out(self.block.elements);
        if left_out.is_empty() || self.block.medium != Medium::Screen {
            return;
        }
        self.push(r#"<div class="aids left-out"><details><summary>More figures</summary><ul>"#);
        for figure in left_out {
            put!(self.out, "<li>{} ", Escaped(&figure.file));
            self.file_links(figure);
            self.push("</li>");
        }
        self.push("</ul></details></div>");
    }

    fn file_links(&mut self, figure: &Figure) {
        let Some(folder) = self.block.files else {
            return;
        };
        let stem = format!("{folder}/{}", url::encode(&figure.file));
        put!(
            self.out,
            r#"<a href="{0}.dot">DOT</a> <a href="{0}.svg">SVG</a>"#,
            Escaped(&stem)
        );
    }
}

fn left_out(elements: &[Element]) -> Vec<&Figure> {
    let each = elements.iter().flat_map(|element| match element {
        Element::Only(Outlet::Neither, inner) => figures(inner).collect(),
        Element::Figure(figure) if figure.repeats => vec![&**figure],
        _ => left_out(element.children()),
    });
    each.filter(|figure| figure.filing != Filing::None)
        .collect()
}
