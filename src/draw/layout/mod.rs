//! From a plan to a scene: where each state, arrow, label and box stands.
//!
//! Graphviz ranks and orders the states ([`skeleton`]), and a small machine is then settled on a
//! grid ([`grid`]). Arrows are drawn as a textbook draws them, straight or as plain arcs
//! ([`route`]). If some label then has no room, the states move apart and it is tried again.

mod canvas;
mod course;
mod flow;
mod grid;
mod nested;
mod route;
mod skeleton;
mod spacing;
mod spot;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use course::Course;

use super::geometry::{Curve, Point, Rect, point};
use super::plan::{Kind, Places, Plan};
use super::worker::Refusal;
use skeleton::Skeleton;

/// How far the states are moved apart at each try.
const SPREADS: [Point; 8] = [
    point(1.0, 1.0),
    point(1.0, 1.25),
    point(1.25, 1.25),
    point(1.25, 1.65),
    point(1.65, 1.65),
    point(2.2, 2.2),
    point(3.0, 3.0),
    point(4.5, 4.5),
];

#[derive(Debug, Serialize, Deserialize)]
pub struct Scene {
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
    /// For each state, its start arrow.
    pub entries: Vec<Option<Route>>,
    pub boxes: Vec<Enclosure>,
    pub frame: Rect,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Route {
    pub course: Course,
    /// From border to border. It is never empty.
    pub path: Vec<Curve>,
    /// The middle of its label.
    pub label: Point,
    /// How far along the path the label stands, in percent.
    pub along: u8,
    /// Whether some line runs through the label.
    pub crossed: bool,
}

impl Route {
    pub fn start(&self) -> Point {
        self.path[0].0[0]
    }

    pub fn end(&self) -> Point {
        self.path[self.path.len() - 1].0[3]
    }

    /// The point at `percent` of the way, and the direction there.
    pub fn at(&self, percent: u8) -> (Point, Point) {
        let place = f64::from(percent) / 100.0 * self.path.len() as f64;
        let index = (place as usize).min(self.path.len() - 1);
        let (curve, t) = (&self.path[index], place - index as f64);
        (curve.at(t), curve.direction(t))
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Enclosure {
    pub border: Rect,
    /// The middle of its label.
    pub title: Point,
}

pub fn scene(plan: &Plan) -> Result<Scene, Refusal> {
    let skeleton = place(plan)?;
    let mut best = route::all(plan, &skeleton);
    let is_even = |spread: &&Point| spread.x == spread.y || !plan.is_crowded();
    for (tries, &spread) in SPREADS.iter().filter(is_even).enumerate().skip(1) {
        let bears_crossings =
            tries > 2 || plan.is_crowded() || matches!(plan.places, Places::Pinned(_));
        if best.faults == 0 && (best.crossed == 0 || bears_crossings) {
            break;
        }
        let wider = route::all(plan, &skeleton.spread(spread));
        if (wider.faults, wider.crossed) < (best.faults, best.crossed) {
            best = wider;
        }
    }
    Ok(best.scene)
}

fn place(plan: &Plan) -> Result<Skeleton, Refusal> {
    let centres = match &plan.places {
        _ if plan.states.is_empty() => Vec::new(),
        Places::Cells(cells) => {
            spacing::of_cells(plan, &spacing::fill(plan, cells, point(1.0, 1.0)))
        }
        Places::Scaled(places) => spacing::to_scale(plan, places),
        Places::Pinned(places) => spacing::fill(plan, places, spacing::pitch(plan)),
        Places::Free => return place_freely(plan),
    };
    Ok(Skeleton::new(centres))
}

fn place_freely(plan: &Plan) -> Result<Skeleton, Refusal> {
    let is_small = plan.states.len() <= grid::MOST_STATES;
    let flows = plan.kind == Kind::Flow && plan.engine.is_none();
    let centres = if flows && let Some(centres) = flow::place(plan)? {
        centres
    } else if !plan.groups.is_empty() {
        nested::place(plan)?
    } else if plan.engine.is_some() {
        spacing::turned(plan, &skeleton::of(plan, false)?.centres)
    } else if is_small && plan.is_crowded() && plan.links().count() * 2 > plan.states.len() * 5 {
        spacing::ring(plan)
    } else if is_small {
        spacing::of_cells(
            plan,
            &grid::settle(plan, &skeleton::of(plan, false)?.centres),
        )
    } else {
        return skeleton::of(plan, true);
    };
    Ok(Skeleton::new(centres))
}
