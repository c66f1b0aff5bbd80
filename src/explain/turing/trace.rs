//! The lesson on a Turing machine's runs: the configurations as u q v, with the tape drawn for each.

use std::ops::Range;

use super::machine::Printer;
use crate::doc::tape::{Tape, Tapes};
use crate::doc::{Atom, Element, Formula, Mark, Text, count, math, text};
use crate::explain::control::{move_key, state, state_key};
use crate::explain::examples::word;
use crate::explain::runs::{self, Runs};
use crate::explain::symbols::{abridged, juxtaposed};
use crate::explain::{FigureBuilder, Lesson};
use crate::limits::{grouped, shown};
use crate::theory::turing::run::Verdict;
use crate::theory::turing::trace::{Moment, Record, Run, Window};

pub fn explain(Record { machine, runs }: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let method = vec![
        Element::Paragraph(text!(
            "The configuration $u~q~v$ says that the tape holds $uv$, the state is $q$, and the head is on the first symbol of $v$. A move to the right is"
        )),
        Element::Display(math!("u~p~av ⊢ ub~q~v~~`if`~~δ(p,a) = (q,b,`R`)")),
    ];
    let printer = Printer {
        machine,
        textbook: builder.textbook,
    };
    let diagram = builder.depict(printer.depiction(), Text::default());
    let stepper = runs::stepper(diagram, runs, |shown, run| add(shown, printer, run));
    Lesson {
        title: text!("Running the machine"),
        method,
        elements: vec![stepper],
    }
}

fn add(runs: &mut Runs, printer: Printer<'_>, run: &Run) {
    let control = &printer.machine.control;
    let moments = run.moments.iter().enumerate().map(|(at, moment)| {
        let before = at.checked_sub(1).map(|before| &run.moments[before]);
        let made = before
            .filter(|before| before.step + 1 == moment.step)
            .and_then(|before| Some(&control.moves[before.next?]));
        let tapes: Vec<Formula> = moment
            .tapes
            .iter()
            .map(|window| configuration(printer, moment, window))
            .collect();
        let (step, reached) = (grouped(moment.step, ','), Text::series(tapes.clone()));
        let caption = match made {
            Some(each) => text!("By @, go to @.", printer.label(&each.action), reached),
            None if at == 0 => text!("Start in @.", reached),
            None => text!("After @ moves, the configuration is @.", step, reached),
        };
        let next = moment.next.map_or("–".into(), |next| {
            printer.label(&control.moves[next].action).into()
        });
        runs::Moment {
            cells: [step.into()]
                .into_iter()
                .chain(tapes.into_iter().map(Text::from))
                .chain([next])
                .collect(),
            picture: picture(printer, run, moment),
            caption,
            light: made
                .map(move_key)
                .into_iter()
                .chain([state_key(moment.state)])
                .collect(),
            skipped: before.map_or(0, |before| moment.step - before.step - 1),
        }
    });
    let tapes = (1..=printer.machine.tapes).map(|tape| {
        if printer.machine.tapes == 1 {
            text!("Configuration")
        } else {
            text!("Tape @", tape)
        }
    });
    let head = [text!("Step")]
        .into_iter()
        .chain(tapes)
        .chain([text!("Next move")])
        .collect();
    let pictured = (
        run.moments.len() - 1,
        text!("After step @.", grouped(run.steps, ',')),
    );
    runs.add(
        word(&printer.machine.alphabet, &run.word),
        head,
        moments.collect(),
        pictured,
        outcome(printer, run),
    );
}

fn configuration(printer: Printer<'_>, moment: &Moment, window: &Window) -> Formula {
    // Blanks at the left end of a one-way tape say where the head is.
    let first = if printer.machine.is_one_way && window.head <= shown::TAPE_REACH as isize {
        0
    } else {
        window.kept.start
    };
    let symbols =
        |positions: Range<isize>| positions.map(|position| printer.symbol(window.get(position)));
    let [before, after] = window
        .is_cut
        .map(|is_cut| is_cut.then(|| Formula::from(Atom::Sign('…'))));
    let state = state(&printer.machine.control, moment.state).marked(Mark::Focus);
    let parts = before
        .into_iter()
        .chain(symbols(first..window.head))
        .chain([state])
        .chain(symbols(window.head..window.kept.end))
        .chain(after);
    juxtaposed(parts)
}

