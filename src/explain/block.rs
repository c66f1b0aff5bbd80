//! Puts a block together: its input, its steps and its result, each shown once.

use super::board::{Board, Lesson};
use super::diagram::{Drawing, Figure};
use super::item::{self, Section};
use super::{Formula, Item, Mark, Text, family, strip, subject, text, value, worksheet};
use crate::automata::{Automaton, Value};
use crate::eval::{self, Case, Detail, Operand, Origin, Step, Subject};
use crate::source::block::{Input, Show};
use crate::source::{Block, Solutions};

pub fn explain(block: &Block, cases: &[Case], solutions: Solutions) -> Vec<Item> {
    let source = block.show.source.then(|| Item::Source {
        language: block.kind.fence(),
        text: block.source.clone(),
    });
    let mut parts = Parts::of(block, cases);
    let mut items = match (block.worksheet, solutions) {
        (false, _) => source
            .into_iter()
            .chain(parts.question)
            .chain(parts.work)
            .collect(),
        (true, Solutions::Hide) => worksheet::sheet(parts.question, parts.blanks),
        (true, Solutions::Show | Solutions::Fold) => {
            // The source holds the claims, which are part of the answer.
            parts.work.extend(source);
            parts
                .question
                .extend((!parts.work.is_empty()).then_some(Item::Solution(parts.work)));
            parts.question
        }
    };
    let mut alt = block.alt.clone();
    let mut number = 0;
    item::each_figure(&mut items, &mut |figure| {
        figure.file = match figure.repeats {
            true => format!("{number:02}-{}-again", figure.file),
            false => format!("{number:02}-{}", figure.file),
        };
        number += usize::from(!figure.repeats);
        if let Some(alt) = alt.take() {
            figure.description = alt.into();
        }
    });
    items
}

#[derive(Default)]
struct Parts {
    question: Vec<Item>,
    work: Vec<Item>,
    /// What stands for `work` on a student's sheet.
    blanks: Vec<Item>,
}

impl Parts {
    fn of(block: &Block, cases: &[Case]) -> Self {
        let mut parts = match (&block.input, cases) {
            _ if block.show
                == (Show {
                    source: block.show.source,
                    ..Show::NONE
                }) =>
            {
                return Self::default();
            }
            (Input::Dot(dot), _) => {
                let figure = Figure::new(
                    Drawing::Dot(dot.clone()),
                    Text::default(),
                    text!("A graph."),
                );
                Self {
                    question: filed("dot", vec![Item::Figure(Box::new(figure))]),
                    ..Self::default()
                }
            }
            (_, []) => Self::default(),
            _ if eval::is_family(block) => {
                let work = family::explain(block, cases);
                Self {
                    question: Vec::from_iter(
                        family::question(block, cases).filter(|_| block.show.input),
                    ),
                    blanks: worksheet::tables(&work),
                    work,
                }
            }
            (_, [case, ..]) => Writer::new(block, case).write(),
        };
        if parts.blanks.is_empty() && !parts.work.is_empty() {
            parts.blanks.push(Item::Room {
                lines: worksheet::ROOM,
            });
        }
        parts
    }
}

/// Names the files of these items' figures after a step.
fn filed(step: &str, mut items: Vec<Item>) -> Vec<Item> {
    item::each_figure(&mut items, &mut |figure| step.clone_into(&mut figure.file));
    items
}

struct Writer<'a> {
    block: &'a Block,
    case: &'a Case,
    board: Board<'a>,
    show: Show,
    parts: Parts,
    /// The machine in the last figure that is in plain view.
    in_view: Option<Automaton>,
}

impl<'a> Writer<'a> {
    fn new(block: &'a Block, case: &'a Case) -> Self {
        let mut show = block.show;
        show.steps |= show.frames;
        Self {
            block,
            case,
            board: Board {
                layout: &block.layout,
            },
            show,
            parts: Parts::default(),
            in_view: None,
        }
    }

    fn write(mut self) -> Parts {
        let (show, steps) = (self.show, &self.case.steps);
        if show.input || show.result && steps.is_empty() {
            self.input();
        }
        for (at, step) in steps
            .iter()
            .enumerate()
            .filter(|(_, step)| show.steps && step.detail != Detail::None)
        {
            self.step(step, at == 0);
        }
        let result_shown = match steps.last() {
            Some(last) => {
                show.steps && matches!(last.detail, Detail::Full | Detail::Work)
                    || self.is_in_view(&self.case.result)
            }
            None => true,
        };
        if show.result && !result_shown {
            self.result();
        }
        if show.result || !show.input || steps.is_empty() {
            let last_machine = [&self.case.result, &self.case.input]
                .into_iter()
                .find(|value| value.machine().is_some());
            let already = show.input && !steps.is_empty() && self.case.result.machine().is_none();
            self.parts.work.extend(
                last_machine
                    .filter(|_| !already)
                    .into_iter()
                    .flat_map(|value| value::forms(value, show)),
            );
        }
        self.parts
    }

    fn result(&mut self) {
        let Some(last) = self.case.steps.last() else {
            return;
        };
        let item = match &last.result {
            Value::Expression(expression) => Item::Answer((&expression.regex).into()),
            Value::Machine(machine) => {
                self.board
                    .machine(machine, "m", Text::default(), |diagram| {
                        let reachable = machine.reachable();
                        diagram.fade(|q| last.all && !reachable[q.index()]);
                    })
            }
        };
        self.parts.work.extend(filed(last.op, vec![item]));
    }

