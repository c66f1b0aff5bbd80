//! A block's elements as LaTeX. Folds are open, and a stepper shows its final state.

use super::prose::{room, typed};
use super::table::{self, Grid, GridCell};
use super::{Writer, environment, inline, plot};
use crate::doc::element::{Outlet, Part, flatten};
use crate::doc::{
    Atom, Cell, Element, Equation, Figure, Formula, Mark, Row, Table, Text, TextPart,
};
use crate::draw::{self, Drawings, tex};
use crate::index::numbering::{Target, is_result_alone};
use crate::render::breaks;
use crate::source::tree::{Align, Inline};

/// A left side with more characters than this takes a line of its own.
const WIDEST_LEFT: usize = 24;

impl Writer<'_> {
    pub(super) fn block(&mut self, index: usize) -> String {
        let (content, numbering) = (self.content, self.numbering);
        let (block, target) = (&content.page.blocks[index], numbering.block(index));
        let (elements, drawings) = (
            &content.explained.blocks[index][..],
            &content.drawings[index],
        );
        let parts = numbering.parts(index);
        let mut mark = self.target(&target.id);
        mark.extend(parts.first().map(|(_, input)| self.target(&input.id)));
        let caption = match is_result_alone(block) {
            true => String::new(),
            false => self.legend(target, block.caption.as_deref()),
        };
        let result = parts
            .get(1)
            .map(|(_, result)| match block.result_caption.as_deref() {
                Some([]) => self.target(&result.id),
                caption => self.target(&result.id) + &self.legend(result, caption),
            });
        self.legends = [format!("{mark}{caption}"), result.unwrap_or_default()];
        let is_input = |element: &&Element| matches!(element, Element::Captioned(Part::Input, _));
        match elements {
            _ if flatten(elements).iter().any(is_input) => self.elements(elements, drawings),
            _ if caption.is_empty() && parts.is_empty() => self.elements(elements, drawings),
            _ if caption.is_empty() => mark + &self.elements(elements, drawings),
            // The caption belongs under the machine that the block starts from.
            [Element::Figure(_), rest @ ..] => {
                self.captioned(Part::Input, &elements[..1], drawings)
                    + &self.elements(rest, drawings)
            }
            _ => format!(
                "\\keep{{5}}{{\\small\\leavevmode{mark}{caption}\\par}}\\nopagebreak\n\n{}",
                self.elements(elements, drawings)
            ),
        }
    }

    /// A figure's number and its author's caption.
    fn legend(&mut self, target: &Target, caption: Option<&[Inline]>) -> String {
        let label = target.number.as_ref().map(|number| {
            format!(
                "\\textbf{{{}.}} ",
                tex::text(&number.label(self.content.view.number.as_deref()))
            )
        });
        label
            .into_iter()
            .chain(caption.map(|caption| self.line(caption)))
            .collect()
    }

    fn captioned(&mut self, part: Part, elements: &[Element], drawings: &Drawings) -> String {
        let legend = std::mem::take(&mut self.legends[part as usize]);
        match elements {
            [Element::Figure(figure)] if printed_instead(figure, drawings).is_none() => {
                let caption = format!("{legend} {}", self.text(&figure.caption));
                environment("figures", &pictured(figure, &caption, drawings))
            }
            _ => format!(
                "{}\\nopagebreak{{\\small\\centering\\leavevmode{legend}\\par}}\n\n",
                self.elements(elements, drawings)
            ),
        }
    }

    fn elements(&mut self, elements: &[Element], drawings: &Drawings) -> String {
        elements
            .iter()
            .map(|element| self.element(element, drawings))
            .collect()
    }

    fn element(&mut self, element: &Element, drawings: &Drawings) -> String {
        match element {
            Element::Paragraph(text) => self.text(text) + "\n\n",
            Element::Heading(text) | Element::Fold { summary: text, .. } => {
                format!(
                    "\\keep{{4}}\\paragraph*{{{}}}\n\n{}",
                    self.text(text),
                    self.elements(element.children(), drawings)
                )
            }
            Element::Note(text) => format!("{{\\small\\raggedright {}\\par}}\n\n", self.text(text)),
            Element::Display(formula) => environment("formula", &self.math(formula)),
            Element::Answer(formula) => {
                // A box cannot break across pages.
                const LONGEST_BOXED: usize = 1500;
                let name = if self.width(formula) > LONGEST_BOXED {
                    "formula"
                } else {
                    "answer"
                };
                environment(name, &self.math(formula))
            }
            Element::Equations(equations) => self.equations(equations),
            Element::Table(table) => self.table(table),
            Element::Figure(figure) => match printed_instead(figure, drawings) {
                Some(instead) => self.elements(&instead, drawings),
                None => self.figures([&**figure], drawings),
            },
            Element::Plot(plot) => plot::render(plot, |text| self.text(text)),
            Element::Source { text, .. } => typed(text),
            Element::Row(elements) => self.row(elements, drawings),
            Element::Group { elements, .. }
            | Element::Method(elements)
            | Element::Only(Outlet::Paper, elements) => self.elements(elements, drawings),
            Element::Only(..) | Element::DotFile { .. } => String::new(),
            Element::Captioned(part, elements) => self.captioned(*part, elements, drawings),
            Element::Stepper(stepper) => {
                self.elements(&stepper.elements, drawings) + &self.figures(&stepper.strip, drawings)
            }
            Element::Step(step) => {
                format!(
                    "\\keep{{6}}\\subsubsection*{{{}}}\n\n{}",
                    self.text(&step.title),
                    self.elements(&step.elements, drawings)
                )
            }
            Element::Solution(elements) => self.inset("\\textit{Solution}", |writer| {
                writer.elements(elements, drawings)
            }),
            Element::WritingSpace { lines } => room(*lines),
            Element::Runner(_) => String::new(),
        }
    }

    /// Neighbouring figures and tables share a line where they fit.
    fn row(&mut self, elements: &[Element], drawings: &Drawings) -> String {
        let stacked = self.elements(elements, drawings);
        stacked.replace("\\end{figures}\n\n\\begin{figures}\n", "")
    }

    fn figures<'f>(
        &self,
        figures: impl IntoIterator<Item = &'f Figure>,
        drawings: &Drawings,
    ) -> String {
        let shown = figures.into_iter().filter(|figure| !figure.repeats);
        let pictures: String = shown
            .map(|figure| pictured(figure, &self.text(&figure.caption), drawings))
            .collect();
        if pictures.is_empty() {
            pictures
        } else {
            environment("figures", &pictures)
        }
    }

    fn equations(&self, equations: &[Equation]) -> String {
        let lefts = equations.iter().map(|equation| &equation.left);
        let widest = lefts
            .filter(|left| self.width(left) <= WIDEST_LEFT)
            .max_by_key(|left| self.width(left));
        let mut out = format!(
            "\\begin{{equations}}{{{}}}\n",
            widest.map(|left| self.math(left)).unwrap_or_default()
        );
        for equation in equations {
            let mut left = self.math(&equation.left);
            if self.width(&equation.left) > WIDEST_LEFT || equation.lines.is_empty() {
                out += &format!(
                    "\\equationline{{}}{{}}{{{}}}{{}}\n",
                    std::mem::take(&mut left)
                );
            }
            for line in &equation.lines {
                let relation = self.math(&Atom::Relation(line.relation).into());
                let (right, reason) = (self.math(&line.right), self.text(&line.reason));
                out += &format!(
                    "\\equationline{{{}}}{{{relation}}}{{{right}}}{{{reason}}}\n",
                    std::mem::take(&mut left)
                );
            }
            out += if equation.lines.len() > 1 {
                "\\smallskip\n"
            } else {
                ""
            };
        }
        out + "\\end{equations}\n\n"
    }

    fn table(&self, table: &Table) -> String {
        let has_signs = table.rows.iter().any(|row| row.start || row.accepting);
        let row = |row: &Row| {
            let mut cells: Vec<GridCell> = row
                .cells
                .iter()
                .enumerate()
                .map(|(column, cell)| {
                    let from_row =
                        row.mark == Mark::Faint || (column == 0 && cell.mark == Mark::Plain);
                    self.cell(cell, if from_row { row.mark } else { cell.mark })
                })
                .collect();
            if let Some(first) = cells.first_mut().filter(|_| has_signs) {
                let signs = [(row.start, "{\\to}"), (row.accepting, "{\\ast}")]
                    .map(|(has, sign)| if has { sign } else { "" });
                first.prefix(
                    &format!("\\makebox[1.7em][r]{{${{}}{}\\,$}}", signs.concat()),
                    3,
                );
            }
            cells
        };
        let mut head: Vec<GridCell> = table
            .head
            .iter()
            .map(|text| self.cell(&text.clone().into(), Mark::Plain))
            .collect();
        if let Some(first) = head.first_mut().filter(|_| has_signs) {
            first.prefix("\\hspace*{1.7em}", 3);
        }
        let is_blank = |row: &Row| row.cells.last().is_some_and(|cell| cell.value.is_empty());
        let is_form = !table.rows.is_empty() && table.rows.iter().all(is_blank);
        let align = if table.grid {
            Align::Centre
        } else {
            Align::Left
        };
        table::render(&Grid {
            caption: self.text(&table.caption),
            align: vec![
                align;
                table
                    .rows
                    .iter()
                    .map(|row| row.cells.len())
                    .max()
                    .unwrap_or(0)
            ],
            rows: table.rows.iter().map(row).collect(),
            header_columns: table.header_columns,
            ruled: table.grid,
            is_form,
            head,
        })
    }

    fn cell(&self, cell: &Cell, mark: Mark) -> GridCell {
        let parts = cell.value.0.iter().map(|part| match part {
            // An underline would read as part of a sign such as ≡.
            TextPart::Math(formula) if matches!(formula.0[..], [Atom::Relation(_)]) => part.clone(),
            TextPart::Math(formula) => TextPart::Math(formula.clone().marked(mark)),
            TextPart::Words(words) if matches!(mark, Mark::New | Mark::Focus) => {
                TextPart::Emphasis(words.clone())
            }
            other => other.clone(),
        });
        let work = (!cell.work.is_empty())
            .then(|| format!("{{\\footnotesize {}}}", self.text(&cell.work)));
        let width = |text: &Text| text.plain(&self.content.page.notation).chars().count();
        GridCell {
            lines: work
                .into_iter()
                .chain([self.text(&Text(parts.collect()))])
                .collect(),
            width: width(&cell.value).max(width(&cell.work) * 4 / 5),
        }
    }

    pub(super) fn text(&self, text: &Text) -> String {
        let each = text.0.iter().map(|part| match part {
            TextPart::Words(words) => inline::breakable(words),
            TextPart::Emphasis(words) => format!("\\emph{{{}}}", tex::text(words)),
            TextPart::Math(formula) => self.math(formula),
        });
        each.collect()
    }

    fn width(&self, formula: &Formula) -> usize {
        formula.plain(&self.content.page.notation).chars().count()
    }

    /// TeX breaks a formula only after an operator, so a long one gets extra break points.
    fn math(&self, formula: &Formula) -> String {
        const SHORT: usize = 16;
        let notation = &self.content.page.notation;
        match self.width(formula) {
            0 => String::new(),
            1..=SHORT => format!("${}$", tex::formula(formula, notation)),
            _ if breaks::is_nested_expression(&formula.0) => {
                // TeX prefers the cheap breaks between the pieces to those inside one.
                let piece = |atoms: &[Atom]| {
                    let inner = pieces(&Formula(atoms.to_vec()));
                    let inner: Vec<String> = inner
                        .iter()
                        .map(|part| tex::formula(part, notation))
                        .collect();
                    inner.join("\\penalty900\n")
                };
                let outer: Vec<String> = breaks::pieces(&formula.0, 44)
                    .into_iter()
                    .map(piece)
                    .collect();
                format!("${}$", outer.join("\\penalty0\n"))
            }
            _ => {
                let pieces: Vec<String> = pieces(formula)
                    .iter()
                    .map(|piece| tex::formula(piece, notation))
                    .collect();
                format!("${}$", pieces.join("\\penalty900\n"))
            }
        }
    }
}

