//! The lesson on Kleene's construction. For each cell R_ij^k it shows the recurrence, the values
//! substituted into it, and the simplified form.

use std::collections::BTreeSet;

use super::simplify::{self, ChainDetail};
use crate::doc::{
    Atom, Cell, Element, Equation, Formula, Frame, Key, Row, Table, Text, math, text,
};
use crate::explain::regular::automaton::state_series;
use crate::explain::regular::regex::{self, Place, brief};
use crate::explain::{FigureBuilder, Lesson, forms, stages};
use crate::limits::{SHOWN_ROWS, grouped};
use crate::theory::regular::expressions::kleene::{self, Layer, Record, View};
use crate::theory::{Automaton, Names, State};

const TAG: &str = "m";

/// The i, j and k of a cell.
type Index = (State, State, usize);

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let writer = LessonWriter::new(record);
    let figure = figure(&record.input, builder);
    let mut work = Vec::from_iter(figure.clone());
    work.extend(writer.overview());
    work.extend(record.layers.iter().flat_map(|layer| writer.layer(layer)));
    work.extend(writer.cut_note());
    let frames = |shown: bool| -> Vec<Frame> {
        let cells =
            cells(record).filter(|&(k, cell)| writer.shown.contains(&(cell.i, cell.j, k)) == shown);
        cells.map(|(k, cell)| writer.frame(k, cell)).collect()
    };
    let (frames, skipped) = (frames(true), frames(false));
    let mut elements = Vec::from_iter(numbering(&record.input).map(Element::Paragraph));
    elements.push(if frames.is_empty() {
        Element::group(work)
    } else {
        Element::stepper(work, frames)
    });
    elements.extend(stages::skipped(figure.as_ref(), skipped));
    elements.extend(writer.conclusion());
    Lesson {
        title: text!("Kleene’s construction: $R_{ij}^k$"),
        method: rule(),
        elements,
    }
}

fn cells(record: &Record) -> impl Iterator<Item = (usize, &kleene::Cell)> {
    (record.layers.iter()).flat_map(|layer| layer.cells.iter().map(|cell| (layer.k, cell)))
}

fn number(q: State) -> usize {
    q.index() + 1
}

fn rule() -> Vec<Element> {
    let idea = text!(
        "Let $R_{ij}^k$ be the words that lead from state number $i$ to state number $j$, passing on the way only through states numbered $k$ or less. Such a path either avoids state $k$, or goes to $k$, comes back to it any number of times, and goes on to $j$:"
    );
    let recurrence = math!("R_{ij}^k = R_{ij}^{k-1} ⊕ R_{ik}^{k-1}(R_{kk}^{k-1})*R_{kj}^{k-1}");
    vec![Element::Paragraph(idea), Element::Display(recurrence)]
}

/// Whether the names already are the numbers, as `1, 2` and `s1, s2` are.
fn is_numbered(machine: &Automaton) -> bool {
    machine.states().all(|q| {
        let name = machine.name(q).printed().to_string();
        name.trim_start_matches(|c: char| c.is_ascii_alphabetic()) == number(q).to_string()
    })
}

/// The sentence that numbers the states, or `None` if their names are already those numbers.
fn numbering(machine: &Automaton) -> Option<Text> {
    const LISTED: usize = 12;
    if machine
        .states()
        .all(|q| machine.name(q).to_string() == number(q).to_string())
    {
        return None;
    }
    let each = machine
        .states()
        .take(LISTED)
        .map(|q| text!("@ is $@$", machine.name(q), number(q)));
    let rest = (machine.size() > LISTED).then(|| text!("so on"));
    Some(text!(
        "Number the states: @.",
        Text::series(each.chain(rest))
    ))
}

