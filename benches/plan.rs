//! Plans of the three instruments: who is stuck, how long the move lasts, and what planning costs.
//!
//! `cargo bench --bench plan [WORD]` runs the parts whose names hold the word. It reads
//! `../shared/instruments`. With `KAIJU_PYTHON` set to a Python that has sdss-kaiju, that planner runs
//! on the same problems.

#[path = "../tests/common/mod.rs"]
mod common;

use std::process::Command;
use std::time::Instant;

use common::random::Random;
use common::robots::clear_configuration;
use common::shared;
use gpci::{Document, Movement, PlanOptions, ReadOptions, Robots, Scene};

fn main() {
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let parts: [(&str, fn()); 3] = [("sdss", sdss), ("desi", desi), ("miradas", miradas)];
    for (name, part) in parts {
        if word.as_ref().is_none_or(|word| name.contains(word)) {
            part();
        }
    }
}

struct Instrument {
    document: Document,
    scene: Scene,
    robots: Robots,
}

/// One plan.
struct Run {
    seconds: f64,
    stuck: usize,
    /// The duration over that of the longest straight move of any joint.
    over_bound: f64,
    most_waypoints: usize,
}

impl Instrument {
    fn read(name: &str) -> Instrument {
        let path = shared(&format!("instruments/{name}.json"));
        let document = Document::read(path, &ReadOptions::default()).unwrap();
        Instrument {
            scene: document.scene().unwrap(),
            robots: document.robots().unwrap(),
            document,
        }
    }

    fn random(&self, seed: u64) -> Vec<f64> {
        clear_configuration(&mut Random(seed), &self.scene, &self.robots, 1e-3)
    }

    fn bound(&self, from: &[f64], to: &[f64]) -> f64 {
        let joints = self.robots.iter().flat_map(|robot| &robot.joints);
        let times = joints.zip(from).zip(to).map(|((joint, a), b)| (a - b).abs() / joint.speed);
        times.fold(0.0, f64::max)
    }

    fn plan(&self, from: &[f64], to: &[f64], threads: usize) -> Run {
        let (mut options, start) = (PlanOptions::default(), Instant::now());
        options.threads = threads;
        let plan = self.scene.plan(&self.robots, from, to, options).unwrap();
        Run {
            seconds: start.elapsed().as_secs_f64(),
            stuck: plan.stuck.len(),
            over_bound: plan.duration / self.bound(from, to),
            most_waypoints: plan.routes.iter().map(|route| route.len() / 3).max().unwrap(),
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Prints a row, and returns the median seconds.
fn report(name: &str, runs: &[Run]) -> f64 {
    let most = |of: fn(&Run) -> f64| runs.iter().map(of).fold(0.0, f64::max);
    let seconds = median(runs.iter().map(|run| run.seconds));
    println!(
        "{name}: {} plans, {} stuck; over the bound {:.3} (most {:.3}); {:.3} ms (most {:.1}); at most {} waypoints",
        runs.len(),
        runs.iter().map(|run| run.stuck).sum::<usize>(),
        median(runs.iter().map(|run| run.over_bound)),
        most(|run| run.over_bound),
        1e3 * seconds,
        1e3 * most(|run| run.seconds),
        most(|run| run.most_waypoints as f64),
    );
    seconds
}

fn table(margin: u32, number: u32) -> std::path::PathBuf {
    shared(&format!("instruments/problems/sdss-{margin}mm-{number}.csv"))
}

/// The processor seconds in which kaiju plans a fold.
fn kaiju(number: u32) -> Option<f64> {
    let mut command = Command::new(std::env::var_os("KAIJU_PYTHON")?);
    command.arg(shared("instruments/kaiju_peer.py")).arg("2").arg(table(2, number));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let line = text.lines().last().unwrap();
    println!("kaiju, fold {number}: seconds, stuck and duration are {line}");
    line.split_whitespace().next()?.parse().ok()
}

fn sdss() {
    let mut sdss = Instrument::read("sdss");
    let parked = sdss.robots.parked().unwrap();
    let peer: Option<Vec<f64>> = (1..=6).map(kaiju).collect();
    for margin in [2, 3] {
        for body in sdss.robots.bodies() {
            sdss.scene.set_margin(body, f64::from(margin)).unwrap();
        }
        let read =
            |number| sdss.document.read_joints(table(margin, number), &ReadOptions::default());
        let fields: Vec<Vec<f64>> = (1..=6).map(read).map(Result::unwrap).collect();
        let folds = fields.iter().flat_map(|field| [(field, &parked), (&parked, field)]);
        let folds: Vec<Run> = folds.map(|(from, to)| sdss.plan(from, to, 1)).collect();
        let direct: Vec<Run> =
            fields.windows(2).map(|ends| sdss.plan(&ends[0], &ends[1], 1)).collect();
        let fold = report(&format!("SDSS-V at {margin} mm, to and from parked"), &folds);
        let direct = report(&format!("SDSS-V at {margin} mm, each to the next"), &direct);
        if let Some(peer) = peer.as_ref().filter(|_| margin == 2) {
            let peer = median(peer.iter().copied());
            println!(
                "  {:.0} times kaiju's plan, and {:.0} times its two",
                peer / fold,
                2.0 * peer / direct
            );
        }
    }
}

fn desi() {
    let runs = |instrument: &Instrument, count: u64, threads: usize| -> Vec<Run> {
        let run = |seed| {
            instrument.plan(&instrument.random(2 * seed), &instrument.random(2 * seed + 1), threads)
        };
        (0..count).map(run).collect()
    };
    let petal = report("DESI petal", &runs(&Instrument::read("desi-petal"), 10, 1));
    let plane = Instrument::read("desi");
    let one = report("DESI plane", &runs(&plane, 3, 1));
    let two = report("DESI plane, two threads", &runs(&plane, 3, 2));
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    println!(
        "  {:.1} times the petal; two threads {:.2} times as fast; peak memory {}",
        one / petal,
        one / two,
        peak.trim()
    );
}

fn miradas() {
    let mut miradas = Instrument::read("miradas");
    let (mut runs, mut proofs, mut movement) = (Vec::new(), Vec::new(), Movement::new());
    for seed in 0..1000 {
        let (from, to) = (miradas.random(2 * seed), miradas.random(2 * seed + 1));
        let duration = miradas.bound(&from, &to);
        let route = |(from, to): (&[f64], &[f64])| [0.0, from[0], from[1], duration, to[0], to[1]];
        let routes: Vec<_> = from.chunks(2).zip(to.chunks(2)).map(route).collect();
        movement.set_routes(&miradas.robots, &routes).unwrap();
        let (mut is_clear, start) = (false, Instant::now());
        for _ in 0..10 {
            is_clear = miradas.scene.first_contact(&movement).unwrap().is_none();
        }
        proofs.push(start.elapsed().as_secs_f64() / 10.0);
        runs.push((is_clear, miradas.plan(&from, &to, 1)));
    }
    runs.sort_by_key(|run| run.0);
    let blocked = runs.partition_point(|run| !run.0);
    let (runs, proof): (Vec<Run>, _) =
        (runs.into_iter().map(|run| run.1).collect(), median(proofs.into_iter()));
    for (name, runs) in
        [("MIRADAS", &runs[..]), ("MIRADAS, where the straight move collides", &runs[..blocked])]
    {
        let seconds = report(name, runs);
        println!("  {:.0} straight-move proofs of {:.1} µs", seconds / proof, 1e6 * proof);
    }
}
