//! The declared options of steps, and those that several steps share.

use crate::source::Detail;
use crate::theory::Naming;
use crate::theory::grammar::rewriting::remove_epsilon::Epsilon;

/// An option of a step. `values` lists its keywords, and is empty if it takes a free-form value.
pub struct StepOption<T: 'static = ()> {
    pub name: &'static str,
    pub help: &'static str,
    pub values: &'static [(&'static str, T)],
}

/// A [`StepOption`], whatever the type of its values.
pub trait AnyOption: Sync {
    fn name(&self) -> &'static str;
    fn help(&self) -> &'static str;
    fn words(&self) -> Vec<&'static str>;
}

impl<T: Sync> AnyOption for StepOption<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn help(&self) -> &'static str {
        self.help
    }

    fn words(&self) -> Vec<&'static str> {
        self.values.iter().map(|(word, _)| *word).collect()
    }
}

/// Every step takes this one.
pub const DETAIL: StepOption<Detail> = StepOption {
    name: "detail",
    help: "How much of the work is shown.",
    values: &Detail::NAMED,
};

pub const NAMES: StepOption<Naming> = StepOption {
    name: "names",
    help: "Short names with a legend, or the compound names however long.",
    values: &[
        ("letters", Naming::Letters),
        ("numbers", Naming::Numbers),
        ("full", Naming::Full),
    ],
};

pub const ALL: StepOption<bool> = StepOption {
    name: "all",
    help: "Builds the unreachable states too, and draws them faint.",
    values: &[("true", true), ("false", false)],
};

pub const WITH: StepOption = StepOption {
    name: "with",
    help: "The second operand, as a language expression.",
    values: &[],
};

pub const WORD: StepOption = StepOption {
    name: "word",
    help: "The word to work on.",
    values: &[],
};

pub const WORDS: StepOption = StepOption {
    name: "words",
    help: "The words to work on.",
    values: &[],
};

pub const UP_TO: StepOption = StepOption {
    name: "up-to",
    help: "The greatest length of the words that are tried.",
    values: &[],
};

pub const EPSILON: StepOption<Epsilon> = StepOption {
    name: "epsilon",
    help: "Whether the empty word stays in the language.",
    values: &[("keep", Epsilon::Keep), ("drop", Epsilon::Drop)],
};