fn figure(machine: &Automaton, builder: &FigureBuilder<'_>) -> Option<Element> {
    if is_numbered(machine) {
        return builder.try_machine(machine, TAG, Text::default(), |_| {});
    }
    let numbered = machine.with_names(Names::numbered("", 1));
    // Keep the original names as node ids, since the author's `layout` refers to them.
    let mut figure = builder.try_machine(
        &numbered,
        TAG,
        text!("The machine, with its states numbered."),
        |diagram| {
            let names = diagram.nodes.iter_mut().zip(machine.distinct_names());
            names.for_each(|(node, name)| node.id = name);
        },
    )?;
    builder.place_like(machine, &mut figure);
    Some(figure)
}

fn key((i, j, k): Index) -> Key {
    Key::new("R", &[number(i), number(j), k])
}

/// R_ij, R_ik, R_kk and R_kj of the layer before.
fn sources((i, j, k): Index) -> [Index; 4] {
    let via = State::new(k - 1);
    [(i, j), (i, via), (via, via), (via, j)].map(|(p, q)| (p, q, k - 1))
}

struct LessonWriter<'a> {
    record: &'a Record,
    chain_detail: ChainDetail,
    /// For each state, whether the cells about it are worked out. With whole tables, all are.
    useful: Vec<bool>,
    /// Whether there are so many cells that most get only their values.
    is_brief: bool,
    shown: BTreeSet<Index>,
}

/// Whether no path between the cell's states passes through state k, so that it keeps its value.
fn is_unchanged(cell: &kleene::Cell) -> bool {
    let work = cell.work.as_ref();
    work.is_some_and(|([_, into, _, onward], _)| into.is_empty() || onward.is_empty())
}

impl<'a> LessonWriter<'a> {
    fn new(record: &'a Record) -> Self {
        // With more states, the cells that keep their values share one sentence.
        const MAX_WORKED_STATES: usize = 3;
        let mut useful = record.input.useful();
        if record.view == View::Tables {
            useful.fill(true);
        }
        let states = useful.iter().filter(|&&is| is).count();
        let is_large = record.view == View::Expand && states > MAX_WORKED_STATES;
        let is_brief = is_large && states > MAX_WORKED_STATES + 1;
        let shown = cells(record).filter(|&(k, cell)| {
            let mut states = [cell.i.index(), cell.j.index()]
                .into_iter()
                .chain(k.checked_sub(1));
            states.all(|q| useful[q]) && !(is_large && is_unchanged(cell))
        });
        let shown: Vec<(usize, &kleene::Cell)> = shown.collect();
        Self {
            record,
            chain_detail: ChainDetail::of(
                shown
                    .iter()
                    .filter_map(|(_, cell)| Some(&cell.work.as_ref()?.1)),
            ),
            shown: shown.iter().map(|&(k, cell)| (cell.i, cell.j, k)).collect(),
            useful,
            is_brief,
        }
    }

    fn is_useful(&self, cell: &kleene::Cell) -> bool {
        self.useful[cell.i.index()] && self.useful[cell.j.index()]
    }

    fn name(&self, (i, j, k): Index) -> Formula {
        match self.record.input.size() {
            ..10 => math!("R_{@@}^@", number(i), number(j), k),
            _ => math!("R_{@,@}^@", number(i), number(j), k),
        }
    }

    fn linked(&self, (i, j, k): Index) -> Formula {
        match self.shown.contains(&(i, j, k)) {
            true => self.name((i, j, k)).linked_to(key((i, j, k))),
            false => self.name((i, j, k)),
        }
    }

    /// A cell's name, which on hover highlights the cells or the edge that it is computed from.
    fn heading(&self, index: Index) -> Formula {
        match index {
            (i, j, 0) => self.name(index).pointing_at([Key::edge(TAG, i, j)]),
            _ => self.name(index).pointing_at(sources(index).map(key)),
        }
    }

    fn wanted(&self) -> Formula {
        let (wanted, n) = (&self.record.wanted, self.record.input.size());
        let names = wanted.iter().map(|&(s, f, _)| self.linked((s, f, n)));
        Formula::join(Formula::at_most(SHOWN_ROWS, names), Atom::Union)
    }

