//! A machine as it was typed: names with their spans, not yet resolved to states.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrow::{self, Arrow};
use super::equation::{self, Equation, inside_set, members};
use super::lists::{distinct, names};
use super::rewrite;
use super::table::{self, Marks, Table};
use crate::diagnostic::{Diagnostic, Excerpt, Result, Sink, Span};
use crate::formats::draft::ok_capped;
use crate::formats::machines::Typed;
use crate::limits::fixed;
use crate::schema::BLOCK_KEYS;
use crate::yaml::unquoted;
use crate::yaml::{Kind, Node};

/// The keys that describe a machine.
#[derive(Clone, Copy, Default)]
pub struct MachineKeys<'a> {
    /// The span to report when a key is missing.
    pub span: Span,
    pub alphabet: Option<&'a Node>,
    pub states: Option<&'a Node>,
    pub start: Option<&'a Node>,
    pub accept: Option<&'a Node>,
    pub transitions: Option<&'a Node>,
}

#[derive(Default)]
pub struct RawMachine {
    pub states: Option<Vec<Excerpt>>,
    pub start: Vec<Excerpt>,
    pub accept: Vec<Excerpt>,
    /// The source state of each row, arrow and equation, in the order written.
    pub rows: Vec<Excerpt>,
    pub cells: Vec<Cell>,
    /// The headings of a pasted table.
    pub columns: Vec<Excerpt>,
    /// The first arrow with no label, such as `p --> q`.
    unlabelled: Option<Span>,
    /// The cells whose one target is text such as `{p, q}`, which may be a set or a name.
    unsplit: Vec<usize>,
    /// Whether a move does more than read, so that its label may hold arrows and its value is a tuple.
    has_actions: bool,
}

pub struct Cell {
    pub row: usize,
    pub label: Excerpt,
    targets: Targets,
    /// In place of the label, for a move with an action that was written as δ.
    pub equation: Option<Box<Typed>>,
}

/// Most cells have one target, and a vector for each would be a tenth of a large machine's memory.
enum Targets {
    One(Excerpt),
    Several(Box<[Excerpt]>),
}

impl Cell {
    pub fn targets(&self) -> &[Excerpt] {
        match &self.targets {
            Targets::One(target) => std::slice::from_ref(target),
            Targets::Several(targets) => targets,
        }
    }
}

impl RawMachine {
    pub fn read(keys: MachineKeys<'_>, has_actions: bool, sink: &mut Sink) -> Self {
        let mut raw = Self {
            has_actions,
            ..Self::default()
        };
        for item in keys.transitions.into_iter().flat_map(Node::items) {
            raw.read_item(item, sink);
        }
        raw.split_sets();
        sink.extend(raw.unlabelled.filter(|_| !has_actions).map(|span| {
            let warning = Diagnostic::warning("this arrow has no label, and is read as ε");
            warning
                .at(span)
                .hint("write `q0 -ε-> q1`, or put its symbol there")
        }));
        let owned = |names: Vec<&Excerpt>| names.into_iter().cloned().collect::<Vec<_>>();
        for (node, states, key) in [
            (keys.start, &mut raw.start, "start"),
            (keys.accept, &mut raw.accept, "accept"),
        ] {
            let Some(node) = node else { continue };
            if let Some(listed) = sink.ok(names(node, "state")).map(owned) {
                sink.ok(check_marks(key, &listed, states).map_err(|error| error.at(node.span)));
                *states = listed;
            }
        }
        raw.states = keys
            .states
            .and_then(|node| sink.ok(distinct(node, "state")))
            .map(owned);
        raw
    }

    pub fn targets(&self) -> impl Iterator<Item = &Excerpt> {
        self.cells.iter().flat_map(Cell::targets)
    }

    /// Every use of a state's name, in the order that numbers the states.
    pub fn mentions(&self) -> impl Iterator<Item = &Excerpt> {
        self.start
            .iter()
            .chain(&self.rows)
            .chain(self.targets())
            .chain(&self.accept)
    }

