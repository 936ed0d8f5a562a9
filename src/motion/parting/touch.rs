//! How long a pair surely stays in contact, so that no step passes over its parting.

use crate::geometry::oriented_box::EVERYWHERE;
use crate::geometry::simd::Simd;
use crate::geometry::{Frame, Segment, larger, smaller};
use crate::motion::encounter::Encounter;
use crate::motion::relative::Piece;
use crate::shape::{Windings, Witness, closest_points};
use crate::{Interval, Result};

/// Where two shapes are closest.
pub(super) struct Touch {
    pub distance: f64,
    /// An edge of each, in its own frame. `None` if one shape covers a whole ring of the other.
    edges: Option<[Segment; 2]>,
}

impl<S: Simd> Encounter<'_, S> {
    /// With the second shape in `frame`, as the first sees it.
    pub(super) fn touch(&self, frame: Frame, windings: &mut Windings) -> Result<Touch> {
        self.meter.spend(2 * self.cost_at_rest())?;
        let pair = self.pair([Frame::IDENTITY, frame]);
        let (distance, edges) = match pair.a.common_point(self.simd, &pair.b, windings)? {
            Some(Witness::Edges(a, b)) => (0.0, Some([a, b])),
            Some(Witness::Vertex(_)) => (0.0, None),
            None => match pair.a.nearest(self.simd, &pair.b, EVERYWHERE)? {
                Some(nearest) => (nearest.distance, Some(nearest.edges())),
                None => (EVERYWHERE, None),
            },
        };
        let own =
            |edge: Segment| Segment::new(frame.to_local(edge.start), frame.to_local(edge.end));
        Ok(Touch { distance, edges: edges.map(|[a, b]| [a, own(b)]) })
    }

    /// A later time in `during`, up to which the gap stays within the resolution. `touch` is at its start.
    pub(super) fn still_close(
        &self,
        piece: &Piece,
        touch: &Touch,
        during: Interval,
    ) -> Result<f64> {
        let (time, most) = (during.start, self.band().contact);
        let instant = self.instant(piece, time);
        let by_speed = (most - touch.distance) / instant.speed();
        let mut ahead = piece.share(during.end) - piece.share(time);
        if by_speed >= ahead {
            return Ok(during.end);
        }
        let Some([own, other]) = touch.edges else {
            // A ring stays covered until the outlines meet.
            let floor = 2.0 * self.noise;
            let step = instant.by_edges(self.simd, self.meter, floor, floor, ahead)?;
            let safe = if step.distance > floor { larger(step.safe, by_speed) } else { by_speed };
            return Ok(smaller(self.after(piece, time, safe)?, during.end));
        };

        // Two points that slide evenly along the edges, from one closest pair to the next, are never
        // much further apart than at the ends.
        let closest = |frame: Frame| {
            let placed = Segment::new(frame.apply(other.start), frame.apply(other.end));
            let [on_own, on_other] = closest_points(own, placed);
            ((on_other - on_own).length(), frame.to_local(on_other))
        };
        let (first, mut later) = (closest(instant.views[0].frame), during.end);
        while ahead > by_speed && later > time {
            self.meter.spend(1)?;
            let last = closest(piece.at(later).frame);
            let slide = 2.0 * instant.views[0].spin.abs() * (last.1 - first.1).length();
            if larger(first.0, last.0) + (instant.acceleration(0) * ahead + slide) * ahead / 8.0
                <= most
            {
                return Ok(later);
            }
            ahead /= 2.0;
            later = smaller(piece.after(time, ahead), during.end);
        }
        Ok(smaller(self.after(piece, time, by_speed)?, during.end))
    }
}
