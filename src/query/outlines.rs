//! Finding near bodies by boxes round single edges, for where the boxes of whole bodies do not help,
//! as round nested rings or spiral arms.

use crate::geometry::Segment;
use crate::geometry::box_tree::cluster;
use crate::geometry::oriented_box::{OrientedBox, slack};
use crate::geometry::search::Search;
use crate::geometry::simd::{LANES, Simd};
use crate::interrupt::{poll, poll_at, sort_by};
use crate::memory::TryGrow;
use crate::scene::{BodyIndex, Filter, Purpose, World};
use crate::shape::Windings;
use crate::{Point, Result};

/// For finding near bodies by their edges.
#[derive(Default)]
pub(super) struct OutlineBuffers {
    /// An index whose items are the edges of all bodies, and the body of each.
    edges: BodyIndex,
    owners: Vec<u32>,
    /// The first vertex of each ring, with its body.
    tour: Vec<(Point, u32)>,
    /// The bodies that cover the present stop of the tour, and those that the way to it came near.
    covering: Vec<u32>,
    touched: Vec<u32>,
    /// For each body, the last stop for which it was in `touched`.
    last_touch: Vec<usize>,
}

impl OutlineBuffers {
    /// Lists, in order, the pairs that have edges within `reach` or of which one covers the other.
    pub fn find_pairs<S: Simd>(
        &mut self,
        simd: S,
        world: &World,
        reach: f64,
        windings: &mut Windings,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<()> {
        found.clear();
        let mut outlines = Outlines { simd, world, found };
        outlines.find_near(self, reach)?;
        outlines.find_inside(self, windings)?;
        outlines.drop_repeats()
    }
}

/// Lays out the index of edges, which is all the memory that it needs.
pub(super) fn lay_out(world: &World, buffers: &mut OutlineBuffers) -> Result<()> {
    let OutlineBuffers { edges, owners, tour, covering, touched, last_touch } = buffers;
    owners.clear();
    let mut rings = 0;
    for (body, own) in world.bodies.iter().enumerate() {
        let shape = own.shape.prepared();
        let count = shape.blocks.iter().map(|block| block.count).sum();
        owners.try_extend(std::iter::repeat_n(body as u32, count))?;
        rings += shape.rings.len();
    }
    edges.reset(owners.iter().map(|&body| world.index.filter(body as usize).of_part(body)))?;
    tour.try_hold(rings)?;
    covering.try_hold(world.bodies.len())?;
    touched.try_hold(world.bodies.len())?;
    last_touch.try_refill(world.bodies.len(), 0)
}

struct Outlines<'a, S> {
    simd: S,
    world: &'a World,
    found: &'a mut Vec<[u32; 2]>,
}

impl<S: Simd> Outlines<'_, S> {
    fn add(&mut self, a: u32, b: u32) -> Result<()> {
        if self.found.len() == self.found.capacity() {
            self.drop_repeats()?;
            self.found.try_reserve(self.found.len() + 64)?;
        }
        self.found.try_push([a.min(b), a.max(b)])
    }

    fn drop_repeats(&mut self) -> Result<()> {
        sort_by(self.found, Ord::cmp)?;
        self.found.dedup();
        Ok(())
    }

    /// Finds the bodies that have edges within `reach`.
    #[inline(never)]
    fn find_near(&mut self, buffers: &mut OutlineBuffers, reach: f64) -> Result<()> {
        let (simd, world) = (self.simd, self.world);
        lay_out(world, buffers)?;
        let OutlineBuffers { edges, owners, .. } = buffers;
        let boxes = (0..world.bodies.len()).flat_map(|body| {
            let (placed, margin) = (world.placed(body), world.margin(body));
            let room = margin + slack(placed.magnitude() + margin);
            let of_block = move |block| {
                placed.edges_of(block).map(move |edge| OrientedBox::of_segment(edge).grown(room))
            };
            (0..placed.shape.blocks.len()).flat_map(of_block)
        });
        for (edge, bounds) in boxes.enumerate() {
            poll_at(edge)?;
            edges.boxes[edge / LANES].set(edge, bounds);
        }
        edges.prepare(simd, Purpose::Pairs(reach))?;
        edges.pairs(simd, &mut Search::within(reach), &mut |a, b, _| self.add(owners[a], owners[b]))
    }

    /// Finds the bodies that cover a ring of another. It tours the rings' first vertices: a body can
    /// only begin or cease to cover them where the tour meets its outline.
    #[inline(never)]
    fn find_inside(&mut self, buffers: &mut OutlineBuffers, windings: &mut Windings) -> Result<()> {
        let (simd, world) = (self.simd, self.world);
        let OutlineBuffers { edges, owners, tour, covering, touched, last_touch } = buffers;
        let on = || (0..world.bodies.len()).filter(|&body| world.index.filter(body).is_on);
        tour.clear();
        for body in on() {
            let placed = world.placed(body);
            tour.extend(
                placed
                    .shape
                    .rings
                    .iter()
                    .map(|ring| (placed.vertex(ring.start as usize), body as u32)),
            );
        }
        cluster(tour, &|stop| stop.0)?;

        covering.clear();
        touched.clear();
        touched.extend(on().map(|body| body as u32));
        for (index, &(vertex, owner)) in tour.iter().enumerate() {
            if let Some(&(from, _)) = tour[..index].last() {
                touched.clear();
                let leg = OrientedBox::of_segment(Segment::new(from, vertex));
                let mut search = Search::within(slack(from.magnitude() + vertex.magnitude()));
                edges.near(
                    simd,
                    leg,
                    |filter: &Filter| filter.is_on,
                    &mut search,
                    &mut |edge, _| {
                        let is_new =
                            std::mem::replace(&mut last_touch[owners[edge] as usize], index)
                                != index;
                        touched.try_extend(is_new.then_some(owners[edge]))
                    },
                )?;
                covering.retain(|&body| last_touch[body as usize] != index);
            }
            for &body in touched.iter() {
                poll()?;
                let placed = world.placed(body as usize);
                if placed.shape.has_solid && placed.covers(simd, vertex, 0.0, windings)? {
                    covering.push(body);
                }
            }
            poll()?;
            let filter = world.index.filter(owner as usize);
            for &body in covering
                .iter()
                .filter(|&&body| body != owner && filter.admits(world.index.filter(body as usize)))
            {
                self.add(body, owner)?;
            }
        }
        Ok(())
    }
}
