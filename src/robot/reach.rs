//! Which robots reach which targets, and how.

use super::inverse::Linkage;
use super::robots::Robots;
use crate::error::over_limit;
use crate::interrupt::{poll, sort_by};
use crate::limits::{DEFAULT_MAX_RECORDS, MAX_VERTICES};
use crate::memory::{TryGrow, try_collect};
use crate::{Point, Result};

/// One way for a robot to put its tip on a target.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The values of its two joints.
    pub values: [f64; 2],
    /// The target's place in the list given.
    pub target: u32,
    /// The robot's number.
    pub robot: u32,
}

impl Robots {
    /// Every pair of joint values within the limits that puts a robot's tip on `target`: both hands
    /// and every wrap, in order. Collisions are not considered.
    ///
    /// Where a whole range of values would do, as at the centre of two equal links, the list has its
    /// ends and the parked value. Only robots of two joints are solved: another is an error.
    pub fn solve(&self, robot: u32, target: Point) -> Result<Vec<[f64; 2]>> {
        let mut solutions = Vec::new();
        self.solve_into(robot, target, &mut solutions).map(|()| solutions)
    }

    pub(crate) fn solve_into(
        &self,
        robot: u32,
        target: Point,
        out: &mut Vec<[f64; 2]>,
    ) -> Result<()> {
        Linkage::new(self.robot(robot)?)?.solve(target.checked("the target")?, out)
    }

    /// [`Robots::solve`] for every target and every robot, in the order of targets and then robots.
    /// Robots that are far from a target cost it nothing.
    pub fn reach(&self, targets: &[Point]) -> Result<Vec<Solution>> {
        let strips = Strips::new(targets)?;
        let (mut solutions, mut found) = (Vec::new(), Vec::new());
        for (robot, description) in (0..).zip(self.iter()) {
            poll()?;
            let linkage = Linkage::new(description)?;
            let (rail, length) = linkage.range();
            let room = Point::new(length, length);
            let boxed = strips.between(rail.low() - room, rail.high() + room);
            for &(point, target) in boxed.filter(|(point, _)| rail.is_near(*point, length)) {
                poll()?;
                linkage.solve(point, &mut found)?;
                solutions.try_extend(found.iter().map(|&values| Solution {
                    values,
                    target,
                    robot,
                }))?;
                if solutions.len() > DEFAULT_MAX_RECORDS {
                    return Err(over_limit!("the solutions are past the limit of 10 million"));
                }
            }
        }
        sort_by(&mut solutions, |a, b| {
            let by_values = || a.values.partial_cmp(&b.values).unwrap_or(std::cmp::Ordering::Equal);
            (a.target, a.robot).cmp(&(b.target, b.robot)).then_with(by_values)
        })?;
        Ok(solutions)
    }
}

/// Numbered points in upright strips of equal count, each in order of height. Unlike a grid, they
/// suit clusters and strays alike.
struct Strips {
    points: Vec<(Point, u32)>,
    width: usize,
    /// The least and the greatest x of each strip.
    spans: Vec<[f64; 2]>,
}

impl Strips {
    fn new(targets: &[Point]) -> Result<Self> {
        if targets.len() > MAX_VERTICES {
            return Err(over_limit!("{} targets are past the limit of 20 million", targets.len()));
        }
        let mut points = Vec::new();
        points.try_hold(targets.len())?;
        for (index, target) in (0..).zip(targets) {
            points.push((target.checked(format_args!("target {index}"))?, index));
        }
        sort_by(&mut points, |a, b| a.0.x.total_cmp(&b.0.x))?;
        let width = points.len().isqrt().max(1);
        let spans = try_collect(points.chunks_mut(width).map(|strip| {
            let span = [strip[0].0.x, strip[strip.len() - 1].0.x];
            strip.sort_unstable_by(|a, b| a.0.y.total_cmp(&b.0.y));
            span
        }))?;
        Ok(Strips { points, width, spans })
    }

    /// Every point in the box, and a few beside it.
    fn between(&self, low: Point, high: Point) -> impl Iterator<Item = &(Point, u32)> {
        let first = self.spans.partition_point(|span| span[1] < low.x);
        let end = self.spans.partition_point(|span| span[0] <= high.x);
        self.points.chunks(self.width).take(end).skip(first).flat_map(move |strip| {
            let above = &strip[strip.partition_point(|point| point.0.y < low.y)..];
            above.iter().take_while(move |point| point.0.y <= high.y)
        })
    }
}
