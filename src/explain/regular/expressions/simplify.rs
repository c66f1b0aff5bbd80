//! The lesson on `simplify`: a chain of equalities, with the law behind each. The lessons that
//! convert a machine to an expression show their simplifications with this code too.

use std::mem::discriminant;

use crate::doc::element::Outlet;
use crate::doc::{Atom, Element, Equation, Formula, Text, count, math, text};
use crate::explain::Lesson;
use crate::explain::notes::cut_note;
use crate::explain::regular::regex::{Place, brief, changing};
use crate::limits::SHOWN_ROWS;
use crate::theory::Regex;
use crate::theory::regular::expressions::simplify::{
    Chain, Law, Level, Record, Step, written_symbols,
};
use crate::theory::regular::regex::Kind;

/// A lesson whose chains would take more lines than this shows each chain in one line.
const MAX_DETAILED_LINES: usize = 24;

pub fn explain(record: &Record) -> Lesson {
    let chain = &record.chain;
    let mut elements = vec![Element::Paragraph(idea(record))];
    if !chain.steps.is_empty() {
        elements.extend(law_by_law(Equation::of(Formula::default()), chain));
    }
    elements.extend(answer(
        chain.result().into(),
        chain.result(),
        record.budget_exhausted,
    ));
    Lesson {
        title: text!("Simplifying"),
        method: Vec::new(),
        elements,
    }
}

fn idea(record: &Record) -> Text {
    let chain = &record.chain;
    let (before, after) = (
        written_symbols(&chain.start),
        written_symbols(chain.result()),
    );
    let how = text!(
        "Each line follows from the one above by the law beside it, and what the law gave is marked."
    );
    match record.level {
        Level::None => text!("The expression is left as it is."),
        _ if chain.start.kind().operands().is_empty() => text!("There is nothing to simplify."),
        Level::Basic if chain.steps.is_empty() => text!("No identity of $∅$ or ε applies."),
        Level::Full if chain.steps.is_empty() => {
            text!("None of the laws tried makes this expression shorter.")
        }
        _ if after < before => text!(
            "@ Together they take @ down to @.",
            how,
            count(before, "symbol"),
            after
        ),
        _ => how,
    }
}

/// Adds the start of `chain` and a line for each law.
fn law_by_law(mut equation: Equation, chain: &Chain) -> Vec<Element> {
    let relation = if equation.left.is_empty() { ' ' } else { '=' };
    equation = equation.line(relation, brief(&chain.start, Place::Term), Text::default());
    let mut above = &chain.start;
    for step in chain.steps.iter().take(SHOWN_ROWS) {
        let marked = changing(&step.result, &contrast(&step.result, above));
        equation = equation.line('=', marked, reason(std::slice::from_ref(step)));
        above = &step.result;
    }
    let note = cut_note(chain.steps.len(), "step");
    [Element::Equations(vec![equation])]
        .into_iter()
        .chain(note)
        .collect()
}

/// An expression that differs from `line` where `above` does. Where a part was only deleted, it
/// differs in the neighbour of that part, so that there is something to mark.
fn contrast(line: &Regex, above: &Regex) -> Regex {
    let (now, before) = (line.kind().operands(), above.kind().operands());
    if line == above || discriminant(line.kind()) != discriminant(above.kind()) || now.is_empty() {
        return above.clone();
    }
    let same = |(a, b): &(&Regex, &Regex)| a == b;
    let head = now.iter().zip(before).take_while(same).count();
    let tail = now.iter().rev().zip(before.iter().rev()).take_while(same);
    if now.len() == before.len() {
        let mut before = before.iter();
        return (line.kind()).map(|part| contrast(part, before.next().expect("as many parts")));
    } else if head + tail.count() < now.len() {
        return above.clone();
    }
    let (mut parts, neighbour) = (now.to_vec(), head.saturating_sub(1));
    parts.splice(neighbour..=neighbour, ["", " "].map(Regex::symbol));
    match line.kind() {
        Kind::Union(_) => Regex::union(parts),
        _ => Regex::concat(parts),
    }
}

/// How a conversion's simplification chains are shown: law by law if they are short in total, and
/// otherwise in one line each.
#[derive(Clone, Copy)]
pub(super) struct ChainDetail {
    law_by_law: bool,
}

