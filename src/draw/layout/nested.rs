//! A diagram with boxes: each box is laid out on its own, so that copies of one machine look
//! alike, and Graphviz then places the boxes and the loose states.

use super::skeleton;
use crate::draw::geometry::{Point, Rect, point};
use crate::draw::plan::{Arrow, Places, Plan, Shape};
use crate::draw::worker::Refusal;

/// A box, or one loose state.
struct Piece {
    states: Vec<usize>,
    /// Where its states stand, from its middle.
    offsets: Vec<Point>,
    size: Point,
}

pub fn place(plan: &Plan) -> Result<Vec<Point>, Refusal> {
    let boxed = plan
        .groups
        .iter()
        .map(|group| boxed(plan, &group.states, group.label));
    let loose = (0..plan.states.len()).filter(|&q| plan.group_of(q).is_none());
    let loose = loose.map(|q| {
        Ok(Piece {
            states: vec![q],
            offsets: vec![Point::default()],
            size: plan.states[q].size,
        })
    });
    let pieces: Vec<Piece> = boxed.chain(loose).collect::<Result<_, _>>()?;
    let mut middles = skeleton::of(&overview(plan, &pieces), false)?.centres;
    keep_order(plan, &pieces, &mut middles);
    let mut centres = vec![Point::default(); plan.states.len()];
    for (piece, &middle) in pieces.iter().zip(&middles) {
        piece
            .states
            .iter()
            .zip(&piece.offsets)
            .for_each(|(&q, &offset)| centres[q] = middle + offset);
    }
    level(plan, &pieces, &middles, &mut centres);
    Ok(centres)
}

/// A plan with other states, and the arrows whose ends `place` maps to them.
fn derived(plan: &Plan, states: Vec<Shape>, place: impl Fn(usize) -> Option<usize>) -> Plan {
    let arrows = plan.arrows.iter().filter_map(|arrow| {
        Some(Arrow {
            from: place(arrow.from)?,
            to: place(arrow.to)?,
            ..*arrow
        })
    });
    Plan {
        states,
        arrows: arrows.collect(),
        groups: Vec::new(),
        places: Places::Free,
        engine: plan.engine.clone(),
        ..*plan
    }
}

fn boxed(plan: &Plan, states: &[usize], title: Point) -> Result<Piece, Refusal> {
    let place = |q: usize| states.iter().position(|&member| member == q);
    let entered = plan
        .links()
        .filter(|arrow| place(arrow.from).is_none())
        .find_map(|arrow| place(arrow.to));
    let first = plan.starts().find_map(place).or(entered).unwrap_or(0);
    let shapes = states.iter().enumerate().map(|(at, &q)| Shape {
        start: at == first,
        ..plan.states[q]
    });
    let scene = super::scene(&derived(plan, shapes.collect(), place))?;
    let mut frame = scene.frame.grown(3.0);
    // The start arrow is not drawn, and the title is.
    frame.min = frame.min + point(18.0, -title.y);
    let frame = frame.union(Rect::centred(frame.centre(), title));
    let offsets = scene
        .centres
        .iter()
        .map(|&centre| centre - frame.centre())
        .collect();
    Ok(Piece {
        states: states.to_vec(),
        offsets,
        size: frame.max - frame.min,
    })
}

fn overview(plan: &Plan, pieces: &[Piece]) -> Plan {
    let shapes = pieces.iter().map(|piece| Shape {
        size: piece.size,
        start: piece.states.iter().any(|&q| plan.states[q].start),
        last: false,
    });
    let mut overview = derived(plan, shapes.collect(), |q| {
        pieces.iter().position(|piece| piece.states.contains(&q))
    });
    overview.arrows.retain(|arrow| arrow.from != arrow.to);
    overview.engine = None;
    overview
}

/// The pieces of the same rank as piece `at`.
fn rank(plan: &Plan, middles: &[Point], at: usize) -> Vec<usize> {
    let along = |piece: usize| plan.oriented(middles[piece]).x;
    (0..middles.len())
        .filter(|&other| (along(other) - along(at)).abs() < 1.0)
        .collect()
}

/// Stacks the pieces of each rank in the order that they were given, which Graphviz does not keep.
fn keep_order(plan: &Plan, pieces: &[Piece], middles: &mut [Point]) {
    const GAP: f64 = 22.0;
    for at in 0..pieces.len() {
        let rank = rank(plan, middles, at);
        let height = |piece: &usize| plan.oriented(pieces[*piece].size).y + GAP;
        let before: f64 = rank.iter().filter(|&&piece| piece < at).map(height).sum();
        let across = before + (height(&at) - rank.iter().map(height).sum::<f64>()) / 2.0;
        middles[at] = plan.oriented(point(plan.oriented(middles[at]).x, across));
    }
}

/// Moves each piece that has a rank to itself so that the arrows into it are level.
fn level(plan: &Plan, pieces: &[Piece], middles: &[Point], centres: &mut [Point]) {
    let along = |p: Point| plan.oriented(p).x;
    let mut alone: Vec<usize> = (0..pieces.len())
        .filter(|&at| rank(plan, middles, at).len() == 1)
        .collect();
    alone.sort_by(|&a, &b| along(middles[a]).total_cmp(&along(middles[b])));
    for piece in alone.into_iter().map(|at| &pieces[at]) {
        let entering = plan.links().filter(|arrow| {
            piece.states.contains(&arrow.to) && !piece.states.contains(&arrow.from)
        });
        let ways: Vec<Point> = entering
            .map(|arrow| centres[arrow.from] - centres[arrow.to])
            .filter(|&way| along(way) < 0.0)
            .collect();
        let shift = plan.oriented(point(0.0, plan.oriented(Point::mean(&ways)).y));
        piece
            .states
            .iter()
            .for_each(|&q| centres[q] = centres[q] + shift);
    }
}
