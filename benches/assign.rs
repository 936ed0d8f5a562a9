//! Assignments beside HiGHS and a greedy choice, on the same candidates, and what ten times the
//! robots and targets cost. An argument picks rows by name.
//!
//! Times are the thread's processor time, the least of several runs. HiGHS needs a Python with scipy:
//! `python3`, or the one that PYTHON names. Without ../shared, seeded stand-ins are used.

#[path = "../tests/common/mod.rs"]
mod common;

use std::io::Write;
use std::ops::ControlFlow;
use std::process::{Command, Stdio};

use common::allocator::{Rationed, peak_bytes};
use common::clock::processor_seconds;
use common::random::Random;
use common::robots::{desi_model, grid_of, miradas_robots, scene_with, sdss_model};
use common::shared;
use common::targets::{Stance, WEIGHTS, clashes, greedy_weight, stances};
use common::targets::{targets_in, targets_round};
use gpci::{AssignOptions, Assignment, DEFAULT_RESOLUTION, Document, Point, ReadOptions};
use gpci::{Robots, Scene, Target};

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

/// The instruments, and the numbers of targets.
const ROWS: [(&str, usize); 6] = [
    ("miradas", 40),
    ("desi-petal", 1000),
    ("desi-petal", 2500),
    ("sdss", 500),
    ("sdss", 1000),
    ("sdss", 2000),
];

/// How many seeded problems follow each row's own.
const FRESH: u64 = 5;

struct Problem(Scene, Robots, Vec<Target>);

/// Seed 0 is the reference problem, if it is there.
fn problem(instrument: &str, count: usize, seed: u64) -> Problem {
    let (folder, options) = (shared("instruments"), ReadOptions::default());
    let (scene, robots) = if folder.exists() {
        let mut document =
            Document::read(folder.join(format!("{instrument}.json")), &options).unwrap();
        let (scene, robots) = (document.scene().unwrap(), document.robots().unwrap());
        if seed == 0 {
            let table = folder.join(format!("problems/{instrument}-targets-{count}.csv"));
            return Problem(scene, robots, document.read_targets(table, &options).unwrap());
        }
        (scene, robots)
    } else {
        scene_with(match instrument {
            "miradas" => miradas_robots(),
            "sdss" => grid_of(&sdss_model(2.0), 500, 22.4),
            "desi-petal" => grid_of(&desi_model(), 500, 10.4),
            _ => grid_of(&desi_model(), 5000, 10.4),
        })
    };
    let targets = match instrument {
        "miradas" => targets_in(&mut Random(seed), count, (Point::default(), 125.0), &WEIGHTS),
        "sdss" => targets_round(&mut Random(seed), count, &robots, 22.4),
        _ => targets_round(&mut Random(seed), count, &robots, 6.0),
    };
    Problem(scene, robots, targets)
}

