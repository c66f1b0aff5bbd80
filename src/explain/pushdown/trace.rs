//! The lesson on a PDA's runs: the configurations, with the input and the stack drawn for each.

use super::machine::{depiction, label, stack};
use crate::doc::tape::{Stack, Tape, Tapes};
use crate::doc::{Atom, Element, Formula, Mark, Text, count, math, text};
use crate::explain::control::{move_key, state, state_key};
use crate::explain::examples::word;
use crate::explain::runs::{self, Moment, Runs};
use crate::explain::symbols::stored;
use crate::explain::{FigureBuilder, Lesson};
use crate::limits::shown;
use crate::notation::Textbook;
use crate::theory::pushdown::trace::{Configuration, Record, Run};
use crate::theory::pushdown::{Acceptance, Pda};

pub fn explain(Record { pda, runs }: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![
        Element::Paragraph(text!(
            "A configuration is the state, the input that is left, and the stack with its top at the left. A word is accepted if *some* run reads all of it and ends @. One move is",
            goal(pda)
        )),
        Element::Display(math!("(p,aw,βγ) ⊢ (q,w,αγ)~~`if`~~(q,α) ∈ δ(p,a,β)")),
    ];
    let diagram = builder.depict(depiction(pda, builder.textbook), Text::default());
    let stepper = runs::stepper(diagram, runs, |shown, run| {
        add(shown, pda, run, builder.textbook)
    });
    Lesson {
        title: text!("Running the machine"),
        method,
        elements: vec![stepper],
    }
}

fn goal(pda: &Pda) -> &'static str {
    match pda.by {
        Acceptance::Final => "in an accepting state",
        Acceptance::Empty => "with an empty stack",
        Acceptance::Both => "in an accepting state with an empty stack",
    }
}

fn add(runs: &mut Runs, pda: &Pda, run: &Run, textbook: Textbook) {
    let skipped = shown::skipped_configurations(run.moves.len());
    let all: Vec<(usize, Configuration)> = run
        .configurations(pda)
        .enumerate()
        .filter(|(step, _)| !skipped.contains(step))
        .collect();
    let tallest = (0..all.len())
        .rev()
        .max_by_key(|&at| all[at].1.stack.len())
        .unwrap_or(0);
    let height = all[tallest].1.stack.len().min(shown::STACK_CELLS);
    let moments = all.iter().map(|(step, here)| {
        let made = step
            .checked_sub(1)
            .map(|before| &pda.control.moves[run.moves[before]]);
        let (name, by) = (
            state(&pda.control, here.state),
            made.map(|each| label(pda, &each.action, textbook)),
        );
        let rest = word(&pda.alphabet, &run.word[here.read..]);
        let configuration = math!("(@,@,@)", name, rest, stack(pda, &here.stack));
        Moment {
            caption: by
                .as_ref()
                .map_or(text!("Start in @.", configuration), |by| {
                    text!("By @, go to @.", by, configuration)
                }),
            cells: vec![
                step.to_string().into(),
                by.map_or(text!("start"), Text::from),
                name.into(),
                rest.into(),
                stack(pda, &here.stack).into(),
            ],
            picture: picture(
                pda,
                run,
                here,
                made.map_or(0, |each| each.action.pushes.len()),
                height,
            ),
            light: made
                .map(move_key)
                .into_iter()
                .chain([state_key(here.state)])
                .collect(),
            skipped: if *step == skipped.end {
                skipped.len()
            } else {
                0
            },
        }
    });
    let head = ["Step", "Move", "State", "Input left", "Stack"]
        .map(Text::from)
        .to_vec();
    let pictured = (
        tallest,
        text!("The input and the stack at step @.", all[tallest].0),
    );
    runs.add(
        word(&pda.alphabet, &run.word),
        head,
        moments.collect(),
        pictured,
        outcome(pda, run, &all[all.len() - 1].1),
    );
}

/// The top `pushed` symbols are marked as new.
fn picture(pda: &Pda, run: &Run, here: &Configuration, pushed: usize, height: usize) -> Tapes {
    let length = run.word.len().min(2 * shown::TAPE_REACH);
    let first = here
        .read
        .saturating_sub(shown::TAPE_REACH)
        .min(run.word.len() - length);
    let input = (first..first + length).map(|at| {
        (
            stored(&pda.alphabet, run.word[at]),
            Mark::Faint.when(at < here.read),
        )
    });
    let symbols = here.stack.iter().enumerate().take(height);
    let mut cells: Vec<(Formula, Mark)> = symbols
        .map(|(at, &symbol)| (stored(&pda.symbols, symbol), Mark::New.when(at < pushed)))
        .collect();
    if here.stack.len() > height {
        cells[height - 1] = (Atom::Sign('…').into(), Mark::Plain);
    }
    let tape = Tape {
        cells: input.collect(),
        head: here.read - first,
        state: state(&pda.control, here.state),
        is_open: [first > 0, first + length < run.word.len()],
    };
    Tapes {
        tapes: vec![tape],
        stack: Some(Stack { cells, height }),
    }
}

fn outcome(pda: &Pda, run: &Run, last: &Configuration) -> Text {
    if run.accepted {
        return text!(
            "The input is read, and the run ends @, so the word is *accepted*. No accepting run is shorter.",
            goal(pda)
        );
    }
    match run.word.get(last.read) {
        None => text!(
            "This run reads the whole word. But no run that does so ends @, so the word is *rejected*.",
            goal(pda)
        ),
        Some(&next) if last.read == 0 => text!(
            "No run can read the first symbol, @, so the word is *rejected*.",
            pda.alphabet.symbol(next)
        ),
        Some(&next) => text!(
            "This run reads @, and no run goes on to read the @ that comes next. So the word is *rejected*.",
            count(last.read, "symbol"),
            pda.alphabet.symbol(next)
        ),
    }
}
