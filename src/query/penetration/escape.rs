//! Searching for a short translation that frees two shapes which are not both convex.
//!
//! Whatever collides at a trial shift gives walls: half-planes of shifts, one of which a free shift should
//! lie in. The next trial is the shortest shift beyond the walls chosen so far. So the search lands in a
//! free window however narrow it is, where one along fixed directions would step over it.

use super::hull::overlap_along;
use crate::geometry::simd::Simd;
use crate::geometry::{Segment, larger, smaller};
use crate::interrupt::poll;
use crate::query::pair::Pair;
use crate::shape::{Placed, Windings, Witness};
use crate::{Point, Result};

/// The most walls at once, and the most of them that come from the deepest vertex.
const MOST_WALLS: usize = 32;
const MOST_VERTEX_WALLS: usize = 20;

/// The most trial shifts in one search by walls.
const MOST_TRIALS: u64 = 128;

/// The shifts that reach `level` along the unit vector `normal`.
#[derive(Clone, Copy, Default)]
struct Wall {
    normal: Point,
    level: f64,
}

pub(super) struct Escape<'a, S> {
    pub simd: S,
    pub pair: Pair<'a>,
    pub windings: &'a mut Windings,
    /// A length that is safely more than rounding.
    pub hair: f64,
    /// The direction and the length of the shortest free shift so far.
    pub best: (Point, f64),
    /// How many times the pair has been tested.
    pub tests: u64,
}

/// One search by walls.
struct Descent {
    walls: [Wall; MOST_WALLS],
    /// Whether to follow the deepest vertex, which is quick on curves but tries no alternative.
    by_vertices: bool,
    /// Only shorter shifts are tried.
    limit: f64,
    trials: u64,
}

