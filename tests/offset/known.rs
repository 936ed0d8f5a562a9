//! Offsets whose answers can be worked out by hand.

use std::f64::consts::{PI, SQRT_2};

use gpci::RingKind::{Hole, Outer, Polyline};
use gpci::{
    ArcVertex, Error, Join, Offset, OffsetOptions, Outline, OutlineBuilder, Point, RingKind, Side,
    Turn,
};

use crate::check::Case;
use crate::common::outlines::{outline_from_wkt, outline_of, radial, rectangle, straight};
use crate::common::random::Random;
use crate::oracle::Region;

fn offset(outline: &Outline, distance: f64, join: Join, side: Side) -> Offset {
    let (mut result, options) = (Offset::new(), OffsetOptions::default());
    outline.offset_into(distance, options.with_join(join).with_side(side), &mut result).unwrap();
    result
}

#[track_caller]
fn assert_close(value: f64, expected: f64) {
    assert!((value - expected).abs() < 1e-8, "{value} is not {expected}");
}

/// Checks the numbers of outer rings and of holes in the round offset, and gives its area.
#[track_caller]
fn area_of(wkt: &str, distance: f64, rings: [usize; 2]) -> f64 {
    let region = Region::of(&outline_from_wkt(wkt).offset(distance).unwrap());
    assert_eq!([region.count(Outer), region.count(Hole)], rings);
    region.area()
}

#[test]
fn loops_split_merge_make_holes_and_vanish() {
    let dumbbell = "POLYGON ((0 0, 4 0, 4 1, 6 1, 6 0, 10 0, 10 4, 6 4, 6 3, 4 3, 4 4, 0 4, 0 0))";
    area_of(dumbbell, -0.9, [1, 0]);
    assert_close(area_of(dumbbell, -1.0, [2, 0]), 2.0 * (6.0 - PI / 2.0));
    area_of(dumbbell, -2.1, [0, 0]);
    area_of("MULTIPOINT (0 0, 3 0)", 1.4, [2, 0]);
    area_of("MULTIPOINT (0 0, 3 0)", 1.6, [1, 0]);
    area_of("LINESTRING (1 0, 9 0, 9 9, 0 9, 0 1)", 0.6, [1, 0]);
    area_of("LINESTRING (1 0, 9 0, 9 9, 0 9, 0 1)", 0.8, [1, 1]);
    let frame = "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))";
    assert_close(area_of(frame, 0.5, [1, 1]), 47.0 + PI / 4.0);
    assert_close(area_of(frame, 1.0, [1, 0]), 60.0 + PI);
}

#[test]
fn the_solid_is_by_non_zero_winding_less_holes_and_parts_unite() {
    assert_close(area_of("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))", 0.0, [1, 0]), 8.0);
    assert_close(
        area_of("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0, 4 0, 4 4, 0 4, 0 0))", -1.0, [1, 0]),
        4.0,
    );
    let halves = "MULTIPOLYGON (((0 0, 2 0, 2 4, 0 4, 0 0)), ((2 0, 2 4, 4 4, 4 0, 2 0)))";
    assert_close(area_of(halves, -1.5, [1, 0]), 1.0);
    let nested = "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0)), ((3 3, 6 3, 6 6, 3 6, 3 3)))";
    assert_close(area_of(nested, -1.0, [1, 0]), 49.0);
    let holes =
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 5 1, 5 5, 1 5, 1 1), (3 3, 7 3, 7 7, 3 7, 3 3))";
    assert_close(area_of(holes, 0.0, [1, 1]), 81.0 - 28.0);
}

#[test]
fn parts_of_no_area_grow_but_do_not_shrink() {
    for wkt in ["POLYGON ((0 0, 5 0, 2 0, 0 0))", "LINESTRING (0 0, 5 0, 5 0, 1 0)"] {
        assert_close(area_of(wkt, 1.0, [1, 0]), 10.0 + PI);
        area_of(wkt, 0.0, [0, 0]);
        area_of(wkt, -1.0, [0, 0]);
    }
    assert_close(area_of("POLYGON ((1 1, 1 1, 1 1, 1 1))", 2.0, [1, 0]), 4.0 * PI);
    area_of("POINT (1e6 1e6)", 1e-25, [1, 0]);
    for distance in [-1.0, 0.0, 1.0] {
        assert!(Outline::default().offset(distance).unwrap().flatten(0.1).unwrap().is_empty());
    }
}

