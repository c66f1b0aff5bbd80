//! What a step is given: its options, and its input in the form that it asks for.

use super::{Detail, Operand, Run, Step};
use crate::automata::{Alphabet, Automaton, Expression, Naming, State, Value, Word};
use crate::diagnostic::{Diagnostic, Excerpt, Result, unknown};
use crate::eval::word;
use crate::formats::yaml::{Kind, Node};
use crate::limits::Limits;
use crate::source::Textbook;

/// A step reads all of its options first: one that it never asks for is reported as unknown.
/// An error with no span is placed at the step.
pub struct Call<'a> {
    pub limits: &'a Limits,
    pub textbook: Textbook,
    options: Option<&'a Node>,
    asked: Vec<&'static str>,
    /// Whether the step took its options as they stand, with no keys of its own.
    taken_whole: bool,
    implied: bool,
    operands: Vec<Operand>,
    /// Which operand is being put in shape.
    current: usize,
    pub(super) steps: Vec<Step>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        limits: &'a Limits,
        textbook: Textbook,
        options: Option<&'a Node>,
        operands: Vec<Operand>,
    ) -> Self {
        let (asked, steps, warnings) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            limits,
            textbook,
            options,
            asked,
            taken_whole: false,
            implied: false,
            operands,
            current: 0,
            steps,
            warnings,
        }
    }

    /// Runs the step. Afterwards `steps` holds those that it implied, and then itself.
    pub(super) fn run(&mut self, (op, run): (&'static str, Run), implied: bool) -> Result<Value> {
        self.implied = implied;
        let details = [
            ("full", Detail::Full),
            ("work", Detail::Work),
            ("folded", Detail::Folded),
            ("none", Detail::None),
        ];
        let detail = self.choice("detail", &details)?.unwrap_or(if implied {
            Detail::Folded
        } else {
            Detail::Full
        });
        let done = run(self)?;
        self.refuse_unasked(op)?;
        if detail == Detail::None {
            self.steps.iter_mut().for_each(|step| step.detail = detail);
        }
        let inputs = std::mem::take(&mut self.operands);
        let all = self.asked.contains(&"all") && self.flag("all")?;
        self.steps.push(Step {
            op,
            implied,
            detail,
            inputs,
            all,
            result: done.result.clone(),
            work: done.work,
        });
        Ok(done.result)
    }

    fn refuse_unasked(&self, op: &str) -> Result<()> {
        let Some(options) = self.options.filter(|_| !self.taken_whole) else {
            return Ok(());
        };
        let example = self.asked.get(1).unwrap_or(&"detail");
        let entries = options.entries(&format!("options such as `{{{example}: …}}`"))?;
        match entries
            .iter()
            .find(|(key, _)| !self.asked.iter().any(|asked| is(key, asked)))
        {
            Some((key, _)) => {
                Err(unknown(&format!("`{op}` option"), key.as_str(), &self.asked).at(key.span()))
            }
            None => Ok(()),
        }
    }

    pub fn option(&mut self, key: &'static str) -> Option<&'a Node> {
        self.asked.push(key);
        let entries = self.options?.entries("options").ok()?;
        entries
            .iter()
            .find(|(typed, _)| is(typed, key))
            .map(|(_, value)| value)
    }

    /// The option `key`, which may also stand bare after the step's name, as in `trace: [010, 11]`.
    pub fn main_option(&mut self, key: &'static str) -> Option<&'a Node> {
        let bare = self
            .options
            .filter(|options| matches!(options.kind, Kind::Scalar(_) | Kind::List(_)));
        self.taken_whole = bare.is_some();
        bare.or(self.option(key))
    }

    /// Every option but `detail`, for a step whose keys are the author's, as in `map: {a: 01}`.
    pub fn entries(&mut self) -> Result<Vec<&'a (Excerpt, Node)>> {
        self.taken_whole = true;
        let entries = self.options.map_or(Ok(&[][..]), |options| {
            options.entries("a table such as `{a: 01, b: ε}`")
        })?;
        Ok(entries
            .iter()
            .filter(|(key, _)| !self.asked.iter().any(|asked| is(key, asked)))
            .collect())
    }

    pub fn choice<T: Copy>(
        &mut self,
        key: &'static str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        self.option(key)
            .map(|node| node.choice(&format!("`{key}` called"), choices))
            .transpose()
    }

    /// False when it is not given.
    pub fn flag(&mut self, key: &'static str) -> Result<bool> {
        self.option(key).map_or(Ok(false), Node::flag)
    }

    /// The option `names`.
    pub fn naming(&mut self) -> Result<Naming> {
        let choices = [
            ("letters", Naming::Letters),
            ("numbers", Naming::Numbers),
            ("full", Naming::Full),
        ];
        // Closures in a step that is folded away mean nothing to the reader of the next.
        let unread = self.implied && self.value().machine().is_some_and(Automaton::has_epsilon);
        Ok(self.choice("names", &choices)?.unwrap_or(if unread {
            Naming::Short
        } else {
            Naming::Auto
        }))
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// The input as it is.
    pub fn value(&self) -> &Value {
        &self.operands[self.current].value
    }

    fn imply(&mut self, op: &str) -> Result<()> {
        let mut call = Call::new(
            self.limits,
            self.textbook,
            None,
            vec![self.operands[self.current].clone()],
        );
        self.operands[self.current].value = call.run(super::row(op), true)?;
        self.steps.append(&mut call.steps);
        self.warnings.append(&mut call.warnings);
        Ok(())
    }

    /// The input as an expression. This and the next four insert implied steps as needed.
    pub fn expression(&mut self) -> Result<Expression> {
        match self.value() {
            Value::Expression(expression) => Ok(expression.clone()),
            Value::Machine(_) => self.imply("eliminate").and_then(|()| self.expression()),
        }
    }

    pub fn machine(&mut self) -> Result<Automaton> {
        match self.value() {
            Value::Machine(machine) => Ok(machine.clone()),
            Value::Expression(_) => self.imply("thompson").and_then(|()| self.machine()),
        }
    }

    fn machine_unless(&mut self, in_shape: fn(&Automaton) -> bool, op: &str) -> Result<Automaton> {
        if !in_shape(&self.machine()?) {
            self.imply(op)?;
        }
        self.machine()
    }

    pub fn epsilon_free(&mut self) -> Result<Automaton> {
        self.machine_unless(|machine| !machine.has_epsilon(), "remove-epsilon")
    }

    /// A DFA, which may be partial.
    pub fn dfa(&mut self) -> Result<Automaton> {
        self.machine_unless(Automaton::is_deterministic, "subset")
    }

    pub fn complete_dfa(&mut self) -> Result<Automaton> {
        self.dfa()?;
        self.machine_unless(Automaton::is_complete_dfa, "complete")
    }

    /// Both operands of a binary operator, over the union of their alphabets, each put in shape by
    /// `prepare`, such as [`Self::complete_dfa`].
    pub fn operands(
        &mut self,
        prepare: fn(&mut Self) -> Result<Automaton>,
    ) -> Result<[Automaton; 2]> {
        // The caller has already made an operand of it.
        self.option("with");
        let alphabet = self.operands[0]
            .value
            .alphabet()
            .union(self.operands[1].value.alphabet());
        let mut prepared = |side: usize| {
            self.current = side;
            self.operands[side].value = self.value().over(&alphabet);
            prepare(self)
        };
        Ok([prepared(0)?, prepared(1)?])
    }

    /// A word as an author types it. A symbol outside `alphabet` is an error.
    pub fn word(&self, text: &Excerpt, alphabet: &Alphabet) -> Result<Word> {
        word::read(text, alphabet, self.textbook)
    }

    /// The state that an author names.
    pub fn state(&self, text: &Excerpt, machine: &Automaton) -> Result<State> {
        machine.state_named(text.as_str()).ok_or_else(|| {
            let names = machine
                .states()
                .take(1000)
                .map(|q| machine.name(q).shortened().to_string());
            unknown("state", text.as_str(), names).at(text.span())
        })
    }
}

fn is(typed: &Excerpt, key: &str) -> bool {
    typed.as_str().eq_ignore_ascii_case(key)
}
