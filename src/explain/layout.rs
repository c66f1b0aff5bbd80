//! The author's `layout`, applied to a diagram.

use super::diagram::{Diagram, Placement};
use super::{Text, text};
use crate::automata::{Automaton, State};
use crate::diagnostic::Excerpt;
use crate::source::block::Layout;

/// `rows` and `positions` are meant for the machine that has every state they name.
pub fn apply(layout: &Layout, diagram: &mut Diagram, machine: Option<&Automaton>) {
    diagram.direction = layout.direction;
    diagram.engine = layout.engine;
    let find = |name: &Excerpt| -> Option<usize> {
        let by_id = diagram
            .nodes
            .iter()
            .position(|node| node.id == name.as_str());
        by_id.or_else(|| Some(machine?.state_named(name.as_str())?.index()))
    };
    let rows: Option<Vec<Vec<usize>>> = layout
        .rows
        .iter()
        .map(|row| row.iter().map(find).collect())
        .collect();
    let positions: Option<Vec<(usize, (f64, f64))>> = layout
        .positions
        .iter()
        .map(|(name, at)| Some((find(name)?, *at)))
        .collect();
    match (&diagram.placement, rows, positions) {
        (Placement::Free, _, Some(positions)) if !positions.is_empty() => {
            let mut places = vec![None; diagram.nodes.len()];
            positions
                .into_iter()
                .for_each(|(node, at)| places[node] = Some(at));
            diagram.placement = Placement::Fixed(places);
        }
        (Placement::Free, Some(rows), _) if !rows.is_empty() => {
            diagram.placement = Placement::Rows(rows)
        }
        _ => {}
    }
}

/// Leaves out the states from which nothing is accepted, and gives the sentence that says so.
pub fn hide_dead(diagram: &mut Diagram, machine: &Automaton) -> Option<Text> {
    let live = machine.live();
    let hidden = |q: State| !live[q.index()] && !machine.is_start(q);
    diagram.retain(|node| !node.state.is_some_and(hidden), |_| true);
    let names = super::board::state_series(machine, machine.states().filter(|&q| hidden(q)));
    match machine.states().filter(|&q| hidden(q)).count() {
        0 => None,
        1 => Some(text!(
            "The dead state is not drawn: every missing edge leads to it."
        )),
        _ => Some(text!("The dead states, @, are not drawn.", names)),
    }
}