impl ChainDetail {
    pub fn of<'a>(chains: impl IntoIterator<Item = &'a Chain>) -> Self {
        let steps: usize = chains
            .into_iter()
            .map(|chain| step_groups(chain).count())
            .sum();
        Self {
            law_by_law: steps <= MAX_DETAILED_LINES,
        }
    }

    /// Adds the lines after the start of `chain`.
    pub fn lines(self, equation: Equation, chain: &Chain) -> Equation {
        let line = |equation: Equation, group: &[Step]| {
            let last = &group[group.len() - 1];
            equation.line('=', brief(&last.result, Place::Term), reason(group))
        };
        match self.law_by_law || chain.steps.is_empty() {
            true => step_groups(chain).fold(equation, line),
            false => line(equation, &chain.steps),
        }
    }
}

/// The last lines of a conversion: `L = …`, simplified, then the answer.
pub(super) fn conclusion(left: Equation, chain: &Chain, over_budget: bool) -> Vec<Element> {
    const UNFOLDED: usize = 4;
    const PRINTED_SIGNS: usize = 900;
    let mut elements = match chain.steps.len() {
        0 if left.lines.is_empty() => Vec::new(),
        0 => vec![Element::Equations(vec![left])],
        1..=UNFOLDED => law_by_law(left, chain),
        steps
            if chain
                .steps
                .iter()
                .map(|step| step.result.size())
                .sum::<usize>()
                > PRINTED_SIGNS =>
        {
            let laws = chain.steps.iter().filter(|step| !step.law.is_basic());
            let sentence = text!(
                "Simplifying takes @ (@).",
                count(steps, "more step"),
                listed(laws.map(|step| short_form(step.law)))
            );
            vec![
                Element::aside(
                    text!("Simplify, in @", count(steps, "step")),
                    law_by_law(left, chain),
                ),
                Element::Only(Outlet::Paper, vec![Element::Paragraph(sentence)]),
            ]
        }
        steps => vec![Element::Fold {
            summary: text!("Simplify, in @", count(steps, "step")),
            elements: law_by_law(left, chain),
        }],
    };
    elements.extend(answer(
        math!("L =").then(chain.result()),
        chain.result(),
        over_budget,
    ));
    elements
}

/// `formula` ends in `regex`, or in its beginning.
pub fn answer(formula: Formula, regex: &Regex, over_budget: bool) -> impl Iterator<Item = Element> {
    let cut = (formula.0.last() == Some(&Atom::Sign('…'))).then(|| {
        text!(
            "Only its beginning is shown: it has @.",
            count(written_symbols(regex), "symbol")
        )
    });
    let over_budget = over_budget.then(|| {
        text!("The expressions grew so large that, after a while, only the identities of $∅$ and ε were applied.")
    });
    let notes = cut.into_iter().chain(over_budget).map(Element::Note);
    [Element::Answer(formula)].into_iter().chain(notes)
}

/// The steps in groups, one group to a line. Consecutive identities of ∅ and ε share a group.
fn step_groups(chain: &Chain) -> impl Iterator<Item = &[Step]> {
    chain
        .steps
        .chunk_by(|a, b| a.law.is_basic() && b.law.is_basic())
}

/// The laws of one line. A single law is named and stated. Of several, the identities of ∅ and ε
/// are stated, which is shorter than their names, and the others are named.
fn reason(steps: &[Step]) -> Text {
    match steps {
        [only] => {
            let (name, statement) = statement(only.law);
            text!("@: @", name, statement)
        }
        _ if steps.iter().all(|step| step.law.is_basic()) => {
            listed(steps.iter().map(|step| short_form(step.law)))
        }
        _ => listed(steps.iter().map(|step| match step.law {
            Law::EmptyStar => short_form(step.law),
            law if law.is_basic() => text!("identities"),
            law => short_form(law),
        })),
    }
}

/// How a law is cited among others.
pub(super) fn short_form(law: Law) -> Text {
    match law {
        Law::EmptyFactor => text!("$∅r = ∅$"),
        Law::EpsilonFactor => text!("$εr = r$"),
        _ if law.is_basic() => statement(law).1,
        _ => statement(law).0,
    }
}

