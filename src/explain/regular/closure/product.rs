//! The lesson on the product of two DFAs.

use rustc_hash::FxHashSet;

use crate::doc::{
    Cell, Element, Equation, Formula, Frame, Key, Mark, Table, Text, count, math, text,
};
use crate::explain::examples::{verdict, yes_or_no};
use crate::explain::notes::cut_note;
use crate::explain::regular::automaton::{legend, transition_table};
use crate::explain::regular::ranges;
use crate::explain::{FigureBuilder, Lesson, forms};
use crate::limits::grouped;
use crate::theory::regular::closure::product::{Operation, Record};
use crate::theory::{Automaton, State};

const TAG: &str = "pair";
const OPERANDS: [&str; 2] = ["first", "second"];

pub fn explain(record: &Record, builder: &FigureBuilder<'_>) -> Lesson {
    let (name, sign, when, condition) = match record.operation {
        Operation::Union => (
            "Union",
            math!("∪"),
            "either of its states does",
            math!("p ∈ F_1 ~`or`~ q ∈ F_2"),
        ),
        Operation::Intersection => (
            "Intersection",
            math!("∩"),
            "both of its states do",
            math!("p ∈ F_1 ~`and`~ q ∈ F_2"),
        ),
        Operation::Difference => (
            "Difference",
            math!("\\"),
            "its first state does and its second does not",
            math!("p ∈ F_1 ~`and`~ q ∉ F_2"),
        ),
        Operation::SymmetricDifference => (
            "Symmetric difference",
            math!("△"),
            "exactly one of its states does",
            math!("p ∈ F_1 ~`or`~ q ∈ F_2, ~`but not both`"),
        ),
    };
    let method = vec![
        Element::Paragraph(text!(
            "Run both machines at once: a pair $(p,q)$ says that $M_1$ is in $p$ and $M_2$ is in \
             $q$. For $L_1 @ L_2$, a pair accepts when @.",
            sign,
            when
        )),
        Element::Equations(vec![
            Equation::of(math!("δ((p,q),a)")).equals(math!("(δ_1(p,a),δ_2(q,a))")),
            Equation::of(math!("F")).equals(math!("{(p,q) : @}", condition)),
        ]),
    ];
    let mut elements = vec![Element::Paragraph(text!(
        "Begin with the pair of the start states, and give each new pair a row. @",
        reachability_note(record)
    ))];
    elements.extend(work(record, builder));
    Lesson {
        title: text!("@, by the product construction", name),
        method,
        elements,
    }
}

fn reachability_note(record: &Record) -> Text {
    let [m, n] = record.operands.each_ref().map(Automaton::size);
    let every = m as u64 * n as u64;
    let product = math!(
        "@ · @ = @",
        grouped(m, ','),
        grouped(n, ','),
        grouped(every, ',')
    );
    match record.reachable {
        _ if every == 1 => text!("Here there is only one pair."),
        2 if every == 2 => text!("Both pairs turn up."),
        reached if reached as u64 == every => text!("All @ pairs turn up.", product),
        reached if reached == record.result.size() => {
            text!(
                "Only @ of the @ pairs can be reached.",
                grouped(reached, ','),
                product
            )
        }
        reached => text!(
            "Only @ of the @ pairs can be reached; the others come last, and are faint.",
            grouped(reached, ','),
            product
        ),
    }
}

fn work(record: &Record, builder: &FigureBuilder<'_>) -> Vec<Element> {
    let result = &record.result;
    let operand = |side: usize| {
        let caption = text!("$M_@$", side + 1);
        builder.machine(&record.operands[side], OPERANDS[side], caption, |_| {})
    };
    let mut elements = vec![Element::Row(vec![operand(0), operand(1)])];
    let shortened = record
        .operands
        .iter()
        .zip(record.shortened)
        .filter(|(_, shortened)| *shortened);
    elements.extend(shortened.filter_map(|(operand, _)| legend(operand)));
    let (table, [m, n]) = (
        table(record),
        record.operands.each_ref().map(Automaton::size),
    );
    elements.extend([
        forms::open_ended(&table, m.saturating_mul(n)),
        Element::Table(table),
    ]);
    elements.extend(cut_note(result.size(), "pair"));
    let caption = text!("The product, with @.", count(result.size(), "state"));
    elements.push(builder.tabled_machine(result, TAG, caption, |diagram| {
        diagram.fade(|q| q.index() >= record.reachable)
    }));
    let frames = result
        .states()
        .take(record.pairs.len())
        .map(|q| frame(record, q));
    vec![Element::stepper(elements, frames.collect())]
}

