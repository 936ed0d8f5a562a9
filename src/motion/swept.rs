//! Where a body can be during a slice of time.
//!
//! Each link is taken to follow its chord, and each point of the body to go straight from its first
//! place to its last. A point strays from that by at most an eighth of its acceleration, and by what the
//! paths stray from their chords.

use super::paths::{Chord, Paths};
use super::plan::Excursion;
use super::relative::turning_acceleration;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::simd::{LANES, Lanes, Row, Simd};
use crate::geometry::trig::sin_cos_lanes;
use crate::geometry::{Frame, Point, PointRows, Points, Segment, larger, smaller};
use crate::interrupt::poll_at;
use crate::scene::{Body, Disc};
use crate::shape::Prepared;
use crate::{Interval, Pose, Result};

/// What a body's frame does in the scene. Time is measured in slices.
#[derive(Clone, Copy)]
pub(super) struct Sweep {
    /// At the start and at the end.
    frames: [Frame; 2],
    spin: f64,
    /// The most acceleration of its origin.
    acceleration: f64,
    /// How far its origin, and its angle, are from where the chords put them.
    drift: f64,
    twist: f64,
    /// Its origin stays within `tether` of `anchor`, however far its ancestors turn.
    anchor: Segment,
    tether: f64,
    is_still: bool,
}

impl Sweep {
    pub const STILL: Sweep = Sweep {
        frames: [Frame::IDENTITY; 2],
        spin: 0.0,
        acceleration: 0.0,
        drift: 0.0,
        twist: 0.0,
        anchor: Segment { start: Point::ZERO, end: Point::ZERO },
        tether: 0.0,
        is_still: true,
    };

    /// The sweep of a body that follows `chord` in its parent's sweep. `axes` are those of its angles.
    #[inline(always)]
    pub fn new(parent: Option<&Sweep>, chord: &Chord, axes: [Point; 2]) -> Sweep {
        let Chord { link, stray: [drift, twist], .. } = *chord;
        let (first, last) = (link.pose.position(), link.pose.position() + link.change.position());
        let own = [Frame { origin: first, axis: axes[0] }, Frame { origin: last, axis: axes[1] }];
        let frames = parent
            .map_or(own, |above| [above.frames[0].then(own[0]), above.frames[1].then(own[1])]);
        let Some(above) = parent.filter(|above| !above.is_still) else {
            return Sweep {
                frames,
                spin: link.change.angle,
                acceleration: 0.0,
                drift,
                twist,
                anchor: Segment::new(frames[0].origin, frames[1].origin),
                tether: drift,
                is_still: link.change == Pose::default() && chord.stray == [0.0; 2],
            };
        };
        let arm = larger(first.dot(first), last.dot(last)).sqrt() + drift;
        Sweep {
            frames,
            spin: above.spin + link.change.angle,
            acceleration: above.acceleration
                + turning_acceleration(first, link.change.position(), above.spin),
            drift: above.drift + smaller(above.twist, 2.0) * arm + drift,
            twist: above.twist + twist,
            anchor: above.anchor,
            tether: above.tether + arm,
            is_still: false,
        }
    }

    /// Finds the sweep of each body of `order`, in that of the body which `above` names, if any. Returns
    /// how many waypoints it read.
    #[inline(always)]
    pub fn of_all<S: Simd>(
        simd: S,
        (paths, during): (&Paths, Interval),
        order: &[u32],
        above: impl Fn(u32) -> Option<u32>,
        sweeps: &mut [Sweep],
        cursors: &mut [u32],
    ) -> Result<usize> {
        let mut bends = 0;
        // The first and last angles of four bodies fill a vector.
        for (turn, bodies) in order.chunks(LANES / 2).enumerate() {
            poll_at(turn)?;
            let (mut chords, mut angles) = ([Chord::default(); LANES / 2], Row::default());
            for (lane, (&body, chord)) in bodies.iter().zip(&mut chords).enumerate() {
                *chord = paths.chord(body, during, &mut cursors[body as usize]);
                [angles[2 * lane], angles[2 * lane + 1]] = chord.angles();
                bends += chord.bends;
            }
            let (sin, cos) = sin_cos_lanes(simd, simd.load(&angles));
            let axes = PointRows::of(Points { x: cos, y: sin });
            for (lane, (&body, chord)) in bodies.iter().zip(&chords).enumerate() {
                let above = above(body).map(|parent| &sweeps[parent as usize]);
                sweeps[body as usize] =
                    Sweep::new(above, chord, [axes.get(2 * lane), axes.get(2 * lane + 1)]);
            }
        }
        Ok(bends)
    }

