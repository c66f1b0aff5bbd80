//! Tables that stay inside the margins.
//!
//! Widths are guessed from the number of characters. A table that is too wide wraps its cells, and
//! past that is cut into bands of columns; one that is too long runs on to the next page.

use super::environment;
use crate::source::tree::Align;

/// About how many characters of small type a line holds, and how many the gap between columns takes.
const LINE: usize = 86;
const GAP: usize = 3;
/// No column is wrapped to fewer characters.
const NARROWEST: usize = 14;
/// The most lines of a table that is kept on one page.
const TALLEST: usize = 22;
/// The width of a cell that a student writes in, in characters.
const BLANK: usize = 20;

#[derive(Default)]
pub struct Grid {
    pub caption: String,
    pub head: Vec<GridCell>,
    /// Rows may differ in length.
    pub rows: Vec<Vec<GridCell>>,
    pub align: Vec<Align>,
    /// How many columns at the left are row headers. The first is repeated in each band.
    pub header_columns: usize,
    /// Rules round every cell.
    pub ruled: bool,
    /// To be filled in by hand.
    pub is_form: bool,
}

pub struct GridCell {
    pub lines: Vec<String>,
    pub width: usize,
}

impl GridCell {
    pub fn prefix(&mut self, text: &str, width: usize) {
        if let Some(value) = self.lines.last_mut() {
            value.insert_str(0, text);
        }
        self.width += width;
    }
}

pub fn render(grid: &Grid) -> String {
    let widths = grid.widths();
    let bands = bands(&widths, grid.header_columns.min(1));
    let each = bands
        .iter()
        .map(|columns| Band::new(grid, columns, &widths).render());
    each.collect()
}

impl Grid {
    /// The width that each column needs if none wraps.
    fn widths(&self) -> Vec<usize> {
        let mut widths: Vec<usize> = Vec::new();
        for row in self.rows.iter().chain([&self.head]) {
            // One capital in italic is wider than the average character.
            widths.resize(widths.len().max(row.len()), 2);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width.max(*width);
            }
        }
        if self.is_form {
            let blank = (LINE / widths.len().max(1))
                .saturating_sub(GAP)
                .min(if self.ruled { BLANK / 2 } else { BLANK });
            let first_blank = self.rows.last().map_or(0, |row| {
                row.iter().take_while(|cell| cell.width > 0).count()
            });
            widths
                .iter_mut()
                .skip(first_blank)
                .for_each(|width| *width = blank.max(*width));
        }
        widths
    }
}

/// Splits the columns into bands that each fit the line. Later bands repeat the first
/// `header_columns`.
fn bands(widths: &[usize], header_columns: usize) -> Vec<Vec<usize>> {
    let least = |column: &usize| widths[*column].min(NARROWEST) + GAP;
    let mut bands: Vec<Vec<usize>> = Vec::new();
    for column in 0..widths.len() {
        match bands.last_mut() {
            Some(band) if band.iter().chain([&column]).map(least).sum::<usize>() <= LINE => {
                band.push(column)
            }
            Some(_) => bands.push((0..header_columns).chain([column]).collect()),
            None => bands.push(vec![column]),
        }
    }
    bands
}

struct Band<'a> {
    grid: &'a Grid,
    columns: &'a [usize],
    natural: Vec<usize>,
    /// No column is wider than this.
    cap: usize,
}

impl<'a> Band<'a> {
    fn new(grid: &'a Grid, columns: &'a [usize], widths: &[usize]) -> Self {
        let natural: Vec<usize> = columns.iter().map(|&column| widths[column]).collect();
        let fits = |cap: &usize| {
            natural
                .iter()
                .map(|width| width.min(cap) + GAP)
                .sum::<usize>()
                <= LINE
        };
        let cap = (NARROWEST..LINE).rev().find(fits).unwrap_or(NARROWEST);
        Self {
            grid,
            columns,
            natural,
            cap,
        }
    }

    fn render(&self) -> String {
        let grid = self.grid;
        let height: usize = grid.rows.iter().map(|row| self.height(row)).sum();
        let is_long = height > TALLEST;
        let spec: String = (0..self.columns.len())
            .map(|at| self.column(at, is_long))
            .collect();
        let (top, middle, bottom) = match (grid.ruled, grid.is_form) {
            (true, _) => ("", "", ""),
            (_, true) => ("\\hline\n", "\\hline\n", ""),
            _ => ("\\toprule\n", "\\midrule\n", "\\bottomrule\n"),
        };
        let head = match &grid.head[..] {
            [] => top.to_owned(),
            head => format!("{top}{}\\\\\n{middle}", self.cells(head, false)),
        };
        let rows = self.rows();
        let caption = &grid.caption;
        if is_long {
            let caption = if caption.is_empty() {
                String::new()
            } else {
                format!("{caption}\\par\\nopagebreak\n")
            };
            return format!(
                "\\keep{{8}}{{\\small\\centering {caption}\\begin{{longtable}}{{{spec}}}\n{head}\\endhead\n{rows}{bottom}\\end{{longtable}}}}\n\n"
            );
        }
        let table = format!(
            "\\begin{{pictured}}{{{caption}}}\\small\n\\begin{{tabular}}{{{spec}}}\n{head}{rows}{bottom}\\end{{tabular}}\n\\end{{pictured}}"
        );
        environment("figures", &table)
    }

