//! What proving long routes costs, beside a batch that only samples their waypoints.
//!
//! `cargo bench --bench long_routes [WORD]` runs the parts whose names hold the word. Each time is the
//! least of several runs, in processor time, but the gain from threads is by the clock.

#[allow(dead_code)]
#[path = "../../tests/common/random.rs"]
mod random;
mod routes;

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Instant;

use gpci::{
    Batch, Movement, Point, Pose, RingKind, RunOptions, Scene, Shape, ShapeBuilder, Waypoint,
};
use random::Random;
use routes::{DURATION, PARKED, Routes, robots, set_leg, turned};

const ROBOTS: usize = 500;

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let parts: [(&str, fn()); 5] = [
        ("routes", long_routes),
        ("budget", budget),
        ("trial", trials),
        ("disc", disc),
        ("order", order),
    ];
    for (name, part) in parts {
        if word.as_ref().is_none_or(|word| name.contains(word)) {
            part();
        }
    }
}

#[allow(unsafe_code)]
fn processor_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is there to be written.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// The least seconds of each piece of work. They take turns, so that a busy spell slows all alike.
fn times_by<const N: usize>(
    clock: impl Fn() -> f64,
    rounds: usize,
    mut work: impl FnMut(usize),
) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for turn in 0..rounds * N {
        let start = clock();
        work(turn % N);
        least[turn % N] = least[turn % N].min(clock() - start);
    }
    least
}

fn times<const N: usize>(rounds: usize, work: impl FnMut(usize)) -> [f64; N] {
    times_by(processor_seconds, rounds, work)
}

fn long_routes() {
    println!(
        "| {ROBOTS} robots | Sampling | Proof | Over sampling | Contact 2% in, over proof | Gain from two threads |"
    );
    println!("|---|---|---|---|---|---|");
    for waypoints in [1000, 40] {
        let (folded, crowded) =
            (Routes::folded(ROBOTS, waypoints), Routes::crowded(ROBOTS, waypoints, 0.1));
        row(&format!("{waypoints} waypoints, folded, in step"), &folded, false);
        row(&format!("{waypoints} waypoints, folded, own clocks"), &folded, true);
        row(&format!("{waypoints} waypoints, crowded, in step"), &crowded, false);
        // Moving the waypoints of long legs would cut their corners by more than the guard.
        if waypoints == 1000 {
            row(&format!("{waypoints} waypoints, crowded, own clocks"), &crowded, true);
        }
    }
}

fn row(name: &str, routes: &Routes, own_clocks: bool) {
    let (mut scene, clear, samples) =
        (robots(ROBOTS, 0.0), routes.movement(own_clocks), routes.samples());
    let mut answers = vec![true; routes.0[0].len()];

    // One robot is driven onto its neighbour's axis, and meets its arm on the way.
    let (mut early, body) = (clear.clone(), ROBOTS as u32);
    let first = clear.path(body)[0];
    let leave = Waypoint { time: 0.0199 * DURATION, ..first };
    let arrive = |x: f64| Waypoint::new(0.0201 * DURATION, Pose { x, ..first.pose });
    early.set_path(body, &[first, leave, arrive(-67.2)]).unwrap();
    let time = scene.first_contact(&early).unwrap().expect("a contact").time;
    assert!((leave.time..0.0201 * DURATION).contains(&time), "a contact at {time}");

    let [sampling, proof, contact] = times(9, |work| match work {
        0 => scene.collides_batch(Batch::new(&samples), &mut answers).unwrap(),
        1 => assert_eq!(scene.first_contact(&clear), Ok(None)),
        _ => assert!(scene.first_contact(&early).unwrap().is_some()),
    });
    let start = Instant::now();
    let [alone, shared] = times_by(
        || start.elapsed().as_secs_f64(),
        20,
        |work| {
            assert_eq!(
                scene.first_contact_with(&clear, RunOptions::new().threads(work + 1)),
                Ok(None)
            );
        },
    );
    assert!(!answers.contains(&true));
    println!(
        "| {name} | {:.2} ms | {:.2} ms | {:.2} | {:.3} | {:.2} |",
        sampling * 1e3,
        proof * 1e3,
        proof / sampling,
        contact / proof,
        alone / shared
    );
}

