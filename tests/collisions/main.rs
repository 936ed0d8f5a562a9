//! Collisions, clearance and probes, against the oracle.

mod batches;
mod bodies;
#[path = "../common/mod.rs"]
mod common;
mod depth;
mod filters;
mod gaps;
mod probes;
mod suite;
mod territories;

use common::gaps::{all_pairs, collisions};
use common::random::Random;
use common::shapes::{Lattice, scene_of, shuffle_rules, star};
use gpci::{Pose, Scene};

fn random_pose(random: &mut Random, span: f64) -> Pose {
    Pose::new(random.between(-span, span), random.between(-span, span), random.between(-7.0, 7.0))
}

/// Bodies of every class, scattered over a square, with margins, parents, mounts and rules.
fn jumble(random: &mut Random, count: usize, span: f64) -> Scene {
    let shape = |random: &mut Random| match random.below(8) {
        0..=2 => Lattice::random(random).shape(random, 3),
        3 => star(random, 40, 0.5, 3.0),
        4 => star(random, 4, 5.0, 5.0),
        _ => {
            let count = 3 + random.below(9);
            star(random, count, 1.0, 1.0)
        }
    };
    let mut scene = scene_of(0.0, (0..count).map(|_| shape(random)));
    for body in 0..count as u32 {
        let has_parent =
            random.chance(0.3) && scene.set_parent(body, Some(random.below(count) as u32)).is_ok();
        scene.set_pose(body, random_pose(random, if has_parent { 3.0 } else { span })).unwrap();
        if random.chance(0.4) {
            scene.set_margin(body, random.between(0.0, 1.0)).unwrap();
        }
        if random.chance(0.1) {
            scene.set_mount(body, random_pose(random, 1.0)).unwrap();
        }
    }
    shuffle_rules(&mut scene, random);
    scene
}
