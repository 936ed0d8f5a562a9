//! The work that each method does, by its own counts, and the limit on records.

use gpci::{Error, Intersections, Method, Point, Shape};

use crate::common::instruments::{miradas, miradas_configuration, strips};
use crate::common::random::Random;
use crate::common::shapes::scene_of;
use crate::{agreed, intersect};

#[test]
fn miradas_has_the_counts_of_the_paper() {
    let mut scene = miradas(1e-4);
    scene.set_poses(0, &miradas_configuration(&mut Random(1), 0.1)).unwrap();
    let counts = intersect(&mut scene, Method::Sweep).counts();
    assert_eq!((counts.edges, counts.chains), (72, 24));
    assert!(counts.edge_tests < 200);
    assert_eq!(intersect(&mut scene, Method::Naive).counts().edge_tests, 66 * 36);
}

fn nested_squares(count: usize) -> Vec<Shape> {
    let square = |r: f64| {
        Shape::polygon(&[(r, 0.0), (0.0, r), (-r, 0.0), (0.0, -r)].map(Point::from)).unwrap()
    };
    (1..=count).map(|radius| square(radius as f64)).collect()
}

fn two_spirals(turns: usize) -> Vec<Shape> {
    let corner = |index: usize, start: f64| {
        Point::from([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][index % 4])
            * (start + index as f64)
    };
    [5.0, 7.0]
        .map(|start| {
            Shape::polyline(&(0..4 * turns).map(|index| corner(index, start)).collect::<Vec<_>>())
                .unwrap()
        })
        .into()
}

#[test]
fn tests_grow_linearly_where_boxes_are_useless() {
    let strips = strips(2500).iter().map(|strip| Shape::polygon(strip).unwrap()).collect();
    for shapes in [strips, nested_squares(2500), two_spirals(1250)] {
        for tolerance in [0.0, 1e-4] {
            let mut scene = scene_of(tolerance, shapes.iter().cloned());
            for (method, most) in [(Method::Sweep, 6), (Method::Auto, 400)] {
                let found = intersect(&mut scene, method);
                assert!(
                    found.is_empty() && found.counts().edge_tests < most * found.counts().edges,
                    "{:?}",
                    found.counts()
                );
            }
        }
    }
}

#[test]
fn auto_turns_to_the_sweep_and_keeps_the_records() {
    let mut shapes = nested_squares(400);
    shapes.insert(0, Shape::polyline(&[Point::new(0.1, 0.2), Point::new(500.0, 3.0)]).unwrap());
    let mut scene = scene_of(0.0, shapes);
    assert!(intersect(&mut scene, Method::Auto).counts().chains > 0);
    assert_eq!(agreed(&mut scene).len(), 400);
}

#[test]
fn auto_keeps_to_its_boxes_where_every_pair_meets() {
    let spoke = |turn: i32| Point::new(f64::from(turn - 100), 77.0);
    let spokes = (0..200).map(|turn| Shape::polyline(&[spoke(turn), -spoke(turn)]).unwrap());
    let mut scene = scene_of(0.0, spokes);
    scene.set_self_intersections(true);
    assert_eq!(intersect(&mut scene, Method::Auto).counts().chains, 0);
    assert_eq!(agreed(&mut scene).len(), 200 * 199 / 2);
}

#[test]
fn auto_keeps_the_order_of_more_pairs_than_it_lists() {
    let spoke = |index: i32| {
        let (hub, end) = (f64::from(index % 40), Point::new(f64::from(index / 40), 9.0));
        let hub = Point::new(100.0 * hub, 0.0);
        Shape::polyline(&[hub + end, hub - end]).unwrap()
    };
    let mut scene = scene_of(0.0, (0..40 * 15).map(spoke));
    assert_eq!(intersect(&mut scene, Method::Auto).counts().chains, 0);
    assert_eq!(agreed(&mut scene).len(), 40 * 15 * 14 / 2);
}

/// Chains of many edges, some upright and some too close in x for single precision to part.
#[test]
fn long_chains_are_merged_in_order() {
    for seed in 0..12 {
        let random = &mut Random(seed);
        let mut walk = |_| {
            let mut at = Point::new(1000.0, 0.0);
            let mut step = |_| {
                let run = random.pick(&[0.0, 1e-7, 1.0]);
                at = at + Point::new(run, if run == 0.0 { 1.0 } else { random.pick(&[-2.0, 1.0]) });
                at
            };
            let mut vertices: Vec<_> = (0..200).map(&mut step).collect();
            vertices.truncate(random.pick(&[20, 200, 200]));
            if random.chance(0.5) {
                vertices.reverse();
            }
            Shape::polyline(&vertices).unwrap()
        };
        let mut scene = scene_of([0.0, 1e-4][seed as usize % 2], (0..3).map(&mut walk));
        assert!(!agreed(&mut scene).is_empty());
    }
}

#[test]
fn the_limit_on_records_is_exact() {
    for tolerance in [0.0, 1e-4] {
        let mut scene = scene_of(tolerance, nested_squares(1).into_iter().cycle().take(20));
        let (count, mut found) = (agreed(&mut scene).len(), Intersections::new());
        for method in [Method::Auto, Method::Sweep, Method::Naive] {
            scene.set_max_records(count);
            assert_eq!(scene.intersect(method, &mut found), Ok(()));
            scene.set_max_records(count - 1);
            assert!(
                matches!(scene.intersect(method, &mut found), Err(Error::LimitExceeded(_)))
                    && found.is_empty()
            );
        }
    }
}
