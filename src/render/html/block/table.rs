//! A lesson's tables, with `<th>` headers for rows and columns.

use super::Writer;
use super::formula::{UNBROKEN, text_length};
use crate::doc::{Cell, Mark, Row, Table, TextPart};
use crate::draw::mark_class;
use crate::draw::xml::put;

/// With a cell longer than this, the columns are set flush left.
const LONGEST_CENTRED: usize = 26;

const START: &str = r#"<span role="img" aria-label="start">→</span>"#;
const ACCEPTING: &str = r#"<span role="img" aria-label="accepting">∗</span>"#;

impl Writer<'_> {
    pub(super) fn table(&mut self, table: &Table, with_row_keys: bool) {
        put!(
            self.out,
            r#"<div class="tabular scroll wide"><table class="{}">"#,
            classes(table)
        );
        if !table.caption.is_empty() {
            self.text("<caption>", &table.caption, "</caption>");
        }
        self.head(table);
        // Most tables hold only short formulas. One class on `<tbody>` is then much smaller than a
        // `<span>` in each cell.
        let is_bare = table.rows.iter().flat_map(|row| &row.cells).all(is_bare);
        self.push(if is_bare {
            r#"<tbody class="f">"#
        } else {
            "<tbody>"
        });
        for row in &table.rows {
            self.push("<tr");
            self.key(row.key.as_ref().filter(|_| with_row_keys));
            self.mark(row.mark);
            self.push(">");
            self.cells(row, table.header_columns, is_bare);
            self.push("</tr>\n");
        }
        self.push("</tbody></table></div>");
    }

    fn head(&mut self, table: &Table) {
        if table.head.is_empty() {
            return;
        }
        self.push("<thead><tr>");
        for head in &table.head {
            match head.is_empty() {
                true => self.push("<td></td>"),
                false => self.text(r#"<th scope="col">"#, head, "</th>"),
            }
        }
        self.push("</tr></thead>");
    }

    fn cells(&mut self, row: &Row, header_columns: usize, is_bare: bool) {
        for (at, cell) in row.cells.iter().enumerate() {
            let signs = if at == 0 { signs(row) } else { String::new() };
            self.cell(
                cell,
                at < header_columns && !cell.value.is_empty(),
                &signs,
                is_bare,
            );
        }
    }

    fn cell(&mut self, cell: &Cell, is_header: bool, signs: &str, is_bare: bool) {
        self.push(if is_header {
            r#"<th scope="row""#
        } else {
            "<td"
        });
        self.key(cell.key.as_ref());
        self.mark(cell.mark);
        self.push(">");
        if !cell.work.is_empty() {
            self.text("<small>", &cell.work, "</small> ");
        }
        self.push(signs);
        match &cell.value.0[..] {
            [TextPart::Math(formula)] if is_bare => self.formula_writer().bare(formula),
            _ => self.formula_writer().text(&cell.value),
        }
        self.push(if is_header { "</th>" } else { "</td>" });
    }

    fn mark(&mut self, mark: Mark) {
        if let Some(class) = mark_class(mark) {
            put!(self.out, r#" class="{class}""#);
        }
    }
}

fn is_bare(cell: &Cell) -> bool {
    let longest = if matches!(cell.value.0[..], [TextPart::Math(_)]) {
        UNBROKEN
    } else {
        1
    };
    cell.work.is_empty() && cell.mark == Mark::Plain && text_length(&cell.value) <= longest
}

fn classes(table: &Table) -> String {
    let cells = || table.rows.iter().flat_map(|row| &row.cells);
    let classes = [
        ("worked", true),
        ("grid", table.grid),
        (
            "signed",
            table.rows.iter().any(|row| row.start || row.accepting),
        ),
        (
            "flush",
            cells().any(|cell| text_length(&cell.value) > LONGEST_CENTRED),
        ),
        (
            "blank",
            table.given.is_some()
                && cells().filter(|cell| cell.value.is_empty()).count() >= table.rows.len(),
        ),
    ];
    let chosen: Vec<&str> = classes
        .into_iter()
        .filter(|(_, holds)| *holds)
        .map(|(class, _)| class)
        .collect();
    chosen.join(" ")
}

fn signs(row: &Row) -> String {
    if !row.start && !row.accepting {
        return String::new();
    }
    let (start, accepting) = (
        if row.start { START } else { "" },
        if row.accepting { ACCEPTING } else { "" },
    );
    format!(r#"<span class="signs">{start}{accepting}</span>"#)
}
