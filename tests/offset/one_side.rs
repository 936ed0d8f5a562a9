//! Offsets to one side, against a curve that is built piece by piece and tested point by point.

use std::f64::consts::{FRAC_PI_4, PI, SQRT_2};

use gpci::{ArcVertex, Join, Offset, OffsetOptions, Outline, Point, Pose, Side};

use crate::common::outlines::outline_from_wkt;
use crate::common::random::Random;
use crate::common::rounds;
use crate::oracle::{Edge, Region};

const STEP: f64 = 1e-6;
const SQUARE_JOINS: [Join; 3] =
    [Join::Bevel, Join::Mitre { limit: 1.2 }, Join::Mitre { limit: 4.0 }];

fn offset(outline: &Outline, distance: f64, join: Join, side: Side) -> Outline {
    let (mut result, options) = (Offset::new(), OffsetOptions::default());
    outline.offset_into(distance, options.with_join(join).with_side(side), &mut result).unwrap();
    result.outline().clone()
}

/// The vertices of each path at which it ends or turns.
fn corners(wkt: &str, join: Join, side: Side) -> Vec<Vec<[f64; 2]>> {
    let result = offset(&outline_from_wkt(wkt), 1.0, join, side);
    let corners = |vertices: &[ArcVertex]| {
        let rounded = |v: &ArcVertex| [v.point.x, v.point.y].map(|c| (c * 1e9).round() / 1e9);
        let mut kept: Vec<[f64; 2]> = Vec::new();
        for c in vertices.iter().map(rounded) {
            if let [.., a, b] = kept[..]
                && (b[0] - a[0]) * (c[1] - a[1]) == (b[1] - a[1]) * (c[0] - a[0])
            {
                kept.pop();
            }
            kept.push(c);
        }
        kept
    };
    result.rings().map(|ring| corners(ring.vertices)).collect()
}

#[test]
fn the_curve_ends_level_with_the_path() {
    for join in SQUARE_JOINS {
        assert_eq!(corners("LINESTRING (0 0, 10 0)", join, Side::Left), [[[0., 1.], [10., 1.]]]);
        assert_eq!(corners("LINESTRING (0 0, 10 0)", join, Side::Right), [[[0., -1.], [10., -1.]]]);
    }
}

#[test]
fn an_end_on_the_path_hides_nothing_beyond_it() {
    let path = "LINESTRING (4 0, 4 4, 0 4, 0 0, 2 0, 8 0)";
    let expected = [[[5., 1.], [5., 5.], [-1., 5.], [-1., -1.], [8., -1.]]];
    assert_eq!(corners(path, Join::Mitre { limit: 4.0 }, Side::Right), expected);
    assert_eq!(corners(path, Join::Bevel, Side::Right).len(), 1);
}

fn left_of(heading: Point) -> Point {
    Point::new(-heading.y, heading.x)
}

/// A point of the untrimmed curve, and the direction away from the path there.
type Sample = (Point, Point);

/// All that is within the distance of some paths, or in the joins on either side of them.
struct Buffer {
    paths: Region,
    distance: f64,
    /// Convex, from the corner outwards, and its side: 1 for the left, -1 for the right.
    joins: Vec<(Vec<Point>, f64)>,
}

impl Buffer {
    fn new(outline: &Outline, distance: f64, join: Join) -> Buffer {
        let (paths, mut joins) = (Region::of(outline), Vec::new());
        for (_, edges) in &paths.rings {
            let next = edges.iter().cycle().skip(1);
            for (before, after) in edges.iter().zip(next).filter(|(a, b)| a.end == b.start) {
                let (arriving, leaving) = (before.heading(1.0), after.heading(0.0));
                let turn = arriving.cross(leaving).atan2(arriving.dot(leaving));
                // A path that doubles back is gone round from both sides.
                let is_outer = |sign: &f64| sign * turn < -1e-9 || turn.abs() > PI - 1e-9;
                for sign in [1.0, -1.0].into_iter().filter(is_outer) {
                    let rim = join_rim(arriving, leaving, turn.abs() / 2.0, sign, join);
                    let rim = rim.into_iter().map(|arm| after.start + arm * distance);
                    joins.push(([after.start].into_iter().chain(rim).collect(), sign));
                }
            }
        }
        Buffer { paths, distance, joins }
    }

    /// Whether the point is more than `depth` inside some part.
    fn holds(&self, point: Point, depth: f64) -> bool {
        let in_join = |(corners, sign): &(Vec<Point>, f64)| {
            let next = corners.iter().cycle().skip(1);
            let sides = corners.iter().zip(next).filter(|(a, b)| (**b - **a).length() > 1e-9);
            sides
                .into_iter()
                .all(|(&a, &b)| (b - a).cross(point - a) * sign < -depth * (b - a).length())
        };
        self.paths.distance_to_edges(point) < self.distance - depth
            || self.joins.iter().any(in_join)
    }

    /// Points all along the untrimmed curve on the left (1) or the right (-1).
    fn samples(&self, sign: f64, random: &mut Random) -> Vec<Sample> {
        let mut samples = Vec::new();
        for share in [0.01, 0.2, 0.4, 0.6, 0.8, 0.98].map(|low| low + random.between(0.0, 0.01)) {
            for edge in self.paths.edges() {
                let away = left_of(edge.heading(share)) * sign;
                samples.push((edge.at(share) + away * self.distance, away));
            }
            for (corners, _) in self.joins.iter().filter(|join| join.1 == sign) {
                for side in corners[1..].windows(2).filter(|p| (p[1] - p[0]).length() > 1e-3) {
                    let along = side[1] - side[0];
                    samples
                        .push((side[0] + along * share, left_of(along) * (sign / along.length())));
                }
            }
        }
        samples
    }

