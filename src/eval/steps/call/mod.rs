//! The context that a step runs in: its options, and its input in the form that it asks for.
//!
//! Asking for a form that the input is not in, as with [`Call::dfa`] on an NFA, runs the
//! conversions and logs them as implied steps. `convert` has those methods. `step` has the types that declare a step and record
//! its outcome.

mod convert;
mod dispatch;
mod step;

pub use dispatch::suited_to;
pub use step::{Form, Operand, Step, StepSpec, Subject};

use super::option::{ALL, DETAIL, NAMES, StepOption, UP_TO, WORD, WORDS};
use crate::diagnostic::{Diagnostic, Excerpt, Result, unknown};
use crate::eval::word;
use crate::formats::yaml;
use crate::limits::{Budget, Limits};
use crate::notation::Textbook;
use crate::source::Detail;
use crate::theory::regular::regex::range::Classes;
use crate::theory::{Alphabet, Automaton, Naming, State, Value, ValueKind, Word};
use crate::yaml::{Kind, Node};

/// One invocation of a step. An error with no span is reported at the step's name.
pub struct Call<'a> {
    pub limits: &'a Limits,
    pub textbook: Textbook,
    pub classes: Classes,
    spec: &'static StepSpec,
    options: Option<&'a Node>,
    implied: bool,
    /// The block's, for a step that has no `detail` of its own.
    pub(super) detail: Detail,
    /// Whether another step of `run` comes after it.
    pub(super) is_followed: bool,
    operands: Vec<Operand>,
    /// The index of the operand that [`Self::value`] returns and implied steps convert.
    current: usize,
    pub(super) steps: Vec<Step>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        limits: &'a Limits,
        textbook: Textbook,
        name: &str,
        options: Option<&'a Node>,
        operands: Vec<Operand>,
    ) -> Result<Self> {
        Ok(Self {
            limits,
            textbook,
            classes: Classes::default(),
            spec: dispatch::for_operands(name, &operands)?,
            options,
            implied: false,
            detail: Detail::default(),
            is_followed: false,
            operands,
            current: 0,
            steps: Vec::new(),
            warnings: Vec::new(),
        })
    }

    /// Runs the step. Afterwards `steps` holds those that it implied, and then itself.
    pub(super) fn run(&mut self) -> Result<Value> {
        self.reject_unknown_options()?;
        self.reject_repeated_options()?;
        let detail = self.choice(&DETAIL)?.unwrap_or(if self.implied {
            Detail::Folded
        } else {
            self.detail
        });
        let given = self.value().kind();
        let output = (self.spec.run)(self)?;
        debug_assert!(
            self.spec.is_binary() || output.result.kind() == self.spec.result_kind(given),
            "`{}` declares another kind of result",
            self.spec.name
        );
        if detail == Detail::None {
            self.steps.iter_mut().for_each(|step| step.detail = detail);
        }
        self.steps.push(Step {
            spec: self.spec,
            implied: self.implied,
            detail,
            all: self.spec.has_option(ALL.name) && self.flag(&ALL)?,
            inputs: std::mem::take(&mut self.operands),
            result: output.result.clone(),
            work: output.work,
        });
        Ok(output.result)
    }

    fn reject_unknown_options(&self) -> Result<()> {
        let spec = self.spec;
        let is_keyed = spec.form != Form::Table && self.bare().is_none();
        let Some(options) = self.options.filter(|_| is_keyed) else {
            return Ok(());
        };
        let example = spec
            .options
            .first()
            .map_or(DETAIL.name, |option| option.name());
        let entries = options
            .entries(&format!("options such as `{{{example}: …}}`"))
            .map_err(|error| self.with_missing_key(error, options))?;
        let Some((key, _)) = entries
            .iter()
            .find(|(key, _)| !spec.has_option(key.as_str()))
        else {
            return Ok(());
        };
        let known = spec.all_options().map(|option| option.name());
        Err(unknown(&format!("`{}` option", spec.name), key.as_str(), known).at(key.span()))
    }

    /// Options may be in any letter case, so the YAML reader does not see every repeat.
    fn reject_repeated_options(&self) -> Result<()> {
        let entries = self
            .options
            .and_then(|options| options.entries("options").ok());
        for option in self.spec.all_options() {
            let keys = entries.unwrap_or_default().iter().map(|(key, _)| key);
            let mut uses = keys.filter(|key| key.as_str().eq_ignore_ascii_case(option.name()));
            if let Some(again) = uses.nth(1) {
                let error = Diagnostic::error(format!("the key `{}` is here twice", option.name()));
                return Err(error.at(again.span()).hint("keep one of them"));
            }
        }
        Ok(())
    }

    /// For a value written without its key, as in `minimize: partition`, a hint with the full form.
    fn with_missing_key(&self, error: Diagnostic, value: &Node) -> Diagnostic {
        let word = value.brief();
        let mut options = self.spec.all_options();
        let Some(option) = options.find(|option| option.words().contains(&word.as_str())) else {
            return error;
        };
        let meant = format!("{{{}: {word}}}", option.name());
        Diagnostic::error(&error.message)
            .at(value.span)
            .hint(format!("write `{}: {meant}`", self.spec.name))
            .replacing(word, meant)
    }

    /// The value of the first option, if it is written with no key.
    fn bare(&self) -> Option<&'a Node> {
        let options = self.options.filter(|_| self.spec.form == Form::Bare)?;
        matches!(options.kind, Kind::Scalar(_) | Kind::List(_)).then_some(options)
    }

    pub fn option<T>(&self, option: &StepOption<T>) -> Option<&'a Node> {
        debug_assert!(
            self.spec.has_option(option.name),
            "{} is not declared",
            option.name
        );
        if let Some(bare) = self.bare() {
            return (self.spec.options[0].name() == option.name).then_some(bare);
        }
        let entries = self.options?.entries("options").ok()?;
        let entry = entries
            .iter()
            .find(|(key, _)| key.as_str().eq_ignore_ascii_case(option.name));
        entry.map(|(_, value)| value)
    }

    /// The entries that are not options, for a step of [`Form::Table`].
    pub fn entries(&self) -> Result<Vec<&'a (Excerpt, Node)>> {
        let entries = self.options.map_or(Ok(&[][..]), |options| {
            options.entries("a table such as `{a: 01, b: ε}`")
        })?;
        Ok(entries
            .iter()
            .filter(|(key, _)| !self.spec.has_option(key.as_str()))
            .collect())
    }

    pub fn choice<T: Copy>(&self, option: &StepOption<T>) -> Result<Option<T>> {
        let read = |node: &Node| node.choice(&format!("`{}` called", option.name), option.values);
        self.option(option).map(read).transpose()
    }

    /// False when it is not given.
    pub fn flag(&self, option: &StepOption<bool>) -> Result<bool> {
        self.option(option).map_or(Ok(false), Node::flag)
    }

    /// The option `names`.
    pub fn naming(&self) -> Result<Naming> {
        // The work of an implied step is not in sight, so its sets would mean little to the reader.
        let has_closures = || self.value().as_finite().is_some_and(Automaton::has_epsilon);
        Ok(self.choice(&NAMES)?.unwrap_or(match self.implied {
            true if has_closures() => Naming::Short,
            true => Naming::Relabelled,
            // A later step would put whole expressions into its sets and pairs.
            false if self.is_followed && self.spec.takes == [ValueKind::Regex] => {
                Naming::Relabelled
            }
            false => Naming::Auto,
        }))
    }

    pub(super) fn has_own_names(&self) -> bool {
        self.spec.has_option(NAMES.name) && self.option(&NAMES).is_some()
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// The input, without conversion.
    pub fn value(&self) -> &Value {
        &self.operands[self.current].value
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.limits)
    }

    /// The option `up-to`.
    pub fn up_to(&self) -> Result<Option<usize>> {
        self.option(&UP_TO).map(Node::number).transpose()
    }

    /// The option `word`, which must be given.
    pub fn one_word(&mut self, alphabet: &Alphabet) -> Result<Word> {
        let name = self.spec.name;
        match self.option(&WORD).map(Node::items) {
            Some([only]) => self.word(only.scalar("a word")?, alphabet),
            Some([_, second, ..]) => Err(Diagnostic::error(format!("`{name}` takes one word"))
                .at(second.span)
                .hint(format!(
                    "give each word a step, as in `[{name}: ab, {name}: ba]`"
                ))),
            _ => Err(Diagnostic::error(format!("`{name}` needs a word"))
                .hint(format!("write `{name}: aabb`, with `ε` for the empty word"))),
        }
    }

    /// The option `words` of `trace`, which must be given.
    pub fn words_to_run(&mut self, alphabet: &Alphabet) -> Result<Vec<Word>> {
        let Some(node) = self.option(&WORDS).filter(|node| !node.items().is_empty()) else {
            return Err(Diagnostic::error("`trace` needs a word to run")
                .hint("write `trace: [010, 11]`, with `ε` for the empty word"));
        };
        self.words(node, alphabet)
    }

    /// Parses a word. A symbol outside `alphabet` is an error.
    pub fn word(&mut self, text: &Excerpt, alphabet: &Alphabet) -> Result<Word> {
        let (word, warning) = word::read(text, alphabet, self.textbook)?;
        self.warnings.extend(warning);
        Ok(word)
    }

    pub fn words(&mut self, node: &Node, alphabet: &Alphabet) -> Result<Vec<Word>> {
        // `a, b` is a list with its brackets left out, unless the comma is a symbol.
        let texts = match alphabet.letter(",") {
            Some(_) => node.scalars("a word")?,
            None => yaml::names(node, "word")?,
        };
        texts
            .into_iter()
            .map(|text| self.word(text, alphabet))
            .collect()
    }

    /// Looks up a state by the name that an author typed.
    pub fn state(&self, text: &Excerpt, machine: &Automaton) -> Result<State> {
        // The name is that of a state in the full run, and could be another's in an abridged one.
        let found = machine.state_named(text.as_str());
        found
            .filter(|_| self.classes == Classes::Unions)
            .ok_or_else(|| {
                let names = machine
                    .states()
                    .take(1000)
                    .map(|q| machine.name(q).shortened().to_string());
                unknown("state", text.as_str(), names).at(text.span())
            })
    }
}
