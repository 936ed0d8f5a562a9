//! The reference cases and counts.

use std::collections::{BTreeMap, BTreeSet};

use gpci::{Method, Point};
use serde_json::{Value, json};

use crate::common::instruments::{miradas, miradas_table};
use crate::common::read_shared;
use crate::common::shapes::{map, scene_of, shape};
use crate::{agreed, agreed_among, id};

fn read_json(name: &str) -> Value {
    serde_json::from_str(&read_shared(name)).unwrap()
}

#[test]
#[ignore = "reads ../shared"]
fn cases_that_broke_other_libraries() {
    for case in read_json("cases/intersections.json").as_array().unwrap() {
        let mut scene = scene_of(
            0.0,
            case["bodies"].as_array().unwrap().iter().map(|text| shape(text.as_str().unwrap())),
        );
        scene.set_self_intersections(true);
        let (found, expected) = (agreed(&mut scene), case["records_with_self"].as_array().unwrap());
        assert_eq!(found.len(), expected.len(), "{}", case["source"]);
        assert_eq!(crate::common::oracle::records(&scene).len(), expected.len());
        for record in &found {
            let same = expected
                .iter()
                .find(|other| {
                    other["a"] == json!(id(record.a)) && other["b"] == json!(id(record.b))
                })
                .unwrap();
            assert_eq!(same["type"], record.kind.name(), "{same}");
            for (key, point) in [
                ("point", record.point),
                (if record.kind.is_overlap() { "end" } else { "point" }, record.end),
            ] {
                let true_point =
                    Point::from(serde_json::from_value::<[f64; 2]>(same[key].clone()).unwrap());
                assert!(
                    (point - true_point).length() <= 1e-13 * true_point.length().max(1.0),
                    "{same}: {record:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn counts_of_real_files() {
    for (name, expected) in read_json("data/expected.json").as_object().unwrap() {
        let text = read_shared(&format!("data/{name}"));
        let mut scene = scene_of(
            0.0,
            if name.ends_with(".wkt") { text.lines().map(shape).collect() } else { map(&text) },
        );
        let found = agreed(&mut scene);
        let mut records = BTreeMap::<_, usize>::new();
        found.iter().for_each(|record| *records.entry(record.kind.name()).or_default() += 1);
        let pairs: BTreeSet<_> =
            found.iter().map(|record| (record.a.body, record.b.body)).collect();
        let counts = json!({"bodies": scene.bodies().len(), "edges": found.counts().edges, "body_pairs": pairs.len(), "records": records});
        assert_eq!(&counts, expected, "{name}");

        scene.set_tolerance(1e-2).unwrap();
        scene.set_self_intersections(true);
        agreed_among(&mut scene, &[Method::Sweep, Method::Auto]);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn counts_of_the_miradas_tables() {
    for (name, expected) in [("clear", (0, 0)), ("colliding", (1898, 5886))] {
        let (mut scene, mut pairs, mut totals) = (miradas(0.0), Vec::new(), (0, 0));
        for poses in miradas_table(name).chunks(12) {
            scene.set_poses(0, poses).unwrap();
            scene.collisions(&mut pairs).unwrap();
            totals = (totals.0 + pairs.len(), totals.1 + agreed(&mut scene).len());
        }
        assert_eq!(totals, expected);
    }
}
