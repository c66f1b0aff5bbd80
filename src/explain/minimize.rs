//! Minimisation, by whichever method was asked for, up to the machine of classes.

mod pairs;
mod partition;

use super::board::{self, Board, Lesson};
use super::subset::{self, Pass};
use super::{Formula, Frame, Item, Mark, Text, count, text};
use crate::automata::minimize::{Record, Refinement};
use crate::automata::{State, subset::Record as Subsets};
use crate::limits::SHOWN_ROWS;

const DFA: &str = "d";

/// A method's account of the rounds: the rule, and then what can be stepped through.
struct Account {
    rule: Vec<Item>,
    items: Vec<Item>,
    frames: Vec<Frame>,
}

pub fn explain(record: &Record, board: &Board<'_>) -> Lesson {
    match record {
        Record::Table(run) if run.dfa.size() <= pairs::MOST_STATES => {
            refinement(run, pairs::account(run), board)
        }
        Record::Table(run) | Record::Partition(run) => {
            refinement(run, partition::account(run), board)
        }
        Record::Brzozowski(halves) => brzozowski(halves, board),
    }
}

fn lesson(method: Vec<Item>, items: Vec<Item>) -> Lesson {
    Lesson {
        title: text!("Minimisation"),
        method,
        items,
    }
}

fn refinement(run: &Refinement, account: Account, board: &Board<'_>) -> Lesson {
    let mut method = vec![Item::Paragraph(text!(
        "Two states can be merged unless some word *separates* them: it is accepted from one and rejected from the other."
    ))];
    let mut items = Vec::from_iter(unreachable(run));
    let mut work: Vec<Item> = board
        .drawn(&run.dfa, DFA, text!("The DFA to minimise."), |_| {})
        .into_iter()
        .collect();
    if run.dfa.size() > 1 {
        method.extend(account.rule);
        work.extend(account.items);
    }
    items.push(if account.frames.len() > 1 {
        Item::stepper(work, account.frames)
    } else {
        Item::group(work)
    });
    items.push(Item::Paragraph(conclusion(run)));
    items.extend(board::legend(&run.result));
    let reachable = run.result.reachable();
    let caption = text!(
        "The minimal DFA, with @.",
        count(run.result.size(), "state")
    );
    items.push(board.machine(&run.result, "m", caption, |diagram| {
        diagram.mark_states(Mark::New, |class| run.members(class).len() > 1);
        diagram.fade(|class| !reachable[class.index()]);
    }));
    lesson(method, items)
}

fn unreachable(run: &Refinement) -> Option<Item> {
    (run.dfa.size() < run.input.size()).then(|| {
        let reachable = run.input.reachable();
        let dropped = board::state_series(
            &run.input,
            run.input.states().filter(|q| !reachable[q.index()]),
        );
        Item::Paragraph(text!("First drop what no word reaches: @.", dropped))
    })
}

fn conclusion(run: &Refinement) -> Text {
    if run.result.size() == run.dfa.size() {
        return match run.dfa.size() {
            1 => text!("With a single state there is nothing to merge."),
            _ => text!("Every two states are separated, so none can be merged."),
        };
    }
    let sizes = text!(
        "@ become @",
        count(run.dfa.size(), "state"),
        crate::limits::grouped(run.result.size(), ',')
    );
    if run.dfa.size() > SHOWN_ROWS {
        return text!("Each class becomes one state, so @.", sizes);
    }
    let merged = run
        .result
        .states()
        .map(|class| run.members(class))
        .filter(|members| members.len() > 1);
    let classes = merged.map(|members| text!("within @", class(run, members)));
    let classes = classes.reduce(|all, next| all.then(", nor ").then(next));
    text!(
        "No word separates the states @. Merge them, and @.",
        classes.unwrap_or_default(),
        sizes
    )
}

/// A set of states that points at them in the figure.
fn class(run: &Refinement, members: &[State]) -> Formula {
    board::state_set(&run.dfa, DFA, members)
}

fn brzozowski([first, second]: &[Subsets; 2], board: &Board<'_>) -> Lesson {
    let method = vec![Item::Paragraph(text!(
        "Brzozowski’s method does one thing twice: turn every edge round, swap start and accepting states, and run the subset construction. \
         After the first pass each word leads to just one state. So in the second, two different sets always disagree on some word, and nothing is left to merge."
    ))];
    let mut items = vec![Item::Heading(text!(
        "First pass: a DFA for the reversed language"
    ))];
    items.extend(subset::work(
        &Pass {
            record: first,
            nfa: "n",
            dfa: "d",
            row: "row",
        },
        board,
        text!("The machine, reversed."),
    ));
    items.push(Item::Heading(text!(
        "Second pass: back to the language itself"
    )));
    items.extend(subset::work(
        &Pass {
            record: second,
            nfa: "nn",
            dfa: "dd",
            row: "line",
        },
        board,
        text!("That DFA, reversed."),
    ));
    lesson(method, items)
}
