//! MIRADAS, and instruments like it with other numbers of arms and vertices.

use super::{Recipe, recipe};
use crate::contenders::ours::{Limit, Method, Scene};
use crate::contenders::{geo, parry, unchecked};
use crate::inputs::{self, Input, arms, between};
use crate::row::{Role, Row, Verdict};

/// Box2D's floats are good to about this, in millimetres.
const FLOAT_ERROR: f64 = 1e-3;
/// Box2D's time of impact stops about 0.005 mm short of a contact.
const TOUCHING: f64 = 0.01;

pub fn miradas() -> Vec<Recipe> {
    let (clear, colliding) = (|| arms(12, 6, false), || arms(12, 6, true));
    vec![
        recipe("miradas/intersect/clear", move || {
            let row = methods("MIRADAS clear", clear()).lead(10.0).goal("gpci", "geo", 5.0);
            row.goal("sweep", "naive", 3.0).goal("naive", "unchecked loop", 0.2)
        }),
        recipe("miradas/intersect/colliding", move || {
            methods("MIRADAS colliding", colliding()).lead(8.0).goal("gpci", "geo", 4.0)
        }),
        recipe("miradas/collides/clear", move || {
            collides("MIRADAS clear", clear()).lead(3.0).goal("gpci", "parry", 2.0)
        }),
        recipe("miradas/collides/colliding", move || {
            collides("MIRADAS colliding", colliding()).lead(1.5)
        }),
        recipe("miradas/clearance", move || {
            clearance("MIRADAS", clear()).lead(3.0).goal("gpci", "parry", 2.0)
        }),
        recipe("miradas/move", move || {
            let input = clear();
            let sampled = move || Scene::new(input, Limit::Widest).sampled_first_contact();
            let row = movement("MIRADAS", input).with("100 samples", Role::Yardstick, sampled);
            row.lead(10.0).goal("gpci", "parry", 5.0).goal("gpci", "100 samples", 1.0)
        }),
        recipe("miradas/batch", move || {
            let input = clear();
            let on = move |threads| move || Scene::new(input, Limit::Widest).batch(100, threads);
            let row = Row { has_threads: true, ..Row::new("MIRADAS, a batch of 50,000", 1) };
            let row =
                row.with("gpci", Role::Ours, on(1)).with("two threads", Role::Yardstick, on(2));
            row.goal("two threads", "gpci", 1.7)
        }),
        recipe("tangle/intersect", || methods("Ten tangled polygons", inputs::tangle())),
    ]
}

pub fn others() -> Vec<Recipe> {
    type Job = fn(&str, &'static Input) -> Row;
    let jobs: [(&str, Job, &str); 6] = [
        ("intersect/clear", intersect, " clear"),
        ("intersect/colliding", intersect, " colliding"),
        ("collides/clear", collides, " clear"),
        ("collides/colliding", collides, " colliding"),
        ("clearance", clearance, ""),
        ("move", movement, ""),
    ];
    let instruments =
        [("7 arms", 7, 6), ("40 arms", 40, 6), ("4 vertices", 12, 4), ("20 vertices", 12, 20)];
    let rows = |(name, count, vertices): (&'static str, usize, usize)| {
        jobs.map(|(job, make, set)| {
            recipe(format!("{}/{job}", name.replace(' ', "-")), move || {
                make(&format!("{name}{set}"), arms(count, vertices, set == " colliding"))
            })
        })
    };
    instruments.into_iter().flat_map(rows).collect()
}

fn intersect(name: &str, input: &'static Input) -> Row {
    Row::new(format!("{name}, typed intersections"), input.configurations())
        .ours(move |limit| Scene::new(input, limit).intersect(Method::Auto))
        .peer("geo", geo::sweep, input)
        .peer("geo with boxes", geo::boxed, input)
        .native("Boost", "boost_intersect", input)
        .native("GEOS", "geos_intersect", input)
}

/// With the columns of the GPCI paper's Table 2.
fn methods(name: &str, input: &'static Input) -> Row {
    let by = move |method| move || Scene::new(input, Limit::Widest).intersect(method);
    intersect(name, input)
        .with("sweep", Role::Yardstick, by(Method::Sweep))
        .with("naive", Role::Yardstick, by(Method::Naive))
        .with("unchecked loop", Role::Yardstick, move || unchecked::naive(input))
}

fn collides(name: &str, input: &'static Input) -> Row {
    let row = Row::new(format!("{name}, any collision"), input.configurations())
        .ours(move |limit| Scene::new(input, limit).collides())
        .peer("parry", parry::collides, input)
        .native("Box2D GJK", "box2d_collides_by_gjk", input);
    let fits_box2d = input.rings[0].count <= 8;
    if fits_box2d { row.native("Box2D SAT", "box2d_collides_by_sat", input) } else { row }
}

fn clearance(name: &str, input: &'static Input) -> Row {
    Row::new(format!("{name}, least clearance"), input.configurations())
        .ours(move |limit| Scene::new(input, limit).clearance())
        .peer("parry", parry::clearance, input)
        .native("Box2D", "box2d_clearance", input)
        .judged(|_, ours, theirs| ((ours.value - theirs.value).abs() < FLOAT_ERROR).into())
}

/// Times are judged by the gap that parry finds at them: a slow approach spreads them widely.
fn movement(name: &str, input: &'static Input) -> Row {
    let gap = move |case: usize, time: f64| {
        let (from, to) = input.step(case);
        let poses: Vec<_> =
            from.iter().zip(to).map(|(&from, &to)| between(from, to, time)).collect();
        parry::Arms::new(input).least_gap(&poses)
    };
    Row::new(format!("{name}, first contact of a move"), input.configurations() - 1)
        .ours(move |limit| Scene::new(input, limit).first_contact())
        .peer("parry", parry::first_contact, input)
        .native("Box2D", "box2d_first_contact", input)
        .judged(move |case, ours, theirs| {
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