/// The cells that are drawn: the same for the whole run if they are few, so that only the head moves.
fn drawn_cells(run: &Run, tape: usize, window: &Window, is_one_way: bool) -> Range<isize> {
    let kept = run.moments.iter().map(|moment| &moment.tapes[tape].kept);
    let whole = kept.clone().map(|kept| kept.start).min().unwrap_or(0) - 1
        ..kept.map(|kept| kept.end).max().unwrap_or(0) + 1;
    let reach = shown::TAPE_REACH as isize;
    let cells = if whole.len() <= shown::TAPE_REACH + 4 {
        whole
    } else {
        window.head - reach / 2..window.head + reach / 2 + 1
    };
    if is_one_way {
        cells.start.max(0)..cells.end
    } else {
        cells
    }
}

fn picture(printer: Printer<'_>, run: &Run, moment: &Moment) -> Tapes {
    let machine = printer.machine;
    let tapes = moment.tapes.iter().enumerate().map(|(tape, window)| {
        let positions = drawn_cells(run, tape, window, machine.is_one_way);
        let cell = |position: isize| {
            let symbol = window.get(position);
            let content = printer
                .symbol(symbol)
                .marked(Mark::Faint.when(symbol.index() == 0));
            (content, Mark::Focus.when(position == window.head))
        };
        Tape {
            head: (window.head - positions.start) as usize,
            state: state(&machine.control, moment.state),
            is_open: [!machine.is_one_way || positions.start > 0, true],
            cells: positions.map(cell).collect(),
        }
    });
    Tapes {
        tapes: tapes.collect(),
        stack: None,
    }
}

fn outcome(printer: Printer<'_>, run: &Run) -> Text {
    let (machine, last) = (printer.machine, &run.moments[run.moments.len() - 1]);
    let (name, steps) = (
        state(&machine.control, last.state),
        count(run.steps, "step"),
    );
    let verdict = match (run.verdict, run.searched, run.repeats) {
        (Verdict::Accepts, None, _) => text!(
            "After @ it halts in @, so the word is *accepted*.",
            steps,
            name
        ),
        (Verdict::Accepts, Some(_), _) => text!(
            "The machine has choices. This branch is the first to accept, after @, so the word is *accepted*.",
            steps
        ),
        (Verdict::Rejects, None, _) if machine.rejecting[last.state.index()] => text!(
            "After @ it halts in @, so the word is *rejected*.",
            steps,
            name
        ),
        (Verdict::Rejects, None, _) => {
            let scanned = Text::series(
                last.tapes
                    .iter()
                    .map(|window| printer.symbol(window.get(window.head))),
            );
            text!(
                "After @ there is no move from @ on @, so the word is *rejected*.",
                steps,
                name,
                scanned
            )
        }
        (Verdict::Rejects, Some(searched), _) => text!(
            "This is one branch. All of them halt, in @ together, and none accepts, so the word is *rejected*.",
            count(searched, "configuration")
        ),
        (Verdict::Loops, _, Some(earlier)) => text!(
            "Step @ repeats the configuration of step @, so the machine *never halts*.",
            grouped(run.steps, ','),
            grouped(earlier, ',')
        ),
        (Verdict::Loops, _, None) => text!(
            "This is one branch. None accepts, and some repeat a configuration, so the machine *does not accept, and may never halt*."
        ),
        (Verdict::Unknown, None, _) => text!(
            "After @ the machine is still running, so the run is *undecided*: it may halt later, or never.",
            steps
        ),
        (Verdict::Unknown, Some(searched), _) => text!(
            "This is one branch. In @ none has accepted and some go on, so the run is *undecided*.",
            count(searched, "configuration")
        ),
    };
    // The figure shows a short tape whole.
    match run
        .output
        .as_ref()
        .filter(|_| run.verdict == Verdict::Accepts && last.tapes[0].is_cut.contains(&true))
    {
        Some(output) => verdict.then(text!(
            " The tape holds @: @.",
            count(output.len(), "symbol"),
            abridged(output.iter().map(|&symbol| printer.symbol(symbol)))
        )),
        None => verdict,
    }
}