    fn is_in_view(&self, value: &Value) -> bool {
        value
            .machine()
            .zip(self.in_view.as_ref())
            .is_some_and(|(machine, shown)| machine.is_same(shown))
    }

    fn look_at(&mut self, items: &[Item]) {
        if let Some(figure) = item::figures(items).filter(|figure| !figure.repeats).last() {
            self.in_view = figure.machine.clone();
        }
    }

    fn input(&mut self) {
        let case = self.case;
        let name = match &case.origin {
            Origin::From(Subject::Name(name)) if name.ends_with(".input") => None,
            Origin::From(Subject::Name(name)) => Some(subject::name(name)),
            _ => self
                .block
                .name
                .as_ref()
                .filter(|_| case.steps.is_empty())
                .map(|name| subject::name(name.as_str())),
        };
        let mut items = match &case.origin {
            Origin::Chain(lines) if self.block.worksheet => {
                self.parts.work.push(value::chain(lines));
                vec![value::chain(&lines[..1])]
            }
            Origin::Chain(lines) => vec![value::chain(lines)],
            _ => value::compound(case, self.block.worksheet.then_some(&self.board))
                .unwrap_or_else(|| vec![value::shown(&case.input, name, &self.board)]),
        };
        if !case.steps.is_empty() && !matches!(case.origin, Origin::From(Subject::Step(..))) {
            items.extend(value::forms(&case.input, self.show));
        }
        self.look_at(&items);
        self.parts.question = filed("input", items);
    }

    fn lesson(&self, step: &Step) -> Lesson {
        let mut values = step
            .inputs
            .iter()
            .map(|operand| &operand.value)
            .chain([&step.result]);
        match values.find_map(|value| super::board::too_wide(value.alphabet())) {
            Some(note) => Lesson {
                title: text!("The step @", step.op),
                method: Vec::new(),
                items: vec![note],
            },
            None => super::lesson(&step.work, &self.board),
        }
    }

    fn step(&mut self, step: &Step, first: bool) {
        let Lesson {
            title,
            method,
            mut items,
        } = self.lesson(step);
        if step.detail != Detail::Work {
            items.splice(0..0, method);
        }
        if self.show.frames {
            strip::add_to(&mut items);
        }
        self.hide_repeat(&mut items);
        // An author who hides the input has shown it elsewhere.
        if !step.implied && (self.show.input || !first) {
            let missing: Vec<Item> = step
                .inputs
                .iter()
                .filter_map(|operand| self.reminder(operand, step, &items))
                .collect();
            items.splice(0..0, (!missing.is_empty()).then_some(Item::Row(missing)));
        }
        if let [
            Operand {
                subject: Some(left),
                ..
            },
            Operand {
                subject: Some(right),
                ..
            },
        ] = &step.inputs[..]
        {
            let [left, right] = [left, right].map(Formula::from);
            items.insert(
                0,
                Item::Paragraph(text!(
                    "Let $M_1$ be the machine for @, and $M_2$ that for @.",
                    left,
                    right
                )),
            );
        }
        let folded = step.detail == Detail::Folded;
        if !folded {
            self.look_at(&items);
        }
        let section = Section {
            title: self.title(title, step),
            implied: step.implied,
            folded,
            items: filed(step.op, items),
        };
        if self.block.worksheet && !step.implied {
            self.parts
                .blanks
                .push(worksheet::blank(&section, step, first));
        }
        self.parts.work.push(Item::Step(section));
    }

    /// Among the steps of a language expression, each says which part it works on.
    fn title(&self, title: Text, step: &Step) -> Text {
        match (&self.case.origin, &step.inputs[..]) {
            (
                Origin::From(Subject::Step(..)),
                [
                    Operand {
                        subject: Some(subject),
                        ..
                    },
                ],
            ) => text!("@, on @", title, Formula::from(subject)),
            _ => title,
        }
    }

    /// Hides a lesson's opening figure if it is the very one above.
    fn hide_repeat(&self, items: &mut [Item]) {
        let mut opening = true;
        item::each_figure(items, &mut |figure| {
            let Drawing::Diagram(diagram) = &figure.drawing else {
                return;
            };
            let marks = diagram
                .nodes
                .iter()
                .map(|node| node.mark)
                .chain(diagram.edges.iter().map(|edge| edge.mark));
            let plain =
                diagram.boxes.is_empty() && marks.into_iter().all(|mark| mark == Mark::Plain);
            let same = figure
                .machine
                .clone()
                .is_some_and(|machine| self.is_in_view(&machine.into()));
            figure.repeats = std::mem::take(&mut opening) && plain && same;
        });
    }

    /// A figure of what a step works on, if the reader would otherwise have to look for it.
    fn reminder(&self, operand: &Operand, step: &Step, lesson: &[Item]) -> Option<Item> {
        let machine = operand.value.machine()?;
        let drawn = item::figures(lesson).any(|figure| {
            figure
                .machine
                .as_ref()
                .is_some_and(|other| other.is_renaming_of(machine))
        });
        // Minimisation draws its input less the unreachable states, and names those.
        let drawn = drawn || matches!(step.work, eval::Work::Minimize(_));
        if drawn || step.inputs.len() == 1 && self.is_in_view(&operand.value) {
            return None;
        }
        if super::board::too_wide(machine.alphabet()).is_some() {
            return None;
        }
        let kind = super::board::kind(machine);
        let caption = match &operand.subject {
            Some(subject) => text!("The @ for @.", kind, Formula::from(subject)),
            None => text!("The @ that this step starts from.", kind),
        };
        self.board.drawn(machine, "in", caption, |_| {})
    }
}
