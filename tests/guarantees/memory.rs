//! On scenes of every kind: any allocation of any query may fail, a warm query makes none, and nor
//! does a reserved one at poses that it has never seen.

use std::fmt::Debug;

use gpci::{
    Batch, BodyPair, Contact, Error, Gap, Grouped, Intersection, Intersections, Interval,
    MeetingPoints, Method, Movement, Point, Pose, Result, Scene, Shape, ShapeReport,
};

use crate::common::allocator::{starved, with_ration};
use crate::common::instruments::{desi, desi_configuration, desi_grid, miradas};
use crate::common::instruments::{miradas_configuration, strips};
use crate::common::random::Random;
use crate::common::rounds;
use crate::common::shapes::{Lattice, scene_of, star};

const METHODS: [Method; 3] = [Method::Auto, Method::Sweep, Method::Naive];

/// A scene, and a way to draw its configurations.
type Instrument = (Scene, Box<dyn Fn(&mut Random) -> Vec<Pose>>);

fn scattered(scene: Scene, range: f64, turn: f64) -> Instrument {
    let count = scene.bodies().len();
    let configuration = move |random: &mut Random| {
        // Bodies that stay put keep the coincidences of their shapes.
        let scale = random.pick(&[0.0, 1e-5, 1.0]);
        let mut within = |most: f64| scale * random.between(-most, most);
        (0..count).map(|_| Pose::new(within(range), within(range), within(turn))).collect()
    };
    (scene, Box::new(configuration))
}

fn instruments(random: &mut Random) -> Vec<Instrument> {
    let tolerance = random.pick(&[0.0, 1e-4]);
    let mut tangle = Lattice::random(random).tangle(random, tolerance, 5, 12);
    tangle.set_self_intersections(random.chance(0.5));
    tangle.set_margin(1, 0.05).unwrap();
    let stars = (0..3).map(|_| star(random, 90, 0.3, 1.0));
    let strips = strips(70).into_iter().map(|strip| Shape::polygon(&strip).unwrap());
    vec![
        (miradas(tolerance), Box::new(|random| miradas_configuration(random, 0.4))),
        (desi(40), Box::new(|random| desi_configuration(random, &desi_grid(40), 0.0))),
        scattered(tangle, 1.0, 3.0),
        scattered(scene_of(tolerance, stars), 1.5, 3.0),
        scattered(scene_of(tolerance, strips), 0.3, 0.0),
    ]
}

/// What a real-time loop keeps.
#[derive(Default)]
struct Lists {
    records: [Intersections; 3],
    meetings: MeetingPoints,
    pairs: Vec<BodyPair>,
    gaps: Vec<Gap>,
    bodies: Vec<u32>,
    contacts: Vec<Contact>,
}

impl Lists {
    fn reserved(records: usize) -> Lists {
        let mut lists = Lists::default();
        lists.records.iter_mut().for_each(|list| list.reserve(records).unwrap());
        lists.meetings.reserve(records).unwrap();
        lists.pairs.reserve(records);
        lists.gaps.reserve(records);
        lists.bodies.reserve(records);
        lists.contacts.reserve(records);
        lists
    }

    fn text(&self) -> String {
        let Lists { records, meetings, pairs, gaps, bodies, contacts } = self;
        let (records, meetings) = (records.each_ref().map(|list| &list[..]), meetings.iter());
        format!("{:?}", (records, meetings.collect::<Vec<_>>(), pairs, gaps, bodies, contacts))
    }
}

/// Two configurations, the movement from one to the other, and a trial of one body going back.
struct Step([Vec<Pose>; 2], [Movement; 2]);

impl Step {
    fn new((_, configuration): &Instrument, random: &mut Random) -> Step {
        let (poses, mut movement) = ([(); 2].map(|()| configuration(random)), Movement::new());
        movement.set_between(0, &poses[0], &poses[1]).unwrap();
        movement.set_resolution(1e-2).unwrap();
        movement.set_may_part(random.chance(0.3));
        let mut trial = movement.clone();
        trial.clear();
        trial.set_between(1, &poses[1][1..2], &poses[0][1..2]).unwrap();
        Step(poses, [movement, trial])
    }

