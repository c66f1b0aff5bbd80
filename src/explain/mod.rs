//! Lessons: each record of work, written as a lecturer would present it.
//!
//! A lesson gives the idea in a sentence, the rule as a formula, the rule applied with the block's
//! own names, and then the result. It computes no result of its own: every value that it shows is
//! in the record. It is made of `doc` elements, and knows nothing of HTML, TeX or DOT.
//!
//! `page` is the entry point. `block` arranges one block's input, steps and result, and calls
//! [`lesson`] for each step, which dispatches to that construction's file in the folder of its
//! family, such as `regular`. The other files here are helpers that the lessons share.

mod block;
mod control;
mod examples;
mod figure_builder;
mod forms;
mod grammar;
mod notes;
mod page;
mod printing;
mod pumping;
mod pushdown;
mod regular;
mod runs;
mod set;
#[cfg(test)]
mod snapshots;
mod stages;
mod symbols;
#[cfg(test)]
mod transcript;
mod transducer;
mod turing;

pub use page::{machine_figure, page};
pub use printing::Printing;

use crate::doc::{Element, Text};
use crate::eval::Work;
use figure_builder::FigureBuilder;
use grammar::{parsing, rewriting};
use regular::{closure, expressions, languages, machines};

/// The explanation of one step.
pub struct Lesson {
    pub title: Text,
    /// The idea and its rule, which do not depend on the input. `detail: work` leaves them out.
    pub method: Vec<Element>,
    /// The work on this input, ending with the result.
    pub elements: Vec<Element>,
}

impl Lesson {
    /// A lesson of one sentence, which says why the step has nothing to do.
    fn unchanged(title: Text, why: Text) -> Self {
        Self {
            title,
            method: Vec::new(),
            elements: vec![Element::Paragraph(why)],
        }
    }
}

fn lesson(work: &Work, builder: &FigureBuilder<'_>) -> Lesson {
    match work {
        Work::Thompson(record) => expressions::thompson::explain(record, builder),
        Work::RemoveEpsilon(record) => machines::remove_epsilon::explain(record, builder),
        Work::Subset(record) => machines::subset::explain(record, builder),
        Work::Kleene(record) => expressions::kleene::explain(record, builder),
        Work::Eliminate(record) => expressions::eliminate::explain(record, builder),
        Work::Simplify(record) => expressions::simplify::explain(record),
        Work::Glushkov(record) => expressions::glushkov::explain(record, builder),
        Work::Derivatives(record) => expressions::derivatives::explain(record, builder),
        Work::PartialDerivatives(record) => {
            expressions::partial_derivatives::explain(record, builder)
        }
        Work::Arden(record) => expressions::arden::explain(record, builder),
        Work::Minimize(record) => machines::minimize::explain(record, builder),
        Work::Distinguish(record) => languages::distinguish::explain(record, builder),
        Work::Complete(record) => machines::complete::explain(record, builder),
        Work::Trim(record) => machines::trim::explain(record, builder),
        Work::Rename(record) => machines::rename::explain(record, builder),
        Work::Complement(record) => closure::complement::explain(record, builder),
        Work::Star(record) => closure::star::explain(record, builder),
        Work::Map(record) => closure::map::explain(record, builder),
        Work::InverseMap(record) => closure::inverse_map::explain(record, builder),
        Work::Reverse(record) => closure::reverse::explain(record, builder),
        Work::Affix(record) => closure::affix::explain(record, builder),
        Work::Cycle(record) => closure::cycle::explain(record, builder),
        Work::Half(record) => closure::half::explain(record, builder),
        Work::Trace(record) => languages::trace::explain(record, builder),
        Work::Words(record) => languages::words::explain(record),
        Work::Product(record) => closure::product::explain(record, builder),
        Work::Concat(record) => closure::concat::explain(record, builder),
        Work::Pump(record) => languages::pump::explain(record, builder),
        Work::TrimGrammar(record) => rewriting::trim::explain(record),
        Work::RemoveEpsilonRules(record) => rewriting::remove_epsilon::explain(record),
        Work::RemoveUnit(record) => rewriting::remove_unit::explain(record),
        Work::Cnf(record) => rewriting::cnf::explain(record),
        Work::RemoveLeftRecursion(record) => rewriting::remove_left_recursion::explain(record),
        Work::LeftFactor(record) => rewriting::left_factor::explain(record),
        Work::Derive(record) => parsing::derive::explain(record),
        Work::Ambiguity(record) => parsing::ambiguity::explain(record),
        Work::Cyk(record) => parsing::cyk::explain(record),
        Work::FirstFollow(record) => parsing::first_follow::explain(record),
        Work::Ll1(record) => parsing::ll1::explain(record),
        Work::GrammarClosure(record) => grammar::languages::closure::explain(record),
        Work::IntersectGrammar(record) => grammar::languages::intersect::explain(record, builder),
        Work::PumpGrammar(record) => grammar::languages::pump::explain(record, builder),
        Work::MachineToGrammar(record) => grammar::languages::to_grammar::explain(record),
        Work::ToNfa(record) => grammar::languages::to_nfa::explain(record, builder),
        Work::PumpSet(record) => set::pump::explain(record, builder),
        Work::TriedWords(record) => set::words::explain(record),
        Work::DistinguishWords(record) => set::distinguish::explain(record),
        Work::ToPda(record) => pushdown::to_pda::explain(record, builder),
        Work::PdaToGrammar(record) => pushdown::to_grammar::explain(record, builder),
        Work::AcceptBy(record) => pushdown::accept_by::explain(record, builder),
        Work::IntersectPda(record) => pushdown::intersect::explain(record, builder),
        Work::TracePda(record) => pushdown::trace::explain(record, builder),
        Work::TraceTuring(record) => turing::trace::explain(record, builder),
        Work::TraceTransducer(record) => transducer::trace::explain(record, builder),
        Work::ToMoore(record) => transducer::to_moore::explain(record, builder),
        Work::ToMealy(record) => transducer::to_mealy::explain(record, builder),
    }
}
