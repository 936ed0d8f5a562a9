//! Routes in joint values.

use std::mem::MaybeUninit;

use libc::size_t;

use super::contacts::answer;
use super::movement::gpci_movement;
use super::pointers::{array, required};
use super::robots::{gpci_robots, robots_of};
use super::scene::{gpci_scene, with_scene};
use super::status::{gpci_status, guard};
use crate::error::invalid;
use crate::memory::try_collect;
use crate::{Contact, Result, Robots};

/// Gives a robot a route, so that the scene's movement queries prove it with the others.
///
/// A route is `count` numbers: waypoints one after another, each a time and a value for every joint of
/// the robot. It starts at time 0, is linear in between, and is refused if it passes a limit or a speed.
/// With a count of 0 the robot stands as the scene has it. Either way, each joint's lag becomes its
/// body's deviation, unless that is greater already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_route(
    movement: Option<&mut gpci_movement>,
    robots: Option<&gpci_robots>,
    robot: u32,
    route: *const f64,
    count: size_t,
) -> gpci_status {
    guard(|| {
        // SAFETY: the header's rule for arrays.
        let route = unsafe { array(route, count, "route") }?;
        Ok(required(movement, "movement")?.0.set_route(robots_of(robots)?, robot, route)?)
    })
}

/// gpci_movement_set_route for all the robots, of which there are `count`. `lengths` says how many
/// waypoints each has, and `routes` holds their `number_count` numbers, route after route. If one route
/// is refused, none changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_movement_set_routes(
    movement: Option<&mut gpci_movement>,
    robots: Option<&gpci_robots>,
    lengths: *const u32,
    count: size_t,
    routes: *const f64,
    number_count: size_t,
) -> gpci_status {
    // SAFETY: the header's rule for arrays.
    guard(|| unsafe {
        let (robots, lengths) = (robots_of(robots)?, array(lengths, count, "lengths")?);
        let routes = split_routes(robots, lengths, array(routes, number_count, "routes")?)?;
        Ok(required(movement, "movement")?.0.set_routes(robots, &routes)?)
    })
}

/// Each robot's part of `numbers`.
pub(super) fn split_routes<'a>(
    robots: &Robots,
    lengths: &[u32],
    mut numbers: &'a [f64],
) -> Result<Vec<&'a [f64]>> {
    if lengths.len() != robots.len() {
        return Err(invalid!("there are {} robots, but {} routes", robots.len(), lengths.len()));
    }
    let sizes = (robots.iter().zip(lengths))
        .map(|(robot, &length)| u64::from(length) * (1 + robot.joints.len() as u64));
    let total: u64 = sizes.clone().sum();
    if total != numbers.len() as u64 {
        return Err(invalid!("the routes have {total} numbers in all, not {}", numbers.len()));
    }
    try_collect(sizes.map_while(|size| numbers.split_off(..size as usize)))
}

/// May one robot go from its present values to the `count` in `to`, while the other bodies follow `others`
/// or stand? It sets out at time 0, and its joints arrive together, as soon as their speeds allow. Every
/// robot's lag is covered. The answer is as in gpci_scene_first_contact, but contacts among the others
/// do not count. `others` gives the settings too; a route that it has for this robot is not used.
///
/// Robots far away cost next to nothing, as long as one `others` is kept, and changed little, from trial
/// to trial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_scene_trial_move(
    scene: Option<&mut gpci_scene>,
    robots: Option<&gpci_robots>,
    robot: u32,
    to: *const f64,
    count: size_t,
    others: Option<&gpci_movement>,
    out_collides: Option<&mut MaybeUninit<bool>>,
    out: Option<&mut MaybeUninit<Contact>>,
) -> gpci_status {
    answer(out_collides, out, || {
        // SAFETY: the header's rule for arrays.
        let to = unsafe { array(to, count, "to") }?;
        let (robots, others) = (robots_of(robots)?, &required(others, "others")?.0);
        with_scene(scene, |scene| scene.trial_move(robots, robot, to, others))
    })
}
