//! Where do the outlines meet? The choice of method, and the two that work on all placed edges.

use super::{Buffers, tuned};
use crate::geometry::Segment;
use crate::geometry::edge_pair::{Edge, meet};
use crate::geometry::simd::{Simd, dispatch};
use crate::interrupt::{poll_after, poll_at, sort_by};
use crate::memory::TryGrow;
use crate::scene::{Purpose, Settings, World};
use crate::{EdgeId, Intersections, Point, Result, RingKind, Scene};

/// How to search for intersections. All methods give the same records, bit for bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The tuned path: boxes and vectorised edge tests, and the sweep where boxes stop helping.
    #[default]
    Auto,
    /// The paper's GPCI sweep, in O((n + k) log m).
    Sweep,
    /// Every pair of edges: the paper's baseline.
    Naive,
}

impl Scene {
    /// Fills `out` with a record for every two edges of different bodies that meet.
    ///
    /// This is no collision check: it ignores margins, and a body wholly inside another has no
    /// record. See [`Scene::collides`]. After an error, `out` is empty.
    pub fn intersect(&mut self, method: Method, out: &mut Intersections) -> Result<()> {
        out.clear();
        let found =
            dispatch!(self.settings.backend, |simd| self.find_intersections(simd, method, out));
        found.inspect_err(|_| out.clear())
    }

    #[inline(always)]
    fn find_intersections<S: Simd>(
        &mut self,
        simd: S,
        method: Method,
        out: &mut Intersections,
    ) -> Result<()> {
        let Scene { world, workspaces, settings, .. } = self;
        let buffers = workspaces.get::<Buffers>()?;
        let pairs = Purpose::Pairs(world.tolerance.step);
        if method != Method::Auto || !world.is_a_map() {
            world.prepare_shapes()?;
        }
        world.refresh_unprepared(
            simd,
            if method == Method::Auto { pairs } else { Purpose::Frames },
        )?;
        out.counts.edges = world.edge_count as u64;
        match method {
            Method::Auto
                if tuned::intersect(
                    simd,
                    world,
                    (&mut buffers.body_pairs, &mut buffers.lent),
                    settings,
                    out,
                )? =>
            {
                Ok(())
            }
            Method::Auto | Method::Sweep => {
                world.prepare_each_shape().and_then(|()| sweep(world, buffers, settings, out))
            }
            Method::Naive => naive(world, buffers, settings, out),
        }
    }
}

#[inline(always)]
fn is_tested(world: &World, settings: &Settings, a: u32, b: u32) -> bool {
    if a == b {
        settings.self_intersections
    } else {
        world.index.filter(a as usize).admits(world.index.filter(b as usize))
    }
}

/// Lists the placed edges that have a length, of the bodies that are on.
fn place_edges(world: &World, buffers: &mut Buffers) -> Result<()> {
    let Buffers { edges, rings, .. } = buffers;
    edges.clear();
    rings.clear();
    edges.try_hold(world.edge_count)?;
    for body in (0..world.bodies.len()).filter(|&body| world.index.filter(body).is_on) {
        let placed = world.placed(body);
        for ring in &placed.shape.rings {
            let (begin, vertices) = (edges.len(), ring.of(&placed.shape.vertices));
            poll_at(rings.len())?;
            let first = placed.frame.place(vertices[0]);
            let mut start = first;
            let mut add = |edge: usize, end: Point| {
                let segment = Segment::new(std::mem::replace(&mut start, end), end);
                if segment.start != end {
                    let id = EdgeId { body: body as u32, ring: ring.number, edge: edge as u32 };
                    edges.push((Edge { segment, holds_end: false }, id));
                }
            };
            for (edge, &vertex) in vertices[1..].iter().enumerate() {
                poll_at(edge)?;
                add(edge, placed.frame.place(vertex));
            }
            if ring.kind.is_solid() {
                add(vertices.len() - 1, first);
            }
            if let Some((last, _)) = edges[begin..].last_mut() {
                last.holds_end = ring.kind == RingKind::Polyline && start != first;
                rings.try_push(begin as u32..edges.len() as u32)?;
            }
        }
    }
    Ok(())
}

const TESTS_PER_POLL: usize = 1024;

