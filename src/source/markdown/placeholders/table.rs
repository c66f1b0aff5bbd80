//! Decides which `|` in a table end cells, and which may be part of a formula.

use crate::diagnostic::lines;
use crate::source::markdown::line::is_table_rule;

#[derive(Default)]
pub struct Table {
    /// The offset of the header row, if there is a table. The table extends to the end of the text.
    start: Option<usize>,
    /// Offsets that no formula may cross: the end of each row, and every `|` of a row that has
    /// exactly the right number of cells. So `| $ | D | $ |` is three cells, and `| $|w|$ | 2 |` is
    /// two.
    boundaries: Vec<usize>,
    /// The number of cells, including those that pad short rows.
    pub cells: usize,
}

impl Table {
    pub fn find(text: &str) -> Self {
        let lines = lines(text).map(|(line, range)| (range.start, line.trim_end()));
        let mut rules = lines
            .clone()
            .enumerate()
            .skip(1)
            .filter(|(_, (_, line))| is_table_rule(line) && !line.starts_with(' '));
        let Some((index, (_, rule))) = rules.next() else {
            return Self::default();
        };
        let mut table = Self::default();
        let columns = cells(rule);
        for (start, row) in lines.skip(index - 1) {
            table.start.get_or_insert(start);
            table.cells += columns;
            if cells(row) == columns {
                table.boundaries.extend(pipes(row).map(|at| start + at));
            }
            table.boundaries.push(start + row.len());
        }
        table
    }

    pub fn contains(&self, at: usize) -> bool {
        self.start.is_some_and(|start| start <= at)
    }

    pub fn boundary_after(&self, at: usize) -> Option<usize> {
        let next = self
            .boundaries
            .get(self.boundaries.partition_point(|&boundary| boundary <= at))
            .copied();
        if self.contains(at) { next } else { self.start }
    }
}

fn pipes(row: &str) -> impl Iterator<Item = usize> {
    row.match_indices('|')
        .map(|(at, _)| at)
        .filter(|&at| !row[..at].ends_with('\\'))
}

fn cells(row: &str) -> usize {
    1 + pipes(row)
        .filter(|&at| at > 0 && at + 1 < row.len())
        .count()
}
