//! Thompson's machines as textbooks draw them: along a level spine, with the branches of a union
//! evenly above and below it, and the edges of a star as arcs.
//!
//! Graphviz ranks the spine. The levels come from its dominator tree: what every path must pass
//! through after a fork returns to the level of that fork.

use super::skeleton;
use super::spacing;
use crate::draw::geometry::{Point, point};
use crate::draw::plan::{Arrow, Plan};
use crate::draw::worker::Refusal;

/// Between the branches of a fork.
const GAP: f64 = 22.0;

/// The arrows that are left without those that lead back, or that skip ahead.
struct Spine {
    /// Each state comes after all that lead to it.
    order: Vec<usize>,
    sources: Vec<Vec<usize>>,
    /// `leads[p][q]`: whether some path of the spine, perhaps empty, goes from p to q.
    leads: Vec<Vec<bool>>,
}

/// None if some state cannot be reached from the one start.
pub fn place(plan: &Plan) -> Result<Option<Vec<Point>>, Refusal> {
    let Some(spine) = Spine::of(plan) else {
        return Ok(None);
    };
    let arrows = plan
        .links()
        .filter(|arrow| spine.sources[arrow.to].contains(&arrow.from));
    let ranked = skeleton::ranks(plan, arrows.map(|arrow| (arrow.from, arrow.to)).collect())?;
    let tree = Tree::of(&spine);
    let mut columns: Vec<f64> = ranked.into_iter().map(|rank| rank as f64).collect();
    tree.centre_branches(&spine, &mut columns);
    let cells: Vec<Point> = columns
        .iter()
        .map(|&column| plan.oriented(point(column, 0.0)))
        .collect();
    let along: Vec<f64> = spacing::of_cells(plan, &cells)
        .into_iter()
        .map(|p| plan.oriented(p).x)
        .collect();
    let levels = tree.levels(&spine, &room(plan, &spine, &along));
    Ok(Some(
        along
            .into_iter()
            .zip(levels)
            .map(|(x, y)| plan.oriented(point(x, y)))
            .collect(),
    ))
}

impl Spine {
    fn of(plan: &Plan) -> Option<Self> {
        let size = plan.states.len();
        let mut order = Vec::new();
        finish_order(
            plan,
            plan.starts().next()?,
            &mut vec![false; size],
            &mut order,
        );
        if order.len() < size {
            return None;
        }
        let mut spine = Self {
            order,
            sources: vec![Vec::new(); size],
            leads: vec![Vec::new(); size],
        };
        for p in spine.order.clone() {
            spine.add(p, plan);
        }
        spine.order.reverse();
        Some(spine)
    }

    /// All that lies ahead of `p` has been added, and nothing that lies behind it.
    fn add(&mut self, p: usize, plan: &Plan) {
        let targets = plan
            .links()
            .filter(|arrow| arrow.from == p)
            .map(|arrow| arrow.to);
        let ahead: Vec<usize> = targets.filter(|&q| !self.leads[q].is_empty()).collect();
        let reached = |q: usize| q == p || ahead.iter().any(|&next| self.leads[next][q]);
        self.leads[p] = (0..plan.states.len()).map(reached).collect();
        for &q in &ahead {
            if ahead
                .iter()
                .all(|&other| other == q || !self.leads[other][q])
            {
                self.sources[q].push(p);
            }
        }
    }
}

/// The states in the order in which a depth-first search is done with them.
fn finish_order(plan: &Plan, p: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    seen[p] = true;
    for arrow in plan.links().filter(|arrow| arrow.from == p) {
        if !seen[arrow.to] {
            finish_order(plan, arrow.to, seen, order);
        }
    }
    order.push(p);
}

/// How far something reaches above its level, and how far below.
#[derive(Clone, Copy)]
struct Extent {
    above: f64,
    below: f64,
}

