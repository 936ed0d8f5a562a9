//! The five rules of a tolerance.

use gpci::{Error, IntersectionKind, Intersections, MeetingPoints, Method, Point, Pose, Shape};

use crate::agreed;
use crate::common::random::Random;
use crate::common::records::check_tolerance_rules;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene, scene_of};

const TOLERANCE: f64 = 1e-4;
const T: f64 = 1.0 / 16384.0;

#[test]
fn jittered_tangles_keep_the_rules() {
    for seed in rounds(500) {
        let random = &mut Random(seed);
        let mut lattice =
            Lattice { jitter: T * random.pick(&[0.0, 0.3, 1.0, 2.0]), ..Lattice::random(random) };
        lattice.step *= random.pick(&[1.0, 1.0, 3.0 * T]);
        let most = random.pick(&[1, 2, 4]);
        check_tolerance_rules(&mut lattice.tangle(random, TOLERANCE, 3, most));
    }
}

#[test]
fn methods_agree_where_edges_nearly_meet() {
    for seed in rounds(3000) {
        let random = &mut Random(seed);
        let mut lattice =
            Lattice { jitter: T * random.pick(&[0.0, 0.5, 1.0, 3.0]), ..Lattice::random(random) };
        lattice.step *= random.pick(&[1.0, 1.0, 20.0 * T, 2.0 * T]);
        lattice.size *= random.pick(&[1, 1, 10]);
        let (bodies, most) =
            if seed % 100 == 0 { (70, 2) } else { random.pick(&[(2, 1), (3, 2), (4, 4), (2, 12)]) };
        let mut scene = lattice.tangle(random, TOLERANCE, bodies, most);
        scene.set_self_intersections(random.chance(0.5));
        agreed(&mut scene);
    }
}

#[test]
fn a_corner_at_an_edge_or_a_corner_is_one_record() {
    for seed in rounds(3000) {
        let random = &mut Random(seed);
        let turn = random.between(-4.0, 4.0);
        let turn = random.pick(&[turn, 0.0, std::f64::consts::FRAC_PI_2]);
        let miss = Pose::new(0.0, 0.0, random.between(-4.0, 4.0))
            .place(Point::new(random.between(0.0, T / 2.0), 0.0));
        let mut wedge = |tip: Point, side: f64| {
            let mut far = |x: f64| {
                Point::new(x * random.between(0.1, 1.0), side * random.between(0.001, 1.0))
            };
            let mut ring = [tip, far(1.0), far(-1.0)];
            ring.rotate_left(random.below(3));
            if random.chance(0.5) {
                ring.reverse();
            }
            Shape::polygon(&ring).unwrap()
        };
        let slab =
            Shape::polygon(&[(-2.0, 0.0), (2.0, 0.0), (0.0, -3.0)].map(Point::from)).unwrap();
        let cases = [
            ([slab.clone(), wedge(miss, 1.0)], IntersectionKind::TIntersectionWithA),
            ([wedge(miss, 1.0), slab], IntersectionKind::TIntersectionWithB),
            (
                [wedge(miss, 1.0), wedge(Point::new(0.0, 0.0), -1.0)],
                IntersectionKind::VIntersection,
            ),
        ];
        for (shapes, kind) in cases {
            let mut scene = scene_of(TOLERANCE, shapes);
            scene.set_poses(0, &[Pose::new(100.0, -50.0, turn); 2]).unwrap();
            assert!(agreed(&mut scene).iter().map(|record| record.kind).eq([kind]), "{scene:?}");
        }
    }
}

/// The inset of the paper's Fig. 10.
#[test]
fn two_crossings_inside_the_tolerance_are_one() {
    let bodies = ["POLYGON ((-9 0, 9 0, 0 -9))", "POLYGON ((0 -0.00002, 5 5, -5 5))"];
    let mut points = MeetingPoints::new();
    for (tolerance, count) in [(0.0, 2), (TOLERANCE, 1)] {
        scene(tolerance, &bodies).meeting_points(Method::Sweep, &mut points).unwrap();
        assert_eq!((points.len(), points.intersections().len()), (count, count));
        assert!(points.iter().all(|point| point.bodies == [0, 1]));
    }

    // A needle right through: two true crossings, and one point.
    let needle = "POLYGON ((0 -1, 0.00004 1, -0.00004 1))";
    scene(TOLERANCE, &[bodies[0], needle]).meeting_points(Method::Auto, &mut points).unwrap();
    assert_eq!((points.len(), points.intersections().len()), (1, 2));
}

#[test]
fn meeting_points_are_the_clusters_of_the_records() {
    for seed in rounds(200) {
        let random = &mut Random(seed);
        let mut scene = Lattice { size: 30, step: T, jitter: T }.tangle(random, TOLERANCE, 4, 2);
        let mut points = MeetingPoints::new();
        scene.meeting_points(Method::Auto, &mut points).unwrap();
        let mut left: Vec<_> =
            points.intersections().iter().flat_map(|r| [(r.point, r), (r.end, r)]).collect();
        for found in points.iter() {
            let (mut cluster, mut bodies) = (vec![found.point], std::collections::BTreeSet::new());
            while let Some(index) =
                left.iter().position(|near| cluster.iter().any(|&p| (p - near.0).length() <= T))
            {
                let (point, record) = left.swap_remove(index);
                cluster.push(point);
                bodies.extend([record.a.body, record.b.body]);
            }
            assert!(bodies.iter().eq(found.bodies), "seed {seed}");
        }
        assert!(left.is_empty());
    }
}

#[test]
fn a_tolerance_that_doubles_cannot_resolve_is_refused() {
    let mut scene = scene(1e-9, &["LINESTRING (0 0, 1 0)", "LINESTRING (0 1, 1 1)"]);
    scene.set_pose(1, Pose::new(1e9, 0.0, 0.0)).unwrap();
    assert!(matches!(
        scene.intersect(Method::Auto, &mut Intersections::new()),
        Err(Error::LimitExceeded(_))
    ));
    scene.set_pose(1, Pose::default()).unwrap();
    assert!(agreed(&mut scene).is_empty());
}
