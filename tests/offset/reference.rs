//! The reference data: bug reports against other libraries, JTS's cases, and real outlines.

use gpci::{Join, Offset, OffsetOptions, Outline, RingKind, Side};

use crate::check::Case;
use crate::common::outlines::outline_from_wkt;
use crate::common::random::Random;
use crate::common::read_shared;
use crate::oracle::Region;

#[test]
#[ignore = "reads ../shared"]
fn cases_from_bug_reports() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(&read_shared("cases/offsets.json")).unwrap();
    assert_eq!(cases.len(), 5);
    for case in cases {
        let outline = outline_from_wkt(case["shape"].as_str().unwrap());
        let agrees = |value: f64, key: &str, share: f64| {
            let expected = case[key].as_f64().unwrap();
            assert!((value - expected).abs() <= share * expected.abs(), "{key} is {value}: {case}");
        };
        let Some(bulges) = case["bulges"].as_array() else {
            let region = Region::of(&outline.offset(case["distance"].as_f64().unwrap()).unwrap());
            agrees(region.area(), "area", 1e-5);
            agrees(region.count(RingKind::Hole) as f64, "holes", 0.0);
            continue;
        };
        let mut vertices = outline.vertices().to_vec();
        vertices
            .iter_mut()
            .zip(bulges)
            .for_each(|(vertex, bulge)| vertex.bulge = bulge.as_f64().unwrap());
        let (mut offset, left) = (Offset::new(), OffsetOptions::default().with_side(Side::Left));
        let path = Outline::path(&vertices).unwrap();
        path.offset_into(case["left_offset"].as_f64().unwrap(), left, &mut offset).unwrap();
        let region = Region::of(offset.outline());
        assert_eq!(region.rings.len(), 1, "{:?}", offset.outline());
        // The peer that gave this figure leaves out joins shorter than 1e-5.
        agrees(region.length(), "expected_length", 1e-8);
        if case["expected_signed_area"].is_number() {
            agrees(region.area(), "expected_signed_area", 1e-9);
        }
    }
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    text.split_once(open).unwrap().1.split_once(close).unwrap().0
}

#[test]
#[ignore = "reads ../shared"]
fn every_buffer_of_jts() {
    let (text, mut count) = (read_shared("data/jts/general-TestBuffer.xml"), 0);
    for case in text.split("<case>").skip(1) {
        let outline = outline_from_wkt(between(case, "<a>", "</a>"));
        for operation in case.split("<op ").skip(1) {
            let distance: f64 = between(operation, "arg2='", "'").parse().unwrap();
            let expected = Region::of(&outline_from_wkt(between(operation, ">", "</op>")));
            let found = Region::of(&outline.offset(distance).unwrap());
            // JTS draws a quarter turn as 8 chords, and a step may be half as long again.
            let error = distance.abs() * (1.0 - (1.5 * std::f64::consts::PI / 32.0).cos()) + 1e-9;
            let name = format!("{} by {distance}", between(case, "<desc>", "</desc>").trim());
            for (one, other) in [(&expected, &found), (&found, &expected)] {
                let mut points = one.edges().flat_map(|edge| [0.0, 0.3, 0.5].map(|at| edge.at(at)));
                assert!(points.all(|point| other.distance_to_edges(point) <= error), "{name}");
            }
            assert_eq!(found.count(RingKind::Hole), expected.count(RingKind::Hole), "{name}");
            count += 1;
        }
    }
    assert_eq!(count, 41);
}

#[test]
#[ignore = "reads ../shared"]
fn keep_outs_and_the_coast_of_norway() {
    let random = &mut Random(5);
    let read = |name: &str| outline_from_wkt(&read_shared(&format!("data/{name}.wkt")));
    let coast = read("maps/norway");
    let country = Outline::polygon(coast.vertices()).unwrap();
    let parts =
        ["desi/theta", "desi/phi", "desi/camera", "desi/petal-edge", "miradas/arm"].map(read);
    for outline in parts.iter().chain([&coast, &country]) {
        for distance in [0.002, 0.05, 0.1, 2.0, -0.002, -0.1, -1.0] {
            let case = Case { probes: 400, max_error: 1e-3, ..Case::new(outline, distance, 10.0) };
            case.check(random);
            if distance.abs() < 1.0 {
                Case { join: Join::Mitre { limit: 2.0 }, ..case }.check(random);
            }
        }
    }
}
