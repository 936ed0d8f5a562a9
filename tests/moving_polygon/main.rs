//! A point and a moving polygon or prism, against exact arithmetic.

mod allocation;
mod at_rest;
#[path = "../common/mod.rs"]
mod common;
mod encounter;
mod oracle;

use common::random::Random;
use encounter::{Encounter, any_point, points};
use gpci::{Error, Interval, MovingPoint, MovingPoint3, MovingPolygon, MovingPrism, Point};
use oracle::{advanced, square};

const SQUARE: [(f64, f64); 4] = [(0., 0.), (2., 0.), (2., 2.), (0., 2.)];

fn past(ring: &[(f64, f64)], position: (f64, f64), velocity: (f64, f64)) -> Encounter {
    Encounter {
        vertices: points(ring),
        velocities: vec![Point::default(); ring.len()],
        point: MovingPoint::new(position, velocity),
        lookahead: 10.0,
        buffer: 1e-9,
        moments: Vec::new(),
    }
}

#[track_caller]
fn assert_times(found: &[Interval], expected: &[(f64, f64)]) {
    let is_close = |(span, (start, end)): (&Interval, &(f64, f64))| {
        (span.start - start).abs() < 1e-4 && (span.end - end).abs() < 1e-4
    };
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "{found:?}");
}

#[test]
fn grids_full_of_ties_keep_the_guarantee() {
    let mut random = Random(1);
    for _ in 0..700 {
        let encounter = Encounter::on_grid(&mut random);
        encounter.verified();
        encounter.disguised(&mut random).verified();
    }
}

#[test]
fn grazes_and_vanishing_edges_keep_the_guarantee() {
    let mut random = Random(2);
    for _ in 0..3000 {
        let encounter = Encounter::staged(&mut random);
        encounter.verified();
        encounter.disguised(&mut random).verified();
    }
}

#[test]
fn distant_edges_that_line_up_with_the_point_keep_the_guarantee() {
    let mut random = Random(6);
    for _ in 0..2000 {
        // At the moment, the first edge lies along the x axis, well to one side of the point.
        let (moment, side) = (random.between(0.0, 1.0), random.pick(&[1.0, -1.0]));
        let ring =
            [(2.0 * side, 0.0), (3.0 * side, 0.0), (3.0, 4.0), (-3.0, random.pick(&[4., -9.]))];
        let mut encounter = past(&ring, (0., 0.), (0., 0.));
        for (vertex, velocity) in encounter.vertices.iter_mut().zip(&mut encounter.velocities) {
            *velocity = any_point(&mut random);
            *vertex = *vertex - *velocity * moment;
        }
        Encounter { lookahead: 1.3, moments: vec![moment], ..encounter }.verified();
    }
}

#[test]
fn the_finest_buffer_accepted_keeps_the_guarantee() {
    let mut random = Random(3);
    for _ in 0..3000 {
        let mut encounter = Encounter { buffer: 1e-17, ..Encounter::staged(&mut random) };
        while encounter.intervals().is_err() {
            encounter.buffer *= 1.05;
            assert!(encounter.buffer < 3e-13);
        }
        encounter.verified();
    }
}

#[test]
fn prisms_keep_the_guarantee_in_three_dimensions() {
    let mut random = Random(4);
    let (mut found, mut hits) = (Vec::new(), 0);
    for round in 0..2000 {
        let flat = [Encounter::staged, Encounter::on_grid][round % 2](&mut random);
        let (floor, rise) = (random.between(-1.0, 1.0), random.pick(&[0.0, 0.3]));
        let ceiling = floor + random.pick(&[0.0, 0.4, 1e30]);
        // At one of the moments, the point is about level with the floor.
        let climb = random.pick(&[0.0, 1.0, -0.6, 1e-13]);
        let above = flat.buffer * random.between(-2.0, 2.0) - climb * random.pick(&flat.moments);
        let point = MovingPoint3 {
            horizontal: flat.point,
            height: floor + above,
            vertical_speed: rise + climb,
        };

        let prism = MovingPrism::new(flat.polygon(), floor, ceiling, rise).unwrap();
        prism.intervals(point, flat.lookahead, flat.buffer, &mut found).unwrap();
        assert_eq!(prism.detect(point, flat.lookahead, flat.buffer), Ok(!found.is_empty()));
        hits += usize::from(!found.is_empty());
        flat.verify(&found, |time, distance| {
            let height = advanced(point.height, point.vertical_speed, time);
            let gaps =
                [&advanced(floor, rise, time) - &height, &height - &advanced(ceiling, rise, time)];
            let outside = gaps.iter().filter(|gap| gap.sign().is_gt());
            flat.is_within(time, &outside.fold(square(distance), |left, gap| &left - &(gap * gap)))
        });
    }
    assert!(hits > 500, "{hits}");
}

#[test]
fn a_point_meets_one_warping_edge_twice() {
    // The first edge lies on y = t x, so the point (5 - t, 3) is on it when t (5 - t) = 3.
    let mut encounter = past(&[(0., 0.), (10., 0.), (0., -50.)], (5., 3.), (-1., 0.));
    encounter.velocities[1] = Point::new(0.0, 10.0);
    encounter.lookahead = 4.9;
    let root = 13f64.sqrt();
    assert_times(&encounter.verified(), &[((5.0 - root) / 2.0, (5.0 + root) / 2.0)]);
    // At the height 6.25 the two meetings are one, and the edge only grazes the point.
    encounter.point.position.y = 6.25;
    assert_times(&encounter.verified(), &[(2.5, 2.5)]);
}