#[test]
fn arcs_by_centre_and_whole_circles() {
    let (east, north, centre) = (Point::new(2.0, 0.0), Point::new(0.0, 2.0), Point::default());
    for (turn, share) in [(Turn::CounterClockwise, 0.25), (Turn::Clockwise, 0.75)] {
        let start = ArcVertex::around(east, north, centre, turn).unwrap();
        assert!(start.centre(north).unwrap().length() < 1e-15);
        let sector = Outline::polygon(&[start, north.into(), centre.into()]).unwrap();
        assert_close(Region::of(&sector.offset(0.0).unwrap()).area(), share * 4.0 * PI);
    }
    assert!(ArcVertex::around(east, north * 1.1, centre, Turn::Clockwise).is_err());
    assert!(ArcVertex::around(east, east, centre, Turn::Clockwise).is_err());

    let circle = |kind| OutlineBuilder::new().circle(kind, north, 2.0).unwrap().build().unwrap();
    let area = |kind, distance| Region::of(&circle(kind).offset(distance).unwrap()).area() / PI;
    for (distance, disc, ring) in
        [(1.0, 9.0, 8.0), (2.0, 16.0, 16.0), (3.0, 25.0, 25.0), (-1.0, 1.0, 0.0), (-2.0, 0.0, 0.0)]
    {
        assert_close(area(Outer, distance), disc);
        assert_close(area(Polyline, distance), ring);
    }
}

#[test]
fn mitres_keep_a_hexagon_and_bevels_touch_the_arc() {
    let hexagon = Outline::polygon(&radial(6, &[2.0])).unwrap();
    let mitred = offset(&hexagon, 3f64.sqrt(), Join::Mitre { limit: 2.0 }, Side::Both);
    assert_eq!(mitred.outline().vertices().len(), 6);
    mitred.outline().vertices().iter().for_each(|vertex| assert_close(vertex.point.length(), 4.0));

    let square = Outline::polygon(&rectangle(0.0, 0.0, 4.0, 4.0)).unwrap();
    for (join, reach) in [
        (Join::Bevel, 1.0),
        (Join::Mitre { limit: 1.2 }, 1.2),
        (Join::Mitre { limit: 1e9 }, SQRT_2),
    ] {
        let region = Region::of(offset(&square, 1.0, join, Side::Both).outline());
        assert_close(region.area(), 36.0 - 4.0 * (SQRT_2 - reach).powi(2));
    }
    let link = outline_from_wkt("LINESTRING (0 0, 5 0)");
    let capped = offset(&link, 1.0, Join::Mitre { limit: 9.0 }, Side::Both);
    assert_close(Region::of(capped.outline()).area(), 14.0);
}

#[test]
fn each_edge_lies_at_the_distance_from_its_source() {
    let mut clockwise =
        straight([(0., 0.), (0., 0.), (0., 8.), (4., 5.), (8., 8.), (8., 0.), (0., 0.)]);
    clockwise[4].bulge = -1.3;
    let outline = outline_of(&[
        (RingKind::Point, straight([(-1.5, 4.0)])),
        (Outer, clockwise),
        (Hole, rectangle(4.0, 1.0, 3.0, 3.0)),
        (Polyline, straight([(2.0, -1.0), (2.0, -5.0), (9.0, -6.0)])),
    ]);
    let input = Region::of(&outline);
    for distance in [1.0, -0.7] {
        let result = offset(&outline, distance, Join::Round, Side::Both);
        assert_eq!(result.sources().len(), result.outline().vertices().len());
        for (edge, source) in Region::of(result.outline()).edges().zip(result.sources()) {
            let (ring, vertex) = (source.ring as usize, source.vertex as usize);
            let corner = outline.rings().nth(ring).unwrap().vertices[vertex].point;
            for point in [edge.at(0.2), edge.at(0.8)] {
                let found = match source.is_corner {
                    true => (point - corner).length(),
                    false => input.rings[ring].1[vertex].distance(point),
                };
                assert_close(found, f64::abs(distance));
            }
        }
    }
}