    fn has_on_its_rim(&self, point: Point, away: Point) -> bool {
        !self.holds(point, 1e-10) && !self.holds(point + away * STEP, 0.0)
    }
}

/// The rim of a join at a distance of 1, from the corner, in the order of the path.
fn join_rim(arriving: Point, leaving: Point, half_turn: f64, sign: f64, join: Join) -> Vec<Point> {
    let limit = if let Join::Mitre { limit } = join { limit } else { 1.0 };
    let run_on = half_turn.tan().abs().min((limit - half_turn.cos()) / half_turn.sin());
    let (from, to) = (left_of(arriving) * sign, left_of(leaving) * sign);
    vec![from, from + arriving * run_on, to - leaving * run_on, to]
}

/// On a small grid, so that offsets often coincide with each other and with the ends.
fn random_path(random: &mut Random) -> Outline {
    let (size, has_arcs) = (random.pick(&[3, 5, 9]), random.chance(0.25));
    let (is_square, is_rough) = (random.chance(0.5), random.chance(0.2));
    let mut vertices = vec![ArcVertex::new(0.0, 0.0, 0.0)];
    for _ in 0..1 + random.below(7) {
        let last = vertices[vertices.len() - 1].point;
        let [x, y] = [0; 2].map(|_| random.below(size) as f64 - 1.0);
        let mut point = Point::new(x, y);
        if is_rough {
            point = point + Point::new(random.between(0.0, 1.0), random.between(0.0, 1.0));
        } else if is_square {
            point = random.pick(&[Point::new(x, last.y), Point::new(last.x, y)]);
        }
        let bulge = if has_arcs { random.pick(&[0.0, 0.1, -0.3, 0.7]) } else { 0.0 };
        vertices.extend((point != last).then_some(ArcVertex { point, bulge }));
    }
    vertices.extend((vertices.len() == 1).then_some(ArcVertex::new(2.0, 0.0, 0.0)));
    let angle = random.between(0.0, 7.0);
    let pose = Pose::new(0.0, 0.0, random.pick(&[0.0, 0.0, FRAC_PI_4, angle]));
    Outline::path(&vertices).unwrap().placed(pose).unwrap()
}

fn judge(buffer: &Buffer, curve: &Region, sign: f64, random: &mut Random) -> Result<(), String> {
    let samples = buffer.samples(sign, random);
    for &(point, away) in &samples {
        if buffer.has_on_its_rim(point, away) && curve.distance_to_edges(point) > STEP {
            return Err(format!("{point:?} is missing"));
        }
    }
    let is_beside = |edge: &Edge, point: Point, away: Point| {
        let foot = point - away * buffer.distance;
        let heading = edge.heading(edge.share_at(foot));
        edge.distance(foot) < STEP && (left_of(heading) * sign - away).length() < STEP
    };
    for edge in curve.edges().filter(|edge| edge.length() > 1e-3) {
        for share in [0.02, random.between(0.1, 0.9), 0.98] {
            let (point, away) = (edge.at(share), left_of(edge.heading(share)) * sign);
            let on_join = |(corners, side): &(Vec<Point>, f64)| {
                let way = |p: &[Point]| (p[0] - point).length() + (p[1] - point).length();
                *side == sign
                    && corners[1..].windows(2).any(|p| way(p) < (p[1] - p[0]).length() + 1e-9)
            };
            let is_ours = buffer.paths.edges().any(|own| is_beside(own, point, away))
                || buffer.joins.iter().any(on_join);
            // Between two sides exactly twice the distance apart, the curve may be there or not.
            if !is_ours || buffer.holds(point, STEP) {
                return Err(format!("{point:?} is not on the curve"));
            }
        }
    }
    for (index, (_, edges)) in curve.rings.iter().enumerate() {
        let (last, end) = (edges[edges.len() - 1], edges[edges.len() - 1].end);
        let is_touched = buffer.holds(end + left_of(last.heading(1.0)) * (1e-3 * sign), 0.0);
        let mut others = curve.rings.iter().enumerate().filter(|other| other.0 != index);
        if !is_touched && others.any(|(_, (_, other))| (other[0].start - end).length() < 1e-4) {
            return Err(format!("the curve is broken at {end:?}"));
        }
        if edges.iter().map(Edge::length).sum::<f64>() < STEP {
            return Err(format!("there is a crumb at {end:?}"));
        }
    }
    Ok(())
}

#[test]
fn the_curve_is_the_rim_of_the_buffer_on_that_side() {
    let fault = |seed| {
        let random = &mut Random(seed);
        let path = random_path(random);
        let (distance, join) =
            (random.pick(&[1.0, 1.0, 0.5, SQRT_2, 0.3]), random.pick(&SQUARE_JOINS));
        let (side, sign) = random.pick(&[(Side::Left, 1.0), (Side::Right, -1.0)]);
        let curve = Region::of(&offset(&path, distance, join, side));
        let fault = judge(&Buffer::new(&path, distance, join), &curve, sign, random).err()?;
        let path: Vec<_> =
            path.vertices().iter().map(|v| (v.point.x, v.point.y, v.bulge)).collect();
        Some(format!("seed {seed}: {fault}, {side:?} by {distance}, {join:?}: {path:?}"))
    };
    let faults: Vec<String> = rounds(4000).filter_map(fault).collect();
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(12)].join("\n")
    );
}