fn naive(
    world: &World,
    buffers: &mut Buffers,
    settings: &Settings,
    out: &mut Intersections,
) -> Result<()> {
    place_edges(world, buffers)?;
    let mut bodies = buffers.edges.chunk_by(|a, b| a.1.body == b.1.body);
    let mut unpolled = 0;
    let mut poll_before = |tests: usize| {
        unpolled += tests;
        if unpolled <= TESTS_PER_POLL {
            return Ok(());
        }
        unpolled = 0;
        poll_after(tests)
    };
    while let Some(own) = bodies.next() {
        for others in std::iter::once(own).chain(bodies.clone()) {
            poll_before(1)?;
            let is_same = own[0].1.body == others[0].1.body;
            if !is_tested(world, settings, own[0].1.body, others[0].1.body) {
                continue;
            }
            for (index, (a, a_id)) in own.iter().enumerate() {
                let others = if is_same { &others[index + 1..] } else { others };
                out.counts.edge_tests += others.len() as u64;
                poll_before(others.len())?;
                for (b, b_id) in others {
                    if let Some(meeting) = meet(a, b, world.tolerance) {
                        out.push(meeting, *a_id, *b_id, settings)?;
                    }
                }
            }
        }
    }
    Ok(())
}

fn sweep(
    world: &World,
    buffers: &mut Buffers,
    settings: &Settings,
    out: &mut Intersections,
) -> Result<()> {
    out.records.clear();
    place_edges(world, buffers)?;
    let Buffers { edges, rings, sweep, edge_pairs: keys, .. } = buffers;
    let tolerance = world.tolerance;
    keys.clear();
    let (mut next_check, mut sifted, mut turn) = (settings.max_records, 0, 0);
    let meeting = |key: u128| {
        let (a, b) = (&edges[(key >> 32) as u32 as usize], &edges[key as u32 as usize]);
        meet(&a.0, &b.0, tolerance).map(|meeting| (meeting, a.1, b.1))
    };
    // Leaves the pairs that meet, once each. Those before `from` are known to meet.
    let sift = |keys: &mut Vec<u128>, from: usize| {
        let mut kept = from;
        for index in from..keys.len() {
            poll_at(index)?;
            keys[kept] = keys[index];
            kept += usize::from(meeting(keys[index]).is_some());
        }
        keys.truncate(kept);
        if !tolerance.is_exact() {
            sort_distinct(keys)?;
        }
        settings.check_records(keys.len())
    };
    let effort = sweep.run(edges, |edge| edge.0.segment, rings, tolerance, &mut |a, b| {
        turn += 1;
        poll_at(turn)?;
        let (a, b) = (a.min(b), a.max(b));
        let bodies = (edges[a as usize].1.body, edges[b as usize].1.body);
        if a == b || !is_tested(world, settings, bodies.0, bodies.1) {
            return Ok(());
        }
        out.counts.edge_tests += 1;
        // Pairs are tested at the end, unless they would pass the limit or make the buffer grow.
        if keys.len() > next_check || keys.len() == keys.capacity() {
            sift(keys, sifted)?;
            sifted = keys.len();
            keys.try_hold(room_for(sifted))?;
            next_check = settings.max_records.max(sifted + sifted / 4);
        }
        let parts = [bodies.0, bodies.1, a, b];
        keys.push(parts.iter().fold(0, |key, &part| key << 32 | u128::from(part)));
        Ok(())
    })?;
    out.counts.chains = effort.chains as u64;
    out.counts.edge_tests += effort.neighbour_tests;

    if keys.len() > out.records.capacity() {
        sift(keys, sifted)?;
        out.reserve(keys.len())?;
    }
    sort_distinct(keys)?;
    for (turn, &key) in keys.iter().enumerate() {
        poll_at(turn)?;
        if let Some((meeting, a, b)) = meeting(key) {
            out.push(meeting, a, b, settings)?;
        }
    }
    // The same query again must find room, wherever its siftings fall.
    keys.try_hold(room_for(out.len()))
}

/// The room for keys that keeps siftings rare, when so many pairs meet.
fn room_for(pairs: usize) -> usize {
    pairs + pairs / 2 + 1
}

fn sort_distinct(keys: &mut Vec<u128>) -> Result<()> {
    sort_by(keys, u128::cmp)?;
    keys.dedup();
    Ok(())
}