    /// Parts a list with an item for each of [`Self::mentions`] into those of the start states, the
    /// rows, the targets and the accepting states.
    pub fn split_mentions<'a, T>(&self, items: &'a [T]) -> [&'a [T]; 4] {
        let (start, rest) = items.split_at(self.start.len());
        let (rows, rest) = rest.split_at(self.rows.len());
        let (targets, accept) = rest.split_at(rest.len() - self.accept.len());
        [start, rows, targets, accept]
    }

    fn read_item(&mut self, item: &Node, sink: &mut Sink) {
        let hint = match &item.kind {
            Kind::Scalar(text) => return self.read_text(text, sink),
            Kind::Map(rows) if rewrite::record(rows).is_none() => {
                for (from, row) in rows {
                    ok_capped(sink, self.read_row(from, row));
                }
                return;
            }
            Kind::Map(fields) => rewrite::record(fields),
            Kind::List(_) | Kind::Missing => rewrite::arrow(&item.brief()),
        };
        let error = Diagnostic::error("this is not an arrow or a row").at(item.span);
        let hint = hint.unwrap_or_else(|| "write `q0 -a-> q1`".to_owned());
        ok_capped::<()>(sink, Err(error.hint(hint)));
    }

    fn read_text(&mut self, text: &Excerpt, sink: &mut Sink) {
        if table::is_table(text) {
            let has_own_hint =
                |line: Excerpt| rewrite::key_line(BLOCK_KEYS, line.as_str()).is_some();
            match table::read(text) {
                Ok(table) => return self.add_table(table),
                Err(_) if arrow::lines(text).any(has_own_hint) => {}
                Err(error) => {
                    // Lines of three words each may be transitions.
                    let hints: Option<Vec<String>> = arrow::lines(text)
                        .map(|line| rewrite::arrow(line.as_str()))
                        .collect();
                    let has_marks = text.as_str().contains(['>', '→', '*']);
                    let first = hints.filter(|_| !has_marks).into_iter().flatten().next();
                    let hint = first.map(|hint| format!("for one transition a line, {hint}"));
                    return sink.push(hint.into_iter().fold(error, Diagnostic::hint));
                }
            }
        }
        // Growing would leave holes in the heap, a tenth of a large machine's memory.
        let count = memchr::memchr_iter(b'>', text.as_str().as_bytes()).count();
        let count = count.min(fixed::WRITTEN_TRANSITIONS);
        self.rows.reserve(count);
        self.cells.reserve(count);
        for line in arrow::lines(text) {
            ok_capped(sink, self.read_line(&line));
        }
    }

    fn read_line(&mut self, line: &Excerpt) -> Result<()> {
        if let Some(arrow) = arrow::plain(line) {
            self.add_arrow(arrow);
            return Ok(());
        }
        if let Some(equations) = equation::equations(line) {
            return equations?
                .into_iter()
                .try_for_each(|equation| self.add_equation(equation, line));
        }
        for arrow in arrow::arrows(line, self.has_actions)? {
            if arrow.label.as_str().is_empty() {
                self.unlabelled.get_or_insert(line.span());
            }
            self.add_arrow(arrow);
        }
        Ok(())
    }

    fn add_arrow(&mut self, Arrow { from, label, to }: Arrow) {
        self.rows.push(from);
        self.add_cell(label, Targets::One(to));
    }

    fn add_equation(
        &mut self,
        Equation { arguments, value }: Equation,
        line: &Excerpt,
    ) -> Result<()> {
        if self.has_actions {
            self.rows.push(unquoted(&arguments[0]));
            self.add_actions(line, &arguments[1..], &value);
            return Ok(());
        }
        let (from, label) = match &arguments[..] {
            [from, label] if !from.as_str().is_empty() && !label.as_str().is_empty() => {
                (from, label)
            }
            _ => {
                let from = arguments[0]
                    .as_str()
                    .split(' ')
                    .next()
                    .filter(|from| !from.is_empty());
                return Err(Diagnostic::error("δ of a finite automaton takes a state and a symbol")
                    .at(line.span())
                    .hint(format!(
                        "write `δ({0}, a) = q1`, or `δ({0}, {{a, b}}) = q1` for several symbols; the empty word is `ε`",
                        from.unwrap_or("q0")
                    )));
            }
        };
        self.rows.push(unquoted(from));
        let symbols = inside_set(label.as_str())
            .filter(|inside| label.as_str().ends_with('}') && !inside.is_empty());
        self.add_unsplit(label.part(symbols.unwrap_or(label.as_str())), value);
        Ok(())
    }

    fn add_table(&mut self, Table { headings, rows }: Table) {
        for row in rows {
            self.start
                .extend(row.marks.start.then(|| row.state.clone()));
            self.accept
                .extend(row.marks.accepting.then(|| row.state.clone()));
            self.rows.push(row.state);
            for (column, value) in row.cells {
                match self.has_actions {
                    true => {
                        self.add_actions(&value, &equation::components(&headings[column]), &value)
                    }
                    false => self.add_unsplit(headings[column].clone(), value),
                }
            }
        }
        self.columns.extend(headings);
    }

    /// Adds a cell to the last row.
    fn add_cell(&mut self, label: Excerpt, targets: Targets) {
        let row = self.rows.len() - 1;
        self.cells.push(Cell {
            row,
            label,
            targets,
            equation: None,
        });
    }

    /// Adds to the last row a cell for each member of `value`, which is a state with what the move does.
    fn add_actions(&mut self, line: &Excerpt, given: &[Excerpt], value: &Excerpt) {
        for member in members(value) {
            let mut gives = equation::components(&member);
            let targets = Targets::One(unquoted(&gives.remove(0)));
            let equation = Some(Box::new(Typed::Equation {
                line: line.clone(),
                given: given.to_vec(),
                gives,
            }));
            self.cells.push(Cell {
                row: self.rows.len() - 1,
                label: member,
                targets,
                equation,
            });
        }
    }

    fn add_unsplit(&mut self, label: Excerpt, value: Excerpt) {
        self.unsplit.push(self.cells.len());
        self.add_cell(label, Targets::One(value));
    }

    /// Decides whether each `{p, q}` is several targets or one. It is one if the states are
    /// themselves sets, as after the subset construction.
    fn split_sets(&mut self) {
        if self.unsplit.is_empty() {
            return;
        }
        let has_sets = self
            .rows
            .iter()
            .any(|row| inside_set(row.as_str()).is_some());
        let mut rows: FxHashMap<String, Excerpt> = FxHashMap::default();
        for row in &mut self.rows {
            let first = rows.entry(normal_name(row)).or_insert_with(|| row.clone());
            if first.as_str() != row.as_str() {
                *row = first.clone();
            }
        }
        let row = |name: &Excerpt| {
            // Some authors repeat a state's mark wherever they name it.
            let bare = Marks::default().take(name.as_str()).trim_end_matches('*');
            let found = rows.get(&normal_name(name)).or_else(|| rows.get(bare));
            found.cloned()
        };
        for &at in &self.unsplit {
            let value = &self.cells[at].targets()[0];
            let members = members(value);
            self.cells[at].targets = match row(value) {
                Some(state) => Targets::One(state),
                None if has_sets && !members.is_empty() => Targets::One(unquoted(value)),
                None => {
                    let each = members
                        .iter()
                        .map(|name| row(name).unwrap_or_else(|| unquoted(name)));
                    Targets::Several(each.collect())
                }
            };
        }
    }

    fn read_row(&mut self, from: &Excerpt, row: &Node) -> Result<()> {
        self.rows.push(from.clone());
        let cells = match &row.kind {
            Kind::Missing | Kind::Map(_) => row.entries("a row")?,
            Kind::List(items) if items.is_empty() => &[],
            Kind::Scalar(text) if matches!(text.as_str(), "null" | "~") => &[],
            _ => return Err(not_a_row(from.as_str(), row)),
        };
        for (label, targets) in cells {
            if targets.kind == Kind::Missing {
                return Err(
                    Diagnostic::error(format!("`{}` leads nowhere", label.as_str()))
                        .at(label.span())
                        .hint("name the state that it leads to, or write `[]` for no move"),
                );
            }
            let targets = names(targets, "state")?;
            let targets = Targets::Several(targets.into_iter().cloned().collect());
            self.add_cell(label.clone(), targets);
        }
        Ok(())
    }
}

