//! The wavy line of a path, and the outline of a blob.

use super::geometry::{Curve, Point, Rect, point};
use super::layout::{EdgeShape, Route};

/// The length of one crest, and the height of its control points, in pixels.
const CREST: f64 = 7.5;
const HEIGHT: f64 = 3.4;

/// The line is straight for this far before its end, so that the arrowhead sits well.
const NECK: f64 = 11.0;

/// `route` with a wave about its line.
pub fn along(route: &Route) -> Route {
    let places: Vec<(Point, Point)> = (0..=100).map(|percent| route.at(percent)).collect();
    let mut lengths = vec![0.0];
    for pair in places.windows(2) {
        lengths.push(lengths[lengths.len() - 1] + pair[0].0.distance(pair[1].0));
    }
    let at = |length: f64, height: f64| {
        let next = lengths
            .partition_point(|&other| other < length)
            .clamp(1, 100);
        let share = (length - lengths[next - 1]) / (lengths[next] - lengths[next - 1]).max(1e-9);
        let (from, direction) = places[next - 1];
        from.lerp(places[next].0, share) + direction.unit().left() * height
    };
    let wavy = lengths[100] - NECK;
    let crests = (wavy / CREST).round();
    if crests < 1.0 {
        return route.clone();
    }
    let crest = |number: usize| {
        let height = if number.is_multiple_of(2) {
            HEIGHT
        } else {
            -HEIGHT
        };
        let controls = [(0.0, 0.0), (0.36, height), (0.64, height), (1.0, 0.0)];
        Curve(controls.map(|(share, height)| at((number as f64 + share) * wavy / crests, height)))
    };
    let neck = Curve::line(at(wavy, 0.0), route.end());
    Route {
        shape: EdgeShape::Spline,
        path: (0..crests as usize).map(crest).chain([neck]).collect(),
        ..*route
    }
}

/// A closed, smooth line round the states in `border`.
pub fn blob(border: Rect) -> [Curve; 4] {
    let Rect { min, max } = border.grown(4.0);
    let centre = border.centre();
    let sides = [
        point(centre.x, min.y),
        point(max.x, centre.y),
        point(centre.x, max.y),
        point(min.x, centre.y),
    ];
    let corners = [point(max.x, min.y), max, point(min.x, max.y), min];
    std::array::from_fn(|at| {
        let (from, corner, to) = (sides[at], corners[at], sides[(at + 1) % 4]);
        Curve([from, from.lerp(corner, 0.9), to.lerp(corner, 0.9), to])
    })
}