/// The room that each state needs, with the arcs that pass over and under it and its box.
fn room(plan: &Plan, spine: &Spine, along: &[f64]) -> Vec<Extent> {
    let height = |arrow: &Arrow| 24.0 + 0.06 * (along[arrow.from] - along[arrow.to]).abs();
    let arcs: Vec<&Arrow> = plan
        .links()
        .filter(|arrow| !spine.sources[arrow.to].contains(&arrow.from))
        .collect();
    let each = (0..plan.states.len()).map(|q| {
        let spans = |first: usize, last: usize| spine.leads[first][q] && spine.leads[q][last];
        let over: f64 = arcs
            .iter()
            .filter(|arc| spans(arc.to, arc.from))
            .map(|arc| height(arc))
            .sum();
        let under: f64 = arcs
            .iter()
            .filter(|arc| spans(arc.from, arc.to))
            .map(|arc| height(arc))
            .sum();
        let (lid, floor) = plan
            .group_of(q)
            .map_or((0.0, 0.0), |group| (plan.groups[group].label.y + 3.0, 6.0));
        let radius = plan.states[q].size.y / 2.0;
        Extent {
            above: radius + over + lid,
            below: radius + under + floor,
        }
    });
    each.collect()
}

/// For each state, the last that every path to it passes through, and the branches that start there.
struct Tree {
    parents: Vec<usize>,
    branches: Vec<Vec<usize>>,
}

impl Tree {
    fn of(spine: &Spine) -> Self {
        let size = spine.order.len();
        let mut tree = Self {
            parents: vec![spine.order[0]; size],
            branches: vec![Vec::new(); size],
        };
        for &q in &spine.order[1..] {
            let first = tree.ancestors(spine.sources[q][0]);
            let common = first.into_iter().find(|&p| {
                spine.sources[q]
                    .iter()
                    .all(|&source| tree.dominates(p, source))
            });
            tree.parents[q] = common.unwrap_or(spine.order[0]);
        }
        for q in (0..size).filter(|&q| spine.sources[q].len() == 1) {
            tree.branches[tree.parents[q]].push(q);
        }
        tree
    }

    /// From `q` itself up to the start.
    fn ancestors(&self, q: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(q), |&p| {
            Some(self.parents[p]).filter(|&parent| parent != p)
        })
    }

    fn dominates(&self, p: usize, q: usize) -> bool {
        self.ancestors(q).any(|ancestor| ancestor == p)
    }

    /// Moves a short branch to half way between its fork and where it joins the others.
    fn centre_branches(&self, spine: &Spine, columns: &mut [f64]) {
        for &fork in spine.order.iter().filter(|&&q| self.branches[q].len() > 1) {
            for &branch in &self.branches[fork] {
                let inside: Vec<bool> = (0..columns.len())
                    .map(|q| self.dominates(branch, q))
                    .collect();
                let members = || (0..inside.len()).filter(|&q| inside[q]);
                let joins = (0..inside.len())
                    .filter(|&q| !inside[q] && spine.sources[q].iter().any(|&p| inside[p]));
                let end = members().map(|q| columns[q]).fold(0.0, f64::max);
                let before = columns[branch] - columns[fork];
                let after = joins
                    .map(|q| columns[q] - end)
                    .reduce(f64::min)
                    .unwrap_or(before);
                let shift = (after.max(1.0) - before).floor() / 2.0;
                members().for_each(|q| columns[q] += shift);
            }
        }
    }

    fn levels(&self, spine: &Spine, room: &[Extent]) -> Vec<f64> {
        let mut extents = room.to_vec();
        let mut offsets = vec![0.0; room.len()];
        for &q in spine.order.iter().rev() {
            self.stack(q, &extents, &mut offsets);
            for child in (0..room.len()).filter(|&child| child != q && self.parents[child] == q) {
                extents[q].above = extents[q].above.max(extents[child].above - offsets[child]);
                extents[q].below = extents[q].below.max(extents[child].below + offsets[child]);
            }
        }
        (0..room.len())
            .map(|q| self.ancestors(q).map(|p| offsets[p]).sum::<f64>().round())
            .collect()
    }

    /// Sets the branches of a fork one under another, with the outer two equally far from it.
    fn stack(&self, fork: usize, extents: &[Extent], offsets: &mut [f64]) {
        let branches = &self.branches[fork];
        for pair in branches.windows(2) {
            offsets[pair[1]] =
                offsets[pair[0]] + extents[pair[0]].below + GAP + extents[pair[1]].above;
        }
        let middle = branches.last().map_or(0.0, |&last| offsets[last] / 2.0);
        branches
            .iter()
            .for_each(|&branch| offsets[branch] -= middle);
    }
}