/// A name in a form that is the same for `{q, p}` and `{p,q}`, and for `(p, q)` and `(p,q)`.
fn normal_name(name: &Excerpt) -> String {
    let text = name.as_str();
    let mut members: Vec<String> = members(name)
        .iter()
        .map(|member| member.as_str().replace(", ", ","))
        .collect();
    members.sort();
    match inside_set(text) {
        None if !members.is_empty() || text.starts_with(['-', '–', '—']) => {
            text.replace(", ", ",")
        }
        _ => format!("{{{}}}", members.join(",")),
    }
}

fn not_a_row(from: &str, row: &Node) -> Diagnostic {
    let error =
        Diagnostic::error(format!("the row of `{from}` is not a table of symbols")).at(row.span);
    let is_one_name = !from.contains([' ', ',', '>', '→']);
    let could_be_arrow = !is_one_name || matches!(row.kind, Kind::Scalar(_));
    let arrow = rewrite::with_arrow(&error, &format!("{from}: {}", row.brief()));
    arrow.filter(|_| could_be_arrow).unwrap_or_else(|| {
        let from = if is_one_name { from } else { "q0" };
        error.hint(format!(
            "give each symbol its targets, as in `{from}: {{0: q1, 1: [q0, q1]}}`"
        ))
    })
}

/// Rejects a key that names other states than the table marks.
fn check_marks(key: &str, listed: &[Excerpt], marked: &[Excerpt]) -> Result<()> {
    fn set(names: &[Excerpt]) -> FxHashSet<&str> {
        names.iter().map(Excerpt::as_str).collect()
    }
    if marked.is_empty() || set(listed) == set(marked) {
        return Ok(());
    }
    let marked: Vec<&str> = marked.iter().map(Excerpt::as_str).collect();
    Err(Diagnostic::error(format!(
        "`{key}` does not agree with the marks in the table"
    ))
    .hint(format!(
        "remove it, or write `{key}: [{}]`",
        marked.join(", ")
    )))
}
