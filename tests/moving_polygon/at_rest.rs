//! Containment, closeness of segments, and well-formedness.

use std::f64::consts::TAU;

use gpci::PolygonDefect::*;
use gpci::PolygonForm::{IllFormed, WellFormed};
use gpci::{Containment, Point, Winding, polygon_containment, polygon_form, segments_close};

use crate::common::random::Random;
use crate::encounter::{any_point, grid_point, points};
use crate::oracle::{Vector, near_outline, near_segments, square, winds_round};

/// Points of a grid, often turned and scaled so that its ties become near ties, and a buffer.
fn near_ties(random: &mut Random, count: usize) -> (Vec<Point>, f64) {
    let turned = any_point(random) * random.pick(&[1e-10, 1.0, 1e20]);
    let axis = random.pick(&[Point::new(1.0, 0.0), turned]);
    let place = |p: Point| axis * p.x + Point::new(-axis.y, axis.x) * p.y;
    let placed = (0..count).map(|_| place(grid_point(random, 3))).collect();
    (placed, axis.length() * random.pick(&[0.0, 0.0, 1e-12, 0.2, 0.5f64.sqrt(), 1.0]))
}

#[test]
fn containment_agrees_with_rationals() {
    let mut random = Random(11);
    for _ in 0..10_000 {
        let (all, buffer) = near_ties(&mut random, 7);
        let ring: Vec<_> = all[1..].iter().map(|&vertex| Vector::of(vertex)).collect();
        let point = Vector::of(all[0]);
        match polygon_containment(&all[1..], all[0], buffer).unwrap() {
            Containment::NearEdge => assert!(near_outline(&ring, &point, &square(1.125 * buffer))),
            side => {
                assert!(!near_outline(&ring, &point, &square(buffer)), "{all:?} {buffer}");
                assert_eq!(side == Containment::Inside, winds_round(&ring, &point), "{all:?}");
            }
        }
    }
}

#[test]
fn closeness_of_segments_agrees_with_rationals() {
    let mut random = Random(12);
    for _ in 0..10_000 {
        let (ends, buffer) = near_ties(&mut random, 4);
        let ends @ [a0, a1, b0, b1] = ends.try_into().unwrap();
        let close = segments_close(a0, a1, b0, b1, buffer).unwrap();
        let distance = if close { 1.125 * buffer } else { buffer };
        assert_eq!(close, near_segments(ends, distance), "{ends:?} {buffer}");
    }
}

#[test]
fn each_defect_is_named() {
    let form = |ring: &[(f64, f64)]| polygon_form(&points(ring), 0.01, 0.1).unwrap();
    let closed_with_a_repeat = [(0., 0.), (0., 0.), (4., 0.), (4., 4.), (0., 4.), (0., 0.)];
    assert_eq!(form(&closed_with_a_repeat), WellFormed(Winding::CounterClockwise));
    assert_eq!(form(&[(0., 2.), (0., 4.), (4., 0.), (0., 0.)]), WellFormed(Winding::Clockwise));
    assert_eq!(form(&[(1., 1.); 4]), IllFormed(TooFewEdges));
    assert_eq!(form(&[(0., 0.), (1., 1.), (0., 0.)]), IllFormed(TooFewEdges));
    assert_eq!(form(&[(0., 0.), (4., 0.), (4., 0.015), (0., 4.)]), IllFormed(VerticesClose(1, 2)));
    let bow_tie = [(0., 0.), (0., 0.), (4., 4.), (4., 0.), (0., 4.)];
    assert_eq!(form(&bow_tie), IllFormed(EdgesCross(1, 3)));
    let notch = [(0., 0.), (4., 0.), (4., 4.), (2., 0.005), (0., 4.)];
    assert!(matches!(form(&notch), IllFormed(EdgesClose(0, 2 | 3))));
    assert_eq!(form(&[(2., 0.005), (0., 0.), (4., 0.)]), IllFormed(FlatTriangle(0)));
    assert_eq!(form(&[(0., 0.), (40., 0.), (0., 1.)]), IllFormed(SharpCorner(1)));
    let slit = [(0., 0.), (4., 0.), (4., 4.), (2.1, 4.), (2., 1.), (1.9, 4.), (0., 4.)];
    assert_eq!(form(&slit), IllFormed(SharpCorner(4)));
    assert_eq!(EdgesCross(1, 3).to_string(), "edges 1 and 3 cross");
    assert!(polygon_form(&points(&slit), 0.01, 30.0).is_err());
}

