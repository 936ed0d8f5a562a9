//! A polygon that translates or warps, and the times at which a moving point is in it.

use std::fmt::Display;

use super::buffer::{HALF_SIDE, Scale};
use super::edge::Track;
use super::inequalities::overlap;
use super::proximity::{Containment, locate};
use super::{check_vertices, timeline};
use crate::error::invalid;
use crate::geometry::{larger, smaller};
use crate::limits::check_length;
use crate::memory::TryGrow;
use crate::{Interval, Point, Result};

/// A point in straight motion: at time t it is at `position + velocity * t`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MovingPoint {
    /// Where it is at time 0.
    pub position: Point,
    /// How far it goes in a unit of time.
    pub velocity: Point,
}

impl MovingPoint {
    /// The point that leaves `position` at time 0.
    pub fn new(position: impl Into<Point>, velocity: impl Into<Point>) -> Self {
        MovingPoint { position: position.into(), velocity: velocity.into() }
    }

    pub(super) fn checked(self) -> Result<Self> {
        check_velocity(self.velocity, "the point's velocity")?;
        Ok(MovingPoint { position: self.position.checked("the point's position")?, ..self })
    }
}

/// A tiny velocity is kept as it is, not taken for 0: over a long time it goes far.
fn check_velocity(velocity: Point, what: impl Display) -> Result<()> {
    velocity.checked(what).map(drop)
}

#[derive(Clone, Copy, Debug)]
enum Velocities<'a> {
    Shared(Point),
    PerVertex(&'a [Point]),
}

/// A solid polygon whose vertices move at constant velocities.
///
/// It may wind either way, cross itself, collapse or turn inside out: at each time, it is the
/// outline and every point that the outline winds round.
#[derive(Clone, Copy, Debug)]
pub struct MovingPolygon<'a> {
    vertices: &'a [Point],
    velocities: Velocities<'a>,
}

impl<'a> MovingPolygon<'a> {
    /// A polygon that keeps its shape, and is at `vertices` at time 0.
    ///
    /// # Errors
    /// Fewer than three vertices, or a number that is not finite or is past the limit.
    pub fn translating(vertices: &'a [Point], velocity: impl Into<Point>) -> Result<Self> {
        let velocity = velocity.into();
        check_vertices(vertices)?;
        check_velocity(velocity, "the polygon's velocity")?;
        Ok(MovingPolygon { vertices, velocities: Velocities::Shared(velocity) })
    }

    /// A polygon with a velocity for each vertex.
    ///
    /// # Errors
    /// As for [`translating`](Self::translating), and lists of different lengths.
    pub fn warping(vertices: &'a [Point], velocities: &'a [Point]) -> Result<Self> {
        check_vertices(vertices)?;
        if velocities.len() != vertices.len() {
            let (vertices, velocities) = (vertices.len(), velocities.len());
            return Err(invalid!("there are {vertices} vertices, but {velocities} velocities"));
        }
        for (index, &velocity) in velocities.iter().enumerate() {
            check_velocity(velocity, format_args!("velocity {index}"))?;
        }
        Ok(MovingPolygon { vertices, velocities: Velocities::PerVertex(velocities) })
    }

    /// Replaces the contents of `out` with the times, from 0 to `lookahead`, of contact with `point`.
    ///
    /// The intervals are closed, sorted and disjoint. Rounding included, they cover every time at
    /// which the point is inside or within `buffer`, and no time at which it is outside by more
    /// than twice `buffer`. The cost is O(n log n), and a warm call allocates nothing.
    ///
    /// # Errors
    /// A number that is not finite or is past the limit, a negative `lookahead` or `buffer`, or a
    /// `buffer` finer than doubles can resolve. A `buffer` of 0 is accepted, and exact, only if
    /// `lookahead` is 0 or no vertex moves relative to the point. `out` is then unchanged.
    pub fn intervals(
        &self,
        point: MovingPoint,
        lookahead: f64,
        buffer: f64,
        out: &mut Vec<Interval>,
    ) -> Result<()> {
        self.with_intervals(point, lookahead, buffer, |found| replace(out, found))?
    }