    /// A disc that `body` stays in, if it stays within `radius` of this frame's origin. It would stay in
    /// it if the joints above turned otherwise.
    #[inline(always)]
    pub fn disc(&self, radius: f64, body: &Body, excursion: &Excursion) -> Disc {
        let (half, centre) =
            (self.anchor.vector() * 0.5, (self.anchor.start + self.anchor.end) * 0.5);
        let radius = half.x.abs() + half.y.abs() + self.tether + radius;
        let room = body.margin + excursion.looseness + 2.0 * excursion.noise;
        Disc { centre, radius: radius + room + slack(centre.magnitude() + radius) }
    }

    /// How far from the origin a shape in this frame gets, and how far it could if its joints turned
    /// otherwise.
    #[inline(always)]
    pub fn furthest<S: Simd>(&self, simd: S, shape: &Prepared) -> [f64; 2] {
        let Segment { start, end } = self.anchor;
        let by_length = larger(start.dot(start), end.dot(end)).sqrt() + self.tether + shape.radius;
        let corners = shape.cover.corners.load(simd);
        let (first, last) =
            (self.frames[0].splat(simd).apply(corners), self.frames[1].splat(simd).apply(corners));
        let by_corners =
            first.dot(first).max(last.dot(last)).greatest().sqrt() + self.stray(shape.radius);
        [smaller(by_corners, by_length), by_length]
    }

    /// How far a point within `radius` of the origin strays from going straight.
    #[inline(always)]
    fn stray(&self, radius: f64) -> f64 {
        (self.acceleration + self.spin * self.spin * radius) / 8.0
            + (self.drift + smaller(self.twist, 2.0) * radius)
    }

    /// The body's passage, and a box round all of it.
    #[inline(always)]
    pub fn of_body(&self, body: &Body, excursion: &Excursion) -> (Passage, OrientedBox) {
        let shape = body.shape.prepared();
        let own = shape.tree.root_box();
        let boxes = [own.moved(self.frames[0]), own.moved(self.frames[1])];
        let stray = self.stray(shape.radius);
        let mut bounds = boxes[0].merged(boxes[1]).grown(stray);
        if stray > shape.radius / 8.0 {
            let by_length = OrientedBox::of_segment(self.anchor).grown(self.tether + shape.radius);
            bounds = if by_length.size() < bounds.size() { by_length } else { bounds };
        }
        let rounding = 2.0 * excursion.noise + slack(bounds.centre.magnitude() + bounds.size());
        let room = body.margin + excursion.looseness + rounding;
        (Passage { boxes, room: room + stray, is_still: self.is_still }, bounds.grown(room))
    }
}

/// A body stays within `room` of a box whose corners go straight from their first places to their last.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    boxes: [OrientedBox; 2],
    room: f64,
    pub is_still: bool,
}

impl Passage {
    pub const NONE: Passage = Passage { boxes: [OrientedBox::EMPTY; 2], room: 0.0, is_still: true };

    /// Whether one of the four moving axes parts the bodies by more than `reach` at every instant.
    ///
    /// Along an axis, which shortens as it turns, the gap is a sum of products of two linear functions of
    /// time. So it is at least the least of its three Bézier coefficients.
    #[inline(always)]
    pub fn is_clear_of(&self, other: &Passage, reach: f64) -> bool {
        let ([a0, a1], [b0, b1]) = (&self.boxes, &other.boxes);
        let needed = larger(reach + self.room + other.room, 0.0);
        let between = [b0.centre - a0.centre, b1.centre - a1.centre];
        let (own, others) = ([a0.axis, a1.axis], [b0.axis, b1.axis]);
        let turns = components(own, others).map(|turn| Point::new(turn.x.abs(), turn.y.abs()));
        let parts = |axes: [Point; 2], half: Point, far: Point| {
            let (offsets, squares) = (components(axes, between), [1.0, axes[0].dot(axes[1]), 1.0]);
            let sides = Point::new(1f64.copysign(offsets[0].x), 1f64.copysign(offsets[0].y));
            let mut least = Point::new(f64::INFINITY, f64::INFINITY);
            for at in 0..3 {
                let Point { x: cos, y: sin } = turns[at];
                let along = half.x * squares[at] + far.x * cos + far.y * sin;
                let across = half.y * squares[at] + far.x * sin + far.y * cos;
                least.x = smaller(least.x, sides.x * offsets[at].x - along);
                least.y = smaller(least.y, sides.y * offsets[at].y - across);
            }
            larger(least.x, least.y) > needed
        };
        parts(own, a0.half, b0.half) | parts(others, b0.half, a0.half)
    }
}

/// The Bézier coefficients of a moving vector's parts along and across a moving axis.
#[inline(always)]
fn components(axes: [Point; 2], vectors: [Point; 2]) -> [Point; 3] {
    let of = |axis: Point, vector: Point| Point::new(axis.dot(vector), axis.cross(vector));
    let middle = (of(axes[0], vectors[1]) + of(axes[1], vectors[0])) * 0.5;
    [of(axes[0], vectors[0]), middle, of(axes[1], vectors[1])]
}
