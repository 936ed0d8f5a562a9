//! Who collides, and by how much the others miss.

use gpci::Pose;

use crate::common::gaps::{check_searches, every_gap};
use crate::common::oracle::Body;
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene};
use crate::{all_pairs, collisions, jumble};

#[test]
fn without_margins_collisions_are_exact() {
    let mut counts = [0; 2];
    for seed in rounds(4000) {
        let random = &mut Random(seed);
        let most = random.pick(&[1, 1, 2, 4, 12]);
        let mut scene = Lattice::random(random).tangle(random, 0.0, 3, most);
        let bodies = Body::all(&scene);
        let mut expected = all_pairs(&scene);
        expected.retain(|&(a, b)| bodies[a as usize].meets(&bodies[b as usize]));
        assert_eq!(collisions(&mut scene), expected, "{scene:?}");
        assert!(every_gap(&mut scene).iter().all(|gap| gap.collides == (gap.gap <= 0.0)));
        check_searches(&mut scene, 0.0);
        counts = [counts[0] + expected.len(), counts[1] + 3 - expected.len()];
    }
    assert!(counts.iter().all(|&count| count > 1000));
}

#[test]
fn gaps_are_those_of_the_oracle() {
    for seed in rounds(120) {
        let mut scene = jumble(&mut Random(seed), 6, 6.0);
        let bodies = Body::all(&scene);
        for gap in every_gap(&mut scene) {
            let [a, b] = [gap.a, gap.b]
                .map(|body| (&bodies[body as usize], scene.body(body).unwrap().margin()));
            let distance = a.0.distance(b.0);
            assert!((gap.gap - (distance - a.1 - b.1)).abs() < 1e-13, "seed {seed}: {gap:?}");
            assert_eq!(gap.collides, distance <= a.1 + b.1);
            assert!(
                a.0.distance_to(gap.point_a) < a.1 + 1e-13
                    && b.0.distance_to(gap.point_b) < b.1 + 1e-13
            );
            let apart = if distance == 0.0 { 0.0 } else { gap.gap.abs() };
            assert!(
                ((gap.point_a - gap.point_b).length() - apart).abs() < 1e-12,
                "seed {seed}: {gap:?}"
            );
        }
    }
}

#[test]
fn searches_follow_every_kind_of_change() {
    for seed in rounds(24) {
        let random = &mut Random(seed);
        let (count, span) = random.pick(&[(9, 20.0), (64, 150.0), (65, 30.0), (130, 400.0)]);
        let mut scene = jumble(random, count, span);
        for _ in 0..8 {
            check_searches(&mut scene, random.between(-0.3, 3.0));
            for _ in 0..random.pick(&[1, 2, 3, 100]) {
                let (body, other) = (random.below(count) as u32, random.below(count) as u32);
                match random.below(12) {
                    0 => scene.set_margin(body, random.between(0.0, 9.0)).unwrap(),
                    1 => scene.set_enabled(body, random.chance(0.5)).unwrap(),
                    2 => {
                        scene.set_shape(body, &scene.body(other).unwrap().shape().clone()).unwrap()
                    }
                    3 => scene.set_group(body, random.chance(0.5).then_some(1)).unwrap(),
                    4 => drop(scene.set_parent(body, random.chance(0.5).then_some(other))),
                    _ => scene.set_pose(body, crate::random_pose(random, span)).unwrap(),
                }
            }
            assert_eq!(every_gap(&mut scene), every_gap(&mut scene.clone()));
        }
    }
}

#[test]
fn a_body_inside_another_collides_unless_it_is_in_a_hole() {
    let frame = "POLYGON ((-9 -9, 9 -9, 9 9, -9 9), (-3 -3, 3 -3, 3 3, -3 3))";
    for small in ["POINT (0 0)", "LINESTRING (0 0, 1 0)", "POLYGON ((0 0, 1 0, 0 1))"] {
        let mut scene = scene(0.0, &[frame, small]);
        assert_eq!(
            scene.clearance().unwrap().unwrap().gap,
            if small == "POINT (0 0)" { 3.0 } else { 2.0 }
        );
        scene.set_pose(1, Pose::new(6.0, 0.0, 0.0)).unwrap();
        assert!(scene.collides().unwrap());
    }
    assert!(
        !scene(0.0, &["LINESTRING (-9 -9, 9 -9, 0 9, -9 -9)", "POINT (0 0)"]).collides().unwrap()
    );
}

#[test]
fn a_gap_of_zero_collides_and_a_tolerance_widens_it() {
    let t = 1.0 / 16384.0;
    for (tolerance, gap, expected) in
        [(0.0, 0.0, true), (0.0, 1e-12, false), (1e-4, t / 2.0, true), (1e-4, 1.001 * t, false)]
    {
        let mut scene = scene(
            tolerance,
            &[
                "LINESTRING (-4 3, 4 -3)",
                &format!("POINT ({} {})", 3.0 + 0.6 * gap, 4.0 + 0.8 * gap),
            ],
        );
        scene.set_margin(0, 2.0).unwrap();
        scene.set_margin(1, 3.0).unwrap();
        assert_eq!(scene.collides().unwrap(), expected);
        check_searches(&mut scene, 1.0);
    }
}

#[test]
fn nested_rings_whose_boxes_all_overlap() {
    for seed in rounds(12) {
        let random = &mut Random(seed);
        let diamond = |r: f64| format!("({r} 0, 0 {r}, -{r} 0, 0 -{r}, {r} 0)");
        let mut bodies: Vec<_> = (1..260)
            .map(|ring| 10.0 * f64::from(ring))
            .map(|r| format!("POLYGON ({}, {})", diamond(r + 6.0), diamond(r)))
            .collect();
        // Small bodies in a ring's solid, between two rings or across them, and a disc over many rings.
        for _ in 0..random.pick(&[0, 1, 12]) {
            let (x, y) = (random.below(1000), random.below(1000));
            let small = [
                format!("POINT ({x} {y})"),
                format!("LINESTRING ({x}.2 {y}, {x}.4 {y}.1)"),
                format!("MULTIPOINT ((5000 0), ({x}.5 {y}))"),
            ];
            bodies.insert(random.below(bodies.len()), small[random.below(3)].clone());
        }
        bodies.extend((seed % 4 == 3).then(|| format!("POLYGON ({})", diamond(208.0))));
        let mut scene = scene(
            random.pick(&[0.0, 1e-4]),
            &bodies.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        scene
            .set_poses(0, &vec![Pose::new(3.0, 4.0, random.pick(&[0.0, 0.4])); bodies.len()])
            .unwrap();
        scene.set_margin(random.below(bodies.len()) as u32, random.pick(&[0.0, 1.0, 9.0])).unwrap();
        if seed % 2 == 1 {
            crate::common::shapes::shuffle_rules(&mut scene, random);
        }
        check_searches(&mut scene, random.between(-0.3, 3.0));
    }
}
