//! Points and segments against shapes and scenes, and the report on a shape.

use gpci::{Interval, Point, Pose, Shape, Winding};

use crate::common::oracle::{Body, Edge, exact};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene_of, shape};
use crate::jumble;

fn clip(shape: &Shape, from: impl Into<Point>, to: impl Into<Point>) -> Vec<(f64, f64)> {
    let mut parts = Vec::new();
    shape.clip_segment(from.into(), to.into(), &mut parts).unwrap();
    parts.iter().map(|&Interval { start, end }| (start, end)).collect()
}

#[test]
fn clipping_handles_parallels_corners_and_single_points() {
    // The second is the same square, but takes the general path.
    for square in [
        "POLYGON ((0 0, 0 4, 4 4, 4 0))",
        "GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 4, 0 4)), POINT (99 7))",
    ]
    .map(shape)
    {
        assert_eq!(clip(&square, (-2.0, 1.0), (6.0, 1.0)), [(0.25, 0.75)]);
        assert_eq!(clip(&square, (-2.0, 0.0), (6.0, 0.0)), [(0.25, 0.75)]);
        assert_eq!(clip(&square, (-2.0, -1e-20), (6.0, -1e-20)), []);
        assert_eq!(clip(&square, (-1.0, 1.0), (3.0, -3.0)), [(0.25, 0.25)]);
        assert_eq!(clip(&square, (1.0, 1.0), (2.0, 2.0)), [(0.0, 1.0)]);
        assert_eq!(clip(&square, (4.0, 1.0), (5.0, 2.0)), [(0.0, 0.0)]);
        assert_eq!(clip(&square, (4.0, 1.0), (4.0, 1.0)), [(0.0, 1.0)]);
        assert_eq!(clip(&square, (1.0, 1.0), (1.0, 1.0)), [(0.0, 1.0)]);
        assert_eq!(clip(&square, (5.0, 0.0), (5.0, 0.0)), []);
    }
}

#[test]
fn clipping_agrees_with_the_oracle() {
    for seed in rounds(2500) {
        let random = &mut Random(seed);
        let (lattice, most) = (Lattice::random(random), random.pick(&[1, 2, 5, 20]));
        let shape = lattice.shape(random, most);
        let (from, to) = (lattice.point(random), lattice.point(random));
        let parts = clip(&shape, from, to);
        let bodies =
            Body::all(&scene_of(0.0, [shape.clone(), Shape::polyline(&[from, to]).unwrap()]));
        let context = format!("{from:?} to {to:?} in {shape:?}: {parts:?}");
        assert_eq!(!parts.is_empty(), bodies[0].meets(&bodies[1]), "{context}");
        assert!(parts.iter().all(|part| 0.0 <= part.0 && part.0 <= part.1 && part.1 <= 1.0));
        assert!(parts.windows(2).all(|pair| pair[0].1 < pair[1].0));

        let is_listed =
            |at: f64| parts.iter().any(|part| part.0 - 1e-12 <= at && at <= part.1 + 1e-12);
        for at in (0..=32)
            .map(|step| f64::from(step) / 32.0)
            .chain(parts.iter().flat_map(|part| [part.0, part.1]))
        {
            let point = from + (to - from) * at;
            if is_listed(at) {
                assert!(bodies[0].distance_to(point) < 1e-11, "{at}: {context}");
            } else if Edge::closed(from, to).holds(&exact(point)) {
                assert!(!bodies[0].covers(&exact(point)), "{at}: {context}");
            }
        }
    }
}

