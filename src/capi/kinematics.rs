//! Inverse kinematics, and the list of its solutions.

use std::mem::MaybeUninit;

use libc::size_t;

use super::list::List;
use super::pointers::{array, new_handle};
use super::robots::{gpci_robots, robots_of};
use super::status::{gpci_status, guard};
use crate::Point;
use crate::memory::{TryGrow, try_collect};

/// A list of solutions.
#[derive(Default)]
pub struct gpci_solutions(List<Found>);

#[derive(Default)]
struct Found {
    solutions: Vec<gpci_solution>,
    /// Kept so that solving for one robot stops allocating.
    values: Vec<[f64; 2]>,
}

/// One way for a robot to put its tip on a target.
#[repr(C)]
pub struct gpci_solution {
    /// The value of its first joint.
    pub first: f64,
    /// The value of its second joint.
    pub second: f64,
    /// The target's place in the array given.
    pub target: u32,
    /// The robot's number.
    pub robot: u32,
}

fn solution([first, second]: [f64; 2], target: u32, robot: u32) -> gpci_solution {
    gpci_solution { first, second, target, robot }
}

/// Finds every pair of joint values within the limits that puts one robot's tip on `target`: both hands
/// and every wrap, in order. Collisions are not considered. Where a whole range of values would do, as
/// at the centre of two equal links, the list has its ends and the parked value. Only robots of two
/// joints are solved: another is an error.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_robots_solve(
    robots: Option<&gpci_robots>,
    robot: u32,
    target: Point,
    out: Option<&mut gpci_solutions>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |Found { solutions, values }| {
        robots_of(robots)?.solve_into(robot, target, values)?;
        solutions.clear();
        Ok(solutions.try_extend(values.iter().map(|&values| solution(values, 0, robot)))?)
    })
}

/// gpci_robots_solve for each of `count` targets and every robot, in the order of targets and then
/// robots. Robots that are far from a target cost it nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_robots_reach(
    robots: Option<&gpci_robots>,
    targets: *const Point,
    count: size_t,
    out: Option<&mut gpci_solutions>,
) -> gpci_status {
    List::fill(out.map(|out| &mut out.0), |list| {
        // SAFETY: the header's rule for arrays.
        let found = robots_of(robots)?.reach(unsafe { array(targets, count, "targets") }?)?;
        list.solutions =
            try_collect(found.iter().map(|one| solution(one.values, one.target, one.robot)))?;
        Ok(())
    })
}

/// Makes a list, to be reused from query to query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_solutions_new(
    out: Option<&mut MaybeUninit<*mut gpci_solutions>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_solutions::default())))
}

/// Gives the solutions of the last query.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_solutions_view(
    list: Option<&gpci_solutions>,
    out_solutions: Option<&mut MaybeUninit<*const gpci_solution>>,
    out_count: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    List::view(list.map(|list| &list.0), out_solutions, out_count, |found| &found.solutions)
}

/// Frees the list.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_solutions_free(list: Option<Box<gpci_solutions>>) {
    drop(list);
}