    /// Asks every question that reserving covers.
    fn ask(&self, scene: &mut Scene, out: &mut Lists) -> Result<impl PartialEq + Debug + use<>> {
        let Step([from, to], [movement, trial]) = self;
        let (here, there) = (Point::new(from[0].x, from[0].y), Point::new(to[1].x + 2.0, to[1].y));
        scene.set_poses(0, from)?;
        for (method, records) in METHODS.into_iter().zip(&mut out.records) {
            scene.intersect(method, records)?;
        }
        scene.meeting_points(Method::Auto, &mut out.meetings)?;
        scene.collisions(&mut out.pairs)?;
        scene.gaps_within(1.0, &mut out.gaps)?;
        scene.bodies_at(here, u64::MAX, &mut out.bodies)?;
        scene.contacts(movement, &mut out.contacts)?;
        let BodyPair { a, b } = out.pairs.first().copied().unwrap_or(BodyPair { a: 0, b: 2 });
        let at_rest = (scene.collides()?, scene.clearance()?, scene.gap(a, b)?);
        let probes = (scene.penetration(a, b)?, scene.first_hit(there, here, u64::MAX)?);
        let moving = (scene.first_contact(movement)?, scene.least_clearance(movement)?);
        scene.set_pose(1, to[1])?;
        let moving = (moving, scene.try_move(trial, movement)?);
        let mut in_batch = [true];
        scene.collides_batch(Batch::new(to), &mut in_batch)?;
        Ok((at_rest, probes, moving, scene.would_collide(0, to[0])?, in_batch))
    }
}