#[test]
fn points_and_segments_find_the_bodies_of_the_oracle() {
    let mut hits = 0;
    for seed in rounds(30) {
        let random = &mut Random(seed);
        let (count, span) = if seed % 10 == 0 { (70, 25.0) } else { (6, 6.0) };
        let mut scene = jumble(random, count, span);
        let (bodies, mut found) = (Body::all(&scene), Vec::new());
        let rules: Vec<_> = scene
            .bodies()
            .iter()
            .map(|body| (body.is_enabled() && body.category() & 3 != 0, body.margin()))
            .collect();
        let seen = || (0..count).filter(|&body| rules[body].0);
        for _ in 0..12 {
            let [from, to] = [(); 2]
                .map(|()| Point::new(random.between(-span, span), random.between(-span, span)));
            scene.bodies_at(from, 3, &mut found).unwrap();
            let covering = seen().filter(|&body| bodies[body].distance_to(from) <= rules[body].1);
            assert!(covering.eq(found.iter().map(|&body| body as usize)), "seed {seed}");

            let hit = scene.first_hit(from, to, 3).unwrap();
            if let Some(hit) = hit {
                assert!(
                    bodies[hit.body as usize].distance_to(hit.point)
                        < rules[hit.body as usize].1 + 1e-9
                );
                assert_eq!(hit.parameter == 0.0, !found.is_empty());
                hits += 1;
            }
            let free = hit.map_or(1.0, |hit| hit.parameter - 1e-6);
            let before = Body::of(
                &scene_of(0.0, [Shape::polyline(&[from, from + (to - from) * free]).unwrap()]),
                0,
            );
            assert!(
                free < 0.0 || seen().all(|body| bodies[body].distance(&before) > rules[body].1),
                "seed {seed}"
            );
        }
    }
    assert!(hits > 100);
}

#[test]
fn the_report_tells_the_class_of_a_shape() {
    let (left, right) = (Some(Winding::CounterClockwise), Some(Winding::Clockwise));
    let cases = [
        ("POLYGON ((0 0, 2 0, 2 0, 4 0, 4 4, 0 0))", (true, true, left, 8.0)),
        ("POLYGON ((0 0, 0 4, 1 1, 4 0))", (false, true, right, 4.0)),
        ("POLYGON ((0 0, 9 0, 9 9, 0 9), (0 0, 2 1, 1 2))", (false, true, left, 79.5)),
        ("POLYGON ((0 0, 2 2, 2 0, 0 2))", (false, false, None, 0.0)),
        ("POLYGON ((0 9, -5 -7, 8 3, -8 3, 5 -7))", (false, false, left, 110.0)),
        ("POLYGON ((0 0, 1 1, 2 2))", (false, false, None, 0.0)),
        ("LINESTRING (0 0, 1 0, 0 1, 0 0)", (false, true, None, 0.0)),
    ];
    for (text, expected) in cases {
        let report = shape(text).report().unwrap();
        assert_eq!(
            (report.is_convex, report.is_simple, report.winding, report.area),
            expected,
            "{text}"
        );
    }
    assert!(
        shape(cases[3].0)
            .report()
            .unwrap()
            .faults
            .iter()
            .map(|fault| fault.point)
            .eq([Point::new(1.0, 1.0)])
    );
}

/// Where a parent's offset cancels its child's, the child's place is rounded at the parent's size.
#[test]
fn a_trial_allows_for_the_rounding_of_a_distant_parent() {
    let bodies = ["POINT (0 0)", "LINESTRING (0 0, 0.99999999 0)", "LINESTRING (0 -1, 0 1)"];
    let (mut scene, mut colliding) = (crate::common::shapes::scene(0.0, &bodies), 0);
    let root = |angle: f64| Pose::new(-1e9 * angle.cos(), -1e9 * angle.sin(), angle);
    (1..3).for_each(|child| scene.set_parent(child, Some(0)).unwrap());
    let children = [Pose::new(1e9, 0.0, 0.0), Pose::new(1e9 + 1.0, 0.0, 0.0)];
    scene.set_poses(1, &children).unwrap();
    for step in 0..1000 {
        let pose = root(f64::from(step));
        scene.set_pose(0, root(0.0)).unwrap();
        let foretold = scene.would_collide(0, pose).unwrap();
        scene.set_pose(0, pose).unwrap();
        assert_eq!(foretold, scene.collides().unwrap(), "{pose:?}");
        colliding += usize::from(foretold);
    }
    assert!(colliding > 0);
}
