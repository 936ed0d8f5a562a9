//! Routes in joint values.

use libc::size_t;

use super::movement::gpci_movement;
use super::pointers::{array, required};
use super::robots::{gpci_robots, robots_of};
use super::status::{gpci_status, guard};
use crate::error::invalid;
use crate::memory::try_collect;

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
        let mut rest = array(routes, number_count, "routes")?;
        if count != robots.len() {
            return Err(invalid!("there are {} robots, but {count} routes", robots.len()).into());
        }
        let sizes = (robots.iter().zip(lengths))
            .map(|(robot, &length)| u64::from(length) * (1 + robot.joints.len() as u64));
        let total: u64 = sizes.clone().sum();
        if total != number_count as u64 {
            return Err(
                invalid!("the routes have {total} numbers in all, not {number_count}").into()
            );
        }
        let routes = try_collect(sizes.map_while(|size| rest.split_off(..size as usize)))?;
        Ok(required(movement, "movement")?.0.set_routes(robots, &routes)?)
    })
}
