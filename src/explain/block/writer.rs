//! Writes the elements of one case. It tracks which machine was drawn last, so that a figure is
//! neither repeated nor missing where a step needs it.

use std::sync::Arc;

use super::{Parts, bulk, chain, implied, subject, tuple, value, with_file_stem, worksheet};
use crate::doc::diagram::Diagram;
use crate::doc::element::{self, Section};
use crate::doc::{Drawing, Element, Filing, Formula, Mark, Table, Text, math, strip, text};
use crate::eval::{Case, Operand, Origin, Step, Subject, Work};
use crate::explain::regular::{automaton, gnfa, ranges};
use crate::explain::{FigureBuilder, Lesson, lesson, notes};
use crate::limits::{SHOWN_ROWS, shown};
use crate::notation::Textbook;
use crate::source::block::Show;
use crate::source::{Block, Detail};
use crate::theory::{Value, ValueKind};

pub(super) struct Writer<'a> {
    block: &'a Block,
    case: &'a Case,
    builder: FigureBuilder<'a>,
    show: Show,
    parts: Parts,
    /// The machine or the grammar that was shown last, outside a folded step.
    in_view: Option<Value>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(block: &'a Block, case: &'a Case, textbook: Textbook) -> Self {
        let mut show = block.show;
        show.steps |= show.frames;
        Self {
            block,
            case,
            builder: FigureBuilder {
                layout: &block.layout,
                textbook,
                in_view: None,
            },
            show,
            parts: Parts::default(),
            in_view: None,
        }
    }

    pub(super) fn write(mut self) -> Parts {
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
        if show.result && !self.is_result_shown() {
            self.result();
        }
        if show.result || !show.input || steps.is_empty() {
            self.final_tuple_and_table();
        }
        self.parts
    }

    fn is_result_shown(&self) -> bool {
        self.case.steps.last().is_none_or(|last| {
            self.show.steps && matches!(last.detail, Detail::Auto | Detail::Full | Detail::Work)
                || self.is_in_view(&self.case.result)
        })
    }

    /// Appends the table and tuple of the result. If the result is not a machine, uses the input,
    /// unless [`Self::input`] has already shown its table and tuple.
    fn final_tuple_and_table(&mut self) {
        let (show, case) = (self.show, self.case);
        let is_listed_already = show.input
            && !case.steps.is_empty()
            && !matches!(case.origin, Origin::From(Subject::Step(..)))
            && case.input.is_shared_with(&case.result)
            && self.block.tuples[1].is_none();
        let value = match case.result.kind() {
            _ if is_listed_already => return,
            ValueKind::Finite | ValueKind::Pda | ValueKind::Turing | ValueKind::Transducer => {
                &case.result
            }
            ValueKind::Grammar if show.tuple => &case.result,
            _ if show.input && !case.steps.is_empty() => return,
            _ => &case.input,
        };
        let mut elements = value::tuple_and_table(value, show, self.builder.textbook);
        let [of_input, of_result] = self.block.tuples.each_ref().map(Option::as_ref);
        let (name, chosen) = match std::ptr::eq(value, &case.result) {
            true => (
                self.block
                    .name
                    .as_ref()
                    .map(|name| subject::name(name.as_str())),
                of_result.or(of_input.filter(|_| case.steps.is_empty())),
            ),
            false => (self.input_name(), of_input),
        };
        let name = name.or_else(|| self.input_name().filter(|_| case.steps.is_empty()));
        tuple::letter(&mut elements, name, chosen, &self.parts.question);
        self.parts.work.extend(elements);
    }

    /// The letter for the input's tuple, if it should not be the usual one.
    fn input_name(&self) -> Option<Formula> {
        let own = self.block.name.as_ref().map(|name| name.as_str());
        match &self.case.origin {
            Origin::From(Subject::Name(name)) => Some(subject::name(name)),
            // The result has taken the usual letter.
            _ => own
                .filter(|own| ["M", "G", "P"].contains(own))
                .map(|own| subject::name(&format!("{own}.input"))),
        }
    }

    fn result(&mut self) {
        let Some(last) = self.case.steps.last() else {
            return;
        };
        let element = match &last.result {
            Value::Expression(expression) => Element::Answer((&expression.regex).into()),
            Value::Finite(machine) => {
                self.builder
                    .machine(machine, "m", Text::default(), |diagram| {
                        let reachable = machine.reachable();
                        diagram.fade(|q| last.all && !reachable[q.index()]);
                    })
            }
            other => value::shown(other, None, &self.builder),
        };
        self.parts
            .work
            .extend(with_file_stem(last.spec.name, vec![element]));
    }

    fn is_in_view(&self, value: &Value) -> bool {
        self.in_view
            .as_ref()
            .is_some_and(|shown| is_same(value, shown))
    }

    fn update_in_view(&mut self, elements: &[Element]) {
        for element in element::flatten(elements) {
            match element {
                Element::Figure(figure) if figure.filing == Filing::InOrder => {
                    // A tree or a tape belongs to the value in view, and does not take its place.
                    if let Drawing::Diagram(diagram) = &figure.drawing {
                        self.in_view.clone_from(&figure.value);
                        self.builder.in_view = figure
                            .value
                            .clone()
                            .map(|value| (value, Arc::new(diagram.clone())));
                    }
                }
                Element::Stepper(stepper) if !stepper.strip.is_empty() => self.in_view = None,
                Element::Runner(value) => self.in_view = Some(value.clone()),
                _ => {}
            }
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
                .filter(|_| case.steps.is_empty() || case.input.is_shared_with(&case.result))
                .map(|name| subject::name(name.as_str())),
        };
        let mut elements = match &case.origin {
            Origin::Chain(lines) if self.block.worksheet => {
                let whole = chain::shown(lines, &self.block.chain, usize::MAX);
                self.parts.work.extend(whole.last().cloned());
                chain::shown(lines, &self.block.chain, 1)
            }
            Origin::Chain(lines) => chain::shown(lines, &self.block.chain, usize::MAX),
            _ => value::compound(case, self.block.worksheet.then_some(&self.builder))
                .unwrap_or_else(|| vec![value::shown(&case.input, name, &self.builder)]),
        };
        if !case.steps.is_empty() && !matches!(case.origin, Origin::From(Subject::Step(..))) {
            let mut shown = value::tuple_and_table(&case.input, self.show, self.builder.textbook);
            tuple::letter(
                &mut shown,
                self.input_name(),
                self.block.tuples[0].as_ref(),
                &[],
            );
            elements.extend(shown);
        }
        self.update_in_view(&elements);
        self.parts.question = with_file_stem("input", elements);
    }

    fn lesson(&self, step: &Step) -> Lesson {
        let mut values = step
            .inputs
            .iter()
            .map(|operand| &operand.value)
            .chain([&step.result]);
        match values.find_map(|value| notes::too_wide(value.alphabet())) {
            Some(note) => Lesson {
                title: text!("The step @", step.spec.name),
                method: Vec::new(),
                elements: vec![note],
            },
            None => lesson(&step.work, &self.builder),
        }
    }

    fn step(&mut self, step: &Step, first: bool) {
        let Lesson {
            title,
            method,
            elements: mut work,
        } = self.lesson(step);
        let is_last = (self.case.steps.last()).is_some_and(|last| std::ptr::eq(last, step));
        if !is_last && step.detail != Detail::Full {
            work = bulk::unless_too_wide(work, step);
        }
        if self.show.frames {
            strip::add_to(&mut work);
        }
        self.hide_repeat(&mut work);
        let mut elements = match step.detail {
            Detail::Work => Vec::new(),
            Detail::Full => method,
            _ => vec![Element::Method(method)],
        };
        elements.extend(operand_names(step));
        let machines = step
            .inputs
            .iter()
            .filter_map(|operand| operand.value.as_finite());
        elements.extend(
            machines
                .filter(|_| !takes_expressions(step))
                .find_map(gnfa::spelt_out),
        );
        // An author who hides the input has shown it elsewhere.
        if !step.implied && (self.show.input || !first) {
            work.splice(0..0, self.reminders(step, &work));
        }
        let wants_all_work =
            step.detail == Detail::Full || self.show.frames || self.block.worksheet;
        if !wants_all_work && !step.implied {
            work = bulk::unless_too_long(work, step);
        }
        elements.append(&mut work);
        if step.detail == Detail::Full {
            element::each_mut(&mut elements, &mut |element| {
                if let Element::Method(rule) = element {
                    *element = Element::group(std::mem::take(rule));
                }
            });
        }
        let folded = step.detail == Detail::Folded;
        if !folded {
            self.update_in_view(&elements);
        }
        let section = Section {
            title: self.title(title.clone(), step),
            implied: step.implied,
            folded,
            elements: with_file_stem(step.spec.name, elements),
        };
        if step.implied {
            return implied::add(
                &mut self.parts.work,
                section,
                implied::sentence(title, step),
            );
        }
        if self.block.worksheet {
            self.parts
                .blanks
                .push(worksheet::blank(&section, step, first));
        }
        self.parts.work.push(Element::Step(section));
    }

    /// In a compound language expression, adds to a unary step's title the operand that it works
    /// on.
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

    /// Flags a lesson's first figure as a repeat if it is an unmarked drawing of the machine in
    /// view.
    fn hide_repeat(&self, elements: &mut [Element]) {
        let mut opening = true;
        element::each_figure(elements, &mut |figure| {
            let Drawing::Diagram(diagram) = &figure.drawing else {
                return;
            };
            let plain = is_plain(diagram);
            let same = figure
                .value
                .as_ref()
                .is_some_and(|value| self.is_in_view(value));
            if figure.filing == Filing::InOrder && std::mem::take(&mut opening) && plain && same {
                (figure.repeats, figure.filing) = (true, Filing::None);
            }
        });
    }

    fn reminders(&self, step: &Step, lesson: &[Element]) -> Option<Element> {
        let operands = step.inputs.iter();
        let missing: Vec<Element> = operands
            .filter_map(|operand| self.reminder(operand, step, lesson))
            .collect();
        (!missing.is_empty()).then_some(match step.work {
            // `concat` draws its operands in boxes, and `words` names no state.
            Work::Concat(_) | Work::Words(_) => Element::omitted(missing),
            _ => Element::Row(missing),
        })
    }

    /// A figure of what a step works on, if the reader would otherwise have to look for it.
    fn reminder(&self, operand: &Operand, step: &Step, lesson: &[Element]) -> Option<Element> {
        let Some(machine) = operand.value.as_finite() else {
            return self.reminder_beyond_regular(operand, step, lesson);
        };
        let mut figures = element::figures(lesson).filter(|figure| figure.filing != Filing::Last);
        let drawn = figures.any(|figure| {
            figure
                .value
                .as_ref()
                .and_then(Value::as_finite)
                .is_some_and(|other| other.is_renaming_of(machine))
        });
        let (value, size) = (&operand.value, machine.size());
        if !automaton::can_draw(machine) && step.inputs.len() == 1 && self.is_implied(value) {
            // The work names its states, which the page has not shown.
            let fits =
                size <= SHOWN_ROWS && ranges::columns(machine).len() <= shown::WORKED_COLUMNS;
            return fits.then(|| {
                Element::Table(Table {
                    caption: text!(
                        "The @ that this step starts from.",
                        automaton::kind(machine)
                    ),
                    ..automaton::transition_table(machine, "in")
                })
            });
        }
        // Minimisation draws its input less the unreachable states, and names those.
        let drawn = drawn
            || matches!(step.work, Work::Minimize(_))
            || machine.written().is_some() && takes_expressions(step);
        if drawn || step.inputs.len() == 1 && self.is_in_view(&operand.value) {
            return None;
        }
        let kind = match machine.is_deterministic() && !machine.is_complete_dfa() {
            true => text!("machine"),
            false => automaton::kind(machine),
        };
        let caption = match &operand.subject {
            Some(subject) => text!("The @ for @.", kind, Formula::from(subject)),
            None => text!("The @ that this step starts from.", kind),
        };
        self.builder.try_machine(machine, "in", caption, |_| {})
    }

    /// Whether an implied step gave `value`.
    fn is_implied(&self, value: &Value) -> bool {
        let mut steps = self.case.steps.iter();
        steps.any(|step| step.implied && is_same(&step.result, value))
    }

    fn reminder_beyond_regular(
        &self,
        Operand { value, subject }: &Operand,
        step: &Step,
        lesson: &[Element],
    ) -> Option<Element> {
        let is_drawn = element::figures(lesson).any(|figure| {
            figure
                .value
                .as_ref()
                .is_some_and(|drawn| is_same(drawn, value))
        });
        if matches!(value.kind(), ValueKind::Regex | ValueKind::Set)
            || is_drawn
            // A lesson on two grammars sets them side by side itself.
            || step.inputs.len() == 2 || self.is_in_view(value)
        {
            return None;
        }
        let caption = match subject {
            Some(subject) => text!("The @ for @.", value.kind().noun(), Formula::from(subject)),
            None => text!("The @ that this step starts from.", value.kind().noun()),
        };
        Some(value::captioned(value, caption, &self.builder))
    }
}

