//! Offsets and their flattening, judged by distances.

use std::f64::consts::SQRT_2;

use gpci::{
    ArcVertex, Error, Join, Offset, OffsetOptions, Outline, OutlineBuilder, Point, Pose, Side,
};

use crate::check::Case;
use crate::common::random::Random;
use crate::draw::{Draw, Plane};
use crate::oracle::{Edge, Region};

/// From the refusal of a result that touches itself at every try.
const GIVES_UP: &str = "what doubles resolve";

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let plane = &mut Plane::new(draw);
    let join = draw.pick(&[Join::Round, Join::Round, Join::Bevel, Join::Mitre { limit: 2.0 }]);
    let distance = plane.length(draw) * draw.pick(&[1.0, -1.0, SQRT_2, 0.0]);
    let (distance, angle, has_arcs) = (draw.nudged(distance), draw.angle(), draw.one_in(2));
    let mut builder = OutlineBuilder::new();
    for (kind, points) in plane.rings(draw) {
        let bulges = [0.0, 1.0, -1.0, SQRT_2 - 1.0, 0.0, -1.0 - SQRT_2, 0.1, 1e-18];
        let vertex =
            |point| ArcVertex { point, bulge: if has_arcs { draw.pick(&bulges) } else { 0.0 } };
        let vertices: Vec<_> = points.into_iter().map(vertex).collect();
        if builder.ring(kind, &vertices).is_err() {
            return;
        }
    }
    let Ok(outline) = builder.build().and_then(|own| own.placed(Pose::new(0.0, 0.0, angle))) else {
        return;
    };
    // Whatever is asked, the answer is a result or a refusal.
    let options = OffsetOptions::default().with_join(join).with_side(Side::Left);
    _ = outline.offset_into(distance, options, &mut Offset::new());
    _ = outline.offset(distance);

    judge(&outline, distance, join, &mut Random(draw.below(256) as u64));
}

pub fn judge(outline: &Outline, distance: f64, join: Join, random: &mut Random) {
    // The oracle rounds, and the limits on coordinates would cut the result.
    let size = size_of(outline);
    let far = outline.vertices().iter().map(|vertex| vertex.point.length()).fold(0.0, f64::max);
    if size < 1e-15 || size < 1e-9 * far || far > 1e28 {
        return;
    }
    if (-1e-7 * size..=0.0).contains(&distance) {
        return check_thin_shrink(outline, distance, 1e-6 * size + 1e-13 * far, random);
    }
    let resolved = if distance > 0.0 { Ok(outline.clone()) } else { outline.offset(0.0) };
    let boundary = match resolved {
        Err(error) if error.to_string().contains(GIVES_UP) => return,
        other => other.unwrap(),
    };
    let case = Case { boundary: &boundary, join, probes: 16, ..Case::new(outline, distance, size) };
    // Where arcs touch, the tip of the cusp between them is thinner than rounding for this long.
    let slack = if distance > 0.0 { case.slack } else { case.slack.max(2e-5 * size) };
    let reach = slack - distance * if join == Join::Round { 1.0 } else { 5f64.sqrt() };
    let tolerance = 6e-14 * (size + distance.abs()) + 2.0 * f64::EPSILON * far;
    let is_in_doubt =
        |place| distance < 0.0 && is_near_thin_crack(outline, (place, reach), tolerance, slack);
    if let Err(fault) = (Case { slack, is_in_doubt: &is_in_doubt, ..case }).run(random) {
        assert!(fault.contains(GIVES_UP), "{fault}\nby {distance:?}, {join:?}: {outline:?}");
    }
}

/// Whether two edges, within `reach` of a place, run side by side for about `length`: not as one, but
/// so close that a shrink and the outline resolved at 0 may each take the crack as open or closed.
fn is_near_thin_crack(
    outline: &Outline,
    (place, reach): (Point, f64),
    tolerance: f64,
    length: f64,
) -> bool {
    let given = Region::new(outline, place);
    let (edges, widest, step) = (Vec::from_iter(given.edges()), 1e5 * tolerance, length / 4.0);
    let runs_beside = |edge: &Edge, other: &Edge| {
        let (mut along, mut was_close) = (0.0, false);
        while along < edge.length() {
            let point = edge.at(along / edge.length());
            let width = other.distance(point);
            let excess = (width - widest).max(point.length() - reach - length);
            if excess <= 0.0 && was_close && width > tolerance / 4.0 {
                return true;
            }
            (along, was_close) = (along + excess.max(step), excess <= 0.0);
        }
        false
    };
    let mut pairs = (0..edges.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.any(|(a, b)| runs_beside(edges[a], edges[b]))
}

/// A crack thinner than the solver's tolerance may count as outside or not, so the outline resolved
/// at distance 0 is no judge here. Either way, nothing changes but within `slack` of a given edge.
fn check_thin_shrink(outline: &Outline, distance: f64, slack: f64, random: &mut Random) {
    let origin = outline.vertices()[0].point;
    let given = Region::new(outline, origin);
    let shrunk = match outline.offset(distance) {
        Ok(shrunk) => Region::new(&shrunk, origin),
        // Such cracks can leave the result touching itself at every try.
        Err(Error::LimitExceeded(_)) => return,
        Err(other) => panic!("{other} by {distance}: {outline:?}"),
    };
    for edge in shrunk.edges() {
        let on_rim = edge.at(random.between(0.0, 1.0));
        assert!(given.distance_to_edges(on_rim) <= slack, "{on_rim:?} by {distance}: {outline:?}");
    }
    for edge in given.edges() {
        let step = Point::new(random.between(-9.0, 9.0), random.between(-9.0, 9.0)) * slack;
        let probe = edge.at(random.between(0.0, 1.0)) + step * random.pick(&[1.0, 1e4]);
        let is_same = given.is_solid_at(probe) == shrunk.is_solid_at(probe);
        let is_near = given.distance_to_edges(probe) <= slack;
        assert!(is_same || is_near, "{probe:?} by {distance}: {outline:?}");
    }
}

fn size_of(outline: &Outline) -> f64 {
    let vertices = outline.vertices();
    vertices.iter().map(|vertex| (vertex.point - vertices[0].point).length()).fold(0.0, f64::max)
}
