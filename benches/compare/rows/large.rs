//! DESI, the maps, the strips and the offsets.

use gpci::Point;

use super::{Recipe, recipe};
use crate::common::instruments::{ARM, THETA, desi_plane};
use crate::contenders::native::Native;
use crate::contenders::ours::{self, Build, Limit, Method, Scene};
use crate::contenders::{cavalier, geo, parry};
use crate::inputs::{self, Input, desi, keep};
use crate::row::{Role, Row, Verdict, Work};

/// From this phi on, no two positioners can touch.
const FOLDED: f64 = 2.6;
const SAMPLING: &str = "sampling every 0.02 s";

pub fn all() -> Vec<Recipe> {
    vec![
        recipe("desi/build", || {
            let row = from_scratch("DESI plane as 10,000 placed polygons", inputs::placed_desi(2));
            Row { memory: Some(10e6), ..row.lead(3.0) }
        }),
        recipe("desi/pairs", || {
            let input = desi(&desi_plane(), &[0.0; 16]);
            Row::new("DESI plane, poses in, colliding pairs out", input.configurations())
                .ours(move |build| Scene::new(input, build).jointed().collisions())
                .peer("parry", parry::collisions, input)
                .lead(4.0)
                .goal("gpci", "parry", 2.0)
        }),
        recipe("desi/move/clear", || {
            two_seconds("clear", FOLDED, Scene::first_contact, Scene::sampled_first_contact)
        }),
        recipe("desi/move/contacts", || {
            let row =
                two_seconds("all first contacts", 0.0, Scene::contacts, Scene::sampled_contacts);
            row.judged(|_, ours, sampled| {
                let (ours, sampled) = (ours.distinct_pairs(), sampled.distinct_pairs());
                match sampled.is_subset(&ours) {
                    true if sampled.len() < ours.len() => Verdict::Missed,
                    is_subset => is_subset.into(),
                }
            })
        }),
        recipe("provinces/build", || {
            // The peers' edges hold both their ends, so they count a shared vertex more often.
            from_scratch("Province borders", vec![inputs::provinces()])
                .lead(2.0)
                .judged(|_, ours, theirs| (ours.distinct_pairs() == theirs.distinct_pairs()).into())
        }),
        recipe("strips/build", || {
            from_scratch("2,500 diagonal strips", vec![inputs::strips()])
                .lead(40.0)
                .goal("gpci", "geo", 20.0)
        }),
        recipe("offset/arm", || offset("the MIRADAS arm", ARM.map(Point::from).to_vec(), 2.0, 500)),
        recipe("offset/theta", || offset("DESI's theta", inputs::outline(THETA), 0.05, 500)),
        recipe("offset/norway", || offset("Norway", inputs::norway(), 0.1, 1)),
    ]
}

/// Each case starts from bare coordinates, and frees what it built.
fn from_scratch(name: &str, layouts: Vec<Input>) -> Row {
    fn afresh(layouts: &'static [Input], start: impl Fn(&'static Input) -> Work + 'static) -> Work {
        Box::new(move |case, answer| start(&layouts[case])(0, answer))
    }
    let layouts = &keep(layouts)[..];
    let mut row = Row::new(format!("{name}, build and intersect"), layouts.len())
        .ours(move |build| {
            afresh(layouts, move |input| Scene::new(input, build).intersect(Method::Auto))
        })
        .with("geo", Role::Peer, move || afresh(layouts, geo::sweep));
    for (name, constructor) in [("Boost", "boost_intersect"), ("GEOS", "geos_intersect")] {
        if let Some(peer) = Native::load(constructor) {
            row =
                row.with(name, Role::Peer, move || afresh(layouts, move |input| peer.start(input)));
        }
    }
    row
}

/// From folded to a configuration whose phis are at least `least_phi`.
fn two_seconds(
    name: &str,
    least_phi: f64,
    prove: fn(Scene) -> Work,
    sample: fn(Scene) -> Work,
) -> Row {
    let input = desi(&desi_plane(), &[FOLDED, least_phi]);
    let scene = move |build| Scene::new(input, build).jointed();
    Row::new(format!("DESI plane, a move of two seconds, {name}"), 1)
        .ours(move |build| prove(scene(build)))
        .with(SAMPLING, Role::Peer, move || sample(scene(Build::widest())))
        .lead(5.0)
        .goal("gpci", SAMPLING, 1.0)
}

/// The distances run from `distance` to one and a half times it.
fn offset(name: &str, outline: Vec<Point>, distance: f64, cases: usize) -> Row {
    let distances = (0..cases).map(|case| distance * (1.0 + case as f64 / cases as f64 / 2.0));
    let (outline, distances) = (keep(outline), keep(distances.collect::<Vec<_>>()));
    Row::new(format!("Offset of {name}"), cases)
        // An offset has no scene, and so no choice of instruction set.
        .ours_in(
            |build| build.limit == Limit::Widest,
            move |build| ours::offset(outline, distances, build),
        )
        .with("cavalier", Role::Peer, move || cavalier::offset(outline, distances))
        .lead(2.0)
        .judged(|_, ours, theirs| ((ours.value / theirs.value - 1.0).abs() < 1e-9).into())
}
