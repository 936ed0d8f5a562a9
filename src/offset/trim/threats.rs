//! For a small straight outline, the edges that can hide each edge's offset, as sets of bits.
//! Testing every pair once costs less than searching a tree for each raw edge.

use crate::Point;
use crate::geometry::Segment;
use crate::offset::curve::Curve;
use crate::offset::raw::Stroke;

const MOST_EDGES: usize = u64::BITS as usize;

pub(super) struct Threats {
    /// The edges whose boxes are within twice the distance.
    near: [u64; MOST_EDGES],
    /// Those of them that reach in front of the edge.
    in_front: [u64; MOST_EDGES],
}

impl Threats {
    pub fn find(curves: &[Curve], stroke: Stroke) -> Option<Threats> {
        if curves.len() > MOST_EDGES || !curves.iter().all(Curve::is_line) {
            return None;
        }
        let mut threats = Threats { near: [0; MOST_EDGES], in_front: [0; MOST_EDGES] };
        let reach = 2.0 * stroke.distance.abs() + stroke.tolerance;
        let is_in_front = |edge: &Curve, other: &Curve| {
            let height = |point| edge.tangent.cross(edge.middle - point) * stroke.distance.signum();
            let slack = stroke.tolerance / 32.0;
            u64::from((height(other.start) > slack) | (height(other.end) > slack))
        };
        let mut boxes = [Segment::default(); MOST_EDGES];
        for (a, edge) in curves.iter().enumerate() {
            let segment = Segment::new(edge.start, edge.end);
            boxes[a] = Segment::new(segment.low(), segment.high());
            let margin = Point::new(reach, reach);
            let (low, high) = (boxes[a].start - margin, boxes[a].end + margin);
            for (b, other) in boxes[..a].iter().enumerate() {
                if other.start.x > high.x
                    || other.end.x < low.x
                    || other.start.y > high.y
                    || other.end.y < low.y
                {
                    continue;
                }
                threats.near[a] |= 1 << b;
                threats.near[b] |= 1 << a;
                threats.in_front[a] |= is_in_front(edge, &curves[b]) << b;
                threats.in_front[b] |= is_in_front(&curves[b], edge) << a;
            }
        }
        Some(threats)
    }

    /// The threats to the offset of the edge `home`, or to the join between two edges. Those next
    /// to `home` come first.
    #[inline(always)]
    pub fn to(
        &self,
        raw: &Curve,
        home: u32,
        joined: Option<[u32; 2]>,
    ) -> impl Iterator<Item = u32> + use<> {
        let all = match joined {
            None => self.in_front[home as usize],
            Some([a, b]) => {
                // A join of nearly half a turn also faces what is level with both of its edges.
                let sets = if raw.bulge.abs() < 0.8 { &self.in_front } else { &self.near };
                (sets[a as usize] | sets[b as usize]) & !(1 << a | 1 << b)
            }
        };
        let (mut later, mut earlier) = (all & u64::MAX << home, all & !(u64::MAX << home));
        std::iter::from_fn(move || {
            let (up, down) = (later.trailing_zeros(), earlier.checked_ilog2());
            match down {
                Some(down) if later == 0 || home - down <= up - home => {
                    earlier ^= 1 << down;
                    Some(down)
                }
                _ => (later != 0).then(|| {
                    later &= later - 1;
                    up
                }),
            }
        })
    }
}