/// The pair that `q` stands for.
fn pair(result: &Automaton, q: State) -> Formula {
    (&result.names().legend(q).unwrap_or_else(|| result.name(q))).into()
}

fn is_renamed(result: &Automaton) -> bool {
    result.names().legend(State::new(0)).is_some()
}

fn row_key(q: State) -> Key {
    Key::new("row", &[q.index()])
}

/// The pairs that appear in the table above the row of `p`.
fn seen_before(result: &Automaton, p: State) -> FxHashSet<State> {
    let cells = &result.all_targets()[..p.index() * result.alphabet().len()];
    let rows = result.states().take(p.index());
    rows.chain(cells.iter().copied()).collect()
}

/// For each symbol, whether its target from `p` appears in the table for the first time.
fn discoveries(result: &Automaton, p: State) -> Vec<bool> {
    let mut seen = seen_before(result, p);
    seen.insert(p);
    result.edges(p).map(|(_, q)| seen.insert(q)).collect()
}

fn table(record: &Record) -> Table {
    let result = &record.result;
    let (mut table, columns) = (transition_table(result, TAG), ranges::columns(result));
    table.head[0] = text!("Pair $(p,q)$");
    table
        .head
        .extend([text!("$p ∈ F_1$"), text!("$q ∈ F_2$"), text!("Accepts")]);
    for ((p, parts), row) in result.states().zip(&record.pairs).zip(&mut table.rows) {
        let reached = p.index() < record.reachable;
        row.key = Some(row_key(p));
        row.mark = Mark::Faint.when(!reached);
        let moves: Vec<_> = result.edges(p).zip(discoveries(result, p)).collect();
        for (cell, column) in row.cells[1..].iter_mut().zip(&columns) {
            let ((_, q), new) = moves[column.letter.index()];
            cell.mark = Mark::New.when(new && reached);
            cell.work = if is_renamed(result) {
                pair(result, q).into()
            } else {
                Text::default()
            };
        }
        if is_renamed(result) {
            row.cells[0] = math!("@ = @", result.name(p), pair(result, p)).into();
        }
        let accepts =
            |side: usize| Cell::from(yes_or_no(record.operands[side].is_accepting(parts[side])));
        row.cells
            .extend([accepts(0), accepts(1), verdict(result.is_accepting(p))]);
    }
    table
}

fn frame(record: &Record, p: State) -> Frame {
    let (result, parts) = (&record.result, record.pairs[p.index()]);
    let mut own = vec![row_key(p), Key::state(TAG, p)];
    own.extend(result.edges(p).map(|(_, q)| Key::edge(TAG, p, q)));
    let mut light = own.clone();
    for ((operand, tag), from) in record.operands.iter().zip(OPERANDS).zip(parts) {
        light.push(Key::state(tag, from));
        light.extend(operand.edges(from).map(|(_, to)| Key::edge(tag, from, to)));
    }
    let is_known = seen_before(result, p).contains(&p);
    let found = result
        .edges(p)
        .zip(discoveries(result, p))
        .filter(|(_, new)| *new);
    own.retain(|key| !is_known || *key != Key::state(TAG, p));
    own.extend(found.map(|((_, q), _)| Key::state(TAG, q)));
    Frame {
        caption: caption(result, p),
        light,
        reveal: own,
        ..Frame::default()
    }
}

fn caption(result: &Automaton, p: State) -> Text {
    const LISTED: usize = 4;
    let verdict = if result.is_accepting(p) {
        "accepts"
    } else {
        "does not accept"
    };
    let describe_edge = |(label, q)| {
        text!(
            "on @ to @",
            Formula::label(result.alphabet(), label),
            pair(result, q)
        )
    };
    match result.alphabet().len() {
        1..=LISTED => text!(
            "@ @. It goes @.",
            pair(result, p),
            verdict,
            Text::series(result.edges(p).map(describe_edge))
        ),
        _ => text!("@ @.", pair(result, p), verdict),
    }
}
