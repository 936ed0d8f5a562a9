//! One question about a point and a polygon: random ones, and the check of an answer.

use gpci::{Interval, MovingPoint, MovingPolygon, Point};

use crate::common::random::Random;
use crate::oracle::{Exact, Vector, near_outline, square, winds_round};

#[derive(Clone, Debug)]
pub struct Encounter {
    pub vertices: Vec<Point>,
    pub velocities: Vec<Point>,
    pub point: MovingPoint,
    pub lookahead: f64,
    pub buffer: f64,
    /// Times at which something brief was arranged to happen.
    pub moments: Vec<f64>,
}

pub fn points(coordinates: &[(f64, f64)]) -> Vec<Point> {
    coordinates.iter().map(|&pair| pair.into()).collect()
}

pub fn grid_point(random: &mut Random, size: usize) -> Point {
    let mut coordinate = || random.below(2 * size + 1) as f64 - size as f64;
    Point::new(coordinate(), coordinate())
}

pub fn any_point(random: &mut Random) -> Point {
    Point::new(random.between(-1.0, 1.0), random.between(-1.0, 1.0))
}

impl Encounter {
    /// Small whole numbers, so that ties of every kind are common.
    pub fn on_grid(random: &mut Random) -> Self {
        let count = 3 + random.below(5);
        Encounter {
            vertices: (0..count).map(|_| grid_point(random, 2)).collect(),
            velocities: (0..count).map(|_| grid_point(random, 1)).collect(),
            point: MovingPoint::new(grid_point(random, 2), grid_point(random, 1)),
            lookahead: random.pick(&[0.0, 1.0, 3.0, 4.0]),
            buffer: random.pick(&[1.0, 0.5, 0.25, 64.0 / 69.0, 1e-3, 1e-9, 1e-12]),
            moments: (0..=48).map(|step| f64::from(step) / 12.0).collect(),
        }
    }

    /// At one moment the first edge is within the buffer of the point. Then it may be of any
    /// length down to none, sliding along itself, or at the turn of a graze.
    pub fn staged(random: &mut Random) -> Self {
        let count = 3 + random.below(4);
        let buffer = random.pick(&[4e-13, 4e-13, 1e-11, 1e-8, 1e-4, 0.05]);
        let inner = random.between(0.0, 1.0);
        let moment = random.pick(&[0.0, 1.0, inner, inner, inner, inner]);
        let mut vertices: Vec<_> = (0..count).map(|_| any_point(random)).collect();
        let mut velocities: Vec<_> = (0..count).map(|_| any_point(random)).collect();

        let any = any_point(random);
        let heading = random.pick(&[any, any, Point::new(1.0, 0.0), Point::new(1e-15, -1.0)]);
        let length = random.pick(&[0.0, 1e-16, buffer, 9.0 * buffer, 1e-7, 0.5, 0.5]);
        let part = random.pick(&[0.0, 1.0, 0.5, 0.3]);
        let miss = any_point(random) * (buffer * random.pick(&[0.0, 0.7, 1.0, 2.0]));
        vertices[0] = miss - heading * (length * part);
        vertices[1] = miss + heading * (length * (1.0 - part));
        let (slide, spin) = (heading * random.between(-0.5, 0.5), any_point(random));
        match random.below(4) {
            0 => {
                velocities[..2].copy_from_slice(&[slide - spin * part, slide + spin * (1.0 - part)])
            }
            1 => velocities[..2].copy_from_slice(&[slide, heading * -0.7]),
            2 => velocities.fill(slide),
            _ => {}
        }
        for (vertex, &velocity) in vertices.iter_mut().zip(&velocities) {
            *vertex = *vertex - velocity * moment;
        }
        let point = MovingPoint::default();
        Encounter { vertices, velocities, point, lookahead: 1.0, buffer, moments: vec![moment] }
    }

    /// The same in other units, from another origin and a moving frame.
    pub fn disguised(mut self, random: &mut Random) -> Self {
        let length = random.pick(&[1.0, 1e-9, 0.3, 7e5, 1e14]);
        let time = random.pick(&[1.0, 1e-6, 0.7, 3e4, 1e25]);
        let origin = any_point(random) * (self.buffer * random.pick(&[0.0, 1e12, 4e15]));
        let drift = any_point(random) * random.pick(&[0.0, 1.0, 100.0]);
        for position in self.vertices.iter_mut().chain([&mut self.point.position]) {
            let placed = (*position + origin) * length;
            let read = |value: f64| if value.abs() < 1e-30 { 0.0 } else { value };
            *position = Point::new(read(placed.x), read(placed.y));
        }
        for velocity in self.velocities.iter_mut().chain([&mut self.point.velocity]) {
            *velocity = (*velocity + drift) * (length / time);
        }
        self.moments.iter_mut().chain([&mut self.lookahead]).for_each(|moment| *moment *= time);
        self.buffer *= length;
        self
    }

    pub fn polygon(&self) -> MovingPolygon<'_> {
        MovingPolygon::warping(&self.vertices, &self.velocities).unwrap()
    }

    pub fn intervals(&self) -> gpci::Result<Vec<Interval>> {
        let mut found = Vec::new();
        self.polygon().intervals(self.point, self.lookahead, self.buffer, &mut found)?;
        Ok(found)
    }

    /// Whether the square of the point's distance from the solid is at most `limit`.
    pub fn is_within(&self, time: f64, limit: &Exact) -> bool {
        let motions = self.vertices.iter().zip(&self.velocities);
        let ring: Vec<_> = motions.map(|(&start, &rate)| Vector::at(start, rate, time)).collect();
        let point = Vector::at(self.point.position, self.point.velocity, time);
        limit.sign().is_ge() && (winds_round(&ring, &point) || near_outline(&ring, &point, limit))
    }

    /// The intervals, after a check against the oracle.
    pub fn verified(&self) -> Vec<Interval> {
        let found = self.intervals().unwrap_or_else(|error| panic!("{error}: {self:?}"));
        let detected = self.polygon().detect(self.point, self.lookahead, self.buffer);
        assert_eq!(detected, Ok(!found.is_empty()));
        self.verify(&found, |time, distance| self.is_within(time, &square(distance)));
        found
    }

    /// Checks the guarantee on a grid of times, at the moments, and all round each interval's ends.
    pub fn verify(&self, found: &[Interval], is_within: impl Fn(f64, f64) -> bool) {
        let ends: Vec<_> = found.iter().flat_map(|span| [span.start, span.end]).collect();
        assert!(ends.is_sorted() && found.windows(2).all(|pair| pair[0].end < pair[1].start));
        assert!(ends.iter().all(|end| (0.0..=self.lookahead).contains(end)));

        let grid = (0..=20).map(|step| self.lookahead * (f64::from(step) / 20.0));
        let middles = ends.windows(2).map(|pair| pair[0].midpoint(pair[1]));
        let marks = ends.iter().chain(&self.moments).flat_map(|&t| [t.next_down(), t, t.next_up()]);
        let is_asked = |time: &f64| (0.0..=self.lookahead).contains(time) && !time.is_subnormal();
        for time in grid.chain(middles).chain(marks).filter(is_asked) {
            if found.iter().any(|span| span.start <= time && time <= span.end) {
                assert!(is_within(time, 2.0 * self.buffer), "alarm at {time}: {found:?} {self:?}");
            } else {
                assert!(!is_within(time, self.buffer), "miss at {time}: {found:?} {self:?}");
            }
        }
    }
}
