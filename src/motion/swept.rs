//! Where a body can be during a slice of time.
//!
//! Each link is taken to follow its chord, and each point of the body to go straight from its first
//! place to its last. A point strays from that by at most an eighth of its acceleration, and by what the
//! paths stray from their chords.

use super::paths::Chord;
use super::plan::Excursion;
use super::relative::turning_acceleration;
use crate::Pose;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::{Frame, Point, Segment, larger, smaller};
use crate::scene::{Body, Disc};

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

    /// A disc that the body stays in, and would stay in if its joints turned otherwise.
    #[inline(always)]
    pub fn range(&self, body: &Body, excursion: &Excursion) -> Disc {
        let half = self.anchor.vector() * 0.5;
        let room = body.margin + excursion.looseness + 2.0 * excursion.noise;
        let radius =
            half.x.abs() + half.y.abs() + self.tether + body.shape.prepared().radius + room;
        Disc { centre: self.anchor.start + half, radius }
    }

    /// The body's passage, and a box round all of it.
    #[inline(always)]
    pub fn of_body(&self, body: &Body, excursion: &Excursion) -> (Passage, OrientedBox) {
        let shape = body.shape.prepared();
        let own = shape.tree.root_box();
        let boxes = [own.moved(self.frames[0]), own.moved(self.frames[1])];
        let stray = (self.acceleration + self.spin * self.spin * shape.radius) / 8.0
            + (self.drift + smaller(self.twist, 2.0) * shape.radius);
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
