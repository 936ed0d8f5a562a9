//! What ten times the input costs, on the families of input that break searches. It should be at most
//! 15 times the time and 12 times the memory, beyond the growth of k, the pairs of edges that meet.
//!
//! It prints a table, and marks each row that falls short. An argument picks families by name. Times
//! are the thread's processor time, the least of several runs, each on a scene that is new. With
//! `--instructions` it runs itself under callgrind and counts those instead, which no load disturbs.
//!
//! glibc hands the larger scene's memory back between runs and keeps the smaller's, so only the larger
//! pays for page faults. To keep both, set
//! `GLIBC_TUNABLES=glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=2000000000`.
//!
//! Two families are quadratic up to a stated limit. For those it shows the cost below it and past it.

#[path = "../tests/common/mod.rs"]
mod common;

use std::f64::consts::{PI, TAU};
use std::hint::black_box;
use std::process::Command;

use common::allocator::{Rationed, peak_bytes};
use common::clock::processor_seconds;
use common::instruments::strips;
use common::shapes::{nested_rings, notched_disc, scene_of};
use gpci::{
    Error, Intersections, Join, Method, Movement, Offset, OffsetOptions, Point, Pose, Result,
    Scene, Shape, Waypoint,
};

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

const DUMPS: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/scaling");