fn printed_instead(figure: &Figure, drawings: &Drawings) -> Option<Vec<Element>> {
    let is_replaced = !figure.repeats && drawings.get(&figure.file)?.is_too_large_to_print();
    is_replaced.then(|| figure.printed_instead())?
}

fn pictured(figure: &Figure, caption: &str, drawings: &Drawings) -> String {
    let picture = drawings.get(&figure.file).map(draw::tikz);
    picture.map_or_else(String::new, |picture| {
        format!(
            "\\begin{{pictured}}{{{}}}\n{}\n\\end{{pictured}}\n",
            caption.trim(),
            picture.trim_end()
        )
    })
}

/// Splits a formula after each comma or space, and between two factors once a piece is long.
fn pieces(formula: &Formula) -> Vec<Formula> {
    const LONGEST: usize = 12;
    let mut all = vec![Formula::default()];
    for atom in &formula.0 {
        let parts = match atom {
            Atom::Pointer { body, .. } => pieces(body),
            Atom::Marked(mark, body) => pieces(body)
                .into_iter()
                .map(|piece| piece.marked(*mark))
                .collect(),
            _ => vec![atom.clone().into()],
        };
        for (at, part) in parts.into_iter().enumerate() {
            let last = all.last_mut().expect("it starts with one");
            let starts_factor = matches!(
                atom,
                Atom::Symbol(_) | Atom::Variable(_) | Atom::Sign('(' | '{')
            );
            let may_end = !matches!(last.0.last(), Some(Atom::Sign('(' | '{')));
            if at > 0
                || matches!(last.0.last(), Some(Atom::Comma | Atom::Space))
                || (last.0.len() >= LONGEST && starts_factor && may_end)
            {
                all.push(part);
            } else {
                last.0.extend(part.0);
            }
        }
    }
    all
}