/// "a; b; c", with each part once.
pub(super) fn listed(parts: impl IntoIterator<Item = Text>) -> Text {
    let mut distinct: Vec<Text> = Vec::new();
    for part in parts {
        if !distinct.contains(&part) {
            distinct.push(part);
        }
    }
    Text::join(distinct, "; ")
}

/// A law's name, and what it says.
fn statement(law: Law) -> (Text, Text) {
    let (name, statement) = match law {
        Law::EmptyFactor => ("annihilation", "$∅r = r∅ = ∅$"),
        Law::EmptyTerm => ("identity", "$∅ ⊕ r = r$"),
        Law::EmptyStar => ("empty star", "$∅* = ε$"),
        Law::EpsilonStar => ("star of ε", "$ε* = ε$"),
        Law::EpsilonFactor => ("identity", "$εr = rε = r$"),
        Law::EpsilonTwice => ("idempotence", "$ε ⊕ ε = ε$"),
        Law::Idempotence => ("idempotence", "$r ⊕ r = r$"),
        Law::StarOfStar => ("star of a star", "$(r*)* = r*$"),
        Law::EpsilonUnderStar => ("ε under a star", "$(ε ⊕ r)* = r*$"),
        Law::StarUnderStar => ("star under a star", "$(r* ⊕ s)* = (r ⊕ s)*$"),
        Law::StarTwice => ("absorption", "$r*r* = r*$"),
        Law::OptionBesideStar => ("absorption", "$(ε ⊕ r)r* = r*(ε ⊕ r) = r*$"),
        Law::CoveredBesideStar => ("absorption", "$sr* = r*s = r*$ if $ε ∈ s ⊆ r*$"),
        Law::Absorption => ("absorption", "$r ⊕ s = s$ if $r ⊆ s$"),
        Law::Unroll => ("rolling up", "$ε ⊕ rr* = ε ⊕ r*r = r*$"),
        Law::UnrollBeside => ("rolling up", "$s ⊕ rr* = s ⊕ r*$ if $ε ∈ s$"),
        Law::UnrollRound => ("rolling up", "$ε ⊕ r(sr)*s = (rs)*$"),
        Law::EvenOrOdd => ("even or odd", "$(rr)*(ε ⊕ r) = (ε ⊕ r)(rr)* = r*$"),
        Law::Unnest => ("unnesting", "$(r*s)* = ε ⊕ (r ⊕ s)*s$, or its mirror image"),
        Law::ProductUnderStar => (
            "product under a star",
            "$(rs)* = (r ⊕ s)*$ if $ε ∈ r$ and $ε ∈ s$",
        ),
        Law::CoveredUnderStar => ("absorption", "$(r ⊕ s)* = s*$ if $r ⊆ s*$"),
        Law::EndUnderStar => ("absorption", "$(r ⊕ st)* = (r ⊕ s)*$ if $ε ∈ t ⊆ (r ⊕ s)*$"),
        Law::FrontUnderStar => ("absorption", "$(r ⊕ ts)* = (r ⊕ s)*$ if $ε ∈ t ⊆ (r ⊕ s)*$"),
        Law::DenestRight => ("denesting", "$r*(sr*)* = (r ⊕ s)*$"),
        Law::DenestLeft => ("denesting", "$(r*s)*r* = (r ⊕ s)*$"),
        Law::FactorLeft => ("factoring", "$rs ⊕ rt = r(s ⊕ t)$"),
        Law::FactorRight => ("factoring", "$sr ⊕ tr = (s ⊕ t)r$"),
        Law::Slide => ("sliding", "$r(sr)* = (rs)*r$"),
        Law::Distribute => ("multiplying out", "$r(s ⊕ t)u = rsu ⊕ rtu$"),
        Law::Unfold => ("unrolling", "$r* = ε ⊕ rr* = ε ⊕ r*r$"),
        Law::Nest => ("nesting", "$(r ⊕ s)* = r*(sr*)* = (r*s)*r*$"),
        Law::Plus => ("one or more", "$rr* = r*r = r^+$"),
        Law::PlusRound => ("one or more", "$r(sr)*s = (rs)^+$"),
        Law::Definition => ("definition", "each abbreviation written out"),
    };
    (text!(name), text!(statement))
}