    /// Whether [`intervals`](Self::intervals) would find any.
    ///
    /// # Errors
    /// As for [`intervals`](Self::intervals).
    pub fn detect(&self, point: MovingPoint, lookahead: f64, buffer: f64) -> Result<bool> {
        self.with_intervals(point, lookahead, buffer, |found| !found.is_empty())
    }

    /// Lends the intervals to `read`, straight from the thread's scratch.
    pub(crate) fn with_intervals<T>(
        &self,
        point: MovingPoint,
        lookahead: f64,
        buffer: f64,
        read: impl FnOnce(&[Interval]) -> T,
    ) -> Result<T> {
        let (point, buffer) = (point.checked()?, check_length(buffer, "buffer")?);
        let window = Interval { start: 0.0, end: check_length(lookahead, "lookahead")? };
        self.with_intervals_in(window, point, buffer, read)
    }

    /// The same for checked input, and for a window of time that may start late or be empty.
    pub(super) fn with_intervals_in<T>(
        &self,
        window: Interval,
        point: MovingPoint,
        buffer: f64,
        read: impl FnOnce(&[Interval]) -> T,
    ) -> Result<T> {
        let motions = self.seen_from(point);
        let is_still = || window.end <= 0.0 || motions.clone().all(|(_, rate)| rate == Point::ZERO);
        if buffer == 0.0 && is_still() {
            let holds = locate(self.vertices, point.position, 0.0) != Containment::Outside;
            return Ok(read(&[window][..usize::from(holds && window.start <= window.end)]));
        }

        let end = larger(smaller(window.end, parting_time(motions.clone(), buffer)), 0.0);
        let tracks = motions.map(|(start, velocity)| Track { start, travel: velocity * end });
        let extents =
            tracks.clone().map(|track| track.start.magnitude() + track.travel.magnitude());
        let extent = extents.fold(0.0, larger);
        Scale { extent, ..Scale::around(point.position, self.vertices) }.check(buffer)?;

        let window = overlap(window, Interval { start: 0.0, end });
        if window.start > window.end {
            return Ok(read(&[]));
        }
        timeline::with_covered_times(tracks, buffer * HALF_SIDE, window, read)
    }

    /// Each vertex's position and velocity relative to the point.
    fn seen_from(&self, point: MovingPoint) -> impl Iterator<Item = (Point, Point)> + Clone {
        self.vertices.iter().enumerate().map(move |(index, vertex)| {
            let velocity = match self.velocities {
                Velocities::Shared(velocity) => velocity,
                Velocities::PerVertex(velocities) => velocities[index],
            };
            (vertex.flushed() - point.position, velocity - point.velocity)
        })
    }
}

/// A time after which all vertices stay two buffers to one side of the point, or infinity. Later
/// times need no search, so that a very long lookahead costs no precision.
fn parting_time(motions: impl Iterator<Item = (Point, Point)>, buffer: f64) -> f64 {
    let sides = |point: Point| [point.x, -point.x, point.y, -point.y];
    let mut times = [0.0; 4];
    for (start, velocity) in motions {
        for ((time, start), rate) in times.iter_mut().zip(sides(start)).zip(sides(velocity)) {
            let to_go = 2.0 * buffer - start;
            let is_gone = rate >= 0.0 && to_go <= 0.0;
            if !is_gone {
                *time = larger(*time, if rate > 0.0 { to_go / rate } else { f64::INFINITY });
            }
        }
    }
    // The factor outweighs the rounding above.
    times.into_iter().fold(f64::INFINITY, smaller) * (1.0 + 8.0 * f64::EPSILON)
}

/// Copies `found` over `out`, which is unchanged if memory runs out.
pub(super) fn replace(out: &mut Vec<Interval>, found: &[Interval]) -> Result<()> {
    out.try_hold(found.len())?;
    out.clear();
    out.extend_from_slice(found);
    Ok(())
}