#[test]
fn reserved_queries_allocate_nothing_at_new_poses() {
    for seed in rounds(6) {
        let random = &mut Random(seed);
        for instrument in instruments(random) {
            let steps = [(); 4].map(|()| Step::new(&instrument, random));
            let (mut scene, mut other) = (instrument.0.clone(), instrument.0);

            // Reserve for just as many records as there will be, and no more.
            let expected = steps.each_ref().map(|step| {
                let mut lists = Lists::default();
                (step.ask(&mut other, &mut lists).unwrap(), lists)
            });
            let most = |lists: &Lists| {
                let others = [lists.gaps.len(), lists.bodies.len(), lists.contacts.len()];
                others.into_iter().fold(lists.records[0].len(), usize::max)
            };
            let records = expected.iter().map(|(_, lists)| most(lists)).max().unwrap();
            let mut lists = Lists::reserved(records);
            scene.reserve(records).unwrap();
            for (step, expected) in steps.iter().zip(expected) {
                let answers = with_ration(0, || step.ask(&mut scene, &mut lists));
                assert_eq!(answers, Ok(expected.0), "seed {seed}");
                assert_eq!(lists.text(), expected.1.text(), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_query_that_runs_out_of_memory_is_right_when_asked_again() {
    for seed in rounds(2) {
        let random = &mut Random(seed);
        for instrument in instruments(random) {
            let (step, mut lists) = (Step::new(&instrument, random), Lists::default());
            let answers = step.ask(&mut instrument.0.clone(), &mut lists).unwrap();
            let (mut scene, mut reused) = (starved(|| instrument.0.try_clone()), Lists::default());

            // Buffers keep what they are given, so with one allocation a try, each fails in turn.
            let mut tries = (0..999).map(|_| with_ration(1, || step.ask(&mut scene, &mut reused)));
            assert_eq!(tries.next().unwrap(), Err(Error::OutOfMemory));
            let first = tries.find(|outcome| *outcome != Err(Error::OutOfMemory)).unwrap();
            let warm = with_ration(0, || step.ask(&mut scene, &mut reused));
            assert_eq!(first, warm, "seed {seed}");
            assert_eq!((warm, reused.text()), (Ok(answers), lists.text()), "seed {seed}");
        }
    }
}

#[test]
fn warm_batches_reports_and_clips_allocate_nothing() {
    let random = &mut Random(7);
    for (mut scene, configuration) in instruments(random) {
        let poses: Vec<Pose> = (0..5).flat_map(|_| configuration(random)).collect();
        let (before, shape) = (scene.poses().to_vec(), scene.bodies()[0].shape().clone());
        type Kept = (Grouped<BodyPair>, Grouped<Intersection>, ShapeReport, Vec<Interval>);
        let mut ask = |out: &mut Kept| {
            let asked = scene
                .collisions_batch(Batch::new(&poses), &mut out.0)
                .and_then(|()| scene.intersect_batch(Batch::new(&poses), Method::Auto, &mut out.1));
            assert_eq!(scene.poses(), before);
            asked?;
            shape.report_into(&mut out.2)?;
            shape.clip_segment(Point::new(-9.0, -8.9), Point::new(9.0, 9.0), &mut out.3)
        };
        let mut kept = starved(|| {
            let mut cold = Kept::default();
            ask(&mut cold).map(|()| cold)
        });
        let expected = format!("{kept:?}");
        with_ration(0, || ask(&mut kept)).unwrap();
        assert_eq!(format!("{kept:?}"), expected);
    }
}

#[test]
fn any_allocation_for_a_shape_may_fail() {
    // A tangle this large has its edges regrouped by place.
    let random = &mut Random(1);
    let lattice = Lattice { size: 50, step: 1.0, jitter: 0.0 };
    let vertices: Vec<Point> = (0..500).map(|_| lattice.point(random)).collect();
    let shape =
        starved(|| gpci::ShapeBuilder::new().polygon(&vertices)?.hole(&vertices[..9])?.build());
    assert_eq!(shape.vertices().len(), 509);
}

#[test]
fn any_allocation_for_the_meeting_points_of_a_new_map_may_fail() {
    // Each try has shapes of its own, which no earlier one has prepared.
    let map = || {
        let square = |index: u32| {
            let (x, y) = (1.5 * f64::from(index), 0.5 * f64::from(index % 2));
            [(x, y), (x + 2.0, y), (x + 2.0, y + 2.0), (x, y + 2.0)].map(Point::from)
        };
        scene_of(0.0, (0..70).map(|index| Shape::polygon(&square(index)).unwrap()))
    };
    let mut outcomes = (0..999).map(|allocations| {
        let (mut scene, mut out) = (map(), MeetingPoints::default());
        with_ration(allocations, || scene.meeting_points(Method::Auto, &mut out))
            .map(|()| out.iter().count())
    });
    assert_eq!(outcomes.find(|outcome| *outcome != Err(Error::OutOfMemory)), Some(Ok(2 * 69)));
}

#[test]
fn a_warm_thread_clips_and_reports_on_a_new_shape_without_allocating() {
    let random = &mut Random(3);
    let lattice = Lattice { size: 6, step: 1.0, jitter: 0.0 };
    for round in 0..2000 {
        let vertices: Vec<Point> = (0..3 + round % 14).map(|_| lattice.point(random)).collect();
        let new = || Shape::polygon(&vertices).unwrap();
        let in_a_scene = new();
        scene_of(0.0, [in_a_scene.clone()]);

        let (from, to) = (lattice.point(random), lattice.point(random));
        let (mut found, mut expected, shape) = (Vec::new(), Vec::new(), new());
        in_a_scene.clip_segment(from, to, &mut expected).unwrap();
        new().clip_segment(from, to, &mut found).unwrap();
        assert_eq!(with_ration(0, || shape.clip_segment(from, to, &mut found)), Ok(()));
        assert_eq!(found, expected, "round {round}");

        let (mut found, expected) = (new().report().unwrap(), in_a_scene.report().unwrap());
        let shape = new();
        assert_eq!(with_ration(0, || shape.report_into(&mut found)), Ok(()));
        assert_eq!(found.faults[..], expected.faults[..], "round {round}");
        assert_eq!((found.is_simple, found.is_convex), (expected.is_simple, expected.is_convex));
    }
}
