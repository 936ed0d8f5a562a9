//! No miss, no late time and no false contact, judged by the static queries at many instants.

use std::collections::BTreeMap;

use gpci::{Contact, Error, Movement, Pose, Scene, Waypoint};

use crate::common::paths::pose_at;
use crate::common::records::step_of;
use crate::common::shapes::INSTRUCTION_SETS;
use crate::draw::{Draw, Plane, extent};

/// Waypoints lie on whole ticks of a clock, and samples on twelfths of them.
const TICKS: usize = 6;

pub fn check(bytes: &[u8]) {
    let draw = &mut Draw(bytes);
    let plane = &mut Plane::new(draw);
    let (start, tick) =
        draw.pick(&[(0.0, 1.0), (-0.3, 0.1), (0.0, 1e-300), (2e9, 1.0), (0.0, 1e29)]);
    let mut movement = Movement::new();
    movement.set_budget(Some(5000));
    let scene = &mut plane.scene(draw);
    plane.add_margins(draw, scene);
    let resolvable = 1e-11 * (extent(scene) + plane.unit) + 1e-28;
    let resolution = plane.hair * draw.pick(&[1.0, 0.01, 5.0]);
    movement.set_resolution(resolution.max(if draw.one_in(8) { 0.0 } else { resolvable })).unwrap();
    for body in 0..scene.bodies().len() as u32 {
        let (mut pose, ticks) = (plane.pose(draw, 3.0), draw.below(1 << TICKS) ^ 0b10_0001);
        let waypoint = |at: usize| {
            let next = plane.pose(draw, 3.0);
            match draw.below(6) {
                0 => pose.angle += next.angle,
                1 => pose.x = next.x,
                2 => (pose.x, pose.y) = (next.x, next.y),
                3 => {}
                _ => pose = next,
            }
            Waypoint::new(start + tick * at as f64, pose)
        };
        let path: Vec<_> = (0..TICKS).filter(|at| ticks >> at & 1 == 1).map(waypoint).collect();
        movement.set_path(body, &path).unwrap();
    }
    let times = (0..=12 * TICKS).map(|sample| start + tick * (sample as f64 / 12.0));
    let judged = judge(scene, &movement, times.clone()).and_then(|contacts| {
        judge_parting(scene, &movement, &contacts)?;
        judge_trial(scene, &movement, &contacts, draw)?;
        judge_deviation(scene, &movement, times.step_by(5), plane.length(draw), draw)
    });
    match judged {
        Ok(()) | Err(Error::BudgetSpent) => {}
        Err(error) => assert!(error.to_string().contains("finer than doubles"), "{error}"),
    }
}

fn judge(
    scene: &mut Scene,
    movement: &Movement,
    times: impl Iterator<Item = f64>,
) -> gpci::Result<Vec<Contact>> {
    let (mut contacts, mut pairs, mut posed) = (Vec::new(), Vec::new(), scene.clone());
    scene.contacts(movement, &mut contacts)?;
    for set in INSTRUCTION_SETS {
        scene.limit_instruction_set(set);
        let first = scene.first_contact(movement)?;
        assert_eq!(first.as_ref(), contacts.first(), "{movement:?} in {scene:?}");
    }
    let resolution = movement.resolution().max(step_of(scene.tolerance()));
    for contact in &contacts {
        pose_at(&mut posed, movement, contact.time);
        let gap = posed.gap(contact.a, contact.b)?.unwrap();
        assert!(gap.gap <= resolution, "{contact:?} is false: {gap:?}, {movement:?} in {scene:?}");
    }

    let foretold: BTreeMap<_, _> = contacts.iter().map(|own| ((own.a, own.b), own.time)).collect();
    let start = start_of(scene, movement);
    let least = scene.least_clearance(movement)?;
    let before_contacts = contacts.iter().take(4).map(|contact| contact.time.next_down());
    for time in times.chain(before_contacts).chain(least.map(|least| least.time)) {
        pose_at(&mut posed, movement, time);
        posed.collisions(&mut pairs)?;
        for pair in &pairs {
            assert!(
                foretold.get(&(pair.a, pair.b)).is_some_and(|&first| first <= time.max(start)),
                "{pair:?} collide at {time}, but {contacts:?}: {movement:?} in {scene:?}"
            );
        }
        let floor = least.map(|least| least.gap.gap - resolution / 2.0 - 1e-15 * extent(&posed));
        let gap = posed.clearance()?.map(|gap| gap.gap);
        assert!(gap >= floor, "{gap:?} at {time}, but {least:?}: {movement:?} in {scene:?}");
    }
    Ok(contacts)
}