#[test]
fn one_side_gives_the_curve_on_that_side() {
    let ends = |wkt, distance, side| {
        let result = offset(&outline_from_wkt(wkt), distance, Join::Round, side);
        let region = Region::of(result.outline());
        assert_eq!(region.count(Polyline), region.rings.len());
        let rounded = |p: Point| [p.x, p.y].map(|value| (value * 1e6).round() / 1e6);
        let ends = |edges: &[crate::oracle::Edge]| [edges[0].start, edges[edges.len() - 1].end];
        (
            region.rings.iter().map(|ring| ends(&ring.1).map(rounded)).collect::<Vec<_>>(),
            region.length(),
        )
    };
    let bend = "LINESTRING (0 0, 4 0, 4 4)";
    assert_eq!(ends(bend, 1.0, Side::Left), (vec![[[0.0, 1.0], [3.0, 4.0]]], 6.0));
    assert_eq!(ends(bend, -1.0, Side::Right), ends(bend, 1.0, Side::Left));
    assert_eq!(ends(bend, 1.0, Side::Right).0, [[[0.0, -1.0], [5.0, 4.0]]]);
    assert_close(ends(bend, 1.0, Side::Right).1, 8.0 + PI / 2.0);
    assert_eq!(ends(bend, 0.0, Side::Left), (vec![[[0.0, 0.0], [4.0, 4.0]]], 8.0));
    assert_eq!(ends("POINT (0 0)", 1.0, Side::Left).0.len(), 0);
    assert_close(ends("LINESTRING (0 0, 4 0, 4 4, 0 4, 0 0)", 1.0, Side::Left).1, 8.0);
    for side in [Side::Left, Side::Right] {
        assert_close(ends("LINESTRING (0 0, 6 0, 3 0)", 1.0, side).1, 9.0 + PI);
    }
}

#[test]
fn flattening_covers_paths_and_keeps_what_is_straight() {
    let arc = vec![ArcVertex::new(0.0, 0.0, 0.8), ArcVertex::new(4.0, 0.0, 0.0)];
    let line = straight([(0.0, 5.0), (4.0, 5.0)]);
    let shape = outline_of(&[(Polyline, line), (Polyline, arc.clone())]).flatten(0.01).unwrap();
    assert_eq!(shape.rings().map(|ring| ring.kind).collect::<Vec<_>>(), [Outer, Polyline]);
    let flat = Region::of(&Outline::from_shape(&shape).unwrap());
    let arc = Region::of(&Outline::path(&arc).unwrap());
    assert!((0..=500).all(|step| flat.is_solid_at(arc.rings[0].1[0].at(f64::from(step) / 500.0))));
    assert!(flat.rings[0].1.iter().all(|edge| arc.distance_to_edges(edge.start) <= 0.01));

    let plain =
        outline_from_wkt("GEOMETRYCOLLECTION (POINT (9 9), POLYGON ((0 0, 0 1, 1 1, 0 0)))");
    assert_eq!(Outline::from_shape(&plain.flatten(0.1).unwrap()).unwrap(), plain);
}

#[test]
fn flattened_loops_that_come_close_stay_valid() {
    let random = &mut Random(1);
    for gap in [0.3, 0.01, 1e-9, 0.0] {
        let mut builder = OutlineBuilder::new();
        builder.circle(Outer, Point::new(0.0, 0.0), 2.0).unwrap();
        builder.circle(Hole, Point::new(0.6, 0.8), 1.0 - gap).unwrap();
        builder.circle(Outer, Point::new(-3.0, -4.0), 3.0 - gap).unwrap();
        let outline = builder.build().unwrap();
        for max_error in [1e-3, 0.1, 1.0, 1e9] {
            Case { max_error, probes: 300, ..Case::new(&outline, 0.0, 10.0) }.check(random);
        }
    }
}

#[test]
fn refusals_name_their_cause_and_empty_the_result() {
    let message = |error: Error| error.to_string();
    let square = Outline::polygon(&rectangle(0.0, 0.0, 9e29, 9e29)).unwrap();
    let mut result = offset(&square, -1e29, Join::Round, Side::Both);
    let error = square.offset_into(5e29, OffsetOptions::default(), &mut result).unwrap_err();
    assert!(message(error).contains("past the limit of 1e30"));
    assert!(result.outline().is_empty() && result.sources().is_empty());
    assert!(message(square.offset(f64::NAN).unwrap_err()).contains("the distance is NaN"));
    assert!(message(square.flatten(1.0).unwrap_err()).contains("max_error"));
    let huge = [ArcVertex::new(0.0, 0.0, 1e30), ArcVertex::new(9.0, 0.0, 0.0)];
    assert!(message(Outline::polygon(&huge).unwrap_err()).contains("arc 0"));

    let mut discs = OutlineBuilder::new();
    for index in 0..20_000 {
        discs
            .circle(Outer, Point::new(f64::from(index % 150), f64::from(index / 150)), 0.4)
            .unwrap();
    }
    assert!(message(discs.build().unwrap().flatten(1e-8).unwrap_err()).contains("20 million"));
}