/// Whether the lesson needs a GNFA only as it was written.
fn takes_expressions(step: &Step) -> bool {
    matches!(step.work, Work::Eliminate(_) | Work::Words(_))
}

/// For a step on two languages, the sentence that says which machine is which.
fn operand_names(step: &Step) -> Option<Element> {
    let [left, right] = &step.inputs[..] else {
        return None;
    };
    let (noun, [one, two]) = match step.work {
        Work::GrammarClosure(_) => ("grammar", [math!("G_1"), math!("G_2")]),
        Work::IntersectGrammar(_) | Work::IntersectPda(_) => return None,
        _ => ("machine", [math!("M_1"), math!("M_2")]),
    };
    let first = match &left.subject {
        Some(subject) => text!("for @", Formula::from(subject)),
        None => text!("that this step starts from"),
    };
    let second = Formula::from(right.subject.as_ref()?);
    Some(Element::Paragraph(text!(
        "Here @ is the @ @, and @ is one for @.",
        one,
        noun,
        first,
        two,
        second
    )))
}

/// Whether two values look the same on the page.
fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Finite(a), Value::Finite(b)) => a.is_same(b),
        (Value::Grammar(a), Value::Grammar(b)) => {
            a.alphabet() == b.alphabet()
                && a.has_same_rules(b)
                && a.variables()
                    .all(|variable| a.name(variable) == b.name(variable))
        }
        (Value::Pda(a), Value::Pda(b)) => {
            a.control == b.control && (&a.stack, a.by) == (&b.stack, b.by)
        }
        (Value::Turing(a), Value::Turing(b)) => a.control == b.control,
        (Value::Transducer(a), Value::Transducer(b)) => {
            a.control == b.control && a.moore == b.moore
        }
        _ => false,
    }
}

/// Whether the diagram has no boxes and no marks.
fn is_plain(diagram: &Diagram) -> bool {
    diagram.boxes.is_empty()
        && diagram.nodes.iter().all(|node| node.mark == Mark::Plain)
        && diagram.edges.iter().all(|edge| edge.mark == Mark::Plain)
}
