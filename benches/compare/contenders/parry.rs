//! `parry2d-f64`, with its convex shapes made once, behind a box filter or its own tree.

use parry2d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry2d_f64::math::{Pose, Vector};
use parry2d_f64::partitioning::{Bvh, BvhBuildStrategy, BvhWorkspace};
use parry2d_f64::query::details::{
    closest_points_support_map_support_map as closest_points,
    intersection_test_support_map_support_map as overlap,
};
use parry2d_f64::query::{ClosestPoints, NonlinearRigidMotion, cast_shapes_nonlinear};
use parry2d_f64::shape::{ConvexPolygon, TriMesh};
use parry2d_f64::transformation::hertel_mehlhorn;

use crate::inputs::Input;
use crate::row::Work;

fn convert(pose: gpci::Pose) -> Pose {
    Pose::new(Vector::new(pose.x, pose.y), pose.angle)
}

fn outline(input: &Input, body: usize) -> Vec<Vector> {
    input.ring(input.rings[body]).iter().map(|point| Vector::new(point.x, point.y)).collect()
}

fn hull(points: &[Vector]) -> ConvexPolygon {
    ConvexPolygon::from_convex_hull(points).unwrap()
}

/// A few bodies of one convex shape.
pub struct Arms {
    shape: ConvexPolygon,
    poses: Vec<Pose>,
    boxes: Vec<Aabb>,
}

impl Arms {
    pub fn new(input: &Input) -> Arms {
        Arms { shape: hull(&outline(input, 0)), poses: Vec::new(), boxes: Vec::new() }
    }

    fn pose(&mut self, poses: &[gpci::Pose]) {
        self.poses.clear();
        self.poses.extend(poses.iter().copied().map(convert));
        self.boxes.clear();
        self.boxes.extend(self.poses.iter().map(|pose| self.shape.aabb(pose)));
    }

    /// Stops at the first pair whose boxes overlap and that passes the test.
    fn any_near(&self, mut test: impl FnMut(usize, usize) -> bool) -> bool {
        let boxes = &self.boxes;
        (0..boxes.len())
            .any(|a| (a + 1..boxes.len()).any(|b| boxes[a].intersects(&boxes[b]) && test(a, b)))
    }

    /// The lesser of a pair's gap and `least`, which lets GJK stop early.
    fn gap(&self, a: usize, b: usize, least: f64) -> f64 {
        let relative = self.poses[a].inv_mul(&self.poses[b]);
        match closest_points(&relative, &self.shape, &self.shape, least) {
            ClosestPoints::Intersecting => 0.0,
            ClosestPoints::WithinMargin(own, other) => least.min(own.distance(relative * other)),
            ClosestPoints::Disjoint => least,
        }
    }

    pub fn least_gap(&mut self, poses: &[gpci::Pose]) -> f64 {
        self.pose(poses);
        let mut least = f64::MAX;
        // Pairs whose boxes overlap come first: their gap rules most of the others out.
        self.any_near(|a, b| {
            least = self.gap(a, b, least);
            least == 0.0
        });
        for (a, own) in self.boxes.iter().enumerate() {
            for (b, other) in self.boxes.iter().enumerate().skip(a + 1) {
                let apart = (own.mins - other.maxs).max(other.mins - own.maxs).max(Vector::ZERO);
                if apart != Vector::ZERO && apart.length_squared() < least * least {
                    least = self.gap(a, b, least);
                }
            }
        }
        least
    }
}

pub fn collides(input: &'static Input) -> Work {
    let mut arms = Arms::new(input);
    Box::new(move |case, answer| {
        arms.pose(input.configuration(case).unwrap());
        let Arms { shape, poses, .. } = &arms;
        answer.value =
            arms.any_near(|a, b| overlap(&poses[a].inv_mul(&poses[b]), shape, shape)).into();
    })
}

pub fn clearance(input: &'static Input) -> Work {
    let mut arms = Arms::new(input);
    Box::new(move |case, answer| answer.value = arms.least_gap(input.configuration(case).unwrap()))
}

pub fn first_contact(input: &'static Input) -> Work {
    let (mut arms, mut motions) = (Arms::new(input), Vec::new());
    let reach = arms.shape.points().iter().map(|point| point.length()).fold(0.0, f64::max);
    Box::new(move |case, answer| {
        let (from, to) = input.step(case);
        arms.pose(from);
        motions.clear();
        for (body, (from, &to)) in from.iter().zip(to).enumerate() {
            let (shift, turn) = (Vector::new(to.x - from.x, to.y - from.y), to.angle - from.angle);
            motions.push(NonlinearRigidMotion::new(arms.poses[body], Vector::ZERO, shift, turn));
            // A vertex strays from its chord by at most reach × turn² / 8.
            let ends = arms.boxes[body].merged(&arms.shape.aabb(&convert(to)));
            arms.boxes[body] = ends.loosened(reach * turn * turn / 8.0);
        }
        let (shape, mut first) = (&arms.shape, f64::INFINITY);
        arms.any_near(|a, b| {
            let end = first.min(1.0);
            let hit = cast_shapes_nonlinear(&motions[a], shape, &motions[b], shape, 0.0, end, true);
            first = hit.unwrap().map_or(first, |hit| hit.time_of_impact);
            first == 0.0
        });
        answer.value = first;
    })
}

/// DESI. The tree is built once and refitted, since no positioner leaves its place. Theta is
/// concave: its convex parts are tried only where its hull is hit.
pub fn collisions(input: &'static Input) -> Work {
    let hulls = [0, 1].map(|body| hull(&outline(input, body)));
    let mesh = TriMesh::from_polygon(outline(input, 0)).unwrap();
    let parts: Vec<_> =
        hertel_mehlhorn(mesh.vertices(), mesh.indices()).iter().map(|p| hull(p)).collect();
    let place = |poses: &[gpci::Pose], world: &mut Vec<Pose>| {
        world.clear();
        world.extend(poses.chunks_exact(2).flat_map(|joints| {
            let theta = convert(joints[0]);
            [theta, theta * convert(joints[1])]
        }));
    };
    let (mut world, mut workspace) = (Vec::new(), BvhWorkspace::default());
    place(input.configuration(0).unwrap(), &mut world);
    let leaves = world.iter().enumerate().map(|(body, pose)| (body, hulls[body % 2].aabb(pose)));
    let mut tree = Bvh::from_iter(BvhBuildStrategy::Binned, leaves);
    Box::new(move |case, answer| {
        place(input.configuration(case).unwrap(), &mut world);
        for (body, pose) in world.iter().enumerate() {
            tree.insert_or_update_partially(hulls[body % 2].aabb(pose), body as u32, 0.0);
        }
        tree.refit(&mut workspace);
        tree.traverse_bvtt_single_tree::<false>(&mut workspace, &mut |a, b| {
            let (other, phi) =
                if b % 2 == 1 { (a as usize, b as usize) } else { (b as usize, a as usize) };
            if phi % 2 == 0 || other / 2 == phi / 2 {
                return;
            }
            let relative = world[other].inv_mul(&world[phi]);
            let hits = |shape: &ConvexPolygon| overlap(&relative, shape, &hulls[1]);
            if hits(&hulls[other % 2]) && (other % 2 == 1 || parts.iter().any(hits)) {
                answer.pairs.push([a, b]);
            }
        });
    })
}