impl<'a, S: Simd> Escape<'a, S> {
    fn shifted(&mut self, shift: Point) -> Result<Pair<'a>> {
        poll()?;
        self.tests += 1;
        let mut moved = self.pair;
        moved.b.frame.origin = moved.b.frame.origin + shift;
        Ok(moved)
    }

    pub fn is_free_at(&mut self, shift: Point) -> Result<bool> {
        Ok(!self.shifted(shift)?.collides(self.simd, self.windings)?)
    }

    /// Says whether it found a shift. Of two that are as good, one by the overlap is taken, since it
    /// keeps each shape on its own side of a line.
    pub fn by_walls(&mut self) -> Result<bool> {
        let first_limit = self.best.1 + 128.0 * self.hair;
        let walls = [Wall::default(); MOST_WALLS];
        let mut descent = Descent { walls, by_vertices: true, limit: first_limit, trials: 0 };
        self.descend(&mut descent, 0, Point::ZERO)?;
        (descent.by_vertices, descent.trials) = (false, 0);
        self.descend(&mut descent, 0, Point::ZERO)?;
        Ok(descent.limit < first_limit)
    }

    fn descend(&mut self, descent: &mut Descent, depth: usize, shift: Point) -> Result<()> {
        if shift.length() >= descent.limit || descent.trials >= MOST_TRIALS {
            return Ok(());
        }
        descent.trials += 1;
        let moved = self.shifted(shift)?;
        if !moved.collides(self.simd, self.windings)? {
            if let Some(direction) = shift.unit() {
                self.best = (direction, shift.length());
                descent.limit = shift.length() - 64.0 * self.hair;
            }
            return Ok(());
        }
        if depth == MOST_WALLS {
            return Ok(());
        }
        let by_vertices = descent.by_vertices && depth < MOST_VERTEX_WALLS;
        let room = self.pair.reach() + 4.0 * self.hair;
        let mut choices = self.walls_at(&moved, by_vertices)?.map(|wall| {
            let Wall { normal, level } = wall?;
            let wall = Wall { normal, level: normal.dot(shift) + level + room };
            Some((wall, shortest_beyond(wall, &descent.walls[..depth])?))
        });
        // The first is the closest points' direction, which keeps its place.
        let length =
            |choice: &Option<(Wall, Point)>| choice.map_or(f64::INFINITY, |own| own.1.length());
        choices[1..].sort_unstable_by(|x, y| length(x).total_cmp(&length(y)));
        for (wall, shift) in choices.into_iter().flatten() {
            descent.walls[depth] = wall;
            self.descend(descent, depth + 1, shift)?;
        }
        Ok(())
    }

    /// The further shifts that would bring something which collides to a bare touch.
    fn walls_at(&mut self, moved: &Pair, by_vertices: bool) -> Result<[Option<Wall>; 5]> {
        self.tests += 1;
        let witness = moved.a.common_point(self.simd, &moved.b, self.windings)?;
        let is_covered = matches!(witness, Some(Witness::Vertex(_)));
        if (is_covered || (by_vertices && witness.is_some()))
            && let Some(wall) = self.deepest_vertex(moved)?
        {
            return Ok([Some(wall), None, None, None, None]);
        }
        let (direction, [a, b]) = match witness {
            Some(Witness::Edges(a, b)) => (None, [a, b]),
            _ => match moved.a.nearest(self.simd, &moved.b, moved.reach() + 512.0 * self.hair)? {
                Some(nearest) => ((!is_covered).then(|| nearest.points().2), nearest.edges()),
                None => return Ok([None; 5]),
            },
        };
        let across = |edge: Segment, sign: f64| (edge.vector().perp() * sign).unit();
        let normals = [direction, across(a, 1.0), across(a, -1.0), across(b, 1.0), across(b, -1.0)];
        Ok(normals.map(|normal| {
            let normal = normal?;
            Some(Wall {
                normal,
                level: overlap_along(normal, &[a.start, a.end], &[b.start, b.end]),
            })
        }))
    }

    /// The way out for the vertex, of either shape, that is furthest inside the other.
    fn deepest_vertex(&mut self, moved: &Pair) -> Result<Option<Wall>> {
        let (simd, mut deepest) = (self.simd, None::<Wall>);
        let sides: [(&Placed, &Placed, f64); 2] =
            [(&moved.a, &moved.b, -1.0), (&moved.b, &moved.a, 1.0)];
        for (host, guest, sign) in sides.into_iter().filter(|side| side.0.shape.has_solid) {
            let bounds = host.shape.tree.root_box().moved(host.frame);
            guest.blocks_near(simd, bounds, 0.0, &mut |block, _| {
                poll()?;
                self.tests += 1;
                for vertex in guest.edges_of(block).map(|edge| edge.start) {
                    if !host.surrounds(simd, vertex, self.windings)? {
                        continue;
                    }
                    let offset = host.nearest_edge(simd, vertex)?.offset_to(vertex);
                    let level = offset.length();
                    if level > deepest.map_or(256.0 * self.hair, |wall| wall.level) {
                        deepest = Some(Wall { normal: offset * (sign / level), level });
                    }
                }
                Ok(())
            })?;
        }
        Ok(deepest)
    }

    /// Takes a free shift along `direction` that is clearly shorter, if a ladder of trials finds one.
    pub fn along(&mut self, direction: Point) -> Result<()> {
        let (least, limit) = (64.0 * self.hair, self.best.1);
        let (mut blocked, mut free) = (least, larger(limit * 0.99 / 4096.0, least));
        while free < limit && !self.is_free_at(direction * free)? {
            (blocked, free) = (free, free * std::f64::consts::SQRT_2);
        }
        if free >= limit {
            return Ok(());
        }
        // The last free trial stands off the boundary, so that the caller's rounding cannot undo it.
        let mut last_free = free;
        for _ in 0..20 {
            let middle = (blocked + free) / 2.0;
            if self.is_free_at(direction * middle)? {
                (last_free, free) = (free, middle);
            } else {
                blocked = middle;
            }
        }
        let spare = free + (free - blocked);
        let length = if self.is_free_at(direction * spare)? { spare } else { last_free };
        if length < limit {
            self.best = (direction, length);
        }
        Ok(())
    }
}

/// The shortest shift on `wall` that is beyond all the `earlier` ones. Since the last trial was not beyond
/// `wall`, no shift beyond them all is shorter (Seidel).
fn shortest_beyond(wall: Wall, earlier: &[Wall]) -> Option<Point> {
    let (foot, along) = (wall.normal * wall.level, wall.normal.perp());
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for other in earlier {
        let (slope, lack) = (other.normal.dot(along), other.level - other.normal.dot(foot));
        if slope.abs() < 1e-12 {
            if lack > 0.0 {
                return None;
            }
        } else if slope > 0.0 {
            low = larger(low, lack / slope);
        } else {
            high = smaller(high, lack / slope);
        }
    }
    (low <= high).then(|| foot + along * 0f64.clamp(low, high))
}