    /// The paragraph that says which cells make up the answer, and which cells those need.
    fn overview(&self) -> Option<Element> {
        let (record, n) = (self.record, self.record.input.size());
        let goal = text!(
            "The language is @: the paths from the start to an accepting state, through any states.",
            math!("L = @", self.wanted())
        );
        let way = match (record.view, record.layers.get(n - 1)) {
            (View::Tables, _) => text!("Fill in the whole table for each $k$ in turn."),
            (View::Expand, Some(layer)) if layer.cells.len() <= 9 => {
                let needed = layer
                    .cells
                    .iter()
                    .filter(|cell| self.is_useful(cell))
                    .map(|cell| self.linked((cell.i, cell.j, n - 1)));
                let more = if n > 1 {
                    text!(", and so on down to $k = 0$")
                } else {
                    Text::default()
                };
                text!(
                    "By the recurrence it needs @@. Work from the bottom up.",
                    Text::series(needed),
                    more
                )
            }
            (View::Expand, _) => {
                text!("Expand it by the recurrence down to $k = 0$, and work from the bottom up.")
            }
        };
        let useless: Vec<State> = record
            .input
            .states()
            .filter(|q| !self.useful[q.index()])
            .collect();
        let numbers = state_series(
            &record.input.with_names(Names::numbered("", 1)),
            useless.iter().copied(),
        );
        let skipped = match useless.len() {
            0 => Text::default(),
            1 => text!(
                " No accepted word passes through state @, so its cells are $∅$ or are not needed, and allowing it on the way changes nothing.",
                numbers
            ),
            _ => text!(
                " No accepted word passes through states @, so their cells are $∅$ or are not needed, and allowing them on the way changes nothing.",
                numbers
            ),
        };
        (!record.wanted.is_empty() && !self.shown.is_empty())
            .then(|| Element::Paragraph(text!("@ @@", goal, way, skipped)))
    }

    fn layer(&self, layer: &Layer) -> Vec<Element> {
        const WORKED_CELLS: usize = 2;
        let k = layer.k;
        let is_tabled = k == 0 || self.record.view == View::Tables;
        let form = is_tabled.then(|| forms::form(self.table(layer, |_| true), 1));
        if self.shown.is_empty() || k > 0 && !self.useful[k - 1] {
            return Vec::from_iter(form);
        }
        let mut elements = vec![Element::Heading(match k {
            0 => text!("$k = 0$: through no other state"),
            1 => text!("$k = 1$: through state 1"),
            2 => text!("$k = 2$: through states 1 and 2"),
            _ => text!("$k = @$: through states 1 to @", k, k),
        })];
        if k == 0 {
            elements.push(Element::Paragraph(text!(
                "$R_{ij}^0$ is the symbols on the edges from $i$ to $j$, and ε too if $i = j$."
            )));
        } else {
            let useful = layer.cells.iter().filter(|cell| self.is_useful(cell));
            let (changed, kept): (Vec<_>, Vec<_>) =
                useful.partition(|cell| self.shown.contains(&(cell.i, cell.j, k)));
            let equations = changed.iter().enumerate().filter_map(|(at, cell)| {
                let index = (cell.i, cell.j, k);
                match self.is_brief && at >= WORKED_CELLS {
                    true => Some(
                        Equation::of(self.heading(index))
                            .keyed(key(index))
                            .equals(brief(&cell.value, Place::Term)),
                    ),
                    false => self.equation(k, cell),
                }
            });
            elements.push(Element::Equations(equations.collect()));
            elements.extend((!kept.is_empty()).then(|| {
                let which = if changed.is_empty() {
                    "every"
                } else {
                    "each other"
                };
                Element::Paragraph(text!(
                    "In @ cell the way through @ is $∅$, so $R_{ij}^@ = R_{ij}^@$.",
                    which,
                    k,
                    k,
                    k - 1
                ))
            }));
        }
        elements.extend(form);
        elements.extend(
            is_tabled.then(|| Element::Table(self.table(layer, |q| self.useful[q.index()]))),
        );
        elements
    }

