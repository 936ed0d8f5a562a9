//! Judging intersection records: the methods against each other, the oracle and the rules.

use gpci::{EdgeId, IntersectionKind, Intersections, Method, Scene};

use super::gaps::all_pairs;
use super::oracle::{self, Body, exact};
use super::shapes::INSTRUCTION_SETS;

pub fn id(edge: EdgeId) -> [u32; 3] {
    [edge.body, edge.ring, edge.edge]
}

pub fn intersect(scene: &mut Scene, method: Method) -> Intersections {
    let mut found = Intersections::new();
    scene.intersect(method, &mut found).unwrap();
    found
}

/// The records, once every method on every instruction set has given the same bits.
pub fn agreed(scene: &mut Scene) -> Intersections {
    agreed_among(scene, &[Method::Naive, Method::Sweep, Method::Auto])
}

pub fn agreed_among(scene: &mut Scene, methods: &[Method]) -> Intersections {
    let bits = |found: &Intersections| -> Vec<_> {
        found
            .iter()
            .map(|r| (r.kind, r.a, r.b, [r.point.x, r.point.y, r.end.x, r.end.y].map(f64::to_bits)))
            .collect()
    };
    let first = intersect(scene, methods[0]);
    for set in INSTRUCTION_SETS {
        scene.limit_instruction_set(set);
        for &method in &methods[1..] {
            let (found, expected) = (bits(&intersect(scene, method)), bits(&first));
            let difference =
                (0..found.len().max(expected.len())).find(|&i| found.get(i) != expected.get(i));
            let pair = difference.map(|index| (found.get(index), expected.get(index)));
            assert!(pair.is_none(), "{method:?} on {set:?}: {pair:?} in {scene:?}");
        }
    }
    first
}

pub fn check_against_oracle(scene: &mut Scene) -> Vec<IntersectionKind> {
    let (found, expected) = (agreed(scene), oracle::records(scene));
    let bodies = oracle::Body::all(scene);
    assert_eq!(found.len(), expected.len(), "{scene:?}");
    for (found, expected) in found.iter().zip(&expected) {
        assert_eq!(
            (found.kind, id(found.a), id(found.b)),
            (expected.kind, expected.a, expected.b),
            "{scene:?}"
        );
        if found.kind != IntersectionKind::XIntersection {
            assert_eq!((found.point, found.end), (expected.point, expected.end), "{scene:?}");
            continue;
        }
        let ends =
            |id: [u32; 3]| bodies[id[0] as usize].edges().find(|edge| edge.id == id).unwrap().ends;
        let all = [ends(expected.a), ends(expected.b)].concat();
        let size = all.iter().map(|end| end.x.abs().max(end.y.abs())).fold(0.0, f64::max);
        assert!(
            (found.point - expected.point).length() <= 1e-13 * size,
            "{found:?} is not {expected:?}"
        );
    }
    found.iter().map(|record| record.kind).collect()
}

/// Rules 1, 2, 3 and 5 of a tolerance. It leaves the scene at tolerance 0.
pub fn check_tolerance_rules(scene: &mut Scene) {
    let t = step_of(scene.tolerance());
    let (found, bodies) = (agreed(scene), Body::all(scene));
    scene.set_tolerance(0.0).unwrap();
    let at_zero = agreed(scene);
    for (first, second) in all_pairs(scene).into_iter().map(|(a, b)| (a as usize, b as usize)) {
        let mut distance = f64::INFINITY;
        for (a, b) in
            bodies[first].edges().flat_map(|a| bodies[second].edges().map(move |b| (a, b)))
        {
            let of = |all: &Intersections| {
                all.iter().find(|r| (id(r.a), id(r.b)) == (a.id, b.id)).copied()
            };
            let (record, ends_apart) = (of(&found), a.end_distance(b));
            distance = distance.min(if a.crossing(b).is_some() { 0.0 } else { ends_apart });
            for point in record.iter().flat_map(|record| [record.point, record.end]) {
                assert!(
                    a.distance_to(&exact(point)).max(b.distance_to(&exact(point))) <= t,
                    "rule 2 in {scene:?}"
                );
            }
            assert!(ends_apart <= t || record == of(&at_zero), "rule 3 in {scene:?}");
            if oracle::record(a, b)
                .is_some_and(|exact| (exact.end - exact.point).length() > 2.0 * t)
            {
                assert!(
                    record.is_some_and(|record| record.kind.is_overlap()),
                    "rule 5 in {scene:?}"
                );
            }
        }
        let has_record =
            found.iter().any(|r| (r.a.body as usize, r.b.body as usize) == (first, second));
        assert!(if has_record { distance <= t } else { distance > t / 2.0 }, "rule 1 in {scene:?}");
    }
}

/// The contract's t.
pub fn step_of(tolerance: f64) -> f64 {
    (-(-tolerance.log2()).ceil()).exp2()
}