/// A name, the smaller size, and the shapes at a size.
type Family = (&'static str, usize, fn(usize) -> Vec<Shape>);

const FAMILIES: [Family; 6] = [
    ("strips", 2000, diagonal_strips),
    ("spirals", 8000, |edges| spirals(2, edges)),
    ("spiral arms", 150, |arms| spirals(arms, 64)),
    ("one point", 40, through_one_point),
    ("copies", 20, |count| vec![ring(Point::default(), 1.0, 6); count]),
    ("one huge", 2000, one_huge_among_many),
];

type Query = (&'static str, fn(&mut Scene));

const QUERIES: [Query; 4] = [
    ("auto", |scene| drop(black_box(records(scene, Method::Auto)))),
    ("sweep", |scene| drop(black_box(records(scene, Method::Sweep)))),
    ("collisions", |scene| scene.collisions(black_box(&mut Vec::new())).unwrap()),
    ("clearance", |scene| assert!(scene.clearance().unwrap().is_some())),
];

/// A name, the smallest of three sizes, and the work at a size.
type Limited = (&'static str, usize, fn(usize) -> Result<()>);

const LIMITED: [Limited; 3] = [
    ("bevelled notches", 1000, |vertices| offset_notches(vertices, Join::Bevel)),
    ("mitred notches", 1000, |vertices| offset_notches(vertices, Join::Mitre { limit: 4.0 })),
    ("moving nested rings", 100, move_nested_rings),
];

fn offset_notches(vertices: usize, join: Join) -> Result<()> {
    let options = OffsetOptions::default().with_join(join);
    notched_disc(vertices).offset_into(5.0, options, &mut Offset::new())
}

fn move_nested_rings(count: usize) -> Result<()> {
    let mut movement = Movement::new();
    let path = [0.0, 1.0].map(|time| Waypoint::new(time, Pose::new(time / 4.0, 0.0, 0.0)));
    (0..count as u32).step_by(2).try_for_each(|body| movement.set_path(body, &path))?;
    assert_eq!(scene_of(0.0, nested_rings(count)).first_contact(&movement)?, None);
    Ok(())
}

fn show_limited((family, smallest, work): Limited) {
    for size in [smallest, 10 * smallest, 100 * smallest] {
        let start = processor_seconds();
        let outcome = match work(size) {
            Err(Error::LimitExceeded(_)) => "refused",
            other => other.map(|()| "answered").unwrap(),
        };
        println!(
            "{family:22} {size:11} {:10.2} ms, {outcome}",
            (processor_seconds() - start) * 1e3
        );
    }
}

fn polar(radius: f64, angle: f64) -> Point {
    Point::new(angle.cos(), angle.sin()) * radius
}

fn ring(centre: Point, radius: f64, corners: usize) -> Shape {
    let corner = |index| centre + polar(radius, TAU * index as f64 / corners as f64);
    Shape::polygon(&(0..corners).map(corner).collect::<Vec<_>>()).unwrap()
}

fn diagonal_strips(count: usize) -> Vec<Shape> {
    strips(count).iter().map(|strip| Shape::polygon(strip).unwrap()).collect()
}

/// Arms that wind between each other, 1 apart, with 32 edges to a turn.
fn spirals(arms: usize, edges: usize) -> Vec<Shape> {
    let arm = |arm: usize| {
        let turns = (0..=edges).map(|index| index as f64 / 32.0);
        let vertex = |turns: f64| polar(arm as f64 + arms as f64 * (1.0 + turns), TAU * turns);
        Shape::polyline(&turns.map(vertex).collect::<Vec<_>>()).unwrap()
    };
    (0..arms).map(arm).collect()
}

fn through_one_point(count: usize) -> Vec<Shape> {
    let ends = (0..count).map(|index| polar(100.0, PI * index as f64 / count as f64));
    ends.map(|end| Shape::polyline(&[-end, end]).unwrap()).collect()
}

/// A disc with as many edges as the small bodies that stand just outside it have in all.
fn one_huge_among_many(count: usize) -> Vec<Shape> {
    let radius = count as f64;
    let small = |index| ring(polar(radius + 2.0, TAU * index as f64 / radius), 1.0, 4);
    (0..count).map(small).chain([ring(Point::default(), radius, 4 * count)]).collect()
}

fn records(scene: &mut Scene, method: Method) -> Intersections {
    let mut found = Intersections::new();
    scene.intersect(method, &mut found).unwrap();
    found
}

/// Callgrind counts what runs inside this function, and writes its total on leaving it.
#[inline(never)]
fn measured(scene: &mut Scene, query: fn(&mut Scene)) -> usize {
    peak_bytes(|| query(scene)).1
}

fn run_under_callgrind(arguments: &[String]) {
    std::fs::create_dir_all(DUMPS).unwrap();
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=callgrind", &format!("--callgrind-out-file={DUMPS}/part")]);
    valgrind.args(["--toggle-collect=scaling::measured", "--dump-after=scaling::measured"]);
    valgrind.arg(std::env::current_exe().unwrap()).args(arguments).arg("--under-callgrind");
    assert!(valgrind.status().expect("valgrind is installed").success());
}

/// Millions of instructions, and bytes, for the `number`th call of [`measured`].
fn counted(scene: &Scene, query: fn(&mut Scene), number: usize) -> [f64; 2] {
    let bytes = measured(&mut scene.clone(), query);
    let dump = std::fs::read_to_string(format!("{DUMPS}/part.{number}")).unwrap();
    let total = dump.lines().find_map(|line| line.strip_prefix("totals: ")).unwrap();
    [total.parse::<f64>().unwrap() / 1e6, bytes as f64]
}

/// Milliseconds and bytes.
fn timed(scene: &Scene, query: fn(&mut Scene)) -> [f64; 2] {
    let (mut least, mut bytes, start) = (f64::INFINITY, 0, processor_seconds());
    for _ in (0..9).take_while(|_| processor_seconds() - start < 0.5) {
        let (mut scene, before) = (scene.clone(), processor_seconds());
        bytes = measured(&mut scene, query);
        least = least.min(processor_seconds() - before);
    }
    [least * 1e3, bytes as f64]
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    let (counts, mut calls) = (has("--under-callgrind"), 1..);
    if has("--instructions") && !counts {
        return run_under_callgrind(&arguments);
    }
    let mut cost = |scene: &Scene, query| {
        if counts { counted(scene, query, calls.next().unwrap()) } else { timed(scene, query) }
    };
    let wanted = arguments.iter().find(|argument| !argument.starts_with('-'));
    let is_wanted = |family: &str| wanted.is_none_or(|wanted| family.contains(wanted.as_str()));
    let unit = if counts { "M instr." } else { "ms" };
    println!("family       tolerance query       {unit:>10}   n + k    work  memory");
    for (family, size, shapes) in FAMILIES {
        if !is_wanted(family) {
            continue;
        }
        for tolerance in [0.0, 1e-4] {
            let mut scenes = [size, 10 * size].map(|size| scene_of(tolerance, shapes(size)));
            let [small, large] = scenes.each_mut().map(|scene| {
                let found = records(scene, Method::Sweep);
                found.counts().edges as f64 + found.len() as f64
            });
            for (name, query) in QUERIES {
                let [before, after] = scenes.each_ref().map(|scene| cost(scene, query));
                let (growth, time, memory) =
                    (large / small, after[0] / before[0], after[1] / before[1]);
                let mark = if time > 1.5 * growth || memory > 1.2 * growth { "  over" } else { "" };
                let larger = after[0];
                println!(
                    "{family:12} {tolerance:9} {name:11} {larger:10.2} {growth:6.1}x \
                     {time:6.1}x {memory:6.1}x{mark}"
                );
            }
        }
    }
    LIMITED.into_iter().filter(|family| !counts && is_wanted(family.0)).for_each(show_limited);
}