fn on_circle(index: usize, count: usize, radius: f64) -> Point {
    let (sin, cos) = (TAU * index as f64 / count as f64).sin_cos();
    Point::new(cos, sin) * radius
}

#[test]
fn form_agrees_with_a_test_of_every_pair() {
    let mut random = Random(13);
    let mut well_formed = 0;
    for _ in 0..400 {
        let count = 4 + random.below(36);
        let mut ring: Vec<_> =
            (0..count).map(|i| on_circle(i, count, random.between(0.3, 1.0))).collect();
        if random.chance(0.6) {
            // One vertex lands on or by some edge.
            let edge = random.below(count - 1);
            let target = (ring[edge] + ring[edge + 1]) * 0.5;
            ring[random.below(count)] = target + any_point(&mut random) * random.pick(&[0.0, 0.01]);
        }
        let buffer = random.pick(&[0.0, 1e-12, 0.005, 0.02]);
        let ends = |a: usize, b: usize| [a, a + 1, b, b + 1].map(|i| ring[i % count]);
        let vertices_close = |a: usize, b: usize, distance: f64| {
            near_segments([ring[a], ring[a], ring[b], ring[b]], 2.0 * distance)
        };
        match polygon_form(&ring, buffer, 0.0).unwrap() {
            WellFormed(winding) => {
                well_formed += 1;
                let area: f64 = (0..count).map(|i| ring[i].cross(ring[(i + 1) % count])).sum();
                assert_eq!(winding == Winding::CounterClockwise, area > 0.0);
                for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
                    assert!(!vertices_close(a, b, buffer));
                    assert!(b - a == 1 || b - a == count - 1 || !near_segments(ends(a, b), buffer));
                }
            }
            IllFormed(VerticesClose(a, b)) => assert!(vertices_close(a, b, 1.125 * buffer)),
            IllFormed(EdgesCross(a, b)) => assert!(near_segments(ends(a, b), 0.0)),
            IllFormed(EdgesClose(a, b)) => {
                assert!(
                    b - a > 1 && b - a < count - 1 && near_segments(ends(a, b), 1.125 * buffer)
                );
            }
            IllFormed(other) => panic!("{other}: {ring:?}"),
        }
    }
    assert!((100..300).contains(&well_formed), "{well_formed}");
}

/// Testing every pair of these edges, or every pair whose upright boxes meet, would take minutes.
#[test]
fn large_stars_spirals_and_slanted_combs_are_well_formed() {
    let count = 200_000;
    let star = (0..count).map(|i| on_circle(i, count, [1.0, 0.3][i % 2]));
    let teeth =
        (0..count).map(|i| Point::new(i as f64, 0.0) + Point::new(1e6, 1e6) * (i % 2) as f64);
    let comb = teeth.chain(points(&[(2e6, -1.0), (0.0, -1.0)]));
    let coil = |i: usize, width: f64| on_circle(i, 1000, 1.0 + i as f64 / 1000.0 + width);
    let inwards = (0..count / 2).rev().map(|i| coil(i, 0.5));
    let spiral = (0..count / 2).map(|i| coil(i, 0.0)).chain(inwards);
    for ring in [star.collect::<Vec<_>>(), comb.collect(), spiral.collect()] {
        assert!(matches!(polygon_form(&ring, 1e-6, 0.0), Ok(WellFormed(_))));
    }
}

#[test]
fn a_narrow_waist_between_distant_edges_is_found() {
    let mut random = Random(14);
    for _ in 0..300 {
        // Two bowed sides, back to back. Either a vertex or an edge of one faces the other's tip.
        let (side, shift) = (8 + random.below(30), random.pick(&[0.0, 0.5]));
        let (axis, gap) = (on_circle(random.below(360), 360, 1.0), random.between(0.0, 0.03));
        let bow = |i: usize, shift: f64| {
            let x = i as f64 - (side / 2) as f64 + shift;
            Point::new(x, (x.abs() - shift) * 0.05)
        };
        let upper = (0..=side).map(|i| bow(i, 0.0) + Point::new(0.0, gap));
        let ring = upper.chain((0..=side).map(|i| -bow(i, shift)));
        let turn = |p: Point| axis * p.x + Point::new(-axis.y, axis.x) * p.y;
        let form = polygon_form(&ring.map(turn).collect::<Vec<_>>(), 0.01, 0.0).unwrap();
        let least_gap = if shift == 0.0 { 0.02 } else { 0.01 };
        assert_eq!(matches!(form, WellFormed(_)), gap > least_gap, "{form:?} {gap}");
    }
}