    fn height(&self, row: &[GridCell]) -> usize {
        let cells = self.columns.iter().filter_map(|&column| row.get(column));
        let lines = cells
            .map(|cell| cell.lines.len() * cell.width.div_ceil(self.cap).max(1))
            .max()
            .unwrap_or(0);
        lines * (1 + usize::from(self.grid.is_form))
    }

    fn is_fixed(&self, at: usize) -> bool {
        self.natural[at] > self.cap || self.grid.is_form
    }

    /// A long table cannot be shrunk afterwards, so its wide columns are all given a width.
    fn column(&self, at: usize, is_long: bool) -> String {
        let (letter, ragged) = match self.grid.align.get(self.columns[at]) {
            Some(Align::Centre) => ('c', "centering"),
            Some(Align::Right) => ('r', "raggedleft"),
            _ => ('l', "raggedright"),
        };
        let rule = if self.grid.is_form && !self.grid.ruled {
            "|"
        } else {
            ""
        };
        let before = if at == 0 { rule } else { "" };
        let is_tight = is_long && self.natural[at] > NARROWEST;
        if !self.is_fixed(at) && !is_tight {
            return format!("{before}{letter}{rule}");
        }
        let share = self.natural[at].min(self.cap) as f64 / LINE as f64;
        format!("{before}>{{\\{ragged}\\arraybackslash}}p{{{share:.3}\\linewidth}}{rule}")
    }

    fn rows(&self) -> String {
        let grid = self.grid;
        let filled = |row: &[GridCell]| {
            self.columns
                .iter()
                .filter(|&&column| column < row.len())
                .count()
        };
        let first = self
            .columns
            .iter()
            .filter(|&&column| column < grid.header_columns)
            .count()
            + 1;
        let rule = |length: usize| {
            if length >= first {
                format!("\\cline{{{first}-{length}}}\n")
            } else {
                String::new()
            }
        };
        let has_work = grid.rows.iter().flatten().any(|cell| cell.lines.len() > 1);
        let mut out = String::new();
        let mut above = 0;
        for row in grid
            .rows
            .iter()
            .filter(|row| filled(row) >= first.min(self.columns.len()))
        {
            if grid.ruled {
                out += &rule(above.max(filled(row)));
            } else if has_work && above > 0 {
                out += "\\addlinespace[0.3em]\n";
            }
            out += &self.cells(row, true);
            out += if grid.is_form && !grid.ruled {
                "\\\\\\hline\n"
            } else {
                "\\\\\n"
            };
            above = filled(row);
        }
        if grid.ruled { out + &rule(above) } else { out }
    }

    fn cells(&self, row: &[GridCell], in_body: bool) -> String {
        let present = self
            .columns
            .iter()
            .enumerate()
            .filter_map(|(at, &column)| Some((at, column, row.get(column)?)));
        let each = present.map(|(at, column, cell)| {
            let mut text = self.cell(at, cell);
            if self.grid.is_form && in_body && at == 0 {
                text.insert_str(0, "\\rule[-0.9em]{0pt}{2.4em}");
            }
            match self.grid.ruled && in_body && column + 1 >= self.grid.header_columns {
                true => format!(
                    "\\multicolumn{{1}}{{{}{}|}}{{{text}}}",
                    if self.grid.header_columns == 0 && at == 0 {
                        "|"
                    } else {
                        ""
                    },
                    self.column(at, false)
                ),
                // The braces keep a `[` or `*` from being taken as part of the `\\` before it.
                false if at == 0 && !text.starts_with(['\\', '$']) => format!("{{}}{text}"),
                false => text,
            }
        });
        each.collect::<Vec<_>>().join(" & ")
    }

    fn cell(&self, at: usize, cell: &GridCell) -> String {
        match &cell.lines[..] {
            [only] => only.clone(),
            lines if self.is_fixed(at) => lines.join("\\par "),
            lines => {
                let letter = if self.grid.ruled { 'c' } else { 'l' };
                format!(
                    "\\begin{{tabular}}[b]{{@{{}}{letter}@{{}}}}{}\\end{{tabular}}",
                    lines.join("\\\\[-0.3em]")
                )
            }
        }
    }
}
