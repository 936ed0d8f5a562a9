//! Tolerance 0.

use gpci::{IntersectionKind, MeetingPoints, Method, Point, Pose, Shape};

use crate::common::random::Random;
use crate::common::records::check_against_oracle;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene, scene_of, shuffle_rules};
use crate::{agreed, id};

#[test]
fn tangles_on_lattices_agree_with_the_oracle() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in rounds(1500) {
        let random = &mut Random(seed);
        let (bodies, most) = random.pick(&[(2, 3), (3, 5), (3, 5), (6, 4), (2, 14)]);
        let mut scene = Lattice::random(random).tangle(random, 0.0, bodies, most);
        scene.set_self_intersections(random.chance(0.5));
        if random.chance(0.2) {
            shuffle_rules(&mut scene, random);
        }
        seen.extend(check_against_oracle(&mut scene));
    }
    assert_eq!(seen.len(), 8);
}

#[test]
fn large_tangles_agree_between_methods() {
    for seed in rounds(30) {
        let random = &mut Random(seed);
        let (bodies, most) = random.pick(&[(90, 2), (3, 90)]);
        let lattice = Lattice { size: 4 + random.below(30), ..Lattice::random(random) };
        let mut scene = lattice.tangle(random, 0.0, bodies, most);
        scene.set_self_intersections(random.chance(0.5));
        shuffle_rules(&mut scene, random);
        agreed(&mut scene);
    }
}

#[test]
fn extreme_sizes_and_shallow_crossings_are_exact() {
    for seed in rounds(600) {
        let random = &mut Random(seed);
        let scales =
            random.pick(&[[1e29, 1e29], [2e-30, 2e-30], [1e29, 2e-30], [1.0, 1e-17], [1.0, 1.0]]);
        let slope = random.pick(&[0.0, 0.3, 1.0]);
        let mut line = || {
            let mut point = || {
                let x = random.pick(&scales) * random.pick(&[-3.0, -1.0, 0.0, 0.7, 1.0, 2.1]);
                let y = slope * x + scales[1] * random.pick(&[-1.0, 0.0, 1.0]);
                Point::new(x, if random.chance(0.3) { y.next_up() } else { y })
            };
            Shape::polyline(&[point(), point(), point()]).unwrap()
        };
        check_against_oracle(&mut scene_of(0.0, (0..5).map(|_| line())));
    }
}

#[test]
fn edges_that_placing_shrinks_to_nothing_take_no_part() {
    for seed in rounds(300) {
        let random = &mut Random(seed);
        let mut scene = Lattice { size: 6, step: 1.0, jitter: 0.0 }.tangle(random, 0.0, 3, 6);
        scene.set_poses(0, &[Pose::new(1e16, 2e16, 0.0); 3]).unwrap();
        scene.set_self_intersections(true);
        check_against_oracle(&mut scene);
    }
}

#[test]
fn each_type_has_its_case() {
    use IntersectionKind::*;
    let cases = [
        ("2 -1, 2 1", XIntersection),
        ("2 0, 2 1", TIntersectionWithA),
        ("0 -1, 0 1", TIntersectionWithB),
        ("0 0, 0 1", VIntersection),
        ("3 0, -1 0", XOverlap),
        ("1 0, 5 0", TOverlapWithA),
        ("-1 0, 3 0", TOverlapWithB),
        ("0 0, 2 0", VOverlap),
    ];
    for (b, kind) in cases {
        let mut scene = scene(0.0, &["LINESTRING (0 0, 4 0)", &format!("LINESTRING ({b})")]);
        assert_eq!(check_against_oracle(&mut scene), [kind]);
    }
}

#[test]
fn vertices_are_replaced_and_read_back() {
    let mut scene = scene(0.0, &["LINESTRING (0.1 0, 4 0)", "LINESTRING (1 1, 1 2)"]);
    assert!(agreed(&mut scene).is_empty());
    let lower = [Point::new(1.0, -1.0), Point::new(1.0, -1.0), Point::new(1.0, 0.3)];
    scene.set_vertices(1, &lower).unwrap();
    assert_eq!(id(agreed(&mut scene)[0].b), [1, 0, 1]);
    assert!(scene.placed_vertices(1).unwrap().eq(lower));

    scene.set_pose(1, Pose::new(10.0, 20.0, 0.5)).unwrap();
    let expected =
        Point::new(10.0 + 0.5f64.cos() + 0.5f64.sin(), 20.0 + 0.5f64.sin() - 0.5f64.cos());
    assert!((scene.placed_vertices(1).unwrap().next().unwrap() - expected).length() < 1e-14);
}

#[test]
fn many_edges_through_one_point_make_one_meeting_point() {
    // They meet at (1/3, 1/7), which no double holds.
    let through =
        |(x, y): (i32, i32)| format!("LINESTRING ({x} {y}, {} {})", 7 - 20 * x, 3 - 20 * y);
    let lines = [(1, 0), (0, 1), (2, 3), (-5, 2), (1, 9)].map(through);
    let mut scene = scene(0.0, &lines.each_ref().map(String::as_str));
    let mut points = MeetingPoints::new();
    scene.meeting_points(Method::Sweep, &mut points).unwrap();
    assert_eq!((points.intersections().len(), points.len()), (10, 1));
    let only = points.iter().next().unwrap();
    assert_eq!(only.bodies, [0, 1, 2, 3, 4]);
    assert!((only.point - Point::new(1.0 / 3.0, 1.0 / 7.0)).length() < 1e-16);
}