    fn equation(&self, k: usize, cell: &kleene::Cell) -> Option<Equation> {
        let (index, (parts, chain)) = ((cell.i, cell.j, k), cell.work.as_ref()?);
        let [direct, into, self_loop, onward] = sources(index).map(|source| self.linked(source));
        let equation = Equation::of(self.heading(index))
            .keyed(key(index))
            .equals(math!("@ ⊕ @(@)*@", direct, into, self_loop, onward))
            .equals(regex::through(parts.each_ref(), sources(index).map(key)));
        Some(self.chain_detail.lines(equation, chain))
    }

    fn table(&self, layer: &Layer, has: impl Fn(State) -> bool) -> Table {
        const MAX_NAMED_COLUMNS: usize = 4;
        let columns: Vec<State> = layer.columns.iter().copied().filter(|&j| has(j)).collect();
        let cell = |cell: &kleene::Cell| {
            let index = (cell.i, cell.j, layer.k);
            let mut value = brief(&cell.value, Place::Term);
            if columns.len() <= MAX_NAMED_COLUMNS {
                value = math!("@ = @", self.heading(index), value);
            }
            Cell {
                key: Some(key(index)),
                ..value.into()
            }
        };
        let rows = layer
            .rows
            .iter()
            .zip(layer.cells.chunks(layer.columns.len()));
        let rows = rows.filter(|(i, _)| has(**i)).map(|(&i, cells)| {
            Row::of(
                [Cell::from(math!("i = @", number(i)))]
                    .into_iter()
                    .chain(cells.iter().filter(|cell| has(cell.j)).map(cell)),
            )
        });
        let heads = columns.iter().map(|&j| text!("$j = @$", number(j)));
        Table {
            head: [text!("$R_{ij}^@$", layer.k)]
                .into_iter()
                .chain(heads)
                .collect(),
            rows: rows.collect(),
            header_columns: 1,
            ..Table::default()
        }
    }

    fn cut_note(&self) -> Option<Element> {
        let (shown, total) = (cells(self.record).count(), self.record.total);
        (shown < total).then(|| {
            Element::Note(text!(
                "The work is cut here. The rest of the @ cells are found in the same way.",
                grouped(total, ',')
            ))
        })
    }

    fn frame(&self, k: usize, cell: &kleene::Cell) -> Frame {
        let (i, j) = (cell.i, cell.j);
        let (way, route) = match k {
            0 => (text!("directly"), vec![(i, j)]),
            _ => (
                text!("with state @ now allowed on the way", k),
                sources((i, j, k)).map(|(p, q, _)| (p, q)).to_vec(),
            ),
        };
        let states = route
            .iter()
            .flat_map(|&(p, q)| [p, q])
            .map(|q| Key::state(TAG, q));
        let edges = route.iter().map(|&(p, q)| Key::edge(TAG, p, q));
        Frame {
            caption: text!(
                "From @ to @, @: $@ = @$.",
                number(i),
                number(j),
                way,
                self.name((i, j, k)),
                regex::label(&cell.value)
            ),
            light: [key((i, j, k))]
                .into_iter()
                .chain(states)
                .chain(edges)
                .collect(),
            ..Frame::default()
        }
    }

    fn conclusion(&self) -> Vec<Element> {
        let record = self.record;
        let mut elements = vec![Element::Paragraph(match record.wanted.len() {
            0 => text!("No state accepts, so the language is empty."),
            _ if !self.useful.contains(&true) => {
                text!("No word leads to an accepting state, so the language is empty.")
            }
            1 => text!(
                "Every state is now allowed on the way, so @ is the language.",
                self.wanted()
            ),
            _ if record.input.start().len() > 1 => text!(
                "Every state is now allowed on the way. Take the union over each pair of a start state and an accepting state."
            ),
            _ => text!(
                "Every state is now allowed on the way. Take the union over the accepting states."
            ),
        })];
        let mut left = Equation::of(math!("L"));
        if record.wanted.len() > 1 && self.useful.contains(&true) {
            left = left.equals(self.wanted());
        }
        elements.extend(simplify::conclusion(
            left,
            &record.answer,
            record.budget_exhausted,
        ));
        elements
    }
}
