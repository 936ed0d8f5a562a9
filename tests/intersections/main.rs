//! Intersection records, against the oracle and the contract's rules.

#[path = "../common/mod.rs"]
mod common;
mod exact;
mod reference;
mod segments;
mod tolerant;
mod work;

use common::shapes::INSTRUCTION_SETS;
use gpci::{EdgeId, Intersections, Method, Scene};

fn id(edge: EdgeId) -> [u32; 3] {
    [edge.body, edge.ring, edge.edge]
}

fn intersect(scene: &mut Scene, method: Method) -> Intersections {
    let mut found = Intersections::new();
    scene.intersect(method, &mut found).unwrap();
    found
}

/// The records, once every method on every instruction set has given the same bits.
fn agreed(scene: &mut Scene) -> Intersections {
    agreed_among(scene, &[Method::Naive, Method::Sweep, Method::Auto])
}

fn agreed_among(scene: &mut Scene, methods: &[Method]) -> Intersections {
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