fn budget() {
    let mut scene = robots(ROBOTS, 0.0);
    let routes =
        [("folded", Routes::folded(ROBOTS, 1000)), ("crowded", Routes::crowded(ROBOTS, 1000, 0.1))];
    for (name, routes) in routes {
        let mut movement = routes.movement(true);
        for steps in [0, 10_000, 30_000, 100_000] {
            movement.set_budget(Some(steps));
            let mut is_spent = false;
            let [time] = times(15, |_| is_spent = scene.first_contact(&movement).is_err());
            let outcome = if is_spent { "is spent" } else { "suffices" };
            println!("A budget of {steps} on {name} routes {outcome} in {:.2} ms", time * 1e3);
        }
    }
}

/// Robots near the first corner try to unfold, so both scenes are asked the same.
fn trials() {
    for has_routes in [false, true] {
        let mut fields = [500, 5000].map(|count| {
            let others = if has_routes {
                Routes::folded(count, 40).movement(false)
            } else {
                Movement::new()
            };
            (robots(count, 0.0), others, (count as f64).sqrt().ceil() as usize)
        });
        let (mut trial, count) = (Movement::new(), 200);
        let [few, many, few_changed, many_changed] = times(15, |work| {
            let ((scene, others, side), random) = (&mut fields[work % 2], &mut Random(4));
            for _ in 0..count {
                let robot = (2 + random.below(15)) * *side + 2 + random.below(15);
                let alpha = 2 * robot as u32;
                if work >= 2 && has_routes {
                    let path = others.path(alpha).to_vec();
                    others.set_path(alpha, &path).unwrap();
                } else if work >= 2 {
                    scene.set_pose(alpha, turned(PARKED[0])).unwrap();
                }
                trial.clear();
                set_leg(
                    &mut trial,
                    robot,
                    PARKED,
                    [random.between(0.0, 3.0), random.between(2.0, 3.0)],
                );
                black_box(scene.try_move(&trial, others).unwrap());
            }
        })
        .map(|time| time * 1e6 / f64::from(count));
        let others = if has_routes { "follow routes" } else { "stand" };
        println!(
            "A trial move while the others {others}: {few:.1} µs among 500, {many:.1} µs among 5,000 \
             ({:.2} times); after a change to one robot, {few_changed:.1} and {many_changed:.1} µs",
            many / few
        );
    }
}

fn disc() {
    let ring = |radius: f64| -> Vec<Point> {
        (0..5000)
            .map(|at| turned(TAU * f64::from(at) / 5000.0).place(Point::new(radius, 0.0)))
            .collect()
    };
    for (radius, off_centre) in [(10.0, 0.0), (100.0, 0.0), (1000.0, 0.0), (100.0, 0.3)] {
        let (mut scene, mut bore) = (Scene::new(0.0).unwrap(), ShapeBuilder::new());
        bore.ring(RingKind::Outer, &ring(2.0 * radius)).unwrap();
        bore.ring(RingKind::Hole, &ring(radius + 1.0)).unwrap();
        scene.add_body(&bore.build().unwrap()).unwrap();
        scene.add_body(&Shape::polygon(&ring(radius)).unwrap()).unwrap();
        let mut turn = Movement::new();
        let at = |angle| [Pose::new(off_centre, 0.0, angle)];
        turn.set_between(1, &at(0.0), &at(TAU)).unwrap();
        let [first, least] = times(3, |work| match work {
            0 => assert_eq!(scene.first_contact(&turn), Ok(None)),
            _ => {
                let gap = scene.least_clearance(&turn).unwrap().unwrap().gap.gap;
                assert!((gap + off_centre - 1.0).abs() < 1e-3);
            }
        });
        println!(
            "A disc of radius {radius}, {off_centre} off centre in its bore: first contact {:.2} ms, least clearance {:.2} ms",
            first * 1e3,
            least * 1e3
        );
    }
}

fn order() {
    let path = [Waypoint::new(0.0, Pose::default())];
    for count in [100_000_u64, 1_000_000] {
        let [up, down, scattered] = times(3, |work| {
            let mut movement = Movement::new();
            for turn in 0..count {
                let body = [turn, count - 1 - turn, turn * 7919 % count][work];
                movement.set_path(body as u32, &path).unwrap();
            }
        })
        .map(|time| time * 1e9 / count as f64);
        println!(
            "set_path for {count} bodies: {up:.0} ns each upwards, {down:.0} downwards, {scattered:.0} scattered"
        );
    }
}
