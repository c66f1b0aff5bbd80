//! The steps that a block has taken, implied ones included.

use std::sync::Arc;

use super::{Call, Work};
use crate::automata::{Regex, Value};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::formats::yaml::Node;
use crate::limits::Limits;
use crate::source::Textbook;

#[derive(Debug)]
pub struct Step {
    pub op: &'static str,
    pub implied: bool,
    pub detail: Detail,
    /// Whether it was asked to build unreachable states too.
    pub all: bool,
    /// What it worked on, after any implied steps.
    pub inputs: Vec<Operand>,
    pub result: Value,
    pub work: Work,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// The work, without the statement of the method.
    Work,
    Folded,
    None,
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub value: Value,
    /// Its part of a language expression. The steps of `run` have none.
    pub subject: Option<Subject>,
}

/// A language expression, as it was understood.
#[derive(Clone, Debug)]
pub enum Subject {
    Name(String),
    Regex(Regex),
    Step(&'static str, Arc<[Subject]>),
}

impl Operand {
    pub fn new(value: Value, subject: Subject) -> Self {
        Self {
            value,
            subject: Some(subject),
        }
    }
}

pub struct Trail<'a> {
    limits: &'a Limits,
    textbook: Textbook,
    pub steps: Vec<Step>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Trail<'a> {
    pub fn new(limits: &'a Limits, textbook: Textbook) -> Self {
        Self {
            limits,
            textbook,
            steps: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Runs the step or operator `op`, which the author asked for at `span`.
    pub fn apply(
        &mut self,
        op: &str,
        options: Option<&Node>,
        operands: Vec<Operand>,
        span: Span,
    ) -> Result<Value> {
        let mut call = Call::new(self.limits, self.textbook, options, operands);
        let result = call
            .run(super::row(op), false)
            .map_err(|error| error.at(span))?;
        self.steps.append(&mut call.steps);
        self.warnings
            .extend(call.warnings.into_iter().map(|warning| warning.at(span)));
        Ok(result)
    }

    /// Runs `op` on one value, with no options.
    pub fn then(&mut self, op: &str, value: Value, span: Span) -> Result<Value> {
        self.apply(
            op,
            None,
            vec![Operand {
                value,
                subject: None,
            }],
            span,
        )
    }
}