/// The assignment, the seconds of the whole call, and those of the choice alone, which is the work
/// that HiGHS is timed on. Progress is reported for the second time when the candidates and their
/// clashes are listed, and for the last time but one when the choice is made.
fn timed(Problem(scene, robots, targets): &Problem) -> (Assignment, f64, f64) {
    let run = |_| {
        let mut times = Vec::new();
        let mut progress = |_, _| {
            times.push(processor_seconds());
            ControlFlow::Continue(())
        };
        let mut options = AssignOptions::default();
        options.progress = Some(&mut progress);
        let start = processor_seconds();
        let assignment = scene.assign(robots, targets, options).unwrap();
        (assignment, processor_seconds() - start, times[times.len() - 2] - times[1])
    };
    (0..5).map(run).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

/// The weight, the bound and the seconds of a full solve, and then of one that may stop at 99.5%.
fn highs(targets: &[Target], stances: &[Stance], pairs: &[[usize; 2]]) -> Vec<f64> {
    let own = || stances.iter().map(|stance| stance.target.unwrap() as usize);
    let model = serde_json::json!({
        "robots": stances.iter().map(|stance| stance.robot).collect::<Vec<_>>(),
        "targets": own().collect::<Vec<_>>(),
        "weights": own().map(|target| targets[target].weight).collect::<Vec<_>>(),
        "pairs": pairs,
    });
    let mut python = Command::new(std::env::var("PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/assign_highs.py"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("a Python with scipy");
    let sent = python.stdin.take().unwrap().write_all(model.to_string().as_bytes());
    let output = python.wait_with_output().unwrap();
    assert!(sent.is_ok() && output.status.success(), "HiGHS needs a Python with scipy: set PYTHON");
    let words = String::from_utf8(output.stdout).unwrap();
    words.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

fn mark(is_met: bool) -> &'static str {
    if is_met { "" } else { " (short)" }
}

fn compare(name: &str, instrument: &str, count: usize, seeds: std::ops::RangeInclusive<u64>) {
    let (mut worst, mut sums) = (f64::INFINITY, [0.0; 8]);
    for seed in seeds.clone() {
        let problem @ Problem(scene, robots, targets) = &problem(instrument, count, seed);
        let (stances, pairs) =
            clashes(scene, robots, &stances(robots, targets), DEFAULT_RESOLUTION);
        let (peer, (own, whole, choice)) = (highs(targets, &stances, &pairs), timed(problem));
        let (best, bound) = (peer[0].round(), (peer[1] + 1e-6).floor());
        assert!(own.weight <= bound && own.bound >= best, "{name}, seed {seed}: {peer:?}, {own:?}");
        worst = worst.min(own.weight / bound);
        let greedy = greedy_weight(targets, &stances, &pairs);
        let figures = [bound, own.weight, own.bound, greedy, peer[2], peer[5], whole, choice];
        sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure);
    }
    let runs = seeds.count() as f64;
    let [best, weight, bound, greedy, full, early, whole, choice] = sums.map(|sum| sum / runs);
    let [weight, bound, greedy] = [weight, bound, greedy].map(|own| 100.0 * own / best);
    let is_near = worst >= if instrument == "miradas" { 1.0 } else { 0.995 };
    let lead =
        |own: f64| format!("{:.2} ms, {:.1}×{}", 1e3 * own, full / own, mark(full >= 10.0 * own));
    println!(
        "| {name} | {best:.0} | {weight:.2}% | {:.2}%{} | {bound:.2}% | {greedy:.1}% | {:.0} ms | {:.0} ms | {} | {} |",
        100.0 * worst,
        mark(is_near),
        1e3 * full,
        1e3 * early,
        lead(choice),
        lead(whole),
    );
}

fn scaling() {
    println!("\n| Problem | Of its bound | Time | Memory |\n|---|---|---|---|");
    let problems = [("desi-petal", 5000), ("desi", 50_000)]
        .map(|(name, count)| (name, problem(name, count, 1)));
    // In turns, so that both meet the same load.
    let mut seconds = [f64::INFINITY; 2];
    for which in [0, 1, 0, 1, 0, 1] {
        seconds[which] = seconds[which].min(timed(&problems[which].1).1);
    }
    let bytes = [0, 1].map(|which| {
        let (name, Problem(scene, robots, targets)) = &problems[which];
        let (own, bytes) =
            peak_bytes(|| scene.assign(robots, targets, AssignOptions::default()).unwrap());
        let (share, time, size) =
            (100.0 * own.weight / own.bound, 1e3 * seconds[which], bytes as f64 / 1e6);
        println!("| {name}, {} | {share:.2}% | {time:.1} ms | {size:.1} MB |", targets.len());
        size
    });
    let [time, memory] = [seconds, bytes]
        .map(|[small, large]| format!("{:.1}×{}", large / small, mark(large <= 12.0 * small)));
    println!("| Growth | | {time} | {memory} |");
}

fn main() {
    let filters: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_picked = |name: &str| filters.is_empty() || filters.iter().any(|own| name.contains(own));
    if !shared("instruments").exists() {
        println!("../shared is missing, so every problem is a seeded stand-in.\n");
    }
    println!(
        "| Problem | Optimum | Weight | Worst | Bound | Greedy | HiGHS | To 99.5% | Choice | Whole call |"
    );
    println!("|---|---|---|---|---|---|---|---|---|---|");
    for (seeds, kind) in [(0..=0, ""), (1..=FRESH, ", fresh")] {
        for (instrument, count) in ROWS {
            let name = format!("{instrument}, {count}{kind}");
            if is_picked(&name) {
                compare(&name, instrument, count, seeds.clone());
            }
        }
    }
    if is_picked("scaling") {
        scaling();
    }
}
