//! Fewer corners and less motion, by straight cuts through a track.

use super::linkage::{Leg, Values};
use super::surroundings::Surroundings;
use crate::Result;
use crate::memory::{TryGrow, try_collect};

/// The steps at which a track changes speed, with its first. Standing at the end needs no waypoint.
pub(super) fn corners(values: &[Values]) -> impl Iterator<Item = usize> + Clone {
    let last = values.len() - 1;
    let moves_until =
        values.iter().rposition(|own| *own != values[last]).map_or(0, |step| step + 1);
    (0..=moves_until).filter(move |&step| step == 0 || step == moves_until || bends(values, step))
}

/// The corners and the last step.
fn stops(values: &[Values]) -> Result<Vec<usize>> {
    let last = values.len() - 1;
    try_collect(corners(values).filter(|&step| step < last).chain([last]))
}

fn bends(values: &[Values], step: usize) -> bool {
    (0..2).any(|joint| {
        let [before, now, after] = [step - 1, step, step + 1].map(|step| values[step][joint]);
        let rounding = 16.0 * f64::EPSILON * before.abs().max(after.abs());
        ((after - now) - (now - before)).abs() > rounding + 1e-12 * (after - before).abs()
    })
}

/// Which joints a cut straightens.
type Joints = [bool; 2];

const BOTH: Joints = [true; 2];

/// The values at a step of a cut from `first` to `last`.
fn cut_at(values: &[Values], [first, last]: [usize; 2], joints: Joints, step: usize) -> Values {
    if step == first || step == last {
        return values[step];
    }
    let line = Leg { from: values[first], to: values[last] }
        .at((step - first) as f64 / (last - first) as f64);
    [0, 1].map(|joint| if joints[joint] { line[joint] } else { values[step][joint] })
}

fn cut(values: &mut [Values], ends: [usize; 2], joints: Joints) {
    for step in ends[0] + 1..ends[1] {
        values[step] = cut_at(values, ends, joints, step);
    }
}

/// Cuts a track where that makes no conflict.
pub(super) struct Smoother<'a, 'b> {
    around: &'a mut Surroundings<'b>,
    /// The step at which the last cut failed, where the next is likely to.
    suspect: usize,
}

impl<'a, 'b> Smoother<'a, 'b> {
    pub fn new(around: &'a mut Surroundings<'b>) -> Self {
        Smoother { around, suspect: usize::MAX }
    }

    fn try_cut(&mut self, values: &mut [Values], ends: [usize; 2], joints: Joints) -> Result<bool> {
        let [first, last] = ends;
        let suspect =
            if (first..last).contains(&self.suspect) { self.suspect } else { (first + last) / 2 };
        for step in (suspect..last).chain((first..suspect).rev()) {
            let [from, to] = [step, step + 1].map(|step| cut_at(values, ends, joints, step));
            if self.around.cost(step, Leg { from, to }, 0)? > 0 {
                self.suspect = step;
                return Ok(false);
            }
        }
        cut(values, ends, joints);
        Ok(true)
    }

    /// From each corner, cuts to the furthest that it can. Then does so for each joint by itself,
    /// where that joint goes to and fro.
    pub fn smooth(&mut self, values: &mut [Values]) -> Result<()> {
        for joints in [BOTH, [true, false], [false, true]] {
            if corners(values).count() <= 2 {
                break;
            }
            let (stops, mut first) = (stops(values)?, 0);
            while first + 2 < stops.len() {
                let mut next = first + 1;
                for last in (first + 2..stops.len()).rev() {
                    let ends = [stops[first], stops[last]];
                    if joints != BOTH
                        && !turns_back(&values[ends[0]..=ends[1]], usize::from(joints[1]))
                    {
                        break;
                    }
                    if self.try_cut(values, ends, joints)? {
                        next = last;
                        break;
                    }
                }
                first = next;
            }
        }
        Ok(())
    }

    /// Cuts off the corners that cost least to lose, conflicts or not, until few enough are left.
    pub fn thin(&mut self, values: &mut [Values], most: usize) -> Result<()> {
        let mut straight = Vec::new();
        while corners(values).count() > most {
            let stops = stops(values)?;
            let mut cheapest = (i64::MAX, [0, values.len() - 1]);
            for ends in stops.windows(3).map(|stops| [stops[0], stops[2]]) {
                straight.clear();
                straight
                    .try_extend((ends[0]..=ends[1]).map(|step| cut_at(values, ends, BOTH, step)))?;
                let before = self.around.cost_of(ends[0], &values[ends[0]..=ends[1]])?;
                let after = self.around.cost_of(ends[0], &straight)?;
                cheapest = cheapest.min((after as i64 - before as i64, ends));
            }
            cut(values, cheapest.1, BOTH);
        }
        Ok(())
    }
}

fn turns_back(values: &[Values], joint: usize) -> bool {
    let changes = values.windows(2).map(|ends| ends[1][joint] - ends[0][joint]);
    changes.clone().any(|change| change > 0.0) && changes.clone().any(|change| change < 0.0)
}
