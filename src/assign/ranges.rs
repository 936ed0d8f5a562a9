//! Targets that a robot reaches with a whole range of values, as on the axis of two equal links.
//! The inverse kinematics gives only the ends of such a range, and the parked value.

use std::f64::consts::TAU;

use super::layout::{Layout, Values};
use crate::geometry::oriented_box::slack;
use crate::{JointKind, Point, Solution};

/// How many values are tried between two solutions.
const SAMPLES: u32 = 16;

/// Values between those of `run`, one robot's solutions in order, that also put its tip on `target`.
pub(super) fn between(
    layout: &Layout,
    run: &[Solution],
    target: Point,
) -> impl Iterator<Item = Values> {
    let ranges =
        run.windows(2).filter_map(move |pair| range(layout, pair[0], pair[1].values, target));
    ranges.flat_map(|(from, change)| {
        (1..=SAMPLES).map(move |step| along(from, change, f64::from(step) / f64::from(SAMPLES + 1)))
    })
}

fn along(from: Values, change: Values, share: f64) -> Values {
    [0, 1].map(|joint| from[joint] + change[joint] * share)
}

/// The start of a range, and how far it goes, up to one turn.
fn range(layout: &Layout, from: Solution, to: Values, target: Point) -> Option<(Values, Values)> {
    let joints = &layout.robots[from.robot as usize].joints;
    let is_turn = |joint: usize| joints[joint].kind == JointKind::Turn;
    let change = [0, 1].map(|joint| match to[joint] - from.values[joint] {
        change if is_turn(joint) => change.clamp(-TAU, TAU),
        change => change,
    });
    // Unless both joints slide, one of them stays as it is.
    if (is_turn(0) || is_turn(1)) && change.iter().all(|change| change.abs() > 1e-6) {
        return None;
    }
    let tip = layout.tip(from.robot, along(from.values, change, 0.4));
    let room = slack(target.magnitude() + layout.robots[from.robot as usize].tip.magnitude());
    ((tip - target).length() <= room).then_some((from.values, change))
}
