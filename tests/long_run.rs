//! Random MIRADAS configurations, most with two arms a hair from touching: no method, instruction
//! set or batch disagrees, and memory stays flat. GPCI_CONFIGURATIONS says how many; see fuzz/README.md.

mod common;

use common::grazes::{bits, compare_batches};
use common::instruments::{ARM, miradas, miradas_configuration};
use common::random::Random;
use common::shapes::INSTRUCTION_SETS;
use gpci::{Intersections, Method, Point, Pose, Scene};

const T: f64 = 1.0 / 16384.0;

/// Four groups of eight lanes, and a part of one.
const BATCH: usize = 37;

/// Moves an arm until it misses its neighbour by a hair, touches it, or is a hair inside it.
fn bring_close(scene: &mut Scene, random: &mut Random) {
    let own = random.below(12);
    let other = (own + random.pick(&[1, 11])) % 12;
    let (mut pose, still) = (scene.poses()[own], scene.poses()[other]);
    let edge = |index: usize| [index, (index + 1) % ARM.len()].map(|end| Point::from(ARM[end]));
    let ([start, end], [from, to]) = (edge(random.below(6)), edge(random.below(6)));
    let shift = if random.chance(0.6) {
        let gap = scene.gap(own as u32, other as u32).unwrap().unwrap();
        (gap.point_b - gap.point_a) * if own < other { 1.0 } else { -1.0 }
    } else {
        // Corner to corner or to an edge, and at times with the two edges in line.
        if random.chance(0.4) {
            let (own, others) = (end - start, from - to);
            pose.angle = still.angle + own.cross(others).atan2(own.dot(others));
        }
        still.place(from + (to - from) * random.pick(&[0.0, 0.5, 0.3])) - pose.place(start)
    };
    let size = random.pick(&[0.0, 0.0, 3e-14, 1e-9, T / 2.0, T, 3.0 * T]);
    let mut hair = || random.between(-size, size);
    let moved = Pose::new(pose.x + shift.x + hair(), pose.y + shift.y + hair(), pose.angle);
    scene.set_pose(own as u32, moved).unwrap();
}

/// The most memory that the process has held, in kB, where the system tells.
fn peak_memory() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()
}

#[test]
fn methods_and_instruction_sets_agree_in_flat_memory() {
    let number = |name, default: usize| std::env::var(name).map_or(default, |n| n.parse().unwrap());
    let (first, count) = (number("GPCI_FIRST_SEED", 0), number("GPCI_CONFIGURATIONS", 20_000));
    let (mut scene, mut early_memory) = (miradas(0.0), None);
    let [mut expected, mut found] = [Intersections::new(), Intersections::new()];
    let (mut colliding, mut kinds) = (0, [0u64; 8]);
    let (mut batch, mut answers) = (Vec::new(), Vec::new());
    for seed in first..first + count {
        let random = &mut Random(seed as u64);
        let spread = random.pick(&[0.1, 0.1, 0.25, 0.6]);
        if answers.is_empty() {
            scene.set_tolerance(random.pick(&[0.0, 1e-4])).unwrap();
        }
        scene.set_poses(0, &miradas_configuration(random, spread)).unwrap();
        for _ in 0..random.pick(&[0, 1, 1, 1, 1, 1, 1, 1, 2, 3]) {
            bring_close(&mut scene, random);
        }
        // Vectors only place the bodies for the sweep and the naive method, so one set in turn will do.
        scene.intersect(Method::Naive, &mut expected).unwrap();
        let in_turn = [(Method::Sweep, INSTRUCTION_SETS[seed % 3])];
        for (method, set) in
            INSTRUCTION_SETS.map(|set| (Method::Auto, set)).into_iter().chain(in_turn)
        {
            let poses: [Pose; 12] = scene.poses().try_into().unwrap();
            scene.limit_instruction_set(set);
            // A set that the processor lacks would only repeat the one before.
            if method == Method::Auto && scene.instruction_set() != set {
                continue;
            }
            scene.set_poses(0, &poses).unwrap();
            scene.intersect(method, &mut found).unwrap();
            assert!(
                found.iter().map(bits).eq(expected.iter().map(bits)),
                "{seed}: {method:?}, {set:?}"
            );
            // No arm fits inside another.
            assert_eq!(scene.collides().unwrap(), !expected.is_empty(), "{seed}: {set:?}");
        }
        let mut pairs = Vec::new();
        scene.collisions(&mut pairs).unwrap();
        let met = expected.chunk_by(|x, y| (x.a.body, x.b.body) == (y.a.body, y.b.body));
        assert!(
            pairs
                .iter()
                .map(|pair| (pair.a, pair.b))
                .eq(met.map(|own| (own[0].a.body, own[0].b.body))),
            "{seed}"
        );
        batch.extend_from_slice(scene.poses());
        answers.push((pairs, expected.clone()));
        if answers.len() == BATCH || seed + 1 == first + count {
            compare_batches(&mut scene, &batch, &answers);
            batch.clear();
            answers.clear();
        }
        colliding += usize::from(!expected.is_empty());
        expected.iter().for_each(|record| kinds[record.kind as usize] += 1);
        if seed == first + count / 20 {
            early_memory = peak_memory();
        }
    }
    let last_memory = peak_memory();
    println!("{count} configurations, {colliding} colliding; records of each type: {kinds:?}");
    println!("peak kB after a twentieth: {early_memory:?}; at the end: {last_memory:?}");
    assert!(count / 10 < colliding && colliding < count - count / 10);
    assert!(last_memory <= early_memory.map(|early| early + 256));
}
