//! The command on the reference data.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::common::{read_shared, shared};
use crate::run::gpci;

fn data(name: &str) -> String {
    shared(&format!("data/{name}")).display().to_string()
}

#[test]
#[ignore = "reads ../shared"]
fn intersect_meets_the_expected_counts() {
    let expected: Value = serde_json::from_str(&read_shared("data/expected.json")).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let report = gpci(&format!("intersect {} --json", data(name)), "").ends(0).json();
        let (mut kinds, mut pairs) = (json!({}), HashSet::new());
        for record in report["intersections"].as_array().unwrap() {
            let count = &mut kinds[record["type"].as_str().unwrap()];
            *count = json!(count.as_u64().unwrap_or(0) + 1);
            pairs.insert([record["a"]["body"].as_u64(), record["b"]["body"].as_u64()]);
        }
        let counts = &report["counts"];
        let found = json!({"bodies": counts["bodies"], "edges": counts["edges"], "body_pairs": pairs.len(), "records": kinds});
        assert_eq!(&found, expected, "{name}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_miradas_tables_have_their_known_collisions() {
    for (table, status, pairs) in [("miradas/clear.csv", 0, 0), ("miradas/colliding.csv", 1, 1898)]
    {
        let line = format!("check {} --poses {}", data("miradas/arm.wkt"), data(table));
        let out = gpci(&line, "").ends(status).out;
        let counts =
            out.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse::<u32>().unwrap());
        assert_eq!((counts.clone().count(), counts.sum::<u32>()), (500, pairs));
    }
}
