//! MIRADAS, and instruments like it with other numbers of arms and vertices.

use super::{Recipe, recipe};
use crate::contenders::ours::{Build, Method, Scene};
use crate::contenders::{box2d, geo, parry, unchecked};
use crate::inputs::{self, Input, between};
use crate::instruments::arms;
use crate::row::{Role, Row, Verdict, Work};

/// Box2D's floats are good to about this, in millimetres.
const FLOAT_ERROR: f64 = 1e-3;
/// Box2D's time of impact stops about 0.005 mm short of a contact.
const TOUCHING: f64 = 0.01;

/// What every instrument is asked.
#[derive(Clone, Copy)]
struct Job {
    name: &'static str,
    title: &'static str,
    make: fn(Row, &'static Input) -> Row,
    /// The lead to reach on MIRADAS.
    lead: f64,
}

const fn job(
    name: &'static str,
    title: &'static str,
    make: fn(Row, &'static Input) -> Row,
    lead: f64,
) -> Job {
    Job { name, title, make, lead }
}

const JOBS: [Job; 11] = [
    job("batch/collides/clear", "Clear, any collision, in a batch", collides, 15.0),
    job("batch/collides/colliding", "Colliding, any collision, in a batch", collides, 10.0),
    job("batch/intersect/clear", "Clear, typed intersections, in a batch", intersect, 15.0),
    job("batch/intersect/colliding", "Colliding, typed intersections, in a batch", intersect, 6.0),
    job("intersect/clear", "Clear, typed intersections", intersect, 7.0),
    job("intersect/colliding", "Colliding, typed intersections", intersect, 5.0),
    job("collides/clear", "Clear, any collision", collides, 5.0),
    job("collides/colliding", "Colliding, any collision", collides, 5.0),
    job("clearance", "Least clearance", clearance, 5.0),
    job("move", "First contact of a move", movement, 4.0),
    job("batch/move", "First contact of a move, in a batch", movement, 8.0),
];

impl Job {
    fn input(self, count: usize, vertices: usize) -> &'static Input {
        arms(count, vertices, self.name.ends_with("colliding"))
    }

    fn row(self, instrument: &str, input: &'static Input) -> Row {
        let title = format!("{instrument}, {}", self.title.to_lowercase());
        let is_batch = self.name.starts_with("batch");
        (self.make)(Row { is_batch, ..Row::new(title, input.configurations()) }, input)
    }

    /// With MIRADAS's own yardsticks and goals.
    fn miradas(self) -> Row {
        let input = self.input(12, 6);
        let row = self.row("MIRADAS", input).lead(self.lead);
        let sampled = move || Scene::new(input, Build::widest()).sampled_first_contact();
        match self.name {
            "intersect/clear" => with_methods(row, input).goal("gpci", "geo", 5.0),
            "intersect/colliding" => with_methods(row, input).goal("gpci", "geo", 4.0),
            "collides/clear" | "clearance" => row.goal("gpci", "parry", 2.0),
            "move" => (row.with("100 samples", Role::Yardstick, sampled))
                .goal("gpci", "parry", 5.0)
                .goal("gpci", "100 samples", 1.0),
            _ => row,
        }
    }
}

pub fn miradas() -> Vec<Recipe> {
    let jobs = JOBS.map(|job| recipe(format!("miradas/{}", job.name), move || job.miradas()));
    let others = [
        recipe("miradas/sweep/clear", || sweep("clear", arms(12, 6, false))),
        recipe("miradas/sweep/colliding", || sweep("colliding", arms(12, 6, true))),
        recipe("miradas/naive/clear", || {
            naive("clear", arms(12, 6, false)).goal("gpci", "unchecked loop", 0.2)
        }),
        recipe("miradas/naive/colliding", || naive("colliding", arms(12, 6, true))),
        recipe("miradas/threads", threads),
        recipe("tangle/intersect", || {
            let input = inputs::tangle();
            let row = Row::new("Ten tangled polygons, typed intersections", input.configurations());
            with_methods(intersect(row, input), input)
        }),
    ];
    jobs.into_iter().chain(others).collect()
}

pub fn others() -> Vec<Recipe> {
    let instruments =
        [("7 arms", 7, 6), ("40 arms", 40, 6), ("4 vertices", 12, 4), ("20 vertices", 12, 20)];
    let rows = |(name, count, vertices): (&'static str, usize, usize)| {
        JOBS.map(|job| {
            recipe(format!("{}/{}", name.replace(' ', "-"), job.name), move || Row {
                cell: Some([name, job.title]),
                ..job.row(name, job.input(count, vertices))
            })
        })
    };
    instruments.into_iter().flat_map(rows).collect()
}

/// Adds gpci. A batch is shown beside the same calls one by one.
fn with_ours(row: Row, input: &'static Input, [single, batch]: [fn(Scene) -> Work; 2]) -> Row {
    if !row.is_batch {
        return row.ours(move |build| single(Scene::new(input, build)));
    }
    let one_by_one = move || single(Scene::new(input, Build::widest()));
    row.ours(move |build| batch(Scene::new(input, build))).with(
        "one by one",
        Role::Yardstick,
        one_by_one,
    )
}

fn intersect(row: Row, input: &'static Input) -> Row {
    with_ours(row, input, [|scene| scene.intersect(Method::Auto), Scene::intersect_batch])
        .peer("geo", geo::sweep, input)
        .peer("geo with boxes", geo::boxed, input)
        .native("Boost", "boost_intersect", input)
        .native("GEOS", "geos_intersect", input)
}

/// The columns of the GPCI paper's Table 2.
fn with_methods(row: Row, input: &'static Input) -> Row {
    let by = move |method| move || Scene::new(input, Build::widest()).intersect(method);
    row.with("sweep", Role::Yardstick, by(Method::Sweep))
        .with("naive", Role::Yardstick, by(Method::Naive))
        .with("unchecked loop", Role::Yardstick, move || unchecked::naive(input))
}

fn sweep(set: &str, input: &'static Input) -> Row {
    Row::new(format!("MIRADAS, {set}, by `sweep`"), input.configurations())
        .ours(move |build| Scene::new(input, build).intersect(Method::Sweep))
        .with("naive", Role::Peer, move || {
            Scene::new(input, Build::widest()).intersect(Method::Naive)
        })
        .lead(3.0)
        .goal("gpci", "naive", 3.0)
}

/// A row of its own shows whether the sweep's lead comes from a slower `naive`.
fn naive(set: &str, input: &'static Input) -> Row {
    Row::new(format!("MIRADAS, {set}, by `naive`"), input.configurations())
        .ours(move |build| Scene::new(input, build).intersect(Method::Naive))
        .with("unchecked loop", Role::Yardstick, move || unchecked::naive(input))
}

fn threads() -> Row {
    let input = arms(12, 6, false);
    let on = move |build, threads| Scene::new(input, build).long_batch(100, threads);
    Row { has_threads: true, ..Row::new("MIRADAS, a batch of 50,000", 1) }
        .ours(move |build| on(build, 1))
        .with("two threads", Role::Yardstick, move || on(Build::widest(), 2))
        .goal("two threads", "gpci", 1.7)
}

fn collides(row: Row, input: &'static Input) -> Row {
    let row = with_ours(row, input, [Scene::collides, Scene::collides_batch])
        .peer("parry", parry::collides, input)
        .native("Box2D 2.4 GJK", "box2d_collides_by_gjk", input);
    if !box2d::can_hold(input) {
        return row;
    }
    row.native("Box2D 2.4 SAT", "box2d_collides_by_sat", input)
        .peer("Box2D 3 GJK", box2d::collides_by_gjk, input)
        .peer("Box2D 3 SAT", box2d::collides_by_sat, input)
}

fn with_box2d_3(row: Row, start: fn(&'static Input) -> Work, input: &'static Input) -> Row {
    if box2d::can_hold(input) { row.peer("Box2D 3", start, input) } else { row }
}

fn clearance(row: Row, input: &'static Input) -> Row {
    let row = (row.ours(move |build| Scene::new(input, build).clearance()))
        .peer("parry", parry::clearance, input)
        .native("Box2D 2.4", "box2d_clearance", input);
    with_box2d_3(row, box2d::clearance, input)
        .judged(|_, ours, theirs| ((ours.value - theirs.value).abs() < FLOAT_ERROR).into())
}

/// Times are judged by the gap that parry finds at them: a slow approach spreads them widely.
fn movement(row: Row, input: &'static Input) -> Row {
    let gap = move |case: usize, time: f64| {
        let (from, to) = input.step(case);
        let poses: Vec<_> =
            from.iter().zip(to).map(|(&from, &to)| between(from, to, time)).collect();
        parry::Arms::new(input).least_gap(&poses)
    };
    let row = Row { cases: row.cases - 1, ..row };
    let row = with_ours(row, input, [Scene::first_contact, Scene::first_contact_batch])
        .peer("parry", parry::first_contact, input)
        .native("Box2D 2.4", "box2d_first_contact", input);
    with_box2d_3(row, box2d::first_contact, input).judged(move |case, ours, theirs| {
        let (ours, theirs) = (ours.value, theirs.value);
        let is_false_contact = ours.is_finite() && gap(case, ours) > 1.001e-4;
        let is_wrong_before = theirs < ours && !(1e-9..TOUCHING).contains(&gap(case, theirs));
        match () {
            () if is_false_contact || is_wrong_before => Verdict::Different,
            () if ours.is_finite() && theirs.is_infinite() => Verdict::Missed,
            () => Verdict::Same,
        }
    })
}
