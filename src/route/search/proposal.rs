//! From tracks in steps to routes in seconds.

use super::clock::SPEED_SHARE;
use super::field::Field;
use super::smoothing::corners;
use super::state::State;
use crate::geometry::{larger, smaller};
use crate::memory::{TryGrow, try_collect};
use crate::{JointKind, Plan, Result, Stuck, StuckReason};

/// The seconds of a step, when the tracks are played as fast as the hardest-working joint allows.
pub(super) fn tick_of(field: &Field, state: &State) -> f64 {
    let mut tick = f64::MIN_POSITIVE;
    for (agent, own) in field.agents.iter().zip(&state.agents) {
        let values = &own.track.values;
        for (first, last) in corners(values).zip(corners(values).skip(1)) {
            for (joint, speed) in agent.linkage.speeds.into_iter().enumerate() {
                let change = (values[last][joint] - values[first][joint]).abs();
                tick = larger(tick, change / (speed * SPEED_SHARE) / (last - first) as f64);
            }
        }
    }
    tick
}

pub(super) fn proposal(field: &Field, state: &State, max_duration: f64) -> Result<Plan> {
    let tick = tick_of(field, state);
    // Only rounding can take it past the cap, and the speeds have room for that.
    let time = |step: usize| smaller(tick * step as f64, max_duration);

    let mut plan = Plan::default();
    let mut agents = field.agents.iter().zip(&state.agents).peekable();
    for (robot, description) in (0..).zip(field.robots.iter()) {
        let own = field.robots.values_of(robot)?;
        let [start, goal] = field.ends.map(|all| &all[own.clone()]);
        let mut route = try_collect([0.0].iter().chain(start).copied())?;
        let mut why = (StuckReason::NotPlanned, &[][..]);
        if let Some((_, member)) = agents.next_if(|(agent, _)| agent.robot == robot) {
            for step in corners(&member.track.values).skip(1) {
                plan.duration = larger(plan.duration, time(step));
                route.try_push(time(step))?;
                for (index, joint) in description.joints.iter().enumerate() {
                    let value = member.track.values[step][index];
                    let is_given = value == start[index] || value == goal[index];
                    let is_snapped = joint.kind == JointKind::Turn && !is_given;
                    // Such a value survives being written in degrees and read again.
                    let value = if is_snapped { value.to_degrees().to_radians() } else { value };
                    route.try_push(value.clamp(joint.limits[0], joint.limits[1]))?;
                }
            }
            let stuck = member.stuck.as_ref();
            why = stuck.map_or((StuckReason::OutOfEffort, &[]), |stuck| (stuck.0, &stuck.1));
        }
        if !route.ends_with(goal) {
            plan.stuck.try_push(Stuck {
                robot,
                reason: why.0,
                bodies: try_collect(why.1.iter().copied())?,
            })?;
        }
        plan.routes.try_push(route)?;
    }
    Ok(plan)
}