fn start_of(scene: &Scene, movement: &Movement) -> f64 {
    let firsts = (0..scene.bodies().len() as u32).filter_map(|body| movement.path(body).first());
    firsts.map(|first| first.time).reduce(f64::min).unwrap_or(0.0)
}

/// Leave to part changes nothing for a pair that starts well apart.
fn judge_parting(scene: &mut Scene, movement: &Movement, plain: &[Contact]) -> gpci::Result<()> {
    let (mut parting, mut contacts, mut posed) = (movement.clone(), Vec::new(), scene.clone());
    parting.set_may_part(true);
    scene.contacts(&parting, &mut contacts)?;
    pose_at(&mut posed, movement, start_of(scene, movement));
    let near = 2.0 * movement.resolution().max(scene.tolerance());
    for contact in plain {
        let starts_near = posed.gap(contact.a, contact.b)?.is_some_and(|gap| gap.gap <= near);
        assert!(starts_near || contacts.contains(contact), "{contact:?}: {parting:?} in {scene:?}");
    }
    Ok(())
}

/// A body on trial, with the path that it has anyway, collides no earlier than the trial says.
fn judge_trial(
    scene: &mut Scene,
    movement: &Movement,
    plain: &[Contact],
    draw: &mut Draw,
) -> gpci::Result<()> {
    let (body, mut trial) = (draw.below(scene.bodies().len()) as u32, movement.clone());
    trial.clear();
    trial.set_path(body, movement.path(body))?;
    let found = scene.try_move(&trial, movement)?;
    let (mut posed, first) = (scene.clone(), found.map_or(f64::INFINITY, |contact| contact.time));
    let own =
        plain.iter().filter(|own| [own.a, own.b].contains(&body) && !trial.path(body).is_empty());
    let waypoints =
        || movement.bodies().flat_map(|body| movement.path(body)).map(|waypoint| waypoint.time);
    for contact in own {
        for time in waypoints().chain([contact.time]).filter(|&time| time < first) {
            pose_at(&mut posed, movement, time);
            let collides = posed.gap(contact.a, contact.b)?.is_some_and(|gap| gap.collides);
            assert!(!collides, "{contact:?} at {time}, but {found:?}: {movement:?} in {scene:?}");
        }
    }
    Ok(())
}

/// The proof covers a body that strays from its path by as much as it is said to.
fn judge_deviation(
    scene: &mut Scene,
    movement: &Movement,
    times: impl Iterator<Item = f64>,
    distance: f64,
    draw: &mut Draw,
) -> gpci::Result<()> {
    let (body, angle) = (draw.below(scene.bodies().len()) as u32, draw.pick(&[0.3, 0.0, 3.0]));
    let (mut loose, mut posed, mut pairs) = (movement.clone(), scene.clone(), Vec::new());
    loose.set_deviation(body, distance, angle)?;
    let first = scene.first_contact(&loose)?.map_or(f64::INFINITY, |contact| contact.time);
    let start = start_of(scene, movement);
    for (time, turn) in times.filter(|time| time.max(start) < first).zip(0..) {
        posed.set_poses(0, scene.poses())?;
        pose_at(&mut posed, movement, time);
        let (on_path, (sin, cos)) = (posed.poses()[body as usize], f64::from(turn).sin_cos());
        let (x, y) = (on_path.x + distance * cos, on_path.y + distance * sin);
        if posed.set_pose(body, Pose::new(x, y, on_path.angle + angle.copysign(sin))).is_ok() {
            posed.collisions(&mut pairs)?;
            assert!(
                pairs.is_empty(),
                "{pairs:?} at {time}, before {first}: {loose:?} in {posed:?}"
            );
        }
    }
    Ok(())
}
