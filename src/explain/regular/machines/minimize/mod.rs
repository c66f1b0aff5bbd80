//! The lesson on minimisation. `pairs` and `partition` present the same rounds of refinement in two
//! ways, and this file adds the input and the minimal DFA around them. Brzozowski's method is shown
//! as two subset constructions.

mod pairs;
mod partition;

use super::subset::{self, Pass};
use crate::doc::{Element, Formula, Frame, Mark, Text, count, text};
use crate::explain::regular::automaton;
use crate::explain::{FigureBuilder, Lesson};
use crate::limits::{SHOWN_ROWS, shown};
use crate::theory::State;
use crate::theory::regular::machines::minimize::{Record, Refinement};
use crate::theory::regular::machines::subset::Record as Subsets;

const DFA: &str = "d";

/// One method's presentation of the rounds: its rule, and the contents of its stepper.
struct ExplainedRounds {
    rule: Vec<Element>,
    elements: Vec<Element>,
    frames: Vec<Frame>,
    /// The table for a worksheet. It is over the whole input, so it does not show what is unreachable.
    form: Element,
}

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    match record {
        Record::Table(refinement) if refinement.dfa.size() <= shown::PAIR_TABLE_STATES => {
            explain_refinement(refinement, pairs::explain_rounds(refinement), builder)
        }
        Record::Table(refinement) | Record::Partition(refinement) => {
            explain_refinement(refinement, partition::explain_rounds(refinement), builder)
        }
        Record::Brzozowski(halves) => brzozowski(halves, builder),
    }
}

fn lesson(method: Vec<Element>, elements: Vec<Element>) -> Lesson {
    Lesson {
        title: text!("Minimisation"),
        method,
        elements,
    }
}

fn explain_refinement(
    refinement: &Refinement,
    rounds: ExplainedRounds,
    builder: &FigureBuilder<'_>,
) -> Lesson {
    let mut method = vec![Element::Paragraph(text!(
        "Two states can be merged unless some word *separates* them: it is accepted from one and rejected from the other."
    ))];
    let mut elements = Vec::from_iter(unreachable(refinement));
    let mut work: Vec<Element> = builder
        .try_machine(&refinement.dfa, DFA, text!("The DFA to minimise."), |_| {})
        .into_iter()
        .collect();
    if refinement.dfa.size() > 1 {
        method.extend(rounds.rule);
        work.extend(rounds.elements);
    }
    let work = match rounds.frames.len() {
        0 | 1 => Element::group(work),
        _ => Element::stepper(work, rounds.frames),
    };
    elements.push(match refinement.dfa.size() {
        1 => Element::omitted(vec![work]),
        _ => work,
    });
    elements.push(rounds.form);
    elements.push(Element::Paragraph(conclusion(refinement)));
    elements.extend(automaton::legend(&refinement.result));
    let reachable = refinement.result.reachable();
    let caption = text!(
        "The minimal DFA, with @.",
        count(refinement.result.size(), "state")
    );
    elements.push(
        builder.machine(&refinement.result, "m", caption, |diagram| {
            diagram.mark_states(Mark::New, |class| refinement.members(class).len() > 1);
            diagram.fade(|class| !reachable[class.index()]);
        }),
    );
    lesson(method, elements)
}

fn unreachable(refinement: &Refinement) -> Option<Element> {
    (refinement.dfa.size() < refinement.input.size()).then(|| {
        let reachable = refinement.input.reachable();
        let dropped = automaton::state_series(
            &refinement.input,
            refinement.input.states().filter(|q| !reachable[q.index()]),
        );
        Element::Paragraph(text!("First drop what no word reaches: @.", dropped))
    })
}

fn conclusion(refinement: &Refinement) -> Text {
    if refinement.result.size() == refinement.dfa.size() {
        return match refinement.dfa.size() {
            1 => text!("With a single state there is nothing to merge."),
            _ => {
                text!("Every two states are separated, so none can be merged: this DFA is minimal.")
            }
        };
    }
    let sizes = text!(
        "@ become @",
        count(refinement.dfa.size(), "state"),
        crate::limits::grouped(refinement.result.size(), ',')
    );
    if refinement.dfa.size() > SHOWN_ROWS {
        return text!("Each class becomes one state, so @.", sizes);
    }
    let merged = refinement
        .result
        .states()
        .map(|class| refinement.members(class))
        .filter(|members| members.len() > 1);
    let classes = merged.map(|members| text!("within @", class(refinement, members)));

    text!(
        "No word separates the states @. Merge them, and @.",
        Text::join(classes, ", nor "),
        sizes
    )
}

/// For a DFA whose states are all alike, the clause that says why.
fn all_alike(refinement: &Refinement) -> &'static str {
    match refinement.dfa.accepting().next() {
        Some(_) => "Every state accepts",
        None => "No state accepts",
    }
}

/// A set of states that, on hover, highlights them in the figure.
fn class(refinement: &Refinement, members: &[State]) -> Formula {
    automaton::state_set(&refinement.dfa, DFA, members)
}

fn brzozowski([first, second]: &[Subsets; 2], builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![Element::Paragraph(text!(
        "Brzozowski’s method does one thing twice: turn every edge round, swap start and accepting states, and run the subset construction. \
         After the first pass each word leads to just one state. So in the second, two different sets always disagree on some word, and nothing is left to merge."
    ))];
    let mut elements = vec![Element::Heading(text!(
        "First pass: a DFA for the reversed language"
    ))];
    elements.extend(subset::work(
        &Pass {
            record: first,
            nfa: "n",
            dfa: "d",
            row: "row",
        },
        builder,
        reversed_caption("The machine", first),
    ));
    elements.push(Element::Heading(text!(
        "Second pass: back to the language itself"
    )));
    elements.extend(subset::work(
        &Pass {
            record: second,
            nfa: "nn",
            dfa: "dd",
            row: "line",
        },
        builder,
        reversed_caption("That DFA", second),
    ));
    lesson(method, elements)
}

fn reversed_caption(subject: &str, pass: &Subsets) -> Text {
    match pass.input.start() {
        [] => text!(
            "@, reversed. No state accepted, so now none is a start.",
            subject
        ),
        _ => text!("@, reversed.", subject),
    }
}