#[test]
fn a_square_shrinks_to_a_point_and_turns_inside_out() {
    let mut encounter = past(&SQUARE, (1.5, 1.0), (0., 0.));
    encounter.velocities = points(&[(1., 1.), (-1., 1.), (-1., -1.), (1., -1.)]);
    assert_times(&encounter.verified(), &[(0.0, 0.5), (1.5, 10.0)]);
    encounter.point.position.x = 1.0;
    assert_eq!(encounter.verified(), [Interval { start: 0.0, end: 10.0 }]);
}

#[test]
fn a_ring_wound_twice_or_backwards_is_solid() {
    let mut twice = past(&[SQUARE, SQUARE].concat(), (-1., 1.), (1., 0.));
    assert_times(&twice.verified(), &[(1.0, 3.0)]);
    twice.vertices.reverse();
    assert_times(&twice.verified(), &[(1.0, 3.0)]);
}

#[test]
fn translating_is_warping_at_one_velocity() {
    let mut random = Random(5);
    let mut found = Vec::new();
    for _ in 0..300 {
        let mut encounter = Encounter::on_grid(&mut random);
        let velocity = encounter.velocities[0];
        encounter.velocities.fill(velocity);
        let polygon = MovingPolygon::translating(&encounter.vertices, velocity).unwrap();
        polygon
            .intervals(encounter.point, encounter.lookahead, encounter.buffer, &mut found)
            .unwrap();
        assert_eq!(found, encounter.verified());
    }
}

#[test]
fn extreme_times_and_speeds_are_answered() {
    let crossing = past(&SQUARE, (-1., 1.), (1., 0.));
    assert_times(&Encounter { lookahead: 1e30, ..crossing.clone() }.verified(), &[(1.0, 3.0)]);
    assert_eq!(Encounter { lookahead: 1e-300, ..crossing.clone() }.verified(), []);
    let everywhere = Encounter { buffer: 1e30, ..crossing };
    assert_times(&everywhere.verified(), &[(0.0, 10.0)]);
    let creep = Encounter { lookahead: 1e30, ..past(&SQUARE, (-0.01, 1.), (1e-31, 1e-300)) };
    assert_eq!(creep.verified().len(), 1);
    assert_eq!(past(&SQUARE, (-1., 1.), (1e30, 0.)).verified().len(), 1);
}

#[test]
fn a_buffer_of_zero_is_exact_at_rest_and_refused_in_motion() {
    let exactly = |x: f64, speed: f64, lookahead: f64| {
        Encounter { buffer: 0.0, lookahead, ..past(&SQUARE, (x, 1.), (speed, 0.)) }.intervals()
    };
    assert_eq!(exactly(2.0, 1.0, 0.0), Ok(vec![Interval { start: 0.0, end: 0.0 }]));
    assert_eq!(exactly(2.0, 0.0, 5.0), Ok(vec![Interval { start: 0.0, end: 5.0 }]));
    assert_eq!(exactly(2f64.next_up(), 0.0, 5.0), Ok(vec![]));
    assert!(matches!(exactly(1.0, 1.0, 5.0), Err(Error::LimitExceeded(_))));

    let still = past(&SQUARE, (1., 1.), (0., 0.));
    let prism = MovingPrism::new(still.polygon(), 0.0, 1.0, 0.5).unwrap();
    let detect = |height, vertical_speed, lookahead| {
        prism.detect(
            MovingPoint3 { horizontal: still.point, height, vertical_speed },
            lookahead,
            0.0,
        )
    };
    assert_eq!(detect(1.0, 0.5, 5.0), Ok(true));
    assert_eq!(detect(1f64.next_up(), 0.5, 5.0), Ok(false));
    assert_eq!(detect(1.0, 2.0, 0.0), Ok(true));
    assert_eq!(detect(1f64.next_up(), -2.0, 0.0), Ok(false));
    assert!(matches!(detect(2.0, -2.0, 5.0), Err(Error::LimitExceeded(_))));
}

#[test]
fn bad_input_is_refused_by_name() {
    let good = past(&SQUARE, (-1., 1.), (1., 0.));
    let refused = |encounter: Encounter, words: &str| {
        let message = encounter.intervals().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    };
    refused(Encounter { buffer: 1e-15, ..good.clone() }, "finer than doubles can resolve");
    refused(past(&SQUARE.map(|(x, y)| (x + 1e9, y)), (1e9, 1.), (1., 0.)), "finer than doubles");
    refused(Encounter { buffer: -1.0, ..good.clone() }, "buffer is negative");
    refused(Encounter { lookahead: -1.0, ..good.clone() }, "lookahead is negative");
    refused(Encounter { lookahead: f64::INFINITY, ..good.clone() }, "lookahead is infinite");
    refused(past(&SQUARE, (f64::NAN, 1.), (1., 0.)), "position is NaN");
    refused(past(&SQUARE, (1., 1.), (1., 1e31)), "velocity is 1e31");
    assert!(MovingPolygon::warping(&good.vertices, &good.velocities[1..]).is_err());
    assert!(MovingPolygon::translating(&good.vertices[2..], (0.0, 0.0)).is_err());
    assert!(MovingPrism::new(good.polygon(), 1.0, 0.0, 0.0).is_err());
}

/// A fresh containment test between each two teeth would take minutes.
#[test]
fn every_tooth_of_a_large_comb_is_found() {
    let teeth = 100_000;
    let zigzag = (0..=2 * teeth).map(|i| (f64::from(i), f64::from(i % 2) * 2.0));
    let comb = past(&zigzag.collect::<Vec<_>>(), (0., 1.), (1., 0.));
    let found = Encounter { lookahead: 1e6, buffer: 1e-6, ..comb }.intervals().unwrap();
    let expected = (0..teeth).map(|i| (2.0 * f64::from(i) + 0.5, 2.0 * f64::from(i) + 1.5));
    assert_times(&found, &expected.collect::<Vec<_>>());
}
