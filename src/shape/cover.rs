//! A convex polygon of at most eight sides that covers a shape.

use crate::geometry::edge_lanes::EdgeRows;
use crate::geometry::oriented_box::OrientedBox;
use crate::geometry::simd::{LANES, Lanes, Row, Simd};
use crate::geometry::{Frame, Point, PointRows, Points, larger};

/// Spare lanes repeat a side.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cover {
    pub corners: PointRows,
    /// Outward unit normals.
    pub normals: PointRows,
    /// How far the shape reaches along each normal.
    pub levels: Row,
    /// Whether the cover is the shape itself.
    pub is_exact: bool,
}

impl Cover {
    #[inline(always)]
    pub(super) fn of_convex<S: Simd>(simd: S, edges: &EdgeRows, winding: f64) -> Self {
        let axis = edges.boxes(simd).axis;
        let normals = Points { x: axis.y * simd.splat(winding), y: axis.x * simd.splat(-winding) };
        let levels = normals.dot(edges.start.load(simd)).row();
        Cover { corners: edges.start, normals: PointRows::of(normals), levels, is_exact: true }
    }

    /// The shape's box, with its corners cut off parallel to its diagonals.
    #[inline(always)]
    pub(super) fn around<S: Simd>(simd: S, vertices: &[Point], bounds: OrientedBox) -> Self {
        // A flatter cut would make the corners ill-conditioned.
        let least = bounds.size() / 16.0;
        let cut = Point::new(larger(bounds.half.y, least), larger(bounds.half.x, least));
        let Point { x, y } = cut * (1.0 / cut.length());
        let directions = PointRows {
            x: [1.0, x, 0.0, -x, -1.0, -x, 0.0, x],
            y: [0.0, y, 1.0, y, 0.0, -y, -1.0, -y],
        };
        let frames = Frame { origin: Point::ZERO, axis: bounds.axis }.splat(simd);
        let normals = frames.turn(directions.load(simd));
        let mut levels = simd.splat(f64::NEG_INFINITY);
        for &vertex in vertices {
            levels = levels.max(normals.dot(Points::splat(simd, vertex)));
        }

        let (mut next_normals, mut next_levels) = (PointRows::of(normals), levels.row());
        for row in [&mut next_normals.x, &mut next_normals.y, &mut next_levels] {
            *row = std::array::from_fn(|lane| row[(lane + 1) % LANES]);
        }
        let (next, next_levels) = (next_normals.load(simd), simd.load(&next_levels));
        let corners = Points {
            x: levels * next.y - next_levels * normals.y,
            y: next_levels * normals.x - levels * next.x,
        };
        let corners = PointRows::of(corners.times(simd.splat(1.0) / normals.cross(next)));
        Cover { corners, normals: PointRows::of(normals), levels: levels.row(), is_exact: false }
    }

    /// How far all of `other` lies beyond each side, when `map` takes it into this cover's frame.
    /// The map may scale as well as turn.
    #[inline(always)]
    pub fn clearances<S: Simd>(&self, simd: S, other: &Cover, map: Frame) -> S::Lanes {
        let (map, own_normals) = (map.splat(simd), self.normals.load(simd));
        let normals = Points { x: map.axis.dot(own_normals), y: map.axis.cross(own_normals) };
        let levels = simd.load(&self.levels) - own_normals.dot(map.origin);
        let mut nearest = [simd.splat(f64::INFINITY); 2];
        for corner in 0..LANES {
            let height = normals.dot(Points::splat(simd, other.corners.get(corner)));
            nearest[corner % 2] = nearest[corner % 2].min(height);
        }
        nearest[0].min(nearest[1]) - levels
    }
}
