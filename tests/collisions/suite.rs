//! The JTS test suite.

use crate::common::jts::cases;
use crate::common::shapes::{scene, shape};

#[test]
#[ignore = "reads ../shared"]
fn jts_intersects_distance_and_simplicity() {
    let mut ran = std::collections::BTreeMap::<_, usize>::new();
    for case in
        cases(&["intersects", "disjoint", "relate", "distance", "isWithinDistance", "isSimple"])
    {
        let arguments: Vec<_> = case.arguments.iter().map(|text| readable(text)).collect();
        let pair = || scene(0.0, &[&arguments[0], &arguments[1]]);
        let distance = || pair().clearance().unwrap().map(|gap| gap.gap);
        let answer = match case.operation.as_str() {
            "intersects" => pair().collides().unwrap(),
            "disjoint" => !pair().collides().unwrap(),
            // The matrix says whether interiors or boundaries meet.
            "relate" => {
                pair().collides().unwrap()
                    == [0, 1, 3, 4].iter().any(|&cell| arguments[2].as_bytes()[cell] != b'F')
            }
            "isSimple" => shape(&arguments[0]).report().unwrap().is_simple,
            _ if distance().is_none() => {
                println!(
                    "left out {} of {}: an empty shape has no distance here",
                    case.operation, case.place
                );
                continue;
            }
            "isWithinDistance" => distance().unwrap() <= arguments[2].parse().unwrap(),
            _ => {
                (distance().unwrap() - case.expected.parse::<f64>().unwrap()).abs()
                    < 1e-12 * (1.0 + distance().unwrap())
            }
        };
        assert_eq!(answer, case.expected != "false", "{} of {}", case.operation, case.place);
        *ran.entry(case.operation).or_default() += 1;
    }
    println!("JTS cases that ran: {ran:?}");
    assert!(ran.len() == 6 && ran["intersects"] > 270);
}

/// The `wkt` crate knows neither rings nor empty members, which add no points.
fn readable(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace("( ", "(");
    text.replace("LINEARRING", "LINESTRING").replace("(EMPTY,", "(").replace(", EMPTY", "")
}
